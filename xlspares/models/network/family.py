"""This is METRIC and VARI-METRIC (Sherbrooke 1968 and 1986; Slay 1984) for one LRU and its SRUs.

There are two echelons, a depot and its bases, and two indentures: the line-replaceable unit and the
shop-replaceable units that its repairs need. A pipeline is Poisson with mean a (Palm's theorem),
plus a binomial share f of each backorder count that it waits for, with mean E and variance V:

    mean = a + sum of f E        variance = a + sum of [f (1 - f) E + f^2 V]

A base waits for the depot, and an LRU for its SRUs at the same site. METRIC takes each pipeline as
Poisson, and VARI-METRIC as negative binomial with that variance.

Lumpy demand comes in lots, each of which is repaired in one place and needs one kind of SRU. With
a variance to mean of 1 + e at the site, and 1 + e' where it waits, the lots in a queue stay whole:

    variance = (1 + e) a + sum of [(1 + e) f E + f^2 (V - (1 + e') E)]

That is exact where nothing is stocked upstream. METRIC leaves out the last term.

A stock is an array whose last two axes are member (0 is the LRU) and site (0 is the depot).
"""

import functools
import itertools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.search.knapsack import NEGLIGIBLE
from xlspares.models.stocking.backorders import (
    ample_stock,
    backorder_ladder,
    backorder_moments,
    expected_backorders,
    spares_needed,
)
from xlspares.models.stocking.due_in import DueIn
from xlspares.models.stocking.objective import Objective

LRU, SRUS, DEPOT, BASES = slice(0, 1), slice(1, None), slice(0, 1), slice(1, None)


def _ratio(mean: Floats, excess: Floats) -> Floats:
    return 1 + excess / np.maximum(mean, 1e-100)


@dataclass(frozen=True)
class Family:
    own_pipeline: Floats
    """This Poisson pipeline is all that there would be if nothing ever had to be waited for."""
    share: Floats
    """Each site bears this share of depot backorders: the depot for its aircraft or repairs."""
    price: Floats
    held: Ints
    buyable: Bools
    sites: Ints
    """These are the sites' numbers in the whole network."""
    vari_metric: bool
    objective: Objective
    """This weighs the LRU's backorders, and has an entry for each site."""
    lumps: Floats | float = 0.0
    """This is the variance to mean, less 1, of the demand that arises at each place."""
    pool: Ints | None = None
    """These units of each member are owned besides `held`, and can be put anywhere for nothing."""
    most: Floats | float = np.inf
    """This limits the units added at each place."""
    site_weight: Floats | None = None
    """This multiplies each site's loss, and is at most 1."""

    @functools.cached_property
    def _lumps(self) -> tuple[Floats, Floats]:
        """Return the lumps of the demand that arises at each place, and of all that reaches it."""
        arising = np.broadcast_to(self.lumps, self.held.shape)
        return arising, np.column_stack(((self.share * arising).sum(axis=1), arising[:, 1:]))

    @functools.cached_property
    def own_excess(self) -> Floats:
        """Return the own pipeline's excess, which is its variance less its mean."""
        return self.own_pipeline * self._lumps[1]

    def _waiting(
        self, mean: Floats, excess: Floats, stock: Ints, place: tuple[slice, slice]
    ) -> tuple[Floats, Floats]:
        """Return the backorders' mean, and the part of their excess that lots do not explain."""
        backorders, variance = backorder_moments(mean, stock, _ratio(mean, excess))
        spread = variance - backorders * (1 + self._lumps[1][place])
        return backorders, np.maximum(spread, 0.0) * self.vari_metric

    def from_depot(
        self, mean: Floats, excess: Floats, stock: Ints, members: slice
    ) -> tuple[Floats, Floats]:
        """Return the mean and excess that each site waits for, from some members at the depot."""
        backorders, spread = self._waiting(mean, excess, stock, (members, DEPOT))
        share = self.share[members]
        waits = share * backorders
        return waits, waits * self._lumps[0][members] + share**2 * spread

    def for_srus(self, stock: Ints) -> tuple[DueIn, Floats, Floats]:
        """Return the SRUs' pipelines, and the mean and excess that each adds to the LRU's."""
        own, own_excess, stock = self.own_pipeline[SRUS], self.own_excess[SRUS], stock[..., SRUS, :]
        waits, extra = self.from_depot(own[:, DEPOT], own_excess[:, DEPOT], stock[..., DEPOT], SRUS)
        at_base = np.arange(own.shape[1]) > 0
        mean, excess = own + waits * at_base, own_excess + extra * at_base
        waits[..., BASES], spread = self._waiting(
            mean[..., BASES], excess[..., BASES], stock[..., BASES], (SRUS, BASES)
        )
        extra[..., BASES] = waits[..., BASES] * self._lumps[0][SRUS, BASES] + spread
        return DueIn(mean, _ratio(mean, excess)), waits, extra

    def pipelines(self, stock: Ints) -> DueIn:
        """Return every pipeline. Waiting passes from the depot's SRUs to the LRU at the bases."""
        means = np.broadcast_to(self.own_pipeline, stock.shape).copy()
        ratios, mean = np.ones(stock.shape), means[..., LRU, :]
        excess = np.broadcast_to(self.own_excess[LRU], mean.shape).copy()
        if len(self.price) > 1:
            srus, waits, extra = self.for_srus(stock)
            means[..., SRUS, :], ratios[..., SRUS, :] = srus.mean, srus.variance_to_mean
            mean += waits.sum(axis=-2, keepdims=True)
            excess += extra.sum(axis=-2, keepdims=True)
        waits, extra = self.from_depot(
            mean[..., DEPOT], excess[..., DEPOT], stock[..., LRU, DEPOT], LRU
        )
        mean[..., BASES] += waits[..., BASES]
        excess[..., BASES] += extra[..., BASES]
        ratios[..., LRU, :] = _ratio(mean, excess)
        return DueIn(means, ratios)

    def loss(self, backorders: Floats, sites: Ints | slice = slice(None)) -> Floats:
        """Return the loss from the LRU's backorders, which have sites along the last axis."""
        objective = self.objective
        loss = (objective.finite_loss if objective.fleet else objective.loss)(backorders, sites)
        return loss if self.site_weight is None else loss * self.site_weight[sites]

    def on_aircraft(self, stock: Ints) -> Floats:
        """Return the backorders that ground aircraft, by site."""
        found, lru = self.pipelines(stock), np.s_[..., 0, :]
        backorders = expected_backorders(found.mean[lru], stock[lru], found.variance_to_mean[lru])
        backorders[..., 0] *= self.share[0, 0]
        return backorders

    def protected(self, level: float) -> Ints:
        """Return the stock that gives every place this protection, working down from the depot."""
        stock = self.held.copy()
        for place in itertools.product((SRUS, LRU), (DEPOT, BASES)):
            found = self.pipelines(stock)
            needed = spares_needed(found.mean[place], level, found.variance_to_mean[place])
            stock[place] += np.maximum(needed - stock[place], 0) * self.buyable[place]
        return stock

    def cost(self, stock: Ints) -> Floats:
        return self.outlay((stock - self.held).sum(axis=-1)).sum(axis=-1)

    def outlay(self, added: Ints, members: slice = slice(None)) -> Floats:
        """Return the cost of the units added of each member, or infinity if they cannot be had."""
        price = self.price[members]
        if self.pool is None:
            return added * price
        bought = np.maximum(added - self.pool[members], 0)
        return np.where((bought > 0) & (price == 0), np.inf, bought * price)

    def pooled(self, movable: Ints, listed: Bools) -> "Family":
        """Return the family with the `movable` units taken up, to be put at any place `listed`."""
        pool = movable.sum(axis=1)
        if not pool.any():
            return self
        return replace(
            self,
            held=self.held - movable,
            pool=pool,
            buyable=self.buyable | (listed & (pool[:, None] > 0)),
            most=np.where(self.price > 0, np.inf, pool)[:, None],
        )

    def only(self, members: Ints) -> "Family":
        """Return the family of these members, as if the other SRUs never had to be waited for."""
        by_member = "price", "own_pipeline", "share", "held", "buyable"
        kept = {name: getattr(self, name)[members] for name in by_member}
        most = np.broadcast_to(self.most, self.held.shape)[members]
        return replace(self, **kept, lumps=self._lumps[0][members], most=most)

    @functools.cached_property
    def at_held(self) -> DueIn:
        return self.pipelines(self.held)

    @functools.cached_property
    def most_added(self) -> Ints:
        """Return the units that could be worth adding at each place, at any price."""
        worst = self.at_held
        top = ample_stock(worst.mean, NEGLIGIBLE, worst.variance_to_mean + 0.05 * self.vari_metric)
        return np.clip(top - self.held, 0, self.most).astype(np.int64) * self.buyable

    @functools.cached_property
    def counted_from(self) -> Ints:
        """Return the LRU's stock at the bases, capped where more would make no difference."""
        worst = self.at_held
        enough = ample_stock(worst.mean[0, 1:], 1e-30, worst.variance_to_mean[0, 1:] + 1)
        return np.minimum(self.held[0, 1:], enough)

    def ladders(self, stock: Ints, rungs: int | None = None) -> tuple[Floats, Floats]:
        """Return grounding backorders at the depot, and at each base with 0, 1, ... more units.

        The second has the axes stock, rung and base. The LRU's stock at the bases is not read.
        """
        found = self.pipelines(stock)
        mean, ratio = found.mean[:, 0], found.variance_to_mean[:, 0]
        depot = np.zeros(len(stock))
        if self.share[0, 0]:
            depot = self.share[0, 0] * expected_backorders(mean[:, 0], stock[:, 0, 0], ratio[:, 0])
        rungs = rungs or int(self.most_added[0, 1:].max(initial=0)) + 1
        ladder = backorder_ladder(mean[:, 1:], self.counted_from, ratio[:, 1:], rungs)
        return depot, np.where(self.buyable[0, 1:, None], ladder, ladder[..., :1]).swapaxes(1, 2)
