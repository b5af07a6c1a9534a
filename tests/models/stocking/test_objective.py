import numpy as np
from pytest import approx

from xlspares.models.stocking.objective import NEARLY_ALL, Objective


def test_the_finite_loss_runs_on_along_the_tangent_of_the_true_loss():
    objective = Objective.availability(np.array([0.5]), 10, 2)
    edge, nudge = np.array([NEARLY_ALL * 10 * 2 / 0.5]), 1e-6
    slope = (objective.loss(edge + nudge) - objective.loss(edge - nudge)) / (2 * nudge)
    assert objective.finite_loss(edge + 7) == approx(objective.loss(edge) + 7 * slope)
