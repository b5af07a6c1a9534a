"""This is the linear relaxation of a knapsack whose items come in ordered groups.

Steps on each group's concave hull are taken by falling gain / weight, as in marginal analysis. The
ratio m of the first that does not fit is the Lagrange multiplier (Everett 1963), and

    any choice's gain <= gain of the steps that fit + m (capacity - their weight)
"""

import itertools
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints, running_total, runs, stable_order, starts_of


@dataclass(frozen=True)
class Increments:
    """These steps each add a positive weight and gain. A group's must be taken in order.

    They are sorted by group. A choice is a mask over them, true for a first run of each group.
    """

    group: Ints
    weight: Floats
    gain: Floats
    concave: bool = False
    """This says that gain per weight is known never to rise within a group."""

    def __len__(self) -> int:
        return len(self.group)

    def select(self, which: Bools | Ints | slice) -> "Increments":
        return Increments(self.group[which], self.weight[which], self.gain[which], self.concave)

    def undone(self) -> "Increments":
        """Return the steps of giving everything up, last first. Weight and gain change places."""
        return Increments(-self.group[::-1], self.gain[::-1], self.weight[::-1], self.concave)


def hull(steps: Increments) -> tuple[Increments, Ints]:
    """Pool steps until each group is concave, and return the pools and the pool of each step."""
    pool = np.arange(len(steps))
    while not steps.concave:
        ratio = steps.gain / steps.weight
        rises = (ratio[1:] > ratio[:-1]) & (steps.group[1:] == steps.group[:-1])
        if not rises.any():
            break
        opens = np.concatenate(([True], ~rises))
        joined = np.cumsum(opens) - 1
        weight = np.bincount(joined, steps.weight).astype(float, copy=False)
        gain = np.bincount(joined, steps.gain).astype(float, copy=False)
        steps, pool = Increments(steps.group[opens], weight, gain), joined[pool]
    return steps, pool


class Relaxation:
    """This ranks the pooled steps by gain per weight. Taking part of one bounds any choice.

    >>> Relaxation(Increments(np.arange(2), np.array([6.0, 5]), np.array([7.0, 5]))).bound(10)
    11.0
    """

    def __init__(self, steps: Increments) -> None:
        pooled, self._pool = hull(steps)
        self._pools = len(pooled)
        self._order = stable_order(-(pooled.gain / pooled.weight))
        self._ranked = pooled.select(self._order)
        self._total()

    def _total(self) -> None:
        self._weights = running_total(self._ranked.weight)
        self._gains = running_total(self._ranked.gain)
        self._ratio = np.zeros(len(self._gains))
        np.divide(self._ranked.gain, self._ranked.weight, out=self._ratio[:-1])

    def remove(self, groups: list[int]) -> None:
        kept = self._ranked.group != groups[0]
        for group in groups[1:]:
            kept &= self._ranked.group != group
        self._ranked, self._order = self._ranked.select(kept), self._order[kept]
        self._total()

    def _fitting(self, capacity: Floats | float) -> Ints:
        return self._weights[1:].searchsorted(capacity, side="right")

    def gains(self, capacity: Floats) -> tuple[Floats, Floats]:
        """Return, for each capacity, the gain of the whole steps that fit, and the bound."""
        count = self._fitting(capacity)
        whole = self._gains[count]
        return whole, whole + (capacity - self._weights[count]) * self._ratio[count]

    def bound(self, capacity: float) -> float:
        return float(self.gains(np.array([capacity]))[1][0])

    def multiplier(self, capacity: float) -> float:
        return float(self._ratio[self._fitting(capacity)])

    def groups_at_margin(self, capacity: float, reach: int) -> list[int]:
        """Return the group of the step taken in part, if any, then those within `reach` ranks."""
        count = int(self._fitting(capacity))
        if count == len(self._ranked):
            return []
        before = self._ranked.group[max(count - reach, 0) : count][::-1].tolist()
        after = self._ranked.group[count : count + reach + 1].tolist()
        turns = itertools.chain.from_iterable(itertools.zip_longest(after, before))
        return [group for group in dict.fromkeys(turns) if group is not None]

    def greedy(self, capacity: float, fill_up: bool = True) -> tuple[Ints, float]:
        """Return marginal analysis's ranks and their gain. `fill_up` skips what does not fit."""
        ranked, count = self._ranked, int(self._fitting(capacity))
        taken, capacity = [np.arange(count)], capacity - self._weights[count]
        rest = np.arange(count, len(ranked) if fill_up else count)
        while len(rest):
            fits = ranked.weight[rest] <= capacity
            if not fits.any():
                break
            if not fits.all():
                fits &= self._before_any_misfit(rest, fits)
            rest = rest[fits]
            weights = ranked.weight[rest].cumsum()
            count = int(weights.searchsorted(capacity, side="right"))
            taken.append(rest[:count])
            capacity, rest = capacity - (weights[count - 1] if count else 0.0), rest[count:]
        ranks = np.concatenate(taken)
        return ranks, float(ranked.gain[ranks].sum())

    def _before_any_misfit(self, ranks: Ints, fits: Bools) -> Bools:
        """Mark the steps still open. One that is passed over closes its group to later ones."""
        group = self._ranked.group[ranks]
        group = group - group.min()
        closed_at = np.full(group.max() + 1, len(self._ranked))
        np.minimum.at(closed_at, group[~fits], ranks[~fits])
        return ranks < closed_at[group]

    def choice(self, ranks: Ints) -> Bools:
        """Return the mask of the original steps that make up these ranks."""
        pools = np.zeros(self._pools, dtype=bool)
        pools[self._order[ranks]] = True
        return pools[self._pool]


def fix_by_reduced_cost(steps: Increments, multiplier: float, gap: float) -> tuple[Bools, Bools]:
    """Mark the steps surely taken, and those still open, in choices within `gap` of the bound."""
    if not len(steps):
        return np.zeros(0, dtype=bool), np.zeros(0, dtype=bool)
    profit = steps.gain - multiplier * steps.weight
    gap += 1e-12 * float(steps.gain.sum())
    # Beyond the gap, only a profit's sign matters. Clipping keeps the running sums accurate.
    if steps.concave:
        profit = np.clip(profit, -2 * gap, 2 * gap)
    first = starts_of(steps.group)
    owner, place = runs(np.diff(first, append=len(steps)))
    total = running_total(profit)
    after = total[1:] - total[first][owner]
    enough = np.maximum(np.maximum.reduceat(after, first), 0.0) - gap - 1e-13 * np.abs(total).max()
    good = after >= enough[owner]
    least = np.minimum.reduceat(np.where(good, place + 1, len(steps)), first)
    least[enough <= 0] = 0
    most = np.maximum.reduceat(np.where(good, place + 1, 0), first)
    sure = place < least[owner]
    return sure, ~sure & (place < most[owner])
