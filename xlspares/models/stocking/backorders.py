"""These are one site's backorders with one-for-one resupply (Sherbrooke 1968; Tang 2017, eq. 5-9).

By Palm's theorem the units due in, X, are Poisson with mean `pipeline` = demand rate x resupply
time. A `variance_to_mean` above 1 makes X negative binomial, as it is when demand comes in
logarithmic lots (Feeney and Sherbrooke 1966). With stock s:

    EBO(s) = E(X - s)+        EBO(s) - EBO(s + 1) = P(X > s)        protection = P(X <= s)

Every function broadcasts. A stock is a position, so it is negative where more is owed than owned.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats, Ints
from xlspares.models.search.roots import least_whole

# Closer to 1 than this, the two distributions agree to rounding error.
_POISSON_RATIO = 1 + 1e-9


def _alike(*values: ArrayLike) -> tuple[Floats, ...]:
    return np.broadcast_arrays(*(np.asarray(value, float) for value in values))


def _tail(pipeline: ArrayLike, stock: ArrayLike, ratio: ArrayLike, extra_shape: int = 0) -> Floats:
    """Return P(X > stock). An `extra_shape` of k gives it for X size-biased k times, less k."""
    mean, level, ratio = _alike(pipeline, stock, ratio)
    if not np.any(ratio > _POISSON_RATIO):
        return np.where(level < 0, 1.0, scipy.special.gammainc(np.maximum(level, 0) + 1, mean))
    tail = np.array(level < 0, dtype=float)
    live = (level >= 0) & (mean > 0)
    lumpy = live & (ratio > _POISSON_RATIO)
    plain = live & ~lumpy
    tail[plain] = scipy.special.gammainc(level[plain] + 1, mean[plain])
    excess = ratio[lumpy] - 1
    shape = mean[lumpy] / excess + extra_shape
    tail[lumpy] = scipy.special.betainc(level[lumpy] + 1, shape, excess / ratio[lumpy])
    return tail


def backorders_removed(
    pipeline: ArrayLike, stock: ArrayLike, variance_to_mean: ArrayLike = 1.0
) -> Floats:
    """Return the fall in expected backorders from holding one more unit: P(due in > stock).

    Tang (2017), equation 9.

    >>> round(float(backorders_removed(0.5, 0)), 4)
    0.3935
    """
    return _tail(pipeline, stock, variance_to_mean)


def expected_backorders(
    pipeline: ArrayLike, stock: ArrayLike, variance_to_mean: ArrayLike = 1.0
) -> Floats:
    """Return E(due in - stock)+, from two tail probabilities, so that large means stay accurate.

    >>> round(float(expected_backorders(1000, 1000)), 6)
    12.614611
    """
    level = np.asarray(stock, float)
    beyond = np.asarray(pipeline, float) * _tail(pipeline, level - 1, variance_to_mean, 1)
    return np.maximum(beyond - level * _tail(pipeline, level, variance_to_mean), 0.0)


def protection(pipeline: ArrayLike, stock: ArrayLike, variance_to_mean: ArrayLike = 1.0) -> Floats:
    """Return the chance that nothing is backordered: P(due in <= stock).

    >>> round(float(protection(3, 3)), 3)
    0.647
    """
    return 1 - _tail(pipeline, stock, variance_to_mean)


def fill_rate(pipeline: ArrayLike, stock: ArrayLike, variance_to_mean: ArrayLike = 1.0) -> Floats:
    """Return the share of units issued at once: 1 - dEBO/dpipeline at a fixed variance to mean.

    For Poisson demand that is P(due in < stock). A lump can find the shelf stocked and still not
    be filled, so under lumpy demand it is lower.

    >>> round(float(fill_rate(3, 3)), 3), round(float(fill_rate(2, 6, 10)), 6)
    (0.423, 0.597163)
    """
    mean, level, ratio = _alike(pipeline, stock, variance_to_mean)
    lumpy = (ratio > _POISSON_RATIO) & (level > 0)
    filled = np.array(protection(mean, np.where(lumpy, -1, level - 1), ratio))
    if lumpy.any():
        mean, level, ratio = np.maximum(mean[lumpy], 1e-9), level[lumpy], ratio[lumpy]
        # The slope has no closed form. A central difference is good to about 1e-8.
        change = 2e-4 * np.minimum(mean, np.sqrt(mean * ratio))
        less, more = expected_backorders([mean - change, mean + change], level, ratio)
        filled[lumpy] = np.clip(1 - (more - less) / (2 * change), 0, 1)
    return filled


def spares_needed(pipeline: ArrayLike, level: ArrayLike, variance_to_mean: ArrayLike = 1.0) -> Ints:
    """Return the least stock whose protection reaches `level`, which must be below 1.

    >>> int(spares_needed(200, 0.95))
    224
    """
    given = np.broadcast_arrays(pipeline, level, np.maximum(variance_to_mean, 1.0))
    mean, wanted, ratio = (np.ravel(values).astype(float) for values in given)
    risk = 1 - wanted
    # Cantelli's inequality gives a stock that is surely enough.
    enough = np.ceil(mean + np.sqrt(mean * ratio) * np.sqrt((1 - risk) / risk))
    most = np.minimum(enough, 1e18).astype(np.int64)
    stock = least_whole(
        lambda held, at: _tail(mean[at], held, ratio[at]) <= risk[at], 0, most, in_logs=True
    )
    return stock.reshape(given[0].shape)[()]


def ample_stock(pipeline: Floats, risk: float, variance_to_mean: Floats) -> Ints:
    """Return a stock, found without search, whose chance of a backorder is at most `risk`.

    It is Bernstein's bound for a sub-gamma variable with the pipeline's variance.
    """
    rarity, scale = -np.log(risk), 1 / 3 + 1.25 * (variance_to_mean - 1)
    level = pipeline + np.sqrt(2 * rarity * pipeline * variance_to_mean) + rarity * scale
    return np.where(pipeline > 0, np.minimum(np.ceil(level), 1e15), 0).astype(np.int64)


def backorder_moments(
    pipeline: Floats, stock: Ints, variance_to_mean: Floats
) -> tuple[Floats, Floats]:
    """Return the mean and the variance of the backorders.

    >>> [round(float(moment), 6) for moment in backorder_moments(8.0, 10, 1.0)]
    [0.425864, 1.233918]
    """
    beyond = _tail(pipeline, stock, variance_to_mean)
    first = pipeline * _tail(pipeline, stock - 1, variance_to_mean, 1)
    factorial_moment = pipeline * (pipeline + variance_to_mean - 1)
    pairs = factorial_moment * _tail(pipeline, stock - 2, variance_to_mean, 2)
    mean = np.maximum(first - stock * beyond, 0.0)
    square = pairs + (1 - 2.0 * stock) * first + 1.0 * stock * stock * beyond
    return mean, np.maximum(square - mean**2, 0.0)


def backorder_ladder(pipeline: Floats, stock: Ints, variance_to_mean: Floats, rungs: int) -> Floats:
    """Return the EBO at `stock`, `stock` + 1, ... along a new last axis of length `rungs`.

    Summing probabilities down from the top is several times faster than a tail for each stock.
    """
    top = stock + rungs - 1
    beyond = _tail(pipeline, top, variance_to_mean)
    last = expected_backorders(pipeline, top, variance_to_mean)
    mean = np.maximum(pipeline, 1e-100)[..., None]
    excess = np.maximum(variance_to_mean - 1, 1e-100)[..., None]
    counts = np.arange(int(np.max(top, initial=0)))
    log_ratios = np.log((mean + counts * excess) / ((counts + 1) * (1 + excess)))
    log_none = -mean * np.log1p(excess) / excess
    log_some = np.cumsum(log_ratios, axis=-1) + log_none
    # Place k + 1 holds P(X = k), and place 0 stands for every count below zero.
    chances = np.exp(np.concatenate((log_none - np.inf, log_none, log_some), axis=-1))
    wanted = np.maximum(top[..., None] + 1 - np.arange(rungs - 1), 0)
    wanted = np.broadcast_to(wanted, (*last.shape, rungs - 1))
    removed = beyond[..., None] + np.cumsum(np.take_along_axis(chances, wanted, axis=-1), axis=-1)
    return np.cumsum(np.concatenate((last[..., None], removed), axis=-1), axis=-1)[..., ::-1]


def availability(backorders: ArrayLike, fleet_size: float, fitted: ArrayLike = 1.0) -> float:
    """Return the share of aircraft that wait for no part, each having `fitted` units of it.

    Tang (2017), equation 1, with each factor floored at 0.

    >>> round(availability([1.0, 2.0], 10), 2)
    0.72
    """
    fitted = np.asarray(fitted, float)
    serviceable = np.maximum(1 - np.asarray(backorders, float) / (fleet_size * fitted), 0.0)
    return float(np.prod(serviceable**fitted))
