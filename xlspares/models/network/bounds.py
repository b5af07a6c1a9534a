"""These bound the Lagrangian of a family that has too many stocks to try them all."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.network.branching import Branching
from xlspares.models.network.family import Family
from xlspares.models.network.upstream import StockBox

_WORK_FOR_AN_SRU = 6e4
_BRANCHINGS = 12
"""A base's backorders cost so many times less in branching than in a box."""
_MOST_WORK = 5e5
_SRUS_TOGETHER, _MOST_SRUS = 7, 8
_NEAR, _FAR = 0.97, 0.8
"""Below these shares of the best Lagrangian known, the next kind of bound is tried."""


def relaxed_bound(box: StockBox, work: float, known: float) -> tuple[float, Ints]:
    """Return a lower bound, and any upstream stock found with a Lagrangian below `known`."""
    family, lower, stocks = box.family, -math.inf, box.family.held[None][:0]
    srus, effort = len(family.price) - 1, max(work, _WORK_FOR_AN_SRU)
    branchings = _BRANCHINGS * min(effort, _MOST_WORK)
    if work and srus <= _MOST_SRUS:
        lower, stocks = Branching(box).least(known, branchings)
    if work and srus > _SRUS_TOGETHER and lower < _NEAR * known:
        groups = _groups(family, box.multiplier, math.ceil(srus / _SRUS_TOGETHER))
        share = branchings * _SRUS_TOGETHER / srus
        by_group = (weight * Branching(own).least(math.inf, share)[0] for weight, own in groups)
        lower = max(lower, sum(by_group))
    if lower < _FAR * known:
        # Freeing places is worth much work only if there is plenty.
        lower = max(lower, box.within(work if work > _WORK_FOR_AN_SRU else 0).least())
        if work:
            lower = max(lower, bound_by_sru(family, box.multiplier, effort))
    return lower, stocks


def _groups(family: Family, multiplier: float, count: int) -> Iterator[tuple[float, StockBox]]:
    """Yield a weight and a box for each group of SRUs, in which the other SRUs are ample.

    The true loss is at least each of those losses, and so at least any weighted mean of them. A
    group with weight w then counts as it would alone at its prices over w.
    """
    size = family.price * np.sqrt(family.own_pipeline.sum(axis=1))
    ranked = 1 + np.argsort(-size[1:])[: np.count_nonzero(size[1:])]
    for members in np.array_split(ranked, max(min(count, len(ranked)), 1)):
        weight = size[members].sum() / size[1:].sum() if len(members) else 1.0
        alone = family.only(np.append(0, members))
        alone = replace(alone, price=np.append(alone.price[0], alone.price[1:] / weight))
        yield weight, StockBox.of(alone, multiplier, 0.0, math.inf)


def bound_by_sru(family: Family, multiplier: float, work: float) -> float:
    groups = _groups(family, multiplier, len(family.price))
    return sum(weight * box.within(work).least() for weight, box in groups)
