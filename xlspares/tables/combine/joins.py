"""This fills a table's blanks and missing columns, from other sheets and then from defaults."""

import collections
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlspares.cautions import Caution, Concern
from xlspares.errors import Problem
from xlspares.tables.combine.repeated_parts import comparable_name
from xlspares.tables.grid import quoted, text_of
from xlspares.tables.schema import NUMERIC, Column
from xlspares.tables.settings.column_mapping import ColumnMapping
from xlspares.tables.table import JoinedSource, Table
from xlspares.tables.text.header_names import Match, plain_name
from xlspares.tables.text.phrases import counted, listed
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions, ask_for

_NAMED = 10


def without_zeros(name: str) -> str:
    """Return a name to compare without the zeros with which some exports pad a number."""
    return name.lstrip("0") if name.isdecimal() else comparable_name(name)


def positions(wanted: Sequence[str], names: Sequence[str]) -> NDArray[np.int64]:
    """Return each one's index in `names`, or -1. Case and padding count only to settle a doubt."""
    exact = {name: index for index, name in enumerate(names)}
    found = {name: exact.get(name, -1) for name in set(wanted)}
    forms: tuple[Callable[[str], str], ...] = (comparable_name, without_zeros)
    for form in forms:
        if lost := [name for name, index in found.items() if index < 0 and name]:
            counts = collections.Counter(map(form, exact))
            alike = {form(name): index for name, index in exact.items() if counts[form(name)] == 1}
            taken = set(wanted).intersection(exact) if form is without_zeros else ()
            near = {name: alike.get(form(name), -1) for name in lost}
            found |= {name: i for name, i in near.items() if i >= 0 and names[i] not in taken}
    return np.array([found[name] for name in wanted], dtype=np.int64)


def joined(table: Table, side: Table, problems: list[Problem]) -> Table:
    """Fill the table's blanks from `side`, which has only records that the table lists."""
    name, sheet = table.schema.joined_by, side.grid.name
    assert name is not None
    at = positions(table[name].tolist(), side[name].tolist())
    entries = [c for c in table.schema.columns if c.key in side.places and c.key != name.key]
    taken: list[str] = []
    warnings: list[Caution] = []
    for entry in (entry for entry in entries if not entry.tells_apart):
        offered = (at >= 0) & side.given(entry)[at]
        values, is_given = side[entry][at], table.given(entry)
        if entry.kind != "text" and not entry.is_aside:
            for record in np.flatnonzero(offered & is_given & (values != table[entry]))[:1]:
                rival = _rival(table, side, entry, int(record), int(at[record]))
                if _is_joined(table, entry.key, record):
                    problems.append(rival)
                else:
                    warnings.append(Concern.UNUSED.caution(rival))
        if (fills := offered & ~is_given).any():
            origin = JoinedSource(side, np.where(fills, at, -1))
            source = f"{sheet}, {side.sources[entry.key]}"
            table = _with_currencies(table, side, entry.key, origin)
            table = table.filled(entry, fills, values, source, origin)
            table = replace(table, headers={**side.headers, **table.headers})
            taken += [] if entry.is_aside else [plain_name(entry.label)]
    if side.history and not table.history:
        history = side.history.select(at)
        table = replace(table, history=replace(history, demand=history.demand * (at >= 0)[:, None]))
        taken.append("history")
    if len(absent := np.flatnonzero(at < 0)):
        names = f"{counted(len(absent), 'listed part')}: {listed(table[name][absent], _NAMED)}"
        lacking = table.problem(name, int(absent[0]), f"{sheet} has no row for {names}.")
        warnings.append(Concern.LEFT_OUT.caution(lacking))
    reading = (
        f"Joined by {side.header(name)}, for {listed(dict.fromkeys(taken), 20) or 'nothing new'}: "
    )
    if not taken:
        text = f"{sheet} gives nothing that {table.grid.name} lacks."
        warnings.append(Concern.UNUSED.caution(text))
    return table.warning(*side.cautions, *warnings).noting(reading + " ".join(side.reading))


def _is_joined(table: Table, key: str, record: int) -> bool:
    return any(origin.records[record] >= 0 for origin in table.origins.get(key, ()))


def _rival(table: Table, side: Table, entry: Column, record: int, other: int) -> Problem:
    name, here = plain_name(entry.label), table.problem(entry, record, "")
    fate = "" if _is_joined(table, entry.key, record) else ", which is used"
    text = (
        f"{name} of {quoted(table.values[table.schema.join_key][record])} differs from that in"
        f" {here.sheet}!{here.cell}{fate}. To take this sheet's, choose its header on a Columns"
        f' sheet, or use --column "{name}={side.grid.name}!{side.header(entry)}".'
    )
    return side.problem(entry, other, text)


def _with_currencies(table: Table, side: Table, key: str, origin: JoinedSource) -> Table:
    if key not in side.currencies:
        return table
    own = table.currencies.get(key, np.full(len(table), "", dtype=object))
    both = np.where(origin.records >= 0, side.currencies[key][origin.records], own)
    return replace(table, currencies={**table.currencies, key: both})


def with_defaults(
    table: Table, defaults: Mapping[str, ColumnMapping], style: Conventions, problems: list[Problem]
) -> Table:
    for entry in (entry for entry in table.schema.columns if entry.key in defaults):
        given, lacking = defaults[entry.key], ~table.given(entry)
        match = Match(entry, -1, stated=given.unit)
        own = style if given.sheet else Conventions(file_mark=".")
        reader = ColumnReader(match, [given.value], given.locate, own)
        (value,) = read_values(reader)
        is_fixed = entry.is_aside and not entry.is_lenient
        if match.measure.fault or entry.is_among(table.schema.unique) or is_fixed:
            fault = match.measure.fault or "cannot be the same for every row"
            reader.problems.append(given.problem(f"{given.name} {fault}. Correct it, or clear it."))
        faults = [
            replace(p, text=f"In the default, {p.text}", column=entry.key) for p in reader.problems
        ]
        if faults and entry.is_lenient:
            table = table.warning(*map(Concern.UNUSED.caution, faults))
            continue
        problems += faults
        if not lacking.any():
            table = table.noting(f"The default for {entry.label} is not needed.", entry)
            continue
        unit = given.unit or entry.unit
        source = f"the default of {text_of(given.value)}{f' ({unit})' if unit else ''}"
        text = f"{plain_name(entry.label)} is {source} in {counted(lacking.sum(), 'row')}"
        if not lacking.all():
            text += f" ({listed(map(table.row_number, np.flatnonzero(lacking)))})"
        table = table.filled(entry, lacking, value, source).warning(*reader.cautions)
        table = table.noting(f"{text}.", entry)
    return table


def blank_problems(table: Table) -> Iterator[Problem]:
    """Yield a problem for each blank that nothing has filled, in the columns that allow none."""
    key = table.schema.joined_by
    for entry in (c for c in table.schema.columns if c.blank is None and c.key in table.blanks):
        name, records = plain_name(entry.label), np.flatnonzero(table.blanks[entry.key])
        default = f'--default "{entry.label}=VALUE"'
        for record in records:
            text = f"{name} is blank. {ask_for(entry)}"
            if key and (origins := table.origins.get(entry.key)):
                sheets = " or ".join(origin.table.grid.name for origin in origins)
                text = f"{quoted(table[key][record])} has no {name} on {sheets}. Add it there."
            if record == records[0] and (entry.kind == "flag" or (entry.kind in NUMERIC and key)):
                text += f" To fill every such blank, use {default} or a Columns sheet."
            yield table.problem(entry if entry.key in table.places else key or entry, record, text)
