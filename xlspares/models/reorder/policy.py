"""An (r, Q) policy orders Q units whenever the position falls to r (Hadley and Whitin 1963).

After a lump of demand, as many lots are ordered as bring it back above r. The position is then
uniform on r + 1 to r + Q, so each measure is the mean of its one-for-one value over those stocks.
With G(r) the sum of EBO(s) for s above r, and m the pipeline:

    EBO = (G(r) - G(r + Q)) / Q            1 - fill rate = dEBO/dm
    1 - protection = (EBO(r + 1) - EBO(r + Q + 1)) / Q

An r of -1 orders only when a demand is waiting.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats, Ints
from xlspares.models.search.roots import least_whole
from xlspares.models.stocking.backorders import backorder_moments, expected_backorders
from xlspares.models.stocking.due_in import DueIn
from xlspares.models.stocking.purchasing import Sources

_RISK = 1e-9


@dataclass(frozen=True)
class Policy:
    """This holds each part's units due in and its order quantity, and measures reorder points.

    >>> policy, point = Policy(DueIn(np.array([6.0]), np.ones(1)), np.array([10])), np.array([6])
    >>> policy.backorders(point).round(6).tolist(), policy.fill_rate(point).round(6).tolist()
    ([0.118098], [0.903652])
    """

    due: DueIn
    quantity: Ints

    def __getitem__(self, which: Ints) -> "Policy":
        return Policy(self.due[which], self.quantity[which])

    def _mean_of(self, summed: Callable[[Ints], Floats], point: Ints) -> Floats:
        """Return a measure's mean over the positions. `summed` totals it over all above a stock."""
        return np.maximum(summed(point) - summed(point + self.quantity), 0) / self.quantity

    def backorders(self, point: Ints) -> Floats:
        return self._mean_of(lambda stock: self.due.mixed(_backorders_above, stock), point)

    def protection(self, point: Ints) -> Floats:
        return 1 - self._mean_of(lambda stock: self.due.backorders(stock + 1), point)

    def fill_rate(self, point: Ints) -> Floats:
        due = self.due
        unfilled = self._mean_of(lambda stock: due.mixed(_unfilled_above, stock), point)
        if due.scheduled is not None:
            others = DueIn(due.random, due.variance_to_mean)
            late = self._mean_of(lambda s: others.backorders(s + 1 - due.most_scheduled), point)
            unfilled += (late - unfilled) * due.scheduled / np.maximum(due.mean, 1e-300)
        return np.where(due.mean > 0, np.clip(1 - unfilled, 0, 1), 1.0)

    def on_hand(self, point: Ints) -> Floats:
        mean_position = point + (self.quantity + 1) / 2
        return np.maximum(mean_position - self.due.mean + self.backorders(point), 0)

    @property
    def ample(self) -> Ints:
        """Return a point beyond which nothing is gained, with room for a demand's own lump."""
        due = self.due
        lump = np.where(due.mean > 0, due.variance_to_mean, 0)
        return DueIn(due.mean + lump, due.variance_to_mean, due.scheduled).ample(_RISK)

    def least_point(self, measure: Callable[["Policy", Ints], Floats], level: ArrayLike) -> Ints:
        """Return the least point, from -1 up, at which each part's measure reaches its level."""
        wanted = np.broadcast_to(level, self.quantity.shape).astype(float) - 1e-12
        return least_whole(lambda point, at: measure(self[at], point) >= wanted[at], -1, self.ample)

    def to_order(self, point: Ints, position: Ints) -> Ints:
        return np.maximum(-((position - point - 1) // self.quantity), 0) * self.quantity


def _backorders_above(pipeline: Floats, stock: ArrayLike, ratio: Floats) -> Floats:
    mean, variance = backorder_moments(pipeline, np.asarray(stock), ratio)
    return (variance + mean * (mean - 1)) / 2


def _unfilled_above(pipeline: Floats, stock: ArrayLike, ratio: Floats) -> Floats:
    """Return the slope of `_backorders_above` in the pipeline. For Poisson demand it is the EBO."""
    level, lumpy = np.asarray(stock), ratio > 1 + 1e-9
    total = np.zeros(len(level))
    total[~lumpy] = expected_backorders(pipeline[~lumpy], level[~lumpy])
    mean, ratio = np.maximum(pipeline[lumpy], 1e-6), ratio[lumpy]
    change = 1e-3 * np.minimum(mean, np.sqrt(mean * ratio))
    less, more = _backorders_above(np.array([mean - change, mean + change]), level[lumpy], ratio)
    total[lumpy] = (more - less) / (2 * change)
    return total


def economic_quantity(rate: Floats, order_cost: Floats, holding: Floats, sources: Sources) -> Ints:
    """Return the orderable Q with the least `order_cost` x rate / Q + `holding` x Q / 2.

    It is the least orderable one where either cost is 0.

    >>> sources = Sources.of(np.ones(2), pack=np.array([1, 5]))
    >>> economic_quantity(np.full(2, 24), np.full(2, 60), np.full(2, 10), sources).tolist()
    [17, 15]
    """
    ordering = np.where(holding > 0, order_cost * rate, 0.0)
    ideal = np.sqrt(2 * ordering / np.maximum(holding, 1e-300)).clip(1, 1e12)
    larger = sources.order_for(np.ceil(ideal).astype(np.int64))
    smaller = np.maximum(larger - sources.pack, sources.smallest_order)
    costs = [ordering / quantity + holding * quantity / 2 for quantity in (smaller, larger)]
    return np.where(costs[1] < costs[0], larger, smaller)
