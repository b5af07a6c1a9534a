"""A Study is the allocation with every analysis that its full report shows."""

from dataclasses import dataclass, replace

import numpy as np

from xlspares import second_core
from xlspares.models.arrays import Ints
from xlspares.models.stocking import allocation
from xlspares.models.stocking.objective import Objective
from xlspares.planners.allocate.analyses.baselines import Baselines, baselines_of
from xlspares.planners.allocate.analyses.decision import Decision, decide
from xlspares.planners.allocate.analyses.likely_backorders import Likely, likely_backorders
from xlspares.planners.allocate.analyses.mqr_review import Review, review_mqrs
from xlspares.planners.allocate.analyses.plan_checks import CheckedPlan, solve_and_check
from xlspares.planners.allocate.analyses.surplus import surplus_units
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.run_context import Run

_MOST_STEPS = 10_000


@dataclass(frozen=True)
class Study(CheckedPlan):
    baselines: Baselines
    likely: Likely | None
    decision: Decision | None
    review: Review | None
    ebo_bound: float | None
    """No plan for the money has fewer plain backorders than this, whatever was minimised."""
    steps: allocation.Purchases
    advised: Plan
    """This is the best plan itself, unless the decision prefers one that keeps the first MQRs."""
    advised_surplus: Ints
    advised_likely: Likely | None


def solve_and_study(inputs: Inputs, run: Run) -> Study:
    learned = inputs.pipelines.learned
    size = learned.record.demand.size if learned else 0
    past_models = second_core.begin(lambda: learned and learned.past_models, size)
    checked = solve_and_check(inputs, run)
    plan = checked.plan
    baselines = baselines_of(plan, run)
    decision = decide(plan, baselines.mqr_plan, run) if baselines.mqr_plan else None
    advised, review = decision.chosen if decision else plan, review_mqrs(plan, run)
    past_models()
    likely = likely_backorders(plan)
    stepped_to = plan.stock if inputs.method == "marginal" else plan.parts.least
    return Study(
        *(plan, checked.surplus, checked.without_cover),
        baselines,
        likely,
        decision,
        review,
        _ebo_bound(plan),
        allocation.purchase_order(plan.parts, stepped_to, _MOST_STEPS),
        advised,
        checked.surplus if advised is plan else surplus_units(advised),
        likely if advised is plan else likely_backorders(advised),
    )


def _ebo_bound(plan: Plan) -> float | None:
    solution, goal = plan.solution, plan.solution.goal
    if solution.is_plain or not solution.feasible:
        return solution.ebo_bound
    alike = replace(plan.parts, objective=Objective(np.ones(len(plan.stock))))
    return allocation.least_loss(alike, goal.value if goal.kind == "budget" else plan.achieved.cost)
