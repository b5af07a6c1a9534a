"""This copies the input's values to plain sheets, where its own file cannot take results."""

import datetime as dt
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from xlspares.tables import limits
from xlspares.tables.grid import Cell, Grid, text_of
from xlspares.workbook.pages.page import Area, Page, Strip, Style
from xlspares.workbook.read import format_codes

# Text that a number would show in just the same way, so that a part number stays what it was.
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,10}")
_DECIMAL = re.compile(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{0,4}[1-9])?")
_TIMES = dt.date | dt.time | dt.timedelta


@dataclass
class CopiedPage(Page):
    """This is a sheet of the user's values, with whatever else bears on how they are read."""

    number_formats: dict[int, Mapping[int, str]] = field(default_factory=dict)
    """These are keyed by column, and then by row."""
    merged: list[Area] = field(default_factory=list)
    hidden_rows: frozenset[int] = frozenset()


def copied_pages(grids: Sequence[Grid]) -> list[Page]:
    pages: list[Page] = []
    for grid in grids:
        name = re.sub(r"[][:*?/\\\0-\x1f]", " ", grid.name)[:31].strip("' ") or "Input"
        if name.casefold() in {"history", *(page.name.casefold() for page in pages)}:
            name = f"{name[:26]} ({len(pages) + 1})"
        page = CopiedPage(name, is_result=False)
        page.hidden_rows = frozenset(grid.top + row for row in grid.hidden_rows)
        number = _DECIMAL if grid.decimal_mark == "." else _WHOLE if grid.decimal_mark else None
        for column, cells in enumerate(itertools.zip_longest(*grid.rows)):
            copies = {c: _copy(c, number) for c in set(cells) if type(c) not in (int, float, bool)}
            formats = _formats(grid, column, cells, any(isinstance(c, _TIMES) for c in copies))
            page.number_formats[grid.left + column] = formats
            page.merged += _merged(grid, column)
            page.widths.append(_width(cells, formats))
            if any(copy is not cell for cell, copy in copies.items()):
                cells = tuple(map(copies.get, cells, cells))
            page.strips.append(Strip(grid.top, grid.left + column, cells, Style()))
        pages.append(page)
    return pages


def _formats(grid: Grid, column: int, cells: Sequence[Cell], has_times: bool) -> dict[int, str]:
    formats = dict(grid.formatting.number_formats(column))
    for row, cell in enumerate(cells if has_times else ()):
        if isinstance(cell, _TIMES) and not format_codes.kind_of(formats.get(row, "")):
            formats[row] = _usual_format(cell)
    return {grid.top + row: code for row, code in formats.items()}


def _usual_format(cell: Cell) -> str:
    if isinstance(cell, dt.date):
        return "yyyy-mm-dd hh:mm:ss" if format_codes.serial(cell) % 1 else "yyyy-mm-dd"
    return "hh:mm:ss" if isinstance(cell, dt.time) else "[h]:mm:ss"


def _merged(grid: Grid, column: int) -> Iterator[Area]:
    """Yield a column's merged cells, without any that overlap, which a workbook forbids."""
    free, left = 0, grid.left + column
    for rows in sorted(grid.formatting.merged_rows(column), key=lambda rows: rows.start):
        if rows.start >= free and grid.top + rows.stop <= limits.ROWS:
            free = rows.stop
            yield Area(grid.top + rows.start, left, grid.top + rows.stop - 1, left)


def _width(cells: Sequence[Cell], formats: Mapping[int, str]) -> int:
    """Return a column's width, with room for number formats, or numbers would show as ####."""
    longest = max(len(text_of(cell)) for cell in cells[:50])
    return min(max(9, longest + (8 if formats else 1)), 32)


def _copy(cell: Cell, number: re.Pattern[str] | None) -> Cell:
    if isinstance(cell, _TIMES):
        days = format_codes.serial(cell)
        return text_of(cell) if days < 0 and isinstance(cell, dt.date) else days
    if isinstance(cell, str) and number and number.fullmatch(cell):
        return float(cell)
    return cell or None
