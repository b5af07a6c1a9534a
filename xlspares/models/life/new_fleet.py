"""This predicts a fleet's first failures and spares from life data (after Sun et al. 2016).

The bound and quantity are `prediction`'s conditional ones, which allow for error in the shape and
scale. The classical ones take the fit as exact, and the Bayesian ones fix only the shape.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats
from xlspares.models.life import prediction, weibull_mixture
from xlspares.models.life.inspections import Inspected, InspectedPosterior, pooled
from xlspares.models.life.renewal import UnitAges
from xlspares.models.life.weibull import Sample, fit_shape
from xlspares.models.life.weibull_mixture import MOST_FAILURES, Lives, Period, log_exposure
from xlspares.models.search.roots import boundary

Repair = Literal["renewal", "minimal"]
"""A failed unit is replaced by a new one, or goes on as old as it was."""
Prior = Literal["flat", "jeffreys"]

_POINTS = 144
_POINTS_AT_ONE_SHAPE = 34
_NEW = UnitAges.of(0)


@dataclass(frozen=True)
class Bounds:
    """A failure outlasts these hours with the confidence asked, or `median` with even odds."""

    bound: float
    median: float
    classical_bound: float
    bayesian_bound: float


@dataclass(frozen=True)
class SpareCounts:
    """Each count is None where it has no useful limit."""

    quantity: int | None = None
    classical_quantity: int | None = None
    bayesian_quantity: int | None = None


@dataclass(frozen=True)
class WeibullFit:
    current: Sample
    similar: tuple[Sample, ...]
    shape: float
    shape_given: bool
    prior: Prior = "flat"

    @classmethod
    def of(
        cls, current: Sample, similar: Sequence[Sample], given: float | None, prior: Prior = "flat"
    ) -> "WeibullFit | None":
        """Fit the part. Similar parts lend a shape only if its own failures cannot show one."""
        if not current.shows_scale:
            return None
        similar = tuple(sample for sample in similar if sample.shows_scale)
        shape = given or (fit_shape([current]) if current.failures > 1 else None)
        shape = shape or fit_shape([current, *similar])
        return cls(current, similar, shape, bool(given), prior) if shape else None

    @property
    def can_predict(self) -> bool:
        return self.shape_given or any(s.failures > 1 for s in (self.current, *self.similar))

    @functools.cached_property
    def log_scale(self) -> float:
        return self.current.log_scale(self.shape)

    @property
    def scale(self) -> float:
        return float(_exp(self.log_scale))

    @property
    def power_law_lambda(self) -> float | None:
        """Return eta^-beta, or None if that is too small for a float."""
        log_lambda = -self.shape * self.log_scale
        return float(_exp(log_lambda)) if log_lambda > -690 else None

    def hours_at(self, cumulative_hazard: Floats) -> Floats:
        return np.exp(np.clip(self.log_scale + np.log(cumulative_hazard) / self.shape, -200, 200))

    @property
    def _classical(self) -> Lives:
        return Lives(np.array([self.shape]), np.array([-self.shape * self.log_scale]), np.ones(1))

    @functools.cached_property
    def _bayesian(self) -> prediction.Posterior | InspectedPosterior:
        return self._posterior(pooled((self.current, *self.similar)), self.shape)

    @functools.cached_property
    def _for_times(self) -> prediction.Posterior | InspectedPosterior:
        return self._posterior(self.current, self.shape if self.shape_given else None)

    def _for_counts(self, fleet: UnitAges) -> prediction.Posterior | InspectedPosterior:
        # A count is whole, and a test that stops at a time hides part of a failure. The record of
        # units in service always stops at a time, which is now.
        shape = self.shape if self.shape_given else None
        if self.current.stopped_at_failure and not fleet.ages.any():
            return self._posterior(self.current, shape, 0.5)
        return self._posterior(self.current, shape, 0.5 if self.prior == "jeffreys" else 1.0, 1)

    def _posterior(
        self, sample: Sample, shape: float | None, extra: float = 0.0, power: int = 0
    ) -> prediction.Posterior | InspectedPosterior:
        """Use one shape, or all. `extra` adds to the failures, and `power` to b's exponent."""
        if shape:
            shapes, weights = np.array([shape]), np.ones(1)
        else:
            shapes, weights = prediction.shape_weights((self.current, *self.similar), power)
        failures = max(sample.failures + extra, 0.5 if self.prior == "jeffreys" else 1.0)
        if isinstance(sample, Inspected):
            return InspectedPosterior.of(sample, shapes, weights, failures)
        return prediction.Posterior(shapes, weights, sample.log_total(shapes), failures)

    def bounds(self, units: ArrayLike, confidence: float, rank: int = 1) -> list[Bounds]:
        """Bound the time of the `rank`-th failure, for each size of new fleet."""
        logs = (
            self._for_times.log_bound(units, confidence, rank),
            self._for_times.log_bound(units, 0.5, rank),
            prediction.classical_log_bound(self.shape, self.log_scale, units, confidence, rank),
            self._bayesian.log_bound(units, confidence, rank),
        )
        return [Bounds(*hours) for hours in _exp(np.column_stack(logs)).tolist()]

    def next_failure(self, fleet: UnitAges, confidence: float) -> Bounds:
        """Bound the hours from now to the next failure, among units of these ages."""

        def bound(belief: prediction.Posterior | Lives, chance: float) -> float:
            shapes, which = np.unique(belief.shapes, return_inverse=True)

            def holds(log_time: Floats) -> np.ndarray:
                exposure = log_exposure(shapes, fleet, 0, float(np.exp(log_time)))
                return belief.outlasts(exposure[which]) >= chance

            return float(_exp(boundary(holds, -400, 400, steps=32)))

        belief = self._for_counts(fleet) if fleet.ages.any() else self._for_times
        others = bound(self._classical, confidence), bound(self._bayesian, confidence)
        return Bounds(bound(belief, confidence), bound(belief, 0.5), *others)

    def quantities(
        self,
        sizes: Floats,
        period: Period,
        confidence: float,
        repair: Repair,
        fleet: UnitAges = _NEW,
    ) -> list[SpareCounts]:
        """Return the spares for each number of such fleets, by default a number of new units."""
        if self._is_poisson(repair):
            beliefs = self._for_counts(fleet), self._classical, self._bayesian
            counts = np.array([b.quantity(fleet, sizes, *period, confidence) for b in beliefs]).T
        else:
            own = self._for_counts(fleet).lives(_POINTS, confidence)
            sets = own, self._classical, self._bayesian.lives(_POINTS_AT_ONE_SHAPE, confidence)
            counts = weibull_mixture.renewal_quantities(sets, fleet, sizes, period, confidence)
        return [
            SpareCounts(*(int(count) if count < MOST_FAILURES else None for count in row))
            for row in counts
        ]

    def mean_failures(self, fleet: UnitAges, period: Period, repair: Repair) -> float:
        """Return the mean at the fitted shape and scale, or NaN if too large to mean anything."""
        life = self._classical
        is_poisson = self._is_poisson(repair)
        (mean,) = life.repairs(fleet, *period) if is_poisson else life.renewals(fleet, *period).mean
        return float(mean) if mean < 1e15 else np.nan

    def _is_poisson(self, repair: Repair) -> bool:
        """Say whether failures are Poisson. At a shape of 1 a new unit is like an old one."""
        return repair == "minimal" or (self.shape_given and self.shape == 1)


def _exp(log: Floats | float) -> Floats:
    """Return the exponential, or NaN for a figure too large to mean anything."""
    return np.where(np.asarray(log) < 300, np.exp(np.minimum(log, 300)), np.nan)
