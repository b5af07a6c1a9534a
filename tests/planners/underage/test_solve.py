import pytest
from pytest import approx

import xlspares
from tests.cases import column, warned

HEADER = ["Assembly", "Part number", "Mean life (hours)", "Unit cost"]
PUMP = [HEADER, ["Pump", "A", 1000, 100], ["Pump", "B", 1500, 250], ["Pump", "C", 2500, 400]]


def test_one_part_at_three_hours():
    report = xlspares.underage(PUMP[:2], hours=[250, 500, 1000])
    assert column(report, "underage_cost") == approx([133.585, 187.334, 607.526], abs=5e-4)


def test_an_assembly_is_the_sum_of_its_parts():
    report = xlspares.underage(PUMP, hours=[500, 1000])
    assert column(report, "underage_cost") == approx([1061.275, 1878.982], abs=5e-4)
    assert column(report, "share", "parts")[0] == approx(187.334 / 1061.275, abs=1e-6)


def test_the_cap_the_window_and_the_replacement_age():
    report = xlspares.underage(PUMP, hours=500, cap=2000, window=(200, 900), failure_cost=5000)
    row = report.tables["assemblies"][0]
    assert (row["cap_hour"], row["cheapest_hour"], row["replacement_age"]) == approx(
        (1032.539, 200, 379.814), abs=5e-4
    )
    assert row["cost_rate"] == approx(4.06822, abs=5e-6)
    assert any("earliest hour" in line for line in report.headline)


def test_the_papers_newsvendor_stock_and_its_range():
    row = xlspares.underage(
        PUMP, hours=300, fleet_size=20, overage_cost=750, underage_cost=5000
    ).tables["plan"][0]
    assert (row["binomial_stock"], row["binomial_best_from"], row["binomial_best_to"]) == approx(
        (4, 3938.29, 12_721.3), rel=4e-6
    )


@pytest.mark.parametrize("failure_cost", [500, 750, 751])
def test_a_cheap_failure_means_running_to_failure(failure_cost):
    row = xlspares.underage(PUMP, failure_cost=failure_cost).tables["assemblies"][0]
    assert row["replacement_age"] is None
    assert row["cost_rate"] == row["run_to_failure_rate"]


def test_hour_zero_costs_the_prices_and_a_lower_cap_is_never_met():
    report = xlspares.underage(PUMP, hours=0, cap=700, fleet_size=5)
    assert (column(report, "underage_cost"), column(report, "stock")) == (approx([750]), [0])
    assert warned(report, "No hour is within")


def test_hours_far_past_the_mean_life_give_a_blank_and_the_cause():
    report = xlspares.underage(PUMP, hours=[5000, 1e9], fleet_size=20)
    assert column(report, "underage_cost") == [None, None]
    assert column(report, "binomial_stock") == [20, 20]
    # The renewal theorem gives 20 x 1e9 / 789.5 failures.
    assert column(report, "stock")[1] == approx(2e10 / (1e-6 + 1500**-2 + 2500**-2) ** -0.5, 1e-3)
    assert column(report, "share", "parts") == approx([1, 0, 0] * 2)
    assert warned(report, "past a part's mean life")


def test_saying_that_nothing_wears_out_gives_a_poisson_stock():
    rows = [["Assembly", "Mean life (hours)", "Unit cost"], ["Pump", 1000, 100]]
    settings = {"hours": 500, "fleet_size": 12, "overage_cost": 1, "underage_cost": 19}
    (row,) = xlspares.underage(rows, wears_out=False, **settings).tables["plan"]
    assert row["stock"] == 10  # Poisson(6) reaches 95% at 10.
