"""The least and the most of each part, worked by hand."""

import xlspares
from tests.cases import column, refusal, with_pipelines


def test_an_mqr_that_is_kept_must_not_pass_the_max_stock():
    rows = with_pipelines([1], [1], MQR=[5], Max_stock=[4])
    assert "below Min stock or the MQR" in refusal(xlspares.allocate, rows, keep_mqr=True)


def test_what_is_owed_is_no_floor():
    rows = with_pipelines([1, 1], [100, 1], Owed=[2, 0], Max_stock=[9, 2])
    assert column(xlspares.allocate(rows, budget=2), "buy") == [0, 2]
