"""Life data as other programs keep it."""

import pytest

import xlspares
from tests.cases import refusal, warned

TIMES = [400, 700, 1100, 1200, 1800]


def plan(time="Hours", header="Failed", marks=(1, 1, 1, 0, 0), **options):
    return xlspares.new_fleet({time: TIMES, header: list(marks)}, units=10, **options)


def fit(report):
    return [report.tables["plan"][0][key] for key in ("failures", "beta", "eta")]


@pytest.mark.parametrize(
    ("header", "marks"),
    [
        ("Suspended", (0, 0, 0, 1, 1)),
        ("is_censored", (False, False, False, True, True)),
        ("Censored?", ("No", "No", "No", "Yes", "Yes")),
        ("Censor", "FFFCC"),
        ("Zustand", ("defekt",) * 3 + ("in Betrieb",) * 2),
        ("Failure mode", ("Seal", "Shaft", "Seal", "Censored", "Censored")),
    ],
)
def test_every_way_to_mark_running_units_gives_one_fit(header, marks):
    assert fit(plan(header=header, marks=marks)) == fit(plan())


def test_a_code_that_could_have_either_sense_is_refused_until_it_is_mapped():
    assert "could mean a failure or a unit still running" in refusal(plan, header="cens")
    assert fit(plan(header="cens", columns={"Failed": "cens"}))[0] == 3
    assert fit(plan(header="cens", columns={"Censored": "cens"}))[0] == 2


def test_columns_that_contradict_each_other_are_refused():
    data = {"Hours": TIMES, "Failed": [1, 1, 1, 0, 0], "Censored": [0, 0, 1, 1, 1]}
    assert "C4: This contradicts" in refusal(xlspares.new_fleet, data, units=1)


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Time (cycles)", "cycles"), ("Kilometers", "km"), ("Distance (miles)", "miles")],
)
def test_use_per_day_times_a_life_in_cycles_or_distance(header, unit):
    report, in_hours = plan(header, use_per_day=5), plan(hours_per_day=5)
    assert report.tables["plan"][0] == in_hours.tables["plan"][0]
    assert report.headline[0] == in_hours.headline[0].replace("hours", unit)
    assert "Give Use per day" in plan(header).headline[1]


def test_a_calendar_life_ignores_the_flying():
    report = plan("Weeks to failure", hours_per_day=4)
    row = report.tables["plan"][0]
    assert row["order_day"] == pytest.approx(7 * row["first_failure_bound"])
    assert warned(report, "calendar weeks")


def test_a_scale_in_the_header_is_applied():
    assert fit(plan("Millions of cycles"))[2] == pytest.approx(1e6 * fit(plan())[2])


def test_hours_typed_among_days_are_refused():
    data = {"Days": [400, "12 h", 900]}
    assert "Type a plain number of days" in refusal(xlspares.new_fleet, data, units=1)


def test_an_aircraft_that_recurs_is_not_a_system():
    data = {"Unit": list("AABBB"), "Hours": TIMES, "Failed": [1, 1, 1, 0, 0]}
    report = xlspares.new_fleet(data, units=10)
    assert fit(report) == fit(plan())
    assert warned(report, "recurs")


@pytest.mark.parametrize("header", ["Time unit", "Unit"])
def test_a_column_of_units_gives_the_unit_of_life(header):
    data = {"Time": TIMES, header: ["days"] * 5, "Failed": [1, 1, 1, 0, 0]}
    report = xlspares.new_fleet(data, units=10)
    assert (report.summary["life_unit"], warned(report, "recurs")) == ("days", False)


def test_a_blank_event_is_taken_from_the_mode_beside_it():
    data = {"Hours": TIMES, "Mode": [*"ABA", "Censored", "Censored"], "Event": [*"FFF", None, None]}
    assert fit(xlspares.new_fleet(data, units=10)) == fit(plan())
