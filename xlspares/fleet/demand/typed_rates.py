"""Demand may be typed for each part, by the year or by the flying hour."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.fleet.column_values import Fact
from xlspares.models.arrays import Floats
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.units import DAYS_IN, time_word

if TYPE_CHECKING:
    from xlspares.fleet.model import Fleet


@dataclass
class TypedRates:
    rate: Floats
    """This is each part's demand a year, or NaN where none is typed."""
    cautions: list[Caution] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def typed_rates_of(fleet: "Fleet") -> TypedRates:
    """Take a part's rate from the first that it has of Demand per year, MTBUR and Removal rate."""
    found, flying = TypedRates(fleet.demand_per_year.values.copy()), fleet.flying
    _scale_counts(found, fleet)
    fitted = fleet.qpa.values * np.nan_to_num(fleet.operating_ratio.values, nan=1.0)
    ratio = " x OH/FH" if fleet.operating_ratio.is_listed else ""
    mtbur, rate = fleet.mtbur, fleet.removal_rate
    for fact, name, hourly, formula in (
        (mtbur, "MTBUR", 1 / mtbur.values, f"QPA{ratio} / MTBUR"),
        (rate, "Removal rate", rate.values / 1000, f"QPA{ratio} x the rate"),
    ):
        if not (uses := np.isnan(found.rate) & ~np.isnan(hourly)).any():
            continue
        if not (flying.fleet_size and (hours := flying.yearly_hours)):
            text = (
                f"Demand from {name} needs {flying.lacking}. Type each label with its"
                " value beside it, above the table or on the Settings sheet."
            )
            raise InputError(fact.problem(uses.argmax(), text))
        found.rate[uses] = (hours * fitted * hourly)[uses]
        found.assumptions.append(
            f"Demand from {name} is {flying.fleet_size:,} aircraft x"
            f" {hours / flying.fleet_size:,.0f} flight hours a year x {formula}."
        )
        found.cautions += _cautions(fleet, fact, uses)
    return found


def _cautions(fleet: "Fleet", fact: Fact[Floats], uses: np.ndarray) -> list[Caution]:
    text = (
        "a Removal rate that is taken for each fitted unit, and so is multiplied by QPA. If it is"
        " for the whole aircraft, divide it by QPA"
    )
    is_multiplied = uses & (fleet.qpa.values > 1) & (fact is fleet.removal_rate)
    cautions = fact.warn(is_multiplied, Concern.ASSUMED, text)
    is_operating = bool(re.search(r"operating|\boh\b", fact.header, re.IGNORECASE))
    text = (
        "a figure in operating hours and no OH/FH, so an operating hour is taken as a flight hour"
    )
    lacks = uses & is_operating & np.isnan(fleet.operating_ratio.values)
    return cautions + fact.warn(lacks, Concern.ASSUMED, text)


def _scale_counts(found: TypedRates, fleet: "Fleet") -> None:
    """Scale removals from the Fleet hours in which they came to the hours that are planned."""
    flown = fleet.fleet_hours.values
    if not (uses := ~np.isnan(found.rate) & ~np.isnan(flown)).any():
        return
    if (hours := fleet.flying.yearly_hours) is None:
        text = f"Fleet hours, which are not used without {fleet.flying.lacking}. The removals"
        text += " are taken as a year's"
        found.cautions += fleet.fleet_hours.warn(uses, Concern.UNUSED, text)
        return
    header = in_english(fleet.fleet_hours.header)
    words = re.findall(r"[a-z]+", header) if not re.search("[0-9]", header) else []
    unit = next((unit for word in words if (unit := time_word(word)) not in ("", "hour")), "")
    # With no period of their own, the hours are those of the removals as they were typed.
    yearly = flown * (365 / DAYS_IN[unit] if unit else fleet.demand_per_year.factor)
    found.rate[uses] *= hours / yearly[uses]
    found.assumptions.append(
        f"Removals are scaled from their Fleet hours to the {hours:,.0f} planned for a year. The"
        " MTBUR is QPA x Fleet hours / removals."
    )
    text = "no removals in its Fleet hours, which is taken as no demand"
    found.cautions += fleet.demand_per_year.warn(uses & (found.rate == 0), Concern.FORECAST, text)
