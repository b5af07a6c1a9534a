"""XlsxWriter makes this scratch workbook, with views, menus, print set-up and charts only."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from xlspares.planners.core.results import plain_cells
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import FONT, Area, Page, PlacedChart

_A4 = 9
_PIXELS_PER_POINT = 4 / 3
_TEXT = {"name": FONT, "size": 9, "color": "#" + styling.GREY, "bold": False}
_TITLE = {**_TEXT, "size": 11, "bold": True, "color": "#" + styling.NAVY}
_RULE = {"color": "#" + styling.LINE}


def skeleton(pages: Sequence[Page]) -> Package:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for page in pages:
            sheet = book.add_worksheet(page.name)
            for column, width in enumerate(page.widths):
                sheet.set_column(column, column, width)
            for menu in page.menus:
                source = "=" + menu.entries.address(absolute=True)
                rule = {"validate": "list", "source": source, "show_error": False}
                sheet.data_validation(menu.cells.address(), rule)
            if page.is_result:
                _set_up(book, sheet, page)
    return Package(buffer.getvalue())


def _set_up(book: Any, sheet: Any, page: Page) -> None:
    # Heights are written with the cells, and are needed here only to place the charts.
    for row, height in page.heights.items() if page.charts else ():
        sheet.set_row(row, height)
    sheet.hide_gridlines(2)
    sheet.set_tab_color("#" + page.tab_colour)
    sheet.set_paper(_A4)
    sheet.set_margins(left=0.5, right=0.5, top=0.55, bottom=0.7)
    sheet.set_footer("&L&8&F: &A&R&8Page &P of &N")
    sheet.fit_to_pages(page.pages_wide, 0)
    sheet.set_h_pagebreaks(page.page_breaks)
    if page.landscape:
        sheet.set_landscape()
    if table := page.table:
        sheet.autofilter(table.top, table.left, table.bottom, table.right)
        sheet.freeze_panes(table.top + 1, page.frozen_columns)
        sheet.repeat_rows(table.top)
        if page.pages_wide > 1:
            sheet.repeat_columns(0)
        sheet.ignore_errors({"number_stored_as_text": table.address()})
    for alert in page.alerts:
        # The format is a stand-in for the one that is added to the workbook's own styles.
        rule = {"type": "formula", "criteria": "=" + alert.condition, "format": book.add_format()}
        sheet.conditional_format(alert.cells.address(), rule)
    for placed in page.charts:
        options = {"x_offset": 2, "description": placed.chart.title}
        sheet.insert_chart(placed.row, 0, _chart(book, placed), options)


def _chart(book: Any, placed: PlacedChart) -> Any:
    spec = placed.chart
    is_scatter = spec.kind == "scatter"
    subtype = "straight_with_markers" if is_scatter else "stacked" if spec.stacked else None
    chart = book.add_chart({"type": spec.kind, "subtype": subtype})

    def reference(area: Area) -> list[Any]:
        return [placed.data_sheet, area.top, area.left, area.bottom, area.right]

    for series, where in zip(spec.series, placed.series, strict=True):
        colour = {"color": "#" + where.colour}
        options: dict[str, Any] = {
            # Taking the name from its cell keeps a user's text from being read as a reference.
            "name": [placed.data_sheet, where.y.top - 1, where.y.left],
            "name_data": [series.name],
            "categories": reference(where.x),
            "categories_data": plain_cells(series.x),
            "values": reference(where.y),
            "values_data": plain_cells(series.y),
        }
        if not is_scatter:
            options |= {"fill": colour, "gap": 45}
        elif series.style in ("line", "dashed"):
            dash = "dash" if series.style == "dashed" else "solid"
            options["line"] = {**colour, "width": 2, "dash_type": dash}
            options["marker"] = {"type": "none"}
        else:
            shape, size = ("diamond", 11) if series.style == "marked" else ("circle", 7)
            options["line"] = {"none": True}
            options["marker"] = {"type": shape, "size": size, "fill": colour, "border": colour}
        chart.add_series(options)

    x = _axis(spec.x_title, placed.x_number_format, spec.log_x, placed.x_range)
    y = _axis(spec.y_title, placed.y_number_format, spec.log_y, placed.y_range)
    if is_scatter:
        # LibreOffice pads a short series, and would draw the padding at zero.
        chart.show_blanks_as("span")
    else:
        x["major_gridlines"] = {"visible": False}
    if spec.kind == "bar":
        x |= {"reverse": True, "crossing": "max", "interval_unit": 1}
        # XlsxWriter names a bar chart's axes by how they lie.
        x, y = y | {"label_position": "next_to"}, x
    chart.set_x_axis(x)
    chart.set_y_axis(y)
    chart.set_title({"name": spec.title, "name_font": _TITLE})
    legend = {"position": "bottom", "font": _TEXT}
    chart.set_legend(legend if len(spec.series) > 1 else {"none": True})
    chart.set_chartarea({"border": _RULE})
    width, height = (points * _PIXELS_PER_POINT for points in (placed.width, placed.height))
    chart.set_size({"width": width, "height": height})
    return chart


def _axis(title: str, code: str, log: bool, ends: Sequence[float | None]) -> dict[str, Any]:
    return {
        "name": title,
        "name_font": _TEXT,
        "num_font": _TEXT,
        "num_format": code,
        "line": _RULE,
        "major_gridlines": {"visible": True, "line": {**_RULE, "width": 0.5}},
        "label_position": "low",
        "log_base": 10 if log else None,
        "min": ends[0],
        "max": ends[1],
    }
