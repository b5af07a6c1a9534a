"""Telling typing from new inputs on sheets with no fingerprint, as either host spells them."""

from dataclasses import replace

import pytest

from xlspares.hosts import buttons, edits, formula_dialects
from xlspares.tables.grid import Grid
from xlspares.workbook.ooxml.ownership import SheetNames

HEADER = ["Part number", "Unit cost", "Demand per year", "Lead time (days)", "MQR", "Current stock"]
HEADER += ["Unserviceable", "Repair cost"]
PARTS = [["A", 100, 9, 90, 4, 0, 2, 30], ["B", 70, 5, 60, 2, 0, 0, 20], ["C", 9, 3, 99, 3, 1, 0, 2]]
NO_REPAIRS = [[*part[:6], 0, part[7]] for part in PARTS]


def pages(parts=PARTS, **settings):
    rows = [[key.replace("_", " "), value] for key, value in ({"Budget": 600} | settings).items()]
    grids = [Grid("Parts", [HEADER, *parts]), Grid("Settings", rows)]
    return {page.name: page for page in buttons.plan_pages("all", grids, SheetNames())}


@pytest.fixture(scope="module")
def written():
    return pages()


@pytest.fixture(params=["={}".format, formula_dialects.for_calc], ids=["Excel", "Calc"])
def kept(request, written):
    def rows_of(page):
        rows = {}
        for strip in page.strips:
            for row, value in enumerate(strip.values, strip.row):
                formula = strip.formula and request.param(strip.formula)
                shown = f"{value:.15g}" if isinstance(value, float) else value
                entry = formula.replace("{row}", str(row + 1)) or shown
                edits.add_entries(rows, [[entry]], row, strip.column)
        return rows

    def kept(fresh, sheet="", header="", entry=""):
        """The sheets that are copied, with this entry in the first row under that header."""
        book = {name: rows_of(page) for name, page in written.items()}
        if sheet:
            book[sheet][5][{text: c for c, text in book[sheet][4].items()}[header]] = entry
        names = SheetNames(tuple(written))
        copies = edits.copies_needed(
            list(fresh.values()), names, lambda name: edits.Contents(book[name], 0, 0, 0)
        )
        return [copy.source for copy in copies]

    return kept


@pytest.mark.parametrize(
    "change",
    [{}, {"Budget": 601}, {"Fleet_size": 5}, {"parts": NO_REPAIRS}, {"parts": PARTS[::-1]}],
    ids=str,
)
def test_new_inputs_alone_keep_neither_a_plan_nor_what_follows_it(kept, change):
    assert not {"Summary", "Order sheet", "Stock plan", "Budget plan"} & {*kept(pages(**change))}


def test_a_running_total_that_moves_with_the_rows_above_is_not_typing(kept, written):
    page = written["Buy list"]
    (column,) = (s.column for s in page.strips if str(s.values[0]).endswith("so far"))
    strips = [
        replace(s, values=[v + 1 for v in s.values]) if (s.row, s.column) == (5, column) else s
        for s in page.strips
    ]
    assert kept({page.name: replace(page, strips=strips)}) == []
    assert kept({page.name: page}, page.name, "Buy (units)", "17") == [page.name]


@pytest.mark.parametrize("sheet", ["Stock plan", "Budget plan"])
@pytest.mark.parametrize(
    ("header", "entry"), [("Buy (units)", "17"), ("Repair (units)", "=1+1"), ("Cost", "5")]
)
def test_typing_is_kept_even_if_the_new_plan_has_other_columns_or_none(kept, sheet, header, entry):
    fresh = pages(NO_REPAIRS, Budget=200)[sheet]
    assert kept({sheet: fresh}, sheet, header, entry) == [sheet]
    assert kept({sheet: replace(fresh, table=None, typed={})}, sheet, header, entry) == [sheet]


@pytest.mark.parametrize(
    ("excel", "calc"),
    [
        ("=MAX(A1,0.000001)", "=MAX(A1;1E-06)"),
        ("=INDEX('Stock plan'!$C$6:$C$8,G8)", "=INDEX($'Stock plan'.$C$6:$C$8;G8)"),
        ("=Mine!$D$4", "=$'Stock plan'.$D$5"),
        ("=#REF!$D$4", "=$Mine.$D$4"),
        ("=#REF!", "=$#REF!.$D$4"),
        ("=_xlfn.BETA.DIST(A1,1,2,0)", "=BETA.DIST(A1;1;2;0)"),
    ],
)
def test_each_hosts_spelling_is_the_same_formula(excel, calc):
    assert formula_dialects.neutral(excel) == formula_dialects.neutral(calc)


def test_text_in_a_formula_is_left_as_it_is():
    formula = """IF('A, b'!$A$1,"1,000; 'C'!$A$1 ""x,"" 1.0",0)"""
    assert (
        formula_dialects.for_calc(formula) == """=IF($'A, b'.$A$1;"1,000; 'C'!$A$1 ""x,"" 1.0";0)"""
    )
    assert formula_dialects.neutral(formula) == """IF({elsewhere},"1,000; 'C'!$A$1 ""x,"" 1.0",0)"""
    assert formula_dialects.followed(formula) == {"A, b"}
