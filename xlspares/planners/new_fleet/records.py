"""Gather the rows of life data into each part's samples."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.inspections import Inspected
from xlspares.models.life.new_fleet import Prior
from xlspares.models.life.renewal import UnitAges
from xlspares.models.life.weibull import Sample
from xlspares.planners.new_fleet import schema
from xlspares.planners.new_fleet.schema import COUNT, FAILED, PART_NUMBER, SAMPLE, SYSTEM, TIME
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.phrases import listed


@dataclass(frozen=True)
class LifeRecord:
    """This holds what is known of one part's life."""

    name: str
    rows: list[int]
    current: Sample
    similar: tuple[Sample, ...]
    in_service: UnitAges | None
    """These are the units still running, and every System, if there are any."""
    has_systems: bool

    @property
    def title(self) -> str:
        return self.name or "The part"


@dataclass(frozen=True)
class LifeData:
    """This holds the record of each part that has a current sample, and how to fit them."""

    table: Table
    records: list[LifeRecord]
    unit: str
    """Life is counted in these, such as hours or cycles."""
    shape: float | None
    prior: Prior
    cautions: list[Caution]


def read_life_data(table: Table, settings: Settings) -> LifeData:
    unit, prior = table.units.get(TIME.key, "hours"), settings[schema.PRIOR]
    text = "Time is blank. Type a number, or clear the row to leave it out."
    table.refuse(TIME, np.isnan(table[TIME]), text)
    assumed = []
    failed = table[FAILED] if table.has(FAILED) else np.ones(len(table), dtype=bool)
    if not table.has(FAILED):
        assumed.append(
            f"{table.grid.name} has no Failed column, so every row is taken as a failure. If some"
            " units are still running, mark them with 1 in a column headed Censored."
        )
    text = f"A failure at 0 {unit} cannot be fitted. Type its age, or clear the row."
    table.refuse(TIME, failed & (table[TIME] == 0), text)
    text = "A System's failures need their exact ages. Give this one's, or clear its System."
    table.refuse(SYSTEM, (table[SYSTEM] != "") & ~np.isnan(table[schema.TIME_FROM]), text)
    groups = _groups(table)
    samples = {key: _sample(table, failed, rows, settings, assumed) for key, rows in groups.items()}
    planned = [name for name, sample in groups if sample == "current"]
    lenders = [name for name, _ in groups if name not in planned]
    if names := listed(filter(None, lenders)):
        lacking = "every part that has no historical rows of its own"
        assumed.append(f"The record of {names} is the prior of {lacking}.")
    unused: dict[str, float] = defaultdict(float)
    is_unused = (table[TIME] == 0) & (table[SAMPLE] == "current") & (table[SYSTEM] == "")
    for row in np.flatnonzero(is_unused):
        unused[table[PART_NUMBER][row]] += table[COUNT][row]
    records = []
    for name in planned:
        priors = [name] if (name, "historical") in samples else lenders
        similar = tuple(samples[lender, "historical"][0] for lender in priors)
        rows, (current, (ages, units)) = groups[name, "current"], samples[name, "current"]
        ages, units = np.append(ages, 0), np.append(units, unused[name])
        fleet = UnitAges.of(ages[units > 0], units[units > 0]) if units.any() else None
        records.append(LifeRecord(name, rows, current, similar, fleet, any(table[SYSTEM][rows])))
    text = "has no failure yet, so one is taken to be imminent. That errs toward early orders."
    if prior == "jeffreys":
        text = "has no failure yet, so its bound and quantity allow for half of one."
    unfailed = (f"{record.title} {text}" for record in records if not record.current.failures)
    cautions = [*map(Concern.ASSUMED.caution, dict.fromkeys(assumed))]
    cautions += map(Concern.FORECAST.caution, unfailed)
    return LifeData(table, records, unit, settings[schema.DEFAULT_SHAPE], prior, cautions)


def _groups(table: Table) -> dict[tuple[str, str], list[int]]:
    """Return the rows that have both an age and a count, by part and sample."""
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
    table: Table, failed: Bools, rows: list[int], settings: Settings, assumed: list[str]
) -> tuple[Sample, tuple[Floats, Floats]]:
    """Return the rows as a sample, with the ages and counts of the units that go on working."""
    times, counts, systems = table[TIME][rows], table[COUNT][rows], table[SYSTEM][rows]
    broke, repaired = failed[rows], systems != ""
    names, which = np.unique(systems[repaired], return_inverse=True)
    ends = np.zeros(len(names))
    np.maximum.at(ends, which, times[repaired])
    unstated = np.bincount(which, ~broke[repaired], len(names)) == 0
    if (observed := settings[schema.OBSERVED_HOURS]) is not None:
        if (last := ends[unstated].max(initial=0)) > observed:
            text = f"Observed hours is {observed:g}, but a System failed at {last:g}. Raise it."
            raise InputError(settings.problem(schema.OBSERVED_HOURS, text))
        ends[unstated] = observed
    elif unstated.any():
        assumed.append(
            "A System is taken as watched only until its last failure. If it ran on, give Observed"
            " hours, or add a row with Failed 0."
        )

    def with_systems(chosen: Bools) -> tuple[Floats, Floats]:
        own = chosen & ~repaired
        return np.append(times[own], ends), np.append(counts[own], np.ones(len(names)))

    lows = table[schema.TIME_FROM][rows]
    found = ~np.isnan(lows)
    sample = Sample(times[broke & ~found], counts[broke & ~found], *with_systems(~found))
    if found.any():
        sample = Inspected.of(sample, lows[found], times[found], counts[found])
    return sample, with_systems(~broke)
