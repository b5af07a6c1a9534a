"""The history is cut in two: the periods to fit, and those held out to be replayed."""

from dataclasses import dataclass, replace

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Bools
from xlspares.planners.allocate import inputs as allocate
from xlspares.planners.backtest.schema import HOLDOUT
from xlspares.planners.goals.settings import BUDGET
from xlspares.tables.table import History, Settings
from xlspares.tables.text.phrases import counted

_USUAL_HOLDOUT = 0.3


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    history: History
    holdout: int
    ours: allocate.Inputs
    poisson: allocate.Inputs
    """Both of these are the list as it looked before the holdout, each under one demand model."""
    budget: float | None
    counts_requests: Bools
    """These parts have no Issue quantity, so a period's demand counts as one request."""
    cautions: list[Caution]

    @property
    def fitted(self) -> int:
        return len(self.history.labels) - self.holdout


def read(fleet: Fleet, settings: Settings) -> Inputs:
    usable = (fleet.unit_cost.values > 0) & (fleet.resupply_days > 0)
    text = "A backtest needs parts with both a price and a lead time. Type them."
    fleet.unit_cost.refuse(~usable & ~usable.any(), text)
    text = "no price or no lead time, and the backtest leaves such parts out"
    cautions = fleet.part_number.warn(~usable, Concern.LEFT_OUT, text)
    fleet = fleet.select(np.flatnonzero(usable))

    history = fleet.history
    assert history is not None
    periods = len(history.labels)
    holdout = settings[HOLDOUT] or max(round(_USUAL_HOLDOUT * periods), 1)
    if holdout > periods - 2:
        text = (
            f"The history has {counted(periods, history.period_name)}, and at least 2 must be left"
            " to fit. Hold out fewer, or add history."
        )
        raise InputError(settings.problem(HOLDOUT, text))
    was_listed = history.known[:, :-holdout].sum(axis=1) > 0
    text = "no record before the replay, and the backtest leaves such parts out"
    cautions += fleet.part_number.warn(~was_listed, Concern.LEFT_OUT, text)
    fleet.part_number.refuse(~was_listed & ~was_listed.any(), "No part has a record to fit.")
    kept = np.flatnonzero(was_listed)
    fleet, history, untyped = fleet.select(kept), history.select(kept), np.full(len(kept), np.nan)
    earlier = replace(
        fleet,
        history=history.until(periods - holdout),
        demand_per_year=fleet.demand_per_year.but(untyped),
        mtbur=fleet.mtbur.but(untyped),
        removal_rate=fleet.removal_rate.but(untyped),
        scheduled=fleet.scheduled.but(np.zeros(len(kept))),
    )
    return Inputs(
        settings,
        history,
        holdout,
        ours=allocate.read(replace(earlier, demand_model="auto"), settings),
        poisson=allocate.read(replace(earlier, demand_model="poisson"), settings),
        budget=settings[BUDGET],
        counts_requests=np.isnan(fleet.issue_quantity.values),
        cautions=cautions,
    )
