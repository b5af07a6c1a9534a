"""Reading a located table, with whatever completes it, and reporting every problem in one go."""

import functools
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlspares.errors import InputError, Problem
from xlspares.tables import limits
from xlspares.tables.combine.joins import blank_problems, joined, positions, with_defaults
from xlspares.tables.combine.repeated_parts import spelt_alike, without_repeats
from xlspares.tables.history.flying_hours import with_hours_sheet
from xlspares.tables.history.logs import with_log
from xlspares.tables.history.period_columns import with_history
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import ROWS_SAMPLED, missing_problem, overlooked
from xlspares.tables.locate.subtotals import without_plain_sums
from xlspares.tables.table import Settings, Table, counted, listed
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.columns import Keep, read_columns
from xlspares.tables.values.number_cells import marks_shown


def conventions_for(layout: Layout, settings: Settings) -> Conventions:
    @functools.cache
    def table_mark() -> str:
        numeric = layout.matched(lambda entry: entry.kind not in ("text", "date"))
        numeric += layout.period_columns
        rows = layout.body[:ROWS_SAMPLED]
        marks = marks_shown(cell for column in numeric for cell in layout.grid.column(column, rows))
        return marks.pop() if len(marks) == 1 else ""

    mark = {"point": ".", "comma": ","}.get(settings["decimal_mark"], "")
    return Conventions(mark, settings["date_order"] or "", table_mark, layout.grid.decimal_mark)


def read_table(layout: Layout, settings: Settings) -> Table:
    """`settings` are the READING_SETTINGS."""
    if layout.keys and layout.is_empty:
        raise InputError(layout.empty_problem())
    if missing := layout.missing():
        raise InputError(missing_problem(layout, group) for group in missing)
    problems: list[Problem] = []
    table = _read_sheet(layout, settings, problems)
    try:
        for side in layout.joins:
            table = joined(table, _read_side(side, table, settings, problems), problems)
        if layout.log and table.history:
            text = f"{layout.log.grid.name} is not used, because there are history columns."
            table = table.noting([text])
        elif layout.log:
            table = with_log(table, read_table(layout.log, settings), settings)
        if layout.hours:
            style = replace(conventions_for(layout, settings), file_mark=layout.hours.decimal_mark)
            table = with_hours_sheet(table, layout.hours, style)
    except InputError as error:
        problems += error.problems
    table = with_defaults(table, layout.defaults, conventions_for(layout, settings), problems)
    if problems := [*problems, *blank_problems(table)]:
        raise InputError(sorted(dict.fromkeys(problems), key=_reading_order))
    return _with_unused(table, layout)


def _read_sheet(
    layout: Layout, settings: Settings, problems: list[Problem], keep: Keep | None = None
) -> Table:
    limits.check_size(layout.grid.name, len(layout.body), len(layout.body) * len(layout.headers))
    conventions = conventions_for(layout, settings)
    table, found = read_columns(layout, conventions, keep)
    problems += found
    table = spelt_alike(without_plain_sums(table))
    try:
        if layout.holds("history"):
            table = with_history(table, layout, settings, conventions)
        if layout.schema.refine and not found:
            table = layout.schema.refine(table, settings)
    except InputError as error:
        problems += error.problems
    return without_repeats(table, layout, problems)


def _read_side(side: Layout, table: Table, settings: Settings, problems: list[Problem]) -> Table:
    """Only its rows for the table's records, so that no fault in another can stop the plan."""
    key = side.schema.join_key
    strangers: list[str] = []

    def keep(names: NDArray[Any]) -> NDArray[np.bool_]:
        is_listed = positions(names.tolist(), table[key].tolist()) >= 0
        strangers.extend(dict.fromkeys(filter(None, names[~is_listed])))
        if not is_listed.any():
            text = (
                f"No row here is of a listed part. This sheet has {listed(strangers, 3)}, and the"
                f" list has {listed(table[key], 3)}. Check which column holds the part numbers."
            )
            raise InputError(side.problem(side.matches[key][0][0], text))
        return is_listed

    read = _with_unused(_read_sheet(side, settings, problems, keep), side)
    names = f"{counted(len(strangers), 'part')} that {table.grid.name} does not list"
    text = f"{side.grid.name}: left out {names}: {listed(strangers, 10)}."
    return read.noting([text] if strangers else [])


def _with_unused(table: Table, layout: Layout) -> Table:
    used = {*table.places.values(), *layout.period_columns, *layout.telling_apart, *layout.shared}
    ignored = [c for c in layout.headers if c not in used and layout.is_filled(c)]
    if not ignored:
        return table
    unknown = [column for column in ignored if column not in layout.matched()]
    names = listed(map(layout.describe, ignored), most=8)
    return table.noting(overlooked(layout, table, unknown), f"Not used here: {names}.")


def _reading_order(problem: Problem) -> tuple[str, int, int, str]:
    letters = problem.cell.rstrip("0123456789")
    return problem.sheet, int(problem.cell[len(letters) :] or 0), len(letters), letters
