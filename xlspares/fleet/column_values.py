"""A Fact is one column of the Fleet: a value for each part, and the cell that it came from."""

import functools
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import Problem
from xlspares.tables.schema import Column, Flags
from xlspares.tables.table import Table, rows_by_value
from xlspares.tables.values.columns import absent

Values = TypeVar("Values", bound=np.ndarray)


@dataclass(frozen=True)
class Fact(Generic[Values]):
    """The values are read-only, since every planner of a run shares them."""

    column: Column[Values]
    values: Values
    """A blank cell, or a column that the list lacks, has the column's `blank` value."""
    table: Table = field(repr=False)
    """This knows each value's cell, on the list's own sheet or on one that was joined to it."""

    def __post_init__(self) -> None:
        read_only(self.values)

    @classmethod
    def read(cls, table: Table, column: Column) -> "Fact":
        values: Any = table[column] if column.key in table.values else absent(column, len(table))
        return cls(column, values, table)

    @property
    def is_listed(self) -> bool:
        """Return whether the list has this column, or a default for it."""
        return self.table.has(self.column)

    @property
    def given(self) -> Flags:
        """Return which rows have a value of their own."""
        return self.table.given(self.column)

    @property
    def header(self) -> str:
        return self.table.header(self.column)

    @property
    def factor(self) -> float:
        """Return what the cells were multiplied by, for the unit in their header."""
        return self.table.factors.get(self.column.key, 1.0)

    @functools.cached_property
    def groups(self) -> dict[str, list[int]]:
        """Return the rows that have each value, in order of first appearance."""
        return rows_by_value(self.values)

    def but(self, values: Values) -> "Fact[Values]":
        """Return a copy with other values, which messages still place in the same cells."""
        return replace(self, values=values)

    def row_number(self, row: int | np.integer) -> int:
        """Return the row number that the user sees."""
        return self.table.row_number(row)

    def problem(self, row: int | np.integer, text: str) -> Problem:
        return self.table.problem(self.column, row, text)

    def refuse(self, wrong: Flags, text: str) -> None:
        """Raise InputError, naming the cell of every row for which `wrong` holds."""
        self.table.refuse(self.column, wrong, text)

    def warn(self, which: Flags, kind: Concern, text: str) -> list[Caution]:
        """Return one warning that some parts have `text`, at the first one's cell, or none."""
        return self.table.about_parts(self.column, which, kind, text)


def read_only(values: Values) -> Values:
    values.flags.writeable = False
    return values


def read_from(column: Column[Values]) -> Fact[Values]:
    """Declare the column that a field of the Fleet is read from."""
    declared: Any = field(metadata={"column": column})
    return declared
