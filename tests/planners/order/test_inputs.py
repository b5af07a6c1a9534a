"""Each way to state a part's stock, ages and life gives the plan of the plainest one."""

import pytest
from pytest import approx

import xlspares
from tests.cases import column, refusal
from tests.planners.order.test_renewal import PART
from tests.planners.order.test_solve import GEARBOX, PRICE, plan_for
from xlspares.models.life.residual_life import KINDS
from xlspares.planners.order.schema import DEFAULT_LIFE

COUNTED = PART | {"Mean failures": 12, "Failures SD": 3}


@pytest.mark.parametrize(
    ("stock", "position"),
    [
        ({"Current stock": 1, "On order": 4, "In repair": 2, "Owed": 3}, 4),
        ({"Current stock": 5, "Condition": "Scrap"}, 0),
    ],
)
def test_the_usable_stock_position_comes_off_the_order(stock, position):
    expected = plan_for(COUNTED | {"Current stock": position})
    assert plan_for(COUNTED | stock) == expected


def test_the_basic_model_takes_the_mean_age_of_all_the_units():
    rows = [COUNTED | {"Age (days)": a, "Installed units": n} for a, n in ((100, 9), (300, 3))]
    (row,) = xlspares.order(rows, model="basic").tables["plan"]
    assert row == approx(plan_for(COUNTED | {"Age (days)": 150}, model="basic"))


def test_repeated_rows_that_have_mean_failures_are_not_taken_as_units():
    assert "rows 2 and 3" in refusal(xlspares.order, [COUNTED | {"Age (days)": 100}] * 2)


def test_batches_of_stock_on_another_sheet_are_added_up_and_not_taken_as_units():
    header = ["Part number", "Batch", "Current stock", "Age (days)"]
    batches = [header, ["A", "x", 2, 100], ["A", "y", 3, 100]]
    expected = plan_for(COUNTED | {"Current stock": 5, "Age (days)": 100})
    assert plan_for(COUNTED, with_=batches) == expected


def test_poisson_counts_ignore_the_failures_sd():
    assert plan_for(COUNTED, counts="poisson") == plan_for(COUNTED | {"Failures SD": None})


def test_every_life_that_the_model_has_is_offered():
    assert DEFAULT_LIFE.choices == KINDS


def test_a_life_sd_in_another_unit_is_refused():
    assert "F2: Life SD is over" in refusal(xlspares.order, [COUNTED | {"Life SD (days)": 50_001}])


def test_an_order_is_placed_a_lead_time_before_it_arrives_and_costs_whole_units():
    row = plan_for(GEARBOX, model="basic")
    assert row["order_day"] == approx(row["arrival_day"] - 90)
    assert row["cost"] == row["whole_quantity"] * PRICE != row["quantity"] * PRICE


def test_a_budget_that_just_covers_the_orders_holds_nothing_back():
    free = xlspares.order([COUNTED])
    assert xlspares.order([COUNTED], budget=free.summary["cost"]).headline == free.headline


def test_the_sensitivity_starts_with_the_dearest_order():
    parts = [COUNTED, COUNTED | {"Part number": "B", "Mean failures": 30}]
    assert column(xlspares.order(parts), "part_number", "sensitivity")[0] == "B"


def test_a_basic_order_that_is_checked_is_compared_with_no_order_by_the_renewal_model():
    part = PART | {"Life SD (days)": 20, "Horizon (days)": 900, "Installed units": 4}
    checked, renewal = plan_for(part | {"Mean failures": 4, "Failures SD": 0}), plan_for(part)
    assert (checked["model"], checked["shortage_day"]) == ("basic", 500)
    assert (renewal["no_order_cost"], renewal["shortage_day"]) == (checked["no_order_cost"], None)


def test_a_small_budget_goes_to_the_part_whose_shortage_costs_more():
    parts = [COUNTED, COUNTED | {"Part number": "B", "Shortage cost per day": 1400}]
    assert column(xlspares.order(parts, budget=20_000), "whole_quantity") == [0, 2]
