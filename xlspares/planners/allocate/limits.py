"""Min stock, the MQR, Max stock and Max cover set the least and the most of each part."""

from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.demand.columns import MAX_COVER
from xlspares.fleet.demand.max_cover import MaxCover
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.allocate import schema
from xlspares.tables.schema import LARGEST
from xlspares.tables.table import Settings


@dataclass(frozen=True)
class Limits:
    floor: Ints
    floor_without_mqr: Ints
    ceiling: Ints
    cover: float
    """A part may hold this many times its peak demand. With 0 there is no such limit."""
    covered: Ints
    """This is the ceiling once Max cover is applied."""
    mqr: Ints
    keep_mqr: bool
    has_priority: bool
    cautions: list[Caution]
    """There is one for each setting that the list gives nothing to act on."""

    @classmethod
    def read(cls, fleet: Fleet, settings: Settings, sources: Sources) -> "Limits":
        times = settings[MAX_COVER]
        is_lifted = times is None and settings[schema.IGNORE_ORDER_RULES]
        cover = MaxCover.of(fleet.pipelines, 0.0 if is_lifted else times)
        least = fleet.min_stock.values.astype(np.int64)
        ceiling = np.nan_to_num(fleet.max_stock.values, nan=LARGEST).astype(np.int64)
        mqr, priority = fleet.mqr.values.astype(np.int64), fleet.priority.values
        keep_mqr, level = settings[schema.KEEP_MQR], settings[schema.KEEP_MQR_PRIORITY]
        is_kept = keep_mqr | (priority <= (-1 if level is None else level))
        required = np.maximum(least, mqr * is_kept)
        floors = "Min stock or the MQR" if is_kept.any() else "Min stock"
        text = f"Max stock is below {floors}. Raise it, or leave it blank."
        fleet.max_stock.refuse(required > ceiling, text)
        # A floor of 0 is no floor: what is owed competes for the money like any other backorder.
        floor, own = (
            np.where(units > 0, units, np.minimum(fleet.position, 0)) for units in (required, least)
        )
        covered = np.minimum(ceiling, _most_covered(fleet, cover, sources)).astype(np.int64)
        unused = []
        if keep_mqr and not fleet.mqr.is_listed:
            unused.append("Keep MQR is on, but the list has no MQR column.")
        if times and not cover.times:
            unused.append("Max cover is not used: no part's demand comes from history.")
        if level is not None and not np.any(mqr[priority <= level]):
            unused.append(f"Keep MQR priority is {level}, but no part of that Priority has an MQR.")
        cautions, has_priority = list(map(Concern.UNUSED.caution, unused)), np.any(priority >= 0)
        return cls(
            floor, own, ceiling, cover.times, covered, mqr, keep_mqr, bool(has_priority), cautions
        )


def _most_covered(fleet: Fleet, cover: MaxCover, sources: Sources) -> Floats:
    held, scheduled = fleet.position, fleet.pipelines.due_in.most_scheduled
    most = cover.units + scheduled
    # A part that is used or owed must be bought somehow, however large its smallest order.
    is_allowed = (held < most) & (~cover.is_idle | (scheduled > 0) | (held < 0))
    return np.maximum(most, np.where(is_allowed, held + sources.smallest_order, most))
