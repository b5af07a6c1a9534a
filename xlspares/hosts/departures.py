"""Signs of typing on a result sheet that has no fingerprint, such as one that `fill` wrote.

Formulas hold the budget and the fleet size, so they are judged against their neighbours, and not
against the new plan's.
"""

from collections.abc import Iterable, Iterator, Sequence

from xlspares.hosts import formula_dialects
from xlspares.workbook.pages.page import Page

Cells = dict[int, str]
Rows = dict[int, Cells]
"""Each cell's constant or formula, by row and column. Blanks and empty rows are left out."""

_USUAL = {"Buy (units)": "Planned buy (units)", "Repair (units)": "Planned repair (units)"}
"""Typed columns and their planned ones, for when the new plan has no repairs or is not live."""
_TOP_ROWS = 6
_RUNNING_TOTAL = " so far"
"""Ends the header of a column that changes with the rows above it."""


def is_typed_over(rows: Rows, coloured: int, fresh: Page, expected: Rows) -> bool:
    """`expected` is what the page that is about to replace the sheet holds."""
    if _is_overridden(rows, fresh, expected) or _are_uneven(rows.values()):
        return True
    if fresh.table is None:
        is_alike = _follows_a_sheet(rows) == _follows_a_sheet(expected)
        return is_alike and _are_uneven([*rows.values(), *expected.values()])
    return _departs_from(rows, coloured, fresh, expected, fresh.table.top)


def _is_overridden(rows: Rows, fresh: Page, expected: Rows) -> bool:
    """Whether a quantity differs from the planned one that the sheet itself keeps."""
    new = expected.get(fresh.table.top, {}) if fresh.table else {}
    return any(
        cells.get(typed) != cells.get(planned)
        for top in range(_TOP_ROWS)
        for typed, planned in _typed_columns(rows.get(top, {}), fresh, new)
        for row, cells in rows.items()
        if row > top
    )


def _typed_columns(old: Cells, fresh: Page, new: Cells) -> Iterator[tuple[int, int]]:
    """By header, since other inputs move the columns."""
    places = {header: column for column, header in old.items()}
    pairs = {new[typed]: new[planned] for typed, planned in fresh.typed.items()}
    return ((places[a], places[b]) for a, b in (_USUAL | pairs).items() if {a, b} <= places.keys())


def _formulas(cells: Cells) -> Cells:
    return {
        c: formula_dialects.neutral(entry) for c, entry in cells.items() if entry.startswith("=")
    }


def _follows_a_sheet(rows: Rows) -> bool:
    return any(
        formula_dialects.ELSEWHERE in f
        for cells in rows.values()
        for f in _formulas(cells).values()
    )


def _are_uneven(rows: Iterable[Cells]) -> bool:
    """The lines of a list that share one formula share them all."""
    first: dict[tuple[int, str], Cells] = {}
    return any(
        first.setdefault((column, formula), formulas) != formulas
        for formulas in map(_formulas, rows)
        for column, formula in formulas.items()
        if "{row}" in "".join(formula.split('"')[::2])
    )


def _departs_from(rows: Rows, coloured: int, fresh: Page, expected: Rows, header: int) -> bool:
    """Other inputs change several cells of a row, so one that differs alone was typed over."""
    headers = rows.get(header, {})
    # The totals and the header are all that have a fill.
    if coloured > 2 * len(headers):
        return True
    if headers != expected.get(header, {}):
        return False
    totals = rows.get(header - 1, {})
    if totals and _formulas(expected.get(header - 1, {})).keys() - _formulas(totals).keys():
        return True
    old, new = ([_masked(r[n]) for n in sorted(r) if n > header] for r in (rows, expected))
    # A column behind the what-if may change alone, as a part's line or share of demand does.
    behind = range(min(fresh.typed.values(), default=len(headers)), len(headers))
    running = {column for column, name in headers.items() if name.endswith(_RUNNING_TOTAL)}
    return not set(_lone_differences(old, new)) <= {*behind, *running}


def _lone_differences(old: Iterable[Cells], new: Sequence[Cells]) -> Iterator[int]:
    """The column of each row that differs from its namesake in just one."""
    whole, by_key = {frozenset(cells.items()) for cells in new}, {c.get(0): c for c in new}
    for cells in old:
        if frozenset(cells.items()) not in whole:
            other = by_key.get(cells.get(0), {})
            differing = [c for c in cells.keys() | other.keys() if cells.get(c) != other.get(c)]
            if len(differing) == 1:
                yield differing[0]


def _masked(cells: Cells) -> Cells:
    return {column: "=" if entry.startswith("=") else entry for column, entry in cells.items()}
