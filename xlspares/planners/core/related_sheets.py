"""These rules find the sheets that go with a list: its log, and those that add columns to it."""

import functools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from xlspares.cautions import Caution, Concern
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request, schemas_of
from xlspares.tables.combine.joins import without_zeros
from xlspares.tables.grid import Grid, text_of
from xlspares.tables.history.flying_hours import is_hours_label
from xlspares.tables.locate.headers import find_layout
from xlspares.tables.locate.layout import Layout
from xlspares.tables.schema import HISTORY, Column, Schema
from xlspares.tables.settings.column_mapping import by_key, headings_of
from xlspares.tables.settings.setting_sources import SETTINGS_SHEET
from xlspares.tables.text.header_names import canonical, match_as, names_of, plain_name
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import listed

_LOG_NAME = re.compile(r"remov|issue|usage|history|\blog\b|movement|consumption", re.IGNORECASE)
_SIDE_NAME = re.compile(r"inventory|warehouse|stores?\b|orders|\bpos?\b|prices|costs|lead.?times")
_SAMPLED = 5_000


def is_named(layout: Layout) -> bool:
    return canonical(layout.grid.name) == canonical(layout.schema.name)


def is_for_settings(grid: Grid) -> bool:
    return canonical(grid.name) == canonical(SETTINGS_SHEET) or bool(headings_of(grid))


def _values(layout: Layout, column: int, most: int | None = None) -> set[str]:
    cells = set(layout.grid.column(column, layout.body[:most]))
    return {without_zeros(text) for cell in cells if (text := text_of(cell))}


def _beside(layout: Layout, grid: Grid, schema: Schema, request: Request) -> Layout | None:
    """Find a table that names the list's records, in whichever of its columns does so."""
    key, mappings = schema.join_key, by_key(request.mappings.headers, schema)
    # A column letter is the list's own, unless the sheet or the table is named with it.
    is_letter = {k for k, w in mappings.items() if re.fullmatch("[A-Z]{1,2}", text_of(w.value))}
    theirs = {k for k in is_letter if not schema.is_log or (k == key and not mappings[k].table)}
    mappings = {k: mapping for k, mapping in mappings.items() if k not in theirs}
    side = find_layout(grid, schema, mappings)
    if side is None or key not in layout.matches:
        return side
    own = side.matches.get(key, [])
    if (
        own
        and own[0][1].is_mapped
        and ((schema.is_log and mappings[key].table) or "!" in mappings[key].value)
    ):
        return side
    if own and own[0][1].is_mapped:
        others = {k: mapping for k, mapping in mappings.items() if k != key}
        own = [*own, *(find_layout(grid, schema, others) or side).matches.get(key, [])]
    # The list itself is tried as its own log, and then shares all of its names.
    is_same = grid is layout.grid and side.body == layout.body and len(own) == 1
    if is_same and own[0][0] in dict(layout.matches[key]) and _values(side, own[0][0], 1):
        return side
    names = set().union(*(_values(layout, column) for column, _ in layout.matches[key]))
    shared = [len(names & _values(side, column, _SAMPLED)) for column, _ in own]
    if any(shared):
        return replace(side, matches={**side.matches, key: [own[shared.index(max(shared))]]})
    return _keyed_by_content(side, names) or side


def _keyed_by_content(side: Layout, names: set[str]) -> Layout | None:
    """Find the column that holds the list's names. Short numbers could be quantities instead."""
    telling = {name for name in names if len(name) > 4 or not name.isdecimal()}
    columns = {column: _values(side, column, _SAMPLED) for column in side.unused()}
    best = max(columns, key=lambda column: len(columns[column] & telling), default=None)
    if best is None or 2 * len(columns[best] & telling) < max(
        min(len(columns[best]), len(names)), 1
    ):
        return None
    entry = next(column for column in side.schema.columns if column.key == side.schema.join_key)
    text = f"{side.describe(best)} is read as {entry.label}, since it holds those of the list."
    matches = {**side.matches, entry.key: [(best, match_as(entry, [side.header(best)]))]}
    return replace(
        side, matches=matches, cautions=(Concern.ASSUMED.caution(side.problem(best, text)),)
    )


def is_named_log(layout: Layout, log: Layout) -> bool:
    """The sheet has the log's own name, as in the template, and has been filled in."""
    return (
        is_named(log)
        and any(map(log.is_filled, log.headers))
        and layout.grid.rows is not log.grid.rows
    )


def supplies_history(layout: Layout, log: Layout) -> bool:
    """The sheet has dated entries under any name, beside a list that lacks its demand."""
    if any(map(layout.holds, layout.schema.marks)) or layout.grid.rows is log.grid.rows:
        return False
    _, has_date, has_quantity = (log.holds(column) for column in log.schema.columns[:3])
    is_likely = has_quantity or bool(_LOG_NAME.search(in_english(log.grid.name)))
    return has_date and is_likely and not log.missing()


def is_the_list_itself(layout: Layout, log: Layout) -> bool:
    """The list is dated entries in which parts recur, and not dated batches of stock."""
    part, _, quantity = log.schema.columns[:3]
    if layout.grid.rows is not log.grid.rows or log.missing() or log.is_empty:
        return False
    counts = {column for column, _ in log.matches.get(quantity.key, ())}
    marked = layout.matched(lambda entry: entry.is_among(layout.schema.marks))
    if layout.holds(HISTORY) or any(layout.is_filled(c) for c in set(marked) - counts):
        return False
    names = list(map(text_of, log.grid.column(log.matches[part.key][0][0], log.body[:_SAMPLED])))
    recur = len(set(names) - {""}) < sum(map(bool, names))
    is_moved = bool(marked or log.matched(lambda entry: entry.is_aside))
    is_moved |= bool(_LOG_NAME.search(in_english(log.grid.name)))
    return recur and (is_moved or (log.holds(quantity) and not layout.telling_apart))


LOG_RULES = (is_named_log, supplies_history, is_the_list_itself)


def find_log(layout: Layout, logs: Sequence[Layout]) -> Layout | None:
    return next((log for rule in LOG_RULES for log in logs if rule(layout, log)), None)


def with_related_sheets(layout: Layout, request: Request) -> Layout:
    grids = [grid for grid in request.grids if not is_for_settings(grid)]
    if layout.schema.history:
        hours = next((g for g in grids if g is not layout.grid and is_hours_label(g.name)), None)
        layout, grids = replace(layout, hours=hours), [g for g in grids if g is not hours]
    if layout.schema.log:
        layout = _with_log(layout, grids, request)
    used = [sheet.grid.rows for sheet in (layout, layout.log) if sheet]
    others = [grid for grid in grids if not any(grid.rows is rows for rows in used)]
    if not (others and layout.schema.join_key in layout.matches):
        return layout
    layout = _with_joins(layout, others, request)
    is_spare = layout.log and not is_named(layout.log) and not layout.log.grid.is_attached
    if (
        is_spare
        and layout.log
        and not layout.is_own_log
        and any(map(layout.gives, layout.schema.marks))
    ):
        return replace(layout, log=None)
    return layout


def _with_log(layout: Layout, grids: Iterable[Grid], request: Request) -> Layout:
    schema = layout.schema.log
    assert schema is not None
    chosen = [
        w.value.casefold()
        for w in request.mappings.sheets
        if canonical(w.table) == canonical(schema.name)
    ]
    logs = [log for grid in grids if (log := _beside(layout, grid, schema, request))]
    log = next((log for log in logs if log.grid.name.casefold() in chosen), None)
    log = log or find_log(layout, logs)
    if log is None:
        return layout
    if log.missing() and not layout.missing() and not log.grid.is_attached:
        text = f"{log.grid.name} is not used: as a log, it needs a part and a date in each row."
        return layout.warning(Concern.UNUSED.caution(text))
    log = replace(log, defaults=by_key(request.mappings.defaults, schema))
    if log.grid.rows is not layout.grid.rows:
        return replace(layout, log=log)
    marks = {column.key for column in layout.schema.marks}
    own = {key: found for key, found in layout.matches.items() if key not in marks}
    layout = replace(layout, matches=own, shared=frozenset(log.matched()))
    text = f"{layout.grid.name} is read as a log: each row is one removal or movement."
    log = replace(log, shared=frozenset(log.headers))
    return replace(layout, log=log).warning(Concern.ASSUMED.caution(text))


@functools.cache
def _side_schema(schema: Schema) -> Schema:
    columns = (replace(c, required=c.key == schema.join_key) for c in schema.columns)
    unique = (schema.joined_by,) if schema.joined_by else ()
    return replace(
        schema, columns=tuple(columns), one_of=(), unique=unique, log=None, is_joined=True
    )


def _added_by(layout: Layout, side: Layout) -> list[Column]:
    """Return the columns that the other sheet holds and the list does not."""
    columns = (column for column in (*side.found, HISTORY) if not column.is_free_text)
    return [column for column in columns if side.holds(column) and not layout.holds(column)]


def _with_joins(layout: Layout, grids: Iterable[Grid], request: Request) -> Layout:
    """Join every sheet that adds a column if the list lacks one, and else those asked for."""
    sides = [s for g in grids if (s := _beside(layout, g, _side_schema(layout.schema), request))]
    given = [side for side in sides if side.grid.is_attached and not _is_log_name(side)]
    offered = [s for s in sides if not s.grid.is_attached and _could_join(layout, s)]
    lacks = [c for group in replace(layout, joins=tuple(given)).missing() for c in group]
    is_needed = any(c.is_among(lacks) for side in offered for c in _added_by(layout, side))
    joins = [side for side in offered if is_needed or _is_asked_for(layout, side)]
    unused = dict(_passed_over(layout, [side for side in offered if side not in joins]))
    noted = map(Concern.ASSUMED.caution, _noted(layout, joins))
    return replace(layout, joins=(*given, *joins), passed_over=unused).warning(*noted)


def _is_log_name(side: Layout) -> bool:
    logs = (schema for schema in schemas_of(all_planners().values()) if schema.is_log)
    return any(canonical(side.grid.name) == canonical(log.name) for log in logs)


def _could_join(layout: Layout, side: Layout) -> bool:
    """Return whether it adds a column for some listed records, and is no table by itself."""
    key, is_chosen = layout.schema.join_key, _is_mapped(side)
    if side.missing() or not (is_chosen or _added_by(layout, side)) or is_named(side):
        return False
    names = set().union(*(_values(layout, column) for column, _ in layout.matches[key]))
    if names.isdisjoint(_values(side, side.matches[key][0][0])):
        return False
    unasked = (p for p in all_planners().values() if p.in_fill and not p.asked_by)
    tables = (find_layout(side.grid, p.schema, {}) for p in unasked)
    ready = (t for t in tables if t and not t.missing() and any(map(t.holds, t.schema.marks)))
    return is_chosen or not any(
        t.schema.name != layout.schema.name or t.schema is layout.schema for t in ready
    )


def _is_mapped(side: Layout) -> bool:
    found = (side.matches[c.key] for c in side.found if c.key != side.schema.join_key)
    return any(match.is_mapped for matches in found for _, match in matches)


def _is_asked_for(layout: Layout, side: Layout) -> bool:
    """Return whether a mapping asks for the sheet, or its name does, as Stock would."""
    entries = tuple(column for column in _added_by(layout, side) if column is not HISTORY)
    is_mapped = any(side.matches[entry.key][0][1].is_mapped for entry in entries)
    name = side.grid.name
    is_telling = names_of(entries).match([name]) or _SIDE_NAME.search(in_english(name))
    return is_mapped or bool(entries and is_telling)


def _labels(layout: Layout, side: Layout) -> list[str]:
    return [plain_name(column.label) for column in _added_by(layout, side)]


def _noted(layout: Layout, joins: Iterable[Layout]) -> Iterator[str]:
    for side in (side for side in joins if not _is_mapped(side)):
        names = listed(_labels(layout, side))
        yield f"{names}: taken from the sheet {side.grid.name}, by part number."


def _passed_over(layout: Layout, sides: Iterable[Layout]) -> Iterator[tuple[str, Caution]]:
    for side in sides:
        if names := _labels(layout, side):
            text = (
                f"{side.grid.name} has {listed(names)} for these parts, and is not used. To join"
                f' it, name the sheet "{names[0]}", or choose its header on a Columns sheet.'
            )
            yield side.grid.name, Concern.UNUSED.caution(text)
