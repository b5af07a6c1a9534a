"""These tests check which rows and columns of a fleet log are fitted, and with what values."""

import re

import numpy as np
from pytest import approx
from scipy import stats

import xlspares
from tests.cases import column, warned
from tests.planners.drivers.test_solve import fleet


def test_three_aircraft_are_enough_for_a_year_and_two_are_not():
    report = xlspares.drivers(fleet(5, Year=[2024] * 3 + [2025] * 2))
    assert column(report, "year") == [2024] and warned(report, "2025 has only 2")


def test_a_blank_takes_the_mean_of_its_own_year():
    log = fleet(20, Year=[2024] * 10 + [2025] * 10)
    rest = list(log["AWP hours"][1:])
    blank = xlspares.drivers(log | {"AWP hours": [None, *rest]})
    typed = xlspares.drivers(log | {"AWP hours": [np.mean(rest[:9]), *rest]})
    assert column(blank, "rmse") == approx(column(typed, "rmse"))


def test_sorties_are_a_result_of_the_flying_and_no_driver():
    report = xlspares.drivers(fleet(10, Sorties=list(range(100, 110))))
    assert "Sorties" not in column(report, "driver", "drivers")


def test_the_named_effect_has_the_slopes_interval_in_the_table_and_the_headline():
    log = {key: fleet()[key] for key in ("Aircraft", "Hours flown", "AWP hours")}
    report, line = xlspares.drivers(log), stats.linregress(log["AWP hours"], log["Hours flown"])
    (row,) = report.tables["drivers"]
    low, high = stats.t.interval(0.95, 28, line.slope, line.stderr)
    assert (row["effect_low"], row["effect_high"]) == approx((low, high), rel=0.03)
    ends = re.search(r"each 100 more .* interval (\S+) to (\S+)\)", report.headline[0]).groups()
    assert list(map(float, ends)) == approx([-100 * high, -100 * low], rel=0.03)
