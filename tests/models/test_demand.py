import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlspares.models.demand import intermittent
from xlspares.models.demand.change_points import present_level_from
from xlspares.models.demand.cover import peak_demand
from xlspares.models.demand.forecasting import FEWEST_PERIODS, forecast
from xlspares.models.demand.record import DemandRecord
from xlspares.models.demand.replay import Replay, predicted_fill_rate


def test_the_forecast_variance_covers_the_error_of_a_rate_from_a_short_history():
    rng, fitted, lead = np.random.default_rng(0), FEWEST_PERIODS - 1, 30
    rate = rng.uniform(1, 6, 4000)
    history = rng.poisson(rate[:, None], (4000, fitted)).astype(float)
    found = forecast(history, np.full(4000, float(lead)), np.ones(4000))
    mean = found.rate * lead
    # Over so long a lead time, most of the squared error is the rate's own.
    squared_error = np.mean((rng.poisson(rate * lead) - mean) ** 2)
    assert np.mean(mean * found.variance_to_mean) == approx(squared_error, rel=0.2)


def test_after_demand_changes_the_estimate_is_nearer_its_new_level():
    rising = np.repeat([2.0, 10.0], 12)
    up, down = intermittent.estimate(
        DemandRecord.of(np.array([rising, rising[::-1]])), np.zeros(2)
    ).rate
    # The later half is newer by half the history, and the half-life is 0.6 of it.
    later = 2 ** (0.5 / 0.6)
    assert (up, down) == approx(np.array([2 + 10 * later, 10 + 2 * later]) / (1 + later))


def test_the_occurrence_posterior_is_that_of_the_beta_that_made_the_data():
    rng = np.random.default_rng(0)
    seen = rng.binomial(20, rng.beta(3, 9, 50_000)).astype(float)
    mean, cv2 = intermittent._occurrence_posterior(seen, np.full(len(seen), 20.0))
    # The mean of an extreme count is deliberately kept near the part's own frequency.
    usual = np.unique(seen, return_index=True)[1][1:12]
    posterior = stats.beta(3 + seen[usual], 9 + 20 - seen[usual])
    assert mean[usual] == approx(posterior.mean(), rel=0.03)
    assert cv2[usual] == approx(posterior.var() / posterior.mean() ** 2, rel=0.03)


def test_a_part_never_demanded_gets_the_lot_size_at_its_price_up_to_the_lists_median():
    log_price = np.append(np.linspace(-3, 3, 400), [-2, 2])
    size = 30 * np.exp(-0.8 * log_price)
    history = np.outer(size, np.ones(12))
    history[-2:] = 0
    assert intermittent.estimate(DemandRecord.of(history), log_price).size[-2:] == approx(
        [30, size[-1]], rel=0.05
    )


def test_the_spread_of_sizes_is_their_sample_variance_over_their_squared_mean():
    history = np.array([[1.0, 9, 2, 4]])
    found = intermittent.estimate(DemandRecord.of(history), np.zeros(1)).size_cv2
    assert found == approx(stats.variation(history, axis=1, ddof=1) ** 2)


@pytest.mark.parametrize("lead", [0.3, 1, 1.2, 2.5, 4])
def test_peak_demand_is_the_largest_window_that_spans_the_lead_time(lead):
    history = np.random.default_rng(0).poisson(3, (20, 12)).astype(float)
    window = np.ones(int(np.ceil(lead)))
    expected = [np.convolve(row, window).max() for row in history]
    assert peak_demand(history, np.full(20, lead)).tolist() == expected


@pytest.mark.parametrize("lead", [1, 5])
def test_the_predicted_fill_rate_is_what_a_replay_of_poisson_demand_gives(lead):
    history = np.random.default_rng(0).poisson(2, (200, 300)).astype(float)
    leads, stock = np.full(200, float(lead)), np.full(200, 2 * lead)
    replayed = Replay.of(DemandRecord.of(history), leads, 280).fill_rate(stock)
    assert predicted_fill_rate(2 * leads, np.ones(200), leads, stock) == approx(replayed, abs=0.01)


@pytest.mark.parametrize(("shape", "chance"), [(1e6, 0.999995), (0.5, 0.1), (0.1, 0.02)])
def test_steady_demand_is_hardly_ever_taken_to_have_changed(shape, chance):
    history = np.random.default_rng(0).negative_binomial(shape, chance, (4000, 60))
    assert np.count_nonzero(present_level_from(DemandRecord.of(1.0 * history))) <= 4


@pytest.mark.parametrize(("before", "after"), [(3, 0), (1, 5), (10, 3)])
def test_a_clear_change_is_dated_to_within_a_few_periods(before, after):
    history = np.random.default_rng(0).poisson([before] * 36 + [after] * 12, (500, 48))
    assert np.mean(abs(present_level_from(DemandRecord.of(1.0 * history)) - 36) <= 2) > 0.9
