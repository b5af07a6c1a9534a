"""This leads a user of the buttons from a missing column to a cell of a Columns sheet."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlspares.errors import InputError, Problem
from xlspares.planners.core.request import Request
from xlspares.planners.core.sheet_choice import likeliest
from xlspares.tables.locate.headers import find_layout
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import MissingColumn
from xlspares.tables.settings.column_mapping import COLUMNS_SHEET, SHEET_ROW, headings_of, rows_of
from xlspares.tables.text.header_names import canonical, plain_name
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.pages.columns_sheet import FIRST_ROW, columns_page, entries_of
from xlspares.workbook.pages.page import Page


class NeedsColumns(InputError):
    """A column is missing. The host adds `page`, and selects the first problem's cell."""

    def __init__(self, problems: str | Problem | Iterable[Problem], page: Page) -> None:
        super().__init__(problems)
        self.page = page

    def __str__(self) -> str:
        return (
            f'{super().__str__()}\n\nThe sheet "{self.page.name}" has been added. Choose your'
            " headers there, and press the button again."
        )

    def refused(self, reason: str) -> str:
        """Return the message for when the sheet cannot be added. It names none of its cells."""
        missing = InputError(
            Problem(problem.text) if problem.sheet == self.page.name else problem
            for problem in self.problems
        )
        return f"{missing}\n\nThe sheet for choosing your headers could not be made. {reason}"


def for_buttons(error: InputError, request: Request, names: SheetNames, planner: str) -> InputError:
    """Return the same error, with a cell to fill in where it would name an option."""
    wanted = [problem for problem in error.problems if isinstance(problem, MissingColumn)]
    if not wanted:
        return error
    table, others = wanted[0].table, [p for p in error.problems if p not in wanted]
    page, cells = None, _cells_for(request, table)
    if not cells:
        if not (layouts := likeliest(request, wanted[0], planner)):
            return error
        page = _page_for(layouts, request, names)
        labels = [SHEET_ROW, *(entry.label for entry in entries_of(layouts))]
        rows = enumerate(labels, FIRST_ROW + 1)
        cells = {canonical(plain_name(label)): (page.name, f"B{row}") for row, label in rows}
    asked = (_asked(p, cells, page is None) if p.table == table else p for p in wanted)
    problems = [*dict.fromkeys(asked), *others]
    return NeedsColumns(problems, page) if page else InputError(problems)


def invitation(request: Request) -> Problem:
    """Return the message for a user who asks for the sheet, though nothing may be missing."""
    if not (layouts := likeliest(request, Problem(""))):
        return Problem("No sheet has a table with headers. Paste your list into one first.")
    finding = f'This is where to say how "{layouts[0].grid.name}" is read.'
    label = entries_of(layouts)[0].label
    return MissingColumn(finding, table=layouts[0].schema.name, finding=finding, label=label)


def _page_for(layouts: Sequence[Layout], request: Request, names: SheetNames) -> Page:
    first = layouts[0]
    grids = [grid for grid in request.grids if not headings_of(grid)]
    found = (find_layout(grid, first.schema, {}) for grid in grids if grid is not first.grid)
    key = "" if first.schema.is_log else first.schema.join_key
    sides = [side for side in found if side and key in side.matches]
    taken = {name.casefold() for name in (*names.ours, *names.theirs)}
    later = (f"{COLUMNS_SHEET} ({n})" for n in itertools.chain([first.schema.name], range(2, 999)))
    name = next(n for n in itertools.chain([COLUMNS_SHEET], later) if n.casefold() not in taken)
    return columns_page(name, layouts, [grid.name for grid in grids], sides)


def _cells_for(request: Request, table: str) -> dict[str, tuple[str, str]]:
    """Return the cell of the workbook's Columns sheet that takes each column's header."""
    return {
        canonical(plain_name(str(cells["name"]))): (grid.name, addresses["header"])
        for grid in request.grids
        for _, cells, addresses in rows_of(grid)
        if canonical(str(cells["table"] or "")) == canonical(table)
    }


def _asked(problem: MissingColumn, cells: dict[str, tuple[str, str]], is_old: bool) -> Problem:
    name = plain_name(problem.label)
    if not (place := cells.get(canonical(name))):
        sheet = next(iter(cells.values()))[0]
        remedy = f'Add a row "{name}" to the sheet {sheet}, with your header beside it.'
        return replace(problem, text=f"{problem.finding} {remedy}")
    remedy = "your sheet" if name == SHEET_ROW else "your header, or give its Unit or a Default"
    return Problem(problem.finding + (f" Here, choose {remedy}." if is_old else ""), *place)
