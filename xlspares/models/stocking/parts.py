"""Parts compete for a budget at one site, and marginal analysis raises their stocks in steps.

A step of k units from stock s gains loss(s) - loss(s + k), and costs cost(s + k) - cost(s). Where
units come singly and loss is EBO, that is P(due in > s) for the price (Tang 2017, equation 9).
"""

from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints, runs
from xlspares.models.search.knapsack import NEGLIGIBLE
from xlspares.models.search.roots import least_whole
from xlspares.models.stocking.due_in import DueIn
from xlspares.models.stocking.objective import EVERY, Objective
from xlspares.models.stocking.purchasing import Sources


@dataclass(frozen=True)
class Climb:
    """These are the steps between two stocks, sorted by part. Each costs and gains something."""

    start: Ints
    """This is the lower stock, with whatever more comes at no cost."""
    part: Ints
    units: Ints
    cost: Floats
    gain: Floats

    def reached(self, taken: Bools | Ints | slice = EVERY) -> Ints:
        added = np.bincount(self.part[taken], self.units[taken], len(self.start))
        return self.start + added.astype(np.int64)


@dataclass(frozen=True)
class Parts:
    """Stock may rise from `least` to `most`, both of which the sources can make from `held`.

    A part's loss falls ever more slowly with its stock, but packs, minimum orders and repairs make
    its cost rise unevenly. Every stock is a position, and may be negative.
    """

    pipeline: Floats
    variance_to_mean: Floats
    objective: Objective
    sources: Sources
    held: Ints
    least: Ints
    most: Ints
    scheduled: Floats | None = None
    """This much of the pipeline comes from scheduled removals, and has no variance."""

    @classmethod
    def of(
        cls,
        pipeline: Floats,
        variance_to_mean: Floats,
        objective: Objective,
        sources: Sources,
        held: Ints,
        floor: Ints,
        ceiling: Ints,
        scheduled: Floats | None = None,
    ) -> "Parts":
        """Fit the limits to the sources. A floor wins where no order meets it under the ceiling."""
        need = sources.obtainable(np.maximum(floor - held, 0))
        most_added = sources.obtainable(np.maximum(ceiling - held, need))
        if sources.has_rules:
            need = sources.units_at(sources.rung(need - 1) + 1)
            most_added = np.maximum(sources.units_at(sources.rung(most_added)), need)
        sources = replace(sources, largest_order=sources.order_within(most_added))
        least, most = held + need, held + most_added
        return cls(pipeline, variance_to_mean, objective, sources, held, least, most, scheduled)

    @property
    def due_in(self) -> DueIn:
        return DueIn(self.pipeline, self.variance_to_mean, self.scheduled)

    def between(self, least: Ints, most: Ints) -> "Parts":
        return replace(self, least=least, most=np.maximum(least, most))

    def backorders(self, stock: Ints, which: Ints | slice = EVERY) -> Floats:
        return self.due_in[which].backorders(stock)

    def loss(self, stock: Ints, which: Ints | slice = EVERY) -> Floats:
        return self.objective.loss(self.backorders(stock, which), which)

    def gain(self, stock: Ints, which: Ints | slice = EVERY, units: Ints | None = None) -> Floats:
        """Return the loss that one more unit, or `units` more, remove, or 0 if negligible."""
        removed = self.due_in[which].removed(stock)
        removed[removed < NEGLIGIBLE] = 0.0
        if units is not None and len(lots := np.flatnonzero((units > 1) & (removed > 0))):
            part = np.arange(len(self.held))[which][lots]
            before, after = self.backorders(np.array([stock[lots], (stock + units)[lots]]), part)
            removed[lots] = np.maximum(before - after, removed[lots])
        return self.objective.gain(removed, lambda: self.backorders(stock, which), which)

    def cost(self, stock: Ints, which: Ints | slice = EVERY) -> Floats:
        """Return the least cost of raising each part from `held` to at least this stock."""
        if not self.sources.has_rules:
            return self.sources.price[which] * (stock - self.held[which])
        return self.sources.select(which).least_cost(stock - self.held[which])

    def orders(self, stock: Ints) -> tuple[Ints, Ints]:
        """Return the units to buy and to repair for this stock."""
        return self.sources.cheapest(stock - self.held)

    def ordered(self, stock: Ints) -> Ints:
        """Return the stock that its orders leave, which a pack or a minimum may put higher."""
        return self.held + np.add(*self.orders(stock))

    def rung(self, stock: Ints, which: Ints | slice = EVERY) -> Ints:
        added = stock - self.held[which]
        return self.sources.select(which).rung(added) if self.sources.has_rules else added

    def stock_at(self, rung: Ints, which: Ints | slice = EVERY) -> Ints:
        added = self.sources.select(which).units_at(rung) if self.sources.has_rules else rung
        return self.held[which] + added

    def rounded_up(self, stock: Ints) -> Ints:
        """Return the nearest allowed stock at or above this, or else the most."""
        return self.stock_at(self.rung(np.clip(stock, self.least, self.most) - 1) + 1)

    def ample(self, risk: float) -> Ints:
        """Return an allowed stock with at most this chance of a backorder, or else the most."""
        return self.rounded_up(self.due_in.ample(risk))

    def useful(self, risk: float = NEGLIGIBLE) -> Ints:
        """Return the ample stock, but add nothing to a part that the objective does not count."""
        return np.where(self.objective.weight > 0, self.ample(risk), self.least)

    def stock_where(self, threshold: Floats, low: Ints, high: Ints, which: Ints) -> Ints:
        """Return the least stock in each range whose next unit gains at most `threshold`."""
        return least_whole(lambda s, at: self.gain(s, which[at]) <= threshold[at], low, high)

    def best_at(self, multiplier: float, low: Ints, high: Ints, which: Ints) -> Ints:
        """Return the allowed stock in each range with the least loss + multiplier x cost."""
        stock = self.stock_where(multiplier * self.sources.price[which], low, high, which)
        if self.sources.has_rules:
            own = self.sources.ruled[which] & (low < high)
            stock[own] = self._best_order(multiplier, stock[own], low[own], high[own], which[own])
        return stock

    def _best_order(
        self, multiplier: float, wanted: Ints, low: Ints, high: Ints, which: Ints
    ) -> Ints:
        """Return the best stock that can be ordered, where `wanted` is best at a new unit's price.

        With the best repairs for each order, the sum is convex in the order. So only the two
        orders on either side of its unrestricted minimum need comparing.
        """
        sources, held = self.sources.select(which), self.held[which]
        ideal = wanted - held - sources.repairable * (sources.repair_cost <= sources.price)
        orders = np.clip(
            [sources.order_within(ideal), sources.order_for(ideal)],
            sources.order_for(low - held - sources.repairable),
            sources.order_within(high - held),
        )
        first, last = np.maximum(low, held + orders[0]), held + orders[1] + sources.repairable
        last = np.where(sources.repairable > 0, np.minimum(high, last), first)
        with_repairs = self.stock_where(multiplier * sources.repair_cost, first, last, which)
        stocks = np.clip(with_repairs, held + orders, held + orders + sources.repairable)
        two = np.flatnonzero(orders[0] < orders[1])
        spent = sources.cost(orders, stocks - held - orders)[:, two]
        smaller, larger = self.loss(stocks[:, two], which[two]) + multiplier * spent
        stocks[0, two] = np.where(larger < smaller, stocks[1, two], stocks[0, two])
        return stocks[0]

    def climb(self, low: Ints, high: Ints) -> Climb:
        if not self.sources.has_rules:
            part, place = runs(high - low)
            start, stock, units = low, low[part] + place, np.ones(len(part), dtype=np.int64)
            cost = self.sources.price[part]
        else:
            first = self.rung(low)
            owner, place = runs(self.rung(high) - first + 1)
            level = self.stock_at(first[owner] + place, owner)
            spent = self.cost(level, owner)
            kept = efficient_levels(owner, spent)
            owner, level, spent = owner[kept], level[kept], spent[kept]
            follows = np.append(False, owner[1:] == owner[:-1])
            start, step = level[~follows], np.flatnonzero(follows)
            part, stock = owner[step], level[step - 1]
            units, cost = level[step] - stock, spent[step] - spent[step - 1]
        gain = self.gain(stock, part, units)
        useful = gain > 0
        return Climb(start, part[useful], units[useful], cost[useful], gain[useful])


def efficient_levels(part: Ints, cost: Floats) -> Bools:
    """Mark, among each part's rising stocks, those above which the same money buys no more."""
    return np.append((part[1:] != part[:-1]) | (cost[1:] > cost[:-1] * (1 + 1e-15)), True)
