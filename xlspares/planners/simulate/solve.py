"""Making the allocation's plan, and flying a fleet on it."""

from dataclasses import dataclass

import numpy as np

from xlspares.errors import InputError
from xlspares.models.stocking.simulation import Simulated, SimulatedFleet, simulate
from xlspares.planners.allocate import solve as allocation
from xlspares.planners.simulate.inputs import Inputs

_USUAL_YEARS, _USUAL_EVENTS, _MOST_EVENTS = 4_000, 5e6, 2e8


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    chosen: allocation.Plan
    years: float = 0
    simulated: Simulated | None = None
    """None where no plan meets the goal."""


def solve(inputs: Inputs) -> Plan:
    site, pipelines = inputs.site, inputs.site.pipelines
    chosen, fitted = allocation.solve(site), site.qpa.astype(np.int64)
    if not chosen.solution.feasible:
        return Plan(inputs, chosen)
    text = "QPA x Fleet size must be under a billion to simulate. Check both."
    site.table.refuse("qpa", fitted * (site.fleet_size or 1) >= 1e9, text)
    demand = pipelines.rate - pipelines.scheduled, pipelines.days / 365, site.parts.variance_to_mean
    scheduled = pipelines.scheduled if pipelines.scheduled.any() else None
    fleet = SimulatedFleet(
        *demand, chosen.stock, fitted, site.fleet_size, site.importance.criticality, scheduled
    )
    affordable = _USUAL_EVENTS / (fleet.lots_per_year.sum() + 1)
    years = inputs.years or int(np.clip(affordable, 1, _USUAL_YEARS))
    if fleet.events(years) > _MOST_EVENTS:
        text = (
            f"That would simulate {fleet.events(years):,.0f} removals, over the limit of"
            f" {_MOST_EVENTS:,.0f}. Ask for fewer years, or leave out bulk items."
        )
        raise InputError(inputs.settings.problem("years", text))
    return Plan(inputs, chosen, years, simulate(fleet, years, inputs.seed))
