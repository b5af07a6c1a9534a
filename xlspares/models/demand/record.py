"""A demand record holds demand by period, with the exposure that gave rise to it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints

_BY_CHANCE = 0.01
_CELLS_IN_A_BLOCK = 30_000


@dataclass(frozen=True)
class DemandRecord:
    """Parts are rows and periods columns, oldest first.

    An exposure of 1 is a whole period of the usual flying, and 0 marks a period that is unknown.
    """

    demand: Floats
    exposure: Floats

    @classmethod
    def of(cls, demand: Floats, exposure: Floats | float = 1.0) -> "DemandRecord":
        """Make a record. A part of which nothing is known counts as watched and never demanded."""
        each = np.broadcast_to(np.asarray(exposure, float), demand.shape)
        if each.all():
            return cls(np.array(demand), each)
        if not (is_known := each.sum(axis=1) > 0).all():
            each = np.where(is_known[:, None], each, each.max(axis=0) if each.any() else 1.0)
        return cls(demand * (each > 0), each)

    @property
    def periods(self) -> int:
        return self.demand.shape[1]

    @property
    def known(self) -> Bools:
        return self.exposure > 0

    @property
    def rate(self) -> Floats:
        """Return the plain average, for an exposure of 1.

        >>> DemandRecord.of(np.array([[1.0, 3, 0]]), np.array([0.5, 1.5, 0])).rate.tolist()
        [2.0]
        """
        return self.demand.sum(axis=1) / self.exposure.sum(axis=1)

    def select(self, parts: Ints | Bools | slice) -> "DemandRecord":
        return DemandRecord(self.demand[parts], self.exposure[parts])

    def blocks(self) -> Iterator["DemandRecord"]:
        """Yield a few parts at a time, so that the arrays made from them stay in the cache."""
        size = _CELLS_IN_A_BLOCK // self.periods + 1
        return (self.select(slice(at, at + size)) for at in range(0, len(self.demand), size))

    def until(self, period: int) -> "DemandRecord":
        return DemandRecord.of(self.demand[:, :period], self.exposure[:, :period])

    def since(self, first: Ints) -> "DemandRecord":
        """Return the record with each part's periods before its own `first` marked as unknown."""
        if not first.any():
            return self
        is_present = np.arange(self.periods) >= first[:, None]
        return DemandRecord.of(self.demand, self.exposure * is_present)

    def lot_size(self) -> Floats:
        """Return the number of which all a part's demands are multiples, if not by chance.

        One steady figure in every period is more likely an allowance than a lot.

        >>> lots = np.array([[200.0, 0, 400, 200], [6, 0, 3, 0], [50, 50, 50, 50], [20, 3, 0, 1]])
        >>> DemandRecord.of(lots).lot_size().tolist()
        [200.0, 1.0, 1.0, 1.0]
        """
        lots, has_no_single = np.ones(len(self.demand)), ~np.any(self.demand == 1, axis=1)
        lots[has_no_single] = self.select(has_no_single)._common_factor()
        return lots

    def _common_factor(self) -> Floats:
        units = np.rint(self.demand).astype(np.int64)
        is_steady = np.all((units == units.max(axis=1, keepdims=True)) | ~self.known, axis=1)
        is_whole = np.all(units == self.demand, axis=1)
        lots = np.maximum(np.gcd.reduce(units, axis=1), 1).astype(float)
        log_chance = -np.log(lots) * ((units > 0).sum(axis=1) - 1)
        return np.where((log_chance < np.log(_BY_CHANCE)) & is_whole & ~is_steady, lots, 1.0)


def peak_demand(history: Floats, lead_periods: Floats, known: Ints | None = None) -> Floats:
    """Return the most that each part was asked for in one lead time, taken up to whole periods.

    Over a lead time longer than the `known` periods, the whole history is scaled up to it.

    >>> peak_demand(np.array([[1.0, 0, 3, 2]] * 3), np.array([0.5, 2, 8])).tolist()
    [3.0, 5.0, 12.0]
    """
    periods = history.shape[1]
    span = np.clip(np.ceil(lead_periods - 1e-9), 1, periods).astype(np.int64)
    totals = np.column_stack((np.zeros(len(history)), history.cumsum(axis=1)))
    starts = np.maximum(np.arange(periods + 1) - span[:, None], 0)
    peak = (totals - np.take_along_axis(totals, starts, axis=1)).max(axis=1)
    return peak * np.maximum(lead_periods / (periods if known is None else known), 1.0)


def mean_demand_size(history: Floats) -> Floats:
    """Return the mean units drawn in a period that had any demand, and at least 1.

    >>> mean_demand_size(np.array([[200.0, 0, 100], [0, 0, 0]])).tolist()
    [150.0, 1.0]
    """
    return np.maximum(history.sum(axis=1) / np.maximum((history > 0).sum(axis=1), 1), 1.0)
