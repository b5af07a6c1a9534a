"""For each year, the regression and the drivers that stand out from chance."""

from dataclasses import dataclass

from xlspares.models.arrays import Floats
from xlspares.models.drivers import significance
from xlspares.models.drivers.ranking import Analysis
from xlspares.planners.core.run import Run
from xlspares.planners.drivers.inputs import Inputs, Year


@dataclass(frozen=True)
class Fit:
    year: Year
    analysis: Analysis
    named: dict[int, significance.Association]
    """By driver: the leads, strongest first, then what overlaps them."""
    correlations: Floats


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    fits: list[Fit]


def solve(inputs: Inputs, run: Run) -> Plan:
    found = significance.findings(
        [(year.attributes, year.flown) for year in inputs.years], inputs.within
    )
    return Plan(inputs, list(map(_fit, inputs.years, found)))


def _fit(year: Year, found: list[significance.Association]) -> Fit:
    return Fit(
        year,
        Analysis.of(year.attributes, year.flown),
        {finding.attribute: finding for finding in found},
        significance.correlations(year.attributes, year.flown),
    )
