"""This takes each setting from an option, or a label above the header, or the Settings sheet."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, cast

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import Cell, text_of
from xlspares.tables.schema import Setting
from xlspares.tables.settings.setting_sources import NamedValue, Source
from xlspares.tables.table import Settings
from xlspares.tables.text.header_names import Match, canonical, names_of, plain_name
from xlspares.tables.text.numbers import numeral
from xlspares.tables.text.phrases import counted
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions

GOAL = "goal"
"""The budget and the targets are in this group."""
# As in Budget 2026, or FY26 budget.
_YEAR = re.compile(r"\b(for )?(FY ?[0-9]{2,4}|20[0-9]{2})([-/][0-9]{2,4})?\b", re.IGNORECASE)

Claim = tuple[Setting, Match, NamedValue]
"""This is a named value, with the setting that its name matches."""


def resolve(
    declared: tuple[Setting, ...],
    sources: Sequence[Source],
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
        for setting, match, said in claims:
            rival = _rival(setting, said, (other for other, _, _ in claims))
            reasons = (rule(setting, match, said, rival) for rule in PASSED_OVER)
            if reason := next(filter(None, reasons), ""):
                warnings.append(Concern.UNUSED.caution(said.problem(reason)))
                continue
            if rival and _slot(setting) in decided:
                text = f"Give {rival.label} or {setting.label}, not both."
                problems.append(said.problem(text))
            decided.add(_slot(setting))
            places[setting.key] = (said.sheet, said.address)
            try:
                reader = _reader(setting, match, said, conventions)
                values[setting.key] = _value(setting, reader, said)
                warnings += _cautions(reader, said)
                shown = next(iter(reader.currencies.values()), match.measure.currency)
                currency = currency or shown
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(problems)
    origins = {key: "!".join(place) if place[0] else "an option" for key, place in places.items()}
    reading = (f"{s.label} from {origins[s.key]}" for s in declared if s.key in places)
    return Settings(values, places, tuple(warnings), tuple(reading), currency)


def is_a_remark(setting: Setting, match: Match, said: NamedValue, rival: Setting | None) -> str:
    """Pass over a report's title block, in which Count or Objective is an everyday word."""
    text = text_of(said.cells[0])
    is_bare_key = said.sheet and match.rank and setting.kind == "choice"
    if is_bare_key and (numeral(text) or len(text.split()) > 2):
        meant = f"{setting.label}, which is {' or '.join(setting.choices)}"
        return f'"{said.name.strip()}" is taken as a remark, and not as {meant}.'
    return ""


def gives_way(setting: Setting, match: Match, said: NamedValue, rival: Setting | None) -> str:
    """Pass over a value that a sheet keeps for other planners, beside another of its group."""
    if rival and setting.gives_way and said.sheet:
        return f"{setting.label} is not used here, because {rival.label} is also given."
    return ""


PASSED_OVER = (is_a_remark, gives_way)
"""Each of these returns the warning with which a named value is left unused, or else ""."""


def _slot(setting: Setting) -> str:
    return setting.group or setting.key


def _rival(setting: Setting, said: NamedValue, given: Iterable[Setting]) -> Setting | None:
    """Return another setting of its group that the same source gives, and does not give way."""
    others = (s for s in given if s is not setting and _slot(s) == _slot(setting))
    return next((s for s in others if not (said.sheet and s.gives_way)), None)


def _best_claims(
    declared: tuple[Setting, ...], source: Source, rivals: Sequence[Setting]
) -> Iterable[Claim]:
    """Return, for each setting, the value that is given under the surest of its names."""
    matched = ((names_of(declared).match([_YEAR.sub("", said.name)]), said) for said in source)
    claims = [(cast(Setting, m.entry), m, said) for m, said in matched if m and _is_meant(m, said)]
    # A label of the planner's own, such as Order budget, shuts out a general one even when blank.
    has_own_goal = any(
        said.sheet and not match.rank and s.group == GOAL and canonical(s.label) != canonical(s.key)
        for s, match, said in claims
    )
    best: dict[str, Claim] = {}
    for setting, match, said in claims:
        is_shut_out = has_own_goal and setting.group == GOAL
        if not said.cells or (match.rank and (is_shut_out or _suits_rival(setting, said, rivals))):
            continue
        _, surest, kept = best.setdefault(setting.key, (setting, match, said))
        if (match.is_loose, match.rank) < (surest.is_loose, surest.rank):
            best[setting.key] = (setting, match, said)
        elif (
            said is not kept
            and match.rank == surest.rank
            and not match.is_loose
            and said.cells[0] != kept.cells[0]
        ):
            where = kept.address or "another option"
            raise InputError(said.problem(f"{setting.label} is also given in {where}. Keep one."))
    return best.values()


def _is_meant(match: Match, said: NamedValue) -> bool:
    """Return False for a loose label, or one beside the table, whose value could not suit."""
    if not said.cells or not (said.sheet and (match.is_loose or said.is_beside)):
        return True
    if said.is_beside and match.rank == 1 and canonical(match.entry.label) != canonical(said.name):
        return False
    reader = ColumnReader(match, said.cells[:1], said.locate, Conventions(file_mark="."))
    read_values(reader)
    return (
        not reader.problems
        and not match.measure.fault
        and (not said.is_beside or match.rank < 2 or not said.is_column)
    )


def _suits_rival(setting: Setting, said: NamedValue, rivals: Sequence[Setting]) -> bool:
    word = text_of(said.cells[0]).casefold()
    namesakes = (rival for rival in rivals if rival.key == setting.key)
    return word not in setting.choices and any(word in rival.choices for rival in namesakes)


def _reader(
    setting: Setting, match: Match, said: NamedValue, conventions: Conventions
) -> ColumnReader:
    first, *more = said.cells
    if said.sheet:
        # What follows the values on the row, such as a line of help, is not one of them.
        wordless = itertools.takewhile(lambda c: not re.search(r"[^\W\d]{2}", text_of(c)), more)
        more = [] if setting.count == 1 else list(wordless)
    cells = [first, *more]
    if setting.count != 1 and setting.kind != "text":
        cells = [piece for cell in cells for piece in _pieces(cell)]
    if setting.count not in ("many", len(cells)):
        wanted = "one value" if setting.count == 1 else f"{setting.count} values, such as 0; 3000"
        text = f"{plain_name(setting.label)} has {counted(len(cells), 'value')}. Give {wanted}."
        raise InputError(said.problem(text))
    # An option is read the same way whatever the file's locale.
    style = conventions if said.sheet else Conventions(date_order=conventions.date_order)
    style = replace(style, file_mark=said.file_mark)
    return ColumnReader(match, cells, said.locate, style)


def _cautions(reader: ColumnReader, said: NamedValue) -> list[Caution]:
    texts = list(reader.match.cautions(f'"{said.name.strip()}"'))
    if said.is_column:
        text = f'The column "{said.name}" has one value, which is taken as that setting.'
        texts.append((Concern.ASSUMED, text))
    return [*reader.cautions, *(kind.caution(said.problem(text)) for kind, text in texts)]


def _value(setting: Setting, reader: ColumnReader, said: NamedValue) -> Any:
    if fault := reader.match.measure.fault:
        text = f'"{said.name.strip()}" {fault}. Give it as {setting.label}.'
        raise InputError(said.problem(text))
    values = read_values(reader).tolist()
    if reader.problems:
        raise InputError(reader.problems)
    if setting.kind == "whole":
        values = [int(value) for value in values]
    return values[0] if setting.count == 1 else tuple(values)


def _pieces(cell: Cell) -> list[Cell]:
    """Split a list in one cell: `250; 500`, `250, 500`, `0 to 3000`. `1,000` stays whole."""
    if not isinstance(cell, str):
        return [cell]
    is_one_number = re.fullmatch(r"[1-9][0-9]?(,[0-9]{3})+", cell)
    if re.fullmatch(r"[0-9.]+(,[0-9.]+)+", cell) and not is_one_number:
        return list(cell.split(","))
    return list(re.split(r"\s*;\s*|,\s+|\s+to\s+|(?<=\d)\s*[-–]\s*(?=\d)|\s+(?=\d)", cell.strip()))
