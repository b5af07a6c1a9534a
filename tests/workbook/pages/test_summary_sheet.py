"""The Summary, the sheets behind it, and the order to send."""

import re
import shutil

import openpyxl
import pytest
from pytest import approx

import xlspares
from tests.cases import with_pipelines
from tests.workbook.books import convert, save_sheets, without_print_titles
from tests.workbook.pages.test_what_if import tiles
from xlspares.workbook import templates


def texts(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, str)]


@pytest.mark.parametrize("template", templates.example_names())
def test_a_summary_is_short_and_what_it_leaves_out_is_behind_its_links(filled_example, template):
    reports, path = filled_example(template)
    book = openpyxl.load_workbook(path)
    summary = book["Summary"]
    assert sum(row.height or 15 for row in summary.row_dimensions.values()) < 620
    linked = re.findall(r"#'(.*?)'!", " ".join(texts(summary)))
    assert {"Details", "Assumptions", "What was read"} <= set(linked) <= set(book.sheetnames)
    said = {text for name in ("Summary", *linked) for text in texts(book[name])}
    for report in reports.values():
        assert {*report.headline, *report.warnings, *report.assumptions, *report.reading} <= said


def test_the_trainer_fleets_summary_prints_on_one_page(tmp_path, soffice, filled_example):
    book = openpyxl.load_workbook(filled_example("trainer-fleet")[1])
    without_print_titles(sheet for sheet in book if sheet.title != "Summary")
    for sheet in book:
        sheet.sheet_state = "visible" if sheet.title == "Summary" else "hidden"
        sheet.print_area = None
    book.active = book["Summary"]
    book.save(path := tmp_path / "alone.xlsx")
    assert len(re.findall(rb"/Type\s*/Page\b", convert(soffice, path, "pdf").read_bytes())) == 1


def test_warnings_that_do_not_fit_are_counted_and_listed(tmp_path):
    odd = {name: [1, 2] for name in ("Stock value", "Currency code 2", "Open PO", "Reserved")}
    rows = with_pipelines([1, 1], [0, 5], VMR=[0.5, 1], Unserviceable=[1, 1], **odd)
    report = xlspares.allocate(rows, budget=50, keep_mqr=True, max_cover=2, out=tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert set(report.warnings) <= set(texts(book["Warnings"]))
    left_out = set(report.warnings) - set(texts(book["Summary"]))
    assert any(f"read {len(left_out)} more warning" in text for text in texts(book["Summary"]))


def test_reorder_levels_lead_where_the_allocation_was_given_no_goal(filled_example):
    reports, path = filled_example("min-max")
    book = openpyxl.load_workbook(path, data_only=True)
    assert tiles(book)["Order now"][0] == book["Order sheet"]["D4"].value
    assert book["Order sheet"]["D4"].value == approx(reports["reorder"].summary["cost"])
    assert any("not a further order" in text for text in texts(book["Summary"]))


def test_the_order_has_purchases_and_repairs_apart_and_by_supplier(tmp_path):
    header = [
        "Part number",
        "Unit cost",
        "MQR",
        "Vendor",
        "Unserviceable",
        "Repair cost",
        "Repairer",
    ]
    rows = [
        ["007", 10, 3, "Zed", 1, 4, "Shop"],
        ["B", 2.5, 2, None],
        ["C", 7, 1, "Acme"],
        ["D", 1, 4, "ZED"],
        ["E", 1, 0, "Unused"],
    ]
    path = save_sheets(tmp_path / "a.xlsx", Parts=[header, *rows])
    xlspares.fill(path)
    sheet = openpyxl.load_workbook(tmp_path / "a-plan.xlsx", data_only=True)["Order sheet"]
    lines = [(row[0], *row[2:5]) for row in sheet.iter_rows(min_row=11, values_only=True) if row[0]]
    none = None, None, None
    assert [line for line in lines if line[0] != "Part number"] == [
        *(("Purchases: Acme", *none), ("C", 1, 7, 7), ("Total", 1, None, 7)),
        *(("Purchases: Zed", *none), ("007", 2, 10, 20), ("D", 4, 1, 4), ("Total", 6, None, 24)),
        *(("Purchases: no supplier given", *none), ("B", 2, 2.5, 5), ("Total", 2, None, 5)),
        *(("Repairs: Shop", *none), ("007", 1, 4, 4), ("Total", 1, None, 4)),
    ]
    assert [sheet.cell(row, 4).value for row in (4, 6, 7, 8, 9)] == [40, 7, 24, 5, 4]
    assert len(sheet.row_breaks) == 4


def test_an_order_from_an_earlier_run_is_never_left_to_be_sent(tmp_path, filled_example):
    path = shutil.copy(filled_example("tang")[1], tmp_path)
    xlspares.allocate(path, budget=0, out=path)
    assert "no results" in openpyxl.load_workbook(path)["Order sheet"]["A3"].value
