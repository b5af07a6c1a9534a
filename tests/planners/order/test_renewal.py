"""The renewal model's orders, against a simulation of the units and their replacements."""

import itertools

import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import PLAN_CASES, column, refusal, warned
from tests.planners.order.test_solve import GEARBOX, life_law
from tests.workbook.books import save_sheets

CASES = PLAN_CASES.with_name("advice")
PART = {
    "Part number": "A",
    "Unit cost": 10_000,
    "Holding cost per day": 7,
    "Shortage cost per day": 140,
    "Mean life (days)": 500,
    "Life SD (days)": 150,
    "Horizon (days)": 1095,
    "Lead time (days)": 30,
}


@pytest.mark.parametrize("model", [None, "renewal"])
@pytest.mark.parametrize(
    ("name", "units", "day", "cost"),
    [
        ("late_life", 21, 440, 330_864),
        ("long_lead", 0, None, 767_753),
        ("stock_held", 38, 596, 613_834),
    ],
)
def test_the_check_values(name, units, day, cost, model):
    report = xlspares.order(CASES / f"order_{name}.csv", model=model)
    (row,) = report.tables["plan"]
    assert (row["whole_quantity"], row["arrival_day"]) == (units, day and approx(day, abs=2))
    assert report.summary["expected_cost"] == approx(cost, rel=5e-4)
    assert name != "late_life" or row["no_order_cost"] == approx(970_833, rel=5e-4)


def test_a_model_that_was_chosen_is_not_overruled():
    report = xlspares.order(CASES / "order_late_life.csv", model="basic")
    assert (report.summary["cost"], round(report.summary["expected_cost"])) == (0, 169_470)


def failure_days(part, ages, runs=1500):
    """Each run's failures, in order."""
    rng, kind = np.random.default_rng(0), part.get("Life distribution", "normal")
    law = life_law(kind, part["Mean life (days)"], part["Life SD (days)"])
    shape = runs, len(ages)
    days = [law.isf(law.sf(ages) * rng.uniform(size=shape)) - ages]
    while days[-1].min() < part["Horizon (days)"]:
        days.append(days[-1] + law.isf(law.sf(0) * rng.uniform(size=shape)))
    return np.sort(np.hstack(days), axis=1).clip(max=part["Horizon (days)"])


def simulated_cost(part, days, units, arrival):
    """The n-th spare meets the n-th failure, and whichever is first waits for the other."""
    ready = np.full(days.shape[1] + units, float(part["Horizon (days)"]))
    held = part.get("Current stock", 0)
    ready[:held], ready[held : held + units] = 0, min(arrival or 0, ready[-1])
    wait = np.pad(days, ((0, 0), (0, units)), constant_values=part["Horizon (days)"]) - ready
    daily = np.where(wait > 0, part["Holding cost per day"], -part["Shortage cost per day"])
    return units * part["Unit cost"] + np.mean(np.sum(daily * wait, axis=1))


@pytest.mark.parametrize("seed", range(12))
def test_the_default_order_is_within_a_tenth_of_the_best_that_a_simulation_finds(seed):
    rng = np.random.default_rng(seed)
    life, units = rng.uniform(350, 1400), int(rng.integers(3, 12))
    part = PART | {
        "Mean life (days)": life,
        "Life SD (days)": life * rng.uniform(0.1, 0.45),
        "Life distribution": ("normal", "weibull", "lognormal")[seed % 3],
        "Shortage cost per day": rng.uniform(30, 400),
        "Lead time (days)": int(rng.integers(0, 500)),
        "Installed units": units,
        "Current stock": int(rng.integers(0, 4)),
        "Age (days)": life * rng.choice([0, 0.6]),
    }
    days = failure_days(part, np.full(units, part["Age (days)"]))
    part["Mean failures"] = np.mean(np.sum(days < 1095, axis=1))
    (row,) = xlspares.order([part]).tables["plan"]
    cost = simulated_cost(part, days, row["whole_quantity"], row["arrival_day"])
    assert row["whole_expected_cost"] == approx(cost, rel=0.05)
    most = int(part["Mean failures"] + 8)
    plans = itertools.product(range(most), range(part["Lead time (days)"], 1095, 60))
    best = min(simulated_cost(part, days, *plan) for plan in plans)
    assert cost <= best * (1.02 if row["model"] == "renewal" else 1.12)


AGES = [0, 100, 100, 420, 700]


def test_a_part_may_have_a_row_for_each_unit_or_age(tmp_path):
    part = PART | {"Current stock": 2}
    report = xlspares.order([part | {"Age (days)": age} for age in AGES])
    (row,) = report.tables["plan"]
    days = failure_days(part, np.array(AGES, float), runs=8000)
    cost = simulated_cost(part, days, row["whole_quantity"], row["arrival_day"])
    assert row["expected_cost"] == approx(cost, rel=0.015) and warned(report, "5 installed units")
    grouped = [part | {"Age (days)": a, "Installed units": AGES.count(a)} for a in set(AGES)]
    assert xlspares.order(grouped).summary == report.summary
    units = [["Part number", "Serial", "Age (days)"], *(["A", n, a] for n, a in enumerate(AGES))]
    path = save_sheets(tmp_path / "a.xlsx", Orders=[list(part), list(part.values())], Units=units)
    assert xlspares.order(path).summary == report.summary
    message = refusal(xlspares.order, [part | {"Installed units": 9}], with_=units)
    assert "J2" in message and "ages are listed" in message


def test_rows_for_each_age_must_agree_in_all_else():
    rows = [PART | {"Age (days)": age, "Current stock": age} for age in (1, 2)]
    assert "J3: Current stock differs" in refusal(xlspares.order, rows)


def test_inputs_that_disagree_are_named_with_the_remedy():
    report = xlspares.order([GEARBOX])
    assert column(report, "model") == ["basic"] and warned(report, "G2", "25 against", "clear")
    assert "could not be checked" in report.headline[0]
    renewal = xlspares.order([GEARBOX], model="renewal").tables["plan"][0]["whole_quantity"]
    assert f"order {renewal:,} units" in column(report, "doubt")[0]
    assert not xlspares.order([GEARBOX], model="basic").warnings


@pytest.mark.parametrize("sheet", ["Orders", "Parts"])
def test_units_of_one_age_and_a_lone_unit_each_count(tmp_path, sheet):
    parts = [PART | {"Installed units": 3}, PART | {"Part number": "B", "Installed units": 1}]
    expected = xlspares.order([part | {"Age (days)": 300} for part in parts]).summary
    rows = [PART | {"Part number": name, "Age (days)": 300} for name in "AAAB"]
    assert xlspares.order(rows).summary == expected
    ages = [["Part number", "Age (days)"], *([name, 300] for name in "AAAB")]
    orders = [list(parts[0]), *(list(part.values()) for part in parts)]
    assert (
        xlspares.order(save_sheets(tmp_path / "a.xlsx", **{sheet: orders}, Ages=ages)).summary
        == expected
    )


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"Mean life (days)": 1050}, "outlast"),
        ({"Horizon (days)": 2000}, "fail in their turn"),
        ({"Current stock": 12}, "puts off"),
        ({"Lead time (days)": 790}, "before an order can"),
        ({}, None),
    ],
)
def test_without_installed_units_a_failed_assumption_is_named(change, fault):
    part = PART | {"Mean life (days)": 800, "Life SD (days)": 100, "Mean failures": 20} | change
    report = xlspares.order([part])
    assert warned(report, fault, "Type the Installed units") if fault else not report.warnings


def test_each_model_asks_for_what_it_needs():
    part = PART | {"Installed units": 5}
    assert "needs Mean failures" in refusal(xlspares.order, [part], model="basic")
    assert "needs Installed" in refusal(
        xlspares.order, [PART | {"Mean failures": 5}], model="renewal"
    )
    assert "Installed units" in refusal(xlspares.order, [PART])


def test_a_huge_fleet_with_a_constant_rate_orders_about_its_poisson_mean():
    part = PART | {"Life SD (days)": 500, "Installed units": 100_000, "Lead time (days)": 0}
    (row,) = xlspares.order([part], life="weibull").tables["plan"]
    assert row["renewal_failures"] == approx(219_000, rel=1e-3)
    # The last unit is needed so late that its shortage would cost no more than it does.
    days = np.linspace(0, 1095, 2000)
    costs = [
        10_000 * q + min(
            np.trapezoid(np.where((net := q * (days >= a) - 200 * days) > 0, 7, -140) * net, days)
            for a in range(0, 200, 4)
        )
        for q in range(180_000, 219_000, 1000)
    ]  # fmt: skip
    assert row["expected_cost"] == approx(min(costs), rel=5e-3)


@pytest.mark.parametrize("budget", [0, 21_000, 64_000])
def test_a_budget_is_shared_by_the_renewal_costs(budget):
    parts = [
        PART | {"Installed units": 3},
        PART | {"Part number": "B", "Unit cost": 3500, "Installed units": 4, "Life SD (days)": 60},
    ]
    days = [failure_days(part, np.zeros(part["Installed units"])) for part in parts]
    first, second = (
        [min(simulated_cost(part, own, q, a) for a in range(30, 700, 40)) for q in range(11)]
        for part, own in zip(parts, days, strict=True)
    )
    pairs = itertools.product(range(11), repeat=2)
    best = min(first[a] + second[b] for a, b in pairs if 10_000 * a + 3500 * b <= budget)
    summary = xlspares.order(parts, budget=budget).summary
    assert summary["cost"] <= budget and summary["expected_cost"] == approx(best, rel=0.02)


def test_a_budget_is_shared_among_parts_of_both_models():
    parts = [GEARBOX, PART | {"Installed units": 3}]
    report = xlspares.order(parts, budget=3 * 449_586 + 20_000)
    assert column(report, "model") == ["basic", "renewal"]
    assert column(report, "whole_quantity") == [3, 2]
