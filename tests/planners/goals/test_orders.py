"""Plans are matched by part number, whatever the order of their rows."""

import numpy as np

from tests.fleet.test_model import PARTS, fleet_of
from xlspares.planners.allocate.analyses import baselines
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_all
from xlspares.planners.examples import trainer_fleet
from xlspares.planners.goals.orders import Orders
from xlspares.tables.grid import Grid


def test_orders_follow_their_parts_into_a_list_that_is_sorted_otherwise():
    fleet = fleet_of(Grid("Parts", PARTS))
    orders = Orders.of(fleet, np.array([1, 2, 3]), np.array([0, 0, 5]))
    moved = orders.for_list(fleet.select(np.array([2, 0, 1])))
    assert (moved.buy.tolist(), moved.repair.tolist()) == ([3, 1, 2], [5, 0, 0])
    assert orders.for_list(fleet.select(np.array([0, 1]))) is None


def test_the_budget_planners_orders_are_evaluated_once_as_the_mqr_plan(monkeypatch):
    names, original = [], baselines.Option.of
    monkeypatch.setattr(baselines.Option, "of", lambda *a: names.append(a[0]) or original(*a))
    reports = run_all(
        Request([Grid("Parts", trainer_fleet.rows())], trainer_fleet.TRAINER_FLEET.settings)
    )
    assert names.count("MQR plan") == 1
    compared, funded = reports["allocate"].tables["plans"], reports["budget"].tables["plan"]
    assert compared.column("mqr_buy").tolist() == funded.column("buy").tolist()
    assert funded.column("shortfall").any()


def test_orders_do_not_suit_a_list_of_as_many_other_parts():
    fleet = fleet_of(Grid("Parts", PARTS))
    orders = Orders.of(fleet.select(np.array([0, 1])), np.array([1, 2]))
    assert orders.for_list(fleet.select(np.array([0, 2]))) is None


def test_repairs_add_to_the_stock_as_purchases_do():
    orders = Orders.of(fleet_of(Grid("Parts", PARTS)), np.array([1, 2, 0]), np.array([0, 3, 5]))
    assert orders.units.tolist() == [1, 5, 5]
