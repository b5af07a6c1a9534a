"""This finds an open sheet's filled cells, reads them back, and asks VBA about them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xlspares.hosts.excel import bridge
from xlspares.workbook.edits.fingerprint import OpenContents, Rows, add_entries
from xlspares.workbook.ooxml.ownership import FINGERPRINT_NAME
from xlspares.workbook.pages.page import Area

_CELLS_AT_ONCE = 200_000
_FEW_CELLS = 5_000
_MOSTLY_EMPTY = 10
"""An area with more cells than this for each filled one is worth splitting."""


def formula_of(names: Any, wanted: str) -> str | None:
    """Return what a defined name refers to, among those of a workbook or of a sheet."""
    return next((name.refers_to for name in names if name.name.rpartition("!")[2] == wanted), None)


class OpenSheet:
    def __init__(self, book: Any, name: str) -> None:
        self._app, self._book_name, self._sheet = book.app, book.name, book.sheets[name]
        self.name = name

    def ask(self, procedure: str, addresses: str) -> str:
        return bridge.call(self._app, procedure, self._book_name, self.name, addresses)

    def cells(self, area: Area) -> Any:
        return self._sheet.range(area.address())

    def used_area(self) -> Area:
        used = self._sheet.used_range
        (height, width), top, left = used.shape, used.row - 1, used.column - 1
        return Area(top, left, top + height - 1, left + width - 1)

    def contents(self) -> OpenContents:
        """Read back a result sheet, to tell whether the user has changed it."""
        rows: Rows = {}
        for block in self.filled_blocks(self.used_area()):
            # One cell comes bare, and on a Mac a row or a column comes without its inner lists.
            entries = np.array(self.cells(block).formula, object)
            lines = entries.reshape(block.bottom - block.top + 1, -1)
            add_entries(rows, lines.tolist(), block.top, block.left)
        extent = Area(0, 0, max(rows, default=0), max(map(max, rows.values()), default=0))
        extras = self.ask("XlsparesExtras", extent.address()).split()
        notes, charts, coloured = (int(float(number)) for number in extras)
        recorded = formula_of(self._sheet.names, FINGERPRINT_NAME) or ""
        return OpenContents(rows, notes, charts, coloured, recorded)

    def filled_blocks(self, area: Area) -> Iterator[Area]:
        """Yield blocks that cover the filled cells, from left to right within each row.

        One formatted cell makes the used range reach it, so the empty stretches are left out.
        """
        height, width = area.bottom - area.top + 1, area.right - area.left + 1
        if height * width <= _FEW_CELLS:
            yield area
            return
        filled = float(self.ask("XlsparesCount", area.address()))
        if height * width <= min(_MOSTLY_EMPTY * filled, _CELLS_AT_ONCE):
            yield area
        elif filled and height >= width:
            middle = area.top + height // 2
            yield from self.filled_blocks(replace(area, bottom=middle - 1))
            yield from self.filled_blocks(replace(area, top=middle))
        elif filled:
            middle = area.left + width // 2
            yield from self.filled_blocks(replace(area, right=middle - 1))
            yield from self.filled_blocks(replace(area, left=middle))
