"""This gives the life of an assembly that fails with its first part, and when to replace it.

Each part is Weibull, with its own mean T and shape b, and so the scale s = T / Gamma(1 + 1/b).

    R(w) = exp(-sum of (w / s)^b)        L(w) = the integral of R from 0 to w
    age replacement costs (planned + (failure - planned) (1 - R(w))) / L(w) an hour

With every shape 2 this is the Rayleigh assembly of Kontrec and Petrović (2016).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats
from xlspares.models.life.failure_counts import Counts
from xlspares.models.life.renewal import UnitAges, failures_in, weibull
from xlspares.models.search import gradient_descent

CONSTANT_RATE, RAYLEIGH = 1.0, 2.0
# Past this cumulative hazard no unit survives.
_LAST_HAZARD = 45.0


@dataclass(frozen=True)
class Replacement:
    age: float | None
    """This is None where running to failure is as cheap. The rates are costs per hour."""
    rate: float
    run_to_failure_rate: float

    @property
    def saving(self) -> float:
        """Return the saving as a share of the cost of running to failure."""
        return 1 - self.rate / self.run_to_failure_rate if self.age else 0.0


@dataclass(frozen=True)
class SeriesLife:
    mean_lives: Floats
    shapes: Floats

    @cached_property
    def _log_scales(self) -> Floats:
        return np.log(self.mean_lives) - scipy.special.gammaln(1 + 1 / self.shapes)

    @cached_property
    def _end(self) -> float:
        return float(np.exp(np.min(self._log_scales + np.log(_LAST_HAZARD) / self.shapes)))

    @cached_property
    def mean(self) -> float:
        """Return the assembly's mean life.

        >>> round(SeriesLife(np.array([300.0, 600]), np.ones(2)).mean, 6)
        200.0
        """
        return float(self.lived(self._end))

    def hazard(self, hours: ArrayLike) -> Floats:
        """Return -ln R, the sum of the parts' cumulative hazards."""
        times = np.asarray(hours, float)
        logs = weibull(self.shapes, self._log_scales)(times.ravel())
        return -logs.sum(axis=0).reshape(times.shape)

    def failed_by(self, hours: ArrayLike) -> Floats:
        return -np.expm1(-self.hazard(hours))

    def lived(self, age: ArrayLike) -> Floats:
        """Return the mean hours that a unit gives, if it is replaced at this age at the latest."""
        end = np.minimum(np.asarray(age, float), self._end)
        if not np.ptp(self.shapes):
            power = 1 / self.shapes[0]
            log_scale = -power * np.logaddexp.reduce(-self._log_scales / power)
            mean = np.exp(log_scale + scipy.special.gammaln(1 + power))
            hazard = self.hazard(end)
            return np.where(hazard < 1e-15, end, mean * scipy.special.gammainc(power, hazard))
        return end * (np.exp(-self.hazard(end[..., None] * _SHARES)) @ _WEIGHTS)

    def failures(self, units: int, hours: float) -> Counts:
        """Count failures among units that start new, and are replaced by new ones as they fail."""
        # In no time at all nothing fails, but the renewal model needs a period to cut up.
        end = max(hours, 1e-100)
        return failures_in(lambda time: -self.hazard(time)[None], UnitAges.of(0, units), 0, end)

    def units_used(self, units: int, hours: float, age: float) -> float:
        """Return the mean number of units removed, if each also comes off on reaching an age."""

        def log_survival(time: Floats) -> Floats:
            return np.where(time < age, -self.hazard(time), -1e6)[None]

        return float(failures_in(log_survival, UnitAges.of(0, units), 0, hours).mean[0])

    def cost_rate(self, age: ArrayLike, planned: float, failure: float) -> Floats:
        return (planned + (failure - planned) * self.failed_by(age)) / self.lived(age)

    def replacement(self, planned: float, failure: float) -> Replacement:
        """Find the best age to replace the assembly, by TADSS on its logarithm."""
        unplanned = failure / self.mean
        never = Replacement(None, unplanned, unplanned)
        if failure <= planned or self.shapes.max() <= CONSTANT_RATE:
            return never

        def log_rate(x: Floats) -> Floats:
            return np.log(self.cost_rate(self._end * np.exp(np.clip(x, -50, 0)), planned, failure))

        # The rate is flat for late ages, where a descent would stall, so start from a scan.
        scan = -45 * np.linspace(1, 0, 200) ** 3
        start = [scan[log_rate(scan).argmin()]]
        best = gradient_descent.minimise(
            lambda x: float(log_rate(x[0])), start, tolerance=1e-10, most_iterations=200
        )
        rate = float(np.exp(best.value))
        if rate < unplanned * (1 - 1e-9):
            return Replacement(self._end * float(np.exp(best.point[0])), rate, unplanned)
        return never


def _quadrature() -> tuple[Floats, Floats]:
    """Return Gauss's rule on 0 to 1, in panels of the log that narrow where R can fall steeply."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    edges = -50 * np.linspace(1, 0, 33) ** 3
    widths = np.diff(edges)[:, None]
    shares = np.exp(edges[:-1, None] + widths * (nodes + 1) / 2)
    return shares.ravel(), (shares * widths * weights / 2).ravel()


_SHARES, _WEIGHTS = _quadrature()
