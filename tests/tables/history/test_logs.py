"""A log of dated removals becomes demand by part and period."""

import datetime as dt
from dataclasses import replace

import pytest
from pytest import approx

import xlspares
from tests.cases import column, refusal, warned
from tests.tables.parts import PART, declared, layout_of, read, read_layout, said, settings_of
from tests.tables.parts import PARTS as SCHEMA
from xlspares.tables.history.logs import with_log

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


COLUMNS = PART, declared("Date", "date"), declared("Qty", "number", minimum=-99)
LOG = replace(SCHEMA, name="Log", columns=COLUMNS, unique=(), history=False, is_log=True)


def logged(*entries, **options):
    log = read_layout(layout_of([["Part", "Date", "Qty"], *entries], LOG, "Log"))
    return with_log(read([["Part", "Cost"], ["A", 5], ["B", 6]]), log, settings_of(**options))


def on_days(*days, **options):
    """Log one removal of A on each of these days after 1 January 2024."""
    return logged(*(["A", dt.date(2024, 1, 1) + dt.timedelta(day), 1] for day in days), **options)


def test_entries_are_summed_by_part_and_calendar_month_within_the_dates():
    dates = "2023-12-31", "2024-01-01", "2024-01-31", "2024-02-01", "2024-05-31", "2024-06-01"
    entries = zip("AAABAA", dates, [64, 1, 2, 4, 8, 32], strict=True)
    table = logged(*entries, history_start="2024-01-01", history_end="2024-05-31")
    assert table.history.demand.tolist() == [[3, 0, 0, 0, 8], [0, 4, 0, 0, 0]]
    assert (table.history.labels[0], table.history.covered.tolist()) == ("2024-01", [1] * 5)
    assert "4 removals on Log" in table.reading[-1]
    assert "5 whole months, leaving out 2 outside" in table.reading[-1]
    assert said(table) == ""


@pytest.mark.parametrize(("last", "kind"), [(119, "week"), (120, "month")])
def test_a_log_of_under_120_days_is_counted_by_the_week(last, kind):
    assert on_days(0, last).history.period_name == kind


@pytest.mark.parametrize(
    ("kind", "days", "demand", "labels"),
    [
        ("day", (0, 2, 2), [1, 0, 2], ("2024-01-01", "2024-01-02", "2024-01-03")),
        ("week", (1, 7, 8), [2, 1], ("2024-01-02", "2024-01-09")),
        ("week", (0, 6), [2], ("2024-01-01",)),
        ("quarter", (40, 90, 91), [2, 1], ("2024-01", "2024-04")),
        ("year", (40, 365, 366), [2, 1], ("2024", "2025")),
    ],
)
def test_weeks_start_at_the_first_entry_and_longer_periods_by_the_calendar(
    kind, days, demand, labels
):
    history = on_days(*days, history_period=kind).history
    assert (history.demand[0].tolist(), history.labels) == (demand, labels)


@pytest.mark.parametrize(
    ("days", "options", "covered"),
    [
        (range(20, 41), {}, [11, 10]),
        ((20, 25, 30, 35, 40), {}, [15, 14]),
        ((20, 25, 30, 35, 40), {"history_start": "2024-01-21"}, [11, 14]),
        ((20, 25, 30, 35, 40), {"history_end": "2024-02-10"}, [15, 10]),
        ((1, 34), {"history_end": "2024-02-04"}, [31, 4]),
        ((20, 40), {"history_start": "2024-01-21"}, [11, 29]),
    ],
)
def test_a_log_covers_one_usual_gap_beyond_each_end_unless_the_end_is_given(days, options, covered):
    history = on_days(*days, history_period="month", **options).history
    assert [end - start for start, end in history.spans] == covered
    assert history.covered * 365 / 12 == approx(covered)


def test_a_log_of_one_day_covers_its_whole_period():
    assert on_days(3).history.covered.tolist() == [1]


def test_returns_are_netted_and_only_real_removals_of_unlisted_parts_are_named():
    table = logged(
        ["A", DAYS[0], 5],
        ["Y", DAYS[0], 0],
        ["Z", DAYS[1], 7],
        ["A", DAYS[3], -2],
        ["B", DAYS[3], 0],
    )
    assert table.history.demand.tolist() == [[3, 0, 0, 0, 0, 0], [0] * 6]
    strangers, returns = said(table).splitlines()
    assert strangers == "Log!A4: Left out 1 removal of parts that are not listed: Z."
    assert returns.startswith("Log!C5: Negative demand is taken as returns (1 cell")
    assert "2 removals" in table.reading[-1]


@pytest.mark.parametrize(
    ("days", "is_queried"),
    [
        ((0, 1, 2, 3, 4, 370), True),
        ((0, 1, 2, 3, 4, 369), False),
        ((0, 1, 2, 3, 900), False),
        ((100, 200, 300, 400, 500, 901), True),
        ((100, 200, 300, 400, 500, 900), False),
    ],
)
def test_a_gap_of_over_a_year_and_half_the_log_suggests_a_mistyped_year(days, is_queried):
    assert ("mistyped year" in said(on_days(*days))) == is_queried


def test_dates_or_parts_that_leave_no_history_are_refused():
    assert "end before it starts" in refusal(on_days, 5, history_end="2024-01-05")
    assert "No removal in this log" in refusal(logged, ["Z", DAYS[0], 1])
    assert "No removal in this log" in refusal(
        on_days, 0, history_start="2024-02-01", history_end="2024-03-01"
    )
