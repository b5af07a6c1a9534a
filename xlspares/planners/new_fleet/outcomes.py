"""Find which rows of life data are failures, however the file says so, and which share a system."""

from dataclasses import replace

import numpy as np

from xlspares.errors import InputError
from xlspares.planners.new_fleet import schema
from xlspares.planners.new_fleet.intervals import assuming, with_intervals
from xlspares.planners.new_fleet.schema import CENSORED, CENSORING, FAILED, SYSTEM, TIME, UNIT_ID
from xlspares.tables.grid import quoted
from xlspares.tables.locate.missing_columns import MissingColumn
from xlspares.tables.schema import Column
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import canonical, names_of
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import listed

_SENSES: dict[Column, object] = {FAILED: True, CENSORED: False, CENSORING: "failed"}
"""This has the value that marks a failure in each column."""


def with_outcomes(table: Table) -> Table:
    """Give the table a Failed column, if it says in any way which rows are failures."""
    return _with_systems(with_intervals(_with_failed(table)))


def _with_failed(table: Table) -> Table:
    said = {c: table[c] == failure for c, failure in _SENSES.items() if table.has(c)}
    if CENSORING in said and np.any(table[CENSORING] == "coded"):
        if len(said) == 1:
            raise InputError(_doubtful_sense(table))
        del said[CENSORING]
    if not said or (list(said) == [FAILED] and FAILED.key in table.blanks):
        return _by_content(table)
    (first, failed), *others = said.items()
    header, place = table.header(first), table.places[first.key]
    for column, other in others:
        text = f'This contradicts "{header}". Correct it, or rename one column.'
        table.refuse(column, (other != failed) & table.given(column) & table.given(first), text)
    is_coded = set(table.texts(place)) <= {"0", "1"}
    if first is FAILED and is_coded and names_of((CENSORED,)).match([header]):
        text = f'"{header}" is read as Failed, so a 1 is a failure. If not, map it as Censored.'
        return assuming(table, first, 0, text)
    return replace(table.but(FAILED, failed), places={**table.places, FAILED.key: place})


def _doubtful_sense(table: Table) -> MissingColumn:
    header = table.header(CENSORING)
    at = table.problem(CENSORING, np.argmax(table[CENSORING] == "coded"), "")
    finding = f'Under "{header}", a 1 could mean a failure or a unit still running.'
    text = (
        f"{finding} Head the column Failed if it means a failure, and Censored if not, or use"
        f' --column "Failed={header}" or --column "Censored={header}".'
    )
    return MissingColumn(text, at.sheet, at.cell, table.schema.name, finding, FAILED.label)


def _by_content(table: Table) -> Table:
    """Read the outcomes from any column, such as Failure mode, that marks units still running."""
    sure, running = set(map(canonical, schema.SURELY_RUNNING)), set(map(canonical, schema.RUNNING))
    width = max(len(table.grid.rows[row]) for row in table.rows)
    for column in sorted(set(range(width)) - set(table.places.values())):
        texts = table.texts(column)
        words = {text: canonical(in_english(text)) for text in set(texts)}
        if sure.isdisjoint(words.values()) and not {"right", "interval"} <= set(words.values()):
            continue
        if table.has(FAILED):
            is_running = np.array([words[text] in running for text in texts])
            table = table.filled(FAILED, is_running & ~table.given(FAILED), False, "its row")
            continue
        table = replace(table, places={**table.places, FAILED.key: column})
        text = "This is blank, in the column that marks the units still running. Fill it in."
        table.refuse(FAILED, np.array([not text for text in texts]), text)
        failed = np.array([words[text] not in running for text in texts])
        marks = listed(quoted(text) for text in sorted(words) if words[text] in running)
        text = f"Rows marked {marks} are taken as still running, and all others as failures."
        return assuming(table.but(FAILED, failed), FAILED, failed.argmin(), text)
    return table


def _with_systems(table: Table) -> Table:
    """Take a Unit ID as the System if its rows rise to one end of watching, as a tail's do not."""
    is_measure = table.places.get(UNIT_ID.key) == table.places.get(f"{TIME.key} unit")
    if is_measure or table.has(SYSTEM) or not (table.has(UNIT_ID) and table.has(FAILED)):
        return table
    groups, header = table.grouped(UNIT_ID), table.header(UNIT_ID)
    if "" in groups or len(groups) == len(table):
        return table
    for records in groups.values():
        ends = table[TIME][records][~table[FAILED][records]]
        if len(ends) != 1 or ends[0] < table[TIME][records].max():
            text = (
                f'"{header}" recurs, but each row is taken as a new unit\'s life. If'
                " these are the ages of units that were repaired, head the column System."
            )
            return assuming(table, UNIT_ID, records[0], text)
    text = f'"{header}" is read as System: each unit is repaired, and goes on ageing.'
    table = replace(table, places={**table.places, SYSTEM.key: table.places[UNIT_ID.key]})
    return assuming(table.but(SYSTEM, table[UNIT_ID]), UNIT_ID, 0, text)
