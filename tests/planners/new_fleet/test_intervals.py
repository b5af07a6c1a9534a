"""Failures that are known only to lie between two inspections."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import xlspares
from benchmarks.new_fleet import future
from tests.cases import refusal, warned
from xlspares.hosts.formulas import Origin, evaluate
from xlspares.models.life.inspections import Inspected
from xlspares.models.life.weibull import Sample

CASE = Path(__file__).parents[2] / "data" / "advice" / "inspections.csv"
PAIR = ["Hours from", "Hours to", "Status", "Count"]
ROWS = [[0, 500, "Left", 2], [500, 1000, "Interval", 3], [1000, None, "Right", 40]]
# Two parameters fit two shares exactly.
SHAPE = np.log2(np.log(40 / 45) / np.log(43 / 45))
SCALE = 1000 / np.log(45 / 40) ** (1 / SHAPE)


def plan_for(data, **settings):
    return xlspares.new_fleet(data, **{"units": 10, "failures": 1} | settings).tables["plan"][0]


def fit_of(row):
    return row["failures"], row["units"], row["beta"], row["eta"]


def test_inspections_are_fitted_by_the_command_and_the_formula():
    assert fit_of(plan_for(CASE, units=None)) == approx((5, 45, SHAPE, SCALE))
    spill = evaluate("WEIBULL_FIT", [[PAIR, *ROWS]], Origin())
    assert spill[1][1:] == approx([SHAPE, SCALE, 5, 45])


@pytest.mark.parametrize("shape", [0.6, 4])
def test_every_kind_of_censoring_at_once_is_fitted_as_scipy_fits_it(shape):
    chance = np.random.default_rng(3)
    lives, gaps = 1000 * chance.weibull(shape, 40), chance.uniform(200, 900, 40)
    lows = lives // gaps * gaps
    highs = np.where(lows > 900, np.inf, lows + gaps)
    lows[:5] = highs[:5] = lives[:5]
    data = stats.CensoredData.interval_censored(np.where(lows > 0, lows, -np.inf), highs)
    beta, _, eta = stats.weibull_min.fit(data, 1, floc=0, scale=1000)
    row = plan_for({"Hours from": lows, "Hours to": [h if h < np.inf else None for h in highs]})
    assert fit_of(row) == approx((np.isfinite(highs).sum(), 40, beta, eta), rel=1e-4)


@pytest.mark.parametrize(
    "rows",
    [
        [["Time from", "Time to", "N"], [None, 500, 2], [500, 1000, 3], [1000, None, 40]],
        [["Left", "Right", "Count"], [0, 500, 2], [500, 1000, 3], [1000, None, 40]],
        [["lower_bound", "upper_bound", "Count"], [0, 500, 2], [500, 1000, 3], [1000, None, 40]],
        [["From (days)", "To (days)", *PAIR[2:]], *ROWS],
        [["Cycles from", "Cycles to", *PAIR[2:]], *ROWS],
        [["Stunden von", "Stunden bis", "Status", "Count"], *ROWS],
        [[*PAIR[:2], "Censoring type", "Count"], *ROWS],
        [[*PAIR[:2], "Kind", "Count"], *ROWS],
        [PAIR, [None, 500, "left-censored", 2], [500, 1000, "IC", 3], [None, 1000, "RC", 40]],
        [PAIR, [None, 500, 1, 2], [500, 1000, 1, 3], [1000, 1000, 0, 40]],
        [
            ["Number in state", "Last inspected", "State F or S", "State end time"],
            *([2, 0, "F", 500], [3, 500, "F", 1000], [40, 1000, "S", 1000]),
        ],
        [
            ["Time from (hours)", "Time (hours)", "Failed", "Count"],
            *([0, 500, 1, 2], [500, 1000, 1, 3], [500, 1000, 0, 40]),
        ],
    ],
)
def test_every_way_to_write_intervals_gives_one_fit(rows):
    assert fit_of(plan_for(rows)) == approx((5, 45, SHAPE, SCALE))


@pytest.mark.parametrize("marks", [{"Status": ["Left", "Right"] * 2}, {"Failed": [1, 0] * 2}])
def test_units_that_were_each_inspected_once(marks):
    data = {"Hours": [500, 500, 1000, 1000], "Count": [2, 43, 5, 40], **marks}
    data["Note"] = ["left censored" if "Failed" in marks else None, None] * 2
    assert fit_of(plan_for(data)) == approx((7, 90, SHAPE, SCALE))


def test_a_start_is_read_once_its_end_is_mapped():
    rows = [["Start", "End", "Frequency"], *([low, high, n] for low, high, _, n in ROWS)]
    assert fit_of(plan_for(rows, columns={"Time": "End"})) == approx((5, 45, SHAPE, SCALE))


def test_columns_that_only_look_like_inspections_change_nothing():
    data = {"Hours to failure": [400, 700, 1100, 1200], "Failed": [1, 1, 1, 0]}
    others = {"Side": ["Left", "Right"] * 2, "Start": [10, 5000, 20, 30]}
    assert plan_for(data | others) == plan_for(data)


def test_an_open_interval_that_adds_up_its_neighbours_is_not_lost_as_a_total():
    rows = [PAIR, *ROWS[:2], [1000, 1500, "Interval", 4], [1500, None, "Right", 30]]
    assert fit_of(plan_for(rows))[:2] == (9, 39)
    rows = [
        ["Hours from", "Hours to"],
        [None, 500],
        [0, 500],
        [500, 1000],
        [500, None],
        [1000, None],
    ]
    assert fit_of(plan_for(rows))[:2] == (3, 5)


def test_intervals_that_no_word_confirms_are_pointed_out():
    rows = [PAIR, [0, 500, "F", 2], [500, 1000, "F", 3], [1000, None, "S", 40]]
    assert warned(xlspares.new_fleet(rows), "2 rows are read as failing at an unknown age")
    assert not xlspares.new_fleet(CASE).warnings


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([PAIR, *ROWS, [900, 600, "Interval", 1]], "A5: This is later than"),
        ([PAIR, *ROWS, [None, 600, "Interval", 1]], "A5: This failure lies in an interval"),
        ([PAIR, *ROWS, [300, 600, "Left", 1]], "A5: Left means"),
        ([PAIR, *ROWS, [300, None, "Interval", 1]], "B5: This unit failed, but"),
        ([PAIR, *ROWS, [300, 600, "Right", 1]], "B5: A unit still running has one age"),
        ([PAIR, *ROWS, [None, None, "Right", 1]], "B5: Time is blank"),
        ([["Days from", *PAIR[1:]], *ROWS], "not in the same unit"),
        ([["Hours", "Status"], [500, "Interval"], [900, "Right"]], "headed Time from"),
        ([[*PAIR, "System"], *([*row, "A"] for row in ROWS)], "need their exact ages"),
        ([PAIR, *ROWS[1:]], "could all have come at one age"),
        ([PAIR, ROWS[0], [0, 900, "Left", 4]], "always failed by its first inspection"),
        (
            [PAIR, [0, 100, "Left", 5], [100, None, "Right", 1], [900, None, "Right", 9]],
            "no more often when old",
        ),
    ],
)
def test_what_cannot_be_an_inspection_or_shows_no_fit_is_refused(rows, message):
    assert message in refusal(plan_for, rows)


def test_a_slip_in_one_row_does_not_make_a_fault_of_an_open_interval():
    assert "B4" not in refusal(plan_for, [PAIR, [0, 500, "Lfet", 2], *ROWS[1:]])


def test_bounds_and_quantities_match_a_posterior_worked_out_on_a_plain_grid():
    shape, log_rate = np.meshgrid(np.geomspace(0.05, 12, 300), np.linspace(-7, 1, 300))
    rate = np.exp(log_rate)
    early, late = np.exp(-rate * 0.5**shape), np.exp(-rate)
    weights = (1 - early) ** 2 * (early - late) ** 3 * late**40 / shape
    report = xlspares.new_fleet(CASE, units=40, period=(0, 1500), confidence=0.8)
    for rank in (1, 4):
        time = report.tables["failures"][rank - 1]["bound"] / 1000
        holds = stats.binom.cdf(rank - 1, 40, -np.expm1(-rate * time**shape))
        assert np.average(holds, weights=weights) == approx(0.8, abs=0.003)
    # For a count, or units in service, each shape gains a failure and multiplies its own weight.
    weights *= shape * rate * weights.sum(axis=0) / (weights * rate).sum(axis=0)
    time = plan_for(CASE, units=None)["first_failure_bound"] / 1000
    holds = np.exp(-40 * rate * ((1 + time) ** shape - 1))
    assert np.average(holds, weights=weights) == approx(0.9, abs=0.003)
    chance = np.random.default_rng(0)
    drawn = chance.choice(weights.size, (8000, 1), p=weights.ravel() / weights.sum())
    shapes, rates = shape.ravel()[drawn], rate.ravel()[drawn]
    failures, _ = future(chance, shapes, rates ** (-1 / shapes), np.zeros(40), (0, 1.5), 8000)
    assert report.tables["plan"][0]["quantity"] == np.quantile(failures, 0.8)


@pytest.mark.parametrize("settings", [{"repair": "minimal"}, {"shape": 2}])
def test_very_narrow_intervals_plan_as_exact_times_do(settings):
    times = np.array([900.0, 1300, 1600, 1900, 2100, 2500])
    old = {"Sample": ["current"] * 3 + ["historical"] * 3 + ["current"]}
    exact = {"Hours": [*times, 2000], "Failed": [1] * 6 + [0], **old}
    narrow = {"Hours from": [*times - 0.01, 2000], "Hours to": [*times, None], **old}
    settings = {"period": (0, 1500), "prior": "jeffreys", **settings}
    found, wanted = (plan_for(data, **settings) for data in (narrow, exact))
    for key in wanted.keys() - {"part_number", "repair", "order_day", "classical_order_day"}:
        assert found[key] == approx(wanted[key], rel=0.02), key


def test_the_plotted_points_are_turnbulls_estimate():
    running = Sample(np.zeros(0), np.zeros(0), np.array([500.0, 1000]), np.array([10.0, 40]))
    sample = Inspected.of(running, *np.array([[0.0, 500], [500, 1000], [2, 3]]))
    times, hazard = sample.hazard_points()
    assert times.tolist() == [500, 1000]
    assert np.exp(-hazard) == approx([53 / 55, 53 / 55 * 40 / 43])
