"""Fill rate, wait, cannibalisation and surplus, and what a plan with no goal aims at."""

import itertools

import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import PLAN_CASES, TANG, column, with_pipelines
from tests.planners.allocate.enumeration import law
from xlspares.models.stocking import cannibalisation
from xlspares.planners.examples import trainer_fleet


def test_the_fill_rate_under_lumpy_demand_counts_units():
    report = xlspares.allocate(PLAN_CASES / "lumpy_fill_rate.csv", budget=0)
    assert (
        report.summary["fill_rate"] == column(report, "fill_rate")[0] == approx(0.597163, abs=5e-7)
    )


def test_the_fleets_fill_rate_and_wait_are_those_of_a_simulated_store():
    rates, years, ratios, stocks = [30, 6], [0.2, 0.5], [6, 1], [9, 3]
    chance, span, issued, waited, asked = np.random.default_rng(0), 20_000, 0, 0.0, 0
    for rate, lead, ratio, stock in zip(rates, years, ratios, stocks, strict=True):
        shape = max(1 - 1 / ratio, 1e-9)
        lots = chance.poisson(span * rate * (1 - shape) * -np.log1p(-shape) / shape)
        times = np.repeat(np.sort(chance.uniform(0, span, lots)), chance.logseries(shape, lots))
        # Each unit demanded gets the one that was ordered `stock` demands before it.
        wait = np.maximum(times[:-stock] + lead - times[stock:], 0)
        issued, waited, asked = issued + (wait == 0).sum(), waited + wait.sum(), asked + len(wait)
    rows = with_pipelines(rates, [1, 1], VMR=ratios, Stock=stocks) | {"Lead time (years)": years}
    summary = xlspares.allocate(rows, budget=0).summary
    assert summary["fill_rate"] == approx(issued / asked, abs=0.005)
    assert summary["mean_wait_days"] == approx(365 * waited / asked, rel=0.03)


def test_tangs_plan_with_cannibalisation():
    summary = xlspares.allocate(TANG, budget=330_000, fleet_size=10).summary
    assert summary["availability_cannibalised"] == approx(0.910863, abs=5e-7)
    assert xlspares.allocate(TANG, budget=330_000).summary["availability_cannibalised"] is None


@pytest.mark.parametrize("seed", range(12))
def test_cannibalised_availability_is_the_sum_over_every_state(seed):
    chance, counts = np.random.default_rng(seed), np.arange(90)
    mean, ratio = chance.uniform(0.5, 9, 2), chance.choice([1, 2.5], 2)
    stock, fitted = chance.integers(-1, 5, 2), chance.integers(1, 4, 2)
    criticality, fleet = chance.choice([1, 1, 0.3, 0.05, 0], 2), int(chance.integers(1, 9))
    downs = []
    for i in range(2):
        grounding = criticality[i] * np.maximum(counts - stock[i], 0)
        whole, chances = np.floor(grounding), law(mean[i], ratio[i]).pmf(counts)
        down = np.minimum(np.ceil(np.append(whole, whole + 1) / fitted[i]), fleet).astype(int)
        share = np.append(1 - (grounding - whole), grounding - whole)
        downs.append(np.bincount(down, share * np.tile(chances, 2), fleet + 1))
    expected = sum(
        max(a, b) * p * q for (a, p), (b, q) in itertools.product(*map(enumerate, downs))
    )
    found = cannibalisation.cannibalised_availability(
        mean, stock, ratio, fleet, fitted, criticality
    )
    assert found == approx(1 - expected / fleet, abs=1e-7)


def test_a_very_large_fleets_cannibalised_availability_is_not_summed_aircraft_by_aircraft():
    rows = with_pipelines([4e5], [1], VMR=[50])
    summary = xlspares.allocate(rows, budget=0, fleet_size=1_000_000).summary
    assert summary["availability_cannibalised"] == approx(0.6, abs=1e-5)


def test_where_availability_is_near_zero_the_fill_rate_leads_and_the_remedy_is_named():
    rows = with_pipelines([3] * 200, [10] * 200)
    report = xlspares.allocate(rows, budget=8000, fleet_size=10)
    assert report.summary["availability"] < 0.01
    assert report.headline[1].startswith("The fill rate")
    assert "add a Criticality column" in " ".join(report.headline)
    assert "0.0% availability" not in " ".join(report.headline)
    marked = xlspares.allocate(
        rows | {"Criticality": [1] * 5 + [3] * 195}, budget=8000, fleet_size=10
    )
    assert marked.summary["availability"] > 0.5 and "availability goes" in marked.headline[1]


def test_the_raf_lists_headline_tells_plans_apart(shared_data):
    report = xlspares.allocate(shared_data / "raf_5000_parts.xls", budget=1e6, fleet_size=100)
    assert report.headline[1].startswith("The fill rate") and "0.0%" not in " ".join(
        report.headline
    )
    assert 0.8 < report.summary["fill_rate"] < 0.95 and report.summary["status"] == "optimal"


def test_with_no_goal_the_dear_parts_are_not_left_bare_to_buy_rivets():
    report = xlspares.allocate(PLAN_CASES / "no_goal.csv", fleet_size=12)
    assert min(column(report, "stock")) >= 5 and report.summary["availability"] > 0.9
    assert report.summary["ebo"] <= report.summary["rule_ebo"]
    assert report.summary["cost"] < report.summary["rule_cost"]
    assert "usual rule" in report.notice and report.notice in report.headline


def test_nor_are_they_where_the_rivets_are_so_lumpy_that_they_outweigh_the_usual_rule_too():
    rows = with_pipelines([5000, 4, 3], [0.5, 60_000, 20_000], VMR=[2000, 1, 1])
    report = xlspares.allocate(rows)
    assert min(column(report, "protection")) > 0.9 and "on the dear parts" in report.notice


def test_with_no_goal_a_list_of_like_parts_still_loses_95_percent_of_its_backorders():
    report = xlspares.allocate(trainer_fleet.rows())
    assert report.summary["ebo"] == approx(0.05 * sum(column(report, "pipeline")), rel=0.01)


def test_surplus_is_what_the_plan_would_not_buy_from_nothing():
    rows = with_pipelines([2, 2, 2, 2], [100] * 4, Stock=[20, 3, 0, 0], On_order=[5, 0, 0, 0])
    report = xlspares.allocate(rows, budget=900)
    # The like parts are bought up to 4, so that is what the first one needs too.
    assert column(report, "stock") == [25, 4, 4, 4]
    assert column(report, "surplus") == [21, 0, 0, 0]
    (line,) = report.tables["surplus"]
    assert report.summary["surplus_value"] == line["value"] == 100 * line["surplus"]
    assert line["on_order"] == 5


def test_money_is_not_taken_as_free_when_the_budget_buys_all_that_it_can_afford():
    rows = with_pipelines([4, 0.5], [250, 1000], Stock=[0, 12])
    report = xlspares.allocate(rows, budget=800)
    # A fourth unit of the first would remove 0.57 for 250. No unit of the second does as well.
    assert (column(report, "buy"), column(report, "surplus")) == ([3, 0], [0, 11])


def test_with_money_to_spare_nothing_is_surplus_that_the_plan_would_buy_again():
    rows = with_pipelines([3.3, 6.6], [300, 10], Stock=[20, 0], Max_stock=[None, 3])
    assert column(xlspares.allocate(rows | {"Stock": [0, 0]}, budget=100_000), "stock") == [20, 3]
    assert column(xlspares.allocate(rows, budget=100_000), "surplus") == [0, 0]


def test_under_a_target_the_surplus_can_go_and_the_target_is_still_met():
    rows = with_pipelines([8, 1], [500, 20], Stock=[30, 9])
    report = xlspares.allocate(rows, target_ebo=0.2)
    left = np.subtract(column(report, "stock"), column(report, "surplus"))
    afresh = xlspares.allocate(rows | {"Stock": [0, 0]}, target_ebo=0.2)
    assert left.tolist() == column(afresh, "stock")


def test_a_small_budget_does_not_make_the_units_in_a_pipeline_surplus():
    rows = with_pipelines([8, 500, 2], [50_000, 0.5, 10], Stock=[8, 0, 6], Min_stock=[0, 0, 6])
    assert column(xlspares.allocate(rows, budget=10), "surplus") == [0, 0, 0]


def test_with_nothing_to_spend_the_surplus_is_what_passes_the_usual_rule():
    assert column(xlspares.allocate(with_pipelines([2], [1], Stock=[9]), budget=0), "surplus") == [
        4
    ]


@pytest.mark.parametrize("held", [[0, 1, 0, 0], [0, 9, 0, 0], [0, 1, 1, 1], [900, 0, 0, 0]])
def test_stock_of_some_dear_parts_does_not_hide_that_the_others_are_bare(held):
    rows = with_pipelines([900, 1.5, 1.8, 1.2], [0.08, 60_000, 14_000, 9_000], Stock=held)
    report = xlspares.allocate(rows)
    assert min(column(report, "stock")) >= 1 and "usual rule" in report.notice


def test_a_list_of_like_prices_keeps_the_95_percent_goal_however_unlike_its_demands():
    rows = with_pipelines([200, *[0.1] * 60], [100, *range(90, 150)], Stock=[300, *[0] * 60])
    assert "removes 95%" in xlspares.allocate(rows).notice


def test_with_no_goal_backorders_that_nothing_can_remove_do_not_inflate_the_plan():
    rows = with_pipelines([0.4, 1], [12_000, 0], Owed=[0, 2])
    assert column(xlspares.allocate(rows), "buy") == [2, 0]
