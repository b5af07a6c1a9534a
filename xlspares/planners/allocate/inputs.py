"""The allocation's Inputs are the Fleet with a goal and limits. They can judge any stock of it."""

import functools
from dataclasses import dataclass

import numpy as np

from xlspares.errors import InputError
from xlspares.fleet.demand.pipelines import Pipelines
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking import backorders
from xlspares.models.stocking.allocation import Method
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.allocate import schema
from xlspares.planners.allocate.limits import Limits
from xlspares.planners.goals import settings as goals
from xlspares.planners.goals.default_goal import USUAL_PROTECTION
from xlspares.planners.goals.goal import Achievement, Goal, read_goal
from xlspares.planners.goals.orders import Orders
from xlspares.tables.schema import Setting
from xlspares.tables.table import Settings


@dataclass(frozen=True)
class Inputs:
    fleet: Fleet
    goal: Goal
    sources: Sources
    """These are the Fleet's, unless the order rules are to be ignored."""
    limits: Limits
    method: Method
    objective: schema.ObjectiveName
    ignore_order_rules: bool

    @property
    def pipelines(self) -> Pipelines:
        return self.fleet.pipelines

    @property
    def held(self) -> Ints:
        return self.fleet.position

    def within(self, floor: Ints, ceiling: Ints) -> Parts:
        """Return the parts between two limits, with every backorder counted alike."""
        law = self.pipelines.mean, self.pipelines.variance_to_mean
        alike, scheduled = Objective(np.ones(len(self.held))), self.pipelines.due_in.scheduled
        return Parts.of(*law, alike, self.sources, self.held, floor, ceiling, scheduled)

    @functools.cached_property
    def uncovered(self) -> Parts:
        """Return the parts within the list's own limits, whatever Max cover says."""
        return self.within(self.limits.floor, self.limits.ceiling)

    @functools.cached_property
    def parts(self) -> Parts:
        limits = self.limits
        return self.within(limits.floor, limits.covered) if limits.cover else self.uncovered

    @functools.cached_property
    def uptime(self) -> Objective | None:
        """Return the objective whose loss is that of availability."""
        if self.fleet.flying.fleet_size is None:
            return None
        return Objective.availability(
            self.fleet.importance.criticality, self.fleet.flying.fleet_size, self.fleet.qpa.values
        )

    @functools.cached_property
    def held_backorders(self) -> Floats:
        return self.parts.backorders(self.held)

    @functools.cached_property
    def usual_protection(self) -> Ints:
        """Return the stock that the usual rule asks for."""
        return self.pipelines.due_in.spares_needed(USUAL_PROTECTION)

    @functools.cached_property
    def rule_stock(self) -> Ints:
        """Return the stock that the cheapest repairs and orders for the usual rule leave."""
        return self.uncovered.ordered(self.uncovered.rounded_up(self.usual_protection))

    def orders_to_reach(self, stock: Ints) -> Orders:
        """Return the cheapest orders, as far as the sources go and whatever the limits."""
        units = self.sources.obtainable(np.maximum(stock - self.held, 0))
        return Orders.of(self.fleet, *self.sources.cheapest(units))

    def cost(self, stock: Ints, parts: Parts | None = None) -> float:
        parts = parts or self.uncovered
        return parts.sources.total(*parts.orders(stock))

    def achieving(self, cost: float, each: Floats, objective: Objective) -> Achievement:
        """Return what a stock achieves, given `each` part's backorders under it."""
        grounding, aircraft = self.fleet.importance.criticality * each, self.fleet.flying.fleet_size
        return Achievement(
            cost,
            ebo=float(each.sum()),
            weighted_ebo=float((self.fleet.importance.combined * each).sum()),
            availability=aircraft
            and backorders.availability(grounding, aircraft, self.fleet.qpa.values),
            loss=float(objective.finite_loss(each).sum()),
        )


def read(fleet: Fleet, settings: Settings) -> Inputs:
    goal, is_plain = read_goal(settings), settings[schema.IGNORE_ORDER_RULES]
    sources = Sources.of(fleet.unit_cost.values) if is_plain else fleet.sources
    limits, objective = Limits.read(fleet, settings, sources), settings[schema.OBJECTIVE]

    def need_fleet_size(setting: Setting, what: str) -> None:
        if fleet.flying.fleet_size is None:
            text = f"{what} needs Fleet size. Type it as a setting, or use --fleet-size."
            raise InputError(settings.problem(setting, text))

    if goal.kind == "availability":
        need_fleet_size(goals.TARGET_AVAILABILITY, "A target availability")
    if goal.kind in ("budget", "default") and objective == "availability":
        need_fleet_size(schema.OBJECTIVE, "The availability objective")
    return Inputs(fleet, goal, sources, limits, settings[schema.METHOD], objective, is_plain)


def read_for_curve(fleet: Fleet, settings: Settings) -> Inputs:
    """Read the inputs, with the budget at which the curve ends as their goal."""
    return read(fleet, settings.but(goals.BUDGET, settings[schema.MAX_BUDGET]))
