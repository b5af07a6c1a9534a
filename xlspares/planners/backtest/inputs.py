"""A history cut in two: the periods to fit, and those held out to be replayed."""

from dataclasses import dataclass, replace

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Bools
from xlspares.planners.allocate import inputs as allocate
from xlspares.planners.allocate import schema
from xlspares.planners.reporting import notes
from xlspares.planners.spares import importance, typed_rates
from xlspares.planners.spares import shared_inputs as shared
from xlspares.planners.spares.demand import resupply_days
from xlspares.tables.schema import Setting
from xlspares.tables.table import History, Settings, Table, counted

_USUAL_HOLDOUT = 0.3
_SHAPE_THE_PLAN = "keep_mqr objective fleet_size ignore_order_rules max_cover time_limit".split()
_HOLDOUT = Setting(
    key="holdout",
    label="Holdout periods",
    kind="whole",
    help="How many of the latest periods to hide from the fit, and replay. By default, 30%.",
    minimum=1,
    maximum=1e6,
)
SCHEMA = replace(schema.SCHEMA, marks=("history",), one_of=(schema.SCHEMA.one_of[0], ("history",)))
SETTINGS = (
    _HOLDOUT,
    shared.BUDGET,
    *(setting for setting in schema.SETTINGS if setting.key in _SHAPE_THE_PLAN),
    *importance.SETTINGS,
)


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    history: History
    holdout: int
    ours: allocate.Inputs
    poisson: allocate.Inputs
    """As `ours` is, the list as it looked before the holdout, under one demand model."""
    budget: float | None
    time_limit: float
    counts_requests: Bools
    """With no Issue quantity, a period's demand is one request, and those that wait are counted."""
    warnings: list[str]

    @property
    def fitted(self) -> int:
        return len(self.history.labels) - self.holdout


def read(table: Table, settings: Settings) -> Inputs:
    usable = (table["unit_cost"] > 0) & (resupply_days(table) > 0)
    text = "A backtest needs parts with both a price and a lead time. Type them."
    table.refuse("unit_cost", ~usable & ~usable.any(), text)
    text = "no price or no lead time, and the backtest leaves such parts out"
    warnings = notes.about_parts(table, "part_number", ~usable, text)
    table = table.select(np.flatnonzero(usable))

    history = table.history
    assert history is not None
    periods = len(history.labels)
    holdout = settings["holdout"] or max(round(_USUAL_HOLDOUT * periods), 1)
    if holdout > periods - 2:
        text = (
            f"The history has {counted(periods, history.period_name)}, and at least 2 must be left"
            " to fit. Hold out fewer, or add history."
        )
        raise InputError(settings.problem("holdout", text))
    was_listed = history.known[:, :-holdout].sum(axis=1) > 0
    text = "no record before the replay, and the backtest leaves such parts out"
    warnings += notes.about_parts(table, "part_number", ~was_listed, text)
    table.refuse("part_number", ~was_listed & ~was_listed.any(), "No part has a record to fit.")
    history = history.select(kept := np.flatnonzero(was_listed))
    untyped = dict.fromkeys(typed_rates.KEYS, np.full(len(kept), np.nan))
    table = table.select(kept).but(**untyped, scheduled=np.zeros(len(kept)))
    table = replace(table, history=history.until(periods - holdout))
    return Inputs(
        settings,
        history,
        holdout,
        ours=allocate.read(table, settings.but(demand="auto")),
        poisson=allocate.read(table, settings.but(demand="poisson")),
        budget=settings["budget"],
        time_limit=settings["time_limit"],
        counts_requests=np.isnan(table["issue_quantity"]),
        warnings=warnings,
    )
