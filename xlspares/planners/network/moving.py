"""What moving the stock on hand saves, or would save, and how a report says so."""

import time
from dataclasses import replace

import numpy as np

from xlspares.models.network.curves import FamilyCurve, curve_over, first_curve, upstream_of
from xlspares.planners.core.report import money
from xlspares.planners.network.solve import Plan
from xlspares.tables.table import listed

ASSUMPTION = (
    "Moves are free and immediate. Only Current stock that is not owed can move, to a site that"
    " lists the part. A move is left out if the target is met without it, or if under a budget it"
    " saves less than five minutes of waiting a year."
)
_FAMILIES_TRIED = 25
_CLEAR_SHARE = 0.05
_MOST_NAMED = 3


def saved_by_moving(plan: Plan) -> float | None:
    """None where buying alone cannot give the result."""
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
        cost = network.improve(pick.loss, False, time.monotonic() + inputs.time_limit / 4).cost
    return inputs.coin.amount(max(cost - pick.cost, 0.0)) if unmoved.feasible else None


def _surely_saved(plan: Plan) -> float:
    """From the few families with the most to gain, each left no worse off than in the plan."""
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


def _described(plan: Plan) -> str:
    part, site = plan.inputs.table["part_number"], plan.inputs.table["site"]
    if not plan.moves:
        if plan.solution.goal.kind == "budget":
            return "No stock on hand is worth moving."
        return "No move is needed for this target. A budget of 0 shows what moving alone can do."
    if len(plan.moves) > _MOST_NAMED:
        return f"The Moves sheet lists the {len(plan.moves):,} moves."
    each = (f"{units:,} of {part[a]} from {site[a]} to {site[b]}" for a, b, units in plan.moves)
    return f"Send {listed(each)}."


def advice(plan: Plan, saved: float | None) -> tuple[str, ...]:
    """For the headline."""
    inputs, switch = plan.inputs, "Set Rebalance to Yes (--rebalance)"
    if inputs.rebalance:
        worth = f" Buying alone would cost {money(saved)} more." if saved else ""
        return (_described(plan) + worth,)
    if not plan.solution.feasible and inputs.movable[inputs.price == 0].any():
        return (f"That is with no stock moved. {switch} to try the unpriced parts at other sites.",)
    if saved and saved >= _CLEAR_SHARE * plan.achieved.cost:
        return (
            f"Moving stock on hand between sites would save at least {money(saved)} of this."
            f" {switch} to list the moves.",
        )
    return ()
