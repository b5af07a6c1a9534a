import functools
import shutil

import pytest

import xlspares
from tests.hosts.simulated import applescript, com, engines
from tests.hosts.simulated.excel import Excel
from tests.hosts.simulated.system import System
from xlspares.hosts import buttons


def _started(platform, monkeypatch):
    process = engines.Process(platform)
    excel = Excel(System(platform == "darwin", process))
    (applescript if platform == "darwin" else com).connect(monkeypatch, excel, process)
    yield excel
    assert (excel.debug_dialogs, excel.system.logs) == ([], {})


@pytest.fixture(params=["win32", "darwin"])
def excel(request, home, monkeypatch):
    """Each system's Excel, on its Start screen. Nothing may end at VBA's End or Debug dialog."""
    yield from _started(request.param, monkeypatch)


@pytest.fixture
def windows_excel(home, monkeypatch):
    yield from _started("win32", monkeypatch)


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    """Give a function from a template's name to its file, which is written once."""

    @functools.cache
    def written(name):
        xlspares.new(path := tmp_path_factory.mktemp("template") / f"{name}.xlsx", name)
        return path

    return written


@pytest.fixture
def tang(template, tmp_path):
    return shutil.copy(template("tang"), tmp_path / "tang.xlsx")


@pytest.fixture
def trainers(template, tmp_path):
    return shutil.copy(template("trainer-fleet"), tmp_path / "trainers.xlsx")


@pytest.fixture
def demo(template, tmp_path):
    return shutil.copy(template("demo"), tmp_path / "demo.xlsx")


@pytest.fixture
def plan_only(monkeypatch):
    """A button draws just the Stock plan. Drawing is most of the simulation's time."""
    lay_out = buttons.result_pages

    def only(*arguments, **options):
        return [page for page in lay_out(*arguments, **options) if page.name == "Stock plan"]

    monkeypatch.setattr(buttons, "result_pages", only)


@pytest.fixture
def planned(windows_excel, tang):
    windows_excel.open(tang)
    windows_excel.press("allocate")
    windows_excel.do('Sheets("Stock plan").Activate')
    return windows_excel


@pytest.fixture(scope="session")
def tang_plan(template):
    xlspares.fill(template("tang"), path := template("tang").with_stem("filled"))
    return path


@pytest.fixture
def filled(windows_excel, tang_plan, tmp_path):
    windows_excel.open(shutil.copy(tang_plan, tmp_path))
    windows_excel.do('Sheets("Stock plan").Activate')
    return windows_excel
