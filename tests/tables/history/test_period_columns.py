"""Each period's column lands in its place in time, with returns netted and signs put right."""

import pytest

from tests.cases import refusal
from tests.tables.parts import layout_of, read, read_layout, said

HEADER = ["Part", "Jan-24", "Feb-24", "Mar-24", "Apr-24"]


def test_columns_are_put_oldest_first_and_empty_ones_are_dropped_only_at_the_ends():
    table = read([["Part", "May-24", *HEADER[:0:-1]], ["A1", None, 3, None, 1, None]])
    assert table.history.demand.tolist() == [[1, 0, 3]]
    assert (
        table.reading[-1]
        == "History: 3 months, Feb-24 to Apr-24, with a blank as 0, leaving out 2 empty columns."
    )
    assert said(table) == ""


def test_the_users_period_overrules_the_headers_and_is_needed_where_they_show_none():
    assert read([HEADER, ["A1", 1, 2, 3, 4]], history_period="week").history.period_days == 7
    message = refusal(read, [["Part", "P1", "P2", "P3"], ["A1", 1, 2, 3]])
    assert message.startswith("Parts!B1: The headers from P1 to P3 look like periods")


def test_a_repeated_period_is_refused_and_a_skipped_one_is_queried():
    message = refusal(read, [[*HEADER[:3], "Feb 2024"], ["A1", 1, 2, 3]])
    assert message.startswith("Parts!D1") and "are the same period" in message
    assert "skips some months" in said(read([[*HEADER[:3], "Apr-24"], ["A1", 1, 2, 3]]))


def test_periods_that_may_count_either_way_are_taken_to_count_back_with_a_warning():
    table = read([["Part", "M-1", "M-2", "M-3"], ["A1", 1, 2, 3]])
    assert table.history.demand.tolist() == [[3, 2, 1]]
    assert said(table).startswith("Parts!D1: The history is taken to count back from now")


@pytest.mark.parametrize(
    ("typed", "demand", "is_reversed"),
    [
        ([-1, 0, -1, 0], [1, 0, 1, 0], True),
        ([-6, -4, 1, 0], [6, 3, 0, 0], True),
        ([-5, -4, 1, 0], [0, 0, 0, 0], False),
        ([0, 0, 0, 0], [0, 0, 0, 0], False),
    ],
)
def test_signs_are_reversed_only_if_over_nine_tenths_is_negative(typed, demand, is_reversed):
    table = read([HEADER, ["A1", *typed]])
    assert table.history.demand.tolist() == [demand]
    assert ("B1: The history is negative" in said(table)) == is_reversed


def test_a_return_cancels_the_nearest_earlier_demand_of_its_own_part_and_then_later_demand():
    table = read([HEADER, ["A1", 1, 0, 2, 7], ["A2", 2, 3, -4, 1], ["A3", -1, 0, 3, 0]])
    assert table.history.demand.tolist() == [[1, 0, 2, 7], [1, 0, 0, 1], [0, 0, 2, 0]]
    assert said(table).startswith("Parts!D3: Negative demand is taken as returns (2 cells")


def test_a_history_of_money_or_words_is_refused():
    rows = [HEADER[:3], ["A1", 1, 2]]
    assert "shows money" in refusal(read_layout, layout_of(rows, formats={(1, 1): "$0"}))
    for word in ("Value", "USD"):
        assert "amount of money" in refusal(read, [["Item", word, word], *rows])
    assert 'C2: Demand in Feb-24 is "TBC"' in refusal(read, [rows[0], ["A1", 1, "TBC"]])


def test_a_dash_is_a_typed_zero_and_a_blank_may_be_no_record():
    table = read([HEADER, ["A1", "-", None, 1, 2]], blanks="missing")
    assert table.history.known.tolist() == [[True, False, True, True]]
    assert table.reading[-1].endswith("with a blank as no record.")


def test_figures_that_are_guessed_at_in_several_periods_get_one_warning():
    (warning,) = said(read([HEADER[:3], ["A1", "2,000", "3,000"]])).splitlines()
    assert "is read as 2000" in warning
