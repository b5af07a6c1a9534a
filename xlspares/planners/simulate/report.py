"""The simulation's report sets each of the plan's figures beside its simulated one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlspares.models.stocking.simulation import RUNS, Interval, Simulated
from xlspares.planners.allocate import solve as allocation
from xlspares.planners.allocate.report import likely_range, service
from xlspares.planners.allocate.report.assembly import plan_alone
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.results import Field, Format, ResultTable
from xlspares.planners.reporting import notes
from xlspares.planners.reporting.goal_report import backorders_text
from xlspares.planners.simulate.solve import Plan

_NOTABLE_GAP = 0.05
_ASSUMPTION = (
    "The simulation checks the arithmetic, on the same demand rates as the plan. A backtest checks"
    " the rates. Where several of a part are fitted, missing units cluster on fewer aircraft than"
    " the formula allows, so simulated availability can be the higher."
)


def report(plan: Plan) -> Report:
    alone, chosen, found = plan_alone(plan.checked), plan.checked.plan, plan.simulated
    if found is None:
        return replace(alone, results=(replace(alone.results[0], place="nowhere"),))
    decision, *rest = alone.headline
    rest += likely_range.sentences(plan.likely)
    return replace(
        alone,
        headline=(*_headline(plan, found), f"The plan that was simulated: {decision}", *rest),
        figures=(
            *(f for f in alone.figures if f.key in ("status", "cost", "ebo", "availability")),
            *_figures("ebo", "Simulated EBO", found.total(), "precise"),
            *_figures("availability", "Simulated availability", found.availability, "percent"),
            *_other_measures(chosen, found),
            *likely_range.figures(plan.likely),
            Figure("years", plan.years),
            Figure("seed", plan.inputs.seed),
        ),
        results=(_by_part(chosen, found),),
        charts=(_chart(chosen, found),),
        assumptions=(*alone.assumptions, _ASSUMPTION),
    )


def _headline(plan: Plan, found: Simulated) -> list[str]:
    seen, up, achieved = found.total(), found.availability, plan.checked.plan.achieved
    mean, low, high = (backorders_text(float(ebo)) for ebo in (seen.mean, seen.low, seen.high))
    lines = [
        f"The formulas give {backorders_text(achieved.ebo)} expected backorders, and"
        f" {plan.years:,.6g} simulated years give {mean} (95% interval {low} to {high})."
    ]
    if achieved.availability is not None:
        lines.append(
            f"Availability is {achieved.availability:.2%} by the formulas and {up.mean:.2%}"
            f" simulated ({up.low:.2%} to {up.high:.2%})."
        )
        if up.low > achieved.availability + _NOTABLE_GAP:
            lines[-1] += (
                " Trust the simulation: the formula spreads each part's mean backorders evenly over"
                " time, and here they come in lumps that ground the fleet only now and then."
            )
    return lines


def _by_part(chosen: allocation.Plan, found: Simulated) -> ResultTable:
    buy, repair = chosen.orders.buy, chosen.orders.repair
    fields = (
        *notes.name_fields(chosen.inputs.fleet),
        notes.units_field("stock", "Stock", chosen.stock),
        notes.units_field("buy", "Buy", buy),
        Field("ebo", "EBO by formula (units)", chosen.backorders, "precise", total=True),
        Field("simulated_ebo", "EBO simulated (units)", found.by_part.mean, "precise", total=True),
        Field("ebo_low", "95% interval: from", found.by_part.low, "precise"),
        Field("ebo_high", "95% interval: to", found.by_part.high, "precise"),
        notes.units_field("repair", "Repair", repair, shown=repair.any()),
    )
    note = (
        "About one part in twenty falls outside its interval by chance, and more where backorders"
        " are too rare to be seen."
    )
    return ResultTable("plan", "Simulation", fields, note)


def _chart(chosen: allocation.Plan, found: Simulated) -> Chart:
    rows = np.argsort(-chosen.backorders, kind="stable")[: notes.CHARTED]
    names = notes.chart_names(chosen.inputs.fleet, rows)
    series = (
        Series("By formula", names, chosen.backorders[rows]),
        Series("Simulated", names, found.by_part.mean[rows]),
    )
    title = "The parts with most backorders under the plan"
    return Chart("bar", title, "Part", "Expected backorders", series)


def _other_measures(chosen: allocation.Plan, found: Simulated) -> Iterator[Figure]:
    """Yield each by formula and simulated. A sheet leaves out those that only repeat the EBO."""
    site, issue_quantity = chosen.inputs, chosen.inputs.pipelines.issue_quantity
    served = service.Service.of(site, chosen.stock, chosen.backorders)
    requests = Figure("requests_waiting", served.requests_waiting, "Requests waiting", "number")
    weighted = Figure("weighted_ebo", chosen.achieved.weighted_ebo, "Weighted EBO", "precise")
    for figure, seen, differs in (
        (service.cannibalised_figure(site, chosen.stock), found.cannibalised, True),
        (weighted, found.total(site.fleet.importance.combined), site.fleet.importance.counts),
        (requests, found.total(1 / issue_quantity), np.any(issue_quantity != 1)),
    ):
        pair = figure, *_figures(figure.key, f"{figure.label}, simulated", seen, figure.format)
        yield from (pair if differs else (replace(each, label="") for each in pair))


def _figures(key: str, label: str, found: Interval, kind: Format) -> tuple[Figure, ...]:
    meaning = f"The mean of {RUNS} independent runs."
    return (
        Figure(f"simulated_{key}", float(found.mean), label, kind, meaning),
        Figure(f"{key}_low", float(found.low)),
        Figure(f"{key}_high", float(found.high)),
    )
