"""What `drivers` names, on logs whose truth is known because they were made up."""

from itertools import permutations

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import xlspares
from tests.cases import PLAN_CASES
from xlspares.models.drivers.significance import findings


def by_driver(report):
    return {row["driver"]: row for row in report.tables["drivers"]}


def named(years):
    count = years[0][0].shape[1]
    found = findings(years, np.zeros((count, count), bool))
    return {finding.attribute for year in found for finding in year}


def nested(per_hour_in_work, per_hour_waiting, seed=0, headers=("Downtime hours", "AWP hours")):
    chance = np.random.default_rng(seed)
    in_work, waiting = chance.uniform(500, 1200, 30), chance.uniform(0, 2500, 30)
    flown = 900 + per_hour_in_work * in_work + per_hour_waiting * waiting + chance.normal(0, 8, 30)
    columns = dict(zip(headers, (in_work + waiting, waiting), strict=True))
    return {"Hours flown": flown, **columns, "Total defects": chance.integers(5, 40, 30)}


def test_awaiting_parts_is_named_as_part_of_downtime():
    report = xlspares.drivers(PLAN_CASES.with_name("advice") / "nested_drivers.csv")
    rows = by_driver(report)
    assert "AWP hours, as part of Downtime hours, also goes with fewer hours" in report.headline[0]
    assert (rows["AWP hours"]["verdict"], rows["AWP hours"]["overlap"]) == (
        "fewer hours",
        "part of Downtime hours",
    )
    assert rows["AWP hours"]["correlation"] == approx(-0.98, abs=0.005)
    assert rows["Total defects"]["effect"] is None


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("per_hour_waiting", [-0.04, -0.1, -0.2])
def test_a_parts_effect_includes_what_it_adds_to_the_total(per_hour_waiting, seed):
    rows = by_driver(xlspares.drivers(nested(-0.1, per_hour_waiting, seed)))
    assert rows["AWP hours"]["verdict"] == rows["Downtime hours"]["verdict"] == "fewer hours"
    assert rows["AWP hours"]["effect"] == approx(per_hour_waiting, rel=0.2)


def test_a_part_that_costs_nothing_is_not_said_to_add_hours():
    report = xlspares.drivers(nested(-0.1, 0))
    waiting = by_driver(report)["AWP hours"]
    assert waiting["verdict"] in ("unclear", "dropped")
    assert "Downtime hours, apart from AWP hours, is the strongest" in report.headline[0]


@pytest.mark.parametrize(
    ("headers", "overlap"),
    [
        (("NMC hours", "Awaiting spares"), "part of NMC hours"),
        (("Total snags", "Engine snags"), "part of Total snags"),
        (("Downtime hours", "Cannibalisations"), "tracks Downtime hours"),
    ],
)
def test_a_column_is_a_part_only_if_its_header_allows_it(headers, overlap):
    rows = by_driver(xlspares.drivers(nested(-0.1, -0.1, headers=headers)))
    assert rows[headers[1]]["overlap"] == overlap


def test_a_column_that_exceeds_the_total_is_no_part_of_it():
    data = nested(-0.1, -0.1)
    rows = by_driver(xlspares.drivers(data | {"AWP hours": data["AWP hours"] + 1000}))
    assert rows["AWP hours"]["overlap"] == "tracks Downtime hours"


def test_copies_and_exact_sums_are_all_named():
    data = nested(-0.1, -0.1)
    data |= {"Work hours": data["Downtime hours"] - data["AWP hours"], "Lost": data["AWP hours"]}
    rows = by_driver(xlspares.drivers(data))
    assert {rows[name]["verdict"] for name in ("Downtime hours", "AWP hours", "Lost")} == {
        "fewer hours"
    }


def test_a_lone_drivers_effect_is_its_slope_whatever_the_order_of_the_rows():
    data = nested(0, -0.1)
    del data["Downtime hours"]
    report = xlspares.drivers(data)
    line = stats.linregress(data["AWP hours"], data["Hours flown"])
    assert by_driver(report)["AWP hours"]["effect"] == approx(line.slope)
    assert xlspares.drivers({k: v[::-1] for k, v in data.items()}).headline == report.headline


def test_of_all_the_orders_of_five_aircraft_few_name_a_driver():
    columns = np.array([[1.0, 2], [2, 1], [3, 5], [5, 3], [9, 8]])
    hits = [named([(columns, np.array(flown))]) for flown in permutations([1.0, 2, 3.2, 5, 9])]
    assert 0 < np.mean(list(map(bool, hits))) <= 0.05


def test_noise_of_any_size_and_kind_names_a_driver_in_under_one_report_in_twenty():
    chance, alarms = np.random.default_rng(0), []
    for run in range(600):
        rows, count, years = chance.integers((5, 1, 1), (50, 12, 4))
        shared = chance.normal(size=(years, rows, 1)) * chance.choice([0, 1, 3])
        columns = chance.normal(size=(years, rows, count)) + shared
        flown = chance.normal(size=(years, rows))
        if run % 2:
            columns, flown = np.exp(columns), -np.exp(flown)
        alarms.append(bool(named(list(zip(columns, flown, strict=True)))))
    assert np.mean(alarms) <= 0.05


def test_real_drivers_are_found_and_idle_columns_beside_them_are_not():
    chance, found = np.random.default_rng(0), []
    for _ in range(80):
        columns = chance.normal(size=(30, 5))
        found.append(named([(columns, chance.normal(size=30) - columns[:, :2].sum(axis=1))]))
    assert np.mean([{0, 1} <= one for one in found]) >= 0.9
    assert np.mean([bool(one - {0, 1}) for one in found]) <= 0.075


def test_the_years_of_a_report_share_the_chance_of_a_false_alarm():
    # Of the 120 orders of five aircraft, one fits this well: enough for one year, and not for ten.
    year = {"Hours flown": [900, 801, 699, 502, 100], "AWP hours": [0, 100, 200, 400, 800]}
    assert "AWP hours is the strongest" in xlspares.drivers(year).headline[0]
    decade = {key: values * 10 for key, values in year.items()} | {"Year": np.arange(50) // 5}
    report = xlspares.drivers(decade)
    assert all("no driver" in line for line in report.headline)
    assert {(row["verdict"], row["regression_verdict"]) for row in report.tables["drivers"]} == {
        ("unclear", "fewer hours")
    }
