"""A row is dropped as a subtotal only where its arithmetic shows it to be one."""

import math
from dataclasses import replace

import pytest

import xlspares
from tests.cases import TANG, refusal
from tests.tables.parts import MQR, PART, PARTS, STOCK, declared, layout_of, read, read_layout, said
from xlspares.tables.grid import Grid
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.rows import TableBody
from xlspares.tables.locate.subtotals import Suspicion, subtotals, without_unlabelled_subtotals
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.columns import read_columns

SIGNS = {"?": Suspicion.SLIGHT, "!": Suspicion.STRONG}
GAP = ()
HEADER = ["Part", "Cost", "Stock", "MQR", "Ordered"]


def dropped(*rows, mark="."):
    """Each row has figures, after a "?" or "!" if it is under slight or strong suspicion."""
    suspicions = {at: SIGNS[row[0]] for at, row in enumerate(rows) if row and row[0] in SIGNS}
    cells = [["P", *row[at in suspicions :]] for at, row in enumerate(rows)]
    columns = (PART, *(declared(f"F{n}", "number") for n in range(1, len(cells[0]))))
    layout = Layout(
        Grid("Parts", cells), replace(PARTS, columns=columns), 0, range(0), {}, {}, None
    )
    body = TableBody(layout, {column.key: at for at, column in enumerate(columns)})
    return sorted(subtotals(body, [at for at, row in enumerate(rows) if row], suspicions, mark))


def test_a_subtotal_is_found_under_its_rows_or_over_them():
    assert dropped([1, 2], [3, 4], ["?", 4, 6]) == [2]
    assert dropped(["?", 4, 6], [1, 2], [3, 4]) == [0]


def test_a_row_that_is_under_no_suspicion_stays_though_it_adds_up():
    assert dropped([1, 2], [3, 4], GAP, [4, 6], ["!", 70, 90]) == []


@pytest.mark.parametrize(
    ("sign", "figures", "needed"),
    [
        *(("!", figures, needed) for figures, needed in enumerate([1, 1, 2, 2, 3, 3], 1)),
        *(("?", figures, needed) for figures, needed in enumerate([2, 3, 3, 3, 4, 5], 2)),
    ],
)
def test_a_stronger_suspicion_needs_fewer_figures_to_add_up(sign, figures, needed):
    def with_right(count):
        return dropped([1] * figures, [2] * figures, [sign, *[3] * count, *[9] * (figures - count)])

    assert (with_right(needed), with_right(needed - 1)) == ([2], [])


def test_one_figure_is_too_little_against_a_row_that_is_only_a_little_odd():
    assert dropped([1], [2], ["?", 3]) == []
    assert dropped([1, 2], [3, 4], ["?", 4, 6], [5, 0], [6, 0], ["?", 11, 0]) == [2]


def test_zeros_are_no_evidence():
    assert dropped([0, 0, 1], [0, 0, 2], ["!", 0, 0, 9]) == []
    assert dropped([0, 0], [0, 0], ["!", 0, 0]) == []
    assert dropped([5, 5, 1], [5, 5, 2], ["!", None, None, 3]) == [2]


@pytest.mark.parametrize(
    ("first", "second", "total", "near_miss"),
    [
        (1.25, 2.25, 3.52, 3.53),
        (1.25, 2.25, 3.48, 3.47),
        (1.01, 2, 3.01, 3),
        (4e11, 6e11, 1e12 + 900, 1e12 + 1100),
        (-4e11, -6e11, -1e12 - 900, 1e12),
        (-1, 2, 1, 3),
    ],
)
def test_a_total_may_be_out_by_two_cents_unless_it_is_whole(first, second, total, near_miss):
    assert dropped([first], [second], ["!", total]) == [2]
    assert dropped([first], [second], ["!", near_miss]) == []


def test_a_copy_of_one_row_is_a_subtotal_only_if_strongly_suspect_and_alike_in_two_figures():
    assert dropped([1, 2], ["!", 1, 2]) == [1]
    assert dropped([1, 2], ["?", 1, 2]) == []
    assert dropped([1, 2], ["!", 1, 9]) == []
    assert dropped([1], ["!", 1]) == []


def test_a_group_of_one_row_counts_once_another_group_is_found():
    assert dropped([1, 2], [3, 4], ["?", 4, 6], [7, 8], ["?", 7, 8]) == [2, 4]
    assert dropped(["?", 7, 8], [7, 8], ["?", 4, 6], [1, 2], [3, 4]) == [0, 2]


def test_a_grand_total_counts_the_records_and_not_their_subtotals():
    groups = [1, 2], [3, 4], ["!", 4, 6], [10, 20], [30, 40], ["!", 40, 60]
    assert dropped(*groups, ["!", 44, 66]) == [2, 5, 6]
    assert dropped(*groups, ["!", 88, 132]) == [2, 5]


def test_a_group_starts_at_a_gap_or_a_suspect_row_and_nowhere_else():
    assert dropped([9, 9], GAP, [1, 2], [3, 4], ["!", 4, 6]) == [4]
    assert dropped(["!", 4, 6], [1, 2], [3, 4], GAP, [9, 9]) == [0]
    assert dropped([9, 9], ["?", 1, 2], [3, 4], ["!", 4, 6]) == [3]
    assert dropped([9, 9], [1, 2], [3, 4], ["!", 4, 6]) == []


def test_a_total_covers_at_most_fifty_groups_or_else_the_whole_list():
    assert dropped([900], *[GAP, [1]] * 50, ["!", 50]) == [101]
    assert dropped([900], *[GAP, [1]] * 51, ["!", 51]) == []
    assert dropped([900], *[GAP, [1]] * 51, ["!", 951]) == [103]


@pytest.mark.parametrize(("before", "found"), [(23, [2]), (24, [])])
def test_only_the_first_24_figures_are_added(before, found):
    zeros = [0] * before
    assert dropped([*zeros, 1], [*zeros, 2], ["!", *zeros, 3]) == found


def test_figures_typed_as_text_are_added_by_their_own_mark_or_else_the_tables():
    assert dropped(["1,5"], ["2,5"], ["!", "4"]) == [2]
    assert dropped(["1.5"], ["2.5"], ["!", "4"], mark=",") == [2]
    assert dropped(["1.000"], ["500"], ["!", 1500], mark=",") == [2]
    assert dropped(["1.000"], ["500"], ["!", 1500]) == []


@pytest.mark.parametrize(
    "cell", ["TBC", "0", None, True, math.nan, math.inf, -math.inf, 10**400], ids=type
)
def test_what_is_no_figure_adds_nothing(cell):
    assert dropped([2], [cell], [3], ["!", 5]) == [3]


def test_history_is_added_up_like_any_figure():
    rows = [["Part", "Jan-24", "Feb-24"], ["A1", 1, 2], ["A2", 3, 4], [None, 4, 6]]
    assert read(rows)[PART].tolist() == ["A1", "A2"]


def test_a_chapter_that_adds_up_the_parts_numbered_after_it_is_dropped_above_or_below():
    first, second = ["32-1", 10, 1, 2], ["32-2", 20, 3, 4]
    third, fourth = ["33-1", 7, 5, 1], ["33-2", 8, 6, 1]
    table = read([HEADER, ["32", 30, 4, 6], first, second, third, fourth, ["33", 15, 11, 2]])
    assert table[PART].tolist() == ["32-1", "32-2", "33-1", "33-2"]
    assert said(table) == "Parts: left out as a total or statistic: row 2 (32) and row 7 (33)."


@pytest.mark.parametrize("names", [("A1", "B1"), ("32-1", "B1")])
def test_a_sum_of_parts_with_other_numbers_is_kept_with_a_warning(names):
    rows = [[names[0], 10, 1, 2], [names[1], 20, 3, 4]]
    below, above = read([HEADER, *rows, ["32", 30, 4, 6]]), read([HEADER, ["32", 30, 4, 6], *rows])
    assert len(below) == len(above) == 3
    assert said(below).startswith("Parts!A4: Each figure here is the sum of rows 2 to 3.")
    assert said(above).startswith("Parts!A2: Each figure here is the sum of rows 3 to 4.")


def test_many_rows_that_add_up_get_one_warning():
    rows = [[f"A{n}", n, n, n] for n in (1, 2, 3, 5, 8)]
    assert len(read([HEADER, *rows]).cautions) == 1


def test_the_warning_names_the_first_and_last_rows_of_a_long_group():
    rows = [[f"A{n}", n, n, n] for n in (9, 1, 2, 4, 7)]
    assert "the sum of rows 3 to 5" in said(read([HEADER, *rows]))


def test_a_negative_figure_does_not_upset_the_search():
    schema = replace(PARTS, columns=(PART, declared("Cost", "money", minimum=-99), STOCK, MQR))
    assert len(read_layout(layout_of([HEADER, ["A1", 1, 1, 1], ["A2", -5, 2, 2]], schema))) == 2


@pytest.mark.parametrize(
    "rows",
    [
        [["32-1", 10, 1, 2], ["32-2", 20, 3, 4], ["32", 30, 4, 7]],
        [["32-1", 10, 1, 0], ["32-2", 20, 3, 0], ["32", 30, 4, 0]],
        [["32-1", 10, 1, 2, 1], ["32-2", 20, 3, 4, 1], ["32", 30, 4, 6, 9]],
        [["A1", 3, 9, 9], ["32-1", 10, 1, 2], ["32", 10, 1, 2], ["B1", 4, 8, 7]],
    ],
    ids=["one figure out", "only two figures", "a fourth figure out", "a copy of one row"],
)
def test_a_near_sum_is_kept_in_silence(rows):
    table = read([HEADER, *rows])
    assert (len(table), said(table)) == (len(rows), "")


def test_cents_blanks_and_exchange_rates_do_not_hide_a_chapters_sum():
    rows = [
        ["A0", 0.1, 9, 9, 2],
        ["32-1", 0.2, 1, 2, 2, 5],
        ["32-2", 0.7, 3, 4, 2],
        ["32", 0.9, 4, 6, 2, 5],
    ]
    table = read([[*HEADER[:4], "Exchange rate", "Repair"], *rows])
    assert table[PART].tolist() == ["A0", "32-1", "32-2"]


def test_a_batch_that_adds_up_the_parts_other_batches_is_kept():
    rows = [HEADER, ["A1", 10, 1, 2], ["A1", 20, 3, 4], ["A1", 30, 4, 6]]
    table, _ = read_columns(layout_of(rows), Conventions())
    assert len(without_unlabelled_subtotals(table, table.schema)) == 3


def test_a_table_whose_rows_may_repeat_is_not_searched():
    rows = [HEADER, ["32-1", 10, 1, 2], ["32-2", 20, 3, 4], ["32", 30, 4, 6]]
    assert len(read_layout(layout_of(rows, replace(PARTS, unique=())))) == 3


def test_minus_infinity_is_refused_before_it_upsets_the_search_for_subtotals():
    rows = [TANG[0], ["LRU0", -math.inf, 1, 1], *TANG[1:]]
    assert "B2: Unit cost" in refusal(xlspares.allocate, rows)
