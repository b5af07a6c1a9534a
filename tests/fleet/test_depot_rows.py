"""Columns on the bases' rows make a depot, or complete the one that is listed."""

import pytest

from xlspares.errors import InputError
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_inputs
from xlspares.tables.grid import Grid


def network_with_depot_repairing_in(days):
    header = "Part number,Site,Unit cost,Demand per year,Repair time (days),Ship time (days)"
    rows = [
        [*header.split(","), "Depot repair time (days)"],
        ["A", "North", 10, 5, 4, 2, 30],
        ["A", "Depot", 10, None, days, None, None],
    ]
    return read_inputs(all_planners()["network"], Request([Grid("Network", rows)])).shared.fleet


def test_a_depot_that_has_a_row_gets_no_second_one():
    fleet = network_with_depot_repairing_in(None)
    assert fleet.site.values.tolist() == ["North", "Depot"]
    assert fleet.repair_time.values.tolist() == [4, 30]


def test_a_depots_own_figure_must_agree_with_its_bases():
    with pytest.raises(InputError, match="G2: Another of this part's rows gives the depot 20"):
        network_with_depot_repairing_in(20)
