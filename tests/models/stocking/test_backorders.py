import numpy as np
import pytest
from scipy import stats

from xlspares.models.stocking import backorders


def distribution(mean, ratio):
    return stats.poisson(mean) if ratio == 1 else stats.nbinom(mean / (ratio - 1), 1 / ratio)


@pytest.mark.parametrize("ratio", [1, 1.001, 2.5, 40])
@pytest.mark.parametrize("mean", [0.01, 1, 7.3, 200])
def test_backorders_equal_the_sum_over_the_distribution(mean, ratio):
    due_in, stock = np.arange(6000), np.array([0, 1, 5, 12, 230])
    chances = distribution(mean, ratio).pmf(due_in)
    expected = [np.maximum(due_in - s, 0) @ chances for s in stock]
    assert backorders.expected_backorders(mean, stock, ratio) == pytest.approx(
        expected, rel=1e-8, abs=1e-13
    )
    assert backorders.protection(mean, stock, ratio) == pytest.approx(
        np.cumsum(chances)[stock], abs=1e-10
    )


@pytest.mark.parametrize("ratio", [1, 3, 500])
def test_spares_needed_is_the_quantile(ratio):
    means = np.array([0.02, 3, 200, 18_399, 5e6])
    for level in (0.5, 0.95, 0.9999):
        expected = distribution(means, ratio).ppf(level)
        assert backorders.spares_needed(means, level, ratio).tolist() == expected.tolist()


def test_far_tail_keeps_its_precision():
    assert backorders.backorders_removed(1, 30) == pytest.approx(stats.poisson(1).sf(30), rel=1e-9)
    assert 0 < backorders.expected_backorders(1, 30) < 1e-33


def test_no_pipeline_has_no_backorders_and_needs_no_spares():
    assert backorders.expected_backorders(0, [0, 2], 3).tolist() == [0, 0]
    assert backorders.spares_needed(0, 0.99) == 0


def test_a_part_short_on_every_aircraft_grounds_the_fleet():
    assert backorders.availability([25.0, 0.1], 10, [2, 1]) == 0


@pytest.mark.parametrize("owed", [0, 3, 20])
@pytest.mark.parametrize(
    ("mean", "ratio"), [(0.0, 1.0), (0.3, 1.0), (7.5, 1.0), (7.5, 3.0), (900.0, 1.4)]
)
def test_the_ladder_and_the_variance_match_sums_over_the_distribution(mean, ratio, owed):
    counts, first = np.arange(3000), int(0.9 * mean) - owed
    law = stats.poisson(mean) if ratio == 1 else stats.nbinom(mean / (ratio - 1), 1 / ratio)
    short = np.maximum(counts - np.arange(first, first + 9)[:, None], 0)
    expected = short @ law.pmf(counts)
    ladder = backorders.backorder_ladder(np.array([mean]), np.array([first]), np.array([ratio]), 9)
    variance = backorders.backorder_moments(mean, np.arange(first, first + 9), ratio)[1]
    assert ladder[0] == pytest.approx(expected, rel=1e-9)
    assert variance == pytest.approx(short**2 @ law.pmf(counts) - expected**2, rel=1e-7)


@pytest.mark.parametrize(("mean", "ratio"), [(0.01, 300), (2, 10), (40, 1.5), (900, 60)])
def test_the_fill_rate_is_the_share_of_each_lump_that_the_shelf_can_meet(mean, ratio):
    for stock in (0, 1, 6, int(mean) + 30):
        shelf = stock - np.arange(stock)
        # E min(lump, shelf) is the sum of the lump's tail.
        lump = stats.logser(1 - 1 / ratio)
        met = np.cumsum(lump.sf(np.arange(stock)))[shelf - 1]
        expected = distribution(mean, ratio).pmf(np.arange(stock)) @ met / lump.mean()
        assert backorders.fill_rate(mean, stock, ratio) == pytest.approx(expected, abs=1e-7)


def test_availability_is_the_share_of_aircraft_with_no_position_empty():
    fitted, short = np.array([1, 4]), np.array([1.0, 6.0])
    empty = np.repeat(short / (10 * fitted), fitted)
    filled = np.random.default_rng(0).random((100_000, 5)) > empty
    expected = filled.all(axis=1).mean()
    assert backorders.availability(short, 10, fitted) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("ratio", [1, 1.5, 40])
def test_spares_needed_are_scipys_quantiles_over_eight_powers_of_ten(ratio):
    mean, level = np.geomspace(1e-3, 1e5, 40), np.array([[0.01], [0.5], [0.95], [1 - 1e-9]])
    law = stats.nbinom(mean / (ratio - 1), 1 / ratio) if ratio > 1 else stats.poisson(mean)
    assert np.array_equal(backorders.spares_needed(mean, level, ratio), law.ppf(level))
