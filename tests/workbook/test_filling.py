import csv
import re
from xml.etree import ElementTree

import openpyxl
import pyopenvba
import pytest
import xlsxwriter
from oletools.olevba import VBA_Parser
from openpyxl.pivot import cache, table
from pytest import approx

import xlspares
from tests.cases import TANG, refusal, with_pipelines
from tests.workbook.books import (
    convert,
    faults_of,
    parts_of,
    save_parts,
    save_sheets,
    tang_book,
    without_print_titles,
)

EDITED = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def values_of(path):
    return openpyxl.load_workbook(path, data_only=True)


def pivot_parts(folder):
    """A pivot table of the parts list, as openpyxl writes one."""
    book = openpyxl.Workbook()
    source = cache.CacheSource(
        "worksheet", worksheetSource=cache.WorksheetSource(ref="A2:B5", sheet="Parts")
    )
    fields = [cache.CacheField(name=name, sharedItems=cache.SharedItems()) for name in TANG[0][:2]]
    pivot = table.TableDefinition(
        name="Costs",
        cacheId=1,
        dataCaption="Values",
        location=table.Location("H2:H3", 1, 1, 0),
        pivotFields=[table.PivotField(), table.PivotField(dataField=True)],
        dataFields=[table.DataField(fld=1)],
    )
    pivot.cache = cache.CacheDefinition(cacheSource=source, cacheFields=fields, refreshOnLoad=True)
    book.active.add_pivot(pivot)
    book.save(folder / "pivot.xlsx")
    return parts_of(folder / "pivot.xlsx")


@pytest.fixture
def grown(tmp_path):
    """A macro workbook with a chart, a pivot table, sparklines, a comment, a shape and formulas."""
    with pyopenvba.ExcelFile.create_new(tmp_path / "macros.xlsm") as donor:
        donor.set_module("Module1", "Sub Mine()\r\nEnd Sub\r\n")
        donor.save()
    (tmp_path / "vbaProject.bin").write_bytes(
        parts_of(tmp_path / "macros.xlsm")["xl/vbaProject.bin"]
    )
    with xlsxwriter.Workbook(path := tmp_path / "grown.xlsm") as book:
        book.add_vba_project(str(tmp_path / "vbaProject.bin"))
        parts, mine = book.add_worksheet("Parts"), book.add_worksheet("Summary")
        for index, row in enumerate([["Budget", 330_000], *TANG]):
            parts.write_row(index, 0, row, book.add_format({"italic": True, "num_format": "0.000"}))
        parts.write_comment("B3", "Quoted in May")
        mine.write_formula("A1", "=SUM(Parts!B3:B5)", None, 120_000)
        mine.add_sparkline("A2", {"range": "Parts!B3:B5"})
        mine.insert_textbox("C20", "Draft")
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=Parts!$B$3:$B$5"})
        mine.insert_chart("C3", chart)
        book.define_name("Summary!Mine", "=Summary!$A$1")

    parts, pivot = parts_of(path), pivot_parts(tmp_path)
    parts |= {name: data for name, data in pivot.items() if "pivot" in name}
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    for name, end, addition in (
        (
            "[Content_Types].xml",
            "</Types>",
            "".join(
                re.findall(r"<Override[^>]*pivot[^>]*>", pivot["[Content_Types].xml"].decode())
            ),
        ),
        (
            "xl/workbook.xml",
            "</workbook>",
            '<pivotCaches><pivotCache cacheId="1" r:id="rId90"/></pivotCaches>',
        ),
        (
            "xl/_rels/workbook.xml.rels",
            "</Relationships>",
            (
                f'<Relationship Id="rId90" Type="{kind}/pivotCacheDefinition"'
                ' Target="pivotCache/pivotCacheDefinition1.xml"/>'
            ),
        ),
        (
            "xl/worksheets/_rels/sheet2.xml.rels",
            "</Relationships>",
            (
                f'<Relationship Id="rId90" Type="{kind}/pivotTable"'
                ' Target="../pivotTables/pivotTable1.xml"/>'
            ),
        ),
    ):
        parts[name] = parts[name].replace(end.encode(), (addition + end).encode())
    return save_parts(path, parts)


def test_everything_of_the_users_is_still_there_after_two_fills(grown):
    before, known_faults = parts_of(grown), faults_of(grown)
    xlspares.fill(grown, grown)
    first = parts_of(grown)
    xlspares.fill(grown, grown, budget=100_000)
    after = parts_of(grown)
    assert {name for name in before if after[name] != before[name]} == EDITED
    assert (sorted(after), after["xl/styles.xml"]) == (sorted(first), first["xl/styles.xml"])
    assert faults_of(grown) == known_faults

    book = values_of(grown)
    parts, mine = book["Parts"], book["Summary"]
    assert book.sheetnames[:4] == ["Parts", "Summary", "Summary (plan)", "Order sheet"]
    assert (mine["A1"].value, len(mine._charts), mine._pivots[0].name) == (120_000, 1, "Costs")
    assert (parts["B3"].comment.text, parts["B3"].font.i, parts["B3"].number_format) == (
        "Quoted in May",
        True,
        "0.000",
    )
    assert mine.defined_names["Mine"].value == "Summary!$A$1"
    assert (
        ElementTree.fromstring(after["xl/worksheets/sheet2.xml"]).find(".//{*}sparkline")
        is not None
    )
    assert "Sub Mine" in "".join(code for *_, code in VBA_Parser(str(grown)).extract_macros())
    assert book["Stock plan"]["D4"].value == 100_000


def test_a_macro_workbook_keeps_its_suffix(grown):
    xlspares.fill(grown)
    assert grown.with_name("grown-plan.xlsm").exists()
    assert "must end in .xlsm" in refusal(xlspares.fill, grown, grown.with_name("plain.xlsx"))


def test_the_demo_is_valid_and_shows_every_planner(demo_run):
    reports, folder = demo_run
    assert list(reports) == [
        "budget",
        "allocate",
        "order",
        "new-fleet",
        "underage",
        "drivers",
        "network",
    ]
    assert reports["order"].summary["budget"] is None
    assert faults_of(folder / "example-plan.xlsx") == []
    book = values_of(folder / "example-plan.xlsx")
    assert book.active.title == book.sheetnames[0] == "Summary"
    assert "made-up" in book["Summary"]["A1"].value
    lines = [row[0] for name in ("Details", "What was read") for row in book[name].values]
    assert all(
        report.headline[0] in lines and report.reading[0] in lines for report in reports.values()
    )
    assert len(book["Details"]._charts) == sum(len(report.charts) for report in reports.values())
    assert (book["Stock plan"].freeze_panes, book["Stock plan"].auto_filter.ref) == (
        "B6",
        "A5:AM59",
    )


def test_libreoffice_recalculates_the_totals_that_we_stored(tmp_path, soffice, demo_run):
    filled = demo_run[1] / "example-plan.xlsx"
    stored, formulas = values_of(filled), without_print_titles(openpyxl.load_workbook(filled))
    del formulas["Formulas"]
    formulas["Stock plan"]["Z1"] = "=1+1"
    formulas.save(tmp_path / "bare.xlsx")  # This drops every stored value.
    fresh = values_of(convert(soffice, tmp_path / "bare.xlsx", "xlsx"))
    live = [
        (sheet.title, c.coordinate)
        for sheet in formulas
        for row in sheet
        for c in row
        if c.data_type == "f" and c.coordinate != "Z1"
    ]
    assert fresh["Stock plan"]["Z1"].value == 2
    assert len(live) > 300
    assert [fresh[name][cell].value for name, cell in live] == approx(
        [stored[name][cell].value for name, cell in live]
    )


def test_a_users_formula_follows_a_result_through_a_second_fill(tmp_path, soffice):
    xlspares.fill(path := tang_book(tmp_path / "a.xlsx"), path)
    book = openpyxl.load_workbook(path)
    book["Parts"]["H1"] = "='Stock plan'!D4"
    book.save(path)
    xlspares.fill(path, path, budget=100_000)
    assert values_of(path).sheetnames == book.sheetnames
    assert values_of(convert(soffice, path, "xlsx"))["Parts"]["H1"].value == 100_000


def test_a_renamed_result_sheet_is_kept_and_an_outdated_one_is_emptied(tmp_path):
    xlspares.fill(path := tang_book(tmp_path / "a.xlsx"), path, method="marginal")
    book = openpyxl.load_workbook(path)
    book["Stock plan"].title = "June plan"
    book.save(path)
    xlspares.fill(path, path, budget=100_000)
    book = values_of(path)
    assert [cell.value for cell in book["June plan"]["C"][5:]] == [3, 1, 3]
    assert book["Stock plan"]["D4"].value == 100_000
    assert book["Marginal steps"].max_row == 5


def test_users_text_stays_text_in_every_sheet_and_csv(tmp_path):
    names = ["=cmd()", "+1", "@x", "-2", "0112233", "<b>&\"'", "a\x01_x0041_"]
    rows = with_pipelines([1] * 7, [1] * 7, Description=names) | {"Part number": names}
    xlspares.allocate(rows, budget=20, out=tmp_path / "plan.xlsx")
    xlspares.allocate(rows, budget=20, out=tmp_path / "plan.csv")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [cell.value for cell in book["Stock plan"]["A"][5:11]] == names[:6]
    assert {c.data_type for sheet in book for row in sheet for c in row if c.value in names} == {
        "s"
    }
    assert [
        row["description"] for row in xlspares.allocate(tmp_path / "plan.xlsx").tables["plan"]
    ] == names
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["part_number"] for row in csv.DictReader(file)] == [
            *(f"'{name}" for name in names[:4]),
            *names[4:],
        ]
    assert faults_of(tmp_path / "plan.xlsx") == []


def test_a_csvs_plan_holds_its_input_and_can_be_filled_again(tmp_path):
    (path := tmp_path / "Summary.csv").write_text(
        "Budget;1.000,00\nP/N;Price;MQR\n007;1.234,50;1\n12;2,5;4\n"
    )
    first = xlspares.fill(path)["budget"]
    again = xlspares.fill(tmp_path / "Summary-plan.xlsx")["budget"]
    assert list(first.tables["plan"]) == list(again.tables["plan"])
    assert "cannot be added" in refusal(xlspares.budget, path, out=path)


def test_fill_runs_only_the_planners_that_have_inputs(tmp_path):
    rows = [["P/N", "Price", "MQR", "Demand per year"], ["A", 5, 2, 1]]
    reports = xlspares.fill(save_sheets(tmp_path / "a.xlsx", Parts=rows))
    assert list(reports) == ["budget"]
    assert "Stock allocation was not run" in reports["budget"].warnings[-1]


def test_a_planners_own_label_wins_over_a_general_one(tmp_path):
    from xlspares.planners.examples import depot_and_bases

    settings = [["Target EBO", 1], ["Network budget", 50_000]]
    reports = xlspares.fill(
        save_sheets(
            tmp_path / "a.xlsx", Parts=TANG, Network=depot_and_bases.rows(), Settings=settings
        )
    )
    assert (reports["allocate"].summary["cost"], reports["network"].summary["budget"]) == (
        320_000,
        50_000,
    )


def test_a_second_list_and_a_planner_that_lacks_a_column_are_both_mentioned(tmp_path):
    rows = [["P/N", "Price", "MQR", "Drawn usage", "Lead time (days)"], ["A", 5, 2, 1, 30]]
    warnings = xlspares.fill(save_sheets(tmp_path / "a.xlsx", Parts=rows, Older=rows))[
        "budget"
    ].warnings
    assert 'not "Older"' in warnings[0]
    assert "Stock allocation was not run" in warnings[1]
    assert 'nearest header is "Drawn usage"' in warnings[1]


def test_a_log_is_found_by_the_look_of_its_name(tmp_path):
    log = [["Date", "Part no"], ["2024-01-05", "A"], ["2024-09-05", "A"]]
    path = save_sheets(
        tmp_path / "a.xlsx",
        List=[["P/N", "Price", "Lead time (days)"], ["A", 5, 30]],
        **{"Removal log": log},
    )
    assert list(xlspares.fill(path)) == ["allocate"]


def test_a_parts_list_that_lacks_a_column_hears_nothing_of_other_tables(tmp_path):
    rows = [["Part number", "Quoted price", "Demand per year", "Lead time (days)"], ["A", 1, 2, 30]]
    message = refusal(xlspares.fill, save_sheets(tmp_path / "a.xlsx", List=rows))
    assert '--column "Unit cost=Quoted price"' in message
    assert "Depot and bases" not in message
    assert "MQR" not in message


def test_a_plan_that_prints_two_pages_wide_names_its_parts_on_both(tmp_path):
    xlspares.new(path := tmp_path / "a.xlsx", "trainer-fleet")
    xlspares.allocate(path, out=path)
    assert openpyxl.load_workbook(path)["Stock plan"].print_title_cols == "$A:$A"
