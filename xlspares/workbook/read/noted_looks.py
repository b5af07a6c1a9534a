"""Number formats and merged cells that a reader noted as it went."""

import collections
from collections.abc import Iterable, Mapping

from xlspares.tables.grid import CellError, Looks

NOT_NUMBERS = frozenset({str, bool, type(None), CellError})
"""The types of cell on which a number format has no effect. Dates and times are numbers."""


class NotedLooks(Looks):
    def __init__(self) -> None:
        self.formats: dict[int, dict[int, str]] = collections.defaultdict(dict)
        """By column, then row."""
        self._merged: dict[int, list[range]] = collections.defaultdict(list)

    def merge(self, rows: range, column: int) -> None:
        if len(rows) > 1:
            self._merged[column].append(rows)

    def number_formats(self, column: int) -> Mapping[int, str]:
        return self.formats.get(column, {})

    def merged_rows(self, column: int) -> Iterable[range]:
        return self._merged.get(column, ())
