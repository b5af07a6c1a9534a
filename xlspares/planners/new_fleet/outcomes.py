"""Which rows of life data are failures, however the file says so, and which are of one system."""

from dataclasses import replace
from typing import Any

import numpy as np

from xlspares.errors import InputError
from xlspares.planners.new_fleet.intervals import BETWEEN, LEFT, with_intervals
from xlspares.tables.grid import quoted
from xlspares.tables.locate.missing_columns import MissingColumn
from xlspares.tables.schema import Column
from xlspares.tables.table import Settings, Table, listed
from xlspares.tables.text.header_names import canonical, names_of
from xlspares.tables.text.languages import in_english

_FAILED = (
    *("F", "failed", "failure", "fail", "fails", "failures", "replacement", "replaced", "repair"),
    *("removed", "removal", "unscheduled", "event", "dead", "died", "broken", "exact", "observed"),
    *("uncensored", "not censored", "complete", "defective", *LEFT, *BETWEEN),
)
_SURELY_RUNNING = (
    *("censored", "right censored", "suspended", "suspension", "running", "still running"),
    *("survived", "survivor", "unfailed", "not failed", "no failure", "in service", "on wing"),
)
_RUNNING = (
    *_SURELY_RUNNING,
    *("S", "C", "RC", "cens", "censor", "right", "susp", "end", "OK", "working", "operating"),
    *("alive", "surviving", "installed", "serviceable", "scheduled", "active"),
)


def _spellings(failure: Any, running: Any) -> tuple[tuple[str, Any], ...]:
    return (*((word, failure) for word in _FAILED), *((word, running) for word in _RUNNING))


FAILED = Column(
    key="failed",
    label="Failed",
    kind="flag",
    help="1 or F for a failure; 0 or S for a unit still running. Left or Interval for a failure"
    " that an inspection found.",
    aliases=("Status", "Failure", "Event", "State", "F/S"),
    fallbacks=(
        *("Fail", "Is failed", "Failed flag", "Failure flag", "Failure indicator", "Outcome"),
        *("Event indicator", "Event observed", "Event type", "F or S", "State F or S", "Delta"),
    ),
    spellings=_spellings(True, False),
    suspects=r"censor|\bcens\b|suspen|surviv",
    suspects_always=True,
)
ASIDES = (
    Column(
        key="censored",
        label="Censored",
        kind="flag",
        help="Instead of Failed: 1 for a unit still running, and 0 for a failure.",
        aliases=("Suspended", "Suspension", "Still running", "Right censored", "Survived"),
        fallbacks=("Still installed", "Still in service", "Still working", "Still fitted"),
        affixes=("Is", "Flag"),
        spellings=_spellings(False, True),
        is_aside=True,
    ),
    Column(
        key="censoring",
        label="Censoring",
        kind="choice",
        choices=("failed", "censored"),
        help="The same in words. Its 0 and 1 are refused, as programs differ on what they mean.",
        aliases=("Censor", "Cens", "Censorship"),
        affixes=("Indicator", "Code", "Flag", "Status", "Type"),
        spellings=(
            *_spellings("failed", "censored"),
            *(("0", "coded"), ("1", "coded")),
            *((word, "censored") for word in ("yes", "y", "true")),
            *((word, "failed") for word in ("no", "n", "false")),
        ),
        is_aside=True,
    ),
    Column(
        key="unit",
        label="Unit ID",
        kind="text",
        help="It is taken as the System where a unit has failures and then an end of watching.",
        aliases=("Unit", "Serial", "S/N", "Engine", "Machine", "ID", "Vehicle", "Equipment"),
        affixes=("ID", "Number"),
        is_aside=True,
        is_free_text=True,
        blank="",
    ),
)


def with_outcomes(table: Table, settings: Settings) -> Table:
    """With a Failed column, if the table says in any way which rows are failures."""
    return _with_systems(with_intervals(_with_failed(table)))


def _with_failed(table: Table) -> Table:
    said = {key: table[key] == failure for key, failure in _SENSES.items() if table.has(key)}
    if "censoring" in said and np.any(table["censoring"] == "coded"):
        if len(said) == 1:
            raise InputError(_doubtful_sense(table))
        del said["censoring"]
    if not said or (list(said) == ["failed"] and "failed" in table.blanks):
        return _by_content(table)
    (first, failed), *others = said.items()
    for key, other in others:
        text = f'This contradicts "{table.headers[first]}". Correct it, or rename one column.'
        table.refuse(key, (other != failed) & table.given(key) & table.given(first), text)
    header = table.headers[first]
    is_coded = set(table.texts(table.places[first])) <= {"0", "1"}
    if first == "failed" and is_coded and names_of(ASIDES[:1]).match([header]):
        text = f'"{header}" is read as Failed, so a 1 is a failure. If not, map it as Censored.'
        return table.noting([table.problem(first, 0, text)])
    return replace(table.but(failed=failed), places={**table.places, "failed": table.places[first]})


_SENSES = {"failed": True, "censored": False, "censoring": "failed"}
"""The value in each column that marks a failure."""


def _doubtful_sense(table: Table) -> MissingColumn:
    header = table.headers["censoring"]
    at = table.problem("censoring", int(np.argmax(table["censoring"] == "coded")), "")
    finding = f'Under "{header}", a 1 could mean a failure or a unit still running.'
    text = (
        f"{finding} Head the column Failed if it means a failure, and Censored if not, or use"
        f' --column "Failed={header}" or --column "Censored={header}".'
    )
    return MissingColumn(text, at.sheet, at.cell, table.schema.name, finding, FAILED.label)


def _by_content(table: Table) -> Table:
    """A column under any header, such as Failure mode, in which some units are still running."""
    sure, running = (set(map(canonical, words)) for words in (_SURELY_RUNNING, _RUNNING))
    width = max(len(table.grid.rows[row]) for row in table.rows)
    for column in sorted(set(range(width)) - set(table.places.values())):
        texts = table.texts(column)
        words = {text: canonical(in_english(text)) for text in set(texts)}
        if sure.isdisjoint(words.values()) and not {"right", "interval"} <= set(words.values()):
            continue
        if table.has("failed"):
            is_running = np.array([words[text] in running for text in texts])
            table = table.filled("failed", is_running & ~table.given("failed"), False, "its row")
            continue
        table = replace(table, places={**table.places, "failed": column})
        text = "This is blank, in the column that marks the units still running. Fill it in."
        table.refuse("failed", np.array([not text for text in texts]), text)
        failed = np.array([words[text] not in running for text in texts])
        marks = listed(quoted(text) for text in sorted(words) if words[text] in running)
        text = f"Rows marked {marks} are taken as still running, and all others as failures."
        return table.but(failed=failed).noting([table.problem("failed", failed.argmin(), text)])
    return table


def _with_systems(table: Table) -> Table:
    """An aircraft's number also recurs, but its rows do not rise to one end of watching."""
    is_measure = table.places.get("unit") == table.places.get("time unit")
    if is_measure or table.has("system") or not (table.has("unit") and table.has("failed")):
        return table
    groups = table.grouped("unit")
    if "" in groups or len(groups) == len(table):
        return table
    for records in groups.values():
        ends = table["time"][records][~table["failed"][records]]
        if len(ends) != 1 or ends[0] < table["time"][records].max():
            text = (
                f'"{table.headers["unit"]}" recurs, but each row is taken as a new unit\'s life. If'
                " these are the ages of units that were repaired, head the column System."
            )
            return table.noting([table.problem("unit", records[0], text)])
    text = (
        f'"{table.headers["unit"]}" is read as System: each unit is repaired, and goes on ageing.'
    )
    table = replace(table, places={**table.places, "system": table.places["unit"]})
    return table.but(system=table["unit"]).noting([table.problem("unit", 0, text)])
