"""Read each part's installed units and their ages, from one row or from a row for each age."""

from dataclasses import replace

import numpy as np

from xlspares.cautions import Concern
from xlspares.fleet.parts import PART_NUMBER
from xlspares.fleet.position import CURRENT_STOCK
from xlspares.models.life.renewal import UnitAges
from xlspares.planners.order.schema import AGE, FAILURES, INSTALLED
from xlspares.tables.combine.repeated_parts import one_record_per_group
from xlspares.tables.schema import Column
from xlspares.tables.table import Table
from xlspares.tables.text.phrases import counted

_UNIT_AGES = Column[np.ndarray](key="unit_ages", label="", kind="text", help="")
"""No sheet has this column. It carries the UnitAges of the rows that were folded into one."""


def fold_ages(table: Table) -> Table:
    """Fold a part's rows of ages into one. Each row stands for its Installed units, or for one."""
    if not (groups := _rows_of_ages(table)):
        return table
    age, units = table[AGE].copy(), np.nan_to_num(table[INSTALLED], nan=1.0)
    ages, installed = np.full(len(table), None), table[INSTALLED].copy()
    for rows in groups:
        ages[rows], installed[rows] = UnitAges.of(age[rows], units[rows]), units[rows].sum()
        age[rows] = np.average(age[rows], weights=units[rows])
    first = groups[0]
    text = (
        f"{counted(len(first), 'row')} of {table[PART_NUMBER][first[0]]} with an Age are"
        f" planned as {counted(units[first].sum(), 'installed unit')}. Its stock is counted once."
    )
    text += f" So is that of {counted(len(groups) - 1, 'more part')}." if groups[1:] else ""
    if AGE.key in table.blanks:
        is_blank = table.blanks[AGE.key] & ~ages.astype(bool)
        table = replace(table, blanks={**table.blanks, AGE.key: is_blank})
    table = table.but(AGE, age).but(INSTALLED, installed).but(_UNIT_AGES, ages)
    table = table.warning(Concern.ADJUSTED.caution(table.problem(AGE, first[-1], text)))
    return one_record_per_group(table, groups, differing=(AGE, INSTALLED))


def _rows_of_ages(table: Table) -> list[list[int]]:
    """Return the rows of each part whose ages differ, or whose units nothing else counts."""
    parts = [rows for name, rows in table.grouped(PART_NUMBER).items() if name]
    if all(len(rows) == 1 for rows in parts):
        return []
    is_uncounted = table.given(AGE) & np.isnan(table[INSTALLED]) & np.isnan(table[FAILURES])
    # Another sheet's rows may be batches of stock.
    is_uncounted &= not (table.schema.is_joined and table.has(CURRENT_STOCK))
    found = (rows for rows in parts if np.ptp(table[AGE][rows]) > 0 or is_uncounted[rows].all())
    return sorted(found, key=lambda rows: len(rows) == 1)


def read_unit_ages(table: Table) -> np.ndarray:
    """Return each part's UnitAges, or None if its number of units is not known."""
    ages = table.values.get(_UNIT_AGES.key, np.full(len(table), None)).copy()
    for origin in table.origins.get(AGE.key, ()):
        if _UNIT_AGES.key in origin.table.values:
            taken = origin.records >= 0
            ages[taken] = origin.table[_UNIT_AGES][origin.records[taken]]
    listed = np.array([own.units.sum() if own else np.nan for own in ages])
    text = "Installed units is not the number of units whose ages are listed."
    table.refuse(INSTALLED, abs(table[INSTALLED] - listed) > 0, f"{text} Correct it, or clear it.")
    for part in np.flatnonzero(np.isnan(listed) & (table[INSTALLED] > 0)):
        ages[part] = UnitAges.of(table[AGE][part], table[INSTALLED][part])
    return ages
