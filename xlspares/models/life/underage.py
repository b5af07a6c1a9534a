"""This gives the cost of running short of an assembly of parts with Rayleigh lives.

At hour w, for parts of price c and mean life T, with x = w / T and Phi the standard normal CDF:

    q = 4 (exp(pi x^2 / 4) - 1) / (sqrt(2) pi x)     underage = sum of c Phi(q) / (1 - Phi(q))
    assembly's mean life M = (sum of T^-2)^(-1/2)    F(w) = 1 - exp(-pi w^2 / (4 M^2))

The underage cost is a reconstruction of Kontrec and Petrović (2016), equations 11 and 16.
A part's share is its term over the sum. The newsvendor stock for N failures is the least s with
P(N <= s) >= under / (under + over).
"""

import bisect
import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Floats
from xlspares.models.life.failure_counts import Counts
from xlspares.models.search import gradient_descent
from xlspares.models.search.roots import boundary

# Beyond this the cost is no amount of money, and soon no float.
_LARGEST_LOG = math.log(1e300)
# A count's distribution does not resolve smaller chances.
_LEAST_CHANCE = 1e-9
DEFAULT_COVER = (0.9, 0.99)


@dataclass(frozen=True)
class Stock:
    """This holds a newsvendor stock, and the underage costs between which it is the best one."""

    units: int
    best_from: float
    best_to: float


def break_even(short: float, overage: float) -> float:
    """Return the underage cost at which one more unit pays, if this is the chance of needing it."""
    return overage * (1 - short) / short if short > 1e-290 else np.inf


@dataclass(frozen=True)
class Assembly:
    mean_lives: Floats
    prices: Floats

    @property
    def mean_life(self) -> float:
        """Return the assembly's mean life. It fails with its first part, and so is Rayleigh too."""
        return float(np.sum(self.mean_lives**-2.0) ** -0.5)

    @property
    def shortest_priced_life(self) -> float:
        """Return the mean life past which the cost grows without limit."""
        return self.mean_lives[self.prices > 0].min()

    def failed_by(self, hours: ArrayLike) -> Floats:
        return -np.expm1(-np.pi / 4 * (np.asarray(hours, float) / self.mean_life) ** 2)

    def log_part_costs(self, hours: ArrayLike) -> Floats:
        """Return the log of c Phi(q) / (1 - Phi(q)), with parts along a new last axis.

        >>> one = Assembly(np.array([1000.0]), np.array([100.0]))
        >>> np.exp(one.log_part_costs([250, 500, 1000])).round(3).ravel().tolist()
        [133.585, 187.334, 607.526]
        """
        age = np.clip(np.asarray(hours, float)[..., None] / self.mean_lives, 1e-100, None)
        # Beyond 20 mean lives not even the logarithm fits in a float. The excess keeps the order.
        held = np.minimum(age, 20)
        q = 4 * np.expm1(np.pi / 4 * held**2) / (np.sqrt(2) * np.pi * held)
        q *= 1 + np.log(age / held)
        odds = scipy.special.log_ndtr(q) - scipy.special.log_ndtr(-q)
        return np.where(self.prices > 0, np.log(np.maximum(self.prices, 1e-300)) + odds, -np.inf)

    def log_cost(self, hours: ArrayLike) -> Floats:
        return np.logaddexp.reduce(self.log_part_costs(hours), axis=-1)

    def cheapest_hour(self, earliest: float, latest: float) -> float:
        """Minimise the cost as the paper does, by TADSS on a variable that stays in the window."""

        def hour(x: Floats) -> float:
            return earliest + (latest - earliest) * float(np.sin(x[0])) ** 2

        # Two logarithms tame a cost that grows as the exponential of an exponential.
        floor = float(self.log_cost(0)) - 1

        def height(x: Floats) -> float:
            return float(np.log(self.log_cost(hour(x)) - floor))

        rise = height(np.array([np.pi / 2])) - height(np.zeros(1))
        if not rise > 0:
            return earliest
        lowest = gradient_descent.minimise(lambda x: height(x) / rise, [0.7], most_iterations=500)
        found = hour(lowest.point)
        return earliest if self.log_cost(earliest) <= self.log_cost(found) else found

    def latest_hour(self, cap: float) -> float | None:
        """Return the last hour whose cost is within a cap, or None if even hour 0 costs more."""
        if cap < self.prices.sum():
            return None
        end = 20 * self.shortest_priced_life
        return float(boundary(lambda hours: self.log_cost(hours) <= np.log(cap), 0, end))

    def newsvendor(self, units: int, hours: float, overage: float, underage: float) -> Stock:
        """Return the paper's stock, in which no unit fails twice. `underage` may be infinite."""
        failed = self.failed_by(hours)

        def pays_from(stock: int) -> float:
            if not 0 <= stock < units:
                return 0.0 if stock < 0 else np.inf
            short = scipy.special.betainc(stock + 1, units - stock, failed)
            return break_even(float(short), overage)

        stock = bisect.bisect_left(range(units), underage, key=pays_from)
        return Stock(stock, pays_from(stock - 1), pays_from(stock))


@dataclass(frozen=True)
class Underage:
    """A cost that is too large to hold is infinite."""

    hours: float
    cost: float
    log10_cost: float | None
    """This is None where not even the logarithm fits in a float."""
    part_costs: list[float]
    shares: Floats

    @classmethod
    def at(cls, assembly: Assembly, hours: float) -> "Underage":
        log = float(assembly.log_cost(hours))
        log10 = log / math.log(10) if hours < 20 * assembly.mean_lives.min() else None
        logs = assembly.log_part_costs(hours)
        weights = np.exp(logs - logs.max())
        part_costs = list(map(_amount, logs))
        return cls(hours, _amount(log), log10, part_costs, weights / weights.sum())


def cost_for_stock(computed: float, overage: float) -> float:
    """Hold the computed cost to where the stock covers the failures with the default chances.

    Left alone it asks for an even chance at first, and for a stock without end later.

    >>> [round(cost_for_stock(cost, 100)) for cost in (120, 2000, math.inf)]
    [900, 2000, 9900]
    """
    low, high = (overage * cover / (1 - cover) for cover in DEFAULT_COVER)
    return min(max(computed, low), high)


def chance_short(failures: Counts, stock: float) -> float:
    chance = 1 - float(failures.at_most(stock)[0, 0])
    return chance if chance > _LEAST_CHANCE else 0.0


def newsvendor(failures: Counts, overage: float, underage: float) -> Stock:
    stock = int(failures.quantile(min(underage / (underage + overage), 1 - _LEAST_CHANCE)))
    shorts = chance_short(failures, stock - 1) if stock else 1.0, chance_short(failures, stock)
    return Stock(stock, *(break_even(short, overage) for short in shorts))


def _amount(log: float) -> float:
    return math.exp(log) if log < _LARGEST_LOG else math.inf
