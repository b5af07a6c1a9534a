"""This replays recorded demand against a stock s, with each unit replaced after its lead time L.

    due in(t) = demand in (t - L, t]        backorders(t) = (due in(t) - s)+

This is the stock balance of Tang (2017), equation 4, on the history in place of a distribution.
"""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.demand.record import DemandRecord
from xlspares.models.stocking.backorders import expected_backorders


@dataclass(frozen=True)
class Replay:
    """This holds the units due in at the end of each period (columns) for each part (rows)."""

    due: Floats
    due_before: Floats
    """This much of `due` was demanded before that period."""

    @classmethod
    def of(cls, record: DemandRecord, lead_periods: Floats, replayed: int) -> "Replay":
        """Replay the last `replayed` periods, whose pipelines reach back into the earlier ones.

        A lead time that ends inside a period takes a random share of that period's orders, whose
        size is the part's lot, or is judged from its variance to mean.
        """
        history = record.demand
        parts, periods = history.shape
        whole = np.floor(lead_periods + 1e-9).astype(int)[:, None]
        fraction = np.maximum(lead_periods[:, None] - whole, 0.0)
        # Column 0 stands for the unrecorded periods before the history.
        padded = np.column_stack((np.zeros(parts), history))
        ends = np.arange(periods - replayed, periods) + 1
        edge, totals = np.maximum(ends - whole, 0), padded.cumsum(axis=1)
        due = totals[:, ends] - np.take_along_axis(totals, edge, axis=1)
        split = np.take_along_axis(padded, edge, axis=1)
        spread = ((history - record.rate[:, None] * record.exposure) ** 2).sum(axis=1)
        order_size = np.maximum(spread / np.maximum(history.sum(axis=1), 1e-12), record.lot_size())
        orders = np.maximum(np.rint(split / order_size[:, None]), 1).astype(np.int64)
        due += split * np.random.default_rng(0).binomial(orders, fraction) / orders
        return cls(due, np.where(whole > 0, np.maximum(due - padded[:, ends], 0.0), 0.0))

    def backorders(self, stock: Ints) -> Floats:
        return np.maximum(self.due - stock[:, None], 0)

    def fill_rate(self, stock: Ints) -> float:
        """Return the share of units demanded that came from the shelf, or NaN if there was none."""
        demanded = self.due - self.due_before
        issued = np.clip(stock[:, None] - self.due_before, 0, demanded)
        return float(issued.sum() / demanded.sum()) if demanded.any() else np.nan


def requests_waiting(history: Floats, backorders: Floats) -> Floats:
    """Count, for each part and replayed period, the periods whose demand is not wholly filled.

    Demands are filled in turn, so the backorders are always the latest units asked for.

    >>> requests_waiting(np.array([[5.0, 0, 2, 1]]), np.array([[3.0, 1]])).tolist()
    [[2.0, 1.0]]
    """
    parts, periods = history.shape
    units, requests = history.ravel().cumsum(), np.append(0, np.cumsum(history.ravel() > 0))
    first = periods * np.arange(parts)[:, None]
    now = first + np.arange(periods - backorders.shape[1], periods)
    oldest = np.clip(units.searchsorted(units[now] - backorders + 1e-6), first, now + 1)
    return (requests[now + 1] - requests[oldest]).astype(float)


def predicted_fill_rate(
    pipeline: Floats, variance_to_mean: Floats, lead_periods: Floats, stock: Ints
) -> float:
    """Predict `Replay.fill_rate`, as one less the backorders that a period adds per unit."""
    earlier = pipeline * np.maximum(1 - 1 / lead_periods, 0.0)
    before, after = expected_backorders([earlier, pipeline], stock, variance_to_mean)
    demanded = (pipeline - earlier).sum()
    return float(np.clip(1 - (after - before).sum() / demanded, 0, 1)) if demanded else np.nan
