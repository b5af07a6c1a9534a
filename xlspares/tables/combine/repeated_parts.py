"""This merges the rows that name the same part: batches are added up, and other repeats refused."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlspares.cautions import Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import quoted, text_of
from xlspares.tables.locate.layout import Layout
from xlspares.tables.schema import HISTORY, Column
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import plain_name
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import counted, listed

_EVERYWHERE = re.compile(r"\W*(all( \w+)?|overall|combined)\W*")
_SURELY_REPEATED = 3
"""With this many records alike, a figure that is the same in all of a record's rows is its own."""


def comparable_name(text: str) -> str:
    return " ".join(text.casefold().split())


def with_one_spelling(table: Table) -> Table:
    spellings: dict[str, dict[str, str]] = {}
    for entry in (c for c in table.schema.columns if c.names and c.key in table.places):
        first, texts = spellings.setdefault(entry.names, {}), table[entry].tolist()
        if not first and (joined := "".join(texts)).upper() == joined and " " not in joined:
            first.update(zip(map(str.casefold, texts), texts, strict=True))
            continue
        alike = [first.setdefault(comparable_name(text), text) for text in texts]
        table = table.but(entry, np.array(alike, dtype=object))
    return table


def without_repeats(table: Table, layout: Layout, problems: list[Problem]) -> Table:
    keys = [key for key in table.schema.unique if table.has(key)]
    if not keys or len(set(table[keys[0]].tolist())) == len(table):
        return table
    groups: dict[tuple[Any, ...], list[int]] = {}
    for record, identity in enumerate(zip(*(table[key] for key in keys), strict=True)):
        groups.setdefault(identity if identity[0] else ("", record), []).append(record)
    repeated = [records for records in groups.values() if len(records) > 1]
    if not repeated:
        return table
    present = (c for c in table.schema.columns if c.key in table.places and not c.is_among(keys))
    entries = [entry for entry in present if not entry.is_aside]
    for entry in (c for c in table.schema.columns if c.is_lenient and c.key in table.places):
        differ = [rs[0] for rs in repeated if _differing(table, entry, rs)]
        text = f"rows that differ in {plain_name(entry.label)}. The first is used"
        which = np.isin(np.arange(len(table)), differ)
        table = table.warning(*table.about_parts(entry, which, Concern.SUSPECT, text))
        table = _with_first_given(table, entry, repeated)
    if layout.is_own_log:
        table = _latest(table, entries, repeated)
    else:
        faults = [f for records in repeated for f in _conflicts(table, layout, entries, records)]
        problems += faults
        if not faults:
            narrowed = [_narrowed_to_all_row(table, layout, records) for records in repeated]
            table = _added_up(table, layout, entries, narrowed)
    return table.select(np.array([records[0] for records in groups.values()]))


def one_record_per_group(
    table: Table, groups: Sequence[Sequence[int]], differing: Sequence[Column]
) -> Table:
    """Keep each group's first record. Its records must agree, but for the `differing` columns."""
    present = (column for column in table.schema.columns if column.key in table.places)
    entries = [column for column in present if not column.is_among(differing)]
    problems = []
    for entry in (c for c in entries if not (c.is_aside or c.is_free_text)):
        for first, other in filter(None, (_differing(table, entry, rs) for rs in groups)):
            text = (
                f"{plain_name(entry.label)} differs from that in row {table.row_number(first)}, for"
                " the same part. Type the part's whole figure in each of its rows."
            )
            problems.append(table.problem(entry, other, text))
    if problems:
        raise InputError(problems)
    for entry in entries:
        table = _with_first_given(table, entry, groups)
    later = [record for records in groups for record in records[1:]]
    return table.select(np.setdiff1d(np.arange(len(table)), later))


def _narrowed_to_all_row(table: Table, layout: Layout, records: list[int]) -> list[int]:
    """Cut `records` down, in place, to the one whose location is All, if there is one."""
    for record in records:
        cells = (table.grid.cell(table.rows[record], column) for column in layout.telling_apart)
        if any(_EVERYWHERE.fullmatch(in_english(text_of(cell))) for cell in cells):
            records[:] = [record]
            break
    return records


def _conflicts(
    table: Table, layout: Layout, entries: Sequence[Column], records: Sequence[int]
) -> Iterator[Problem]:
    keys = [key for key in table.schema.unique if table.has(key)]
    names = " with ".join(f"{key.label} {quoted(table[key][records[0]])}" for key in keys)
    may_repeat = table.schema.is_joined and not any(entry.adds_up for entry in entries)
    may_repeat &= not (table.history and layout.telling_apart)
    seen: dict[tuple[str, ...], int] = {}
    for record in records:
        cells = (table.grid.cell(table.rows[record], column) for column in layout.telling_apart)
        first = seen.setdefault(tuple(comparable_name(text_of(cell)) for cell in cells), record)
        if first != record and not may_repeat:
            rows = f"rows {table.row_number(first)} and {table.row_number(record)}"
            text = f"{names} is in {rows}. Merge them, or rename one."
            yield table.problem(keys[0], record, text)
    if len(seen) < len(records) and not may_repeat:
        return
    fixed = [entry for entry in entries if not (entry.adds_up or entry.is_free_text)]
    for entry in fixed + [HISTORY] * (table.has(HISTORY) and may_repeat):
        if pair := _differing(table, entry, records):
            name = plain_name(entry.label)
            rows = " and ".join(str(table.row_number(record)) for record in pair)
            finding = f"{names} is in rows {rows}, whose {name} differs."
            yield table.problem(entry, pair[1], f"{finding} Make them agree, or merge them.")


def _differing(table: Table, entry: Column, records: Sequence[int]) -> tuple[int, int] | None:
    if entry is HISTORY and table.history:
        values = {r: tuple(row) for r in records if (row := table.history.demand[r]).any()}
    else:
        blank, currency = table.blanks.get(entry.key), table.currencies.get(entry.key)
        filled = (r for r in records if blank is None or not blank[r])
        values = {r: (table[entry][r], "" if currency is None else currency[r]) for r in filled}
        values = {record: value for record, value in values.items() if value[0] == value[0]}
    first = min(values, default=0)
    return next(((first, other) for other in values if values[other] != values[first]), None)


def _with_first_given(
    table: Table, entry: Column, groups: Sequence[Sequence[int]], step: int = 1
) -> Table:
    """Give each group's first record the group's first value, or its last if `step` is -1."""
    given, firsts = table.given(entry), [records[0] for records in groups]
    donors = [next((r for r in records[::step] if given[r]), records[0]) for records in groups]
    for name in ("values", "blanks", "currencies"):
        if entry.key in (arrays := getattr(table, name)):
            values = arrays[entry.key].copy()
            values[firsts] = values[donors]
            changed: dict[str, Any] = {name: {**arrays, entry.key: values}}
            table = replace(table, **changed)
    return table


def _latest(table: Table, entries: Sequence[Column], repeated: Sequence[list[int]]) -> Table:
    """Give each record the figures of its last row, for a log that is its own parts list."""
    figures = [entry for entry in entries if not entry.is_free_text]
    varied = [c.label for c in figures if any(_differing(table, c, rs) for rs in repeated)]
    for entry in entries:
        table = _with_first_given(table, entry, repeated, step=-1)
    text = f"{listed(varied)} is taken from each one's last row in the log."
    caution = Concern.ASSUMED.caution(Problem(text, table.grid.name))
    return table.warning(caution) if varied else table


def _added_up(
    table: Table, layout: Layout, entries: Sequence[Column], repeated: Sequence[list[int]]
) -> Table:
    summed: list[str] = []
    warnings = []
    for entry in entries:
        values = table[entry]
        alike = [rs for rs in repeated if entry.adds_up and rs[1:] and not np.ptp(values[rs])]
        copies = [records for records in alike if values[records[0]]]
        is_total = "total" in in_english(table.header(entry))
        # Serial numbers come one to a row, so a stock of 1 in each is no sign of a copy.
        is_odd = summed or is_total or any(values[records[0]] > 1 for records in copies)
        is_copied = bool(is_odd and copies) and len(alike) == len(repeated)
        is_own = is_copied and (is_total or bool(summed and len(copies) >= _SURELY_REPEATED))
        if is_copied:
            fate = "counted once" if is_own else "added up. If it is for all of them, type it once"
            text = f"{entry.label} is the same in each of these rows, and is {fate}."
            warnings.append(Concern.ASSUMED.caution(table.problem(entry, copies[0][0], text)))
        totals = values.copy()
        for records in repeated if entry.adds_up and not is_own else ():
            totals[records[0]] = values[records].sum()
        table = _with_first_given(table, entry, repeated)
        if entry.adds_up and not is_own:
            table = table.but(entry, totals)
            summed.append(entry.label)
    if table.history:
        demand, unknown = table.history.demand.copy(), ~table.history.known
        for records in repeated:
            unknown[records[0]] = unknown[records].all(axis=0)
            is_split = _differing(table, HISTORY, records) is not None
            demand[records[0]] = (np.sum if is_split else np.max)(demand[records], axis=0)
            summed += ["history"] if is_split and "history" not in summed else []
        table = replace(table, history=replace(table.history, demand=demand, unknown=unknown))
    if layout.telling_apart:
        apart = listed(f'"{layout.header(column)}"' for column in layout.telling_apart)
        how = f"{listed(summed)} is added up, and every other" if summed else "Every"
        text = (
            f"{counted(sum(map(len, repeated)), 'row')} that differ by {apart} are planned as"
            f" {len(repeated):,}. {how} figure is counted once."
        )
        if any(len(records) == 1 for records in repeated):
            text = f"Where {apart} says All, that row alone is read. Other rows are added up."
        merged = table.problem(table.schema.unique[0], repeated[0][:2][-1], text)
        warnings.insert(0, Concern.ADJUSTED.caution(merged))
    return table.warning(*warnings)
