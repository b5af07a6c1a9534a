"""This writes one stage of the goal program in PuLP, for HiGHS to solve (Huangfu and Hall 2018).

A `Criterion` is minimised over whole cover, packs and repairs for each part, subject to

    cover <= pack x packs + repairs        pack x packs = 0, or >= the smallest order
    cost - overspend <= free               each earlier stage's criterion <= its optimum
"""

import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.purchasing import Sources


@dataclass(frozen=True)
class Criterion:
    weights: Floats
    cost: float = 0.0
    overspend: float = 0.0


@dataclass
class Program:
    """Every plan that keeps the earlier stages' optima covers between `low` and `high` units."""

    sources: Sources
    need: Ints
    free: float
    """What is spent beyond this is overspend."""
    limit: float
    deadline: float

    def __post_init__(self) -> None:
        sources = self.sources
        self.low = np.where(sources.repair_cost == 0, np.minimum(self.need, sources.repairable), 0)
        self.high = sources.obtainable(self.need)
        self.covered = self.low.copy()
        self.caps: list[tuple[Criterion, float]] = []
        """These are the earlier stages' criteria, with the optima that later stages keep."""


def minimise(program: Program, objective: Criterion, limit: float) -> tuple[Ints | None, float]:
    """Return the units covered within a `limit` on cost, or None if time ran out, and a bound."""
    import highspy
    import pulp

    sources, free, start = program.sources, program.free, program.covered
    need, low, high = program.need, program.low, program.high
    if time.monotonic() >= program.deadline:
        return None, -math.inf
    problem = pulp.LpProblem("goal_program", pulp.LpMinimize)
    first_guess: dict[Any, float] = {}

    def whole(name: str, least: float, most: float, guess: float) -> Any:
        variable = problem.add_variable(name, float(least), float(most), pulp.LpInteger)
        first_guess[variable] = float(guess)
        return variable

    open_ = np.flatnonzero(low < high)
    bought, repaired = sources.cheapest(start)
    largest = np.where(sources.price > 0, sources.order_for(high), 0)
    settled_cost = float(sources.least_cost(np.where(low < high, 0, low)).sum())
    cover, spending = [], []
    for j in open_.tolist():
        cover.append(whole(f"cover_{j}", low[j], high[j], start[j]))
        pack, smallest = int(sources.pack[j]), int(sources.smallest_order[j])
        if smallest == 1 and not sources.repairable[j]:
            spending.append((cover[-1], sources.price[j]))
            continue
        packs = whole(f"packs_{j}", 0, largest[j] // pack, bought[j] // pack)
        repairs = whole(f"repair_{j}", 0, min(sources.repairable[j], high[j]), repaired[j])
        problem += cover[-1] <= pack * packs + repairs
        if smallest > pack:
            ordered = whole(f"order_{j}", 0, 1, bought[j] > 0)
            problem += pack * packs >= smallest * ordered
            problem += pack * packs <= int(largest[j]) * ordered
        spending += [(packs, sources.price[j] * pack), (repairs, sources.repair_cost[j])]
    cost = pulp.LpAffineExpression(spending, constant=settled_cost)
    overspend = problem.add_variable("overspend", 0, max(limit - free, 0.0))
    first_guess[overspend] = max(float(sources.cost(bought, repaired).sum()) - free, 0.0)
    problem += cost - overspend <= min(free, limit)

    def expression(goal: Criterion) -> Any:
        terms = [(x, -w) for x, w in zip(cover, goal.weights[open_].tolist(), strict=True) if w]
        constant = float(goal.weights @ (need - np.where(low < high, 0, low)))
        shortfall = pulp.LpAffineExpression(terms, constant=constant)
        return shortfall + goal.cost * cost + goal.overspend * overspend

    for criterion, most in program.caps:
        if len(kept := expression(criterion)):
            problem += kept <= most * (1 + 1e-12) + 1e-10
    problem.setObjective(goal := expression(objective))

    class Started(pulp.HiGHS):
        """PuLP passes HiGHS neither a first plan nor the objective's constant."""

        def callSolver(self, lp: Any) -> None:
            values = np.zeros(lp.solverModel.getNumCol())
            for variable in lp.variables():
                values[variable.index] = first_guess.get(variable, 0.0)
            solution = highspy.HighsSolution()
            solution.col_value = values.tolist()
            lp.solverModel.changeObjectiveOffset(goal.constant)
            lp.solverModel.setSolution(solution)
            super().callSolver(lp)

    seconds = min(max(program.deadline - time.monotonic(), 0.01), 1e6)
    tolerances = {"gapRel": 1e-9, "gapAbs": 1e-9, "mip_feasibility_tolerance": 1e-9}
    problem.solve(Started(msg=False, timeLimit=seconds, **tolerances))
    info = problem.solverModel.getInfo()
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return None, -math.inf
    covered = low.copy()
    for j, x in zip(open_.tolist(), cover, strict=True):
        covered[j] = start[j] if x.value() is None else round(x.value())
    return covered, float(info.mip_dual_bound)
