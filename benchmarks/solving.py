"""The searches, from a table in memory to the Report."""

import collections
import functools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

import xlspares
from benchmarks import lists, peers
from benchmarks.timing import RAF, report, timed
from xlspares.hosts.formulas import Origin, evaluate
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_planner
from xlspares.workbook.read import read_file
from xlspares.workbook.read.python_rows import read_rows


def _allocate(columns: lists.Columns, runs: int = 1, **goal: float) -> tuple[float, dict]:
    xlspares.allocate(lists.parts(5))
    goal = goal or {"budget": lists.budget_for(columns)}
    seconds, found = timed(lambda: xlspares.allocate(columns, **goal), runs)
    return seconds, found.summary


def _beside_peers(
    columns: lists.Columns, program: Callable[..., tuple], shares: tuple[float, ...], wanted: int
) -> None:
    """Mean times over some budgets. Ours is given for the plan alone, and for the whole Report."""
    allocate = all_planners()["allocate"]
    plan_only, grids = (
        replace(allocate, steps=allocate.formulas[0].steps),
        [read_rows(columns, "Parts")],
    )
    times, same = collections.defaultdict(list), True
    for budget in (share * lists.budget_for(columns) for share in shares):
        seconds, summary = _allocate(columns, runs=9, budget=budget)
        times["Report"].append(seconds)
        request, ebo = Request(grids, {"budget": budget}), summary["weighted_ebo"]
        times["plan"].append(timed(functools.partial(run_planner, plan_only, request), 9)[0])
        for solver in peers.SOLVERS:
            solve = functools.partial(program, columns, budget, solver, 1e-6 * ebo)
            seconds, (theirs, proved) = timed(solve)
            times[solver].append(seconds)
            same &= proved and math.isclose(ebo, theirs, rel_tol=2e-6)
    fastest = np.min([times[solver] for solver in peers.SOLVERS], axis=0).mean()
    for solver in peers.SOLVERS:
        report(solver, f"{np.mean(times[solver]):.2f} s")
    for work in ("plan", "Report"):
        ratio = fastest / np.mean(times[work])
        measured = f"{np.mean(times[work]):.4f} s, {ratio:.0f} times the faster peer at each budget"
        report(f"Our {work}", measured, f"{wanted} times, same optimum", ratio >= wanted and same)


def exact() -> None:
    """Exact allocation of 1,000 parts, beside HiGHS and CBC on the 0-1 program."""
    # The same budget five times over, since a single run of a peer can be a third out.
    _beside_peers(lists.parts(1000), peers.zero_one_program, (1,) * 5, 100)


def orderable() -> None:
    """Packs, repairs and weights: 1,000 parts beside HiGHS and CBC, and then 5,000 alone."""
    _beside_peers(
        lists.orderable(1000), peers.multiple_choice_program, (0.25, 0.5, 0.75, 1, 1.5), 50
    )
    columns = lists.orderable(5000)
    goals = [{"budget": share * lists.budget_for(columns)} for share in (0.1, 0.5, 1, 2)]
    goals += [{"target_weighted_ebo": 500}, {"target_availability": 0.8, "fleet_size": 500}]
    runs = [_allocate(columns, 3, **goal) for goal in goals]
    slowest, gap = max(seconds for seconds, _ in runs), max(s["gap"] for _, s in runs)
    measured = f"slowest of four budgets and two targets {slowest:.2f} s, largest gap {gap:.1e}"
    report("5,000 parts", measured, "2 s, gap 1e-6", slowest < 2 and gap <= 1e-6)


def raf() -> None:
    """The RAF list at six budgets, from its cells to the Report."""
    if not RAF.exists():
        return report("Skipped", "set XLSPARES_DATA to the folder of the outside data sets")
    grids = read_file(RAF).grids
    for model in ("poisson", "auto"):
        requests = (
            Request(grids, {"budget": b, "demand": model}) for b in (1e5, 2.5e5, 5e5, 1e6, 2e6, 3e6)
        )
        runs = [
            timed(functools.partial(run_planner, all_planners()["allocate"], r), 3)
            for r in requests
        ]
        slowest, gap = max(s for s, _ in runs), max(r.summary["gap"] for _, r in runs)
        report(
            model,
            f"slowest {slowest:.2f} s, largest gap {gap:.1e}",
            "2 s, gap 1e-6",
            slowest < 2 and gap <= 1e-6,
        )


def scale() -> None:
    """100,000 and 1,000,000 parts. The peak memory includes the lists themselves."""
    (small, first), (large, second) = (
        _allocate(lists.parts(n), runs) for n, runs in ((100_000, 3), (1_000_000, 1))
    )
    gap = max(first["gap"], second["gap"])
    measured = f"{small:.2f} s and {large:.1f} s, ratio {large / small:.1f}, largest gap {gap:.1e}"
    report("Allocation", measured, "ratio 13, gap 1e-6", large <= 13 * small and gap <= 1e-6)


def hard() -> None:
    """Hard lists, for a budget and for a target, with a time limit of 30 s."""
    for kind, count in (
        ("identical", 10_000),
        ("wide prices", 10_000),
        ("long pipelines", 1_000),
        ("dear", 200),
    ):
        columns = lists.parts(count, kind)
        seconds, summary = _allocate(columns)
        later, cheapest = _allocate(columns, target_ebo=1.5 * summary["ebo"])
        measured = (
            f"budget {seconds:.2f} s, gap {summary['gap']:.1e}; target {later:.2f} s, gap"
            f" {cheapest['gap']:.1e}"
        )
        report(f"{count:,} parts, {kind}", measured, "within the limit", max(seconds, later) < 33)


def goals() -> None:
    """The goal program on 5,000 parts, beside a plain PuLP and CBC script."""
    columns = lists.needs(5000)
    budget = round(0.75 * xlspares.budget(columns).summary["full_cost"])
    ours, found = timed(lambda: xlspares.budget(columns, budget=budget))
    theirs, optimum = timed(lambda: peers.goal_program(columns, budget))
    stages = (
        found.summary["weighted_shortfall"],
        found.tables["comparison"][1]["shortfall"],
        found.summary["cost"],
    )
    same = np.allclose(stages, optimum, rtol=1e-9)
    measured = (
        f"{ours:.2f} s against {theirs:.2f} s, {theirs / ours:.1f} times faster,"
        f" {'same' if same else 'different'} optimum"
    )
    report("xlspares", measured, "no slower, same optimum", ours <= theirs and same)


def formula() -> None:
    """A warm =EBO_ALLOC on 500 parts, with a new budget each time so that nothing is cached."""
    columns = lists.parts(500)
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    budgets = iter(lists.budget_for(columns) * np.linspace(0.5, 1.5, 21))
    seconds, _ = timed(
        lambda: evaluate("EBO_ALLOC", [rows, [[float(next(budgets))]]], Origin()), 21
    )
    report("Median", f"{1000 * seconds:.1f} ms", "50 ms", seconds < 0.05)


def network() -> None:
    """A depot and 10 bases."""

    def run(rows: list[lists.Columns], **goal: float) -> tuple[float, float, str]:
        seconds, found = timed(functools.partial(xlspares.network, rows, **goal))
        gap, cost_gap = found.summary["gap"], found.summary["cost_gap"]
        return seconds, cost_gap, f"{seconds:.1f} s, gap {gap:.2%}, cost gap {cost_gap:.2%}"

    for sub_parts, what in ((0, "2,000 parts"), (3, "500 units with 3 sub-parts each")):
        rows, budget = lists.network(2000, 10, sub_parts)
        seconds, _, text = run(rows, budget=budget)
        report(what, text, "30 s", seconds < 30)
    rows, budget = lists.network(200, 10, 3)
    many, for_many = lists.network(200, 10, 9)
    for what, (_, cost_gap, text) in {
        "50 units with 3 sub-parts each": run(rows, budget=budget),
        "The same, to 95% availability": run(rows, target_availability=0.95),
        "The same, rebalanced": run(lists.with_stock(rows), budget=budget // 4, rebalance=True),
        "20 units with 9 sub-parts each": run(many, budget=for_many),
    }.items():
        report(what, text, "3%", cost_gap <= 0.03)
