import numpy as np
import pytest

from xlspares.models.demand.record import mean_demand_size, peak_demand


@pytest.mark.parametrize("lead", [0.3, 1, 1.2, 2.5, 4])
def test_peak_demand_is_the_largest_window_that_spans_the_lead_time(lead):
    history = np.random.default_rng(0).poisson(3, (20, 12)).astype(float)
    window = np.ones(int(np.ceil(lead)))
    expected = [np.convolve(row, window).max() for row in history]
    assert peak_demand(history, np.full(20, lead)).tolist() == expected


def test_a_lead_time_beyond_the_known_periods_scales_their_demand_up():
    history, lead = np.array([[0, 0, 4.0, 2]] * 3), np.array([2, 3.0, 10])
    assert peak_demand(history, lead, np.array([2, 2, 4])).tolist() == [6, 9, 15]


def test_the_peak_may_be_in_any_period_and_a_lead_time_of_nothing_spans_one():
    leads = np.array([0, 1, 1 + 1e-12, 0.3])
    assert peak_demand(1 + 4 * np.eye(4), leads).tolist() == [5] * 4


def test_the_mean_size_is_over_the_periods_with_demand_and_at_least_one():
    history = np.array([[6, 0, 2], [0, 7, 0], [0.2, 0, 0.4], [0, 0, 0]])
    assert mean_demand_size(history).tolist() == [4, 7, 1, 1]
