"""This costs one order day by day, for units that are replaced by new ones.

With N(t) the failures so far among the installed units, and S(t) the stock held plus Q from its
arrival on day a:

    cost = c Q + the integral to the horizon of  h E(S - N)+ + s E(N - S)+

N only grows, so for each Q the best a is the first day on which having the order costs less than
lacking it, or else the lead time.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.life.failure_counts import Counts
from xlspares.models.life.renewal import UnitAges, failures_by
from xlspares.models.life.residual_life import Life

_CELLS = 256
_LEVELS = 300
DEARER = 0.1
_LEEWAY = 1.25


@dataclass(frozen=True)
class QuantityCosts:
    """This holds the best arrival and its cost for each whole quantity, or some of very many."""

    quantity: Floats
    arrival: Floats
    cost: Floats

    @property
    def best(self) -> float:
        return float(self.quantity[self.cost.argmin()])

    def cost_of(self, quantity: Floats | float) -> Floats:
        return np.asarray(np.interp(quantity, self.quantity, self.cost))

    def arrival_of(self, quantity: float) -> float:
        return float(np.interp(quantity, self.quantity, self.arrival))


@dataclass(frozen=True)
class RenewalOrder:
    """This is the order of one part. Rates are per unit and day."""

    price: float
    holding: float
    shortage: float
    horizon: float
    lead_time: float
    stock: float
    life: Life
    fleet: UnitAges

    @functools.cached_property
    def _counts(self) -> Counts:
        return failures_by(self.life.log_survival, self.fleet, self.horizon, _CELLS)

    @property
    def failures(self) -> float:
        """Return the mean number of failures by the horizon."""
        return float(self._counts.mean[-1])

    @property
    def first_failures(self) -> float:
        """Return the mean number of failures by the horizon, if no spare ever failed."""
        now, then = (self.life.log_survival(self.fleet.ages + day)[0] for day in (0, self.horizon))
        return float(-np.expm1(np.minimum(then - now, 0)) @ self.fleet.units)

    def _daily(self, quantity: Floats) -> Floats:
        """Return the cost of a day, by the time and the quantity that has arrived."""
        level = self.stock + quantity
        short = self._counts.excess(level)
        held = np.maximum(short + level - self._counts.mean[:, None], 0)
        return self.holding * held + self.shortage * short

    def cost(self, quantity: Floats, arrival: Floats) -> Floats:
        quantity, arrival = np.broadcast_arrays(quantity, arrival)
        width, each = self.horizon / _CELLS, np.arange(len(quantity))
        with_it = self._daily(quantity)
        extra = self._daily(np.zeros(1)) - with_it
        place = np.clip(arrival / width, 0, _CELLS)
        cell = np.minimum(place.astype(np.int64), _CELLS - 1)
        start, end, share = extra[cell, each], extra[cell + 1, each], place - cell
        waiting = extra.cumsum(axis=0)[cell, each] - (extra[0] + start) / 2
        waiting += share * (start + share * (end - start) / 2)
        days = with_it.sum(axis=0) - (with_it[0] + with_it[-1]) / 2 + waiting
        return self.price * quantity + width * days

    def best_arrival(self, quantity: Floats) -> Floats:
        """Return the best day to arrive, which is a whole number of days after the lead time."""
        extra = self._daily(np.zeros(1)) - self._daily(quantity)
        cell = np.clip((extra < 0).sum(axis=0) - 1, 0, _CELLS - 1)
        start, end = (extra[cell + n, np.arange(len(quantity))] for n in (0, 1))
        share = np.clip(-start / np.maximum(end - start, 1e-12 * (1 + np.abs(start))), 0, 1)
        day = (cell + share) * self.horizon / _CELLS
        return self.lead_time + np.maximum(np.rint(day - self.lead_time), 0)

    def curve(self) -> QuantityCosts:
        """Cost each quantity that could be worth ordering. A part with no price has only 0."""
        most = np.ceil(self.failures + 7 * self._counts.sd[-1] + 3 - self.stock)
        low, high = 0.0, min(max(most, 0), 1e15) * (self.price > 0)
        tried = np.zeros(1)
        while True:
            tried = np.union1d(tried, np.rint(np.linspace(low, high, _LEVELS + 1)))
            arrival = self.best_arrival(tried)
            curve = QuantityCosts(tried, arrival, self.cost(tried, arrival))
            if (stride := (high - low) / _LEVELS) <= 1:
                return curve
            low, high = max(curve.best - stride, 0), curve.best + stride


@dataclass(frozen=True)
class RenewalCosting:
    """This is the `OrderCosting` of several parts that the renewal model plans."""

    price: Floats
    curves: Sequence[QuantityCosts]

    def best_cost(self, quantity: Floats) -> Floats:
        return np.array([c.cost_of(q) for c, q in zip(self.curves, quantity.T, strict=True)]).T

    def best_quantity(self, surcharge: float) -> Floats:
        pairs = zip(surcharge * self.price, self.curves, strict=True)
        return np.array([c.quantity[np.argmin(c.cost + extra * c.quantity)] for extra, c in pairs])


@dataclass(frozen=True)
class Verdict:
    """This says whether the order of Gu et al. (2015) stands when the renewal model costs it.

    Their model has every failure come at about the mean life, and counts them apart from the units
    that are installed. It can be checked only where the two accounts of the failures agree.
    """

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
