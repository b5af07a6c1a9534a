import numpy as np
import pytest
from pytest import approx

from xlspares.models.demand.record import DemandRecord
from xlspares.models.demand.replay import Replay, predicted_fill_rate


@pytest.mark.parametrize("lead", [1, 5])
def test_the_predicted_fill_rate_is_what_a_replay_of_poisson_demand_gives(lead):
    history = np.random.default_rng(0).poisson(2, (200, 300)).astype(float)
    leads, stock = np.full(200, float(lead)), np.full(200, 2 * lead)
    replayed = Replay.of(DemandRecord.of(history), leads, 280).fill_rate(stock)
    assert predicted_fill_rate(2 * leads, np.ones(200), leads, stock) == approx(replayed, abs=0.01)
