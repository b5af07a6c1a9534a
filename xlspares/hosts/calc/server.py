"""This answers each line of JSON from the extension with another, for as long as Calc runs."""

import json
import os
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlspares.errors import InputError, XlsparesError
from xlspares.hosts import buttons, edited_sheets
from xlspares.hosts.calc.sheets import cells_from, contents_of, grid_of
from xlspares.hosts.formulas import Block, Origin, evaluate
from xlspares.hosts.missing_columns import NeedsColumns
from xlspares.workbook.ooxml import ownership
from xlspares.workbook.ooxml.ownership import FINGERPRINT_NAME, RESULT_MARK, SheetNames
from xlspares.workbook.ooxml.write.insert_pages import write_pages
from xlspares.workbook.pages import formula_dialects
from xlspares.workbook.pages.page import ALERT, Page, PlacedChart, Strip
from xlspares.workbook.pages.styling import NAVY, RED

_PROTECTED = (
    "The document is protected, so no sheet can be added. Choose Tools, Protect Spreadsheet"
    " Structure to lift that."
)


def formula(name: str, arguments: list[Any], origin: list[Any]) -> Block:
    blocks = [
        None if a is None else cells_from(a if isinstance(a, list) else [[a]]) for a in arguments
    ]
    return evaluate(name, blocks, Origin(*origin))


def plan(
    sheets: list[dict[str, Any]],
    names: dict[str, str],
    is_protected: bool,
    path: str,
    is_manual: bool = False,
) -> dict[str, Any]:
    """Write new sheets to `path` or beside it, and return what Calc must do to bring them in."""
    ownership.check_format(names.get(ownership.FORMAT_NAME))
    by_name = {sheet["name"]: sheet for sheet in sheets}
    owned = SheetNames.from_marks({n: s["names"].get(RESULT_MARK) for n, s in by_name.items()})
    grids = [grid_of(by_name[name]) for name in owned.theirs]
    try:
        pages = buttons.plan_pages(buttons.RUN_ALL, grids, owned)
    except NeedsColumns as need:
        return _ask_for_columns(need, by_name, is_protected, path)
    for name in (page.name for page in pages if page.name in by_name):
        if by_name[name]["is_protected"]:
            raise XlsparesError(
                f'The sheet "{name}" is protected. Choose Tools, Protect Sheet to lift that, or'
                " rename it to keep it."
            )
    copies = edited_sheets.copies_needed(pages, owned, lambda name: contents_of(by_name[name]))
    if is_protected and copies:
        raise XlsparesError(copies[0].refused(_PROTECTED))
    if is_protected and any(page.name not in by_name for page in pages):
        raise XlsparesError(_PROTECTED)
    # Calc loads a whole file for each sheet that it takes from it.
    files = [Path(path).with_stem(f"page{number}") for number in range(len(pages))]
    for file, page in zip(files, pages, strict=True):
        _write(file, _standing_alone(page))
    return {
        "names": {ownership.FORMAT_NAME: str(ownership.FORMAT_VERSION)},
        "pages": list(map(_page, pages, files)),
        "copies": [{**vars(copy), "colour": int(RED, 16)} for copy in copies],
        "alert": {"CharColor": int(ALERT.colour, 16), "CellBackColor": int(ALERT.fill, 16)},
        "message": buttons.closing_message(pages, copies, is_manual),
    }


def fingerprints(sheets: list[dict[str, Any]]) -> dict[str, dict[str, str]]:
    """Return the names to define on each sheet that has just been drawn."""
    return {s["name"]: {FINGERPRINT_NAME: contents_of(s).fingerprint()} for s in sheets}


def _ask_for_columns(
    need: NeedsColumns, sheets: Iterable[str], is_protected: bool, path: str
) -> dict[str, Any]:
    if is_protected:
        raise XlsparesError(need.refused(_PROTECTED))
    for name in sheets:
        if name.casefold() == need.page.name.casefold():
            raise XlsparesError(need.refused(f'A sheet is already called "{name}". Rename it.'))
    # Only on a result sheet do empty cells get their styles.
    _write(Path(path), replace(need.page, is_result=True, tab_colour=NAVY))
    return {"own_page": _own_page(need.page), **_complaint(need)}


def _standing_alone(page: Page) -> Page:
    """Return the page without what Calc cannot copy from a file, which `_page` sends instead.

    A reference to another sheet would point into the file, as would the names that a table defines.
    A conditional format would take the look of any style of the same name in the document.
    """
    strips = [
        replace(s, formula="") if formula_dialects.followed(s.formula) else s for s in page.strips
    ]
    return replace(page, strips=strips, alerts=[], charts=[], table=None)


def _formulas(strip: Strip) -> dict[str, Any]:
    formula, rows = formula_dialects.for_calc(strip.formula), range(len(strip.values))
    return {
        "cells": replace(strip.area, right=strip.column).address(),
        "formulas": [formula.replace("{row}", str(strip.row + row + 1)) for row in rows],
    }


def _write(path: Path, page: Page) -> None:
    with path.open("wb") as file:
        write_pages(file, None, [page])


def _complaint(error: XlsparesError) -> dict[str, Any]:
    if isinstance(error, InputError):
        first = error.problems[0]
        return {"error": str(error), "sheet": first.sheet, "cell": first.cell}
    return {"error": str(error)}


def _own_page(page: Page) -> dict[str, Any]:
    menus = [[menu.cells.address(), menu.entries.address(absolute=True)] for menu in page.menus]
    return {"name": page.name, "menus": menus}


def _page(page: Page, file: Path) -> dict[str, Any]:
    return {
        "name": page.name,
        "url": file.as_uri(),
        "names": {RESULT_MARK: ownership.mark_for(page.name), FINGERPRINT_NAME: '""'},
        "table": page.table and vars(page.table),
        "frozen_columns": page.frozen_columns,
        "landscape": page.landscape,
        "pages_wide": page.pages_wide,
        "formulas": [_formulas(s) for s in page.strips if formula_dialects.followed(s.formula)],
        "alerts": [[alert.cells.address(), alert.condition] for alert in page.alerts],
        "breaks": page.page_breaks,
        "charts": list(map(_chart, page.charts)),
    }


def _chart(placed: PlacedChart) -> dict[str, Any]:
    series = [
        {"x": vars(at.x), "y": vars(at.y), "colour": int(at.colour, 16), "style": line.style}
        for line, at in zip(placed.chart.series, placed.series, strict=True)
    ]
    return {**vars(placed), **vars(placed.chart), "chart": None, "series": series}


def main() -> None:
    # HiGHS can print to the process's standard output, so the answers get a copy of their own.
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    calls: dict[str, Callable[..., Any]] = {c.__name__: c for c in (formula, plan, fingerprints)}
    for line in sys.stdin:
        request = json.loads(line)
        answer: dict[str, Any]
        try:
            answer = {"result": calls[request.pop("call")](**request)}
        except XlsparesError as error:
            answer = _complaint(error)
        except Exception as error:  # Calc must get an answer, whatever happens.
            answer = {"error": f"Unexpected {type(error).__name__}: {error}"}
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main()
