"""Moves, lumpy demand, targets and the gap in cost, against enumeration and simulation."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import column, refusal, warned, with_pipelines
from tests.planners.network import enumeration as reference
from tests.planners.network.enumeration import as_rows
from tests.planners.network.test_network import random_network, stock_of
from xlspares.models.network import search

CASES = Path(__file__).parents[2] / "data" / "advice"
SHAPES = [{}, {"units": 1, "subs": 1}, {"units": 1, "bases": 1, "subs": 2}, {"bases": 1, "subs": 1}]
UNMOVED = 3e-5
"""The backorders that a few moves too small to make can leave."""


def untidy_network(seed):
    """With stock left anywhere, and often lumps, debts, an unpriced part or a tiny base."""
    chance, network = np.random.default_rng(seed), random_network(seed, **SHAPES[seed % 4])
    unpriced = chance.choice([part for part, _ in network]) if seed % 3 == 1 else None
    for (part, site), row in network.items():
        row["held"] = int(chance.choice(4, p=[0.55, 0.2, 0.15, 0.1]))
        row["owed"], row["ordered"] = (chance.random(2) < 0.1).astype(int).tolist()
        row["price"] *= part != unpriced
        if seed % 2 and "parent" not in row:
            row["ratio"] = float(chance.choice([1, 2, 4]))
        if seed % 5 < 2 and site == "B0" and "aircraft" in row:
            row["aircraft"] = 1 + seed % 5
    return network


def results(network, budget, moving):
    """Each plan's cost, backorders and availability."""
    plans = reference.every_plan(network, budget, moving=moving)
    return np.array([(c, sum(e.values()), reference.availability(network, e)) for c, e in plans]).T


def two_bases(**north):
    base = {"price": 100, "kept": 0, "ship": 0.02, "aircraft": 10}
    return {
        ("A", "D"): {"price": 100, "repair": 0.1},
        ("A", "N"): base | {"rate": 1} | north,
        ("A", "S"): base | {"rate": 20},
    }


def check_moves(network, report):
    """They can be made, and with the purchases they give the plan's stock."""
    sent, received = Counter(), Counter()
    for move in report.tables["moves"]:
        sent[move["part_number"], move["from"]] += move["units"]
        received[move["part_number"], move["to"]] += move["units"]
    for row in report.tables["plan"]:
        own = network[key := (row["part_number"], row["site"])]
        assert sent[key] <= max(own.get("held", 0) - own.get("owed", 0), 0)
        assert row["buy"] >= 0 and not (sent[key] and received[key] + row["buy"])
        assert own["price"] or not row["buy"]
        assert row["stock"] == reference.position(own) + received[key] - sent[key] + row["buy"]
    assert sum(column(report, "cost")) == report.summary["cost"]


def test_idle_stock_is_moved_and_nothing_is_bought():
    plain = xlspares.network(CASES / "idle_stock.csv", target_availability=0.98)
    assert plain.summary["cost"] == 250_000 and "moves" not in plain.tables
    assert "would save at least 250,000" in " ".join(plain.headline)
    moved = xlspares.network(CASES / "idle_stock.csv", target_availability=0.98, rebalance=True)
    assert (moved.summary["cost"], moved.summary["saved_by_moving"]) == (0, 250_000)
    assert moved.summary["availability"] >= 0.98
    assert moved.summary["current_ebo"] == plain.summary["current_ebo"]
    assert set(column(moved, "from", "moves")) == {"North"}
    assert sum(column(moved, "units", "moves")) == 5


def test_the_lumpy_case_has_the_availability_that_allocate_gives():
    summary = xlspares.network(CASES / "network_lumpy.csv", budget=7000).summary
    assert summary["availability"] == approx(1 - reference.moments(4, 16, 7)[0] / 10)
    assert summary["availability"] == approx(0.932, abs=5e-4)


def test_a_target_is_reached_around_a_base_that_an_unpriced_part_holds_down():
    report = xlspares.network(CASES / "network_unpriced.csv", target_availability=0.93)
    assert (report.summary["status"], report.summary["cost"]) == ("optimal", 4000)
    assert report.summary["availability"] >= 0.93 and warned(report, "Small at 21.2%")
    beyond = xlspares.network(CASES / "network_unpriced.csv", target_availability=0.96)
    assert beyond.infeasible and beyond.summary["cost_gap"] is None
    assert beyond.summary["availability"] == approx((30 + 2 - 8 * 70 / 365) / 32, abs=1e-5)


@pytest.mark.parametrize("moving", [False, True])
@pytest.mark.parametrize("seed", range(9))
def test_the_advice_is_the_best_of_every_plan(seed, moving):
    network = untidy_network(seed)
    cost, ebo, up = results(network, 12, moving)
    for goal, value, allowed in (
        ("budget", 12, None),
        ("target_ebo", 1.1 * ebo.min(), ebo <= 1.1 * ebo.min()),
        ("target_availability", 0.995 * up.max(), up >= 0.995 * up.max()),
    ):
        report = xlspares.network(as_rows(network), rebalance=moving, **{goal: value})
        summary, each = report.summary, reference.backorders(network, stock_of(report))
        assert (summary["status"], summary["cost_gap"]) == ("optimal", 0)
        assert summary["ebo"] == approx(sum(each.values()))
        if allowed is None:
            assert summary["ebo"] == approx(ebo.min(), abs=UNMOVED if moving else 1e-8)
        else:
            assert summary["cost"] == cost[allowed].min()
            assert (
                summary["ebo"] <= value
                if goal == "target_ebo"
                else summary["availability"] >= value
            )
        if moving:
            check_moves(network, report)


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_with_no_goal_the_plan_is_the_cheapest_to_remove_most_backorders(seed):
    network = random_network(seed, units=1)
    target = 0.05 * sum(reference.backorders(network, dict.fromkeys(network, 0)).values())
    network["U0.0", "B0"]["held"] = 4
    for moving in (False, True):
        cost, ebo, _ = results(network, 60, moving)
        summary = xlspares.network(as_rows(network), rebalance=moving).summary
        assert summary["cost"] == cost[ebo <= target].min() and summary["ebo"] <= target


@pytest.mark.parametrize("seed", [0, 3, 5, 6])
def test_no_move_can_be_left_out_and_the_target_still_met(seed):
    network = untidy_network(seed)
    network["U0.0", "B0"]["held"] = 7
    target = 1.5 * xlspares.network(as_rows(network), budget=0, rebalance=True).summary["ebo"]
    report = xlspares.network(as_rows(network), target_ebo=target, rebalance=True)
    assert len(report.tables["moves"]) and report.summary["ebo"] <= target
    for move in report.tables["moves"]:
        stock = stock_of(report)
        stock[move["part_number"], move["from"]] += 1
        stock[move["part_number"], move["to"]] -= 1
        assert sum(reference.backorders(network, stock).values()) > target


def test_nothing_moves_when_the_target_is_met_as_things_are():
    report = xlspares.network(as_rows(two_bases(held=9)), target_ebo=3, rebalance=True)
    assert not len(report.tables["moves"]) and column(report, "stock") == [0, 9, 0]


def test_a_glut_is_used_before_the_budget_and_most_of_it_stays():
    report = xlspares.network(as_rows(two_bases(held=10**9)), budget=5000, rebalance=True)
    assert report.summary["cost"] == 0 and report.summary["ebo"] < UNMOVED
    assert sum(column(report, "units", "moves")) < 15


def test_units_that_are_on_order_or_owed_do_not_move():
    network = two_bases(held=3, owed=2, ordered=8)
    report = xlspares.network(as_rows(network), budget=0, rebalance=True)
    assert column(report, "moved") == [0, -1, 1]


def test_an_unpriced_part_can_be_moved_to_reach_a_target():
    network = {key: row | {"price": 0} for key, row in two_bases(held=6).items()}
    plain = xlspares.network(as_rows(network), target_availability=0.97)
    assert plain.infeasible and "--rebalance" in " ".join(plain.headline)
    moved = xlspares.network(as_rows(network), target_availability=0.97, rebalance=True)
    assert moved.summary["status"] == "optimal" and sum(column(moved, "stock")) == 6


def test_stock_that_is_needed_where_it_is_prompts_no_talk_of_moving():
    report = xlspares.network(as_rows(two_bases(held=1, rate=20)), budget=800)
    assert "Moving" not in " ".join(report.headline)


@pytest.mark.parametrize("moving", [False, True])
@pytest.mark.parametrize("seed", [1, 2, 3, 5, 6, 7])
def test_without_the_full_search_the_cost_gap_is_still_a_bound(seed, moving, monkeypatch):
    monkeypatch.setattr(search, "_WORK_IN_ALL", 1)
    network = untidy_network(seed)
    cost, ebo, _ = results(network, 12, moving)
    for goal in ({"budget": 11}, {"target_ebo": 1.2 * ebo.min()}):
        report = xlspares.network(as_rows(network), rebalance=moving, **goal)
        summary = report.summary
        cheapest = cost[ebo <= goal.get("target_ebo", summary["ebo"] + 1e-12)].min()
        assert summary["cost"] * (1 - summary["cost_gap"]) <= cheapest + 1e-9
        if summary["status"] == "feasible" and summary["cost_gap"]:
            assert "could save at most" in report.figures[0].meaning


def test_a_plan_cut_short_says_what_a_perfect_one_could_save():
    rows = as_rows(random_network(1, units=4, subs=2))
    hurried = xlspares.network(rows, budget=150, time_limit=1e-9)
    summary = hurried.summary
    perfect = xlspares.network(rows, target_ebo=summary["ebo"]).summary
    assert summary["status"] == "feasible" and warned(hurried, "could save at most")
    assert 0 < summary["cost"] * (1 - summary["cost_gap"]) <= perfect["cost"]


@pytest.mark.parametrize("model", ["vari-metric", "metric"])
@pytest.mark.parametrize("goal", [{"budget": 4000}, {"target_availability": 0.9}])
def test_lumpy_demand_at_one_site_gives_what_allocate_gives(goal, model):
    chance = np.random.default_rng(2)
    ratios = [None, 0.5, *chance.uniform(1, 12, 10)]
    rows = with_pipelines(
        chance.uniform(0.1, 6, 12), chance.integers(5, 200, 12), Variance_to_mean=ratios
    )
    alone = xlspares.allocate(rows, fleet_size=12, **goal)
    rows["Repair time (years)"] = rows.pop("Lead time (years)")
    rows |= {"Site": ["Base"] * 12, "Aircraft": [12] * 12}
    report = xlspares.network(rows, model=model, **goal)
    assert column(report, "stock") == column(alone, "stock")
    assert report.summary["ebo"] == approx(alone.summary["ebo"])


@pytest.mark.parametrize("seed", [1, 2])
def test_a_simulated_network_with_lumpy_demand_has_the_predicted_backorders(seed):
    network = random_network(seed, units=2, bases=3, subs=2)
    for index, row in enumerate(network.values()):
        if "parent" not in row:
            row["ratio"] = [3, 1, 5, 2][(index + seed) % 4]
    report = xlspares.network(as_rows(network), budget=60, rebalance=True)
    simulated = reference.simulate(network, stock_of(report), 6000, seed)
    assert simulated == approx(report.summary["ebo"], rel=0.08)
    steady = {key: row | {"ratio": 1} for key, row in network.items()}
    assert sum(reference.backorders(steady, stock_of(report)).values()) < 0.6 * simulated


@pytest.mark.parametrize(
    ("typed", "used", "is_queried"),
    [
        ([3, None, None], [3, 3], False),
        ([None, 3, None], [3, 3], True),
        ([3, 1, None], [1, 3], False),
        ([None, 3, 1], [3, 1], False),
    ],
)
def test_a_blank_variance_to_mean_takes_the_parts_figure(typed, used, is_queried):
    network = two_bases()
    for row, ratio in zip(network.values(), typed, strict=True):
        row["ratio"] = ratio
    report = xlspares.network(as_rows(network), budget=0)
    assert column(report, "variance_to_mean")[1:] == approx(used)
    assert warned(report, "at some bases only") == is_queried


def test_a_variance_to_mean_beyond_the_limit_is_refused_by_its_cell():
    message = refusal(xlspares.network, as_rows(two_bases(ratio=5000)), budget=0)
    assert "3: Variance to mean is over 1,000" in message


def test_a_pool_too_large_to_enumerate_gets_the_same_proved_plan_wherever_it_lies():
    network, chance = random_network(9, units=4, bases=3, subs=1), np.random.default_rng(9)
    for row in network.values():
        row["held"] = int(chance.choice([0, 1, 2, 5], p=[0.55, 0.25, 0.12, 0.08]))
    owned = {
        part: sum(r["held"] for (p, _), r in network.items() if p == part) for part, _ in network
    }
    central = {(p, s): row | {"held": owned[p] * (s == "D")} for (p, s), row in network.items()}
    first, second = (
        xlspares.network(as_rows(rows), budget=40, rebalance=True).summary
        for rows in (network, central)
    )
    assert first["status"] == second["status"] == "optimal"
    assert first["ebo"] == approx(second["ebo"], abs=UNMOVED)
