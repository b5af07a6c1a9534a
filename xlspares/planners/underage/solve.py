"""Find each assembly's cost and stock at the inspection hours, and when to replace it."""

from dataclasses import dataclass

from xlspares.models.life.series_system import Replacement
from xlspares.models.life.underage import Stock, Underage, chance_short, cost_for_stock, newsvendor
from xlspares.planners.core.run_context import Run
from xlspares.planners.underage.inputs import AssemblyCase, Inputs

REPLACE, IF_WORN, RUN_TO_FAILURE = "replace", "replace only if it wears out", "run to failure"
_LEAST_SAVING = 0.01


@dataclass(frozen=True)
class StockCover:
    """This holds the stock for a fleet's failures up to one hour."""

    stock: Stock
    underage: float
    failures: float
    chance_short: float
    constant_rate_units: int | None
    """This is the stock without wear-out, where that is only assumed."""
    binomial: Stock


@dataclass(frozen=True)
class AssemblyPlan:
    case: AssemblyCase
    inspections: list[Underage]
    covers: list[StockCover | None]
    cheapest: Underage
    cap_hour: float | None
    replacement: Replacement | None
    """This supposes wear-out, where the user has said nothing."""
    advice: str | None
    advised_age: float | None
    units_used: float | None
    """The fleet uses this many by the latest hour, if the advised age comes before that."""


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    assemblies: list[AssemblyPlan]


def solve(inputs: Inputs, run: Run) -> Plan:
    return Plan(inputs, [_assembly_plan(inputs, case) for case in inputs.cases])


def _assembly_plan(inputs: Inputs, case: AssemblyCase) -> AssemblyPlan:
    assembly = case.assembly
    costs = [Underage.at(assembly, hours) for hours in case.hours]
    covers = [_cover(inputs, case, underage) for underage in costs]
    cheapest = Underage.at(assembly, assembly.cheapest_hour(*case.window))
    cap_hour = assembly.latest_hour(inputs.cap) if inputs.cap else None
    replacement = advice = age = used = None
    if case.failure_cost is not None:
        life = case.wear.if_worn or case.wear.life
        replacement = life.replacement(case.replacement_cost, case.failure_cost)
        advice = IF_WORN if case.wear.if_worn else REPLACE
        advice = RUN_TO_FAILURE if replacement.saving < _LEAST_SAVING else advice
        age = replacement.age if advice == REPLACE else None
    if inputs.fleet_size and age and age < max(case.hours):
        used = case.wear.life.units_used(inputs.fleet_size, max(case.hours), age)
    return AssemblyPlan(case, costs, covers, cheapest, cap_hour, replacement, advice, age, used)


def _cover(inputs: Inputs, case: AssemblyCase, at: Underage) -> StockCover | None:
    if not (units := inputs.fleet_size):
        return None
    overage, own = case.overage_cost, inputs.underage_cost
    underage = cost_for_stock(at.cost, overage) if own is None else own
    failures = case.wear.life.failures(units, at.hours)
    stock = newsvendor(failures, overage, underage)
    unworn = None
    if case.wear.if_constant:
        at_constant_rate = case.wear.if_constant.failures(units, at.hours)
        unworn = newsvendor(at_constant_rate, overage, underage).units
    binomial = case.assembly.newsvendor(units, at.hours, overage, at.cost if own is None else own)
    short = chance_short(failures, stock.units)
    return StockCover(stock, underage, float(failures.mean[0]), short, unworn, binomial)
