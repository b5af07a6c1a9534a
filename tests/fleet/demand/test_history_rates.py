"""Rates and peaks from a history of two removals a month, worked by hand."""

from dataclasses import replace

import numpy as np
from pytest import approx

from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_inputs
from xlspares.tables.grid import Grid

ROWS = [
    ["P/N", "Price", "Lead time (months)", *(f"Month {n}" for n in range(1, 13))],
    ["A", 1, 1, *[2] * 12],
]
HOURS = np.full(12, 100.0)


def pipelines(yearly_hours=1200, **changes):
    request = Request([Grid("Parts", ROWS)], {"fleet_size": 1, "hours_per_year": yearly_hours})
    fleet = read_inputs(all_planners()["allocate"], request).shared.fleet
    return replace(fleet, history=replace(fleet.history, **changes)).pipelines


def test_the_recorded_rate_counts_a_part_period_for_its_length():
    halves = np.array([0.5, *[1] * 10, 0.5])
    assert pipelines(exposure=halves).recorded_rate == approx([24 / 11 * 12])


def test_the_hours_that_were_flown_next_win_over_the_planned_ones():
    assert pipelines(2400, hours=HOURS, hours_ahead=3600.0).learned.pace == approx(3)


def test_the_peak_rises_with_more_flying_and_does_not_fall_with_less():
    peaks = [pipelines(hours, hours=HOURS).learned.peak(False)[0] for hours in (600, 1200, 2400)]
    assert peaks == approx([2, 2, 4])


def test_doubt_about_the_rate_counts_for_more_over_more_flying():
    usual, busy = (pipelines(hours, hours=HOURS).variance_to_mean[0] for hours in (1200, 8400))
    assert busy > usual
