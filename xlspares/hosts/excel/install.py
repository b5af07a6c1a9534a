"""This puts the add-in where Excel loads it, and removes it."""

import contextlib
import shlex
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from xlspares.errors import XlsparesError
from xlspares.hosts.diagnosis import Diagnosis
from xlspares.hosts.doctor import library_diagnoses
from xlspares.hosts.excel import checks, vba, xlwings_files
from xlspares.hosts.excel.build import build
from xlspares.hosts.excel.install_paths import InstallPaths
from xlspares.workbook.save.atomic import replacing

_OUR_SCRIPT = "script-is-ours"


def _paths() -> InstallPaths:
    if sys.platform not in ("win32", "darwin"):
        raise XlsparesError(
            "Excel runs on Windows and macOS. Here, use `xlspares calc install` for LibreOffice, or"
            " `xlspares excel build xlspares.xlam` to write the add-in for another computer."
        )
    return InstallPaths.here()


def _write(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def install() -> list[Path]:
    """Install the add-in, check the set-up, and return the files that were written."""
    paths = _paths()
    _insist([checks.python_diagnosis()], "The add-in was not installed.")
    config, written = _config(paths), [paths.addin, paths.config]
    build(paths.addin)
    _write(paths.config, config)
    if paths.script and not paths.script.exists():
        _write(paths.script, xlwings_files.read(paths.script.name))
        _write(paths.work / _OUR_SCRIPT, b"")
        written.append(paths.script)
    _insist(
        [*library_diagnoses(), *checks.excel_diagnoses()],
        "The add-in's files are in place, but it cannot be relied on until this is mended.",
    )
    return written


def _insist(diagnoses: Iterable[Diagnosis], outcome: str) -> None:
    if faults := [diagnosis for diagnosis in diagnoses if diagnosis.holds is False]:
        lines = (f"FAIL  {fault.claim}\n      {fault.remedy}" for fault in faults)
        raise XlsparesError("\n".join([outcome, *lines]))


def _config(paths: InstallPaths) -> bytes:
    settings = {paths.interpreter_key: sys.executable}
    if not paths.is_mac:
        settings[vba.DLL_KEY] = str(xlwings_files.dll_folder())
    elif shlex.quote(sys.executable) != sys.executable:
        # xlwings' script does not quote the interpreter, so give it a plain path that leads there.
        launcher = paths.work / "python"
        _write(launcher, f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n'.encode())
        launcher.chmod(0o755)
        settings[paths.interpreter_key] = str(launcher)
    end = "\n" if paths.is_mac else "\r\n"
    try:
        text = "".join(f'"{key}","{path}"{end}' for key, path in settings.items())
        return text.encode(paths.config_encoding)
    except UnicodeEncodeError:
        raise XlsparesError(
            f"Excel's VBA cannot read the path {' or '.join(settings.values())}. Install xlspares"
            " in a folder whose path has only plain letters."
        ) from None


def uninstall() -> list[Path]:
    """Remove our files and return them. A script that xlwings itself installed is left."""
    paths = _paths()
    files = [paths.addin, paths.config]
    if paths.script and (paths.work / _OUR_SCRIPT).exists():
        files.append(paths.script)
    files = [file for file in files if file.exists()]
    for file in files:
        try:
            file.unlink()
        except OSError as error:
            raise XlsparesError(
                f"{file} could not be removed: {error.strerror}. Close Excel and try again."
            ) from error
    shutil.rmtree(paths.work, ignore_errors=True)
    if not paths.is_mac:
        with contextlib.suppress(OSError):
            paths.config.parent.rmdir()
    return files
