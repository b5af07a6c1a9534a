"""Whether each part wears out: what the user has stated, and what is assumed for the rest."""

import re
from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.series_system import CONSTANT_RATE, RAYLEIGH, SeriesLife
from xlspares.planners.underage.schema import (
    ASSEMBLY,
    DEFAULT_WEARS_OUT,
    MEAN_LIFE,
    WEARS_OUT,
    WEIBULL_SHAPE,
)
from xlspares.tables.table import Settings, Table

_RATE_HEADER = re.compile(r"mtb(f|u?r)|meantimebetween")


@dataclass(frozen=True)
class Wear:
    """One assembly's life."""

    life: SeriesLife
    """As stated, and else as its header implies."""
    if_worn: SeriesLife | None
    """Where no wear-out is stated, nor ruled out: the life if the unstated parts do wear out."""
    if_constant: SeriesLife | None
    """Where `life` assumes wear-out: the life without it."""

    @classmethod
    def of(cls, parts: Table, stated: Floats) -> "Wear":
        def life(otherwise: Floats | float) -> SeriesLife:
            return SeriesLife(parts[MEAN_LIFE], np.where(np.isnan(stated), otherwise, stated))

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
    """Each part's Weibull shape, or NaN where nothing is said of it."""
    shapes, is_said = table[WEIBULL_SHAPE], table.given(WEARS_OUT)
    wears = is_said & table[WEARS_OUT].astype(bool)
    text = "Wears out and the Weibull shape disagree: only a shape above 1 is wear-out. Clear one."
    table.refuse(
        WEIBULL_SHAPE, is_said & ~np.isnan(shapes) & (wears != (shapes > CONSTANT_RATE)), text
    )
    unsaid = {True: RAYLEIGH, False: CONSTANT_RATE, None: np.nan}[settings[DEFAULT_WEARS_OUT]]
    flagged = np.select([wears, is_said], [RAYLEIGH, CONSTANT_RATE], unsaid)
    return np.where(np.isnan(shapes), flagged, shapes)


def blank_warning(table: Table, stated: Floats) -> list[Caution]:
    beside_wear = np.isin(table[ASSEMBLY], table[ASSEMBLY][stated > CONSTANT_RATE])
    text = (
        "no entry for wear-out, unlike others in the assembly. A constant rate is used. Type yes or"
        " no under Wears out"
    )
    column = WEARS_OUT if table.has(WEARS_OUT) else WEIBULL_SHAPE
    return table.about_parts(column, beside_wear & np.isnan(stated), Concern.ASSUMED, text)


def _is_rate(table: Table) -> Bools:
    """The lives that stand under a header such as MTBF, on this sheet or another."""
    header = re.sub("[^a-z]", "", table.header(MEAN_LIFE).lower())
    found = np.full(len(table), bool(_RATE_HEADER.search(header)))
    for origin in table.origins.get(MEAN_LIFE.key, ()):
        found[origin.records >= 0] = _is_rate(origin.table)[origin.records[origin.records >= 0]]
    return found
