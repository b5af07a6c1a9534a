"""Baselines are what other ways of spending would achieve: the cost curve, the rule and the MQRs.

Each obeys the same packs and minimum orders as the plan, and may use the same repairs.
"""

from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.stocking import allocation, frontier
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.solve import Plan, spend
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.goal import Achievement
from xlspares.planners.goals.orders import MqrPlan, Orders

POINTS = 60
"""A cost curve is shown with at most this many points."""
_CURVE_RISK = 0.01
_REMAINING_SHARE = 0.01


def natural_end(curve: frontier.Frontier) -> float:
    """Return the cost by which 99% of the loss that stock can remove is gone."""
    first, last = curve.loss[0], curve.loss[-1]
    return curve.cost_to_reach(last + _REMAINING_SHARE * (first - last)) or 0.0


@dataclass(frozen=True)
class Alternative:
    """This is what another stock achieves, in the terms of the plan's objective."""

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


@dataclass(frozen=True)
class Option:
    """This is an order that could be sent, with what it would achieve."""

    name: str
    orders: Orders
    result: Alternative

    @classmethod
    def of(cls, name: str, plan: Plan, orders: Orders) -> "Option":
        inputs = plan.inputs
        # The budget planner repairs even where the allocation is told to ignore repairs.
        sources = inputs.fleet.sources if orders.repair.any() else inputs.sources
        cost = sources.total(orders.buy, orders.repair)
        return cls(name, orders, Alternative.beside(plan, inputs.held + orders.units, cost))


def _frontiers(plan: Plan, reach: Ints) -> tuple[frontier.Frontier, frontier.Frontier]:
    """Return the best plans and the equal-protection plans, to well beyond the stock `reach`."""
    inputs = plan.inputs
    parts = replace(inputs.uncovered, objective=plan.parts.objective)
    top = np.maximum(parts.ample(_CURVE_RISK), parts.rounded_up(reach + 1))
    top = np.where(parts.pipeline > 0, top, parts.rounded_up(0 * top))
    best_top = np.where(parts.objective.weight > 0, np.minimum(top, plan.parts.most), parts.least)
    return frontier.frontiers(parts, top, best_top, inputs.fleet.importance.combined, inputs.uptime)


@dataclass(frozen=True)
class Baselines:
    best: frontier.Frontier
    by_rule: frontier.Frontier
    rule: Alternative
    rule_cost_for_same_ebo: float | None
    """One protection level for every part would cost this, to do as well as the plan."""
    cost_for_rule_ebo: float
    mqr_plan: Option | None
    best_for_mqr_money: Alternative | None

    @property
    def mqr(self) -> tuple[Alternative, Alternative] | None:
        """Return the MQR plan's result and the best for the same money, if there are both."""
        by_mqr, best = self.mqr_plan, self.best_for_mqr_money
        return (by_mqr.result, best) if by_mqr and best else None


def baselines_of(plan: Plan, run: Run) -> Baselines:
    inputs, ours = plan.inputs, plan.achieved
    rule = Alternative.beside(plan, inputs.rule_stock, inputs.cost(inputs.rule_stock))
    best, by_rule = _frontiers(plan, np.maximum(plan.stock, inputs.rule_stock))
    known = [rule.cost, best.cost_to_reach(rule.achieved.loss)]
    known += [ours.cost] if ours.loss <= rule.achieved.loss else []
    cheapest = min(cost for cost in known if cost is not None)
    rule_for_ours = by_rule.cost_to_reach(ours.loss)
    by_mqr = _mqr_plan(plan, run) if inputs.fleet.mqr.is_listed else None
    rival = _best_for(plan, by_mqr.result.cost, run) if by_mqr and by_mqr.result.cost else None
    return Baselines(best, by_rule, rule, rule_for_ours, cheapest, by_mqr, rival)


def trace_curve(inputs: Inputs, run: Run) -> tuple[Inputs, frontier.Frontier]:
    """Return the best plans up to the budget, or with none, for as long as they do any good."""
    furthest = spend(replace(inputs, method="exact"), run, inputs.goal.value)
    best, _ = _frontiers(furthest, furthest.stock)
    end = inputs.goal.value if inputs.goal.kind == "budget" else natural_end(best)
    return inputs, best.thinned(end, POINTS)


def _mqr_plan(plan: Plan, run: Run) -> Option:
    """Evaluate the budget planner's orders where it has run, and else all that the MQRs need."""
    inputs, earlier = plan.inputs, run.earlier(MqrPlan)
    orders = earlier.orders.for_list(inputs.fleet) if earlier else None
    return Option.of("MQR plan", plan, orders or inputs.orders_to_reach(inputs.limits.mqr))


def _best_for(plan: Plan, cost: float, run: Run) -> Alternative | None:
    inputs = plan.inputs
    free = inputs.within(inputs.limits.floor_without_mqr, inputs.limits.covered)
    parts = replace(free, objective=plan.parts.objective)
    best = allocation.for_budget(parts, cost, "exact", run.time_left)
    return Alternative.beside(plan, best.stock, inputs.cost(best.stock, parts)) if best else None
