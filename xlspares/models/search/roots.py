"""These functions bisect, or minimise in one dimension, for many problems at once."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlspares.models.arrays import Bools, Floats, Ints

_Whole = TypeVar("_Whole", np.int64, np.float64)


def boundary(
    holds: Callable[[Floats], Bools], low: ArrayLike, high: ArrayLike, steps: int = 64
) -> Floats:
    """Return the highest point at which a condition holds, if it holds at all those below it.

    >>> round(float(boundary(lambda x: x * x < 2, 0, 2)), 9)
    1.414213562
    """
    below, above = np.asarray(low, float), np.asarray(high, float)
    for _ in range(steps):
        middle = (below + above) / 2
        inside = holds(middle)
        below, above = np.where(inside, middle, below), np.where(inside, above, middle)
    return below


def least_whole(
    holds: Callable[[NDArray[_Whole], Ints], Bools],
    low: ArrayLike,
    high: NDArray[_Whole],
    in_logs: bool = False,
) -> NDArray[_Whole]:
    """Return the least whole number in each range at which a condition starts to hold, or its end.

    `holds` takes a number from each range that is still open, and the places of those ranges.
    Halving them `in_logs` is quicker where most answers lie near `low`.

    >>> least_whole(lambda n, _: n * n >= 50, 0, np.array([100, 5])).tolist()
    [8, 5]
    """
    least, most = np.full_like(high, low), high.copy()
    which, origin = np.flatnonzero(least < most), least - 2
    while len(which):
        first, last = least[which], most[which]
        middle = (first + last) // 2
        if in_logs:
            above = np.sqrt((first - origin[which] - 1.0) * (last - origin[which]))
            middle = np.clip(origin[which] + above.astype(np.int64), first, middle)
        reached = holds(middle, which)
        most[which[reached]], least[which[~reached]] = middle[reached], middle[~reached] + 1
        which = which[least[which] < most[which]]
    return np.maximum(least, most)


def lowest_point(function: Callable[[Floats], Floats], high: Floats) -> Floats:
    """Return where each of several functions is least between 0 and `high`, by ever finer grids.

    Points go down the first axis and functions along the second.

    >>> lowest_point(lambda x: (x - [1, 9]) ** 2, np.array([4.0, 4.0])).round(6).tolist()
    [1.0, 4.0]
    """
    low, each = np.zeros(len(high)), np.arange(len(high))
    for points in (65, *[9] * 12):
        grid = np.linspace(low, high, points)
        best = function(grid).argmin(axis=0)
        low = grid[np.maximum(best - 1, 0), each]
        high = grid[np.minimum(best + 1, points - 1), each]
    return grid[best, each]
