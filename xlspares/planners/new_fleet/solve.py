"""Find each part's bounds, order day and quantity, for a new fleet or for the units in service."""

from dataclasses import dataclass

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Floats
from xlspares.models.life.new_fleet import Bounds, Repair, SpareCounts, WeibullFit
from xlspares.models.life.renewal import UnitAges
from xlspares.planners.core.run_context import Run
from xlspares.planners.new_fleet.fitting import ASK_FOR_SHAPE, fit_lives
from xlspares.planners.new_fleet.inputs import Inputs
from xlspares.planners.new_fleet.records import LifeRecord
from xlspares.planners.new_fleet.schema import FAILED

_FLEET_MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5])
_MOST_DESCRIBED = 3
_NO_FLEET = (
    "New units is not given, and no row is of a unit still running, so there is no fleet to"
    " forecast. Give New units (--units), or add the ages of the units in service, with Failed 0."
)


@dataclass(frozen=True)
class FirstOrder:
    """This is a part's order for one size of fleet. Its days are NaN if daily use is unknown."""

    units: int
    first_failure: Bounds
    quantities: SpareCounts
    day: float
    classical_day: float


@dataclass(frozen=True)
class PartForecast:
    """A figure is NaN where it does not apply. Only a new fleet has `by_size` and `by_rank`."""

    record: LifeRecord
    fit: WeibullFit
    repair: Repair
    order: FirstOrder
    in_service_failures: float
    early_failures: float
    """This many units in service are expected to fail before a late order can arrive."""
    by_size: list[FirstOrder]
    by_rank: list[Bounds]
    renewal_quantity: int | None
    """A part that wears out under minimal repair would need this many if replaced instead."""


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    parts: list[PartForecast]
    soonest: list[PartForecast]
    """These few parts may fail first, and the report describes them."""
    hazards: list[tuple[PartForecast, Floats, Floats]]
    """Each of those that has failed is here, with the ages and cumulative hazard that it showed."""


def solve(inputs: Inputs, run: Run) -> Plan:
    lives, fits = fit_lives(inputs.lives, run)
    if inputs.units is None and not any(record.in_service for record in lives.records):
        raise InputError(lives.table.problem(FAILED, 0, _NO_FLEET))
    text = f"has one failure, which is too few to bound its shape. {ASK_FOR_SHAPE}"
    if scant := [record for record, fit in fits if not fit.can_predict]:
        raise InputError(lives.table.problem(FAILED, r.rows[0], f"{r.title} {text}") for r in scant)
    parts = [_forecast(inputs, record, fit) for record, fit in fits]
    soonest = sorted(parts, key=_urgency)[:_MOST_DESCRIBED]
    hazards = [(p, *p.fit.current.hazard_points()) for p in soonest if p.fit.current.failures]
    return Plan(inputs, parts, soonest, hazards)


def _urgency(part: PartForecast) -> tuple[bool, float]:
    return not part.order.units, np.nan_to_num(part.order.first_failure.bound, nan=np.inf)


def _forecast(inputs: Inputs, record: LifeRecord, fit: WeibullFit) -> PartForecast:
    fleet, per_day = record.in_service, inputs.use_per_day or np.nan
    repair = inputs.repair or ("minimal" if record.has_systems else "renewal")

    def quantities(sizes: Floats, repair: Repair = repair) -> list[SpareCounts]:
        if not inputs.period:
            return [SpareCounts()] * len(sizes)
        ages = fleet if fleet and not inputs.units else UnitAges.of(0)
        return fit.quantities(sizes, inputs.period, inputs.confidence, repair, ages)

    def order_for(units: float, first: Bounds, counts: SpareCounts) -> FirstOrder:
        days = (b / per_day - inputs.lead_time_days for b in (first.bound, first.classical_bound))
        return FirstOrder(int(units), first, counts, *days)

    by_size, by_rank, early, renewal = [], [], np.nan, None
    if inputs.units:
        sizes = np.unique(np.maximum(np.rint(inputs.units * _FLEET_MULTIPLES), 1))
        by_size = [*map(order_for, sizes, fit.bounds(sizes, inputs.confidence), quantities(sizes))]
        order = next(order for order in by_size if order.units == inputs.units)
        ranks = range(2, min(inputs.failures_to_bound, inputs.units) + 1)
        by_rank = [order.first_failure]
        by_rank += [fit.bounds(inputs.units, inputs.confidence, rank)[0] for rank in ranks]
    elif fleet:
        first = fit.next_failure(fleet, inputs.confidence)
        order = order_for(fleet.units.sum(), first, quantities(np.ones(1))[0])
        if order.day < 0:
            early = fit.mean_failures(fleet, (0, inputs.lead_time_days * per_day), repair)
    else:
        order = order_for(0, Bounds(np.nan, np.nan, np.nan, np.nan), SpareCounts())
    if repair == "minimal" and fit.shape > 1 and order.units:
        renewal = quantities(np.array([inputs.units or 1.0]), "renewal")[0].quantity
    mean = fit.mean_failures(fleet, inputs.period, repair) if fleet and inputs.period else np.nan
    return PartForecast(record, fit, repair, order, mean, early, by_size, by_rank, renewal)
