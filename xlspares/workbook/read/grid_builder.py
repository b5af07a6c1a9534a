"""This gathers a sheet's cells and formats as a reader meets them, within the limits on size."""

import collections
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from xlspares.errors import InputError, Problem
from xlspares.tables import limits
from xlspares.tables.grid import Cell, CellError, Formatting, Grid

NOT_NUMBERS = frozenset({str, bool, type(None), CellError})
"""A number format has no effect on these types of cell. Dates and times are numbers."""
COLUMNS = 16_384


class NotedFormatting(Formatting):
    def __init__(self) -> None:
        self.formats: dict[int, dict[int, str]] = collections.defaultdict(dict)
        """These are keyed by column, and then by row."""
        self._merged: dict[int, list[range]] = collections.defaultdict(list)

    def merge(self, rows: range, column: int) -> None:
        if len(rows) > 1:
            self._merged[column].append(rows)

    def number_formats(self, column: int) -> Mapping[int, str]:
        return self.formats.get(column, {})

    def merged_rows(self, column: int) -> Iterable[range]:
        return self._merged.get(column, ())


@dataclass
class Allowance:
    """This counts a whole file's cells and rows, with the gaps that a few bytes can ask for."""

    used: int = 0

    def spend(self, sheet: str, cells: int) -> None:
        self.used += cells
        limits.check_size(sheet, 0, self.used)


def check_place(sheet: str, row: int, column: int) -> None:
    limits.check_size(sheet, row + 1, 0)
    if column >= COLUMNS:
        fault = f"Row {row + 1:,} has {column + 1:,} columns, over the limit of {COLUMNS:,}"
        raise InputError(Problem(f"{fault}. Delete the stray cells, or export it again.", sheet))


@dataclass
class GridBuilder:
    name: str
    allowance: Allowance
    rows: list[list[Cell]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    formatting: NotedFormatting = field(default_factory=NotedFormatting)
    warnings: tuple[str, ...] = ()

    def put(self, row: int, column: int, cell: Cell, code: str = "") -> None:
        if row >= len(self.rows) or column >= COLUMNS:
            check_place(self.name, row, column)
            self.allowance.spend(self.name, row + 1 - len(self.rows))
            self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        if (missing := column + 1 - len(cells)) > 0:
            self.allowance.spend(self.name, missing)
            cells.extend([None] * missing)
        cells[column] = cell
        if code and type(cell) not in NOT_NUMBERS:
            self.formatting.formats[column][row] = code

    def grid(self, warnings: tuple[str, ...]) -> Grid:
        hidden = frozenset(row for row in self.hidden_rows if row < len(self.rows))
        warnings += self.warnings
        return Grid(
            self.name, self.rows, hidden_rows=hidden, warnings=warnings, formatting=self.formatting
        )
