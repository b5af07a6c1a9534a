"""The plan that leads the Summary is the one for what the user most plainly asked."""

import pytest

from tests.cases import with_pipelines
from tests.planners.core.test_reading import request_for
from xlspares.planners.core.running import run_all
from xlspares.workbook.pages.summary_sheet import leading


@pytest.mark.parametrize(
    ("options", "first"),
    [
        ({}, "allocate"),
        ({"protection": 0.9}, "reorder"),
        ({"protection": 0.9, "budget": 50}, "allocate"),
    ],
)
def test_a_stated_goal_leads_then_reorder_levels_then_the_default_goal(options, first):
    reports = run_all(request_for(with_pipelines([1, 2], [10, 10], MQR=[1, 1]), **options))
    assert leading(list(reports.values())) is reports[first]
