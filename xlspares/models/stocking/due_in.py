"""This measures a stock against the units due in, where some removals are scheduled.

Evenly spaced removals keep k or k + 1 units due, the second for a share f of the time, where their
pipeline is k + f. The random ones add X, as in `backorders`. So each measure is a mixture:

    EBO(s) = (1 - f) E(X + k - s)+ + f E(X + k + 1 - s)+
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking import backorders

Measure = Callable[[Floats, ArrayLike, Floats], Floats]
_ROUNDING = 1e-9


@dataclass(frozen=True)
class DueIn:
    """`mean` includes the scheduled units, and `variance_to_mean` is that of the random ones.

    >>> DueIn(np.array([2.5]), np.ones(1), np.array([2.5])).backorders(np.array([2])).tolist()
    [0.5]
    """

    mean: Floats
    variance_to_mean: Floats
    scheduled: Floats | None = None

    def __getitem__(self, which: Ints | slice) -> "DueIn":
        scheduled = None if self.scheduled is None else self.scheduled[which]
        return DueIn(self.mean[which], self.variance_to_mean[which], scheduled)

    @property
    def random(self) -> Floats:
        return self.mean if self.scheduled is None else np.maximum(self.mean - self.scheduled, 0)

    @property
    def most_scheduled(self) -> Ints | int:
        return 0 if self.scheduled is None else np.ceil(self.scheduled - _ROUNDING).astype(np.int64)

    def mixed(self, measure: Measure, stock: ArrayLike) -> Floats:
        """Apply a measure of the random units against a stock, allowing for the scheduled ones."""
        if self.scheduled is None:
            return measure(self.mean, stock, self.variance_to_mean)
        left = np.asarray(stock) - self.most_scheduled
        fewer = np.clip(self.most_scheduled - self.scheduled, 0, 1)
        usual, eased = (measure(self.random, left + k, self.variance_to_mean) for k in (0, 1))
        return (1 - fewer) * usual + fewer * eased

    def backorders(self, stock: ArrayLike) -> Floats:
        return self.mixed(backorders.expected_backorders, stock)

    def removed(self, stock: ArrayLike) -> Floats:
        """Return the backorders that one more unit removes."""
        return self.mixed(backorders.backorders_removed, stock)

    def protection(self, stock: ArrayLike) -> Floats:
        return 1 - self.removed(stock)

    def fill_rate(self, stock: ArrayLike) -> Floats:
        """Return the share issued at once. With no pipeline, even an empty shelf fills all."""
        filled = self.mixed(backorders.fill_rate, stock)
        if self.scheduled is not None:
            # A scheduled removal always finds as many of the others still due.
            left = np.asarray(stock) - self.most_scheduled
            on_time = backorders.protection(self.random, left, self.variance_to_mean)
            filled += (on_time - filled) * self.scheduled / np.maximum(self.mean, 1e-300)
        return np.where(self.mean > 0, filled, np.asarray(stock) >= 0)

    def spares_needed(self, level: ArrayLike) -> Ints:
        stock = backorders.spares_needed(self.random, level, self.variance_to_mean)
        if self.scheduled is None:
            return stock
        stock = stock + self.most_scheduled
        return stock - ((stock > 0) & (self.protection(stock - 1) >= np.asarray(level)))

    def ample(self, risk: float) -> Ints:
        for_random = backorders.ample_stock(self.random, risk, self.variance_to_mean)
        return for_random + self.most_scheduled
