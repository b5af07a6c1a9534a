"""This reads the hours flown in each period of a history, from a row of its own or a sheet."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlspares.cautions import Concern
from xlspares.errors import InputError
from xlspares.tables.grid import Cell, Grid, is_blank, text_of
from xlspares.tables.locate.headers import find_layout
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.rows import mentions_total
from xlspares.tables.schema import Column, Numbers, Schema
from xlspares.tables.table import History, Table
from xlspares.tables.text.dates import ORDERS, read_date
from xlspares.tables.text.header_names import Match, canonical, match_as
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.periods import Span, span_of
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions

_NAME = re.compile(
    r"((total|fleet|actual) )*((flight|flying) (hours|hrs)|hours flown|fh)( ?\(.*\)| per .*)?:?"
    r"|(total )?fleet (hours|hrs)( flown)?( ?\(.*\))?:?"
)
HOURS = Column[Numbers](
    key="hours",
    label="Fleet flight hours",
    kind="number",
    unit="hours",
    help="Hours that the whole fleet flew in the period.",
    aliases=("Hours", "Flight hours", "Flying hours", "Hours flown", "FH", "Fleet hours"),
    affixes=("Total", "Actual", "Fleet"),
    is_strictly_hours=True,
)
SCHEMA = Schema(
    name="Flying hours",
    columns=(
        Column(
            label="Period",
            kind="text",
            help="A period of the history, or a date. The rows of one period are added up.",
            aliases=("Month", "Date", "Week", "Quarter", "Year month"),
        ),
        HOURS,
        Column(
            key="aircraft",
            label="Tail",
            kind="text",
            help="Any name for a row, where a period has several.",
            aliases=("Aircraft", "Registration", "Fleet", "Type", "Squadron", "Base", "A/C"),
            affixes=("Number",),
        ),
        Column(label="Year", kind="text", help="Where the Period has none."),
    ),
    marks=(HOURS,),
    history=True,
)


class _HoursCell(NamedTuple):
    period: Cell
    row: int
    column: int


def is_hours_label(cell: Cell) -> bool:
    """Return whether a cell names the fleet's flying hours.

    >>> [is_hours_label(text) for text in ("Fleet flight hours", "Flying hours", "FH-200", "Hours")]
    [True, True, False, False]
    """
    is_short = isinstance(cell, str) and len(cell) < 40
    return is_short and bool(_NAME.fullmatch(in_english(cell).replace("_", " ")))


def with_hours_row(
    table: Table, layout: Layout, columns: Sequence[int], style: Conventions
) -> Table:
    """Add the hours from a row labelled as such. `columns` are those of the table's history."""
    grid, left = layout.grid, range(min(layout.period_columns))
    others = sorted(set(range(len(grid.rows))).difference(table.rows, [layout.main_row]))
    rows = [row for row in others if any(is_hours_label(grid.cell(row, c)) for c in left)]
    rows = [row for row in rows if not all(is_blank(grid.cell(row, c)) for c in columns)]
    if not rows or table.history is None:
        return table
    if len(rows) > 1:
        text = "This is a second row of flight hours. Keep one, for the whole fleet."
        raise InputError(grid.problem(rows[1], 0, text))
    match = match_as(HOURS, [next(c for c in grid.rows[rows[0]] if is_hours_label(c))])
    hours = _read(grid, [_HoursCell(None, rows[0], column) for column in columns], match, style)
    for at in np.flatnonzero(np.isnan(hours))[:1]:
        text = "The flight hours are blank. Type them, or 0 if the fleet did not fly."
        raise InputError(grid.problem(rows[0], columns[at], text))
    return _with_hours(table, table.history, hours, f"row {grid.top + rows[0] + 1}")


def with_hours_sheet(table: Table, grid: Grid, style: Conventions) -> Table:
    """Add the hours from a sheet. One that does not cover the history only gets a warning."""
    history, layout = table.history, find_layout(grid, SCHEMA, {})
    if history is None or sum(map(any, grid.rows)) < 2 or (layout and not layout.body):
        return table
    if history.hours is not None:
        return _unused(table, f"{grid.name} is not used, because the list has a row of hours.")
    if layout is None or not (entries := list(_entries(layout))):
        return _unused(table, f"{grid.name} is not used. Head its columns Period and Hours.")
    _, match = layout.matches.get("hours", [(0, Match(HOURS))])[0]
    typed = _read(grid, entries, match, style)
    periods = [entry.period for entry, hours in zip(entries, typed, strict=True) if hours == hours]
    hours = _by_period(history, periods, typed[~np.isnan(typed)], style.date_order)
    if np.isnan(hours).any():
        lacking = history.labels[int(np.isnan(hours).argmax())]
        text = f"{grid.name} is not used, because it has no hours for {lacking}. Add them."
        return _unused(table, text)
    return _with_hours(table, history, hours, f"the sheet {grid.name}")


def _unused(table: Table, text: str) -> Table:
    return table.warning(Concern.UNUSED.caution(text))


def _with_hours(table: Table, history: History, hours: Numbers, source: str) -> Table:
    if not hours.any():
        return _unused(table, f"The flight hours in {source} are all 0, and are not used.")
    reading = f"Flight hours: {hours.sum():,.0f} in all, from {source}."
    return replace(table, history=replace(history, hours=hours)).noting(reading)


def _entries(layout: Layout) -> Iterator[_HoursCell]:
    grid, first = layout.grid, {key: found[0][0] for key, found in layout.matches.items()}
    rows = [row for row in layout.body if not all(map(is_blank, grid.rows[row]))]
    totals = [row for row in rows if any(map(mentions_total, grid.rows[row]))]
    if layout.periods:
        for row in totals[-1:] or rows:
            labelled = zip(layout.periods.labels, layout.periods.columns, strict=True)
            yield from (_HoursCell(label, row, column) for label, column in labelled)
    elif "hours" in first and first.keys() & {"period", "year"}:
        for row in (row for row in rows if row not in totals):
            cells = {key: grid.cell(row, column) for key, column in first.items()}
            year, period = cells.get("year"), cells.get("period")
            if not (is_blank(year) or isinstance(period, dt.date) or span_of(text_of(period))):
                period = f"{text_of(year)} {text_of(period)}".strip()
            yield _HoursCell(period, row, first["hours"])


def _read(grid: Grid, entries: Sequence[_HoursCell], match: Match, style: Conventions) -> Numbers:
    if fault := match.measure.fault:
        text = f"The heading of these flight hours {fault}. Give the whole fleet's hours."
        raise InputError(grid.problem(*entries[0][1:], text))
    cells = [grid.cell(entry.row, entry.column) for entry in entries]
    reader = ColumnReader(match, cells, lambda i, text: grid.problem(*entries[i][1:], text), style)
    hours = read_values(reader)
    if reader.problems:
        raise InputError(reader.problems)
    return hours


def _by_period(history: History, periods: Sequence[Cell], hours: Numbers, order: str) -> Numbers:
    """Sum the hours by calendar, or else by name, into the history's periods. NaN means none."""
    spans = _spans(periods, order)
    if history.spans is None or not spans:
        names = np.array([canonical(text_of(period)) for period in periods])
        labels = list(map(canonical, history.labels))
        if names.tolist() == labels:
            return hours
        is_own = (names == label if labels.count(label) == 1 else names == "?" for label in labels)
        return np.array([hours[own].sum() if own.any() else np.nan for own in is_own])
    start, end = np.transpose(spans)
    totals = np.full(len(history.labels), np.nan)
    for at, (first, last) in enumerate(history.spans):
        shared = np.maximum(np.minimum(end, last) - np.maximum(start, first), 0)
        totals[at] = hours @ (shared / (end - start)) if shared.any() else np.nan
    return totals


def _spans(periods: Sequence[Cell], date_order: str) -> list[Span]:
    """Return each entry's days. Dates stand for months or weeks, if they are spaced so."""
    named = [None if isinstance(p, dt.date) else span_of(text_of(p)) for p in periods]
    if all(named):
        return list(filter(None, named))
    readings = [[read_date(period, order) for period in periods] for order in ORDERS]
    readings = [readings[ORDERS.index(date_order)]] if date_order else readings
    whole = [list(filter(None, dates)) for dates in readings if all(dates)]
    dates = max(whole, key=lambda dates: len({(d.year, d.month) for d in dates}), default=[])
    months = [span_of(f"{date.year}-{date.month:02}") for date in dates]
    if len(set(months)) == len(set(dates)):
        return list(filter(None, months))
    days = sorted({date.toordinal() for date in dates})
    step = 7 if all((day - days[0]) % 7 == 0 for day in days) else 1
    return [(date.toordinal(), date.toordinal() + step) for date in dates]
