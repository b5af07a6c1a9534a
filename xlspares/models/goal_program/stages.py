"""This solves the goal program of Abdol Rahim et al. (2020), made lexicographic, with HiGHS.

Part j has x_j units of its need covered, within the budget. Each stage keeps the earlier optima:

    1. minimise sum of weight_j (need_j - x_j), one priority level at a time
    2. minimise sum of (need_j - x_j)
    3. minimise cost

Before a stage of shortfall, reduced costs from the knapsack relaxation fix the parts that every
optimal plan treats alike, so that the integer program holds only those near the margin.
"""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints, runs
from xlspares.models.goal_program.integer_program import Criterion, Program, minimise
from xlspares.models.search import knapsack
from xlspares.models.search.relaxation import Increments, Relaxation, fix_by_reduced_cost
from xlspares.models.stocking.purchasing import Sources

_MOST_UNITS_LISTED = 3_000_000


@dataclass(frozen=True)
class GoalPlan:
    covered: Ints
    gap: float
    """This is the relative gap of the first stage that was not proved, or 0."""


def plan_goals(
    sources: Sources,
    need: Ints,
    weight: Floats,
    priority: Floats,
    budget: float,
    overspend: float = 0.0,
    overspend_price: float = 0.0,
    time_limit: float = math.inf,
    whole_parts: bool = False,
) -> GoalPlan:
    """Minimise weighted shortfall by priority, then plain shortfall, then cost.

    Spending may pass the budget by `overspend`, at `overspend_price` of weighted shortfall for
    each unit of money. With `whole_parts`, the most gaps are closed first, and each counts as 1.

    >>> ones, sources = np.ones(3, dtype=int), Sources.of(np.array([6.0, 5, 5]))
    >>> plan_goals(sources, ones, np.array([7.0, 5, 5]), ones, budget=10).covered.tolist()
    [0, 1, 1]
    """
    closed = np.zeros(len(need), dtype=bool)
    if whole_parts:
        closed = cheapest_gaps(sources, need, weight, priority, budget, overspend, overspend_price)
    sources, coin = sources.in_coins()
    price = overspend_price * coin.amount(1) if overspend else 0.0
    limit = coin.within(budget + overspend)
    free = budget / coin.amount(1) if price else limit
    if whole_parts:  # Only a whole part is worth overspending for.
        spent = float(sources.least_cost(need * closed).sum())
        free = limit = max(coin.within(budget) - spent, 0.0)
        price = 0.0
    rest = need * ~closed
    stages = _Stages(sources, rest, min(free, limit), limit, time.monotonic() + time_limit)

    without_overspend = coin.within(budget) if price else limit
    levels = np.unique(priority[rest > 0])
    weighted = np.unique(priority[(weight > 0) & (rest > 0)])
    for level in levels:
        own = (priority == level) & (rest > 0)
        if level in weighted:
            stages.cover(weight * own, price, keep_price=level == weighted[-1])
        # Priority outranks a weight of zero, so such parts go before every later level.
        if level != levels[-1] and not weight[own].all():
            stages.cover_within(1.0 * own, without_overspend)
    if not len(weighted):
        stages.limit = stages.free = without_overspend
    stages.cover((stages.low < stages.high).astype(float), 0.0, keep_price=False)
    stages.solve(Criterion(np.zeros(len(need)), cost=1.0))
    return GoalPlan(stages.covered + need * closed, stages.gap)


def cheapest_gaps(
    sources: Sources,
    need: Ints,
    weight: Floats,
    priority: Floats,
    budget: float,
    overspend: float = 0.0,
    overspend_price: float = 0.0,
) -> Bools:
    """Mark the most parts whose whole need can be met, one priority level at a time.

    Each part counts alike, so taking the cheapest first is optimal, and leaves the most money for
    the next level. Of two that cost the same, the heavier goes first.
    """
    sources, coin = sources.in_coins()
    cost = sources.least_cost(sources.obtainable(need))
    open_ = np.flatnonzero((need > 0) & (sources.obtainable(need) == need))
    closed, spent = np.zeros(len(need), dtype=bool), 0.0
    limit, free = coin.within(budget + overspend), budget / coin.amount(1)
    for part in open_[np.lexsort((-weight[open_], cost[open_], priority[open_]))].tolist():
        over = max(spent + cost[part] - max(free, spent), 0.0)
        if spent + cost[part] <= limit and coin.amount(over) * overspend_price < 1:
            closed[part], spent = True, spent + cost[part]
    return closed


class _Stages(Program):
    def __post_init__(self) -> None:
        super().__post_init__()
        self.gap, self.staged = 0.0, np.zeros(len(self.need), dtype=bool)
        self.committed = 0.0
        """No plan spends less than this on the parts of earlier stages."""

    def cover(self, weights: Floats, price: float, keep_price: bool) -> None:
        mine = (weights > 0) & ~self.staged
        alone = not np.any((weights > 0) & self.staged)
        if mine.any() and (self.high - self.low)[mine].sum() <= _MOST_UNITS_LISTED:
            self._narrow(np.flatnonzero(mine), weights, alone)
        self.staged |= mine
        objective = Criterion(weights, overspend=price)
        self.solve(objective)
        kept = objective if keep_price else Criterion(weights)
        self.caps.append((kept, self._value(kept, self.covered)))

    def cover_within(self, weights: Floats, budget: float) -> None:
        """Solve a stage that may not add to any overspend."""
        limit, spent = self.limit, float(self.sources.least_cost(self.covered).sum())
        self.limit = max(budget, spent)
        self.cover(weights, 0.0, keep_price=False)
        self.limit = limit

    def _narrow(self, parts: Ints, weights: Floats, alone: bool) -> None:
        """Tighten the range of a stage's own parts, and start it from a good plan."""
        sources, low = self.sources.select(parts), self.low[parts]
        capacity = self.limit - self.committed
        owner, place = runs(self.high[parts] - low)
        level = low[owner] + place + 1
        cost = sources.select(owner).least_cost(level)
        # Units that come with a pack at no extra cost belong to the same step.
        ends = np.append((owner[1:] != owner[:-1]) | (cost[1:] > cost[:-1]), True)[: len(owner)]
        ends &= cost <= capacity
        owner, level, cost = owner[ends], level[ends], cost[ends]
        opens = np.append(True, owner[1:] != owner[:-1])[: len(owner)]
        units = level - np.where(opens, low[owner], np.roll(level, 1))
        extra = cost - np.where(opens, 0.0, np.roll(cost, 1))
        steps = Increments(owner, extra, units * weights[parts][owner])

        def reached(taken: np.ndarray) -> Ints:
            return low + np.bincount(owner[taken], units[taken], len(parts)).astype(np.int64)

        self.covered[parts] = low
        sure_capacity = max(self.free - self.sources.least_cost(self.covered).sum(), 0.0)
        start = knapsack.spend(steps, sure_capacity, steps.gain.sum(), self.deadline, stages=200)
        self.covered[parts] = reached(start.taken)
        self.high[parts] = reached(np.ones(len(steps), dtype=bool))
        if alone:
            gain, relaxation = steps.gain[start.taken].sum(), Relaxation(steps)
            multiplier = relaxation.multiplier(capacity)
            gap = max(relaxation.bound(capacity) - gain, 0.0)
            sure, open_ = fix_by_reduced_cost(steps, multiplier, gap)
            self.low[parts], self.high[parts] = reached(sure), reached(sure | open_)
            undone = Relaxation(steps.undone()).bound(max(steps.gain.sum() - gain, 0.0))
            least = (steps.weight.sum() - undone) - 1e-12 * steps.weight.sum()
            self.committed += max(least, steps.weight[sure].sum())

    def _value(self, objective: Criterion, covered: Ints) -> float:
        cost = float(self.sources.least_cost(covered).sum())
        shortfall = float(objective.weights @ (self.need - covered))
        return shortfall + objective.cost * cost + objective.overspend * max(cost - self.free, 0.0)

    def solve(self, objective: Criterion) -> None:
        """Improve `covered` on the objective, if HiGHS can in the time left."""
        before = self._value(objective, self.covered)
        least_spent = self._value(replace(objective, weights=objective.weights * 0), self.low)
        best_case = self._value(Criterion(objective.weights), self.high) + least_spent
        if before <= best_case:
            return
        bound, limit = best_case, self.limit
        for _ in range(3):
            found, proved = minimise(self, objective, limit)
            bound = max(bound, proved) if limit == self.limit else bound
            if found is None:
                break
            # HiGHS works to a tolerance, so check its plan exactly, and ask again if it is over.
            excess = self.sources.least_cost(found).sum() - self.limit
            if excess <= 0:
                kept = ((self._value(criterion, found), most) for criterion, most in self.caps)
                keeps = all(value <= most * (1 + 1e-9) + 1e-9 for value, most in kept)
                if keeps and self._value(objective, found) <= before:
                    self.covered = found
                break
            limit -= 2 * max(excess, self.limit - limit)
        gap = knapsack.relative_gap(self._value(objective, self.covered), bound)
        if not self.gap and gap > knapsack.OPTIMAL_GAP:
            self.gap = gap
