"""Each part's demand, order quantity and least protection, and the levels that it has now."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.reorder.policy import Policy
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reorder.quantities import Quantities, read_quantities
from xlspares.planners.reorder.schema import CLASS_LEVELS
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares.demand import Pipelines, read_pipelines
from xlspares.planners.spares.demand_inputs import LEAST_COVER_UNITS, USUAL_COVER
from xlspares.planners.spares.position import read_position
from xlspares.tables.table import Settings, Table

USUAL_LEVEL = 0.95
_UNLIMITED = 10**15
_PIPELINES = 5
"""By default a part is held to all its use on record, or to this many lead times' if more."""


@dataclass(frozen=True)
class Inputs:
    table: Table
    pipelines: Pipelines
    policy: Policy
    quantities: Quantities
    price: Floats
    """NaN where there is none."""
    position: Ints
    target: float | None
    """The fleet's fill rate."""
    protection: Floats
    """Each part's least, or NaN."""
    ceiling: Ints
    """The highest reorder point that Max cover allows for a fill rate."""
    own: tuple[Policy, Ints] | None
    """The list's own quantities and reorder points."""
    time_limit: float
    notice: str
    """The goal that was taken, if none was given."""
    warnings: list[str]
    assumptions: list[str]


def read(table: Table, settings: Settings) -> Inputs:
    pipelines, price = read_pipelines(table, settings), table["unit_cost"]
    target, protection = settings["fill_rate"], _protection(table, settings)
    warnings, notice = [*pipelines.warnings, *_unused_classes(table, settings)], ""
    if target is None and np.isnan(protection).all():
        notice = (
            "No Target fill rate or Protection level is given, so each part gets 95% protection."
        )
    elif target is None:
        text = "no Protection level, so 95% is taken. Type one, or give one for all parts"
        warnings += about_parts(table, "protection_level", np.isnan(protection), text)
    if target is None:
        protection = np.nan_to_num(protection, nan=USUAL_LEVEL)
    else:
        text = "A Target fill rate needs the Unit cost. Give it, or a Protection level instead."
        lacking = np.isnan(price)
        table.refuse(
            "unit_cost", lacking & (table.has("unit_cost") | (lacking.cumsum() == 1)), text
        )
        text = "a zero price, and so is stocked to the target fill rate by itself"
        warnings += about_parts(table, "unit_cost", (price == 0) & (pipelines.mean > 0), text)
    quantities = read_quantities(table, settings, pipelines.rate)
    warnings += quantities.warnings
    policy = Policy(pipelines.due_in, quantities.units)
    return Inputs(
        table,
        pipelines,
        policy,
        quantities,
        price,
        read_position(table),
        target,
        protection,
        _ceiling(pipelines, settings),
        _own_levels(table, policy, quantities.sources, warnings),
        settings["time_limit"],
        notice,
        warnings,
        [*pipelines.assumptions, quantities.assumption],
    )


def _ceiling(pipelines: Pipelines, settings: Settings) -> Ints:
    """A part that is not being used is ordered only on demand."""
    ceiling, cover = np.full(len(pipelines.rate), _UNLIMITED), settings["max_cover"]
    if cover is None:
        cover = USUAL_COVER if pipelines.is_forecast else 0.0
    if cover and (learned := pipelines.learned):
        peak = learned.peak(pipelines.is_forecast)
        most = cover * peak
        if settings["max_cover"] is None:
            ever = learned.record.demand.sum(axis=1)
            most = np.minimum(most, np.maximum(ever, _PIPELINES * pipelines.mean[learned.which]))
        ceiling[learned.which] = np.where(peak > 0, np.ceil(most).clip(LEAST_COVER_UNITS), -1)
    return ceiling + pipelines.due_in.most_scheduled


def _protection(table: Table, settings: Settings) -> Floats:
    by_class = {name: settings[setting.key] for name, setting in CLASS_LEVELS.items()}
    levels = (by_class.get(grade) for grade in table["criticality"])
    usual = np.array(
        [settings["protection"] if level is None else level for level in levels], float
    )
    return np.where(np.isnan(table["protection_level"]), usual, table["protection_level"])


def _unused_classes(table: Table, settings: Settings) -> Iterator[str]:
    has_levels = any(settings.given(setting.key) for setting in CLASS_LEVELS.values())
    if has_levels and not table.has("criticality"):
        yield "A protection is given for a class, but the list has no Criticality column."
    elif table.has("criticality") and not (has_levels or table.has("protection_level")):
        yield (
            "Criticality does not shape these levels. To have it count, give No-Go protection, "
            "Go-If protection or Go protection."
        )


def _own_levels(
    table: Table, ours: Policy, sources: Sources, warnings: list[str]
) -> tuple[Policy, Ints] | None:
    """A Min that equals the Max is one-for-one, and a part with neither is not stocked."""
    least, most = table["min_stock"], table["max_stock"]
    if np.isnan(least).all() and np.isnan(most).all():
        return None
    text = "a Max below its Min, which is taken as equal to it"
    warnings += about_parts(table, "max_stock", most < least, text)
    most = np.where(most < least, least, most)
    point = np.where(np.isnan(most), least, np.fmin(least, most - 1))
    quantity = np.where(np.isnan(most), ours.quantity, most - point)
    quantity = sources.order_for(np.nan_to_num(quantity).clip(1, 1e12).astype(np.int64))
    quantity[np.isnan(point)] = 1
    point = np.nan_to_num(point, nan=-1).clip(-1, 1e12)
    return Policy(ours.due, quantity), point.astype(np.int64)
