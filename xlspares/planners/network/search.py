"""This is the network's search for each kind of goal. It also finds what any stock achieves."""

from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.network.availability import AvailabilitySearch, reach_loss
from xlspares.models.network.moves import fewest_moves
from xlspares.models.network.search import Network, Pick
from xlspares.models.search.knapsack import TARGET_SLACK, relative_gap
from xlspares.models.stocking.objective import NEARLY_ALL, Objective, grounding
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.default_goal import USUAL_PROTECTION, Landmarks
from xlspares.planners.goals.goal import Achievement, Goal, Solution, measure_of
from xlspares.planners.goals.goal_solving import SearchResult
from xlspares.planners.network.inputs import Inputs

ROUNDING = 1e-8
"""The curves' last points may leave this many backorders, in all."""


class NetworkSearch:
    def __init__(self, inputs: Inputs, run: Run, is_pooled: bool = False) -> None:
        self.inputs, self._deadline = inputs, run.deadline
        self._weight = inputs.goal.weight(inputs.importance)
        self.measure, self.spares_bases = measure_of(self._weight), False
        self.aircraft = np.nan_to_num(inputs.sites.aircraft)
        families = [replace(f, objective=self._objective(i)) for i, f in enumerate(inputs.families)]
        if is_pooled:
            families = [inputs.pooled(*each) for each in enumerate(families)]
        self.network = Network(families, inputs.coin.exact)
        self.now = self.network.along(np.zeros(1))[0]

    def _objective(self, family: int) -> Objective:
        inputs, weight = self.inputs, self._weight[family]
        aircraft = inputs.sites.aircraft[inputs.families[family].sites]
        if inputs.goal.kind != "availability":
            return Objective(np.full(len(aircraft), weight))
        return Objective.availability(weight, np.fmax(aircraft, 1), inputs.qpa[family])

    def by_site(self, pick: Pick) -> tuple[np.ndarray, Floats]:
        """Return each site's backorders, and its availability or NaN."""
        inputs, backorders = self.inputs, np.concatenate(pick.backorders)
        site = np.concatenate([family.sites for family in inputs.families])
        family = np.repeat(np.arange(len(inputs.qpa)), [len(own) for own in pick.backorders])
        aircraft = np.where(inputs.sites.aircraft > 0, inputs.sites.aircraft, np.nan)
        grounded = inputs.importance.criticality[family] * backorders
        lost = np.bincount(
            site, grounding(grounded, aircraft[site], inputs.qpa[family]), len(aircraft)
        )
        availability = np.where(aircraft > 0, np.exp(-lost), np.nan)
        return np.bincount(site, backorders, len(aircraft)), availability

    def achieved(self, pick: Pick) -> Achievement:
        backorders, availability = self.by_site(pick)
        sites, fleet = self.inputs.sites, None
        if sites.has_availability:
            based = sites.aircraft > 0
            fleet = float(np.average(availability[based], weights=sites.aircraft[based]))
        by_part = np.array([own.sum() for own in pick.backorders])
        return Achievement(
            cost=self.inputs.coin.amount(pick.cost),
            ebo=float(backorders.sum()),
            weighted_ebo=float(self.inputs.importance.combined @ by_part),
            availability=fleet,
            loss=float(self._weight @ by_part),
        )

    def _availability(self, pick: Pick) -> float:
        return self.achieved(pick).availability or 0

    def _ebo_bound(self, pick: Pick) -> float:
        """No backorder weighs more than the heaviest, so a bound on their loss bounds them too."""
        return pick.bound / self._weight.max() if self._weight.any() else 0.0

    def spend(self, budget: float) -> SearchResult[Pick]:
        pick = self.network.solve(self.inputs.coin.within(budget), True, self._deadline)
        return SearchResult(
            pick, relative_gap(pick.loss, pick.bound + ROUNDING), self._ebo_bound(pick)
        )

    def reach(self, target: Goal) -> SearchResult[Pick] | None:
        network, deadline = self.network, self._deadline
        if target.kind == "availability":
            found = AvailabilitySearch(
                network, target.value, self.aircraft, self._availability, deadline
            ).cheapest()
            pick, self.spares_bases = (found.pick, found.spares_bases) if found else (None, False)
        else:
            pick = reach_loss(network, target.value, deadline)
        if pick is None:
            return None
        return SearchResult(
            pick, relative_gap(pick.cost, pick.bound), self.inputs.coin.amount(pick.bound)
        )

    def respend(self, target: Goal, pick: Pick) -> tuple[Pick, float | None]:
        other = self.network.on_curves(pick.cost, True, self._deadline, 1000)
        by_loss = target.kind != "availability"
        if other.loss < pick.loss and (by_loss or self.is_as_good(other, pick)):
            pick = other
        is_proved = by_loss and not self.network.open_curves
        return pick, self._ebo_bound(other) if is_proved else None

    def is_as_good(self, pick: Pick, other: Pick) -> bool:
        if self.inputs.goal.kind == "availability":
            return self._availability(pick) >= self._availability(other)
        return pick.loss <= other.loss

    def nearest(self, goal: Goal) -> Pick:
        network = self.network
        loss = network.least_loss + 1e-6 * len(self.inputs.fleet)
        pick = network.on_curves(loss, False, self._deadline, 0)
        if goal.kind == "availability":
            top, _ = AvailabilitySearch(network, 1.0, self.aircraft, self._availability).highest()
            if self._availability(top) > self._availability(pick) + 1e-4:
                return network.judged(top.stocks)
        return pick

    def with_fewest_moves(self, solution: Solution[Pick]) -> Pick:
        goal, pick, based = solution.goal, solution.pick, self.aircraft > 0

        def meets(losses: Floats) -> bool:
            if goal.kind != "availability":
                return bool(losses.sum() <= goal.value * TARGET_SLACK)
            up = np.exp(-losses[based] / self.aircraft[based])
            # The loss of a base that one part grounds is finite, and leaves it a trace.
            up[up <= 1 - NEARLY_ALL] = 0.0
            return bool(np.average(up, weights=self.aircraft[based]) >= goal.value)

        has_target = goal.kind != "budget" and solution.feasible
        held = [family.held for family in self.inputs.families]
        stocks = fewest_moves(
            self.network.families, pick.stocks, held, meets if has_target else None, len(based)
        )
        return replace(self.network.judged(stocks), cost=pick.cost)

    def landmarks(self) -> Landmarks:
        families = self.network.families
        by_rule = [family.protected(USUAL_PROTECTION) for family in families]
        bare = [family.on_aircraft(np.minimum(family.held, 0)).sum() for family in families]
        ruled = [f.on_aircraft(stock).sum() for f, stock in zip(families, by_rule, strict=True)]
        least = np.array([curve.loss[-1] for curve in self.network.curves])
        return Landmarks(
            self.measure,
            with_none=self._weight * bare,
            with_most=least,
            by_rule=np.maximum(self._weight * ruled, least),
            rule_stock=np.array([stock[0].sum() for stock in by_rule]),
            held=np.array([family.held[0].sum() for family in families]),
            # Sub-parts stand in for units, so a unit is judged by its own pipeline alone.
            pipeline=np.array([family.own_pipeline[0].sum() for family in families]),
            price=np.array([family.price[0] for family in families]),
            weight=self._weight,
        )

    def units(self, pick: Pick) -> Ints:
        return np.array([stock[0].sum() for stock in pick.stocks])
