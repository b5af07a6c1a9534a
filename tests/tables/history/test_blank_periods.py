"""A blank period is a zero, unless the sheet types its zeros and the part is not yet in it."""

import pytest

from tests.tables.parts import read, said


def known(*histories, **options):
    """Each history has a digit or a dot for each month. A dot in the result is an unknown one."""
    months = [f"Month {n + 1}" for n in range(len(histories[0]))]
    rows = [
        [f"A{n}", *(None if c == "." else int(c) for c in text)] for n, text in enumerate(histories)
    ]
    table = read([["Part", *months], *rows, ["Z9", *[1] * len(months)]], **options)
    return ["".join(".k"[bool(k)] for k in row) for row in table.history.known[:-1]], said(table)


def test_where_zeros_are_typed_the_blanks_before_a_parts_first_entry_are_unknown():
    periods, warnings = known("..10", "1.0.", "1001")
    assert periods == ["..kk", "kkkk", "kkkk"]
    new, later = warnings.splitlines()
    assert "1 part (A0) has blanks before the first entry" in new
    assert "1 part (A1) has later blanks" in later


@pytest.mark.parametrize(
    ("other", "first"),
    [("1011", ".kkk"), ("10.1", "kkkk"), ("0000", "kkkk"), ("101.", ".kkk"), ("1111", "kkkk")],
)
def test_zeros_count_as_typed_only_if_they_outnumber_the_blanks_between_entries(other, first):
    assert known(".111", other)[0][0] == first


def test_the_user_may_say_what_a_blank_is_but_an_empty_row_had_no_demand():
    assert known(".10.", "....", blanks="zero") == (["kkkk", "kkkk"], "")
    assert known(".10.", "....", blanks="missing") == ([".kk.", "kkkk"], "")


@pytest.mark.parametrize(
    ("history", "is_queried"),
    [
        (".....111", True),  # Each blank has a chance of 1/4, and 4 ** 5 is just over 1,000.
        ("111.....", True),
        ("....111", False),
        ("111....", False),
        ("...111...", False),
        (".......11", False),
        (".......1.11", False),  # Here it is 2/5, and 2.5 ** 7 is 610.
        ("........1.11", True),
    ],
)
def test_a_run_of_blanks_at_one_end_is_queried_if_its_chance_is_under_a_thousandth(
    history, is_queried
):
    periods, warnings = known(history)
    assert (periods, "a long run of blanks" in warnings) == (["k" * len(history)], is_queried)


@pytest.mark.parametrize(("first", "meaning"), [(None, "0 after the first entry."), (0, "0.")])
def test_the_reading_says_what_a_blank_was_taken_for(first, meaning):
    rows = [["Part", "Jan-24", "Feb-24", "Mar-24"], ["A1", first, 1, None], ["A2", 1, 0, 1]]
    assert read(rows).reading[-1].endswith(f"with a blank as {meaning}")
