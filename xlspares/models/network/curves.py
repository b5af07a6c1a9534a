"""A family's curve gives the least loss that each cost can buy, among some stocks upstream.

Upstream is everything but the LRU's stock at the bases. Once that is fixed the bases are
independent and convex, so marginal analysis shares units among them exactly (Sherbrooke 1968).
The curve is the lower envelope over upstream stocks, and need not be convex.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.network.family import LRU, SRUS, Family
from xlspares.models.search.knapsack import NEGLIGIBLE
from xlspares.models.search.roots import least_whole
from xlspares.models.stocking.backorders import backorders_removed

_MOST_CELLS = 1_500_000
_SRU_LEVELS = 12


@dataclass(frozen=True)
class FamilyCurve:
    """These points rise in cost and fall in loss. The first costs nothing."""

    cost: Floats
    loss: Floats
    stock: np.ndarray
    backorders: Floats
    """These are the backorders that ground aircraft, by point and site."""

    @classmethod
    def best_of(cls, curves: Sequence["FamilyCurve"]) -> "FamilyCurve":
        if len(curves) == 1:
            return curves[0]
        columns = zip(*(vars(curve).values() for curve in curves), strict=True)
        joined = [np.concatenate(column) for column in columns]
        kept = efficient(joined[0], joined[1])
        return cls(*(column[kept] for column in joined))

    def lagrangian(self, multiplier: float) -> Floats:
        return self.loss + multiplier * self.cost


def efficient(cost: Floats, loss: Floats) -> Ints:
    """Return the points that have a lower loss than any cheaper one, in order of cost."""
    order = np.argsort(cost, kind="stable")[: np.isfinite(cost).sum()]
    best_before = np.minimum.accumulate(np.append(np.inf, loss[order]))[:-1]
    order = order[loss[order] < best_before - NEGLIGIBLE / 10]
    return order[np.append(np.diff(cost[order]) > 0, True)]


def _blocks(family: Family, upstream: Ints) -> list[Ints]:
    cells = (family.most_added[0, 1:].max(initial=0) + 1) * family.own_pipeline.shape[1]
    return np.array_split(upstream, min(1 + len(upstream) * cells // _MOST_CELLS, len(upstream)))


def _shared_out(
    family: Family, upstream: Ints, depot: Floats, ladder: Floats
) -> tuple[Floats, Floats, Ints]:
    """Return each stock's cost and loss with 0, 1, ... units at the bases, and their order."""
    count = len(upstream)
    losses = family.loss(ladder, slice(1, None))
    # Rounding error must not put a base's later unit before its earlier one.
    gains = np.minimum.accumulate(losses[:, :-1] - losses[:, 1:], axis=1)
    gains = gains.swapaxes(1, 2).reshape(count, -1)
    order = np.argsort(-gains, axis=1, kind="stable")
    left = np.cumsum(np.take_along_axis(gains, order, axis=1)[:, ::-1], axis=1)[:, ::-1]
    loss = np.column_stack((left, np.zeros(count)))
    loss += (losses[:, -1].sum(axis=1) + family.loss(depot[:, None], slice(0, 1))[:, 0])[:, None]
    added = (upstream - family.held).sum(axis=-1)
    cost = family.outlay(added[:, LRU] + np.arange(loss.shape[1]), LRU)
    return cost + family.outlay(added[:, SRUS], SRUS).sum(axis=1, keepdims=True), loss, order


def lagrangians(family: Family, upstream: Ints, multiplier: float) -> tuple[Floats, Ints]:
    """Return each upstream stock's least loss + multiplier x cost, and its units at the bases."""
    least, units = [], []
    for block in _blocks(family, upstream):
        cost, loss, _ = _shared_out(family, block, *family.ladders(block))
        values = loss + max(multiplier, 1e-300) * cost
        least.append(values.min(axis=1))
        units.append(values.argmin(axis=1))
    return np.concatenate(least), np.concatenate(units)


def upstream_of(family: Family, stocks: Ints) -> Ints:
    upstream = stocks.astype(np.int64)
    upstream[..., 0, 1:] = family.held[0, 1:]
    return upstream


def curve_over(family: Family, upstream: Ints) -> FamilyCurve:
    if family.pool is not None:
        upstream = np.concatenate((family.held[None], upstream[np.isfinite(family.cost(upstream))]))
    return FamilyCurve.best_of([_curve_over(family, block) for block in _blocks(family, upstream)])


def _curve_over(family: Family, upstream: Ints) -> FamilyCurve:
    depot, ladder = family.ladders(upstream)
    _, rungs, bases = ladder.shape
    cost, loss, order = _shared_out(family, upstream, depot, ladder)
    kept = efficient(cost.ravel(), loss.ravel())
    which, units = np.divmod(kept, loss.shape[1])

    # A base gets those of its own units that rank among the first `units` of its upstream stock.
    used, place = np.unique(which, return_inverse=True)
    ranks = np.argsort(order[used], axis=1).reshape(len(used) * bases, rungs - 1)
    lanes = place[:, None] * bases + np.arange(bases)
    spaced = (ranks + np.arange(len(ranks))[:, None] * loss.shape[1]).ravel()
    added = spaced.searchsorted(lanes * loss.shape[1] + units[:, None]) - lanes * (rungs - 1)
    stock = upstream[which].astype(np.int32)
    stock[:, 0, 1:] += added * family.buyable[0, 1:]
    backorders = np.column_stack((depot[which], ladder[which[:, None], added, np.arange(bases)]))
    return FamilyCurve(cost.ravel()[kept], loss.ravel()[kept], stock, backorders)


def depot_stride(family: Family) -> int:
    """Return 1, unless the pipelines are so long that only some depot stocks can be tried."""
    rungs = family.most_added[0, 1:].max(initial=0) + 1
    cells = rungs * family.own_pipeline.shape[1] * family.most_added[0, 0]
    return 1 + int(cells // (4 * _MOST_CELLS))


def first_curve(family: Family) -> FamilyCurve:
    """Return the exact curve of an LRU with no SRUs, or else one from a few levels of theirs."""
    most = family.most_added[0, 0]
    if family.most_added[1:].any():
        stocks = _sru_stocks(family)
        added = np.ceil(np.linspace(0, 1, 14) ** 2 * most).astype(np.int64)
    else:
        stocks = family.held[None]
        added = np.append(np.arange(0, most, depot_stride(family)), most)
    depot_levels = family.held[0, 0] + np.unique(added)
    upstream = np.repeat(stocks, len(depot_levels), axis=0)
    upstream[:, 0, 0] = np.tile(depot_levels, len(stocks))
    return curve_over(family, upstream)


def _sru_stocks(family: Family) -> Ints:
    """Return stocks from none to ample, in which each SRU's risk is in step with its price."""
    dearest = max(family.price.max(), 1e-300)
    worth = np.append(np.geomspace(1, 1e-3, _SRU_LEVELS - 3), [1e-5, 1e-12])
    risk = worth[:, None, None] * family.price[1:, None] / dearest
    stocks = np.repeat(family.held[None], len(worth), axis=0)
    for sites, weight in ((slice(0, 1), 0.4), (slice(1, None), 1.0)):
        found, at = family.pipelines(stocks), (slice(None), slice(1, None), sites)
        law = found.mean[at], found.variance_to_mean[at]
        stocks[at] += _least_added(*law, stocks[at], family.most_added[1:, sites], weight, risk)
    # An SRU with no price cannot be had beyond its pool.
    beyond = np.isinf(family.outlay((stocks - family.held).sum(axis=-1)))
    stocks = np.where(beyond[..., None], family.held, stocks)
    return np.unique(np.concatenate((family.held[None], stocks)), axis=0)


def _least_added(
    mean: Floats, ratio: Floats, held: Ints, most_added: Ints, weight: float, risk: Floats
) -> Ints:
    """Return the fewest units after which one more removes at most `risk` of weighted EBO."""
    most = np.broadcast_to(most_added, held.shape).ravel()
    mean, ratio, stock, risk = (a.ravel() for a in np.broadcast_arrays(mean, ratio, held, risk))

    def is_enough(more: Ints, at: Ints) -> Bools:
        return weight * backorders_removed(mean[at], stock[at] + more, ratio[at]) <= risk[at]

    return least_whole(is_enough, 0, most).reshape(held.shape)
