"""How demand flows between echelons and indentures in METRIC (Sherbrooke 1968, 1986).

Member i of a family (0 is the LRU) has local demand m[i, j] at site j (0 is the depot). A share
r[i, j] is repaired there in T[i, j] years, and the rest is replaced from the depot in O[i, j]:

    depot demand    M[i] = m[i, 0] + sum over bases j of (1 - r[i, j]) m[i, j]
    own pipeline    m[i, j] (r T + (1 - r) O) at a base, and M[i] T[i, 0] at the depot
    an SRU's demand m[i, j] = q[i, j] x the LRU's repairs at j, for its failure share q
"""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats


def lru_repairs(local: Floats, repaired: Floats) -> Floats:
    """By site. The depot repairs whatever the bases do not.

    >>> lru_repairs(np.array([0.0, 10, 20]), np.array([1.0, 0.5, 0])).tolist()
    [25.0, 5.0, 0.0]
    """
    repairs = local * repaired
    repairs[0] += local[1:] @ (1 - repaired[1:])
    return repairs


@dataclass(frozen=True)
class DemandFlow:
    """By member and site."""

    sent: Floats
    """The demand that each site places on the depot."""
    demand: Floats
    own_pipeline: Floats

    @classmethod
    def of(
        cls, local: Floats, repaired: Floats, repair_days: Floats, ship_days: Floats
    ) -> "DemandFlow":
        sent = local * (1 - repaired)
        sent[:, 0] = local[:, 0]
        demand = np.column_stack((sent.sum(axis=1), local[:, 1:]))
        return cls(
            sent, demand, demand * (repaired * repair_days + (1 - repaired) * ship_days) / 365
        )

    @property
    def share(self) -> Floats:
        """Of the depot's backorders, which fall on sites in proportion to their demand on it."""
        return self.sent / np.maximum(self.demand[:, :1], 1e-300)
