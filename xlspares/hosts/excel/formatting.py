"""This fetches an open sheet's number formats and merges, a column at a time when wanted."""

import bisect
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from xlspares.hosts.excel.sheet import OpenSheet
from xlspares.tables.grid import Formatting, Grid

_ROWS_AT_ONCE = 10_000
_PIECES = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*]?.')
_DOLLARS = ("$", '"$"', r"\$")


class ExcelFormatting(Formatting):
    def __init__(self, sheet: OpenSheet, grid: Grid) -> None:
        self._sheet, self._grid = sheet, grid
        self._formats: dict[int, dict[int, str]] = {}
        self._merges: dict[int, list[range]] = {}

    def number_formats(self, column: int) -> Mapping[int, str]:
        if column not in self._formats:
            cells = self._grid.column(column, range(len(self._grid.rows)))
            numbers = [row for row, cell in enumerate(cells) if type(cell) in (float, int)]
            codes = self.codes(column, numbers).items()
            self._formats[column] = {row: code for row, code in codes if code != "General"}
        return self._formats[column]

    def merged_rows(self, column: int) -> Iterable[range]:
        if column not in self._merges:
            height, found = len(self._grid.rows), []
            for _, address in self.stretches(column, range(height)):
                for number, count in _pairs(self._sheet.ask("XlsparesMerges", address)):
                    first = number - 1 - self._grid.top
                    found.append(range(first, min(first + count, height)))
            self._merges[column] = [rows for rows in found if len(rows) > 1]
        return self._merges[column]

    def codes(self, column: int, rows: Sequence[int]) -> dict[int, str]:
        """Return the number format of each of some rows, which must be in order."""
        found: dict[int, str] = {}
        for span, address in self.stretches(column, rows):
            answer = self._sheet.ask("XlsparesFormats", address)
            runs, currency, *legend = re.split(r"\r\n?|\n", answer)
            styles = zip(legend[::2], legend[1::2], strict=True)
            known = [with_real_currency(code, local, currency) for code, local in styles]
            codes = (known[number] for count, number in _pairs(runs) for _ in range(count))
            found.update(zip(span, codes, strict=True))
        return {row: found[row] for row in rows}

    def stretches(self, column: int, rows: Sequence[int]) -> Iterator[tuple[range, str]]:
        """Yield spans that cover the rows, each short enough for one call, and their addresses."""
        start = 0
        while start < len(rows):
            stop = bisect.bisect_left(rows, rows[start] + _ROWS_AT_ONCE)
            first, last = rows[start], rows[stop - 1]
            corners = (self._grid.address(row, column) for row in (first, last))
            yield range(first, last + 1), ":".join(corners)
            start = stop


def _pairs(text: str) -> Iterator[tuple[int, int]]:
    return ((int(first), int(second)) for first, second in re.findall(r"(\d+),(\d+)", text))


def with_real_currency(code: str, local_code: str, currency: str) -> str:
    """Put back the computer's own currency, which VBA writes as `$` and the local code shows.

    >>> with_real_currency("#,##0 $", "#.##0 €", "€"), with_real_currency("$0", "$0", "€")
    ('#,##0 "€"', '$0')
    """
    shown = re.sub(r"\[[^\]]*\]", "", local_code)
    if "$" in shown.replace('"', "").replace(currency, ""):
        return code
    # Japanese and Korean Windows both give a backslash, which names no currency.
    symbol = "" if currency == "\\" else f'"{currency}"'
    return "".join(symbol if piece in _DOLLARS else piece for piece in _PIECES.findall(code))
