"""Reading a planner's inputs from a workbook's sheets, and running it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlspares.errors import InputError, Problem
from xlspares.planners import all_planners
from xlspares.planners.core import sheet_choice
from xlspares.planners.core.declaration import MADE_UP, Planner
from xlspares.planners.core.related_sheets import is_named
from xlspares.planners.core.report import Report
from xlspares.planners.core.request import Request, check_names
from xlspares.tables.locate.layout import Layout
from xlspares.tables.reader import conventions_for, read_table
from xlspares.tables.settings.column_mapping import by_key
from xlspares.tables.settings.resolving import READING_SETTINGS, resolve
from xlspares.tables.settings.setting_sources import sources_of
from xlspares.tables.table import Settings, Table, listed
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.exchange_rates import in_one_currency, rates_given


def run_planner(planner: Planner, request: Request) -> Report:
    return _run(planner, *read_inputs(planner, request))


def read_inputs(planner: Planner, request: Request) -> tuple[Table, Settings]:
    check_names(request, [planner])
    return _read(planner, sheet_choice.choose_layout(planner, request), request, rivals=())


def run_all(request: Request, progress: Callable[[Planner], object] = id) -> dict[str, Report]:
    """Run every planner for which the workbook holds inputs, once all of those have been read."""
    inputs, skipped = read_all(request, [p for p in all_planners().values() if p.in_fill])
    reports: dict[str, Report] = {}
    for planner, layout, table, settings in inputs:
        progress(planner)
        earlier = {name: reports[name] for name in planner.uses if name in reports}
        try:
            reports[planner.name] = _run(planner, table, settings, **earlier)
        except InputError as error:
            if not reports or _is_surely_meant(layout):
                raise
            skipped.append(_not_run(planner, error.problems))
    name, first = next(iter(reports.items()))
    return reports | {name: replace(first, warnings=(*first.warnings, *skipped))}


class Read(NamedTuple):
    planner: Planner
    layout: Layout
    table: Table
    settings: Settings


def read_all(request: Request, planners: Sequence[Planner]) -> tuple[list[Read], list[str]]:
    """The inputs of each planner that has some, and a warning for each that has only part."""
    check_names(request, planners)
    found = {planner.name: sheet_choice.asked_candidates(planner, request) for planner in planners}
    owners = sheet_choice.owners_of(found)
    inputs, skipped = [], []
    problems: list[Problem] = []
    is_blocked = False
    for planner in planners:
        verdict, layouts = sheet_choice.judge(found[planner.name], owners)
        if verdict == "warn":
            skipped.append(str(next(sheet_choice.lacking(planner, layouts[0], found))))
        elif verdict != "ignore":
            try:
                if verdict == "refuse":
                    raise InputError(sheet_choice.lacking(planner, layouts[0], found))
                layout = sheet_choice.the_one(layouts)
                inputs.append(Read(planner, layout, *_read(planner, layout, request, planners)))
            except InputError as error:
                problems += error.problems
                skipped.append(_not_run(planner, error.problems))
                is_blocked |= any(_is_surely_meant(layout) for layout in layouts)
    if is_blocked or (problems and not inputs):
        raise InputError(dict.fromkeys(problems))
    if not inputs:
        raise sheet_choice.nothing_to_plan(found)
    return inputs, skipped


def _is_surely_meant(layout: Layout) -> bool:
    """Whether a fault in it stops the others, as one in a look-alike sheet does not."""
    if any(side.grid.is_attached for side in (*layout.joins, layout.log) if side):
        return True
    is_first = layout.schema.name == next(iter(all_planners().values())).schema.name
    has_headers = all(
        column.key in layout.matches for column in layout.schema.columns if column.required
    )
    if is_first:
        return not layout.is_own_log and (is_named(layout) or has_headers)
    return is_named(layout) and has_headers


def _not_run(planner: Planner, problems: Sequence[Problem]) -> str:
    first, lead = problems[0], f"{planner.title} was not run. "
    more = f" There are {len(problems) - 1:,} more problems." if len(problems) > 2 else ""
    return str(replace(first, text=lead + first.text.removeprefix(lead) + more))


def _run(planner: Planner, table: Table, settings: Settings, **earlier: Report) -> Report:
    report = planner.run(table, settings, **earlier)
    sources = [f"Settings: {'; '.join(settings.reading)}."] if settings.reading else []
    above = (table.grid.cell(row, 0) for row in range(min(table.rows[0], 3)))
    sources += (cell for cell in above if isinstance(cell, str) and cell.startswith(MADE_UP))
    return replace(
        report,
        title=planner.title,
        warnings=(*table.warnings, *settings.warnings, *report.warnings),
        reading=(*table.reading, *sources),
    )


def _read(
    planner: Planner, layout: Layout, request: Request, rivals: Iterable[Planner]
) -> tuple[Table, Settings]:
    _check_mapped(layout, request)
    sources = sources_of(request.options, layout, request.grids)
    reading = resolve(READING_SETTINGS, sources, Conventions())
    style = conventions_for(layout, reading)
    problems: list[Problem] = []
    try:
        table = read_table(layout, reading)
    except InputError as error:
        problems += error.problems
    # An option given to one planner must suit it. Cells may be speaking to another.
    others = [s for other in rivals or all_planners().values() for s in other.settings]
    try:
        if not rivals:
            optional = tuple(
                replace(s, required=False) if s.required else s for s in planner.settings
            )
            resolve(optional, sources[:1], Conventions())
        settings = resolve(planner.settings, sources, style, others)
    except InputError as error:
        problems = [*error.problems, *problems]
    if problems:
        raise InputError(problems)
    if table.currencies or reading["exchange_rates"]:
        rates = rates_given(reading, sources, request.grids, style)
        table = in_one_currency(table, rates, settings.currency)
    return table, settings


def _check_mapped(layout: Layout, request: Request) -> None:
    """Refuse a header that the user chose, and that none of the table's sheets has."""
    sheets = [layout, *layout.joins, *filter(None, [layout.log])]
    for schema in dict.fromkeys(sheet.schema for sheet in (layout, layout.log) if sheet):
        for key, wish in by_key(request.wishes.headers, schema).items():
            found = (match for sheet in sheets for _, match in sheet.matches.get(key, ()))
            if wish.value and not any(match.is_mapped for match in found):
                own = layout.log if schema.is_log and layout.log else layout
                headers = listed((own.describe(column) for column in own.headers), most=8)
                text = f'No column is headed "{wish.value}". The headers are {headers}.'
                raise InputError(
                    wish.problem(text) if wish.sheet else own.problem(min(own.headers), text)
                )
