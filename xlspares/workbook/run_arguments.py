"""This loads what a user gives: the data, any files that go with it, and how to read them."""

import itertools
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from xlspares.errors import InputError
from xlspares.fleet.demand.removals_log import REMOVALS
from xlspares.planners.core.request import Request
from xlspares.tables.grid import Grid
from xlspares.tables.locate.headers import find_layout
from xlspares.workbook.read import Source, read_file
from xlspares.workbook.read.python_rows import read_rows

_LONGEST_SHEET_NAME = 31


@dataclass(frozen=True)
class RunArguments:
    options: Mapping[str, Any] = field(default_factory=dict)
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    removals: Any = None
    """This is a path or rows, for a removals log that is kept apart from the parts list."""
    defaults: Mapping[str, Any] = field(default_factory=dict)
    joined: Sequence[Any] = ()
    """These paths, or sets of rows, give more columns."""

    in_place: bool = False
    """This is True for --in-place. An input that only `out` names is backed up first."""

    @classmethod
    def from_arguments(cls, **given: Any) -> "RunArguments":
        """Sort out the arguments of a command or a function. Any others are settings."""
        sheet, removals, more = (given.pop(key, None) for key in ("sheet", "removals", "with_"))
        columns, defaults = (given.pop(key, None) or {} for key in ("columns", "defaults"))
        is_several = isinstance(more, list | tuple) and all(map(_is_whole, more))
        joined = () if more is None else tuple(more) if is_several else (more,)
        return cls(given, sheet, columns, removals, defaults, joined)

    @property
    def files(self) -> list[Path]:
        """Return the files that a run reads besides the list's own."""
        return [Path(data) for data in (self.removals, *self.joined) if _is_path(data)]

    def request(self, source: Source) -> Request:
        return Request(source.grids, self.options, self.sheet, self.columns, self.defaults)


def _is_path(data: Any) -> bool:
    return isinstance(data, str | os.PathLike)


def _is_whole(data: Any) -> bool:
    """Tell whether it is a file or a table, and not one row of a table."""
    cells = data.values() if isinstance(data, Mapping) else data
    if _is_path(data) or hasattr(data, "itertuples") or not hasattr(cells, "__iter__"):
        return True
    return any(hasattr(cell, "__iter__") and not isinstance(cell, str) for cell in cells)


def _read(data: Any, name: str) -> Source:
    return read_file(data) if _is_path(data) else Source([read_rows(data, name)], is_text=True)


def load(data: Any, sheet_name: str, arguments: RunArguments) -> Source:
    """Read the data and its other files. `data` is a path, or rows that stand for this sheet."""
    source = _read(data, sheet_name)
    grids = list(source.grids)
    if arguments.removals is not None:
        logs = _read(arguments.removals, REMOVALS.name).grids
        log = max(logs, key=_likeness_to_log, default=Grid("", []))
        grids = [grid for grid in grids if not _is_log(grid)]
        grids.append(replace(log, name=REMOVALS.name, is_attached=True))
    for other in arguments.joined:
        sheets = [grid for grid in _read(other, "Joined").grids if any(map(any, grid.rows))]
        if not sheets:
            raise InputError(f"{other if _is_path(other) else 'The table to join'} has no rows.")
        for grid in sheets:
            name = Path(other).stem if _is_path(other) and len(sheets) == 1 else grid.name
            grids.append(replace(grid, name=_free_name(name, grids), is_attached=True))
    return replace(source, grids=grids)


def _free_name(name: str, grids: Sequence[Grid]) -> str:
    taken = {grid.name.casefold() for grid in grids}
    later = (f"{name[: _LONGEST_SHEET_NAME - 5]} ({n})" for n in itertools.count(2))
    return next(new for new in itertools.chain([name], later) if new.casefold() not in taken)


def _is_log(grid: Grid) -> bool:
    return grid.name.casefold() == REMOVALS.name.casefold()


def _likeness_to_log(grid: Grid) -> tuple[bool, bool, int]:
    layout = find_layout(grid, REMOVALS, {})
    return _is_log(grid), layout is not None and not layout.missing(), len(grid.rows)
