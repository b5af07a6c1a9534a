"""Defaults and joined files supply what a list lacks."""

import json
from dataclasses import replace

import pytest

import xlspares
from tests.cases import column, refusal, warned
from tests.cli.test_commands import run
from tests.tables.parts import COST, NAME, PARTS, STOCK, WAIT, layout_of, read_layout, said, side_of
from tests.workbook.books import save_sheets
from xlspares.tables.combine.joins import positions
from xlspares.tables.settings.column_mapping import ColumnMapping

USAGE = [["Material", "Demand per year"], ["0042", 365], ["B2", 730], ["C3", 73]]
PRICES = [["Part no", "Price", "Lead time (weeks)"], ["b2", 20, 2], [42, 10, 1], ["Z9", 5, 1]]


def test_a_joined_file_fills_in_columns_and_the_parts_that_did_not_match_are_named():
    defaults = {"Unit cost": 7, "Lead time (months)": 12}
    report = xlspares.allocate(USAGE, with_=PRICES, defaults=defaults, budget=0)
    assert column(report, "unit_cost") == [10, 20, 7]
    assert column(report, "pipeline") == pytest.approx([7, 28, 73])
    assert warned(report, "has no row for 1 listed part: C3")
    assert warned(report, "does not list: Z9")


def test_a_part_that_the_joined_file_lacks_is_named():
    assert '"C3" has no Unit cost on Joined' in refusal(xlspares.allocate, USAGE, with_=PRICES)


def test_a_file_with_no_listed_part_is_refused():
    assert "No row here is of a listed part" in refusal(
        xlspares.allocate, USAGE, with_=[PRICES[0], PRICES[3]]
    )


def test_a_second_sheet_joins_as_a_file_does(tmp_path):
    path = save_sheets(tmp_path / "a.xlsx", Usage=USAGE[:3], Quotes=PRICES)
    assert column(xlspares.fill(path, budget=0)["allocate"], "unit_cost") == [10, 20]


def test_the_lists_own_figure_wins_with_a_warning():
    rows = [["P/N", "Demand per year", "Price"], ["B2", 1, 99]]
    report = xlspares.allocate(rows, with_=PRICES, budget=0)
    assert column(report, "unit_cost") == [99]
    assert warned(report, "differs from that in Parts!C2")


def test_the_commands_join_files_and_keep_them_in_the_plan(tmp_path):
    parts = save_sheets(tmp_path / "parts.xlsx", List=USAGE)
    prices = save_sheets(tmp_path / "prices.xlsx", Sheet1=PRICES)
    more = "--with", prices, "--default", "Unit cost=7", "--default", "Lead time (days)=5"
    plan = json.loads(run("allocate", parts, "--json", "--budget", 0, *more).stdout)
    assert [row["pipeline"] for row in plan["tables"]["plan"]] == pytest.approx([7, 28, 1])
    assert run("fill", parts, "--budget", 0, *more).exit_code == 0


@pytest.mark.parametrize("default", [{"Unit cost": "soon"}, {"Unit cost": -1}, {"Colour": 1}])
def test_a_bad_default_is_refused(default):
    message = refusal(xlspares.allocate, USAGE, with_=PRICES, defaults=default)
    assert "In the default" in message or 'no column called "Colour"' in message


LIST = [["Part", "Name", "Cost"], ["A1", "Pump", 5], ["A2", "Seal", None], ["A3", "Hose", None]]


def join(rows, *sides):
    joins = tuple(side_of(side, f"Quotes{n}") for n, side in enumerate(sides, 1))
    return read_layout(layout_of(rows), joins=joins)


def with_default(key, value, unit="", rows=LIST, schema=PARTS):
    return read_layout(layout_of(rows, schema), defaults={key: ColumnMapping(key, value, unit)})


@pytest.mark.parametrize(
    ("wanted", "names", "found"),
    [
        (["b1", "A  1", "C1"], ["A 1", "B1"], [1, 0, -1]),
        (["ab", "AB", "Ab"], ["ab", "AB"], [0, 1, -1]),
        (["ab", "AB"], ["ab"], [0, 0]),
        (["0042", "7"], ["42", "007"], [0, 1]),
        (["042", "42"], ["42"], [-1, 0]),
        (["42"], ["042", "0042"], [-1]),
        (["0A1", ""], ["A1", "0"], [-1, -1]),
    ],
)
def test_names_match_despite_case_and_padding_unless_that_leaves_a_doubt(wanted, names, found):
    assert positions(wanted, names).tolist() == found


def test_a_joined_sheet_fills_only_blanks_and_brings_their_currencies_and_cells():
    table = join(LIST, [["Part", "Cost"], ["A3", "EUR 7"], ["A2", "USD 6"], ["A1", "GBP 5"]])
    assert table[COST].tolist() == [5, 6, 7]
    assert table.currencies["cost"].tolist() == ["", "USD", "EUR"]
    cells = [str(table.problem(COST, record, "x")) for record in range(3)]
    assert cells == ["Parts!C2: x", "Quotes1!B3: x", "Quotes1!B2: x"]
    assert (said(table), "Joined by Part, for Cost:" in table.reading[-1]) == ("", True)


def test_a_part_that_the_joined_sheet_lacks_takes_no_other_parts_figures():
    rows = [["Part", "Cost"], ["A1", 5], ["A2", 6]]
    table = join(rows, [["Part", "Stock", "Jan-24", "Feb-24"], ["A2", 4, 1, 2]])
    assert (table[STOCK].tolist(), table.history.demand.tolist()) == ([0, 4], [[0, 0], [1, 2]])
    assert said(table) == "Parts!A2: Quotes1 has no row for 1 listed part: A1."


def test_the_list_keeps_its_own_history_name_and_price_and_only_the_price_is_queried():
    header = ["Part", "Name", "Cost", "Jan-24", "Feb-24"]
    table = join([header, ["A1", "Pump", 5, 1, 2]], [header, ["A1", "Pompe", 6, 3, 4]])
    assert (table[NAME][0], table[COST][0], table.history.demand.tolist()) == ("Pump", 5, [[1, 2]])
    rival, unused = said(table).splitlines()
    assert rival.startswith(
        'Quotes1!C2: Cost of "A1" differs from that in Parts!C2, which is used.'
    )
    assert unused == "Quotes1 gives nothing that Parts lacks."


def test_two_joined_sheets_must_agree():
    first, second = ([["Part", "Cost"], ["A2", cost], ["A3", 7]] for cost in (6, 8))
    assert join(LIST, first, first)[COST].tolist() == [5, 6, 7]
    message = refusal(join, LIST, first, second)
    assert message.startswith('Quotes2!B2: Cost of "A2" differs from that in Quotes1!B2. To take')


def test_a_blank_on_the_joined_sheet_fills_nothing():
    message = refusal(join, LIST, [["Part", "Cost"], ["A2", 6], ["A3", None]])
    assert message.startswith('Parts!C4: "A3" has no Cost on Quotes1.')


def test_a_default_fills_only_blanks_and_says_which():
    table = with_default("cost", "1.500")
    assert table[COST].tolist() == [5, 1.5, 1.5]
    assert table.reading[-1] == "Cost is the default of 1.500 in 2 rows (3 and 4)."
    assert "is not needed" in with_default("cost", 9, rows=LIST[:2]).reading[-1]


def test_a_default_is_converted_from_its_unit():
    table = with_default("wait", 2, "weeks", LIST[:2])
    assert table[WAIT].tolist() == [14]
    assert table.reading[-1] == "Wait is the default of 2 (weeks) in 1 row."
    assert "not a known unit" in refusal(with_default, "wait", 2, "shifts", LIST[:2])


@pytest.mark.parametrize("key", ["part", "currency"])
def test_a_name_or_an_aside_has_no_default(key):
    assert "cannot be the same for every row" in refusal(with_default, key, "X", rows=LIST[:2])


def test_a_bad_default_for_a_column_that_is_not_relied_on_is_only_a_warning():
    schema = replace(PARTS, columns=(*PARTS.columns[:4], WAIT.if_readable()))
    assert with_default("wait", 3, rows=LIST[:2], schema=schema)[WAIT].tolist() == [3]
    table = with_default("wait", "soon", rows=LIST[:2], schema=schema)
    assert (table.has(WAIT), said(table)[:14]) == (False, "In the default")


def test_only_the_first_blank_is_told_of_defaults():
    first, second = refusal(read_layout, layout_of(LIST)).splitlines()[:2]
    assert ("--default" in first, "--default" in second) == (True, False)


def test_a_blank_on_the_joined_sheet_is_no_rival_to_the_lists_figure():
    assert said(join(LIST, [["Part", "Cost"], ["A1", None], ["A2", 6], ["A3", 7]])) == ""


def test_an_exact_match_is_kept_for_the_first_name_too():
    assert positions(["ab"], ["ab", "AB"]).tolist() == [0]
