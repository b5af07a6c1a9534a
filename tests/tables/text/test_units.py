"""Units of time convert by the calendar, and a currency has one name however it is spelt."""

import pytest

from xlspares.tables.text.units import SCALES, conversion, currency_in, time_unit


@pytest.mark.parametrize(
    ("unit", "count", "days"),
    [
        ("day", 1, 1),
        ("working day", 5, 7),
        ("week", 1, 7),
        ("fortnight", 1, 14),
        ("month", 12, 365),
        ("quarter", 4, 365),
        ("year", 1, 365),
    ],
)
def test_a_time_and_a_rate_convert_in_opposite_directions(unit, count, days):
    assert count * conversion(unit, "days") == pytest.approx(days)
    assert conversion(unit, "per day") == pytest.approx(count / days)
    assert conversion(unit, "per year") == pytest.approx(365 * count / days)
    assert conversion(unit, "hours") is None


def test_hours_make_a_wait_but_never_a_calendar_rate():
    assert 48 * conversion("hour", "days") == pytest.approx(2)
    assert (conversion("hour", "hours"), conversion("hour", "per year")) == (1, None)


def test_scales_have_their_dictionary_values():
    words = "cents thousand lakh million crore billion".split()
    assert [SCALES[word] for word in words] == [0.01, 1000, 100_000, 10**6, 10**7, 10**9]


@pytest.mark.parametrize(
    ("text", "currency"),
    [
        ("US$", "USD"),
        ("S$ each", "SGD"),
        ("$ (CAD)", "CAD"),
        ("$", "$"),
        ("RM", "MYR"),
        ("Class A", ""),
        ("for us", ""),
    ],
)
def test_a_code_beats_a_sign_and_a_letter_needs_its_dollar(text, currency):
    assert currency_in(text) == currency


def test_a_fragment_is_a_unit_only_if_it_says_nothing_else():
    texts = "in Wochen", "USD per year", "weeks late", "per"
    assert list(map(time_unit, texts)) == ["week", "year", "", ""]
