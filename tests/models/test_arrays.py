import numpy as np
import pytest

from xlspares.models.arrays import stable_order


@pytest.mark.parametrize("kinds", [1, 50, 10**9])
def test_ties_keep_their_order_in_a_long_sort(kinds):
    values = np.random.default_rng(kinds).integers(0, kinds, 4000) - 0.5
    values[::97] = np.inf if kinds == 50 else values[::97]
    assert stable_order(values).tolist() == sorted(range(4000), key=values.__getitem__)


def test_single_precision_values_of_either_sign_keep_their_ties_in_order():
    kinds = np.array([-np.inf, -3e30, -1.5, -1e-42, -0.0, 0, 1e-42, 2, np.inf], dtype=np.float32)
    values = np.random.default_rng(0).choice(kinds, 4000)
    assert stable_order(values).tolist() == sorted(range(4000), key=values.__getitem__)
