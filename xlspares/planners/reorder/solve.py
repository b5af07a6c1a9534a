"""This chooses the reorder points, and finds what they and other levels achieve."""

import functools
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.money import total_cost
from xlspares.models.reorder.fleet_fill import least_value
from xlspares.models.reorder.policy import Policy
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.orders import Orders
from xlspares.planners.reorder.inputs import Inputs


@dataclass(frozen=True)
class Levels:
    """This has a reorder point and an order quantity for each part."""

    inputs: Inputs
    policy: Policy
    point: Ints

    @property
    def max_stock(self) -> Ints:
        return self.point + self.policy.quantity

    @functools.cached_property
    def fill_rates(self) -> Floats:
        return self.policy.fill_rate(self.point)

    @functools.cached_property
    def backorders(self) -> Floats:
        return self.policy.backorders(self.point)

    @property
    def fill_rate(self) -> float | None:
        return self.inputs.fleet.pipelines.by_demand(self.fill_rates)

    def worth(self, units: Ints) -> float | None:
        """Return the value of some units of the parts that have a price, or None if none has."""
        price = self.inputs.price
        return None if np.isnan(price).all() else total_cost(np.nan_to_num(price), units)

    @property
    def value(self) -> float | None:
        return self.worth(self.max_stock)

    @property
    def mean_value(self) -> float | None:
        """Return the value of what is on the shelf on an average day."""
        on_hand = self.policy.on_hand(self.point)
        return self.value and float(np.nansum(self.inputs.price * on_hand))

    @property
    def orders_a_year(self) -> float:
        return float(np.sum(self.inputs.quantities.used_up / self.policy.quantity))


@dataclass(frozen=True)
class Plan:
    ours: Levels
    gap: float
    same_rate: Levels | None
    """These levels give the target fill rate on every part that is in use."""
    own: Levels | None
    lifts_cover: bool = False

    @property
    def inputs(self) -> Inputs:
        return self.ours.inputs

    @functools.cached_property
    def order_now(self) -> Ints:
        wanted = self.ours.policy.to_order(self.ours.point, self.inputs.fleet.position)
        return self.inputs.quantities.sources.order_for(wanted)

    @property
    def orders(self) -> Orders:
        return Orders.of(self.inputs.fleet, self.order_now)

    @property
    def years_of_use(self) -> Floats:
        """Return how long the order now would last. One unit, or one owed, is never too many."""
        spare = np.maximum(self.order_now + np.minimum(self.inputs.fleet.position, 0), 0)
        return spare * (spare > 1) / np.maximum(self.inputs.fleet.pipelines.rate, 1e-3)


def solve(inputs: Inputs, run: Run) -> Plan:
    policy, target, pipelines = inputs.policy, inputs.target, inputs.fleet.pipelines
    own = inputs.own and Levels(inputs, *inputs.own)
    floor = np.full(len(inputs.price), -1)
    if len(some := np.flatnonzero(inputs.protection > 0)):
        floor[some] = policy[some].least_point(Policy.protection, inputs.protection[some])
    if target is None:
        return Plan(Levels(inputs, policy, floor), 0.0, None, own)
    alike = policy.least_point(Policy.fill_rate, target)
    fills = pipelines.by_demand(policy.fill_rate(np.minimum(inputs.ceiling, policy.ample)))
    lifts_cover = fills is not None and fills < target
    ceiling = np.maximum(policy.ample if lifts_cover else inputs.ceiling, floor)
    alike = np.maximum(np.where(ceiling < 0, ceiling, alike), floor)
    floor = np.where(inputs.price > 0, floor, alike)
    limits, rate = (floor, ceiling), pipelines.rate
    found = least_value(policy, rate, inputs.price, limits, target, run.time_limit)
    ours, same_rate = (Levels(inputs, policy, point) for point in (found.point, alike))
    return Plan(ours, found.gap, same_rate, own, lifts_cover)
