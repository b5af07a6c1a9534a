"""This turns the stock that a pool should become into the moves that are worth making."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.network.family import Family

NOT_WORTH_MOVING = 1e-5
"""So few backorders are about five minutes of waiting in a year."""
_SINGLY = 40
"""More units than this between two sites are put back several at a time."""


def transfers(change: Ints) -> Iterator[tuple[int, int, int]]:
    """Yield from, to and units for a part's change of stock by site. What is left is bought.

    >>> list(transfers(np.array([2, -3, 4])))
    [(1, 2, 3)]
    """
    left = change.copy()
    while left.min() < 0 < left.max():
        source = int(left.argmin())
        fitting = np.flatnonzero(left == -left[source])
        to = int(fitting[0] if len(fitting) else left.argmax())
        units = int(min(-left[source], left[to]))
        left[source] += units
        left[to] -= units
        yield source, to, units


def with_unused(stock: Ints, held: Ints) -> Ints:
    """Return the stock with the pool's units that were put nowhere left where they are."""
    unused, taken = np.maximum((held - stock).sum(axis=1), 0), np.maximum(held - stock, 0)
    earlier = np.cumsum(taken, axis=1) - taken
    return stock + np.clip(unused[:, None] - earlier, 0, taken)


def _put_back(family: Family, stock: Ints, held: Ints) -> Ints:
    """Return the stock itself, and then every way to undo one move."""
    change, stocks = stock - held, [stock]
    for member, source in np.argwhere(change < 0):
        for to in np.flatnonzero(change[member] > 0):
            most = min(-change[member, source], change[member, to])
            for units in {1, 1 + most // _SINGLY}:
                stocks.append(stock.copy())
                stocks[-1][member, [source, to]] += units, -units
    return np.array(stocks)


def fewest_moves(
    families: Sequence[Family],
    stocks: Sequence[Ints],
    held: Sequence[Ints],
    meets: Callable[[Floats], bool] | None,
    sites: int,
) -> list[Ints]:
    """Undo moves, the least useful first, and leave the cost as it is.

    Under a target, which `meets` judges from each site's loss, they are undone for as long as it
    is met. With none, only those that gain next to nothing are.
    """
    kept = [with_unused(own.astype(np.int64), was) for own, was in zip(stocks, held, strict=True)]
    total, queue = np.zeros(sites), list[tuple[float, int]]()
    options: dict[int, list[tuple[float, Ints, Floats]]] = {}

    def offer(index: int) -> Floats:
        family, tried = families[index], _put_back(families[index], kept[index], held[index])
        losses = family.loss(family.on_aircraft(tried))
        rises = losses[1:] - losses[0]
        units = np.abs(tried[1:] - tried[0]).sum(axis=(1, 2)) / 2
        # A batch goes before its own first unit unless it costs clearly more for each.
        each = np.maximum(rises.sum(axis=1), 1e-15) / units
        order = np.argsort(each / np.where(units > 1, 2, 1))[::-1]
        options[index] = [(each[at], tried[1 + at], rises[at]) for at in order]
        if len(order):
            heapq.heappush(queue, (each[order[-1]], index))
        return losses[0]

    for index, family in enumerate(families):
        total[family.sites] += offer(index)
    limit = math.inf if meets else NOT_WORTH_MOVING
    while queue:
        index = heapq.heappop(queue)[1]
        family, (each, stock, rise) = families[index], options[index].pop()
        after = total.copy()
        after[family.sites] += rise
        scale = min(family.objective.weight.max(), 1.0) or 1.0
        if each <= limit * scale and (meets is None or meets(after)):
            kept[index], total = stock, after
            offer(index)
        elif options[index]:
            heapq.heappush(queue, (options[index][-1][0], index))
    return kept
