"""Resolving settings: an option, then a label above the header, then the Settings sheet."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, cast

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import Cell, text_of
from xlspares.tables.schema import Setting
from xlspares.tables.settings.setting_sources import NamedValue, SettingSource
from xlspares.tables.table import Settings
from xlspares.tables.text.header_names import Match, canonical, names_of, plain_name
from xlspares.tables.text.numbers import numeral
from xlspares.tables.text.phrases import counted
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions

GOAL = "goal"
"""The group of the budget and the targets."""
# As in Budget 2026, or FY26 budget.
_YEAR = re.compile(r"\b(for )?(FY ?[0-9]{2,4}|20[0-9]{2})([-/][0-9]{2,4})?\b", re.IGNORECASE)

Claim = tuple[Setting, Match, NamedValue]
"""A statement, and the setting that its name matches."""


def resolve(
    declared: tuple[Setting, ...],
    sources: Sequence[SettingSource],
    conventions: Conventions,
    rivals: Sequence[Setting] = (),
) -> Settings:
    """Take each setting from the first source that gives it.

    `rivals` are other planners' settings: `Method | lip` is passed over if it suits one of them.
    """
    values = {setting.key: setting.default for setting in declared}
    places: dict[str, tuple[str, str]] = {}
    problems: list[Problem] = []
    warnings: list[Caution] = []
    decided: set[str] = set()
    currency = ""
    for source in sources:
        claims = [c for c in _best_claims(declared, source, rivals) if _slot(c[0]) not in decided]
        for setting, match, named in claims:
            rival = _rival(setting, named, (other for other, _, _ in claims))
            reasons = (rule(setting, match, named, rival) for rule in PASSED_OVER)
            if reason := next(filter(None, reasons), ""):
                warnings.append(Concern.UNUSED.caution(named.problem(reason)))
                continue
            if rival and _slot(setting) in decided:
                text = f"Give {rival.label} or {setting.label}, not both."
                problems.append(named.problem(text))
            decided.add(_slot(setting))
            places[setting.key] = (named.sheet, named.address)
            try:
                reader = _reader(setting, match, named, conventions)
                values[setting.key] = _value(setting, reader, named)
                warnings += _cautions(reader, named)
                currency = currency or next(
                    iter(reader.currencies.values()), match.measure.currency
                )
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(problems)
    origins = {key: "!".join(place) if place[0] else "an option" for key, place in places.items()}
    reading = (f"{s.label} from {origins[s.key]}" for s in declared if s.key in places)
    return Settings(values, places, tuple(warnings), tuple(reading), currency)


def is_a_remark(setting: Setting, match: Match, named: NamedValue, rival: Setting | None) -> str:
    """A report's title block, in which a key such as Count or Objective is an everyday word."""
    text = text_of(named.cells[0])
    is_bare_key = named.sheet and match.rank and setting.kind == "choice"
    if is_bare_key and (numeral(text) or len(text.split()) > 2):
        meant = f"{setting.label}, which is {' or '.join(setting.choices)}"
        return f'"{named.name.strip()}" is taken as a remark, and not as {meant}.'
    return ""


def gives_way(setting: Setting, match: Match, named: NamedValue, rival: Setting | None) -> str:
    """A sheet that keeps a value for other planners, beside another of its group for this one."""
    if rival and setting.gives_way and named.sheet:
        return f"{setting.label} is not used here, because {rival.label} is also given."
    return ""


PASSED_OVER = (is_a_remark, gives_way)
"""Each gives the warning with which a statement is left unused, or else ""."""


def _slot(setting: Setting) -> str:
    return setting.group or setting.key


def _rival(setting: Setting, named: NamedValue, given: Iterable[Setting]) -> Setting | None:
    """Another of its group that the same source gives, and that does not give way."""
    others = (s for s in given if s is not setting and _slot(s) == _slot(setting))
    return next((s for s in others if not (named.sheet and s.gives_way)), None)


def _best_claims(
    declared: tuple[Setting, ...], source: SettingSource, rivals: Sequence[Setting]
) -> Iterable[Claim]:
    """For each setting, the statement that has the surest of its names."""
    matched = ((names_of(declared).match([_YEAR.sub("", named.name)]), named) for named in source)
    claims = [
        (cast(Setting, m.entry), m, named) for m, named in matched if m and _is_meant(m, named)
    ]
    # A label of the planner's own, such as Order budget, shuts out a general one even when blank.
    has_own_goal = any(
        named.sheet
        and not match.rank
        and s.group == GOAL
        and canonical(s.label) != canonical(s.key)
        for s, match, named in claims
    )
    best: dict[str, Claim] = {}
    for setting, match, named in claims:
        is_shut_out = has_own_goal and setting.group == GOAL
        if not named.cells or (
            match.rank and (is_shut_out or _suits_rival(setting, named, rivals))
        ):
            continue
        _, surest, kept = best.setdefault(setting.key, (setting, match, named))
        if (match.is_loose, match.rank) < (surest.is_loose, surest.rank):
            best[setting.key] = (setting, match, named)
        elif (
            named is not kept
            and match.rank == surest.rank
            and not match.is_loose
            and named.cells[0] != kept.cells[0]
        ):
            where = kept.address or "another option"
            raise InputError(named.problem(f"{setting.label} is also given in {where}. Keep one."))
    return best.values()


def _is_meant(match: Match, named: NamedValue) -> bool:
    """A label that is only loosely ours, or beside the table, must have a value that could suit."""
    if not named.cells or not (named.sheet and (match.is_loose or named.is_beside)):
        return True
    if (
        named.is_beside
        and match.rank == 1
        and canonical(match.entry.label) != canonical(named.name)
    ):
        return False
    reader = ColumnReader(match, named.cells[:1], named.locate, Conventions(file_mark="."))
    read_values(reader)
    return (
        not reader.problems
        and not match.measure.fault
        and (not named.is_beside or match.rank < 2 or not named.is_column)
    )


def _suits_rival(setting: Setting, named: NamedValue, rivals: Sequence[Setting]) -> bool:
    word = text_of(named.cells[0]).casefold()
    namesakes = (rival for rival in rivals if rival.key == setting.key)
    return word not in setting.choices and any(word in rival.choices for rival in namesakes)


def _reader(
    setting: Setting, match: Match, named: NamedValue, conventions: Conventions
) -> ColumnReader:
    first, *more = named.cells
    if named.sheet:
        # What follows the values on the row, such as a line of help, is not one of them.
        wordless = itertools.takewhile(lambda c: not re.search(r"[^\W\d]{2}", text_of(c)), more)
        more = [] if setting.count == 1 else list(wordless)
    cells = [first, *more]
    if setting.count != 1 and setting.kind != "text":
        cells = [piece for cell in cells for piece in _pieces(cell)]
    if setting.count not in ("many", len(cells)):
        wanted = "one value" if setting.count == 1 else f"{setting.count} values, such as 0; 3000"
        text = f"{plain_name(setting.label)} has {counted(len(cells), 'value')}. Give {wanted}."
        raise InputError(named.problem(text))
    # An option is read the same way whatever the file's locale.
    style = conventions if named.sheet else Conventions(date_order=conventions.date_order)
    style = replace(style, file_mark=named.file_mark)
    return ColumnReader(match, cells, named.locate, style)


def _cautions(reader: ColumnReader, named: NamedValue) -> list[Caution]:
    texts = list(reader.match.cautions(f'"{named.name.strip()}"'))
    if named.is_column:
        text = f'The column "{named.name}" has one value, which is taken as that setting.'
        texts.append((Concern.ASSUMED, text))
    return [*reader.cautions, *(kind.caution(named.problem(text)) for kind, text in texts)]


def _value(setting: Setting, reader: ColumnReader, named: NamedValue) -> Any:
    if fault := reader.match.measure.fault:
        text = f'"{named.name.strip()}" {fault}. Give it as {setting.label}.'
        raise InputError(named.problem(text))
    values = read_values(reader).tolist()
    if reader.problems:
        raise InputError(reader.problems)
    if setting.kind == "whole":
        values = [int(value) for value in values]
    return values[0] if setting.count == 1 else tuple(values)


def _pieces(cell: Cell) -> list[Cell]:
    """A list in one cell: `250; 500`, `250, 500`, `0 to 3000`. A lone `1,000` stays whole."""
    if not isinstance(cell, str):
        return [cell]
    is_one_number = re.fullmatch(r"[1-9][0-9]?(,[0-9]{3})+", cell)
    if re.fullmatch(r"[0-9.]+(,[0-9.]+)+", cell) and not is_one_number:
        return list(cell.split(","))
    return list(re.split(r"\s*;\s*|,\s+|\s+to\s+|(?<=\d)\s*[-–]\s*(?=\d)|\s+(?=\d)", cell.strip()))
