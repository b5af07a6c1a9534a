"""Lay out the underage costs as a headline, tables and charts."""

import math
from collections.abc import Iterator
from operator import attrgetter

import numpy as np

from xlspares.fleet.parts import DESCRIPTION
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report, money
from xlspares.planners.core.results import Field, Format, ResultTable, shown_if
from xlspares.planners.underage import advice
from xlspares.planners.underage.solve import AssemblyPlan, Plan
from xlspares.tables.text.phrases import listed

_MOST_CHARTED = 5
_POINTS = 41
_ONLY_RISES = (
    "This cost only rises with the hours, so minimising it always picks the earliest hour allowed."
)


def report(plan: Plan) -> Report:
    charted = plan.assemblies[:_MOST_CHARTED]
    figures = (
        Figure("assemblies", len(plan.assemblies), "Assemblies", "whole"),
        Figure("cap", plan.inputs.cap, "Cost cap", "money", "The most that a shortage may cost."),
    )
    return Report(
        headline=(*advice.stock_lines(plan), *_cost_lines(plan), *advice.replacement_lines(plan)),
        figures=figures,
        results=(_costs(plan), _shares(plan), _limits(plan.assemblies)),
        charts=(_cost_chart(charted), *_replacement_chart(charted)),
        cautions=tuple(advice.cautions(plan)),
        assumptions=tuple(advice.assumptions(plan)),
    )


def _cost_lines(plan: Plan) -> Iterator[str]:
    worst = max(plan.assemblies, key=lambda own: max(at.cost for at in own.inspections))
    by_hour = sorted(worst.inspections, key=lambda at: at.hours)
    costs = dict.fromkeys(
        f"{money(at.cost) if at.cost < 1e15 else 'more than any budget'} at {at.hours:,.6g} hours"
        for at in (by_hour[0], by_hour[-1])
    )
    most = ", the most of any assembly" if len(plan.assemblies) > 1 else ""
    yield f"{worst.case.name}: being one short costs {listed(costs)}{most}."
    yield _ONLY_RISES
    caps = [(own.case.name, own.cap_hour) for own in plan.assemblies]
    capped = [f"{name} by {math.floor(hour):,} hours" for name, hour in caps if hour is not None]
    if plan.inputs.cap and capped:
        yield f"To keep it within {money(plan.inputs.cap)}, inspect {listed(capped, 3)}."


def _costs(plan: Plan) -> ResultTable:
    stocked = plan.inputs.fleet_size
    names = [own.case.name for own in plan.assemblies for _ in own.inspections]
    rows = [inspection for own in plan.assemblies for inspection in own.inspections]
    failed = [own.case.wear.life.failed_by(own.case.hours) for own in plan.assemblies]
    covers = [cover for own in plan.assemblies for cover in own.covers]

    def of_stock(key: str, header: str, path: str, kind: Format) -> Field:
        values = [cover and attrgetter(path)(cover) for cover in covers]
        return Field(key, shown_if(stocked, header), values, kind)

    unsure = any(cover and cover.constant_rate_units is not None for cover in covers)
    constant_rate = shown_if(unsure, "Stock if nothing wears out")
    fields = (
        Field("assembly", "Assembly", names),
        Field("hours", "Inspection hour", [row.hours for row in rows], "number"),
        Field("underage_cost", "Underage cost", [row.cost for row in rows], "money"),
        Field("failed", "Failed by then", np.concatenate(failed), "percent"),
        of_stock("stock", "Best stock (units)", "stock.units", "whole"),
        of_stock("best_from", "Best for underage costs from", "stock.best_from", "money"),
        of_stock("best_to", "Best for underage costs to", "stock.best_to", "money"),
        Field("log10_cost", "", [row.log10_cost for row in rows], "number"),
        of_stock("stock_underage_cost", "Underage cost used", "underage", "money"),
        of_stock("failures", "Expected failures", "failures", "number"),
        of_stock("chance_short", "Chance of running short", "chance_short", "percent"),
        of_stock("constant_rate_stock", constant_rate, "constant_rate_units", "whole"),
        of_stock("binomial_stock", "Binomial stock (no repeats)", "binomial.units", "whole"),
        of_stock("binomial_best_from", "", "binomial.best_from", "money"),
        of_stock("binomial_best_to", "", "binomial.best_to", "money"),
    )
    note = "The cost of being one assembly short at each hour."
    if stocked:
        note += (
            " The best stock covers the fleet's failures up to that hour, those of the spares"
            " included. The binomial stock is the paper's, for comparison only."
        )
    return ResultTable("plan", "Underage costs", fields, note)


def _shares(plan: Plan) -> ResultTable:
    rows = [
        (own.case.name, at.hours, *own.case.part_names[part], at.part_costs[part], share)
        for own in plan.assemblies
        for at in own.inspections
        for part, share in enumerate(at.shares)
    ]
    names, hours, numbers, descriptions, costs, shares = zip(*rows, strict=True)
    described = plan.inputs.table.has(DESCRIPTION)
    fields = (
        Field("assembly", "Assembly", names),
        Field("hours", "Inspection hour", hours, "number"),
        Field("part_number", "Part number", numbers),
        Field("description", shown_if(described, "Description"), descriptions),
        Field("underage_cost", "Underage cost", costs, "money"),
        Field("share", "Share of the assembly's", shares, "percent"),
    )
    note = "Which parts make each assembly's underage cost."
    return ResultTable("parts", "Underage by part", fields, note)


def _limits(rows: list[AssemblyPlan]) -> ResultTable:
    lives = [row.case.wear.life.mean for row in rows]
    cheapest_hours = [row.cheapest.hours for row in rows]
    ages = [row.replacement and row.replacement.age for row in rows]
    rates = [row.replacement and row.replacement.rate for row in rows]
    unplanned_rates = [row.replacement and row.replacement.run_to_failure_rate for row in rows]
    fields = (
        Field("assembly", "Assembly", [row.case.name for row in rows]),
        Field("mean_life", "Mean life (hours)", lives, "whole"),
        Field("cheapest_hour", "Cheapest hour in the window", cheapest_hours, "whole"),
        Field("cheapest_cost", "Its underage cost", [row.cheapest.cost for row in rows], "money"),
        Field("cap_hour", "Latest hour within the cap", [row.cap_hour for row in rows], "number"),
        Field("replacement_age", "Replace at (hours)", ages, "whole"),
        Field("cost_rate", "Cost an hour, so replaced", rates, "number"),
        Field("run_to_failure_rate", "Cost an hour, run to failure", unplanned_rates, "number"),
        Field("advice", "Advice", [row.advice for row in rows]),
        Field("life", "Life taken as", [row.case.wear.basis for row in rows]),
    )
    note = (
        "A Cost cap gives the latest hour, and a Failure cost the replacement age. Replace only"
        " where the Advice says so: unless wear-out is stated, the age and both costs an hour"
        " suppose it."
    )
    return ResultTable("assemblies", "Inspect and replace", fields, note)


def _cost_chart(assemblies: list[AssemblyPlan]) -> Chart:
    curves = []
    for case in (own.case for own in assemblies):
        wanted = 1.15 * max(case.hours) or case.assembly.mean_life
        hours = np.linspace(0, min(wanted, 1.3 * case.assembly.shortest_priced_life), _POINTS)
        curves.append(Series(case.name, hours, np.exp(case.assembly.log_cost(hours))))
    title = "Underage cost against inspection hour"
    return Chart("scatter", title, "Hours", "Underage cost", tuple(curves), "number", "money")


def _replacement_chart(assemblies: list[AssemblyPlan]) -> list[Chart]:
    curves, best = [], []
    for own in assemblies:
        if (case := own.case).failure_cost is not None and own.replacement and own.advised_age:
            ages = own.advised_age * np.linspace(0.3, 3, _POINTS)
            rates = case.wear.life.cost_rate(ages, case.replacement_cost, case.failure_cost)
            curves.append(Series(case.name, ages, rates))
            best.append(own.replacement)
    if not curves:
        return []
    series = (*curves, Series("Best age", [b.age for b in best], [b.rate for b in best], "marked"))
    title = "Cost an hour against replacement age"
    return [Chart("scatter", title, "Age at replacement (hours)", "Cost an hour", series, "number")]
