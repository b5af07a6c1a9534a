"""This reads demand history from a column for each period."""

import re
from dataclasses import replace

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import is_blank, text_of
from xlspares.tables.history.blank_periods import unknown_periods
from xlspares.tables.history.flying_hours import with_hours_row
from xlspares.tables.locate.layout import Layout
from xlspares.tables.schema import Column, Numbers
from xlspares.tables.settings.reading_settings import BLANKS, HISTORY_PERIOD
from xlspares.tables.table import History, Settings, Table
from xlspares.tables.text.header_names import Match
from xlspares.tables.text.header_units import IS_MONEY
from xlspares.tables.text.periods import spans_of
from xlspares.tables.text.phrases import counted
from xlspares.tables.text.units import DAYS_IN, currency_in
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions

_DEMAND = Column[Numbers](
    key="history", label="Demand", kind="number", help="", minimum=-1e9, maximum=1e9, blank=0.0
)
_MOSTLY = 0.9


def with_history(table: Table, layout: Layout, settings: Settings, style: Conventions) -> Table:
    periods = layout.periods
    assert periods is not None
    kind = settings[HISTORY_PERIOD] or periods.kind
    if not kind:
        text = (
            f"The headers from {periods.labels[0]} to {periods.labels[-1]} look like periods, but "
            "do not show how long one is. Set History period to day, week, month, quarter or year "
            "(--history-period)."
        )
        raise InputError(layout.problem(periods.columns[0], text))
    if periods.repeated:
        both = " and ".join(map(layout.describe, periods.repeated))
        text = f"{both} are the same period. Remove or rename one."
        raise InputError(layout.problem(periods.repeated[1], text))
    warnings: list[Caution] = []
    if periods.has_gaps:
        text = (
            f"the history skips some {kind}s, which are taken as unknown. "
            "Add a column of zeros for each that had no demand."
        )
        warnings.append(Concern.ASSUMED.caution(Problem(text, table.grid.name)))
    # Empty columns at either end are periods that have not been recorded.
    filled = [i for i, column in enumerate(periods.columns) if layout.is_filled(column)]
    kept = slice(filled[0], filled[-1] + 1)
    labels = periods.labels[kept]
    readers = [
        ColumnReader.of(table, column, Match(replace(_DEMAND, label=f"Demand in {label}")), style)
        for column, label in zip(periods.columns[kept], labels, strict=True)
    ]
    for reader in readers[1:]:
        reader.formats = dict  # The first column is enough to show a history of money.
    for column in periods.columns[kept]:
        remarks = [text for cell in layout.headers[column] if (text := text_of(cell))]
        if any(map(_is_money, remarks)):
            text = f'"{layout.header(column)}" {IS_MONEY}. Give the history in units.'
            raise InputError(layout.problem(column, text))
    demand = np.column_stack([read_values(reader) for reader in readers])
    if problems := [problem for reader in readers for problem in reader.problems]:
        raise InputError(problems)
    warnings += [warning for reader in readers for warning in reader.cautions][:1]
    if periods.remark:
        warnings.append(Concern.ASSUMED.caution(layout.problem(periods.columns[0], periods.remark)))
    if demand.min() < 0 and -demand[demand < 0].sum() > _MOSTLY * np.abs(demand).sum():
        demand = 0.0 - demand
        text = "The history is negative, as issues often are, so its signs are reversed."
        warnings.append(Concern.ASSUMED.caution(layout.problem(periods.columns[kept][0], text)))
    if len(returns := np.argwhere(demand < 0)):
        record, period = returns[0]
        netted = readers[period].locate(record, returns_text(len(returns)))
        warnings.append(Concern.ADJUSTED.caution(netted))
    blank = np.zeros(demand.shape, dtype=bool)
    for period, reader in enumerate(readers):
        # A dash is a zero that has been typed.
        blank[[record for record in reader.blanks if is_blank(reader.cells[record])], period] = True
    unknown, doubts = unknown_periods(table, demand, blank, settings[BLANKS])
    unrecorded = len(periods.columns) - len(labels)
    blanks = "no record" if settings[BLANKS] else "0 after the first entry"
    reading = (
        f"History: {counted(len(labels), kind)}, {labels[0]} to {labels[-1]}, with a blank as"
        f" {'0' if unknown is None else blanks}"
        + (f", leaving out {counted(unrecorded, 'empty column')}." if unrecorded else ".")
    )
    spans = spans_of(labels, kind)
    history = History(net_returns(demand), DAYS_IN[kind], kind, labels, None, spans, unknown)
    table = replace(table, history=history).warning(*warnings, *doubts).noting(reading)
    return with_hours_row(table, layout, periods.columns[kept], style)


def _is_money(text: str) -> bool:
    return bool(re.search(r"\b(value|spend)\b", text, re.IGNORECASE) or currency_in(text))


def returns_text(count: int) -> str:
    return (
        f"Negative demand is taken as returns ({counted(count, 'cell')} from here), and netted "
        "against the part's nearest earlier demand, never below zero."
    )


def net_returns(demand: Numbers) -> Numbers:
    """Cancel each return against the latest demand before it, and then against later demand.

    >>> net_returns(np.array([[2.0, 3, -4, 1], [-1, 0, 3, 0], [1, -5, 0, 0]])).tolist()
    [[1.0, 0.0, 0.0, 1.0], [0.0, 0.0, 2.0, 0.0], [0.0, 0.0, 0.0, 0.0]]
    """
    returned = (demand < 0).any(axis=1)
    kept = np.minimum.accumulate(np.cumsum(demand[returned], axis=1)[:, ::-1], axis=1)[:, ::-1]
    netted = demand.copy()
    netted[returned] = np.diff(np.maximum(kept, 0.0), axis=1, prepend=0.0)
    return netted
