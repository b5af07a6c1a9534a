"""This chooses a family's upstream stock at a multiplier: the loss that money must remove.

The Lagrangian is loss + multiplier x cost. With the depot's stocks fixed it splits by base, so one
evaluation tries a level of the SRUs at every base at once.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.network.family import BASES, DEPOT, Family
from xlspares.models.stocking.backorders import backorders_removed

_BLOCK_CELLS = 1_000_000
_MOST_MOVES = 60
_MOST_STOCKS = 30_000
# A backorder upstream causes at most one at a base. This allows for the approximations too.
_PASSED_ON = 1.5
# The bound on availability covers plans that leave at most this share of a part's positions empty.
_MOST_EMPTY = 0.5


def _by_site(family: Family, grid: Ints, multiplier: float, rungs: int) -> Floats:
    """Return each stock's Lagrangian by site, with the LRU at its best level at every base."""
    stocks, values = grid.reshape(-1, *family.held.shape), []
    for block in np.array_split(stocks, 1 + len(stocks) * rungs * stocks.shape[2] // _BLOCK_CELLS):
        depot, ladder = family.ladders(block, rungs)
        spend = multiplier * family.price[0] * np.arange(rungs)[:, None]
        best = (family.loss(ladder, slice(1, None)) + spend).min(axis=1)
        upstream = multiplier * np.einsum("cks,k->cs", block - family.held, family.price)
        values.append(upstream + np.column_stack((family.loss(depot[:, None], slice(0, 1)), best)))
    return np.concatenate(values).reshape(*grid.shape[:2], -1)


def worth(family: Family) -> float:
    """Return the most loss that a backorder anywhere can cause."""
    return float(_PASSED_ON * family.objective.slope(_MOST_EMPTY).max())


def _search_limits(family: Family, multiplier: float, slack: float, most_cost: float) -> Ints:
    """Return the most that a plan within `slack` of the best Lagrangian can add at each place."""
    worst, rungs = family.at_held, np.arange(family.most_added.max())
    removed = backorders_removed(
        worst.mean[..., None], family.held[..., None] + rungs, worst.variance_to_mean[..., None]
    )
    waste = np.maximum(multiplier * family.price[:, None, None] - worth(family) * removed, 0.0)
    units = (np.cumsum(waste, axis=-1) <= slack).sum(axis=-1)
    affordable = most_cost / np.maximum(family.price, 1e-12)[:, None]
    return np.minimum(np.minimum(units, family.most_added), affordable).astype(np.int64)


def descend(family: Family, start: Ints, multiplier: float) -> Ints:
    """Return a local minimum of the Lagrangian, and the stocks that are one unit away from it."""
    members, sites = family.held.shape
    top = family.held + family.most_added
    rungs = _rungs(_search_limits(family, multiplier, 0.0, math.inf))
    at_depot = np.zeros((members, members, sites), dtype=np.int64)
    at_bases = at_depot[1:].copy()
    at_depot[np.arange(members), np.arange(members), 0] = 1
    at_bases[np.arange(members - 1), np.arange(1, members), 1:] = 1
    # A unit at the depot often pays only if the bases then give some up, and the reverse.
    shifts = np.concatenate((at_depot, 2 * at_depot[1:]))
    base_moves = np.concatenate((0 * at_depot[:1], at_bases, -at_bases))
    depot_moves = np.concatenate((0 * at_depot[:1], shifts, -shifts))
    stock = start.astype(np.int64)
    stock[0, 1:] = family.held[0, 1:]
    for _ in range(_MOST_MOVES):
        tried = np.clip(stock + depot_moves[:, None] + base_moves, family.held, top)
        values = _by_site(family, tried, multiplier, rungs)
        totals = values.min(axis=1).sum(axis=1)
        best = int(totals.argmin())
        if totals[best] >= values[0, 0].sum() * (1 - 1e-12):
            break
        stock = tried[best, values[best].argmin(axis=0), :, np.arange(sites)].T
    single = np.eye(members * sites, dtype=np.int64).reshape(-1, members, sites)
    single = np.delete(single, np.arange(1, sites), axis=0)
    return np.clip(np.concatenate((stock[None], stock + single, stock - single)), family.held, top)


def _rungs(added: Ints) -> int:
    return int(added[0, 1:].max(initial=0)) + 1


@dataclass(frozen=True)
class Pool:
    """This holds each member's units owned, and what one beyond them adds at shadow prices."""

    units: Ints
    beyond: Floats

    def surcharge(self, so_far: Ints, options: Ints, most: Ints, site: int) -> Floats:
        """Return the extra by stock so far and option at a site. An unused SRU is never better."""
        total = np.zeros((len(so_far), len(options)))
        for sru in range(1, len(self.units)):
            used = so_far[:, sru, None] + options[:, sru]
            total += self.beyond[sru] * np.maximum(used - self.units[sru], 0)
            least = min(self.units[sru], most[sru].sum()) - most[sru, site + 1 :].sum()
            total[used < least] = np.inf
        return total


@dataclass(frozen=True)
class StockBox:
    """This holds every stock in some ranges, as depot stocks x levels of the SRUs at a base."""

    family: Family
    multiplier: float
    added: Ints
    """At most this many units are added at each place."""
    free: Bools
    """These places' stock is taken as ample and costless, which can only lower the Lagrangian."""

    @classmethod
    def of(cls, family: Family, multiplier: float, slack: float, most_cost: float) -> "StockBox":
        added = _search_limits(family, multiplier, slack, most_cost)
        return cls(family, multiplier, added, np.zeros(added.shape, dtype=bool))

    @property
    def _ranges(self) -> tuple[Ints, Ints]:
        added = self.added * ~self.free
        return added[:, 0] + 1, added[1:, 1:].max(axis=1, initial=0) + 1

    @property
    def work(self) -> float:
        stocks = float(np.prod(np.concatenate(self._ranges), dtype=float))
        return stocks * (self.added.size + _rungs(self.added) * self.added.shape[1] / 8)

    def within(self, work: float) -> "StockBox":
        """Free as few places as brings the work down: the depot first, and cheap before dear."""
        box, members = self, 1 + np.argsort(self.family.price[1:])
        places = [(member, sites) for sites in (DEPOT, BASES) for member in members]
        for place in (*places, (0, DEPOT)):
            if box.work <= work:
                break
            free = box.free.copy()
            free[place] = True
            box = StockBox(self.family, self.multiplier, self.added, free)
        return box

    @functools.cached_property
    def _stocks(self) -> Ints:
        family = self.family
        grids = (np.indices(r.tolist()).reshape(len(r), math.prod(r)) for r in self._ranges)
        depot, bases = (grid.T for grid in grids)
        added = np.zeros((len(depot), len(bases), *family.held.shape), dtype=np.int64)
        added[..., 0], added[..., 1:, 1:] = depot[:, None], bases[..., None]
        return family.held + np.where(self.free, family.most_added, np.minimum(added, self.added))

    @functools.cached_property
    def _values(self) -> Floats:
        family = self.family
        values = _by_site(family, self._stocks, self.multiplier, _rungs(self.added))
        unpaid = self.multiplier * family.price @ (family.most_added * self.free)
        return values - unpaid

    def least(self) -> float:
        return float(self._values.min(axis=1).sum(axis=1).min())

    def near_best(self, slack: float, pool: Pool | None = None) -> tuple[Ints, float]:
        """Return the stocks within `slack` of the least, and the slack covered if too many."""
        stocks, values = self._stocks, self._values
        best = values.min(axis=1)
        excess = best.sum(axis=1) - best.sum(axis=1).min()
        depot = np.flatnonzero(excess <= slack)
        excess, chosen = excess[depot], stocks[depot, 0]
        for site in range(1, values.shape[2]):
            # A base whose range is shorter than another's repeats its last level.
            distinct = np.zeros(1, dtype=int)
            if stocks.shape[1] > 1:
                distinct = np.unique(stocks[0, :, :, site], axis=0, return_index=True)[1]
            more = excess[:, None] + (values[..., site] - best[:, None, site])[:, distinct][depot]
            ranked = more
            if pool is not None:
                so_far = (chosen - self.family.held).sum(axis=-1)
                options = stocks[0, distinct, :, site] - self.family.held[:, site]
                ranked = more + pool.surcharge(so_far, options, self.added, site)
            if np.count_nonzero(ranked <= slack) > _MOST_STOCKS:
                slack = float(np.partition(ranked.ravel(), _MOST_STOCKS)[_MOST_STOCKS])
            parent, option = np.nonzero(ranked <= slack)
            parent, option = parent[: 2 * _MOST_STOCKS], option[: 2 * _MOST_STOCKS]
            depot, excess, chosen = depot[parent], more[parent, option], chosen[parent]
            chosen[:, 1:, site] = stocks[0, distinct[option], 1:, site]
        return chosen, slack
