"""A table is found, and gives the same plan, however it is laid out."""

import datetime as dt

import pytest
from pytest import approx

import xlspares
from tests.cases import TANG, TANG_EBO, TANG_STOCK, column, refusal, warned
from xlspares.tables.locate import records

HEADER, *ROWS = TANG
HISTORY = [[3, 0, 0, 5, 1, 0, 2, 2, 0, 9], [0, 0, 1, 0, 0, 0, 0, 1, 0, 0]]
MONTHS = [dt.date(2023, 6, 1) + dt.timedelta(31 * n) for n in range(10)]


def plan(rows, **settings):
    return xlspares.allocate(rows, **{"budget": 330_000} | settings)


LAYOUTS = {
    "title and notes": [
        ["Spares list"],
        ["Prepared for review, part numbers as of June"],
        [],
        *TANG,
    ],
    "comment lines": [["# exported 2024"], ["# cost, demand"], *TANG],
    "away from A1": [[], [], *([None, None, *row] for row in TANG)],
    "empty rows and columns": [
        [row[0], None, *row[1:]] for line in TANG for row in (line, [None] * 4)
    ],
    "unit in a row below": [
        ["Part number", "Unit cost", "Demand", "Lead time"],
        [None, "(yuan)", "per year", "years"],
        *ROWS,
    ],
    "names over two rows": [
        ["Part", "Unit", "Demand", "Lead time"],
        ["number", "cost", "per year", "(years)"],
        *ROWS,
    ],
    "merged groups": [["Part number", "Planning data", None, None], [None, *HEADER[1:]], *ROWS],
    "repeated header": [HEADER, ROWS[0], HEADER, *ROWS[1:]],
    "columns in any order": [[*row[::-1], "x"] for row in TANG],
    "case and punctuation": [
        ["PART_NUMBER", "unitCost", " demand/year ", "Lead-Time [yrs]"],
        *ROWS,
    ],
    "prices in thousands": [
        ["P/N", "Cost (RM '000)", *HEADER[2:]],
        *([r[0], r[1] / 1000, *r[2:]] for r in ROWS),
    ],
    "other units": [
        ["P/N", "Price", "Demand per month", "Lead time (weeks)"],
        *([*r[:2], r[2] / 12, r[3] * 365 / 7] for r in ROWS),
    ],
    "footnote": [*TANG, [], ["Prices exclude tax and freight."]],
}


@pytest.mark.parametrize("rows", LAYOUTS.values(), ids=list(LAYOUTS))
def test_the_layout_does_not_change_the_plan(rows):
    report = plan(rows)
    assert column(report, "part_number") == ["LRU1", "LRU2", "LRU3"]
    assert report.summary["ebo"] == approx(TANG_EBO, abs=1e-6)


@pytest.mark.parametrize("label", ["Total", "TOTAL:", "Grand total", "mean", "Max", None])
def test_a_total_under_the_data_is_left_out_with_a_note(label):
    report = plan([*TANG, [label, 120_000, 11.5, None]])
    assert report.summary["ebo"] == approx(TANG_EBO, abs=1e-6)
    assert warned(report, "left out", "row 5")


def test_a_setting_comes_from_the_option_and_else_from_above_the_header():
    rows = [["Budget", 100_000], *TANG]
    assert xlspares.allocate(rows).summary["budget"] == 100_000
    assert xlspares.allocate(rows, budget=5).summary["budget"] == 5
    assert xlspares.allocate(rows, target_ebo=1).summary["cost"] == 320_000
    assert "not both" in refusal(xlspares.allocate, TANG, budget=5, target_ebo=1)


@pytest.mark.parametrize("part", ["P/N", "PN", "Item Ref no", "SKU", "Material", "NSN"])
@pytest.mark.parametrize(
    ("cost", "stock"), [("Price", "CSL"), ("Cost (RM)", "On hand"), ("Unit cost", "SOH")]
)
def test_usual_headers_are_recognised_and_the_reading_says_as_what(part, cost, stock):
    report = xlspares.budget([[part, cost, stock, "Min qty"], ["A", 10, 1, 4]])
    assert (column(report, "buy"), report.summary["cost"]) == ([3], 30)
    assert f'"{part}" (column A) as Part number' in report.reading[1]
    assert '"Min qty" (column D) as MQR' in report.reading[1]


def test_two_possible_prices_are_both_named_until_one_is_chosen():
    rows = [[*row, price] for row, price in zip(TANG, ["Price", 1, 2, 3], strict=True)]
    assert '"Unit cost" (column B) and "Price" (column E)' in refusal(plan, rows)
    assert column(plan(rows, columns={"Unit cost": "Price"}), "unit_cost") == [1, 2, 3]


def test_a_missing_column_gets_the_nearest_header_and_the_option_that_maps_it():
    rows = [["Part number", "Quoted price", *HEADER[2:]], *ROWS]
    assert '--column "Unit cost=Quoted price"' in refusal(plan, rows)
    assert (
        plan(rows, columns={"Unit cost": "Quoted price"}).summary["cost"]
        == plan(rows, columns={"unit_cost": "B"}).summary["cost"]
        == 320_000
    )


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    "style", ["%b%y", "%b-%y", "%Y-%m", "%B %Y", "%m/%Y", "01/%m/%Y", "%m/01/%Y", "date"]
)
def test_history_headers_are_read_in_any_style_and_order(style, newest_first):
    def rates(headers, order):
        rows = [
            ["P/N", "Price", "Lead time (days)", *headers[order]],
            *([f"P{i}", 10, 60, *h[order]] for i, h in enumerate(HISTORY)),
        ]
        return column(plan(rows), "rate")

    headers = [
        day.replace(day=1) if style == "date" else day.strftime(style).upper() for day in MONTHS
    ]
    assert rates(headers, slice(None, None, -1 if newest_first else 1)) == rates(
        [f"Month {n}" for n in range(1, 11)], slice(None)
    )


def test_weekly_history_is_counted_by_the_week_and_bare_numbers_ask():
    rows = [
        ["P/N", "Price", "Lead time (days)", "week 1", "week 2", "week 3"],
        ["A", 1, 7, 1, 2, 3],
    ]
    assert column(plan(rows, demand="poisson"), "pipeline") == approx([2])
    rows[0][3:] = [1, 2, 3]
    assert "--history-period" in refusal(plan, rows)
    assert column(plan(rows, demand="poisson", history_period="week"), "pipeline") == approx([2])


def test_the_manufacturers_list_needs_only_a_budget(shared_data):
    report = xlspares.allocate(shared_data / "manufacturer_3451_parts.xlsx", budget=500_000)
    assert (len(report.tables["plan"]), report.summary["status"]) == (3451, "optimal")
    assert {round(days) for days in column(report, "resupply_days")} >= {49, 112}
    assert "150 weeks" in report.reading[2]


def test_a_column_that_may_be_the_stock_is_not_dropped_in_silence():
    rows = [["P/N", "Price", "Balance", "MQR"], ["A", 10, 3, 4]]
    assert warned(xlspares.budget(rows), "C1", '--column "Current stock=Balance"')
    assert column(xlspares.budget(rows, columns={"Current stock": "Balance"}), "buy") == [1]


def test_a_total_over_some_months_becomes_a_rate():
    report = plan(
        [["P/N", "Price", "Usage (last 24 months)", "Lead time (years)"], ["A", 1, 10, 1]], budget=3
    )
    assert (column(report, "rate"), report.warnings) == (approx([5]), ())


def test_a_label_may_carry_its_year_and_a_list_its_section_headings():
    report = xlspares.allocate(
        [["Budget 2026:", "$330,000"], HEADER, ["ENGINE"], *ROWS[:2], ["GEAR"], ROWS[2]]
    )
    assert report.summary["cost"] == 320_000
    assert warned(report, "left out as a note", "ENGINE", "GEAR")


@pytest.mark.parametrize("word", ["Subtotal", "Summe", "GESAMT", "Jumlah"])
def test_a_subtotal_in_mid_list_is_no_part(word):
    report = xlspares.allocate([*TANG[:3], [word, 60_000, 5.5, 1.4], TANG[3]], budget=330_000)
    assert report.tables["plan"].column("stock").tolist() == TANG_STOCK
    assert word in report.warnings[0]


def test_a_new_rule_for_rows_reaches_mid_list_and_is_never_silent(monkeypatch):
    rule = records.RowRule(lambda row: row.label.startswith("OBSOLETE"), "dead part")
    monkeypatch.setattr(records, "NOT_RECORDS", (*records.NOT_RECORDS, rule))
    report = xlspares.allocate([*TANG[:2], ["OBSOLETE 7", 1, 1, 1], *TANG[2:]], budget=330_000)
    assert column(report, "stock") == TANG_STOCK
    assert warned(report, "left out as a dead part: row 3")
