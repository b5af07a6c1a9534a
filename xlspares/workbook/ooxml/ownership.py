"""This says which sheets of a workbook are ours to replace, and lists our defined names.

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
"""This name of the whole workbook holds its format version."""
FORMAT_VERSION = 2
"""Format 1 is the same without live plans, whose overrides an earlier release would write over."""
SOURCE_NAME = "xlspares_source"
"""This name tells which file a plan was made from."""
SEAL_NAME = "xlspares_seal"
"""This name holds the digests of a saved result sheet, or of a whole plan."""
FINGERPRINT_NAME = "xlspares_drawn"
"""This name holds a result sheet's fingerprint."""
SIGNATURE = "Made by xlspares"
"""This starts cell A2 of each sheet that we write, so not even a copy is mistaken for input."""


def is_generated(grid: Grid) -> bool:
    row = 1 - grid.top
    cell = grid.cell(row, 0) if 0 <= row < len(grid.rows) else None
    return isinstance(cell, str) and cell.startswith(SIGNATURE)


def mark_for(sheet_name: str) -> str:
    """Return the formula, with no `=`, by which a defined name holds this text."""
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
    ours: tuple[str, ...] = ()
    theirs: tuple[str, ...] = ()

    @classmethod
    def from_marks(cls, marks: Mapping[str, str | None]) -> "SheetNames":
        """Sort the sheets by the formula of each one's RESULT_MARK, if it has one."""
        ours = [name for name, mark in marks.items() if (mark or "").lstrip("=") == mark_for(name)]
        return cls(tuple(ours), tuple(name for name in marks if name not in ours))

    def choose(self, title: str) -> str:
        """Return the name that a result sheet had last time, or else the first free one."""
        taken = {name.casefold() for name in self.theirs}
        later = (f"{title} (plan {n})"[-31:] for n in range(2, len(taken) + 3))
        names = list(itertools.chain([title, f"{title} (plan)"], later))
        used = (name for name in names if name in self.ours)
        return next(used, None) or next(name for name in names if name.casefold() not in taken)
