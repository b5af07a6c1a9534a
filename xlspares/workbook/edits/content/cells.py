"""This lists what is typed in a sheet's cells and how they look, but no formula's result."""

import functools
import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from xlspares.tables.grid import column_index, column_letters
from xlspares.workbook.edits.content.looks import Look
from xlspares.workbook.ooxml.manifest import MAIN_NAMESPACE

_FORMULA, _VALUE, _INLINE, _TEXT, _RUN = (
    f"{{{MAIN_NAMESPACE}}}{name}" for name in ("f", "v", "is", "t", "r")
)
_REFERENCE = re.compile(r"(?<![\w.])(\$?)([A-Z]{1,3})(\$?)([0-9]+)(?![\w(!])")
_SPELLING = re.compile(r"""_XL[A-Z]+\.|[\s']|(?<=TRUE)\(\)|(?<=FALSE)\(\)""")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_COLUMNS = 16_384
_LARGEST_AREA = 50_000
_ON = ("1", "true")


def text_in(item: Element) -> str:
    """Return the text of a string item, without its phonetic guides."""
    text = item.findtext(_TEXT) or "".join(run.findtext(_TEXT, "") for run in item.findall(_RUN))
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def plain_formula(formula: str) -> str:
    """Return a formula without what programs spell differently. Quoted text stays as it is."""
    if '"' not in formula:
        return _SPELLING.sub("", formula.upper())
    pieces = formula.split('"')
    pieces[::2] = [_SPELLING.sub("", piece.upper()) for piece in pieces[::2]]
    return '"'.join(pieces)


@functools.lru_cache(4096)
def plain_number(text: str) -> str:
    """Round a number, since spreadsheets keep 15 digits and do not all round the last alike."""
    if text.isdecimal() and len(text) < 16:
        return text
    number = float(f"{float(text):.15g}") + 0.0
    return f"{number:.15g}" if number.is_integer() else f"{number:.12g}"


def cell_facts(sheet: Element, strings: Sequence[str], looks: Sequence[Look]) -> list[str]:
    facts, formulas = [], _Formulas()
    for number, column in _columns(sheet):
        hidden, paint = column.get("hidden") in _ON, looks[int(column.get("style", 0))].paint
        if hidden or paint:
            facts.append(f"column {number} {hidden} {paint}")
    merges = (merge.get("ref", "A1") for merge in sheet.iterfind("{*}mergeCells/*"))
    covered = {address for area in merges for address in _addresses(area)[1:]}
    for row in sheet.iterfind("{*}sheetData/*"):
        paint = looks[int(row.get("s", 0))].paint if row.get("customFormat") in _ON else ""
        if (hidden := row.get("hidden") in _ON) or paint:
            facts.append(f"row {row.get('r')} {hidden} {paint}")
        for cell in row:
            address, look = cell.get("r", ""), looks[int(cell.get("s", 0))]
            if (formula := cell.find(_FORMULA)) is not None:
                typed = formulas.typed(formula, address)
            else:
                typed = "" if address in formulas.spilled else _constant(cell, strings)
            if typed:
                facts.append(f"{address} {look.whole} {typed}")
            elif look.paint and address not in covered:
                facts.append(f"{address} {look.paint}")
    return facts


def _constant(cell: Element, strings: Sequence[str]) -> str:
    kind, value = cell.get("t", "n"), cell.findtext(_VALUE)
    if kind == "n":
        return plain_number(value) if value else ""
    if (inline := cell.find(_INLINE)) is not None:
        value = text_in(inline)
    elif kind == "s" and value:
        value = strings[int(value)]
    elif kind == "b":
        return "=TRUE" if value in _ON else "=FALSE"
    return f"'{value}" if value else ""


def column_widths(sheet: Element) -> list[tuple[int, int]]:
    custom = ((n, column) for n, column in _columns(sheet) if column.get("customWidth") in _ON)
    return [(number, round(float(column.get("width", 0)))) for number, column in custom]


def _columns(sheet: Element) -> Iterator[tuple[int, Element]]:
    for run in sheet.iterfind("{*}cols/*"):
        last = min(int(run.get("max", 1)), _COLUMNS)
        yield from ((number, run) for number in range(max(int(run.get("min", 1)), 1), last + 1))


class _Formulas:
    """This follows a sheet's formulas in order, since one may stand for others or spill."""

    def __init__(self) -> None:
        self.spilled: set[str] = set()
        self._shared: dict[str, tuple[str, str]] = {}

    def typed(self, formula: Element, address: str) -> str:
        text, kind = plain_formula(formula.text or ""), formula.get("t")
        if kind == "shared":
            first, text = self._shared.setdefault(formula.get("si", ""), (address, text))
            text = _moved(text, _place(first), _place(address))
        elif kind == "array":
            self.spilled.update(_addresses(formula.get("ref", address)))
        return f"={text}"


def _addresses(area: str) -> list[str]:
    """List an area's cells. A vast area gives none, so its cells count one by one."""
    corners = area.split(":")
    (top, left), (bottom, right) = _place(corners[0]), _place(corners[-1])
    if (bottom - top + 1) * (right - left + 1) > _LARGEST_AREA:
        return []
    columns = map(column_letters, range(left, right + 1))
    return [f"{letters}{row}" for letters in columns for row in range(top, bottom + 1)]


def _place(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_index(letters)


def _moved(formula: str, start: tuple[int, int], end: tuple[int, int]) -> str:
    def move(found: re.Match[str]) -> str:
        column = column_index(found[2]) + (0 if found[1] else end[1] - start[1])
        row = int(found[4]) + (0 if found[3] else end[0] - start[0])
        return f"{found[1]}{column_letters(column)}{found[3]}{row}"

    return _REFERENCE.sub(move, formula)
