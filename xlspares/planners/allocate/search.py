"""This is the exact allocation of one site, as the search that a goal is solved by."""

import math
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.stocking import allocation
from xlspares.models.stocking.parts import Parts
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.default_goal import Landmarks
from xlspares.planners.goals.goal import PLAIN, Goal
from xlspares.planners.goals.goal_solving import SearchResult


@dataclass(frozen=True)
class SiteSearch:
    inputs: Inputs
    parts: Parts
    """These have the limits to choose within, and the objective by which plans are compared."""
    measure: str
    run: Run

    def spend(self, budget: float) -> SearchResult[Ints] | None:
        found = allocation.for_budget(self.parts, budget, self.inputs.method, self.run.time_left)
        if found is None:
            return None
        bound = found.bound if self.measure == PLAIN else None
        return SearchResult(found.stock, found.gap, bound, found.multiplier)

    def aimed_at(self, target: Goal) -> tuple[Parts, float]:
        """Return the parts under the target's own objective, and the loss that meets it."""
        uptime, fleet = self.inputs.uptime, self.inputs.fleet.flying.fleet_size
        if target.kind == "availability" and uptime and fleet:
            return replace(self.parts, objective=uptime), -fleet * math.log(target.value)
        return self.parts, target.value

    def reach(self, target: Goal) -> SearchResult[Ints] | None:
        inputs = self.inputs
        found = allocation.for_target(*self.aimed_at(target), inputs.method, self.run.time_left)
        return None if found is None else SearchResult(found.stock, found.gap, found.bound)

    def respend(self, target: Goal, pick: Ints) -> tuple[Ints, float | None]:
        inputs, (aimed, _) = self.inputs, self.aimed_at(target)
        cost = inputs.cost(pick, self.parts)
        other = allocation.for_budget(self.parts, cost, "exact", self.run.time_left)
        if other is None:
            return pick, None
        if inputs.method == "exact" and aimed.loss(other.stock).sum() < aimed.loss(pick).sum():
            pick = other.stock
        return pick, other.bound if self.measure == PLAIN else None

    def nearest(self, goal: Goal) -> Ints:
        parts = self.parts
        if goal.kind == "budget":
            return parts.ordered(parts.least)
        rows, small = np.arange(len(parts.held)), 1e-6 * parts.objective.weight
        enough = parts.stock_where(small, parts.least, parts.useful(), rows)
        return parts.ordered(parts.rounded_up(enough))

    def landmarks(self) -> Landmarks:
        parts = self.parts
        rule = np.minimum(self.inputs.rule_stock, parts.most)
        return Landmarks(
            self.measure,
            with_none=parts.objective.loss(parts.pipeline - np.minimum(parts.held, 0)),
            with_most=parts.loss(parts.useful()),
            by_rule=parts.loss(rule),
            rule_stock=rule,
            held=parts.held,
            pipeline=parts.pipeline,
            price=parts.sources.price,
            weight=parts.objective.weight,
            is_covered=bool(self.inputs.limits.cover),
        )

    def units(self, pick: Ints) -> Ints:
        return pick
