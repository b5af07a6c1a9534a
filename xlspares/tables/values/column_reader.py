"""A ColumnReader holds the cells of one column or setting, and says what is wrong with them."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlspares.cautions import Caution, Concern
from xlspares.errors import Problem
from xlspares.tables.grid import UNCALCULATED, Cell, CellError, quoted
from xlspares.tables.schema import Column, Entry
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import Match, plain_name


@dataclass
class Conventions:
    """These settle a number or date that can be read in two ways. The user sets the first two."""

    decimal_mark: str = ""
    date_order: str = ""
    table_mark: Callable[[], str] = str
    """This returns the decimal mark that the rest of the table shows."""
    file_mark: str = ""
    """The file's separator suggests this decimal mark."""
    is_disputed: Callable[[], bool] = bool
    """This tells whether one planner's columns alone would show another `table_mark`."""


@dataclass
class ColumnReader:
    """This collects problems and warnings while `read_values` reads its cells."""

    match: Match
    cells: Sequence[Cell]
    locate: Callable[[int, str], Problem]
    conventions: Conventions
    problems: list[Problem] = field(default_factory=list)
    refused: list[int] = field(default_factory=list)
    """These are the indexes of the cells that the problems are about."""
    cautions: list[Caution] = field(default_factory=list)
    units_in_cells: bool = False
    blanks: list[int] = field(default_factory=list)
    """A column's blanks are not yet problems, since a default or another sheet may fill them."""
    currencies: dict[str, str] = field(default_factory=dict)
    """This has the currency of each text that names one."""
    formats: Callable[[], Mapping[int, str]] = dict
    """This returns the number format of each cell that has one."""

    @classmethod
    def of(cls, table: Table, column: int, match: Match, style: Conventions) -> "ColumnReader":
        def locate(record: int, text: str) -> Problem:
            return table.grid.problem(table.rows[record], column, text, match.entry.key)

        @functools.cache
        def formats() -> dict[int, str]:
            by_row = table.grid.formatting.number_formats(column)
            rows = enumerate(table.rows if by_row else ())
            return {record: by_row[row] for record, row in rows if row in by_row}

        return cls(match, table.grid.column(column, table.rows), locate, style, formats=formats)

    @property
    def entry(self) -> Entry:
        return self.match.entry

    def refuse(self, index: int, remedy: str) -> None:
        cell = self.cells[index]
        if cell == UNCALCULATED:
            remedy = "Open the workbook, let it calculate and save it, or type the value."
        elif isinstance(cell, CellError):
            remedy = "Mend the formula, or type the value."
        found = f"{plain_name(self.entry.label)} is {quoted(cell)}."
        self.refused.append(index)
        self.problems.append(self.locate(index, f"{found} {remedy}"))

    def warn(self, indexes: Sequence[int], kind: Concern, text: str) -> None:
        if indexes:
            more = f" So do {len(indexes) - 1:,} more." if len(indexes) > 1 else ""
            found = f"{plain_name(self.entry.label)} {quoted(self.cells[indexes[0]])}"
            text = f"{found} {text}".replace("{more}", more)
            self.cautions.append(kind.caution(self.locate(indexes[0], text)))

    def blank(self, index: int) -> Any:
        if not isinstance(self.entry, Column):
            self.refuse(index, self.ask_for())
            return None
        self.blanks.append(index)
        return self.entry.blank

    def ask_for(self, wanted: str = "") -> str:
        return ask_for(self.entry, wanted)


def ask_for(entry: Entry, wanted: str = "") -> str:
    usual = {"text": "a name or number", "flag": "1 for yes or 0 for no"}
    wanted = wanted or " or ".join(entry.choices) or usual.get(entry.kind, "a number")
    if not isinstance(entry, Column):
        return f"Type {wanted}."
    cleared = "row to leave it out" if entry.blank is None else "cell"
    return f"Type {wanted}, or clear the {cleared}."
