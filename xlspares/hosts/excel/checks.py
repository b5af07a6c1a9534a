"""This checks the known ways in which an xlwings add-in fails, and gives each one's remedy."""

import csv
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pyopenvba

from xlspares.hosts.diagnosis import Diagnosis, renewing
from xlspares.hosts.excel import vba, xlwings_files
from xlspares.hosts.excel.bridge import REINSTALL
from xlspares.hosts.excel.install_paths import InstallPaths

_PROBE = "from xlspares.hosts.excel import udfs, vba; print(vba.fingerprint())"
_STORE_OFFICE = "Microsoft.Office.Desktop_8wekyb3d8bbwe"


def python_diagnosis() -> Diagnosis:
    """Check the edition of Python, which is done before anything is installed."""
    return Diagnosis(
        "Python is not the Microsoft Store edition",
        "windowsapps" not in sys.base_prefix.casefold(),
        "That edition hides the files that it writes from Excel. Install Python from python.org,"
        " and xlspares in that.",
    )


def excel_diagnoses() -> Iterator[Diagnosis]:
    paths = InstallPaths.here()
    yield from _addin(paths)
    yield from _interpreter(paths)
    if paths.script:
        is_there = paths.script.exists()
        yield Diagnosis("Excel's AppleScript for xlwings is in place", is_there, REINSTALL)
        yield _library("appscript", "appscript, osax, psutil", "appscript psutil")
        return
    yield _dll(paths)
    store = Path(os.environ.get("LOCALAPPDATA", ""), "Packages", _STORE_OFFICE)
    yield Diagnosis(
        "Office is not the Microsoft Store edition",
        not store.exists(),
        "That edition cannot start formulas' Python. Install Office from office.com, or use"
        " `xlspares fill`.",
    )
    yield python_diagnosis()
    yield Diagnosis(
        "Python is outside OneDrive",
        "onedrive" not in sys.prefix.casefold(),
        "OneDrive can take its files offline. Install xlspares in a local folder.",
    )
    yield _library("pywin32", "pywintypes, pythoncom, win32com.client", "pywin32")
    yield Diagnosis(
        "Policy or antivirus may stop Excel from starting Python",
        None,
        "If a button does nothing or says 'Access denied', ask IT to exempt Python from the rule"
        " 'Block all Office applications from creating child processes', and from antivirus"
        " quarantine. Until then, use `xlspares fill`.",
    )
    yield Diagnosis(
        "Formulas may turn into external links",
        None,
        "If a formula shows a path before its name, the workbook came from another computer: use"
        f" Data, Edit Links, Change Source, and choose {paths.addin}.",
    )


def _library(name: str, modules: str, packages: str) -> Diagnosis:
    loads = _run(sys.executable, f"import {modules}") is not None
    return Diagnosis(f"{name} loads", loads, renewing(packages))


def _addin(paths: InstallPaths) -> Iterator[Diagnosis]:
    yield Diagnosis(f"The add-in is at {paths.addin}", paths.addin.is_file(), REINSTALL)
    if paths.addin.is_file():
        try:
            with pyopenvba.ExcelFile(paths.addin) as addin:
                found = addin.vba_modules()
        except Exception:  # A damaged file needs the same remedy as an old one.
            found = {}
        current = all(
            " ".join(source.split()) in " ".join(found.get(name, "").split())
            for name, source in vba.modules().items()
        )
        yield Diagnosis("The add-in matches this xlspares and xlwings", current, REINSTALL)


def _setting(paths: InstallPaths, key: str) -> str:
    try:
        lines = paths.config.read_text(paths.config_encoding, "replace").splitlines()
    except OSError:
        return ""
    return next((row[1] for row in csv.reader(lines) if len(row) > 1 and row[0] == key), "")


def _interpreter(paths: InstallPaths) -> Iterator[Diagnosis]:
    interpreter = _setting(paths, paths.interpreter_key)
    exists = bool(interpreter) and Path(interpreter).is_file()
    yield Diagnosis(f"{paths.config} names a Python that exists", exists, REINSTALL)
    if exists:
        # Not by path: a command run in the downloaded folder loads that copy, and Excel the other.
        same = (_run(interpreter, _PROBE) or "").strip() == vba.fingerprint()
        remedy = (
            "It loads another version, or none. Remove any xlspares.py or xlwings.py from"
            f" PYTHONPATH. {REINSTALL}"
        )
        yield Diagnosis("That Python loads this xlspares and xlwings", same, remedy)


def _dll(paths: InstallPaths) -> Diagnosis:
    folder = _setting(paths, vba.DLL_KEY)
    if not folder:
        return Diagnosis("The add-in knows where xlwings' DLLs are", False, REINSTALL)
    found = all(Path(folder, name).is_file() for name in xlwings_files.dll_names())
    remedy = (
        "Formulas need them. If antivirus has quarantined them, restore them. Otherwise: "
        + renewing(f"--no-deps xlwings=={xlwings_files.version()}")
    )
    return Diagnosis("xlwings' DLLs are where the add-in looks", found, remedy)


def _run(interpreter: str, code: str) -> str | None:
    command = [interpreter, "-P", "-X", "utf8", "-c", code]
    try:
        output = subprocess.check_output(command, stderr=subprocess.PIPE, timeout=120)
    except (OSError, subprocess.SubprocessError):
        return None
    return output.decode(errors="replace")
