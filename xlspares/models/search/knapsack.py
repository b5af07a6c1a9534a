"""This searches a grouped knapsack exactly, within a time limit and bounded memory.

    maximise the gain of a first run of each group's steps,  subject to  weight <= capacity

It is dynamic programming with bounds. The states are partial choices that no other dominates in
both weight and gain. Each stage settles one more group for all of them: the one that the most
promising state takes in part. The relaxation of the unsettled groups bounds each state, and
completes it to a candidate for the incumbent. Given some `breadth`, a stage settles that group's
neighbours too, for as long as it then tries no more choices than that.
"""

import enum
import math
import time
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints, running_total
from xlspares.models.search.relaxation import Increments, Relaxation, fix_by_reduced_cost

OPTIMAL_GAP = 1e-6
"""A plan within this relative gap is called optimal."""
NEGLIGIBLE = 1e-10
"""So few backorders are not worth a purchase, or a longer search."""
TARGET_SLACK = 1 + 1e-12
"""A target copied from a plan's own result must admit that plan, rounding error and all."""

_MOST_STATES = 250_000
_MOST_EXPANDED = 2_000_000
_MOST_REMEMBERED = 30_000_000
_WORTH_NARROWING_AGAIN = 500


def relative_gap(value: float, bound: float) -> float:
    """Return how far a minimised value may be above the best possible, as a share of itself."""
    return float((value - bound) / value) if value - bound > NEGLIGIBLE else 0.0


class Status(enum.StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"

    @classmethod
    def at(cls, gap: float) -> "Status":
        return cls.OPTIMAL if gap <= OPTIMAL_GAP else cls.FEASIBLE


@dataclass(frozen=True)
class Selection:
    """This holds the steps taken. `value` is the start value less their gain."""

    taken: Bools
    value: float
    bound: float
    """No choice has a lower value."""
    multiplier: float
    relaxed: float
    """This is the bound that the relaxation gives with no search."""


def spend(
    steps: Increments,
    budget: float,
    loss: float,
    deadline: float,
    stages: float = math.inf,
    breadth: int = 0,
) -> Selection:
    """Return the steps that leave the least of `loss` within a budget. Weights are costs.

    >>> steps = Increments(np.arange(3), np.array([6.0, 5, 5]), np.array([7.0, 5, 5]))
    >>> spend(steps, budget=10, loss=17, deadline=math.inf).taken.tolist()
    [False, True, True]
    """
    return _KnapsackSearch(steps, budget, loss, False, deadline, stages, breadth).run()


def reach(
    steps: Increments,
    spare_loss: float,
    cost: float,
    whole_costs: bool,
    deadline: float,
    stages: float = math.inf,
    breadth: int = 0,
) -> Selection:
    """Return the cheapest steps that gain within `spare_loss` of all, which would cost `cost`."""
    undone = steps.undone()
    found = _KnapsackSearch(undone, spare_loss, cost, whole_costs, deadline, stages, breadth).run()
    return replace(found, taken=~found.taken[::-1])


def _undominated(states: Ints, capacity: Floats, gain: Floats) -> Ints:
    """Return, by falling capacity, the states that gain more than any other with as much left."""
    if len(states) < 2:
        return states
    states = states[(-capacity[states]).argsort(kind="stable")]
    own, is_kept = gain[states], np.ones(len(states), dtype=bool)
    is_kept[1:] = own[1:] > np.maximum.accumulate(own[:-1])
    states = states[is_kept]
    left, is_kept = capacity[states], np.ones(len(states), dtype=bool)
    is_kept[:-1] = left[1:] < left[:-1]
    return states[is_kept]


@dataclass
class _KnapsackSearch:
    steps: Increments
    capacity: float
    start: float
    whole_gains: bool
    deadline: float
    stages: float
    breadth: int

    def __post_init__(self) -> None:
        relaxation = Relaxation(self.steps)
        self.multiplier = relaxation.multiplier(self.capacity)
        self.root_bound = relaxation.bound(self.capacity)
        ranks, self.incumbent_gain = relaxation.greedy(self.capacity)
        self.incumbent = relaxation.choice(ranks)

    @property
    def cutoff(self) -> float:
        """Return the gain that a choice must exceed to improve on the incumbent."""
        value = self.start - self.incumbent_gain
        return self.incumbent_gain + max(0.9 * OPTIMAL_GAP * value, NEGLIGIBLE / 2)

    def _rounded(self, bound: Floats | float) -> Floats:
        return np.floor(bound * (1 + 1e-13) + 1e-9) if self.whole_gains else np.asarray(bound)

    def run(self) -> Selection:
        upper = float(self._rounded(self.root_bound))
        while upper > self.cutoff:
            upper, narrow_again = self._explore()
            if not narrow_again:
                break
        value, relaxed = self.start - self.incumbent_gain, self.start - self.root_bound
        bound = self.start - max(upper, self.incumbent_gain)
        return Selection(self.incumbent, value, bound, self.multiplier, relaxed)

    def _explore(self) -> tuple[float, bool]:
        """Return the most that any choice can gain, and whether to narrow and search again."""
        gap = self.root_bound - self.incumbent_gain
        sure, open_ = fix_by_reduced_cost(self.steps, self.multiplier, gap)
        core = self.steps.select(open_)
        rest = Relaxation(core)
        capacity = np.array([self.capacity - self.steps.weight[sure].sum()])
        gain = np.array([self.steps.gain[sure].sum()])
        if capacity[0] < 0:
            return self.incumbent_gain, False
        whole, upper = rest.gains(capacity)
        whole, upper = whole + gain, upper + gain
        trail: list[tuple[list[slice], Ints, Ints]] = []
        dropped, remembered = -math.inf, 0

        def try_completing(state: int) -> None:
            ranks, more = rest.greedy(capacity[state])
            if gain[state] + more > self.incumbent_gain:
                self.incumbent_gain, chosen = float(gain[state] + more), rest.choice(ranks)
                for spans, parents, options in reversed(trail):
                    option = int(options[state])
                    for span in reversed(spans):
                        option, count = divmod(option, span.stop - span.start + 1)
                        chosen[span.start : span.start + count] = True
                    state = parents[state]
                self.incumbent = sure.copy()
                self.incumbent[open_] = chosen

        while len(capacity):
            top, fullest = int(upper.argmax()), int(whole.argmax())
            if whole[fullest] > self.incumbent_gain:
                try_completing(fullest)
            if len(trail) % 4 == 1 or len(core) > _WORTH_NARROWING_AGAIN:
                try_completing(top)
            reachable = max(dropped, float(self._rounded(upper[top])))
            groups = rest.groups_at_margin(capacity[top], self.breadth.bit_length() // 2)
            self.stages -= 1
            late = time.monotonic() > self.deadline
            spent = self.stages < 0 or remembered > _MOST_REMEMBERED or late
            if not groups or spent or self._rounded(upper[top]) <= self.cutoff:
                return reachable, False
            gap_now = self.root_bound - self.incumbent_gain
            if len(core) > _WORTH_NARROWING_AGAIN and gap_now < gap / 4:
                return reachable, True

            spans, weights, gains = self._options(core, groups, len(capacity))
            rest.remove(groups[: len(spans)])
            expanded = self._expand(weights, gains, capacity, gain, upper, rest)
            parents, options, (capacity, gain, whole, upper), pruned = expanded
            trail.append((spans, parents, options))
            dropped, remembered = max(dropped, pruned), remembered + len(capacity)
        return dropped, False

    def _options(
        self, core: Increments, groups: list[int], states: int
    ) -> tuple[list[slice], Floats, Floats]:
        """Return the steps of the groups to settle, and the weight and gain of each option."""
        spans: list[slice] = []
        weights = gains = np.zeros(1)
        for group in groups:
            first, last = core.group.searchsorted([group, group + 1]).tolist()
            if spans and states * len(weights) * (last - first + 1) > self.breadth:
                break
            spans.append(slice(first, last))
            weights = (weights[:, None] + running_total(core.weight[first:last])).ravel()
            gains = (gains[:, None] + running_total(core.gain[first:last])).ravel()
        return spans, weights, gains

    def _expand(
        self,
        weights: Floats,
        gains: Floats,
        capacity: Floats,
        gain: Floats,
        upper: Floats,
        rest: Relaxation,
    ) -> tuple[Ints, Ints, tuple[Floats, ...], float]:
        """Combine each state with each option, and return the best bound among those cut too.

        A state has its capacity, its gain, that with the whole steps that fit, and its bound.
        """
        parents, pruned = np.arange(len(capacity)), -math.inf
        if len(capacity) > (limit := max(_MOST_EXPANDED // len(weights), 1)):
            parents, pruned = self._best(upper, limit)
            capacity, gain = capacity[parents], gain[parents]
        capacity, gain = (capacity - weights[:, None]).ravel(), (gain + gains[:, None]).ravel()
        whole, upper = rest.gains(capacity)
        upper += gain
        bound = np.where(capacity >= 0, self._rounded(upper), -math.inf)
        promising = bound > self.cutoff
        pruned = max(pruned, bound[~promising].max(initial=-math.inf))
        kept = _undominated(promising.nonzero()[0], capacity, gain)
        if len(kept) > _MOST_STATES:
            best, lost = self._best(bound[kept], _MOST_STATES)
            kept, pruned = kept[best], max(pruned, lost)
        options, parent = np.divmod(kept, len(parents))
        gain = gain[kept]
        states = capacity[kept], gain, whole[kept] + gain, upper[kept]
        return parents[parent].astype(np.int32), options.astype(np.int32), states, pruned

    def _best(self, bounds: Floats, count: int) -> tuple[Ints, float]:
        order = np.argpartition(-bounds, count)
        return np.sort(order[:count]), float(self._rounded(bounds[order[count]]))
