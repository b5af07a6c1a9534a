"""This predicts from a weighted set of Weibull lives, which stands for the doubt in a fit.

A life has the shape b and the rate eta^-b. Under minimal repair its failures are Poisson, with the
rate times the exposure as their mean. Under replacement by new they are `renewal`'s.
"""

import functools
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats, Ints
from xlspares.models.life.failure_counts import Counts
from xlspares.models.life.renewal import UnitAges, failures_in, weibull
from xlspares.models.search.roots import boundary, least_whole

Period = tuple[float, float]
MOST_FAILURES = 1e9
_GOLDEN = (5**0.5 - 1) / 2
_NEGLIGIBLE = 1e-9


def lattice(weights: Floats, points: int, confidence: float) -> tuple[Ints, Floats, Floats]:
    """Return weighted points, each of which picks one of the shapes and a quantile of its rate.

    They are a Fibonacci lattice, so `points` is such a number. It is stretched in normal scores to
    reach the tail that the confidence asks about.
    """
    special, index = scipy.special, np.arange(points)
    stretch = max(1.25, abs(special.ndtri(confidence)) / 1.8)
    cells = np.array([index * round(points * _GOLDEN) % points, index])
    scores = special.ndtri((cells + 0.5) / points) * stretch
    if len(weights) == 1:
        scores[0] = 0
    shares = np.exp((stretch**-2 - 1) * (scores**2).sum(axis=0) / 2)
    chances = special.ndtr(scores).clip(1e-12, 1 - 1e-12)
    which = np.minimum(np.cumsum(weights).searchsorted(chances[0]), len(weights) - 1)
    # The farthest lives are the slowest to follow, and too unlikely to matter.
    kept = shares > shares.sum() * min(confidence, 1 - confidence) / 1000
    return which[kept], chances[1, kept], shares[kept] / shares[kept].sum()


def log_exposure(shapes: Floats, fleet: UnitAges, start: float, end: float) -> Floats:
    """Return ln of the sum over units of (age + end)^b - (age + start)^b, for each shape."""
    with np.errstate(divide="ignore"):
        shrink = np.log(-np.expm1(shapes[:, None] * np.log1p((start - end) / (fleet.ages + end))))
    each = shapes[:, None] * np.log(fleet.ages + end) + shrink + np.log(fleet.units)
    top = np.maximum(each.max(axis=1), -1e300)
    return top + np.log(np.maximum(np.exp(each - top[:, None]).sum(axis=1), 1))


@dataclass(frozen=True)
class Lives:
    shapes: Floats
    log_rates: Floats
    weights: Floats

    def outlasts(self, exposure: Floats) -> Floats:
        """Return the chance of no failure, given `log_exposure` for each shape."""
        return np.exp(-np.exp(np.minimum(self.log_rates + exposure, 50))) @ self.weights

    def log_bound(self, units: ArrayLike, confidence: float, rank: int = 1) -> Floats:
        """Return the log time that the `rank`-th failure in `units` outlasts with this chance."""
        fleet = np.asarray(units, float)[..., None]

        def holds(log_time: Floats) -> np.ndarray:
            exposure = log_time[..., None] * self.shapes
            if rank == 1:
                return self.outlasts(exposure + np.log(fleet)) >= confidence
            fewer = np.interp(exposure + self.log_rates, *_fewer_than(rank, float(fleet.max())))
            return fewer @ self.weights >= confidence

        return boundary(holds, np.full(fleet.shape[:-1], -700.0), 700.0, steps=32)

    def repairs(self, fleet: UnitAges, start: float, end: float) -> Floats:
        """Return the mean failures of each life under minimal repair."""
        exposure = log_exposure(self.shapes, fleet, start, end)
        return np.exp(np.minimum(self.log_rates + exposure, 300))

    def renewals(self, fleet: UnitAges, start: float, end: float) -> Counts:
        return failures_in(weibull(self.shapes, -self.log_rates / self.shapes), fleet, start, end)

    def quantity(
        self, fleet: UnitAges, sizes: Floats, start: float, end: float, confidence: float
    ) -> Floats:
        """Return the minimal repairs not exceeded with this chance, in `sizes` such fleets."""
        means = np.minimum(sizes[:, None] * self.repairs(fleet, start, end), 2 * MOST_FAILURES)

        def covers(count: Floats, which: Ints) -> np.ndarray:
            return scipy.special.pdtr(count[:, None], means[which]) @ self.weights >= confidence

        most = np.ceil(2 * means.max(axis=1) + 30)
        return least_whole(covers, 0, np.minimum(most, MOST_FAILURES))


def renewal_quantities(
    sets: Sequence[Lives], fleet: UnitAges, sizes: Floats, period: Period, chance: float
) -> Floats:
    """Return the failures not exceeded with this chance, by number of fleets and set of lives."""
    every = Lives(*map(np.concatenate, zip(*map(astuple, sets), strict=True)))
    owner = np.repeat(np.arange(len(sets)), [len(lives.shapes) for lives in sets])
    one = every.renewals(fleet, *period)
    counts = [one] if sizes.tolist() == [1] else _multiples(one, sizes)
    return np.array([_quantiles(own, every.weights, owner, chance) for own in counts])


def _multiples(one: Counts, sizes: Floats) -> list[Counts]:
    """Return the sums of several such counts, which is far quicker than following each fleet."""
    most = one.first[~one.is_normal].max(initial=0) + one.chances.shape[1]
    over = (1 - one.at_most(np.arange(most))) * ~one.is_normal[:, None]
    over = over[:, None, : 1 + np.sum(over.max(axis=0) > _NEGLIGIBLE)]
    rough = one.is_normal, one.mean, one.sd**2
    return [Counts.of(over, np.array([size]), rough) for size in sizes]


def _quantiles(counts: Counts, weights: Floats, owner: Ints, chance: float) -> Floats:
    """Return `Counts.quantile` for the rows of each owner, adding the chances up only once."""
    rows, below = np.arange(len(owner)), counts.chances.cumsum(axis=1)

    def covers(tried: Floats, which: Ints) -> np.ndarray:
        count = np.bincount(which, tried, owner[-1] + 1)[owner]
        place = np.minimum(count - counts.first, below.shape[1] - 1)
        exact = below[rows, np.maximum(place, 0).astype(np.int64)] * (place >= 0)
        score = (count + 0.5 - counts.mean) / np.maximum(counts.sd, 1e-9)
        at_most = np.where(counts.is_normal, scipy.special.ndtr(score), exact)
        return np.bincount(owner, at_most * weights)[which] >= chance - 1e-12

    most = np.ceil(np.max(counts.mean + 10 * counts.sd) + below.shape[1])
    return least_whole(covers, 0, np.full(owner[-1] + 1, min(most, MOST_FAILURES)))


@functools.lru_cache(maxsize=128)
def _fewer_than(rank: int, units: float) -> tuple[Floats, Floats]:
    """Tabulate the chance that fewer than `rank` units have failed, against ln of the hazard."""
    hazards = np.linspace(-20 - np.log(units), 3, 4000)
    return hazards, scipy.special.betainc(units - rank + 1, rank, np.exp(-np.exp(hazards)))
