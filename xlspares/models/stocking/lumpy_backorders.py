"""This gives expected backorders quickly at many stocks of each part, where demand is lumpy.

One negative binomial tail costs as much as dozens of probabilities, each of which follows from the
last. With e the variance to mean less 1, and sums that run down from a top stock:

    P(X = k + 1) = P(X = k) (pipeline + k e) / ((k + 1) (1 + e))
    P(X > s) = P(X > s + 1) + P(X = s + 1)        EBO(s) = EBO(s + 1) + P(X > s)
"""

import numpy as np

from xlspares.models.arrays import Floats, Ints, starts_of
from xlspares.models.stocking.backorders import backorders_removed, expected_backorders
from xlspares.models.stocking.due_in import DueIn

_FEWEST_STOCKS = 5_000
_RUNGS_FOR_A_TAIL = 30
_LEAST_EXCESS = 1e-6
_RAREST_NONE = -500.0
"""This is the log of the least P(X = 0) to start from, well clear of underflow."""


def backorders_along(due_in: DueIn, part: Ints, stock: Ints) -> Floats:
    """Return `due_in[part].backorders(stock)`, where each part's stocks are together and rise."""
    if len(part) < _FEWEST_STOCKS or due_in.scheduled is not None:
        return due_in[part].backorders(stock)
    first = starts_of(part)
    count = np.diff(first, append=len(part))
    own, top = due_in[part[first]], stock[first + count - 1]
    excess = np.maximum(own.variance_to_mean - 1, _LEAST_EXCESS)
    log_none = -own.mean * np.log1p(excess) / excess
    is_summed = (excess > _LEAST_EXCESS) & (log_none > _RAREST_NONE)
    is_summed &= (stock[first] >= 0) & (top < _RUNGS_FOR_A_TAIL * count)
    # Parts whose ladders are about as long are summed together, and the rest are band -1.
    band = np.where(is_summed, 3 * np.log(np.maximum(top, 8)), -1).astype(np.int8)
    owner = np.repeat(np.arange(len(first)), count)
    found, band_of_stock = np.empty(len(part)), band[owner]
    for number in np.unique(band):
        alike, at = np.flatnonzero(band == number), np.flatnonzero(band_of_stock == number)
        if number < 0:
            found[at] = due_in[part[at]].backorders(stock[at])
        else:
            highest = int(top[alike].max())
            table = _from_the_top(own[alike], log_none[alike], highest)
            found[at] = table[np.cumsum(band == number)[owner[at]] - 1, highest - stock[at]]
    return found


def _from_the_top(due_in: DueIn, log_none: Floats, top: int) -> Floats:
    """Return a row for each part, with its EBO at `top`, `top` - 1 and so on to 0."""
    mean, ratio, counts = due_in.mean, due_in.variance_to_mean, np.arange(top)
    chances = np.empty((len(mean), top + 1))
    chances[:, 0] = np.exp(log_none)
    chances[:, 1:] = np.outer(mean / ratio, 1 / (counts + 1))
    chances[:, 1:] += np.outer(1 - 1 / ratio, counts / (counts + 1))
    table = np.cumprod(chances, axis=1, out=chances)[:, ::-1]
    table[:, 0] += backorders_removed(mean, top, ratio)
    tails = np.cumsum(table[:, :-1], axis=1)
    table[:, 0], table[:, 1:] = expected_backorders(mean, top, ratio), tails
    return np.cumsum(table, axis=1)
