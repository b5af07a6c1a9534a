"""A part's installed units and their ages, from one row or from a row for each age."""

from dataclasses import replace

import numpy as np

from xlspares.models.life.renewal import UnitAges
from xlspares.planners.spares import stores
from xlspares.tables.combine.repeated_parts import folded
from xlspares.tables.table import Settings, Table, counted

_FLEET = "fleet"


def by_age(table: Table, settings: Settings) -> Table:
    """With one row for a part that has several ages. Each row is a unit, or its Installed units."""
    table = stores.by_condition(table, settings)
    groups = _by_unit(table)
    if not groups:
        return table
    age, units = table["age"].copy(), np.nan_to_num(table["installed"], nan=1.0)
    fleets, installed = np.full(len(table), None), table["installed"].copy()
    for rows in groups:
        fleets[rows], installed[rows] = UnitAges.of(age[rows], units[rows]), units[rows].sum()
        age[rows] = np.average(age[rows], weights=units[rows])
    first, blanks = groups[0], dict(table.blanks)
    text = (
        f"{counted(len(first), 'row')} of {table['part_number'][first[0]]} with an Age are"
        f" planned as {counted(units[first].sum(), 'installed unit')}. Its stock is counted once."
    )
    text += f" So is that of {counted(len(groups) - 1, 'more part')}." if groups[1:] else ""
    if "age" in blanks:
        blanks["age"] = blanks["age"] & np.equal(fleets, None)  # type: ignore[call-overload]
    table = replace(table.but(age=age, installed=installed, **{_FLEET: fleets}), blanks=blanks)
    table = table.noting([table.problem("age", first[-1], text)])
    return folded(table, groups, differing=("age", "installed"))


def _by_unit(table: Table) -> list[list[int]]:
    """The rows of each part whose ages differ, or that nothing else gives a number of units."""
    parts = [rows for name, rows in table.grouped("part_number").items() if name]
    is_uncounted = table.given("age") & np.isnan(table["installed"]) & np.isnan(table["failures"])
    # Another sheet's rows may be batches of stock.
    is_uncounted &= not (table.schema.is_joined and table.has("current_stock"))
    if all(len(rows) == 1 for rows in parts):
        return []
    found = (rows for rows in parts if np.ptp(table["age"][rows]) > 0 or is_uncounted[rows].all())
    return sorted(found, key=lambda rows: len(rows) == 1)


def read_fleets(table: Table) -> np.ndarray:
    """Each part's Fleet, or None if its number of units is not known."""
    fleets = table.values.get(_FLEET, np.full(len(table), None)).copy()
    for origin in table.origins.get("age", ()):
        if _FLEET in origin.table.values:
            taken = origin.records >= 0
            fleets[taken] = origin.table[_FLEET][origin.records[taken]]
    listed = np.array([fleet.units.sum() if fleet else np.nan for fleet in fleets])
    text = (
        "Installed units is not the number of units whose ages are listed. Correct it, or clear it."
    )
    table.refuse("installed", np.abs(table["installed"] - listed) > 0, text)
    for part in np.flatnonzero(np.isnan(listed) & (table["installed"] > 0)):
        fleets[part] = UnitAges.of(table["age"][part], table["installed"][part])
    return fleets
