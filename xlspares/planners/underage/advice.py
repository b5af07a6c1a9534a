"""What the report says of the stock and of replacement, and what that rests on."""

from xlspares.cautions import Caution, Concern
from xlspares.models.life.underage import DEFAULT_COVER
from xlspares.planners.underage.solve import IF_WORN, RUN_TO_FAILURE, AssemblyPlan, Cover, Plan
from xlspares.tables.text.phrases import listed

_MOST_NAMED = 3
_REMEDY = "Type yes or no in a Wears out column, or give a Weibull shape."


def stock_lines(plan: Plan) -> list[str]:
    stocks = [
        f"{cover.stock.units:,} of {own.case.name} for {hours:,.6g} hours"
        f" ({_percent(cover.chance_short)} chance of running short)"
        for own, hours, cover in _last_covers(plan)
    ]
    if not stocks:
        return []
    return [f"For {plan.inputs.fleet_size:,} aircraft, stock {listed(stocks, _MOST_NAMED)}."]


def replacement_lines(plan: Plan) -> list[str]:
    def named(advice: str) -> str:
        names = [own.case.name for own in plan.assemblies if own.advice == advice]
        return listed(names, _MOST_NAMED)

    ages = [
        f"{own.case.name} at {_hours(own.advised_age)}"
        for own in plan.assemblies
        if own.advised_age
    ]
    lines = []
    if ages:
        lines.append(f"For the least cost an hour, replace {listed(ages, _MOST_NAMED)}.")
    if names := named(RUN_TO_FAILURE):
        lines.append(f"Run {names} to failure: planned replacement saves little or nothing.")
    if names := named(IF_WORN):
        lines.append(f"No planned replacement is advised for {names}, as no wear-out is stated.")
    return lines


def warnings(plan: Plan) -> list[Caution]:
    assumed = map(Concern.ASSUMED.caution, _wear_warnings(plan))
    return [*assumed, *map(Concern.ODD_RESULT.caution, _stock_warnings(plan))]


def _wear_warnings(plan: Plan) -> list[str]:
    found = []
    if unsure := [own for own in plan.assemblies if own.advice == IF_WORN]:
        names = listed([own.case.name for own in unsure], _MOST_NAMED)
        found.append(
            f"Replacing pays only if the part wears out, which is not stated for {names}."
            f" {_loss_at_a_constant_rate(unsure[0])} {_REMEDY}"
        )
    rates = [o.case for o in plan.assemblies if o.case.wear.if_worn and o.advice != IF_WORN]
    if names := listed([case.name for case in rates if not case.wear.if_constant], _MOST_NAMED):
        found.append(
            f"An MTBF or MTBUR is taken as a constant failure rate, for {names}. Replacing early"
            " pays only if the part wears out. If it does, type yes under Wears out."
        )
    return found


def _stock_warnings(plan: Plan) -> list[str]:
    found = []
    more = [
        f"{cover.constant_rate_units:,} of {own.case.name} for {hours:,.6g} hours"
        for own, hours, cover in _last_covers(plan)
        if (cover.constant_rate_units or 0) > cover.stock.units
    ]
    if more:
        found.append(
            "The stock assumes wear-out, and so few early failures. At a constant rate it would be"
            f" {listed(more, _MOST_NAMED)}. {_REMEDY}"
        )
    used = [
        f"{own.case.wear.life.units_used(plan.inputs.fleet_size or 0, hours, age):,.0f} of"
        f" {own.case.name} by {hours:,.6g} hours"
        for own, hours, _ in _last_covers(plan)
        if (age := own.advised_age) and age < hours
    ]
    if used:
        found.append(
            "The stock is for running to failure. Replacing at the advised age would use about"
            f" {listed(used, _MOST_NAMED)}, failures included."
        )
    return found


def assumptions(plan: Plan) -> tuple[str, ...]:
    lines = [
        "An assembly fails with its first part. Unless stated otherwise, an MTBF or MTBUR is a"
        " constant rate, and any other mean life is Rayleigh (Weibull with shape 2).",
        "The underage cost follows Kontrec and Petrović (2016). It is implied by prices and mean"
        " lives, and is no measured cost of downtime.",
    ]
    if plan.inputs.fleet_size:
        lines.append(
            "For the stock, every assembly is new at hour 0 and runs until it fails. A new one then"
            " takes its place, and can fail in turn. None is repaired or replaced early."
        )
        if plan.inputs.underage_cost is None:
            low, high = DEFAULT_COVER
            lines.append(
                f"With no Underage cost of your own, the stock aims to be enough {low:.0%} to"
                f" {high:.0%} of the time, as the computed cost rises."
            )
    return tuple(lines)


def _last_covers(plan: Plan) -> list[tuple[AssemblyPlan, float, Cover]]:
    """Each assembly's stock for its latest hour."""
    return [
        (own, hours, cover)
        for own in plan.assemblies
        if (cover := own.covers[own.case.hours.index(hours := max(own.case.hours))])
    ]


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
