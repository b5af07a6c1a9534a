"""A Columns sheet says which header is which, and `check` shows how the list was read."""

import json

import pytest

import xlspares
from tests.cases import FILE_CASES, column, refusal
from tests.cli.test_commands import run
from tests.workbook.books import save_sheets

USAGE = [["Material", "Demand per year"], ["0042", 365], ["B2", 730], ["C3", 73]]
PRICES = [["Part no", "Price", "Lead time (weeks)"], ["b2", 20, 2], [42, 10, 1], ["Z9", 5, 1]]
OWN = [["Ref", "Quoted", "Drawn", "Wait"], ["A", 10, 365, 2], ["B", 20, 730, None]]
COLUMNS = [
    ["Our column", "Your header", "Unit", "Default"],
    ["Part number", "Ref"],
    ["Unit cost", "Quoted"],
    ["Demand per year", "Drawn"],
    ["Lead time", "Wait", "weeks", 3],
]


def test_fill_honours_a_columns_sheet(tmp_path):
    path = save_sheets(tmp_path / "a.xlsx", Export=OWN, Columns=COLUMNS)
    assert column(xlspares.fill(path, budget=0)["allocate"], "pipeline") == pytest.approx([14, 42])


def test_a_header_that_is_not_there_names_its_cell(tmp_path):
    path = save_sheets(tmp_path / "a.xlsx", Export=OWN, Columns=[*COLUMNS, ["Stock", "Held"]])
    assert 'Columns!B6: No column is headed "Held"' in refusal(xlspares.fill, path)


def test_a_sheet_of_some_other_columns_is_left_alone(tmp_path):
    notes = [["Name", "Meaning"], ["Price", "What we paid"]]
    path = save_sheets(tmp_path / "a.xlsx", Usage=USAGE[:3], Prices=PRICES, Columns=notes)
    assert column(xlspares.fill(path, budget=0)["allocate"], "unit_cost") == [10, 20]


def test_check_shows_converted_values_and_writes_nothing(tmp_path):
    result = run("check", save_sheets(tmp_path / "a.xlsx", Export=OWN, Columns=COLUMNS))
    (line,) = (line for line in result.stdout.splitlines() if line.startswith("Lead time  "))
    assert '"Wait" (column D), in weeks' in line and line.endswith("14, 21 days")
    assert (result.exit_code, [path.name for path in tmp_path.iterdir()]) == (0, ["a.xlsx"])


def test_check_shows_what_it_found_in_a_file_that_cannot_be_planned():
    result = run("check", FILE_CASES / "no_hint.csv", "--json")
    (table,) = json.loads(result.stdout)["tables"]
    assert [c["name"] for c in table["columns"]] == [
        *("Part number", "Description", "Current stock", "", "")
    ]
    assert result.exit_code == 2 and "No column gives Unit cost" in result.stderr


def test_check_needs_no_settings():
    assert "no, no, no" in run("check", FILE_CASES / "censored_flag.csv").stdout


def test_the_manufacturers_list_is_not_told_that_a_cost_is_its_stock(shared_data):
    result = run("check", shared_data / "manufacturer_3451_parts.xlsx")
    assert result.exit_code == 0 and "inventory cost" not in result.stderr
