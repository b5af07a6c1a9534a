"""Each part's bounds, order day and quantity, for a new fleet or for the units in service."""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.life.new_fleet import Bounds, Repair, SpareCounts
from xlspares.models.life.renewal import UnitAges
from xlspares.planners.core.run import Run
from xlspares.planners.new_fleet.inputs import Inputs
from xlspares.planners.new_fleet.records import Record

_FLEET_MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5])


@dataclass(frozen=True)
class Order:
    """One part's, for one size of fleet. Days are NaN if the flying rate is unknown."""

    units: int
    first_failure: Bounds
    quantities: SpareCounts
    day: float
    classical_day: float


@dataclass(frozen=True)
class PartPlan:
    record: Record
    repair: Repair
    order: Order
    in_service_failures: float
    """The mean in the period, or NaN if there is no period or no unit in service."""
    by_size: list[Order]
    by_rank: list[Bounds]
    """These two are only for a new fleet."""
    renewal_quantity: int | None
    """Given only for a part that wears out, and is planned for minimal repair."""


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    parts: list[PartPlan]


def solve(inputs: Inputs, run: Run) -> Plan:
    return Plan(inputs, [_part_plan(inputs, record) for record in inputs.records])


def _part_plan(inputs: Inputs, record: Record) -> PartPlan:
    fit, fleet, repair = record.fit, record.in_service, inputs.repair_of(record)
    by_size, by_rank = [], []
    if inputs.units:
        sizes = np.unique(np.maximum(np.rint(inputs.units * _FLEET_MULTIPLES), 1))
        bounds = fit.bounds(sizes, inputs.confidence)
        quantities = _quantities(inputs, record, sizes, repair)
        by_size = [_order(inputs, *own) for own in zip(sizes, bounds, quantities, strict=True)]
        order = next(order for order in by_size if order.units == inputs.units)
        ranks = range(2, min(inputs.failures_to_bound, inputs.units) + 1)
        by_rank = [order.first_failure]
        by_rank += [fit.bounds(inputs.units, inputs.confidence, rank)[0] for rank in ranks]
    elif fleet:
        first = fit.next_failure(fleet, inputs.confidence)
        (counts,) = _quantities(inputs, record, np.ones(1), repair)
        order = _order(inputs, fleet.units.sum(), first, counts)
    else:
        order = _order(inputs, 0, Bounds(np.nan, np.nan, np.nan, np.nan), SpareCounts())
    renewal = None
    if repair == "minimal" and fit.shape > 1 and order.units:
        renewal = _quantities(inputs, record, np.array([inputs.units or 1.0]), "renewal")[
            0
        ].quantity
    mean = fit.mean_failures(fleet, inputs.period, repair) if fleet and inputs.period else np.nan
    return PartPlan(record, repair, order, mean, by_size, by_rank, renewal)


def _quantities(inputs: Inputs, record: Record, sizes: Floats, repair: Repair) -> list[SpareCounts]:
    if not inputs.period:
        return [SpareCounts()] * len(sizes)
    fleet = UnitAges.of(0) if inputs.units or not record.in_service else record.in_service
    return record.fit.quantities(sizes, inputs.period, inputs.confidence, repair, fleet)


def _order(inputs: Inputs, units: float, first: Bounds, quantities: SpareCounts) -> Order:
    def day(bound: float) -> float:
        return bound / (inputs.usage.per_day or np.nan) - inputs.lead_time_days

    return Order(int(units), first, quantities, day(first.bound), day(first.classical_bound))
