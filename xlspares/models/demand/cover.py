"""A part's history gives its peak demand in a lead time, and its mean demand size."""

import numpy as np

from xlspares.models.arrays import Floats, Ints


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
