import inspect
import subprocess
import sys
import typing

import pytest

import xlspares
from tests.cases import TANG, TANG_STOCK
from tests.workbook.books import save_sheets
from xlspares.planners import all_planners
from xlspares.planners.core.request import settings_of

TYPES = {"whole": int, "flag": bool, "money": float, "number": float, "share": float}


@pytest.mark.parametrize("planner", all_planners().values(), ids=list(all_planners()))
def test_a_function_has_its_planners_settings_with_their_defaults_and_types(planner):
    function = getattr(xlspares, planner.name.replace("-", "_"))
    parameters, settings = inspect.signature(function).parameters, settings_of(planner)
    common = ["out", "sheet", "columns", "removals", "defaults", "with_"]
    assert sorted(parameters) == sorted(["data", *(setting.key for setting in settings), *common])
    for setting in settings:
        parameter = parameters[setting.key]
        assert (parameter.kind, parameter.default) == (parameter.KEYWORD_ONLY, setting.default)
        assert f"{setting.key}: {setting.help}" in function.__doc__
        if setting.count == 1 and setting.kind != "date":
            kind = typing.Literal[setting.choices] if setting.choices else TYPES[setting.kind]
            assert parameter.annotation == (kind | None if setting.default is None else kind)


def test_a_default_leaves_the_workbooks_setting_and_an_argument_overrules_it(tmp_path):
    path = save_sheets(tmp_path / "a.xlsx", Parts=[["Allocation method", "marginal"], *TANG])
    assert len(xlspares.allocate(path, budget=330_000).tables["steps"]) == sum(TANG_STOCK)
    assert len(xlspares.allocate(path, budget=330_000, method=None).tables["steps"]) > 0
    assert len(xlspares.allocate(path, budget=330_000, method="exact").tables["steps"]) == 0


def test_a_type_checker_takes_a_right_script_and_finds_each_slip(mypy_errors):
    lines = [
        "import xlspares",
        'report: xlspares.Report = xlspares.allocate("a.xlsx", budget=5, method="exact")',
        'rows: list[dict[str, object]] = report.tables["plan"][:3]',
        "xlspares.no_such_function()",
        'xlspares.allocate("a.xlsx", budgit=5)',
        'xlspares.allocate("a.xlsx", method="best")',
        'xlspares.allocate("a.xlsx", date_order="dmy", out="b.xlsx")',
        'xlspares.drivers("a.xlsx", date_order="dmy")',
    ]
    assert mypy_errors("\n".join(lines)) == {4, 5, 6, 8}


def test_importing_the_package_loads_no_planner():
    code = "import sys, xlspares; print('numpy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True).stdout.strip() == b"False"
    )


def test_a_result_table_slices_into_rows_and_names_its_columns():
    table = xlspares.allocate(TANG, budget=330_000).tables["plan"]
    rows = list(table)
    assert (table[:2], table[::-1], table[5:], table[-1]) == (rows[:2], rows[::-1], [], rows[-1])
    for ask in (table.column, table.__getitem__):
        with pytest.raises(
            KeyError, match=r'no column "stok"\. It has part_number, description, stock'
        ):
            ask("stok")
    with pytest.raises(TypeError, match=r'use \.column\("stock"\)'):
        table["stock"]
