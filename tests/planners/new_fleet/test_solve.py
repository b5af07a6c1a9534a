"""Replacement by new, the units in service, and the prior."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import xlspares
from benchmarks import new_fleet as simulated
from tests.cases import refusal, warned
from xlspares.hosts.formulas import Origin, evaluate

ADVICE = Path(__file__).parents[2] / "data" / "advice"
HEADER = ["Hours", "Failed", "Count"]
SERVICE = [
    HEADER,
    *([hours, 1, 1] for hours in (900, 1300, 1600, 1900)),
    *([hours, 0, 20] for hours in (200, 1000, 1800)),
]
AGES = np.repeat([200.0, 1000, 1800], 20)
QUANTITIES = "quantity", "classical_quantity", "bayesian_quantity"


def plan_for(data, **settings):
    return xlspares.new_fleet(data, **settings).tables["plan"][0]


@pytest.mark.parametrize(("end", "renewal", "minimal"), [(2400, 44, 91), (6000, 130, 1948)])
def test_parts_that_wear_out_are_replaced_by_new_ones_unless_told_otherwise(end, renewal, minimal):
    settings = {"units": 40, "hours_per_day": 8, "period": (0, end)}
    report = xlspares.new_fleet(ADVICE / "wear_out.csv", **settings)
    assert report.tables["plan"][0]["quantity"] == approx(renewal, rel=0.02)
    assert not report.warnings
    assert plan_for(ADVICE / "wear_out.csv", repair="minimal", **settings)["quantity"] == minimal


@pytest.mark.parametrize(
    ("settings", "ages", "mean", "quantity"),
    [
        ({"units": 40, "period": (0, 2400)}, [0], 36.829, 41),
        ({"units": 40, "period": (0, 6000)}, [0], 115.950, 122),
        ({"period": (0, 600)}, [200, 1000, 1800], 20.781, 25),
    ],
)
def test_a_life_that_is_all_but_known_gives_the_renewal_models_values(
    settings, ages, mean, quantity
):
    running = [[age, 0, 20 if age else 40] for age in ages]
    row = plan_for([HEADER, [2000, 1, 1e8], *running], shape=3.3, **settings)
    assert row["in_service_failures"] == approx(mean, rel=1e-3)
    assert [row[key] for key in QUANTITIES] == [quantity] * 3


@pytest.mark.parametrize("settings", [{"units": 7}, {"units": 300, "prior": "jeffreys"}, {}])
def test_at_a_shape_of_1_replacing_and_repairing_are_the_same(settings):
    renewal, minimal, near = (
        plan_for(SERVICE, period=(500, 9000), shape=shape, repair=repair, **settings)
        for shape, repair in ((1, "renewal"), (1, "minimal"), (1 + 1e-9, "renewal"))
    )
    assert renewal | {"repair": "minimal"} == minimal
    for key in (*QUANTITIES, "in_service_failures"):
        assert near[key] == approx(minimal[key], rel=0.02)


def test_the_units_in_service_are_forecast_at_their_ages():
    report = xlspares.new_fleet(ADVICE / "in_service.csv", hours_per_year=300, lead_time_days=90)
    row, chance = report.tables["plan"][0], np.random.default_rng(1)
    failures, first = simulated.future(chance, row["beta"], row["eta"], AGES, (0, 300), 20_000)
    assert row["in_service_failures"] == approx(3.6, abs=0.05)
    assert row["in_service_failures"] == approx(failures.mean(), abs=0.04)
    assert np.quantile(failures, 0.9) == row["classical_quantity"] < row["quantity"]
    assert np.mean(first > row["classical_bound"]) == approx(0.9, abs=0.007)
    assert row["order_day"] == approx(row["first_failure_bound"] * 365 / 300 - 90)
    assert f"Order {row['quantity']} spares now to cover the next 300 hours" in report.headline[0]
    assert warned(report, "before an order placed today arrives")


def test_a_new_fleets_plan_also_says_what_the_units_in_service_will_need():
    alone, beside = (plan_for(SERVICE, hours_per_year=300, units=units) for units in (None, 10))
    assert beside["in_service_failures"] == alone["in_service_failures"]
    assert beside["in_service_units"] == 60


def test_units_fitted_today_are_in_service_too():
    rows = [HEADER, *SERVICE[1:5], [0, 0, 12]]
    in_service, new = (plan_for(rows, period=(0, 3000), units=units) for units in (None, 12))
    for key in (*QUANTITIES, "first_failure_bound", "median", "classical_bound", "bayesian_bound"):
        assert in_service[key] == approx(new[key], rel=1e-5)


def test_systems_go_on_ageing_unless_told_otherwise():
    data = {"System": [*"AAABB"], "Hours": [300, 700, 1000, 600, 800], "Failed": [1, 1, 0, 1, 0]}
    row = plan_for(data, period=(0, 2000), shape=2)
    total, exposure = 1000**2 + 800**2, 3000**2 - 1000**2 + 2800**2 - 800**2
    assert (row["repair"], row["in_service_failures"]) == ("minimal", approx(3 * exposure / total))
    assert row["quantity"] == stats.nbinom.ppf(0.9, 4, total / (total + exposure))
    renewed = xlspares.new_fleet(data, period=(0, 2000), shape=2, repair="renewal")
    assert renewed.tables["plan"][0]["quantity"] < row["quantity"] / 2
    assert warned(renewed, "ageing through its repairs")


def test_with_no_unit_running_there_is_nothing_to_forecast():
    assert "Give New units" in refusal(xlspares.new_fleet, SERVICE[:5], hours_per_day=2)
    rows = [
        ["Part", *HEADER],
        *(["A", *r] for r in SERVICE[1:5]),
        *(["B", *r] for r in SERVICE[1:]),
    ]
    report = xlspares.new_fleet(rows, hours_per_year=300)
    alone = plan_for(SERVICE, hours_per_year=300)["quantity"]
    assert [row["quantity"] for row in report.tables["plan"]] == [None, alone]
    assert warned(report, "A: no unit is still running")
    assert [line[:2] for line in report.headline] == ["B:"]


@pytest.mark.parametrize(("prior", "added", "quantity"), [("flat", 1, 10), ("jeffreys", 0.5, 6)])
def test_a_lifetime_buy_with_no_failures(prior, added, quantity):
    settings = {"units": 1, "shape": 1, "confidence": 0.95, "period": (0, 60_000), "prior": prior}
    row = plan_for(ADVICE / "no_failures.csv", **settings)
    assert row["quantity"] == quantity == stats.nbinom.ppf(0.95, added, 1 / 4)
    assert (1 + row["first_failure_bound"] / 20_000) ** -added == approx(0.95)


def test_a_formula_takes_the_repair_model_from_above_its_table():
    def spilled(*above):
        arguments = [[*above, *SERVICE], None, None, None, None, [[0, 3000]]]
        return evaluate("NEW_FLEET_PLAN", arguments, Origin())[1][3]

    assert spilled() == plan_for(SERVICE, period=(0, 3000))["quantity"]
    minimal = plan_for(SERVICE, period=(0, 3000), repair="minimal")["quantity"]
    assert spilled(["Repair model", "minimal", None]) == minimal > 2 * spilled()


@pytest.mark.parametrize(
    "kind", [simulated.stopped_at_a_failure, simulated.in_service, simulated.inspections]
)
def test_the_90_percent_quantity_covers_about_90_percent_of_fleets(kind):
    """Over so few samples the share has an error of 0.04. The benchmark is the sharper check."""
    early, late = (simulated.coverage(kind, shape, 12, seed=int(shape)) for shape in (0.7, 3.0))
    held = {key: (early[key] + late[key]) / 2 for key in early}
    assert min(early["quantity"], late["quantity"]) > 0.75
    assert (held["quantity"], held["bound"]) == approx((0.9, 0.9), abs=0.07)
    assert held["classical quantity"] < held["quantity"] - 0.05
