"""Defaults and joined files supply what a list lacks."""

import json

import pytest

import xlspares
from tests.cases import column, refusal, warned
from tests.cli.test_commands import run
from tests.workbook.books import save_sheets

USAGE = [["Material", "Demand per year"], ["0042", 365], ["B2", 730], ["C3", 73]]
PRICES = [["Part no", "Price", "Lead time (weeks)"], ["b2", 20, 2], [42, 10, 1], ["Z9", 5, 1]]


def test_a_joined_file_fills_in_columns_and_the_parts_that_did_not_match_are_named():
    defaults = {"Unit cost": 7, "Lead time (months)": 12}
    report = xlspares.allocate(USAGE, with_=PRICES, defaults=defaults, budget=0)
    assert column(report, "unit_cost") == [10, 20, 7]
    assert column(report, "pipeline") == pytest.approx([7, 28, 73])
    assert warned(report, "has no row for 1 listed part: C3")
    assert warned(report, "does not list: Z9")


def test_a_part_that_the_joined_file_lacks_is_named():
    assert '"C3" has no Unit cost on Joined' in refusal(xlspares.allocate, USAGE, with_=PRICES)


def test_a_file_with_no_listed_part_is_refused():
    assert "No row here is of a listed part" in refusal(
        xlspares.allocate, USAGE, with_=[PRICES[0], PRICES[3]]
    )


def test_a_second_sheet_joins_as_a_file_does(tmp_path):
    path = save_sheets(tmp_path / "a.xlsx", Usage=USAGE[:3], Quotes=PRICES)
    assert column(xlspares.fill(path, budget=0)["allocate"], "unit_cost") == [10, 20]


def test_the_lists_own_figure_wins_with_a_warning():
    rows = [["P/N", "Demand per year", "Price"], ["B2", 1, 99]]
    report = xlspares.allocate(rows, with_=PRICES, budget=0)
    assert column(report, "unit_cost") == [99]
    assert warned(report, "differs from that in Parts!C2")


def test_the_commands_join_files_and_keep_them_in_the_plan(tmp_path):
    parts = save_sheets(tmp_path / "parts.xlsx", List=USAGE)
    prices = save_sheets(tmp_path / "prices.xlsx", Sheet1=PRICES)
    more = "--with", prices, "--default", "Unit cost=7", "--default", "Lead time (days)=5"
    plan = json.loads(run("allocate", parts, "--json", "--budget", 0, *more).stdout)
    assert [row["pipeline"] for row in plan["tables"]["plan"]] == pytest.approx([7, 28, 1])
    assert run("fill", parts, "--budget", 0, *more).exit_code == 0


@pytest.mark.parametrize("default", [{"Unit cost": "soon"}, {"Unit cost": -1}, {"Colour": 1}])
def test_a_bad_default_is_refused(default):
    message = refusal(xlspares.allocate, USAGE, with_=PRICES, defaults=default)
    assert "In the default" in message or 'no column called "Colour"' in message
