"""This checks that planning, and each spreadsheet's add-in, can work on this computer."""

import importlib
import sys
from collections.abc import Iterator

from xlspares.hosts.calc.install import calc_findings
from xlspares.hosts.diagnosis import Diagnosis, renewing

_LIBRARIES = {
    "scipy.special": "scipy",
    "highspy": "highspy",
    "pulp": "pulp",
    "python_calamine": "python-calamine",
    "xlsxwriter": "xlsxwriter",
    "xlspares.hosts.excel.engine": "xlwings",
}


def library_findings() -> Iterator[Diagnosis]:
    for module, package in _LIBRARIES.items():
        yield Diagnosis(f"{package} loads", _loads(module), renewing(package))


def findings() -> Iterator[Diagnosis]:
    yield from library_findings()
    if sys.platform in ("win32", "darwin"):
        from xlspares.hosts.excel.checks import excel_findings

        yield from excel_findings()
    else:
        yield Diagnosis(
            "Excel does not run on this system", None, "Use LibreOffice Calc, or `xlspares fill`."
        )
    yield from calc_findings()


def _loads(module: str) -> bool:
    try:
        importlib.import_module(module)
    except Exception:  # A broken binary can raise nearly anything.
        return False
    return True
