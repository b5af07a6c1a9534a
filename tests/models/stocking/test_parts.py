"""Limits, best stocks and steps are set beside a list of every order and number of repairs."""

import numpy as np
import pytest
from pytest import approx

from tests.models.stocking.test_allocation import options_of, ruled_parts
from xlspares.models.stocking import candidate_stocks
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources

PARTS = ruled_parts(np.random.default_rng(0), 300)
EVERY = np.arange(300)
OPTIONS = [options_of(PARTS, part, most) for part, most in enumerate(PARTS.most)]


@pytest.mark.parametrize(
    ("price", "floor", "ceiling", "limits"),
    [
        (3, 0, 99, (2, 98)),
        (3, 3, 16, (3, 13)),
        (3, 4, 20, (12, 18)),
        (3, 14, 15, (17, 17)),
        (3, 4, 0, (12, 12)),
        (3, 0, 0, (2, 2)),
        (0, 9, 99, (3, 3)),
    ],
)
def test_limits_move_to_stocks_that_can_be_made_and_the_floor_wins(price, floor, ceiling, limits):
    # From the 2 held, one repair and orders of 10, 15, ... make 3, 12, 13, 17, 18 and so on.
    sources, one = Sources.of(np.array([1.0 * price]), 5, 8, 2.0, 1), np.ones(1)
    held, *given = np.array([[2], [floor], [ceiling]])
    parts = Parts.of(one, one, Objective(one), sources, held, *given)
    assert (*parts.least, *parts.most) == limits


@pytest.mark.parametrize("multiplier", [1e-4, 2e-3, 0.03])
def test_the_best_stock_at_a_multiplier_is_that_of_enumeration(multiplier):
    stock = PARTS.best_at(multiplier, PARTS.least, PARTS.most, EVERY)
    least = [(loss + multiplier * cost).min() for cost, loss in OPTIONS]
    assert PARTS.loss(stock) + multiplier * PARTS.cost(stock) == approx(least, abs=1e-8)


@pytest.mark.parametrize(("multiplier", "spread"), [(2e-3, 1e-3), (2e-3, 0.05), (0.03, 0.4)])
def test_the_core_holds_every_stock_within_the_spread(multiplier, spread):
    low, high = candidate_stocks.core(PARTS, multiplier, spread)
    stocks = PARTS.rounded_up(PARTS.least + np.arange(17)[:, None])
    values = np.array([PARTS.loss(stock) + multiplier * PARTS.cost(stock) for stock in stocks])
    is_near = (values <= values.min(axis=0) + spread) & (PARTS.objective.weight > 0)
    assert np.all(((low <= stocks) & (stocks <= high))[is_near])
    assert (high - low).sum() < 0.8 * (PARTS.most - PARTS.least).sum()


def test_a_climb_passes_through_the_least_loss_that_each_amount_buys():
    climb = PARTS.climb(PARTS.least, PARTS.most)
    assert np.all(climb.cost > 0) and np.all(climb.gain > 0)
    for part, start, (cost, loss) in zip(EVERY, PARTS.loss(climb.start), OPTIONS, strict=True):
        own = climb.part == part
        spent, gained = (np.append(0, values[own].cumsum()) for values in (climb.cost, climb.gain))
        reached = start - gained[spent.searchsorted(cost, "right") - 1]
        assert reached == approx([loss[cost <= amount].min() for amount in cost], abs=1e-7)
