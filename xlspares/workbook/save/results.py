"""This saves reports as a workbook or a CSV file."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from xlspares.errors import InputError
from xlspares.planners.core.report import Report
from xlspares.planners.core.results import ResultTable
from xlspares.tables.grid import Cell
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.pages import result_pages
from xlspares.workbook.pages.input_copies import copied_pages
from xlspares.workbook.read import Source
from xlspares.workbook.save import overwrite
from xlspares.workbook.save.output_names import check_not_input, is_among, source_mark

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def check_destination(
    source: Source, origin: Path | None, out: Path, csv_too: bool, others: Sequence[Path]
) -> None:
    """Refuse an output that Excel would not open, or that would lose `origin` or `others`."""
    suffix, is_csv = source.suffix, csv_too and out.suffix.lower() == ".csv"
    if origin is None or not is_among(out, [origin]):
        check_not_input(out, others)
    elif source.package is None or is_csv:
        raise InputError(
            f"Results cannot be added to {origin.name} itself. Write them to another file, or save"
            " it as an ordinary .xlsx first."
        )
    if out.suffix.lower() != suffix and not is_csv:
        allowed = f"{suffix} or .csv" if csv_too else suffix
        raise InputError(f"{out.name} must end in {allowed}, to suit its content.")


def save_workbook(
    source: Source,
    reports: Sequence[Report],
    origin: Path | None,
    out: Path,
    complete: bool,
    lead: bool = False,
    in_place: bool = False,
) -> list[str]:
    """Save the source's workbook, or its values, with the results. Return any word of a backup."""
    from xlspares.workbook.ooxml.write.insert_pages import write_pages

    copies = [] if source.package else copied_pages(source.grids)
    copied = SheetNames(theirs=tuple(page.name for page in copies))
    names = source.package.sheet_names if source.package else copied
    pages = result_pages(reports, names, complete)
    mark = source_mark(origin, out.parent) if origin else ""
    notes: list[str] = []
    loss = None
    if source.package and origin and is_among(out, [origin]):
        loss = overwrite.loss_in_place(source.package, [page.name for page in pages], in_place)
    with overwrite.backing_up(out, notes, loss) as file:
        write_pages(file, source.package, pages + copies, lead, mark, "sheets" if loss else "all")
    return notes


def save_csv(table: ResultTable, out: Path) -> list[str]:
    """Save a table under its JSON keys. The byte-order mark tells Excel that it is UTF-8."""
    notes: list[str] = []
    with overwrite.backing_up(out, notes) as file:
        text = io.TextIOWrapper(file, "utf-8-sig", "replace", newline="")
        writer = csv.writer(text)
        writer.writerow(field.key for field in table.fields)
        writer.writerows(zip(*(map(_inert, field.cells()) for field in table.fields), strict=True))
        text.detach()
    return notes


def _inert(cell: Cell) -> Cell:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(cell, dict):
        cell = "; ".join(f"{key}: {value}" for key, value in cell.items())
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_STARTS_A_FORMULA) else cell
