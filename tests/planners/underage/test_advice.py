"""The stock and the replacement advice, against fleets that are simulated part by part."""

import json
import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import xlspares
from tests.cases import PLAN_CASES, column, refusal, warned

CASES = PLAN_CASES.with_name("advice")


def lives(chance, means, shapes, size):
    parts = [
        mean / math.gamma(1 + 1 / shape) * chance.weibull(shape, size)
        for mean, shape in zip(means, shapes, strict=True)
    ]
    return np.min(parts, axis=0)


def fleet_failures(chance, means, shapes, fleet, hours, runs=6000):
    clock, failures = lives(chance, means, shapes, runs * fleet), np.zeros(runs * fleet)
    while (failed := clock <= hours).any():
        failures += failed
        clock[failed] += lives(chance, means, shapes, failed.sum())
    return failures.reshape(runs, fleet).sum(axis=1)


def random_assembly(seed):
    """A table, and the mean lives and shapes that it stands for."""
    chance = np.random.default_rng(seed)
    count = chance.integers(1, 4)
    means, stated = chance.uniform(500, 4000, count), chance.choice([0.6, 1, 1.5, 3.5, 8], count)
    header, more, shapes = [
        ("Mean life (hours)", {}, [2] * count),
        ("MTBF", {}, [1] * count),
        ("MTBUR (hours)", {"Wears out": ["yes", "no", "no"][:count]}, [2, 1, 1][:count]),
        ("Mean life (hours)", {"Weibull shape": stated}, stated),
        ("MTBF", {"Weibull shape": stated}, stated),
    ][seed % 5]
    table = {"Assembly": ["A"] * count, header: means, "Unit cost": chance.uniform(50, 900, count)}
    return chance, table | more, means, shapes


def radio(header="MTBF", **more):
    return {"Assembly": ["Radio"], header: [2000], "Unit cost": [5000]} | {
        name.replace("_", " "): [value] for name, value in more.items()
    }


def test_the_stock_counts_repeat_failures():
    report = xlspares.underage(
        CASES / "repeat_failures.csv", hours=1400, fleet_size=20, underage_cost=7500
    )
    row = report.tables["plan"][0]
    assert (row["stock"], row["binomial_stock"]) == (33, 20)
    assert "stock 33 of Pump" in report.headline[0]
    rate = 20 * 1400 * (1 / 1000 + 1 / 1500 + 1 / 2500)
    assert row["constant_rate_stock"] == stats.poisson.ppf(7500 / 8250, rate)
    assert warned(report, "At a constant rate it would be 68")


@pytest.mark.parametrize("seed", range(15))
def test_the_stock_is_the_cheapest_and_by_default_is_seldom_short(seed):
    chance, table, means, shapes = random_assembly(seed)
    fleet, hours = int(chance.integers(1, 30)), means.min() * 10 ** chance.uniform(-0.7, 0.7)
    failures = fleet_failures(chance, means, shapes, fleet, hours)

    row = xlspares.underage(table, hours=hours, fleet_size=fleet).tables["plan"][0]
    assert row["failures"] == approx(failures.mean(), rel=0.01, abs=0.05)
    assert row["chance_short"] == approx(np.mean(failures > row["stock"]), abs=0.012)
    assert np.mean(failures <= row["stock"]) > 0.888
    assert np.mean(failures < row["stock"]) < 0.994

    over = table["Unit cost"].sum()
    under = over * 10 ** chance.uniform(-0.5, 1.5)
    row = xlspares.underage(table, hours=hours, fleet_size=fleet, underage_cost=under).tables[
        "plan"
    ][0]
    left = np.arange(failures.max() + 5)[:, None] - failures
    costs = np.mean(np.maximum(over * left, -under * left), axis=1)
    assert costs[row["stock"]] <= 1.02 * costs.min()
    assert row["best_from"] <= under <= (row["best_to"] or math.inf)


@pytest.mark.parametrize("seed", [2, 3, 4, 7, 8, 9, 13, 14, 18, 19])
def test_the_advised_policy_is_as_cheap_as_any_simulated_one(seed):
    chance, table, means, shapes = random_assembly(seed)
    planned = table["Unit cost"].sum()
    failure = planned * chance.uniform(1.2, 12)
    row = xlspares.underage(table, failure_cost=failure).tables["assemblies"][0]
    life = lives(chance, means, shapes, 60_000)

    def rate(age):
        return np.where(life < age, failure, planned).sum() / np.minimum(life, age).sum()

    advised = {"replace": row["replacement_age"], "run to failure": math.inf}[row["advice"]]
    assert rate(advised) <= 1.015 * min(map(rate, life.mean() * np.geomspace(0.05, 20, 50)))
    assert (row["cost_rate"], row["mean_life"]) == approx((rate(advised), life.mean()), rel=0.02)


@pytest.mark.parametrize("shapes", [(0.2, 50), (0.2, 0.3), (1, 2), (30, 50)])
def test_the_mean_life_of_unlike_parts_is_the_integral_of_their_survival(shapes):
    table = {"Assembly": ["A", "A"], "Life": [900, 1000], "Unit cost": [1, 1], "Beta": shapes}
    one, other = (
        stats.weibull_min(shape, scale=mean / math.gamma(1 + 1 / shape))
        for mean, shape in zip(table["Life"], shapes, strict=True)
    )
    hours = np.geomspace(1e-9, 1e8, 200_001)
    with np.errstate(over="ignore"):
        expected = integrate.simpson(one.sf(hours) * other.sf(hours), x=hours)
    assert column(xlspares.underage(table), "mean_life", "assemblies") == approx([expected], 1e-5)


def test_an_mtbf_gets_a_warning_and_no_advice_to_replace():
    report = xlspares.underage(CASES / "constant_rate.csv")
    row = report.tables["assemblies"][0]
    assert warned(report, "pays only if the part wears out", "Radio")
    assert (row["advice"], row["life"]) == (
        "replace only if it wears out",
        "constant rate, assumed",
    )
    assert not any("replace Radio" in line for line in report.headline)
    assert len(report.charts) == 1

    stated = xlspares.underage(CASES / "constant_rate.csv", wears_out=True)
    assert column(stated, "replacement_age", "assemblies") == [row["replacement_age"]]
    assert "replace Radio at 1,026 hours" in stated.headline[-1]
    assert not stated.warnings


@pytest.mark.parametrize(
    "header", ["MTBF", "mtbf (hrs)", "M.T.B.F.", "MTBUR", "Mean time between failures"]
)
def test_a_constant_rate_gives_the_poisson_stock(header):
    report = xlspares.underage(radio(header), hours=[100, 3000], fleet_size=20, underage_cost=95e3)
    assert column(report, "stock") == stats.poisson.ppf(0.95, [1, 30]).tolist()
    assert column(report, "failed") == approx(stats.expon.cdf([100, 3000], scale=2000))
    assert warned(report, "constant failure rate")


def test_an_mtbf_on_another_sheet_is_a_constant_rate_too():
    parts = {"Assembly": ["Radio"], "Part number": ["R1"], "Unit cost": [5000]}
    report = xlspares.underage(parts, with_={"Part number": ["R1"], "MTBF": [2000]})
    assert column(report, "life", "assemblies") == ["constant rate, assumed"]


@pytest.mark.parametrize(
    ("table", "wears_out", "advice"),
    [
        (radio("Mean life"), None, "replace only if it wears out"),
        (radio(Wears_out="yes"), None, "replace"),
        (radio(Weibull_shape=3), None, "replace"),
        (radio(Wears_out="no"), True, "run to failure"),
        (radio(Weibull_shape=0.8), True, "run to failure"),
        (radio(Weibull_shape=1.1), None, "run to failure"),
        (radio(Shape="round"), None, "replace only if it wears out"),
    ],
)
def test_only_stated_wear_out_is_advised_on_and_a_row_beats_the_setting(table, wears_out, advice):
    report = xlspares.underage(table, failure_cost=30_000, wears_out=wears_out)
    assert column(report, "advice", "assemblies") == [advice]
    assert any("replace Radio" in line for line in report.headline) == (advice == "replace")


@pytest.mark.parametrize("hours", [1500, 5000, 90_000])
def test_the_units_that_planned_replacement_would_use_are_told_beside_the_stock(hours):
    report = xlspares.underage(radio(Wears_out=1), failure_cost=3e4, hours=hours, fleet_size=50)
    age = report.tables["assemblies"][0]["replacement_age"]
    spells = np.minimum(lives(np.random.default_rng(0), [2000], [2], (3000, 130)), age)
    told = re.search(r"would use about ([\d,]+)", " ".join(report.warnings))[1].replace(",", "")
    assert int(told) == approx(50 * np.sum(spells.cumsum(axis=1) <= hours) / 3000, rel=0.02)


def test_a_blank_beside_stated_wear_out_is_a_constant_rate_with_a_warning():
    table = {"Assembly": ["A", "A"], "Life": [900, 2000], "Unit cost": [100, 100]}
    blank, typed = (
        xlspares.underage(table | {"Wears out": ["yes", second]}, failure_cost=3000)
        for second in (None, "no")
    )
    assert blank.tables["assemblies"][0] == typed.tables["assemblies"][0]
    assert warned(blank, "D3", "constant rate")


def test_a_shape_that_contradicts_its_row_is_refused():
    message = refusal(xlspares.underage, radio(Wears_out="yes", Weibull_shape=1))
    assert "E2" in message
    assert "disagree" in message


@pytest.mark.parametrize(("underage_cost", "least", "most"), [(0, 0, 0), (1e15, 30, 36)])
def test_extreme_underage_costs_give_a_finite_stock(underage_cost, least, most):
    report = xlspares.underage(radio(), hours=1000, fleet_size=20, underage_cost=underage_cost)
    assert least <= column(report, "stock")[0] <= most


def test_the_report_says_nothing_of_the_state_of_the_source():
    report = xlspares.underage(CASES / "repeat_failures.csv", fleet_size=20, failure_cost=5000)
    text = json.dumps(report.to_dict()) + " ".join(report.assumptions)
    assert "Kontrec" in text
    assert "damaged" not in text
    assert "reconstruct" not in text
