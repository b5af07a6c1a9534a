import math

import numpy as np
import pytest

from tests.models.reorder.test_policy import POINTS, over_positions
from tests.models.stocking.test_due_in import COUNTS, fill_rates
from xlspares.models.reorder import fleet_fill
from xlspares.models.reorder.policy import Policy
from xlspares.models.stocking.due_in import DueIn


def solved(seed, count=8):
    """Return the points, their fill rate and value, and the least value from a table of all."""
    rng = np.random.default_rng(seed)
    mean, rate = rng.uniform(0.3, 25, (2, count))
    ratio, quantity = rng.choice([1, 1, 2.0], count), rng.choice([1, 1, 3, 12], count)
    price, target = rng.integers(1, 12, count), rng.choice([0.35, 0.7, 0.9])
    floor, ceiling = rng.choice([-1, -1, 2], count), (mean + rng.choice([8, 30], count)).astype(int)
    filled = [
        share * over_positions(fill_rates(m, r, None, COUNTS), q)
        for share, m, r, q in zip(rate / rate.sum(), mean, ratio, quantity, strict=True)
    ]
    most = np.zeros(1)
    for own, each, size, low, high in zip(filled, price, quantity, floor, ceiling, strict=True):
        before, most = most, np.full(len(most) + each * (high + size), -np.inf)
        for point in range(low, high + 1):
            span = most[each * (point + size) :][: len(before)]
            np.maximum(span, before + own[point == POINTS], out=span)
    policy = Policy(DueIn(mean, ratio), quantity)
    found = fleet_fill.least_value(policy, rate, 1.0 * price, (floor, ceiling), target, math.inf)
    assert np.all((floor <= found.point) & (found.point <= ceiling))
    assert sum(own[point + 1] for own, point in zip(filled, found.point, strict=True)) >= target
    return price @ (found.point + quantity), found.gap, np.argmax(most >= target)


@pytest.mark.parametrize("seed", range(4))
def test_the_value_is_the_least_in_a_table_over_every_value(seed):
    value, gap, least = solved(seed)
    assert (value, gap) == (least, 0)


@pytest.mark.parametrize("seed", range(4))
def test_with_too_many_levels_to_search_the_target_is_met_and_the_gap_is_true(seed, monkeypatch):
    monkeypatch.setattr(fleet_fill, "_MOST_LEVELS", 0)
    value, gap, least = solved(seed)
    assert 0.9 * least <= value * (1 - gap) <= least + 1e-9 <= value + 1e-9


def test_parts_with_no_price_or_no_demand_stay_at_their_floors():
    policy, floor = Policy(DueIn(np.full(3, 2.0), np.ones(3)), np.ones(3, int)), np.full(3, -1)
    rate, price = np.array([1.0, 0, 9]), np.array([0.0, 5, 5])
    found = fleet_fill.least_value(policy, rate, price, (floor, floor + 50), 0.75, math.inf)
    # The last part must fill 0.833. With a pipeline of 2, a stock of 3 fills 0.677 and 4 0.857.
    assert found.point.tolist() == [-1, -1, 3]
