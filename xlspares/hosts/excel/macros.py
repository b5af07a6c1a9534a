"""A ribbon button enters Python here. Whatever goes wrong from here on becomes a message."""

import contextlib
import subprocess
import sys
import traceback
from typing import Any

from xlspares.errors import InputError, XlsparesError
from xlspares.hosts.excel.bridge import call
from xlspares.hosts.excel.engine import xlwings

_TITLE = "xlspares"
_UNREACHABLE = (
    "Excel could not be reached. Open System Settings, Privacy & Security, Automation, and allow"
    " the control of Excel."
)


def main(action: str) -> None:
    """Run a button's action. The add-in calls this, so no workbook's name is on a command line."""
    if sys.platform == "win32":
        run(action, xlwings.Book.caller().app)
        return
    try:
        run(action, xlwings.apps.active)
    except Exception:  # Excel itself cannot be reached, so it cannot show the message.
        subprocess.run(["osascript", "-e", f'display alert "{_TITLE}" message "{_UNREACHABLE}"'])
        raise


def run(action: str, app: Any) -> None:
    try:
        try:
            # Imported here, because on a Mac nothing else would report a broken library.
            from xlspares.hosts.excel.actions import perform

            message, mode = perform(action, app), "info"
        finally:
            app.status_bar = False
    except XlsparesError as error:
        with contextlib.suppress(Exception):  # A protected sheet may forbid selecting.
            _select_first(app, error)
        message, mode = str(error), "critical"
    except MemoryError:
        message, mode = "There is not enough memory for this input. Split the list.", "critical"
    except Exception:
        message = (
            "xlspares stopped unexpectedly. Your own sheets are unchanged. Finish editing any cell"
            " and try again, or run the xlspares installer again, which checks the set-up.\n\n"
            + traceback.format_exc(limit=-2)[-600:]
        )
        mode = "critical"
    if message:
        # The window in which the button was pressed may have closed, so the front one is asked.
        with contextlib.suppress(Exception):
            app = app.books.active.app
        app.alert(message, title=_TITLE, mode=mode)


def _select_first(app: Any, error: XlsparesError) -> None:
    for problem in error.problems if isinstance(error, InputError) else ():
        if problem.sheet and problem.cell:
            call(app, "XlsparesShow", app.books.active.name, problem.sheet, problem.cell)
            return
