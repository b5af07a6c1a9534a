import numpy as np
from pytest import approx
from scipy import stats

import xlspares
from tests.cases import column, refusal, warned

MEASURES = ("correlation", "mae", "rmse", "rae", "rrse")


def fleet(rows=30, seed=0, **more):
    chance = np.random.default_rng(seed)
    waiting, defects = chance.uniform(0, 2000, rows), chance.integers(5, 40, rows)
    flown = 500 - 0.1 * waiting + chance.normal(0, 15, rows)
    return {
        "Aircraft": list(range(rows)),
        "Hours flown": flown,
        "AWP hours": waiting,
        "Total defects": defects,
        **more,
    }


def test_the_answer_is_wekas(shared_data):
    row = xlspares.drivers(shared_data / "checks" / "fleet_log.csv").tables["plan"][0]
    assert row["intercept"] == approx(373.7202, abs=5e-5)
    assert row["coefficients"] == approx(
        {"Downtime hours": -0.0187, "AWP hours": -0.0367}, abs=5e-5
    )
    assert [row[key] for key in MEASURES] == approx(
        [0.8775, 15.3097, 17.5103, 0.488381, 0.479539], abs=5e-5
    )
    assert [row[f"loo_{key}"] for key in MEASURES] == approx(
        [0.8006, 19.5818, 22.256, 0.580041, 0.565968], abs=5e-5
    )


def test_the_slope_and_its_interval_are_scipys():
    data = fleet()
    report, line = xlspares.drivers(data), stats.linregress(data["AWP hours"], data["Hours flown"])
    top, margin = report.tables["drivers"][0], stats.t.ppf(0.975, 28) * line.stderr
    assert (top["coefficient"], top["low"], top["high"]) == approx(
        (line.slope, line.slope - margin, line.slope + margin)
    )
    assert column(report, "verdict", "drivers") == ["fewer hours", "dropped"]
    assert "AWP hours is the strongest" in report.headline[0]


def test_drivers_are_ranked_whatever_their_units():
    data = fleet(Storms=np.arange(30) % 3 / 1000)
    data["Hours flown"] -= 20_000 * data["Storms"]
    ranked = xlspares.drivers(data).tables["drivers"]
    assert [row["driver"] for row in ranked][:2] == ["AWP hours", "Storms"]
    assert abs(ranked[1]["coefficient"]) > abs(ranked[0]["coefficient"])


def test_each_year_is_fitted_alone():
    data = fleet(Year=[2023] * 15 + [2024] * 15)
    first = xlspares.drivers({key: values[:15] for key, values in data.items()})
    report = xlspares.drivers(data)
    assert column(report, "year") == [2023, 2024]
    assert report.tables["plan"][0] == first.tables["plan"][0]


def test_identifiers_availability_and_constants_are_no_drivers():
    data = fleet(Base=[3] * 30, ID=range(30))
    report = xlspares.drivers(data | {"Availability (%)": data["Hours flown"] / 6})
    assert list(report.tables["plan"][0]["coefficients"]) == ["AWP hours"]
    assert warned(report, "ID and Availability (%)")
    assert warned(report, "same for every aircraft", "Base")


def test_equal_hours_leave_nothing_to_explain():
    report = xlspares.drivers(fleet() | {"Hours flown": [300] * 30})
    row = report.tables["plan"][0]
    assert (row["intercept"], row["coefficients"], row["rae"]) == (300, {}, None)
    assert "no driver" in report.headline[0]


def test_few_aircraft_get_a_warning_and_fewer_a_refusal():
    assert warned(xlspares.drivers(fleet(6)), "too few")
    assert "too few aircraft" in refusal(xlspares.drivers, fleet(2))
