"""This finds the cheapest network stock for a fleet availability A, over bases of N[j] aircraft.

A is the mean of the bases' A[j], weighted by N[j], but what adds up over parts is each base's loss
L[j] = -N[j] ln A[j]. A geometric mean is no more than the arithmetic one, so a total loss of
-ln(A) sum N is enough. It is not needed, and where one base must stay low it may be out of reach.

A[j] is convex in L[j]. Its tangents at a plan weight the bases' losses for a better plan. Its
chords over a range of each loss give a weighted loss that every stock on target in those ranges
keeps within, and the cheapest stock for that bounds the cost. Splitting the ranges closes the gap.
"""

import heapq
import itertools
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.network.search import Network, Pick
from xlspares.models.search.knapsack import OPTIMAL_GAP, TARGET_SLACK

_EASINGS, _TANGENTS = 10, 3
_WORK, _MOST_SOLVES = 2400, 40
"""Each weighting is a new search. Its work is counted in rows, more for SRUs and long pipelines."""
_WORK_FOR_ONE = 20_000
"""Up to this size, a network has at least one weighted search for its bound."""
_UNEQUAL = 0.9
"""A base that stock cannot bring to this share of the best one's availability calls for weights."""


def reach_loss(network: Network, loss: float, deadline: float) -> Pick | None:
    is_reachable = network.least_loss <= loss * TARGET_SLACK
    return network.solve(loss, False, deadline) if is_reachable else None


@dataclass(frozen=True)
class Reached:
    pick: Pick
    spares_bases: bool
    """If so, the bound covers only stocks that leave each base half the target, or of its most."""


@dataclass
class AvailabilitySearch:
    """`aircraft` is given by site, and may be 0. Arrays are kept over the sites that have some."""

    network: Network
    target: float
    aircraft: Floats
    availability: Callable[[Pick], float]
    deadline: float = math.inf

    def __post_init__(self) -> None:
        self.based = self.aircraft > 0
        self.aircraft, families = self.aircraft[self.based], self.network.families
        rows = sum(f.held.size * (6 if len(f.price) > 1 else 1) for f in families)
        rows += sum(f.most_added[0, 0] * f.most_added[0, 1:].sum() // 10_000 for f in families)
        self.solves = min(_WORK // rows, _MOST_SOLVES)
        self.is_large = rows > _WORK_FOR_ONE
        # Units that can be moved but not bought help one base only at another's expense.
        self.is_rationed = any(f.pool is not None and f.pool[f.price == 0].any() for f in families)

    def meets(self, pick: Pick) -> bool:
        return self.availability(pick) >= self.target * (1 - 1e-11)

    def losses(self, backorders: list[Floats]) -> Floats:
        total = np.zeros(len(self.based))
        for family, own in zip(self.network.families, backorders, strict=True):
            total[family.sites] += family.loss(own)
        return total[self.based]

    def up(self, losses: Floats) -> Floats:
        return np.exp(-losses / self.aircraft)

    def weighted(self, weights: Floats, like: Pick) -> Network:
        by_site = np.ones(len(self.based))
        by_site[self.based] = weights
        families = [replace(f, site_weight=by_site[f.sites]) for f in self.network.families]
        network = Network(families, self.network.whole_costs)
        network.include(like.stocks)
        self.solves -= 1
        return network

    def tangent(self, pick: Pick) -> Floats:
        losses = self.losses(pick.backorders) / self.aircraft
        return np.exp(losses.min() - losses)

    def highest(self) -> tuple[Pick, Floats]:
        """Return the stock with the most availability, and each base's least possible loss."""
        top = self.network.fullest
        least = self.losses(top.backorders)
        if not self.is_rationed or len(least) == 1:
            return top, least
        if self.meets(top) and self.solves < len(least):
            return top, 0 * least
        starts = [top]
        for favoured in np.eye(len(least)):
            starts.append(self.weighted(favoured, top).fullest)
            least = np.minimum(least, self.losses(starts[-1].backorders))
        for pick in sorted(starts, key=self.availability)[-_TANGENTS:]:
            for _ in range(_TANGENTS):
                top = max(top, pick, key=self.availability)
                if self.meets(top):
                    return top, least
                pick = self.weighted(self.tangent(pick), pick).fullest
            top = max(top, pick, key=self.availability)
        return top, least

    def cheapest(self) -> Reached | None:
        """Return the cheapest stock found on target."""
        network, aircraft = self.network, self.aircraft
        self.best, least = self.highest()
        if not self.meets(self.best) and not self.is_rationed:
            return None
        strict = -aircraft.sum() * math.log(self.target)
        enough = reach_loss(network, strict, self.deadline)
        if enough and self.offer(enough) and len(aircraft) == 1:
            return Reached(enough, False)

        self.offer(network.along(np.zeros(1))[0])
        most_up = self.up(least)
        spare = aircraft @ most_up - self.target * aircraft.sum()
        bare = self.losses([f.on_aircraft(f.held) for f in network.families])
        with np.errstate(divide="ignore"):
            allowed = -aircraft * np.log(np.maximum(most_up - spare / aircraft, 0.0))
        most = np.clip(allowed, least, np.maximum(bare, least))
        half = -aircraft * math.log(self.target / 2)
        half = np.minimum(np.maximum(half, least + aircraft * math.log(2)), most)

        slopes = self.slopes(least, half)
        flattest = slopes[half > least].min(initial=1.0)
        loose = min(least.sum() + max(spare, 0.0) / max(flattest, 1e-100), half.sum())
        cheapest = network.solve(max(loose, network.least_loss), False, self.deadline)
        if not self.offer(cheapest):
            self.ease(network, max(strict, network.least_loss), loose)

        if enough is None or most_up.min() < _UNEQUAL * most_up.max():
            self.solves = max(self.solves, _TANGENTS + 1)
        self.follow_tangents(cheapest.bound)
        self.solves = max(self.solves, 0 if self.is_large else 1)
        bound, is_whole = self.branch(least, half, most, cheapest.bound)
        if not self.meets(self.best):
            return None
        loss, bound = network.loss(self.best.backorders), min(bound, self.best.cost)
        spares_bases = not is_whole or bool(network.open_curves and (half < most).any())
        return Reached(replace(self.best, loss=loss, bound=bound), spares_bases)

    @property
    def cost(self) -> float:
        return self.best.cost if self.meets(self.best) else math.inf

    def offer(self, pick: Pick) -> bool:
        meets = self.meets(pick)
        if meets and pick.cost < self.cost:
            self.best = pick
        return meets

    def is_worth_solving(self, bound: float) -> bool:
        has_work = self.solves > 0 and time.monotonic() < self.deadline
        return has_work and bound < self.cost * (1 - OPTIMAL_GAP)

    def ease(self, network: Network, strict: float, loose: float) -> None:
        """Ease the loss from enough toward too much, for as long as the target is still met."""
        for _ in range(_EASINGS):
            middle = (strict + loose) / 2
            found = network.on_curves(max(middle, network.least_loss), False, self.deadline, 200)
            if self.offer(found):
                strict = middle
            else:
                loose = min(middle, found.loss)

    def follow_tangents(self, bound: float) -> None:
        """Search along tangents: once even if time is up, if the plan is still the fullest."""
        for turn in range(_TANGENTS):
            is_needed = not turn and self.cost >= self.network.fullest.cost > 0
            if not (is_needed or self.is_worth_solving(bound)):
                return
            before, losses = self.cost, self.losses(self.best.backorders)
            weights, up = self.tangent(self.best), self.up(losses)
            spare = self.aircraft @ up - self.target * self.aircraft.sum()
            network = self.weighted(weights, self.best)
            strict = max(weights @ losses + spare / max(up.max(), 1e-100), network.least_loss)
            self.offer(network.improve(strict, False, self.deadline))
            self.ease(network, strict, 2 * strict - network.least_loss)
            if self.cost >= before:
                return

    def slopes(self, low: Floats, high: Floats) -> Floats:
        """Return the chords' slopes, which are the aircraft lost for each unit of loss."""
        width = np.maximum((high - low) / self.aircraft, 1e-100)
        return self.up(low) * -np.expm1(-width) / width

    def branch(self, least: Floats, half: Floats, most: Floats, bound: float) -> tuple[float, bool]:
        """Return the bound on cost, and whether it holds with a base beyond `half` too."""
        order, places = itertools.count(), np.arange(len(least))
        ranges = [(False, bound, next(order), least, half)]
        for base in np.flatnonzero(half < most):
            low, high = np.where(places == base, half, least), np.where(places < base, half, most)
            ranges.append((True, 0.0, next(order), low, high))
        closed = [math.inf, math.inf]
        while ranges:
            is_beyond, bound, _, low, high = heapq.heappop(ranges)
            spare = self.aircraft @ self.up(low) - self.target * self.aircraft.sum()
            if spare < -1e-9:
                continue
            if not self.is_worth_solving(bound):
                closed[is_beyond] = min(closed[is_beyond], bound)
                continue
            slopes = self.slopes(low, high)
            scale = max(slopes.max(), 1e-100)
            limit = (slopes @ low + spare + 1e-10) / scale
            found = reach_loss(self.weighted(slopes / scale, self.best), limit, self.deadline)
            if found is None:
                continue
            losses, bound = self.losses(found.backorders), max(bound, found.bound)
            error = self.aircraft * (self.up(low) - self.up(losses)) - slopes * (losses - low)
            if self.offer(found) or error.max() < 1e-9:
                closed[is_beyond] = min(closed[is_beyond], bound)
                continue
            cut = places == error.argmax()
            for lo, hi in ((low, np.where(cut, losses, high)), (np.where(cut, losses, low), high)):
                heapq.heappush(ranges, (is_beyond, bound, next(order), lo, hi))
        bound = min(closed[False], self.cost)
        return bound, closed[True] >= bound * (1 - OPTIMAL_GAP)
