"""This searches a family whose first units cost nothing, because they are owned and can be moved.

With M units in its pool, n units of a member cost p (n - M)+, which does not split by site. For any
shadow price q from 0 to p that is at least q (n - M), which does. So the family at shadow prices
bounds the true one, most closely where it wants just the pool, or more at the full price.
"""

import math
from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.network import upstream
from xlspares.models.network.curves import lagrangians, upstream_of
from xlspares.models.network.family import Family

_PRICINGS, _MOST_SWAPS, _SWAPS_TRIED = 8, 30, 3
_WORTHLESS = 1e-9
"""A shadow price need not fall below that of a unit which removes this much loss."""


def at_prices(family: Family, prices: Floats, most_cost: float = math.inf) -> Family:
    """Return the family with no pool, and no more at a place than the pool and `most_cost` give."""
    assert family.pool is not None
    bought = np.where(family.price > 0, most_cost, 0.0) / np.maximum(family.price, 1e-12)
    return replace(family, price=prices, pool=None, most=(family.pool + bought)[:, None])


def near_best(
    family: Family, prices: Floats, multiplier: float, slack: float, most_cost: float
) -> tuple[upstream.StockBox, upstream.Pool]:
    """Return a box of every stock whose true Lagrangian is within `slack` of the prices' bound."""
    assert family.pool is not None
    beyond = multiplier * np.where(family.price > 0, family.price - prices, 1e100)
    priced = at_prices(family, prices, most_cost)
    most = np.minimum(priced.most, (family.pool + slack / np.maximum(beyond, 1e-100))[:, None])
    box = upstream.StockBox.of(replace(priced, most=most), multiplier, slack, math.inf)
    return box, upstream.Pool(family.pool, beyond)


def descend(family: Family, start: Ints, multiplier: float, prices: Floats) -> tuple[Ints, Floats]:
    """Return good upstream stocks and the shadow prices, from a first guess at each."""
    multiplier, start = max(multiplier, 1e-100), upstream_of(family, start)
    stocks, prices = _price(family, start, multiplier, prices)
    stocks = np.concatenate((start[None], stocks))
    start = stocks[lagrangians(family, stocks, multiplier)[0].argmin()]
    near = _swap(family, at_prices(family, prices), start, multiplier)
    return np.concatenate((stocks, near)), prices


def _price(family: Family, stock: Ints, multiplier: float, prices: Floats) -> tuple[Ints, Floats]:
    """Raise each price while more than the pool is wanted, in steps that shrink when it turns."""
    assert family.pool is not None
    top = np.where(family.price > 0, family.price, upstream.worth(family) / multiplier)
    least = np.minimum(_WORTHLESS / multiplier, top)
    prices = np.where(prices > 0, np.clip(prices, least, top), 0.03 * top)
    step, before = np.ones(len(top)), np.zeros(len(top))
    stocks, best = [], (-math.inf, prices)
    for _ in range(_PRICINGS):
        priced = at_prices(family, prices)
        stock = upstream.descend(priced, stock, multiplier)[0]
        stocks.append(stock)
        value, at_bases = lagrangians(priced, stock[None], multiplier)
        dual = value[0] - multiplier * prices @ family.pool
        best = max(best, (dual, prices), key=lambda found: found[0])
        wanted = (stock - family.held).sum(axis=1)
        wanted[0] += at_bases[0]
        way = np.sign(wanted - family.pool)
        step *= np.where(way * before < 0, 0.4, np.where(way * before > 0, 1.3, 1.0))
        moved = np.clip(prices * np.exp(way * step), least, top)
        if np.array_equal(moved, prices):
            break
        prices, before = moved, np.where(way, way, before)
    return np.array(stocks), best[1]


def _swap(family: Family, priced: Family, stock: Ints, multiplier: float) -> Ints:
    """Return a local minimum of the true Lagrangian, and the stocks a unit or a move from it."""
    members, sites = family.held.shape
    top = family.held + family.most_added
    unit = np.eye(members * sites, dtype=np.int64).reshape(-1, members, sites)
    unit = np.delete(unit, np.arange(1, sites), axis=0)
    for _ in range(_MOST_SWAPS):
        steps = np.concatenate((unit, -unit))
        steps = steps[((stock + steps >= family.held) & (stock + steps <= top)).all(axis=(1, 2))]
        if not len(steps):
            return stock[None]
        steps = steps[np.argsort(lagrangians(priced, stock + steps, multiplier)[0])]
        moves = [0 * unit[:1]]
        for change in steps.sum(axis=2).T:
            more, less = steps[change > 0][:_SWAPS_TRIED], steps[change < 0][:_SWAPS_TRIED]
            moves += [more, less, (more[:, None] + less).reshape(-1, members, sites)]
        tried = stock + np.concatenate(moves)
        values = lagrangians(family, tried, multiplier)[0]
        if values.min() >= values[0] - _WORTHLESS:
            break
        stock = tried[values.argmin()]
    return tried
