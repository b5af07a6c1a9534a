"""This turns a sheet as the extension sends it into a Grid, or into OpenContents."""

import itertools
from collections.abc import Iterator
from typing import Any

from xlspares.hosts.formulas import Block
from xlspares.tables.grid import CellError, Grid
from xlspares.workbook.edits.fingerprint import OpenContents, Rows, add_entries
from xlspares.workbook.ooxml.ownership import FINGERPRINT_NAME
from xlspares.workbook.read.grid_builder import NotedFormatting

_ERROR = CellError("an error")


def cells_from(rows: list[list[Any]]) -> Block:
    """Convert Calc's values, in which "" is a blank and None is an error."""
    return [[_ERROR if cell is None else cell for cell in row] for row in rows]


def grid_of(sheet: dict[str, Any]) -> Grid:
    rows = cells_from(sheet["rows"])
    formatting = NotedFormatting()
    for code, areas in sheet["formats"]:
        for row, column in _places(areas):
            if type(rows[row][column]) in (float, int):
                formatting.formats[column][row] = code
    merges = ((place, height) for height, areas in sheet["merges"] for place in _places(areas))
    for (row, column), height in sorted(merges):
        formatting.merge(range(row, min(row + height, len(rows))), column)
    return Grid(sheet["name"], rows, hidden_rows=frozenset(sheet["hidden"]), formatting=formatting)


def _places(areas: list[list[int]]) -> Iterator[tuple[int, int]]:
    for top, left, bottom, right in areas:
        yield from itertools.product(range(top, bottom + 1), range(left, right + 1))


def contents_of(sheet: dict[str, Any]) -> OpenContents:
    rows: Rows = {}
    add_entries(rows, sheet["entries"])
    last_row, last_column = max(rows, default=0), max(map(max, rows.values()), default=0)
    coloured = sum(
        len(range(top, min(bottom, last_row) + 1)) * len(range(left, min(right, last_column) + 1))
        for top, left, bottom, right in sheet["fills"]
    )
    recorded = sheet["names"].get(FINGERPRINT_NAME, "")
    return OpenContents(rows, sheet["notes"], sheet["drawings"], coloured, recorded)
