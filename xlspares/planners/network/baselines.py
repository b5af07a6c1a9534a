"""The depot's worth is found by setting the plan beside stocking each base alone."""

from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.network.curves import efficient
from xlspares.models.network.search import Network
from xlspares.models.stocking.frontier import Frontier
from xlspares.planners.core.run_context import Run
from xlspares.planners.network.inputs import Inputs
from xlspares.planners.network.rebalancing import saved_by_moving
from xlspares.planners.network.solve import Plan, solve

_CURVE_POINTS = 31


@dataclass(frozen=True)
class DepotStudy:
    plan: Plan
    best: Frontier
    bases_alone: Frontier | None
    bases_alone_cost: float | None
    """Stocking each base alone would cost this, for the plan's result."""
    saved_by_moving: float | None
    """Moves save this, for the same result. Without rebalancing, it is the least they would."""


def solve_and_compare(inputs: Inputs, run: Run) -> DepotStudy:
    plan = solve(inputs, run)
    network, pick, cost = plan.search.network, plan.solution.pick, None
    alone = _bases_alone(network, inputs.coin.exact)
    if alone and plan.solution.feasible and alone.least_loss <= pick.loss:
        matched = alone.improve(pick.loss, False, run.share(1 / 4).deadline)
        cost = inputs.coin.amount(matched.cost)
    nearly_none = 0.01 * plan.search.now.loss + network.least_loss
    end = 1.6 * pick.cost or network.improve(nearly_none, False, 0).cost
    if plan.unmoved and not end:
        end = 1.6 * plan.unmoved.solution.pick.cost
    best = _frontier(plan, network, end)
    without_depot = _frontier(plan, alone, end) if alone else None
    return DepotStudy(plan, best, without_depot, cost, saved_by_moving(plan, run))


def _bases_alone(network: Network, is_exact: bool) -> Network | None:
    """Return the network with nothing added or pooled at the depot, or None if it is the same."""
    families, differs = [], False
    for family in network.families:
        buyable = family.buyable.copy()
        buyable[:, 0] &= family.share[0, 0] > 0
        differs |= bool(np.any(buyable != family.buyable))
        families.append(replace(family, buyable=buyable))
    return Network(families, is_exact) if differs else None


def _frontier(plan: Plan, network: Network, end: float) -> Frontier:
    picks = {pick.cost: pick for pick in network.along(np.linspace(0, end, _CURVE_POINTS))}
    if network is plan.search.network:
        picks[plan.solution.pick.cost] = plan.solution.pick
    costs, losses = np.array([(pick.cost, pick.loss) for pick in picks.values()]).T
    points = [plan.search.achieved(picks[cost]) for cost in costs[efficient(costs, losses)]]
    rows = [(p.cost, p.loss, p.ebo, p.weighted_ebo, p.availability) for p in points]
    return Frontier(*np.array(rows, dtype=float).T)
