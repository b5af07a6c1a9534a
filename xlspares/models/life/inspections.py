"""In this Weibull sample some failures are known only to lie between two inspections.

Such a failure in (l, u] has the likelihood R(l) - R(u). Its unit is counted in `weibull`'s S(b) as
watched until l. With x the logarithm of the rate eta^-b, r exact failures and D = u^b - l^b,

    ln L = r (ln b + x) + b (sum of ln exact times) - e^x S(b) + sum of ln(1 - exp(-e^x D))

That is concave in b and x. The rate has no closed form, so it is found, and integrated, by number.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from xlspares.models.arrays import Floats
from xlspares.models.life.weibull import Sample
from xlspares.models.life.weibull_mixture import Lives, lattice
from xlspares.models.search.roots import boundary

_RATES = 64
_NEGLIGIBLE_LOG = 14.0
_POINTS = 610


@dataclass(frozen=True)
class Inspected(Sample):
    """The inherited failure times are the exact ones. A low of 0 is a left-censored failure."""

    lows: Floats
    highs: Floats
    counts: Floats

    @classmethod
    def of(cls, rest: Sample, lows: Floats, highs: Floats, counts: Floats) -> "Inspected":
        """Add failures between inspections to `rest`, the exact failures and running units."""
        (lows, highs), which = np.unique([lows, highs], axis=1, return_inverse=True)
        counts = np.bincount(which.ravel(), counts).astype(float)
        ends = np.append(rest.end_times, lows[lows > 0])
        end_counts = np.append(rest.end_counts, counts[lows > 0])
        return cls(rest.failure_times, rest.failure_counts, ends, end_counts, lows, highs, counts)

    @property
    def failures(self) -> float:
        return float(self.failure_counts.sum() + self.counts.sum())

    @property
    def units(self) -> float:
        return float(self.end_counts.sum() + self.counts[self.lows == 0].sum())

    @property
    def oldest(self) -> float:
        return float(max(self.end_times.max(), self.highs.max()))

    @property
    def shows_shape(self) -> bool:
        """Say whether some unit surely outlived another. If not, all may fail at one age."""
        first = min(self.highs.min(), self.failure_times.min(initial=np.inf))
        return bool(first < self.end_times.max(initial=0) * (1 - 1e-5))

    @property
    def stopped_at_failure(self) -> bool:
        return False

    def score(self, shape: float) -> float:
        given = _GivenShapes.of(self, np.array([shape]))
        log_rate = given.likeliest()
        # Each of these is the slope in b of a term of ln L. The first is that of ln D.
        started = np.where(self.lows > 0, self.lows, self.highs)
        ratio = np.log(self.highs / started)
        widening = np.log(self.highs) + _share(np.log(shape * ratio + 1e-300)) / shape * (ratio > 0)
        found = _share(log_rate + given.log_spans[0]) * self.counts
        logs, exact = np.log(self.end_times), self.failure_counts.sum()
        weights = self.end_counts * np.exp(shape * (logs - logs.max()))
        watched = (exact + found.sum()) * (weights @ logs) / weights.sum()
        return float(self.log_product + exact / shape + found @ widening - watched)

    def log_scale(self, shape: float) -> float:
        return -float(_GivenShapes.of(self, np.array([shape])).likeliest()[0]) / shape

    def log_evidence(self, shapes: Floats) -> Floats:
        rates, logs = _GivenShapes.of(self, shapes).tabulated()
        area = np.logaddexp.reduce(logs, axis=1) + np.log(rates[:, 1] - rates[:, 0])
        return area + (self.failure_counts.sum() - 1) * np.log(shapes) + shapes * self.log_product

    def hazard_points(self) -> tuple[Floats, Floats]:
        """Return the times at which Turnbull's (1976) estimate rises, and its cumulative hazard."""
        times = np.unique(np.append(self.highs, self.failure_times))
        # Every unit is one of the ends or has a low of 0, so a failure's end is taken off again.
        begun, exact = self.lows > 0, times.searchsorted(self.failure_times)
        ends = np.concatenate([self.end_times, self.failure_times, self.lows[begun]])
        running = np.concatenate([self.end_counts, -self.failure_counts, -self.counts[begun]])
        cells = len(times) + 1
        running = np.bincount(times.searchsorted(ends, "right"), running, cells).clip(0)
        first = np.concatenate([times.searchsorted(self.lows, "right"), exact, np.arange(cells)])
        after = np.concatenate([times.searchsorted(self.highs) + 1, exact + 1, [cells] * cells])
        shares = np.concatenate([self.counts, self.failure_counts, running]) / self.units
        mass = np.full(cells, 1 / cells)
        for _ in range(300):
            total = np.append(0, mass.cumsum())
            pull = shares / np.maximum(total[after] - total[first], 1e-12)
            mass *= np.cumsum(np.bincount(first, pull, cells + 1) - np.bincount(after, pull))[:-1]
        rises = mass[:-1] >= mass[:-1].max() / 1000
        failed = np.minimum(mass.cumsum()[:-1], 1 - 0.5 / self.units)
        return times[rises], -np.log1p(-failed[rises])


def pooled(samples: Sequence[Sample]) -> Sample:

    def joined(some: Sequence[Sample], *names: str) -> list[Floats]:
        return [np.concatenate([getattr(sample, name) for sample in some]) for name in names]

    watched = joined(samples, "failure_times", "failure_counts", "end_times", "end_counts")
    if inspected := [sample for sample in samples if isinstance(sample, Inspected)]:
        return Inspected(*watched, *joined(inspected, "lows", "highs", "counts"))
    return Sample(*watched)


@dataclass(frozen=True)
class InspectedPosterior(Lives):
    """This holds weights on some shapes, and under each a table of the rate's distribution."""

    shape_weights: Floats
    table: tuple[Floats, Floats, Floats]
    """This holds those shapes, and for each some values of x and their normal scores."""

    @classmethod
    def of(
        cls, sample: Inspected, shapes: Floats, weights: Floats, failures: float
    ) -> "InspectedPosterior":
        """Tabulate the posterior. What `failures` has beyond the sample's own is the prior's."""
        rates, logs = _GivenShapes.of(sample, shapes, failures - sample.failures).tabulated()
        density = np.exp(logs - logs.max(axis=1, keepdims=True))
        # The trapezium rule, with its correction for the slope at the end.
        below = density.cumsum(axis=1) - density / 2 - np.gradient(density, axis=1) / 12
        below = np.maximum.accumulate(below / density.sum(axis=1, keepdims=True), axis=1)
        table = shapes, rates, scipy.special.ndtri(below.clip(1e-12, 1 - 1e-12))
        return cls(*_drawn(table, weights, _POINTS, 0.999), weights, table)

    def lives(self, points: int, confidence: float) -> Lives:
        return Lives(*_drawn(self.table, self.shape_weights, points, confidence))


def _drawn(
    table: tuple[Floats, Floats, Floats], weights: Floats, points: int, confidence: float
) -> tuple[Floats, Floats, Floats]:
    shapes, rates, scores = table
    which, chances, shares = lattice(weights, points, confidence)
    # Each shape's scores are moved clear of the others', so that one look-up serves them all.
    apart = 100.0 * np.arange(len(shapes))
    wanted = scipy.special.ndtri(chances).clip(scores[which, 0], scores[which, -1]) + apart[which]
    log_rates = np.interp(wanted, (scores + apart[:, None]).ravel(), rates.ravel())
    return shapes[which], log_rates, shares


def _share(log_hazard: Floats) -> Floats:
    """Return y / (e^y - 1), which is the slope of ln(1 - e^-y) in ln y."""
    hazard = np.exp(log_hazard.clip(-300, 6.5))
    return hazard / np.expm1(hazard)


@dataclass(frozen=True)
class _GivenShapes:
    """This is the part of ln L that depends on x, with a row for each shape."""

    exact: float
    log_totals: Floats
    log_spans: Floats
    counts: Floats

    @classmethod
    def of(cls, sample: Inspected, shapes: Floats, extra: float = 0.0) -> "_GivenShapes":
        with np.errstate(divide="ignore"):
            shrink = np.log(-np.expm1(np.outer(shapes, np.log(sample.lows / sample.highs))))
        spans = np.outer(shapes, np.log(sample.highs)) + shrink
        exact = sample.failure_counts.sum() + extra
        return cls(exact, sample.log_total(shapes), spans, sample.counts)

    def at(self, log_rate: Floats) -> Floats:
        hazard = log_rate[:, None] + self.log_spans
        found = np.log(-np.expm1(-np.exp(hazard.clip(-30, 6.5)))) + np.minimum(hazard + 30, 0)
        watched = np.exp(np.minimum(log_rate + self.log_totals, 300))
        return self.exact * log_rate - watched + found @ self.counts

    def likeliest(self) -> Floats:
        """Return the best x. It lies between those for failures at the intervals' two ends."""

        def rising(log_rate: Floats) -> np.ndarray:
            found = _share(log_rate[:, None] + self.log_spans) @ self.counts
            return np.log(self.exact + found) > log_rate + self.log_totals

        failures = np.log(self.exact + self.counts.sum())
        spans = np.logaddexp.reduce(self.log_spans + np.log(self.counts), axis=1)
        low, high = failures - np.logaddexp(self.log_totals, spans), failures - self.log_totals
        log_rate = boundary(rising, low, high, int(np.log2(1 + 20 * np.max(high - low))))
        for _ in range(3):
            # Newton's method, on the logarithms of the two sides in `rising`.
            hazard = log_rate[:, None] + self.log_spans
            shares = _share(hazard)
            found = self.exact + shares @ self.counts
            slope = (shares * (1 - shares - np.exp(hazard.clip(max=6.5)))) @ self.counts / found
            step = (np.log(found) - log_rate - self.log_totals) / (1 - slope)
            log_rate = log_rate + step.clip(-0.1, 0.1)
        return log_rate

    def tabulated(self) -> tuple[Floats, Floats]:
        """Return even steps of x over all that is likely, and the value at each."""
        peak = self.likeliest()
        floor = self.at(peak) - _NEGLIGIBLE_LOG

        def edge(side: int) -> Floats:
            reach = boundary(lambda log: self.at(peak + side * np.exp(log)) > floor, -14, 7, 8)
            return peak + side * np.exp(reach + 0.1)

        rates = np.linspace(edge(-1), edge(1), _RATES)
        return rates.T, np.array([self.at(rate) for rate in rates]).T
