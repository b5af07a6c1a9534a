"""This gives an assembly's underage cost at one hour, each part's share of it, and the stock.

The cost is the sum over the parts of price x Phi(q) / (1 - Phi(q)), where q grows with the hours.
`assemblies` reconstructs it from Kontrec and Petrović (2016). A share is one term over the sum.
The newsvendor stock for N failures is the least s with P(N <= s) >= under / (under + over).
"""

import math
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.life.assemblies import Assembly, Stock, break_even
from xlspares.models.life.failure_counts import Counts

# Beyond this the cost is no amount of money, and soon no float.
_LARGEST_LOG = math.log(1e300)
# A count's distribution does not resolve smaller chances.
_LEAST_CHANCE = 1e-9
DEFAULT_COVER = (0.9, 0.99)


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


def shortest_priced_life(assembly: Assembly) -> float:
    """Return the mean life past which the cost grows without limit."""
    return assembly.mean_lives[assembly.prices > 0].min()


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
