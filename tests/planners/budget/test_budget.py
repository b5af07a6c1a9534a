import itertools

import numpy as np
import pytest

import xlspares
from tests.cases import PLAN_CASES, column, warned
from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET

PARTS = [
    ["Part number", "Unit cost", "CSL", "MQR", "History count"],
    ["A", 100, 1, 4, 9],
    ["B", 250, 0, 2, 0],
    ["C", 40, 5, 3, 2],
    ["D", 60, 0, 1, 1],
]


def test_lip_buys_exactly_the_needs():
    report = xlspares.budget(PARTS, method="lip", budget=1000)
    assert column(report, "buy") == [3, 2, 0, 1]
    assert report.summary["cost"] == report.summary["full_cost"] == 860
    assert report.summary["parts_at_mqr"] == 4


def test_lip_over_budget_is_infeasible_and_says_how_much_is_missing():
    report = xlspares.budget(PARTS, method="lip", budget=700)
    assert report.summary["status"] == "infeasible"
    assert "160 is missing" in report.headline[0]
    assert all(type(units) is int for units in column(report, "buy"))


def test_spare_money_goes_to_zero_weight_parts_and_nothing_is_overstocked():
    report = xlspares.budget(PARTS, budget=800, weights="binary")
    assert column(report, "buy") == [3, 1, 0, 1]
    assert report.summary["weighted_shortfall"] == 0
    assert [(r["part_number"], r["cost_to_close"]) for r in report.tables["gaps"]] == [("B", 250)]


def test_a_priority_outranks_any_weight():
    rows = [[*row, level] for row, level in zip(PARTS, ["Priority", 2, 1, 2, None], strict=True)]
    assert column(xlspares.budget(rows, budget=600), "buy") == [1, 2, 0, 0]


@pytest.mark.parametrize(("price", "cost"), [(0.05, 300), (0.2, 260)])
def test_overspend_is_used_only_where_it_is_worth_its_price(price, cost):
    report = xlspares.budget(PARTS, budget=260, overspend=100, overspend_price=price * 1.25)
    assert report.summary["cost"] == cost


def test_an_unpriced_part_stays_short_with_a_warning():
    report = xlspares.budget([*PARTS, ["E", 0, 0, 2, 0]], budget=5000)
    assert column(report, "shortfall") == [0, 0, 0, 0, 2]
    assert warned(report, "B6", "zero price")


@pytest.mark.parametrize("seed", range(25))
def test_the_goal_program_matches_enumeration(seed):
    chance = np.random.default_rng(seed)
    ranges = {
        "Unit cost": (5, 60),
        "MQR": (0, 5),
        "Current stock": (0, 2),
        "History count": (0, 4),
        "Priority": (1, 3),
        "Pack size": (1, 4),
        "Minimum order": (0, 4),
        "Unserviceable": (0, 3),
        "Repair cost": (3, 50),
    }
    data = {name: chance.integers(*span, 3) for name, span in ranges.items()}
    price, mqr, held, count, level, pack, least, broken, mend = data.values()
    options = [
        [
            (buy * price[i] + fix * mend[i], max(mqr[i] - held[i] - buy - fix, 0))
            for buy in range(0, 9, pack[i])
            for fix in range(broken[i] + 1)
            if buy == 0 or buy >= least[i]
        ]
        for i in range(3)
    ]
    budget = int(chance.integers(0, 200))

    def stages(cost, short):
        return (*(((1 + count) * short)[level == n].sum() for n in (1, 2)), sum(short), cost)

    plans = [np.array(plan).T for plan in itertools.product(*options)]
    report = xlspares.budget({"Part number": "A B C".split(), **data}, budget=budget)
    assert stages(report.summary["cost"], column(report, "shortfall")) == min(
        stages(cost.sum(), short) for cost, short in plans if cost.sum() <= budget
    )
    assert report.summary["full_cost"] == min(
        cost.sum() for cost, short in plans if not short.any()
    )
    assert report.summary["status"] == "optimal"


def test_the_example_has_54_parts_and_three_quarters_of_the_money():
    report = xlspares.budget(TRAINER_FLEET.rows(), budget=TRAINER_FLEET.settings["budget"])
    assert len(report.tables["plan"]) == 54
    assert 0.72 < report.summary["budget"] / report.summary["full_cost"] < 0.78


def test_a_priority_outranks_a_weight_of_zero():
    report = xlspares.budget(PLAN_CASES / "priority_binary.csv", budget=1000, weights="binary")
    assert column(report, "buy") == [1, 0]


def test_a_part_of_no_weight_is_not_worth_overspending_for_whatever_its_priority():
    settings = {"weights": "binary", "overspend": 5000, "overspend_price": 0.01}
    report = xlspares.budget(PLAN_CASES / "priority_binary.csv", budget=500, **settings)
    assert report.summary["cost"] == 0


def test_counting_parts_brings_the_most_to_their_mqr_and_counting_units_does_not_claim_to():
    by_units, by_parts = (
        xlspares.budget(PLAN_CASES / "most_mqrs.csv", budget=1000, count=count)
        for count in ("units", "parts")
    )
    assert (by_units.summary["parts_at_mqr"], by_parts.summary["parts_at_mqr"]) == (0, 10)
    assert "the most" not in " ".join((*by_units.headline, *by_units.assumptions))
    assert "--count parts" in by_units.headline[-1] and "10 parts" in by_units.headline[-1]


def test_the_two_plans_of_a_workbook_claim_only_what_they_optimise(tmp_path):
    xlspares.new(path := tmp_path / "a.xlsx", "trainer-fleet")
    said = " ".join(line for report in xlspares.fill(path).values() for line in report.headline)
    assert "the most" not in said and "Take the best plan:" in said


@pytest.mark.parametrize(("price", "parts"), [(0.009, 3), (0.011, 2)])
def test_counting_parts_overspends_where_one_part_is_worth_the_price(price, parts):
    settings = {"count": "parts", "overspend": 150, "overspend_price": price}
    report = xlspares.budget(PLAN_CASES / "most_mqrs.csv", budget=200, **settings)
    assert report.summary["parts_at_mqr"] == parts


@pytest.mark.parametrize(("price", "parts"), [(0.24, 1), (0.26, 0)])
def test_only_the_money_beyond_the_budget_is_overspend(price, parts):
    rows = [["Part number", "Unit cost", "MQR"], ["A", 14, 1]]
    report = xlspares.budget(rows, budget=10, count="parts", overspend=5, overspend_price=price)
    assert report.summary["parts_at_mqr"] == parts


def two_short(**columns):
    rows = {"Part number": ["A", "B"], "Unit cost": [10, 10], "MQR": [2, 2]}
    return rows | {name.replace("_", " "): values for name, values in columns.items()}


def test_the_allocation_is_set_beside_the_budget_method_that_was_chosen(tmp_path):
    (tmp_path / "a.csv").write_text(
        "Budget,10\nBudget method,lip\n\nP/N,Price,MQR,Demand per year,LT (days)\nA,10,3,1,30\n"
    )
    assert column(xlspares.fill(tmp_path / "a.csv")["allocate"], "mqr_buy", "plans") == [3]


def test_an_allowed_overspend_is_not_marked_as_over_budget():
    plan = xlspares.budget(two_short(), budget=20, overspend=10).tables["plan"]
    assert plan.live.limits == {"cost": pytest.approx(30, abs=0.01)}


def test_a_shortfall_weighs_one_more_than_its_history_count():
    report = xlspares.budget(two_short(History_count=[0, 3]), budget=0)
    assert report.summary["weighted_shortfall"] == 2 * 1 + 2 * 4
