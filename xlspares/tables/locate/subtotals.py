"""This finds subtotals by their arithmetic, whether they stand under their rows or over them."""

import collections
from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import IntEnum

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import Problem
from xlspares.tables.grid import Cell
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.rows import TableBody
from xlspares.tables.schema import Flags, Numbers, Schema
from xlspares.tables.table import Table
from xlspares.tables.text.numbers import numeral
from xlspares.tables.text.phrases import listed

_MOST_COLUMNS = 24
_MOST_GROUPS = 50
"""A total can cover at most this many groups, unless it covers the whole list."""


class Suspicion(IntEnum):
    """This says how much a row looks like a subtotal. If STRONG, fewer figures need add up."""

    SLIGHT = 1
    STRONG = 2


def _number(cell: Cell, mark: str) -> float:
    if isinstance(cell, str) and (found := numeral(cell)):
        return found.value(found.mark if found.mark in (".", ",") else mark) or 0.0
    return float(cell) if type(cell) in (int, float) and abs(cell) < 1e100 else 0.0


def _figures(body: TableBody, own: Layout, records: Sequence[int], mark: str) -> Numbers:
    read = body.amounts if own is body.layout else own.matched(lambda entry: not entry.is_aside)
    amounts = [column for column in body.amounts if column in read]
    columns = [*amounts, *own.period_columns][:_MOST_COLUMNS]
    figures = np.zeros((len(records), len(columns)))
    for index, column in enumerate(columns):
        cells = body.grid.column(column, records)
        numbers = {cell: _number(cell, mark) for cell in set(cells)}
        figures[:, index] = [numbers[cell] for cell in cells]
    return figures


def _agree(sums: Numbers, own: Numbers) -> Flags:
    """Return where a figure that is not 0 equals its sum, to within printed cents' rounding."""
    slack = np.where(own == np.rint(own), 0, 0.021) + 1e-9 * np.abs(own)
    return (np.abs(sums - own) <= slack) & (own != 0)


def _sums_since_breaks(
    figures: Numbers, suspicions: Mapping[int, Suspicion], breaks: Collection[int], is_grouped: bool
) -> Iterator[int]:
    """Yield each suspect row that adds up those before it, back to a break or another suspect.

    The first column of `figures` is all ones, so that its sums count the rows.
    """
    before = np.cumsum(figures, axis=0) - figures
    dropped = np.zeros(figures.shape[1])
    starts: collections.deque[Numbers] = collections.deque(maxlen=_MOST_GROUPS)
    for row in sorted({*suspicions, *breaks}):
        here, own = before[row] - dropped, figures[row, 1:]
        if row in suspicions and (filled := np.count_nonzero(own)):
            sums = here - np.array([0 * here, *starts])
            counts, agreed = sums[:, 0], _agree(sums[:, 1:], own).sum(axis=1)
            is_strong = suspicions[row] is Suspicion.STRONG
            enough = (filled + 1) // 2 if is_strong else max(2, min(filled, 3), filled - 2)
            may_copy = is_grouped or (is_strong and filled > 1)
            is_copy = (counts == 1) & (agreed == filled) & may_copy
            if np.any(((counts > 1) & (agreed >= enough)) | is_copy):
                dropped += figures[row]
                yield row
        starts.append(here)


def subtotals(
    body: TableBody, records: Sequence[int], suspicions: Mapping[int, Suspicion], mark: str
) -> list[int]:
    """Return the rows, among those under suspicion, that are sums in any planner's columns."""
    rows = np.array(records)
    found: list[int] = []
    for own in body.layout.merged_from or [body.layout]:
        figures = np.column_stack([np.ones(len(rows)), _figures(body, own, records, mark)])
        # A group of one row is told from a chance repeat only once other groups have been found.
        for step in (1, -1, 1, -1):
            kept = np.flatnonzero(~np.isin(rows, found))[::step]
            order = rows[kept]
            places = np.flatnonzero(np.isin(order, list(suspicions))).tolist()
            suspects = {place: suspicions[order[place]] for place in places}
            breaks = (np.flatnonzero(np.abs(np.diff(order)) > 1) + 1).tolist()
            sums = _sums_since_breaks(figures[kept], suspects, breaks, is_grouped=bool(found))
            found += order[list(sums)].tolist()
    return found


def without_unlabelled_subtotals(table: Table, schema: Schema) -> Table:
    """Drop or warn of records that look like any other, but add up their neighbours' figures.

    One whose name starts all of theirs, as 32 does 32-101, is left out. Another gets a warning.
    Only the `schema`'s columns count, since another planner's may hold figures that never add up.
    """
    entries = (c for c in schema.columns if c.key in table.places and not c.is_aside)
    numeric = [entry for entry in entries if entry.kind in ("money", "whole", "number")]
    if len(numeric) < 3 or not table.schema.unique:
        return table
    figures = np.column_stack([table[entry] for entry in numeric])
    figures[~(np.abs(figures) < 1e15)] = 0
    name, order = table.schema.unique[0], np.arange(len(table))
    dropped: list[int] = []
    warnings: list[Caution] = []
    for step in (1, -1):
        for record, first in _sums_of_earlier(figures[::step]):
            own, rows = order[::step][record], np.sort(order[::step][first:record])
            span = f"the sum of rows {table.row_number(rows[0])} to {table.row_number(rows[-1])}"
            if all(text.startswith(table[name][own]) for text in set(table[name][rows])):
                dropped += [own] if table[name][own] not in table[name][rows] else []
            elif not warnings:
                text = f"Each figure here is {span}. If this is a subtotal, delete the row."
                warnings.append(Concern.SUSPECT.caution(table.problem(name, own, text)))
    if dropped:
        names = listed(f"row {table.row_number(r)} ({table[name][r]})" for r in sorted(dropped))
        text = f"left out as a total or statistic: {names}."
        warnings.append(Concern.LEFT_OUT.caution(Problem(text, table.grid.name)))
        table = table.select(np.delete(order, dropped))
    return table.warning(*warnings)


def _sums_of_earlier(figures: Numbers) -> Iterator[tuple[int, int]]:
    """Yield each row that is the sum of several just before it, with the first of those."""
    before = np.cumsum(figures, axis=0) - figures
    wanted = before[:, 0] - figures[:, 0]
    first = np.searchsorted(before[:, 0], wanted - 1e-6).clip(max=len(figures) - 1)
    agreed = _agree(before - before[first], figures).sum(axis=1)
    is_sum = (agreed >= 3) & (agreed == np.count_nonzero(figures, axis=1))
    for row in np.flatnonzero(is_sum & (np.arange(len(figures)) - first > 1)).tolist():
        yield row, int(first[row])
