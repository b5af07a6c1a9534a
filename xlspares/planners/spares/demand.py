"""From a parts list to each part's pipeline: the units in repair or on order."""

from dataclasses import dataclass, field

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.demand import intermittent
from xlspares.models.demand.cover import mean_demand_size
from xlspares.models.stocking.due_in import DueIn
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares import demand_notes, typed_rates
from xlspares.planners.spares.history_rates import Learned
from xlspares.tables.table import History, Settings, Table

LARGEST_PIPELINE = 10_000_000


@dataclass
class Pipelines:
    rate: Floats
    """Demand per year, with the scheduled removals."""
    scheduled: Floats
    days: Floats
    """Mean resupply time."""
    variance_to_mean: Floats
    """Of the others."""
    issue_quantity: Floats
    """The units in one request."""
    recorded_rate: Floats
    """The history's plain average a year, or NaN."""
    is_forecast: bool
    """Whether the demand model is auto."""
    learned: Learned | None = None
    patterns: np.ndarray | None = None
    notes: np.ndarray | None = None
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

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
        return float(self.rate @ shares / self.rate.sum()) if self.rate.any() else None


def share_bought(table: Table) -> Floats:
    """Of each part's removals, those that are not repaired."""
    return np.where(np.isnan(table["repair_time"]), 1.0, table["scrap_rate"])


def resupply_days(table: Table) -> Floats:
    lead, repair, bought = table["lead_time"], table["repair_time"], share_bought(table)
    table.refuse(
        "lead_time",
        np.isnan(lead) & (bought > 0),
        "Lead time is blank. Type it, or give a Repair time for a part that is never scrapped.",
    )
    return bought * np.nan_to_num(lead) + (1 - bought) * np.nan_to_num(repair)


def read_pipelines(table: Table, settings: Settings) -> Pipelines:
    """The planner must declare a part number, a unit cost, and what `demand_inputs` lists."""
    history, issued = table.history, table["issue_quantity"]
    typed = typed_rates.read_typed_rates(table, settings)
    found = Pipelines(
        rate=typed.rate,
        scheduled=table["scheduled"],
        days=resupply_days(table),
        variance_to_mean=np.ones(len(table)),
        issue_quantity=np.where(
            np.isnan(issued), mean_demand_size(history.demand) if history else 1, issued
        ),
        recorded_rate=_recorded(history) if history else np.full(len(table), np.nan),
        is_forecast=settings["demand"] == "auto",
        warnings=typed.warnings,
        assumptions=typed.assumptions,
    )
    if history is not None:
        _add_history_rates(found, table, history, settings)
    text = "The part has no demand. Type its Demand per year (0 for none) or its MTBUR."
    table.refuse(_typed_key(table), np.isnan(found.rate) & ~table.given("scheduled"), text)
    found.rate = np.nan_to_num(found.rate) + found.scheduled
    if found.scheduled.any():
        found.assumptions.append(
            "Scheduled removals are evenly spaced, and come on top of any typed demand or history."
        )
    _add_stated_spread(found, table, settings["demand"])

    time_key = "lead_time" if table.has("lead_time") else "repair_time"
    text = "zero lead time, so no pipeline and no need for spares"
    found.warnings += about_parts(table, time_key, found.days == 0, text)
    text = (
        f"Demand over this time is more than {LARGEST_PIPELINE:,} units, the limit for a pipeline. "
        "Check the units of both, or plan the part by the box."
    )
    table.refuse(time_key, found.mean > LARGEST_PIPELINE, text)
    return found


def _typed_key(table: Table) -> str:
    return next(filter(table.has, typed_rates.KEYS), "demand")


def _recorded(history: History) -> Floats:
    periods = np.maximum(history.known @ history.covered, 1e-9)
    return history.demand.sum(axis=1) / periods * 365 / history.period_days


def _add_stated_spread(found: Pipelines, table: Table, model: str) -> None:
    stated = table["variance_to_mean"]
    if model == "auto":
        found.variance_to_mean[~np.isnan(stated)] = np.maximum(stated[~np.isnan(stated)], 1)
        unused, text = stated < 1, "a variance to mean under 1, which is taken as 1 (Poisson)"
    else:
        unused, text = stated > 1, "a variance to mean that the Poisson demand model ignores"
    found.warnings += about_parts(table, "variance_to_mean", unused, text)
    found.warnings += about_parts(
        table,
        "issue_quantity",
        (table["issue_quantity"] > 1) & np.isnan(stated) & ~found.from_history & (found.rate > 0),
        "an Issue quantity above 1, but demand that is taken to come one unit at a time. To allow"
        " for the lumps, type the same number under Variance to mean",
    )
    if np.all(found.variance_to_mean == 1):
        found.assumptions.append("Removals come one at a time at a steady rate (Poisson).")


def _add_history_rates(
    found: Pipelines, table: Table, history: History, settings: Settings
) -> None:
    uses = np.isnan(found.rate)
    text = (
        "both history and a typed demand or MTBUR. The typed figure is used: clear it to use the"
        " history"
    )
    was_used = history.demand.any(axis=1)
    found.warnings += about_parts(table, _typed_key(table), ~uses & was_used, text)
    if not uses.any():
        return
    learned = found.learned = Learned.of(history, uses, found.days, table["unit_cost"], settings)
    found.patterns = np.full(len(table), None)
    found.patterns[uses] = intermittent.patterns(learned.record)
    found.notes = demand_notes.part_notes(learned, found.is_forecast)
    if found.is_forecast:
        found.rate[uses] = learned.forecast.rate * learned.per_year
        found.variance_to_mean[uses] = learned.forecast.variance_to_mean
        found.warnings += demand_notes.forecast_warnings(table, learned)
    else:
        found.rate[uses] = learned.record.rate * learned.per_year
        found.warnings += demand_notes.average_warnings(table, learned)
    found.warnings += demand_notes.flying_warnings(learned, settings)
    found.assumptions += demand_notes.assumptions(learned, found.is_forecast)
