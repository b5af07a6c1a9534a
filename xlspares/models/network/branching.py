"""Branch and bound on a family's stocks at the depot finds its least Lagrangian.

With the depot's stocks fixed, each base is solved exactly and alone. Call the sum their value.
More stock at the depot never raises it, so over a range of depot stocks

    Lagrangian >= multiplier x cost of the lowest + value of the highest
"""

import math

import numpy as np

from xlspares.models.arrays import Floats, Ints, runs, starts_of
from xlspares.models.network.family import LRU
from xlspares.models.network.upstream import StockBox, worth

_MOST_RUNGS = 300
_MOST_CELLS = 400_000
_ROUND_WORK = 15_000
"""A round costs this much whatever its size. Work is counted in backorder figures."""
_CLOSE_ENOUGH = 1e-7


class Branching:
    """This search holds depot stocks as rows of units added, by member."""

    def __init__(self, box: StockBox) -> None:
        self.family, self.added = box.family, box.added
        self._charge = box.multiplier * box.family.price
        self._first = box.family.counted_from
        self._last = self._first + box.added[0, 1:]
        self._rungs = range(self._first.min(initial=0), self._last.max(initial=0) + 1)
        self._work = 0.0

    def least(self, known: float, work: float) -> tuple[float, Ints]:
        """Return a lower bound, and any upstream stock found with a Lagrangian below `known`."""
        none = self.family.held[None][:0]
        cells = np.prod(self.added[1:].max(axis=0, initial=0)[:2] + 1) * self.added.size
        if not len(self._first) or len(self._rungs) > _MOST_RUNGS or cells > _MOST_CELLS:
            return -math.inf, none
        self._tabulate()
        low, high = 0 * self.added[None, :, 0], self.added[None, :, 0]
        if self._sizes(low)[0] > _MOST_CELLS:
            return -math.inf, none
        value, best, floor = self._values(high), None, math.inf
        while True:
            totals, bounds = value + high @ self._charge, value + low @ self._charge
            if totals.min() < known:
                known, best = float(totals.min()), high[totals.argmin()]
            is_open = bounds < known * (1 - _CLOSE_ENOUGH)
            floor = min(floor, bounds[~is_open].min(initial=math.inf))
            order = np.flatnonzero(is_open)[np.argsort(bounds[is_open])]
            if not len(order) or self._work > work:
                stocks = none if best is None else self._stock(best)[None]
                return float(min(floor, bounds.min())), stocks
            low, high, value = low[order], high[order], value[order]
            low, high, value = self._split(low, high, value, (work - self._work) / 3)

    def _split(
        self, low: Ints, high: Ints, value: Floats, work: float
    ) -> tuple[Ints, Ints, Floats]:
        """Halve the first ranges where their cost is widest. An upper half keeps its value."""
        rows = np.arange(max(len(low) // 2, min(len(low), 32)))
        member = ((high - low)[rows] * self._charge).argmax(axis=1)
        middle = high[rows]
        middle[rows, member] = (low + high)[rows, member] // 2
        room = min(max(work, 3 * _ROUND_WORK) / len(self._rungs), _MOST_CELLS)
        rows = rows[: 1 + np.cumsum(self._sizes(middle)).searchsorted(room)]
        member, middle, bottom = member[rows], middle[rows], low[rows]
        low[rows, member] = middle[rows, member] + 1
        low, high = np.concatenate((low, bottom)), np.concatenate((high, middle))
        return low, high, np.concatenate((value, self._values(middle)))

    def _tabulate(self) -> None:
        """Tabulate what SRUs add to LRU pipelines, by depot level, base level, SRU and site."""
        family, added = self.family, self.added
        depot, base = added[1:, 0].max(initial=0) + 1, added[1:, 1:].max(initial=0) + 1
        grid = np.zeros((depot, base, *added.shape), dtype=np.int64)
        grid[..., 0] = np.arange(depot)[:, None, None]
        grid[..., 1:] = np.arange(base)[:, None, None]
        _, self._waits, self._extra = family.for_srus(family.held + np.minimum(grid, added))
        removed = -np.diff(self._waits[..., 1:], axis=1)
        self._levels = 1 + (worth(family) * removed > self._charge[1:, None]).sum(axis=1)

    def _sizes(self, depot: Ints) -> Floats:
        """Return how many mixes of SRUs the bases have to try."""
        srus = np.arange(depot.shape[1] - 1)
        return self._levels[depot[:, 1:], srus].prod(axis=1, dtype=float).sum(axis=1)

    def _mixes(self, depot: Ints) -> tuple[Floats, Ints, Floats, list[tuple[Ints, Ints]]]:
        """Return the depot's loss, each mix's stock and base as one number, its value and a trail.

        The last gives, for each SRU, the mix that each one extends and the level that it adds.
        """
        family, srus, bases = self.family, np.arange(depot.shape[1] - 1), len(self._first)
        at = depot[:, 1:], 0, srus, 0
        waits, extra = family.from_depot(
            (family.own_pipeline[0, 0] + self._waits[at].sum(axis=1))[:, None, None],
            (family.own_excess[0, 0] + self._extra[at].sum(axis=1))[:, None, None],
            (family.held[0, 0] + depot[:, 0])[:, None, None],
            LRU,
        )
        mean = (family.own_pipeline[0] + waits[:, 0])[:, 1:].ravel()
        excess = (family.own_excess[0] + extra[:, 0])[:, 1:].ravel()
        pair, spent, trail = np.arange(len(mean)), np.zeros(len(mean)), []
        for sru in srus:
            own = depot[:, 1 + sru]
            parent, level = runs(self._levels[own, sru].ravel()[pair])
            pair = pair[parent]
            cell = pair * self._waits.shape[1] + level
            mean = mean[parent] + self._waits[own, :, sru, 1:].swapaxes(1, 2).ravel()[cell]
            excess = excess[parent] + self._extra[own, :, sru, 1:].swapaxes(1, 2).ravel()[cell]
            spent = spent[parent] + self._charge[1 + sru] * level
            trail.append((parent, level))
        values = spent + self._at_best_level(mean, excess, pair % bases)
        return family.loss(waits[:, 0, :1], slice(0, 1))[:, 0], pair, values, trail

    def _at_best_level(self, mean: Floats, excess: Floats, base: Ints) -> Floats:
        """Return the least loss and charge for the LRU, by the negative binomial's recurrence."""
        lumps = np.maximum(excess / np.maximum(mean, 1e-100), 1e-100)
        chance, beyond = np.exp(-mean * np.log1p(lumps) / lumps), np.ones(len(mean))
        backorders, best = mean - self._rungs[0], np.full(len(mean), np.inf)
        start, growth, site = mean / (1 + lumps), lumps / (1 + lumps), base + 1
        self._work += _ROUND_WORK
        for stock in self._rungs:
            allowed = (self._first <= stock) & (stock <= self._last)
            charge = np.where(allowed, self._charge[0] * (stock - self._first), np.inf)
            value = self.family.loss(backorders, site) + charge[base]
            self._work += len(mean)
            if stock > self._first.max() and not (value < best).any():
                break
            np.minimum(best, value, out=best)
            if stock >= 0:
                beyond -= chance
                chance *= (start + stock * growth) / (stock + 1)
            backorders -= beyond
        return best

    def _values(self, depot: Ints) -> Floats:
        at_depot, pair, values, _ = self._mixes(depot)
        by_base = np.minimum.reduceat(values, starts_of(pair))
        return at_depot + by_base.reshape(len(depot), -1).sum(axis=1)

    def _stock(self, depot: Ints) -> Ints:
        _, pair, values, trail = self._mixes(depot[None])
        mix, stock = np.lexsort((values, pair))[starts_of(pair)], self.family.held.copy()
        stock[:, 0] += depot
        for member, (parent, level) in reversed(list(enumerate(trail, 1))):
            stock[member, 1:] += level[mix]
            mix = parent[mix]
        return stock
