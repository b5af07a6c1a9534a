"""A depot that is given by columns on the bases' rows, as in Sherbrooke's (2004) tables."""

from dataclasses import replace

import numpy as np

from xlspares.tables.schema import NOT_GIVEN, Column
from xlspares.tables.table import Table
from xlspares.tables.values.columns import absent

_NAME = "Depot"
COLUMNS = (
    Column(
        key="depot_repair_time",
        label="Depot repair time (days)",
        kind="number",
        unit="days",
        help="For a part with no row at the depot. Type it on any one of the part's rows.",
        aliases=("Depot TAT", "Depot turnaround", "Depot turnaround time", "Depot repair cycle"),
        suspects=r"depot|\bhub\b",
        maximum=36_500,
        is_aside=True,
        blank=NOT_GIVEN,
    ),
    Column(
        key="depot_stock",
        label="Depot stock",
        kind="whole",
        help="The Current stock at the depot, for such a part.",
        aliases=("Depot on hand", "Stock at depot", "Depot current stock"),
        maximum=1e9,
        is_aside=True,
        blank=NOT_GIVEN,
    ),
)
_BECOMES = {"depot_repair_time": "repair_time", "depot_stock": "current_stock"}
_OF_THE_PART = ("part_number", "description", *_BECOMES)


def with_depot_rows(table: Table) -> Table:
    """Each added row has the place of its part's first row, for messages."""
    if not any(map(table.has, _BECOMES)):
        return table
    name = next(filter(None, table["supplier"]), "")
    if not name:
        name = next((site for site in table["site"] if site.casefold() == "depot"), _NAME)
        table = table.but(supplier=np.where(table["site"] == name, "", name).astype(object))
    parts, count = table.grouped("part_number"), len(table)
    lacking = [rows[0] for rows in parts.values() if name not in table["site"][rows]]
    table = table.select(np.array([*range(count), *lacking]))
    values = {key: column.copy() for key, column in table.values.items()}
    for entry in (c for c in table.schema.columns if c.key not in _OF_THE_PART):
        values[entry.key][count:] = absent(entry, len(lacking))
    values["site"][count:] = name
    for source, key in _BECOMES.items():
        for record in np.flatnonzero(values["site"] == name):
            _take(table, values[key], record, source, parts[table["part_number"][record]])
    places = {
        key: table.places[source] for source, key in _BECOMES.items() if source in table.places
    }
    table = replace(table, values=values, places=places | dict(table.places))
    text = f'{name} supplies the bases, with its figures from the "Depot" columns of their rows.'
    return table.noting([], text)


def _take(table: Table, values: np.ndarray, record: np.integer, key: str, rows: list[int]) -> None:
    """Gives the depot's record the one figure that the part's rows have for it."""
    given = np.isin(range(len(table)), rows) & ~np.isnan(table[key])
    if given.any():
        own = values[record] if values[record] > 0 else table[key][given][0]
        text = f"Another of this part's rows gives the depot {own:g}. Make them agree."
        table.refuse(key, given & (table[key] != own), text)
        values[record] = own
