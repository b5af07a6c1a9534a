"""This chooses among the MQR plan, the best plan, and the best that keeps the first MQRs."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools
from xlspares.planners.allocate.analyses.baselines import Option
from xlspares.planners.allocate.solve import Plan, solve
from xlspares.planners.core.run_context import Run

_POINT, _LITTLE = 0.01, 0.05
"""Keeping MQRs is worth this much availability, or else this share more of backorders or money."""


@dataclass(frozen=True)
class Decision:
    plan: Plan
    first: Bools
    """These parts have an MQR, and also Priority 1 if the list has priorities."""
    by_mqr: Option
    best: Option
    guarded: Plan | None
    """This is the best plan with those parts at their MQRs. It may be infeasible."""

    @property
    def which(self) -> str:
        return "the Priority 1 MQRs" if self.plan.inputs.limits.has_priority else "every MQR"

    @property
    def kept(self) -> str:
        """Return the third plan's short name."""
        return "Priority 1 kept" if self.plan.inputs.limits.has_priority else "MQRs kept"

    def is_short(self, option: Option) -> Bools:
        held, mqr = self.plan.inputs.held, self.plan.inputs.limits.mqr
        return (held + option.orders.units < mqr) & (mqr > 0)

    @functools.cached_property
    def third(self) -> Option | None:
        """Return the guarded plan as an option, unless it is the best plan too, or infeasible."""
        if self.guarded is None or self.guarded is self.plan or not self.guarded.solution.feasible:
            return None
        return Option.of(f"Best plan that meets {self.which}", self.plan, self.guarded.orders)

    @functools.cached_property
    def chosen(self) -> Plan:
        """Return the plan that keeps the MQRs if it gives up next to nothing, or else the best."""
        if self.guarded is None or (third := self.third) is None:
            return self.plan
        best, other = self.best.result.achieved, third.result.achieved
        is_near = other.loss <= (1 + _LITTLE) * best.loss
        if best.shows_availability and (self.plan.inputs.fleet.importance.weight == 1).all():
            is_near = (other.availability or 0) >= (best.availability or 0) - _POINT
        if self.plan.inputs.goal.kind != "budget":
            is_near = other.cost <= (1 + _LITTLE) * best.cost
        return self.guarded if is_near else self.plan


def decide(plan: Plan, by_mqr: Option, run: Run) -> Decision | None:
    """Return the choice among the plans, or None where there is nothing to choose."""
    inputs, limits = plan.inputs, plan.inputs.limits
    if not plan.solution.feasible or not np.any(limits.mqr > np.maximum(inputs.held, 0)):
        return None
    first = (limits.mqr > 0) & ((inputs.fleet.priority.values == 1) | (not limits.has_priority))
    floor = np.where(
        first, np.maximum(limits.floor, np.minimum(limits.mqr, limits.ceiling)), limits.floor
    )
    guarded: Plan | None = plan if first.any() else None
    can_reach = inputs.held + inputs.sources.obtainable(np.maximum(floor - inputs.held, 0))
    if np.any(plan.stock < can_reach):
        guarded = solve(replace(inputs, limits=replace(limits, floor=floor), method="exact"), run)
    if not (by_mqr.result.cost or plan.achieved.cost):
        return None
    is_bound = np.any(limits.floor > limits.floor_without_mqr)
    best = Option.of(
        f"Best plan{' with the MQRs that are kept' * bool(is_bound)}", plan, plan.orders
    )
    return Decision(plan, first, by_mqr, best, guarded)
