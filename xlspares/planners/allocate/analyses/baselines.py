"""What other ways of spending would achieve: the cost curve, the usual rule, and the MQRs.

Each obeys the same packs and minimum orders as the plan, and may use the same repairs.
"""

from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.stocking import allocation, frontier
from xlspares.models.stocking.frontier import Frontier
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.solve import Plan, solve, spend
from xlspares.planners.goals import cost_curve
from xlspares.planners.goals.goal import Achievement
from xlspares.planners.spares.order_rules import read_sources

_CURVE_RISK = 0.01


@dataclass(frozen=True)
class Alternative:
    achieved: Achievement
    fill_rate: float | None

    @classmethod
    def beside(cls, plan: Plan, stock: Ints, cost: float) -> "Alternative":
        inputs, parts = plan.inputs, plan.parts
        achieved = inputs.achieving(cost, parts.backorders(stock), parts.objective)
        return cls(achieved, inputs.pipelines.by_demand(inputs.pipelines.fill_rates(stock)))

    @property
    def cost(self) -> float:
        return self.achieved.cost


def _frontiers(plan: Plan, reach: Ints) -> tuple[Frontier, Frontier]:
    """The best plans and the equal-protection plans, to well beyond the stock `reach`."""
    inputs = plan.inputs
    parts = replace(inputs.uncovered, objective=plan.parts.objective)
    top = np.maximum(parts.ample(_CURVE_RISK), parts.rounded_up(reach + 1))
    top = np.where(parts.pipeline > 0, top, parts.rounded_up(0 * top))
    best_top = np.where(parts.objective.weight > 0, np.minimum(top, plan.parts.most), parts.least)
    return frontier.frontiers(parts, top, best_top, inputs.importance.combined, inputs.uptime)


@dataclass(frozen=True)
class Baselines:
    """Results are matched in the terms of the plan's objective."""

    plan: Plan
    best: Frontier
    by_rule: Frontier
    rule: Alternative
    rule_cost_for_same_ebo: float | None
    """With one protection level for every part, moved until it matches the plan."""
    cost_for_rule_ebo: float
    mqr: tuple[Alternative, Alternative] | None
    """The MQR plan, and the best plan for the same money."""


def solve_and_compare(inputs: Inputs) -> Baselines:
    plan = solve(inputs)
    ours = plan.achieved
    rule = Alternative.beside(plan, inputs.rule_stock, inputs.cost(inputs.rule_stock))
    best, by_rule = _frontiers(plan, np.maximum(plan.stock, inputs.rule_stock))
    known = [rule.cost, best.cost_to_reach(rule.achieved.loss)]
    known += [ours.cost] if ours.loss <= rule.achieved.loss else []
    cheapest = min(cost for cost in known if cost is not None)
    rule_for_ours = by_rule.cost_to_reach(ours.loss)
    return Baselines(plan, best, by_rule, rule, rule_for_ours, cheapest, _mqr_plans(plan))


def trace_curve(inputs: Inputs) -> tuple[Inputs, Frontier]:
    """The best plans up to the budget, or with none, for as long as they do any good."""
    furthest = spend(replace(inputs, method="exact"), inputs.goal.value)
    best, _ = _frontiers(furthest, furthest.stock)
    end = inputs.goal.value if inputs.goal.kind == "budget" else cost_curve.natural_end(best)
    return inputs, best.thinned(end, cost_curve.POINTS)


def mqr_orders(inputs: Inputs) -> tuple[Ints, Ints]:
    """The budget planner's purchases and repairs where it has run, and else all that MQRs need."""
    theirs = inputs.budget_plan and inputs.budget_plan.tables["plan"]
    if theirs and np.array_equal(theirs.column("part_number"), inputs.table["part_number"]):
        return theirs.column("buy"), theirs.column("repair")
    return inputs.orders_to_reach(inputs.limits.mqr)


def mqr_cost(inputs: Inputs, buy: Ints, repair: Ints) -> float:
    """The budget planner repairs even where this one is told to ignore repairs."""
    sources = read_sources(inputs.table) if repair.any() else inputs.sources
    return sources.total(buy, repair)


def _mqr_plans(plan: Plan) -> tuple[Alternative, Alternative] | None:
    inputs, limits = plan.inputs, plan.inputs.limits
    if not inputs.table.has("mqr"):
        return None
    buy, repair = mqr_orders(inputs)
    cost = mqr_cost(inputs, buy, repair)
    free = inputs.within(limits.floor_without_mqr, limits.covered)
    parts = replace(free, objective=plan.parts.objective)
    best = allocation.for_budget(parts, cost, "exact", inputs.time_left) if cost else None
    if best is None:
        return None
    by_mqr = Alternative.beside(plan, inputs.held + buy + repair, cost)
    return by_mqr, Alternative.beside(plan, best.stock, inputs.cost(best.stock, parts))
