"""The extension, end to end in a real headless LibreOffice with a profile of its own."""

import json
import os
import secrets
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
from pytest import approx

import xlspares
from tests.cases import TANG, TANG_STOCK, column
from tests.hosts import what_if
from tests.hosts.columns_page import ask_for_columns, assert_is_the_page
from xlspares.hosts import buttons
from xlspares.hosts.calc import extension, server
from xlspares.hosts.calc.package import RUN_PLAN
from xlspares.hosts.calc.sheets import grid_of

pytestmark = pytest.mark.xdist_group("calc")
SYSTEM_PYTHON = "/usr/bin/python3"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("calc")


@pytest.fixture(scope="module")
def environment(soffice, folder):
    if (
        not Path(SYSTEM_PYTHON).exists()
        or subprocess.run(
            [SYSTEM_PYTHON, "-c", "import uno, pythonloader"],
            capture_output=True,
            cwd=Path(soffice).resolve().parent,
        ).returncode
    ):
        pytest.skip("LibreOffice's Python support is not installed")
    # Root installs for all users, so that place is moved into the test's folder too.
    places = {"UserInstallation": "profile", "UNO_SHARED_PACKAGES_CACHE": "shared"}
    return {
        **os.environ,
        "PATH": os.defpath,
        **{key: (folder / name).as_uri() for key, name in places.items()},
    }


def command(environment, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", "xlspares", *arguments],
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def seen(soffice, folder, environment):
    command(environment, "calc", "install")
    xlspares.new(folder / "tang.xlsx", "tang")
    xlspares.new(folder / "demo.xlsx", "demo")
    xlspares.new(folder / "trainers.xlsx", "trainer-fleet")
    xlspares.fill(folder / "tang.xlsx", folder / "tang-plan.xlsx")
    xlspares.fill(folder / "trainers.xlsx", folder / "trainers-filled.xlsx")
    with mock.patch.object(buttons, "plan_pages", ask_for_columns):
        answer = server.plan([], {}, False, str(folder / "columns.xlsx"))
    (folder / "columns.json").write_text(json.dumps(answer), "utf-8")
    pipe = f"xlspares{secrets.token_hex(4)}"
    office = subprocess.Popen(
        [soffice, "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"],
        env=environment,
        start_new_session=True,
    )
    try:
        driver = [SYSTEM_PYTHON, Path(__file__).with_name("calc_driver.py"), pipe, folder, RUN_PLAN]
        with_extension = {**environment, "PYTHONPATH": str(Path(extension.__file__).parent)}
        done = subprocess.run(
            driver, env=with_extension, capture_output=True, text=True, timeout=240
        )
        assert done.stdout, done.stderr
        office.wait(60)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(office.pid, signal.SIGKILL)
    return json.loads(done.stdout)


def stocks(rows):
    return [row[1] for row in rows[1:]]


def test_the_formula_gives_tangs_plan(seen):
    assert seen["plan"][0][:2] == ["Part number", "Stock (units)"]
    assert stocks(seen["plan"]) == stocks(seen["whole columns"]) == TANG_STOCK


def test_one_figure_of_the_totals_is_one_cell(seen):
    assert seen["total"] == [[320_000]]


def test_the_formula_follows_a_changed_budget(seen):
    assert stocks(seen["changed budget"]) == column(
        xlspares.allocate(TANG, budget=100_000), "stock"
    )


def test_scalar_formulas_take_a_value_or_a_column(seen):
    assert seen["scalar"] == [[approx(12.614611)]]
    assert seen["scalars"] == [[9], [2], [10]]


def test_an_error_cell_is_named(seen):
    assert seen["error"].startswith("Parts!B6: Unit cost is an error")


def test_the_button_fills_the_sheets_and_references_survive_a_second_press(seen, folder):
    assert (seen["first total"], seen["second total"]) == (320_000, 100_000)
    filled = openpyxl.load_workbook(folder / "tang-plan.xlsx")
    assert seen["sheets"] == filled.sheetnames
    assert seen["charts"] == len(filled["Summary"]._charts) > 0


@pytest.mark.parametrize("press", ["first", "second"])
def test_an_override_reaches_the_totals_the_summary_and_the_order(seen, press):
    what_if.assert_follows(*seen["what if"][press])


def test_links_lead_to_this_documents_sheets_and_to_no_file(seen):
    named, reached = zip(*seen["what if"]["jumps"], strict=True)
    assert (reached, seen["what if"]["links to files"]) == (named, [])
    assert "Order sheet" in reached


def test_kept_sheets_hold_the_figures_that_they_had(seen):
    seen = seen["what if"]
    assert seen["kept"] == ["Order sheet (edited)", "Stock plan (edited)"]
    assert seen["kept totals"] == approx([sum(what_if.columns(seen["first"][1])["Cost"])] * 2)


def test_under_manual_calculation_neither_inputs_nor_totals_are_stale(seen):
    book, is_automatic = seen["what if"]["manual"]
    assert 1_590_000 < sum(what_if.columns(book)["Cost"]) <= 1_600_000
    assert (book, is_automatic) == (seen["what if"]["second"][0], False)


def test_a_second_press_leaves_just_the_alerts_of_fill(seen, folder):
    xlspares.fill(folder / "trainers.xlsx", folder / "trainers-plan.xlsx", budget=1_600_000)
    drawn, filled = (
        openpyxl.load_workbook(folder / f"trainers-{n}.xlsx") for n in ("drawn", "plan")
    )
    for sheet in filled:
        assert what_if.alerts_of(drawn[sheet.title]) == what_if.alerts_of(sheet), sheet.title
    assert what_if.alerts_of(drawn["Stock plan"])


def test_the_button_writes_what_fill_writes(seen, folder):
    xlspares.fill(folder / "demo.xlsx", folder / "filled.xlsx")
    drawn, filled = (
        openpyxl.load_workbook(folder / name, data_only=True)
        for name in ("drawn.xlsx", "filled.xlsx")
    )
    assert drawn.sheetnames == filled.sheetnames
    assert len(drawn["Details"]._charts) == len(filled["Details"]._charts) > 10
    for name in filled.sheetnames[filled.sheetnames.index("Summary") :]:
        expected = {
            c.coordinate: c.value for row in filled[name] for c in row if c.value not in (None, "")
        }
        assert {address: drawn[name][address].value for address in expected} == approx(expected), (
            name
        )
        breaks = [[b.id for b in book[name].row_breaks.brk] for book in (drawn, filled)]
        assert breaks[0] == breaks[1], name


def test_a_workbook_saved_by_calc_is_filled_again_in_place(seen, folder):
    xlspares.fill(folder / "drawn.xlsx", folder / "again.xlsx")
    assert (
        openpyxl.load_workbook(folder / "again.xlsx").sheetnames
        == openpyxl.load_workbook(folder / "drawn.xlsx").sheetnames
    )


def test_formats_are_spelt_as_in_excel_whatever_their_language(seen):
    assert grid_of(seen["looks"]).formatting.number_formats(1) == {
        0: "#,##0.00 [$€-407]",
        2: '"RM"#,##0',
        3: "0.0%",
        4: "0000000",
        5: "[HH]:MM",
        6: "DD/MM/YYYY HH:MM",
        7: "£#,##0",
        8: '#,##0 "DM"',
    }


def test_merged_cells_are_given_by_the_column_that_they_start_in(seen):
    formatting = grid_of(seen["looks"]).formatting
    assert [list(formatting.merged_rows(column)) for column in range(4)] == [
        [range(2), range(2, 4), range(5, 8)],
        [],
        [range(1, 4)],
        [],
    ]


def test_a_columns_sheet_is_added_with_its_menus_and_its_cell_selected(seen, folder):
    sheet = openpyxl.load_workbook(folder / "with-columns.xlsx")["Columns"]
    assert_is_the_page(sheet)
    assert (sheet["B3"].number_format, sheet["B3"].fill.fgColor.rgb[2:]) == ("@", "FFF6E0")
    assert (seen["selected"], seen["tab"]) == ("$Columns.$B$3", -1)


def test_edited_sheets_are_kept_and_references_follow_the_fresh_ones(seen):
    edits = seen["edits"]
    assert edits["filled"] == ["Stock plan (edited)", "Buy list (edited)"]
    assert edits["edited"] == ["Summary (edited)", "Stock plan (edited 2)", "Cost curve (edited)"]
    assert edits["kept"][:2] == ["40", "On a sheet that fill wrote"]
    assert edits["kept"][2].startswith("Made by xlspares, and kept for your changes.")
    assert (edits["notes"], edits["reference"]) == (1, 100_000)


def test_of_all_the_sheets_that_fill_wrote_only_the_one_typed_over_is_kept(seen):
    assert seen["kept after fill"] == ["Summary (edited)"]


def test_one_protected_result_sheet_leaves_all_as_they_are(seen):
    assert seen["edits"]["protected"] == [[], 40]


def test_sorting_hiding_and_saving_are_not_edits(seen):
    edits = seen["edits"]
    assert edits["order"] == [[1], [3], [3]]
    assert edits["untouched"] == edits["sorted"] == edits["again"] == []
    assert seen["edited.xlsx"] == seen["edited.ods"] == seen["before saving"]


def test_uninstall_undoes_install(seen, environment):
    assert "extension is installed" in command(environment, "doctor")
    assert "Removed" in command(environment, "calc", "uninstall")
    assert "extension is not installed" in command(environment, "doctor")
