"""This lays out the sheets behind the Summary: Details, Assumptions and What was read."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlspares.planners.core.report import Report
from xlspares.planners.core.results import ResultTable, plain
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.chart_data import ChartData, chart_height
from xlspares.workbook.pages.page import Page, Strip
from xlspares.workbook.pages.page_flow import LEAD, PROSE, ROW_POINTS, SUBHEAD, WARNING, TopDown

_WIDTHS = (33.0, 16.0, 14.0, 14.0, 14.0, 14.0)
_MEANING = replace(styling.BODY, size=9, colour=styling.GREY, wrap=True, indent=1)


def details_page(name: str, reports: Sequence[Report], data: ChartData) -> tuple[Page, list[int]]:
    """Return the Details page, and the row at which each report starts on it."""
    sheet, starts = TopDown(styling.titled_page(name, "Details"), list(_WIDTHS)), []
    for report in reports:
        lead, *rest = report.headline
        sheet.heading(report.title, keep=200)
        starts.append(sheet.row - 1)
        sheet.paragraph(lead, replace(LEAD, fill=styling.CREAM) if report.infeasible else LEAD, 6)
        for sentence in rest:
            sheet.paragraph(sentence)
        sheet.add(8)
        _figures(sheet, report)
        for table in report.results:
            if table.place == "summary" and len(table):
                _small_table(sheet, table)
        for chart in report.charts:
            sheet.add(10)
            sheet.keep(chart_height(chart) + ROW_POINTS)
            width = styling.points_across(_WIDTHS) - 4
            sheet.page.charts.append(data.place(chart, sheet.row, width, chart_height(chart)))
            for _ in range(math.ceil(chart_height(chart) / ROW_POINTS + 0.1)):
                sheet.add(ROW_POINTS)
    return sheet.page, starts


def lines_page(name: str, title: str, sections: Iterable[tuple[str, Sequence[str]]]) -> Page:
    """Lay out headed lines of text. Sections that say the same share one heading."""
    sheet = TopDown(styling.titled_page(name, title), list(_WIDTHS))
    headings: dict[tuple[str, ...], list[str]] = {}
    for heading, lines in sections:
        if lines:
            headings.setdefault(tuple(lines), []).append(heading)
    for lines, titles in headings.items():
        sheet.heading(", ".join(titles))
        for line in lines:
            sheet.paragraph(line, WARNING if title == "Warnings" else PROSE, 2)
    return sheet.page


def _figures(sheet: TopDown, report: Report) -> None:
    for figure in report.figures:
        if figure.label and (value := plain(figure.value)) is not None:
            numbers = [] if figure.format == "text" else [value]
            style = styling.styled(styling.BODY, figure.format, numbers)
            sheet.add(
                max(sheet.height(figure.meaning, _MEANING, first=2), 17),
                Strip(0, 0, [figure.label], styling.BODY),
                Strip(0, 1, [value], replace(style, bold=True, align="right")),
                Strip(0, 2, [figure.meaning or None], _MEANING, span=len(_WIDTHS) - 2),
            )


def _small_table(sheet: TopDown, table: ResultTable) -> None:
    fields = table.shown
    sheet.heading(table.title, SUBHEAD, keep=min(60 + 16 * len(table), 300))
    columns = [field.cells() for field in fields]
    # A first column of numbers still starts at the margin, under its header.
    styles = [styling.styled(styling.BODY, f.format, columns[i]) for i, f in enumerate(fields)]
    styles[0] = replace(styles[0], align="left", wrap=True)
    heads = [replace(styling.HEADER, align=style.align) for style in styles]
    headers = [Strip(0, i, [field.header], heads[i]) for i, field in enumerate(fields)]
    widths = zip(fields, _WIDTHS, strict=False)
    sheet.add(max(styling.height_for(f.header, w - 1, styling.HEADER) for f, w in widths), *headers)
    for row in zip(*columns, strict=True):
        height = styling.height_for(str(row[0]), _WIDTHS[0], styling.BODY)
        sheet.add(height, *(Strip(0, i, [cell], styles[i]) for i, cell in enumerate(row)))
    if table.note:
        sheet.paragraph(table.note, replace(styling.NOTE, size=9))
