import numpy as np
import pytest

from xlspares.models.demand.change_points import present_level_from
from xlspares.models.demand.record import DemandRecord


@pytest.mark.parametrize(("shape", "chance"), [(1e6, 0.999995), (0.5, 0.1), (0.1, 0.02)])
def test_steady_demand_is_hardly_ever_taken_to_have_changed(shape, chance):
    history = np.random.default_rng(0).negative_binomial(shape, chance, (4000, 60))
    assert np.count_nonzero(present_level_from(DemandRecord.of(1.0 * history))) <= 4


@pytest.mark.parametrize(("before", "after"), [(3, 0), (1, 5), (10, 3)])
def test_a_clear_change_is_dated_to_within_a_few_periods(before, after):
    history = np.random.default_rng(0).poisson([before] * 36 + [after] * 12, (500, 48))
    assert np.mean(abs(present_level_from(DemandRecord.of(1.0 * history)) - 36) <= 2) > 0.9
