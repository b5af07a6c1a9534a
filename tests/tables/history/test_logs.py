import datetime as dt

import pytest
from pytest import approx

import xlspares
from tests.cases import column, refusal, warned

PARTS = [["P/N", "Price", "Lead time (months)"], ["A", 10, 1], ["B", 10, 1]]
DAYS = [dt.date(2024, 1, 5), dt.date(2024, 2, 1), dt.date(2024, 3, 20), dt.date(2024, 6, 3)]


def plan(dates, **settings):
    log = [["Part", "Date", "Qty"], *map(list, zip("AABA", dates, [2, None, 3, 3], strict=True))]
    return xlspares.allocate(PARTS, removals=log, demand="poisson", **settings)


@pytest.mark.parametrize(
    "style",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%y",
        "%d.%m.%Y",
        "%d-%b-%y",
        "%B %d, %Y",
        "%Y%m%d",
        "%Y-%m-%dT%H:%M:%S",
        None,
    ],
)
def test_dates_are_read_as_people_type_them(style):
    report = plan([day.strftime(style) if style else day for day in DAYS])
    assert column(report, "pipeline") == approx([1, 0.5])
    assert "2024-01-05 to 2024-06-03" in " ".join(report.reading)


def test_day_and_month_are_never_swapped_silently():
    dates = ["05/01/2024", "01/02/2024", "02/03/2024", "03/06/2024"]
    assert "Removals!B2" in (message := refusal(plan, dates))
    assert "--date-order" in message
    assert column(plan(dates, date_order="dmy"), "pipeline") == approx([1, 0.5])
    assert "B" in refusal(plan, ["13/01/2024", "01/13/2024", "02/03/2024", "03/06/2024"])


def test_history_start_and_end_add_the_quiet_months():
    report = plan(DAYS, history_start="2024-01-01", history_end=dt.date(2024, 12, 31))
    assert column(report, "pipeline") == approx([0.5, 0.25])


def test_removals_of_unlisted_parts_are_left_out_with_a_warning():
    log = [["Part", "Date"], ["A", DAYS[0]], ["Z", DAYS[1]], ["A", DAYS[3]]]
    assert warned(xlspares.allocate(PARTS, removals=log), "A3", "not listed: Z")


def test_a_log_matches_parts_whatever_their_case_and_queries_an_unknown_quantity():
    log = [["Part", "Date", "Pieces"], ["a", DAYS[0], 4], ["A", DAYS[3], 4]]
    report = xlspares.allocate(PARTS, removals=log, demand="poisson")
    assert column(report, "rate") == approx([4, 0])
    assert warned(report, "Removals!C1", '--column "Quantity=Pieces"')
    mapped = xlspares.allocate(
        PARTS, removals=log, demand="poisson", columns={"Quantity": "Pieces"}
    )
    assert column(mapped, "rate") == approx([16, 0])
    assert '"Pieces" (column C) as Quantity' in " ".join(mapped.reading)
