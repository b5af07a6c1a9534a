"""Stock is on hand + on order + in repair - owed, in every planner that reads it."""

import pytest
from pytest import approx

import xlspares
from tests.cases import PLAN_CASES, column, refusal, warned, with_history, with_pipelines
from xlspares.planners import all_planners


def position(**headers):
    rows = with_pipelines([2], [1], On_hand=[5]) | {h: [v] for h, v in headers.items()}
    report = xlspares.allocate(rows, budget=0)
    return column(report, "stock")[0], report


def test_units_in_repair_and_on_order_are_not_bought_again():
    report = xlspares.allocate(
        PLAN_CASES / "in_repair.csv", target_availability="99%", fleet_size=20
    )
    assert (column(report, "buy"), column(report, "stock")) == ([0], [12])
    assert report.summary["ebo"] == approx(0.129826, abs=5e-7)
    assert column(report, "current_stock") == [4]
    assert column(xlspares.budget(PLAN_CASES / "on_order.csv"), "buy") == [0]


def test_what_is_owed_makes_the_position_negative_and_adds_to_the_backorders():
    rows = with_pipelines([2, 0], [10, 10], On_hand=[1, 0], Owed=[4, 2], MQR=[2, 0])
    report = xlspares.allocate(rows, budget=0)
    assert (column(report, "stock"), column(report, "ebo")) == ([-3, -2], approx([5, 2]))
    assert column(report, "fill_rate") == [0, 0]
    assert column(xlspares.allocate(rows, budget=1000), "stock")[1] == 0
    assert column(xlspares.budget(rows), "buy") == [5, 2]


@pytest.mark.parametrize(
    ("header", "sign"),
    [
        *((h, 1) for h in ("Qty on order", "ON_ORDER_QTY", "Due in", "Dues In", "Open PO qty")),
        *((h, 1) for h in ("At repair", "Qty in repair", "Under repair", "DIFM", "On order (ea)")),
        *((h, -1) for h in ("Owed", "Due out", "Dues-out qty", "Quantity owed")),
    ],
)
def test_stores_systems_headers_are_read(header, sign):
    stock, report = position(**{header: 2})
    assert (stock, report.warnings) == (5 + 2 * sign, ())


@pytest.mark.parametrize(
    ("header", "stock"), [("In transit", 7), ("WIP", 7), ("Backorders", 3), ("Reserved qty", 3)]
)
def test_a_header_that_only_usually_means_it_is_read_with_a_warning(header, stock):
    found, report = position(**{header: 2})
    assert found == stock and warned(report, "F1", f'"{header}" is read as')


def test_such_a_header_beside_a_sure_one_is_not_counted_and_says_so():
    stock, report = position(**{"In transit": 2, "On order": 1})
    assert stock == 6 and warned(report, "F1", '"In transit" is not counted')


@pytest.mark.parametrize(
    "header", ["On order (USD)", "On order (value)", "Due in (days)", "Owed $"]
)
def test_money_and_time_are_not_read_as_units(header):
    stock, report = position(**{header: 900})
    assert stock == 5
    assert len(report.warnings) == ("days" not in header)
    assert all("is an amount of money" in text for text in report.warnings)


def test_an_unknown_header_that_looks_like_orders_gets_a_warning():
    stock, report = position(**{"Supplier outstanding": 2})
    assert stock == 5 and warned(report, "No column is read as On order")


@pytest.mark.parametrize("name", ["budget", "allocate", "simulate", "backtest", "order", "network"])
def test_a_position_gives_the_plan_that_the_same_stock_on_hand_does(name):
    planner = all_planners()[name]
    header, *rows = planner.examples[0].rows()
    at = header.index("Current stock")
    rows = [[*row, *[None] * (len(header) - len(row))] for row in rows]
    on_hand = [header, *([*row[:at], (row[at] or 0) + 2, *row[at + 1 :]] for row in rows)]
    spread = [[*header, "On order", "In repair", "Owed"], *([*row, 2, 1, 1] for row in rows)]
    first, second = (getattr(xlspares, name)(table, budget=4e5) for table in (on_hand, spread))
    assert first.summary == second.summary


def test_an_order_first_makes_up_what_is_owed():
    header, row = all_planners()["order"].examples[1].rows()
    plain, owing = (xlspares.order([[*header, "Owed"], [*row, owed]]) for owed in (0, 6))
    assert column(owing, "whole_quantity")[0] == approx(
        column(plain, "whole_quantity")[0] + 6, abs=1
    )
    assert warned(owing, "order the units owed now")


def test_a_backtest_replays_what_is_owed():
    rows = with_history([[1, 0, 2, 0, 3, 1]], [1], [10]) | {"Owed": [2]}
    held = xlspares.backtest(rows, holdout=3, budget=0).tables["plan"][3]
    assert held["realised_ebo"] == approx(2 + 4 / 3)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Allocated", "Hangar 1"),
        ("Serviceable", "Y"),
        ("Due In", "2027-01-15"),
        ("Pack", "EA"),
        ("Importance", "High"),
    ],
)
def test_a_vague_header_over_words_or_dates_is_passed_over_with_a_warning(header, cell):
    stock, report = position(**{header: cell})
    assert stock == 5 and warned(report, "F1", f'"{header}" holds no numbers')


def test_our_own_header_over_words_is_refused_with_a_way_out_that_loses_nothing():
    text = refusal(position, **{"On Order": "Y"})
    assert "F2" in text and 'If the column "On Order" is something else, rename it' in text
    assert "clear the row" not in text


def test_order_numbers_under_a_header_for_orders_are_queried():
    _, report = position(**{"Open PO": 45123})
    assert warned(report, '"Open PO" is read as') and warned(report, "F2", "not order numbers")


def test_broken_units_within_the_stock_on_hand_are_not_counted_twice():
    stock, report = position(Serviceable=2, Unserviceable=3)
    assert stock == 2 and warned(report, '"On hand" is not counted')
