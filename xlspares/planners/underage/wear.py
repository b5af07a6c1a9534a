"""Whether each part wears out: what the user has stated, and what is assumed for the rest."""

import re
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.series_system import CONSTANT_RATE, RAYLEIGH, SeriesLife
from xlspares.planners.reporting.notes import about_parts
from xlspares.tables.schema import NOT_GIVEN, Column, Setting
from xlspares.tables.table import Settings, Table

COLUMNS = (
    Column(
        key="wears_out",
        label="Wears out",
        kind="flag",
        help="yes if the part fails more often as it ages, and no if it fails at a constant rate."
        " Replacement is advised only where this or a Weibull shape says that it wears out.",
        aliases=("Wear out", "Wearout"),
        blank=False,
    ),
    Column(
        key="weibull_shape",
        label="Weibull shape",
        kind="number",
        help="If you know it: 1 is a constant rate, and above 1 is wear-out. Wears out alone"
        " means 2.",
        stand_ins=("Shape", "Beta"),
        minimum=0.2,
        maximum=50,
        blank=NOT_GIVEN,
    ),
)
SETTING = Setting(
    key="wears_out",
    label="Wears out",
    kind="flag",
    help="Whether every part wears out, unless its own row says otherwise. Replacement is advised"
    " only for wear-out that is stated.",
)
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
            return SeriesLife(parts["mean_life"], np.where(np.isnan(stated), otherwise, stated))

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
    shapes, is_said = table["weibull_shape"], table.given("wears_out")
    wears = is_said & table["wears_out"].astype(bool)
    text = "Wears out and the Weibull shape disagree: only a shape above 1 is wear-out. Clear one."
    table.refuse(
        "weibull_shape", is_said & ~np.isnan(shapes) & (wears != (shapes > CONSTANT_RATE)), text
    )
    unsaid = {True: RAYLEIGH, False: CONSTANT_RATE, None: np.nan}[settings["wears_out"]]
    flagged = np.select([wears, is_said], [RAYLEIGH, CONSTANT_RATE], unsaid)
    return np.where(np.isnan(shapes), flagged, shapes)


def blank_warning(table: Table, stated: Floats) -> list[str]:
    beside_wear = np.isin(table["assembly"], table["assembly"][stated > CONSTANT_RATE])
    text = (
        "no entry for wear-out, unlike others in the assembly. A constant rate is used. Type yes or"
        " no under Wears out"
    )
    key = "wears_out" if table.has("wears_out") else "weibull_shape"
    return about_parts(table, key, beside_wear & np.isnan(stated), text)


def _is_rate(table: Table) -> Bools:
    """The lives that stand under a header such as MTBF, on this sheet or another."""
    header = re.sub("[^a-z]", "", table.headers.get("mean_life", "").lower())
    found = np.full(len(table), bool(_RATE_HEADER.search(header)))
    for origin in table.origins.get("mean_life", ()):
        found[origin.records >= 0] = _is_rate(origin.table)[origin.records[origin.records >= 0]]
    return found
