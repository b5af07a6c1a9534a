"""A roll-up sums up a batch, with a row for each plan and for each file that gave none."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xlspares.errors import InputError
from xlspares.planners import all_planners
from xlspares.planners.core.results import Format, ResultTable, fields_from
from xlspares.workbook.batch import Outcome
from xlspares.workbook.ooxml.write.insert_pages import write_pages
from xlspares.workbook.pages.table_sheet import table_page
from xlspares.workbook.save import output_names, overwrite

_STEM = "xlspares-rollup"
_COLUMNS: dict[str, tuple[str, Format]] = {
    "file": ("File", "text"),
    "outcome": ("Outcome", "text"),
    "planner": ("Planner", "text"),
    "status": ("Status", "text"),
    "cost": ("Cost", "money"),
    "ebo": ("EBO (units)", "number"),
    "availability": ("Availability", "percent"),
    "warnings": ("Warnings", "whole"),
    "decision": ("Decision, or what went wrong", "text"),
}


def default_rollup(folder: Path) -> Path:
    return output_names.free_name(folder, _STEM, ".xlsx", output_names.ROLLUP_MARK)


def save_rollup(outcomes: Sequence[Outcome], out: Path, chosen: bool) -> list[str]:
    """Save the roll-up, and return a note on any file that was left alone or backed up."""
    # Where the disk ignores letter case, a clash may show only once the plans exist.
    if output_names.is_among(out, (outcome.output for outcome in outcomes if outcome.output)):
        raise InputError(f"The roll-up was not saved, because {out} is one of the plans.")
    rows: list[dict[str, Any]] = []
    for outcome in outcomes:
        about = {"file": str(outcome.file), "outcome": outcome.status}
        for name, summary in outcome.summaries.items():
            plan = {"planner": all_planners()[name].title, "decision": outcome.headlines[name][0]}
            rows.append({**summary, **about, **plan, "warnings": len(outcome.warnings)})
        if not outcome.summaries:
            rows.append({**about, "decision": outcome.message.replace("\n", " ")})
    note = "The plans of one file are alternatives, so filter by planner before adding up costs."
    table = ResultTable("plan", "Roll-up", fields_from(rows, _COLUMNS), note)
    notes = [] if chosen else output_names.passed_over(out, _STEM, output_names.ROLLUP_MARK)
    with overwrite.backing_up(out, notes) as file:
        pages = [table_page(table.title, table)]
        write_pages(file, None, pages, source=output_names.ROLLUP_MARK, seal="all")
    return notes
