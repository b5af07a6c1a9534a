"""This finds the arrival day t and quantity Q of one order (Gu et al. 2015, equations 1 and 11).

With Z failures up to the horizon T, life X, price c, daily holding and shortage costs h and s, a
shortage counted from day u, and no stock on hand:

    cost = c Q + h (T - t) E(Q - Z)+ + s (T - u) E(Z - Q)+ + Q [h E(X - t)+ + s E(t - X)+]
    the best t for Q has  P(X <= t) = h (Q + E(Q - Z)+) / (Q (h + s))
"""

from dataclasses import dataclass

import numpy as np
import scipy

from xlspares.models.arrays import Bools, Floats
from xlspares.models.life.residual_life import Life
from xlspares.models.search.roots import lowest_point
from xlspares.models.stocking.backorders import expected_backorders

_MOST_ITERATIONS = 200


@dataclass(frozen=True)
class SingleOrders:
    """Parts go along the last axis, and share a kind of life. Rates are per unit and day."""

    price: Floats
    holding: Floats
    shortage: Floats
    horizon: Floats
    life: Life
    failures: Floats
    failures_sd: Floats
    poisson: Bools
    stock: Floats
    """This is a position. Where it is negative, the order must first make up what is owed."""
    lead_time: Floats | float = 0.0
    installed: Floats | None = None
    """With it the model is the improved one, equation 11, and without it equation 1."""
    whole_line: bool = False
    """If so, integrals take in the normal's negative tail, as equations 6 to 8 do."""

    def _unmet(self, level: Floats) -> Floats:
        """Return E(failures - level)+."""
        sd = np.maximum(self.failures_sd, 1e-9)
        z = np.clip((level - self.failures) / sd, -1e12, 40)
        density_term = sd * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
        short = density_term + (self.failures - level) * scipy.special.ndtr(-z)
        if not self.poisson.any():
            return short
        below = np.floor(level)
        steps = [expected_backorders(self.failures * self.poisson, below + n) for n in (0, 1)]
        return np.where(self.poisson, steps[0] + (level - below) * (steps[1] - steps[0]), short)

    def _surplus(self, level: Floats) -> Floats:
        """Return E(level - failures)+."""
        left = self._unmet(level) + level - self.failures
        if not self.whole_line:
            z = self.failures / np.maximum(self.failures_sd, 1e-9)
            negative = scipy.special.ndtr(-z) * ~self.poisson
            left = left - level * negative - (self._unmet(0 * self.failures) - self.failures)
        return np.where(level > 0, np.maximum(left, 0.0), 0.0)

    def runs_out(self, quantity: Floats) -> Floats:
        """Return the day from which a shortage is counted: the mean life, or else equation 9."""
        if self.installed is None:
            return self.life.mean_left + 0 * quantity
        share = np.clip(self.stock + quantity, 0, self.installed - 0.5) / self.installed
        return np.maximum(self.life.quantile(share), 0.0)

    def _negative_life(self) -> tuple[Floats, Floats]:
        """Return the chance and the mean depth of the tail that integrals from zero leave out."""
        today = 0 * self.price
        if self.whole_line:
            return today, today
        return 1 - self.life.surviving(today), self.life.days_before(today)

    def cost(self, quantity: Floats, arrival: Floats) -> Floats:
        """Return the expected cost. Stock on hand is free, held from day 0, and used first."""
        life, level = self.life, self.stock + quantity
        chance, depth = self._negative_life()
        late = np.maximum(life.days_before(arrival) - arrival * chance - depth, 0.0)
        each = self.price + self.holding * life.days_after(arrival) + self.shortage * late
        old_left = self._surplus(self.stock)
        old = self.horizon * old_left + np.maximum(self.stock, 0) * life.days_after(0 * self.price)
        unused = (self.horizon - arrival) * (self._surplus(level) - old_left)
        days_short = np.maximum(self.horizon - self.runs_out(quantity), 0.0) * self._unmet(level)
        return quantity * each + self.holding * (old + unused) + self.shortage * days_short

    def best_arrival(self, quantity: Floats) -> Floats:
        """Return the day that equation 5 gives, kept between the lead time and the horizon."""
        unused = self._surplus(self.stock + quantity) - self._surplus(self.stock)
        share = self.holding * (1 + unused / np.maximum(quantity, 1e-12))
        share = share + self.shortage * self._negative_life()[0]
        critical_ratio = share / np.maximum(self.holding + self.shortage, 1e-300)
        arrival = np.clip(self.life.quantile(critical_ratio), 0, self.horizon)
        return np.maximum(np.where(critical_ratio < 1, arrival, self.horizon), self.lead_time)

    def best_cost(self, quantity: Floats) -> Floats:
        return self.cost(quantity, self.best_arrival(quantity))

    @property
    def most(self) -> Floats:
        """Return more than could be worth ordering. A part with no price is not ordered."""
        spread = np.where(self.poisson, np.sqrt(self.failures) + 1, self.failures_sd)
        can_order = (self.price > 0) & (self.lead_time < self.horizon)
        return np.maximum(self.failures + 7 * spread - self.stock, 0.0) * can_order

    def best_quantity(self, surcharge: float = 0.0) -> Floats:
        """Minimise over both variables, with prices raised by the share `surcharge`."""
        return lowest_point(lambda q: self.best_cost(q) + surcharge * self.price * q, self.most)


def iterated_quantity(orders: SingleOrders) -> Floats:
    """Alternate the best quantity for a day (equation 6) and the best day for it (equation 7)."""
    # The paper starts at day 0, where holding can cost so much that nothing is ever ordered.
    quantity = np.minimum(np.maximum(orders.failures - orders.stock, 1.0), orders.most)
    for _ in range(_MOST_ITERATIONS):
        arrival, before = orders.best_arrival(quantity), quantity
        quantity = lowest_point(lambda q: orders.cost(q, arrival), orders.most)  # noqa: B023
        if np.allclose(quantity, before, rtol=1e-6, atol=1e-6):
            break
    return np.where(orders.best_cost(quantity) < orders.best_cost(0 * quantity), quantity, 0.0)


def whole_quantity(orders: SingleOrders, quantity: Floats) -> Floats:
    """Return the cheapest of ordering nothing and the whole numbers on either side."""
    options = np.array([0 * quantity, np.floor(quantity), np.ceil(quantity)])
    return options[orders.best_cost(options).argmin(axis=0), np.arange(len(quantity))]
