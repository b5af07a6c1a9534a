"""A Goal is what a stock plan is asked to achieve, and an Achievement is what it does achieve."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np

from xlspares.fleet.importance import Importance
from xlspares.models.arrays import Floats
from xlspares.planners.core.report import money
from xlspares.planners.goals import settings as goals
from xlspares.tables.schema import Setting
from xlspares.tables.table import Settings

Pick = TypeVar("Pick")
"""This is a stock, in whatever form its search gives it."""

PLAIN, WEIGHTED = "backorders", "weighted backorders"
_NEAR_ZERO = 0.05
"""Below this, availability no longer tells one plan from another."""
Kind = Literal["budget", "ebo", "weighted_ebo", "availability", "default"]
_SETTINGS: dict[Kind, Setting[float | None]] = {
    "budget": goals.BUDGET,
    "ebo": goals.TARGET_EBO,
    "weighted_ebo": goals.TARGET_WEIGHTED_EBO,
    "availability": goals.TARGET_AVAILABILITY,
}


@dataclass(frozen=True)
class Goal:
    """This is a budget or a target. The default goal's value is a loss, which its notice names."""

    kind: Kind
    value: float = 0.0
    notice: str = ""

    def __str__(self) -> str:
        if self.kind == "budget":
            return f"a budget of {money(self.value)}"
        if self.kind == "availability":
            return f"a target of {100 * self.value:.6g}% availability"
        which = "weighted" if self.kind == "weighted_ebo" else "expected"
        return f"a target of {self.value:,.6g} {which} backorders"

    def weight(self, importance: Importance) -> Floats:
        """Return how much each part's backorders count toward the goal."""
        if self.kind == "ebo":
            return np.ones(len(importance.weight))
        return importance.criticality if self.kind == "availability" else importance.combined


def measure_of(weight: Floats) -> str:
    return WEIGHTED if np.any(weight != 1) else PLAIN


def read_goal(settings: Settings) -> Goal:
    values = {kind: settings[setting] for kind, setting in _SETTINGS.items()}
    given = (Goal(kind, value) for kind, value in values.items() if value is not None)
    return next(given, Goal("default"))


@dataclass(frozen=True)
class Solution(Generic[Pick]):
    """This is a goal's best stock. Its gap is in loss under a budget, and in cost otherwise."""

    goal: Goal
    pick: Pick
    measure: str
    """This is what the plan leaves as few of as it can, in words."""
    gap: float = 0.0
    ebo_bound: float | None = None
    cost_bound: float | None = None
    margin: float | None = None
    """Under a budget, a further unit of money would remove this much loss."""
    feasible: bool = True
    """If not, the pick is the nearest that the limits allow."""

    @property
    def is_plain(self) -> bool:
        """Return whether the measure is the EBO, with every unit counted alike."""
        return self.measure == PLAIN


@dataclass(frozen=True)
class Achievement:
    cost: float
    ebo: float
    weighted_ebo: float
    availability: float | None
    loss: float
    """This is what the plan's objective minimises."""

    @property
    def shows_availability(self) -> bool:
        return self.availability is not None and self.availability >= _NEAR_ZERO
