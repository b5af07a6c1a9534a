"""This checks that planning, and each spreadsheet's add-in, can work on this computer."""

import contextlib
import importlib
import sys
from collections.abc import Iterator

from xlspares.hosts.calc.install import calc_diagnoses
from xlspares.hosts.diagnosis import Diagnosis, renewing

_LIBRARIES = {
    "scipy.special": "scipy",
    "highspy": "highspy",
    "pulp": "pulp",
    "python_calamine": "python-calamine",
    "xlsxwriter": "xlsxwriter",
    "xlspares.hosts.excel.engine": "xlwings",
}


def library_diagnoses() -> Iterator[Diagnosis]:
    for module, package in _LIBRARIES.items():
        loaded = None
        with contextlib.suppress(Exception):  # A broken binary can raise nearly anything.
            loaded = importlib.import_module(module)
        yield Diagnosis(f"{package} loads", loaded is not None, renewing(package))


def diagnoses() -> Iterator[Diagnosis]:
    yield from library_diagnoses()
    if sys.platform in ("win32", "darwin"):
        from xlspares.hosts.excel.checks import excel_diagnoses

        yield from excel_diagnoses()
    else:
        remedy = "Use LibreOffice Calc, or `xlspares fill`."
        yield Diagnosis("Excel does not run on this system", None, remedy)
    yield from calc_diagnoses()
