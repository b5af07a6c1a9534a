"""The plan is chosen here: what to buy, what to move, and how far it may be from the best."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.network.moves import transfers
from xlspares.models.network.search import Pick
from xlspares.models.search.knapsack import Status, relative_gap
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.goal import Achievement, Solution
from xlspares.planners.goals.goal_solving import meet, solve_goal
from xlspares.planners.network.inputs import Inputs
from xlspares.planners.network.search import ROUNDING, NetworkSearch


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    search: NetworkSearch
    solution: Solution[Pick]
    stock: Ints
    achieved: Achievement
    cost_gap: float | None
    """A perfect plan could save at most this share of the cost, for the same result."""
    unmoved: "Plan | None" = None
    """With rebalancing, this is the plan without it."""

    @property
    def buy(self) -> Ints:
        return self.stock - self.inputs.fleet.position - self.moved

    @functools.cached_property
    def moves(self) -> list[tuple[int, int, int]]:
        """Return the row that each move leaves, the row that it goes to, and its units."""
        change = self.stock - self.inputs.fleet.position
        return [
            (records[source], records[to], units)
            for records in self.inputs.fleet.part_number.groups.values()
            for source, to, units in transfers(change[records])
        ]

    @functools.cached_property
    def moved(self) -> Ints:
        """Return each row's units that come in, less those that go."""
        moved = np.zeros(len(self.stock), dtype=np.int64)
        for source, to, units in self.moves:
            moved[[source, to]] += -units, units
        return moved


def solve(inputs: Inputs, run: Run) -> Plan:
    if not (inputs.rebalance and inputs.movable.any()):
        search = NetworkSearch(inputs, run)
        solution = solve_goal(inputs.goal, search)
        return _plan(search, solution, solution.pick)
    unmoved = solve(replace(inputs, rebalance=False), run.share(1 / 3))
    search = NetworkSearch(inputs, run, is_pooled=True)
    search.now = unmoved.search.now
    search.network.include(unmoved.solution.pick.stocks)
    # A default target is the same with moves as without.
    goal = unmoved.solution.goal
    solution = meet(goal, search)
    pick, before = search.with_fewest_moves(solution), unmoved.solution.pick
    if goal.kind == "budget":
        is_as_good = before.cost <= pick.cost and before.loss <= pick.loss
        pick = before if is_as_good or before.loss < solution.pick.loss - ROUNDING else pick
    elif unmoved.solution.feasible and (before.cost <= pick.cost or not solution.feasible):
        pick, bound = before, min(solution.cost_bound or 0.0, unmoved.achieved.cost)
        gap = relative_gap(unmoved.achieved.cost, bound)
        solution = replace(solution, gap=gap, cost_bound=bound, feasible=True)
    return replace(_plan(search, solution, pick), unmoved=unmoved)


def _plan(search: NetworkSearch, solution: Solution[Pick], pick: Pick) -> Plan:
    """Make the plan of the solution's own pick, or of one that does as well with fewer moves."""
    cost_gap = 0.0 if Status.at(solution.gap) is Status.OPTIMAL else solution.gap
    if solution.goal.kind == "budget" and (cost_gap or pick.loss > solution.pick.loss + ROUNDING):
        cost_gap = relative_gap(pick.cost, search.network.least_cost(solution.pick, pick.loss))
    stock = search.inputs.by_record(pick.stocks).astype(np.int64)
    return Plan(
        search.inputs,
        search,
        replace(solution, pick=pick),
        stock,
        search.achieved(pick),
        cost_gap if solution.feasible else None,
    )
