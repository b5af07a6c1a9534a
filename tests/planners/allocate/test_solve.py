import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import xlspares
from tests.cases import TANG, TANG_EBO, TANG_STOCK, column, refusal, warned, with_pipelines
from xlspares.models.stocking import frontier
from xlspares.planners.examples import trainer_fleet


def ebo_by_summing(mean, stock, ratio=1):
    counts = np.arange(400)
    law = stats.poisson(mean) if ratio == 1 else stats.nbinom(mean / (ratio - 1), 1 / ratio)
    return float(np.maximum(counts - stock, 0) @ law.pmf(counts))


def test_exact_plan_beats_the_plan_printed_by_tang():
    report = xlspares.allocate(TANG, budget=330_000)
    printed = xlspares.allocate(
        [[*row, held] for row, held in zip(TANG, ["Current stock", 2, 0, 4], strict=True)], budget=0
    )
    assert column(report, "stock") == TANG_STOCK
    assert report.summary["status"] == "optimal"
    assert report.summary["cost"] == 320_000
    assert report.summary["ebo"] == approx(TANG_EBO, abs=5e-7)
    assert report.summary["availability"] is None
    assert printed.summary["ebo"] == approx(1.360698, abs=5e-7)


def test_marginal_analysis_takes_part_two_at_the_second_step():
    steps = xlspares.allocate(TANG, budget=330_000, method="marginal").tables["steps"]
    assert [row["part_number"] for row in steps][:3] == ["LRU1", "LRU2", "LRU3"]
    assert steps[1]["ratio"] * 1e4 == approx(0.196735, abs=5e-7)
    second_of_part_one = [row for row in steps if row["part_number"] == "LRU1"][1]
    assert second_of_part_one["ratio"] * 1e4 == approx(0.148499, abs=1e-6)


@pytest.mark.parametrize(
    ("budget", "stock", "ebo"), [(17_000, [2, 7], 0.188399), (10_000, [1, 5], 0.778184)]
)
def test_two_items(budget, stock, ebo):
    report = xlspares.allocate(with_pipelines([1, 4], [5000, 1000]), budget=budget)
    assert column(report, "stock") == stock
    assert report.summary["ebo"] == approx(ebo, abs=5e-7)


def test_marginal_analysis_misses_the_optimum_and_says_so():
    summary = xlspares.allocate(
        with_pipelines([1, 4], [5000, 1000]), budget=10_000, method="marginal"
    ).summary
    assert summary["ebo"] == approx(1.004131, abs=5e-7)
    assert summary["status"] == "feasible"
    assert summary["ebo_bound"] <= 0.778184


def test_twenty_two_items_on_a_hundred_aircraft():
    rows = with_pipelines([1] * 11 + [10] * 11, ([1000] + [100] * 10) * 2)
    report = xlspares.allocate(rows, budget=22_000, fleet_size=100)
    assert column(report, "stock") == [0, *[2] * 10, 6, *[14] * 10]
    assert report.summary["ebo"] == approx(8.015744, abs=5e-7)
    assert report.summary["availability"] == approx(0.92210, abs=5e-6)


def test_a_target_is_met_more_cheaply_than_by_marginal_analysis():
    rows = with_pipelines([15 / 6, 5 / 6, 1 / 6], [1000, 3000, 20_000])
    report = xlspares.allocate(rows, target_ebo=0.1)
    assert (column(report, "stock"), report.summary["cost"]) == ([6, 2, 1], 32_000)
    assert report.summary["ebo"] == approx(0.097772, abs=5e-7)
    assert xlspares.allocate(rows, target_ebo=0.1, method="marginal").summary["cost"] == 36_000


def test_a_large_pipeline_keeps_its_accuracy():
    report = xlspares.allocate(with_pipelines([1000], [1]), budget=1000)
    assert report.summary["ebo"] == approx(12.614611, abs=5e-7)


@pytest.mark.parametrize(
    ("budget", "ebo"), [(0, 52_889.595), (250_000, 5_561.3028), (1e6, 1_288.8396)]
)
def test_the_raf_list_under_poisson_demand(shared_data, budget, ebo):
    report = xlspares.allocate(shared_data / "raf_5000_parts.xls", budget=budget, demand="poisson")
    assert report.summary["ebo"] == approx(ebo, rel=1.1e-6)
    assert report.summary["status"] == "optimal"
    assert report.summary["cost"] <= budget
    assert warned(report, "627 parts", "zero lead time")
    assert warned(report, "lumpier than Poisson")


@pytest.mark.parametrize("seed", range(25))
def test_every_goal_matches_enumeration(seed):
    chance = np.random.default_rng(seed)
    mean, price = chance.uniform(0.1, 2.5, 3), chance.integers(1, 40, 3) * 2.5
    ratio, fitted = chance.choice([1, 1, 2.5], 3), chance.integers(1, 3, 3)
    held, least, most = (
        chance.integers(0, 2, 3),
        chance.integers(0, 3, 3),
        chance.integers(6, 10, 3),
    )
    rows = with_pipelines(
        mean, price, VMR=ratio, QPA=fitted, Current_stock=held, Min_stock=least, Max_stock=most
    )
    table = np.array(
        [[ebo_by_summing(m, s, r) for s in range(10)] for m, r in zip(mean, ratio, strict=True)]
    )
    stocks = np.array(list(itertools.product(*map(range, np.maximum(held, least), most + 1))))
    each, cost = table[range(3), stocks], (stocks - held) @ price
    ebo, availability = each.sum(axis=1), np.prod((1 - each / (8 * fitted)) ** fitted, axis=1)

    budget, low, high = (
        np.quantile(cost, 0.3),
        np.quantile(ebo, 0.31),
        np.quantile(availability, 0.71),
    )
    assert xlspares.allocate(rows, budget=budget).summary["ebo"] == approx(
        ebo[cost <= budget].min()
    )
    assert xlspares.allocate(rows, target_ebo=low).summary["cost"] == cost[ebo <= low].min()
    found = xlspares.allocate(rows, target_availability=high, fleet_size=8).summary
    assert found["cost"] == cost[availability >= high].min()


def test_demand_from_mtbur_counts_every_fitted_unit():
    rows = [["P/N", "Price", "MTBUR", "QPA", "TAT (days)"], ["A", 10, 5000, 2, 30]]
    report = xlspares.allocate(rows, budget=0, fleet_size=20, hours_per_day=10)
    assert column(report, "pipeline") == approx([2.4])
    assert "Fleet size" in refusal(xlspares.allocate, rows, hours_per_day=10)


def test_resupply_time_mixes_repair_and_purchase_by_the_scrap_rate():
    rows = with_pipelines([10], [1], Repair_time_years=[0.2], Scrap_rate=["25%"])
    assert column(xlspares.allocate(rows, budget=0), "pipeline") == approx([4])


def test_fill_rate_and_protection_each_have_their_own_name():
    row = xlspares.allocate(with_pipelines([3], [1]), budget=3).tables["plan"][0]
    assert (row["fill_rate"], row["protection"]) == approx((0.423, 0.647), abs=5e-4)


@pytest.mark.parametrize("pipeline", [200, 18_399])
def test_the_usual_rule_is_the_95th_percentile(pipeline):
    report = xlspares.allocate(with_pipelines([pipeline], [1]), budget=0)
    assert report.summary["rule_cost"] == stats.poisson.ppf(0.95, pipeline)


def test_more_parts_than_excel_solver_takes_are_solved():
    report = xlspares.allocate(
        with_pipelines(np.linspace(0.1, 5, 201), range(10, 211)), budget=50_000
    )
    assert report.summary["status"] == "optimal"


def test_keep_mqr_is_a_floor_and_can_be_unaffordable():
    rows = with_pipelines([0.01, 5], [100, 10], MQR=[2, 0])
    assert column(xlspares.allocate(rows, budget=250, keep_mqr=True), "stock") == [2, 5]
    report = xlspares.allocate(rows, budget=150, keep_mqr=True)
    assert report.summary["status"] == "infeasible"
    assert "50 is missing" in report.headline[0]


def test_a_target_beyond_max_stock_is_infeasible():
    report = xlspares.allocate(with_pipelines([5], [1], Max_stock=[2]), target_ebo=0.1)
    assert report.summary["status"] == "infeasible"


def test_with_no_goal_95_percent_of_backorders_go_and_the_report_says_so():
    report = xlspares.allocate(TANG)
    assert 0.03 * 5.5 < report.summary["ebo"] <= 0.05 * 5.5
    assert "95%" in report.notice


def test_an_unpriced_part_is_not_bought_but_still_counts():
    report = xlspares.allocate(with_pipelines([2, 1], [0, 1]), budget=30)
    assert column(report, "buy")[0] == 0
    assert report.summary["ebo"] == approx(2)
    assert warned(report, "B2", "zero price")


def test_the_buy_list_and_curve_agree_with_the_plan():
    report = xlspares.allocate(trainer_fleet.rows(), budget=1e6, fleet_size=24)
    bought = report.tables["buy_list"]
    assert sum(row["cost"] for row in bought) == report.summary["cost"]
    value = [row["ebo_removed"] / row["cost"] for row in bought]
    assert value == sorted(value, reverse=True)
    for point in list(report.tables["curve"])[5::15]:
        again = xlspares.allocate(trainer_fleet.rows(), budget=point["cost"], fleet_size=24).summary
        assert again["ebo"] == approx(point["ebo"], rel=1e-5)


def test_the_mqr_plan_is_set_against_the_best_for_its_money():
    report = xlspares.allocate(trainer_fleet.rows(), budget=1e6, fleet_size=24)
    by_mqr, best = list(report.tables["comparison"])[-2:]
    assert best["cost"] <= by_mqr["cost"]
    assert best["availability"] > by_mqr["availability"]
    assert "The MQR plan spends" in " ".join(report.headline)


def test_a_search_cut_short_reports_a_true_gap():
    chance = np.random.default_rng(3)
    rows = with_pipelines(chance.uniform(0.2, 3, 40), chance.integers(10_000, 99_999, 40))
    rushed, best = (xlspares.allocate(rows, budget=2e6, time_limit=limit) for limit in (1e-9, 30))
    assert rushed.summary["status"] == "feasible"
    assert "best plan so far" in rushed.notice
    assert rushed.summary["ebo_bound"] <= best.summary["ebo"] <= rushed.summary["ebo"]


def test_a_long_lists_binned_curve_is_the_sorted_one(monkeypatch):
    def curve():
        report = xlspares.allocate(trainer_fleet.rows(), budget=1e6, fleet_size=2)
        return np.array([list(row.values()) for row in report.tables["curve"]])

    exact = curve()
    monkeypatch.setattr(frontier, "_PARTS_AT_ONCE", 10)
    cost, ebo, availability = curve().T[:3]
    assert ebo == approx(np.interp(cost, exact[:, 0], exact[:, 1]), rel=0.02)
    assert availability == approx(np.interp(cost, exact[:, 0], exact[:, 2]), abs=0.01)
    assert exact[0, 2] == 0 < exact[-1, 2]
