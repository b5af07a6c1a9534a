from dataclasses import replace

import numpy as np
from pytest import approx

from xlspares.models.ordering.order_book import OrderBook, Sensitivity


def gearboxes(*kinds):
    """The gearbox of Gu et al. (2015), once for each kind of life."""
    values = {
        "unit_cost": 449_586,
        "holding_cost": 307.94,
        "shortage_cost": 6_158.71,
        "horizon": 1825,
        "mean_life": 243.6,
        "life_sd": 65.9,
        "age": 0,
        "failures": 25,
        "failures_sd": 10,
        "installed": 200,
        "stock": 0,
    }
    arrays = {key: np.full(len(kinds), float(value)) for key, value in values.items()}
    return OrderBook(
        **arrays,
        lead_time=np.zeros(len(kinds)),
        fleet=np.full(len(kinds), None),
        life_kind=np.array(kinds),
        model="basic",
        method="direct",
        counts="normal",
    )


def test_parts_keep_their_places_when_grouped_by_kind_of_life():
    kinds = ("weibull", "normal", "lognormal", "weibull")
    together = gearboxes(*kinds).best_quantity()
    assert together == approx([gearboxes(kind).best_quantity()[0] for kind in kinds])
    assert together[1] == approx(37.92, abs=0.01)


def test_each_case_of_sensitivity_is_the_best_order_with_that_one_input_changed():
    book = gearboxes("weibull", "normal")
    cases = Sensitivity.of(book, is_renewal=np.zeros(len(book.age), bool), parts=np.array([1]))
    assert set(cases.part) == {1}
    assert (cases.varied[0], cases.cost_change[0]) == ("", 0)
    assert cases.cost[0] == approx(29_974_161.85, rel=1e-6)

    (more,) = np.flatnonzero((cases.varied == "failures") & (cases.change > 0))
    changed = replace(book, failures=np.full(2, 30.0))
    assert cases.quantity[more] == approx(changed.best_quantity()[1])
    assert cases.cost_change[more] == approx(cases.cost[more] / cases.cost[0] - 1)
