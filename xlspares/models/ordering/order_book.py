"""This plans the orders of many parts whose lives differ in kind, and their sensitivity.

Each part's expected cost C(Q, t) is that of `single_order`: Gu et al. (2015), equation 1 (basic)
or 11 (improved). Sensitivity multiplies one input at a time by 1 + change, and minimises C again.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.life.residual_life import Life
from xlspares.models.ordering.renewal_order import RenewalOrder
from xlspares.models.ordering.single_order import SingleOrders, iterated_quantity

_VARIED = "mean_life life_sd failures failures_sd unit_cost holding_cost shortage_cost".split()
_CHANGES = (-0.2, 0.2)


@dataclass(frozen=True)
class OrderBook:
    """Arrays have one value for each part. Times are in days."""

    unit_cost: Floats
    holding_cost: Floats
    shortage_cost: Floats
    horizon: Floats
    mean_life: Floats
    life_sd: Floats
    age: Floats
    failures: Floats
    failures_sd: Floats
    """This is NaN for a Poisson count."""
    installed: Floats
    stock: Floats
    lead_time: Floats
    fleet: np.ndarray
    """Each part has its UnitAges, or None where the installed units are not known."""
    life_kind: np.ndarray
    model: Literal["basic", "improved"]
    method: Literal["direct", "iterative"]
    counts: Literal["normal", "poisson"]

    def select(self, rows: Ints) -> "OrderBook":
        arrays = {key: value for key, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **{key: value[rows] for key, value in arrays.items()})  # type: ignore[arg-type]

    @functools.cached_property
    def _group_rows(self) -> list[Ints]:
        return [np.flatnonzero(self.life_kind == kind) for kind in sorted(set(self.life_kind))]

    @functools.cached_property
    def groups(self) -> list[SingleOrders]:
        """Return a group of the parts that share each kind of life."""
        return [self.select(rows)._as_one_group() for rows in self._group_rows]

    def _as_one_group(self) -> SingleOrders:
        return SingleOrders(
            price=self.unit_cost,
            holding=self.holding_cost,
            shortage=self.shortage_cost,
            horizon=self.horizon,
            life=Life(self.life_kind[0], self.mean_life, self.life_sd, self.age),
            failures=self.failures,
            failures_sd=np.nan_to_num(self.failures_sd),
            poisson=np.isnan(self.failures_sd) | (self.counts == "poisson"),
            stock=self.stock,
            lead_time=self.lead_time,
            installed=self.installed if self.model == "improved" else None,
            whole_line=self.method == "iterative",
        )

    def renewal(self, part: int) -> RenewalOrder:
        life = Life(self.life_kind[part], self.mean_life[[part]], self.life_sd[[part]], np.zeros(1))
        costs = self.unit_cost[part], self.holding_cost[part], self.shortage_cost[part]
        days = self.horizon[part], self.lead_time[part]
        return RenewalOrder(*costs, *days, self.stock[part], life, self.fleet[part])

    def split(self, values: Floats) -> list[Floats]:
        return [values[rows] for rows in self._group_rows]

    def join(self, pieces: Sequence[Floats]) -> Floats:
        return np.concatenate(pieces)[np.argsort(np.concatenate(self._group_rows))]

    def each(self, function: Callable[..., Floats], *values: Floats) -> Floats:
        """Apply a function to each group and its share of some columns, and join the results."""
        return self.join(list(map(function, self.groups, *map(self.split, values))))

    def best_quantity(self) -> Floats:
        best = SingleOrders.best_quantity if self.method == "direct" else iterated_quantity
        return self.each(best)


@dataclass(frozen=True)
class Sensitivity:
    """This holds the best order in each case. A part's first is as given, with no `varied`."""

    part: Ints
    varied: np.ndarray
    change: Floats
    quantity: Floats
    arrival: Floats
    cost: Floats
    cost_change: Floats

    @classmethod
    def of(cls, book: OrderBook, parts: Ints, is_renewal: Bools) -> "Sensitivity":
        """Vary these parts' inputs. `is_renewal` marks the book's parts that that model plans."""
        cases = [("", 0.0), *((name, change) for name in _VARIED for change in _CHANGES)]
        varied, change = (np.tile(column, len(parts)) for column in zip(*cases, strict=True))
        part = np.repeat(parts, len(cases))
        given = book.select(part)
        changed = {name: getattr(given, name) * (1 + change * (varied == name)) for name in _VARIED}
        book = replace(given, **changed)
        quantity = book.best_quantity()
        arrival = book.each(SingleOrders.best_arrival, quantity)
        cost = book.each(SingleOrders.best_cost, quantity)
        applies = ~(is_renewal[part] & np.char.startswith(varied, "failures"))
        for case in np.flatnonzero(is_renewal[part] & applies):
            curve = book.renewal(int(case)).curve()
            quantity[case], cost[case] = curve.best, curve.cost.min()
            arrival[case] = curve.arrival_of(curve.best)
        arrival[quantity == 0] = np.nan
        as_given = np.repeat(cost[:: len(cases)], len(cases))
        cost_change = (cost - as_given) / np.maximum(as_given, 1e-12)
        columns: list[np.ndarray] = [part, varied, change, quantity, arrival, cost, cost_change]
        return cls(*(column[applies] for column in columns))
