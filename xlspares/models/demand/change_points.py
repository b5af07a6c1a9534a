"""This finds the period from which a part's demand has plainly been at another level.

Every split of the history is tried, and judged by two likelihood ratios. One is Bernoulli, on
whether there was any demand. The other is quasi-Poisson, on the units y against the exposure x:

    2 (y1 ln(y1 / x1) + y2 ln(y2 / x2) - y ln(y / x)) / dispersion

The dispersion is the larger of the two sides', so that one large order is no change of level.
"""

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.demand.record import DemandRecord

_DEVIANCE = 22.0
"""Steady demand passes this at some split for about one part in 2,000, or fewer."""
_SCREEN = 6.5
_AS_FAR = 0.9
_LEAST_FACTOR = 2.0
_FEWEST_AFTER, _FEWEST_BEFORE = 4, 4
_FEWEST_DEMANDS = 4
_Sides = tuple[Floats, Floats] | Floats
"""These are the totals before and after each split, by part and split."""


def present_level_from(record: DemandRecord) -> Ints:
    """Return the first period of each part's latest level, or 0.

    >>> history = np.array([[5.0] * 9 + [0] * 7, [5, 0, 0, 9] * 4])
    >>> present_level_from(DemandRecord.of(history)).tolist()
    [9, 0]
    """
    first = np.zeros(len(record.demand), dtype=np.int64)
    parts, fewest = np.arange(len(first)), _FEWEST_AFTER
    while len(parts) and record.periods >= _FEWEST_AFTER + _FEWEST_BEFORE:
        if first.any():
            latest, is_busy = record.select(parts).since(first[parts]), np.ones(len(parts), bool)
        else:
            latest, is_busy = record, np.concatenate(list(map(_may_have_changed, record.blocks())))
        is_busy[is_busy] = (latest.demand[is_busy] > 0).sum(axis=1) >= _FEWEST_DEMANDS
        busy = latest.select(is_busy)
        split = _best_split(busy, fewest)
        for part in np.flatnonzero(split):
            split[part] *= not _has_precedent(busy.demand[part], busy.exposure[part], split[part])
        # A level that has just been set may also have just ended, as a campaign does.
        fewest = _FEWEST_AFTER - 1
        parts = parts[is_busy][split > 0]
        first[parts] = split[split > 0]
    return first


def _may_have_changed(record: DemandRecord) -> Bools:
    """Screen by a quick and lenient cumulative sum, which spares most parts the full test."""
    # Where all parts were watched alike, one row can stand for them all.
    exposure = record.exposure
    exposure = exposure[:1] if np.all(exposure == exposure[:1]) else exposure
    known, roots = exposure > 0, np.sqrt(record.demand / np.maximum(exposure, 0.2))
    before, count = known.cumsum(axis=1), known.sum(axis=1, keepdims=True)
    roots -= roots.sum(axis=1, keepdims=True) / count
    centred = roots if known.all() else roots * known
    variance = np.einsum("ij,ij->i", centred, centred) / count[:, 0]
    is_inside = (before >= _FEWEST_BEFORE) & (count - before >= _FEWEST_AFTER)
    scale = is_inside * count / np.maximum(before * (count - before), 1)
    return (centred.cumsum(axis=1) ** 2 * scale).max(axis=1) > _SCREEN * variance


def _has_precedent(demand: Floats, exposure: Floats, split: int) -> bool:
    """Say whether the part has been at this level for about as long before, and came back."""
    start, window = int(np.argmax(demand > 0)), np.ones(max(3 * (len(demand) - split) // 4, 2))
    before = demand[:split].sum() / exposure[:split].sum()
    now = demand[split:].sum() / exposure[split:].sum()
    end = split - len(window) // 2 - 2
    if end - start < len(window):
        return False
    units, exposed = (np.convolve(v[start:end], window, "valid") for v in (demand, exposure))
    rates = units[exposed > 0] / exposed[exposed > 0]
    return bool(np.any((rates - before) / (now - before) > _AS_FAR))


def _best_split(record: DemandRecord, fewest_after: int) -> Ints:
    y, x, known = record.demand, record.exposure, record.known

    def sides(values: np.ndarray) -> tuple[Floats, Floats]:
        totals = values.cumsum(axis=1, dtype=float)
        return totals[:, :-1], totals[:, -1:] - totals[:, :-1]

    units, exposure, periods, demands = map(sides, (y, x, known, y > 0))
    squares = sides(np.divide(y * y, np.maximum(x, 0.2), out=np.zeros(y.shape), where=known))
    rates = [u / np.maximum(e, 1e-12) for u, e in zip(units, exposure, strict=True)]
    dispersions = [
        (square - rate * total) / np.maximum(rate * (count - 1), 1e-12)
        for square, rate, total, count in zip(squares, rates, units, periods, strict=True)
    ]
    by_level = _deviance(units, exposure) / np.maximum(np.maximum(*dispersions), 1.0)
    is_fall = rates[0] > _LEAST_FACTOR * rates[1]
    is_rise = (rates[1] > _LEAST_FACTOR * rates[0]) & (demands[1] >= _FEWEST_DEMANDS)
    allowed = (is_fall | is_rise) & (periods[0] >= _FEWEST_BEFORE) & (periods[1] >= fewest_after)
    score = np.where(allowed, by_level, 0.0)
    # Where little was flown, little demand is no news.
    at = np.nonzero(score > _DEVIANCE / 4)
    busy, every = (np.array([side[at] for side in pair])[..., None] for pair in (demands, periods))
    by_occurrence = _deviance(busy, every) + _deviance(every - busy, every)
    score[at] = np.maximum(score[at], by_occurrence[:, 0])
    return np.where(score.max(axis=1) > _DEVIANCE, score.argmax(axis=1) + 1, 0)


def _deviance(counts: _Sides, sizes: _Sides) -> Floats:
    def term(count: Floats, size: Floats) -> Floats:
        return count * np.log(np.maximum(count, 1e-100) / np.maximum(size, 1e-12))

    pooled = term(counts[0][:, :1] + counts[1][:, :1], sizes[0][:, :1] + sizes[1][:, :1])
    return 2 * (term(counts[0], sizes[0]) + term(counts[1], sizes[1]) - pooled)
