"""This draws pages in an open workbook.

Values go in blocks through xlwings. Looks and charts go through the add-in's own VBA, in a few
calls a sheet: xlwings cannot freeze panes or give each series its own x values, and VBA reads
addresses and number formats alike in every locale.
"""

import collections
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from xlspares.errors import XlsparesError
from xlspares.hosts.edited_sheets import SheetCopy
from xlspares.hosts.excel.bridge import VbaError, call
from xlspares.hosts.excel.sheet import OpenSheet
from xlspares.tables.grid import Cell
from xlspares.workbook.ooxml import ownership
from xlspares.workbook.pages.page import ALERT, FONT, Area, Page, PlacedChart, Style
from xlspares.workbook.pages.styling import RED

_ROWS_AT_ONCE = 10_000
# Excel's own constants.
_HORIZONTAL = {"general": 1, "left": -4131, "right": -4152}
_VERTICAL = {"top": -4160, "center": -4108, "bottom": -4107}
_CHART_TYPES = {"column": 51, "bar": 57, "scatter": 74}
_STACKED_TYPES = {"column": 52, "bar": 58}


def draw(book: Any, pages: Sequence[Page], copies: Sequence[SheetCopy] = ()) -> None:
    """Draw result sheets. An old one is cleared, not deleted, so references to it still work."""
    places = [(book.app, book.name, page.name) for page in pages]
    # Nothing is cleared until every sheet is known to be free, or old and new results would mix.
    for place in places:
        _on(place, "XlsparesCheck")
    _keep(book, copies)
    version = ownership.FORMAT_NAME, f"={ownership.FORMAT_VERSION}"
    for place, page in zip(places, pages, strict=True):
        mark = ownership.RESULT_MARK, "=" + ownership.mark_for(page.name)
        _on(place, "XlsparesClear", *mark, *version, _colour(page.tab_colour))
        # The old fingerprint goes with the old cells, in case the drawing stops half way.
        _on(place, "XlsparesName", ownership.FINGERPRINT_NAME, '=""')
    # Excel takes a sheet that is not there yet for another workbook, and asks for its file.
    for place, page in zip(places, pages, strict=True):
        _write_cells(book.sheets[page.name], page)
        _dress(place, page)
        _set_up(place, page)
    # A chart needs its data sheet, which comes last.
    for place, page in zip(places, pages, strict=True):
        for placed in page.charts:
            _chart(place, placed)
        drawn = OpenSheet(book, page.name).contents()
        _on(place, "XlsparesName", ownership.FINGERPRINT_NAME, "=" + drawn.fingerprint())
    _on(places[0], "XlsparesShow", "A1")


def add(book: Any, page: Page) -> None:
    """Add a sheet that is the user's own."""
    place = book.app, book.name, page.name
    _on(place, "XlsparesCheck")
    _on(place, "XlsparesAdd")
    _write_cells(book.sheets[page.name], page)
    _dress(place, page)


def _keep(book: Any, copies: Sequence[SheetCopy]) -> None:
    for copy in copies:
        try:
            _on((book.app, book.name, copy.name), "XlsparesCheck")
            place = book.app, book.name, copy.source
            note = copy.note, _colour(RED), copy.needs_room
            _on(place, "XlsparesKeep", copy.name, _listed(copy.frozen), *note)
        except VbaError as error:
            raise XlsparesError(copy.refused(str(error))) from error


Place = tuple[Any, str, str]
"""A sheet is found by the application, the workbook's name and its own name."""


def _on(place: Place, name: str, *arguments: object) -> None:
    call(place[0], name, *place[1:], *arguments)


def _write_cells(sheet: Any, page: Page) -> None:
    height = max(strip.row + len(strip.values) for strip in page.strips)
    width = max(strip.column for strip in page.strips) + 1
    block: list[list[Cell]] = [[None] * width for _ in range(height)]
    for strip in page.strips:
        for row, value in enumerate(() if strip.formula else strip.values, strip.row):
            # The apostrophe keeps Excel from reading text as a formula, a number or a date.
            block[row][strip.column] = f"'{value}" if isinstance(value, str) and value else value
    sheet.range((1, 1), (height, width)).options(chunksize=_ROWS_AT_ONCE).value = block
    for strip in page.strips:
        if strip.formula and len(strip.values):
            # Excel fills it down. Of merged cells, only the first may hold it.
            cells = sheet.range(replace(strip.area, right=strip.column).address())
            cells.formula = "=" + strip.formula.replace("{row}", str(strip.row + 1))


def _colour(rgb: str) -> int:
    """Return Excel's number for a colour, which counts blue first, or -1 for none."""
    return int.from_bytes(bytes.fromhex(rgb), "little") if rgb else -1


def _listed(items: Iterable[object]) -> str:
    return " ".join(map(str, items))


def _joined(areas: Iterable[Area]) -> list[Area]:
    """Join neighbouring areas into rectangles, since each costs Excel a dozen settings."""
    rows: list[Area] = []
    for area in sorted(areas, key=lambda a: (a.top, a.bottom, a.left)):
        if rows and rows[-1] == replace(area, left=rows[-1].left, right=area.left - 1):
            rows[-1] = replace(rows[-1], right=area.right)
        else:
            rows.append(area)
    blocks: list[Area] = []
    for area in sorted(rows, key=lambda a: (a.left, a.right, a.top)):
        if blocks and blocks[-1] == replace(area, top=blocks[-1].top, bottom=area.top - 1):
            blocks[-1] = replace(blocks[-1], bottom=area.bottom)
        else:
            blocks.append(area)
    return blocks


def _dress(place: Place, page: Page) -> None:
    areas: dict[Style, list[Area]] = collections.defaultdict(list)
    for strip in page.strips:
        if len(strip.values):
            areas[strip.style].append(strip.area)
    for style, alike in areas.items():
        addresses = (area.address() for area in _joined(alike))
        text = style.number_format, FONT, style.size, style.bold
        colours = map(_colour, (style.colour, style.fill, style.rule))
        layout = _HORIZONTAL[style.horizontal], _VERTICAL[style.vertical], style.wrap, style.indent
        _on(place, "XlsparesStyle", _listed(addresses), *text, *colours, *layout)
    widths = _listed(f"{width:.2f}" for width in page.widths)
    heights = _listed(f"{row + 1}:{height:.2f}" for row, height in page.heights.items())
    merged = _listed(strip.area.address() for strip in page.strips if strip.span > 1)
    _on(place, "XlsparesLayOut", widths, heights, merged)
    for menu in page.menus:
        _on(place, "XlsparesMenu", menu.cells.address(), menu.entries.address(absolute=True))


def _set_up(place: Place, page: Page) -> None:
    # These move the selection, so they come before the view is scrolled home.
    for alert in page.alerts:
        colours = _colour(ALERT.colour), _colour(ALERT.fill)
        _on(place, "XlsparesAlert", alert.cells.address(), "=" + alert.condition, *colours)
    table, frozen_rows = (page.table.address(), page.table.top + 1) if page.table else ("", 0)
    _on(place, "XlsparesView", table, frozen_rows, page.frozen_columns)
    _on(place, "XlsparesPrint", page.landscape, page.pages_wide, frozen_rows)
    if page.table is None:
        _on(place, "XlsparesBreaks", _listed(row + 1 for row in page.page_breaks))


def _chart(place: Place, placed: PlacedChart) -> None:
    chart = placed.chart
    _on(place, "XlsparesChart", placed.row + 1, placed.width, placed.height)
    for series, where in zip(chart.series, placed.series, strict=True):
        name = Area(where.y.top - 1, where.y.left, where.y.top - 1, where.y.left)
        look = series.style if chart.kind == "scatter" else "bar"
        kind = (_STACKED_TYPES if chart.stacked else _CHART_TYPES)[chart.kind]
        cells = name.address(absolute=True), where.x.address(), where.y.address()
        _on(place, "XlsparesSeries", placed.data_sheet, *cells, kind, look, _colour(where.colour))
    _on(place, "XlsparesTitle", chart.title, len(chart.series) > 1)
    axes = (
        (chart.x_title, placed.x_number_format, chart.log_x, placed.x_range),
        (chart.y_title, placed.y_number_format, chart.log_y, placed.y_range),
    )
    for which, (title, number_format, log, ends) in enumerate(axes, 1):
        low, high = ("" if end is None else repr(end) for end in ends)
        top_down = chart.kind == "bar" and which == 1
        _on(place, "XlsparesAxis", which, title, number_format, log, low, high, top_down)
