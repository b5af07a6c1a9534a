"""Demand is learned from history here, and scaled to the planned flying where that can be done."""

import functools
from dataclasses import dataclass

import numpy as np

from xlspares.fleet.flying import Flying
from xlspares.models.arrays import Bools, Floats
from xlspares.models.demand.forecasting import DemandModel, Forecast
from xlspares.models.demand.likely_range import past_models
from xlspares.models.demand.record import DemandRecord, peak_demand
from xlspares.tables.table import History

_BRIEF = 0.25
"""A period with less exposure than this says too little alone, and joins its neighbour."""


def exposure_of(history: History) -> Floats:
    """Return each period's exposure, where 1 is a whole period at the history's mean flying."""
    if history.hours is None or not history.hours.any():
        return history.covered
    return history.hours * history.covered.sum() / history.hours.sum()


def record_of(history: History) -> DemandRecord:
    exposure = exposure_of(history)
    record = DemandRecord(history.demand.copy(), exposure * history.known)
    full = np.flatnonzero(exposure >= _BRIEF)
    for period in np.flatnonzero(exposure < _BRIEF) if len(full) else ():
        into = full[max(int(full.searchsorted(period)) - 1, 0)]
        for values in (record.demand, record.exposure):
            values[:, into] += values[:, period]
            values[:, period] = 0
    return DemandRecord.of(record.demand, record.exposure)


def hours_a_year(history: History, last: int = 0) -> float:
    """Return the fleet's yearly flying over the `last` periods, or over all of them."""
    assert history.hours is not None
    days = history.covered[-last:].sum() * history.period_days
    return float(365 * history.hours[-last:].sum() / days)


@dataclass(frozen=True)
class Learned:
    """This holds the parts whose demand comes from history. `which` picks them out of the list."""

    which: Bools
    history: History
    record: DemandRecord
    lead: Floats
    """This is the resupply time, in periods."""
    price: Floats
    hours_ahead: float | None
    """This is the flying planned for a year, if the history has hours to compare it with."""

    @classmethod
    def of(
        cls, history: History, which: Bools, days: Floats, price: Floats, flying: Flying
    ) -> "Learned":
        ahead = None
        if history.hours is not None and history.hours.any():
            lately = hours_a_year(history, max(round(365 / history.period_days), 1))
            planned = history.hours_ahead or flying.yearly_hours
            ahead = planned or lately or hours_a_year(history)
        lead = days[which] / history.period_days
        return cls(which, history, record_of(history).select(which), lead, price[which], ahead)

    @property
    def pace(self) -> float:
        """Return the exposure of a period to come."""
        return self.hours_ahead / hours_a_year(self.history) if self.hours_ahead else 1.0

    @property
    def per_year(self) -> float:
        """Return the exposure of a year to come."""
        return self.pace * 365 / self.history.period_days

    @functools.cached_property
    def forecast(self) -> Forecast:
        return DemandModel(self.record, self.lead, self.price).forecast(self.lead * self.pace)

    @functools.cached_property
    def past_models(self) -> dict[int, DemandModel]:
        """Return the model as it would have been fitted earlier, to judge its forecasts by."""
        return past_models(self.record, self.lead, self.price)

    def peak(self, is_forecast: bool) -> Floats:
        """Return the most that each part needed in a lead time, at its present level and pace."""
        record = self.record.since(self.forecast.since) if is_forecast else self.record
        periods = record.known.sum(axis=1)
        faster = np.maximum(self.pace * periods / record.exposure.sum(axis=1), 1.0)
        lead = self.lead * (faster if self.hours_ahead else 1.0)
        return peak_demand(record.demand, lead, periods)
