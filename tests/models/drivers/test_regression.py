import numpy as np
from pytest import approx

from xlspares.models.drivers import regression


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
