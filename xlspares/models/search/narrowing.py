"""Lagrangian narrowing proves a plan of many parts optimal, while searching few levels of each.

At a multiplier m, each part has a level with the least value + m x usage of the limit, and those
minima add up to a bound on any plan (Everett 1963). So a plan within some spread of that bound has
every part within that spread of its own minimum. Once those levels have been searched,

    least value >= min(least value among them, Lagrangian bound + spread)

The spread starts small, because a better plan found there shrinks what else must be searched.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Ints
from xlspares.models.search.knapsack import NEGLIGIBLE, Selection, relative_gap

ROUNDING_MARGIN = 1.001
"""A spread is widened by this factor, so that rounding error rules out no level."""
Searched = tuple[Ints, float, Selection]
"""A search gives its best levels, their value, and the knapsack's own result."""


@dataclass(frozen=True)
class Incumbent:
    """This holds the best plan so far, its value, and a value that no plan is below."""

    levels: Ints
    value: float
    bound: float

    @classmethod
    def of(cls, levels: Ints, value: float, searched: Selection, bound: float) -> "Incumbent":
        """Keep the search's gap, but not its value, which is a difference of large sums."""
        return cls(levels, value, max(value - max(searched.value - bound, 0.0), 0.0))


def close_gap(
    search: Callable[[Incumbent, float, bool], Searched | None],
    best: Incumbent,
    lagrangian_bound: float,
    spread: float,
    growth: float,
    wanted_gap: float,
    deadline: float,
    least_spread: float = NEGLIGIBLE,
) -> Incumbent:
    """Search ever wider spreads, until the relative gap is as small as wanted or time is up.

    `search` takes the incumbent, a spread, and whether that spread holds every better plan. It
    returns None if the levels are too many. The spread then shrinks toward `least_spread`, unless
    something has been proved already.
    """
    while relative_gap(best.value, best.bound) > wanted_gap and time.monotonic() < deadline:
        is_last = spread >= best.value - lagrangian_bound
        if (result := search(best, spread, is_last)) is None:
            if best.bound > lagrangian_bound or spread < least_spread:
                break
            spread /= growth
            continue
        bound = max(best.bound, min(result[2].bound, lagrangian_bound + spread))
        found = Incumbent.of(*result, bound)
        best = found if found.value <= best.value else replace(best, bound=min(bound, best.value))
        if is_last:
            break
        spread = min(growth * spread, best.value - lagrangian_bound)
    return best


def farthest_level(
    is_too_far: Callable[[Ints, Ints], Bools], start: Ints, end: Ints, stride: int = 1
) -> Ints:
    """Go from `start` toward `end` in doubling strides, and stop one short of a level too far.

    `is_too_far` takes some levels and their places in `start`. Whatever lies beyond such a level
    must be too far as well.

    >>> farthest_level(lambda level, _: abs(level) > 5, np.zeros(2, int), np.array([-99, 3]))
    array([-7,  3])
    """
    side, distance, edge = np.sign(end - start), np.abs(end - start), end.copy()
    which = np.arange(len(start))
    while len(which := which[distance[which] >= stride]):
        probe = start[which] + side[which] * stride
        beyond = is_too_far(probe, which)
        edge[which[beyond]] = (probe - side[which])[beyond]
        which, stride = which[~beyond], 2 * stride
    return edge
