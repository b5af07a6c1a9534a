import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlspares.models.life.prediction import classical_log_bound


@pytest.mark.parametrize("rank", [1, 4, 10])
def test_at_the_classical_bound_fewer_than_rank_have_failed_nine_times_in_ten(rank):
    bound = np.exp(classical_log_bound(2.5, np.log(800), 10, 0.9, rank))
    failed = stats.weibull_min(2.5, scale=800).cdf(bound)
    assert stats.binom(10, failed).cdf(rank - 1) == approx(0.9)
