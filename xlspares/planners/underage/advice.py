"""Word the advice on stock and replacement, with its warnings and assumptions."""

from collections.abc import Iterator
from functools import partial

from xlspares.cautions import Caution, Concern
from xlspares.models.life.underage import DEFAULT_COVER
from xlspares.planners.underage.solve import IF_WORN, RUN_TO_FAILURE, AssemblyPlan, Plan, StockCover
from xlspares.tables.text.phrases import listed

_REMEDY = "Type yes or no in a Wears out column, or give a Weibull shape."
_some = partial(listed, most=3)


def stock_lines(plan: Plan) -> Iterator[str]:
    if stocks := _some(
        f"{cover.stock.units:,} of {own.case.name} for {hours:,.6g} hours"
        f" ({_percent(cover.chance_short)} chance of running short)"
        for own, hours, cover in _last_covers(plan)
    ):
        yield f"For {plan.inputs.fleet_size:,} aircraft, stock {stocks}."


def replacement_lines(plan: Plan) -> Iterator[str]:
    ages = ((own.case.name, own.advised_age) for own in plan.assemblies)
    if names := _some(f"{name} at {_hours(age)}" for name, age in ages if age):
        yield f"For the least cost an hour, replace {names}."
    if names := _some(own.case.name for own in plan.assemblies if own.advice == RUN_TO_FAILURE):
        yield f"Run {names} to failure: planned replacement saves little or nothing."
    if names := _some(own.case.name for own in plan.assemblies if own.advice == IF_WORN):
        yield f"No planned replacement is advised for {names}, as no wear-out is stated."


def cautions(plan: Plan) -> Iterator[Caution]:
    yield from map(Concern.ASSUMED.caution, _wear_doubts(plan))
    yield from map(Concern.ODD_RESULT.caution, _stock_doubts(plan))
    yield from plan.inputs.cautions
    yield from map(Concern.ODD_RESULT.caution, _cost_doubts(plan))


def _wear_doubts(plan: Plan) -> Iterator[str]:
    if unsure := [own for own in plan.assemblies if own.advice == IF_WORN]:
        names = _some(own.case.name for own in unsure)
        yield (
            f"Replacing pays only if the part wears out, which is not stated for {names}."
            f" {_loss_at_a_constant_rate(unsure[0])} {_REMEDY}"
        )
    rates = [o.case for o in plan.assemblies if o.case.wear.if_worn and o.advice != IF_WORN]
    if names := _some(case.name for case in rates if not case.wear.if_constant):
        yield (
            f"An MTBF or MTBUR is taken as a constant failure rate, for {names}. Replacing early"
            " pays only if the part wears out. If it does, type yes under Wears out."
        )


def _stock_doubts(plan: Plan) -> Iterator[str]:
    if more := _some(
        f"{cover.constant_rate_units:,} of {own.case.name} for {hours:,.6g} hours"
        for own, hours, cover in _last_covers(plan)
        if (cover.constant_rate_units or 0) > cover.stock.units
    ):
        text = "The stock assumes wear-out, and so few early failures."
        yield f"{text} At a constant rate it would be {more}. {_REMEDY}"
    if used := _some(
        f"{own.units_used:,.0f} of {own.case.name} by {hours:,.6g} hours"
        for own, hours, _ in _last_covers(plan)
        if own.units_used is not None
    ):
        text = "The stock is for running to failure."
        yield f"{text} Replacing at the advised age would use about {used}, failures included."


def _cost_doubts(plan: Plan) -> Iterator[str]:
    if beyond := _some(
        f"{case.name} at {hours:,.6g} hours"
        for case in plan.inputs.cases
        for hours in case.hours
        if hours > 1.5 * case.assembly.shortest_priced_life
    ):
        yield (
            "Far past a part's mean life the formula grows without limit, and is no guide to money:"
            f" {beyond}. A cost too large to show is left blank. Choose earlier hours."
        )
    over = listed(own.case.name for own in plan.assemblies if own.cap_hour is None)
    if plan.inputs.cap and over:
        cause = "because the cost starts at the parts' prices"
        yield f"No hour is within the Cost cap for {over}, {cause}. Raise the cap."


def assumptions(plan: Plan) -> Iterator[str]:
    yield (
        "An assembly fails with its first part. Unless stated otherwise, an MTBF or MTBUR is a"
        " constant rate, and any other mean life is Rayleigh (Weibull with shape 2)."
    )
    yield (
        "The underage cost follows Kontrec and Petrović (2016). It is implied by prices and mean"
        " lives, and is no measured cost of downtime."
    )
    if plan.inputs.fleet_size:
        yield (
            "For the stock, every assembly is new at hour 0 and runs until it fails. A new one then"
            " takes its place, and can fail in turn. None is repaired or replaced early."
        )
    if plan.inputs.fleet_size and plan.inputs.underage_cost is None:
        chances = " to ".join(f"{chance:.0%}" for chance in DEFAULT_COVER)
        aim = f"the stock aims to be enough {chances} of the time, as the computed cost rises"
        yield f"With no Underage cost of your own, {aim}."


def _last_covers(plan: Plan) -> Iterator[tuple[AssemblyPlan, float, StockCover]]:
    """Yield each assembly's latest hour, with the stock for it."""
    for own in plan.assemblies:
        if cover := own.covers[own.case.hours.index(hours := max(own.case.hours))]:
            yield own, hours, cover


def _loss_at_a_constant_rate(own: AssemblyPlan) -> str:
    case, life = own.case, own.case.wear.if_constant or own.case.wear.life
    if not (own.replacement and own.replacement.age and case.failure_cost):
        return ""
    replaced = life.cost_rate(own.replacement.age, case.replacement_cost, case.failure_cost)
    return (
        f"For {case.name}, an age of {_hours(own.replacement.age)} saves"
        f" {own.replacement.saving:.0%} if it does, and costs"
        f" {replaced * life.mean / case.failure_cost - 1:.0%} more if it does not."
    )


def _hours(age: float) -> str:
    return f"{age:,.0f} hours" if age >= 10 else f"{age:.2g} hours"


def _percent(chance: float) -> str:
    return f"{chance:.0%}" if chance >= 0.01 else "under 1%"
