import functools
import gc
import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

import xlspares

# Workers that each start a thread for every core only wait for one another.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.register_profile("thorough", deadline=None, max_examples=1500, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
_MADE_ONCE = ("demo_run", "filled_example", "refilled", "mypy_errors")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of outside data, which may not be shipped with the project.

    raf_5000_parts.xls and manufacturer_3451_parts.xlsx: de Haan (2021).
    life/bearing_cage.csv: Abernethy et al. (1983). life/ball_bearings.csv: Lieblein and Zelen
    (1956). Both are from the R package SMRD. life/crow_3systems.csv: ReliaSoft's worked example.
    checks/fleet_log.csv: a made-up log for which WEKA's answer is known.
    """
    folder = Path(os.environ.get("XLSPARES_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the outside data sets are absent: set XLSPARES_DATA to their folder")
    return folder


@pytest.fixture(scope="session")
def soffice():
    program = shutil.which("soffice")
    if program is None:
        pytest.skip("LibreOffice is not installed")
    return program


@pytest.fixture(scope="session")
def demo_run(tmp_path_factory):
    """Give the demo's reports and folder. Tests share them, so copy a file before changing it."""
    folder = tmp_path_factory.mktemp("demo")
    return xlspares.demo(folder), folder


@pytest.fixture(scope="session")
def filled_example(tmp_path_factory):
    """Give a function from an example's name to its reports and its plan, which tests share."""

    @functools.cache
    def filled(name):
        xlspares.new(path := tmp_path_factory.mktemp("example") / "a.xlsx", name)
        return xlspares.fill(path), path.with_stem("a-plan")

    return filled


@pytest.fixture(scope="session")
def refilled(tmp_path_factory):
    """Give a function from a released workbook to its reports and new plan, which tests share."""

    @functools.cache
    def filled(path):
        out = tmp_path_factory.mktemp("released") / "again.xlsx"
        return xlspares.fill(path, out), out

    return filled


@pytest.fixture(scope="session")
def mypy_errors(tmp_path_factory):
    """Give a function from a script to the numbers of the lines that mypy rejects."""
    folder = tmp_path_factory.mktemp("mypy")
    command = [sys.executable, "-m", "mypy", "--strict-equality", "--follow-imports=silent"]
    # Following numpy and scipy would take most of a minute.
    command += ["--no-site-packages", "--ignore-missing-imports", "script.py"]

    def errors(script):
        (folder / "script.py").write_text(script)
        environment = os.environ | {"MYPYPATH": str(ROOT)}
        said = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        print(said.stdout, said.stderr)
        return {int(line.split(":")[1]) for line in said.stdout.splitlines() if ": error:" in line}

    return errors


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home, so that no test touches the add-in of whoever runs it."""
    folder = tmp_path / "home"
    folder.mkdir()
    for name, path in (("HOME", folder), ("USERPROFILE", folder), ("APPDATA", folder / "Roaming")):
        monkeypatch.setenv(name, str(path))
    return folder


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Send the tests that share a plan to one worker, and leave out those for another system."""
    for item, fixture in itertools.product(items, _MADE_ONCE):
        if fixture in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group(fixture))
    # A skip would fail CI, where these can never run.
    if sys.platform != "win32":
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("windows")])
        items[:] = [item for item in items if not item.get_closest_marker("windows")]


def pytest_collection_finish():
    """Spare the garbage collector from going through every module and test again and again."""
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has everything installed, so a skip there hides a fault."""
    report = yield
    if report.skipped and os.environ.get("XLSPARES_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr}"
    return report
