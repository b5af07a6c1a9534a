"""This finds what moving the stock on hand between sites saves, or would save."""

from dataclasses import replace

import numpy as np

from xlspares.models.network.curves import FamilyCurve, curve_over, first_curve, upstream_of
from xlspares.planners.core.run_context import Run
from xlspares.planners.network.solve import Plan

_FAMILIES_TRIED = 25


def saved_by_moving(plan: Plan, run: Run) -> float | None:
    """Return the saving, or None where buying alone cannot give the plan's result."""
    inputs, pick = plan.inputs, plan.solution.pick
    if not plan.solution.feasible:
        return None
    if not plan.unmoved:
        return _surely_saved(plan)
    unmoved, network = plan.unmoved.solution, plan.unmoved.search.network
    cost = unmoved.pick.cost
    if unmoved.goal.kind == "budget" and plan.moves:
        if network.least_loss > pick.loss:
            return None
        cost = network.improve(pick.loss, False, run.share(1 / 4).deadline).cost
    return inputs.coin.amount(max(cost - pick.cost, 0.0)) if unmoved.feasible else None


def _surely_saved(plan: Plan) -> float:
    """Return what moves would save in the families with most to gain, each left no worse off."""
    inputs, search, buy = plan.inputs, plan.search, plan.buy
    pick, families = plan.solution.pick, search.network.families
    # A site that is buying a part has none of it to spare.
    spare, at_stake = inputs.movable * (buy == 0), np.zeros(len(families))
    for index, (family, record) in enumerate(zip(families, inputs.records, strict=True)):
        bought, idle = ((units[record] * (record >= 0)).sum(axis=1) for units in (buy, spare))
        at_stake[index] = family.price @ np.minimum(bought, idle)
    saved = 0.0
    for index in np.argsort(-at_stake)[: min(np.count_nonzero(at_stake), _FAMILIES_TRIED)]:
        family, stock = inputs.pooled(index, families[index]), pick.stocks[index]
        own = curve_over(family, upstream_of(family, stock[None]))
        curve = FamilyCurve.best_of([first_curve(family), own])
        loss, cost = family.loss(pick.backorders[index]).sum(), families[index].cost(stock)
        for at in np.flatnonzero((curve.loss <= loss) & (curve.cost < cost))[:3]:
            backorders = list(pick.backorders)
            backorders[index] = curve.backorders[at]
            other = replace(pick, backorders=backorders)
            if search.is_as_good(other, plan.solution.pick):
                pick, saved = other, saved + cost - curve.cost[at]
                break
    return inputs.coin.amount(saved)
