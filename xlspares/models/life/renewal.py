"""This counts failures among units that are replaced by new ones, at any mix of ages.

Each position is a renewal process. With survival function R, its first life at age a has the
distribution 1 - R(a + t) / R(a), and it has over k failures by t if that and k new lives fit in t.
Time is cut into cells. A failure is taken as equally likely anywhere in its cell, so the next
one falls d cells later with the chance

    p(d) = A(d - 1) - A(d),   where A(d) is the mean of R over cell d, and A(-1) = 1

which keeps the mean life whatever the cell's width. Where a life is only a few cells long, the
count is the renewal theorem's normal one: mean t / mu and variance t sigma^2 / mu^3.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.failure_counts import Counts

LogSurvival = Callable[[Floats], Floats]
"""This gives ln R at some times, with a row for each of the lives that are to be tried."""

_CELLS = 256
_LEAST_CELLS_IN_A_LIFE = 6
_MOST_AGES = 32
_MOST_RENEWALS = 400
_NEGLIGIBLE = 1e-11


@dataclass(frozen=True)
class UnitAges:
    ages: Floats
    units: Floats

    @classmethod
    def of(cls, ages: ArrayLike, units: ArrayLike = 1.0) -> "UnitAges":
        """Count the units at each age. Among very many ages, neighbours share their mean.

        >>> UnitAges.of([5, 0, 5]).units.tolist()
        [1.0, 2.0]
        """
        every, weights = np.broadcast_arrays(np.atleast_1d(ages) * 1.0, np.atleast_1d(units) * 1.0)
        distinct, group = np.unique(every, return_inverse=True)
        if len(distinct) > _MOST_AGES:
            by_rank = np.arange(len(distinct)) / len(distinct)
            by_age = (distinct - distinct[0]) / np.ptp(distinct)
            bins = ((by_rank + by_age) * _MOST_AGES / 2).astype(np.int64)
            group = np.unique(bins, return_inverse=True)[1][group]
        counts = np.bincount(group, weights).astype(float)
        return cls(np.bincount(group, weights * every) / np.maximum(counts, 1e-300), counts)


def weibull(shape: ArrayLike, log_scale: ArrayLike) -> LogSurvival:
    """Return a life for each pair of a shape and the logarithm of a scale."""
    shapes, logs = (np.atleast_1d(value).astype(float)[:, None] for value in (shape, log_scale))

    def log_survival(time: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return -np.exp(np.minimum(shapes * (np.log(time) - logs), 600))

    return log_survival


def failures_in(life: LogSurvival, fleet: UnitAges, start: float, end: float) -> Counts:
    """Return the failures in a period, with a row for each life.

    >>> counts = failures_in(weibull(3.3, np.log(2000)), UnitAges.of(0, 40), 0, 2400)
    >>> counts.mean.round(2).tolist(), counts.quantile(0.9)
    ([36.83], 41.0)
    """
    span = max(end - start, end / (4 * _CELLS))
    inside = int(np.ceil(_CELLS * span / end - 1e-9))
    width = span / inside
    before = int(np.ceil((end - span) / width - 1e-9))
    edges = np.maximum(end - width * np.arange(before + inside, -1, -1), 0)
    step, is_rough = _steps(life, width, before + inside)
    first = _first_failure(life, fleet, edges)
    if before:
        earlier = _every_failure(first[..., :before], step[:, :before])
        first = (first + _then(earlier, step[:, None], before + inside))[..., before:]
    first = first[..., ::-1].copy()
    # The chance that k new lives fit in each number of cells.
    lives, step = np.ones((len(step), inside)), step[:, :inside]
    at_least, rows = [first.sum(axis=2)], np.flatnonzero(~is_rough)
    while len(rows := rows[at_least[-1][rows].max(axis=1) > _NEGLIGIBLE]):
        if len(at_least) > _MOST_RENEWALS:
            is_rough[rows] = True
            break
        lives[rows] = _then(lives[rows], step[rows], inside)
        at_least.append(np.zeros_like(at_least[0]))
        at_least[-1][rows] = np.einsum("rac,rc->ra", first[rows], lives[rows])
    mean, variance = np.zeros((2, len(step)))
    if is_rough.any():
        mean, variance = _in_the_long_run(life, fleet, end, np.array([span]), bool(before))
    rough = is_rough, mean.ravel(), variance.ravel()
    return Counts.of(np.stack(at_least, axis=2), fleet.units, rough, (end - start) / span)


def failures_by(life: LogSurvival, fleet: UnitAges, horizon: float, cells: int = _CELLS) -> Counts:
    """Return the failures of one life so far, with a row for today and for the end of each cell."""
    edges = np.linspace(0, horizon, cells + 1)
    step, is_rough = _steps(life, horizon / cells, cells)
    failures = [_first_failure(life, fleet, edges)[0]]
    while not is_rough[0] and failures[-1].sum(axis=1).max() > _NEGLIGIBLE:
        is_rough[0] = len(failures) > _MOST_RENEWALS
        failures.append(_then(failures[-1], step, cells))
    at_least = np.pad(np.cumsum(failures, axis=2), ((0, 0), (0, 0), (1, 0))).T
    mean, variance = np.zeros((2, cells + 1))
    if is_rough[0]:
        mean, variance = _in_the_long_run(life, fleet, horizon, edges, False)
    rough = is_rough & (edges > 0), mean.ravel(), variance.ravel()
    return Counts.of(at_least, fleet.units, rough)


def _steps(life: LogSurvival, width: float, cells: int) -> tuple[Floats, Bools]:
    """Return p(d) for each life, and whether the life is too short for such cells."""
    nodes, weights = np.polynomial.legendre.leggauss(3)
    times = width * (np.arange(cells)[:, None] + (nodes + 1) / 2)
    surviving = np.exp(life(times.ravel())).reshape(-1, cells, 3) @ weights / 2
    # R falls steeply at first where failures come early, so the first cell's nodes crowd there.
    nodes, weights = np.polynomial.legendre.leggauss(12)
    root = (nodes + 1) / 2
    surviving[:, 0] = np.exp(life(width * root**3)) @ (1.5 * weights * root**2)
    step = -np.diff(surviving, prepend=1.0).clip(max=0)
    return step, surviving.sum(axis=1) < _LEAST_CELLS_IN_A_LIFE * min(cells / _CELLS, 1)


def _first_failure(life: LogSurvival, fleet: UnitAges, edges: Floats) -> Floats:
    """Return its chance by life, age and cell. A unit far beyond any likely age fails at once."""
    logs = life((fleet.ages[:, None] + edges).ravel()).reshape(-1, len(fleet.ages), len(edges))
    surviving = np.exp(np.minimum(logs - logs[..., :1], 0))
    surviving[..., 1:] *= logs[..., :1] > -1e100
    return -np.diff(surviving).clip(max=0)


def _then(failures: Floats, step: Floats, cells: int) -> Floats:
    """Return the failures that follow these, one life later."""
    size = scipy.fft.next_fast_len(2 * cells, real=True)
    product = scipy.fft.rfft(failures, size) * scipy.fft.rfft(step, size)
    return scipy.fft.irfft(product, size)[..., :cells].clip(0)


def _every_failure(first: Floats, step: Floats) -> Floats:
    """Sum the geometric series of lives. It is damped, so that its tail does not wrap."""
    cells = first.shape[-1]
    damping = np.exp(-7.0 * np.arange(cells) / cells)
    ahead = 1 - scipy.fft.rfft(step * damping, 4 * cells)[:, None]
    series = scipy.fft.rfft(first * damping, 4 * cells) / np.where(ahead == 0, 1, ahead)
    return scipy.fft.irfft(series, 4 * cells)[..., :cells].clip(0) / damping


def _in_the_long_run(
    life: LogSurvival, fleet: UnitAges, end: float, spans: Floats, is_settled: bool
) -> tuple[Floats, Floats]:
    """Return the mean and variance of one position's count, by life and span."""
    logs, stride = np.linspace(-25, 0, 2500, retstep=True)
    time = end * np.exp(logs)
    area = np.exp(life(time)) * time * stride
    mean_life = area.sum(axis=1, keepdims=True) + time[0]
    spread = np.maximum(2 * (area @ time)[:, None] / mean_life**2 - 1, 0)
    lives = spans / mean_life
    start_up = 0 if is_settled or fleet.ages.any() else (spread - 1) / 2
    return np.maximum(lives + start_up, lives / 2), spread * lives + np.minimum(lives, 1 / 12)
