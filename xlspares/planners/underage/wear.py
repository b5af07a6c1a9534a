"""Decide whether each part wears out, from what the user has stated and what headers imply."""

import re
from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.series_system import CONSTANT_RATE, RAYLEIGH, SeriesLife
from xlspares.planners.underage import schema
from xlspares.tables.table import Settings, Table

_RATE_HEADER = re.compile(r"mtb(f|u?r)|meantimebetween")


@dataclass(frozen=True)
class Wear:
    """This holds an assembly's life, and those that it may have where wear-out is not stated."""

    life: SeriesLife
    """This is the life as stated, or else as its header implies."""
    if_worn: SeriesLife | None
    """This supposes that the unstated parts wear out. It is None if wear-out is settled."""
    if_constant: SeriesLife | None
    """This supposes that they do not. It is None unless `life` assumes that they do."""

    @classmethod
    def of(cls, parts: Table, stated: Floats) -> "Wear":
        def life(otherwise: Floats | float) -> SeriesLife:
            return SeriesLife(
                parts[schema.MEAN_LIFE], np.where(np.isnan(stated), otherwise, stated)
            )

        if np.any(stated > CONSTANT_RATE) or not np.isnan(stated).any():
            return cls(life(CONSTANT_RATE), None, None)
        implied = life(np.where(_is_rate(parts), CONSTANT_RATE, RAYLEIGH))
        assumes_wear = implied.shapes.max() > CONSTANT_RATE
        return cls(implied, life(RAYLEIGH), life(CONSTANT_RATE) if assumes_wear else None)

    @property
    def basis(self) -> str:
        if self.life.shapes.max() > CONSTANT_RATE:
            kind = "wear-out"
        else:
            kind = "constant rate" if self.life.shapes.min() == CONSTANT_RATE else "early failures"
        return f"{kind}, {'assumed' if self.if_worn else 'stated'}"


def stated_shapes(table: Table, settings: Settings) -> Floats:
    """Return each part's Weibull shape, or NaN where nothing is said of it."""
    shapes, is_said = table[schema.WEIBULL_SHAPE], table.given(schema.WEARS_OUT)
    wears = is_said & table[schema.WEARS_OUT].astype(bool)
    text = "Wears out and the Weibull shape disagree: only a shape above 1 is wear-out. Clear one."
    disagree = is_said & ~np.isnan(shapes) & (wears != (shapes > CONSTANT_RATE))
    table.refuse(schema.WEIBULL_SHAPE, disagree, text)
    unsaid = {True: RAYLEIGH, False: CONSTANT_RATE, None: np.nan}[
        settings[schema.DEFAULT_WEARS_OUT]
    ]
    flagged = np.select([wears, is_said], [RAYLEIGH, CONSTANT_RATE], unsaid)
    return np.where(np.isnan(shapes), flagged, shapes)


def blank_warning(table: Table, stated: Floats) -> list[Caution]:
    beside_wear = np.isin(table[schema.ASSEMBLY], table[schema.ASSEMBLY][stated > CONSTANT_RATE])
    text = (
        "no entry for wear-out, unlike others in the assembly. A constant rate is used. Type yes or"
        " no under Wears out"
    )
    column = schema.WEARS_OUT if table.has(schema.WEARS_OUT) else schema.WEIBULL_SHAPE
    return table.about_parts(column, beside_wear & np.isnan(stated), Concern.ASSUMED, text)


def _is_rate(table: Table) -> Bools:
    """Return which lives stand under a header such as MTBF, on this sheet or another."""
    header = re.sub("[^a-z]", "", table.header(schema.MEAN_LIFE).lower())
    found = np.full(len(table), bool(_RATE_HEADER.search(header)))
    for origin in table.origins.get(schema.MEAN_LIFE.key, ()):
        found[origin.records >= 0] = _is_rate(origin.table)[origin.records[origin.records >= 0]]
    return found
