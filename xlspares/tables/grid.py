"""A Grid is one sheet's cells, as a host or a file reader hands them over."""

import contextlib
import datetime as dt
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlspares.errors import Problem

# None or "" (blank), str, int, float, bool, a date, time or timedelta, or a CellError.
Cell = Any


@dataclass(frozen=True)
class CellError:
    """This is a cell with no usable value, such as `#N/A`. It is never read as blank or zero."""

    text: str

    def __str__(self) -> str:
        return self.text


UNCALCULATED = CellError("a formula with no stored value")
ERROR_CODES = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
    43: "#GETTING_DATA",
    45: "#SPILL!",
    46: "#CONNECT!",
    47: "#BLOCKED!",
    48: "#UNKNOWN!",
    49: "#FIELD!",
    50: "#CALC!",
    51: "#BUSY!",
}
"""Each key is the number that binary files store. VBA adds 2000 to it."""
ERROR_TEXTS = frozenset(ERROR_CODES.values())


class Formatting:
    """This gives a sheet's number formats and merged cells. Plain rows, as here, have neither.

    It is asked only about the few columns where it matters, so a reader may wait until then to find
    out. Rows and columns are indexes into the Grid's `rows`.
    """

    def number_formats(self, column: int) -> Mapping[int, str]:
        """Return Excel's format code by row, for the numbers whose format is not General."""
        return {}

    def merged_rows(self, column: int) -> Iterable[range]:
        """Return the rows of each merged cell that starts in the column and is over a row high."""
        return ()


@dataclass(frozen=True)
class Grid:
    """This holds a sheet's rows of cells, which may be ragged. Rows and columns count from 0."""

    name: str
    rows: Sequence[Sequence[Cell]]
    top: int = 0
    """`rows[0][0]` is in this row of the sheet, and in its column `left`."""
    left: int = 0
    hidden_rows: frozenset[int] = frozenset()
    """These are indexes into `rows`."""
    decimal_mark: str = ""
    """The file's own form suggests this mark, as a `;` separator suggests a decimal comma."""
    warnings: tuple[str | Problem, ...] = ()
    """These say what the file's reader had to assume."""
    is_attached: bool = False
    """If so, it came from another file, which the user gave to go with the list."""
    formatting: Formatting = field(default=Formatting(), compare=False)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def column(self, column: int, rows: Sequence[int]) -> list[Cell]:
        try:
            if isinstance(rows, range) and rows.step == 1:
                return list(map(operator.itemgetter(column), self.rows[rows.start : rows.stop]))
            return [self.rows[row][column] for row in rows]
        except IndexError:
            return [self.cell(row, column) for row in rows]

    def problem(self, row: int, column: int, text: str, key: str = "") -> Problem:
        """Address `text` to a cell. `key` is that of the declared column that it is about."""
        return Problem(text, self.name, self.address(row, column), column=key)

    def address(self, row: int, column: int) -> str:
        """Return the A1 address of `rows[row][column]`."""
        return f"{column_letters(self.left + column)}{self.top + row + 1}"


def column_letters(index: int) -> str:
    """Return the letters of a column that is counted from 0.

    >>> column_letters(0), column_letters(27), column_letters(16383)
    ('A', 'AB', 'XFD')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def column_index(letters: str) -> int:
    """Return the column, counted from 0, that has these letters.

    >>> column_index("A"), column_index("XFD")
    (0, 16383)
    """
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def blanks_among(cells: Sequence[Cell]) -> set[Cell]:
    """Return the cells for which `is_blank` holds, without a call for each."""
    with contextlib.suppress(TypeError):  # Most often, all of them are texts.
        if all(map(str.strip, cells)):
            return set()
    return {c for c in cells if c is None or (isinstance(c, str) and not c.strip())}


def text_of(cell: Cell) -> str:
    """Return a cell's value as its owner would type it.

    >>> text_of(1234.0), text_of(" 0112233 "), text_of(None)
    ('1234', '0112233', '')
    """
    if type(cell) is str:
        return cell.strip()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e21:
        return str(int(cell))
    if isinstance(cell, dt.date):
        return cell.isoformat().removesuffix("T00:00:00")
    return "" if cell is None else str(cell).strip()


def quoted(cell: Cell) -> str:
    """Return a cell's content, quoted and cut short for a one-line message."""
    text = " ".join(text_of(cell).split())
    if isinstance(cell, CellError):
        return text
    return f'"{text[:40]}..."' if len(text) > 43 else f'"{text}"' if text else "blank"
