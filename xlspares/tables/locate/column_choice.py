"""This chooses the sheet's column to read for each key, and warns of those that it passes over."""

import itertools
import re
from collections.abc import Iterable, Sequence

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import CellError, text_of
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import MissingColumn
from xlspares.tables.schema import HISTORY, Column
from xlspares.tables.text.header_names import Match, plain_name
from xlspares.tables.text.header_units import IS_MONEY
from xlspares.tables.text.numbers import is_number

Candidate = tuple[int, Match]


def choose_columns(layout: Layout) -> tuple[dict[str, Candidate], list[Caution]]:
    """Return one column for each key, and a warning wherever the choice is in doubt.

    Of two names for text the better wins. Two sets of figures need the user's choice, unless one
    is under a stand-in or is loosely matched.
    """
    chosen: dict[str, Candidate] = {}
    problems: list[Problem] = []
    warnings: list[Caution] = []
    for entry in (column for column in layout.schema.columns if column.key in layout.matches):
        filled, is_quiet = [], entry.is_aside and not entry.is_lenient
        for column, match in layout.matches[entry.key]:
            if not layout.is_filled(column):
                continue
            if reason := _reason_to_skip(layout, entry, column, match):
                unread = Concern.UNUSED.caution(layout.problem(column, reason, entry.key))
                warnings += [] if is_quiet else [unread]
            else:
                filled.append((column, match))
        filled.sort(key=lambda found: _demerits(layout, entry, *found))
        if filled or entry.required:
            chosen[entry.key] = first = (filled or layout.matches[entry.key])[0]
            rank = _demerits(layout, entry, *first)
            equals = [found for found in filled[1:] if _demerits(layout, entry, *found) == rank]
            if not (entry.tells_apart or entry.is_lenient):
                problems += _rivals(layout, first, equals)
            warnings += () if is_quiet else _doubts(layout, first, filled[1:])
    if problems:
        raise InputError(problems)
    return chosen, warnings


def _demerits(layout: Layout, entry: Column, column: int, match: Match) -> tuple[bool, ...]:
    is_line = entry.kind == "text" and match.is_alias and _holds_line_numbers(layout, column)
    is_second = match.is_stand_in != entry.stand_ins_win
    return bool(match.measure.fault), is_line, match.is_loose, is_second


def _holds_line_numbers(layout: Layout, column: int) -> bool:
    """Return whether a column counts 1, 2, 3 or 10, 20, 30, perhaps restarting now and then."""
    texts = map(text_of, layout.sample(column))
    numbers = [text.rstrip(".") for text in texts if text and not text[0].isalpha()]
    if not numbers or not all(text.isdecimal() and len(text) < 7 for text in numbers):
        return False
    lines = list(map(int, numbers))
    step = 10 if all(line % 10 == 0 for line in lines) else 1
    pairs = itertools.pairwise([0, *lines])
    return 3 * sum(0 < b - a <= 2 * step or b == step for a, b in pairs) >= 2 * len(lines)


def _reason_to_skip(layout: Layout, entry: Column, column: int, match: Match) -> str:
    """Return why a column is not what its header suggests, or "". A user's mapping stands."""
    header, name = layout.header(column), plain_name(entry.label)
    is_loose = match.is_loose and not entry.required
    is_vague = match.is_stand_in or (entry.has_vague_aliases and match.is_alias)
    is_vague = entry.kind != "text" and (is_vague or is_loose) and entry.kind != "flag"
    cells = (layout.grid.cell(row, column) for row in layout.body)
    is_figure = (is_number(cell) or type(cell) is CellError for cell in cells)
    if is_vague and not entry.choices and not any(is_figure):
        return f'"{header}" holds no numbers, so it is not read as {name}.'
    groups = [group for group in layout.schema.one_of if entry.is_among(group)]
    rest = [c for group in groups for c in group if c.key != entry.key and c.blank != 0]
    is_spare = not groups or any(map(layout.gives, rest)) or (HISTORY in rest and layout.log)
    is_droppable = entry.is_lenient or (is_loose and is_spare and match.measure.fault != IS_MONEY)
    if match.measure.fault and is_droppable:
        return f'"{header}" {match.measure.fault}, so it is not read as {name}.'
    if is_loose and is_spare and HISTORY in rest:
        return f'"{header}" is not read as {name}. To use it, head it "{entry.label}".'
    beside = entry.fallbacks_unless_beside if is_loose else entry.unless_beside
    if beside and not match.is_mapped and (is_loose or not match.is_alias):
        for other in map(layout.header, layout.headers):
            if re.search(beside, other, re.IGNORECASE):
                return (
                    f'"{header}" is not read as {name}, because of the column "{other}". To use it,'
                    f' head it "{entry.label if is_loose else entry.aliases[0]}".'
                )
    return ""


def _rivals(layout: Layout, first: Candidate, others: Sequence[Candidate]) -> Iterable[Problem]:
    read, match = first
    for column, other in others:
        is_outranked = match.entry.kind == "text" and other.rank > match.rank
        is_optional = match.is_loose and not match.entry.required
        if is_outranked or match.is_stand_in or is_optional:
            continue
        if layout.grid.column(read, layout.body) != layout.grid.column(column, layout.body):
            name = plain_name(match.entry.label)
            both = f"Both {layout.describe(read)} and {layout.describe(column)} could be {name}."
            remedy = f'Rename one, or choose with --column "{name}={layout.header(read)}".'
            yield MissingColumn.at(layout, column, match.entry.label, both, remedy)


def _doubts(layout: Layout, first: Candidate, others: Sequence[Candidate]) -> Iterable[Caution]:
    read, match = first
    name, key = plain_name(match.entry.label), match.entry.key
    if match.is_stand_in:
        text = f'"{layout.header(read)}" is read as {name}. If it is something else, rename it.'
        yield Concern.ASSUMED.caution(layout.problem(read, text, key))
    for column, other in others if match.entry.kind != "text" else ():
        is_same = layout.grid.column(read, layout.body) == layout.grid.column(column, layout.body)
        has_stand_in = match.is_stand_in or other.is_stand_in
        if has_stand_in or not (is_same or other.measure.fault == IS_MONEY):
            remedy = f"put all the units in one column headed {name}, and rename these"
            text = (
                f'"{layout.header(column)}" is not counted, because "{layout.header(read)}" is read'
                f" as {name}. If that is wrong, {remedy if has_stand_in else 'rename one'}."
            )
            yield Concern.UNUSED.caution(layout.problem(column, text, key))
