"""These tests check which rows count toward each part's sample, and what the settings add."""

import pytest
from pytest import approx
from scipy import stats

import xlspares
from tests.cases import column, refusal, warned
from tests.planners.new_fleet.test_fitting import HEADER, PUMPS, plan_for

QUICK = {"units": 1, "failures": 1, "shape": 2}
SYSTEMS = {"System": [*"AABB"], "Hours": [300, 1000, 600, 800], "Failed": [1, 0, 1, 1]}


def test_a_row_with_a_count_of_0_is_left_out():
    rows = [["Part number", *HEADER], *(["A", *row] for row in PUMPS[1:]), ["B", 90, "F", 0]]
    assert column(xlspares.new_fleet(rows, **QUICK), "part_number") == ["A"]


def test_a_similar_parts_unused_units_are_not_in_service():
    rows = [[*HEADER, "Sample"], *PUMPS[1:], [0, "S", 3], [0, "S", 7, "historical"]]
    assert plan_for(rows, **QUICK)["in_service_units"] == 5 + 3


def test_a_parts_own_history_is_its_prior_in_place_of_another_parts():
    def history(name, times):
        return [[name, time, "F", 1, "historical"] for time in times]

    rows = [["Part number", *HEADER, "Sample"], *(["A", *row] for row in PUMPS[1:])]
    rows += history("A", (3000, 5000, 8000))
    assert plan_for([*rows, *history("B", (10, 20, 40))], **QUICK) == plan_for(rows, **QUICK)


def test_observed_hours_extend_only_the_systems_that_have_no_end_of_their_own():
    row = plan_for(SYSTEMS, observed_hours=2000, **QUICK)
    assert row["eta"] == approx(((1000**2 + 2000**2) / 3) ** 0.5)
    assert "failed at 800" in refusal(xlspares.new_fleet, SYSTEMS, observed_hours=700, **QUICK)


def test_a_unit_with_two_ends_of_watching_is_no_system():
    data = {"Serial": [*"AAA"], "Hours": [300, 1000, 500], "Failed": [1, 0, 0]}
    assert warned(xlspares.new_fleet(data, **QUICK), "each row is taken as a new unit's life")


def test_a_parts_own_shape_beats_the_setting_and_two_are_refused():
    rows = [[*HEADER, "Shape"], [*PUMPS[1], 3], *PUMPS[2:]]
    assert plan_for(rows, **QUICK)["beta"] == 3
    assert "shapes 3.0 and 4.0" in refusal(xlspares.new_fleet, [*rows, [99, "S", 1, 4]], **QUICK)


@pytest.mark.parametrize(
    ("header", "settings", "year"),
    [("Time (hours)", {"hours_per_day": 2, "use_per_day": 5}, 730), ("Time (weeks)", {}, 365 / 7)],
)
def test_the_default_period_is_a_years_use(header, settings, year):
    report = xlspares.new_fleet([[header, *HEADER[1:]], *PUMPS[1:]], **QUICK, **settings)
    assert report.summary["period_end"] == approx(year)


def test_an_empty_period_is_refused():
    assert "must end after" in refusal(xlspares.new_fleet, PUMPS, period=(500, 500), **QUICK)


def test_no_more_failures_are_bounded_than_there_are_units():
    report = xlspares.new_fleet(PUMPS, units=2, shape=2)
    assert column(report, "failure", "failures") == [1, 2]


def test_the_part_that_may_fail_first_leads_the_headline():
    rows = [["Part number", *HEADER], ["Late", 9000, "F", 3], ["Soon", 90, "F", 3]]
    assert xlspares.new_fleet(rows, **QUICK).headline[0].startswith("Soon")


def test_failures_before_a_late_order_arrives_are_for_the_hours_flown_in_the_lead_time():
    rows = [HEADER, [1000, "F", 10], [1000, "S", 90]]
    report = xlspares.new_fleet(rows, shape=1, hours_per_day=10, lead_time_days=200)
    assert warned(report, f"about {90 * 2000 * 10 // 100_000} failures before an order")


def test_a_new_fleets_quantity_is_for_new_units_whatever_the_ages_of_those_in_service():
    rows = [HEADER, [2000, "F", 1e8], [1800, "S", 20]]
    row = plan_for(rows, **QUICK | {"units": 40}, period=(0, 1000), repair="minimal")
    assert row["classical_quantity"] == stats.poisson.ppf(0.9, 40 * (1000 / 2000) ** 2)


def test_a_failure_marked_exact_is_at_its_later_age_whatever_its_earlier_one():
    header = ["Hours from", "Hours to", "Status"]
    marked, plain = ([header, [low, 700, "Exact"], [900, None, "Right"]] for low in (100, 700))
    assert plan_for(marked, **QUICK) == plan_for(plain, **QUICK)
