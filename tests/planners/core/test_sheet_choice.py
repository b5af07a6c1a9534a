"""Each rule for choosing sheets has a workbook that it takes, and a near miss."""

import pytest

from xlspares.planners import all_planners
from xlspares.planners.core import related_sheets, sheet_choice
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_all
from xlspares.tables.grid import Grid

ALLOCATE = all_planners()["allocate"]
NO_DEMAND = [["P/N", "Price", "Lead time (days)"], ["A", 10, 30]]
READY = [["P/N", "Price", "Lead time (days)", "Demand"], ["A", 10, 30, 2]]
PRICES = [["P/N", "Price"], ["A", 10]]
LOG = [["Part", "Date", "Qty"], ["A", "2024-01-05", 2], ["A", "2024-06-05", 1]]
DATES = [row[:2] for row in LOG]
PRICED_LOG = [[*LOG[0], *NO_DEMAND[0][1:]], *([*row, 10, 30] for row in LOG[1:])]

LOGS = [
    (related_sheets.is_named_log, (READY, "Removals", LOG), (READY, "Removals", LOG[:1])),
    (related_sheets.supplies_history, (NO_DEMAND, "Export", LOG), (READY, "Export", LOG)),
    (related_sheets.supplies_history, (NO_DEMAND, "Issues", DATES), (NO_DEMAND, "Audits", DATES)),
    (
        related_sheets.is_the_list_itself,
        (PRICED_LOG, "Parts", None),
        (PRICED_LOG[:2], "Parts", None),
    ),
]
SHEETS = [
    (sheet_choice.is_another_table, "ignore", ("List", READY, "Network"), ("List", READY, "Parts")),
    (sheet_choice.is_ready, "plan", ("List", READY, "Parts"), ("List", NO_DEMAND, "Parts")),
    (sheet_choice.matches_by_chance, "ignore", ("List", PRICES, ""), ("List", NO_DEMAND, "")),
    (sheet_choice.is_unfinished, "refuse", ("Parts", NO_DEMAND, ""), ("Parts", NO_DEMAND, "Parts")),
]


def test_every_rule_has_a_case():
    assert set(related_sheets.LOG_RULES) == {case[0] for case in LOGS}
    assert list(sheet_choice.SHEET_RULES) == [case[:2] for case in SHEETS]


@pytest.mark.parametrize("case", LOGS, ids=lambda case: case[0].__name__)
def test_a_log_is_found_by_its_rule_alone(case, monkeypatch):
    rule, taken, missed = case
    monkeypatch.setattr(related_sheets, "LOG_RULES", (rule,))

    def log_of(parts, name, rows):
        request = Request([Grid("Parts", parts), *([Grid(name, rows)] if rows else [])])
        return sheet_choice.candidates(ALLOCATE, request)[0].log

    assert log_of(*taken).grid.name == taken[1]
    assert log_of(*missed) is None


@pytest.mark.parametrize("case", SHEETS, ids=lambda case: case[0].__name__)
def test_a_sheet_gets_the_verdict_of_its_rule(case):
    rule, verdict, taken, missed = case

    def judged(name, rows, owner):
        (layout,) = sheet_choice.candidates(ALLOCATE, Request([Grid(name, rows)]))
        return rule(layout, owner), sheet_choice.judge([layout], {name: owner})[0]

    assert judged(*taken) == (True, verdict)
    holds, other = judged(*missed)
    assert not holds
    assert other != verdict


def test_a_sheets_log_is_looked_for_once(monkeypatch):
    find_log = related_sheets.find_log
    asked = []

    def counting(layout, logs):
        asked.append((layout.grid.name, id(layout.schema)))
        return find_log(layout, logs)

    monkeypatch.setattr(related_sheets, "find_log", counting)
    assert "allocate" in run_all(Request([Grid("Parts", NO_DEMAND), Grid("Removals", LOG)]))
    assert len(asked) == len(set(asked)) and {name for name, _ in asked} == {"Parts"}
