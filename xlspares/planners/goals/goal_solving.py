"""These functions meet a budget, a target or the default goal, by any planner's search."""

from dataclasses import dataclass
from typing import Generic, Protocol

from xlspares.models.arrays import Ints
from xlspares.planners.goals.default_goal import Landmarks, by_default
from xlspares.planners.goals.goal import Goal, Pick, Solution


@dataclass(frozen=True)
class SearchResult(Generic[Pick]):
    pick: Pick
    gap: float
    bound: float | None
    """This bounds the plain EBO under a budget, and the cost under a target."""
    margin: float | None = None


class Search(Protocol[Pick]):
    """This is a planner's search. Where no allowed stock will do, `spend` and `reach` give None."""

    @property
    def measure(self) -> str: ...

    def spend(self, budget: float) -> SearchResult[Pick] | None: ...

    def reach(self, target: Goal) -> SearchResult[Pick] | None: ...

    def respend(self, target: Goal, pick: Pick) -> tuple[Pick, float | None]:
        """Return the best stock on target that costs as much as this, and a bound on its EBO."""

    def nearest(self, goal: Goal) -> Pick:
        """Return the stock to show for a goal that cannot be met."""

    def landmarks(self) -> Landmarks: ...

    def units(self, pick: Pick) -> Ints:
        """Return each part's units, in the order of the landmarks."""


def solve_goal(goal: Goal, search: Search[Pick]) -> Solution[Pick]:
    if goal.kind == "default":
        return by_default(search.landmarks(), lambda target: meet(target, search), search.units)
    return meet(goal, search)


def meet(goal: Goal, search: Search[Pick]) -> Solution[Pick]:
    """Solve for a goal. A default one must already have its value."""
    found = search.spend(goal.value) if goal.kind == "budget" else search.reach(goal)
    if found is None:
        return Solution(goal, search.nearest(goal), search.measure, feasible=False)
    if goal.kind == "budget":
        return Solution(
            goal, found.pick, search.measure, found.gap, found.bound, None, found.margin
        )
    pick, ebo_bound = search.respend(goal, found.pick)
    return Solution(goal, pick, search.measure, found.gap, ebo_bound, cost_bound=found.bound)
