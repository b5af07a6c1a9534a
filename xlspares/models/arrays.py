"""These are the models' array types, and the operations on runs and orders that numpy lacks."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_FEW = 1500


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """Lay runs of these lengths end to end, and return each element's run and its place in it.

    >>> [part.tolist() for part in runs(np.array([2, 0, 1]))]
    [[0, 0, 2], [0, 1, 0]]
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def starts_of(group: Ints) -> Ints:
    """Return where each run of equal values begins."""
    return np.flatnonzero(np.concatenate(([len(group) > 0], group[1:] != group[:-1])))


def running_total(values: Floats) -> Floats:
    """Return the totals of the first 0, 1, 2, ... values."""
    totals = np.zeros(len(values) + 1)
    values.cumsum(out=totals[1:])
    return totals


def stable_order(values: np.ndarray) -> Ints:
    """Return a stable argsort. On a long array, a quicksort and a sort of ties take half as long.

    >>> stable_order(np.tile([2.0, 1.0], 1000))[[0, 1, 1000, 1001]].tolist()
    [1, 3, 0, 2]
    """
    if len(values) < _FEW or np.isnan(values).any():
        return np.argsort(values, kind="stable")
    if values.dtype == np.float32:  # A value's bits and its place fit in one whole number.
        size = np.abs(values).view(np.int32).astype(np.int64) << 32
        return np.sort(np.where(values < 0, -size, size) + np.arange(len(values))) & 0xFFFFFFFF
    order = np.argsort(values)
    ranked = values[order]
    rank = np.append(0, np.cumsum(ranked[1:] != ranked[:-1]))
    if rank[-1] == len(values) - 1:
        return order
    rank *= len(values)
    return np.sort(rank + order) - rank
