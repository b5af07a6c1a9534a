"""These rules find the sheet that holds a planner's table, or say why none does."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from xlspares.cautions import Concern
from xlspares.errors import InputError, Problem
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner
from xlspares.planners.core.related_sheets import is_for_settings, is_named, with_related_sheets
from xlspares.planners.core.request import Request, schemas_of
from xlspares.tables.grid import Grid
from xlspares.tables.locate.headers import find_layout
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import MissingColumn, missing_problem
from xlspares.tables.schema import Column, Setting
from xlspares.tables.settings.column_mapping import SHEET_ROW, ColumnMapping, by_key
from xlspares.tables.settings.setting_sources import defaults_on, sources_of
from xlspares.tables.text.header_names import canonical, names_of, plain_name
from xlspares.tables.text.phrases import listed

SheetVerdict = Literal["plan", "refuse", "warn", "ignore"]
Found = Mapping[str, list[Layout]]
"""This has each planner's candidates, by its name."""


def candidates(planner: Planner, request: Request) -> list[Layout]:
    """Return the planner's table as each sheet would give it, with its related sheets."""
    schema, mappings = planner.schema, request.mappings
    mapped = by_key(mappings.headers, schema)
    layouts = []
    for layout in filter(None, (find_layout(g, schema, mapped) for g in _sheets(planner, request))):
        defaults = by_key((*mappings.defaults, *defaults_on(request.grids, layout)), schema)
        layouts.append(with_related_sheets(replace(layout, defaults=defaults), request))
    return layouts


def asked_candidates(planner: Planner, request: Request) -> list[Layout]:
    """Return the candidates for a run of all planners, in which some must not start unasked."""
    if not planner.asked_by:
        return candidates(planner, request)
    return [c for c in candidates(planner, request) if _is_asked(planner, c, request)]


def _is_asked(planner: Planner, layout: Layout, request: Request) -> bool:
    columns = [entry for entry in planner.asked_by if isinstance(entry, Column)]
    for sheet, column in itertools.product((layout, *layout.joins), columns):
        is_sure = sheet.holds(column) and not sheet.matches[column.key][0][1].is_loose
        if is_sure or column.key in sheet.defaults:
            return True
    names = names_of(tuple(entry for entry in planner.asked_by if isinstance(entry, Setting)))
    said = itertools.chain(*sources_of(request.options, layout, request.grids))
    matches = (names.match([s.name]) for s in said if s.cells and not s.is_column)
    return any(match and not match.is_loose for match in matches)


def _sheets(planner: Planner, request: Request) -> Sequence[Grid]:
    """Return the sheet that the user chose, or else all but those that serve another purpose."""
    own = canonical(planner.schema.name)
    chosen = [
        mapping for mapping in request.mappings.sheets if canonical(mapping.table) in ("", own)
    ]
    for mapping in chosen if request.sheet is None else [ColumnMapping(SHEET_ROW, request.sheet)]:
        wanted = mapping.value.strip().casefold()
        if grids := [grid for grid in request.grids if grid.name.strip().casefold() == wanted]:
            return grids
        names = listed((f'"{grid.name}"' for grid in request.grids), most=12)
        text = f'There is no input sheet called "{mapping.value}". There are {names}.'
        raise InputError(mapping.problem(text))
    grids = [grid for grid in request.grids if not grid.is_attached]
    if len(grids) <= 1:
        return grids
    taken = {canonical(schema.name) for schema in schemas_of(all_planners().values())} - {own}
    return [g for g in grids if canonical(g.name) not in taken and not is_for_settings(g)]


def choose_layout(planner: Planner, request: Request) -> Layout:
    """Return a planner's table. If no other will do, try sheets named for other planners."""
    layouts = candidates(planner, request)
    complete = _complete(layouts)
    if not complete and request.sheet is None and not request.mappings.sheets:
        tried = _sheets(planner, request)
        for grid in request.grids:
            if not (grid.is_attached or is_for_settings(grid) or any(grid is g for g in tried)):
                found = _complete(candidates(planner, replace(request, sheet=grid.name)))
                complete += (c for c in found if all(map(c.holds, planner.schema.marks)))
    if not (layouts or complete):
        raise _no_table(planner)
    return the_one(complete) if complete else max(layouts, key=likelihood)


def _complete(layouts: Sequence[Layout]) -> list[Layout]:
    return [layout for layout in layouts if not layout.missing() and not layout.is_empty]


def _main_ones(layouts: Sequence[Layout]) -> Sequence[Layout]:
    """Drop the sheets that only go with the likeliest, or that need more help than it does."""

    def merit(layout: Layout) -> tuple[bool, ...]:
        is_whole = not replace(layout, joins=(), defaults={}).missing() and not layout.is_own_log
        is_marked = any(map(layout.holds, layout.schema.marks))
        return is_whole, is_named(layout), not layout.is_own_log, is_marked

    best = max(layouts, key=merit)
    helpers = {sheet.grid.name for sheet in (*best.joins, best.log) if sheet}
    rivals = (
        c for c in layouts if c.grid.name not in helpers and merit(c)[::2] == merit(best)[::2]
    )
    names = {best.grid.name, *(rival.grid.name for rival in rivals)}
    return [layout for layout in layouts if layout.grid.name in names]


def the_one(layouts: Sequence[Layout]) -> Layout:
    first, *more = layouts = _main_ones(layouts)
    if not more:
        return first
    named = [layout for layout in layouts if is_named(layout)]
    if len(named) != 1:
        names = listed(f'"{layout.grid.name}"' for layout in layouts)
        finding, table = f"Sheets {names} could each be the list to plan.", first.schema.name
        text = f'{finding} Choose one with --sheet, or name it "{table}".'
        raise InputError(MissingColumn(text, table=table, finding=finding, label=SHEET_ROW))
    others = listed(f'"{layout.grid.name}"' for layout in layouts if layout is not named[0])
    remedy = "Join the lists, or choose another by its name, with --sheet or on a Columns sheet."
    warning = f'Only "{named[0].grid.name}" is planned, and not {others}. {remedy}'
    return named[0].warning(Concern.UNUSED.caution(warning))


def likelihood(layout: Layout) -> tuple[bool, bool, int]:
    return is_named(layout), not layout.is_own_log, layout.score


def likeliest(request: Request, problem: Problem, planner: str = "") -> list[Layout]:
    """Return the sheet that a problem is about, as each of its planners sees it, best first."""
    table = problem.table if isinstance(problem, MissingColumn) else ""
    planners = sorted(all_planners().values(), key=lambda other: other.name != planner)
    try:
        lists = [
            c for p in planners if p.in_fill or p.name == planner for c in candidates(p, request)
        ]
    except InputError:
        return []
    layouts = [c for c in (*lists, *(c.log for c in lists)) if c and table in ("", c.schema.name)]

    def merit(layout: Layout) -> tuple[object, ...]:
        is_here = layout.grid.name == problem.sheet
        return is_here, is_meant(layout), *likelihood(layout), len(layout.body)

    if (best := max(layouts, key=merit, default=None)) is None:
        return []
    same = [c for c in layouts if c.grid is best.grid and c.schema.name == best.schema.name]
    return same if planner in all_planners() else sorted(same, key=lambda c: c is not best)


def is_meant(layout: Layout) -> bool:
    if any(map(layout.gives, layout.schema.marks)) and not layout.is_empty:
        return True
    required = (column for column in layout.schema.columns if column.required)
    is_complete = is_named(layout) and all(map(layout.gives, required)) and not layout.missing()
    has_log = layout.log is not None and (is_named(layout.log) or not layout.missing())
    return (is_complete or has_log) and not layout.is_empty


def is_another_table(layout: Layout, owner: str) -> bool:
    """Another table fits the sheet better, as one of bases that looks like a parts list."""
    return owner not in ("", layout.schema.name)


def is_ready(layout: Layout, owner: str = "") -> bool:
    """The sheet is meant for the planner, and has all that it needs."""
    return is_meant(layout) and not layout.missing()


def matches_by_chance(layout: Layout, owner: str) -> bool:
    """The sheet is about something else, and has only the headers that any list has."""
    telling = (column for group in layout.schema.one_of for column in group)
    return layout.score <= 1 or not (is_meant(layout) or any(map(layout.holds, telling)))


def is_unfinished(layout: Layout, owner: str) -> bool:
    """The sheet is named for the table, but no planner can run from it."""
    return is_named(layout) and not owner


SHEET_RULES: tuple[tuple[Callable[[Layout, str], bool], SheetVerdict], ...] = (
    (is_another_table, "ignore"),
    (is_ready, "plan"),
    (matches_by_chance, "ignore"),
    (is_unfinished, "refuse"),
)
"""In a run of all planners, the first rule that holds decides on a sheet. If none does, it warns.
`owner` is the name of the table that is ready there and fits best, if any."""


def judge(
    layouts: Sequence[Layout], owners: Mapping[str, str]
) -> tuple[SheetVerdict, list[Layout]]:
    """Return the sheets that a planner can run from, or else those that it must complain of."""
    judged: dict[SheetVerdict, list[Layout]] = {}
    for layout in layouts:
        owner = owners.get(layout.grid.name, "")
        verdict: SheetVerdict = next((v for rule, v in SHEET_RULES if rule(layout, owner)), "warn")
        judged.setdefault(verdict, []).append(layout)
    verdict = "plan" if "plan" in judged else next((v for v in judged if v != "ignore"), "ignore")
    return verdict, judged.get(verdict, [])


def owners_of(found: Found) -> dict[str, str]:
    ready = filter(is_ready, itertools.chain(*found.values()))
    return {c.grid.name: c.schema.name for c in sorted(ready, key=lambda c: c.score)}


def _readers(layout: Layout, found: Found) -> dict[str, Layout]:
    """Return the same table on the same sheet, as each planner sees it."""
    return {
        name: other
        for name, layouts in found.items()
        for other in layouts
        if other.grid is layout.grid and other.schema.name == layout.schema.name
    }


def lacking(layout: Layout, found: Found) -> Iterator[Problem]:
    """Yield why a sheet cannot be used. A column that another planner reads is never suggested."""
    known = {column for other in _readers(layout, found).values() for column in other.matched()}
    for group in layout.missing() or [layout.schema.marks]:
        yield missing_problem(layout, group, known)


def as_not_run(planner: Planner, problem: Problem) -> Problem:
    """Return the problem, opening with the planner that it stopped."""
    lead = f"{planner.title} was not run. "
    return replace(problem, text=lead + problem.text.removeprefix(lead))


def nothing_to_plan(found: Found) -> InputError:
    planners = all_planners()
    best = max(itertools.chain(*found.values()), key=likelihood, default=None)
    if best is None or not best.score:
        return _no_table(next(iter(planners.values())))
    if best.is_empty:
        return InputError(best.empty_problem())
    readers = _readers(best, found)
    meant = [name for name in readers if is_meant(readers[name])] or list(readers)
    firsts: dict[str, Problem] = {}
    for name in meant:
        for problem in lacking(readers[name], found):
            firsts.setdefault(problem.text, as_not_run(planners[name], problem))
    return InputError(firsts.values())


def _no_table(planner: Planner) -> InputError:
    required = [column for column in planner.schema.columns if column.required]
    headers = listed(column.label for column in required)
    example = plain_name(min(required, key=lambda column: column.kind == "text").label)
    finding = f"No sheet has a table to plan. A header row needs {headers}."
    text = (
        f'{finding} Rename your headers, or map them with --column "{example}=YOUR HEADER", or by'
        " their letters if there are none. For a template, press New workbook or run"
        " `xlspares new`."
    )
    table, first = planner.schema.name, required[0].label
    return InputError(MissingColumn(text, table=table, finding=finding, label=first))
