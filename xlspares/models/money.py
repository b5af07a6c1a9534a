"""Prices are counted in whole coins, so that a plan which exactly meets its budget is seen to."""

import math
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats

_MOST_DECIMALS = 6


@dataclass(frozen=True)
class Coin:
    """A coin is the largest amount of which every price is a multiple, where there is one.

    >>> coin = Coin.of(np.array([0.1, 0.25]))
    >>> coin.count(np.array([0.1, 0.25])).tolist(), coin.within(0.33), coin.amount(6)
    ([2.0, 5.0], 6.0, 0.3)
    """

    numerator: int = 1
    denominator: int = 1
    exact: bool = False

    @classmethod
    def of(cls, prices: Floats) -> "Coin":
        for decimals in range(_MOST_DECIMALS + 1):
            scaled = prices * 10.0**decimals
            whole = np.rint(scaled)
            if whole.max(initial=0) > 1e15:
                break
            if np.all(np.abs(scaled - whole) <= 1e-14 * scaled):
                return cls(int(np.gcd.reduce(whole.astype(np.int64))) or 1, 10**decimals, True)
        return cls()

    def count(self, prices: Floats) -> Floats:
        return np.rint(prices * self.denominator / self.numerator) if self.exact else prices

    def within(self, budget: float) -> float:
        """Return the number of coins that a budget holds."""
        coins = budget * self.denominator / self.numerator * (1 + 1e-15)
        return float(math.floor(coins)) if self.exact and math.isfinite(coins) else coins

    def amount(self, coins: float) -> float:
        return float(coins) * self.numerator / self.denominator


def total_cost(prices: Floats, quantities: np.ndarray) -> float:
    """Return the cost of a plan, with no rounding error where the prices allow."""
    coin = Coin.of(prices)
    return coin.amount(float(coin.count(prices) @ quantities))
