"""A check shows how a workbook's tables are read, with a few of their values. It plans nothing."""

import datetime as dt
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from xlspares.errors import InputError, Problem
from xlspares.planners import all_planners
from xlspares.planners.core import sheet_choice
from xlspares.planners.core.reading import Reading
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_all
from xlspares.tables.grid import text_of
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import sample_of
from xlspares.tables.schema import Column
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import plain_name
from xlspares.tables.text.phrases import counted

_SAMPLES = 3


@dataclass(frozen=True)
class ColumnRead:
    """This is one of our columns, or with no `name` a column of the user's that is not read."""

    name: str
    source: str
    samples: str


@dataclass(frozen=True)
class TableRead:
    title: str
    columns: tuple[ColumnRead, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Check:
    tables: tuple[TableRead, ...]
    warnings: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    """If there are any, the samples are the cells as typed, and not yet converted."""


def check(request: Request) -> Check:
    planners = [planner for planner in all_planners().values() if planner.in_fill]
    try:
        inputs, skipped = read_all(request, planners, is_strict=True)
    except InputError as error:
        return Check(tuple(_as_far_as_read(request, error.problems)), problems=error.problems)
    sharing: dict[str, list[Reading]] = {}
    for read in inputs:
        sharing.setdefault(read.layout.grid.name, []).append(read)
    cautions = [c for read in inputs for c in (*read.table.cautions, *read.settings.cautions)]
    warnings = dict.fromkeys(map(str, (*cautions, *skipped)))
    return Check(tuple(map(_described, sharing.values())), tuple(warnings))


def _described(reads: list[Reading]) -> TableRead:
    """Describe one sheet, as all the planners that read it see it."""
    found: dict[str, ColumnRead] = {}
    used: set[int] = set()
    notes = []
    for _, layout, table, settings, _ in reads:
        used |= {*table.places.values(), *layout.period_columns, *layout.telling_apart}
        used |= layout.shared
        for entry in (c for c in layout.schema.columns if c.key in table.sources):
            samples = "" if entry.tells_apart else _samples(entry, table[entry])
            samples += f" {table.units.get(entry.key, entry.unit)}".rstrip()
            samples = samples or _typed(layout, table.places.get(entry.key))
            found.setdefault(
                entry.label, ColumnRead(plain_name(entry.label), table.sources[entry.key], samples)
            )
        found |= {
            name: ColumnRead(name, name, _typed(layout, table.places[name]))
            for name in table.others
        }
        found |= _history(table) if layout.schema.history else {}
        notes += [note.text for note in table.notes if not note.is_inventory]
        notes += [f"{text}." for text in settings.reading]
    first = reads[0]
    title = f"{first.table.reading[0]} For: {', '.join(read.planner.title for read in reads)}."
    columns = (*found.values(), *_unread(first.layout, used))
    return TableRead(title, columns, tuple(dict.fromkeys(notes)))


def _history(table: Table) -> dict[str, ColumnRead]:
    if (history := table.history) is None:
        return {}
    labels = history.labels
    span = f"{counted(len(labels), history.period_name)}, {labels[0]} to {labels[-1]}"
    totals = ", ".join(f"{total:.10g}" for total in history.demand[:_SAMPLES].sum(axis=1))
    return {"history": ColumnRead("History (total)", span, totals)}


def _samples(entry: Column, values: Iterable[Any]) -> str:
    def shown(value: Any) -> str:
        if value != value or value == "":
            return "(blank)"
        if entry.kind == "flag":
            return "yes" if value else "no"
        if isinstance(value, str):
            return text_of(value)[:24]
        if entry.kind == "date":
            return dt.date.fromordinal(int(value)).isoformat()
        return f"{100 * value:.6g}%" if entry.kind in ("share", "grade") else f"{value:.8g}"

    return ", ".join(map(shown, itertools.islice(values, _SAMPLES)))


def _typed(layout: Layout, column: int | None) -> str:
    return "" if column is None else sample_of(layout, column, _SAMPLES)


def _unread(layout: Layout, used: set[int]) -> Iterator[ColumnRead]:
    for column in layout.headers:
        if column not in used and layout.is_filled(column):
            yield ColumnRead("", layout.describe(column), _typed(layout, column))


def _as_far_as_read(request: Request, problems: Iterable[Problem]) -> Iterator[TableRead]:
    layouts = sheet_choice.likeliest(request, next(iter(problems)))
    for sheets in filter(None, (layouts, [layout.log for layout in layouts if layout.log][:1])):
        found = {
            column: ColumnRead(entry.label, layout.describe(column), _typed(layout, column))
            for layout in sheets
            for entry in layout.schema.columns
            for column, _ in layout.matches.get(entry.key, [])[: None if entry.tells_apart else 1]
        }
        periods = {column for layout in sheets for column in layout.period_columns}
        columns = (*(found[c] for c in sorted(found)), *_unread(sheets[0], {*found, *periods}))
        notes = (f"History in {counted(len(periods), 'column')}.",) if periods else ()
        yield TableRead(f"{sheets[0].grid.name}, as far as it could be read.", columns, notes)
