"""Max cover, worked by hand on a history whose worst month is known."""

import pytest

import xlspares
from tests.cases import column, with_history
from xlspares.planners import reorder
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_inputs
from xlspares.workbook.read.python_rows import read_rows

LUMPY = [[0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0]]


def listed(**columns):
    rows = with_history(LUMPY, [1], [1.0])
    return rows | {name.replace("_", " "): [value] for name, value in columns.items()}


@pytest.mark.parametrize(("cover", "most"), [(1, 4), (1.1, 5), (1.25, 5), (0.1, 3)])
def test_the_allocation_holds_a_multiple_of_the_peak_but_always_allows_three(cover, most):
    report = xlspares.allocate(listed(), budget=1000, max_cover=cover)
    assert column(report, "stock") == [most]


def test_scheduled_units_come_on_top_of_the_allocations_cover():
    report = xlspares.allocate(listed(Scheduled_removals_per_year=120), budget=1000, max_cover=1)
    assert column(report, "stock") == [4 + 10]


def test_one_smallest_order_is_allowed_only_to_a_part_under_its_cover():
    under, at = (listed(Minimum_order=50, Current_stock=held) for held in (3, 4))
    assert column(xlspares.allocate(under, budget=1000, max_cover=1), "buy") == [50]
    assert column(xlspares.allocate(at, budget=1000, max_cover=1), "buy") == [0]


def reorder_ceilings(rows, **options):
    reading = read_inputs(reorder.PLANNER, Request([read_rows(rows, "Parts")], options))
    return reorder.PLANNER.steps().read(reading.shared.fleet, reading.settings).ceiling.tolist()


def test_scheduled_units_come_on_top_of_a_reorder_points_cover():
    assert reorder_ceilings(listed(), max_cover=2) == [8]
    assert reorder_ceilings(listed(Scheduled_removals_per_year=120), max_cover=2) == [8 + 10]


def test_by_default_a_reorder_point_is_held_to_the_parts_whole_record_and_an_idle_one_to_none():
    rows = with_history([[0, 0, 9, 0, 0, 0, 0, 8, 0, 0, 0, 0], [0] * 12], [1, 1], [1, 1])
    assert reorder_ceilings(rows) == [9 + 8, -1]
    assert reorder_ceilings(rows, max_cover=5) == [5 * 9, -1]
    assert min(reorder_ceilings(rows, max_cover=0) + reorder_ceilings(rows, demand="poisson")) > 1e9


def test_by_default_a_reorder_point_may_reach_five_pipelines_though_the_record_is_less():
    (ceiling,) = reorder_ceilings(with_history([[1] * 12], [6], [1]))
    assert ceiling == pytest.approx(5 * 6, abs=2)
