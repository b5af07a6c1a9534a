"""This reads SpreadsheetML, which Excel calls XML Spreadsheet 2003."""

import datetime as dt
import math
import re
from xml.parsers import expat

from xlspares.errors import InputError
from xlspares.tables.grid import UNCALCULATED, Cell, CellError, Grid
from xlspares.tables.text.numbers import PLAIN
from xlspares.workbook.read import format_codes
from xlspares.workbook.read.grid_builder import COLUMNS, Allowance, GridBuilder, check_place

_BOOLEANS = {"1": True, "true": True, "0": False, "false": False}


def read_xml2003(text: str, file_name: str, warnings: tuple[str, ...]) -> list[Grid]:
    def refuse_entities(*_: object) -> None:
        raise InputError(
            f"{file_name} has a DOCTYPE, which no spreadsheet needs and which is not read. Remove"
            " it, or save the list as .xlsx."
        )

    book, parser = _Book(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler, parser.EndElementHandler = book.opened, book.closed
    parser.CharacterDataHandler = book.wrote
    body = text.lstrip("\ufeff \t\r\n")
    try:
        parser.Parse(body, True)
    except (expat.ExpatError, ValueError) as error:
        line = parser.CurrentLineNumber + text.count("\n", 0, len(text) - len(body))
        cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
        raise InputError(
            f"{file_name} is damaged or cut short at line {line:,} ({cause}). Export it again."
        ) from None
    if not book.sheets:
        raise InputError(f"{file_name} has no sheets. Export it again.")
    return [sheet.grid(warnings) for sheet in book.sheets]


def _count(values: dict[str, str], name: str, least: int) -> int:
    """Return an attribute that must be at least `least`, which is also its default."""
    text = values.get(name, "").strip()
    if text and (not text.isdecimal() or int(text) < least):
        raise ValueError(f'{name} is "{text[:20]}", and must be {least} or more')
    return int(text or least)


class _Book:
    """This follows the elements by their names alone, since writers are careless with prefixes."""

    def __init__(self) -> None:
        self.sheets: list[GridBuilder] = []
        self._allowance = Allowance()
        self._sheet = GridBuilder("", self._allowance)
        self._path = [""]
        self._codes: dict[str, str] = {}
        self._from_1904 = False
        self._style = self._table_style = self._row_style = ""
        self._column_styles: list[str] = []
        self._row = self._next_row = self._column = self._next_column = 0
        self._cell: dict[str, str] = {}
        self._type = ""
        self._text: list[str] = []
        self._in_data = False

    def opened(self, tag: str, prefixed: dict[str, str]) -> None:
        name, parent = tag.rpartition(":")[2], self._path[-1]
        self._path.append(name)
        values = {key.rpartition(":")[2]: value for key, value in prefixed.items()}
        match parent, name:
            # A comment has Data too.
            case "Cell", "Data":
                self._type, self._in_data = values.get("Type", "String"), True
            case "Row", "Cell":
                self._open_cell(values)
            case "Table", "Row":
                self._open_row(values)
            case "Table", "Column":
                styles = self._column_styles
                start = _count(values, "Index", 1) - 1 if "Index" in values else len(styles)
                end = min(start + _count(values, "Span", 0) + 1, COLUMNS)
                styles += [""] * (min(start, end) - len(styles))
                styles += [values.get("StyleID", "")] * (end - len(styles))
            case "Worksheet", "Table":
                self._table_style, self._column_styles = values.get("StyleID", ""), []
            case "Workbook", "Worksheet":
                title = values.get("Name") or f"Sheet{len(self.sheets) + 1}"
                self._sheet, self._next_row = GridBuilder(title, self._allowance), 0
                self.sheets.append(self._sheet)
            case "Styles", "Style":
                self._style = values.get("ID", "")
                self._codes[self._style] = self._codes.get(values.get("Parent", "Default"), "")
            case "Style", "NumberFormat":
                self._codes[self._style] = format_codes.from_name(values.get("Format", ""))
            case _, "Date1904":
                self._from_1904 = True

    def _open_row(self, values: dict[str, str]) -> None:
        if "Index" in values:
            self._next_row = _count(values, "Index", self._next_row + 1) - 1
        self._row, self._next_column = self._next_row, 0
        self._next_row += _count(values, "Span", 0) + 1
        self._row_style = values.get("StyleID", "")
        if _BOOLEANS.get(values.get("Hidden", "")):
            self._sheet.hidden_rows.add(self._row)

    def _open_cell(self, values: dict[str, str]) -> None:
        if "Index" in values:
            self._next_column = _count(values, "Index", self._next_column + 1) - 1
        self._cell, self._type, self._text, self._column = values, "", [], self._next_column
        self._next_column += _count(values, "MergeAcross", 0) + 1
        if down := _count(values, "MergeDown", 0):
            check_place(self._sheet.name, self._row + down, self._column)
            self._sheet.formatting.merge(range(self._row, self._row + down + 1), self._column)

    def wrote(self, text: str) -> None:
        if self._in_data:
            self._text.append(text)

    def closed(self, _: str) -> None:
        name = self._path.pop()
        if name == "Data":
            self._in_data = False
        elif name == "Cell" and self._path[-1] == "Row":
            of_column = "".join(self._column_styles[self._column : self._column + 1])
            style = self._cell.get("StyleID") or self._row_style or of_column or self._table_style
            code = self._codes.get(style or "Default", "")
            if (value := self._value("".join(self._text), code)) != "":
                self._sheet.put(self._row, self._column, value, code)

    def _value(self, text: str, code: str) -> Cell:
        bare = text.strip()
        if self._type == "String":
            return text
        if not bare:
            return UNCALCULATED if "Formula" in self._cell else ""
        if self._type == "Error":
            return CellError(bare)
        if self._type == "Boolean":
            return _BOOLEANS.get(bare.lower(), text)
        if self._type == "DateTime":
            return self._moment(bare, code)
        # An export that calls 0112233 a number still means the part number.
        if PLAIN.fullmatch(bare) and not re.fullmatch(r"0[0-9]+|[0-9]{16,}", bare):
            number = float(bare)
            if math.isfinite(number):
                return format_codes.shown(number, code, self._from_1904)
        return text

    def _moment(self, text: str, code: str) -> Cell:
        """Read a date, or a duration, which is written as the date that its days would reach."""
        is_leap = text.startswith("1900-02-29")
        try:
            moment = dt.datetime.fromisoformat(text.replace("-29", "-28", is_leap))
        except ValueError:
            return text
        moment = moment.replace(tzinfo=None)
        days = format_codes.serial(moment) + is_leap
        if self._from_1904 and moment.year >= 1904:
            days -= format_codes.serial(dt.date(1904, 1, 1))
        if format_codes.kind_of(code) in ("clock", "elapsed"):
            return format_codes.shown(days, code, self._from_1904)
        return moment
