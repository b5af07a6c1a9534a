"""These functions run one planner, or every planner for which a workbook holds inputs."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.fleet.schema import PARTS_TABLE
from xlspares.planners import all_planners
from xlspares.planners.core import sheet_choice
from xlspares.planners.core.declaration import MADE_UP, Planner
from xlspares.planners.core.reading import Located, Reading, Stopped, read_each, read_together
from xlspares.planners.core.related_sheets import is_named
from xlspares.planners.core.report import Report
from xlspares.planners.core.request import Request, check_names
from xlspares.planners.core.run_context import TIME_LIMIT, Run
from xlspares.tables.locate.layout import Layout
from xlspares.tables.settings.resolving import GOAL
from xlspares.tables.text.phrases import counted


def run_planner(planner: Planner, request: Request) -> Report:
    return _run(read_inputs(planner, request), [])


def read_inputs(planner: Planner, request: Request) -> Reading:
    check_names(request, [planner])
    located = Located(planner, sheet_choice.choose_layout(planner, request))
    return read_together([located], request)[0]


def run_all(
    request: Request, progress: Callable[[Planner], object] = id, is_strict: bool = False
) -> dict[str, Report]:
    """Run every planner for which the workbook holds inputs, once all of those have been read.

    A fault in a column stops only the planners that need it, unless the run `is_strict`.
    """
    planners = [planner for planner in all_planners().values() if planner.in_fill]
    readings, skipped = read_all(request, planners, is_strict)
    reports: dict[str, Report] = {}
    plans: list[object] = []
    stopped = []
    for reading in readings:
        progress(reading.planner)
        try:
            reports[reading.planner.name] = _run(reading, plans)
        except InputError as error:
            stopped.append(Stopped(reading.planner, [reading.layout], error))
    _refuse_if_grave(stopped, [r for r in readings if r.planner.name in reports], is_strict)
    cautions = [*skipped, *map(_not_run, stopped)]
    of_parts = (p for p in planners if p.name in reports and p.schema.name == PARTS_TABLE)
    heeds_budget = any(setting.group == GOAL for p in of_parts for setting in p.settings)
    if not heeds_budget and any(caution.kind is Concern.STOPPED for caution in cautions):
        cautions.append(Concern.STOPPED.caution("The plan that is left is not held to any budget."))
    name, first = next(iter(reports.items()))
    return reports | {name: first.warning(*cautions)}


def read_all(
    request: Request, planners: Sequence[Planner], is_strict: bool = False
) -> tuple[list[Reading], list[Caution]]:
    """Return the input of each planner that has one, and a warning for each that has only part."""
    check_names(request, planners)
    found = {planner.name: sheet_choice.asked_candidates(planner, request) for planner in planners}
    owners = sheet_choice.owners_of(found)
    located: list[Located] = []
    outcomes: list[Reading | Stopped] = []
    for planner in planners:
        verdict, layouts = sheet_choice.judge(found[planner.name], owners)
        try:
            if verdict == "plan":
                located.append(Located(planner, sheet_choice.the_one(layouts)))
            elif verdict != "ignore":
                lacks = sheet_choice.lacking(layouts[0], found)
                problems = [sheet_choice.as_not_run(planner, problem) for problem in lacks]
                raise InputError(problems if verdict == "refuse" else problems[0])
        except InputError as error:
            outcomes.append(Stopped(planner, [] if verdict == "warn" else layouts, error))
    outcomes += read_each(located, request, planners)
    outcomes.sort(key=lambda one: list(found).index(one.planner.name))
    readings = [one for one in outcomes if isinstance(one, Reading)]
    stopped = [one for one in outcomes if isinstance(one, Stopped)]
    _refuse_if_grave([one for one in stopped if one.layouts], readings, is_strict)
    if not readings:
        raise sheet_choice.nothing_to_plan(found)
    return readings, list(map(_not_run, stopped))


def _refuse_if_grave(stopped: Sequence[Stopped], sound: Sequence[Reading], is_strict: bool) -> None:
    """Raise every problem, if going on would leave a table that the user means with no plan."""
    planned = {reading.layout.schema.name for reading in sound}

    def is_grave(one: Stopped) -> bool:
        is_confined = one.is_in_columns and one.planner.schema.name in planned
        return any(map(_is_surely_meant, one.layouts)) and (is_strict or not is_confined)

    if stopped and (not sound or any(map(is_grave, stopped))):
        raise InputError(dict.fromkeys(p for one in stopped for p in one.error.problems))


def _is_surely_meant(layout: Layout) -> bool:
    """Return whether the sheet is there to be planned, and does not only look like a table."""
    if any(side.grid.is_attached for side in (*layout.joins, layout.log) if side):
        return True
    required = (column for column in layout.schema.columns if column.required)
    has_headers = all(column.key in layout.matches for column in required)
    if layout.schema.name == PARTS_TABLE:
        return not layout.is_own_log and (is_named(layout) or has_headers)
    return is_named(layout) and has_headers


def _not_run(stopped: Stopped) -> Caution:
    first, *more = stopped.error.problems
    first = sheet_choice.as_not_run(stopped.planner, first)
    verb = "are" if more[1:] else "is"
    rest = f" There {verb} {counted(len(more), 'more problem')}." if more else ""
    kind = Concern.STOPPED if any(map(_is_surely_meant, stopped.layouts)) else Concern.NOT_RUN
    return kind.caution(replace(first, text=first.text + rest))


def _run(reading: Reading, plans: list[object]) -> Report:
    """Take a planner through its steps. Its plan joins `plans`, where later planners find it."""
    table, settings, steps = reading.table, reading.settings, reading.planner.steps()
    inputs = steps.read(reading.shared.fleet if steps.takes_fleet else table, settings)
    plans.append(plan := steps.solve(inputs, Run(settings[TIME_LIMIT], tuple(plans))))
    report = steps.report(plan)
    sources = [f"Settings: {'; '.join(settings.reading)}."] if settings.reading else []
    above = (table.grid.cell(row, 0) for row in range(min(table.rows[0], 3)))
    sources += (cell for cell in above if isinstance(cell, str) and cell.startswith(MADE_UP))
    return replace(
        report,
        title=reading.planner.title,
        cautions=(*table.cautions, *settings.cautions, *report.cautions),
        reading=(*table.reading, *sources),
    )
