"""The MQRs are funded in two ways: all of them at least cost (LIP), or by goal programming (GP)."""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.goal_program.stages import cheapest_gaps, plan_goals
from xlspares.planners.budget.inputs import Inputs
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.orders import MqrPlan, Orders


@dataclass(frozen=True)
class Funding:
    """This is one way to spend on the MQRs, and what it leaves short."""

    orders: Orders
    shortfall: Ints
    line_cost: Floats
    cost: float

    @classmethod
    def covering(cls, inputs: Inputs, covered: Ints) -> "Funding":
        sources = inputs.fleet.sources
        buy, repair = sources.cheapest(covered)
        shortfall = np.maximum(inputs.need - buy - repair, 0)
        orders = Orders.of(inputs.fleet, buy, repair)
        return cls(orders, shortfall, sources.cost(buy, repair), sources.total(buy, repair))

    @property
    def at_mqr(self) -> int:
        return int((self.shortfall == 0).sum())


@dataclass(frozen=True)
class Plan(MqrPlan):
    inputs: Inputs
    lip: Funding
    gp: Funding
    gap: float = 0.0
    most_at_mqr: int = 0
    """The budget would bring this many parts to their MQR, if that were the aim."""

    @property
    def by_method(self) -> dict[str, Funding]:
        return {"lip": self.lip, "gp": self.gp}

    @property
    def chosen(self) -> Funding:
        return self.by_method[self.inputs.method]

    @property
    def missing(self) -> float:
        """Return the money that meeting every MQR needs beyond the budget."""
        budget = self.inputs.budget
        return 0.0 if budget is None else max(self.lip.cost - budget, 0.0)

    @property
    def infeasible(self) -> bool:
        return self.inputs.method == "lip" and self.missing > 0


def solve(inputs: Inputs, run: Run) -> Plan:
    lip = Funding.covering(inputs, inputs.fleet.sources.obtainable(inputs.need))
    if inputs.budget is None or lip.cost <= inputs.budget:
        return Plan(lip.orders, inputs, lip, lip)
    priority = np.nan_to_num(inputs.fleet.priority.values, nan=np.inf)
    problem = inputs.fleet.sources, inputs.need, inputs.weight, priority, inputs.budget
    soft_budget = inputs.overspend, inputs.overspend_price
    found = plan_goals(*problem, *soft_budget, run.time_limit, whole_parts=inputs.count == "parts")
    most_at_mqr = int(((inputs.need == 0) | cheapest_gaps(*problem)).sum())
    gp = Funding.covering(inputs, found.covered)
    chosen = lip if inputs.method == "lip" else gp
    return Plan(chosen.orders, inputs, lip, gp, found.gap, most_at_mqr)
