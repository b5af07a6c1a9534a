"""A column of units applies to its own time column and to no other."""

import pytest

from tests.tables.parts import COST, LIFE, WAIT, read, said


@pytest.mark.parametrize(
    ("header", "row", "days"),
    [
        (["Wait", "Any"], [2, "weeks"], 14),
        (["Wait", "Remark", "Time unit"], [2, "x", "Weeks"], 14),
        (["Wait", "Any", "Time unit"], [2, "weeks", "years"], 14),
        (["Wait (days)", "Time unit"], [2, "weeks"], 2),
        (["Wait", "Remark", "Review"], [2, "x", "weeks"], 2),
        (["Wait", "MQR", "Time unit"], [2, 1, "weeks"], 2),
        (["Wait", "Remark", "Time unit", "UoM"], [2, "x", "weeks", "years"], 2),
        (["Wait", "Name"], [2, "weeks"], 2),
        (["Wait", "Time unit"], [2, "EA"], 2),
        (["Wait", "Any", "Time unit"], [2, None, "weeks"], 14),
    ],
)
def test_a_time_takes_its_unit_from_the_next_column_or_the_only_one_headed_so(header, row, days):
    assert read([["Part", *header], ["A1", *row]])[WAIT].tolist() == [days]


def test_each_row_may_have_its_own_unit():
    table = read(
        [["Part", "Wait", "UoM"], ["A1", 2, "weeks"], ["A2", 3, "days"], ["A3", None, "days"]]
    )
    assert (table[WAIT][:2].tolist(), table.given(WAIT)[2], said(table)) == ([14, 3], False, "")


def test_the_only_unit_covers_the_rows_that_leave_it_blank():
    rows = [["Part", "Wait", "UoM"], ["A1", 2, "Weeks"], ["A2", 3, None], ["A3", 1, "weeks"]]
    assert read(rows)[WAIT].tolist() == [14, 21, 7]


def test_a_life_keeps_its_unit_unless_the_header_has_one_and_a_price_takes_none():
    table = read([["Part", "Life", "Cost", "Unit"], ["A1", 2, 5, "cycles"]])
    assert (table.units, table[LIFE][0], table[COST][0]) == ({"life": "cycles"}, 2, 5)
    assert read([["Part", "Life (km)", "Unit"], ["A1", 2, "cycles"]]).units == {"life": "km"}


@pytest.mark.parametrize(
    ("title", "is_queried"),
    [
        ("Prices in thousands", True),
        ("RM'000", True),
        ("Budget in millions", False),
        ("Thousand Oaks depot", False),
        ("Prices in euros", False),
    ],
)
def test_a_scale_in_the_title_is_queried_and_never_applied(title, is_queried):
    table = read([[None, title], [], ["Part", "Cost"], ["A1", 5]])
    assert table[COST].tolist() == [5]
    assert said(table).startswith("Parts!B1: This speaks of a scale") == is_queried
