"""Read the failures that an inspection found, of which only an interval of ages is known."""

import re
from dataclasses import replace

import numpy as np

from xlspares.cautions import Concern
from xlspares.errors import InputError
from xlspares.models.arrays import Bools
from xlspares.planners.new_fleet import schema
from xlspares.planners.new_fleet.schema import CENSORED, CENSORING, FAILED, TIME, TIME_FROM
from xlspares.tables.schema import Column
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import canonical
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import counted

_EXACT = ("exact", "uncensored", "not censored", "complete")
_LAST_SEEN = "the age at which the unit was last seen working"
_SIDE = r"\b(to|until|upper|right|end|end time|stop)\b"
_UPPER = re.compile(rf"^{_SIDE}(?! fail)|{_SIDE}\W*([(\[].*)?$|\bfound\b")
"""This matches the header of an interval's end, such as Hours to, but not Hours to removal."""
_SURE = re.compile(r"\b(time from|last (seen|known|good|ok|inspected))\b")


def with_intervals(table: Table) -> Table:
    """Leave Time from only on the failures whose age is not exact, and put Time on every row."""
    left, between, exact = (
        _marked(table, words) for words in (schema.LEFT, schema.BETWEEN, _EXACT)
    )
    is_worded = bool(left.any() or between.any())
    is_pair = bool(_UPPER.search(_header(table, TIME)))
    is_sure = bool(_SURE.search(_header(table, TIME_FROM)))
    if not table.has(TIME_FROM) or not (is_worded or is_pair or is_sure):
        text = f"This failure lies in an interval. Add a column headed Time from, for {_LAST_SEEN}."
        table.refuse(FAILED, between, text)
        return _only_left(table, left)
    _check_units(table)
    low, high = table[TIME_FROM], table[TIME]
    has_low, has_high = ~np.isnan(low), table.given(TIME)
    if is_stated := table.has(FAILED):
        table = table.filled(FAILED, ~table.given(FAILED), has_high, "its ages")
    else:
        places = {**table.places, FAILED.key: table.places[TIME.key]}
        table = replace(table.but(FAILED, has_high), places=places)
    failed = table[FAILED]
    _check_rows(table, left, between, is_pair)
    is_open = failed & ~has_low & ~exact & (is_pair and not is_worded)
    low = np.where(left | is_open, 0.0, low)
    is_interval = failed & ~exact & (low < high)
    table = table.filled(TIME, ~failed & ~has_high & has_low, low, "Time from")
    table = table.but(TIME_FROM, np.where(is_interval, low, np.nan))
    if is_worded or not is_stated or not is_interval.any():
        return table
    start, end = table.header(TIME_FROM), table.header(TIME)
    text = (
        f"{counted(is_interval.sum(), 'row is', 'rows are')} read as failing at an unknown age"
        f' between "{start}"{", or 0 if that is blank," * bool(is_open.any())} and "{end}". If'
        f' "{start}" is not the last inspection that the unit passed, rename it.'
    )
    return assuming(table, TIME_FROM, is_interval.argmax(), text)


def assuming(table: Table, column: Column, row: int | np.integer, text: str) -> Table:
    """Add a warning, at one cell, of how the table was understood."""
    return table.warning(Concern.ASSUMED.caution(table.problem(column, row, text)))


def _header(table: Table, column: Column) -> str:
    return in_english(table.header(column)).replace("_", " ")


def _marked(table: Table, words: tuple[str, ...]) -> Bools:
    """Return which failures have one of these words. Left, under a header such as Side, is none."""
    outcomes = {table.places.get(c.key, -1) for c in (FAILED, CENSORED, CENSORING)} - {-1}
    marked = np.zeros(len(table), dtype=bool)
    for column in outcomes | set(table.unused_headers):
        wanted = {canonical(word) for word in words if column in outcomes or "censored" in word}
        texts = table.texts(column)
        found = {t for t in set(texts) if {canonical(t), canonical(in_english(t))} & wanted}
        marked |= np.array([text in found for text in texts])
    return marked & table[FAILED] if table.has(FAILED) else marked


def _only_left(table: Table, left: Bools) -> Table:
    """Read a table in which each unit was inspected once, and no column is truly Time from."""
    if table.has(TIME_FROM):
        text = (
            f'"{table.header(TIME_FROM)}" is not used. If it is the age at which a failed unit'
            " was last seen working, head it Time from."
        )
        table = table.noting(text)
    return table.but(TIME_FROM, np.where(left, 0.0, np.nan))


def _check_units(table: Table) -> None:
    names_hours = re.search(r"\b(hours?|hrs?|h|fh)\b", _header(table, TIME_FROM))
    unit = table.units.get(TIME.key, "hours")
    own = table.units.get(TIME_FROM.key, "hours" if names_hours else unit)
    if own != unit or table.factors.get(TIME_FROM.key) != table.factors.get(TIME.key):
        text = (
            f'"{table.header(TIME_FROM)}" and "{table.header(TIME)}" are not in the same'
            " unit. Give both in one, and name it in both headers."
        )
        raise InputError(table.problem(TIME_FROM, 0, text))


def _check_rows(table: Table, left: Bools, between: Bools, is_pair: bool) -> None:
    low, high, failed = table[TIME_FROM], table[TIME], table[FAILED]
    start, end = (f'"{table.header(column)}"' for column in (TIME_FROM, TIME))
    has_high = table.given(TIME)
    is_span = (low > 0) & (low < high)
    text = f"This is later than {end}. Correct one of them."
    table.refuse(TIME_FROM, has_high & (low > high), text)
    text = f"This unit failed, but {end} is blank. Type the age at which it was found failed."
    table.refuse(TIME, failed & ~has_high, text)
    text = f"This failure lies in an interval. Type {_LAST_SEEN}."
    table.refuse(TIME_FROM, between & np.isnan(low), text)
    text = "Left means a failure before the first inspection. Clear this, or mark the row Interval."
    table.refuse(TIME_FROM, left & is_span, text)
    text = (
        f"A unit still running has one age, but {start} and {end} differ. Clear one. If they are"
        " readings at fitting and removal, give their difference under Time instead."
    )
    table.refuse(TIME, ~failed & is_span & is_pair, text)
