"""This collects the values that could be settings, from options and from labels in cells."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlspares.errors import Problem
from xlspares.tables.grid import Cell, Grid, is_blank, text_of
from xlspares.tables.locate.layout import Layout
from xlspares.tables.settings.column_mapping import ColumnMapping
from xlspares.tables.text.header_names import canonical

SETTINGS_SHEET = "Settings"
_ROWS_READ = 500
_DEFAULT = re.compile(r"default(?: for)? (.+?):?", re.IGNORECASE)


@dataclass(frozen=True)
class NamedValue:
    """This is a name and the values beside it, wherever the user gave them."""

    name: str
    cells: Sequence[Cell]
    sheet: str = ""
    address: str = ""
    file_mark: str = "."
    is_beside: bool = False
    """If so, it stands to the right of the table, where other tables may stand too."""
    is_column: bool = False
    """If so, it is a column of the table that holds only one value."""

    def problem(self, text: str) -> Problem:
        return Problem(text, self.sheet, self.address)

    def locate(self, _: int, text: str) -> Problem:
        return self.problem(text)


Source = Sequence[NamedValue]


def sources_of(options: Mapping[str, Any], layout: Layout, grids: Iterable[Grid]) -> list[Source]:
    """Return the options, and the labels above the header, on Settings and beside the table."""
    above = list(_labels_in(layout.grid, range(layout.main_row)))
    sheets = (grid for grid in grids if canonical(grid.name) == canonical(SETTINGS_SHEET))
    on_sheet = [found for grid in sheets for found in _labels_in(grid, range(len(grid.rows)))]
    return [list(_options_given(options)), above, on_sheet, list(_beside(layout))]


def defaults_on(grids: Iterable[Grid], layout: Layout) -> Iterator[ColumnMapping]:
    """Yield the defaults that labels such as Default lead time (days) give."""
    for said in itertools.chain(*sources_of({}, layout, grids)):
        if said.cells and (found := _DEFAULT.fullmatch(said.name.strip())):
            default = ColumnMapping.of(found[1], said.cells[0])
            yield replace(default, sheet=said.sheet, cell=said.address)


def _beside(layout: Layout) -> Iterator[NamedValue]:
    grid, rows = layout.grid, layout.body[:_ROWS_READ]
    needed = layout.matched(lambda entry: not entry.is_lenient)
    left = max((*needed, *layout.period_columns), default=0) + 1
    # The table runs on over any other headed columns, up to a gap or a label with its value.
    while left in layout.headers and not _is_label(layout, left):
        left += 1
    if max(map(len, (grid.rows[layout.main_row], *grid.rows[rows.start : rows.stop]))) > left:
        found = _labels_in(grid, range(layout.main_row, rows.stop), left)
        yield from (replace(said, is_beside=True) for said in found)
    for column in layout.unused():
        filled = (cell for cell in set(grid.column(column, rows)) if not is_blank(cell))
        values = list(itertools.islice(filled, 2))
        if len(values) == 1 and not _is_label(layout, column):
            place = grid.name, grid.address(layout.main_row, column), grid.decimal_mark
            yield NamedValue(layout.header(column), values, *place, True, is_column=True)


def _is_label(layout: Layout, column: int) -> bool:
    """Return whether a cell in the header's row is a label, with a value and not text after it."""
    own, after = (layout.grid.cell(layout.main_row, c) for c in (column, column + 1))
    is_valued = re.match(r"\W*(\w{2,3}\W*)?[0-9]", text_of(after))
    return isinstance(own, str) and bool(is_valued or re.search("[:=]", own))


def _labels_in(grid: Grid, rows: range, left: int = 0) -> Iterator[NamedValue]:
    """Yield every text cell that could be a label, with the run of cells to its right, if any."""
    for row in rows[:_ROWS_READ]:
        cells = grid.rows[row]
        for column, cell in enumerate(cells[left:], left):
            if not isinstance(cell, str) or is_blank(cell):
                continue
            if inline := re.fullmatch(r"[#\s]*([^:=]+)[:=]\s*(\S.*)", cell.strip()):
                address = grid.address(row, column)
                yield NamedValue(inline[1], [inline[2]], grid.name, address, grid.decimal_mark)
                continue
            # A label merged over two columns leaves a gap before its value. Help text is no value.
            start = column + 1
            if is_blank(grid.cell(row, start)) and len(text_of(grid.cell(row, start + 1))) < 20:
                start += 1
            values = list(itertools.takewhile(lambda cell: not is_blank(cell), cells[start:]))
            address = grid.address(row, start)
            yield NamedValue(cell.lstrip("# "), values, grid.name, address, grid.decimal_mark)


def _options_given(options: Mapping[str, Any]) -> Iterator[NamedValue]:
    """Yield each option or argument that is given, which one that is None or empty is not."""
    for name, given in options.items():
        value = given.tolist() if hasattr(given, "tolist") else given
        if isinstance(value, Mapping):
            value = [f"{key}={item}" for key, item in value.items()]
        if value is not None and value != () and value != []:
            is_many = isinstance(value, list | tuple | range)
            yield NamedValue(name, list(value) if is_many else [value])
