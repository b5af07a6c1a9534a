"""This checks whether the order of Gu et al. (2015) stands when the renewal model costs it.

Their model has every failure come at about the mean life, and counts them apart from the units
that are installed. It can be checked only where the two accounts of the failures agree.
"""

from dataclasses import dataclass

import numpy as np

from xlspares.models.ordering.renewal_order import QuantityCosts, RenewalOrder

DEARER = 0.1
_LEEWAY = 1.25


@dataclass(frozen=True)
class Verdict:
    failures: float
    """The renewal model expects this many."""
    curve: QuantityCosts | None = None
    paper_cost: float | None = None
    unagreed: QuantityCosts | None = None
    """Where the two accounts of the failures disagree, this holds the costs and `curve` is None."""

    @classmethod
    def of(cls, order: RenewalOrder, stated: float, quantity: float, arrival: float) -> "Verdict":
        """Cost the paper's order. Its `stated` failures may or may not count those of spares."""
        least, most = order.first_failures / _LEEWAY - 0.5, order.failures * _LEEWAY + 0.5
        if not least <= stated <= most:
            return cls(order.failures, unagreed=order.curve())
        cost = order.cost(np.array([quantity]), np.array([arrival]))
        return cls(order.failures, order.curve(), float(cost[0]))

    @property
    def is_renewal(self) -> bool:
        if self.curve is None or self.paper_cost is None:
            return self.curve is not None
        return bool(self.paper_cost > (1 + DEARER) * self.curve.cost.min() + 1e-9)
