"""What the next planner can count on."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import xlspares
from tests.cases import TANG
from xlspares.fleet.demand.columns import PIPELINE_COLUMNS
from xlspares.fleet.schema import parts_schema
from xlspares.hosts.buttons import check_inputs
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner, fleet_steps
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_planner
from xlspares.planners.examples import trainer_fleet
from xlspares.planners.reporting import notes
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.read.python_rows import read_rows

MODELS = Path(xlspares.__file__).parent / "models"
SEARCHES = tuple(
    str(MODELS / name)
    for name in (
        *("search", "goal_program", "demand/forecasting.py", "demand/likely_range.py"),
        *("stocking/allocation.py", "reorder/fleet_fill.py"),
        *("network/search.py", "network/branching.py"),
    )
)


@pytest.mark.parametrize(
    "name", ["budget", "allocate", "reorder", "network", "backtest", "simulate"]
)
def test_every_search_is_over_before_the_report_begins(name):
    planner, called = all_planners()[name], {"solve": set(), "report": set()}

    def watched(step):
        def note(frame, event, _):
            code = frame.f_code
            is_search = code.co_filename.startswith(SEARCHES) and "Status" not in code.co_qualname
            called[step].update([code.co_qualname] * is_search)

        def run(*given):
            sys.settrace(note)
            try:
                return getattr(planner.steps(), step)(*given)
            finally:
                sys.settrace(None)

        return run

    steps = replace(planner.steps(), solve=watched("solve"), report=watched("report"))
    example = planner.examples[0]
    options = {
        s.key: example.settings[s.key] for s in planner.settings if s.key in example.settings
    }
    options |= {"years": 1} if name == "simulate" else {}
    request = Request([read_rows(example.rows(), planner.schema.name)], options)
    run_planner(replace(planner, steps=lambda: steps), request)
    assert called["solve"] and called["report"] == set()


def test_declaring_the_planners_imports_no_solver_and_no_report():
    code = "import sys, xlspares.planners as p; p.all_planners(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    names = [name for name in loaded.split() if not name.startswith("xlspares.planners.core")]
    assert "xlspares.planners.allocate" in names
    assert [n for n in names if n.endswith((".solve", ".report")) or n in ("scipy", "pulp")] == []


MISTAKES = """\
from xlspares.fleet import parts, supply
from xlspares.fleet.model import Fleet
from xlspares.planners.allocate import inputs, schema, solve
from xlspares.planners.allocate.report import assembly
from xlspares.planners.budget import inputs as read, report, solve as fund
from xlspares.planners.core.declaration import fleet_steps, table_steps
from xlspares.tables.table import Settings, Table

def use(fleet: Fleet, table: Table, settings: Settings) -> None:
    fleet_steps(read.read, fund.solve, report.report)
    keeps: bool = settings[schema.KEEP_MQR]
    table[supply.UNIT_COST], fleet.holding_cost
    fleet_steps(read.read, fund.slove, report.report)  # wrong
    fleet_steps(read.read, report.report, fund.solve)  # wrong
    fleet_steps(read.read, solve.solve, report.report)  # wrong
    fleet_steps(inputs.read, solve.solve, assembly.report)  # wrong
    table_steps(read.read, fund.solve, report.report)  # wrong
    fleet.holding_cots  # wrong
    table["holding_cost"]  # wrong
    table[schema.KEEP_MQR]  # wrong
    settings["keep_mqr"]  # wrong
    settings[parts.PART_NUMBER]  # wrong
    keeps = settings[schema.OBJECTIVE]  # wrong
    settings[schema.METHOD] == "lip"  # wrong
"""


def test_mypy_rejects_a_misspelt_or_swapped_step_column_or_setting(mypy_errors):
    wrong = {n for n, line in enumerate(MISTAKES.splitlines(), 1) if line.endswith("# wrong")}
    assert mypy_errors(MISTAKES) == wrong


def test_check_inputs_says_nothing_of_the_time_limit_that_it_sets_itself(monkeypatch):
    monkeypatch.setattr(notes, "time_limit_notice", lambda gap: "In any words")
    rows = [["Budget", 9e5], ["Budget method", "lip"], *trainer_fleet.rows()]
    assert "In any words" in xlspares.budget(rows).warnings
    assert "In any words" not in check_inputs([read_rows(rows, "Parts")], SheetNames())


def test_a_new_planner_needs_only_its_columns_to_get_pipelines():
    planner = Planner(
        name="due-in",
        title="Due in",
        question="How many units are due in?",
        schema=parts_schema(*PIPELINE_COLUMNS),
        settings=(),
        steps=lambda: fleet_steps(
            lambda fleet, settings: fleet.pipelines,
            lambda pipelines, run: pipelines.mean.sum(),
            lambda units: Report((), (Figure("units", units),), ()),
        ),
    )
    report = run_planner(planner, Request([read_rows(TANG, "Parts")]))
    assert report.summary["units"] == approx(5 * 0.4 + 0.5 * 1 + 6 * 0.5)
