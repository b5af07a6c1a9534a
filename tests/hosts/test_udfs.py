import json
import pickle
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

import xlspares
from tests.cases import TANG, TANG_STOCK
from xlspares.cli import program
from xlspares.hosts.excel import vba
from xlspares.hosts.formulas import catalogue
from xlspares.planners import all_planners

pytestmark = pytest.mark.xdist_group("udfs")
MISSING, NA, SPILL = -2147352572, -2146826246, -2146826243
SPILLING = {
    formula.name: (planner, formula)
    for planner in all_planners().values()
    for formula in planner.formulas
}


def as_com(value):
    """Excel sends rows as tuples, and every number as a float."""
    if isinstance(value, list | tuple):
        return tuple(map(as_com, value))
    return float(value) if type(value) is int else value


def changed(cell):
    return (*as_com(TANG[:2]), ("LRU2", cell, 0.5, 1.0), as_com(TANG[3]))


def example_call(planner, formula):
    example = planner.examples[0]
    values = (example.settings.get(setting.key) for setting in formula.arguments)
    arguments = (
        MISSING if v is None else as_com([v] if isinstance(v, tuple) else v) for v in values
    )
    return formula.name, (as_com(example.rows()), *arguments, "")


CALLS = {
    **{name: example_call(*pair) for name, pair in SPILLING.items()},
    "tang": ("EBO_ALLOC", (as_com(TANG), 330_000.0, MISSING, "1:1:Parts")),
    "columns": ("EBO_ALLOC", (as_com(TANG), 330_000.0, MISSING, "1:1:Parts", "buy, stock")),
    "no columns": ("EBO_ALLOC", (as_com(TANG), 330_000.0, MISSING, "1:1:Parts", MISSING)),
    "label": (
        "EBO_ALLOC",
        (
            as_com([["Budget", 330_000, None, None], *TANG, *[[None] * 4] * 5000]),
            MISSING,
            MISSING,
            "",
        ),
    ),
    "no goal": ("EBO_ALLOC", (as_com(TANG), None, MISSING, "")),
    "currency": ("EBO_ALLOC", (changed(Decimal("20000.0000")), 330_000.0, MISSING, "")),
    "n/a": ("EBO_ALLOC", (changed(NA), 330_000.0, MISSING, "11:3:My: list")),
    "spill": ("EBO_ALLOC", (changed(SPILL), 330_000.0, MISSING, "1:1:Parts")),
    "error budget": ("EBO_ALLOC", (as_com(TANG), NA, MISSING, "")),
    "one cell": ("EBO_ALLOC", (5.0, MISSING, MISSING, "")),
    "PLAN_SUMMARY": ("PLAN_SUMMARY", (as_com(TANG), 330_000.0, 10.0, MISSING, MISSING, "")),
    "one figure": ("PLAN_SUMMARY", (as_com(TANG), 330_000.0, 10.0, MISSING, "cost", "")),
    "n/a in totals": ("PLAN_SUMMARY", (changed(NA), 1.0, MISSING, MISSING, MISSING, "1:1:Parts")),
    "EBO": ("EBO", (1000.0, 1000.0, MISSING)),
    "FILL_RATE": ("FILL_RATE", (((3.0,), (None,), (3.0,)), ((3.0,), (None,), (None,)), MISSING)),
    "SPARES_NEEDED": ("SPARES_NEEDED", (((200.0, 0.0),), 0.95, MISSING)),
    "certain": ("SPARES_NEEDED", (3.0, 1.0, MISSING)),
}


@pytest.fixture(scope="module")
def windows():
    script = Path(__file__).with_name("windows_path.py")
    done = subprocess.run(
        [sys.executable, script], input=pickle.dumps(list(CALLS.values())), capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    results, wrappers = pickle.loads(done.stdout)
    return dict(zip(CALLS, results, strict=True)) | {"wrappers": wrappers}


def test_every_formula_is_called_here():
    assert set(catalogue()) <= set(CALLS)


@pytest.mark.parametrize("name", sorted(SPILLING.keys() - {"EBO_CURVE"}))
def test_a_formula_gives_the_command_lines_numbers(windows, name, tmp_path):
    planner, formula = SPILLING[name]
    xlspares.new(tmp_path / "in.xlsx", planner.examples[0].name)
    options = [f"--{setting.key}={value}" for setting, value in formula.fixed.items()]
    printed = (
        CliRunner()
        .invoke(program(), [planner.name, str(tmp_path / "in.xlsx"), "--json", *options])
        .stdout
    )
    rows = json.loads(printed)["tables"][formula.table]
    expected = [["" if row[key] is None else row[key] for key in formula.fields] for row in rows]
    assert [list(row) for row in windows[name][1 : len(rows) + 1]] == [
        approx(row) for row in expected
    ]
    assert {type(cell) for row in windows[name] for cell in row} <= {str, int, float}


def test_a_point_of_the_curve_is_the_plan_for_that_budget(windows):
    cost, ebo, availability = windows["EBO_CURVE"][20]
    summary = xlspares.allocate(
        SPILLING["EBO_CURVE"][0].examples[0].rows(), budget=cost, fleet_size=24
    ).summary
    assert (ebo, availability) == approx((summary["ebo"], summary["availability"]), rel=1e-5)


@pytest.mark.parametrize("case", ["tang", "columns", "no columns", "label", "currency"])
def test_tangs_plan_spills_with_its_header(windows, case):
    assert [row[1] for row in windows[case]] == ["Stock (units)", *TANG_STOCK]


def test_the_totals_spill_and_one_of_them_is_a_plain_number(windows):
    cost = sum(row[1] * stock for row, stock in zip(TANG[1:], TANG_STOCK, strict=True))
    assert dict(windows["PLAN_SUMMARY"])["Cost of the plan"] == windows["one figure"] == cost


def test_with_no_goal_the_spill_says_what_it_did(windows):
    assert "removes 95%" in windows["no goal"][-1][0]


@pytest.mark.parametrize(
    ("case", "start"),
    [
        ("n/a", "My: list!D13: Unit cost is #N/A."),
        ("n/a in totals", "Parts!B3: Unit cost is #N/A."),
        ("spill", "Parts!B3: Unit cost is #SPILL!."),
        ("error budget", "Budget is #N/A."),
        ("one cell", "The range needs a header row"),
        ("certain", "Protection is"),
    ],
)
def test_bad_input_is_one_readable_line(windows, case, start):
    assert windows[case].startswith(start)
    assert "\n" not in windows[case]


def test_scalar_formulas_keep_the_shape_of_their_input(windows):
    assert windows["EBO"] == approx(12.614611)
    assert [row[0] for row in windows["FILL_RATE"]] == [approx(0.423190), "", 0]
    assert list(windows["SPARES_NEEDED"]) == [224, 0]


def test_our_vba_wrappers_take_what_xlwings_would_generate(windows):
    def signatures(source):
        return sorted(re.findall(r"Function (\w+\(.*\))", source))

    assert signatures(vba.modules()["XlsparesFormulas"]) == signatures(windows["wrappers"])
    assert len(signatures(windows["wrappers"])) == len(catalogue())
