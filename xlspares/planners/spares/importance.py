"""How much each part's backorders matter: its Criticality and its Weight."""

import collections
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats
from xlspares.tables.schema import NOT_GIVEN, Column, Setting
from xlspares.tables.table import Settings, Table, listed
from xlspares.tables.text.header_names import canonical

_CLASSES = {
    "No-Go": (1.0, "Vital, V, Critical, Flight critical, AOG, High"),
    "Go-If": (0.3, "Essential, E, Medium"),
    "Go": (0.05, "Desirable, D, Non-critical, Not critical, Low"),
}
"""Each class's usual chance of grounding an aircraft, and its other names."""

_MOST_ROUND_WEIGHTS = 12

CRITICALITY = Column(
    key="criticality",
    label="Criticality",
    kind="grade",
    help=(
        "The chance that a missing unit grounds an aircraft: No-Go, Go-If or Go, or 1, 2 or 3 in"
        " that order, or a percentage. Blank means 100%."
    ),
    aliases=("Essentiality", "ESS", "VED", "Crit", "Go/No-Go"),
    affixes=("Code", "Class", "Category", "Level", "Part", "Percent"),
    choices=tuple(_CLASSES),
    spellings=tuple(
        (word, name) for name, (_, words) in _CLASSES.items() for word in words.split(", ")
    ),
    blank=NOT_GIVEN,
)
WEIGHT = Column(
    key="weight",
    label="Weight",
    kind="number",
    help=(
        "How much a unit short matters, beside other parts. Blank means 1, or the history weight"
        " in a budget plan. A mass, such as Weight (kg), is not read."
    ),
    aliases=("Weighting", "Weightage", "Importance"),
    unless=r"\b(k?gs?|(kilo)?gram(me)?s?|kilos?|lbs?|pounds?|oz|ounces?|t|tonnes?|tons?|net|gross)\b",
    unless_beside=r"weight.?(unit|uom)|(unit|uom) of weight|\bwun\b|\b(volume|height|dimensions)\b",
    has_vague_aliases=True,
    maximum=1e9,
    blank=NOT_GIVEN,
)
_CLASS_SETTINGS = {
    name: Setting(
        key=f"criticality_{name.lower().replace('-', '_')}",
        label=f"{name} criticality",
        kind="share",
        help=f"The chance that a missing {name} unit grounds an aircraft.",
        default=chance,
    )
    for name, (chance, _) in _CLASSES.items()
}
SETTINGS = tuple(_CLASS_SETTINGS.values())


@dataclass(frozen=True)
class Importance:
    criticality: Floats
    weight: Floats
    marked: Bools
    """Whether a Criticality was given."""
    assumptions: list[str]

    @classmethod
    def of(
        cls, grades: np.ndarray, weights: Floats, table: Table, settings: Settings
    ) -> "Importance":
        """From the two columns' values for each part."""
        chances = {name: settings[setting.key] for name, setting in _CLASS_SETTINGS.items()}
        assumptions = _assumptions(table, grades, chances)
        if grades.dtype == object:
            grades = np.array([chances.get(grade, grade) for grade in grades], dtype=float)
        criticality, weight = np.nan_to_num(grades, nan=1.0), np.nan_to_num(weights, nan=1.0)
        return cls(criticality, weight, ~np.isnan(grades), assumptions)

    @property
    def combined(self) -> Floats:
        return self.criticality * self.weight

    @property
    def counts(self) -> bool:
        """Whether weighted backorders differ from plain ones."""
        return bool(np.any(self.combined != 1))


def mass_warning(table: Table) -> list[str]:
    """Weights are usually a few round numbers. Masses are not."""
    if not table.has("weight") or canonical(table.headers["weight"]) != "weight":
        return []
    values = np.unique(table["weight"][table["weight"] > 0])
    if np.count_nonzero(values % 0.25) < 2 and len(values) <= _MOST_ROUND_WEIGHTS:
        return []
    text = (
        "Weight is taken as how much each part matters, but its values look like masses. If they"
        " are, head the column Weight (kg). If not, head it Weighting."
    )
    return [str(table.problem("weight", 0, text))]


def _assumptions(table: Table, grades: np.ndarray, chances: dict[str, float]) -> list[str]:
    lines = ["Every listed part can ground an aircraft."]
    if table.has("criticality"):
        found = collections.Counter(
            grade if grade in _CLASSES else "blank" if np.isnan(grade) else "" for grade in grades
        )
        kinds = {
            **{name: f"{name} at {chance:.0%}" for name, chance in chances.items()},
            "": "at a percentage of their own",
            "blank": "blank, at 100%",
        }
        counts = listed(f"{found[kind]:,} {text}" for kind, text in kinds.items() if found[kind])
        lines = [
            "Criticality is the chance that a missing unit grounds an aircraft, and class 1 is"
            f" No-Go. Of the parts, there are {counts}."
        ]
    if table.has("weight"):
        lines.append(
            f'"{table.headers["weight"]}" is how much a part\'s backorders matter, and does not'
            " enter availability. If it is a mass, put its unit in the header, as in Weight (kg)."
        )
    return lines
