import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import TANG, column, refusal, warned, with_history


def made_up(kind, parts=800, months=84, seed=0):
    chance = np.random.default_rng(seed)
    rate = np.exp(chance.normal(-0.5, 1.2, (parts, 1)))
    demand = chance.poisson(rate, (parts, months))
    if kind == "lumpy":
        sizes = np.ceil(rate * 5 * np.exp(chance.normal(0, 0.8, (parts, months))))
        demand = sizes * (chance.random((parts, months)) < chance.beta(2, 12, (parts, 1)))
    return demand, chance.integers(1, 7, parts), np.round(np.exp(chance.normal(5, 1.2, parts)), 2)


@pytest.mark.parametrize(("budget", "baseline"), [(500_000, 8_998), (1_000_000, 5_698)])
def test_on_the_raf_list_the_plan_beats_the_baseline_and_keeps_its_promise(
    shared_data, budget, baseline
):
    report = xlspares.backtest(shared_data / "raf_5000_parts.xls", holdout=24, budget=budget)
    ours, poisson, rule, _ = report.tables["plan"]
    assert ours["realised_ebo"] < baseline
    assert ours["predicted_ebo"] == approx(ours["realised_ebo"], rel=0.15)
    assert (rule["cost"], rule["realised_ebo"]) == approx((3_040_664, 16_969), abs=0.5)
    if budget == 1_000_000:
        assert (poisson["predicted_ebo"], poisson["realised_ebo"]) == approx(
            (1_470, 16_052), rel=1e-3
        )


def test_the_replay_is_the_count_that_a_clerk_would_make():
    rows = with_history([[1, 0, 2, 0, 3, 1], [0, 0, 0, 5, 0, 0]], [2, 1], [10, 10]) | {
        "Stock": [2, 1]
    }
    held = xlspares.backtest(rows, holdout=3, budget=0).tables["plan"][3]
    assert held["realised_ebo"] == approx(((0 + 1 + 2) + 4) / 3)
    assert held["realised_fill_rate"] == approx((2 + 0 + 1) / 9)


def test_the_replayed_periods_do_not_reach_the_plan():
    demand, lead, price = made_up("lumpy", parts=60, months=36)
    changed = np.column_stack((demand[:, :24], 9 * demand[:, 24:] + 1))
    first, second = (
        xlspares.backtest(with_history(d, lead, price), holdout=12, budget=9000)
        for d in (demand, changed)
    )
    assert column(first, "predicted_ebo") == column(second, "predicted_ebo")


@pytest.mark.parametrize("kind", ["poisson", "lumpy"])
def test_predictions_come_true_for_steady_and_for_lumpy_demand(kind):
    ours, poisson, *_ = xlspares.backtest(with_history(*made_up(kind)), holdout=48).tables["plan"]
    # With lumps and no drift the model is known to be cautious.
    most, fill_error = (1.25, 0.03) if kind == "poisson" else (1.5, 0.1)
    assert 0.85 < ours["predicted_ebo"] / ours["realised_ebo"] < most
    assert ours["predicted_fill_rate"] == approx(ours["realised_fill_rate"], abs=fill_error)
    assert ours["realised_ebo"] < poisson["realised_ebo"] * (1.03 if kind == "poisson" else 0.8)


def test_a_lead_time_shorter_than_a_period_is_replayed_fairly():
    demand = np.random.default_rng(1).poisson(40, (50, 200))
    poisson = xlspares.backtest(
        with_history(demand, [0.3] * 50, [1] * 50), holdout=100, budget=700
    ).tables["plan"][1]
    assert poisson["realised_ebo"] == approx(poisson["predicted_ebo"], rel=0.1)


def test_poisson_history_is_given_little_extra_spread_and_no_warning():
    demand, lead, price = made_up("poisson", months=36)
    report = xlspares.allocate(with_history(demand, lead, price), budget=0)
    assert np.median(column(report, "variance_to_mean")) < 1.25
    assert sum(column(report, "rate")) == approx(demand.sum() / 3, rel=0.03)
    assert not warned(
        xlspares.allocate(with_history(demand, lead, price), budget=0, demand="poisson"), "lumpier"
    )


def test_a_fast_mover_among_slow_ones_keeps_its_own_rate():
    demand, lead, price = made_up("lumpy", months=36)
    demand[0] = np.random.default_rng(0).poisson(500, 36)
    row = xlspares.allocate(with_history(demand, lead, price), budget=0).tables["plan"][0]
    assert (row["rate"], row["pattern"]) == (approx(6000, rel=0.06), "smooth")


@pytest.mark.parametrize("others", [[], [[2, 0, 1, 3] * 6]])
def test_a_part_with_no_removals_gets_a_small_rate_and_the_assumption_is_stated(others):
    count = 1 + len(others)
    report = xlspares.allocate(
        with_history([[0] * 24, *others], [3] * count, [10] * count), budget=100
    )
    assert 0 < column(report, "rate")[0] < 1.5
    assert warned(report, "no removals", "small positive rate")


def test_a_holdout_that_leaves_nothing_to_fit_is_refused():
    assert "at least 2" in refusal(
        xlspares.backtest, with_history([[1, 2, 3]], [1], [1]), holdout=2
    )


def test_on_the_raf_list_the_objective_trades_units_for_requests(shared_data):
    by_units, by_requests = (
        xlspares.backtest(
            shared_data / "raf_5000_parts.xls", holdout=24, budget=1e6, max_cover=0, objective=aim
        ).summary
        for aim in ("ebo", "requests")
    )
    keys = "realised_requests_waiting", "realised_ebo"
    assert [by_units[key] for key in keys] == approx([1_210, 5_474], rel=0.03)
    assert [by_requests[key] for key in keys] == approx([842, 11_018], rel=0.07)


@pytest.mark.parametrize(("budget", "more"), [(1e6, 1.02), (3e6, 1.23)])
def test_on_the_raf_list_a_cover_of_three_costs_some_backorders(shared_data, budget, more):
    covered, free = (
        xlspares.backtest(
            shared_data / "raf_5000_parts.xls", holdout=24, budget=budget, max_cover=cover
        ).summary["realised_ebo"]
        for cover in (3, 0)
    )
    assert covered / free == approx(more, abs=0.05)


def test_the_replay_weighs_backorders_and_counts_requests():
    rows = with_history([[1, 0, 2, 0, 3, 1], [0, 0, 0, 6, 0, 0]], [2, 1], [10, 10])
    rows |= {"Criticality": ["Go-If", 1], "Weight": [1, 2], "Issue quantity": [None, 2]}
    held = xlspares.backtest(rows, holdout=3, budget=0).tables["plan"][3]
    assert held["realised_weighted_ebo"] == approx((0.3 * (2 + 3 + 4) + 2 * 6) / 3)
    assert held["realised_requests_waiting"] == approx(((1 + 1 + 2) + 3) / 3)


def test_the_replayed_plan_follows_the_weights_and_the_order_rules():
    rows = with_history([[2, 1, 3] * 4] * 2, [2, 2], [1, 10]) | {"Weight": [0, 1], "Pack": [1, 4]}
    assert xlspares.backtest(rows, holdout=3, budget=75).tables["plan"][0]["cost"] == 40


def test_a_list_with_no_history_is_told_so():
    with pytest.raises(
        xlspares.InputError, match=r"Parts!A1: No column gives history \(a column per"
    ):
        xlspares.backtest(TANG)


@pytest.mark.parametrize(("budget", "baseline"), [(5e5, 8998), (1e6, 5698), (3_040_664, 2338)])
def test_on_the_raf_list_the_range_holds_and_is_narrow(shared_data, budget, baseline):
    found = xlspares.backtest(shared_data / "raf_5000_parts.xls", holdout=24, budget=budget).summary
    assert (
        found["likely_low"] < found["realised_ebo"] < found["likely_high"] < 2 * found["likely_low"]
    )
    assert found["realised_ebo"] < baseline
