"""Reading back a result sheet of an open workbook, to tell whether the user has changed it."""

from dataclasses import replace
from typing import Any

from xlspares.hosts.edits import Contents, Rows, add_entries
from xlspares.hosts.excel.sheet import OpenSheet, formula_of
from xlspares.workbook.ooxml.ownership import FINGERPRINT_NAME
from xlspares.workbook.pages.page import Area


def result_contents(book: Any, name: str) -> Contents:
    """With all that is known of how the sheet was written."""
    sheet = OpenSheet(book, book.sheets[name])
    recorded = formula_of(book.sheets[name].names, FINGERPRINT_NAME) or ""
    contents = replace(contents_of(sheet), recorded=recorded)
    if contents.was_fingerprinted:
        return contents
    return replace(contents, has_strays=bool(sheet.ask("XlsparesStrays", _extent(contents.rows))))


def contents_of(sheet: OpenSheet) -> Contents:
    rows: Rows = {}
    for block in sheet.filled_blocks(sheet.used_area()):
        entries, width = _flat(sheet.cells(block).formula), block.right - block.left + 1
        lines = (entries[start : start + width] for start in range(0, len(entries), width))
        add_entries(rows, lines, block.top, block.left)
    extras = sheet.ask("XlsparesExtras", _extent(rows)).split()
    notes, charts, coloured = (int(float(number)) for number in extras)
    return Contents(rows, notes, charts, coloured)


def _extent(rows: Rows) -> str:
    return Area(0, 0, max(rows, default=0), max(map(max, rows.values()), default=0)).address()


def _flat(entries: Any) -> list[Any]:
    """One cell comes bare, and on a Mac one row or column may come without its inner lists."""
    if not isinstance(entries, list | tuple):
        return [entries]
    if not isinstance(entries[0], list | tuple):
        return list(entries)
    return [entry for row in entries for entry in row]
