import numpy as np
from pytest import approx
from scipy import stats

from xlspares.models.drivers import regression
from xlspares.models.drivers.regression import Analysis, mean_imputed


def test_leaving_one_out_matches_a_fresh_least_squares_fit_for_each_row():
    rng = np.random.default_rng(0)
    attributes = rng.normal(size=(12, 2))
    target = 5 + attributes @ [3, -2] + rng.normal(0, 0.5, 12)
    design, error, error_of_mean = np.column_stack((np.ones(12), attributes)), [], []
    for row in range(12):
        rest = np.arange(12) != row
        fitted = np.linalg.lstsq(design[rest], target[rest], rcond=None)[0]
        error.append(target[row] - design[row] @ fitted)
        error_of_mean.append(target[row] - target[rest].mean())
    found = regression.leave_one_out(attributes, target)
    assert found.mae == approx(np.abs(error).mean())
    assert found.rae == approx(np.abs(error).sum() / np.abs(error_of_mean).sum())
    assert found.rrse == approx(np.linalg.norm(error) / np.linalg.norm(error_of_mean))


def test_the_interval_of_one_attribute_is_that_of_simple_regression():
    chance = np.random.default_rng(1)
    x = chance.uniform(0, 100, 20)
    y = 50 - 0.3 * x + chance.normal(0, 5, 20)
    line = stats.linregress(x, y)
    expected = stats.t.interval(0.95, 18, line.slope, line.stderr)
    analysis = Analysis.of(x[:, None], y)
    assert (analysis.low[0], analysis.high[0]) == approx(expected)
    assert analysis.significant[0]


def test_attributes_rank_by_standardised_coefficient_whatever_their_units():
    chance = np.random.default_rng(2)
    attributes = chance.normal(size=(40, 3)) * [0, 1, 1000]
    target = attributes @ [0, 2, -0.01] + chance.normal(size=40)
    analysis = Analysis.of(attributes, target)
    assert analysis.ranked.tolist() == [2, 1, 0]
    assert analysis.significant.tolist() == [False, True, True]


def test_a_blank_takes_the_mean_and_leaves_a_constant_constant():
    assert mean_imputed(np.array([1, np.nan, 2, 6])).tolist() == [1, 3, 2, 6]
    assert mean_imputed(np.array([0.1, 0.1, 0.1, np.nan])).tolist() == [0.1] * 4
    assert mean_imputed(np.array([np.nan])).tolist() == [0]
