import numpy as np
from pytest import approx
from scipy import stats

from xlspares.models.stocking.simulation import SimulatedFleet, simulate


def test_with_cannibalisation_one_hole_in_a_set_of_three_grounds_an_aircraft():
    one = np.ones(1, dtype=int)
    fleet = SimulatedFleet(40.0 * one, 0.1 * one, 1.0 * one, 2 * one, 3 * one, 5, 1.0 * one)
    down = stats.poisson(4).expect(lambda due: np.ceil(np.clip(due - 2, 0, 15) / 3))
    assert simulate(fleet, 400, seed=0).cannibalised.mean == approx(1 - down / 5, abs=0.01)
