"""A stock plan minimises this loss, at one site or in a network (Tang 2017, equations 1 and 3).

For a part with weight w and expected backorders B, of which Z are fitted to each of N aircraft:

    for backorders      loss = w B
    for availability    loss = -N Z ln(1 - w B / (N Z)),  so  A = exp(-sum of loss / N)
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints

EVERY = slice(None)
NEARLY_ALL = 0.999
"""Past this share of a part's positions empty, `finite_loss` runs on as a straight line."""


def grounding(backorders: Floats, fleet_size: Floats | float, fitted: Floats) -> Floats:
    """Return minus the log of a part's availability factor, which adds up and may be infinite."""
    with np.errstate(divide="ignore"):
        return -fitted * np.log1p(-np.minimum(backorders / (fleet_size * fitted), 1.0))


@dataclass(frozen=True)
class Objective:
    """This loss is convex in backorders, and adds up over its entries, which are parts or sites.

    Its two forms agree while few aircraft are down.

    >>> Objective(np.array([1.0, 0.25])).loss(np.array([2.0, 2.0])).tolist()
    [2.0, 0.5]
    >>> uptime = Objective.availability(np.array([1.0, 0.5]), 10, 1)
    >>> round(float(np.exp(-uptime.loss(np.array([1.0, 4.0])).sum() / 10)), 2)
    0.72
    """

    weight: Floats
    fleet: tuple[Floats, Floats] | None = None
    """This holds each entry's aircraft, and the units fitted to one."""

    @classmethod
    def availability(
        cls, criticality: Floats | float, aircraft: Floats | float, fitted: Floats | float
    ) -> "Objective":
        weight, count, each = np.broadcast_arrays(1.0 * criticality, 1.0 * aircraft, 1.0 * fitted)
        return cls(weight, (count, each))

    def loss(self, backorders: Floats, which: Ints | slice = EVERY) -> Floats:
        weighted = self.weight[which] * backorders
        if self.fleet is None:
            return weighted
        aircraft, fitted = (values[which] for values in self.fleet)
        return aircraft * grounding(weighted, aircraft, fitted)

    def finite_loss(self, backorders: Floats, which: Ints | slice = EVERY) -> Floats:
        """Return a loss that stays finite even at stocks which ground the whole fleet."""
        within = np.minimum(backorders, NEARLY_ALL * self.saturation(which))
        return self.loss(within, which) + (backorders - within) * self.slope(NEARLY_ALL, which)

    def gain(self, removed: Floats, before: Callable[[], Floats], which: Ints | slice) -> Floats:
        """Return the fall in loss as backorders fall by `removed`, with no difference of sums.

        `before` gives the backorders that there were, and is called only where they matter.
        """
        weight = self.weight[which]
        if self.fleet is None:
            return weight * removed
        positions = self.fleet[0][which] * self.fleet[1][which]
        filled = positions - weight * before()
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(filled > 0, positions * np.log1p(weight * removed / filled), np.inf)

    def saturation(self, which: Ints | slice = EVERY) -> Floats:
        """Return the backorders at which the loss becomes infinite."""
        weight = self.weight[which]
        if self.fleet is None:
            return np.full(weight.shape, np.inf)
        with np.errstate(divide="ignore"):
            return self.fleet[0][which] * self.fleet[1][which] / weight

    def slope(self, empty: float = 1.0, which: Ints | slice = EVERY) -> Floats:
        """Return the most loss that a backorder adds, with up to this share of positions empty."""
        return self.weight[which] / (1.0 if self.fleet is None else max(1 - empty, 1e-16))
