"""What the next planner can count on."""

import importlib
from pathlib import Path

import pytest
from pytest import approx

import xlspares
from tests.cases import TANG
from xlspares.hosts.buttons import check_inputs
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner, Steps
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.examples import trainer_fleet
from xlspares.planners.reporting import notes
from xlspares.planners.spares import demand_inputs, shared_inputs
from xlspares.planners.spares.demand import read_pipelines
from xlspares.tables.schema import Schema
from xlspares.workbook.filling import plan
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.read.python_rows import read_rows
from xlspares.workbook.run_arguments import RunArguments


@pytest.mark.parametrize("name", all_planners())
def test_each_planner_reads_solves_and_reports_and_only_reading_sees_settings(name):
    package = importlib.import_module("xlspares.planners." + name.replace("-", "_"))
    folder, steps = Path(package.__file__).parent, package.PLANNER.run
    assert steps.read.__module__ == f"{package.__name__}.inputs"
    assert steps.report.__module__ == f"{package.__name__}.report"
    for file in ("solve.py", "report.py"):
        assert "settings[" not in (folder / file).read_text("utf-8")


def test_check_inputs_says_nothing_of_the_time_limit_that_it_sets_itself(monkeypatch):
    monkeypatch.setattr(notes, "time_limit_notice", lambda gap: "In any words")
    rows = [["Budget", 9e5], ["Budget method", "lip"], *trainer_fleet.rows()]
    assert "In any words" in xlspares.budget(rows).warnings
    assert "In any words" not in check_inputs([read_rows(rows, "Parts")], SheetNames())


def test_a_new_planner_gets_pipelines_with_none_of_allocates_settings():
    columns = shared_inputs.PART_NUMBER, shared_inputs.UNIT_COST, demand_inputs.ISSUE_QUANTITY
    planner = Planner(
        name="due-in",
        title="Due in",
        question="How many units are due in?",
        position=99,
        schema=Schema(
            name="Parts",
            columns=(*columns, *demand_inputs.COLUMNS, *demand_inputs.BY_FLYING),
            marks=("demand",),
        ),
        settings=(*demand_inputs.FLYING, demand_inputs.MODEL),
        run=Steps(
            read_pipelines,
            lambda pipelines: pipelines.mean.sum(),
            lambda units: Report((), (Figure("units", units),), ()),
        ),
    )
    assert plan(planner, TANG, RunArguments()).summary["units"] == approx(
        5 * 0.4 + 0.5 * 1 + 6 * 0.5
    )
