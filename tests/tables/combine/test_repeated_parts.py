"""A part's batches are added up once, and any other repeat is refused."""

from dataclasses import replace

import pytest

from tests.cases import refusal
from tests.tables.parts import (
    COST,
    MQR,
    NAME,
    ORDERED,
    PART,
    PARTS,
    STOCK,
    layout_of,
    read,
    read_layout,
    said,
    side_of,
)
from xlspares.tables.combine.repeated_parts import one_record_per_group, without_repeats
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.columns import read_columns

HEADER = ["Part", "Batch", "Cost", "Stock", "Ordered"]
MONTHS = ["Part", "Batch", "Jan-24", "Feb-24", "Mar-24"]


def test_batches_add_their_stock_and_count_their_price_once():
    table = read([HEADER, ["A1", "x", 5, 1, 7], ["B1", "x", 6, 9, 0], ["A1", "y", 5, 2, 4]])
    assert [table[c].tolist() for c in (PART, COST, STOCK, ORDERED)] == [
        ["A1", "B1"],
        [5, 6],
        [3, 9],
        [11, 0],
    ]
    assert said(table) == (
        'Parts!A4: 2 rows that differ by "Batch" are planned as 1. Stock and Ordered is added up,'
        " and every other figure is counted once."
    )


@pytest.mark.parametrize("names", [("AB1", "ab1"), ("Ab1", "AB1"), ("AB 1", "AB  1")])
def test_a_part_keeps_its_first_spelling(names):
    table = read([HEADER, [names[0], "x", 5, 1], [names[1], "y", 5, 2]])
    assert (table[PART].tolist(), table[STOCK].tolist()) == ([names[0]], [3])


def test_a_repeat_of_the_same_batch_is_refused_once():
    message = refusal(read, [HEADER, ["A1", "x", 5, 1], ["A1", "X", 6, 2]])
    assert message == 'Parts!A3: Part "A1" is in rows 2 and 3. Merge them, or rename one.'


def test_rows_with_no_name_are_not_repeats():
    rows = [["Part", "Cost"], ["A1", 5], [None, 6], [None, 8], ["A2", 1]]
    assert "Merge" not in refusal(read, rows)


@pytest.mark.parametrize("prices", [(5, 6), ("USD 5", "EUR 5")])
def test_batches_must_agree_in_price_and_currency(prices):
    message = refusal(read, [HEADER, ["A1", "x", prices[0], 1], ["A1", "y", prices[1], 2]])
    assert message.startswith('Parts!C3: Part "A1" is in rows 2 and 3, whose Cost differs.')


def test_a_blank_takes_another_batchs_value_and_the_first_name_wins():
    rows = [
        ["A1", "x", None, "Pump", None],
        ["A1", "y", "USD 5", "Fuel pump", 2],
        ["A1", "z", None, "P", None],
    ]
    table = read([["Part", "Batch", "Cost", "Name", "Pack"], *rows])
    assert (table[COST][0], table.currencies["cost"][0], table[NAME][0]) == (5, "USD", "Pump")
    assert "Every figure is counted once" in said(table)


def test_a_row_for_all_locations_is_read_alone():
    table = read([HEADER, ["A1", "x", 5, 1], ["A1", "All sites", 5, 9], ["A1", "y", 5, 2]])
    assert table[STOCK].tolist() == [9]
    assert said(table).startswith('Parts!A3: Where "Batch" says All, that row alone is read.')
    assert len(table.cautions) == 1
    assert read([HEADER, ["A1", "x", 5, 1], ["A1", "Allen", 5, 9]])[STOCK].tolist() == [10]


@pytest.mark.parametrize(("each", "is_queried"), [(0, False), (1, False), (2, True)])
def test_equal_stocks_are_added_and_queried_unless_they_could_be_serial_numbers(each, is_queried):
    table = read([HEADER, ["A1", "x", 5, each], ["A1", "y", 5, each]])
    assert table[STOCK].tolist() == [2 * each]
    assert (
        "D2: Stock is the same in each of these rows, and is added" in said(table)
    ) == is_queried


def orders_of(*pairs):
    """Each part has two batches, whose stocks differ and whose orders are its pair."""
    rows = [
        [f"A{n}", f"L{b}", 5 + n, 1 + b, pair[b]] for n, pair in enumerate(pairs) for b in (0, 1)
    ]
    table = read([HEADER, *rows])
    return table[ORDERED].tolist(), said(table)


def test_a_figure_repeated_for_three_parts_beside_a_stock_that_varies_is_counted_once():
    orders, warnings = orders_of((4, 4), (1, 1), (7, 7))
    assert orders == [4, 1, 7]
    assert "Ordered is the same in each of these rows, and is counted once" in warnings


def test_less_evidence_of_a_repeat_leaves_the_figure_added_up():
    orders, warnings = orders_of((1, 1), (1, 1), (0, 0))
    assert (orders, "Ordered is the same" in warnings) == ([2, 2, 0], True)
    orders, warnings = orders_of((4, 4), (1, 1), (7, 7), (2, 3))
    assert (orders, "Ordered is the same" in warnings) == ([8, 2, 14, 5], False)
    rows = [[f"A{n}", batch, 5, n] for n in (2, 4, 9) for batch in "xy"]
    assert read([HEADER, *rows])[STOCK].tolist() == [4, 8, 18]


@pytest.mark.parametrize(("second", "stock"), [(1, 1), (2, 3)])
def test_a_column_headed_total_is_counted_once_if_its_rows_agree(second, stock):
    rows = [["Part", "Batch", "Total"], ["A1", "x", 1], ["A1", "y", second]]
    schema = replace(PARTS, columns=(*PARTS.columns[:3], replace(STOCK, aliases=("Total",))))
    assert read_layout(layout_of(rows, schema))[STOCK].tolist() == [stock]


@pytest.mark.parametrize(
    ("second", "demand"), [([0, 1, 4], [1, 3, 4]), ([1, 2, 0], [1, 2, 0]), ([0, 0, 0], [1, 2, 0])]
)
def test_histories_are_added_unless_one_is_a_copy(second, demand):
    table = read([MONTHS, ["A1", "x", 1, 2, 0], ["A1", "y", *second]])
    assert table.history.demand.tolist() == [demand]
    assert ("history is added up" in said(table)) == (second == [0, 1, 4])


def test_a_period_is_unknown_only_if_no_batch_has_a_record_of_it():
    table = read(
        [MONTHS, ["A1", "x", None, None, 1], ["A1", "y", None, 2, 1], ["B1", "x", 1, 1, 1]],
        blanks="missing",
    )
    assert table.history.known[0].tolist() == [False, True, True]


def test_a_joined_sheet_may_repeat_a_part_whose_figures_agree_and_do_not_add_up():
    assert read_layout(side_of([["Part", "Cost"], ["A1", 5], ["A1", 5]]))[COST].tolist() == [5]
    for header, second, fault in (("Cost", 6, "Cost differs"), ("Stock", 5, "Merge them")):
        assert fault in refusal(read_layout, side_of([["Part", header], ["A1", 5], ["A1", second]]))
    rows = [["Part", "Jan-24", "Feb-24"], ["A1", 1, 2], ["A1", 1, 3]]
    assert "history differs" in refusal(read_layout, side_of(rows))
    rows = [MONTHS, ["A1", "x", 1, 2, 0], ["A1", "y", 1, 3, 0]]
    assert read_layout(side_of(rows)).history.demand.tolist() == [[2, 5, 0]]


@pytest.mark.parametrize("first", [5, 6])
def test_a_log_that_is_its_own_list_gives_each_part_its_last_figures(first):
    layout = layout_of(
        [["Part", "Name", "Cost"], ["A1", "a", first], ["A1", "b", 6], ["A1", "c", None]]
    )
    table, _ = read_columns(layout, Conventions())
    table = without_repeats(table, replace(layout, log=layout), [])
    assert table[COST].tolist() == [6]
    assert said(table) == "Parts: Cost is taken from each one's last row in the log." * (first != 6)


def test_a_group_becomes_its_first_record_if_it_agrees_where_it_must():
    header = ["Part", "Name", "MQR", "Cost", "Price unit"]
    table = read([header, ["A1", "a", None, 5, "1"], ["B1", "b", 7, 9], ["A2", "c", 3, 6, "EA"]])
    kept = one_record_per_group(table, [[0, 2]], [PART, COST])
    assert (kept[MQR].tolist(), kept[COST].tolist()) == ([3, 7], [5, 9])
    message = refusal(one_record_per_group, table, [[0, 2]], [PART])
    assert message.startswith("Parts!D4: Cost differs from that in row 2")


def test_a_joined_sheets_batches_and_histories_may_each_be_repeated():
    for header, row in ((["Batch", "Cost"], ["x", 5]), (MONTHS[2:], [1, 2, 3])):
        assert len(read_layout(side_of([["Part", *header], ["A1", *row], ["A1", *row]]))) == 1


def test_a_figure_that_is_counted_once_is_not_said_to_be_added_up():
    assert "Stock is added up, and every other" in orders_of((4, 4), (1, 1), (7, 7))[1]
