"""This traces backorders and availability against spending, for the best order and for a rule.

Marginal analysis takes steps by falling gain / cost, which traces the lower convex hull of loss
against cost (Sherbrooke 2004). The item rule takes them by falling P(due in > stock).
"""

import functools
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints, running_total, runs, stable_order
from xlspares.models.search.relaxation import Increments, hull
from xlspares.models.stocking.lumpy_backorders import backorders_along
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts, efficient_levels

_LEVELS_IN_ALL = 400_000
_FEWEST_LEVELS = 12
_PARTS_AT_ONCE, _BINS = 25_000, 64_000
_COST, _LOSS = 0, 1
"""These name rows of a table of steps. Then come backorders, weighted backorders, the finite
loss of availability, and the number of parts that ground the whole fleet."""


@dataclass(frozen=True)
class Frontier:
    """These are real plans in order of cost. Availability is NaN without a fleet size."""

    cost: Floats
    loss: Floats
    backorders: Floats
    weighted_backorders: Floats
    availability: Floats

    def cost_to_reach(self, loss: float) -> float | None:
        index = int(np.searchsorted(-self.loss, -loss * (1 + 1e-9) - 1e-12))
        return float(self.cost[index]) if index < len(self.cost) else None

    def thinned(self, most_cost: float, points: int) -> "Frontier":
        """Keep at most `points` plans, evenly spread in cost up to `most_cost`."""
        count = max(int(self.cost.searchsorted(most_cost * (1 + 1e-12), side="right")), 1)
        kept = np.arange(count)
        if count > points:
            marks = np.linspace(self.cost[0], self.cost[count - 1], points)
            kept = np.unique(self.cost.searchsorted(marks, side="right") - 1)
        return Frontier(*(values[kept] for values in vars(self).values()))


def frontiers(
    parts: Parts, top: Ints, best_top: Ints, weight: Floats, uptime: Objective | None
) -> tuple[Frontier, Frontier]:
    """Return two ways up from the least stock, with their weighted backorders and availability.

    The first is marginal analysis as far as `best_top`: the most loss removed for the money goes
    first. The second raises every part's protection together to `top`, whatever it costs.
    """
    blocks = np.array_split(np.arange(len(top)), -(-len(top) // _PARTS_AT_ONCE))
    most_levels, binned = max(_LEVELS_IN_ALL // len(top), _FEWEST_LEVELS), len(blocks) > 1
    ways: list[list[Floats]] = [[], []]
    left = np.zeros((2, 5))
    for block in blocks:
        part, stock, cost, stride = _levels(parts, block, top[block], best_top[block], most_levels)
        measures = _measures(parts, part, stock, weight, uptime)
        step = np.flatnonzero(part[1:] == part[:-1]) + 1
        steps = np.empty((len(measures) + 1, len(step)))
        for row, values in zip(steps, (-cost, *measures), strict=True):
            np.subtract(values[step - 1], values[step], out=row)
        within = stock[step] <= best_top[part[step]]
        best = _concave(_only(steps, within), part[step[within]], parts.sources.has_rules)
        ways[0].append(_ordered(best, best[_LOSS] / best[_COST], binned))
        risk = _risks(parts, part[step], stock[step - 1], stock[step], stride[step], steps[2])
        ways[1].append(_ordered(steps, risk, binned))
        left += measures[:, np.append(part[1:] != part[:-1], True)].sum(axis=1)
        left[0] += steps[1:, ~within].sum(axis=1)
    sunk = parts.sources.total(*parts.orders(parts.least))
    by_value, by_protection = (
        _frontier(functools.reduce(np.add, way), last, sunk, uptime is not None)
        for way, last in zip(ways, left, strict=True)
    )
    return by_value, by_protection


def _levels(
    parts: Parts, which: Ints, top: Ints, stop: Ints, most_levels: int
) -> tuple[Ints, Ints, Floats, Ints]:
    """Return each level's part, stock, cost and stride. A long ladder is taken in strides."""
    first, middle, last = (parts.rung(stock, which) for stock in (parts.least[which], stop, top))
    stride = np.maximum(-(-(last - first) // most_levels), 1)
    below, above = (-(-span // stride) for span in (middle - first, last - middle))
    own, place = runs(below + above + 1)
    past_stop = np.minimum(middle[own] + (place - below[own]) * stride[own], last[own])
    rung = np.where(place < below[own], first[own] + place * stride[own], past_stop)
    part = which[own]
    stock = parts.stock_at(rung, part)
    cost = parts.cost(stock, part)
    kept = efficient_levels(part, cost) if parts.sources.has_rules else slice(None)
    return part[kept], stock[kept], cost[kept], stride[own[kept]]


def _measures(
    parts: Parts, part: Ints, stock: Ints, weight: Floats, uptime: Objective | None
) -> Floats:
    backorders = backorders_along(parts.due_in, part, stock)
    lost = np.zeros(len(part))
    if uptime is not None and uptime.fleet is not None:
        lost = uptime.loss(backorders, part) / uptime.fleet[0][part]
    endless = np.isinf(lost)
    loss = parts.objective.finite_loss(backorders, part)
    lost[endless] = 0
    return np.array([loss, backorders, weight[part] * backorders, lost, endless])


def _only(steps: Floats, kept: Bools) -> Floats:
    return steps if kept.all() else steps.compress(kept, axis=1)


def _concave(steps: Floats, part: Ints, has_rules: bool) -> Floats:
    """Join to the next any step that pays only with it, as one up to a minimum order does."""
    if not has_rules:
        return steps
    pooled, pool = hull(Increments(part, steps[_COST], steps[_LOSS]))
    return np.array([np.bincount(pool, row, len(pooled)) for row in steps], dtype=float)


def _risks(
    parts: Parts, part: Ints, before: Ints, after: Ints, stride: Ints, removed: Floats
) -> Floats:
    """Return the backorder chance at which equal protection calls for each step's first unit."""
    units = after - before
    risk, lots = removed / units, np.flatnonzero(parts.sources.ruled[part])
    stock = (before + (units - units // stride) // 2)[lots]
    risk[lots] = parts.due_in[part[lots]].removed(stock)
    return risk


def _ordered(steps: Floats, ratio: Floats, binned: bool) -> Floats:
    """Order the steps by falling ratio. Bins, 0.1% wide, need no sort and add up across blocks."""
    if not binned:
        # Rounding error must not put a part's later step before an equal earlier one.
        return steps.take(stable_order(-ratio.astype(np.float32)), axis=1)
    place = _BINS / 2 - 1000 * np.log(np.maximum(ratio, 1e-30))
    bins = np.clip(place, 0, _BINS - 1).astype(np.int64)
    return np.array([np.bincount(bins, row, _BINS) for row in steps])


def _frontier(steps: Floats, left: Floats, sunk: float, has_fleet: bool) -> Frontier:
    cost, *removed = _only(steps, steps[_COST] > 0)
    loss, backorders, weighted, lost, grounded = (
        last + running_total(row[::-1])[::-1] for last, row in zip(left, removed, strict=True)
    )
    availability = np.full(len(loss), np.nan)
    if has_fleet:
        availability = np.where(grounded > 0, 0.0, np.exp(-np.maximum(lost, 0.0)))
    return Frontier(sunk + running_total(cost), loss, backorders, weighted, availability)
