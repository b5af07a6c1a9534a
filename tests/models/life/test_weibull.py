import numpy as np
from pytest import approx

from xlspares.models.life.weibull import Sample


def test_hazard_points_are_the_middles_of_nelsons_steps():
    # Of five units, one fails at 1, one is withdrawn at 2, two fail at 3, and one runs on.
    failed, ended = np.array([[1.0, 3], [1, 2]]), np.array([[1.0, 2, 3, 4], [1, 1, 2, 1]])
    times, hazard = Sample(*failed, *ended).hazard_points()
    assert times.tolist() == [1, 3]
    assert hazard == approx([1 / 5 / 2, 1 / 5 + 2 / 3 / 2])
