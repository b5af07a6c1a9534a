"""Filling a table's blanks and missing columns, from other sheets and then from defaults."""

import collections
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlspares.errors import Problem
from xlspares.tables.combine.repeated_parts import same_name
from xlspares.tables.grid import quoted, text_of
from xlspares.tables.schema import NUMERIC, Column
from xlspares.tables.settings.column_mapping import Wish
from xlspares.tables.table import Origin, Table, counted, listed
from xlspares.tables.text.header_names import Match, plain_name
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions, ask_for

_NAMED = 10


def without_zeros(name: str) -> str:
    """One export pads a number with zeros where another does not."""
    return name.lstrip("0") if name.isdecimal() else same_name(name)


def positions(wanted: Sequence[str], names: Sequence[str]) -> NDArray[np.int64]:
    """Where each is among the names, or -1. Case and padding count only where there is a doubt."""
    exact = {name: index for index, name in enumerate(names)}
    found = {name: exact.get(name, -1) for name in set(wanted)}
    forms: tuple[Callable[[str], str], ...] = (same_name, without_zeros)
    for form in forms:
        if lost := [name for name, index in found.items() if index < 0 and name]:
            counts = collections.Counter(map(form, exact))
            alike = {form(name): index for name, index in exact.items() if counts[form(name)] == 1}
            taken = set(wanted).intersection(exact) if form is without_zeros else ()
            near = {name: alike.get(form(name), -1) for name in lost}
            found |= {name: i for name, i in near.items() if i >= 0 and names[i] not in taken}
    return np.array([found[name] for name in wanted], dtype=np.int64)


def joined(table: Table, side: Table, problems: list[Problem]) -> Table:
    """The table's own values stay. `side` has only records that it lists."""
    key, sheet = table.schema.join_key, side.grid.name
    at = positions(table[key].tolist(), side[key].tolist())
    entries = [c for c in table.schema.columns if c.key in side.places and c.key != key]
    taken: list[str] = []
    warnings: list[Problem] = []
    for entry in (entry for entry in entries if not entry.tells_apart):
        offered = (at >= 0) & side.given(entry.key)[at]
        values, is_given = side[entry.key][at], table.given(entry.key)
        if entry.kind != "text" and not entry.is_aside:
            for record in np.flatnonzero(offered & is_given & (values != table[entry.key]))[:1]:
                rival = _rival(table, side, entry, int(record), int(at[record]))
                (problems if _is_joined(table, entry.key, record) else warnings).append(rival)
        if (fills := offered & ~is_given).any():
            origin = Origin(side, np.where(fills, at, -1))
            source = f"{sheet}, {side.sources[entry.key]}"
            table = _with_currencies(table, side, entry.key, origin)
            table = table.filled(entry.key, fills, values, source, origin)
            table = replace(table, headers={**side.headers, **table.headers})
            taken += [] if entry.is_aside else [plain_name(entry.label)]
    if side.history and not table.history:
        history = side.history.select(at)
        table = replace(table, history=replace(history, demand=history.demand * (at >= 0)[:, None]))
        taken.append("history")
    if len(absent := np.flatnonzero(at < 0)):
        names = f"{counted(len(absent), 'listed part')}: {listed(table[key][absent], _NAMED)}"
        warnings.append(table.problem(key, int(absent[0]), f"{sheet} has no row for {names}."))
    reading = f"Joined by {side.headers[key]}, for {listed(taken, 20) or 'nothing new'}: "
    unused = [] if taken else [f"{sheet} gives nothing that {table.grid.name} lacks."]
    return table.noting([*side.warnings, *warnings, *unused], reading + " ".join(side.reading))


def _is_joined(table: Table, key: str, record: int) -> bool:
    return any(origin.records[record] >= 0 for origin in table.origins.get(key, ()))


def _rival(table: Table, side: Table, entry: Column, record: int, other: int) -> Problem:
    name, here = plain_name(entry.label), table.problem(entry.key, record, "")
    fate = "" if _is_joined(table, entry.key, record) else ", which is used"
    text = (
        f"{name} of {quoted(table[table.schema.join_key][record])} differs from that in"
        f" {here.sheet}!{here.cell}{fate}. To take this sheet's, choose its header on a Columns"
        f' sheet, or use --column "{name}={side.grid.name}!{side.headers[entry.key]}".'
    )
    return side.problem(entry.key, other, text)


def _with_currencies(table: Table, side: Table, key: str, origin: Origin) -> Table:
    if key not in side.currencies:
        return table
    own = table.currencies.get(key, np.full(len(table), "", dtype=object))
    both = np.where(origin.records >= 0, side.currencies[key][origin.records], own)
    return replace(table, currencies={**table.currencies, key: both})


def with_defaults(
    table: Table, defaults: Mapping[str, Wish], style: Conventions, problems: list[Problem]
) -> Table:
    for entry in (entry for entry in table.schema.columns if entry.key in defaults):
        wish, lacking = defaults[entry.key], ~table.given(entry.key)
        match = Match(entry, -1, stated=wish.unit)
        own = style if wish.sheet else Conventions(file_mark=".")
        reader = ColumnReader(match, [wish.value], lambda _, text, w=wish: w.problem(text), own)  # type: ignore[misc]
        (value,) = read_values(reader)
        if match.measure.fault or entry.key in table.schema.unique or entry.is_aside:
            fault = match.measure.fault or "cannot be the same for every row"
            reader.problems.append(wish.problem(f"{wish.name} {fault}. Correct it, or clear it."))
        problems += (replace(p, text=f"In the default, {p.text}") for p in reader.problems)
        if not lacking.any():
            table = table.noting([], f"The default for {entry.label} is not needed.")
            continue
        unit = wish.unit or entry.unit
        source = f"the default of {text_of(wish.value)}{f' ({unit})' if unit else ''}"
        text = f"{plain_name(entry.label)} is {source} in {counted(lacking.sum(), 'row')}"
        if not lacking.all():
            text += f" ({listed(map(table.row_number, np.flatnonzero(lacking)))})"
        table = table.filled(entry.key, lacking, value, source).noting(reader.warnings, f"{text}.")
    return table


def blank_problems(table: Table) -> Iterator[Problem]:
    """The blanks that nothing has filled, in the columns that allow none."""
    key = table.schema.join_key
    for entry in (c for c in table.schema.columns if c.blank is None and c.key in table.blanks):
        name, records = plain_name(entry.label), np.flatnonzero(table.blanks[entry.key])
        default = f'--default "{entry.label}=VALUE"'
        for record in records:
            text = f"{name} is blank. {ask_for(entry)}"
            if origins := table.origins.get(entry.key):
                sheets = " or ".join(origin.table.grid.name for origin in origins)
                text = f"{quoted(table[key][record])} has no {name} on {sheets}. Add it there."
            if record == records[0] and (entry.kind == "flag" or (entry.kind in NUMERIC and key)):
                text += f" To fill every such blank, use {default} or a Columns sheet."
            yield table.problem(entry.key if entry.key in table.places else key, record, text)
