"""Demand flows between echelons and indentures as in METRIC (Sherbrooke 1968, 1986).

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
    """Return the LRU's repairs at each site. The depot repairs whatever the bases do not.

    >>> lru_repairs(np.array([0.0, 10, 20]), np.array([1.0, 0.5, 0])).tolist()
    [25.0, 5.0, 0.0]
    """
    repairs = local * repaired
    repairs[0] += local[1:] @ (1 - repaired[1:])
    return repairs


@dataclass(frozen=True)
class DemandFlow:
    """These flows are by member and site. `sent` is the demand placed on the depot."""

    sent: Floats
    demand: Floats
    own_pipeline: Floats

    @classmethod
    def of(
        cls, local: Floats, repaired: Floats, repair_days: Floats, ship_days: Floats
    ) -> "DemandFlow":
        sent = local * (1 - repaired)
        sent[:, 0] = local[:, 0]
        demand = np.column_stack((sent.sum(axis=1), local[:, 1:]))
        days = repaired * repair_days + (1 - repaired) * ship_days
        return cls(sent, demand, demand * days / 365)

    @property
    def share(self) -> Floats:
        """Return each site's share of the depot's backorders, which is its share of the demand."""
        return self.sent / np.maximum(self.demand[:, :1], 1e-300)
