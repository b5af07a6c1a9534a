"""A parts list made ready to be stocked, and what any stock would achieve on it."""

import functools
import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking import backorders
from xlspares.models.stocking.allocation import Method
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.allocate.limits import Limits
from xlspares.planners.allocate.schema import SETTINGS
from xlspares.planners.core.report import Report
from xlspares.planners.goals.default_goal import USUAL_PROTECTION
from xlspares.planners.goals.goal import Achievement, Goal, read_goal
from xlspares.planners.spares.demand import Pipelines, read_pipelines
from xlspares.planners.spares.importance import Importance
from xlspares.planners.spares.order_rules import read_sources
from xlspares.planners.spares.position import read_position
from xlspares.tables.table import Settings, Table


@dataclass(frozen=True)
class Inputs:
    table: Table
    goal: Goal
    pipelines: Pipelines
    sources: Sources
    held: Ints
    """The position."""
    limits: Limits
    importance: Importance
    qpa: Floats
    fleet_size: int | None
    method: Method
    objective: Literal["ebo", "requests", "availability"]
    ignore_order_rules: bool
    deadline: float
    """One time limit serves all the searches of a report, the plan's own first."""
    budget_plan: Report | None
    """The budget planner's report on the same workbook."""

    @property
    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def within(self, floor: Ints, ceiling: Ints) -> Parts:
        """The parts between two limits, with every backorder counted alike."""
        law = self.pipelines.mean, self.pipelines.variance_to_mean
        alike, scheduled = Objective(np.ones(len(self.held))), self.pipelines.due_in.scheduled
        return Parts.of(*law, alike, self.sources, self.held, floor, ceiling, scheduled)

    @functools.cached_property
    def uncovered(self) -> Parts:
        """Within the list's own limits, whatever Max cover says."""
        return self.within(self.limits.floor, self.limits.ceiling)

    @functools.cached_property
    def parts(self) -> Parts:
        limits = self.limits
        return self.within(limits.floor, limits.covered) if limits.cover else self.uncovered

    @functools.cached_property
    def uptime(self) -> Objective | None:
        """The objective whose loss is that of availability."""
        if self.fleet_size is None:
            return None
        return Objective.availability(self.importance.criticality, self.fleet_size, self.qpa)

    @functools.cached_property
    def held_backorders(self) -> Floats:
        return self.parts.backorders(self.held)

    @functools.cached_property
    def usual_protection(self) -> Ints:
        """The stock that the usual rule asks for."""
        return self.pipelines.due_in.spares_needed(USUAL_PROTECTION)

    @functools.cached_property
    def rule_stock(self) -> Ints:
        """What the cheapest repairs and orders that reach it leave."""
        return self.uncovered.ordered(self.uncovered.rounded_up(self.usual_protection))

    def orders_to_reach(self, stock: Ints) -> tuple[Ints, Ints]:
        """The cheapest purchases and repairs, as far as the sources go and whatever the limits."""
        return self.sources.cheapest(self.sources.obtainable(np.maximum(stock - self.held, 0)))

    def cost(self, stock: Ints, parts: Parts | None = None) -> float:
        parts = parts or self.uncovered
        return parts.sources.total(*parts.orders(stock))

    def achieving(self, cost: float, each: Floats, objective: Objective) -> Achievement:
        """From each part's backorders."""
        grounding, fleet = self.importance.criticality * each, self.fleet_size
        return Achievement(
            cost,
            ebo=float(each.sum()),
            weighted_ebo=float((self.importance.combined * each).sum()),
            availability=fleet and backorders.availability(grounding, fleet, self.qpa),
            loss=float(objective.finite_loss(each).sum()),
        )


def read(table: Table, settings: Settings, budget: Report | None = None) -> Inputs:
    """A caller may declare only some of the settings. The rest take their defaults."""
    defaults = {setting.key: setting.default for setting in SETTINGS}
    settings = replace(settings, values={**defaults, **settings.values})
    goal, held = read_goal(settings), read_position(table)
    pipelines = read_pipelines(table, settings)
    is_plain = settings["ignore_order_rules"]
    sources = Sources.of(table["unit_cost"]) if is_plain else read_sources(table)
    limits = Limits.read(table, settings, pipelines, sources, held)
    if goal.kind == "availability":
        _need_fleet(settings, "target_availability", "A target availability")
    if goal.kind in ("budget", "default") and settings["objective"] == "availability":
        _need_fleet(settings, "objective", "The availability objective")
    return Inputs(
        table,
        goal,
        pipelines,
        sources,
        held,
        limits,
        Importance.of(table["criticality"], table["weight"], table, settings),
        qpa=table["qpa"],
        fleet_size=settings["fleet_size"],
        method=settings["method"],
        objective=settings["objective"],
        ignore_order_rules=is_plain,
        deadline=time.monotonic() + settings["time_limit"],
        budget_plan=budget,
    )


def read_for_curve(table: Table, settings: Settings) -> Inputs:
    """Its goal is the budget at which the curve ends, or else the default."""
    return read(table, settings.but(budget=settings["max_budget"]))


def _need_fleet(settings: Settings, key: str, what: str) -> None:
    if settings["fleet_size"] is None:
        text = f"{what} needs Fleet size. Type it as a setting, or use --fleet-size."
        raise InputError(settings.problem(key, text))
