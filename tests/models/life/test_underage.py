import math

import numpy as np
from pytest import approx

from xlspares.models.life.underage import Assembly, Underage

PUMP = Assembly(np.array([1000.0, 1500, 2500]), np.array([100.0, 250, 400]))


def test_the_parts_costs_make_up_the_assemblys():
    underage = Underage.at(PUMP, 500)
    assert underage.cost == approx(1061.275, abs=1e-3)
    assert underage.part_costs[0] == approx(187.334, abs=1e-3)
    assert underage.shares * underage.cost == approx(underage.part_costs)
    assert 10**underage.log10_cost == approx(underage.cost)


def test_a_cost_too_large_for_a_float_still_has_shares():
    underage = Underage.at(PUMP, 30_000)
    assert (underage.cost, underage.log10_cost) == (math.inf, None)
    assert underage.shares.tolist() == [1, 0, 0]


def test_a_part_with_no_price_does_not_limit_the_hours():
    assert Assembly(PUMP.mean_lives, np.array([0.0, 250, 400])).shortest_priced_life == 1500
