import itertools
import math

import numpy as np
import pytest

from xlspares.models.search import knapsack
from xlspares.models.search.relaxation import Increments


def random_steps(seed):
    rng = np.random.default_rng(seed)
    group = np.repeat(np.arange(5), rng.integers(1, 5, 5))
    return rng, Increments(
        group, rng.integers(1, 30, len(group)).astype(float), rng.uniform(0.1, 5, len(group))
    )


def every_choice(steps):
    options = [
        list(
            zip(
                np.cumsum([0, *steps.weight[steps.group == g]]),
                np.cumsum([0, *steps.gain[steps.group == g]]),
                strict=True,
            )
        )
        for g in np.unique(steps.group)
    ]
    return np.array([np.sum(choice, axis=0) for choice in itertools.product(*options)]).T


def is_in_order(steps, taken):
    return not np.any(taken[1:] & ~taken[:-1] & (steps.group[1:] == steps.group[:-1]))


@pytest.mark.parametrize("seed", range(40))
def test_groups_that_are_not_concave_match_enumeration(seed):
    rng, steps = random_steps(seed)
    weight, gain = every_choice(steps)
    budget, wanted = rng.uniform(0, weight.max()), rng.uniform(0, gain.max())

    spent = knapsack.spend(steps, budget, gain.max(), math.inf)
    assert is_in_order(steps, spent.taken) and steps.weight[spent.taken].sum() <= budget
    assert steps.gain[spent.taken].sum() == pytest.approx(gain[weight <= budget].max())

    reached = knapsack.reach(steps, gain.max() - wanted, weight.max(), True, math.inf)
    assert is_in_order(steps, reached.taken) and steps.gain[reached.taken].sum() >= wanted
    assert steps.weight[reached.taken].sum() == weight[gain >= wanted].min() == reached.bound


@pytest.mark.parametrize("seed", range(30))
def test_bound_stays_true_when_time_or_memory_runs_out(seed, monkeypatch):
    _, steps = random_steps(seed)
    weight, gain = every_choice(steps)
    best = gain.max() - gain[weight <= weight.max() / 2].max()
    late = knapsack.spend(steps, weight.max() / 2, gain.max(), deadline=0)
    monkeypatch.setattr(knapsack, "_MOST_STATES", 1)
    monkeypatch.setattr(knapsack, "_MOST_EXPANDED", 4)
    cramped = knapsack.spend(steps, weight.max() / 2, gain.max(), math.inf)
    for choice in (late, cramped):
        assert choice.bound - 1e-9 <= best <= choice.value + 1e-9


def test_the_gap_is_a_share_of_the_incumbents_value():
    assert knapsack.relative_gap(value=200, bound=150) == 0.25
