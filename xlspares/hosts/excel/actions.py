"""This carries out what each button of the ribbon asks for."""

import contextlib
import functools
import sys
from collections.abc import Callable, Iterator
from typing import Any

from xlspares.errors import XlsparesError
from xlspares.hosts import buttons, edited_sheets
from xlspares.hosts.excel import bridge, drawing
from xlspares.hosts.excel.install_paths import InstallPaths
from xlspares.hosts.excel.reading import read_book
from xlspares.hosts.excel.sheet import OpenSheet
from xlspares.hosts.missing_columns import NeedsColumns
from xlspares.workbook import templates
from xlspares.workbook.ooxml.write.insert_pages import write_pages
from xlspares.workbook.pages.reference import help_pages
from xlspares.workbook.save.atomic import replacing

_WORKING = {"screen_updating": False, "enable_events": False, "calculation": "manual"}
_TANG_STOCK = [3, 1, 3]


def perform(action: str, app: Any) -> str:
    """Do a button's action, and return a message for the user or ""."""
    special: dict[str, Callable[[Any], str]] = {
        "check": _check,
        "columns": _columns,
        "new": functools.partial(_open_copy, template=templates.BLANK, name="Spares"),
        "example": functools.partial(_open_copy, template=templates.DEMO, name="Example"),
        "help": _help,
        "self-test": _self_test,
    }
    return special[action](app) if action in special else _plan(_active_book(app), action)


def _active_book(app: Any) -> Any:
    """Return the workbook in front. A hidden one, such as PERSONAL.XLSB, does not count."""
    with contextlib.suppress(Exception):  # Each engine fails in its own way when there is none.
        if isinstance((book := app.books.active).name, str):
            return book
    raise XlsparesError("Open a workbook first, or press New workbook.")


@contextlib.contextmanager
def _working(app: Any) -> Iterator[None]:
    with contextlib.ExitStack() as restore:
        for name, value in _WORKING.items():
            restore.callback(setattr, app, name, getattr(app, name))
            setattr(app, name, value)
        yield


def _bring_up_to_date(app: Any) -> None:
    if app.calculation == "manual":
        app.calculate()


@contextlib.contextmanager
def _asking_for_columns(book: Any) -> Iterator[None]:
    try:
        yield
    except NeedsColumns as need:
        try:
            with _working(book.app):
                drawing.add(book, need.page)
        except bridge.VbaError as error:
            raise XlsparesError(need.refused(str(error))) from error
        raise


def _plan(book: Any, action: str) -> str:
    def progress(text: str) -> None:
        book.app.status_bar = f"xlspares: {text}..."

    progress("Reading the workbook")
    _bring_up_to_date(book.app)
    grids, names = read_book(book)
    with _asking_for_columns(book):
        pages = buttons.plan_pages(action, grids, names, progress)
    progress("Writing the results")
    copies = edited_sheets.copies_needed(pages, names, lambda n: OpenSheet(book, n).contents())
    with _working(book.app):
        try:
            drawing.draw(book, pages, copies)
        except bridge.VbaError as error:
            raise XlsparesError(
                f"The results could not be written, so do not use the result sheets. {error} Your"
                " own sheets are unchanged."
            ) from error
    _bring_up_to_date(book.app)
    return buttons.closing_message(pages, copies, book.app.calculation == "manual")


def _check(app: Any) -> str:
    app.status_bar = "xlspares: Checking the inputs..."
    book = _active_book(app)
    _bring_up_to_date(app)
    with _asking_for_columns(book):
        return buttons.check_inputs(*read_book(book))


def _columns(app: Any) -> str:
    with _asking_for_columns(book := _active_book(app)):
        buttons.offer_columns(*read_book(book))
    return ""


def _open_copy(app: Any, template: str, name: str) -> str:
    """Open a template as an unsaved workbook, which leaves its file free to be used again."""
    path = InstallPaths.here().work / f"{name}.xlsx"
    templates.save_template(templates.find_template(template), path, overwrite=True)
    bridge.call(app, "XlsparesOpenCopy", str(path))
    return ""


def _help(app: Any) -> str:
    path = InstallPaths.here().work / "Help.xlsx"
    with replacing(path) as file:
        write_pages(file, None, help_pages())
    bridge.call(app, "XlsparesOpenCopy", str(path))
    return ""


def _self_test(app: Any) -> str:
    """Plan Tang's case by a macro and by a formula, in a workbook of its own."""
    _open_copy(app, "tang", "Self-test")
    book = app.books.active
    _plan(book, "allocate")
    found = {"Macros": book.sheets["Stock plan"].range("B6:B8").value}
    found["Charts"] = _TANG_STOCK if len(book.sheets["Summary"].charts) else "no chart"
    if sys.platform != "darwin":
        cells = book.sheets["Parts"].range("F5:F7")
        cells.formula = "=INDEX(EBO_ALLOC($A$4:$D$7,330000),ROW()-3,2)"
        app.calculate()
        found["Formulas"] = cells.options(err_to_str=True).value
    failure = "{}: FAIL, with {}. " + bridge.REINSTALL
    lines = [f"{k}: PASS" if v == _TANG_STOCK else failure.format(k, v) for k, v in found.items()]
    if "Formulas" not in found:
        lines.append("Formulas: not available in Excel for Mac.")
    return "\n".join([*lines, "", "You can close this workbook without saving."])
