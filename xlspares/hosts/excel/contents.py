"""This reads back a result sheet of an open workbook, to tell whether the user has changed it."""

from typing import Any

from xlspares.hosts.excel.sheet import OpenSheet, formula_of
from xlspares.workbook.edits.fingerprint import OpenContents, Rows, add_entries
from xlspares.workbook.ooxml.ownership import FINGERPRINT_NAME
from xlspares.workbook.pages.page import Area


def result_contents(book: Any, name: str) -> OpenContents:
    sheet = OpenSheet(book, book.sheets[name])
    rows: Rows = {}
    for block in sheet.filled_blocks(sheet.used_area()):
        entries, width = _flat(sheet.cells(block).formula), block.right - block.left + 1
        lines = (entries[start : start + width] for start in range(0, len(entries), width))
        add_entries(rows, lines, block.top, block.left)
    extent = Area(0, 0, max(rows, default=0), max(map(max, rows.values()), default=0))
    extras = sheet.ask("XlsparesExtras", extent.address()).split()
    notes, charts, coloured = (int(float(number)) for number in extras)
    recorded = formula_of(book.sheets[name].names, FINGERPRINT_NAME) or ""
    return OpenContents(rows, notes, charts, coloured, recorded)


def _flat(entries: Any) -> list[Any]:
    """Flatten a range's values. One cell comes bare, and on a Mac so may a row or a column."""
    if not isinstance(entries, list | tuple):
        return [entries]
    if not isinstance(entries[0], list | tuple):
        return list(entries)
    return [entry for row in entries for entry in row]
