"""What a stock plan is asked to achieve, and what it does achieve."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.planners.core.report import money
from xlspares.planners.spares.importance import Importance
from xlspares.tables.table import Settings

Pick = TypeVar("Pick")
"""A stock, in whatever form its search gives it."""

PLAIN, WEIGHTED = "backorders", "weighted backorders"
_NEAR_ZERO = 0.05
"""Below this, availability no longer tells one plan from another."""
Kind = Literal["budget", "ebo", "weighted_ebo", "availability", "default"]
_SETTINGS: dict[Kind, str] = {
    "budget": "budget",
    "ebo": "target_ebo",
    "weighted_ebo": "target_weighted_ebo",
    "availability": "target_availability",
}


@dataclass(frozen=True)
class Goal:
    """The default goal's value is a loss, and its notice says which."""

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
        """How much each part's backorders count toward it."""
        if self.kind == "ebo":
            return np.ones(len(importance.weight))
        return importance.criticality if self.kind == "availability" else importance.combined


def measure_of(weight: Floats) -> str:
    return WEIGHTED if np.any(weight != 1) else PLAIN


def read_goal(settings: Settings) -> Goal:
    given = (
        Goal(kind, settings[key]) for kind, key in _SETTINGS.items() if settings[key] is not None
    )
    return next(given, Goal("default"))


@dataclass(frozen=True)
class Solution(Generic[Pick]):
    """The gap is in the objective under a budget, and in cost under a target."""

    goal: Goal
    pick: Pick
    measure: str
    """What the plan leaves as few of as it can, in words."""
    gap: float = 0.0
    ebo_bound: float | None = None
    cost_bound: float | None = None
    margin: float | None = None
    """Under a budget, the loss that a further unit of money would remove."""
    feasible: bool = True
    """If not, the pick is the nearest that the limits allow."""

    @property
    def is_plain(self) -> bool:
        """Whether that is the EBO, with every unit counted alike."""
        return self.measure == PLAIN


@dataclass(frozen=True)
class Achievement:
    cost: float
    ebo: float
    weighted_ebo: float
    availability: float | None
    loss: float
    """In the objective's terms."""

    @property
    def shows_availability(self) -> bool:
        return self.availability is not None and self.availability >= _NEAR_ZERO
