"""This adds the extension to LibreOffice, and removes it."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from xlspares.errors import XlsparesError
from xlspares.hosts.calc.package import IDENTIFIER, build
from xlspares.hosts.diagnosis import Diagnosis

_USUAL_FOLDERS = (
    "/Applications/LibreOffice.app/Contents/MacOS",
    r"C:\Program Files\LibreOffice\program",
)


def _program() -> str | None:
    office = shutil.which("soffice")
    beside = [str(Path(office).resolve().parent)] if office else []
    folders = [os.environ.get("PATH", ""), *_USUAL_FOLDERS, *beside]
    return shutil.which("unopkg", path=os.pathsep.join(folders))


def _unopkg(command: str, *arguments: str) -> "subprocess.CompletedProcess[str]":
    program = _program()
    if program is None:
        raise XlsparesError(
            "LibreOffice was not found. Install it with Calc, and put its unopkg on the PATH."
        )
    # unopkg lets root install only for all users.
    scope = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    # LibreOffice looks for its own Python on the PATH, and must not find a virtual environment's.
    environment = {**os.environ, "PATH": os.pathsep.join([os.defpath, os.environ.get("PATH", "")])}
    return subprocess.run(
        [program, command, *scope, *arguments],
        capture_output=True,
        text=True,
        errors="replace",
        stdin=subprocess.DEVNULL,
        env=environment,
        check=False,
    )


def _insist(done: "subprocess.CompletedProcess[str]") -> None:
    if done.returncode:
        raise XlsparesError(
            "LibreOffice refused. Close it and try again. On Linux it also needs its Python"
            " support (python3-uno and libreoffice-script-provider-python). It said:"
            f" {(done.stderr or done.stdout).strip()}"
        )


def is_installed() -> bool:
    return _unopkg("list", IDENTIFIER).returncode == 0


def install() -> None:
    with tempfile.TemporaryDirectory() as folder:
        build(extension := Path(folder, "xlspares.oxt"))
        _insist(_unopkg("add", "--force", str(extension)))


def uninstall() -> bool:
    """Remove the extension, and return whether it was there."""
    if present := is_installed():
        _insist(_unopkg("remove", IDENTIFIER))
    return present


def calc_diagnoses() -> Iterator[Diagnosis]:
    if _program():
        present = is_installed()
        yield Diagnosis(
            f"The LibreOffice extension is {'installed' if present else 'not installed'}",
            present or None,
            "If you use Calc, close it and run `xlspares calc install`.",
        )
