"""This chooses a point on every family's curve, and bounds what any other stock could do.

The knapsack search gives an incumbent and a multiplier m. With L the sum over families of the
least loss + m x cost, the Lagrangian bounds (Everett 1963) are

    loss within a budget >= L - m budget        cost to reach a target >= (L - target) / m

Families whose curves are incomplete are searched around m: in full where the work allows, and else
locally, with a lower bound in place of their share of L. A family with a pool is searched and
bounded at its shadow prices.
"""

import itertools
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.network import bounds, curves, pooling, upstream
from xlspares.models.network.family import Family
from xlspares.models.search import knapsack
from xlspares.models.search.relaxation import Increments, Relaxation

_WORK_IN_ALL, _WORK_FOR_ONE = 1.2e7, 4e6
_TRIAL_STAGES = 30


@dataclass(frozen=True)
class Pick:
    """This holds each family's stock. `bound` is on loss under a budget, and else on cost."""

    stocks: list[Ints]
    backorders: list[Floats]
    cost: float
    loss: float
    bound: float
    multiplier: float
    least_cost: float = 0.0
    """Under a budget, no stock with as little loss costs less than this."""


class Network:
    """Costs are in the families' own units, which `whole_costs` says are whole numbers."""

    def __init__(self, families: Sequence[Family], whole_costs: bool) -> None:
        self.families, self.whole_costs = families, whole_costs
        self.curves = [curves.first_curve(family) for family in families]
        is_open = (f.most_added[1:].any() or curves.depot_stride(f) > 1 for f in families)
        self.open_curves = list(itertools.compress(range(len(families)), is_open))
        """These families' curves may lack some of their best points."""
        self._allowance = min(_WORK_IN_ALL / max(len(self.open_curves), 1), _WORK_FOR_ONE)
        self._prices = [family.price for family in families]
        for index in self.open_curves:
            family = families[index]
            if family.pool is not None and family.pool[family.price == 0].any():
                # Money cannot make up for these units, so their places decide the least loss.
                self._settle(index, self.curves[index].stock[-1], 1e-12 / max(*family.price, 1))

    def include(self, stocks: Sequence[Ints]) -> None:
        """Make sure that the curves are as good as this stock of each family."""
        for index in self.open_curves:
            self._add(index, curves.upstream_of(self.families[index], stocks[index][None]))

    def judged(self, stocks: Sequence[Ints]) -> Pick:
        """Return the cost and loss of any stock of each family, with no bound."""
        pairs = list(zip(self.families, stocks, strict=True))
        backorders = [family.on_aircraft(stock.astype(np.int64)) for family, stock in pairs]
        cost = math.fsum(family.cost(stock) for family, stock in pairs)
        return Pick(list(stocks), backorders, cost, self.loss(backorders), 0.0, 0.0)

    def loss(self, backorders: Sequence[Floats]) -> float:
        pairs = zip(self.families, backorders, strict=True)
        return math.fsum(family.loss(own).sum() for family, own in pairs)

    @property
    def least_loss(self) -> float:
        return float(sum(curve.loss[-1] for curve in self.curves))

    @property
    def fullest(self) -> Pick:
        steps = self._steps()
        return self._pick(steps, np.ones(len(steps), dtype=bool), 0.0, 0.0)

    def _steps(self) -> Increments:
        group = np.repeat(np.arange(len(self.curves)), [len(c.cost) - 1 for c in self.curves])
        cost = np.concatenate([np.diff(curve.cost) for curve in self.curves])
        loss = np.concatenate([np.diff(curve.loss) for curve in self.curves])
        return Increments(group, cost, -loss)

    def _pick(self, steps: Increments, taken: np.ndarray, bound: float, multiplier: float) -> Pick:
        counts = np.bincount(steps.group[taken], minlength=len(self.curves))
        points = list(zip(self.curves, counts, strict=True))
        stocks = [curve.stock[at] for curve, at in points]
        backorders = [curve.backorders[at] for curve, at in points]
        cost = math.fsum(curve.cost[at] for curve, at in points)
        loss = math.fsum(curve.loss[at] for curve, at in points)
        return Pick(stocks, backorders, cost, loss, bound, multiplier)

    def on_curves(
        self, limit: float, is_budget: bool, deadline: float, stages: float = math.inf
    ) -> Pick:
        """Return the best of the points known so far. The bound holds for those alone."""
        steps = self._steps()
        if is_budget:
            start = math.fsum(curve.loss[0] for curve in self.curves)
            found = knapsack.spend(steps, limit, start, deadline, stages)
            multiplier = found.multiplier
        else:
            spare = max(limit * knapsack.TARGET_SLACK - self.least_loss, 0.0)
            cost = float(steps.weight.sum())
            found = knapsack.reach(steps, spare, cost, self.whole_costs, deadline, stages)
            multiplier = 1 / found.multiplier if found.multiplier else 0.0
        pick = self._pick(steps, found.taken, 0.0, multiplier)
        value = pick.loss if is_budget else pick.cost
        return replace(pick, bound=max(value - max(found.value - found.bound, 0), 0))

    def along(self, costs: Floats) -> list[Pick]:
        """Return what marginal analysis reaches at each of some budgets."""
        steps = self._steps()
        relaxation = Relaxation(steps)
        choices = (relaxation.choice(relaxation.greedy(cost)[0]) for cost in costs)
        return [self._pick(steps, taken, 0, 0) for taken in choices]

    def improve(self, limit: float, is_budget: bool, deadline: float) -> Pick:
        """Return a good plan, by local search at the multiplier. It bounds only known points."""
        pick = self.on_curves(limit, is_budget, deadline, _TRIAL_STAGES)
        for _ in range(2 * bool(self.open_curves)):
            before = pick.multiplier
            for index in self.open_curves:
                if time.monotonic() < deadline:
                    curve = self.curves[index]
                    self._settle(index, curve.stock[curve.lagrangian(before).argmin()], before)
            pick = self.on_curves(limit, is_budget, deadline, _TRIAL_STAGES)
            if math.isclose(pick.multiplier, before, rel_tol=0.15):
                break
        return pick

    def solve(self, limit: float, is_budget: bool, deadline: float) -> Pick:
        """Return the least loss for a budget, or the least cost for a loss that curves reach."""
        if not self.open_curves:
            pick = self.on_curves(limit, is_budget, deadline)
            return self._with_least_cost(pick, math.inf, deadline) if is_budget else pick
        late = deadline - (deadline - time.monotonic()) / 4
        pick = self.improve(limit, is_budget, late)
        if not is_budget and not pick.cost:
            return pick
        multiplier = pick.multiplier
        most_cost = limit if is_budget else pick.cost
        lower, complete = self._dual_bound(multiplier, most_cost, late)
        stages = math.inf if complete else 10 * _TRIAL_STAGES
        pick = self.on_curves(limit, is_budget, deadline, stages)
        covered = 0.0
        if complete:
            # A better plan has a Lagrangian below this one's limits, and so is near every best.
            loss, cost = (pick.loss, limit) if is_budget else (limit, pick.cost)
            needed = loss + multiplier * cost - lower
            slack = max(needed, 0.0) * knapsack.TARGET_SLACK + 1e-12
            covered = self._widen(multiplier, slack, most_cost, late)
            pick = self.on_curves(limit, is_budget, deadline)
            if covered >= needed:
                return self._with_least_cost(pick, math.inf, deadline) if is_budget else pick
        # Any stock that is not on the curves has at least this Lagrangian.
        lower += covered
        cost = (lower - (pick.loss if is_budget else limit)) / multiplier if multiplier else 0.0
        bound = lower - multiplier * limit if is_budget else cost
        pick = replace(pick, bound=max(min(bound, pick.bound), 0.0))
        if is_budget and covered:
            return self._with_least_cost(pick, cost, deadline)
        return replace(pick, least_cost=max(min(cost, pick.cost), 0.0))

    def _with_least_cost(self, pick: Pick, off_curves: float, deadline: float) -> Pick:
        """Return the budget's plan, or a cheaper one that ties with it."""
        other = self.on_curves(pick.loss, False, deadline, _TRIAL_STAGES)
        if other.cost < pick.cost:
            pick = replace(other, bound=min(pick.bound, other.loss), multiplier=pick.multiplier)
        return replace(pick, least_cost=max(min(other.bound, off_curves, pick.cost), 0.0))

    def least_cost(self, best: Pick, loss: float) -> float:
        """Bound the cost of any stock with this loss, from a budget's plan with about as much."""
        least = best.least_cost
        if loss > best.loss:
            off_curves = max(least - (loss - best.loss) / max(best.multiplier, 1e-100), 0.0)
            least = self.on_curves(loss, False, math.inf, 10 * _TRIAL_STAGES).bound
            least = min(least, off_curves) if self.open_curves else least
        return math.ceil(least - 1e-6) if self.whole_costs else least

    def _add(self, index: int, stocks: Ints) -> None:
        added = curves.curve_over(self.families[index], stocks)
        self.curves[index] = curves.FamilyCurve.best_of([self.curves[index], added])

    def _settle(self, index: int, start: Ints, multiplier: float) -> None:
        family = self.families[index]
        if family.pool is None:
            stocks = upstream.descend(family, start, multiplier)
        else:
            prices = self._prices[index]
            stocks, self._prices[index] = pooling.descend(family, start, multiplier, prices)
        self._add(index, stocks)

    def _box(self, index: int, multiplier: float, most_cost: float) -> upstream.StockBox:
        family = self.families[index]
        if family.pool is not None:
            family, most_cost = pooling.at_prices(family, self._prices[index], most_cost), math.inf
        return upstream.StockBox.of(family, multiplier, 0.0, most_cost)

    def _wider_box(
        self, index: int, multiplier: float, slack: float, most_cost: float
    ) -> tuple[upstream.StockBox, upstream.Pool | None]:
        family = self.families[index]
        if family.pool is None:
            return upstream.StockBox.of(family, multiplier, slack, most_cost), None
        return pooling.near_best(family, self._prices[index], multiplier, slack, most_cost)

    def _dual_bound(
        self, multiplier: float, most_cost: float, deadline: float
    ) -> tuple[float, bool]:
        """Return a lower bound on any affordable plan's Lagrangian, and whether it is attained."""
        least = [float(c.lagrangian(multiplier)[c.cost <= most_cost].min()) for c in self.curves]
        complete = True
        for index in self.open_curves:
            box, pool = self._box(index, multiplier, most_cost), self.families[index].pool
            credit = 0.0 if pool is None else multiplier * float(self._prices[index] @ pool)
            work = self._allowance if time.monotonic() < deadline else 0
            if box.work > work:
                lower, stocks = bounds.relaxed_bound(box, work, least[index] + credit)
                complete = False
            else:
                stocks, lower = box.near_best(0.0)[0], box.least()
            least[index] = lower - credit
            if len(stocks):
                self._add(index, stocks)
        return math.fsum(least), complete

    def _widen(self, multiplier: float, slack: float, most_cost: float, deadline: float) -> float:
        """Add every stock within `slack` of its family's best, and return the slack covered."""
        for index in self.open_curves:
            box, pool = self._wider_box(index, multiplier, slack, most_cost)
            while box.work > self._allowance and slack > 0:
                slack = slack / 2 if slack > 1e-9 else 0.0
                box, pool = self._wider_box(index, multiplier, slack, most_cost)
            if time.monotonic() > deadline:
                return 0.0
            stocks, slack = box.near_best(slack, pool)
            if len(stocks):
                self._add(index, stocks)
        return slack
