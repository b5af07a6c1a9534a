"""`excel install` and `doctor`, with each system's folders under an empty home."""

import functools
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.test_commands import run
from tests.hosts.simulated.engines import Process
from xlspares.hosts.diagnosis import renewing
from xlspares.hosts.excel import build, checks, install, install_paths, vba, xlwings_files
from xlspares.hosts.excel.install_paths import InstallPaths

# The add-in's VBA, and what this Python loads, are the same for every test.
really, with_modules = functools.cache(checks._run), functools.cache(build._with_modules)


@pytest.fixture
def pretend(home, tmp_path, monkeypatch):
    """Gives the system's own libraries as sound, unless a test names one in `broken`."""

    def as_system(platform):
        process = Process(platform)
        process.broken = ()
        for module in (install_paths, install, checks):
            monkeypatch.setattr(module, "sys", process)

        def run_python(interpreter, code):
            if "xlspares" in code:
                return really(sys.executable, code)
            return None if any(name in code for name in process.broken) else ""

        for name in xlwings_files.dll_names():
            (tmp_path / name).touch()
        monkeypatch.setattr(checks, "_run", run_python)
        monkeypatch.setattr(build, "_with_modules", with_modules)
        monkeypatch.setattr(xlwings_files, "dll_folder", lambda: tmp_path)
        monkeypatch.setenv("LOCALAPPDATA", str(home / "Local"))
        return process

    return as_system


def faults():
    return [diagnosis.claim for diagnosis in checks.excel_diagnoses() if diagnosis.holds is False]


def files(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@pytest.mark.parametrize(("platform", "folder"), [("win32", "XLSTART"), ("darwin", "Excel")])
def test_install_points_excel_at_this_python_and_uninstall_undoes_it(
    pretend, home, platform, folder
):
    pretend(platform)
    assert faults()
    written = install.install()
    assert written[0].parent.name == folder
    # On a Mac, a path with spaces is reached through a script.
    pointers = [
        path.read_bytes() for path in files(home) if path.name in ("xlspares.conf", "python")
    ]
    assert any(os.fsencode(Path(sys.executable).parent.name) in text for text in pointers)
    assert sorted(install.uninstall()) == sorted(written)
    assert files(home) == []


def test_doctor_notices_a_stale_add_in_and_a_python_that_has_gone(pretend, monkeypatch):
    pretend("win32")
    install.install()
    modules = vba.modules()
    monkeypatch.setattr(vba, "modules", lambda: modules | {"xlwings": "A later version"})
    assert ["matches" in claim or "loads this" in claim for claim in faults()] == [True, True]
    InstallPaths.here().config.write_text('"INTERPRETER_WIN","/nowhere/python"')
    assert "names a Python" in faults()[1]


def test_after_a_double_click_install_the_remedy_needs_no_terminal(home, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(home / ".xlspares" / "env"))
    assert renewing("pywin32").startswith(f"Delete the folder {sys.prefix}")


def test_the_store_python_is_refused_before_anything_is_written(pretend, home):
    pretend("win32").base_prefix = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3"
    result = run("excel", "install")
    assert (result.exit_code, files(home)) == (1, [])
    assert "python.org" in result.stderr


@pytest.mark.parametrize(
    ("platform", "fault", "remedy"),
    [
        ("win32", "pythoncom", "--force-reinstall pywin32"),
        ("darwin", "appscript", "--force-reinstall appscript"),
        ("win32", "DLL", "quarantined"),
        ("win32", "Store Office", "Install Office from office.com"),
    ],
)
def test_install_fails_with_the_doctors_remedy(pretend, home, tmp_path, platform, fault, remedy):
    pretend(platform).broken = [fault]
    if fault == "DLL":
        (tmp_path / xlwings_files.dll_names()[0]).unlink()
    elif fault == "Store Office":
        (home / "Local/Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    result = run("excel", "install")
    assert (result.exit_code, result.stderr.count("FAIL")) == (1, 1)
    assert remedy in result.stderr
    assert "Restart Excel" not in result.output


@pytest.mark.parametrize("platform", ["win32", "darwin"])
@pytest.mark.parametrize("module", ["excel.macros", "excel.udfs", "doctor"])
def test_no_process_of_ours_touches_any_excel_as_it_exits(platform, module):
    script = Path(__file__).with_name("exit_hooks.py")
    done = subprocess.run(
        [sys.executable, script, platform, f"xlspares.hosts.{module}"],
        capture_output=True,
        text=True,
    )
    assert (done.stdout.split(), done.stderr) == (["excel"], "")
