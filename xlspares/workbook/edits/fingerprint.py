"""A result sheet's fingerprint lets a button tell whether the user has changed the sheet.

It is the same for a Page and for what Excel or Calc shows of that page, so a sheet gets it in
FINGERPRINT_NAME whatever wrote it. It covers the values, the formulas, and the numbers of notes,
charts and coloured cells. The order of the rows does not count, so sorting is not a change.
"""

import functools
import re
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlspares.models.arrays import Floats
from xlspares.tables.grid import Cell
from xlspares.workbook.pages import formula_dialects
from xlspares.workbook.pages.page import Page

Rows = dict[int, dict[int, str]]
"""This holds each filled cell's constant or formula, by row and then by column."""

_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([Ee][-+][0-9]{1,2}|[Ee]-[0-9]{3})?")
_ROW_NUMBER = re.compile(r"(?<=[A-Z])(\d+)(?![\d(])")
_BITS = 28
"""Only this many bits of a fraction count, since saving may change its last digits."""
_TEXT_CODES = -(2.0**40)
"""Text is coded as a whole number near this one, which nobody would type."""


@dataclass(frozen=True)
class OpenContents:
    """This is what a result sheet holds now, as Excel or Calc reports it."""

    rows: Rows
    notes: int
    drawings: int
    """This counts the charts, and whatever else the host removes with them."""
    coloured: int
    """This counts the cells with a fill, as far as the last row and column that hold anything."""
    recorded: str = ""

    def fingerprint(self) -> str:
        columns = sorted(set().union(*self.rows.values()))
        codes = [_codes([cells.get(column) for cells in self.rows.values()]) for column in columns]
        counts = self.notes, self.coloured, self.drawings
        return _fingerprint(np.array(codes, float), columns, *counts)

    def is_like(self, *fingerprints: str) -> bool:
        """Tell whether it has one of these. Losing every chart leaves no work to keep."""
        own = self.fingerprint().removesuffix('0"' if self.drawings == 0 else "")
        return any(other.lstrip("=").startswith(own) for other in fingerprints)


def add_entries(rows: Rows, lines: Iterable[Iterable[object]], top: int = 0, left: int = 0) -> None:
    """Add a block of cells, given as the formula bar shows them, to `rows`."""
    for row, line in enumerate(lines, top):
        cells = enumerate(line, left)
        if entries := {c: _entry(str(cell), row) for c, cell in cells if cell not in ("", None)}:
            rows.setdefault(row, {}).update(entries)


def page_fingerprint(page: Page) -> str:
    """Return the fingerprint that the page has in a spreadsheet until someone changes it."""
    areas = [strip.area for strip in page.strips]
    shape = max((a.right for a in areas), default=0), max((a.bottom for a in areas), default=0)
    codes = np.full(np.add(shape, 1), np.nan)
    coloured = np.zeros(codes.shape, bool)
    for strip, area in zip(page.strips, areas, strict=True):
        rows, formula = slice(area.top, area.bottom + 1), strip.formula
        first = formula and _entry("=" + formula.replace("{row}", str(area.top + 1)), area.top)
        codes[area.left, rows] = _code(first) if formula else _codes(strip.values)
        coloured[area.left : area.right + 1, rows] = bool(strip.style.fill)
    width, height = (len(np.trim_zeros(~np.isnan(codes).all(axis), "b")) for axis in (1, 0))
    fills = int(coloured[:width, :height].sum())
    return _fingerprint(codes, range(len(codes)), 0, fills, len(page.charts))


def _entry(text: str, row: int) -> str:
    """Return a cell's entry in a form that is the same wherever its row is sorted to."""
    if not (text := text.lstrip("'")).startswith("="):
        return text
    own, pieces = str(row + 1), _ROW_NUMBER.split(text)
    pieces[1::2] = ["{row}" if number == own else number for number in pieces[1::2]]
    return "".join(pieces)


def _codes(values: Sequence[Cell]) -> Sequence[Cell]:
    is_numeric = set(map(type, values)) <= {float, int, type(None)}
    return values if is_numeric else list(map(_code, values))


@functools.lru_cache(2**16)  # The same part numbers come on sheet after sheet.
def _code(cell: Cell) -> float | None:
    """Return a cell's number, a code for its text, or None. Excel shows 12 and '12 alike."""
    text = "" if cell is None else str(cell)
    if text[:1] in "'=-0123456789":
        if not (text := text.lstrip("'")) or _NUMBER.fullmatch(text):
            return float(text) if text else None
        text = formula_dialects.neutral(text) if text.startswith("=") else text
    return _TEXT_CODES - zlib.crc32(text.encode("utf-8", "surrogatepass"))


def _fingerprint(codes: Floats, columns: Sequence[int], *counts: int) -> str:
    """Hash each row's codes with their columns, and add up the rows. Return it as a formula."""
    rows = np.zeros(codes.shape[-1], np.uint64)
    for column, numbers in zip(columns, codes, strict=True):
        salt = np.uint64((column + 1) * 0x9E3779B97F4A7C15 % 2**64)
        rows += _mixed(_as_saved(numbers).view(np.uint64) + salt) * ~np.isnan(numbers)
    return '"{:016x}-{}-{}-{}"'.format(int(_mixed(rows).sum()), *counts)


def _as_saved(numbers: Floats) -> Floats:
    """Return the numbers without the digits that a spreadsheet may change."""
    if not np.any(numbers - np.floor(numbers) > 0):
        return numbers + 0.0
    rounded, above = _rounded(numbers * (1 - 1e-14)), _rounded(numbers * (1 + 1e-14))
    # A spreadsheet keeps 15 digits, which may tip a number on the edge of a step either way.
    edge = np.flatnonzero(abs(above - rounded) > 0)
    rounded[edge] = _rounded(np.array([float(f"{number:.15g}") for number in numbers[edge]]))
    return rounded + 0.0


def _rounded(numbers: Floats) -> Floats:
    """Round to _BITS significant bits, but never more coarsely than to a whole number."""
    shift = np.maximum(_BITS - np.frexp(numbers)[1], 0)
    return np.ldexp(np.rint(np.ldexp(numbers, shift)), -shift)


def _mixed(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Scramble each number one to one, as SplitMix64 does. Zero stays zero."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return bits ^ (bits >> np.uint64(31))
