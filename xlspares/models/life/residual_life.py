"""This gives the life left to a unit whose life is normal, Weibull or lognormal, by mean and SD.

With survival function R, the life X that is left at age a has

    P(X > t) = R(a + t) / R(a)        E(t - X)+ = E(X - t)+ + t - E X

The two partial expectations price an early and a late arrival in Gu et al. (2015), equation 1.
"""

import functools
from dataclasses import dataclass

import numpy as np
import scipy

from xlspares.models.arrays import Floats
from xlspares.models.search.roots import boundary

KINDS = ("normal", "weibull", "lognormal")
# A life with no spread is given this much, as a share of its mean.
_LEAST_SPREAD = 1e-6


@dataclass(frozen=True)
class Life:
    """Parts go along the last axis. Times count from now, for units that have survived to `age`.

    A new unit's normal life keeps its negative tail, as in Gu et al. (2015).

    >>> exponential = Life("weibull", *np.array([[100.0], [100], [70]]))
    >>> exponential.mean_left.round(6).tolist()
    [100.0]
    """

    kind: str
    mean: Floats
    sd: Floats
    age: Floats

    @functools.cached_property
    def _parameters(self) -> tuple[Floats, Floats]:
        """Return the location and scale of the life if it is normal, and else of its logarithm."""
        ratio = np.maximum(self.sd / self.mean, _LEAST_SPREAD)
        spread = np.log1p(ratio**2)
        if self.kind == "normal":
            return self.mean, ratio * self.mean
        if self.kind == "lognormal":
            return np.log(self.mean) - spread / 2, np.sqrt(spread)
        log_gamma = scipy.special.gammaln
        scale = boundary(lambda s: log_gamma(1 + 2 * s) - 2 * log_gamma(1 + s) < spread, 1e-7, 50)
        return np.log(self.mean) - log_gamma(1 + scale), scale

    def _standard(self, time: Floats) -> Floats:
        location, scale = self._parameters
        scaled = time if self.kind == "normal" else np.log(np.maximum(time, 1e-300))
        return (scaled - location) / scale

    def _log_survival(self, time: Floats) -> Floats:
        z = self._standard(time)
        return -np.exp(np.minimum(z, 600)) if self.kind == "weibull" else scipy.special.log_ndtr(-z)

    def log_survival(self, time: Floats) -> Floats:
        """Return ln R of a new unit, with a row for each part. A normal life is cut off at 0."""
        return (self._log_survival(time[:, None]) - self._log_survival(np.zeros(1))).T

    def _mean_excess(self, time: Floats) -> Floats:
        """Return E(life - time | life > time), in forms that hold far into the tail."""
        special, z, scale = scipy.special, self._standard(time), self._parameters[1]
        if self.kind == "normal":
            excess = np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2)) - z
            return scale * np.where(z < 1e3, excess, 1 / np.maximum(z, 1))
        if self.kind == "lognormal":
            near = np.minimum(z, 1e3)
            log_ratio = special.log_ndtr(scale - near) - special.log_ndtr(-near)
            excess = self.mean * np.exp(np.minimum(log_ratio, 600)) - time
            return np.where(z < 1e3, np.maximum(excess, 0), time * scale / np.maximum(z, 1))
        hazard = np.exp(np.clip(z, -600, 600))
        near = np.minimum(hazard, 500)
        excess = self.mean * special.gammaincc(scale, near) * np.exp(near)
        excess = np.where(z > -600, excess, self.mean - time)
        return np.where(hazard < 500, excess, time * scale / np.maximum(hazard, 1))

    @functools.cached_property
    def _log_survived(self) -> Floats:
        return np.where(self.age > 0, self._log_survival(self.age), 0.0)

    @functools.cached_property
    def mean_left(self) -> Floats:
        return np.where(self.age > 0, self._mean_excess(self.age), self.mean)

    def surviving(self, day: Floats) -> Floats:
        return np.exp(np.minimum(self._log_survival(self.age + day) - self._log_survived, 0))

    def days_after(self, day: Floats) -> Floats:
        """Return E(life left - day)+, which a spare that arrives on this day waits to be used."""
        return self.surviving(day) * self._mean_excess(self.age + day)

    def days_before(self, day: Floats) -> Floats:
        """Return E(day - life left)+, which a failure waits for a spare that arrives that day."""
        return np.maximum(self.days_after(day) + day - self.mean_left, 0.0)

    def quantile(self, share: Floats) -> Floats:
        location, scale = self._parameters
        log_survival = np.log1p(-np.clip(share, 1e-15, 1 - 1e-15)) + self._log_survived
        if self.kind == "weibull":
            z = np.log(-log_survival)
        else:
            z = -scipy.special.ndtri_exp(log_survival)
        time = location + scale * z
        return (time if self.kind == "normal" else np.exp(np.minimum(time, 600))) - self.age
