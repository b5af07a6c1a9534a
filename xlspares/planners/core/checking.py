"""How a workbook's tables are read, with a few of their values. Nothing is planned."""

import datetime as dt
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from xlspares.errors import InputError, Problem
from xlspares.planners import all_planners
from xlspares.planners.core import sheet_choice
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import Read, read_all
from xlspares.tables.grid import text_of
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import sample_of
from xlspares.tables.schema import Column
from xlspares.tables.table import Table, counted
from xlspares.tables.text.header_names import plain_name

_SAMPLES = 3


@dataclass(frozen=True)
class Found:
    """One of our columns, or with no `name` a column of the user's that is not read."""

    name: str
    source: str
    samples: str


@dataclass(frozen=True)
class TableRead:
    title: str
    columns: tuple[Found, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Check:
    tables: tuple[TableRead, ...]
    warnings: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    """If there are any, the samples are the cells as typed, and not yet converted."""


def check(request: Request) -> Check:
    """A setting that a planner cannot do without need not be given yet."""
    planners = [
        replace(planner, settings=tuple(replace(s, required=False) for s in planner.settings))
        for planner in all_planners().values()
        if planner.in_fill
    ]
    try:
        inputs, skipped = read_all(request, planners)
    except InputError as error:
        return Check(tuple(_as_far_as_read(request, error.problems)), problems=error.problems)
    sharing: dict[str, list[Read]] = {}
    for read in inputs:
        sharing.setdefault(read.layout.grid.name, []).append(read)
    warnings = (text for read in inputs for text in (*read.table.warnings, *read.settings.warnings))
    return Check(tuple(map(_described, sharing.values())), (*dict.fromkeys(warnings), *skipped))


def _described(reads: list[Read]) -> TableRead:
    """One sheet, as all the planners that read it do."""
    found: dict[str, Found] = {}
    used: set[int] = set()
    notes = []
    for _, layout, table, settings in reads:
        used |= {*table.places.values(), *layout.period_columns, *layout.telling_apart}
        used |= layout.shared
        for entry in (c for c in table.schema.columns if c.key in table.sources):
            samples = "" if entry.tells_apart else _samples(entry, table[entry.key])
            samples += f" {table.units.get(entry.key, entry.unit)}".rstrip()
            samples = samples or _typed(layout, table.places.get(entry.key))
            found.setdefault(
                entry.key, Found(plain_name(entry.label), table.sources[entry.key], samples)
            )
        found |= {
            name: Found(name, name, _typed(layout, table.places[name])) for name in table.others
        }
        found |= _history(table)
        notes += [t for t in table.reading[2:] if not t.startswith("Not used here")]
        notes += [f"{text}." for text in settings.reading]
    first = reads[0]
    title = f"{first.table.reading[0]} For: {', '.join(read.planner.title for read in reads)}."
    columns = (*found.values(), *_unread(first.layout, used))
    return TableRead(title, columns, tuple(dict.fromkeys(notes)))


def _history(table: Table) -> dict[str, Found]:
    if (history := table.history) is None:
        return {}
    labels = history.labels
    span = f"{counted(len(labels), history.period_name)}, {labels[0]} to {labels[-1]}"
    totals = ", ".join(f"{total:.10g}" for total in history.demand[:_SAMPLES].sum(axis=1))
    return {"history": Found("History (total)", span, totals)}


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


def _unread(layout: Layout, used: set[int]) -> Iterator[Found]:
    for column in layout.headers:
        if column not in used and layout.is_filled(column):
            yield Found("", layout.describe(column), _typed(layout, column))


def _as_far_as_read(request: Request, problems: Iterable[Problem]) -> Iterator[TableRead]:
    layouts = sheet_choice.likeliest(request, next(iter(problems)))
    for sheets in filter(None, (layouts, [layout.log for layout in layouts if layout.log][:1])):
        found = {
            column: Found(entry.label, layout.describe(column), _typed(layout, column))
            for layout in sheets
            for entry in layout.schema.columns
            for column, _ in layout.matches.get(entry.key, [])[: None if entry.tells_apart else 1]
        }
        periods = {column for layout in sheets for column in layout.period_columns}
        columns = (*(found[c] for c in sorted(found)), *_unread(sheets[0], {*found, *periods}))
        notes = (f"History in {counted(len(periods), 'column')}.",) if periods else ()
        yield TableRead(f"{sheets[0].grid.name}, as far as it could be read.", columns, notes)
