"""This searches the bytes of an .xlsx sheet, which is many times faster than parsing."""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from xlspares.tables.grid import UNCALCULATED, Cell, CellError, column_index, column_letters
from xlspares.workbook.ooxml.markup import Markup, as_utf_8
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.read import calamine_values, format_codes
from xlspares.workbook.read.grid_builder import NOT_NUMBERS, NotedFormatting

SURELY_SMALL = 2_000_000
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]+)([0-9]+)""")
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Z]*)([0-9]+)["']""")
# A search for one column skips the other cells quickly, but it does pass through the whole sheet.
_SINGLE_SEARCHES = 12


class SheetXml:
    def __init__(self, xml: bytes) -> None:
        self._xml = xml = as_utf_8(xml)
        root = re.search(rb"<(\w+:)?sheetData", xml)
        self._prefix = (root[1] or b"") if root else b""
        self._end = max(xml.rfind(self._named(b"</~sheetData")), 0)
        self.has_addresses = True

    @property
    def filled_cells(self) -> int:
        return sum(self._xml.count(self._named(end)) for end in (b"</~v>", b"</~is>"))

    def _named(self, text: bytes) -> bytes:
        return text.replace(b"~", self._prefix)

    def _matches(self, pattern: bytes) -> Iterator[re.Match[bytes]]:
        return re.compile(self._named(pattern)).finditer(self._xml, 0, self._end)

    def _cell_at(self, position: int) -> tuple[tuple[int, int], bytes]:
        """Return the place and the markup of the cell around a position."""
        start = self._xml.rfind(self._named(b"<~c "), 0, position + 1)
        end = self._xml.find(self._named(b"</~c>"), position)
        cell = self._xml[start:end] if start >= 0 else b""
        address = _ADDRESS.search(cell)
        if address is None:
            self.has_addresses = False
            return (0, 0), b""
        return (int(address[2]) - 1, column_index(address[1].decode())), cell

    def _value(self, cell: bytes) -> str:
        found = re.search(self._named(rb"<~v>([^<]*)"), cell)
        return found[1].decode() if found else ""

    def addressed(self) -> "SheetXml":
        """Return the sheet with an address first in every row and cell, which a writer may omit."""
        if not re.search(self._named(rb'<~c(?! r=")[\s>/]'), self._xml):
            return self
        row = column = -1

        def placed(tag: re.Match[bytes]) -> bytes:
            nonlocal row, column
            own = _PLACE.search(tag[2])
            if tag[1] == b"row":
                row, column = int(own[2]) - 1 if own else row + 1, -1
            elif own:
                row, column = int(own[2]) - 1, column_index(own[1].decode())
            else:
                column += 1
            address = f"{column_letters(column) if column >= 0 else ''}{row + 1}".encode()
            return b'<%s%s r="%s"%s' % (self._prefix, tag[1], address, _PLACE.sub(b"", tag[2]))

        return SheetXml(re.sub(self._named(rb"<~(row|c)(?=[\s>/])([^>]*)"), placed, self._xml))

    def cell_tags(self, column: int | None) -> list[tuple[bytes, bytes, bytes]]:
        """Return the letters, row number and attributes of the cells of an `addressed` sheet."""
        letters = b"[A-Z]+" if column is None else column_letters(column).encode()
        return re.findall(self._named(rb'<~c r="(%s)([0-9]+)"([^>]*)' % letters), self._xml)

    @functools.cached_property
    def merged_rows(self) -> dict[int, list[range]]:
        """Return the rows of each merged cell that spans several, by its first column."""
        merged: dict[int, list[range]] = {}
        pattern = rb"""<~mergeCell\s[^>]*?ref=["']\$?([A-Z]+)\$?([0-9]+):\$?[A-Z]+\$?([0-9]+)"""
        for left, top, bottom in re.compile(self._named(pattern)).findall(self._xml, self._end):
            if len(rows := range(int(top) - 1, int(bottom))) > 1:
                merged.setdefault(column_index(left.decode()), []).append(rows)
        return merged

    def survey(self, styles: Mapping[int, str], trust_zeros: bool) -> calamine_values.Survey:
        survey = calamine_values.Survey()
        self._measure(survey)
        clocks = [b"%d" % n for n, code in styles.items() if format_codes.kind_of(code) == "clock"]
        pattern = rb""" s=["'](%s)["'][^>/]*>(?!<~v>0)""" % b"|".join(clocks)
        for match in self._matches(pattern) if clocks else ():
            place, cell = self._cell_at(match.start())
            if (days := self._value(cell)) and not re.search(rb""" t=["'][^n]""", cell):
                survey.correct_clock(place, float(days), styles[int(match[1])])
        formulas = [self._cell_at(match.start()) for match in self._matches(rb"<~f[ >/]")]
        placeholders = not trust_zeros and all(self._value(cell) == "0" for _, cell in formulas)
        for place, cell in formulas:
            is_text = re.search(rb""" t=["'](str|inlineStr)""", cell)
            if cell and (placeholders or not (self._value(cell) or is_text)):
                survey.corrections[place] = UNCALCULATED
        for match in self._matches(rb""" t=["']e["']"""):
            place, cell = self._cell_at(match.start())
            if cell:
                survey.corrections[place] = CellError(self._value(cell) or "an error")
        for match in self._matches(rb""" hidden=["'](?:1|true)["']"""):
            start = self._xml.rfind(b"<", 0, match.start())
            tag = self._xml[start : self._xml.find(b">", match.end())]
            if row := re.match(self._named(rb"""<~row\b.*?\sr=["']([0-9]+)"""), tag):
                survey.hidden_rows.add(int(row[1]) - 1)
        return survey

    def _measure(self, survey: calamine_values.Survey) -> None:
        """Note the furthest row and column that hold a value, and not merely a format."""
        last = max(self._xml.rfind(self._named(end), 0, self._end) for end in (b"</~v>", b"</~is>"))
        if last >= 0:
            survey.include(*self._cell_at(last)[0])
        if survey.height * 16_384 > SURELY_SMALL:
            wide = re.findall(rb""" r=["']([A-Z]{2,3})[0-9]+["'][^>/]*>""", self._xml)
            for letters in set(wide):
                survey.include(0, column_index(letters.decode()))


def style_codes(package: Package) -> dict[int, str]:
    styles = Markup(package.shared("styles") or b"<styleSheet/>").root
    declared = {int(f.get("numFmtId") or 0): f.get("formatCode") for f in styles.items("numFmts")}
    format_ids = (int(style.get("numFmtId") or 0) for style in styles.items("cellXfs"))
    return format_codes.by_style(format_ids, declared)


class XlsxFormatting(NotedFormatting):
    """This finds a sheet's number formats and merged cells when first asked."""

    def __init__(
        self, package: Package, part: str, styles: Mapping[int, str], rows: Sequence[Sequence[Cell]]
    ) -> None:
        super().__init__()
        self._package, self._part, self._styles, self._rows = package, part, styles, rows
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
        if not self._has_all and column not in self.formats:
            self._has_all = len(self.formats) >= _SINGLE_SEARCHES
            self.formats[column] = {}
            self._search(None if self._has_all else column)
        return self.formats.get(column, {})

    def _search(self, only: int | None) -> None:
        @functools.cache
        def code_of(attributes: bytes) -> str:
            style = re.search(rb"""\ss\s*=\s*["']([0-9]+)""", attributes)
            return self._styles.get(int(style[1]) if style else 0, "")

        @functools.cache
        def column_of(letters: bytes) -> tuple[int, dict[int, str]]:
            column = column_index(letters.decode())
            return column, self.formats[column]

        rows = self._rows
        for letters, number, attributes in self._addressed.cell_tags(only):
            if code := code_of(attributes):
                row, (column, found) = int(number) - 1, column_of(letters)
                cells = rows[row] if 0 <= row < len(rows) else ()
                if column < len(cells) and type(cells[column]) not in NOT_NUMBERS:
                    found[row] = code
