"""This builds demand history from a log of dated entries."""

import datetime as dt
import itertools
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlspares.cautions import Concern
from xlspares.errors import InputError, Problem
from xlspares.tables import limits
from xlspares.tables.combine.joins import positions
from xlspares.tables.history.period_columns import net_returns, returns_text
from xlspares.tables.settings.reading_settings import HISTORY_END, HISTORY_PERIOD, HISTORY_START
from xlspares.tables.table import History, Settings, Table
from xlspares.tables.text.phrases import counted, listed
from xlspares.tables.text.units import DAYS_IN

# A log shorter than this has too few months to show any spread, so it is counted by the week.
_SHORT_LOG_DAYS = 120
_EPOCH = dt.date(1970, 1, 1).toordinal()


def with_log(table: Table, log: Table, settings: Settings) -> Table:
    """Return the table with a log's entries, counted by period, as its history."""
    part, date, quantity = log.schema.columns[:3]
    days = log[date].astype(np.int64)
    start = int(settings[HISTORY_START] or days.min())
    end = int(settings[HISTORY_END] or days.max())
    if end < start:
        wrong = HISTORY_END if settings.given(HISTORY_END) else HISTORY_START
        text = "The history would end before it starts. Correct the date."
        raise InputError(settings.problem(wrong, text))
    kind = settings[HISTORY_PERIOD] or ("week" if end - start < _SHORT_LOG_DAYS else "month")
    edges = _edges(start, end, kind)
    count, within = len(edges) - 1, (days >= start) & (days <= end)
    limits.check_size(log.grid.name, len(table), len(table) * count)

    owner = positions(log[part].tolist(), table[part].tolist())
    is_removal = log[quantity] != 0
    counts = within & (owner >= 0) & is_removal
    if not np.any(within & (owner >= 0)):
        text = "No removal in this log is of a listed part within the history's dates."
        raise InputError(log.problem(part, 0, f"{text} Check the part numbers."))
    demand = np.zeros((len(table), count))
    period = edges.searchsorted(days[counts], side="right") - 1
    np.add.at(demand, (owner[counts], period), log[quantity][counts])

    dates = " to ".join(dt.date.fromordinal(day).isoformat() for day in (start, end))
    # A sparse log was kept for about one of its gaps before its first entry, and after its last.
    gap = round((end - start) / max(len(np.unique(days[within])) - 1, 1)) or int(DAYS_IN[kind])
    start = start if settings[HISTORY_START] else max(start - gap + 1, int(edges[0]))
    end = end if settings[HISTORY_END] else min(end + gap, int(edges[-1])) - 1
    covered = edges.clip(start, end + 1)
    is_whole = np.array_equal(covered, edges)
    exposure = np.ones(count) if is_whole else np.diff(covered) / DAYS_IN[kind]

    warnings = list(log.cautions)
    if len(strangers := np.flatnonzero((owner < 0) & is_removal)):
        names = listed(dict.fromkeys(log[part][strangers]))
        removals = counted(len(strangers), "removal")
        text = f"Left out {removals} of parts that are not listed: {names}."
        warnings.append(Concern.LEFT_OUT.caution(log.problem(part, int(strangers[0]), text)))
    if len(returns := np.flatnonzero(log[quantity] < 0)):
        netted = log.problem(quantity, int(returns[0]), returns_text(len(returns)))
        warnings.append(Concern.ADJUSTED.caution(netted))
    ordered = np.unique(days[counts])
    if len(ordered) > 5 and np.diff(ordered).max() > max(365, (ordered[-1] - ordered[0]) / 2):
        text = (
            "over half of the log's span has no removals, which lowers every"
            " rate. Look for a mistyped year, or set History start and History end."
        )
        warnings.append(Concern.SUSPECT.caution(Problem(text, log.grid.name)))
    outside = "" if within.all() else f", leaving out {(~within).sum():,} outside those dates"
    length = counted(count, f"whole {kind}") if is_whole else f"{exposure.sum():,.1f} {kind}s"
    reading = (
        f"History: {counted(counts.sum(), 'removal')} on {log.grid.name}, {dates}, counted as"
        f" {length}{outside}. {' '.join(log.reading[1:])}"
    )
    labels = tuple(_label(day, kind) for day in edges[:-1].tolist())
    spans = tuple(itertools.pairwise(covered.tolist()))
    history = History(net_returns(demand), DAYS_IN[kind], kind, labels, exposure, spans)
    return replace(table, history=history).warning(*warnings).noting(reading)


def _edges(start: int, end: int, kind: str) -> NDArray[np.int64]:
    """Return the first day of each period, and that of the one after the last."""
    if kind in ("day", "week"):
        step = int(DAYS_IN[kind])
        return np.arange(start, end + step + 1, step)
    step = round(DAYS_IN[kind] / DAYS_IN["month"])
    months = (np.array([start, end]) - _EPOCH).astype("datetime64[D]").astype("datetime64[M]")
    first, last = months.astype(np.int64) // step
    firsts = (np.arange(first, last + 2) * step).astype("datetime64[M]").astype("datetime64[D]")
    return firsts.astype(np.int64) + _EPOCH


def _label(day: int, kind: str) -> str:
    text = dt.date.fromordinal(day).isoformat()
    return text if kind in ("day", "week") else text[: 4 if kind == "year" else 7]
