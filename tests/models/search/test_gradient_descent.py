import numpy as np
import pytest
from scipy import optimize

from xlspares.models.search.gradient_descent import minimise


@pytest.mark.parametrize("seed", range(20))
def test_rosenbrock_is_solved_from_random_starts(seed):
    start = np.random.default_rng(seed).uniform(-2, 2, 2)
    found = minimise(
        lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2,
        start,
        optimize.rosen_der,
        tolerance=1e-3,
    )
    assert found.converged
    assert found.point == pytest.approx([1, 1], abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_a_convex_function_has_the_minimum_that_scipy_finds(seed):
    chance = np.random.default_rng(seed)
    slopes, offsets = chance.normal(size=(8, 4)), chance.normal(size=8)

    def function(x):
        return np.logaddexp.reduce(slopes @ x + offsets) + 0.1 * x @ x

    assert minimise(function, np.zeros(4)).point == pytest.approx(
        optimize.minimize(function, np.zeros(4), tol=1e-10).x, abs=1e-5
    )


def test_running_out_of_iterations_is_not_called_convergence():
    assert not minimise(optimize.rosen, [-1.2, 1], most_iterations=3).converged


@pytest.mark.parametrize("gradient", [None, lambda x: 0.5 * x])
def test_one_step_learns_a_parabolas_curvature_and_the_next_is_newtons(gradient):
    first, second = (
        minimise(lambda x: 0.25 * x @ x, [8.0], gradient, most_iterations=steps).point
        for steps in (1, 2)
    )
    assert (first, second) == (pytest.approx([4]), pytest.approx([0], abs=1e-6))


def test_after_backtracking_the_step_is_that_of_the_papers_equation_6():
    def function(x):
        return 0.1 * x[0] ** 2 + 1.5 * x[1] ** 2

    hessian, point = np.array([0.2, 3]), np.array([100.0, 1.0])
    g = hessian * point
    # On a quadratic, equation 7 gives the curvature along the last gradient.
    gamma, point = g @ (hessian * g) / (g @ g), point - g
    alpha, g = 1.0, hessian * point
    while function(point - alpha / gamma * g) >= function(point) - 1e-4 * alpha / gamma * g @ g:
        alpha *= 0.8
    expected = point - (alpha * (1 / gamma - 1) + 1) * g
    assert alpha < 1
    assert minimise(function, [100, 1], most_iterations=2).point == pytest.approx(expected)
