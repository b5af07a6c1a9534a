"""The least and the most of each part: Min stock, the MQR, Max stock and Max cover."""

import re
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares.demand import Pipelines
from xlspares.planners.spares.demand_inputs import LEAST_COVER_UNITS, USUAL_COVER
from xlspares.tables.table import Settings, Table


@dataclass(frozen=True)
class Limits:
    floor: Ints
    floor_without_mqr: Ints
    ceiling: Ints
    cover: float
    """How many times its peak demand a part may hold, or 0 for no such limit."""
    covered: Ints
    """The ceiling with that limit."""
    mqr: Ints
    keep_mqr: bool
    priority: Floats
    """NaN for a part that has none."""
    unused: list[str]
    """A warning for each setting that the list gives nothing to act on."""

    @classmethod
    def read(
        cls, table: Table, settings: Settings, pipelines: Pipelines, sources: Sources, held: Ints
    ) -> "Limits":
        least, mqr, ceiling = (
            table[key].astype(np.int64) for key in ("min_stock", "mqr", "max_stock")
        )
        keep_mqr = settings["keep_mqr"]
        priority, level = _priority(table), settings["keep_mqr_priority"]
        is_kept = keep_mqr | (priority <= (-1 if level is None else level))
        required = np.maximum(least, mqr * is_kept)
        floors = "Min stock or the MQR" if is_kept.any() else "Min stock"
        text = f"Max stock is below {floors}. Raise it, or leave it blank."
        table.refuse("max_stock", required > ceiling, text)
        # A floor of 0 is no floor: what is owed competes for the money like any other backorder.
        floor, own = (
            np.where(units > 0, units, np.minimum(held, 0)) for units in (required, least)
        )

        cover = _cover(settings) if pipelines.from_history.any() else 0.0
        covered = ceiling
        if cover:
            most = np.minimum(ceiling, _covered(pipelines, cover, sources, held))
            covered = np.where(pipelines.from_history, most, ceiling).astype(np.int64)
        unused = []
        if keep_mqr and not table.has("mqr"):
            unused.append("Keep MQR is on, but the list has no MQR column.")
        if settings["max_cover"] and not cover:
            unused.append("Max cover is not used: no part's demand comes from history.")
        if level is not None and not np.any(mqr[priority <= level]):
            unused.append(f"Keep MQR priority is {level}, but no part of that Priority has an MQR.")
        return cls(floor, own, ceiling, cover, covered, mqr, keep_mqr, priority, unused)

    @property
    def has_priority(self) -> bool:
        return bool(np.isfinite(self.priority).any())

    def warnings(self, table: Table, parts: Parts) -> list[str]:
        """`parts` are those without the cover."""
        overshoots = parts.least > np.maximum(self.ceiling, parts.held)
        text = "no order that reaches the minimum stock within Max stock. The minimum is met"
        warnings = about_parts(table, "max_stock", overshoots, text)
        sources = parts.sources
        barred = (sources.price > 0) & (sources.largest_order == 0) & (parts.most < self.ceiling)
        text = (
            "a smallest order that would pass Max stock, so none is bought. Raise it to allow one"
        )
        return warnings + about_parts(table, "max_stock", barred, text) + self.unused


def _priority(table: Table) -> Floats:
    """It is read as text, so that a list with words there, such as High, can still be planned."""
    if not table.has("priority"):
        return np.full(len(table), np.nan)
    levels = (re.fullmatch(r"P?(\d{1,9})(\.0*)?", text.strip()) for text in table["priority"])
    return np.array([float(level[1]) if level else np.nan for level in levels])


def _cover(settings: Settings) -> float:
    if settings["max_cover"] is not None:
        return settings["max_cover"]
    is_usual = settings["demand"] == "auto" and not settings["ignore_order_rules"]
    return USUAL_COVER if is_usual else 0.0


def _covered(pipelines: Pipelines, cover: float, sources: Sources, held: Ints) -> Floats:
    assert pipelines.learned is not None
    peak, scheduled = np.zeros(len(held)), pipelines.due_in.most_scheduled
    peak[pipelines.from_history] = pipelines.learned.peak(pipelines.is_forecast)
    most = np.maximum(np.ceil(cover * peak - 1e-9), LEAST_COVER_UNITS) + scheduled
    # A part that is used or owed must be bought somehow, however large its smallest order.
    is_allowed = (held < most) & ((peak + scheduled > 0) | (held < 0))
    return np.maximum(most, np.where(is_allowed, held + sources.smallest_order, most))
