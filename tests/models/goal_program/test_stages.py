import itertools

import numpy as np
import pytest

from xlspares.models.goal_program.stages import cheapest_gaps, plan_goals
from xlspares.models.stocking.purchasing import Sources


def random_case(rng, count=5):
    pack = rng.choice([1, 1, 2, 3], count)
    price = rng.integers(1, 12, count) * rng.choice([1, 0.25, 1000]) * (rng.random(count) > 0.05)
    sources = Sources.of(
        price.astype(float),
        pack,
        pack * rng.choice([1, 1, 2, 3], count),
        np.round(price * rng.choice([0, 0.4, 1.3], count), 2),
        rng.choice([0, 0, 1, 3], count),
    )
    return (
        sources,
        rng.integers(0, 5, count),
        rng.choice([0, 1, 1, 2, 4.5], count),
        rng.choice([1, 1, 2, 3], count) if rng.random() < 0.5 else np.ones(count),
    )


def cheapest_by_trial(sources, j, need):
    """The least cost of each number of units that can be covered."""
    orders = [
        0,
        *(range(sources.smallest_order[j], 15, sources.pack[j]) if sources.price[j] else ()),
    ]
    costs = {}
    for buy, repair in itertools.product(orders, range(sources.repairable[j] + 1)):
        units, cost = (
            min(buy + repair, need),
            buy * sources.price[j] + repair * sources.repair_cost[j],
        )
        costs[units] = min(cost, costs.get(units, np.inf))
    return costs


def every_plan(sources, need):
    options = [cheapest_by_trial(sources, j, units).items() for j, units in enumerate(need)]
    for plan in itertools.product(*options):
        covered, costs = zip(*plan, strict=True)
        yield need - covered, round(sum(costs), 6)


@pytest.mark.parametrize("narrowed", [True, False])
@pytest.mark.parametrize("seed", range(70))
def test_stages_match_enumeration(seed, narrowed, monkeypatch):
    if not narrowed:
        monkeypatch.setattr("xlspares.models.goal_program.stages._MOST_UNITS_LISTED", -1)
    rng = np.random.default_rng(seed)
    sources, need, weight, priority = random_case(rng)
    plans = list(every_plan(sources, need))
    budget = rng.choice([cost for _, cost in plans]) * rng.choice([1, 0.9])

    def stages(short, cost):
        values, short_of = [], need > 0
        for level in (1, 2, 3):
            own = (priority == level) & short_of
            values.append((weight * short)[own].sum())
            if not weight[own].all() and (short_of & (priority > level)).any():
                values.append(short[own].sum())
        return (*values, short.sum(), cost)

    found = plan_goals(sources, need, weight, priority, budget)
    cost = round(sources.least_cost(found.covered).sum(), 6)
    assert stages(need - found.covered, cost) == min(
        stages(*plan) for plan in plans if plan[1] <= budget
    )
    assert found.gap == 0


@pytest.mark.parametrize("seed", range(40))
def test_counting_parts_closes_the_most_gaps_at_each_level(seed):
    rng = np.random.default_rng(seed)
    sources, need, weight, priority = random_case(rng)
    plans = list(every_plan(sources, need))
    budget = rng.choice([cost for _, cost in plans]) * rng.choice([1, 0.9])

    def gaps(short):
        return [np.count_nonzero(short[priority == level]) for level in (1, 2, 3)]

    found = plan_goals(sources, need, weight, priority, budget, whole_parts=True)
    assert gaps(need - found.covered) == min(gaps(short) for short, cost in plans if cost <= budget)
    assert round(sources.least_cost(found.covered).sum(), 6) <= budget


@pytest.mark.parametrize("seed", range(40))
def test_soft_budget_matches_enumeration(seed):
    rng = np.random.default_rng(seed)
    sources, need, weight, _ = random_case(rng)
    plans = list(every_plan(sources, need))
    full = max(cost for _, cost in plans) + 1
    budget, allowed, price = full * 0.3, full * 0.4, rng.uniform(0, 30) / full

    def stages(short, cost):
        return round(weight @ short + price * max(cost - budget, 0), 7), short.sum(), cost

    found = plan_goals(sources, need, weight, np.ones(5), budget, allowed, price)
    cost = round(sources.least_cost(found.covered).sum(), 6)
    assert stages(need - found.covered, cost) == min(
        stages(*plan) for plan in plans if plan[1] <= budget + allowed
    )


def test_with_no_time_left_the_plan_is_affordable_and_its_gap_is_reported():
    ones = np.ones(3, dtype=int)
    sources = Sources.of(np.array([6.0, 5, 5]))
    found = plan_goals(sources, ones, np.array([7.0, 5, 5]), ones, 10, time_limit=0)
    assert found.covered.tolist() == [1, 0, 0]
    assert found.gap >= (10 - 7) / 10


@pytest.mark.parametrize(("price", "closed"), [(0.24, True), (0.26, False)])
def test_a_gap_is_closed_by_overspending_only_if_that_costs_less_than_one_gap(price, closed):
    ones = np.ones(2, dtype=int)
    found = cheapest_gaps(Sources.of(np.array([1.0, 13])), ones, ones, ones, 10, 50, price)
    assert found.tolist() == [True, closed]


def test_of_two_gaps_that_cost_the_same_the_heavier_is_closed():
    ones = np.ones(3, dtype=int)
    found = cheapest_gaps(Sources.of(np.full(3, 5.0)), ones, np.array([1.0, 3, 2]), ones, 5)
    assert found.tolist() == [False, True, False]


def test_after_overspending_a_tie_in_weight_goes_to_the_plan_that_covers_more_units():
    sources, need, weight = Sources.of(np.array([10.0, 5])), np.array([1, 2]), np.array([4.0, 2])
    plan = plan_goals(sources, need, weight, np.ones(2), 5, overspend=5, overspend_price=0.1)
    assert (plan.covered.tolist(), plan.gap) == ([0, 2], 0)
