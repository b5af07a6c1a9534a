"""Empirical Bayes estimates how often each part is demanded, and how many at a time.

Periods are weighted by recency. Of an effective n, a part was demanded in k, and the whole list
gives a beta prior of mean p0 and strength a. The size z and its squared coefficient of variation
c2 are drawn toward those of like parts. With d periods of demand, and before any limits:

    occurrence p = (k + a p0) / (n + a)      its posterior CV^2, e = (1 - p) / (p (n + a + 1))
    rate = p z                               its CV^2 = e + (1 + e) c2 / (d + 1)
    variance to mean of a period's demand = max(z (1 - p + c2), 1)

All that is for the part's mean exposure, by which the rate is then divided.
The estimator is this project's own. The patterns are those of Syntetos, Boylan and Croston (2005).
"""

from dataclasses import dataclass

import numpy as np
import scipy

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.demand.record import DemandRecord

_HALF_LIFE = 0.6
"""A period counts half when it is as old as this share of the history."""
_RECENT_HALF_LIFE = 0.15
_SIZE_PRIOR, _CV2_PRIOR = 0.3, 8.0
"""The other parts weigh as much as this many of a part's own demands."""
_PEER_WIDTH = 1.0
"""Parts are peers if the logs of their sizes are about this close."""
_MOST_REPEATS, _MOST_CV2 = 10, 4.0
"""These cap what one part may add to its peers' spread."""
_MOST_SHRINKAGE = 2.0
"""A frequency moves at most this many standard errors, so a lone fast mover keeps its own."""
_REGULAR_INTERVAL, _STEADY_SIZES = 1.32, 0.49


@dataclass(frozen=True)
class Estimate:
    """These figures are per period of history. A cv2 is a squared coefficient of variation."""

    demands: Ints
    """This is the number of periods that had any demand."""
    occurrence: Floats
    size: Floats
    size_cv2: Floats
    rate_cv2: Floats
    momentum: Floats
    """This is the log of how much more often the part has been demanded of late."""

    own_rate: Floats
    recent_rate: Floats
    """Both rates come from the part alone, weighted by recency: the second far more so."""
    exposure: Floats
    periods: Floats
    """This is the number of equally weighted periods that would tell as much."""

    @property
    def rate(self) -> Floats:
        """Return the rate for an exposure of 1, as `own_rate` is."""
        return self.occurrence * self.size / self.exposure

    @property
    def variance_to_mean(self) -> Floats:
        return np.maximum(self.size * (1 - self.occurrence + self.size_cv2), 1.0)


def estimate(record: DemandRecord, log_price: Floats) -> Estimate:
    """Estimate each part's demand from its own history and from those of like parts.

    >>> estimate(DemandRecord.of(np.full((1, 12), 3.0)), np.zeros(1)).rate.round(2).tolist()
    [3.0]
    """
    history, known = record.demand, record.known
    active, age = history > 0, np.arange(record.periods)[::-1]
    weights, recent = (0.5 ** (age / (h * record.periods)) for h in (_HALF_LIFE, _RECENT_HALF_LIFE))
    # Scaled so that they add up to the number of equal periods that would tell as much.
    scale = known @ weights / (known @ weights**2)
    periods, seen, units, exposed = (
        scale * (values @ weights) for values in (known, active, history, record.exposure)
    )
    demands, exposure = active.sum(axis=1), exposed / periods
    occurrence, occurrence_cv2 = _occurrence_posterior(seen, periods)
    # A part that is demanded in nearly every period has little to learn from the others.
    idle_share = 1 - np.minimum(seen / periods, 1.0)

    own_size = np.log(np.where(demands > 0, units / np.maximum(seen, 1e-12), 1.0))
    repeats = np.maximum(demands - 1, 0)
    own_cv2 = _size_cv2(_levelled(record, 1 - idle_share), demands)
    credibility = demands / (demands + _SIZE_PRIOR * idle_share)
    prior_size = _size_at_price(own_size, log_price, demands > 0)
    # With no demand at all, a cheap part is not assumed to be a bulk one.
    typical = np.median(own_size[demands > 0]) if demands.any() else 0.0
    prior_size = np.where(demands > 0, prior_size, np.minimum(prior_size, typical))
    size = np.exp(credibility * own_size + (1 - credibility) * prior_size)

    pooled = _peers_cv2(size, np.minimum(repeats, _MOST_REPEATS), np.minimum(own_cv2, _MOST_CV2))
    prior = _CV2_PRIOR * idle_share + 1e-9
    cv2 = (repeats * own_cv2 + prior * pooled) / (repeats + prior)

    lately = active @ recent * periods / (known @ recent)
    # A busier flying programme makes a rare demand likelier, and is no momentum.
    busier = (record.exposure @ recent / (known @ recent) / exposure) ** idle_share
    momentum = np.log((lately / busier + 1) / (seen + 1))
    # No count is known better than a Poisson one, however even its history looks.
    error = occurrence_cv2 + (1 + occurrence_cv2) * cv2 / (demands + 1)
    error = np.maximum(error, 1 / (occurrence * size * periods + 1) / 2)
    rates = units / exposed, history @ recent / (record.exposure @ recent)
    return Estimate(demands, occurrence, size, cv2, error, momentum, *rates, exposure, periods)


def _levelled(record: DemandRecord, occurrence: Floats) -> Floats:
    """Return demand as if exposure were even. That moves a frequent part's sizes, not a rare's."""
    if np.all((record.exposure == 1) | ~record.known):
        return record.demand
    usual = record.exposure.sum(axis=1) / record.known.sum(axis=1)
    return record.demand / np.clip(record.exposure / usual[:, None], 0.2, 5) ** occurrence[:, None]


def _peers_cv2(size: Floats, repeats: Ints, cv2: Floats) -> Floats:
    """Return the mean among parts of about the same size, on a grid that no part can move."""
    place = np.clip(np.log(size) / _PEER_WIDTH, 0, 39.99)
    below, share = place.astype(int), place % 1

    def by_size(values: np.ndarray) -> Floats:
        totals = np.bincount(below, (1 - share) * values, 41)
        totals += np.bincount(below + 1, share * values, 41)
        return (1 - share) * totals[below] + share * totals[below + 1]

    # With no peers, a part gets the list's spread, unless its demands are single units.
    overall = repeats @ cv2 / max(repeats.sum(), 1) * np.clip(size - 1, 0, 1)
    return (by_size(repeats * cv2) + overall) / (by_size(repeats) + 1)


def _occurrence_posterior(seen: Floats, periods: Floats) -> tuple[Floats, Floats]:
    """Return the beta-binomial posterior's mean and cv2. Its prior is fitted by moments."""
    own, prior_mean = seen / periods, (seen.sum() + 0.5) / (periods.sum() + 1)
    noise = own * (1 - own) / np.maximum(periods - 1, 1)
    between = np.average((own - prior_mean) ** 2 - noise, weights=periods)
    strength = np.clip(prior_mean * (1 - prior_mean) / max(between, 1e-9) - 1, 0.5, 2 * periods)
    occurrence = (seen + strength * prior_mean) / (periods + strength)
    most = _MOST_SHRINKAGE * np.sqrt((seen + 0.25) * np.maximum(1 - own, 0)) / periods
    occurrence = np.clip(occurrence, own - most, own + most)
    return occurrence, np.maximum(1 - occurrence, 0) / occurrence / (periods + strength + 1)


def _size_at_price(log_size: Floats, log_price: Floats, known: np.ndarray) -> Floats:
    """Return the log size that a line in log price predicts. It is flat if few parts show it."""
    if not known.any():
        return np.zeros(len(log_size))
    x, y = log_price - log_price[known].mean(), log_size[known]
    slope = x[known] @ y / (x[known] @ x[known] + 20)
    return np.clip(y.mean() + slope * x, y.min(), y.max())


def _size_cv2(history: Floats, demands: Ints) -> Floats:
    total, squares = history.sum(axis=1), np.einsum("ij,ij->i", history, history)
    excess = np.divide(demands * squares, total**2, out=np.ones(len(total)), where=demands > 1) - 1
    return np.maximum(excess, 0) * demands / np.maximum(demands - 1, 1)


def patterns(record: DemandRecord) -> list[str]:
    """Name each part's kind of demand, by the gaps between demands and the spread of sizes.

    >>> history = np.array([[2.0, 3, 2, 3], [0, 1, 0, 1], [1, 9, 1, 30], [0, 1, 0, 30], [0] * 4])
    >>> patterns(DemandRecord.of(history))
    ['smooth', 'intermittent', 'erratic', 'lumpy', 'no demand']
    """
    demands, periods = (record.demand > 0).sum(axis=1), record.known.sum(axis=1)
    rare = periods >= _REGULAR_INTERVAL * demands
    kind = rare + 2 * (_size_cv2(_levelled(record, demands / periods), demands) >= _STEADY_SIZES)
    names = np.array(["smooth", "intermittent", "erratic", "lumpy", "no demand"])
    return names[np.where(demands > 0, kind, 4)].tolist()


def overdispersed(record: DemandRecord, level: float = 0.001) -> Bools:
    """Mark the parts whose history varies more than Poisson demand, by the index of dispersion."""
    mean, freedom = record.rate[:, None] * record.exposure, record.known.sum(axis=1) - 1
    floor = 0.2 * record.rate[:, None] + 1e-12
    index = ((record.demand - mean) ** 2 / np.maximum(mean, floor)).sum(axis=1)
    chance = scipy.special.chdtrc(np.maximum(freedom, 1), index)
    return (index > 2 * freedom + 1e-6) & (chance < level)
