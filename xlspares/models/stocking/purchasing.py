"""This finds the cheapest way to add n serviceable units of a part, by buying b and repairing r.

    cost(n) = min of (price b + repair cost r)  subject to  b + r >= n,  0 <= r <= repairable

An order b is nothing, or a multiple of the pack from the smallest order up. The amounts that b + r
can make form a ladder, whose rung 0 adds nothing.
"""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.money import Coin, total_cost

_UNLIMITED = 10**15


@dataclass(frozen=True)
class Sources:
    """These are the ways to get each part. Its smallest and largest orders are whole packs.

    >>> seals = Sources.of(np.array([3.0]), pack=5, minimum=8, repair_cost=2.0, repairable=1)
    >>> seals.select(np.zeros(6, dtype=int)).units_at(np.arange(6)).tolist()
    [0, 1, 10, 11, 15, 16]
    """

    price: Floats
    pack: Ints
    smallest_order: Ints
    largest_order: Ints
    repair_cost: Floats
    repairable: Ints

    @classmethod
    def of(
        cls,
        price: Floats,
        pack: Floats | Ints | int = 1,
        minimum: Floats | Ints | int = 0,
        repair_cost: Floats | float = 0.0,
        repairable: Floats | Ints | int = 0,
    ) -> "Sources":
        """Round each minimum order up to whole packs. A part with no price cannot be bought."""
        packs, least, broken = (
            np.broadcast_to(values, price.shape).astype(np.int64)
            for values in (np.maximum(pack, 1), minimum, repairable)
        )
        smallest = np.maximum(-(-least // packs), 1) * packs
        largest = _UNLIMITED // packs * packs * (price > 0)
        return cls(price, packs, smallest, largest, np.where(broken > 0, repair_cost, 0.0), broken)

    def select(self, which: Ints | slice) -> "Sources":
        return Sources(*[getattr(self, name)[which] for name in self.__dataclass_fields__])

    @functools.cached_property
    def ruled(self) -> Bools:
        """Mark the parts whose units do not simply come one at a time, at one price."""
        return (self.smallest_order > 1) | (self.repairable > 0)

    @functools.cached_property
    def has_rules(self) -> bool:
        return bool(self.ruled.any())

    def in_coins(self) -> tuple["Sources", Coin]:
        coin = Coin.of(np.concatenate((self.price, self.repair_cost[self.repair_cost > 0])))
        price, repair_cost = coin.count(self.price), coin.count(self.repair_cost)
        return replace(self, price=price, repair_cost=repair_cost), coin

    def obtainable(self, need: Ints) -> Ints:
        return np.minimum(need, self.largest_order + self.repairable)

    def order_for(self, units: Ints) -> Ints:
        """Return the smallest order of at least this many, even if above the largest allowed."""
        packs = _whole(units + self.pack - 1, self.pack) * self.pack
        return np.maximum(packs, self.smallest_order) * (units > 0)

    def order_within(self, units: Ints) -> Ints:
        """Return the largest allowed order of at most this many."""
        packs = np.minimum(_whole(units, self.pack) * self.pack, self.largest_order)
        return packs * (packs >= self.smallest_order)

    def _orders_to_compare(self, units: Ints) -> tuple[Ints, Ints, Ints]:
        """Return the ends of the range of orders over which cost is linear. One is cheapest."""
        fewest = self.order_for(units - self.repairable)
        under = np.maximum(self.order_within(units), fewest)
        return fewest, under, np.minimum(self.order_for(units), self.largest_order)

    def cheapest(self, units: Ints) -> tuple[Ints, Ints]:
        """Return how many to buy and to repair, to gain at least an obtainable number of units."""
        if not self.has_rules:
            return units, np.zeros_like(units)
        orders = np.array(self._orders_to_compare(units))
        repairs = np.maximum(units - orders, 0)
        best = self.cost(orders, repairs).argmin(axis=0), np.arange(len(units))
        return orders[best], repairs[best]

    def least_cost(self, units: Ints) -> Floats:
        orders = self._orders_to_compare(units)
        costs = (self.cost(order, np.maximum(units - order, 0)) for order in orders)
        return functools.reduce(np.minimum, costs)

    def cost(self, buy: Ints, repair: Ints) -> Floats:
        return self.price * buy + self.repair_cost * repair

    def total(self, buy: Ints, repair: Ints) -> float:
        """Return the cost of a whole plan, with no rounding error where the prices allow."""
        mended = self.repairable > 0
        prices = np.concatenate((self.price, self.repair_cost[mended]))
        return total_cost(prices, np.concatenate((buy, repair[mended])))

    def relaxed_cost(self, units: Ints) -> Floats:
        """Return a convex floor under `least_cost`: the cost if any number could be ordered."""
        is_cheaper = (self.repair_cost < self.price) | (self.largest_order == 0)
        repairs = np.minimum(units, self.repairable * is_cheaper)
        return self.cost(units - repairs, repairs)

    def affordable(self, money: float | Floats) -> Ints:
        """Return the most units of each part that this money would gain."""

        def count(amount: float | Floats, price: Floats) -> Ints:
            most = np.full(len(price), float(_UNLIMITED))
            np.divide(np.maximum(amount, 0), price, out=most, where=price > 0)
            return np.minimum(most, _UNLIMITED).astype(np.int64)

        most = self.order_within(count(money, self.price))
        if not self.repairable.any():
            return most
        # The best order is the largest, or is next to the one that leaves enough for every repair.
        rest = count(money - self.repair_cost * self.repairable, self.price)
        orders = np.minimum([self.order_within(rest), self.order_for(rest + 1), most], most)
        repairs = [count(money - self.price * order, self.repair_cost) for order in orders]
        return (orders + np.minimum(repairs, self.repairable)).max(axis=0)

    def rung(self, units: Ints) -> Ints:
        """Return the highest rung that adds at most this many."""
        first, width = self._ladder
        packs = _whole(units - self.smallest_order, self.pack)
        over = units - self.smallest_order - packs * self.pack
        above = first + packs * width + np.minimum(over, width - 1)
        return np.where(packs < 0, np.minimum(units, first - 1), above)

    def units_at(self, rung: Ints) -> Ints:
        first, width = self._ladder
        packs = _whole(rung - first, width)
        over = rung - first - packs * width
        return np.where(packs < 0, rung, self.smallest_order + packs * self.pack + over)

    @property
    def _ladder(self) -> tuple[Ints, Ints]:
        """Return the number of rungs below the smallest order, and in each pack from there."""
        amounts = self.repairable + 1
        return np.minimum(amounts, self.smallest_order), np.minimum(amounts, self.pack)


def _whole(count: Ints, size: Ints) -> Ints:
    """Return count // size. Floats give it several times faster, and exactly up to `_UNLIMITED`."""
    return np.floor(count / size).astype(np.int64)
