"""The Summary shows on one screen the decision, its figures, and the warnings to act on."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlspares.cautions import Concern, gravest_first
from xlspares.planners.core.overview import LISTED, Basis, Overview, Tile
from xlspares.planners.core.report import Report
from xlspares.planners.core.results import ResultTable, plain
from xlspares.tables.text.phrases import counted
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.chart_data import ChartData, chart_height
from xlspares.workbook.pages.page import Alert, Area, Page, Strip, Style, on_sheet
from xlspares.workbook.pages.page_flow import LEAD, PROSE, SUBHEAD, WARNING, TopDown
from xlspares.workbook.pages.table_sheet import Places

_COLUMNS, _WIDTH, _HALF, _SIGNED = 20, 7.3, 10, 7
_ROW = 14.5
_MOST_TILES, _MOST_WARNINGS, _MOST_REASONS, _BODY_ROWS = 5, 5, 4, 17
_TILE = Style(size=9, colour=styling.GREY, fill=styling.PALE, align="left", indent=1)
_LARGE = replace(_TILE, size=22, bold=True, colour=styling.NAVY)
_LINK = Style(bold=True, colour=styling.LINK)


@dataclass(frozen=True)
class Links:
    sheets: Sequence[str]
    details: str
    starts: Sequence[int]
    """Each report starts at one of these rows of the Details."""
    warnings: str
    plan: Places | None
    """These are the leading plan's columns, if its quantities may be typed over."""


def leading(reports: Sequence[Report]) -> Report:
    """Return the report whose decision the Summary gives. Among equals it is the first."""
    with_overview = [report for report in reports if report.overview]
    return max(with_overview or reports, key=_basis)


def _basis(report: Report) -> Basis:
    return report.overview.basis if report.overview else Basis.OTHER_TABLE


def summary_page(name: str, reports: Sequence[Report], data: ChartData, links: Links) -> Page:
    report = leading(reports)
    overview = report.overview or _plain_overview(report)
    page = styling.titled_page(name, styling.titled_as_example("Spares plan", reports))
    page.landscape, page.tab_colour = True, styling.NAVY
    sheet = TopDown(page, [_WIDTH] * _COLUMNS)
    # The links go beside the title, where they are always in view.
    for place, linked in enumerate(links.sheets, -len(links.sheets)):
        link = _link(linked, _COLUMNS + 2 * place, linked, 2, replace(_LINK, align="right"))
        page.strips.append(link)
    if links.plan:
        text = (
            "Quantities have been changed, and only the figures that show a planned value follow."
        )
        formula = f'{links.plan.faults}&IF({links.plan.total("changed")}>0,"{text}","")'
        style = Style(size=9, bold=True, colour=styling.RED, align="right")
        page.strips.append(Strip(1, _SIGNED, [""], style, formula, _COLUMNS - _SIGNED))
    if alarm := stopped_planners(reports):
        sheet.paragraph(alarm, replace(WARNING, bold=True, colour=styling.RED), 4)
    lead, *reasons = overview.verdict
    sheet.paragraph(lead, replace(LEAD, size=13, fill=styling.CREAM * report.infeasible), 2)
    if reasons:
        sheet.paragraph(" ".join(reasons[:_MOST_REASONS]), PROSE, 2)
    if overview.tiles:
        _tiles(sheet, overview.tiles[:_MOST_TILES], links.plan)
    _body(sheet, report, overview, data)
    if overview.options:
        for strips in _table_rows(overview.options, 0, _COLUMNS):
            sheet.add(_ROW, *strips)
    _warnings(sheet, reports, links.warnings)
    _others(sheet, reports, links)
    return page


def _plain_overview(report: Report) -> Overview:
    tiles = (
        Tile(figure.label, value, figure.format)
        for figure in report.figures
        if figure.label and figure.format != "text" and (value := plain(figure.value)) is not None
    )
    return Overview(report.headline, tuple(tiles))


def _link(sheet: str, column: int, text: str, span: int, style: Style, to_row: int = 0) -> Strip:
    formula = f'HYPERLINK("#{on_sheet(sheet, f"A{to_row + 1}")}","{text}")'
    return Strip(0, column, [text], style, formula, span)


def _tiles(sheet: TopDown, tiles: Sequence[Tile], plan: Places | None) -> None:
    edges = np.linspace(0, _COLUMNS, len(tiles) + 1).round().astype(int).tolist()
    rows: list[list[Strip]] = [[], [], [], []]
    tallest = 0.0
    for tile, (left, right) in zip(tiles, itertools.pairwise(edges), strict=True):
        code = styling.number_format(tile.format, [] if tile.format == "text" else [tile.value])
        follows = plan.total(tile.follows) if plan and tile.follows else ""
        planned = replace(_TILE, number_format=f'"Planned: "{code}', colour=styling.NAVY)
        caption = replace(_TILE, wrap=True, vertical="top")
        cells = (
            Strip(0, left, [tile.label], replace(_TILE, bold=True, vertical="bottom")),
            Strip(0, left, [tile.value], replace(_LARGE, number_format=code), follows),
            Strip(0, left, [tile.caption or None], caption),
            Strip(0, left, [tile.value if follows else None], planned),
        )
        for row, cell in zip(rows, cells, strict=True):
            row.append(replace(cell, span=right - left))
        tallest = max(tallest, sheet.height(tile.caption, caption, left, right - left))
        if follows and plan and (limit := plan.limit(tile.follows)):
            large = Area(sheet.row + 1, left, sheet.row + 1, left)
            sheet.page.alerts.append(Alert(large, large.corner(absolute=True) + limit))
    is_live = any(cell.formula for cell in rows[1])
    for height, row in zip((17, 29, tallest, 13), rows[: 3 + is_live], strict=False):
        sheet.add(height, *row)


def _body(sheet: TopDown, report: Report, overview: Overview, data: ChartData) -> None:
    """Add the first chart, with the short lists on its right."""
    chart = report.charts[0] if report.charts else None
    lists = [table for table in overview.lists if len(table)]
    left = _HALF if chart else 0
    if chart and lists and chart.kind == "bar" and len(chart.series[0].x) > LISTED:
        series = tuple(replace(s, x=s.x[:LISTED], y=s.y[:LISTED]) for s in chart.series)
        chart = replace(chart, title=re.sub(r"\d+", str(LISTED), chart.title), series=series)
    rows = [row for table in lists for row in (*_table_rows(table, left, _COLUMNS), [])][:-1]
    sheet.add(6)
    if chart:
        count = _BODY_ROWS if lists else int(chart_height(chart) / _ROW)
        rows += [[]] * (count - len(rows))
        width = styling.points_across(sheet.page.widths[: _HALF if lists else None]) - 10
        sheet.keep(_ROW * len(rows))
        sheet.page.charts.append(data.place(chart, sheet.row, width, _ROW * len(rows) - 2))
    for strips in rows:
        sheet.add(_ROW, *strips)
    sheet.add(6)


def _table_rows(table: ResultTable, left: int, right: int) -> Iterator[list[Strip]]:
    """Lay a table out in rows. Each figure gets two columns, and the name gets the rest."""
    fields = table.shown
    edges = [left, *range(right - 2 * (len(fields) - 1), right + 1, 2)]
    columns: list[list[Strip]] = []
    for field, (start, end) in zip(fields, itertools.pairwise(edges), strict=True):
        cells = field.cells()
        style = styling.styled(styling.BODY, field.format, cells)
        if start > left:
            style = replace(style, align="right", bold=field.format == "text")
        else:
            room = (end - start) * (_WIDTH + 0.7)
            cells = [styling.shortened(text, room, style) for text in cells]
        header = replace(styling.HEADER, align=style.align, wrap=False)
        looks = [(field.header, header), *((cell, style) for cell in cells)]
        columns.append([Strip(0, start, [cell], look, span=end - start) for cell, look in looks])
    return map(list, zip(*columns, strict=True))


def warnings_of(reports: Sequence[Report]) -> Mapping[str, list[str]]:
    """Return each planner's warnings, leaving out those that an earlier planner gave."""
    first = {w: report.title for report in reversed(reports) for w in reversed(report.warnings)}
    return {
        report.title: [w for w in dict.fromkeys(report.warnings) if first[w] == report.title]
        for report in reports
    }


def stopped_planners(reports: Sequence[Report]) -> str:
    """Return the warnings that a fault has left the list short of a plan, or ""."""
    return " ".join(str(c) for r in reports for c in r.cautions if c.kind is Concern.STOPPED)


def has_room_for_warnings(reports: Sequence[Report]) -> bool:
    return sum(map(len, warnings_of(reports).values())) <= _MOST_WARNINGS


def _warnings(sheet: TopDown, reports: Sequence[Report], overflow: str) -> None:
    """Show the warnings. Where some do not fit, the gravest go first."""
    cautions = [caution for report in reports for caution in report.cautions]
    if not has_room_for_warnings(reports):
        cautions = gravest_first(cautions)
    if not (warnings := list(dict.fromkeys(map(str, cautions)))):
        return
    sheet.add(6)
    for warning in warnings[:_MOST_WARNINGS]:
        sheet.paragraph(warning, replace(WARNING, size=9))
    if rest := len(warnings[_MOST_WARNINGS:]):
        text = f"Before you order, read {counted(rest, 'more warning')}"
        sheet.add(_ROW, _link(overflow, 0, text, _COLUMNS, replace(_LINK, fill=styling.CREAM)))


def _others(sheet: TopDown, reports: Sequence[Report], links: Links) -> None:
    """List the plans that the verdict has not already weighed."""
    lead = leading(reports)
    weighed = lead.overview.weighs if lead.overview else ()
    starts = zip(reports, links.starts, strict=True)
    others = [(own, row) for own, row in starts if own is not lead and _basis(own) not in weighed]
    if others:
        sheet.heading("Also in this workbook", SUBHEAD)
    style = replace(styling.BODY, wrap=True)
    for report, start in others:
        text = report.headline[0]
        if _basis(report) is not Basis.OTHER_TABLE:
            text = f"Another way to stock the same parts, and not a further order. {text}"
        link = _link(links.details, 0, report.title, 3, replace(_LINK, rule=styling.LINE), start)
        headline = Strip(0, 3, [text], style, span=_COLUMNS - 3)
        sheet.add(sheet.height(text, style, first=3), link, headline)
