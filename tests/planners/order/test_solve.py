import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special, stats

import xlspares
from tests.cases import column, refusal, warned

PRICE = 449_586
GEARBOX = {
    "Part number": "MGB",
    "Unit cost": PRICE,
    "Holding cost per day": 307.94,
    "Shortage cost per day": 6158.71,
    "Mean life (days)": 243.6,
    "Life SD (days)": 65.9,
    "Mean failures": 25,
    "Failures SD": 10,
    "Horizon (days)": 1825,
    "Lead time (days)": 90,
    "Installed units": 200,
}
SECOND = GEARBOX | {
    "Holding cost per day": 0.5 * PRICE / 365,
    "Shortage cost per day": 2 * PRICE / 365,
    "Mean life (days)": 1218,
}
# The value varied, then cost, quantity and arrival of the basic model and of the improved one.
TABLE_5 = """200 30080101 30.13 154.83 30395999 30.45 155.03
400 28282093 29.72 354.36 28620638 30.09 354.60
600 26433376 29.18 554.01 26802664 29.63 554.30
800 24530299 28.45 753.55 24944128 29.02 753.91
1000 22536336 27.40 952.89 23020242 28.17 953.37
1200 20370771 25.75 1151.87 20980234 26.89 1152.57"""
TABLE_6 = """20 19042951 26.23 1203.48 19225695 26.60 1203.55
40 19534770 25.93 1188.85 19906533 26.67 1189.13
60 20020055 25.64 1174.12 20587051 26.73 1174.72
80 20498901 25.35 1159.28 21267288 26.78 1160.34
100 20971401 25.06 1144.34 21947276 26.83 1145.97
120 21437640 24.77 1129.3 22627043 26.88 1131.62
140 21897695 24.49 1114.16 23306612 26.92 1117.28
160 22351642 24.21 1098.93 23986003 26.97 1102.95
180 22799548 23.93 1083.61 24665234 27.00 1088.64
200 23241476 23.65 1068.2 25344320 27.04 1074.33"""


def plan_for(part, **settings):
    return xlspares.order([part], **settings).tables["plan"][0]


def test_table_4_iterative():
    row = plan_for(
        GEARBOX
        | {"Holding cost per day": 0.25 * PRICE / 365, "Shortage cost per day": 5 * PRICE / 365},
        method="iterative",
    )
    assert (row["quantity"], row["arrival_day"]) == approx((37.90, 143.52), abs=0.006)
    assert row["expected_cost"] == approx(30_110_394.24, rel=1e-8)


@pytest.mark.parametrize(
    ("model", "quantity", "arrival", "cost"),
    [("basic", 37.92, 143.41, 29_974_161.85), ("improved", 38.13, 143.48, 30_135_359.75)],
)
def test_table_4_direct(model, quantity, arrival, cost):
    row = plan_for(GEARBOX, model=model)
    assert (row["quantity"], row["arrival_day"]) == approx((quantity, arrival), abs=0.006)
    assert row["expected_cost"] == approx(cost, rel=1e-6)
    assert row["shortage_day"] == approx(185.91 if model == "improved" else 243.6, abs=0.006)
    assert (row["whole_quantity"], row["order_day"]) == (38, row["arrival_day"] - 90)


@pytest.mark.parametrize(
    ("text", "header"), [(TABLE_5, "Mean life (days)"), (TABLE_6, "Life SD (days)")], ids=["5", "6"]
)
@pytest.mark.parametrize(("model", "first"), [("basic", 1), ("improved", 4)])
def test_tables_5_and_6(text, header, model, first):
    table = np.loadtxt(text.splitlines())
    report = xlspares.order(
        [SECOND | {"Part number": f"P{x}", header: x} for x in table[:, 0]], model=model
    )
    assert column(report, "expected_cost") == approx(table[:, first], rel=4e-6)
    assert column(report, "quantity") == approx(table[:, first + 1], abs=0.007)
    assert column(report, "arrival_day") == approx(table[:, first + 2], abs=0.007)


def life_law(kind, mean, sd):
    spread = np.log1p((sd / mean) ** 2)
    if kind == "lognormal":
        return stats.lognorm(np.sqrt(spread), scale=mean * np.exp(-spread / 2))
    shape = optimize.brentq(
        lambda k: stats.weibull_min(k).std() / stats.weibull_min(k).mean() - sd / mean, 0.3, 30
    )
    return (
        stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))
        if kind == "weibull"
        else stats.norm(mean, sd)
    )


@pytest.mark.parametrize(
    ("kind", "age"),
    [("weibull", 0), ("lognormal", 0), ("weibull", 150), ("lognormal", 300), ("normal", 200)],
)
def test_other_lives_ages_and_poisson_counts_match_quadrature(kind, age):
    part = GEARBOX | {"Failures SD": None, "Age (days)": age, "Lead time (days)": 0}
    row = plan_for(part, life=kind)
    law, counts = life_law(kind, 243.6, 65.9), np.arange(200)
    days = np.linspace(0, 2000, 200_001)
    density, chances = law.pdf(age + days) / law.sf(age), stats.poisson.pmf(counts, 25)
    mean = integrate.trapezoid(days * density, days)

    def cost(day, quantity):
        timing = integrate.trapezoid(
            np.where(days > day, 307.94, -6158.71) * (days - day) * density, days
        )
        left, short = (
            np.maximum(quantity - counts, 0) @ chances,
            np.maximum(counts - quantity, 0) @ chances,
        )
        return (
            307.94 * (1825 - day) * left
            + 6158.71 * (1825 - mean) * short
            + quantity * (timing + PRICE)
        )

    best = {q: optimize.minimize_scalar(cost, bounds=(0, 400), args=(q,)) for q in range(29, 36)}
    quantity = min(best, key=lambda q: best[q].fun)
    assert row["whole_quantity"] == quantity
    assert row["expected_cost"] == approx(best[quantity].fun, rel=1e-6)
    assert row["arrival_day"] == approx(best[quantity].x, abs=0.05)


def test_stock_on_hand_comes_off_the_order():
    assert plan_for(GEARBOX | {"Current stock": 10})["quantity"] == approx(27.92, abs=0.02)
    assert plan_for(GEARBOX | {"Current stock": 40})["whole_quantity"] == 0


@pytest.mark.parametrize("method", ["direct", "iterative"])
def test_nothing_is_ordered_where_a_shortage_is_cheaper_than_the_part(method):
    row = plan_for(GEARBOX | {"Shortage cost per day": 100}, method=method)
    assert (row["quantity"], row["whole_quantity"], row["order_day"], row["advice"]) == (
        0,
        0,
        None,
        "Order nothing",
    )


@pytest.mark.parametrize("model", [None, "basic", "improved", "renewal"])
def test_no_order_arrives_before_its_lead_time(model):
    report = xlspares.order([GEARBOX | {"Lead time (days)": 300}], model=model)
    assert (column(report, "order_day"), column(report, "arrival_day")) == ([0], [300])
    assert warned(report, "J2", "order now")
    report = xlspares.order([GEARBOX | {"Lead time (days)": 2000}], model=model)
    assert column(report, "whole_quantity") == [0] and warned(report, "too late")


@pytest.mark.parametrize("kind", ["normal", "weibull", "lognormal"])
def test_with_no_spread_exactly_the_failures_arrive_on_their_day(kind):
    row = plan_for(GEARBOX | {"Life SD (days)": 0, "Failures SD": 0}, life=kind)
    assert (row["whole_quantity"], row["arrival_day"]) == approx((25, 243.6), abs=0.01)
    assert row["expected_cost"] == approx(25 * PRICE, rel=1e-5)


@pytest.mark.parametrize("budget", [0, 900, 2600, 4100])
def test_a_budget_is_shared_as_enumeration_would(budget):
    from xlspares.models.life.residual_life import Life
    from xlspares.models.ordering.single_order import SingleOrders

    price, shortage, failures = np.array([[500.0, 330, 120], [4, 5, 0.7], [4, 3, 6]])
    same = {"Holding cost per day": 0.2, "Failures SD": None}
    rows = [
        GEARBOX
        | same
        | {
            "Part number": f"P{i}",
            "Unit cost": price[i],
            "Shortage cost per day": shortage[i],
            "Mean failures": failures[i],
        }
        for i in range(3)
    ]
    one = np.ones(3)
    orders = SingleOrders(
        price,
        0.2 * one,
        shortage,
        1825 * one,
        Life("normal", 243.6 * one, 65.9 * one, 0 * one),
        failures,
        one,
        one > 0,
        0 * one,
    )
    plans = np.array(list(itertools.product(range(11), repeat=3)), dtype=float)
    summary = xlspares.order(rows, budget=budget).summary
    assert summary["cost"] <= budget
    assert summary["expected_cost"] == approx(
        orders.best_cost(plans).sum(axis=1)[plans @ price <= budget].min()
    )


def test_a_sensitivity_row_is_the_plan_for_the_changed_input():
    rows = xlspares.order([GEARBOX]).tables["sensitivity"]
    (row,) = (r for r in rows if r["input"] == "Mean failures" and r["change"] > 0)
    assert row["quantity"] == approx(plan_for(GEARBOX | {"Mean failures": 30})["quantity"])


def test_the_improved_model_asks_for_installed_units():
    assert "Installed units" in refusal(
        xlspares.order, [GEARBOX | {"Installed units": None}], model="improved"
    )
