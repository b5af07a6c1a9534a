"""In a log of movements, only issues less their returns are demand."""

import pytest

import xlspares
from tests.cases import column, refusal, warned

PARTS = [["P/N", "Price", "Lead time (days)"], ["A", 10, 30]]
YEAR = {"history_start": "2023-01-01", "history_end": "2023-12-31", "demand": "poisson"}


def plan(*moves, header=("Qty", "Movement type"), **options):
    log = [["P/N", "Date", *header], *(["A", "2023-03-15", *move] for move in moves)]
    return xlspares.allocate(PARTS, removals=log, budget=0, **YEAR, **options)


@pytest.mark.parametrize(
    "moves",
    [
        [(-7, 261), (-2, 201), (1, 262), (50, 101), (-9, 311), (-4, 551)],
        [
            (9, "Issue"),
            (1, "Return"),
            (50, "Receipt"),
            (9, "Transfer out"),
            (3, "Return to vendor"),
        ],
        [(8, "Warenausgang"), (50, "Wareneingang"), (5, "Umlagerung")],
        [(-8, "Keluar"), (50, "Masuk")],
        [(8, "OUT"), (50, "IN")],
    ],
)
def test_types_decide_what_is_demand(moves):
    report = plan(*moves)
    assert column(report, "rate") == pytest.approx([8])
    assert warned(report, "Left out")


def test_unknown_types_are_named_and_can_be_chosen():
    moves = (8, "Z61"), (50, "Z01")
    assert "Z61 (1 row) and Z01 (1 row)" in refusal(plan, *moves)
    assert column(plan(*moves, issue_types="Z61"), "rate") == pytest.approx([8])
    assert warned(plan((3, "Issue"), *moves), "not known whether they are issues")


def test_with_no_types_the_commoner_sign_is_the_issues():
    report = plan([-5], [-3], [50], header=["Qty"])
    assert column(report, "rate") == pytest.approx([8])
    assert warned(report, "Negative quantities are taken as issues")
    assert column(plan([-8], [50], header=["Qty"], issue_types="negative"), "rate") == [8]


def test_receipts_in_a_column_of_their_own_are_not_demand():
    assert column(plan((8, None), (None, 50), header=("Out", "In")), "rate") == [8]


@pytest.mark.parametrize(
    ("header", "kept", "dropped"),
    [
        ("Trans Cd", "ISS", "RCT"),
        ("Remarks", "Issued", "Received"),
        ("Reference", "WH/OUT/1", "WH/IN/1"),
        ("Status", "Posted", "Cancelled"),
        ("Reversed", None, "X"),
        ("BwA", 261, 101),
    ],
)
def test_rows_that_are_no_demand_are_found_under_any_header(header, kept, dropped):
    report = plan((8, kept), (20, dropped), header=("Qty", header))
    assert column(report, "rate") == pytest.approx([8])
    assert warned(report, "Left out")


def test_a_return_comes_off_the_demand_whatever_its_sign():
    assert column(plan((9, "Issue"), (-1, "Return")), "rate") == pytest.approx([8])


def test_an_issue_that_a_reversal_nets_is_not_taken_off_twice():
    moves = (8, 261, None), (5, 261, "X"), (5, 262, None)
    assert column(plan(*moves, header=("Qty", "MvT", "Reversed")), "rate") == pytest.approx([8])


def test_with_as_many_of_each_sign_the_positive_ones_are_the_issues():
    assert column(plan([10], [-2], header=["Qty"]), "rate") == pytest.approx([8])
