"""Each reading rule has an input that it takes, and a near miss that it must leave."""

from dataclasses import replace

import pytest

from xlspares.errors import Problem
from xlspares.tables.grid import CellError, Grid
from xlspares.tables.locate import headers, records
from xlspares.tables.locate.rows import TableBody
from xlspares.tables.reader import read_table
from xlspares.tables.schema import Column, Schema, Setting
from xlspares.tables.settings import resolving
from xlspares.tables.settings.reading_settings import READING_SETTINGS
from xlspares.tables.settings.setting_sources import NamedValue
from xlspares.tables.text.header_names import Match
from xlspares.tables.text.numbers import numeral
from xlspares.tables.values import number_cells
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions

NAME = Column(key="name", label="Book title", kind="text", help="", required=True)
FEE = Column(key="fee", label="Late fee", kind="money", help="", required=True)
LOAN = Column(key="loan", label="Loan (days)", kind="number", unit="days", help="")
SCHEMA = Schema(name="Books", columns=(NAME, FEE, LOAN), marks=(FEE,))
HEADER = ["Book title", "Late fee", "Loan"]
FIRST = ["B1", 2, 7]
SECOND = ["B2", 3, 14]


def by_rule(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case[0].__name__)


def layout_of(rows, schema=SCHEMA):
    return headers.find_layout(Grid("Sheet", rows), schema, {})


def reader_of(cells, entry=FEE, **conventions):
    return ColumnReader(
        Match(entry), cells, lambda _, text: Problem(text), Conventions(**conventions)
    )


BELOW = [
    (headers.names_no_record, [None, "to be agreed"], ["B0", "to be agreed"]),
    (headers.is_ruled_line, ["----", "====", "__"], ["--A-", "====", "__"]),
    (headers.holds_units_or_names, ["text", "(USD)", "weeks"], ["text", "TBC", "weeks"]),
    (headers.completes_names, ["title", "TBC"], ["cover", "TBC"]),
]
ABOVE = [
    (headers.names_more_columns, [None, None, "Loan"], [None, None, "Shelf"]),
    (headers.groups_columns, ["Catalogue", "Lending"], ["Catalogue", 2024]),
]
TOTAL = "total or statistic"
NOT_RECORDS = [
    (records.is_empty, "", [[None, " ", None, "aside"], SECOND], [[None, 9, None], SECOND]),
    (records.is_flying_hours, "", [["Flying hours", None, None, 9], SECOND], [["FH-1", 2], SECOND]),
    (records.is_labelled_total, TOTAL, [["Subtotal", 2], SECOND], [["TOTALIZER-7", 2], SECOND]),
    (records.is_closing_statistic, TOTAL, [["Max", 2, 7]], [["Max", 2, 7], SECOND]),
    (records.repeats_header, "repeated header", [HEADER, SECOND], [[HEADER[0], 2, 7], SECOND]),
    (records.is_page_title, "page title", [["Loans", "Page 2"], SECOND], [["Page 2", 2], SECOND]),
    (records.is_lone_text, "note", [["FICTION"], SECOND], [["B9"], SECOND]),
    (records.is_heading, "heading", [["Crime", None, None, 4], SECOND], [["Crime", 2], SECOND]),
]
STYLES = [
    (number_cells.stored_numbers, [1, 2.5], [1, 2.5], [1, "2.5"]),
    (number_cells.plain_digits, ["1.234", "2.5", 3], [1.234, 2.5, 3], ["1.234", "2.500", 3]),
    (number_cells.typed_numerals, ["1.234,50 €", "2"], [1234.5, 2], None),
]
COUNT = replace(FEE, kind="whole")
MARKS = [
    (number_cells.counts_are_whole, 1234, reader_of(["1.234"], COUNT), reader_of(["1.000"], COUNT)),
    (
        number_cells.as_in_table,
        1234,
        reader_of(["1.234"], table_mark=lambda: ","),
        reader_of(["1.234"]),
    ),
    (
        number_cells.as_in_file,
        1.234,
        reader_of(["1,234"], file_mark=","),
        reader_of(["1.234"], file_mark=","),
    ),
    (number_cells.as_is_usual, 1234, reader_of(["£1,234"]), reader_of(["€1,234"])),
]
ORDER = Setting(key="order", label="Shelf order", kind="choice", choices=("az", "za"), help="")
CAP = Setting(key="cap", label="Cap", kind="money", help="", group="end", gives_way=True)
AIM = Setting(key="aim", label="Aim", kind="number", help="", group="end")
PASSED_OVER = [
    (resolving.is_a_remark, "taken as a remark", {"Order": "as they came in"}, {"Order": "za"}),
    (resolving.gives_way, "Aim is also given", {"Cap": 5, "Aim": 1}, {"Cap": 5}),
]


@pytest.mark.parametrize(
    ("rules", "cases"),
    [
        (headers.ROWS_BELOW, BELOW),
        (headers.ROWS_ABOVE, ABOVE),
        ([rule.holds for rule in records.NOT_RECORDS], NOT_RECORDS),
        (number_cells.STYLES, STYLES),
        ([rule for rule, _ in number_cells.MARK_RULES], MARKS),
        (resolving.PASSED_OVER, PASSED_OVER),
    ],
)
def test_every_rule_has_a_case(rules, cases):
    assert list(rules) == [case[0] for case in cases]


@by_rule(BELOW)
def test_a_row_below_joins_the_header_by_its_rule_alone(case, monkeypatch):
    rule, taken, missed = case
    monkeypatch.setattr(headers, "ROWS_BELOW", (rule,))
    main = ["Book", *HEADER[1:]]
    if rule is not headers.completes_names:
        main = HEADER
    assert layout_of([main, taken, FIRST]).header_rows == range(2)
    assert layout_of([main, missed, FIRST]).header_rows == range(1)


def test_a_row_with_a_figure_never_joins_the_header():
    assert layout_of([HEADER, [None, "12"], FIRST]).header_rows == range(1)


@by_rule(ABOVE)
def test_a_row_above_joins_the_header_by_its_rule_alone(case, monkeypatch):
    rule, taken, missed = case
    monkeypatch.setattr(headers, "ROWS_ABOVE", (rule,))
    assert layout_of([taken, HEADER[:2], FIRST]).header_rows == range(2)
    assert layout_of([missed, HEADER[:2], FIRST]).header_rows == range(1, 2)


@by_rule(NOT_RECORDS)
def test_a_row_is_left_out_by_its_rule_alone(case, monkeypatch):
    rule, kind, taken, missed = case
    monkeypatch.setattr(records, "NOT_RECORDS", [r for r in records.NOT_RECORDS if r[0] is rule])

    def find(rows):
        months = ["Jan-24", "Feb-24"] if rule is records.is_flying_hours else []
        schema = replace(SCHEMA, history=True)
        layout = layout_of([[*HEADER, *months], FIRST, ["B3", 3, 1], *rows], schema)
        return records.find_records(TableBody(layout, {"name": 0, "fee": 1, "loan": 2}), str)

    rows, warnings = find(taken)
    assert 3 not in rows
    assert [f"left out as a {kind}: row 4" in str(text) for text in warnings] == (
        [True] if kind else []
    )
    rows, warnings = find(missed)
    assert (3 in rows, warnings) == (True, [])


@by_rule(STYLES)
def test_a_style_reads_its_own_numbers(case):
    style, taken, values, missed = case
    assert style(reader_of(taken))[0].tolist() == values
    if missed:
        assert style(reader_of(missed)) is None


def test_the_last_style_refuses_what_it_cannot_read():
    number_cells.typed_numerals(reader := reader_of(["12 or so"]))
    assert "Type a number" in reader.problems[0].text


@by_rule(MARKS)
def test_a_doubtful_decimal_mark_is_settled_by_its_rule(case):
    rule, value, taken, missed = case

    def mark(reader):
        (text,) = reader.cells
        return rule(reader, "," if "," in text else ".", [numeral(text)])

    assert mark(taken)
    assert read_values(taken).tolist() == [value]
    assert bool(taken.cautions) == (rule in (number_cells.as_in_file, number_cells.as_is_usual))
    assert not mark(missed)


@by_rule(PASSED_OVER)
def test_a_named_value_is_passed_over_by_its_rule_alone(case, monkeypatch):
    rule, warning, taken, missed = case
    monkeypatch.setattr(resolving, "PASSED_OVER", (rule,))

    def resolve(cells):
        source = [NamedValue(name, [cell], "Sheet", "B1") for name, cell in cells.items()]
        found = resolving.resolve((ORDER, CAP, AIM), [source], Conventions())
        return next(iter(cells)).lower() in found.sources, tuple(map(str, found.cautions))

    is_used, (text,) = resolve(taken)
    assert not is_used
    assert warning in text
    assert resolve(missed) == (True, ())


def test_an_error_value_is_a_fault_unless_the_text_is_free():
    for is_free in (True, False):
        read_values(reader := reader_of([CellError("#N/A")], replace(NAME, is_free_text=is_free)))
        assert (bool(reader.cautions), bool(reader.problems)) == (is_free, not is_free)


def test_cycles_pass_for_hours_unless_the_column_is_strict():
    def read(**declared):
        life = Column(key="life", label="Life (hours)", kind="number", unit="hours", help="")
        schema = replace(SCHEMA, columns=(NAME, replace(life, **declared)))
        layout = layout_of([["Book title", "Life (cycles)"], ["B1", 5]], schema)
        return read_table(layout, resolving.resolve(READING_SETTINGS, [], Conventions()))

    assert read().values["life"].tolist() == [5]
    with pytest.raises(ValueError, match="cannot be converted"):
        read(is_strictly_hours=True)
