import numpy as np
from pytest import approx

from tests.models.stocking.test_allocation import parts_of, summed_backorders
from xlspares.models.stocking.frontier import frontiers
from xlspares.models.stocking.objective import Objective


def test_each_point_has_the_measures_of_the_stock_that_marginal_analysis_reaches():
    pipeline, price, weight, fitted = np.array([[2, 0.5, 3], [4, 2, 7], [1, 3, 0.2], [1, 2, 4]])
    top, uptime = np.full(3, 12), Objective.availability(1.0, 10, fitted)
    curve, _ = frontiers(parts_of(pipeline, price), top, top, weight, uptime)
    table = np.array([summed_backorders(mean, 1, range(13)) for mean in pipeline])
    stock, each = np.zeros(3, dtype=int), np.arange(3)
    for point in range(10):
        backorders = table[each, stock]
        assert curve.cost[point] == price @ stock
        assert curve.weighted_backorders[point] == approx(weight @ backorders)
        assert curve.availability[point] == approx(
            np.prod((1 - backorders / 10 / fitted) ** fitted)
        )
        stock[np.argmax((backorders - table[each, stock + 1]) / price)] += 1
