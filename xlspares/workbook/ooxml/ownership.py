"""Which sheets of a workbook are ours to replace, and the workbook's format version.

Each result sheet carries a defined name of its own scope, RESULT_MARK, whose value is the sheet's
name as text. A sheet that the user renames or copies stops matching its mark, and becomes theirs.
"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

from xlspares.errors import InputError
from xlspares.tables.grid import Grid

RESULT_MARK = "xlspares_result"
FORMAT_NAME = "xlspares_format"
"""A defined name of workbook scope whose value is the format version."""
FORMAT_VERSION = 2
"""Format 1 is the same without live plans, whose overrides an earlier release would write over."""
SOURCE_NAME = "xlspares_source"
"""A defined name that tells which file a plan was made from."""
SEAL_NAME = "xlspares_seal"
"""A defined name that tells whether a result sheet, or a whole plan, has been changed."""
FINGERPRINT_NAME = "xlspares_drawn"
"""The same, for a sheet that a button drew."""
SIGNATURE = "Made by xlspares"
"""Starts cell A2 of each sheet that we write, so that not even a copy is mistaken for input."""


def is_generated(grid: Grid) -> bool:
    row = 1 - grid.top
    cell = grid.cell(row, 0) if 0 <= row < len(grid.rows) else None
    return isinstance(cell, str) and cell.startswith(SIGNATURE)


def mark_for(sheet_name: str) -> str:
    """The formula that RESULT_MARK refers to, with no `=`."""
    return '"' + sheet_name.replace('"', '""') + '"'


def check_format(formula: str | None) -> None:
    """Refuse a workbook whose FORMAT_NAME says that a later release made it."""
    version = (formula or "").lstrip("=")
    if version.isdecimal() and int(version) > FORMAT_VERSION:
        raise InputError(
            f"This workbook has format {version}, and this xlspares reads up to format "
            f"{FORMAT_VERSION}. Upgrade xlspares to open it."
        )


@dataclass(frozen=True)
class SheetNames:
    """The sheets that a workbook already has."""

    ours: tuple[str, ...] = ()
    theirs: tuple[str, ...] = ()

    @classmethod
    def from_marks(cls, marks: Mapping[str, str | None]) -> "SheetNames":
        """From every sheet's name and the formula of its RESULT_MARK, if it has one."""
        ours = [name for name, mark in marks.items() if (mark or "").lstrip("=") == mark_for(name)]
        return cls(tuple(ours), tuple(name for name in marks if name not in ours))

    def choose(self, title: str) -> str:
        """The name for a result sheet: the one it had last time, or else the first free one."""
        taken = {name.casefold() for name in self.theirs}
        later = (f"{title} (plan {n})"[-31:] for n in range(2, len(taken) + 3))
        names = list(itertools.chain([title, f"{title} (plan)"], later))
        used = (name for name in names if name in self.ours)
        return next(used, None) or next(name for name in names if name.casefold() not in taken)
