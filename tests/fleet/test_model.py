"""The Fleet is frozen, knows each value's cell, and has one declaration for each column."""

import dataclasses
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from xlspares.fleet.model import Fleet
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_inputs
from xlspares.tables.grid import Grid
from xlspares.tables.text.header_names import names_of

PARTS = [
    ["Part number", "Unit cost", "Demand per year", "Lead time (days)", "On hand", "Owed"],
    ["A", 10, 73, 10, 1, 3],
    ["B", 20, 146, 20, 4, 0],
    ["C", 30, 365, 30, 0, 0],
]
OF_THE_FLEET = [planner for planner in all_planners().values() if planner.steps().takes_fleet]
DECLARED = {
    f.metadata["column"].key: f.metadata["column"] for f in dataclasses.fields(Fleet) if f.metadata
}


def fleet_of(*grids):
    return read_inputs(all_planners()["allocate"], Request(grids)).shared.fleet


def test_the_six_planners_of_a_parts_list_take_the_fleet():
    names = {planner.name for planner in OF_THE_FLEET}
    assert names == {"budget", "allocate", "reorder", "network", "backtest", "simulate"}


def test_neither_a_fleet_nor_its_values_can_be_changed():
    fleet = fleet_of(Grid("Parts", PARTS))
    with pytest.raises(dataclasses.FrozenInstanceError):
        fleet.history = None
    for values in (fleet.unit_cost.values, fleet.position, fleet.pipelines.rate):
        with pytest.raises(ValueError, match="read-only"):
            values[0] = 0


def test_a_changed_copy_has_its_own_pipelines_and_leaves_the_original_alone():
    fleet = fleet_of(Grid("Parts", PARTS))
    assert fleet.pipelines.mean == approx([2, 8, 30])
    faster = replace(fleet, lead_time=fleet.lead_time.but(fleet.lead_time.values / 2))
    assert faster.pipelines.mean == approx([1, 4, 15])
    assert fleet.pipelines.mean == approx([2, 8, 30])
    assert faster.select(np.array([2])).pipelines.mean == approx([15])


def test_each_value_names_its_cell_on_whichever_sheet_gave_it():
    orders = Grid("Orders", [["On order", "P/N"], [5, "C"], [7, "A"]], is_attached=True)
    fleet = fleet_of(Grid("Parts", PARTS, top=3), orders).select(np.array([2, 0]))
    assert fleet.position.tolist() == [5, 1 + 7 - 3]
    assert str(fleet.unit_cost.problem(0, "Here.")) == "Parts!B7: Here."
    assert str(fleet.on_order.problem(1, "Here.")) == "Orders!A3: Here."


def test_a_column_that_the_list_lacks_is_blank():
    fleet = fleet_of(Grid("Parts", PARTS))
    assert not fleet.qpa.is_listed and fleet.qpa.values.tolist() == [1, 1, 1]
    assert not fleet.site.is_listed and fleet.site.values.tolist() == ["", "", ""]


@pytest.mark.parametrize("planner", OF_THE_FLEET, ids=lambda planner: planner.name)
def test_a_planner_may_vary_its_reliance_on_a_column_but_not_the_meaning(planner):
    for column in planner.schema.columns:
        if declared := DECLARED.get(column.key):
            varied = {k for k, value in vars(column).items() if value != getattr(declared, k)}
            varied -= {"blank"} if column.blank is None or column.blank is declared.blank else set()
            assert varied <= {"required", "is_aside", "is_lenient", "help"}, column.key
        else:
            assert column.is_aside, f"The Fleet has no field for {column.key}."


def test_no_sure_name_means_two_columns_of_the_parts_table():
    schemas = [planner.schema for planner in OF_THE_FLEET if planner.schema.name == "Parts"]
    for column in {column.key: column for schema in schemas for column in schema.columns}.values():
        for name in (column.label, *column.aliases):
            matches = (names_of(schema.columns).match([name]) for schema in schemas)
            assert len({m.entry.label for m in matches if m and not m.is_loose}) == 1, name


def test_some_rows_of_a_fleet_keep_their_own_history():
    months = [f"Month {n}" for n in range(1, 7)]
    rows = [["P/N", "Price", "LT (days)", *months], ["A", 1, 9, *[1] * 6], ["B", 1, 9, *[4] * 6]]
    assert fleet_of(Grid("Parts", rows)).select(np.array([1])).history.demand.tolist() == [[4] * 6]


def with_columns(header, *cells):
    rows = ([*row, *more] for row, more in zip(PARTS, (header, *cells), strict=True))
    return fleet_of(Grid("Parts", list(rows)))


def test_a_fraction_in_a_minimum_order_is_rounded_up():
    assert with_columns(["MOQ"], [2.2], [3], [None]).sources.smallest_order.tolist() == [3, 3, 1]


def test_a_unit_with_no_repair_cost_is_not_repaired_for_nothing():
    fleet = with_columns(["Unserviceable", "Repair cost"], [2, 5], [2, None], [0, 5])
    assert fleet.sources.repairable.tolist() == [2, 0, 0]


def test_the_resupply_time_mixes_repair_and_purchase_by_the_scrap_rate():
    fleet = with_columns(["TAT (days)", "Scrap rate"], [2, 0.25], [4, None], [None, 0.5])
    assert fleet.resupply_days == approx([0.25 * 10 + 0.75 * 2, 4, 30])


def test_a_typed_demand_wins_over_an_mtbur():
    assert with_columns(["MTBUR"], [5], [5], [5]).pipelines.rate.tolist() == [73, 146, 365]


def test_a_variance_to_mean_under_one_is_taken_as_one():
    fleet = with_columns(["Variance to mean"], [0.5], [3], [None])
    assert fleet.pipelines.variance_to_mean.tolist() == [1, 3, 1]
