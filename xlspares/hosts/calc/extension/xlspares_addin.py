"""This UNO component provides the worksheet functions and the Run plan command."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import unohelper
import xlspares_sheets
from com.sun.star.task import XJobExecutor
from org.xlspares import XFormulas

_CONFIG = json.loads(Path(xlspares_sheets.__file__).with_name("config.json").read_text("utf-8"))
# LibreOffice points these at its own Python.
_NOT_INHERITED = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")


class _Server:
    """This runs our Python, which is started on first use and again if it ends."""

    def __init__(self) -> None:
        self._process: Any = None
        self._lock = threading.Lock()

    def ask(self, **request: Any) -> dict[str, Any]:
        with self._lock:
            try:
                if self._process is None or self._process.poll() is not None:
                    self._process = subprocess.Popen(
                        [_CONFIG["python"], "-P", "-m", "xlspares.hosts.calc.server"],
                        stdin=subprocess.PIPE,
                        stdout=subprocess.PIPE,
                        env={k: v for k, v in os.environ.items() if k not in _NOT_INHERITED},
                        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                    )
                self._process.stdin.write(json.dumps(request).encode() + b"\n")
                self._process.stdin.flush()
                return json.loads(self._process.stdout.readline())
            except (OSError, ValueError):
                return {"error": "xlspares did not answer. Run `xlspares calc install` again."}


_server = _Server()


class Formulas(unohelper.Base, XFormulas):
    def __init__(self, context: Any) -> None:
        self.context = context


def _method(name: str) -> Callable[..., Any]:
    def call(_: Any, *values: Any) -> Any:
        arguments, origin = list(values), []
        if hasattr(arguments[0], "getRangeAddress"):
            arguments[0], origin = xlspares_sheets.read_range(arguments[0])
        answer = _server.ask(call="formula", name=name, arguments=arguments, origin=origin)
        rows = answer.get("result") or [[answer["error"]]]
        return tuple(tuple(c if isinstance(c, str) else float(c) for c in row) for row in rows)

    return call


for _method_name, _formula in _CONFIG["formulas"].items():
    setattr(Formulas, _method_name, _method(_formula))


class RunPlan(unohelper.Base, XJobExecutor):
    def __init__(self, context: Any) -> None:
        self.context = context

    def trigger(self, _: str) -> None:
        desktop = self.context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        document = desktop.getCurrentComponent()
        status = document.CurrentController.StatusIndicator
        status.start("xlspares: planning...", 0)
        try:
            with tempfile.TemporaryDirectory() as folder:
                answer = self._plan(document, Path(folder, "results.xlsx"))
        except Exception as error:  # LibreOffice would drop it without a word.
            traceback.print_exc()
            answer = {"error": f"The results could not be written. {error}"}
        finally:
            status.end()
        if "error" in answer:
            xlspares_sheets.complain(document, answer)
        elif answer["message"]:
            xlspares_sheets.inform(document, answer["message"])

    def _plan(self, document: Any, path: Path) -> dict[str, Any]:
        """Plan and draw. The answer holds an error, or else a message, which may be empty."""
        book = xlspares_sheets.read(self.context, document, _CONFIG["mark"])
        answer = _server.ask(call="plan", path=str(path), **book)
        answer = answer.get("result", answer)
        if "own_page" in answer:
            xlspares_sheets.add(document, path.as_uri(), answer["own_page"])
        elif "pages" in answer:
            xlspares_sheets.draw(self.context, document, answer)
            sheets = [document.Sheets.getByName(page["name"]) for page in answer["pages"]]
            drawn = list(map(xlspares_sheets.read_result, sheets))
            names = _server.ask(call="fingerprints", sheets=drawn).get("result", {})
            for sheet in sheets:
                xlspares_sheets.define(sheet, names.get(sheet.Name, {}))
        return answer


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(
    Formulas, "org.xlspares.Formulas", ("com.sun.star.sheet.AddIn",)
)
g_ImplementationHelper.addImplementation(
    RunPlan, "org.xlspares.RunPlan", ("com.sun.star.task.Job",)
)
