"""This spends a budget, or reaches a target, across one site's parts (Tang 2017, equation 3).

    for_budget    minimise sum of loss_i(s_i)  subject to  sum of cost_i(s_i) <= budget
    for_target    minimise sum of cost_i(s_i)  subject to  sum of loss_i(s_i) <= target

Marginal analysis raises the stocks s_i in order of loss removed per unit of cost, and gives an
incumbent and a Lagrangian bound. The exact method closes the gap between them: only the steps near
the margin go to the knapsack search.
"""

import math
import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlspares.models.arrays import Floats, Ints, stable_order, starts_of
from xlspares.models.search import knapsack
from xlspares.models.search.knapsack import OPTIMAL_GAP, TARGET_SLACK, relative_gap
from xlspares.models.search.narrowing import Incumbent, Searched, close_gap
from xlspares.models.search.relaxation import Increments, Relaxation, hull
from xlspares.models.stocking.candidate_stocks import StockingProblem, core, rungs_between, window
from xlspares.models.stocking.parts import Climb, Parts

Method = Literal["exact", "marginal"]

_MOST_RUNGS = 3_000_000
_TRIAL_STAGES = 40
_GROWTH = 16
_FAR_TAIL = 0.01
_BREADTH = 600
"""Parts with order rules make many small groups, which are quicker settled several at a time."""


@dataclass(frozen=True)
class Allocation:
    """This holds a chosen stock. Its `value` is the loss under a budget, and else the cost."""

    stock: Ints
    value: float
    bound: float
    multiplier: float = 0.0
    """Under a budget, this is the loss that a unit of money removes at the margin."""

    @property
    def gap(self) -> float:
        return relative_gap(self.value, self.bound)


def for_budget(
    parts: Parts, budget: float, method: Method = "exact", time_limit: float = math.inf
) -> Allocation | None:
    """Return the stock of least loss within a budget, or None if no such stock has a finite loss.

    Tang's example, for which the paper prints the worse stock (2, 0, 4):

    >>> from xlspares.models.stocking.objective import Objective
    >>> from xlspares.models.stocking.purchasing import Sources
    >>> ones, none, prices = np.ones(3), np.zeros(3, dtype=int), Sources.of(np.array([4.0, 2, 6]))
    >>> tang = Parts.of(np.array([2, 0.5, 3]), ones, Objective(ones), prices, none, none, none + 9)
    >>> for_budget(tang, 33).stock.tolist()
    [3, 1, 3]
    """
    deadline, (sources, coin) = time.monotonic() + time_limit, parts.sources.in_coins()
    parts, coins = _below_saturation(replace(parts, sources=sources)), coin.within(budget)
    left = coins - float(parts.cost(parts.least).sum())
    if left < 0 or len(_saturated(parts)):
        return None
    most = np.minimum(parts.useful(), _affordable(parts, parts.least, left))
    problem = StockingProblem(parts.between(parts.least, most), coins, is_budget=True)
    found = _exact(problem, deadline) if method == "exact" else _marginal_with_fill_up(problem)
    return replace(found, multiplier=found.multiplier / coin.amount(1))


def least_loss(parts: Parts, budget: float) -> float:
    """Return a floor under the loss that a budget can reach, from the relaxation alone.

    The far tails, which are most of the steps, are left out and taken as removed for nothing.
    """
    sources, coin = parts.sources.in_coins()
    parts, coins = replace(parts, sources=sources), coin.within(budget)
    left = coins - float(parts.cost(parts.least).sum())
    most = np.minimum(parts.most, _affordable(parts, parts.least, left))
    top = np.minimum(parts.useful(_FAR_TAIL), most)
    problem = StockingProblem(parts.between(parts.least, top), coins, is_budget=True)
    climb = parts.climb(*window(problem))
    gain = Relaxation(_by_part(parts, climb)).bound(max(coins - problem.cost(climb.start), 0.0))
    cut = np.flatnonzero(top < most)
    return max(problem.loss(climb.start) - gain - float(parts.loss(top[cut], cut).sum()), 0.0)


def for_target(
    parts: Parts, loss: float, method: Method = "exact", time_limit: float = math.inf
) -> Allocation | None:
    """Return the cheapest stock with at most this loss, or None if there is none."""
    deadline, (sources, coin) = time.monotonic() + time_limit, parts.sources.in_coins()
    parts, count = _below_saturation(replace(parts, sources=sources)), len(parts.held)
    last_useful = parts.stock_where(np.zeros(count), parts.least, parts.useful(), np.arange(count))
    most, limit = parts.rounded_up(last_useful), loss * TARGET_SLACK
    if parts.loss(most).sum() > limit:
        return None
    problem = StockingProblem(parts.between(parts.least, most), limit, False, coin.exact)
    found = _exact(problem, deadline) if method == "exact" else _marginal(problem)
    return Allocation(found.stock, coin.amount(found.value), coin.amount(found.bound))


def _saturated(parts: Parts) -> Ints:
    """Return the parts that ground the whole fleet at their least stock."""
    most_backorders = parts.pipeline - np.minimum(parts.least, 0)
    which = np.flatnonzero(most_backorders >= parts.objective.saturation())
    return which[np.isinf(parts.loss(parts.least[which], which))]


def _below_saturation(parts: Parts) -> Parts:
    """Raise the least stock of each part that would ground the whole fleet, until it does not."""
    if not len(which := _saturated(parts)):
        return parts
    least, finite = parts.least.copy(), np.full(len(which), np.finfo(float).max)
    least[which] = parts.stock_where(finite, least[which], parts.useful()[which], which)
    return parts.between(parts.rounded_up(least), parts.most)


def _affordable(parts: Parts, stock: Ints, coins: float) -> Ints:
    """Return the most of each part, if it alone had this much more than `stock` costs."""
    return np.maximum(parts.held + parts.sources.affordable(parts.cost(stock) + coins), stock)


def _grouped(climb: Climb) -> tuple[Increments, Ints]:
    """Return the knapsack's steps, and the place of each in the climb.

    Among steps of one cost the better always go first. So the parts that climb in even steps make
    a single group for each cost, which spares the search from trying like parts in every order.
    """
    first = starts_of(climb.part)
    lengths = np.diff(first, append=len(climb.part))
    changes = (np.diff(climb.cost) != 0) | (np.diff(climb.units) != 0)
    uneven = np.zeros(len(climb.start), dtype=bool)
    uneven[climb.part[1:][changes & (np.diff(climb.part) == 0)]] = True
    costs, rank = np.unique(climb.cost[first], return_inverse=True)
    alone = uneven[climb.part[first]]
    rank = np.where(alone, len(costs) + np.cumsum(alone), rank)
    group = np.repeat(rank, lengths)
    order = stable_order(np.where(uneven[climb.part], 0.0, -climb.gain))
    narrow_type = np.min_scalar_type(rank.max(initial=0))
    order = order[np.argsort(group[order].astype(narrow_type), kind="stable")]
    return Increments(group[order], climb.cost[order], climb.gain[order], not alone.any()), order


def _search(
    problem: StockingProblem, low: Ints, high: Ints, deadline: float, stages: float
) -> Searched:
    """Return the best stock between two others, its value, and the knapsack's result."""
    climb = problem.parts.climb(low, high)
    steps, order = _grouped(climb)
    effort = deadline, stages, 0 if steps.concave else _BREADTH
    if problem.is_budget:
        capacity = max(problem.limit - problem.cost(low), 0.0)
        choice = knapsack.spend(steps, capacity, problem.loss(climb.start), *effort)
    else:
        top = climb.reached()
        spare, cost = max(problem.limit - problem.loss(top), 0.0), problem.cost(top)
        choice = knapsack.reach(steps, spare, cost, problem.whole_costs, *effort)
    stock = problem.parts.ordered(climb.reached(order[choice.taken]))
    return stock, problem.value(stock), choice


def _exact(problem: StockingProblem, deadline: float) -> Allocation:
    parts = problem.parts
    low, high = window(problem)
    whole = np.array_equal(low, parts.least) and np.array_equal(high, parts.most)
    stages = math.inf if whole else _TRIAL_STAGES
    stock, value, first = _search(problem, low, high, deadline, stages)
    best = Incumbent.of(stock, value, first, first.bound if whole else first.relaxed)

    def search(best: Incumbent, spread: float, is_last: bool) -> Searched | None:
        if problem.is_budget:
            low, high = core(parts, first.multiplier, spread)
        else:
            low, high = core(parts, 1 / first.multiplier, spread / first.multiplier)
        if rungs_between(parts, low, high) > _MOST_RUNGS:
            return None
        low, high = np.minimum(low, best.levels), np.maximum(high, best.levels)
        return _search(problem, low, high, deadline, math.inf if is_last else _TRIAL_STAGES)

    if first.multiplier and not whole:
        spread = (value - first.relaxed) / _GROWTH
        best = close_gap(search, best, first.relaxed, spread, _GROWTH, 0.9 * OPTIMAL_GAP, deadline)
    return Allocation(best.levels, best.value, best.bound, first.multiplier)


def _by_part(parts: Parts, climb: Climb) -> Increments:
    return Increments(climb.part, climb.cost, climb.gain, concave=not parts.sources.has_rules)


def _marginal(problem: StockingProblem) -> Allocation:
    """Take the step with most gain per cost, until the next is too dear or the target is met."""
    parts = problem.parts
    climb = parts.climb(*window(problem))
    steps = _by_part(parts, climb)
    if problem.is_budget:
        capacity, start = problem.limit - problem.cost(climb.start), problem.loss(climb.start)
    else:
        top = climb.reached()
        steps = steps.undone()
        capacity, start = problem.limit - problem.loss(top), problem.cost(top)
    relaxation, capacity = Relaxation(steps), max(capacity, 0.0)
    taken = relaxation.choice(relaxation.greedy(capacity, fill_up=False)[0])
    stock = parts.ordered(climb.reached(taken if problem.is_budget else ~taken[::-1]))
    value, bound = problem.value(stock), max(start - relaxation.bound(capacity), 0.0)
    return Allocation(stock, value, min(bound, value), relaxation.multiplier(capacity))


def _marginal_with_fill_up(problem: StockingProblem) -> Allocation:
    first = _marginal(problem)
    stock, parts = first.stock, problem.parts
    while True:
        left = problem.limit - problem.cost(stock)
        rest = parts.between(stock, np.minimum(parts.most, _affordable(parts, stock, left)))
        more = _marginal(replace(problem, parts=rest)).stock
        if np.array_equal(more, stock):
            value = problem.value(stock)
            return replace(first, stock=stock, value=value, bound=min(first.bound, value))
        stock = more


@dataclass(frozen=True)
class Purchases:
    """These are the steps of marginal analysis in order. Each raises the stock of one part."""

    start: Ints
    part: Ints
    before: Ints
    after: Ints
    cost: Floats
    gain: Floats


def purchase_order(parts: Parts, stock: Ints, most_steps: int) -> Purchases:
    """Return the first steps that marginal analysis takes on the way to `stock`."""
    if np.array_equal(stock, parts.least):
        return Purchases(stock, stock[:0], stock[:0], stock[:0], np.zeros(0), np.zeros(0))
    parts = _below_saturation(parts.between(parts.least, stock))
    high, sunk = stock, float(parts.cost(parts.least).sum())
    while rungs_between(parts, parts.least, high) > max(4 * most_steps, len(stock)):
        half = (sunk + float(parts.cost(high).sum())) / 2
        high, before = window(StockingProblem(parts, half, is_budget=True))[0], high
        if np.array_equal(high, before):
            break
    climb = parts.climb(parts.least, high)
    steps, pool = hull(_by_part(parts, climb))
    units = np.bincount(pool, climb.units, len(steps)).astype(np.int64)
    passed = np.append(0, np.cumsum(units))
    after = climb.start[steps.group] + passed[1:] - passed[steps.group.searchsorted(steps.group)]
    order = np.argsort(-steps.gain / steps.weight, kind="stable")[:most_steps]
    first = steps.select(order)
    before = (after - units)[order]
    return Purchases(climb.start, first.group, before, after[order], first.weight, first.gain)
