"""This reads a sheet's values with calamine, and puts back what calamine leaves out.

Calamine gives an error cell as a blank, knows nothing of hidden rows, and allocates the whole
rectangle out to the furthest cell. So each format surveys a sheet before it is loaded.
"""

import datetime as dt
import io
from dataclasses import dataclass, field

from python_calamine import CalamineError, CalamineWorkbook

from xlspares.errors import InputError, Problem
from xlspares.tables import limits
from xlspares.tables.grid import Cell, Grid, column_letters
from xlspares.workbook.ooxml.package_repair import repacked
from xlspares.workbook.read import format_codes
from xlspares.workbook.read.grid_builder import NotedFormatting


@dataclass
class Survey:
    """This holds what calamine would miss of a sheet. Rows and columns count from 0 at A1."""

    height: int = 0
    width: int = 0
    corrections: dict[tuple[int, int], Cell] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    formatting: NotedFormatting = field(default_factory=NotedFormatting)

    def include(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)

    def correct_clock(self, place: tuple[int, int], days: float, code: str) -> None:
        """Note a duration under a clock's format. Calamine gives 36 hours as a date in 1900."""
        if isinstance(value := format_codes.shown(days, code), dt.timedelta):
            self.corrections[place] = value

    def check_size(self, sheet: str) -> None:
        if self.height * self.width > limits.CELLS:
            text = (
                f"The sheet reaches out to this cell, which makes over {limits.CELLS:,} cells, the"
                " limit. Delete any stray rows and columns, or split the list."
            )
            raise InputError(Problem(text, sheet, f"{column_letters(self.width - 1)}{self.height}"))

    def grid(self, name: str, rows: list[list[Cell]]) -> Grid:
        for (row, column), cell in self.corrections.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([None] * (column + 1 - len(rows[row])))
            rows[row][column] = cell
        return Grid(name, rows, hidden_rows=frozenset(self.hidden_rows), formatting=self.formatting)


def open_book(data: bytes) -> CalamineWorkbook:
    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def open_any_zip(data: bytes) -> CalamineWorkbook:
    """Open a workbook, repacking it if calamine refuses the extra fields of its zip."""
    try:
        return open_book(data)
    except CalamineError:
        return open_book(repacked(data, {}))


def load(book: CalamineWorkbook, name: str, survey: Survey) -> Grid:
    survey.check_size(name)
    return survey.grid(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False))
