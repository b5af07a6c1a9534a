"""This reads the chosen columns of one sheet into typed arrays."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import is_blank
from xlspares.tables.locate.column_choice import choose_columns
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.merged_cells import filled_down
from xlspares.tables.locate.missing_columns import MissingColumn, holds_numbers
from xlspares.tables.locate.records import find_records
from xlspares.tables.locate.rows import TableBody
from xlspares.tables.schema import LARGEST, Column, Flags, Numbers
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import Match, plain_name
from xlspares.tables.text.header_units import IS_MONEY
from xlspares.tables.text.phrases import counted
from xlspares.tables.values import prices, unit_columns
from xlspares.tables.values.cells import read_leniently, read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions
from xlspares.tables.values.number_cells import unit_factor

_OTHER = Column[Numbers](key="", label="", kind="number", help="", minimum=-LARGEST)

RecordFilter = Callable[[NDArray[Any]], Flags]
"""Such a function says which records to read, from their values of the join key."""


def read_columns(
    layout: Layout, conventions: Conventions, keep: RecordFilter | None = None
) -> tuple[Table, list[Problem]]:
    """Return the table and its cells' problems. Blank cells are only noted, in `Table.blanks`."""
    chosen, doubts = choose_columns(layout)
    places = {key: column for key, (column, _) in chosen.items()}
    body, merges = filled_down(TableBody(layout, places))
    rows, left_out = find_records(
        body, lambda: conventions.decimal_mark or conventions.table_mark()
    )
    if not rows:
        text = "The table has only totals or notes. Type or paste your list under its header."
        raise InputError(layout.grid.problem(layout.body.start, min(places.values()), text))
    table = Table(layout.schema, body.grid, rows, places, {})
    if keep:
        names = read_values(ColumnReader.of(table, *chosen[layout.schema.join_key], conventions))
        table = replace(table, rows=list(itertools.compress(rows, keep(names))))
    warnings = [*left_out, *doubts, *merges]
    problems: list[Problem] = []

    entries = [entry for entry in layout.schema.columns if entry.key in chosen]
    matches = {c.key: chosen[c.key] for c in entries if c.is_free_text or not c.tells_apart}
    for column in layout.unused() if layout.schema.others else ():
        if holds_numbers(layout.grid.column(column, rows)):
            header = layout.header(column)
            header = layout.describe(column) if header in places or not header else header
            matches[header] = column, Match(replace(_OTHER, key=header, label=header))
            places[header] = column
    readers = {key: ColumnReader.of(table, *found, conventions) for key, found in matches.items()}
    for key, reader in list(readers.items()):
        if (at := unit_columns.unit_column(layout, reader, places[key], table.rows)) is not None:
            readers[key] = unit_columns.with_units(reader, table.texts(at))
            chosen[key] = places[key], readers[key].match
            places[f"{key} unit"] = at
    if "money" in (c.kind for c in entries if chosen[c.key][1].measure.scale == 1):
        warnings += map(Concern.UNUSED.caution, unit_columns.scale_in_title(layout))
    found = {key: _read(reader) for key, reader in readers.items()}
    for key, reader in readers.items():
        problems += _faults(reader, layout, places[key])
        warnings += [*reader.cautions, *_cautions(reader, layout, places[key])]

    declared = layout.schema.columns
    table = replace(
        table,
        values={
            c.key: found.pop(c.key) if c.key in found else absent(c, len(table)) for c in declared
        },
        others=found,
        headers={key: layout.header(column) for key, column in places.items()},
        unused_headers={column: layout.header(column) for column in layout.unused()},
        factors={
            key: unit_factor(r.match) for key, r in readers.items() if not r.match.measure.fault
        },
        units={key: unit for key, (_, m) in chosen.items() if (unit := m.measure.kept_unit)},
        blanks={k: np.isin(range(len(table)), r.blanks) for k, r in readers.items() if r.blanks},
        sources={key: layout.describe(at) + _meaning(match) for key, (at, match) in chosen.items()},
        read_as={
            key: _read_as(layout, *chosen[key]) for key in sorted(chosen, key=places.__getitem__)
        },
    )
    table = table.warning(*warnings).noting(_describe_rows(layout, rows))
    return prices.with_unit_prices(table, readers, problems), problems


def _read(reader: ColumnReader) -> NDArray[Any]:
    is_lenient = isinstance(reader.entry, Column) and reader.entry.is_lenient
    return read_leniently(reader) if is_lenient else read_values(reader)


def absent(entry: Column, count: int) -> NDArray[Any]:
    if entry.kind in ("text", "choice"):
        return np.full(count, entry.blank or "", dtype=object)
    blank = math.nan if entry.blank is None else entry.blank
    return np.full(count, blank, dtype=object if entry.kind == "grade" else None)


def _faults(reader: ColumnReader, layout: Layout, column: int) -> list[Problem]:
    header, entry, fault = layout.header(column), reader.entry, reader.match.measure.fault
    if fault and not reader.units_in_cells:
        finding = f'"{header or layout.describe(column)}" {fault}.'
        remedy = f"Give it as {entry.label}, or state its unit on a Columns sheet."
        if fault == IS_MONEY:
            remedy = f"{plain_name(entry.label)} is a quantity. Add a column of units."
        return [MissingColumn.at(layout, column, entry.label, finding, remedy)]
    # An optional column in which no cell can be read is probably about something else.
    filled = sum(not is_blank(cell) for cell in reader.cells) if reader.problems else 0
    if entry.required or len(reader.problems) < filled:
        return reader.problems
    way_out = f'If the column "{header}" is something else, rename it.'
    return [replace(problem, text=f"{problem.text} {way_out}") for problem in reader.problems]


def _cautions(reader: ColumnReader, layout: Layout, column: int) -> Iterator[Caution]:
    entry, measure = reader.entry, reader.match.measure
    header = f'"{layout.header(column)}"' if layout.header(column) else "The column"
    is_stated = measure.has_unit or reader.units_in_cells
    span = entry.span if isinstance(entry, Column) else None
    is_stated = is_stated or (span is not None and layout.holds(span))
    if entry.unit not in ("", "hours") and not is_stated:
        lack = "names no length of time" if reader.match.remarks else "has no unit"
        text = (
            f"{header} {lack}, so it is read as {entry.unit}. "
            f'Head the column "{entry.label}", or name its unit in the same way.'
        )
        yield Concern.ASSUMED.caution(layout.problem(column, text, entry.key))
    if measure.unit == "working day":
        text = f"{header} is converted for a week of five working days."
        yield Concern.ADJUSTED.caution(layout.problem(column, text, entry.key))
    for kind, text in reader.match.cautions(header):
        yield kind.caution(layout.problem(column, text, entry.key))


def _meaning(match: Match) -> str:
    measure, wanted = match.measure, match.entry.unit
    unit = measure.unit or wanted.removeprefix("per ").removesuffix("s")
    text = f", per {unit}" if wanted.startswith("per") else f", in {unit}s" if wanted else ""
    text = f", per {measure.span:,.0f} days" if measure.span else text
    text = f", per {measure.per_hours:,.0f} hours" if measure.per_hours else text
    text = f", in {measure.kept_unit}" if measure.kept_unit else text
    return f"{text}, times {measure.scale:g}" if measure.scale != 1 else text


def _describe_rows(layout: Layout, rows: Sequence[int]) -> str:
    top = layout.grid.top + 1
    first, last = top + layout.header_rows.start, top + layout.header_rows.stop - 1
    span = f"row {first}" if first == last else f"rows {first} to {last}"
    heading = f"under the header in {span}" if layout.header_rows else "with no header"
    return (
        f"{layout.grid.name}: {counted(len(rows), 'row')}, from row {top + rows[0]} to row "
        f"{top + rows[-1]}, {heading}."
    )


def _read_as(layout: Layout, column: int, match: Match) -> str:
    if layout.header(column) == match.entry.label and not match.stated:
        return layout.describe(column)
    return f"{layout.describe(column)} as {plain_name(match.entry.label)}{_meaning(match)}"
