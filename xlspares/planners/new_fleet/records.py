"""From rows of life data to each part's samples and fit."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.inspections import Inspected
from xlspares.models.life.new_fleet import Prior, WeibullFit
from xlspares.models.life.renewal import UnitAges
from xlspares.models.life.weibull import Sample
from xlspares.planners.new_fleet.schema import (
    COUNT,
    DEFAULT_SHAPE,
    FAILED,
    OBSERVED_HOURS,
    PART_NUMBER,
    SAMPLE,
    SHAPE,
    SYSTEM,
    TIME,
    TIME_FROM,
)
from xlspares.planners.new_fleet.usage import unit_of
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.phrases import listed

_UNNAMED = "The part"
_ASK_FOR_SHAPE = (
    "Give a Weibull shape (--shape, or a Shape column), or add a similar part's record as a"
    " historical Sample."
)


@dataclass(frozen=True)
class Record:
    """What is known of one part's life."""

    name: str
    first_row: int
    fit: WeibullFit
    in_service: UnitAges | None
    """The units still running, and every System, if there are any."""
    has_systems: bool

    @property
    def title(self) -> str:
        return self.name or _UNNAMED


class FittedRecords(NamedTuple):
    records: list[Record]
    cautions: list[Caution]
    unit: str


def read_records(table: Table, settings: Settings, prior: Prior = "flat") -> FittedRecords:
    """The record of each part that has a current sample, and some warnings."""
    text = "Time is blank. Type a number, or clear the row to leave it out."
    table.refuse(TIME, np.isnan(table[TIME]), text)
    cautions = []
    failed = table[FAILED] if table.has(FAILED) else np.ones(len(table), dtype=bool)
    if not table.has(FAILED):
        text = (
            f"{table.grid.name} has no Failed column, so every row is taken as a failure. If some"
            " units are still running, mark them with 1 in a column headed Censored."
        )
        cautions.append(Concern.ASSUMED.caution(text))
    text = f"A failure at 0 {unit_of(table)} cannot be fitted. Type its age, or clear the row."
    table.refuse(TIME, failed & (table[TIME] == 0), text)
    text = "A System's failures need their exact ages. Give this one's, or clear its System."
    table.refuse(SYSTEM, (table[SYSTEM] != "") & ~np.isnan(table[TIME_FROM]), text)
    groups = _groups(table)
    samples = {
        key: _sample(table, failed, rows, settings, cautions) for key, rows in groups.items()
    }
    planned = [name for name, sample in groups if sample == "current"]
    lenders = [name for name, _ in groups if name not in planned]
    if any(lenders):
        text = (
            f"The record of {listed(filter(None, lenders))} is the prior of every part that has no"
            " historical rows of its own."
        )
        cautions.append(Concern.ASSUMED.caution(text))
    unused: dict[str, float] = {}
    is_unused = (table[TIME] == 0) & (table[SAMPLE] == "current") & (table[SYSTEM] == "")
    for name, count in zip(table[PART_NUMBER][is_unused], table[COUNT][is_unused], strict=True):
        unused[name] = unused.get(name, 0) + count
    records = []
    problems: list[Problem] = []
    for name in planned:
        priors = [name] if (name, "historical") in samples else lenders
        similar = tuple(samples[lender, "historical"][0] for lender in priors)
        rows = groups[name, "current"]
        current, (ages, units) = samples[name, "current"]
        ages, units = np.append(ages, 0), np.append(units, unused.get(name, 0))
        fleet = UnitAges.of(ages[units > 0], units[units > 0]) if units.any() else None
        try:
            fit = _fit(table, rows, current, similar, settings[DEFAULT_SHAPE], prior)
            records.append(Record(name, rows[0], fit, fleet, any(table[SYSTEM][rows])))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    text = "has no failure yet, so one is taken to be imminent. That errs toward early orders."
    if prior == "jeffreys":
        text = "has no failure yet, so its bound and quantity allow for half of one."
    unfailed = (record for record in records if not record.fit.current.failures)
    cautions += [Concern.FORECAST.caution(f"{record.title} {text}") for record in unfailed]
    return FittedRecords(records, list(dict.fromkeys(cautions)), unit_of(table))


def refuse_unpredictable(table: Table, records: list[Record]) -> None:
    text = f"has one failure, which is too few to bound its shape. {_ASK_FOR_SHAPE}"
    if scant := [record for record in records if not record.fit.can_predict]:
        raise InputError(table.problem(FAILED, r.first_row, f"{r.title} {text}") for r in scant)


def _groups(table: Table) -> dict[tuple[str, str], list[int]]:
    """The rows that count, by part and sample."""
    groups: dict[tuple[str, str], list[int]] = {}
    for row in np.flatnonzero((table[TIME] > 0) & (table[COUNT] > 0)).tolist():
        groups.setdefault((table[PART_NUMBER][row], table[SAMPLE][row]), []).append(row)
    planned = [name for name, sample in groups if sample == "current"]
    if not planned:
        text = (
            "No current row has both hours and a count above 0. With only a similar part's record,"
            " mark that as current."
        )
        raise InputError(table.problem(SAMPLE if groups else TIME, 0, text))
    if "" in planned and len(planned) > 1:
        text = "Part number is blank, and other rows name their part. Type it on every row."
        raise InputError(table.problem(PART_NUMBER, groups["", "current"][0], text))
    return groups


def _sample(
    table: Table, failed: Bools, rows: list[int], settings: Settings, cautions: list[Caution]
) -> tuple[Sample, tuple[Floats, Floats]]:
    """With the ages and counts of the units that go on working."""
    times, counts, systems = table[TIME][rows], table[COUNT][rows], table[SYSTEM][rows]
    broke = failed[rows]
    repaired = systems != ""
    names, which = np.unique(systems[repaired], return_inverse=True)
    ends = np.zeros(len(names))
    np.maximum.at(ends, which, times[repaired])
    unstated = np.bincount(which, ~broke[repaired], len(names)) == 0
    if (observed := settings[OBSERVED_HOURS]) is not None:
        if (last := ends[unstated].max(initial=0)) > observed:
            text = f"Observed hours is {observed:g}, but a System failed at {last:g}. Raise it."
            raise InputError(settings.problem(OBSERVED_HOURS, text))
        ends[unstated] = observed
    elif unstated.any():
        text = (
            "A System is taken as watched only until its last failure. If it ran on, give Observed"
            " hours, or add a row with Failed 0."
        )
        cautions.append(Concern.ASSUMED.caution(text))

    def with_systems(chosen: Bools) -> tuple[Floats, Floats]:
        own = chosen & ~repaired
        return np.append(times[own], ends), np.append(counts[own], np.ones(len(names)))

    lows = table[TIME_FROM][rows]
    found = ~np.isnan(lows)
    sample = Sample(times[broke & ~found], counts[broke & ~found], *with_systems(~found))
    if found.any():
        sample = Inspected.of(sample, lows[found], times[found], counts[found])
    return sample, with_systems(~broke)


def _fit(
    table: Table,
    rows: list[int],
    current: Sample,
    similar: tuple[Sample, ...],
    shape: float | None,
    prior: Prior,
) -> WeibullFit:
    shapes = table[SHAPE][rows]
    typed = np.unique(shapes[~np.isnan(shapes)])
    if len(typed) > 1:
        text = f"This part is given the shapes {listed(typed)}. Keep one."
        raise InputError(table.problem(SHAPE, rows[0], text))
    if fit := WeibullFit.of(current, similar, float(typed[0]) if len(typed) else shape, prior):
        return fit
    title = table[PART_NUMBER][rows[0]] or _UNNAMED
    cause = "has failures only at its longest time" if current.failures else "has no failure"
    if not current.shows_scale:
        text = (
            f"{title} had always failed by its first inspection, so nothing shows how long it"
            " lasts. Add the units that passed an inspection."
        )
        raise InputError(table.problem(FAILED, rows[0], text))
    if isinstance(current, Inspected):
        cause = "has failures that could all have come at one age"
        if current.shows_shape:
            cause = "was found failed no more often when old than when young"
    text = f"{title} {cause}, so no finite Weibull fit exists. {_ASK_FOR_SHAPE}"
    raise InputError(table.problem(FAILED, rows[0], text))
