import numpy as np
from pytest import approx
from scipy import stats

from xlspares.models.demand import intermittent
from xlspares.models.demand.record import DemandRecord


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
