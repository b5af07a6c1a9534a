"""This finds the number formats and merged cells of an .xlsx sheet when first asked."""

import functools
import re
from collections.abc import Iterable, Mapping, Sequence

from xlspares.tables.grid import Cell, Formatting, column_index
from xlspares.workbook.ooxml.markup import Markup
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.read import format_codes
from xlspares.workbook.read.noted_formatting import NOT_NUMBERS
from xlspares.workbook.read.xlsx.sheet_xml import SheetXml

# A search for one column skips the other cells quickly, but it does pass through the whole sheet.
_SINGLE_SEARCHES = 12


def style_codes(package: Package) -> dict[int, str]:
    styles = Markup(package.shared("styles") or b"<styleSheet/>").root
    declared = {int(f.get("numFmtId") or 0): f.get("formatCode") for f in styles.items("numFmts")}
    format_ids = (int(style.get("numFmtId") or 0) for style in styles.items("cellXfs"))
    return format_codes.by_style(format_ids, declared)


class XlsxFormatting(Formatting):
    def __init__(
        self, package: Package, part: str, styles: Mapping[int, str], rows: Sequence[Sequence[Cell]]
    ) -> None:
        self._package, self._part, self._styles, self._rows = package, part, styles, rows
        self._formats: dict[int, dict[int, str]] = {}
        self._has_all = not styles

    @functools.cached_property
    def _xml(self) -> SheetXml:
        return SheetXml(self._package.read(self._part))

    @functools.cached_property
    def _addressed(self) -> SheetXml:
        return self._xml.addressed()

    def merged_rows(self, column: int) -> Iterable[range]:
        return self._xml.merged_rows.get(column, ())

    def number_formats(self, column: int) -> Mapping[int, str]:
        if not self._has_all and column not in self._formats:
            self._has_all = len(self._formats) >= _SINGLE_SEARCHES
            self._formats[column] = {}
            self._search(None if self._has_all else column)
        return self._formats.get(column, {})

    def _search(self, only: int | None) -> None:
        @functools.cache
        def code_of(attributes: bytes) -> str:
            style = re.search(rb"""\ss\s*=\s*["']([0-9]+)""", attributes)
            return self._styles.get(int(style[1]) if style else 0, "")

        @functools.cache
        def column_of(letters: bytes) -> tuple[int, dict[int, str]]:
            column = column_index(letters.decode())
            return column, self._formats.setdefault(column, {})

        rows = self._rows
        for letters, number, attributes in self._addressed.cell_tags(only):
            if code := code_of(attributes):
                row, (column, found) = int(number) - 1, column_of(letters)
                cells = rows[row] if 0 <= row < len(rows) else ()
                if column < len(cells) and type(cells[column]) not in NOT_NUMBERS:
                    found[row] = code
