"""This predicts a future fleet's failures from a Weibull sample: two-sample prediction.

A posterior has weights p(b) on the shape, and a gamma(r, S(b)) for the rate eta^-b under
each, with r and S(b) as in `weibull`. For m future units, and D = end^b - start^b:

    p(b) is proportional to b^(r - 2) (product of failure times)^b / S(b)^r
    P(first failure > t) = sum of p(b) (1 + m t^b / S(b))^-r        Lawless's conditional bound
    failures in a period, given b, are negative binomial(r, S(b) / (S(b) + m D))

The classical forms take the fit as true: exp(-m (t / eta)^b), and Poisson with mean m D / eta^b.
The problem is that of Sun et al. (2016), and the formulas are derived from their notation. Times
are returned as logarithms, because scant data can put a bound beyond any float.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats, Ints
from xlspares.models.life.inspections import Inspected
from xlspares.models.life.renewal import UnitAges
from xlspares.models.life.weibull import Sample
from xlspares.models.life.weibull_mixture import MOST_FAILURES, Lives, lattice, log_exposure
from xlspares.models.search.roots import boundary, least_whole

_NEGLIGIBLE_LOG = 22.0
_LOG_SHAPES = -_NEGLIGIBLE_LOG - 8, 16.0, 400
# Inspections alone need not rule out a shape near 0, so theirs has the range of one that is given.
_INSPECTED_LOG_SHAPES = np.log(0.05), np.log(100), 80


def shape_weights(samples: Sequence[Sample], power: int = 0) -> tuple[Floats, Floats]:
    """Return a grid of shapes and Lawless's weights on them. `power` adds to the exponent of b."""
    failed = [sample for sample in samples if sample.failures and sample.shows_scale]
    is_inspected = any(isinstance(sample, Inspected) for sample in failed)
    low, high, count = _INSPECTED_LOG_SHAPES if is_inspected else _LOG_SHAPES
    grid = np.linspace(low, high, count)
    for _ in range(4):
        shapes = np.exp(grid)
        log_weight = power * grid + sum(sample.log_evidence(shapes) for sample in failed)
        inside = np.flatnonzero(log_weight > log_weight.max() - _NEGLIGIBLE_LOG)
        if len(inside) > count / 2:
            break
        grid = np.linspace(grid[max(inside[0] - 1, 0)], grid[min(inside[-1] + 1, count - 1)], count)
    weights = np.exp(log_weight - log_weight.max())
    return shapes, weights / weights.sum()


@dataclass(frozen=True)
class Posterior:
    shapes: Floats
    weights: Floats
    log_totals: Floats
    failures: float
    """The gamma's shape is `failures`, and `log_totals` holds the log of its rate S(b)."""

    def lives(self, points: int, confidence: float) -> Lives:
        which, chances, weights = lattice(self.weights, points, confidence)
        rates = scipy.special.gammaincinv(self.failures, chances)
        return Lives(self.shapes[which], np.log(rates) - self.log_totals[which], weights)

    def outlasts(self, exposure: Floats) -> Floats:
        """Return the chance of no failure, given `log_exposure` for each shape."""
        return np.exp(-self.failures * np.logaddexp(0, exposure - self.log_totals)) @ self.weights

    def log_bound(self, units: ArrayLike, confidence: float, rank: int = 1) -> Floats:
        """Return the log time that the `rank`-th failure in `units` outlasts with this chance."""
        fleet = np.asarray(units, float)[..., None]
        table = _rank_table(self.failures, float(fleet.max()), rank) if rank > 1 else None

        def holds(log_time: Floats) -> np.ndarray:
            exposure = log_time[..., None] * self.shapes - self.log_totals
            if table is None:
                outlasts = np.exp(-self.failures * np.logaddexp(0, exposure + np.log(fleet)))
            else:
                outlasts = np.interp(exposure, *table, left=1.0, right=0.0)
            return outlasts @ self.weights >= confidence

        return boundary(holds, np.full(fleet.shape[:-1], -700.0), 700.0, steps=48)

    def quantity(
        self, fleet: UnitAges, sizes: Floats, start: float, end: float, confidence: float
    ) -> Floats:
        """Return the minimal repairs not exceeded with this chance, in `sizes` such fleets."""
        exposure = np.log(sizes)[:, None] + log_exposure(self.shapes, fleet, start, end)
        chance = scipy.special.expit(self.log_totals - exposure)

        def covers(count: Floats, which: Ints) -> np.ndarray:
            at_most = scipy.special.betainc(self.failures, count[..., None] + 1, chance[which])
            return at_most @ self.weights >= confidence

        return least_whole(covers, 0, np.full(len(sizes), MOST_FAILURES))


@functools.lru_cache(maxsize=512)
def _rank_table(failures: float, units: float, rank: int) -> tuple[Floats, Floats]:
    """Tabulate P(the rank-th failure outlasts t) against ln(t^b / S), by quadrature."""
    special, tails = scipy.special, np.array([1e-9, 0.16, 0.84, 1 - 1e-9])
    gamma = np.log(special.gammaincinv(failures, tails))
    failed = np.minimum(special.betaincinv(rank, units - rank + 1, tails), 1 - 1e-15)
    hazard = np.log(-np.log1p(-failed))
    spacing = min(gamma[2] - gamma[1], hazard[2] - hazard[1]) / 3
    nodes = np.arange(gamma[0], gamma[3] + spacing, spacing)
    log_weight = failures * nodes - np.exp(nodes)
    weights = np.exp(log_weight - log_weight.max())
    # The chance that fewer have failed is tabulated once, since it depends only on a sum.
    fine = np.linspace(hazard[0], hazard[3] + 1, 8000)
    fewer = special.betainc(units - rank + 1, rank, np.exp(-np.exp(fine)))
    exposure = np.linspace(hazard[0] - gamma[3], hazard[3] - gamma[0], 4000)
    outlasts = np.interp(exposure[:, None] + nodes, fine, fewer, 1.0, 0.0)
    return exposure, outlasts @ weights / weights.sum()


def classical_log_bound(
    shape: float, log_scale: float, units: ArrayLike, confidence: float, rank: int = 1
) -> Floats:
    """Return the log of the bound on the `rank`-th failure, as if the fit were the truth.

    >>> round(float(np.exp(classical_log_bound(2.723254, np.log(5996.65), 40, 0.9))), 1)
    677.2
    """
    failed = scipy.special.betaincinv(rank, np.asarray(units, float) - rank + 1, 1 - confidence)
    return log_scale + np.log(-np.log1p(-failed)) / shape
