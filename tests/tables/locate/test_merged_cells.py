"""A merged cell, or a name printed once, counts in each of its rows, and a total only once."""

from tests.cases import refusal
from tests.tables.parts import COST, MQR, PART, STOCK, layout_of, read, read_layout, said
from xlspares.tables.locate.merged_cells import filled_down
from xlspares.tables.locate.rows import TableBody

HEADER = ["Part", "Batch", "Cost", "Stock"]


def merged(rows, *merges):
    return read_layout(layout_of(rows, merges=merges))


def test_a_merged_figure_fills_its_own_rows_and_no_others():
    rows = [["Part", "Cost", "Stock", "MQR"], ["A1", 5, 1, 2], ["A2", 6], ["A3", 7, 1, None]]
    table = merged(rows, (range(1, 3), 3))
    assert (table[MQR][:2].tolist(), table.given(MQR).tolist()) == ([2, 2], [True, True, False])
    assert said(table) == ""


def test_a_merge_may_run_past_the_last_row_but_not_start_in_the_header():
    rows = [["Part", "Cost", "Stock"], ["A1", 5, None], ["A2", 6, 4], ["A3", None, 1]]
    table = merged(rows, (range(2, 9), 1), (range(2), 2))
    assert (table[COST].tolist(), table[STOCK].tolist()) == ([5, 6, 6], [0, 4, 1])


def test_stock_merged_over_one_parts_batches_counts_once():
    rows = [HEADER, ["A1", "x", 5, 4], [None, "y", None, None]]
    table = merged(rows, *((range(1, 3), column) for column in (0, 2, 3)))
    assert (table[STOCK].tolist(), table[COST].tolist()) == ([4], [5])
    assert "merged" not in said(table) and "no name" not in said(table)


def test_stock_merged_over_two_parts_counts_for_each_with_a_warning():
    table = merged([HEADER, ["A1", "x", 5, 4], ["A2", "y", 6, None]], (range(1, 3), 3))
    assert table[STOCK].tolist() == [4, 4]
    assert said(table).startswith("Parts!D2: A cell merged over several rows is counted in full")
    assert table.cautions[0].problem.column == "stock"


def test_a_batch_with_no_name_belongs_to_the_part_above():
    table = read(
        [HEADER, ["A1", "x", 5, 1], [None, "y", 5, 2], [None, "z", 5, 4], ["A2", "x", 6, 9]]
    )
    assert (table[PART].tolist(), table[STOCK].tolist()) == (["A1", "A2"], [7, 9])
    assert "Parts!A3: A row with a batch or location but no name" in said(table)


def test_a_total_in_the_batch_column_is_not_another_batch():
    table = read([HEADER, ["A1", "x", 5, 1], [None, "Total", 5, 1], ["A2", "x", 6, 9]])
    assert table[STOCK].tolist() == [1, 9]
    assert "no name" not in said(table)


def test_a_name_is_not_carried_past_a_row_that_is_no_batch():
    rows = [HEADER, ["A1", "x", 5, 1], [None, None, 8, 3], [None, "z", 5, 2], ["A2", "x", 6, 9]]
    assert "A4: Part is blank" in refusal(read, rows)
    assert "A2: Part is blank" in refusal(read, [HEADER, *rows[3:]])
    body = TableBody(layout_of(rows), {"part": 0, "batch": 1, "cost": 2})
    assert filled_down(body) == (body, [])
