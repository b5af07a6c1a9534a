"""Demand that is typed for each part: by the year, or by the flying."""

import re
from dataclasses import dataclass, field

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Floats
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares.shared_inputs import daily_hours
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.units import DAYS_IN, time_word

KEYS = ("demand", "mtbur", "removal_rate")
"""In order. A part's rate comes from the first that it has."""


@dataclass
class TypedRates:
    rate: Floats
    """A year, or NaN."""
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def planned_hours(settings: Settings) -> float | None:
    """The whole fleet's in a year."""
    fleet, daily = settings["fleet_size"], daily_hours(settings)
    return 365 * fleet * daily if fleet and daily else None


def lacking_for_hours(settings: Settings) -> str:
    lacking = [] if settings["fleet_size"] else ["Fleet size (--fleet-size)"]
    if not daily_hours(settings):
        lacking.append("Flight hours per day (--hours-per-day) or Flight hours per year")
    return ", and ".join(lacking)


def read_typed_rates(table: Table, settings: Settings) -> TypedRates:
    found = TypedRates(table["demand"].copy())
    _scale_counts(found, table, settings)
    fitted = table["qpa"] * np.nan_to_num(table["operating_ratio"], nan=1.0)
    ratio = " x OH/FH" if table.has("operating_ratio") else ""
    ways = {
        "mtbur": ("MTBUR", 1 / table["mtbur"], f"QPA{ratio} / MTBUR"),
        "removal_rate": ("Removal rate", table["removal_rate"] / 1000, f"QPA{ratio} x the rate"),
    }
    for key, (name, hourly, formula) in ways.items():
        if not (uses := np.isnan(found.rate) & ~np.isnan(hourly)).any():
            continue
        if (hours := planned_hours(settings)) is None:
            text = (
                f"Demand from {name} needs {lacking_for_hours(settings)}. Type each label with its"
                " value beside it, above the table or on the Settings sheet."
            )
            raise InputError(table.problem(key, int(uses.argmax()), text))
        found.rate[uses] = (hours * fitted * hourly)[uses]
        fleet = settings["fleet_size"]
        found.assumptions.append(
            f"Demand from {name} is {fleet:,} aircraft x {hours / fleet:,.0f} flight hours a year x"
            f" {formula}."
        )
        found.warnings += _cautions(table, key, uses)
    return found


def _cautions(table: Table, key: str, uses: np.ndarray) -> list[str]:
    text = (
        "a Removal rate that is taken for each fitted unit, and so is multiplied by QPA. If it is"
        " for the whole aircraft, divide it by QPA"
    )
    warnings = about_parts(table, key, uses & (table["qpa"] > 1) & (key == "removal_rate"), text)
    is_operating = bool(re.search(r"operating|\boh\b", table.headers.get(key, ""), re.IGNORECASE))
    text = (
        "a figure in operating hours and no OH/FH, so an operating hour is taken as a flight hour"
    )
    lacks = uses & is_operating & np.isnan(table["operating_ratio"])
    return warnings + about_parts(table, key, lacks, text)


def _scale_counts(found: TypedRates, table: Table, settings: Settings) -> None:
    """Removals beside the Fleet hours in which they came give an MTBUR."""
    flown = table["fleet_hours"]
    if not (uses := ~np.isnan(found.rate) & ~np.isnan(flown)).any():
        return
    if (hours := planned_hours(settings)) is None:
        text = (
            f"Fleet hours, which are not used without {lacking_for_hours(settings)}. The removals"
        )
        found.warnings += about_parts(table, "fleet_hours", uses, f"{text} are taken as a year's")
        return
    header = in_english(table.headers.get("fleet_hours", ""))
    words = re.findall(r"[a-z]+", header) if not re.search("[0-9]", header) else []
    unit = next((unit for word in words if (unit := time_word(word)) not in ("", "hour")), "")
    # With no period of their own, the hours are those of the removals as they were typed.
    yearly = flown * (365 / DAYS_IN[unit] if unit else table.factors.get("demand", 1.0))
    found.rate[uses] *= hours / yearly[uses]
    found.assumptions.append(
        f"Removals are scaled from their Fleet hours to the {hours:,.0f} planned for a year. The"
        " MTBUR is QPA x Fleet hours / removals."
    )
    text = "no removals in its Fleet hours, which is taken as no demand"
    found.warnings += about_parts(table, "demand", uses & (found.rate == 0), text)
