"""Read a fleet log: the hours that each aircraft flew in a year, and what may explain them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.models.arrays import Bools, Floats
from xlspares.models.drivers.regression import mean_imputed
from xlspares.models.drivers.significance import parts_of
from xlspares.planners.drivers.schema import COLUMNS, HOURS_FLOWN, USUAL_DRIVERS, YEAR
from xlspares.planners.drivers.totals import may_be_parts
from xlspares.tables.schema import Column
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.phrases import counted, listed

_NO_DRIVER = re.compile(
    r"availab|serviceab|readiness|^\W*(a[oi]|s/?n|bil|index|row)?\W*$"
    r"|^(serial|tail|line|item|aircraft|ref)?\W*(no|nr|number|id)\W*$|\bid\b|^serial"
    # These are results of the flying.
    r"|^\W*((total|number of|no\.? of) )?(sorties|landings|flights|(flight )?cycles)( flown)?\W*$"
    r"|^\W*fuel (used|burn\w*|consum\w*|uplift\w*)",
    re.IGNORECASE,
)
_FEWEST_ROWS = 3
_MOST_ROWS = 20_000
_ROWS_PER_DRIVER = 5
_MOST_DRIVERS = 100


@dataclass(frozen=True)
class LogYear:
    name: int | str | None
    attributes: Floats
    """This has a row for each aircraft, and a column for each possible driver."""
    flown: Floats

    def says(self, text: str) -> str:
        return text if self.name is None else f"{self.name}: {text}"


@dataclass(frozen=True)
class Inputs:
    table: Table
    drivers: list[str]
    years: list[LogYear]
    within: Bools
    """Entry [i, j] says that driver i is part of driver j."""
    cautions: list[Caution]


def read(table: Table, settings: Settings) -> Inputs:
    columns, cautions = _candidates(table)
    years = []
    for label, rows in table.grouped(YEAR).items():
        if len(rows) > _MOST_ROWS:
            text = f"One fit takes at most {_MOST_ROWS:,} rows. Add them up by aircraft and year."
            raise InputError(table.problem(HOURS_FLOWN, rows[0], text))
        if len(rows) < _FEWEST_ROWS:
            aircraft = counted(len(rows), "aircraft", "aircraft")
            text = f"{label} has only {aircraft}, too few to fit, and is left out."
            cautions.append(Concern.LEFT_OUT.caution(text))
            continue
        name = int(label) if label.isdecimal() and len(label) < 9 else label or None
        attributes = np.column_stack([mean_imputed(values[rows]) for values in columns.values()])
        years.append(year := LogYear(name, attributes, table[HOURS_FLOWN][rows]))
        cautions += (Concern.FORECAST.caution(year.says(d)) for d in _doubts(year, list(columns)))
    if not years:
        text = (
            f"There are too few aircraft: a fit needs at least {_FEWEST_ROWS} rows in a year. Add"
            " rows, or clear the Year column."
        )
        raise InputError(table.problem(HOURS_FLOWN, 0, text))
    labels = {table.header(column): column.label for column in COLUMNS}
    may_be = may_be_parts([labels.get(header, header) for header in columns])
    within = parts_of(np.column_stack(list(columns.values())), may_be)
    return Inputs(table, list(columns), years, within, cautions)


def _candidates(table: Table) -> tuple[dict[str, Floats], list[Caution]]:
    """Return the possible drivers' values by header, in the sheet's order."""
    found = {table.header(c): (c, table[c]) for c in USUAL_DRIVERS if table.has(c)}
    for header, values in table.others.items():
        found[header] = Column(key=header, label=header, kind="number", help=""), values
    headers = sorted(found, key=lambda header: table.places[found[header][0].key])
    columns = {header: found[header][1] for header in headers if not _NO_DRIVER.search(header)}
    if not 0 < len(columns) <= _MOST_DRIVERS:
        text = (
            f"There are {len(columns)} possible drivers. Give 1 to {_MOST_DRIVERS} columns of"
            " numbers, such as Downtime hours, beside Hours flown."
        )
        raise InputError(table.problem(HOURS_FLOWN, 0, text))
    cautions = []
    if unfit := [header for header in headers if header not in columns]:
        text = "Left out as an identifier, or a measure of availability or flying"
        cautions.append(Concern.UNUSED.caution(f"{text}: {listed(unfit)}."))
    for header, values in columns.items():
        if len(blank := np.flatnonzero(np.isnan(values))):
            text = (
                f"{header} is blank in {counted(len(blank), 'row')}, where its year's mean is used."
                " Type 0 if there was none."
            )
            at = table.problem(found[header][0], blank[0], text)
            cautions.append(Concern.ASSUMED.caution(at))
    return columns, cautions


def _doubts(year: LogYear, drivers: list[str]) -> Iterator[str]:
    if constant := [drivers[i] for i in np.flatnonzero(np.ptp(year.attributes, axis=0) == 0)]:
        yield f"The same for every aircraft, and so no driver: {listed(constant)}."
    if not np.ptp(year.flown):
        yield "Every aircraft flew the same hours, so there is nothing to explain."
    if len(year.flown) < (wanted := max(_ROWS_PER_DRIVER * (len(drivers) - len(constant)), 10)):
        few = f"{len(year.flown)} aircraft are too few to tell the drivers apart with confidence."
        yield f"{few} It takes about {wanted}."
