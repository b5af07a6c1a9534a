import numpy as np
import pytest
from pytest import approx

from xlspares.models.life.new_fleet import SpareCounts, WeibullFit
from xlspares.models.life.renewal import UnitAges
from xlspares.models.life.weibull import Sample
from xlspares.models.life.weibull_mixture import Lives, renewal_quantities


def sample(failures, running=()):
    ends = np.array([*failures, *running], float)
    return Sample(np.array(failures, float), np.ones(len(failures)), ends, np.ones(len(ends)))


PUMPS = sample([1800, 2900, 3700, 4600, 5200], [5200] * 5)


def test_fit_bounds_and_quantities_match_values_computed_independently():
    fit = WeibullFit.of(PUMPS, (), None)
    assert (fit.shape, fit.scale) == approx((2.723254, 5996.65))
    (first,) = fit.bounds(40, 0.9)
    assert (first.bound, first.classical_bound) == approx((115.944, 677.235), rel=1e-4)
    (counts,) = fit.quantities(np.array([40.0]), (0, 3000), 0.9, "minimal")
    assert (counts.quantity, counts.classical_quantity) == (18, 9)


@pytest.mark.parametrize("period", [(0, 2400), (1500, 6000), (0, 400_000)])
def test_each_size_of_fleet_has_the_quantity_that_the_renewal_model_gives_it_alone(period):
    lives = WeibullFit.of(PUMPS, (), None)._for_counts(UnitAges.of(0)).lives(34, 0.9)
    one = Lives(np.array([3.3]), np.array([-3.3 * np.log(2000)]), np.ones(1))
    sets, sizes = (lives, one), np.array([1.0, 40, 3000])
    alone = [
        [own.renewals(UnitAges.of(0, size), *period).quantile(0.9, own.weights) for own in sets]
        for size in sizes
    ]
    assert renewal_quantities(sets, UnitAges.of(0), sizes, period, 0.9).tolist() == alone


def test_a_similar_part_lends_its_shape_only_to_a_part_that_cannot_show_one():
    assert WeibullFit.of(PUMPS, (sample([10, 900]),), None).shape == approx(2.723254)
    unfailed = sample([], [1000])
    assert WeibullFit.of(unfailed, (PUMPS,), None).shape == approx(2.723254)
    assert WeibullFit.of(unfailed, (), None) is None


def test_one_failure_predicts_only_with_a_given_shape():
    scant = sample([500], [900])
    assert not WeibullFit.of(scant, (), None).can_predict
    assert WeibullFit.of(scant, (), 2.0).can_predict


@pytest.mark.parametrize("repair", ["minimal", "renewal"])
def test_a_period_far_beyond_the_data_has_no_quantity(repair):
    fit = WeibullFit.of(PUMPS, (), None)
    assert fit.quantities(np.array([40.0]), (0, 1e12), 0.9, repair) == [SpareCounts()]
