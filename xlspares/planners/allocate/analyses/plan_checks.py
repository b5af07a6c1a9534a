"""Every allocation is checked for surplus stock, and for what Max cover costs it."""

from dataclasses import dataclass, replace

from xlspares.models.arrays import Ints
from xlspares.models.stocking import allocation
from xlspares.planners.allocate.analyses.surplus import surplus_units
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.solve import Plan, solve
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.goal import Achievement

_NOTABLY_BETTER, _NOTABLY_DEARER = 0.8, 1.1


@dataclass(frozen=True)
class CheckedPlan:
    plan: Plan
    surplus: Ints
    without_cover: Achievement | None
    """This is what the same goal would give with no Max cover, where that is notably better."""


def solve_and_check(inputs: Inputs, run: Run) -> CheckedPlan:
    plan = solve(inputs, run)
    return CheckedPlan(plan, surplus_units(plan), _without_cover(plan, run))


def _without_cover(plan: Plan, run: Run) -> Achievement | None:
    inputs, goal, ours = plan.inputs, plan.inputs.goal, plan.achieved
    is_covered = inputs.limits.cover and not plan.lifts_cover and plan.solution.feasible
    if goal.kind == "default" or not is_covered or not plan.held_back.any():
        return None
    if goal.kind == "budget":
        parts = replace(inputs.uncovered, objective=plan.parts.objective)
        at_stake = parts.objective.finite_loss(plan.backorders)[plan.held_back].sum()
        if at_stake <= max((1 - _NOTABLY_BETTER) * ours.loss, 0.01):
            return None
        found = allocation.for_budget(parts, goal.value, "exact", run.time_left)
        if found is None or found.value > _NOTABLY_BETTER * ours.loss:
            return None
    else:
        aimed, loss = plan.search.aimed_at(goal)
        parts = replace(inputs.uncovered, objective=aimed.objective)
        found = allocation.for_target(parts, loss, "marginal")
        if found is None or ours.cost <= _NOTABLY_DEARER * found.value:
            return None
    cost = inputs.cost(found.stock, parts)
    return inputs.achieving(cost, parts.backorders(found.stock), parts.objective)
