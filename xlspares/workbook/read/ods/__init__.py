"""This reads OpenDocument spreadsheets."""

import bisect
import re
from collections.abc import Mapping
from xml.parsers import expat

from xlspares.errors import InputError
from xlspares.tables.grid import Cell, CellError, Grid
from xlspares.workbook.ooxml.package import open_zip
from xlspares.workbook.read import calamine_values, format_codes
from xlspares.workbook.read.ods.styles import style_codes

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NUMBERS = ("float", "percentage", "currency", "date", "time")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")


def read_ods(data: bytes) -> list[Grid]:
    archive = open_zip(data)
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
        raise ValueError("encrypted")
    content = archive.read("content.xml")
    shared = [archive.read("styles.xml")] if "styles.xml" in archive.namelist() else []
    surveyor, parser = _Surveyor(style_codes([*shared, content])), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = surveyor.opened, surveyor.wrote
    parser.Parse(content, True)
    del content
    if not surveyor.surveys:
        raise InputError("The file has no sheets. Give an .xlsx, .xls, .ods or .csv file.")
    # Calamine loads every sheet of this format as soon as it opens the file.
    for name, survey in surveyor.surveys.items():
        survey.check_size(name)
    book = calamine_values.open_any_zip(data)
    names = [name for name in book.sheet_names if name in surveyor.surveys]
    return [calamine_values.load(book, name, surveyor.surveys[name]) for name in names]


class _Surveyor:
    """This follows content.xml, where a row or a cell may stand for a run of equal ones."""

    def __init__(self, styles: Mapping[str, str]) -> None:
        self._styles = styles
        self._name = self._row_style = ""
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self.surveys: dict[str, calamine_values.Survey] = {}
        self._survey = calamine_values.Survey()
        self._rows = self._columns = range(0)
        self._awaiting_error = self._hidden = False

    def opened(self, tag: str, values: dict[str, str]) -> None:
        if tag == "table:table":
            self._name = values.get("table:name", "")
            self._survey = self.surveys[self._name] = calamine_values.Survey()
            self._rows, self._column_ends, self._column_styles = range(0), [], []
        elif tag == "table:table-column":
            count = int(values.get("table:number-columns-repeated", 1))
            self._column_ends.append(sum(self._column_ends[-1:]) + count)
            self._column_styles.append(values.get("table:default-cell-style-name", ""))
        elif tag == "table:table-row":
            count = int(values.get("table:number-rows-repeated", 1))
            self._rows, self._columns = range(self._rows.stop, self._rows.stop + count), range(0)
            self._hidden = values.get("table:visibility", "visible") != "visible"
            self._row_style = values.get("table:default-cell-style-name", "")
        elif tag in _CELLS:
            count = int(values.get("table:number-columns-repeated", 1))
            self._columns = range(self._columns.stop, self._columns.stop + count)
            self._awaiting_error = values.get("calcext:value-type") == "error"
            if "office:value-type" in values:
                self._survey.include(self._rows[-1], self._columns[-1])
                if self._hidden:
                    self._survey.hidden_rows.update(self._rows)
                if values["office:value-type"] in _NUMBERS and not self._awaiting_error:
                    self._note_number(values)
            if height := values.get("table:number-rows-spanned"):
                top = self._rows.start
                self._survey.formatting.merge(range(top, top + int(height)), self._columns.start)

    def _note_number(self, values: dict[str, str]) -> None:
        own = values.get("table:style-name") or self._row_style
        kind, duration = values["office:value-type"], values.get("office:time-value")
        self._survey.check_size(self._name)
        for column in self._columns:
            place = bisect.bisect(self._column_ends, column)
            style = own or "".join(self._column_styles[place : place + 1])
            if code := self._styles.get(style, "0%" if kind == "percentage" else ""):
                self._survey.formatting.formats[column].update(dict.fromkeys(self._rows, code))
        # Calamine gives a time of day below 24 hours, and text from there on.
        if duration and (found := _DURATION.fullmatch(duration)):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
            days += (hours + (minutes + seconds / 60) / 60) / 24
            code = code if format_codes.kind_of(code) == "clock" else "[h]:mm"
            self._correct(format_codes.shown(-days if found[1] else days, code))

    def wrote(self, text: str) -> None:
        if self._awaiting_error and text.strip():
            self._awaiting_error = False
            self._correct(CellError(text.strip()))

    def _correct(self, cell: Cell) -> None:
        self._survey.include(self._rows[-1], self._columns[-1])
        self._survey.check_size(self._name)
        self._survey.corrections.update(((r, c), cell) for r in self._rows for c in self._columns)
