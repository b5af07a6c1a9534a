"""Each assembly's cost and stock at the inspection hours, and when to inspect and replace it."""

from dataclasses import dataclass

from xlspares.models.life.assemblies import Stock
from xlspares.models.life.series_system import Replacement
from xlspares.models.life.underage import Underage, chance_short, cost_for_stock, newsvendor
from xlspares.planners.core.run import Run
from xlspares.planners.underage.inputs import Case, Inputs

REPLACE, IF_WORN, RUN_TO_FAILURE = "replace", "replace only if it wears out", "run to failure"
_LEAST_SAVING = 0.01


@dataclass(frozen=True)
class Cover:
    """The stock for a fleet's failures up to one hour."""

    stock: Stock
    underage: float
    failures: float
    chance_short: float
    constant_rate_units: int | None
    """The stock without wear-out, where that is only assumed."""
    binomial: Stock


@dataclass(frozen=True)
class AssemblyPlan:
    case: Case
    inspections: list[Underage]
    covers: list[Cover | None]
    cheapest: Underage
    cap_hour: float | None
    replacement: Replacement | None
    """It supposes wear-out, where the user has said nothing."""

    @property
    def advice(self) -> str | None:
        if self.replacement is None:
            return None
        if self.replacement.saving < _LEAST_SAVING:
            return RUN_TO_FAILURE
        return IF_WORN if self.case.wear.if_worn else REPLACE

    @property
    def advised_age(self) -> float | None:
        return self.replacement.age if self.replacement and self.advice == REPLACE else None


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    assemblies: list[AssemblyPlan]


def solve(inputs: Inputs, run: Run) -> Plan:
    return Plan(inputs, [_assembly_plan(inputs, case) for case in inputs.cases])


def _assembly_plan(inputs: Inputs, case: Case) -> AssemblyPlan:
    assembly = case.assembly
    inspections = [Underage.at(assembly, hours) for hours in case.hours]
    covers = [_cover(inputs, case, underage) for underage in inspections]
    cheapest = Underage.at(assembly, assembly.cheapest_hour(*case.window))
    cap_hour = assembly.latest_hour(inputs.cap) if inputs.cap else None
    replacement = None
    if case.failure_cost is not None:
        life = case.wear.if_worn or case.wear.life
        replacement = life.replacement(case.replacement_cost, case.failure_cost)
    return AssemblyPlan(case, inspections, covers, cheapest, cap_hour, replacement)


def _cover(inputs: Inputs, case: Case, at: Underage) -> Cover | None:
    if not (units := inputs.fleet_size):
        return None
    overage, own = case.overage_cost, inputs.underage_cost
    underage = cost_for_stock(at.cost, overage) if own is None else own
    failures = case.wear.life.failures(units, at.hours)
    stock = newsvendor(failures, overage, underage)
    unworn = None
    if case.wear.if_constant:
        unworn = newsvendor(case.wear.if_constant.failures(units, at.hours), overage, underage)
    return Cover(
        stock,
        underage,
        float(failures.mean[0]),
        chance_short(failures, stock.units),
        constant_rate_units=unworn.units if unworn else None,
        binomial=case.assembly.newsvendor(
            units, at.hours, overage, at.cost if own is None else own
        ),
    )
