"""This reads .xlsb files. Record numbers and layouts are those of [MS-XLSB]."""

import struct
from collections.abc import Iterator, Mapping

from xlspares.tables.grid import ERROR_CODES, CellError, Grid
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.read import calamine_values, format_codes

_ROW, _SHEET, _MERGED = 0, 156, 176
_FORMAT, _STYLE, _CELL_STYLES_START, _CELL_STYLES_END = 44, 47, 617, 618
_SHORT_NUMBER, _NUMBERS = 2, (2, 5, 9)
_ERRORS, _VALUES = (3, 11), range(2, 12)
_HIDDEN = 0x10


def read_xlsb(package: Package) -> list[Grid]:
    book, links = calamine_values.open_any_zip(package.data), package.links(package.workbook_part)
    workbook, grids = package.read(package.workbook_part), []
    styles = _style_codes(package)
    for kind, start in _records(workbook):
        if kind == _SHEET:
            link_id, start = _text(workbook, start + 8)
            name, link = _text(workbook, start)[0], links.get(link_id)
            if link and link.kind == "worksheet":
                survey = _survey(package.read(link.part), styles)
                grids.append(calamine_values.load(book, name, survey))
    return grids


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """Yield each record's type and where its body starts. Numbers come seven bits to a byte."""
    position = 0
    while position < len(data):
        numbers = [0, 0]
        for which in (0, 1):
            for shift in (0, 7, 14, 21):
                numbers[which] |= (data[position] & 0x7F) << shift
                position += 1
                if data[position - 1] < 0x80:
                    break
        yield numbers[0], position
        position += numbers[1]


def _text(data: bytes, start: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", data, start)
    end = start + 4 + 2 * max(length, 0)
    return data[start + 4 : end].decode("utf-16-le"), end


def _style_codes(package: Package) -> dict[int, str]:
    data = package.shared("styles")
    declared, format_ids, of_cells = {}, [], False
    for kind, start in _records(data):
        if kind == _FORMAT:
            declared[struct.unpack_from("<H", data, start)[0]] = _text(data, start + 2)[0]
        elif kind in (_CELL_STYLES_START, _CELL_STYLES_END):
            of_cells = kind == _CELL_STYLES_START
        elif kind == _STYLE and of_cells:
            format_ids.append(struct.unpack_from("<H", data, start + 2)[0])
    return format_codes.by_style(format_ids, declared)


def _number(kind: int, data: bytes, start: int) -> float:
    if kind != _SHORT_NUMBER:
        return struct.unpack_from("<d", data, start)[0]
    (bits,) = struct.unpack_from("<i", data, start)
    value = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else value


def _survey(data: bytes, styles: Mapping[int, str]) -> calamine_values.Survey:
    survey, row = calamine_values.Survey(), 0
    for kind, start in _records(data):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", data, start)
            if data[start + 11] & _HIDDEN:
                survey.hidden_rows.add(row)
        elif kind in _VALUES:
            column, style = struct.unpack_from("<II", data, start)
            survey.include(row, column)
            if kind in _ERRORS:
                text = ERROR_CODES.get(data[start + 8], "an error")
                survey.corrections[row, column] = CellError(text)
            elif kind in _NUMBERS and (code := styles.get(style & 0xFFFFFF)):
                survey.formatting.formats[column][row] = code
                if format_codes.kind_of(code) == "clock":
                    survey.correct_clock((row, column), _number(kind, data, start + 8), code)
        elif kind == _MERGED:
            top, bottom, left = struct.unpack_from("<III", data, start)
            survey.formatting.merge(range(top, bottom + 1), left)
    return survey
