"""Warnings are ranked by what they could cost, and never by their words."""

import openpyxl

import xlspares
from tests.cases import with_pipelines
from xlspares.cautions import Concern, gravest_first
from xlspares.errors import Problem


def test_the_gravest_come_first_and_among_equals_those_with_a_cell():
    ranked = [
        Concern.STOPPED.caution("z"),
        Concern.ASSUMED.caution(Problem("y", "Parts", "B2")),
        Concern.UNUSED.caution("Parts!B2: out of date"),
        Concern.LEFT_OUT.caution(Problem("w", "Parts", "A9")),
        Concern.UNPROVED.caution("v"),
        Concern.ADJUSTED.caution(Problem("u", "Parts", "A1")),
    ]
    assert gravest_first(reversed(ranked)) == ranked


def test_a_report_gives_programs_plain_texts_and_keeps_each_ones_kind_and_cell():
    report = xlspares.allocate(with_pipelines([1, 1], [5, 0]), budget=10)
    (caution,) = report.cautions
    assert (caution.kind, caution.problem.cell) == (Concern.LEFT_OUT, "B3")
    assert report.warnings == (f"Parts!B3: {caution.problem.text}",)


def test_the_warnings_that_the_summary_has_no_room_for_are_the_least_costly(tmp_path):
    columns = {"Reserved": [0, 1], "Open PO": [1, 0], "VMR": [0.5, 1], "Per": [1, 100]}
    rows = with_pipelines([1, 1], [0, 500], Unserviceable=[1, 1], **columns)
    report = xlspares.allocate(rows, budget=20, out=tmp_path / "a.xlsx")
    shown = {
        c for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["Summary"].values for c in row
    }
    (hidden,) = set(report.warnings) - shown
    assert "is divided by that" in hidden and hidden != report.warnings[-1]
