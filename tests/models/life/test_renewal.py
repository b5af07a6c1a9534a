import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlspares.models.life.renewal import UnitAges, failures_by, failures_in, weibull

WORN = weibull(3.3, np.log(2000))


def simulated(shape, scale, ages, start, end, runs=20_000):
    rng = np.random.default_rng(1)
    ages = np.tile(np.asarray(ages, float), (runs, 1))
    when = (
        scale * ((ages / scale) ** shape + rng.exponential(size=ages.shape)) ** (1 / shape) - ages
    )
    count = np.zeros(runs)
    while (when <= end).any():
        count += ((when > start) & (when <= end)).sum(axis=1)
        when += scale * rng.weibull(shape, when.shape)
    return count


@pytest.mark.parametrize(
    ("fleet", "hours", "mean", "quantity"),
    [
        (UnitAges.of(0, 40), 2400, 36.829, 41),
        (UnitAges.of(0, 40), 6000, 115.950, 122),
        (UnitAges.of([200, 1000, 1800], 20), 600, 20.781, 25),
    ],
)
def test_the_check_values(fleet, hours, mean, quantity):
    counts = failures_in(WORN, fleet, 0, hours)
    assert (counts.mean[0], counts.quantile(0.9)) == (approx(mean, abs=2e-3), quantity)
    assert failures_by(WORN, fleet, hours).mean[-1] == approx(mean, abs=2e-3)


@pytest.mark.parametrize("units", [1, 30, 5000, 10**6])
@pytest.mark.parametrize("period", [(0, 900), (500, 900), (899.9, 900), (0, 90_000)])
def test_a_constant_rate_gives_a_poisson_count_at_any_age(units, period):
    counts = failures_in(weibull(1, np.log(700)), UnitAges.of([0, 4000], units), *period)
    poisson = stats.poisson(2 * units * (period[1] - period[0]) / 700)
    assert counts.mean[0] == approx(poisson.mean(), rel=1e-3)
    assert counts.quantile(0.95) == approx(
        poisson.ppf(0.95), rel=1e-3, abs=int(counts.is_normal[0])
    )
    levels = np.floor(poisson.mean()) + np.array([-3, 0, 2])
    excess = (poisson.mean() - levels) * poisson.sf(levels) + poisson.mean() * poisson.pmf(levels)
    assert counts.excess(levels)[0] == approx(excess, abs=1e-3 * poisson.mean())


@pytest.mark.parametrize("shape", [0.4, 0.8, 2, 8])
@pytest.mark.parametrize("period", [(0, 1500), (1300, 2000), (0, 8000), (0, 70_000)])
def test_mixed_ages_match_a_simulation(shape, period):
    ages = [0, 0, 0, 150, 600, 600, 1100]
    seen = simulated(shape, 1000, ages, *period, runs=5000)
    counts = failures_in(weibull(shape, np.log(1000)), UnitAges.of(ages), *period)
    assert counts.mean[0] == approx(seen.mean(), rel=0.02)
    assert counts.sd[0] == approx(seen.std(), rel=0.06)
    assert counts.quantile(0.9) == approx(np.quantile(seen, 0.9), rel=0.02, abs=1)


def test_very_many_ages_are_grouped_with_little_loss():
    ages = np.random.default_rng(2).uniform(0, 2500, 300)
    fleet = UnitAges.of(ages)
    assert len(fleet.ages) <= 33 and fleet.units.sum() == 300
    mean = simulated(3.3, 2000, ages, 0, 500, runs=4000).mean()
    assert failures_in(WORN, fleet, 0, 500).mean[0] == approx(mean, rel=0.005)


def test_lives_are_tried_together_and_mixed_by_weight():
    counts = failures_in(weibull([1, 1], np.log([100, 1000])), UnitAges.of(0, 5), 0, 1000)
    mixed = 0.2 * stats.poisson.cdf(range(99), 50) + 0.8 * stats.poisson.cdf(range(99), 5)
    assert counts.quantile(0.85, np.array([0.2, 0.8])) == np.argmax(mixed >= 0.85)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [0.05, 1, 500])
@pytest.mark.parametrize("log_scale", [-60, 0, 60])
def test_absurd_lives_still_give_a_count(shape, log_scale):
    for start in (0, 5):
        counts = failures_in(weibull(shape, log_scale), UnitAges.of([0, 30], 3), start, 10)
        assert 0 <= counts.mean[0] < np.inf and counts.quantile(0.9) >= 0
