"""This reads a located table, with the sheets that complete it, and reports all its problems."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlspares.cautions import Concern
from xlspares.errors import InputError, Problem
from xlspares.tables import limits
from xlspares.tables.combine.joins import blank_problems, joined, positions, with_defaults
from xlspares.tables.combine.repeated_parts import with_one_spelling, without_repeats
from xlspares.tables.history.flying_hours import with_hours_sheet
from xlspares.tables.history.logs import with_log
from xlspares.tables.history.period_columns import with_history
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import missing_problem, suspect_columns
from xlspares.tables.locate.subtotals import without_unlabelled_subtotals
from xlspares.tables.schema import HISTORY
from xlspares.tables.settings.reading_settings import DATE_ORDER, DECIMAL_MARK
from xlspares.tables.table import Note, Settings, Table
from xlspares.tables.text.phrases import counted, listed
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.columns import RecordFilter, read_columns
from xlspares.tables.values.number_cells import marks_shown


def conventions_for(layout: Layout, settings: Settings) -> Conventions:
    table_mark = functools.cache(functools.partial(_mark_shown, layout))

    def is_disputed() -> bool:
        return any(_mark_shown(own) != table_mark() for own in layout.merged_from)

    mark = {"point": ".", "comma": ","}.get(settings[DECIMAL_MARK] or "", "")
    order, file_mark = settings[DATE_ORDER] or "", layout.grid.decimal_mark
    return Conventions(mark, order, table_mark, file_mark, is_disputed)


def _mark_shown(layout: Layout) -> str:
    """Return the decimal mark of the table's figures, if they show one and only one."""
    numeric = layout.matched(lambda c: c.kind not in ("text", "date") and not c.is_lenient)
    columns = (*numeric, *layout.period_columns)
    marks = marks_shown(cell for column in columns for cell in layout.sample(column))
    return marks.pop() if len(marks) == 1 else ""


def read_table(layout: Layout, settings: Settings) -> Table:
    """Read a located table, under the READING_SETTINGS. `as_seen_by` completes its notes."""
    if layout.found and layout.is_empty:
        raise InputError(layout.empty_problem())
    if missing := layout.missing():
        raise InputError(missing_problem(layout, group) for group in missing)
    problems: list[Problem] = []
    table = _read_sheet(layout, settings, problems)
    try:
        for side in layout.joins:
            table = joined(table, _read_side(side, table, settings, problems), problems)
        table = _of_history(table, _with_log_and_hours(table, layout, settings))
    except InputError as error:
        problems += error.problems
    table = with_defaults(table, layout.defaults, conventions_for(layout, settings), problems)
    if problems := [*problems, *blank_problems(table)]:
        raise InputError(sorted(dict.fromkeys(problems), key=_reading_order))
    return table


def _with_log_and_hours(table: Table, layout: Layout, settings: Settings) -> Table:
    if layout.log and table.history:
        text = f"{layout.log.grid.name} is not used, because there are history columns."
        table = table.warning(Concern.UNUSED.caution(text))
    elif layout.log:
        table = with_log(table, as_seen_by(layout.log, read_table(layout.log, settings)), settings)
    if layout.hours:
        style = replace(conventions_for(layout, settings), file_mark=layout.hours.decimal_mark)
        table = with_hours_sheet(table, layout.hours, style)
    return table


def _of_history(before: Table, after: Table) -> Table:
    """Mark what a step has added as being about the history, which some planners ignore."""
    cautions = (
        replace(caution, problem=replace(caution.problem, column=HISTORY.key))
        for caution in after.cautions[len(before.cautions) :]
    )
    notes = (Note(note.text, HISTORY.key) for note in after.notes[len(before.notes) :])
    return replace(after, cautions=(*before.cautions, *cautions), notes=(*before.notes, *notes))


def _read_sheet(
    layout: Layout, settings: Settings, problems: list[Problem], keep: RecordFilter | None = None
) -> Table:
    limits.check_size(layout.grid.name, len(layout.body), len(layout.body) * len(layout.headers))
    conventions = conventions_for(layout, settings)
    table, found = read_columns(layout, conventions, keep)
    problems += found
    for own in layout.merged_from or [layout]:
        table = without_unlabelled_subtotals(table, own.schema)
    table = with_one_spelling(table)
    try:
        if layout.holds(HISTORY):
            table = _of_history(table, with_history(table, layout, settings, conventions))
        if layout.schema.refine and not found:
            table = layout.schema.refine(table, settings)
    except InputError as error:
        problems += error.problems
    return without_repeats(table, layout, problems)


def _read_side(side: Layout, table: Table, settings: Settings, problems: list[Problem]) -> Table:
    """Read a joined sheet's rows for listed parts only, so that no other row can stop the plan."""
    key = side.schema.join_key
    listed_parts = table.values[key].tolist()
    strangers: list[str] = []

    def keep(names: NDArray[Any]) -> NDArray[np.bool_]:
        is_listed = positions(names.tolist(), listed_parts) >= 0
        strangers.extend(dict.fromkeys(filter(None, names[~is_listed])))
        if not is_listed.any():
            text = (
                f"No row here is of a listed part. This sheet has {listed(strangers, 3)}, and the"
                f" list has {listed(listed_parts, 3)}. Check which column holds the part numbers."
            )
            raise InputError(side.problem(side.matches[key][0][0], text))
        return is_listed

    read = as_seen_by(side, _read_sheet(side, settings, problems, keep))
    names = f"{counted(len(strangers), 'part')} that {table.grid.name} does not list"
    left_out = Problem(f"left out {names}: {listed(strangers, 10)}.", side.grid.name)
    return read.warning(Concern.LEFT_OUT.caution(left_out)) if strangers else read


def as_seen_by(layout: Layout, table: Table, joins: Sequence[Layout] = ()) -> Table:
    """Return the table with the warnings and notes that concern one planner's layout of it.

    The table may have been read for several planners, and so hold columns that this one ignores,
    and `joins` that it would not have made.
    """
    schema, joined_sheets = layout.schema, [side.grid.name for side in joins]
    own = {column.key for column in (*schema.columns, *[HISTORY] * schema.history)}
    foreign = {column.key for column in (*table.schema.columns, HISTORY)} - own
    places = {k: at for k, at in table.places.items() if k.removesuffix(" unit") not in foreign}
    rows, *notes = (note for note in table.notes if note.column not in foreign)
    columns = "; ".join(text for key, text in table.read_as.items() if key not in foreign)
    cautions = (
        *map(Concern.ASSUMED.caution, layout.grid.warnings),
        *layout.cautions,
        *(caution for sheet, caution in layout.passed_over.items() if sheet not in joined_sheets),
        *(
            caution
            for caution in dict.fromkeys(table.cautions)
            if caution.problem.column not in foreign
        ),
    )
    notes = [Note(text, is_inventory=True) for text in (rows.text, f"Columns: {columns}.")] + notes
    table = replace(table, places=places, cautions=cautions, notes=tuple(notes))
    used = {*places.values(), *layout.period_columns, *layout.telling_apart, *layout.shared}
    if ignored := [c for c in layout.headers if c not in used and layout.is_filled(c)]:
        unknown = [column for column in ignored if column not in layout.matched()]
        table = table.warning(*map(Concern.UNUSED.caution, suspect_columns(layout, table, unknown)))
        names = listed(map(layout.describe, ignored), most=8)
        table = replace(table, notes=(*notes, Note(f"Not used here: {names}.", is_inventory=True)))
    return table


def _reading_order(problem: Problem) -> tuple[str, int, int, str]:
    letters = problem.cell.rstrip("0123456789")
    return problem.sheet, int(problem.cell[len(letters) :] or 0), len(letters), letters
