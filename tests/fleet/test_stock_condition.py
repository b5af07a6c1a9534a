"""Only usable units are stock, and only broken ones can be repaired."""

from tests.fleet.test_model import PARTS, fleet_of
from xlspares.tables.grid import Grid


def stock_and_broken(header, *cells):
    rows = [[*PARTS[0][:4], "On hand", *header], *(["A", 10, 73, 10, *row] for row in cells)]
    fleet = fleet_of(Grid("Parts", rows))
    return fleet.current_stock.values.tolist(), fleet.unserviceable.values.tolist()


def test_scrap_is_neither_stock_nor_there_to_be_repaired():
    assert stock_and_broken(["Condition"], [1, "SV"], [2, "U/S"], [4, "Scrap"]) == ([1], [2])


def test_an_unserviceable_column_wins_over_the_condition():
    assert stock_and_broken(["Condition", "Unserviceable"], [2, "U/S", 5]) == ([0], [5])


def test_a_store_for_unserviceable_units_holds_no_stock():
    assert stock_and_broken(["Location"], [1, "Main"], [2, "U/S cage"]) == ([1], [2])
