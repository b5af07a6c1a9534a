"""These columns say how much a shortage of each part matters."""

import collections
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.models.arrays import Bools, Floats
from xlspares.tables.schema import Column, Numbers, Setting, Texts
from xlspares.tables.text.header_names import canonical
from xlspares.tables.text.phrases import listed

if TYPE_CHECKING:
    from xlspares.fleet.model import Fleet

_CLASSES = {
    "No-Go": (1.0, "Vital, V, Critical, Flight critical, AOG, High"),
    "Go-If": (0.3, "Essential, E, Medium"),
    "Go": (0.05, "Desirable, D, Non-critical, Not critical, Low"),
}
"""This has each class's usual chance of grounding an aircraft, and its other names."""

_MOST_ROUND_WEIGHTS = 12

CRITICALITY = Column[Texts](
    label="Criticality",
    kind="grade",
    help="The chance that a missing unit grounds an aircraft: No-Go, Go-If or Go, or 1, 2 or 3 in"
    " that order, or a percentage. Blank means 100%.",
    aliases=("Essentiality", "ESS", "VED", "Crit", "Go/No-Go"),
    affixes=("Code", "Class", "Category", "Level", "Part", "Percent"),
    choices=tuple(_CLASSES),
    spellings=tuple(
        (word, name) for name, (_, words) in _CLASSES.items() for word in words.split(", ")
    ),
)
WEIGHT = Column[Numbers](
    label="Weight",
    kind="number",
    help="How much a unit short matters, beside other parts. Blank means 1, or the history weight"
    " in a budget plan. A mass, such as Weight (kg), is not read.",
    aliases=("Weighting", "Weightage", "Importance"),
    unless=r"\b(k?gs?|(kilo)?gram(me)?s?|kilos?|lbs?|pounds?|oz|ounces?|t|tonnes?|tons?|net|gross)\b",
    unless_beside=r"weight.?(unit|uom)|(unit|uom) of weight|\bwun\b|\b(volume|height|dimensions)\b",
    has_vague_aliases=True,
    maximum=1e9,
)
PRIORITY = Column[Numbers](
    label="Priority",
    kind="whole",
    help="Level 1 is funded first, then 2, and so on. Blank comes last.",
    aliases=("Priority level",),
    prefix=r"(?:p|pri|prio|priority|level)[ .-]*",
)
HISTORY_COUNT = Column[Numbers](
    label="History count",
    kind="number",
    help="Times bought or repaired before. More makes a shortfall weigh more.",
    aliases=("History", "Purchase history", "Past orders", "Purchase and repair history"),
    maximum=1e9,
    blank=0.0,
)
CLASS_SETTINGS = {
    name: Setting[float](
        key=f"criticality_{name.lower().replace('-', '_')}",
        label=f"{name} criticality",
        kind="share",
        help=f"The chance that a missing {name} unit grounds an aircraft.",
        default=chance,
    )
    for name, (chance, _) in _CLASSES.items()
}
SETTINGS = tuple(CLASS_SETTINGS.values())


@dataclass(frozen=True)
class Importance:
    """This holds each part's chance of grounding an aircraft, and the weight of its backorders."""

    criticality: Floats
    weight: Floats
    marked: Bools
    """These parts were given a Criticality."""
    assumptions: list[str]

    @classmethod
    def of(cls, fleet: "Fleet", grades: np.ndarray, weights: Floats) -> "Importance":
        """Read each part's Criticality and Weight. In a network, a part has several rows."""
        assumptions = _assumptions(fleet, grades)
        if grades.dtype == object:
            grades = np.array([fleet.class_chances.get(g, g) for g in grades], dtype=float)
        criticality, weight = np.nan_to_num(grades, nan=1.0), np.nan_to_num(weights, nan=1.0)
        return cls(criticality, weight, ~np.isnan(grades), assumptions)

    @property
    def combined(self) -> Floats:
        return self.criticality * self.weight

    @property
    def counts(self) -> bool:
        """Return whether weighted backorders differ from plain ones."""
        return bool(np.any(self.combined != 1))


def mass_warning(fleet: "Fleet") -> list[Caution]:
    """Warn of a Weight column that looks like masses. Weights are usually a few round numbers."""
    if canonical(fleet.weight.header) != "weight":
        return []
    values = np.unique(fleet.weight.values[fleet.weight.values > 0])
    if np.count_nonzero(values % 0.25) < 2 and len(values) <= _MOST_ROUND_WEIGHTS:
        return []
    text = (
        "Weight is taken as how much each part matters, but its values look like masses. If they"
        " are, head the column Weight (kg). If not, head it Weighting."
    )
    return [Concern.ASSUMED.caution(fleet.weight.problem(0, text))]


def _assumptions(fleet: "Fleet", grades: np.ndarray) -> list[str]:
    lines = ["Every listed part can ground an aircraft."]
    if fleet.criticality.is_listed:
        found = collections.Counter(
            grade if grade in _CLASSES else "blank" if np.isnan(grade) else "" for grade in grades
        )
        kinds = {
            **{name: f"{name} at {chance:.0%}" for name, chance in fleet.class_chances.items()},
            "": "at a percentage of their own",
            "blank": "blank, at 100%",
        }
        counts = listed(f"{found[kind]:,} {text}" for kind, text in kinds.items() if found[kind])
        lines = [
            "Criticality is the chance that a missing unit grounds an aircraft, and class 1 is"
            f" No-Go. Of the parts, there are {counts}."
        ]
    if fleet.weight.is_listed:
        lines.append(
            f'"{fleet.weight.header}" is how much a part\'s backorders matter, and does not'
            " enter availability. If it is a mass, put its unit in the header, as in Weight (kg)."
        )
    return lines
