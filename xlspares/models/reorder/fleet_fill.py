"""The reorder points of least value that give the whole fleet a fill rate.

    minimise sum of c_i r_i   subject to   sum of D_i (1 - fill_i(r_i)) <= (1 - target) sum of D_i

A part's fill rate is S-shaped in r, so the gain of one more unit rises to a peak and then falls.
For a multiplier u, c r + u loss(r) is thus least at the part's floor, or where the falling gain
crosses c / u. Those minima give a Lagrangian bound (Everett 1963). A plan within some spread of the
bound has each part within that spread of its minimum, and the knapsack search settles those.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.money import Coin
from xlspares.models.reorder.policy import Policy
from xlspares.models.search import knapsack
from xlspares.models.search.knapsack import OPTIMAL_GAP, relative_gap
from xlspares.models.search.relaxation import Increments, runs, starts_of

_MOST_LEVELS = 600_000
_BREADTH = 600
_SLACK = 1e-12
"""Of the fill rate, for rounding error."""


@dataclass(frozen=True)
class ReorderPoints:
    point: Ints
    gap: float
    """How much less the value of the max stock could be, as a share of it."""


@dataclass(frozen=True)
class _Problem:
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
    """The `limits` on the points must allow the target. A part with no price stays at its lower."""
    floor, ceiling = limits
    deadline, coin = time.monotonic() + time_limit, Coin.of(price)
    if not rate.any():
        return ReorderPoints(floor, 0.0)
    top = np.where(
        (price > 0) & (rate > 0), np.maximum(np.minimum(policy.ample, ceiling), floor), floor
    )
    problem = _Problem(
        policy, rate / rate.sum(), coin.count(price), floor, top, 1 - target + _SLACK
    )
    every = np.arange(len(rate))
    if problem.loss(floor, every).sum() <= problem.limit:
        return ReorderPoints(floor, 0.0)
    margin = _Margin.of(problem)
    best, bound = margin.enough, margin.bound
    spread = OPTIMAL_GAP * problem.value(best)
    while relative_gap(problem.value(best), bound) > 0.95 * OPTIMAL_GAP:
        is_last = spread >= problem.value(best) - margin.bound
        part, level = margin.within(spread, best)
        if len(level) > _MOST_LEVELS or time.monotonic() > deadline:
            break
        found, least = _search(problem, part, level, coin.exact, deadline)
        best = found if problem.value(found) < problem.value(best) else best
        bound = max(bound, min(least, margin.bound + spread))
        if is_last:
            break
        spread = min(4 * spread, problem.value(best) - margin.bound)
    value = problem.value(best)
    return ReorderPoints(
        best, relative_gap(value, math.ceil(bound - 1e-6) if coin.exact else bound)
    )


def _first(holds: Callable[[Ints, Ints], Bools], low: Ints, high: Ints) -> Ints:
    """For each part, the least point in its range at which a test starts to hold, or its end."""
    low, high = low.copy(), high.copy()
    while len(which := np.flatnonzero(low < high)):
        middle = (low[which] + high[which]) // 2
        reached = holds(middle, which)
        high[which[reached]], low[which[~reached]] = middle[reached], middle[~reached] + 1
    return low


def _peaks(problem: _Problem) -> Ints:
    """Where the window of positions best covers the likeliest demand."""
    due, limits = problem.policy.due, (problem.floor, problem.top)
    spread = np.sqrt(due.mean * due.variance_to_mean)
    ends = due.mean - problem.policy.quantity - 3 * spread - 1, due.mean + 1
    low, high = (np.clip(end, *limits).astype(np.int64) for end in ends)

    def falls(point: Ints, which: Ints) -> Bools:
        stride = np.maximum(spread[which] // 100, 1).astype(np.int64)
        return problem.gain(point + stride, which) <= problem.gain(point, which)

    return _first(falls, low, high)


@dataclass(frozen=True)
class _Margin:
    """The Lagrangian solution, with the plans on either side of the target."""

    problem: _Problem
    multiplier: float
    crossing: Ints
    short: Ints
    enough: Ints

    @classmethod
    def of(cls, problem: _Problem) -> "_Margin":
        floor, price, every = problem.floor, problem.price, np.arange(len(problem.floor))
        at_floor = problem.loss(floor, every)
        low, high, short, enough = _peaks(problem), problem.top, floor, problem.top
        known, loss = floor.copy(), at_floor.copy()
        centre = math.log(problem.value(high) / problem.limit)
        bottom, top = centre - 40, centre + 25
        while top - bottom > 1e-10:
            middle = (bottom + top) / 2
            threshold = price / math.exp(middle)
            crossing = _first(lambda r, k, t=threshold: problem.gain(r, k) <= t[k], low, high)  # type: ignore[misc]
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
        """Each part's levels that are within `spread` of its best, and those of the known plans."""
        problem, every = self.problem, np.arange(len(incumbent))
        most = self._lagrangian(self.enough, every) + 1.001 * spread
        parts, levels = [every] * 3, [self.short, self.enough, incumbent]
        for start in (problem.floor, self.crossing):
            which = np.flatnonzero(self._lagrangian(start, every) <= most)
            low, high = (
                self._reach(start, end, most, which) for end in (problem.floor, problem.top)
            )
            owner, place = runs(np.minimum(high - low + 1, _MOST_LEVELS + 1))
            parts.append(which[owner])
            levels.append(low[owner] + place)
        part, level = np.concatenate(parts), np.concatenate(levels)
        order = np.lexsort((level, part))
        part, level = part[order], level[order]
        is_new = np.append(True, (np.diff(part) != 0) | (np.diff(level) != 0))
        return part[is_new], level[is_new]

    def _reach(self, start: Ints, end: Ints, most: Floats, which: Ints) -> Ints:
        """From `start` toward `end`, in doubling strides, to just before one that is too far."""
        side, edge = np.sign(end - start)[which], end[which].copy()
        open_, stride = np.flatnonzero(side), 1
        while len(open_ := open_[np.abs(end - start)[which[open_]] >= stride]):
            own = which[open_]
            probe = start[own] + side[open_] * stride
            beyond = self._lagrangian(probe, own) > most[own]
            edge[open_[beyond]] = (probe - side[open_])[beyond]
            open_, stride = open_[~beyond], 2 * stride
        return edge


def _search(
    problem: _Problem, part: Ints, level: Ints, whole_costs: bool, deadline: float
) -> tuple[Ints, float]:
    """The best choice of one level for each part, and a bound on its value."""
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
    return level[first] + added.astype(np.int64), choice.bound
