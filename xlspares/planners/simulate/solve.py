"""This makes the allocation's plan, and flies a simulated fleet on it."""

from dataclasses import dataclass

import numpy as np

from xlspares.errors import InputError
from xlspares.models.stocking.simulation import Simulated, SimulatedFleet, simulate
from xlspares.planners.allocate.analyses.likely_backorders import Likely, likely_backorders
from xlspares.planners.allocate.analyses.plan_checks import CheckedPlan, solve_and_check
from xlspares.planners.core.run_context import Run
from xlspares.planners.simulate.inputs import Inputs
from xlspares.planners.simulate.schema import YEARS

_USUAL_YEARS, _USUAL_EVENTS, _MOST_EVENTS = 4_000, 5e6, 2e8


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    checked: CheckedPlan
    years: float = 0
    simulated: Simulated | None = None
    """This is None where no plan meets the goal."""
    likely: Likely | None = None


def solve(inputs: Inputs, run: Run) -> Plan:
    site, pipelines = inputs.site, inputs.site.pipelines
    checked = solve_and_check(site, run)
    chosen, fitted = checked.plan, site.fleet.qpa.values.astype(np.int64)
    if not chosen.solution.feasible:
        return Plan(inputs, checked)
    aircraft, criticality = site.fleet.flying.fleet_size, site.fleet.importance.criticality
    text = "QPA x Fleet size must be under a billion to simulate. Check both."
    site.fleet.qpa.refuse(fitted * (aircraft or 1) >= 1e9, text)
    demand = pipelines.rate - pipelines.scheduled, pipelines.days / 365, site.parts.variance_to_mean
    scheduled = pipelines.scheduled if pipelines.scheduled.any() else None
    fleet = SimulatedFleet(*demand, chosen.stock, fitted, aircraft, criticality, scheduled)
    affordable = _USUAL_EVENTS / (fleet.lots_per_year.sum() + 1)
    years = inputs.years or int(np.clip(affordable, 1, _USUAL_YEARS))
    if fleet.events(years) > _MOST_EVENTS:
        text = (
            f"That would simulate {fleet.events(years):,.0f} removals, over the limit of"
            f" {_MOST_EVENTS:,.0f}. Ask for fewer years, or leave out bulk items."
        )
        raise InputError(inputs.settings.problem(YEARS, text))
    return Plan(
        inputs, checked, years, simulate(fleet, years, inputs.seed), likely_backorders(chosen)
    )
