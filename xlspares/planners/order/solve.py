"""Choose each part's quantity and arrival day, and ration the orders if they exceed the budget."""

import copy
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.money import total_cost
from xlspares.models.ordering import rationing
from xlspares.models.ordering.order_book import OrderBook, Sensitivity
from xlspares.models.ordering.renewal_order import QuantityCosts, RenewalCosting, Verdict
from xlspares.models.ordering.single_order import SingleOrders, whole_quantity
from xlspares.planners.core.run_context import Run
from xlspares.planners.order.inputs import Inputs

_MOST_VARIED_PARTS = 20


@dataclass(frozen=True)
class PartOrders:
    """This holds an order for each part, and what it is expected to cost."""

    quantity: Floats
    whole: Floats
    arrival: Floats
    shortage_day: Floats
    expected_cost: Floats
    whole_expected_cost: Floats
    no_order_cost: Floats

    @classmethod
    def of(cls, book: OrderBook, quantity: Floats, whole: Floats, timed: Floats) -> "PartOrders":
        """Cost the orders by the paper's model, on the day that suits the `timed` quantity."""
        costs = (book.each(SingleOrders.best_cost, units) for units in (quantity, whole, 0 * whole))
        arrival = book.each(SingleOrders.best_arrival, timed)
        shortage_day = book.each(SingleOrders.runs_out, quantity)
        return cls(quantity, whole, arrival, shortage_day, *costs)

    def take(self, part: int, curve: QuantityCosts, units: float) -> None:
        """Put one part's order on its renewal curve."""
        self.quantity[part] = self.whole[part] = units
        self.arrival[part], self.shortage_day[part] = curve.arrival_of(units), np.nan
        self.expected_cost[part] = self.whole_expected_cost[part] = curve.cost_of(units)
        self.no_order_cost[part] = curve.cost[0]


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    orders: PartOrders
    paper: PartOrders
    """These are the orders of the paper's model, before any budget or check."""
    verdicts: dict[int, Verdict]
    is_renewal: Bools
    unrationed_cost: float
    surcharge: float | None = None
    """This is what one more unit of money would save. It is None unless the budget binds."""
    gap: float = 0.0
    sensitivity: Sensitivity | None = None

    @property
    def cost(self) -> float:
        return total_cost(self.inputs.book.unit_cost, self.orders.whole)

    @property
    def arrival(self) -> Floats:
        """Return each order's day of arrival, or NaN where nothing is ordered."""
        return np.where(self.orders.whole > 0, self.orders.arrival, np.nan)

    @property
    def order_day(self) -> Floats:
        return self.arrival - self.inputs.book.lead_time

    @property
    def curves(self) -> dict[int, QuantityCosts]:
        """Return the cost of each quantity, for the parts that the renewal model costs."""
        return {part: verdict.curve for part, verdict in self.verdicts.items() if verdict.curve}

    @property
    def dearest(self) -> Ints:
        """Return the parts with the dearest orders, dearest first."""
        spent = self.orders.whole * self.inputs.book.unit_cost
        return np.argsort(-spent, kind="stable")[:_MOST_VARIED_PARTS]


def solve(inputs: Inputs, run: Run) -> Plan:
    plan = choose_orders(inputs, run)
    return replace(plan, sensitivity=Sensitivity.of(inputs.book, plan.dearest, plan.is_renewal))


def choose_orders(inputs: Inputs, run: Run) -> Plan:
    book = inputs.book
    quantity = book.best_quantity()
    whole = book.each(whole_quantity, quantity)
    paper = PartOrders.of(book, quantity, whole, quantity)
    orders, verdicts = copy.deepcopy(paper), _verdicts(inputs, paper)
    is_renewal = np.zeros(len(whole), dtype=bool)
    for part, verdict in verdicts.items():
        is_renewal[part] = verdict.is_renewal
        if verdict.curve and verdict.is_renewal:
            orders.take(part, verdict.curve, verdict.curve.best)
        elif verdict.curve:
            orders.whole_expected_cost[part] = verdict.paper_cost
            orders.no_order_cost[part] = verdict.curve.cost[0]
    cost = total_cost(book.unit_cost, orders.whole)
    plan = Plan(inputs, orders, paper, verdicts, is_renewal, cost)
    if inputs.budget is None or cost <= inputs.budget:
        return plan
    return _rationed(plan, inputs.budget, run)


def _verdicts(inputs: Inputs, paper: PartOrders) -> dict[int, Verdict]:
    book, verdicts = inputs.book, {}
    for part in np.flatnonzero(book.installed > 0).tolist():
        if inputs.by_renewal[part]:
            order = book.renewal(part)
            verdicts[part] = Verdict(order.failures, order.curve())
        elif not inputs.is_chosen:
            ordered = paper.whole[part], paper.arrival[part]
            verdicts[part] = Verdict.of(book.renewal(part), book.failures[part], *ordered)
    return verdicts


def _rationed(plan: Plan, budget: float, run: Run) -> Plan:
    """Cut the orders to the budget, by the renewal model for every part that it can cost."""
    book, curves = plan.inputs.book, plan.curves
    is_renewal = np.isin(np.arange(len(book.unit_cost)), list(curves))
    others = book.select(np.flatnonzero(~is_renewal))
    groups: list[rationing.OrderCosting] = [*others.groups]
    wanted = others.split(plan.orders.whole[~is_renewal])
    if curves:
        groups.append(RenewalCosting(book.unit_cost[is_renewal], list(curves.values())))
        wanted.append(groups[-1].best_quantity(0.0))
    found = rationing.ration(groups, wanted, budget, run.time_limit)
    quantity, whole = np.zeros((2, len(is_renewal)))
    if count := len(others.groups):
        quantity[~is_renewal] = others.join(found.quantity[:count])
        whole[~is_renewal] = others.join(found.whole[:count])
    orders = PartOrders.of(book, quantity, whole, whole)
    for (part, curve), units in zip(curves.items(), found.whole[-1], strict=False):
        orders.take(part, curve, units)
    plan = replace(plan, orders=orders, is_renewal=is_renewal)
    return replace(plan, surcharge=found.surcharge, gap=found.gap)
