"""A part's installed units and their ages, from one row or from a row for each age."""

from dataclasses import replace

import numpy as np

from xlspares.cautions import Concern
from xlspares.fleet.parts import PART_NUMBER
from xlspares.fleet.position import CURRENT_STOCK
from xlspares.models.life.renewal import UnitAges
from xlspares.planners.order.schema import AGE, FAILURES, INSTALLED
from xlspares.tables.combine.repeated_parts import one_record_per_group
from xlspares.tables.schema import (
    Column,
)
from xlspares.tables.table import Table
from xlspares.tables.text.phrases import counted

_UNIT_AGES = Column[np.ndarray](key="unit_ages", label="", kind="text", help="")


def by_age(table: Table) -> Table:
    """With one row for a part that has several ages. Each row is a unit, or its Installed units."""
    groups = _by_unit(table)
    if not groups:
        return table
    age, units = table[AGE].copy(), np.nan_to_num(table[INSTALLED], nan=1.0)
    fleets, installed = np.full(len(table), None), table[INSTALLED].copy()
    for rows in groups:
        fleets[rows], installed[rows] = UnitAges.of(age[rows], units[rows]), units[rows].sum()
        age[rows] = np.average(age[rows], weights=units[rows])
    first, blanks = groups[0], dict(table.blanks)
    text = (
        f"{counted(len(first), 'row')} of {table[PART_NUMBER][first[0]]} with an Age are"
        f" planned as {counted(units[first].sum(), 'installed unit')}. Its stock is counted once."
    )
    text += f" So is that of {counted(len(groups) - 1, 'more part')}." if groups[1:] else ""
    if AGE.key in blanks:
        blanks[AGE.key] = blanks[AGE.key] & np.equal(fleets, None)  # type: ignore[call-overload]
    table = table.but(AGE, age).but(INSTALLED, installed).but(_UNIT_AGES, fleets)
    table = table.warning(Concern.ADJUSTED.caution(table.problem(AGE, first[-1], text)))
    return one_record_per_group(replace(table, blanks=blanks), groups, differing=(AGE, INSTALLED))


def _by_unit(table: Table) -> list[list[int]]:
    """The rows of each part whose ages differ, or that nothing else gives a number of units."""
    parts = [rows for name, rows in table.grouped(PART_NUMBER).items() if name]
    is_uncounted = table.given(AGE) & np.isnan(table[INSTALLED]) & np.isnan(table[FAILURES])
    # Another sheet's rows may be batches of stock.
    is_uncounted &= not (table.schema.is_joined and table.has(CURRENT_STOCK))
    if all(len(rows) == 1 for rows in parts):
        return []
    found = (rows for rows in parts if np.ptp(table[AGE][rows]) > 0 or is_uncounted[rows].all())
    return sorted(found, key=lambda rows: len(rows) == 1)


def read_fleets(table: Table) -> np.ndarray:
    """Each part's Fleet, or None if its number of units is not known."""
    fleets = table.values.get(_UNIT_AGES.key, np.full(len(table), None)).copy()
    for origin in table.origins.get(AGE.key, ()):
        if _UNIT_AGES.key in origin.table.values:
            taken = origin.records >= 0
            fleets[taken] = origin.table[_UNIT_AGES][origin.records[taken]]
    listed = np.array([fleet.units.sum() if fleet else np.nan for fleet in fleets])
    text = (
        "Installed units is not the number of units whose ages are listed. Correct it, or clear it."
    )
    table.refuse(INSTALLED, np.abs(table[INSTALLED] - listed) > 0, text)
    for part in np.flatnonzero(np.isnan(listed) & (table[INSTALLED] > 0)):
        fleets[part] = UnitAges.of(table[AGE][part], table[INSTALLED][part])
    return fleets
