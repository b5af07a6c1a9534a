"""The double-click installers run this to set up a private Python, xlspares and the add-in.

It uses the standard library alone, and an old Python must get far enough to say that it is old.
With `--check` it only says whether this Python will do.
"""

from __future__ import annotations

import re
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
WHEELS = PROJECT / "wheels"
"""If this folder exists, everything is taken from it and nothing from the internet."""
ENVIRONMENT = Path.home() / ".xlspares" / "env"
PROGRAMS = ENVIRONMENT / ("Scripts" if sys.platform == "win32" else "bin")
OLDEST = (3, 11)


class InstallError(Exception):
    """A step failed, and the message says what to do."""


def objection() -> str:
    """Return why this Python will not do, or "" if it will."""
    if sys.version_info < OLDEST:
        return "it is older than {}.{}".format(*OLDEST)
    if sys.maxsize < 2**32:
        return "it is the 32-bit edition"
    if "windowsapps" in sys.base_prefix.lower():
        return "it is the Microsoft Store edition, whose files Excel cannot see"
    minors = re.findall(r"-cp3(\d+)-cp3", " ".join(path.name for path in WHEELS.glob("*.whl")))
    if minors and str(sys.version_info[1]) not in minors:
        return f"the files in the wheels folder are for Python 3.{minors[0]}"
    return ""


def excel_is_open() -> bool:
    windows = ["tasklist", "/NH", "/FI", "IMAGENAME eq EXCEL.EXE"]
    command = windows if sys.platform == "win32" else ["pgrep", "-lx", "Microsoft Excel"]
    try:
        return b"excel" in subprocess.run(command, capture_output=True).stdout.lower()
    except OSError:
        return False


def wait_for_excel() -> None:
    """Wait until Excel is closed, since it locks the add-in and the files of its Python."""
    try:
        while excel_is_open():
            input("Excel is open. Save your work, close Excel, and then press Enter here. ")
    except EOFError:
        raise InstallError("Excel is open. Close it, and run this again.") from None


def succeeds(python: str | Path, *arguments: str | Path, quietly: bool = False) -> bool:
    """Run Python in isolation, so that it loads nothing from this folder or from PYTHONPATH."""
    try:
        command = [str(part) for part in (python, "-I", *arguments)]
        return subprocess.run(command, capture_output=quietly).returncode == 0
    except OSError:
        return False


def private_python() -> Path:
    """Return our own Python. One that works is kept, so that a failed upgrade breaks nothing."""
    python = PROGRAMS / ("python.exe" if sys.platform == "win32" else "python")
    is_like_ours = f"import pip, sys; sys.exit(sys.version_info[:2] != {sys.version_info[:2]})"
    if not succeeds(python, "-c", is_like_ours, quietly=True) and not succeeds(
        sys.executable, "-m", "venv", "--clear", ENVIRONMENT
    ):
        raise InstallError(f"{ENVIRONMENT} could not be made. Close Excel, and run this again.")
    return python


def install_package(python: Path) -> None:
    """Install from this folder, since by name an index could supply someone else's package."""
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    if not WHEELS.is_dir():
        if not succeeds(python, *pip, PROJECT):
            raise InstallError(
                "xlspares could not be installed, for the reason above. If that is the internet"
                ' connection, follow "Without the internet" in docs/add-in.md.'
            )
        return
    ours = max(WHEELS.glob("xlspares-*.whl"), key=lambda path: path.stat().st_mtime, default=None)
    pip += ["--no-index", "--find-links", WHEELS.as_uri()]
    # The second call replaces an earlier copy that has the same version number.
    if not (
        ours
        and succeeds(python, *pip, ours)
        and succeeds(python, *pip, "--force-reinstall", "--no-deps", ours)
    ):
        raise InstallError(
            f"{WHEELS} lacks a file that this computer needs. Make it again, as"
            ' "Without the internet" in docs/add-in.md says, or delete it to install online.'
        )


def install() -> None:
    wait_for_excel()
    print(f"1 of 3: Preparing a Python for xlspares alone, in {ENVIRONMENT}", flush=True)
    python = private_python()
    print("2 of 3: Installing xlspares. This can take a few minutes.", flush=True)
    install_package(python)
    print("3 of 3: Adding the Spares tab to Excel, and checking the set-up.", flush=True)
    if not succeeds(python, "-m", "xlspares", "excel", "install"):
        raise InstallError("Do what the lines above say, and run this again.")
    print(f"\nxlspares is installed. For batches, its command is {PROGRAMS / 'xlspares'}")


def main() -> int:
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    reason = objection()
    if reason:
        print(f"{sys.executable} cannot be used: {reason}.")
    elif "--check" not in sys.argv:
        try:
            install()
        except InstallError as error:
            print(f"\nxlspares is NOT ready. {error}")
            return 1
    return 1 if reason else 0


if __name__ == "__main__":
    sys.exit(main())
