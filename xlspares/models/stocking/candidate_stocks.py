"""This finds the stocks near the margin, so that a long list's units need not all be listed.

The Lagrange multiplier m is the loss that one unit of money must remove. The stocks that minimise
each part's loss(s) + m cost(s) are together the best plan for what they cost (Everett 1963).
A `window` holds the limit between two such plans, and a `core` is what `narrowing` then searches.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.search.knapsack import NEGLIGIBLE
from xlspares.models.search.narrowing import ROUNDING_MARGIN, farthest_level
from xlspares.models.stocking.objective import EVERY
from xlspares.models.stocking.parts import Parts

_WINDOW_RUNGS = 30_000


@dataclass(frozen=True)
class StockingProblem:
    """This asks for the least loss within a budget of coins, or the least cost within a loss."""

    parts: Parts
    limit: float
    is_budget: bool
    whole_costs: bool = False

    def cost(self, stock: Ints) -> float:
        return float(self.parts.cost(stock).sum())

    def loss(self, stock: Ints) -> float:
        return float(self.parts.loss(stock).sum())

    def value(self, stock: Ints) -> float:
        return self.loss(stock) if self.is_budget else self.cost(stock)

    def usage(self, stock: Ints, which: Ints | slice = EVERY) -> Floats:
        """Return what each part counts against the limit."""
        return (self.parts.cost if self.is_budget else self.parts.loss)(stock, which)


def rungs_between(parts: Parts, low: Ints, high: Ints, which: Ints | slice = EVERY) -> float:
    return float((parts.rung(high, which) - parts.rung(low, which)).sum(dtype=float))


def window(problem: StockingProblem) -> tuple[Ints, Ints]:
    """Return two stocks that marginal analysis passes through, on either side of the limit."""
    parts = problem.parts
    low, high = parts.least.copy(), parts.most.copy()
    which = np.flatnonzero(low < high)
    small = max(_WINDOW_RUNGS, len(low) // 8)
    if rungs_between(parts, low, high) <= small:
        return low, high
    usage = problem.usage(low)
    bottom, multiplier, top = _log_multipliers(parts, which)
    stride = 1.0
    while rungs_between(parts, low[which], high[which], which) > small:
        if top - bottom > 1e-12:
            trial = parts.best_at(math.exp(multiplier), low[which], high[which], which)
        else:  # The steps left are all alike: any will do.
            nothing = np.zeros(len(which))
            useful = parts.stock_where(nothing, low[which], high[which], which)
            first, last = parts.rung(low[which], which), parts.rung(useful - 1, which) + 1
            high[which] = parts.stock_at(last, which)
            middle = parts.stock_at((first + last) // 2, which)
            trial = parts.best_at(math.exp(top + 1e-12), middle, high[which], which)
            if np.all((trial == low[which]) | (trial == high[which])):
                break
        changed = problem.usage(trial, which)
        total = usage.sum() - usage[which].sum() + changed.sum()
        if total <= problem.limit if problem.is_budget else total > problem.limit:
            low[which], usage[which], top = trial, changed, multiplier
            multiplier = max(multiplier - stride, (bottom + top) / 2)
        else:
            high[which], bottom = trial, multiplier
            multiplier = min(multiplier + stride, (bottom + top) / 2)
        which, stride = which[low[which] < high[which]], stride * 2
    return low, high


def _log_multipliers(parts: Parts, which: Ints) -> tuple[float, float, float]:
    """Return the logs of a multiplier that buys all, a first guess, and one that buys nothing."""
    sources, weight = parts.sources.select(which), parts.objective.weight[which]
    prices = np.concatenate((sources.price, sources.repair_cost))
    prices = prices[prices > 0] if prices.any() else np.ones(1)
    weight = weight[weight > 0] if weight.any() else np.ones(1)
    dearest_step = prices.max() * sources.smallest_order.max()
    steepest = max(parts.objective.slope(which=which).max(), weight.max())
    top = math.log(ROUNDING_MARGIN * steepest / prices.min())
    guess = math.log(0.1 * np.median(weight) / np.median(prices))
    return math.log(NEGLIGIBLE * 1e-7 * weight.min() / dearest_step), min(guess, top), top


def core(parts: Parts, multiplier: float, spread: float) -> tuple[Ints, Ints]:
    """Return each part's range of stocks with loss + multiplier x cost within `spread` of least."""
    everything, ruled = np.arange(len(parts.held)), parts.sources.ruled
    margin = multiplier * parts.sources.price
    # One unit's own gain rules it in or out only where units come singly, at one price.
    highest_low = np.where(ruled, parts.least, parts.most)
    low = parts.stock_where(margin + spread, parts.least, highest_low, everything)
    centre = parts.best_at(multiplier, low, parts.most, everything)
    lowest_high = np.where(ruled, parts.most, centre)
    high = parts.stock_where(np.maximum(margin - spread, 0.0), lowest_high, parts.most, everything)
    for some, stride in ((~ruled & (high - low > 8), 2), (ruled & (low < high), 1)):
        own = np.flatnonzero(some)
        for end in (low, high):
            end[own] = _trimmed(parts, multiplier, spread, own, centre[own], end[own], stride)
    return low, high


def _trimmed(
    parts: Parts, multiplier: float, spread: float, which: Ints, best: Ints, end: Ints, stride: int
) -> Ints:
    """Return the first stock found beyond the spread on the way from `best` to `end`, or `end`.

    With the relaxed cost the sum is convex, so such a stock rules out all that lie beyond it.
    """
    loss, cost = parts.loss(best, which), parts.cost(best, which)

    def is_too_far(rung: Ints, at: Ints) -> Bools:
        stock = parts.stock_at(rung, own := which[at])
        least_cost = parts.sources.select(own).relaxed_cost(stock - parts.held[own])
        drift = parts.loss(stock, own) - loss[at] + multiplier * (least_cost - cost[at])
        return drift > spread * ROUNDING_MARGIN

    first, last = parts.rung(best, which), parts.rung(end, which)
    edge = farthest_level(is_too_far, first, last, stride)
    return parts.stock_at(edge + np.sign(last - edge), which)
