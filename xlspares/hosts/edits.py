"""Noticing what a user has put on a result sheet, so that a button keeps it.

Once a host has drawn a sheet, it reads it back and stores a fingerprint of it in FINGERPRINT_NAME.
A sheet that no longer matches is copied before it is replaced. The copy's name differs from its
mark, so it is the user's, and references stay with the original.
"""

import functools
import hashlib
import itertools
import math
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from xlspares.hosts import departures, formula_dialects
from xlspares.hosts.departures import Rows
from xlspares.workbook.ooxml.ownership import SIGNATURE, SheetNames
from xlspares.workbook.pages.page import Area, Page

_FRACTION = re.compile(r"-?\d*\.\d+([Ee][-+]\d{1,2})?|-?\d[Ee][-+]\d{1,2}")
_ROW_NUMBER = re.compile(r"(?<=[A-Z])(\d+)")
_BITS = 28
"""How much of a fraction counts. Saving a workbook may change its last digits."""
_LONGEST_NAME = 31
_LONG = 100


def add_entries(rows: Rows, lines: Iterable[Iterable[object]], top: int = 0, left: int = 0) -> None:
    """From a block of cells as the formula bar shows them."""
    for row, line in enumerate(lines, top):
        cells = enumerate(line, left)
        if entries := {c: _entry(str(cell), row) for c, cell in cells if cell not in ("", None)}:
            rows.setdefault(row, {}).update(entries)


def _entry(text: str, row: int) -> str:
    """The same wherever its row is sorted to."""
    text = text.lstrip("'")
    if text.startswith("="):
        own, pieces = str(row + 1), _ROW_NUMBER.split(text)
        pieces[1::2] = ["{row}" if number == own else number for number in pieces[1::2]]
        return "".join(pieces)
    if _FRACTION.fullmatch(text):
        mantissa, exponent = math.frexp(float(text))
        return repr(math.ldexp(round(mantissa * 2**_BITS), exponent - _BITS)).removesuffix(".0")
    return text


@dataclass(frozen=True)
class Contents:
    """What a result sheet holds now."""

    rows: Rows
    notes: int
    drawings: int
    """Charts, and whatever else the host removes with them."""
    coloured: int
    """Cells with a fill, as far as the last row and column that hold anything."""
    recorded: str = ""
    """The formula of FINGERPRINT_NAME."""
    has_strays: bool = False
    """Whether any cell is filled in the sheet's own colour of type, which we never write in."""

    @property
    def was_fingerprinted(self) -> bool:
        return bool(self.recorded.strip('="'))

    def fingerprint(self) -> str:
        """As a formula with no `=`. The order of the rows does not count."""
        lines = sorted(repr(sorted(row.items())) for row in _shortened(self.rows).values())
        whole = repr((self.notes, self.drawings, self.coloured, lines))
        return f'"{hashlib.sha256(whole.encode()).hexdigest()[:32]}"'

    def is_edited(self, fresh: Page) -> bool:
        """With no fingerprint, as after `fill`, the page about to replace it is the only guide."""
        if self.was_fingerprinted:
            return self.recorded.lstrip("=") != self.fingerprint()
        if self.has_strays or self.notes or (self.drawings and not fresh.charts):
            return True
        return departures.is_typed_over(self.rows, self.coloured, fresh, _rows_of(fresh))


def _shortened(rows: Rows) -> Rows:
    """A long formula fills a whole column, so it is digested once."""

    @functools.cache
    def digest(formula: str) -> str:
        text = formula_dialects.neutral(formula)
        return text if len(text) < _LONG else "=" + hashlib.sha256(text.encode()).hexdigest()

    return {
        row: {c: digest(entry) if entry.startswith("=") else entry for c, entry in cells.items()}
        for row, cells in rows.items()
    }


def _rows_of(page: Page) -> Rows:
    rows: Rows = {}
    for strip in page.strips:
        values = ["=" + strip.formula] * len(strip.values) if strip.formula else strip.values
        lines = ([f"{value:.15g}" if type(value) is float else value] for value in values)
        add_entries(rows, lines, strip.row, strip.column)
    return rows


@dataclass(frozen=True)
class Copy:
    """A copy to make of a result sheet, for the user to keep."""

    source: str
    name: str
    note: str
    """For cell A2, where it also keeps the copy from being read as input."""
    needs_room: bool
    """Whether A2 is no longer our own line, so that two rows must first be inserted."""
    frozen: tuple[str, ...] = ()
    """Areas whose formulas become values, or they would mix the new plan's figures with the old."""

    def refused(self, reason: str) -> str:
        return (
            f'The sheet "{self.source}" has changes of yours, and no copy of it could be made, so'
            f" the results have not been renewed. {reason}"
        )


def copies_needed(
    pages: Sequence[Page], names: SheetNames, contents_of: Callable[[str], Contents]
) -> list[Copy]:
    taken = {name.casefold() for name in (*names.ours, *names.theirs)}
    copies, renewed = [], {page.name for page in pages}
    for page in pages:
        if page.name in names.ours and (contents := contents_of(page.name)).is_edited(page):
            name = _free_name(page.name, taken)
            taken.add(name.casefold())
            note = f"{SIGNATURE}, and kept for your changes. Its figures are not renewed."
            if contents.drawings:
                note += " Charts may show later data."
            if page.typed:
                note += f' The Summary and the order follow "{page.name}", not this copy.'
            line = contents.rows.get(1, {}).get(0, "")
            ours = (strip.values[0] for strip in page.strips if (strip.row, strip.column) == (1, 0))
            frozen = _following(contents.rows, renewed - {page.name})
            copies.append(Copy(page.name, name, note, line not in ours, frozen))
    return copies


def _following(rows: Rows, sheets: Collection[str]) -> tuple[str, ...]:
    """The runs of cells down a column whose formulas follow one of these sheets."""
    places = sorted(
        (column, row)
        for row, cells in rows.items()
        for column, entry in cells.items()
        if entry.startswith("=") and not formula_dialects.followed(entry).isdisjoint(sheets)
    )
    runs: list[Area] = []
    for column, row in places:
        top = (
            runs.pop().top
            if runs and (runs[-1].left, runs[-1].bottom + 1) == (column, row)
            else row
        )
        runs.append(Area(top, column, row, column))
    return tuple(run.address() for run in runs)


def _free_name(source: str, taken: set[str]) -> str:
    ends = itertools.chain([" (edited)"], (f" (edited {n})" for n in itertools.count(2)))
    names = (source[: _LONGEST_NAME - len(end)].rstrip() + end for end in ends)
    return next(name for name in names if name.casefold() not in taken)


def announcement(copies: Sequence[Copy]) -> str:
    """What to tell the user once the results are drawn, or ""."""
    if not copies:
        return ""
    kept = [f'"{copy.source}" as you left it is now "{copy.name}".' for copy in copies]
    first = (
        "The results are renewed. Your changes to them are kept, but the plan does not use them."
    )
    return "\n".join([first, "", *kept])
