"""This does a button's work in any host: it turns a workbook's sheets into pages to draw."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from xlspares.cautions import Concern, gravest_first
from xlspares.errors import InputError
from xlspares.hosts import edited_sheets, missing_columns
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_all, run_planner
from xlspares.tables.grid import Grid
from xlspares.workbook.ooxml.ownership import SheetNames, is_generated
from xlspares.workbook.pages import result_pages
from xlspares.workbook.pages.page import Page

RUN_ALL = "all"
_MANUAL = (
    "Calculation is set to manual. After you change a quantity, press F9, or the totals, the"
    " Summary and the order will not follow."
)


@contextlib.contextmanager
def _asking(
    action: str, grids: Sequence[Grid], names: SheetNames, **options: object
) -> Iterator[Request]:
    request = Request([grid for grid in grids if not is_generated(grid)], options)
    try:
        yield request
    except InputError as error:
        raise missing_columns.for_buttons(error, request, names, action) from None


def plan_pages(
    action: str, grids: Sequence[Grid], names: SheetNames, progress: Callable[[str], object] = id
) -> list[Page]:
    """Plan, and lay out the results. `action` is a planner's name, or RUN_ALL."""
    with _asking(action, grids, names) as request:
        if action == RUN_ALL:
            reports = list(run_all(request, lambda planner: progress(planner.title)).values())
        else:
            progress(all_planners()[action].title)
            reports = [run_planner(all_planners()[action], request)]
    return result_pages(reports, names, complete=action == RUN_ALL)


def closing_message(
    pages: Sequence[Page], copies: Sequence[edited_sheets.SheetCopy], is_manual: bool
) -> str:
    """Return what to tell the user once the pages are drawn, or "" if there is nothing."""
    is_live = any(page.is_live for page in pages)
    messages = edited_sheets.announcement(copies), _MANUAL * (is_manual and is_live)
    return "\n\n".join(filter(None, messages))


def offer_columns(grids: Sequence[Grid], names: SheetNames) -> None:
    """Raise the error that adds a Columns sheet for the likeliest table."""
    with _asking(RUN_ALL, grids, names) as request:
        raise InputError(missing_columns.invitation(request))


def check_inputs(grids: Sequence[Grid], names: SheetNames) -> str:
    """Return what was read, or raise InputError. Planners get next to no time to search."""
    with _asking(RUN_ALL, grids, names, time_limit=1e-3) as request:
        reports = run_all(request, is_strict=True).values()
    cautions = (c for r in reports for c in r.cautions if c.kind is not Concern.UNPROVED)
    warnings = dict.fromkeys(map(str, gravest_first(cautions)))
    ready = [f"{report.title}. {report.reading[0]}" for report in reports]
    return "\n".join(["The inputs can be planned.", "", *ready, "", *list(warnings)[:10]]).strip()
