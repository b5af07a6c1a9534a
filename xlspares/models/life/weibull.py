"""This fits a Weibull life, or a power-law process, to failures and running units.

Both have the cumulative hazard (t / eta)^b and the same likelihood. With r failures, and S(b) the
sum of t^b over the times to which all units were watched, its maximum is where

    r / b + sum of ln(failure times) - r S'(b) / S(b) = 0        eta = (S(b) / r)^(1/b)
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats
from xlspares.models.search.roots import boundary

_BLOCK = 2_000_000
_MOST_LOG_SHAPE = 14.0


@dataclass(frozen=True)
class Sample:
    """Times are above zero. A unit that is not repaired is watched until it fails."""

    failure_times: Floats
    failure_counts: Floats
    end_times: Floats
    end_counts: Floats

    @property
    def failures(self) -> float:
        return float(self.failure_counts.sum())

    @property
    def log_product(self) -> float:
        return float(self.failure_counts @ np.log(self.failure_times))

    @property
    def units(self) -> float:
        return float(self.end_counts.sum())

    @property
    def oldest(self) -> float:
        return float(self.end_times.max())

    @property
    def shows_scale(self) -> bool:
        """Say whether some unit is known to have worked for a time."""
        return bool(len(self.end_times))

    @property
    def shows_shape(self) -> bool:
        """Say whether some failure came before the end. If not, a larger shape fits better."""
        return bool(self.failures and self.failure_times.min() < self.end_times.max() * (1 - 1e-5))

    @property
    def stopped_at_failure(self) -> bool:
        return bool(self.failures and self.failure_times.max() >= self.end_times.max())

    def log_total(self, shape: ArrayLike) -> Floats:
        """Return ln S(b), where S(b) is the sum of t^b over all units."""
        shapes, longest = np.asarray(shape, float), np.log(self.end_times.max())
        logs = np.log(self.end_times) - longest
        blocks = np.array_split(shapes.ravel(), 1 + shapes.size * len(logs) // _BLOCK)
        totals = np.concatenate([np.exp(np.outer(b, logs)) @ self.end_counts for b in blocks])
        return np.log(totals).reshape(shapes.shape) + shapes * longest

    def log_evidence(self, shapes: Floats) -> Floats:
        """Return ln of each shape's likelihood, integrated over ln eta, up to a constant."""
        r = self.failures
        return (r - 1) * np.log(shapes) + shapes * self.log_product - r * self.log_total(shapes)

    def score(self, shape: float) -> float:
        """Return the slope of the log-likelihood in the shape, with the scale at its best."""
        logs = np.log(self.end_times)
        weights = self.end_counts * np.exp(shape * (logs - logs.max()))
        mean_log = float(weights @ logs / weights.sum())
        return self.log_product + self.failures * (1 / shape - mean_log)

    def log_scale(self, shape: float) -> float:
        """Return ln eta. With no failure, one is taken as imminent, erring on the short side."""
        return float(self.log_total(shape) - np.log(max(self.failures, 1))) / shape

    def hazard_points(self) -> tuple[Floats, Floats]:
        """Return each failure time, and Nelson's (1972) cumulative hazard halfway up its step."""
        times, which = np.unique(self.failure_times, return_inverse=True)
        order = np.argsort(self.end_times)
        later = np.cumsum(self.end_counts[order][::-1])[::-1]
        at_risk = later[self.end_times[order].searchsorted(times)]
        steps = np.bincount(which, self.failure_counts) / at_risk
        return times, np.cumsum(steps) - steps / 2


def fit_shape(samples: Sequence[Sample]) -> float | None:
    """Return the likeliest common shape of samples with their own scales, if one is finite.

    >>> times, counts = np.array([1.0, 2, 3, 4, 5, 6]), np.array([1.0, 1, 1, 1, 1, 100])
    >>> round(fit_shape([Sample(times[:5], counts[:5], times, counts)]), 6)
    1.215545
    """
    if not any(sample.shows_shape for sample in samples):
        return None

    def rising(log_shape: Floats) -> np.ndarray:
        return np.asarray(sum(sample.score(float(np.exp(log_shape))) for sample in samples) > 0)

    log_shape = boundary(rising, -_MOST_LOG_SHAPE, _MOST_LOG_SHAPE, steps=56)
    # Inspections can find no more failures among old units than among young ones.
    return float(np.exp(log_shape)) if log_shape > 1 - _MOST_LOG_SHAPE else None
