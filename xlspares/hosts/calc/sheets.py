"""This turns a sheet as the extension sends it into a Grid, or into OpenContents."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlspares.hosts.formulas import Block
from xlspares.tables.grid import Cell, CellError, Grid, Looks
from xlspares.workbook.edits.fingerprint import OpenContents, Rows, add_entries
from xlspares.workbook.ooxml.ownership import FINGERPRINT_NAME

Corners = Sequence[Sequence[int]]
"""Each area is given as its top, left, bottom and right."""

_ERROR = CellError("an error")


def cells_from(rows: list[list[Any]]) -> Block:
    """Convert Calc's values, in which "" is a blank and None is an error."""
    return [[_ERROR if cell is None else cell for cell in row] for row in rows]


def grid_of(sheet: dict[str, Any]) -> Grid:
    rows = cells_from(sheet["rows"])
    looks = _CalcLooks(rows, sheet["formats"], sheet["merges"])
    return Grid(sheet["name"], rows, hidden_rows=frozenset(sheet["hidden"]), looks=looks)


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


@dataclass(frozen=True)
class _CalcLooks(Looks):
    rows: Sequence[Sequence[Cell]]
    formats: Sequence[tuple[str, Corners]]
    merges: Sequence[tuple[int, Corners]]
    """Each is a height, with the cells that start a merged cell of that height."""

    def number_formats(self, column: int) -> Mapping[int, str]:
        return {
            row: code
            for code, areas in self.formats
            for row in _rows_in(areas, column)
            if type(self.rows[row][column]) in (float, int)
        }

    def merged_rows(self, column: int) -> Iterable[range]:
        merged = (
            range(row, min(row + height, len(self.rows)))
            for height, areas in self.merges
            for row in _rows_in(areas, column)
        )
        return sorted((rows for rows in merged if len(rows) > 1), key=lambda rows: rows.start)


def _rows_in(areas: Corners, column: int) -> Iterator[int]:
    for top, left, bottom, right in areas:
        if left <= column <= right:
            yield from range(top, bottom + 1)
