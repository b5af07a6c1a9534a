"""One decision among the MQR plan, the best plan, and the best that keeps the first MQRs."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Ints
from xlspares.planners.allocate.analyses.baselines import Alternative, mqr_cost, mqr_orders
from xlspares.planners.allocate.solve import Plan, solve

_POINT, _LITTLE = 0.01, 0.05
"""Keeping MQRs is worth this much availability, or else this share more of backorders or money."""


@dataclass(frozen=True)
class Option:
    name: str
    buy: Ints
    repair: Ints
    stock: Ints
    result: Alternative

    @classmethod
    def of(cls, name: str, plan: Plan, buy: Ints, repair: Ints) -> "Option":
        stock, cost = plan.inputs.held + buy + repair, mqr_cost(plan.inputs, buy, repair)
        return cls(name, buy, repair, stock, Alternative.beside(plan, stock, cost))


@dataclass(frozen=True)
class Decision:
    plan: Plan
    first: Bools
    """The parts of Priority 1 that have an MQR, or all that have one if none has a Priority."""
    by_mqr: Option
    best: Option
    guarded: Plan | None
    """The best plan with those parts at their MQRs. It may be infeasible."""

    @property
    def which(self) -> str:
        return "the Priority 1 MQRs" if self.plan.inputs.limits.has_priority else "every MQR"

    @property
    def kept(self) -> str:
        """The third plan's short name."""
        return "Priority 1 kept" if self.plan.inputs.limits.has_priority else "MQRs kept"

    def is_short(self, option: Option) -> Bools:
        return (option.stock < self.plan.inputs.limits.mqr) & (self.plan.inputs.limits.mqr > 0)

    @functools.cached_property
    def third(self) -> Option | None:
        """None where it is the best plan too, or there is none."""
        if self.guarded is None or self.guarded is self.plan or not self.guarded.solution.feasible:
            return None
        return Option.of(f"Best plan that meets {self.which}", self.plan, *self.guarded.orders)

    @functools.cached_property
    def chosen(self) -> Plan:
        """The plan that keeps the MQRs, where that gives up next to nothing."""
        if self.guarded is None or (third := self.third) is None:
            return self.plan
        best, other = self.best.result.achieved, third.result.achieved
        is_near = other.loss <= (1 + _LITTLE) * best.loss
        if best.shows_availability and (self.plan.inputs.importance.weight == 1).all():
            is_near = (other.availability or 0) >= (best.availability or 0) - _POINT
        if self.plan.inputs.goal.kind != "budget":
            is_near = other.cost <= (1 + _LITTLE) * best.cost
        return self.guarded if is_near else self.plan


def decide(plan: Plan) -> Decision | None:
    """None where there is nothing to choose."""
    inputs, limits = plan.inputs, plan.inputs.limits
    if not plan.solution.feasible or not np.any(limits.mqr > np.maximum(inputs.held, 0)):
        return None
    first = (limits.mqr > 0) & ((limits.priority == 1) | (not limits.has_priority))
    floor = np.where(
        first, np.maximum(limits.floor, np.minimum(limits.mqr, limits.ceiling)), limits.floor
    )
    guarded: Plan | None = plan if first.any() else None
    can_reach = inputs.held + inputs.sources.obtainable(np.maximum(floor - inputs.held, 0))
    if np.any(plan.stock < can_reach):
        guarded = solve(replace(inputs, limits=replace(limits, floor=floor), method="exact"))
    by_mqr = Option.of("MQR plan", plan, *mqr_orders(inputs))
    if not (by_mqr.result.cost or plan.achieved.cost):
        return None
    is_bound = np.any(limits.floor > limits.floor_without_mqr)
    best = Option.of(
        f"Best plan{' with the MQRs that are kept' * bool(is_bound)}", plan, *plan.orders
    )
    return Decision(plan, first, by_mqr, best, guarded)
