import numpy as np
from pytest import approx

from xlspares.models.demand.forecasting import FEWEST_PERIODS, DemandModel
from xlspares.models.demand.record import DemandRecord


def test_the_forecast_variance_covers_the_error_of_a_rate_from_a_short_history():
    rng, fitted, lead = np.random.default_rng(0), FEWEST_PERIODS - 1, 30
    rate = rng.uniform(1, 6, 4000)
    history = rng.poisson(rate[:, None], (4000, fitted)).astype(float)
    leads = np.full(4000, float(lead))
    found = DemandModel(DemandRecord.of(history), leads, np.ones(4000)).forecast(leads)
    mean = found.rate * lead
    # Over so long a lead time, most of the squared error is the rate's own.
    squared_error = np.mean((rng.poisson(rate * lead) - mean) ** 2)
    assert np.mean(mean * found.variance_to_mean) == approx(squared_error, rel=0.2)
