import itertools
from dataclasses import replace

import numpy as np
from pytest import approx
from scipy import stats

from xlspares.models.life.residual_life import Life
from xlspares.models.ordering import rationing
from xlspares.models.ordering.single_order import SingleOrders, whole_quantity

LIFE = stats.norm(240, 30)


def orders_of(price, shortage, failures, stock=0.0):
    one = np.ones(len(price))
    return SingleOrders(
        price=price * one,
        holding=0.2 * one,
        shortage=shortage * one,
        horizon=1000 * one,
        life=Life("normal", LIFE.mean() * one, LIFE.std() * one, 0 * one),
        failures=failures * one,
        failures_sd=np.sqrt(failures) * one,
        poisson=one > 0,
        stock=stock * one,
    )


def rationed(orders, budget):
    wanted = whole_quantity(orders, orders.best_quantity())
    return rationing.ration([orders], [wanted], budget, time_limit=60)


def test_stock_on_hand_is_used_first_and_held_from_day_zero():
    stock, quantity, arrival = 5, 4, 200
    rng = np.random.default_rng(0)
    failures, life = rng.poisson(6, 400_000), LIFE.rvs(400_000, random_state=rng)
    old_left = np.maximum(stock - failures, 0)
    new_left = np.clip(stock + quantity - failures, 0, quantity)
    held = stock * life + quantity * np.maximum(life - arrival, 0)
    held += 1000 * old_left + (1000 - arrival) * new_left
    short = quantity * np.maximum(arrival - life, 0)
    short += (1000 - life) * np.maximum(failures - stock - quantity, 0)
    simulated = 50 * quantity + np.mean(0.2 * held + 3 * short)
    orders = orders_of([50], 3, 6, stock)
    assert orders.cost(np.array([quantity]), np.array([arrival])) == approx(simulated, rel=0.01)


def test_the_improved_model_runs_out_at_the_failure_that_takes_the_last_unit():
    orders = replace(orders_of([50], 3, 6, stock=5), installed=np.array([40.0]))
    assert orders.runs_out(np.array([4.0])) == approx(LIFE.ppf(9 / 40))


def test_the_surcharge_is_what_one_more_unit_of_budget_saves():
    orders = replace(orders_of([500, 330], [4, 5], [40, 30]), poisson=np.zeros(2, dtype=bool))
    less, found, more = (rationed(orders, budget) for budget in (26_900, 27_000, 27_100))
    saved = orders.best_cost(less.quantity[0]).sum() - orders.best_cost(more.quantity[0]).sum()
    assert orders.price @ found.quantity[0] == approx(27_000)
    assert found.surcharge == approx(saved / 200, rel=1e-3)


def test_quantities_tried_in_strides_fit_the_budget_and_their_gap_is_true(monkeypatch):
    monkeypatch.setattr(rationing, "_MOST_LEVELS", 1)
    orders, budget = orders_of([500, 330], [4, 5], [40, 30]), 27_000
    plans = np.array(list(itertools.product(range(55), repeat=2)), dtype=float)
    best = orders.best_cost(plans).sum(axis=1)[plans @ orders.price <= budget].min()
    found = rationed(orders, budget)
    cost = orders.best_cost(found.whole[0]).sum()
    assert orders.price @ found.whole[0] <= budget
    assert 0 < 1 - best / cost <= found.gap < 0.1
