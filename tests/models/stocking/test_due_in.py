"""Every measure is set beside a sum over the joint distribution of random and scheduled units."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlspares.models.stocking.due_in import DueIn

COUNTS, STOCKS = np.arange(200), np.arange(-2, 30)
CASES = [(2, 1, None), (2, 3, None), (2, 1, 0.0), (1.5, 1, 2.3), (3, 2.5, 4.0), (0, 1, 2.75)]


def due_in(random, ratio, scheduled, count=1):
    mean, ratios = np.full(count, random + (scheduled or 0.0)), np.full(count, 1.0 * ratio)
    return DueIn(mean, ratios, None if scheduled is None else np.full(count, scheduled))


def chances(random, ratio, scheduled):
    """Return the chance of each count due in, watching evenly spaced removals at 100 moments."""
    law = stats.nbinom(random / (ratio - 1), 1 / ratio) if ratio > 1 else stats.poisson(random)
    moments = (np.arange(100) + 0.5) / 100
    waiting = -np.floor(moments - (scheduled or 0)).astype(int)
    return np.convolve(law.pmf(COUNTS), np.bincount(waiting) / 100)[: len(COUNTS)]


def fill_rates(random, ratio, scheduled, stocks):
    """Return the share of units that find fewer ahead of them than the stock."""
    ahead = 1.0 * (COUNTS == 0)
    if ratio > 1:
        lot = stats.logser(1 - 1 / ratio)
        ahead = (1 - np.cumsum(lot.pmf(COUNTS))) / lot.mean()
    scheduled = scheduled or 0
    by_chance = np.convolve(chances(random, ratio, scheduled), ahead)[: len(COUNTS)]
    on_time = chances(random, ratio, max(np.ceil(scheduled) - 1, 0))
    found = (random * by_chance + scheduled * on_time) / (random + scheduled)
    return (stocks[:, None] > COUNTS) @ found


@pytest.mark.parametrize("case", CASES)
def test_each_measure_is_a_sum_over_the_distribution(case):
    due, law, over = due_in(*case, len(STOCKS)), chances(*case), COUNTS - STOCKS[:, None]
    assert due.backorders(STOCKS) == approx(np.maximum(over, 0) @ law, abs=1e-9)
    assert due.protection(STOCKS) == approx((over <= 0) @ law, abs=1e-9)
    assert due.fill_rate(STOCKS) == approx(fill_rates(*case, STOCKS), abs=1e-6)


@pytest.mark.parametrize("case", CASES)
def test_spares_needed_is_the_quantile_and_ample_is_beyond_it(case):
    levels, below = np.linspace(0.013, 0.9993, 40), chances(*case).cumsum()
    assert np.array_equal(due_in(*case, 40).spares_needed(levels), below.searchsorted(levels))
    assert below[due_in(*case).ample(1e-6)] >= 1 - 1e-6


def test_rounding_error_in_the_scheduled_units_adds_no_unit():
    due = DueIn(np.array([3.0]), np.ones(1), np.array([3 + 1e-12]))
    assert (due.ample(0.01).tolist(), due.random.tolist()) == ([3], [0])


def test_with_no_pipeline_only_a_shelf_that_owes_fails_a_demand():
    assert due_in(0, 1, 0.0, 3).fill_rate(np.array([-1, 0, 1])).tolist() == [0, 1, 1]
