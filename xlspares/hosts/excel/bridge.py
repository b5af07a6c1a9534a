"""This calls the add-in's VBA from Python, through the guards that `vba` generates."""

from typing import Any

from xlspares.errors import XlsparesError
from xlspares.hosts.excel.vba import ADDIN_FILE, FAILED, guard_of

REINSTALL = "Close Excel, then run the xlspares installer again, or `xlspares excel install`."


class VbaError(XlsparesError):
    """A VBA procedure failed, and the message is Excel's own."""


def call(app: Any, name: str, *arguments: object) -> str:
    try:
        answer = app.macro(f"{ADDIN_FILE}!{guard_of(name)}")(*arguments)
    except Exception as error:  # COM and AppleScript each have their own.
        raise XlsparesError(
            "Excel did not run the add-in's macro. Finish editing any cell, and try again. After an"
            f" upgrade the add-in must be renewed. {REINSTALL}"
        ) from error
    text = answer if isinstance(answer, str) else ""
    if text.startswith(FAILED):
        raise VbaError(text.removeprefix(FAILED))
    return text
