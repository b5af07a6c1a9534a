import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.models.stocking.test_allocation import summed_backorders
from xlspares.models.network import bounds, search
from xlspares.models.network.bounds import bound_by_sru
from xlspares.models.network.branching import Branching
from xlspares.models.network.curves import curve_over, first_curve
from xlspares.models.network.family import Family
from xlspares.models.network.upstream import StockBox
from xlspares.models.stocking.objective import Objective

STOCKS = np.arange(12)


def family_at_one_site(pipelines, prices):
    """The LRU comes first. Under METRIC, its SRUs' backorders simply add to its pipeline."""
    own = np.array(pipelines, float)[:, None]
    return Family(
        own_pipeline=own,
        share=np.ones(own.shape),
        price=np.array(prices, float),
        held=np.zeros(own.shape, dtype=int),
        buyable=own > 0,
        sites=np.arange(1),
        vari_metric=False,
        objective=Objective(np.ones(1)),
    )


def every_stock(pipelines, prices):
    """The loss and the cost of each."""
    waits = [summed_backorders(mean, 1, STOCKS) for mean in pipelines[1:]]
    loss, cost = [], []
    for srus in itertools.product(STOCKS, repeat=len(waits)):
        mean = pipelines[0] + sum(wait[stock] for wait, stock in zip(waits, srus, strict=True))
        loss.append(mean - np.append(0, stats.poisson.sf(STOCKS[:-1], mean).cumsum()))
        cost.append(prices[0] * STOCKS + np.dot(prices[1:], srus))
    return np.ravel(loss), np.ravel(cost)


def least_lagrangian(pipelines, prices, multiplier):
    loss, cost = every_stock(pipelines, prices)
    return (loss + multiplier * cost).min()


def test_a_curves_least_lagrangian_is_that_of_enumeration():
    curve = first_curve(family_at_one_site([3], [10]))
    assert curve.lagrangian(0.02).min() == approx(least_lagrangian([3], [10], 0.02))


def test_each_of_two_like_srus_is_bounded_as_if_alone_at_twice_its_price():
    bound = bound_by_sru(family_at_one_site([1, 2, 2], [10, 1, 1]), 0.02, math.inf)
    assert bound == approx(least_lagrangian([1, 2], [10, 2], 0.02))
    assert bound <= least_lagrangian([1, 2, 2], [10, 1, 1], 0.02)


def test_under_a_target_the_multiplier_is_the_last_units_gain_for_its_price():
    network = search.Network([family_at_one_site([3], [10])], whole_costs=True)
    between_four_and_five = summed_backorders(3, 1, [4, 5]).mean()
    found = network.solve(between_four_and_five, is_budget=False, deadline=math.inf)
    assert (found.cost, found.multiplier) == approx((50, stats.poisson(3).sf(4) / 10))


def test_without_the_full_search_the_bound_on_a_targets_cost_holds(monkeypatch):
    monkeypatch.setattr(search, "_WORK_IN_ALL", 1)
    parts = [1, 2, 2], [10, 1, 1]
    loss, cost = every_stock(*parts)
    network = search.Network([family_at_one_site(*parts)], whole_costs=True)
    found = network.solve(0.2, is_budget=False, deadline=1e18)
    assert 0 < found.bound < cost[loss <= 0.2].min() <= found.cost


@pytest.mark.parametrize("seed", range(6))
def test_branching_bounds_the_least_lagrangian_of_enumeration_and_given_time_finds_it(seed):
    chance, shape = np.random.default_rng(seed), (3, 2)
    family = Family(
        own_pipeline=chance.uniform(0.05, 0.9, shape),
        share=chance.dirichlet([1, 3], 3),
        price=np.array([8.0, 2, 1]),
        held=chance.integers(-1, 2, shape),
        buyable=np.ones(shape, dtype=bool),
        sites=np.arange(2),
        vari_metric=True,
        objective=Objective(np.ones(2)),
        lumps=chance.choice([0, 0.5], shape),
    )
    stocks = family.held + np.indices([6] * 6).reshape(6, -1).T.reshape(-1, *shape)
    least = (family.on_aircraft(stocks).sum(axis=1) + 0.03 * family.cost(stocks)).min()
    box = StockBox.of(family, 0.03, 0.0, math.inf)
    assert 0 < Branching(box).least(math.inf, 40_000)[0] <= least + 1e-12
    bound, stock = Branching(box).least(math.inf, math.inf)
    assert (bound, curve_over(family, stock).lagrangian(0.03).min()) == approx((least, least))


def test_srus_taken_in_groups_are_bounded_below_their_joint_least(monkeypatch):
    sites = np.ones((5, 2))
    family = replace(
        family_at_one_site([1, 0.9, 0.5, 0.7, 0.3], [10, 1, 2, 1, 3]),
        own_pipeline=np.array([1, 0.9, 0.5, 0.7, 0.3])[:, None] * [1, 0.3],
        share=sites * [0.4, 0.6],
        held=0 * sites.astype(int),
        buyable=sites > 0,
        sites=np.arange(2),
        objective=Objective(np.ones(2)),
    )
    box = StockBox.of(family, 0.03, 0.0, math.inf)
    least = box.least()
    monkeypatch.setattr(bounds, "_SRUS_TOGETHER", 2)
    monkeypatch.setattr(bounds, "_MOST_SRUS", 2)
    assert bound_by_sru(family, 0.03, math.inf) < bounds.relaxed_bound(box, 1e5, least)[0] <= least
