"""This reads .xls files, with xlrd because it reports error cells and hidden rows."""

import io
import itertools
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import xlrd

from xlspares.tables.grid import Cell, CellError, Grid
from xlspares.workbook.read import format_codes
from xlspares.workbook.read.grid_builder import NotedFormatting
from xlspares.workbook.read.xls.numbers import NO_NUMBERS, Numbers, take_numbers

_TEXTS = {xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK, xlrd.XL_CELL_TEXT}
_NUMBERS = (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE)


def read_xls(data: bytes) -> list[Grid]:
    rest, numbers = take_numbers(data)
    book = xlrd.open_workbook(
        file_contents=rest, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    # The list has only the file's own formats. The map adds xlrd's, which are in dollars.
    declared = {entry.format_key: entry.format_str for entry in book.format_list}
    styles = format_codes.by_style((style.format_key for style in book.xf_list), declared)
    dates = {key for key, entry in book.format_map.items() if entry.type == xlrd.formatting.FDT}
    dated = {style for style in styles if book.xf_list[style].format_key in dates}
    return [
        _grid(sheet, numbers.get(place, NO_NUMBERS), styles, dated, bool(book.datemode))
        for place, sheet in enumerate(book.sheets())
    ]


def _grid(
    sheet: Any, numbers: Numbers, styles: Mapping[int, str], dated: Collection[int], from_1904: bool
) -> Grid:
    formatting, rows = NotedFormatting(), [sheet.row_values(row) for row in range(sheet.nrows)]
    for row in range(sheet.nrows):
        if not _TEXTS.issuperset(sheet.row_types(row)):
            for column, cell in enumerate(sheet.row(row)):
                rows[row][column] = _value(cell, styles, from_1904)
                if cell.ctype in _NUMBERS and cell.xf_index in styles:
                    formatting.formats[column][row] = styles[cell.xf_index]
    rows = _with_numbers(rows, numbers)
    is_formatted = np.isin(numbers.style, list(styles))
    for row, column, style in zip(*(v[is_formatted].tolist() for v in numbers[:3]), strict=True):
        formatting.formats[column][row] = styles[style]
        if style in dated:
            rows[row][column] = format_codes.shown(rows[row][column], styles[style], from_1904)
    for top, end, left, _ in sheet.merged_cells:
        formatting.merge(range(top, end), left)
    hidden = frozenset(row for row, info in sheet.rowinfo_map.items() if info.hidden)
    return Grid(sheet.name, rows, hidden_rows=hidden, formatting=formatting)


def _with_numbers(rows: list[list[Cell]], numbers: Numbers) -> list[list[Cell]]:
    """Put the numbers into the rows, which are laid end to end so that it takes one step."""
    lengths = np.zeros(max(len(rows), numbers.row.max(initial=-1) + 1), dtype=np.int64)
    lengths[: len(rows)] = list(map(len, rows))
    np.maximum.at(lengths, numbers.row, numbers.column + 1)
    starts = np.append(0, lengths.cumsum())
    cells = np.empty(starts[-1], dtype=object)
    cells.fill("")
    for start, row in zip(starts.tolist(), rows, strict=False):
        cells[start : start + len(row)] = row
    # Most of a history is zeros, which can all be one object.
    places, some = starts[numbers.row] + numbers.column, numbers.value != 0
    cells[places] = 0.0
    cells[places[some]] = numbers.value[some]
    return [cells[start:end].tolist() for start, end in itertools.pairwise(starts.tolist())]


def _value(cell: Any, styles: Mapping[int, str], from_1904: bool) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return CellError(xlrd.error_text_from_code.get(cell.value, "an error"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return format_codes.shown(cell.value, styles.get(cell.xf_index, ""), from_1904)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
