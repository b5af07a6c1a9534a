"""This holds the number formats and merged cells that a reader noted as it went."""

import collections
from collections.abc import Iterable, Mapping

from xlspares.tables.grid import CellError, Formatting

NOT_NUMBERS = frozenset({str, bool, type(None), CellError})
"""A number format has no effect on these types of cell. Dates and times are numbers."""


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
