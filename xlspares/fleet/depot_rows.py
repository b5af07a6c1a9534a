"""A depot may be given by columns on the bases' rows, as in Sherbrooke's (2004) tables."""

from dataclasses import replace

import numpy as np

from xlspares.fleet.parts import DESCRIPTION, PART_NUMBER
from xlspares.fleet.position import CURRENT_STOCK
from xlspares.fleet.sites import DEPOT_REPAIR_TIME, DEPOT_STOCK, SITE, SUPPLIED_BY
from xlspares.fleet.supply import REPAIR_TIME
from xlspares.tables.schema import Column, Numbers
from xlspares.tables.table import Table
from xlspares.tables.values.columns import absent

_USUAL_NAME = "Depot"
_BECOMES = {DEPOT_REPAIR_TIME: REPAIR_TIME, DEPOT_STOCK: CURRENT_STOCK}
_OF_THE_PART = [PART_NUMBER.key, DESCRIPTION.key, *(column.key for column in _BECOMES)]


def with_depot_rows(table: Table) -> Table:
    """Add a depot row to each part that lacks one. Messages place it at the part's first row."""
    if not any(map(table.has, _BECOMES)):
        return table
    name = next(filter(None, table[SUPPLIED_BY]), "")
    if not name:
        name = next((site for site in table[SITE] if site.casefold() == "depot"), _USUAL_NAME)
        table = table.but(SUPPLIED_BY, np.where(table[SITE] == name, "", name).astype(object))
    parts, count = table.grouped(PART_NUMBER), len(table)
    lacking = [rows[0] for rows in parts.values() if name not in table[SITE][rows]]
    table = table.select(np.array([*range(count), *lacking]))
    values = {key: column.copy() for key, column in table.values.items()}
    blanks = dict(table.blanks)
    for entry in (c for c in table.schema.columns if c.key not in _OF_THE_PART):
        values[entry.key][count:] = absent(entry, len(lacking))
        blanks[entry.key] = ~table.given(entry) | (np.arange(len(table)) >= count)
    values[SITE.key][count:] = name
    for source, column in _BECOMES.items():
        for record in np.flatnonzero(values[SITE.key] == name):
            _take(table, values[column.key], record, source, parts[table[PART_NUMBER][record]])
    places = {new.key: table.places[c.key] for c, new in _BECOMES.items() if c.key in table.places}
    return replace(table, values=values, blanks=blanks, places=places | dict(table.places))


def _take(
    table: Table, values: Numbers, record: np.integer, source: Column[Numbers], rows: list[int]
) -> None:
    """Give the depot's record the one figure that the part's rows have for it."""
    given = np.isin(range(len(table)), rows) & ~np.isnan(table[source])
    if given.any():
        own = values[record] if values[record] > 0 else table[source][given][0]
        text = f"Another of this part's rows gives the depot {own:g}. Make them agree."
        table.refuse(source, given & (table[source] != own), text)
        values[record] = own
