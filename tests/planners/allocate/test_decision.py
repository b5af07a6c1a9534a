"""The choice between the MQR plan and the best one, and the review of MQRs, against enumeration."""

import itertools

import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import column, warned, with_pipelines
from tests.planners.allocate.enumeration import ebo

STOCKS = np.array(list(itertools.product(range(13), repeat=4)))


def random_list(seed):
    rng = np.random.default_rng(seed)
    mean, price, mqr = rng.uniform(0.3, 4, 4), rng.integers(1, 30, 4), rng.integers(1, 5, 4)
    losses = sum(ebo(m, np.arange(13))[STOCKS[:, part]] for part, m in enumerate(mean))
    rows = with_pipelines(mean, price, MQR=mqr, Priority=[1, 1, 2, None], Max_stock=[12] * 4)
    return rows, price, mqr, losses


@pytest.mark.parametrize("seed", range(12))
def test_the_plans_side_by_side_are_the_best_of_their_kinds(seed):
    rows, price, mqr, losses = random_list(seed)
    budget = int(price[:2] @ mqr[:2]) + 20
    affordable, keeps = STOCKS @ price <= budget, np.all(STOCKS[:, :2] >= mqr[:2], axis=1)
    report = xlspares.allocate(rows, budget=budget)
    _, best, *more = report.tables["decision"]
    guarded, name = (more[0], "guarded") if more else (best, "best")
    assert best["ebo"] == approx(losses[affordable].min())
    assert guarded["ebo"] == approx(losses[affordable & keeps].min())
    assert (guarded["first_under_mqr"], guarded["cost"] <= budget) == (0, True)
    is_nearly_free = best["first_under_mqr"] and guarded["ebo"] <= 1.05 * best["ebo"]
    taken = guarded if is_nearly_free else best
    assert [row["plan"] for row in report.tables["decision"] if row["advice"]] == [taken["plan"]]
    assert report.overview.order[0].units @ price == report.overview.tiles[0].value == taken["cost"]
    kept = xlspares.allocate(rows, budget=budget, keep_mqr_priority=1)
    assert column(kept, "buy") == column(report, f"{name}_buy", "plans")


def test_mqrs_that_cost_next_to_nothing_are_kept():
    rows = with_pipelines([5, 0.01], [10, 10], MQR=[1, 1], Priority=[2, 1])
    report = xlspares.allocate(rows, budget=100, fleet_size=10)
    assert column(report, "buy") == [10, 0]
    assert report.overview.order[0].units.tolist() == [9, 1]
    assert "Take the best plan that meets the Priority 1 MQRs" in report.overview.verdict[1]


def test_mqrs_beyond_the_budget_are_said_to_be():
    report = xlspares.allocate(with_pipelines([2, 2], [10, 50], MQR=[1, 3]), budget=100)
    assert "No plan for this budget meets every MQR, which alone would take 160." in report.headline


def test_priorities_in_words_do_not_stop_the_allocation():
    rows = with_pipelines([2, 2], [1, 1], MQR=[1, 1], Priority=["High", "Low"])
    assert warned(
        xlspares.allocate(rows, budget=4, keep_mqr_priority=1), "no part of that Priority"
    )


@pytest.mark.parametrize("seed", range(12))
def test_revised_mqrs_are_the_best_for_the_same_value(seed):
    rows, price, mqr, losses = random_list(seed)
    report = xlspares.allocate(rows | {"Current stock": [1, 0, 9, 2]}, budget=10)
    summary, review = report.summary, {r["part_number"]: r for r in report.tables["mqr_review"]}
    assert summary["mqr_ebo"] == approx(losses[np.all(mqr == STOCKS, axis=1)][0])
    best = losses[STOCKS @ price <= mqr @ price].min()
    assert summary["revised_mqr_ebo"] == approx(best, abs=4e-3)
    revised = np.array([review[name]["revised_mqr"] for name in rows["Part number"]])
    assert revised @ price == summary["revised_mqr_value"] <= summary["mqr_value"]
    words = {-1: "high", 0: "right", 1: "low"}
    verdicts = [review[name]["verdict"].split()[-1] for name in rows["Part number"]]
    assert verdicts == [words[sign] for sign in np.sign(revised - mqr)]


def advised(rows, **options):
    return xlspares.allocate(rows, **options).overview.order[0].units.tolist()


def test_mqrs_that_cost_more_than_a_point_of_availability_are_not_kept():
    rows = with_pipelines([2, 0.01], [10, 10], MQR=[1, 1], Priority=[2, 1])
    lost = ebo(2, np.arange(5)) @ [0, 0, 0, 1, -1] - 0.01
    assert lost / 20 < 0.01 < lost / 5 < 0.05
    assert advised(rows, budget=40, fleet_size=20) == [3, 1]
    assert advised(rows, budget=40, fleet_size=5) == [4, 0]


@pytest.mark.parametrize(("price", "bought"), [(15, 1), (25, 0)])
def test_under_a_target_mqrs_are_kept_for_up_to_a_twentieth_more_money(price, bought):
    rows = with_pipelines([2, 0.001], [100, price], MQR=[1, 1], Priority=[2, 1])
    assert advised(rows, target_ebo=0.1) == [4, bought]


def test_the_plan_that_keeps_the_mqrs_stops_at_max_stock():
    rows = with_pipelines([5, 0.01], [10, 10], MQR=[1, 3], Priority=[2, 1], Max_stock=[20, 1])
    assert advised(rows, budget=200, fleet_size=10)[1] == 1
    assert column(xlspares.allocate(rows, budget=80), "guarded_buy", "plans") == [7, 1]


def revised(rows):
    review = xlspares.allocate(rows, budget=10).tables["mqr_review"]
    return [row["revised_mqr"] for row in sorted(review, key=lambda row: row["part_number"])]


def test_a_review_keeps_the_min_stock_and_the_mqr_of_a_part_with_no_price():
    rows = with_pipelines([9, 0.01, 0.01], [10, 10, 0], MQR=[1, 5, 4], Min_stock=[0, 2, 0])
    assert revised(rows) == [4, 2, 4]


def test_a_review_raises_no_mqr_to_remove_under_a_thousandth_of_a_backorder():
    gains = -np.diff(ebo(2, np.arange(13)))
    assert gains[7] > 1e-3 > gains[8]
    assert revised(with_pipelines([2, 0], [1, 100], MQR=[1, 1])) == [8, 0]
