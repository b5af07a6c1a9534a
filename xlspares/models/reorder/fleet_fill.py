"""This finds the reorder points of least value that give the whole fleet a fill rate.

    minimise sum of c_i r_i   subject to   sum of D_i (1 - fill_i(r_i)) <= (1 - target) sum of D_i

A part's fill rate is S-shaped in r, so the gain of one more unit rises to a peak and then falls.
For a multiplier u, c r + u loss(r) is thus least at the part's floor, or where the falling gain
crosses c / u. `narrowing` searches the levels near those minima (Everett 1963).
"""

import math
import time
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints, runs, starts_of
from xlspares.models.money import Coin
from xlspares.models.reorder.policy import Policy
from xlspares.models.search import knapsack, narrowing
from xlspares.models.search.narrowing import Incumbent, Searched, close_gap
from xlspares.models.search.relaxation import Increments
from xlspares.models.search.roots import least_whole

_MOST_LEVELS = 600_000
_BREADTH = 600
_SLACK = 1e-12
"""The fill rate may miss its target by this much, which is rounding error."""


@dataclass(frozen=True)
class ReorderPoints:
    point: Ints
    gap: float
    """The value of the max stock could be lower by at most this share of itself."""


@dataclass(frozen=True)
class _FillProblem:
    """Prices are in coins, and losses in shares of the fleet's demand."""

    policy: Policy
    share: Floats
    price: Floats
    floor: Ints
    top: Ints
    limit: float

    def loss(self, point: Ints, which: Ints) -> Floats:
        return self.share[which] * (1 - self.policy[which].fill_rate(point))

    def gain(self, point: Ints, which: Ints) -> Floats:
        own = self.policy[which]
        rise = own.due.fill_rate(point + 1 + own.quantity) - own.due.fill_rate(point + 1)
        return self.share[which] * rise / own.quantity

    def point_where(self, threshold: Floats, low: Ints, high: Ints) -> Ints:
        """Return the least point in each range whose next unit gains at most `threshold`."""
        return least_whole(lambda point, at: self.gain(point, at) <= threshold[at], low, high)

    def value(self, point: Ints) -> float:
        return float(self.price @ (point + self.policy.quantity))


def least_value(
    policy: Policy,
    rate: Floats,
    price: Floats,
    limits: tuple[Ints, Ints],
    target: float,
    time_limit: float,
) -> ReorderPoints:
    """Return the best points in `limits`, which allow the target. Unpriced parts get the lower."""
    floor, ceiling = limits
    deadline, coin = time.monotonic() + time_limit, Coin.of(price)
    if not rate.any():
        return ReorderPoints(floor, 0.0)
    useful = np.maximum(np.minimum(policy.ample, ceiling), floor)
    top, limit = np.where((price > 0) & (rate > 0), useful, floor), 1 - target + _SLACK
    problem = _FillProblem(policy, rate / rate.sum(), coin.count(price), floor, top, limit)
    every = np.arange(len(rate))
    if problem.loss(floor, every).sum() <= problem.limit:
        return ReorderPoints(floor, 0.0)
    margin = _Margin.of(problem)

    def search(best: Incumbent, spread: float, _: bool) -> Searched | None:
        part, level = margin.within(spread, best.levels)
        if len(level) > _MOST_LEVELS:
            return None
        point, choice = _search(problem, part, level, coin.exact, deadline)
        value = problem.value(point)
        return best.levels if value == best.value else point, value, choice

    best = Incumbent(margin.enough, problem.value(margin.enough), margin.bound)
    spread, gap = knapsack.OPTIMAL_GAP * best.value, 0.95 * knapsack.OPTIMAL_GAP
    best = close_gap(search, best, best.bound, spread, 4, gap, deadline, least_spread=math.inf)
    bound = math.ceil(best.bound - 1e-6) if coin.exact else best.bound
    return ReorderPoints(best.levels, knapsack.relative_gap(best.value, bound))


def _peaks(problem: _FillProblem) -> Ints:
    """Return the point at which each part's next unit gains most."""
    due, limits = problem.policy.due, (problem.floor, problem.top)
    spread = np.sqrt(due.mean * due.variance_to_mean)
    ends = due.mean - problem.policy.quantity - 3 * spread - 1, due.mean + 1
    low, high = (np.clip(end, *limits).astype(np.int64) for end in ends)

    def falls(point: Ints, which: Ints) -> Bools:
        stride = np.maximum(spread[which] // 100, 1).astype(np.int64)
        return problem.gain(point + stride, which) <= problem.gain(point, which)

    return least_whole(falls, low, high)


@dataclass(frozen=True)
class _Margin:
    """This holds the Lagrangian solution, and the plans on either side of the target."""

    problem: _FillProblem
    multiplier: float
    crossing: Ints
    short: Ints
    enough: Ints

    @classmethod
    def of(cls, problem: _FillProblem) -> "_Margin":
        floor, price, every = problem.floor, problem.price, np.arange(len(problem.floor))
        at_floor = problem.loss(floor, every)
        low, high, short, enough = _peaks(problem), problem.top, floor, problem.top
        known, loss = floor.copy(), at_floor.copy()
        centre = math.log(problem.value(high) / problem.limit)
        bottom, top = centre - 40, centre + 25
        while top - bottom > 1e-10:
            middle = (bottom + top) / 2
            threshold = price / math.exp(middle)
            crossing = problem.point_where(threshold, low, high)
            moved = np.flatnonzero(crossing != known)
            known[moved], loss[moved] = crossing[moved], problem.loss(crossing[moved], moved)
            pays = at_floor - loss > threshold * (crossing - floor)
            if np.where(pays, loss, at_floor).sum() <= problem.limit:
                top, high, enough = middle, crossing, np.where(pays, crossing, floor)
            else:
                bottom, low, short = middle, crossing, np.where(pays, crossing, floor)
        return cls(problem, math.exp(top), high, short, enough)

    def _lagrangian(self, point: Ints, which: Ints) -> Floats:
        return self.problem.price[which] * point + self.multiplier * self.problem.loss(point, which)

    @property
    def bound(self) -> float:
        problem = self.problem
        spare = problem.limit - problem.loss(self.enough, np.arange(len(self.enough))).sum()
        return problem.value(self.enough) - self.multiplier * float(spare)

    def within(self, spread: float, incumbent: Ints) -> tuple[Ints, Ints]:
        """Return each part's levels within `spread` of its best, and those of the known plans."""
        problem, every = self.problem, np.arange(len(incumbent))
        most = self._lagrangian(self.enough, every) + narrowing.ROUNDING_MARGIN * spread
        parts, levels = [every] * 3, [self.short, self.enough, incumbent]
        limits = problem.floor, problem.top
        for start in (problem.floor, self.crossing):
            which = np.flatnonzero(self._lagrangian(start, every) <= most)
            low, high = (self._reach(start, end, most, which) for end in limits)
            owner, place = runs(np.minimum(high - low + 1, _MOST_LEVELS + 1))
            parts.append(which[owner])
            levels.append(low[owner] + place)
        part, level = np.concatenate(parts), np.concatenate(levels)
        order = np.lexsort((level, part))
        part, level = part[order], level[order]
        is_new = np.append(True, (np.diff(part) != 0) | (np.diff(level) != 0))
        return part[is_new], level[is_new]

    def _reach(self, start: Ints, end: Ints, most: Floats, which: Ints) -> Ints:
        def is_too_far(point: Ints, at: Ints) -> Bools:
            return self._lagrangian(point, which[at]) > most[which[at]]

        return narrowing.farthest_level(is_too_far, start[which], end[which])


def _search(
    problem: _FillProblem, part: Ints, level: Ints, whole_costs: bool, deadline: float
) -> tuple[Ints, knapsack.Selection]:
    """Return the best choice of one level for each part, and the knapsack's result."""
    loss = problem.loss(level, part)
    while (is_idle := np.append(False, (np.diff(part) == 0) & (np.diff(loss) >= 0))).any():
        part, level, loss = part[~is_idle], level[~is_idle], loss[~is_idle]
    first = starts_of(part)
    last, step = np.append(first[1:], len(part)) - 1, np.flatnonzero(np.diff(part) == 0)
    units = level[step + 1] - level[step]
    steps = Increments(part[step], problem.price[part[step]] * units, loss[step] - loss[step + 1])
    spare = max(problem.limit - float(loss[last].sum()), 0.0)
    cost = problem.value(level[last])
    choice = knapsack.reach(steps, spare, cost, whole_costs, deadline, breadth=_BREADTH)
    added = np.bincount(steps.group[choice.taken], units[choice.taken], len(first))
    return level[first] + added.astype(np.int64), choice
