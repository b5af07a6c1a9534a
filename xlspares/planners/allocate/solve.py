"""Choosing the repairs and purchases: which objective and limits each kind of goal gets."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.stocking import allocation
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.search import SiteSearch
from xlspares.planners.goals.goal import Achievement, Goal, Solution, measure_of
from xlspares.planners.goals.goal_solving import solve_goal


@dataclass(frozen=True)
class Plan:
    search: SiteSearch
    solution: Solution[Ints]
    lifts_cover: bool = False
    is_grounded: bool = False
    """Whether availability was to be bought, and every plan for the money gives none."""

    @property
    def inputs(self) -> Inputs:
        return self.search.inputs

    @property
    def parts(self) -> Parts:
        return self.search.parts

    @property
    def stock(self) -> Ints:
        return self.solution.pick

    @functools.cached_property
    def orders(self) -> tuple[Ints, Ints]:
        """The units to buy and to repair."""
        return self.parts.orders(self.stock)

    @functools.cached_property
    def backorders(self) -> Floats:
        return self.parts.backorders(self.stock)

    @functools.cached_property
    def achieved(self) -> Achievement:
        cost = self.parts.sources.total(*self.orders)
        return self.inputs.achieving(cost, self.backorders, self.parts.objective)

    @functools.cached_property
    def now(self) -> Achievement:
        return self.inputs.achieving(0.0, self.inputs.held_backorders, self.parts.objective)

    @functools.cached_property
    def held_back(self) -> Bools:
        """The parts of which Max cover allows no further order, though another unit would pay."""
        parts, sources = self.parts, self.parts.sources
        next_order = np.where(self.orders[0] > 0, sources.pack, sources.smallest_order)
        at_limit = (self.stock + next_order > parts.most) & (
            parts.most < self.inputs.uncovered.most
        )
        worth_buying = np.maximum((self.solution.margin or 0) * sources.price, 1e-6)
        return at_limit & (parts.gain(self.stock) > worth_buying)

    @functools.cached_property
    def ebo_bound(self) -> float | None:
        """A floor under the plain backorders of any plan for the money, whatever was minimised."""
        solution, goal = self.solution, self.solution.goal
        if solution.is_plain or not solution.feasible:
            return solution.ebo_bound
        alike = replace(self.parts, objective=Objective(np.ones(len(self.stock))))
        return allocation.least_loss(
            alike, goal.value if goal.kind == "budget" else self.achieved.cost
        )


def solve(inputs: Inputs) -> Plan:
    goal = inputs.goal
    if goal.kind == "budget":
        return spend(inputs, goal.value)
    if goal.kind == "default":
        return _plan(inputs, goal, *_linear_objective(inputs))
    objective = _weighed(goal.weight(inputs.importance))
    plan = _plan(inputs, goal, *objective)
    if plan.solution.feasible or not inputs.limits.cover:
        return plan
    return _plan(inputs, goal, *objective, lifts_cover=True)


def spend(inputs: Inputs, budget: float) -> Plan:
    """The best plan for a budget, by the objective that the settings name."""
    goal = Goal("budget", budget)
    if inputs.objective != "availability" or inputs.uptime is None:
        return _plan(inputs, goal, *_linear_objective(inputs))
    plan = _plan(inputs, goal, inputs.uptime, "aircraft down")
    if plan.solution.feasible or inputs.cost(plan.parts.least, plan.parts) > budget:
        return plan
    return replace(_plan(inputs, goal, *_linear_objective(inputs)), is_grounded=True)


def _plan(
    inputs: Inputs, goal: Goal, objective: Objective, measure: str, lifts_cover: bool = False
) -> Plan:
    parts = replace(inputs.uncovered if lifts_cover else inputs.parts, objective=objective)
    search = SiteSearch(inputs, parts, measure)
    return Plan(search, solve_goal(goal, search), lifts_cover)


def _linear_objective(inputs: Inputs) -> tuple[Objective, str]:
    """The chosen objective as a sum of backorders, and its loss in words."""
    importance, issue_quantity = inputs.importance, inputs.pipelines.issue_quantity
    if inputs.objective == "availability":
        return _weighed(importance.criticality)
    if inputs.objective == "requests" and np.any(issue_quantity != 1):
        measure = "weighted requests waiting" if importance.counts else "requests waiting"
        return Objective(importance.combined / issue_quantity), measure
    return _weighed(importance.combined)


def _weighed(weight: Floats) -> tuple[Objective, str]:
    return Objective(weight), measure_of(weight)
