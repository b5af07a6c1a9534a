"""TADSS is the transformed accelerated double step size method of gradient descent.

With gradient g, and alpha found by backtracking along -g / gamma:

    psi = alpha (1 / gamma - 1) + 1        next x = x - psi g
    next gamma = 2 (f(next x) - f(x) + psi |g|^2) / (psi^2 |g|^2), or 1 if that is not positive

It follows Kontrec and Petrović (2016), equations 6 and 7, with one safeguard.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats

_SUFFICIENT_FALL, _BACKTRACK = 1e-4, 0.8
_SHORTEST_STEP = 1e-16


@dataclass(frozen=True)
class Minimum:
    point: Floats
    value: float
    converged: bool
    """This says that the gradient vanished, or that no step could lower the value."""


def minimise(
    function: Callable[[Floats], float],
    start: ArrayLike,
    gradient: Callable[[Floats], Floats] | None = None,
    tolerance: float = 1e-8,
    most_iterations: int = 100_000,
) -> Minimum:
    """Return a local minimum. With no `gradient`, central differences are used.

    >>> minimise(lambda x: (x[0] - 3) ** 2 + 10 * x[1] ** 2, [0, 1]).point.round(5).tolist()[0]
    3.0
    """
    point = np.atleast_1d(np.asarray(start, float))
    value, gamma = function(point), 1.0

    def passes_armijo(step: float) -> bool:
        return function(point - step * g) < value - _SUFFICIENT_FALL * step * norm_squared

    for _ in range(most_iterations):
        g = gradient(point) if gradient else _differences(function, point)
        norm_squared = float(g @ g)
        if norm_squared <= tolerance**2:
            return Minimum(point, value, True)

        alpha = 1.0
        while not passes_armijo(alpha / gamma):
            alpha *= _BACKTRACK
            if alpha / gamma < _SHORTEST_STEP:
                return Minimum(point, value, True)
        psi = alpha * (1 / gamma - 1) + 1
        # As printed the method always takes this step, and can then diverge.
        if not passes_armijo(psi):
            psi = alpha / gamma
        point, before = point - psi * g, value
        value = function(point)
        gamma = 2 * (value - before + psi * norm_squared) / (psi**2 * norm_squared)
        gamma = gamma if gamma > 0 else 1.0
    return Minimum(point, value, False)


def _differences(function: Callable[[Floats], float], point: Floats) -> Floats:
    nudges = np.diag(6e-6 * np.maximum(np.abs(point), 1))
    return np.array([(function(point + n) - function(point - n)) / (2 * n.sum()) for n in nudges])
