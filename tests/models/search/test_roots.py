import numpy as np
import pytest
from pytest import approx

from xlspares.models.search.roots import least_whole, lowest_point


def test_the_lowest_point_is_found_on_either_side_of_a_grid_point():
    centres = np.random.default_rng(0).uniform(0, 10, 50)
    found = lowest_point(lambda x: (x - centres) ** 2, np.full(50, 10.0))
    assert found == approx(centres, abs=1e-6)


@pytest.mark.parametrize("in_logs", [False, True])
@pytest.mark.parametrize("kind", [np.int64, np.float64])
def test_the_least_whole_number_is_found_wherever_it_lies_and_only_the_range_is_tried(
    kind, in_logs
):
    low, width, answer = np.mgrid[-3:3, 0:20, -5:25].reshape(3, -1).astype(kind)

    def holds(tried, which):
        assert np.all((low[which] <= tried) & (tried < (low + width)[which]))
        return tried >= answer[which]

    found = least_whole(holds, low, low + width, in_logs)
    assert np.array_equal(found, np.clip(answer, low, low + width))


def test_a_range_that_ends_before_it_starts_gives_its_start():
    assert least_whole(None, 5, np.array([2])).tolist() == [5]


@pytest.mark.parametrize(("in_logs", "most_tries"), [(False, 41), (True, 8)])
def test_halving_in_logs_finds_a_small_answer_in_fewer_tries(in_logs, most_tries):
    tries = []
    found = least_whole(lambda n, _: tries.append(n) or n >= -9, -10, np.array([2**40]), in_logs)
    assert found.tolist() == [-9] and len(tries) <= most_tries
