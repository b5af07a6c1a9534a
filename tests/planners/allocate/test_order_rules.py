"""Repairs, packs, minimum orders and limits in the allocation."""

import numpy as np
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import xlspares
from tests.cases import PLAN_CASES, column, refusal, warned, with_history, with_pipelines
from tests.planners.allocate import enumeration as reference
from xlspares.planners import all_planners
from xlspares.planners.examples import trainer_fleet

FOUR_PARTS = with_pipelines(
    [2, 0.5, 3, 6],
    [40, 20, 60, 3],
    Current_stock=[0, 1, 0, 2],
    Unserviceable=[2, 0, 1, 0],
    Repair_cost=[14, None, 25, None],
    Pack_size=[None, None, None, 5],
    Minimum_order=[None, None, None, 10],
)


@pytest.mark.parametrize(
    ("budget", "weight", "buy", "repair", "cost", "weighted_ebo"),
    [
        (60, 1, [0, 0, 0, 10], [2, 0, 0, 0], 58, 3.662494),
        (200, 1, [1, 0, 1, 15], [2, 0, 1, 0], 198, 1.573565),
        (330, 1, [1, 1, 3, 10], [2, 0, 1, 0], 323, 0.568323),
        (200, 10, [0, 2, 1, 15], [2, 0, 1, 0], 198, 1.809748),
    ],
)
def test_four_parts_with_repairs_and_packs(budget, weight, buy, repair, cost, weighted_ebo):
    report = xlspares.allocate(FOUR_PARTS | {"Weight": [1, weight, 1, 1]}, budget=budget)
    assert (column(report, "buy"), column(report, "repair")) == (buy, repair)
    assert (report.summary["cost"], report.summary["status"]) == (cost, "optimal")
    assert report.summary["weighted_ebo"] == approx(weighted_ebo, abs=5e-7)


def test_broken_units_are_repaired_before_new_ones_are_bought():
    report = xlspares.allocate(PLAN_CASES / "repair_or_buy.csv", budget=60_000, fleet_size=10)
    assert (column(report, "repair"), column(report, "buy")) == ([6, 0], [0, 3])
    assert (report.summary["cost"], report.summary["ebo"]) == approx((54_000, 0.206149), abs=5e-7)
    assert report.summary["availability"] == approx(0.979, abs=5e-4)
    assert report.headline[0].startswith("Buy 3 units of 1 part and repair 6 units of 1 part")


def test_seals_sold_in_hundreds_are_bought_in_hundreds():
    assert column(xlspares.allocate(PLAN_CASES / "packs.csv", budget=6400), "buy") == [100, 0]


def found_among(plans, report):
    """The enumerated plan that the report orders, which shows that it is allowed."""
    orders = column(report, "buy") + column(report, "repair")
    (index,) = np.flatnonzero((plans["orders"] == orders).all(axis=1))
    for key in ("cost", "ebo", "weighted_ebo", "requests_waiting", "availability"):
        assert report.summary[key] == approx(plans[key][index], abs=1e-9)
    assert report.summary["status"] == "optimal"
    return index


@pytest.mark.parametrize("seed", range(40))
def test_every_objective_and_target_matches_enumeration_with_every_column(seed):
    rows = reference.random_list(seed)
    plans = reference.every_plan(rows)
    cost = plans["cost"]
    budget = np.quantile(cost, 0.25)
    for objective, loss in (
        ("ebo", plans["weighted_ebo"]),
        ("requests", plans["weighted_requests"]),
        ("availability", -plans["availability"]),
    ):
        report = xlspares.allocate(
            rows, budget=budget, objective=objective, fleet_size=reference.FLEET
        )
        index = found_among(plans, report)
        assert cost[index] <= budget
        assert loss[index] == approx(loss[cost <= budget].min(), rel=1e-6, abs=1e-9)
        assert report.summary["ebo_bound"] <= plans["ebo"][cost <= budget].min() + 1e-9
    for key, sign in (("ebo", 1), ("weighted_ebo", 1), ("availability", -1)):
        target = np.quantile(sign * plans[key], 0.2) + 1e-7
        goal = {f"target_{key}": sign * target}
        index = found_among(plans, xlspares.allocate(rows, fleet_size=reference.FLEET, **goal))
        assert sign * plans[key][index] <= target
        assert cost[index] == cost[sign * plans[key] <= target].min()


@pytest.mark.parametrize("seed", range(15))
def test_the_curve_and_the_usual_rule_are_plans_that_can_be_ordered(seed):
    rows = reference.random_list(seed)
    plans = reference.every_plan(rows)
    report = xlspares.allocate(
        rows, budget=np.quantile(plans["cost"], 0.5), fleet_size=reference.FLEET
    )
    for point in report.tables["curve"]:
        affordable = plans["cost"] <= point["cost"] + 1e-6
        assert point["weighted_ebo"] == approx(plans["weighted_ebo"][affordable].min(), abs=1e-8)
    rule = report.tables["comparison"][2]
    assert np.any(np.isclose(plans["cost"], rule["cost"]) & np.isclose(plans["ebo"], rule["ebo"]))


def test_the_usual_rule_and_the_mqr_plan_repair_first_and_buy_whole_packs():
    report = xlspares.allocate(FOUR_PARTS | {"MQR": [3, 0, 1, 4]}, budget=200)
    _, _, rule, by_mqr, _ = report.tables["comparison"]
    # 95% protection needs 5, 2, 6 and 10.
    assert rule["cost"] == (2 * 14 + 3 * 40) + 20 + (25 + 5 * 60) + 10 * 3
    assert by_mqr["cost"] == (2 * 14 + 40) + 25 + 10 * 3


def test_marginal_analysis_steps_through_repairs_and_whole_orders():
    report = xlspares.allocate(FOUR_PARTS, budget=200, method="marginal")
    steps = report.tables["steps"]
    assert [(row["part_number"], row["stock"]) for row in steps][:2] == [("P3", 12), ("P0", 1)]
    last = steps[len(steps) - 1]
    assert (last["cost"], last["ebo"]) == approx((report.summary["cost"], report.summary["ebo"]))


def test_every_line_of_the_trainer_fleets_plan_can_be_ordered():
    header, *rows = trainer_fleet.rows()
    report = xlspares.allocate([header, *rows], budget=1_650_000, fleet_size=24)
    for cells, line in zip(rows, report.tables["plan"], strict=True):
        row = dict(zip(header, cells, strict=True))
        assert line["buy"] % (row["Pack size"] or 1) == 0
        assert line["buy"] == 0 or line["buy"] >= (row["Minimum order"] or 0)
        assert line["repair"] <= (row["Unserviceable"] or 0)
        assert line["buy"] == 0 or line["repair"] == (row["Unserviceable"] or 0)
    assert report.summary["status"] == "optimal"


def test_ignoring_the_order_rules_gives_the_first_releases_plan():
    options = {"budget": 1_650_000, "demand": "poisson", "ignore_order_rules": True}
    report = xlspares.allocate(trainer_fleet.rows(), **options)
    assert (report.summary["cost"], report.summary["ebo"]) == approx((1649800, 1.2472368))
    assert not any(column(report, "repair"))


def test_every_purchase_on_the_manufacturers_list_meets_its_minimum_order(shared_data):
    path = shared_data / "manufacturer_3451_parts.xlsx"
    rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()[6:]
    report = xlspares.allocate(path, budget=500_000)
    bought = [(buy, row[7]) for buy, row in zip(column(report, "buy"), rows, strict=True) if buy]
    assert len(bought) > 500 and all(buy >= least for buy, least in bought)
    assert report.summary["status"] == "optimal"


@pytest.mark.parametrize(("minimum", "bought"), [(0.02, 1), (2.5, 3)])
def test_a_fractional_minimum_order_is_rounded_up(minimum, bought):
    rows = with_pipelines([0.1], [1], MOQ=[minimum], Min_stock=[1])
    assert column(xlspares.allocate(rows, target_ebo=1), "buy") == [bought]


def test_a_part_with_no_price_can_still_be_repaired():
    rows = with_pipelines([3], [0], Unserviceable=[2], Repair_cost=[5])
    row = xlspares.allocate(rows, budget=100).tables["plan"][0]
    assert (row["buy"], row["repair"], row["cost"]) == (0, 2, 10)


def test_repairs_with_no_cost_or_a_cost_of_zero_are_pointed_out():
    rows = with_pipelines([3, 3], [9, 9], Unserviceable=[2, 2], Repair_cost=[None, 0])
    report = xlspares.allocate(rows, budget=0)
    assert column(report, "repair") == [0, 2]
    assert warned(report, "F2", "no Repair cost") and warned(report, "F3", "taken as free")


def test_a_pack_that_cannot_fit_between_min_and_max_stock_is_pointed_out():
    rows = with_pipelines([3, 3], [1, 1], Pack=[10, 10], Min_stock=[5, 0], Max_stock=[8, 8])
    report = xlspares.allocate(rows, budget=100)
    assert column(report, "buy") == [10, 0]
    assert warned(report, "G2", "minimum is met") and warned(report, "G3", "none is bought")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Pack size", 2.5), ("Minimum order", -1), ("Unserviceable", "two")),
        *(("Repair cost", "TBC"), ("On order", -1), ("In repair", 0.5), ("Owed", "yes")),
        *(("Criticality", "A"), ("Criticality", 40), ("Weight", -2), ("Issue quantity", 0)),
    ],
)
def test_a_bad_value_is_refused_with_its_cell(header, cell):
    text = refusal(xlspares.allocate, with_pipelines([1, 1], [1, 1]) | {header: [1, cell]})
    assert f'E3: {header} is "{cell}". Type' in text


BULK = with_history([[0, 0, 200, 0] * 6, [1, 0, 0, 0] * 6, [0] * 24], [3, 3, 3], [0.01, 50, 0.01])


def test_max_cover_holds_a_part_to_a_multiple_of_its_peak_demand():
    usual, tight, lifted = (
        column(xlspares.allocate(BULK, budget=2000, max_cover=cover), "stock")
        for cover in (None, 2, 0)
    )
    assert (usual, tight) == ([1000, 5, 3], [400, 3, 3])
    assert lifted[0] > 1000


def test_where_max_cover_costs_much_the_plan_says_what_lifting_it_would_give():
    covered, free = (xlspares.allocate(BULK, budget=200, max_cover=cover) for cover in (1, 0))
    assert covered.summary["ebo"] > 2 * free.summary["ebo"]
    assert warned(covered, "reached Max cover", f"give {free.summary['ebo']:.2g} expected")
    assert warned(xlspares.allocate(BULK, budget=1e6), "more than this list can use")


def test_a_min_stock_or_a_target_overrides_max_cover():
    floored = xlspares.allocate(BULK | {"Min stock": [1500, 0, 0]}, budget=2000)
    assert column(floored, "stock")[0] == 1500
    report = xlspares.allocate(BULK, target_ebo=1e-4, max_cover=1)
    assert report.summary["ebo"] <= 1e-4 and warned(report, "limit is lifted")


def test_max_cover_allows_one_order_of_a_part_that_is_used_or_owed():
    rows = BULK | {"Minimum order": [0, 40, 20]}
    report = xlspares.allocate(rows, budget=3000)
    assert column(report, "buy")[1:] == [40, 0]
    assert warned(report, "1 part (1) has a smallest order that would last over 10 years")
    assert column(xlspares.allocate(rows | {"Owed": [0, 0, 1]}, budget=3000), "buy")[2] == 20


def test_max_cover_is_not_the_default_under_poisson_demand_and_needs_history():
    assert column(xlspares.allocate(BULK, budget=2000, demand="poisson"), "stock")[1] > 5
    assert warned(xlspares.allocate(FOUR_PARTS, budget=9, max_cover=2), "Max cover is not used")


def test_on_the_raf_list_a_cover_of_three_buys_about_a_third_fewer_units(shared_data):
    covered, free = (
        sum(
            column(
                xlspares.allocate(shared_data / "raf_5000_parts.xls", budget=1e6, max_cover=x),
                "buy",
            )
        )
        for x in (3, 0)
    )
    assert 1 - covered / free == approx(1 / 3, abs=0.03)


@pytest.mark.parametrize("name", ["order", "network"])
def test_a_planner_that_does_not_round_to_packs_says_so(name):
    header, *rows = all_planners()[name].examples[0].rows()
    rows = [[*row, *[None] * (len(header) - len(row)), 10] for row in rows]
    report = getattr(xlspares, name)([[*header, "MOQ"], *rows], budget=1e5)
    assert warned(report, '"MOQ" is not applied')
