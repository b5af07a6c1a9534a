"""This fits many parts' orders to one budget, an extension that Gu et al. (2015) leave open.

Each quantity Q minimises its expected cost + m x price x Q, where the surcharge m is the least
Lagrange multiplier at which the orders fit the budget. Whole quantities come from a knapsack.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.money import Coin
from xlspares.models.search import knapsack
from xlspares.models.search.relaxation import Increments
from xlspares.models.search.roots import boundary

_MOST_LEVELS = 4_000_000


class OrderCosting(Protocol):
    """One model costs all these parts, which go along the last axis."""

    @property
    def price(self) -> Floats: ...

    def best_cost(self, quantity: Floats) -> Floats: ...

    def best_quantity(self, surcharge: float) -> Floats: ...


def total_price(groups: Sequence[OrderCosting], quantities: Sequence[Floats]) -> float:
    return float(sum(orders.price @ q for orders, q in zip(groups, quantities, strict=True)))


@dataclass(frozen=True)
class Rationed:
    """Quantities are by group, as the orders were given."""

    quantity: list[Floats]
    whole: list[Floats]
    surcharge: float
    """One more unit of budget would save this much expected cost."""
    gap: float


def ration(
    groups: Sequence[OrderCosting], wanted: Sequence[Floats], budget: float, time_limit: float
) -> Rationed:
    """Cut the orders to a budget. `wanted` has the whole quantities that are best with none."""
    deadline = time.monotonic() + time_limit

    def quantities(surcharge: float) -> list[Floats]:
        return [orders.best_quantity(surcharge) for orders in groups]

    def fits(cheapness: Floats) -> np.ndarray:
        return np.asarray(total_price(groups, quantities(float(np.expm1(-cheapness)))) <= budget)

    surcharge = float(np.expm1(-boundary(fits, -60, 0, steps=30)))
    quantity = quantities(surcharge)

    price = np.concatenate([orders.price for orders in groups])
    coin = Coin.of(price)
    most = np.minimum(np.concatenate(wanted), np.floor(budget / np.maximum(price, 1e-12) + 1))
    rungs = int(min(most.max(), max(_MOST_LEVELS // len(most), 16)))
    stride = np.maximum(np.ceil(most / max(rungs, 1)), 1)
    levels = np.minimum(np.arange(rungs + 1)[:, None] * stride, most)
    splits = np.cumsum([len(orders.price) for orders in groups])[:-1]
    by_group = zip(groups, np.hsplit(levels, splits), strict=True)
    costs = np.hstack([orders.best_cost(own) for orders, own in by_group])

    # A step leads to each level that costs less than every lower one.
    lowest = np.minimum.accumulate(costs)
    part, rung = np.nonzero((lowest[1:] < lowest[:-1]).T)
    reached = levels[rung + 1, part]
    units = reached - np.where(np.diff(part, prepend=-1) > 0, 0, np.roll(reached, 1))
    saved = lowest[rung, part] - lowest[rung + 1, part]
    steps = Increments(part, units * coin.count(price)[part], saved)
    choice = knapsack.spend(steps, coin.within(budget), float(costs[0].sum()), deadline)
    whole = np.bincount(part, units * choice.taken, len(price))
    bound = choice.bound
    if stride.max() > 1:  # Some quantities were passed over, so only the multiplier's bound holds.
        relaxed = sum(o.best_cost(q).sum() for o, q in zip(groups, quantity, strict=True))
        bound = relaxed + surcharge * (total_price(groups, quantity) - budget)
    gap = knapsack.relative_gap(choice.value, bound)
    return Rationed(quantity, np.split(whole, splits), surcharge, gap)
