"""Each measure is set beside its mean over the positions, summed from the distributions."""

import itertools

import numpy as np
import pytest
from pytest import approx

from tests.models.stocking.test_due_in import CASES, COUNTS, chances, due_in, fill_rates
from xlspares.models.reorder.policy import Policy, economic_quantity
from xlspares.models.stocking.purchasing import Sources

POINTS = np.arange(-1, 60)


def over_positions(values, quantity):
    """Average `values`, which are for the stocks from 0 up, over the positions of each point."""
    return np.array([values[point + 1 : point + 1 + quantity].mean() for point in POINTS])


@pytest.mark.parametrize("quantity", [1, 4])
@pytest.mark.parametrize("case", CASES)
def test_each_measure_is_the_mean_over_the_positions(case, quantity):
    policy = Policy(due_in(*case, len(POINTS)), np.full(len(POINTS), quantity))
    law, over = chances(*case), COUNTS - COUNTS[:, None]
    for measure, by_stock in (
        (Policy.backorders, np.maximum(over, 0) @ law),
        (Policy.on_hand, np.maximum(-over, 0) @ law),
        (Policy.protection, law.cumsum()),
        (Policy.fill_rate, fill_rates(*case, COUNTS)),
    ):
        assert measure(policy, POINTS) == approx(over_positions(by_stock, quantity), abs=1e-6)
    levels = np.linspace(0.013, 0.9993, len(POINTS))
    first = POINTS[over_positions(law.cumsum(), quantity).searchsorted(levels)]
    assert np.array_equal(policy.least_point(Policy.protection, levels), first)
    assert fill_rates(*case, policy.ample[:1] + 1) >= 1 - 1e-9


def test_a_level_that_is_met_exactly_needs_no_higher_point():
    policy = Policy(due_in(0, 1, 2.75), np.array([1]))
    assert policy.least_point(Policy.protection, 0.25).tolist() == [1]


def test_the_fewest_lots_are_ordered_that_lift_the_position_above_the_point():
    cases = list(itertools.product([1, 3], [-1, 4], range(-7, 12)))
    quantity, point, position = np.array(cases).T
    lots = [next(n * q for n in range(20) if at + n * q > r) for q, r, at in cases]
    assert Policy(due_in(1, 1, None), quantity).to_order(point, position).tolist() == lots


def test_the_economic_quantity_is_the_cheapest_that_can_be_ordered():
    rng, sizes = np.random.default_rng(0), np.arange(1, 400)[:, None]
    rate, order_cost, holding = rng.uniform(0.5, 30, (3, 300))
    pack, minimum = rng.choice([1, 2, 7], 300), rng.choice([0, 0, 9], 300)
    cost = order_cost * rate / sizes + holding * sizes / 2
    cost[(sizes % pack > 0) | (sizes < minimum)] = np.inf
    sources = Sources.of(np.ones(300), pack, minimum)
    assert np.array_equal(economic_quantity(rate, order_cost, holding, sources), cost.argmin(0) + 1)
    for free in ((0 * order_cost, holding), (order_cost, 0 * holding)):
        assert np.array_equal(economic_quantity(rate, *free, sources), np.isinf(cost).argmin(0) + 1)
