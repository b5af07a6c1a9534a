"""A part's pipeline is the number of its units that are in repair or on order at any moment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.column_values import Fact, read_only
from xlspares.fleet.demand import explanations, typed_rates
from xlspares.fleet.demand.history_rates import Learned
from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.demand import intermittent
from xlspares.models.demand.record import mean_demand_size
from xlspares.models.stocking.due_in import DueIn
from xlspares.tables.table import History

if TYPE_CHECKING:
    from xlspares.fleet.model import Fleet

LARGEST_PIPELINE = 10_000_000


@dataclass(frozen=True)
class Pipelines:
    """This holds each part's demand and resupply time, and what to say of how they were found."""

    rate: Floats
    """This is the demand a year, with the scheduled removals."""
    scheduled: Floats
    days: Floats
    """This is the mean resupply time."""
    variance_to_mean: Floats
    """This is the spread of the removals that are not scheduled."""
    issue_quantity: Floats
    """This is the number of units in one request."""
    recorded_rate: Floats
    """This is the history's plain average a year, or NaN."""
    is_forecast: bool
    """If so, the demand model is auto, and not poisson."""
    learned: Learned | None = None
    patterns: np.ndarray | None = None
    notes: np.ndarray | None = None
    cautions: tuple[Caution, ...] = ()
    assumptions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for values in (self.rate, self.days, self.variance_to_mean, self.issue_quantity):
            read_only(values)

    @property
    def mean(self) -> Floats:
        return self.rate * self.days / 365

    @property
    def from_history(self) -> Bools:
        return self.learned.which if self.learned else np.zeros(len(self.rate), dtype=bool)

    @property
    def due_in(self) -> DueIn:
        scheduled = self.scheduled * self.days / 365 if self.scheduled.any() else None
        return DueIn(self.mean, self.variance_to_mean, scheduled)

    def fill_rates(self, stock: Ints) -> Floats:
        return self.due_in.fill_rate(stock)

    def by_demand(self, shares: Floats) -> float | None:
        """Return the mean of the parts' shares, weighted by demand, or None with no demand."""
        return float(self.rate @ shares / self.rate.sum()) if self.rate.any() else None


def pipelines_of(fleet: "Fleet") -> Pipelines:
    history, issued = fleet.history, fleet.issue_quantity.values
    typed = typed_rates.typed_rates_of(fleet)
    found = Pipelines(
        rate=typed.rate,
        scheduled=fleet.scheduled.values,
        days=fleet.resupply_days,
        variance_to_mean=np.ones(len(fleet)),
        issue_quantity=np.where(
            np.isnan(issued), mean_demand_size(history.demand) if history else 1, issued
        ),
        recorded_rate=_recorded(history) if history else np.full(len(fleet), np.nan),
        is_forecast=fleet.demand_model == "auto",
        cautions=tuple(typed.cautions),
        assumptions=tuple(typed.assumptions),
    )
    if history is not None:
        found = _with_history_rates(found, fleet, history)
    text = "The part has no demand. Type its Demand per year (0 for none) or its MTBUR."
    _typed_rate(fleet).refuse(np.isnan(found.rate) & ~fleet.scheduled.given, text)
    found = replace(found, rate=np.nan_to_num(found.rate) + found.scheduled)
    if found.scheduled.any():
        text = "are evenly spaced, and come on top of any typed demand or history"
        found = _saying(found, [], f"Scheduled removals {text}.")
    found = _with_stated_spread(found, fleet)

    time = fleet.lead_time if fleet.lead_time.is_listed else fleet.repair_time
    text = (
        f"Demand over this time is more than {LARGEST_PIPELINE:,} units, the limit for a pipeline. "
        "Check the units of both, or plan the part by the box."
    )
    time.refuse(found.mean > LARGEST_PIPELINE, text)
    text = "zero lead time, so no pipeline and no need for spares"
    return _saying(found, time.warn(found.days == 0, Concern.SUSPECT, text))


def _saying(found: Pipelines, cautions: Iterable[Caution], *assumptions: str) -> Pipelines:
    said = (*found.assumptions, *assumptions)
    return replace(found, cautions=(*found.cautions, *cautions), assumptions=said)


def _typed_rate(fleet: "Fleet") -> Fact[Floats]:
    """Return the column in which the list types its rates."""
    facts = fleet.demand_per_year, fleet.mtbur, fleet.removal_rate
    return next((fact for fact in facts if fact.is_listed), facts[0])


def _recorded(history: History) -> Floats:
    periods = np.maximum(history.known @ history.covered, 1e-9)
    return history.demand.sum(axis=1) / periods * 365 / history.period_days


def _with_stated_spread(found: Pipelines, fleet: "Fleet") -> Pipelines:
    stated = fleet.variance_to_mean.values
    if found.is_forecast:
        ratio = np.where(np.isnan(stated), found.variance_to_mean, np.fmax(stated, 1))
        found = replace(found, variance_to_mean=ratio)
        unused, text = stated < 1, "a variance to mean under 1, which is taken as 1 (Poisson)"
    else:
        unused, text = stated > 1, "a variance to mean that the Poisson demand model ignores"
    cautions = fleet.variance_to_mean.warn(unused, Concern.UNUSED, text)
    is_typed = ~found.from_history & (found.rate > 0)
    cautions += fleet.issue_quantity.warn(
        (fleet.issue_quantity.values > 1) & np.isnan(stated) & is_typed,
        Concern.ADVICE,
        "an Issue quantity above 1, but demand that is taken to come one unit at a time. To allow"
        " for the lumps, type the same number under Variance to mean",
    )
    steady = ["Removals come one at a time at a steady rate (Poisson)."]
    return _saying(found, cautions, *steady * bool(np.all(found.variance_to_mean == 1)))


def _with_history_rates(found: Pipelines, fleet: "Fleet", history: History) -> Pipelines:
    uses, was_used = np.isnan(found.rate), history.demand.any(axis=1)
    text = (
        "both history and a typed demand or MTBUR. The typed figure is used: clear it to use the"
        " history"
    )
    cautions = _typed_rate(fleet).warn(~uses & was_used, Concern.ASSUMED, text)
    if not uses.any():
        return _saying(found, cautions)
    learned = Learned.of(history, uses, found.days, fleet.unit_cost.values, fleet.flying)
    rate, ratio, patterns = found.rate.copy(), np.ones(len(fleet)), np.full(len(fleet), None)
    patterns[uses] = intermittent.patterns(learned.record)
    if found.is_forecast:
        rate[uses] = learned.forecast.rate * learned.per_year
        ratio[uses] = learned.forecast.variance_to_mean
        cautions += explanations.forecast_warnings(fleet, learned)
    else:
        rate[uses] = learned.record.rate * learned.per_year
        cautions += explanations.average_warnings(fleet, learned)
    cautions += explanations.flying_warnings(learned, fleet.flying)
    notes = explanations.part_notes(learned, found.is_forecast)
    found = replace(
        found, rate=rate, variance_to_mean=ratio, learned=learned, patterns=patterns, notes=notes
    )
    return _saying(found, cautions, *explanations.assumptions(learned, found.is_forecast))
