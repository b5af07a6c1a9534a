"""A button keeps a copy of each result sheet that the user has changed, before it replaces it.

The copy's name differs from its mark, so it is the user's, and references stay with the original.
"""

import itertools
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from xlspares.workbook.edits.fingerprint import OpenContents, Rows, page_fingerprint
from xlspares.workbook.ooxml.ownership import SIGNATURE, SheetNames
from xlspares.workbook.pages import formula_dialects
from xlspares.workbook.pages.page import Area, Page

_LONGEST_NAME = 31


@dataclass(frozen=True)
class SheetCopy:
    """This describes a copy to make of a result sheet, for the user to keep."""

    source: str
    name: str
    note: str
    """This goes in cell A2, where it also keeps the copy from being read as input."""
    needs_room: bool
    """This is True if A2 no longer holds our own line, so that two rows must first be inserted."""
    frozen: tuple[str, ...]
    """These areas' formulas become values, or they would mix new figures with the old."""
    is_edited: bool
    """This is False for a sheet that is kept only because it has no fingerprint to tell by."""

    def refused(self, reason: str) -> str:
        has = "has" if self.is_edited else "may have"
        return (
            f'The sheet "{self.source}" {has} changes of yours, and no copy of it could be made, so'
            f" the results have not been renewed. {reason}"
        )


def copies_needed(
    pages: Sequence[Page], names: SheetNames, contents_of: Callable[[str], OpenContents]
) -> list[SheetCopy]:
    taken = {name.casefold() for name in (*names.ours, *names.theirs)}
    copies, renewed = [], {page.name for page in pages}
    for page in pages:
        if page.name not in names.ours:
            continue
        contents = contents_of(page.name)
        # Nothing is lost with a sheet that is empty, or as written, or just like its successor.
        if not contents.is_like(contents.recorded, *map(page_fingerprint, (Page(""), page))):
            name = _free_name(page.name, taken)
            taken.add(name.casefold())
            note = f"{SIGNATURE}, and kept for your changes. Its figures are not renewed."
            if contents.drawings:
                note += " Charts may show later data."
            if page.is_live:
                note += f' The Summary and the order follow "{page.name}", not this copy.'
            line = contents.rows.get(1, {}).get(0, "")
            ours = (strip.values[0] for strip in page.strips if (strip.row, strip.column) == (1, 0))
            frozen = _following(contents.rows, renewed - {page.name})
            is_edited = "-" in contents.recorded  # An earlier release's fingerprint has no dash.
            copies.append(SheetCopy(page.name, name, note, line not in ours, frozen, is_edited))
    return copies


def _following(rows: Rows, sheets: Collection[str]) -> tuple[str, ...]:
    """Return the runs of cells down a column whose formulas refer to one of these sheets."""
    places = sorted(
        (column, row)
        for row, cells in rows.items()
        for column, entry in cells.items()
        if entry.startswith("=") and not formula_dialects.followed(entry).isdisjoint(sheets)
    )
    runs: list[Area] = []
    for column, row in places:
        goes_on = runs and (runs[-1].left, runs[-1].bottom + 1) == (column, row)
        runs.append(Area(runs.pop().top if goes_on else row, column, row, column))
    return tuple(run.address() for run in runs)


def _free_name(source: str, taken: set[str]) -> str:
    ends = itertools.chain([" (edited)"], (f" (edited {n})" for n in itertools.count(2)))
    names = (source[: _LONGEST_NAME - len(end)].rstrip() + end for end in ends)
    return next(name for name in names if name.casefold() not in taken)


def announcement(copies: Sequence[SheetCopy]) -> str:
    """Return what to tell the user about the copies, or "" if there are none."""
    if not copies:
        return ""
    kept = [f'"{copy.source}" as you left it is now "{copy.name}".' for copy in copies]
    first = (
        "The results are renewed. Your changes to them are kept, but the plan does not use them."
    )
    if not all(copy.is_edited for copy in copies):
        first += (
            " Sheets from an earlier release cannot show whether you changed them, so they are kept"
            " this once. Delete the copies that you do not need."
        )
    return "\n".join([first, "", *kept])
