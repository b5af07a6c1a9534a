"""A default target stands in when the user gave neither a budget nor a target.

Removing most of the backorders is enough on a list of like parts. Where cheap bulk items make up
nearly all of them, it would buy those and nothing else, so the target is then made stricter.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.planners.goals.goal import Goal, Pick, Solution

USUAL_PROTECTION = 0.95
_SHARE_REMOVED = 0.95
_DEAR = 10
"""A part is dear at this many times the price of the part that a typical backorder is of."""
_GROSS_NEGLECT = 10
_NO_GOAL = "No budget or target was given, so this is the cheapest stock that"


@dataclass(frozen=True)
class Landmarks:
    """This has each part's loss with no stock, with the most allowed, and under the usual rule."""

    measure: str
    """This names the loss in words."""
    with_none: Floats
    with_most: Floats
    by_rule: Floats
    rule_stock: Ints
    held: Ints
    pipeline: Floats
    price: Floats
    weight: Floats
    is_covered: bool = False
    """If so, Max cover sets the most that is allowed, and not only the user's own limits."""

    @functools.cached_property
    def dear(self) -> Bools:
        order = np.argsort(self.price)
        so_far = np.cumsum((self.with_none * (self.price > 0))[order])
        return self.price >= _DEAR * self.price[order[so_far.searchsorted(so_far[-1] / 2)]]

    def neglect(self, stock: Ints) -> float:
        """Return what the rule would spend on the bare dear parts, over the cheap stock's value.

        A part is bare if the plan adds nothing to it, or leaves it under half its pipeline.
        """
        bare = self.dear & ((stock <= self.held) | (stock < self.pipeline / 2))
        lacking = (self.weight * self.price * np.maximum(self.rule_stock - stock, 0))[bare].sum()
        cheap = (self.price * np.clip(stock, 0, self.rule_stock))[~self.dear].sum()
        return float(lacking) / max(float(self.weight.max() * cheap), 1e-100)


def by_default(
    marks: Landmarks, reach: Callable[[Goal], Solution[Pick]], units: Callable[[Pick], Ints]
) -> Solution[Pick]:
    """Solve for the default target. `reach` gives the cheapest stock for a loss."""
    found, dear = reach(_removing_most(marks)), marks.dear
    rule = f"the usual rule ({USUAL_PROTECTION:.0%} protection on every part)"
    # Under the rule too, very lumpy bulk items can have nearly all the backorders.
    on_dear_parts = marks.by_rule[dear].sum() + marks.with_most[~dear].sum()
    for loss, neglect_allowed, standard in (
        (marks.by_rule.sum(), 1, rule),
        (on_dear_parts, _GROSS_NEGLECT, f"{rule} does on the dear parts"),
    ):
        if loss < found.goal.value and marks.neglect(units(found.pick)) > neglect_allowed:
            notice = (
                f"{_NO_GOAL} leaves no more {marks.measure} than {standard}. Removing"
                f" {_SHARE_REMOVED:.0%} of them would have bought the cheap parts and left the dear"
                " ones bare."
            )
            found = reach(Goal("default", float(loss), notice))
    return found


def _removing_most(marks: Landmarks) -> Goal:
    with_none, with_most = float(marks.with_none.sum()), float(marks.with_most.sum())
    target, which = (1 - _SHARE_REMOVED) * with_none, "that there would be with no stock"
    # A target just above what the limits allow would fill every other part to the brim.
    if target < with_most * (2 if marks.is_covered else 1 + 1e-9):
        target = with_most + (1 - _SHARE_REMOVED) * (with_none - with_most)
        which = "that stock can remove"
    notice = f"{_NO_GOAL} removes {_SHARE_REMOVED:.0%} of the {marks.measure} {which}."
    return Goal("default", target, notice)
