"""Fit each year's regression, and find the drivers that stand out from chance."""

from dataclasses import dataclass

from xlspares.models.arrays import Floats
from xlspares.models.drivers import significance
from xlspares.models.drivers.regression import Analysis
from xlspares.planners.core.run_context import Run
from xlspares.planners.drivers.inputs import Inputs, LogYear


@dataclass(frozen=True)
class YearFit:
    year: LogYear
    analysis: Analysis
    named: dict[int, significance.Association]
    """This has each driver that beats chance: the leads, strongest first, then their overlaps."""
    correlations: Floats


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    fits: list[YearFit]


def solve(inputs: Inputs, run: Run) -> Plan:
    samples = [(year.attributes, year.flown) for year in inputs.years]
    found, fits = significance.findings(samples, inputs.within), []
    for year, sample, findings in zip(inputs.years, samples, found, strict=True):
        named = {finding.attribute: finding for finding in findings}
        fits.append(YearFit(year, Analysis.of(*sample), named, significance.correlations(*sample)))
    return Plan(inputs, fits)
