"""The plan is chosen here: each kind of goal gets its objective and limits, and is searched for."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.search import SiteSearch
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.goal import Achievement, Goal, Solution, measure_of
from xlspares.planners.goals.goal_solving import solve_goal
from xlspares.planners.goals.orders import Orders


@dataclass(frozen=True)
class Plan:
    search: SiteSearch
    solution: Solution[Ints]
    lifts_cover: bool = False
    is_grounded: bool = False
    """If so, availability was to be bought, and every plan for the money gives none."""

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
    def orders(self) -> Orders:
        return Orders.of(self.inputs.fleet, *self.parts.orders(self.stock))

    @functools.cached_property
    def backorders(self) -> Floats:
        return self.parts.backorders(self.stock)

    @functools.cached_property
    def achieved(self) -> Achievement:
        cost = self.parts.sources.total(self.orders.buy, self.orders.repair)
        return self.inputs.achieving(cost, self.backorders, self.parts.objective)

    @functools.cached_property
    def now(self) -> Achievement:
        return self.inputs.achieving(0.0, self.inputs.held_backorders, self.parts.objective)

    @functools.cached_property
    def held_back(self) -> Bools:
        """Return the parts of which Max cover bars a further order, though it would pay."""
        parts, sources = self.parts, self.parts.sources
        next_order = np.where(self.orders.buy > 0, sources.pack, sources.smallest_order)
        at_limit = (self.stock + next_order > parts.most) & (
            parts.most < self.inputs.uncovered.most
        )
        worth_buying = np.maximum((self.solution.margin or 0) * sources.price, 1e-6)
        return at_limit & (parts.gain(self.stock) > worth_buying)


def solve(inputs: Inputs, run: Run) -> Plan:
    goal = inputs.goal
    if goal.kind == "budget":
        return spend(inputs, run, goal.value)
    if goal.kind == "default":
        return _plan(inputs, run, goal, *_linear_objective(inputs))
    objective = _weighed(goal.weight(inputs.fleet.importance))
    plan = _plan(inputs, run, goal, *objective)
    if plan.solution.feasible or not inputs.limits.cover:
        return plan
    return _plan(inputs, run, goal, *objective, lifts_cover=True)


def spend(inputs: Inputs, run: Run, budget: float) -> Plan:
    """Return the best plan for a budget, by the objective that the settings name."""
    goal = Goal("budget", budget)
    if inputs.objective != "availability" or inputs.uptime is None:
        return _plan(inputs, run, goal, *_linear_objective(inputs))
    plan = _plan(inputs, run, goal, inputs.uptime, "aircraft down")
    if plan.solution.feasible or inputs.cost(plan.parts.least, plan.parts) > budget:
        return plan
    return replace(_plan(inputs, run, goal, *_linear_objective(inputs)), is_grounded=True)


def _plan(
    inputs: Inputs,
    run: Run,
    goal: Goal,
    objective: Objective,
    measure: str,
    lifts_cover: bool = False,
) -> Plan:
    parts = replace(inputs.uncovered if lifts_cover else inputs.parts, objective=objective)
    search = SiteSearch(inputs, parts, measure, run)
    return Plan(search, solve_goal(goal, search), lifts_cover)


def _linear_objective(inputs: Inputs) -> tuple[Objective, str]:
    """Return the chosen objective as a sum of backorders, and its loss in words."""
    importance, issue_quantity = inputs.fleet.importance, inputs.pipelines.issue_quantity
    if inputs.objective == "availability":
        return _weighed(importance.criticality)
    if inputs.objective == "requests" and np.any(issue_quantity != 1):
        measure = "weighted requests waiting" if importance.counts else "requests waiting"
        return Objective(importance.combined / issue_quantity), measure
    return _weighed(importance.combined)


def _weighed(weight: Floats) -> tuple[Objective, str]:
    return Objective(weight), measure_of(weight)
