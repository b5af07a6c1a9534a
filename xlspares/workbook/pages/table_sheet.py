"""This lays a result table out as a sheet. Totals go above the header, so they stay put."""

import functools
import math
from dataclasses import dataclass, replace
from typing import Any

from xlspares.errors import InputError
from xlspares.planners.core.results import Field, ResultTable
from xlspares.tables import limits
from xlspares.tables.grid import Cell, column_letters
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import Alert, Area, Page, Strip, Style, on_sheet

_TOTALS, _HEADER = 3, 4
_WIDEST, _WORDS_WIDTH = 50, 29
_MOST_FITTED_ROWS = 2_000
_PORTRAIT_WIDTH = 105
_NOTE_WIDTH, _TITLE_WIDTH = 90, 22


@dataclass(frozen=True)
class Places:
    """This knows where a table's columns are on its sheet, for formulas there and elsewhere."""

    sheet: str
    table: ResultTable

    @functools.cached_property
    def fields(self) -> tuple[Field, ...]:
        if (live := self.table.live) is None:
            return self.table.shown
        own = (replace(f, formula=live.formulas.get(f.key, f.formula)) for f in self.table.shown)
        return (*own, *(field for field in live.fields if field.header))

    @functools.cached_property
    def columns(self) -> dict[str, int]:
        return {field.key: index for index, field in enumerate(self.fields)}

    def cells(self, key: str) -> Area:
        return Area(_HEADER + 1, self.columns[key], _HEADER + len(self.table), self.columns[key])

    def total_cell(self, key: str) -> Area:
        return Area(_TOTALS, self.columns[key], _TOTALS, self.columns[key])

    def in_cells(self, formula: str, pin: str = "") -> str:
        """Turn a Field's formula, which names keys, into a Strip's, which names cells."""
        row = {key: pin + column_letters(at) + "{row}" for key, at in self.columns.items()}
        totals = {key: self.total_cell(key).corner(absolute=True) for key in self.columns}
        return formula.format_map(row | {"total": totals})

    def total(self, key: str) -> str:
        return on_sheet(self.sheet, self.total_cell(key).corner(absolute=True))

    def looked_up(self, key: str, line: str) -> str:
        """Return a formula for a column's value on a line, wherever its row is sorted to."""
        values, lines = (on_sheet(self.sheet, self.cells(k).address(True)) for k in (key, "line"))
        return f"INDEX({values},MATCH({line},{lines},0))"

    def limit(self, key: str) -> str:
        """Return the end of the condition that a total is too high, or "" if it has no limit."""
        most = self.table.live.limits.get(key) if self.table.live else None
        return "" if most is None else f"*1000>{1000 * most:.0f}"

    def banner(self, row: int, column: int, style: Style) -> Strip:
        """Return a cell that gives the watched totals in words, beside their planned values."""
        assert self.table.live is not None
        text, pieces = "", []
        for label, key in self.table.live.watched.items():
            field, cell = self.fields[self.columns[key]], self.total_cell(key).corner(absolute=True)
            value = _total(field, field.cells())
            planned, now = f"{value:,.0f}", f"FIXED({cell},0)"
            if field.format == "percent":
                planned, now = f"{value:.1%}", f'FIXED(100*{cell},1)&"%"'
            text += f"{label} {planned} (planned {planned}). "
            pieces += [f'"{label} "', now, f'" (planned {planned}). "']
        return Strip(row, column, [text], style, "&".join(pieces))

    @property
    def faults(self) -> str:
        """Return a formula for another sheet, whose text is empty while no rule is broken."""
        wrong = self.total("wrong")
        return f'IF({wrong}>0,"Lines of the {self.sheet} that break a rule: "&{wrong}&". ","")'


def _total(field: Field, values: list[Any]) -> float:
    return math.prod(values) if field.is_product else math.fsum(filter(None, values))


def _make_live(page: Page, places: Places) -> None:
    live = places.table.live
    assert live is not None
    page.is_live = True
    for key, condition in live.alerts.items():
        first = places.in_cells(condition, pin="$").replace("{row}", str(_HEADER + 2))
        page.alerts.append(Alert(places.cells(key), first))
    for key in live.limits:
        cell = places.total_cell(key)
        page.alerts.append(Alert(cell, cell.corner(absolute=True) + places.limit(key)))
    column = next(n for n in range(len(page.widths)) if sum(page.widths[:n]) > _TITLE_WIDTH)
    page.strips.append(places.banner(0, column, Style(size=12, bold=True, colour=styling.NAVY)))


def table_page(name: str, table: ResultTable) -> Page:
    if len(table) + _HEADER >= limits.ROWS:
        raise InputError(
            f"{table.title} has {len(table):,} rows, more than a sheet holds. Write a .csv file, or"
            " use --json."
        )
    page, places = styling.titled_page(name, table.title), Places(name, table)
    fields = places.fields
    has_totals = len(table) > 0 and any(field.total for field in fields)
    wrapped: dict[int, list[Cell]] = {}
    for column, field in enumerate(fields):
        values = field.cells()
        style = styling.styled(styling.BODY, field.format, values)
        if field.format == "text" and column and fields[column - 1].format != "text":
            style = replace(style, indent=1)
        if field.format == "text" and styling.width_for("@", values) > _WIDEST:
            style = replace(style, wrap=True)
            wrapped[column] = values
        heading = replace(styling.HEADER, vertical="top", align=style.align, indent=style.indent)
        page.strips.append(Strip(_HEADER, column, [field.header], heading))
        if field.formula and field.format == "text":
            # Excel takes a formula that is typed in a Text cell for text.
            style = replace(style, number_format="General")
        if table.live and field.key in table.live.typed:
            style = replace(style, colour=styling.LINK, bold=True)
        live = places.in_cells(field.formula) if field.formula else ""
        page.strips.append(Strip(_HEADER + 1, column, values, style, live))
        total: Cell = "Total" if column == 0 else None
        formula, total_style = "", styling.TOTAL
        if field.total:
            total, cells = _total(field, values), places.cells(field.key).address()
            formula = f"{'PRODUCT' if field.is_product else 'SUM'}({cells})"
            total_style = replace(total_style, number_format=style.number_format)
        if has_totals:
            page.strips.append(Strip(_TOTALS, column, [total], total_style, formula))
        shown = [*values, total] if field.total else values
        for_cells = styling.width_for(style.number_format, shown) + 1 + style.indent
        for_cells = _WORDS_WIDTH if style.number_format == "General" else for_cells
        for_header = max(max(map(len, field.header.split())) + 3, len(field.header) / 2 + 4)
        page.widths.append(min(max(for_cells, for_header, 9), _WIDEST))

    for column, field in enumerate(fields):
        # A header that only just fits on one line would run into its neighbour's.
        if page.widths[column] - 2 < len(field.header) < page.widths[column] + 4:
            page.widths[column] = len(field.header) + 2
    for column, texts in wrapped.items():
        for row, text in enumerate(texts[:_MOST_FITTED_ROWS], _HEADER + 1):
            height = styling.height_for(str(text), page.widths[column] - 1, styling.BODY)
            page.heights[row] = max(page.heights.get(row, 0), height)
    while sum(page.widths) < _NOTE_WIDTH:
        page.widths.append(12)
    span = next(n for n in range(len(page.widths) + 1) if sum(page.widths[:n]) >= _NOTE_WIDTH)
    note = table.note if len(table) else "The last run had nothing to list here."
    page.strips.append(Strip(2, 0, [note], styling.NOTE, span=span))
    page.heights[2] = styling.height_for(note, sum(page.widths[:span]), styling.NOTE) + 2
    # The filter buttons get a line of their own, under the text.
    page.heights[_HEADER] = 11 + max(
        styling.height_for(field.header, width, styling.HEADER)
        for field, width in zip(fields, page.widths, strict=False)
    )
    page.table = Area(_HEADER, 0, _HEADER + len(table), len(fields) - 1)
    page.frozen_columns = 1
    if table.live:
        _make_live(page, places)
    page.landscape = sum(page.widths) > _PORTRAIT_WIDTH
    return page
