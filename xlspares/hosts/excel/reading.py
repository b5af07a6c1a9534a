"""This reads an open workbook, unsaved edits included, a block of cells at a time."""

import collections
import datetime as dt
import itertools
from dataclasses import replace
from typing import Any

from xlspares.hosts.excel.cells import cells_from, error_numbered
from xlspares.hosts.excel.formatting import ExcelFormatting
from xlspares.hosts.excel.sheet import OpenSheet, formula_of
from xlspares.tables import limits
from xlspares.tables.grid import Cell, Grid
from xlspares.tables.text.number_formats import is_duration
from xlspares.workbook.ooxml.ownership import FORMAT_NAME, RESULT_MARK, SheetNames, check_format
from xlspares.workbook.pages.page import Area

_FIRST_REAL_YEAR = 1970
"""A date from this year on is no duration, which would be over half a million hours."""


def read_book(book: Any) -> tuple[list[Grid], SheetNames]:
    check_format(formula_of(book.names, FORMAT_NAME))
    marks = {sheet.name: formula_of(sheet.names, RESULT_MARK) for sheet in book.sheets}
    names = SheetNames.from_marks(marks)
    return [_Reader(book, name).grid() for name in names.theirs], names


class _Reader:
    def __init__(self, book: Any, name: str) -> None:
        self.sheet, self.name = OpenSheet(book, name), name
        # Only a Mac's Excel has no window handle.
        self.is_mac = book.app.hwnd is None

    def grid(self) -> Grid:
        used = self.sheet.used_area()
        top, left = used.top, used.left
        rows: list[list[Cell]] = []
        cells = 0
        for block in self.sheet.filled_blocks(used):
            rows += ([] for _ in range(block.bottom + 1 - top - len(rows)))
            for row, values in zip(rows[block.top - top :], self._values(block), strict=False):
                while values and values[-1] is None:
                    values.pop()
                if values:
                    cells += block.left - left + len(values) - len(row)
                    row += [None] * (block.left - left - len(row)) + values
            limits.check_size(self.name, 0, cells)
        while rows and not rows[-1]:
            rows.pop()
        grid = Grid(self.name, rows, top, left)
        formatting = ExcelFormatting(self.sheet, grid)
        self._restore_durations(rows, formatting)
        return replace(grid, hidden_rows=self._hidden_rows(grid), formatting=formatting)

    def _plain_values(self, area: Area) -> list[list[Cell]]:
        # COM gives an error as its number, which xlwings turns into a blank unless it is asked.
        cells = self.sheet.cells(area).options(ndim=2, err_to_str=not self.is_mac)
        return cells_from(cells.value)

    def _values(self, area: Area) -> list[list[Cell]]:
        """Read an area. On a Mac, VBA finds the error cells, and the rest is read around them.

        Excel for Mac drops an error cell from its row, or crashes (xlwings' issues 1924 and 1028).
        """
        runs = self.sheet.ask("XlsparesErrors", area.address()).split() if self.is_mac else []
        if not runs:
            return self._plain_values(area)
        height, width = area.bottom - area.top + 1, area.right - area.left + 1
        columns: list[list[Cell]] = [[None] * height for _ in range(width)]
        for column, first, count, number in (map(int, run.split(",")) for run in runs):
            columns[column][first : first + count] = [error_numbered(number)] * count
        gaps = [_runs([cell is None for cell in cells]) for cells in columns]
        for spans, alike in itertools.groupby(range(width), key=gaps.__getitem__):
            across = list(alike)
            left, right = area.left + across[0], area.left + across[-1]
            for first, last in spans:
                clean = Area(area.top + first, left, area.top + last, right)
                read = zip(*self._plain_values(clean), strict=True)
                for column, values in zip(across, read, strict=True):
                    columns[column][first : last + 1] = values
        return [list(row) for row in zip(*columns, strict=True)]

    def _restore_durations(self, rows: list[list[Cell]], formatting: ExcelFormatting) -> None:
        """Turn back into durations those that came as dates soon after day 0.

        Which day that is depends on the system and the workbook, so the number is fetched instead.
        """
        early: dict[int, list[int]] = collections.defaultdict(list)
        for row, cells in enumerate(rows):
            if dt.datetime in map(type, cells):
                for column, cell in enumerate(cells):
                    if type(cell) is dt.datetime and cell.year < _FIRST_REAL_YEAR:
                        early[column].append(row)
        for column, found in early.items():
            codes = formatting.codes(column, found)
            elapsed = [row for row in found if is_duration(codes[row])]
            for span, address in formatting.stretches(column, elapsed):
                days = self.sheet.ask("XlsparesNumbers", address).split()
                for row, number in zip(span, days, strict=True):
                    if row in codes and is_duration(codes[row]):
                        rows[row][column] = dt.timedelta(seconds=round(float(number) * 86400, 3))

    def _hidden_rows(self, grid: Grid) -> frozenset[int]:
        filled = _runs([bool(cells) for cells in grid.rows])
        runs = (f"{grid.top + first + 1}:{grid.top + last + 1}" for first, last in filled)
        hidden = self.sheet.ask("XlsparesHidden", " ".join(runs)).split()
        return frozenset(int(number) - 1 - grid.top for number in hidden)


def _runs(holds: list[bool]) -> list[tuple[int, int]]:
    """Return the first and last place of each run of True."""
    runs = itertools.groupby(range(len(holds)), key=holds.__getitem__)
    return [(places[0], places[-1]) for held, run in runs if held and (places := list(run))]
