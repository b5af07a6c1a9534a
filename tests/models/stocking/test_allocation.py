import functools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from xlspares.models.stocking import allocation, candidate_stocks
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources

DUE_IN = np.arange(1500)


def parts_of(pipeline, price, ratio=1.0, least=0, most=10**9, weight=1.0, **rules):
    count = len(price)
    pipeline, ratio, price, weight = (
        np.full(count, values, float) for values in (pipeline, ratio, price, weight)
    )
    least, most = np.full(count, least), np.full(count, most)
    sources = Sources.of(price, **rules)
    return Parts.of(pipeline, ratio, Objective(weight), sources, least, least, most)


@functools.cache
def chances(mean, ratio):
    if ratio == 1:
        return stats.poisson.pmf(DUE_IN, mean)
    return stats.nbinom.pmf(DUE_IN, mean / (ratio - 1), 1 / ratio)


def summed_backorders(mean, ratio, stocks):
    levels, places = np.unique(stocks, return_inverse=True)
    return (np.maximum(DUE_IN - levels[:, None], 0) @ chances(mean, ratio))[places]


def options_of(parts, i, most):
    """The cost and loss of every order and number of repairs, each tried in turn."""
    own = parts.sources
    orders = [0, *range(own.smallest_order[i], most - parts.held[i] + 1, own.pack[i])]
    buy, repair = np.array(
        [
            (buy, repair)
            for buy in (orders if own.price[i] else [0])
            for repair in range(own.repairable[i] + 1)
            if parts.held[i] + buy + repair <= most
        ]
    ).T
    stocks = parts.held[i] + buy + repair
    loss = summed_backorders(parts.pipeline[i], parts.variance_to_mean[i], stocks)
    loss = loss * parts.objective.weight[i]
    if parts.objective.fleet:
        aircraft, fitted = (values[i] for values in parts.objective.fleet)
        loss = -aircraft * fitted * np.log(np.maximum(1 - loss / (aircraft * fitted), 1e-300))
    return buy * own.price[i] + repair * own.repair_cost[i], loss


def enumerate_plans(parts):
    """The cost and loss of every allowed plan."""
    options = [options_of(parts, i, most) for i, most in enumerate(parts.most)]
    return (functools.reduce(np.add.outer, values).ravel() for values in zip(*options, strict=True))


def random_rules(rng, price):
    count = len(price)
    return {
        "pack": rng.choice([1, 1, 2, 5], count),
        "minimum": rng.choice([0, 0, 3, 8], count),
        "repairable": rng.choice([0, 1, 2, 6], count),
        "repair_cost": np.round(price * rng.choice([0, 0.2, 0.5, 0.9, 1, 1.4], count)),
        "weight": rng.choice([0, 0.05, 1, 1, 30], count),
    }


def ruled_parts(rng, count=4):
    price = np.round(10 ** rng.uniform(0.5, rng.choice([1.2, 4]), count))
    rules, least = random_rules(rng, price), rng.integers(-2, 3, count)
    price[rng.random(count) < 0.1] = 0
    pipeline, ratio = rng.uniform(0.1, 8, count), rng.choice([1, 1, 2.5], count)
    return parts_of(pipeline, price, ratio, least, least + rng.integers(0, 17, count), **rules)


def random_parts(rng, count=5):
    least = rng.integers(0, 3, count)
    price = rng.choice(
        [
            rng.integers(1, 6, count) * 100.0,
            np.round(10 ** rng.uniform(-2, 5, count), 2),
            rng.uniform(5, 9, count),
        ]
    )
    return parts_of(
        rng.uniform(0.1, 6, count),
        price,
        rng.choice([1, 1, 2.5], count),
        least,
        least + rng.integers(0, 9, count),
    )


@pytest.fixture(params=["all units", "windows"])
def either_path(request, monkeypatch):
    if request.param == "windows":
        monkeypatch.setattr(candidate_stocks, "_WINDOW_RUNGS", 2)
        monkeypatch.setattr(allocation, "_TRIAL_STAGES", 1)


def random_problem(rng, make, for_availability):
    parts = make(rng)
    if for_availability:
        count = len(parts.held)
        chance = rng.choice([1, 1, 0.3], count)
        parts = replace(
            parts, objective=Objective.availability(chance, 4, rng.integers(1, 3, count))
        )
    return parts, *enumerate_plans(parts)


@pytest.mark.parametrize("for_availability", [False, True])
@pytest.mark.parametrize("make", [random_parts, ruled_parts])
def test_budget_plans_match_enumeration(make, for_availability, either_path):
    for seed in range(60):
        rng = np.random.default_rng(seed)
        parts, cost, loss = random_problem(rng, make, for_availability)
        budget = rng.choice([rng.uniform(0, cost.max() * 1.1), rng.choice(cost)])
        found = allocation.for_budget(parts, budget)
        best = loss[cost <= budget * (1 + 1e-15)].min()
        if found is None:
            assert for_availability and best > 600, seed
            continue
        assert parts.cost(found.stock).sum() <= budget * (1 + 1e-14), seed
        assert np.all((parts.least <= found.stock) & (found.stock <= parts.most)), seed
        assert found.value == pytest.approx(best, rel=1e-6, abs=1e-8), seed
        assert found.bound <= best * (1 + 1e-9) + 1e-8 and found.gap <= 1e-6, seed
        rough = allocation.for_budget(parts, budget, "marginal")
        assert parts.cost(rough.stock).sum() <= budget * (1 + 1e-14), seed
        assert rough.bound - 1e-8 <= best * (1 + 1e-9) <= rough.value * (1 + 1e-8) + 1e-8, seed


@pytest.mark.parametrize("for_availability", [False, True])
@pytest.mark.parametrize("make", [random_parts, ruled_parts])
def test_target_plans_match_enumeration(make, for_availability, either_path):
    for seed in range(60):
        rng = np.random.default_rng(seed)
        parts, cost, loss = random_problem(rng, make, for_availability)
        target = min(loss.min() * rng.uniform(0.9, 3) + 1e-6, 80)
        found, rough = (allocation.for_target(parts, target, m) for m in ("exact", "marginal"))
        if loss.min() > target:
            assert found is None, seed
            continue
        best = cost[loss <= target].min()
        assert max(parts.loss(plan.stock).sum() for plan in (found, rough)) <= target * (1 + 1e-9)
        assert found.value == pytest.approx(best, rel=1e-6), seed
        assert max(found.bound, rough.bound) <= best * (1 + 1e-9) + 1e-9 and found.gap <= 1e-6, seed


@pytest.mark.parametrize("seed", range(20))
def test_marginal_method_buys_unit_by_unit_as_the_paper_does(seed, either_path):
    rng = np.random.default_rng(seed)
    parts = parts_of(rng.uniform(0.5, 9, 12), rng.integers(1, 900, 12))
    budget = left = float(rng.integers(500, 20_000))
    stock = np.zeros(12, dtype=int)
    while True:
        removed = stats.poisson.sf(stock, parts.pipeline)
        ratio = np.where(
            (parts.sources.price <= left) & (removed >= 1e-10), removed / parts.sources.price, 0
        )
        if not ratio.any():
            break
        stock[ratio.argmax()] += 1
        left -= parts.sources.price[ratio.argmax()]
    assert allocation.for_budget(parts, budget, "marginal").stock.tolist() == stock.tolist()


@pytest.mark.parametrize("has_rules", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_longer_lists_match_a_table_over_every_budget(seed, has_rules, either_path):
    rng = np.random.default_rng(seed)
    pipeline, price = rng.lognormal(0.5, 1, 80), np.ceil(rng.lognormal(3, 1.5, 80))
    rules = random_rules(rng, price) if has_rules else {}
    parts = parts_of(pipeline, price, rng.choice([1, 4], 80), **rules)
    budget = int(price @ pipeline * rng.uniform(0.3, 1.5))
    best = np.zeros(budget + 1)
    for i in range(80):
        before, best = best, np.full(budget + 1, np.inf)
        for cost, loss in zip(*options_of(parts, i, 120), strict=True):
            if (cost := int(cost)) <= budget:
                best[cost:] = np.minimum(best[cost:], before[: budget + 1 - cost] + loss)
    found = allocation.for_budget(parts, budget)
    assert found.value == pytest.approx(best[-1], rel=1e-6) and found.gap <= 1e-6
    assert allocation.for_target(parts, best[-1] * (1 + 1e-9)).value == np.argmax(
        best <= best[-1] * (1 + 1e-9)
    )


def test_a_budget_that_the_plan_meets_to_the_cent_is_enough():
    assert allocation.for_budget(parts_of(9, [0.1]), 0.3).stock.tolist() == [3]


def test_identical_parts_share_the_budget_evenly():
    found = allocation.for_budget(parts_of(2, [70.0] * 20_000), 70 * 50_000 + 69)
    assert np.bincount(found.stock).tolist() == [0, 0, 10_000, 10_000] and found.gap <= 1e-6


def test_huge_pipelines_are_planned_without_listing_their_units():
    found = allocation.for_budget(parts_of(9e6, [3.0] * 50 + [7.0] * 50), 1e9)
    assert found.value == pytest.approx(9e8 - 1e9 // 3) and found.gap <= 1e-6


def test_huge_pipelines_in_packs_are_planned_without_listing_their_orders():
    parts = parts_of(9e6, [3.0] * 50, pack=4, minimum=100, repairable=2, repair_cost=1.0)
    found = allocation.for_budget(parts, 1e9)
    assert found.value == pytest.approx(4.5e8 - 1e9 / 3, rel=1e-5) and found.gap <= 1e-6


def test_ample_stock_is_ample():
    mean, ratio = (grid.ravel() for grid in np.meshgrid([1e-4, 0.3, 20, 1e5], [1, 1.2, 9, 4000]))
    parts = parts_of(mean, np.ones(16), ratio)
    assert np.all(parts.gain(parts.ample(1e-6)) <= 1e-6)


def test_the_multiplier_is_the_gain_per_unit_of_money_of_the_first_unit_not_bought():
    found = allocation.for_budget(parts_of([2, 0.5, 3], [400.0, 200, 600]), 1500)
    # Marginal analysis buys one of each, and cannot afford a second of the first.
    assert found.multiplier == pytest.approx(stats.poisson(2).sf(1) / 400)


@pytest.mark.parametrize("budget", [15, 40, 90, 200])
def test_the_relaxations_least_loss_is_never_above_the_best_plans(budget):
    parts = parts_of([2, 0.5, 3], [4.0, 2, 6], most=25)
    cost, loss = enumerate_plans(parts)
    best = loss[cost <= budget].min()
    assert 0.8 * best - 0.03 <= allocation.least_loss(parts, budget) <= best


def test_purchases_are_listed_by_gain_for_the_money():
    parts = parts_of([2, 0.5, 3], [4.0, 2, 6])
    # Tang's example: 0.216, 0.197, 0.158, 0.148, 0.133, 0.096 and 0.081 for each unit of money.
    steps = allocation.purchase_order(parts, np.array([3, 1, 3]), 7)
    assert steps.part.tolist() == [0, 1, 2, 0, 2, 2, 0]


def test_a_budget_of_exactly_the_floors_cost_buys_the_floors_and_a_cent_less_nothing():
    parts = parts_of([2, 3], [4.1, 6.0]).between(np.array([2, 1]), np.array([9, 9]))
    assert allocation.for_budget(parts, 14.2).stock.tolist() == [2, 1]
    assert allocation.for_budget(parts, 14.19) is None
    assert allocation.least_loss(parts, 14.2) == pytest.approx(parts.loss(parts.least).sum())
