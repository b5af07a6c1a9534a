"""This simulates removals, resupply and grounded aircraft.

Demand is compound Poisson (Feeney and Sherbrooke 1966). For a variance to mean v and p = 1 - 1/v:

    P(lot = k) = -p^k / (k ln(1 - p))        lots per year = -rate (1 - p) ln(1 - p) / p

It is here to check the formulas, so it uses none of them: it draws removals, counts the units
that have not come back, and deals the missing ones out among the aircraft.
"""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints

RUNS = 40
_STUDENT_T = 2.0227
"""This is the 97.5% point, with RUNS - 1 degrees of freedom."""
_SAMPLES_IN_ALL, _FEWEST_SAMPLES, _MOST_SAMPLES = 400_000, 4, 600
_AIRCRAFT_WATCHED = 30


@dataclass(frozen=True)
class SimulatedFleet:
    """Rates are per year and times in years. With variance above the mean, units fail in lots."""

    rate: Floats
    resupply: Floats
    variance_to_mean: Floats
    stock: Ints
    fitted: Ints
    aircraft: int | None
    criticality: Floats
    """This is the chance that a missing unit grounds its aircraft."""
    scheduled: Floats | None = None
    """These evenly spaced removals a year come on top of `rate`."""

    @property
    def lot_shape(self) -> Floats:
        """Return the parameter of the logarithmic lot sizes that give this variance to mean."""
        return np.clip(1 - 1 / self.variance_to_mean, 1e-12, 1 - 1e-12)

    @property
    def lots_per_year(self) -> Floats:
        shape = self.lot_shape
        return self.rate * (1 - shape) * -np.log1p(-shape) / shape * (self.resupply > 0)

    def events(self, years: float) -> float:
        """Return the mean number of lots in all the runs, warming up included."""
        return float(self.lots_per_year @ (years + RUNS * self.resupply))


@dataclass(frozen=True)
class Interval:
    """This holds a mean over the runs, and its 95% confidence interval."""

    mean: Floats
    low: Floats
    high: Floats

    @classmethod
    def over(cls, runs: Floats, most: float = np.inf) -> "Interval":
        mean, error = runs.mean(axis=0), _STUDENT_T * runs.std(axis=0, ddof=1) / np.sqrt(RUNS)
        return cls(mean, np.maximum(mean - error, 0.0), np.minimum(mean + error, most))


@dataclass(frozen=True)
class Simulated:
    backorders: Floats
    availability: Interval
    cannibalised: Interval
    """Both are NaN without a number of aircraft. `backorders` has a row for each run."""

    @property
    def by_part(self) -> Interval:
        return Interval.over(self.backorders)

    def total(self, weight: Floats | float = 1.0) -> Interval:
        return Interval.over((weight * self.backorders).sum(axis=1))


def simulate(fleet: SimulatedFleet, years: float, seed: int) -> Simulated:
    """Simulate `years` in all, shared among RUNS independent runs."""
    rng, lesser = np.random.default_rng(seed), fleet.criticality < 1
    backorders = np.zeros((RUNS, len(fleet.rate)))
    serviceable, cannibalised = np.full((2, RUNS), np.nan)
    for run in range(RUNS):
        missing = np.maximum(_due_in(fleet, years / RUNS, rng) - fleet.stock[:, None], 0)
        backorders[run] = missing.mean(axis=1)
        if fleet.aircraft:
            missing[lesser] = rng.binomial(missing[lesser], fleet.criticality[lesser, None])
            serviceable[run] = _share_serviceable(missing, fleet.fitted, fleet.aircraft, rng)
            down = (-(-missing // fleet.fitted[:, None])).max(axis=0)
            cannibalised[run] = 1 - np.minimum(down, fleet.aircraft).mean() / fleet.aircraft
    return Simulated(backorders, Interval.over(serviceable, 1.0), Interval.over(cannibalised, 1.0))


def _due_in(fleet: SimulatedFleet, years: float, rng: np.random.Generator) -> Ints:
    """Return each part's units in repair or on order, at evenly spaced sample times."""
    parts = len(fleet.rate)
    samples = int(np.clip(_SAMPLES_IN_ALL // parts, _FEWEST_SAMPLES, _MOST_SAMPLES))
    # Starting one resupply time early fills the pipeline before the first sample.
    part = np.repeat(np.arange(parts), rng.poisson(fleet.lots_per_year * (years + fleet.resupply)))
    removed = rng.uniform(-fleet.resupply[part], years)
    units = rng.logseries(fleet.lot_shape[part])

    def changes(times: Floats) -> np.ndarray:
        sample = np.clip(np.ceil(times / years * samples), 0, samples).astype(np.int64)
        return np.bincount(part * (samples + 1) + sample, units, parts * (samples + 1))

    change = changes(removed) - changes(removed + fleet.resupply[part])
    due = change.reshape(parts, samples + 1)[:, :samples].cumsum(axis=1)
    if fleet.scheduled is not None:
        done = fleet.scheduled[:, None] * rng.uniform(0, 1e3, (parts, samples))
        due += np.floor(done) - np.floor(done - (fleet.scheduled * fleet.resupply)[:, None])
    return due.astype(np.int64)


def _share_serviceable(
    missing: Ints, fitted: Ints, aircraft: int, rng: np.random.Generator
) -> float:
    """Return the share of aircraft with no hole, when missing units fall on random positions."""
    part, sample = np.nonzero(missing)
    each, watched = fitted[part], min(aircraft, _AIRCRAFT_WATCHED)
    holes, grounded = np.minimum(missing[part, sample], aircraft * each), 0
    for dealt in range(watched):
        here = rng.hypergeometric(holes, (aircraft - dealt) * each - holes, each)
        grounded += int(np.count_nonzero(np.bincount(sample[here > 0])))
        holes = holes - here
    return 1 - grounded / (watched * missing.shape[1])
