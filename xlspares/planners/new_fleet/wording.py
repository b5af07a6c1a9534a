"""Word the new fleet's headline, warnings and assumptions."""

from collections.abc import Iterator

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.flying import HOURS_PER_DAY
from xlspares.models.life.inspections import Inspected
from xlspares.planners.new_fleet.inputs import Inputs
from xlspares.planners.new_fleet.schema import USE_PER_DAY
from xlspares.planners.new_fleet.solve import PartForecast, Plan
from xlspares.tables.text.phrases import counted, listed

_WIDE = 3.0
_WELL_PAST = 1.5
_HAZARD_THAT_FEW_OUTLAST = 3.0
_SOONEST = 0.01
_REPAIRS = {
    "renewal": "that a failed unit is replaced by a new one, which may fail in its turn",
    "minimal": "minimal repair: a failed unit goes on as old as it was",
}


def headline(plan: Plan, level: str) -> Iterator[str]:
    inputs = plan.inputs
    yield from (_sentence(inputs, part, level) for part in plan.soonest if part.order.units)
    if not inputs.use_per_day:
        setting = HOURS_PER_DAY if inputs.lives.unit == "hours" else USE_PER_DAY
        more = "" if inputs.period else ", and that or a Planning period for the quantity"
        yield f"Give {setting.label} for the order day{more}."


def _sentence(inputs: Inputs, part: PartForecast, level: str) -> str:
    name = f"{part.record.name}: " if part.record.name else ""
    words = " ".join(_order(inputs, part))
    said = [f"Order {words}."] if words else []
    fleet, bound = counted(part.order.units, "unit"), part.order.first_failure.bound
    age = _age(bound, inputs.lives.unit)
    if not inputs.units and np.isfinite(mean := part.in_service_failures):
        said.append(f"Expect about {_failures(mean)} among the {fleet} in service.")
    if np.isnan(bound):
        said.append(f"At {level} confidence, the first failure is too far off to give a time.")
    elif bound < _SOONEST:
        said.append(f"At {level} confidence, the data cannot rule out a failure at once.")
    elif inputs.units:
        said.append(f"With {level} confidence, none of {fleet} fails before {age}.")
    else:
        said.append(f"With {level} confidence, none of the {fleet} fails in the next {age}.")
    return name + " ".join(said)


def _order(inputs: Inputs, part: PartForecast) -> Iterator[str]:
    day, quantity = part.order.day, part.order.quantities.quantity
    if quantity is not None:
        yield counted(quantity, "spare")
    if np.isfinite(day) and inputs.units:
        early = f"{counted(-day, 'day')} before the fleet starts flying"
        yield f"by day {day:,.0f}" if day >= 0 else early
    elif np.isfinite(day) and quantity != 0:
        yield f"within {counted(np.floor(day), 'day')}" if day >= 1 else "now"
    if not inputs.period or quantity is None:
        return
    (start, end), unit = inputs.period, inputs.lives.unit
    if inputs.units or start:
        yield f"to cover {unit} {start:,.6g} to {end:,.6g}{'' if inputs.units else ' from now'}"
    else:
        yield f"to cover the next {end:,.6g} {unit}"
    if part.renewal_quantity is not None and quantity > 2 * max(part.renewal_quantity, 1):
        yield (
            "if failed units are repaired and go on ageing, but only about"
            f" {part.renewal_quantity:,} if they are replaced by new ones"
        )


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}" if number >= 0.001 else "0"


def _failures(mean: float) -> str:
    return "1 failure" if _rounded(mean) == "1" else f"{_rounded(mean)} failures"


def _age(age: float, unit: str) -> str:
    if np.isnan(age):
        return "a time too long to state"
    return f"{_rounded(age)} {unit}" if age >= 0.01 else f"0.01 {unit} or less"


def cautions(plan: Plan) -> Iterator[Caution]:
    for part in plan.parts:
        for doubt in _doubts(plan.inputs, part):
            yield Concern.FORECAST.caution(f"{part.record.title}: {doubt}")


def _doubts(inputs: Inputs, part: PartForecast) -> Iterator[str]:
    bounds, unit = part.order.first_failure, inputs.lives.unit
    if not part.order.units:
        yield "no unit is still running, so nothing is forecast. Add their ages, or give New units."
        return
    if not np.isnan(bounds.bound) and not bounds.classical_bound < _WIDE * bounds.bound:
        yield (
            f"the data leave the bound very wide. It is {_age(bounds.bound, unit)}, where the fit"
            f" taken as exact gives {_age(bounds.classical_bound, unit)}. More failures, a similar"
            " part's record or a known shape would narrow it."
        )
    if inputs.period and part.order.quantities.quantity is None:
        yield "the data put no useful limit on the failures in that period. Shorten it."
    elif inputs.period and _extrapolates(inputs, part, inputs.period[1]):
        past = "the planning period runs well past the oldest unit seen"
        yield f"{past}, so the quantity is an extrapolation."
    if part.record.has_systems and part.repair == "renewal":
        yield (
            "the fit takes each System as ageing through its repairs, but the quantity takes each"
            " repair as making it new. Clear Repair model unless the repairs are to change."
        )
    if part.early_failures >= 0.05:
        yield (
            f"expect about {_failures(part.early_failures)} before an order placed today arrives."
            " Cover them from stock, or shorten the lead time."
        )


def _extrapolates(inputs: Inputs, part: PartForecast, end: float) -> bool:
    """Return whether units get far older than any seen. Few do where failed ones are replaced."""
    fit, fleet = part.fit, part.record.in_service
    reach = end + (fleet.ages.max() if fleet and not inputs.units else 0)
    if part.repair == "renewal":
        reach = min(reach, fit.hours_at(np.array([_HAZARD_THAT_FEW_OUTLAST]))[0])
    return bool(reach > _WELL_PAST * fit.current.oldest)


def assumptions(plan: Plan) -> Iterator[str]:
    inputs = plan.inputs
    fleet = "the new fleet works as the tested units did"
    yield (
        f"Lives are Weibull, and {fleet if inputs.units else 'the units go on working as before'}."
        " The bound is Lawless's conditional one. It and the quantity allow for error in the fit."
    )
    for repair, meaning in _REPAIRS.items():
        if names := [part.record.title for part in plan.parts if part.repair == repair]:
            whose = "" if len(names) == len(plan.parts) else f" for {listed(names)}"
            yield f"The quantity{whose} assumes {meaning}."
    yield (
        f"The order day allows {counted(inputs.lead_time_days, 'day')} of lead time. Spares already"
        " held are not taken off the quantity."
    )
    if any(np.isfinite(part.in_service_failures) for part in plan.parts):
        yield (
            "The units in service are those still running, at their ages. One that replaced a"
            " failed unit counts only if it has its own row. Their expected failures are for the"
            " planning period, counted from now, at the fitted shape and scale."
        )
    if any(isinstance(part.fit.current, Inspected) for part in plan.parts):
        yield (
            "A failure that an inspection found came at an unknown age since the last one. The"
            " forecast is of failures as they happen, and not as they are found."
        )
    if any(part.fit.similar for part in plan.parts):
        lends = "A historical sample lends the conditional bound its shape."
        yield f"{lends} Only the Bayesian bound also takes its scale."
    if inputs.lives.prior == "jeffreys":
        yield "The quantity uses the Jeffreys prior, which adds half a failure to those seen."
