import itertools
import re
from pathlib import Path

import openpyxl
import pytest

import xlspares
from tests.cases import TANG, refusal
from tests.conftest import ROOT
from tests.workbook.books import faults_of
from xlspares.hosts.formulas import Origin, catalogue, evaluate
from xlspares.planners import all_planners
from xlspares.workbook import templates

NAMES = [templates.BLANK, *templates.example_names()]
REFRESH = "Run `python docs/refresh.py`."


def content(path):
    return [
        (
            sheet.title,
            [
                (c.coordinate, getattr(c.value, "text", c.value), c.number_format)
                for row in sheet
                for c in row
                if c.value is not None
            ],
            [(str(v.sqref), v.type, v.formula1) for v in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(path)
    ]


def test_the_committed_templates_are_current(tmp_path):
    folder = ROOT / "workbook_templates"
    assert sorted(path.stem for path in folder.glob("*.xlsx")) == sorted(NAMES), REFRESH
    for name in NAMES:
        xlspares.new(tmp_path / f"{name}.xlsx", name)
        assert content(folder / f"{name}.xlsx") == content(tmp_path / f"{name}.xlsx"), REFRESH


@pytest.mark.parametrize("name", templates.example_names())
def test_each_example_says_whose_data_it_is_and_fills_as_it_stands(filled_example, name):
    reports, plan = filled_example(name)
    assert "made" in openpyxl.load_workbook(plan.with_stem("a")).active["A2"].value.lower()
    assert all(report.summary.get("status", "optimal") == "optimal" for report in reports.values())


def test_the_blank_template_helps_validates_and_plans_what_is_typed(tmp_path):
    xlspares.new(path := tmp_path / "a.xlsx")
    assert faults_of(path) == []
    assert "no rows" in refusal(xlspares.fill, path)
    book = openpyxl.load_workbook(path)
    sheet, headers = book["Parts"], [cell.value for cell in book["Parts"][4]]
    assert all(cell.value for cell in sheet[3][: headers.index("Month 1") + 1])
    assert any(
        "C5" in rule.sqref and rule.type == "decimal"
        for rule in sheet.data_validations.dataValidation
    )
    for row, (name, price, demand, years) in enumerate(TANG[1:], 5):
        for header, value in (
            ("Part number", name),
            ("Unit cost", price),
            ("Demand per year", demand),
            ("Lead time (days)", 365 * years),
        ):
            sheet.cell(row, headers.index(header) + 1, value)
    book["Settings"]["B5"] = 330_000
    book.save(path)
    reports = xlspares.fill(path)
    assert (list(reports), reports["allocate"].summary["cost"], reports["allocate"].warnings) == (
        ["allocate"],
        320_000,
        (),
    )


def test_new_does_not_overwrite_unless_forced(tmp_path):
    (path := tmp_path / "a.xlsx").write_text("mine")
    assert "already exists" in refusal(xlspares.new, path)
    xlspares.new(path, force=True)
    assert "Parts" in openpyxl.load_workbook(path)


@pytest.mark.parametrize("template", ["demo", "network", "drivers"])
def test_the_formulas_sheet_uses_every_formula_on_ranges_that_work(tmp_path, template):
    xlspares.new(path := tmp_path / "a.xlsx", template, example=True)
    book = openpyxl.load_workbook(path, data_only=True)

    def block(text):
        if "!" not in text:
            return [[text.strip('"') if '"' in text else float(text)]] if text else None
        name, address = text.split("!")
        cells = book[name.strip("'")][address]
        return [[c.value for c in row] for row in cells] if ":" in address else [[cells.value]]

    calls = [cell.value[1:-1].split("(") for cell in book["Formulas"]["A"][4:] if cell.value]
    assert template != "demo" or [name for name, _ in calls] == list(catalogue())
    for name, arguments in calls:
        spilled = evaluate(name, list(map(block, arguments.split(","))), Origin())
        assert not isinstance(spilled[0][0], str) or len(spilled) > 1, spilled
    assert book["Formulas"]["C5"].value == "Needs the add-in"


def test_each_worked_formula_is_in_view_and_cannot_reach_the_next(tmp_path):
    xlspares.new(path := tmp_path / "a.xlsx", example=True)
    sheet = openpyxl.load_workbook(path)["Formulas"]
    worked = {cell.row: cell.value.text for cell in sheet["C"][4:] if cell.value}
    assert (len(worked), sheet.max_column) == (len(catalogue()), 9)
    for row, below in itertools.pairwise(worked):
        assert sheet.cell(row, 1).value[1:] in worked[row]
        if "!" in worked[row]:
            rows, columns = re.search(r",\{([\d;]+)\},\{([\d,]+)\}", worked[row]).groups()
            assert row + len(rows.split(";")) <= below
            assert 2 + len(columns.split(",")) <= sheet.max_column


def test_result_sheets_have_names_of_their_own(tmp_path):
    xlspares.new(path := tmp_path / "a.xlsx", example=True)
    reports = [getattr(xlspares, name.replace("-", "_"))(path) for name in all_planners()]
    titles = [table.title for report in reports for table in report.results]
    assert len(set(titles)) == len(titles)
    assert max(map(len, titles)) <= 24


@pytest.mark.parametrize(
    "path",
    sorted(Path(__file__).parents[1].glob("released/*.xlsx")),
    ids=lambda path: path.name,
)
def test_a_workbook_of_each_released_format_opens_whole_and_refills(refilled, path):
    reports, again = refilled(path)
    assert len(reports) == 7
    assert (reports["budget"].summary["cost"], reports["network"].summary["budget"]) == (
        1_647_160,
        1_200_000,
    )
    before = openpyxl.load_workbook(path).sheetnames
    assert openpyxl.load_workbook(again).sheetnames[: len(before)] == before
