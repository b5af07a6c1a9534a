"""These tests check which cost, hours and wear each assembly is planned with."""

from pytest import approx
from scipy import stats

import xlspares
from tests.cases import column, refusal
from tests.planners.underage.test_solve import HEADER, PUMP


def test_the_default_hours_are_a_quarter_a_half_and_all_of_the_mean_life():
    assert column(xlspares.underage(PUMP[:2]), "hours") == [250, 500, 1000]


def test_the_stock_balances_the_users_own_overage_and_underage_costs():
    costs = {"overage_cost": 3000, "underage_cost": 1000}
    report = xlspares.underage(PUMP[:2], hours=1000, fleet_size=30, wears_out=False, **costs)
    assert column(report, "stock") == [stats.poisson.ppf(1000 / 4000, 30)]


def test_the_stock_if_nothing_wears_out_is_a_poisson_quantile():
    report = xlspares.underage(PUMP[:2], hours=1000, fleet_size=30, underage_cost=900)
    assert column(report, "constant_rate_stock") == [stats.poisson.ppf(900 / 1000, 30)]


def test_the_papers_stock_uses_the_computed_cost_as_it_stands():
    (row,) = xlspares.underage(PUMP[:2], hours=500, fleet_size=200).tables["plan"]
    ratio = row["underage_cost"] / (row["underage_cost"] + 100)
    assert row["binomial_stock"] == stats.binom.ppf(ratio, 200, row["failed"])


def test_the_replacement_age_depends_on_the_ratio_of_the_two_costs():
    usual = xlspares.underage(PUMP, failure_cost=5000)
    doubled = xlspares.underage(PUMP, failure_cost=10_000, replacement_cost=2 * 750)
    ages = (column(report, "replacement_age", "assemblies") for report in (usual, doubled))
    assert next(ages) == approx(next(ages))


def test_a_rows_failure_cost_beats_the_setting_and_two_are_refused():
    rows = [[*HEADER, "Failure cost"], [*PUMP[1], 5000]]
    report = xlspares.underage(rows, failure_cost=99)
    assert column(report, "run_to_failure_rate", "assemblies") == approx([5000 / 1000])
    assert "E3: Row 2 gives Pump another" in refusal(xlspares.underage, [*rows, [*PUMP[2], 6000]])


def test_each_assembly_has_the_wear_of_its_own_rows():
    rows = [[*HEADER, "Wears out"], [*PUMP[1], "yes"], ["Valve", "D", 1000, 100, "no"]]
    lives = column(xlspares.underage(rows), "life", "assemblies")
    assert lives == ["wear-out, stated", "constant rate, stated"]


def test_a_saving_under_one_percent_is_not_worth_replacing_for():
    report = xlspares.underage(PUMP[:2], failure_cost=160, wears_out=True)
    (row,) = report.tables["assemblies"]
    assert 0.99 < row["cost_rate"] / row["run_to_failure_rate"] < 1
    assert row["advice"] == "run to failure"


def test_the_units_that_replacement_would_use_are_for_the_latest_hour():
    settings = {"fleet_size": 20, "failure_cost": 5000, "wears_out": True}
    both, last = (xlspares.underage(PUMP, hours=h, **settings) for h in ([100, 900], 900))
    assert both.warnings == last.warnings and "would use about" in last.warnings[0]
