"""A list printed as a stores system's report gives the plan of the clean list."""

import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlspares
from tests.cases import column, refusal, warned
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_planner
from xlspares.workbook.read import read_bytes

HEADERS = {
    "en": ["Part number", "Description", "Batch", "Unit cost", "Stock", "MQR", "Priority"],
    "ms": [
        "No. Bahagian",
        "Keterangan",
        "Kelompok",
        "Harga seunit",
        "Baki stok",
        "MQR",
        "Keutamaan",
    ],
    "de": ["Teilenummer", "Bezeichnung", "Charge", "Stückpreis", "Bestand", "MQR", "Priorität"],
    "fr": ["N° de pièce", "Désignation", "Lot", "Prix unitaire", "Stock", "MQR", "Priorité"],
    "es": [
        "Nº de parte",
        "Descripción",
        "Lote",
        "Precio unitario",
        "Existencias",
        "MQR",
        "Prioridad",
    ],
    "pt": ["Número da peça", "Descrição", "Lote", "Preço unitário", "Estoque", "MQR", "Prioridade"],
}
TOTALS = {
    "en": "Total",
    "ms": "Jumlah",
    "de": "Summe",
    "fr": "Sous-total",
    "es": "Suma",
    "pt": "Soma",
}
NAMES = ["TOTALIZER-7", "SUM-200", "0112233", "MAX232", "A100", "PAGE-1", "B200", "RESULT4", "C300"]
PART = st.tuples(
    st.integers(5, 9000), st.lists(st.integers(0, 4), min_size=1, max_size=3), st.integers(1, 15)
)


@given(
    groups=st.lists(st.lists(PART, min_size=2, max_size=3), min_size=1, max_size=3),
    language=st.sampled_from(list(HEADERS)),
    label=st.sampled_from(
        ["{total}", "ATA 3{n} {total}", "{total} 3{n}", "*", "", "ATA 3{n}", None]
    ),
    is_above=st.booleans(),
    paged=st.booleans(),
    merged=st.booleans(),
    headed=st.booleans(),
)
def test_subtotals_pages_merges_batches_and_languages_change_no_plan(
    groups, language, label, is_above, paged, merged, headed
):
    sheet, names = openpyxl.Workbook().active, iter(NAMES)
    clean = [["Part number", "Unit cost", "Current stock", "MQR", "Priority"]]
    for n, group in enumerate(groups, 1):
        if paged or n == 1:
            sheet.append(["Stock report 31.12.2025", None, None, None, None, None, f"Page {n}"])
            sheet.append(HEADERS[language])
        rows = []
        for name, (cost, batches, mqr) in zip(names_of(group, names), group, strict=True):
            clean.append([name, cost, sum(batches), mqr, n])
            rows += [[name, "Part", f"L{i}", cost, q, mqr, n] for i, q in enumerate(batches)]
        sums = [sum(row[at] for row in rows) for at in (3, 4, 5)]
        total = label is not None and [label.format(total=TOTALS[language], n=n), None, None, *sums]
        for row in filter(None, (headed and [f"Chapter 3{n}: landing gear"], is_above and total)):
            sheet.append(row)
        for row in rows:
            sheet.append(row)
        if merged:
            sheet.merge_cells(f"G{sheet.max_row - len(rows) + 1}:G{sheet.max_row}")
        if total and not is_above:
            sheet.append(total)
    sheet.parent.save(file := io.BytesIO())
    request = Request(read_bytes(file.getvalue(), "report.xlsx").grids, {"budget": 20_000})
    found = run_planner(all_planners()["budget"], request)
    right = xlspares.budget(clean, budget=20_000)
    for key in ("part_number", "current_stock", "priority", "buy"):
        assert column(found, key) == column(right, key)


def names_of(group, names):
    return [next(names) for _ in group]


LIST = [
    ["P/N", "Name", "Price", "Stock", "MQR"],
    ["A1", "Pump", 40, 1, 3],
    ["B2", "Seal", 20, 0, 4],
]


@pytest.mark.parametrize("name", ["TOTALIZER-7", "TOTAL-AERO-100", "SUM200", "RESULT-1"])
def test_a_part_that_is_named_like_a_total_stays(name):
    report = xlspares.budget([*LIST, [name, "Fuel totalizer", 55, 0, 2]], budget=1000)
    assert column(report, "part_number")[-1] == name


def test_a_row_that_looks_like_a_part_and_adds_up_gets_a_warning():
    report = xlspares.budget([*LIST, ["G32", "Gear", 60, 1, 7]], budget=1000)
    assert warned(report, "A4", "sum of rows 2 to 3")


def test_batches_that_differ_in_price_are_refused():
    rows = [["P/N", "Batch", "Price", "Stock", "MQR"], ["A", "x", 4, 1, 3], ["A", "y", 5, 1, 3]]
    assert "rows 2 and 3, whose Unit cost differs" in refusal(xlspares.budget, rows)


def test_stock_that_cannot_be_fitted_is_not_stock():
    rows = [["P/N", "Condition", "Price", "Qty on hand", "MQR"]]
    rows += [["A", word, 4, units, 9] for word, units in (("SV", 2), ("NE", 1), ("Scrap", 5))]
    assert column(xlspares.budget(rows), "buy") == [6]


def stocks(rows):
    report = xlspares.budget(rows, budget=0)
    return dict(zip(column(report, "part_number"), column(report, "current_stock"), strict=True))


@pytest.mark.parametrize(
    "header",
    [["P/N", "Name", "Price", "MQR", "Stock"], ["P/N", "Name", "Price (EUR)", "Stock", "MQR"]],
)
def test_a_second_header_that_differs_is_refused(header):
    assert "heads the column here" in refusal(stocks, [*LIST, header, ["C3", "Nut", 1, 9, 1]])


def test_a_heading_that_adds_up_the_parts_numbered_under_it_is_left_out():
    rows = [LIST[0], ["32", "Gear", 60, 1, 7], *([f"32-{row[0]}", *row[1:]] for row in LIST[1:])]
    assert stocks(rows) == {"32-A1": 1, "32-B2": 0}


def test_a_subtotal_may_say_so_in_its_description():
    rows = [*LIST[:2], ["ATA32", "Subtotal", 40, 1, 3], ["T1", "Total air temperature", 9, 2, 2]]
    assert stocks([*rows, ["TOTAL AERO D100", None, 12, 0, 6]]) == {
        "A1": 1,
        "T1": 2,
        "TOTAL AERO D100": 0,
    }


@pytest.mark.parametrize(
    ("header", "places", "stock"),
    [
        ("Stock", {"KUL": 1, "PEN": 3, "All": 4}, 4),
        ("Stock", {"MAIN": 10, "SCRAP": 5, "Quarantine": 2}, 10),
        ("Stock", {"KUL": 4, "PEN": 4}, 8),
        ("Total stock", {"KUL": 4, "PEN": 4}, 4),
    ],
)
def test_stock_by_location_is_counted_once(header, places, stock):
    rows = [["P/N", "Location", header, "Price", "MQR"], *(["A", *p, 5, 9] for p in places.items())]
    report = xlspares.budget(rows, budget=0, columns={"Stock": header})
    assert column(report, "current_stock") == [stock]


def test_history_by_location_is_added_up():
    rows = [["P/N", "Base", "Price", "LT (days)", "Jan-24", "Feb-24", "Mar-24"]]
    rows += [["A", "KUL", 1, 30, 1, 2, 0], ["A", "PEN", 1, 30, 0, 1, 4]]
    assert column(xlspares.allocate(rows, budget=0), "recorded_rate") == pytest.approx([32])
