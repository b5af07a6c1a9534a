import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import xlspares
from tests.cases import refusal, warned
from xlspares.models.life import prediction
from xlspares.models.life.weibull import Sample, fit_shape

HEADER = ["Time (hours)", "Failed", "Count"]
PUMPS = [HEADER, *([t, "F", 1] for t in (1800, 2900, 3700, 4600, 5200)), [5200, "S", 5]]


def plan_for(data, **settings):
    return xlspares.new_fleet(data, **settings).tables["plan"][0]


@pytest.mark.parametrize(
    ("name", "units", "expected"),
    [
        ("bearing_cage", 40, (2.035319, 11_792.178, 637.210, 602.443)),
        ("ball_bearings", 100, (2.101847, 81.874559, 3.13778, 2.08208)),
    ],
)
def test_published_life_data(shared_data, name, units, expected):
    report = xlspares.new_fleet(shared_data / "life" / f"{name}.csv", units=units)
    row = report.tables["plan"][0]
    assert (row["beta"], row["eta"], row["classical_bound"], row["first_failure_bound"]) == approx(
        expected, rel=3e-6
    )
    if name == "ball_bearings":
        assert report.tables["failures"][4]["bound"] == approx(10.3494, rel=2e-5)


def test_the_power_law_fit_of_three_repaired_systems(shared_data):
    row = plan_for(shared_data / "life" / "crow_3systems.csv", units=3, observed_hours=2000)
    assert (row["beta"], row["lambda"]) == approx((0.452999, 0.362239), abs=1e-6)


def test_five_failures_among_ten_pumps():
    report = xlspares.new_fleet(
        PUMPS, units=40, hours_per_day=8, lead_time_days=60, period=(0, 3000), repair="minimal"
    )
    row = report.tables["plan"][0]
    assert (row["beta"], row["eta"], row["classical_bound"], row["first_failure_bound"]) == approx(
        (2.723254, 5996.650, 677.235, 115.944), rel=5e-6
    )
    assert (row["classical_order_day"], row["order_day"]) == approx((24.65, -45.51), abs=0.005)
    assert (row["classical_quantity"], row["quantity"]) == (9, 18)
    assert warned(report, "very wide")


def test_a_units_row_a_total_and_flags_with_decimals_change_nothing():
    rows = [
        ["Part number", *HEADER],
        [None, "-", "-", "-"],
        *(["A", t, "1.0" if f == "F" else "0.0", n] for t, f, n in PUMPS[1:]),
        ["Total", 23_400, 5, 10],
    ]
    assert plan_for(rows, units=40)["beta"] == approx(2.723254)


def test_heavy_censoring():
    row = plan_for([HEADER, *([t, 1, 1] for t in range(1, 6)), [6, 0, 100]], units=1)
    assert (row["beta"], row["eta"]) == approx((1.215545, 71.83222), rel=1e-6)


@pytest.mark.parametrize("rank", [1, 3])
def test_the_default_bound_holds_nine_times_in_ten_and_the_classical_one_does_not(rank):
    chance, conditional, classical = np.random.default_rng(rank), [], []
    for _ in range(400):
        times = np.sort(1000 * chance.weibull(2.5, 10))[:5]
        sample = Sample(times, np.ones(5), times, np.array([1.0, 1, 1, 1, 6]))
        shape = fit_shape([sample])
        shapes, weights = prediction.shape_weights([sample])
        posterior = prediction.Posterior(shapes, weights, sample.log_total(shapes), 5)
        bounds = (
            posterior.log_bound(40, 0.9, rank),
            prediction.classical_log_bound(shape, sample.log_scale(shape), 40, 0.9, rank),
        )
        future = np.sort(1000 * chance.weibull(2.5, (50, 40)))[:, rank - 1]
        conditional.append(np.mean(future > np.exp(bounds[0])))
        classical.append(np.mean(future > np.exp(bounds[1])))
    assert np.mean(conditional) == approx(0.9, abs=0.025)
    assert np.mean(classical) < 0.75


def test_a_similar_part_lends_its_shape_and_the_bayesian_bound_its_scale_too():
    now, old = (
        np.array([1800, 2900, 3700, 4600, 5200]) / 5e3,
        np.array([900, 1500, 1900, 2400]) / 5e3,
    )
    rows = [
        [*HEADER, "Sample", "Part number"],
        *([*r, None, "new"] for r in PUMPS[1:]),
        *([5e3 * t, 1, 1, "historical", "old"] for t in old),
    ]
    row = plan_for(rows, units=40)

    def total(b):
        return (now**b).sum() + 5 * now[-1] ** b

    def weight(b):
        return b**3 * now.prod() ** b / total(b) ** 5 * b**3 * old.prod() ** b / (old**b).sum() ** 4

    t, beta = row["first_failure_bound"] / 5e3, row["beta"]
    holds = integrate.quad(lambda b: weight(b) * (1 + 40 * t**b / total(b)) ** -5, 0, 30, epsabs=0)[
        0
    ]
    assert holds / integrate.quad(weight, 0, 30, epsabs=0)[0] == approx(0.9, abs=1e-6)
    pooled = total(beta) + (old**beta).sum()
    assert (1 + 40 * (row["bayesian_bound"] / 5e3) ** beta / pooled) ** -9 == approx(0.9)


def test_the_bayesian_quantity_is_a_negative_binomial_quantile():
    row = plan_for(PUMPS, units=40, period=(1000, 3000), shape=2, repair="minimal")
    total = sum(t**2 * n for t, _, n in PUMPS[1:])
    assert row["bayesian_quantity"] == stats.nbinom.ppf(0.9, 5, total / (total + 40 * 8e6))


def test_a_larger_fleet_fails_sooner_and_needs_more():
    rows = list(xlspares.new_fleet(PUMPS, units=40, period=(0, 3000)).tables["fleet_sizes"])
    assert np.all(np.diff([row["first_failure_bound"] for row in rows]) < 0)
    assert np.all(np.diff([row["quantity"] for row in rows]) > 0)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[13_760, 1, 1], [9000, 0, 4]], "no finite"),
        ([[500, 0, 4]], "no failure"),
        ([[500, 1, 3]], "no finite"),
        ([[500, 1, 1], [900, 0, 4]], "one failure"),
    ],
)
def test_data_that_show_no_shape_ask_for_one_and_then_use_it(rows, cause):
    message = refusal(xlspares.new_fleet, [HEADER, *rows], units=10)
    assert cause in message
    assert "shape" in message
    row = plan_for([HEADER, *rows], units=10, shape=2)
    failures, total = max(sum(f * n for _, f, n in rows), 1), sum(t * t * n for t, _, n in rows)
    assert row["eta"] == approx(np.sqrt(total / failures))
    assert (1 + 10 * row["first_failure_bound"] ** 2 / total) ** -failures == approx(0.9)


def test_where_minimal_repair_asks_for_far_more_the_headline_gives_the_renewal_quantity():
    rows = [HEADER, [420, 1, 1], [550, 1, 1], [610, 1, 1], [700, 0, 1], [300, 0, 4]]
    settings = {"units": 6, "period": (0, 1000), "hours_per_year": 365}
    report = xlspares.new_fleet(rows, repair="minimal", **settings)
    row = plan_for(rows, **settings)
    assert f"only about {row['quantity']} if they are replaced" in report.headline[0]
    assert row["order_day"] == row["first_failure_bound"]


def test_a_bound_too_large_to_state_is_not_called_small():
    report = xlspares.new_fleet([HEADER, [1e9, 0, 1e9]], units=1, shape=0.05)
    assert report.tables["plan"][0]["first_failure_bound"] is None
    assert "too far off" in report.headline[0]
    assert "or less" not in " ".join((*report.headline, *report.warnings))
