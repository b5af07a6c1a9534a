"""Surplus where a part has order rules or no price."""

from scipy import stats

import xlspares
from tests.cases import column, with_pipelines


def surplus(price, **columns):
    rows = with_pipelines([2, 2], [price, 100], Stock=[30, 0], **columns)
    return column(xlspares.allocate(rows, budget=300), "surplus")[0]


def test_a_minimum_order_that_would_be_placed_again_is_no_surplus():
    # The plan's last unit removes 0.32 backorders for 100, and the seventh of these 0.0045 for 1.
    assert (surplus(1), surplus(1, Minimum_order=[30, 0])) == (30 - 7, 0)


def test_a_part_with_no_price_is_surplus_above_the_usual_rule():
    assert surplus(0) == 30 - stats.poisson(2).ppf(0.95)
