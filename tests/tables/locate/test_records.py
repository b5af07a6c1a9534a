"""Totals, titles and headings are left out, and the records that look like them are not."""

from dataclasses import replace

import pytest

from tests.cases import refusal
from tests.tables.parts import PART, PARTS, declared, layout_of, read, read_layout, said
from xlspares.tables.locate.records import find_records
from xlspares.tables.locate.rows import TableBody

HEADER = ["Part", "Name", "Cost", "Stock", "Remark"]
ABOVE = [["A1", "Pump", 10, 1], ["A2", "Seal", 20, 3]]
BELOW = [["B1", "Hose", 7, 5], ["B2", "Bolt", 9, 8]]
TOTAL = "total or statistic"
COUNT = declared("Count", "whole", blank=None)


def records_in(rows, schema=PARTS):
    layout = layout_of(rows, schema)
    places = {key: found[0][0] for key, found in layout.matches.items()}
    records, cautions = find_records(TableBody(layout, places), str)
    return list(records), "\n".join(map(str, cautions))


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        (["Total", "All", 99, 99], TOTAL),
        (["Total gear and brakes", None, 99, 99], TOTAL),
        (["TOTAL AERO D100", "Oil", None, 99], TOTAL),
        (["ATA32", "Subtotal", 99, 99], TOTAL),
        (["TOTAL AERO D100", "Oil", 30, None], TOTAL),
        ([None, None, 30, 99], TOTAL),
        ([None, "Gear", 30, 99], TOTAL),
        (["TOTAL AERO D100", "Oil", 30, 99], TOTAL),
        (["Landing gear", "Group", 30, 4], TOTAL),
        (["G32", None, 30, 4], TOTAL),
        (HEADER, "repeated header"),
        (["Stock list", "Page 2 of 9"], "page title"),
        (["ENGINE"], "note"),
        (["Prices as of 2024"], "note"),
        ([None, "32"], "note"),
        (["Landing gear", "Chapter"], "heading"),
        (["Checked by:", None, "Date:"], "heading"),
    ],
)
def test_a_row_that_is_no_record_is_left_out_and_named(row, kind):
    records, warnings = records_in([HEADER, *ABOVE, row, *BELOW])
    assert records == [1, 2, 4, 5]
    assert warnings == f'Parts: left out as a {kind}: row 4 ("{next(filter(None, row))}").'


@pytest.mark.parametrize(
    "row",
    [
        ["TOTAL AERO D100", "Oil", 99, 99],
        ["TOTAL AERO D100", None, 99, 99],
        ["*C7", None, 99, 99],
        ["* spare 7", "Gear", None, 99],
        ["Total air probe", "Probe", 99, 99],
        ["Flying hours", "Logbook", 99, 99],
        ["Gasket", "Page 2", 99, 99],
        [None, None, 99],
        ["C7", "Gear", 30, 4],
        ["Landing gear", "Group", 30, 99],
        ["G32", None, 30, 99],
        ["MAX", "Chip", 99, 99],
        ["C7", "Page 2", 99, 99],
        ["C7"],
        ["C7", "Gear"],
        ["Gasket", "Gear", "TBC"],
        ["Kit 7", "Gear", "TBC"],
        ["C7", "--", "--"],
    ],
)
def test_a_record_that_resembles_one_stays(row):
    assert records_in([HEADER, *ABOVE, row, *BELOW])[0] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("row", [[], [" "], ["----", "==", "__"], [None] * 4 + ["see file"]])
def test_an_empty_row_or_a_ruled_line_is_left_out_in_silence(row):
    assert records_in([HEADER, *ABOVE, row, *BELOW]) == ([1, 2, 4, 5], "")


def test_a_kept_row_that_speaks_of_a_total_gets_a_warning_but_a_starred_part_does_not():
    _, warnings = records_in([HEADER, *ABOVE, ["TOTAL AERO D100", "Oil", 99, 99], *BELOW])
    assert 'not the sum of other rows: row 4 ("TOTAL AERO D100")' in warnings
    for name in ("*C7", "Landing gear"):
        assert records_in([HEADER, *ABOVE, [name, "Gear", 99, 99]])[1] == ""


def test_every_statistic_under_the_list_is_left_out_and_totals_are_named_first():
    rows = [HEADER, *ABOVE, *BELOW, ["Mean", "All", 11, 4], ["Max", "All", 20, 8], ["Draft"]]
    records, warnings = records_in(rows)
    assert records == [1, 2, 3, 4]
    assert warnings.splitlines() == [
        f'Parts: left out as a {TOTAL}: row 6 ("Mean") and row 7 ("Max").',
        'Parts: left out as a note: row 8 ("Draft").',
    ]


def test_the_title_is_left_out_again_whatever_its_date():
    rows = [["Stock list", None, 20240131], [], HEADER, *ABOVE]
    assert records_in([*rows, ["Stock list", None, 20240201], *BELOW])[0] == [3, 4, 6, 7]
    assert records_in([*rows, ["Stock kit", None, 20240201], *BELOW])[0] == [3, 4, 5, 6, 7]


@pytest.mark.parametrize(("title", "row"), [("Kit A", "Kit A 7"), ("Boeing", "Boeing7")])
def test_a_part_is_not_taken_for_a_title_that_is_short_or_like_a_part_number(title, row):
    assert 4 in records_in([[title], HEADER, *ABOVE, [row, None, 99, 99], *BELOW])[0]


def test_where_no_figure_is_needed_a_described_row_without_one_is_a_record():
    rows = [["Part", "Name", "Stock", "Remark"], ["A1", "Pump", 1], ["A2", "Seal", 3]]
    assert records_in([*rows, ["Gasket", "Gear"], ["B1", "Hose", 5]])[0] == [1, 2, 3, 4]
    assert records_in([*rows, ["Gear", None, None, "new"], ["B1", "Hose", 5]])[0] == [1, 2, 4]


def test_a_list_of_names_alone_has_no_headings():
    assert records_in([["Part", "Name"], ["A1", "Pump"], ["Gasket"], ["A2", "Seal"]])[0] == [
        1,
        2,
        3,
    ]


@pytest.mark.parametrize(("name", "records"), [("A1", [1, 2, 4]), ("A2", [1, 2, 3, 4])])
def test_a_parts_row_with_no_batch_is_the_total_of_its_batches(name, records):
    batches, other = [["A1", "x", 10, 1], ["A1", "y", 10, 3]], ["B1", "x", 7, 5]
    header = ["Part", "Batch", "Cost", "Stock"]
    assert records_in([header, *batches, [name, None, 10, 4], other])[0] == records
    assert (1 in records_in([header, [name, None, 10, 4], *batches])[0]) == (name == "A2")


def test_an_unnamed_row_that_has_one_end_of_a_range_is_a_record():
    ends = [declared(label, "number", is_range_end=True) for label in ("Low", "High")]
    schema = replace(PARTS, columns=(*ends, COUNT))
    rows = [["Low", "High", "Count"], [1, 2, 1], [2, 5, 3]]
    assert records_in([*rows, [None, 9, 4]], schema)[0] == [1, 2, 3]
    assert records_in([*rows, [None, None, 4]], schema)[0] == [1, 2]
    assert records_in(
        [["Count", "High"], [1, 2], [3, 5], [None, 7]],
        replace(schema, columns=schema.columns[::-1]),
    )[0] == [1, 2]


def test_a_second_header_is_refused_only_if_it_changes_a_column_that_has_rows_under_it():
    swapped = ["Part", "Name", "Stock", "Cost"]
    message = refusal(records_in, [HEADER, *ABOVE, swapped, *BELOW])
    assert message.startswith('Parts!C4: "Stock" heads the column here, and "Cost" above.')
    assert "heads the" in refusal(
        records_in, [HEADER, *ABOVE, [None, None, "Stock", "Cost"], *BELOW]
    )
    for row in (["PART", "NAME", "COST"], ["Gasket", "Stock", "TBC"], ["Name", "Stock", 99]):
        assert records_in([HEADER, *ABOVE, row, *BELOW])[0][-2:] == [4, 5]
    assert records_in([HEADER, *ABOVE, swapped])[0][:2] == [1, 2]


def test_a_subtotal_is_added_up_with_the_decimal_mark_that_the_user_set():
    rows = [["Part", "Cost"], ["A1", "1.000"], ["A2", "500"], [None, 1500]]
    assert read(rows, decimal_mark="comma")[PART].tolist() == ["A1", "A2"]


def test_hidden_records_are_kept_and_named_by_their_rows_on_the_sheet():
    rows = [HEADER, *ABOVE, ["Total", None, 30, 4], ["TOTAL AERO D100", "Oil", 99, 99]]
    warnings = said(read_layout(layout_of(rows, top=10, hidden_rows=frozenset({2, 3}))))
    assert "includes 1 hidden or filtered row (13)" in warnings
    assert 'row 14 ("Total")' in warnings and 'row 15 ("TOTAL AERO D100")' in warnings


def test_the_fleets_hours_under_a_history_are_left_out_in_silence():
    rows = [["Part", "Jan-24", "Feb-24"], ["A1", 1, 2], ["Flying hours", 90, 80], ["A2", 3, 4]]
    assert records_in(rows) == ([1, 3], "")


def test_a_total_needs_only_one_of_its_figures_to_be_missing():
    rows = [["Part", "Cost", "Count"], ["A1", 1, 2], ["TOTAL AERO D100", 9, None], ["A2", 3, 4]]
    assert records_in(rows, replace(PARTS, columns=(*PARTS.columns, COUNT)))[0] == [1, 3]


@pytest.mark.parametrize(("title", "is_kept"), [("Fleet", True), ("Spares", False)])
def test_a_title_over_another_column_needs_six_letters(title, is_kept):
    row = [None, title, 99]
    assert (5 in records_in([row, [], HEADER, *ABOVE, row, *BELOW])[0]) == is_kept


def test_each_row_of_a_tall_header_may_be_repeated():
    header = [["Part", "Cost", "Wait"], [None, "(USD)", "(weeks)"]]
    assert records_in([*header, ["A1", 1, 2], *header, ["A2", 3, 4]])[0] == [2, 5]


def test_a_last_row_that_looks_like_any_other_is_not_tried_as_a_subtotal():
    assert records_in([HEADER, *ABOVE, ["C7", "Gear", 30, 4]])[0] == [1, 2, 3]


@pytest.mark.parametrize("last", [[None, "z", 10, 4], ["A1", "z", 10, 4]])
def test_a_batch_that_happens_to_add_up_the_others_is_a_record(last):
    rows = [["Part", "Batch", "Cost", "Stock"], ["A1", "x", 10, 1], ["A1", "w", 10, 3], last]
    assert records_in(rows)[0] == [1, 2, 3]


def test_a_batch_column_that_is_mostly_blank_marks_no_totals():
    rows = [["Part", "Batch", "Cost", "Stock"], ["A2", None, 3, 3], ["A3", None, 4, 4], []]
    assert records_in([*rows, ["A1", "x", 10, 1], ["A1", None, 10, 1]])[0] == [1, 2, 4, 5]


def test_a_table_of_totals_alone_is_refused():
    assert "only totals or notes" in refusal(read, [HEADER, ["Total", None, 30, 4]])


def test_a_single_batch_may_have_its_total_under_it_or_over_it():
    header, others = ["Part", "Batch", "Cost", "Stock"], [["B1", "x", 7, 5], ["B2", "x", 9, 8]]
    batch, total = ["A1", "x", 10, 1], ["A1", None, 10, 1]
    assert records_in([header, batch, total, *others])[0] == [1, 3, 4]
    assert records_in([header, *others, total, batch])[0] == [1, 2, 4]


def test_a_row_with_a_location_but_no_batch_is_a_record():
    rows = [["Part", "Batch", "Batch", "Cost", "Stock"], ["A1", "x", "p", 10, 1]]
    assert records_in([*rows, ["A1", "w", None, 10, 1]])[0] == [1, 2]


@pytest.mark.parametrize("last", [["Total", "G1", "z", 30, 99], [None, "G1", "sum 7", 30, 99]])
def test_a_word_for_a_total_beside_the_name_lets_one_figure_decide(last):
    rows = [
        ["Group", "Part", "Batch", "Cost", "Stock"],
        [7, "A1", "x", 10, 1],
        [7, "A2", "x", 20, 3],
    ]
    assert records_in([*rows, last])[0] == [1, 2]


def test_in_a_table_of_figures_a_row_without_its_label_may_be_a_total():
    schema = replace(PARTS, columns=(declared("Site", "text"), replace(COUNT, required=True)))
    assert records_in([["Site", "Count"], ["a", 1], ["b", 2], [None, 3]], schema)[0] == [1, 2]


def test_with_no_mark_to_go_by_a_subtotal_is_added_with_a_decimal_point():
    assert records_in([["Part", "Cost"], ["A1", "1.000"], ["A2", "2.000"], [None, 3]])[0] == [1, 2]


def test_an_unnamed_row_that_does_not_add_up_is_kept_for_its_blank_to_be_refused():
    assert records_in([HEADER, ABOVE[0], [], ABOVE[1], [None, None, 99, 99, "sum 7"]]) == (
        [1, 3, 4],
        "",
    )
