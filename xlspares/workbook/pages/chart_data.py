"""The Chart data sheet holds every chart's points, side by side."""

import itertools
import math
from dataclasses import replace

from xlspares.planners.core.charts import Chart
from xlspares.planners.core.results import Format, Values, plain_cells
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import Area, PlacedChart, PlacedSeries, Strip

_HEADER = 4
_COLOURS = (styling.NAVY, styling.BLUE, styling.GREEN, "8E6BB0", styling.GREY, "C9A227")


def chart_height(chart: Chart) -> float:
    if chart.kind != "bar":
        return 285
    bars = 1 if chart.stacked else len(chart.series)
    return 105 + len(chart.series[0].x) * (11 + 2 * bars)


class ChartData:
    def __init__(self, name: str) -> None:
        self.page = styling.titled_page(name, "Chart data", "The points that the charts draw.")
        self.page.tab_colour, self.page.landscape = styling.LINE, True
        self._placed: dict[int, PlacedChart] = {}
        self.page.heights |= {_HEADER - 1: 42, _HEADER: 42}

    def place(self, chart: Chart, row: int, width: float, height: float) -> PlacedChart:
        """Add a chart's points, and return it placed. One that is shown twice shares them."""
        if id(chart) in self._placed:
            return replace(self._placed[id(chart)], row=row, width=width, height=height)
        first, colours = len(self.page.widths), itertools.cycle(_COLOURS)
        series: list[PlacedSeries] = []
        for line in chart.series:
            shares_x = series and chart.kind != "scatter"
            x = series[0].x if shares_x else self._column(chart.x_title, line.x, chart.x_format)
            y = self._column(line.name, line.y, chart.y_format)
            colour = styling.ORANGE if line.style == "marked" else next(colours)
            series.append(PlacedSeries(x, y, colour))
        style, span = replace(styling.TOTAL, wrap=True), len(self.page.widths) - first
        self.page.strips.append(Strip(_HEADER - 1, first, [chart.title], style, span=span))
        self.page.widths.append(3)

        xs = [x for line in chart.series for x in line.x] if chart.kind == "scatter" else []
        ys = [y for line in chart.series for y in line.y]
        self._placed[id(chart)] = PlacedChart(
            chart,
            row,
            width,
            height,
            self.page.name,
            tuple(series),
            _axis_format(chart.x_format),
            _axis_format(chart.y_format),
            _axis_range(xs, chart.x_format, chart.log_x, True),
            _axis_range(ys, chart.y_format, chart.log_y, chart.kind == "scatter"),
        )
        return self._placed[id(chart)]

    def _column(self, header: str, values: Values, kind: Format) -> Area:
        column, cells = len(self.page.widths), plain_cells(values)
        style = styling.styled(styling.BODY, kind, cells)
        self.page.strips += [
            Strip(_HEADER, column, [header], styling.HEADER),
            Strip(_HEADER + 1, column, cells, style),
        ]
        self.page.widths.append(max(styling.width_for(style.number_format, cells) + 1, 14))
        return Area(_HEADER + 1, column, _HEADER + len(cells), column)


def _axis_format(kind: Format) -> str:
    """Return an axis's number format. Ticks fall on round numbers, so decimals are not fixed."""
    return {"money": "#,##0", "percent": "0%"}.get(kind, "General")


def _axis_range(
    values: Values, kind: Format, log: bool, may_float: bool
) -> tuple[float | None, float | None]:
    """Return an axis's ends, or None for an end that a spreadsheet chooses well.

    Left alone, a log axis starts at 1, a percent axis runs to 120%, and others may start at 0.
    """
    every = [value for value in plain_cells(values) if value is not None]
    known = [value for value in every if value > 0]
    if log and known:
        low, high = math.log10(min(known)), math.log10(max(known))
        return 10.0 ** math.floor(low), 10.0 ** math.floor(high + 1)
    start = None
    if may_float and every and max(every) > min(every) > max(every) / 4:
        step = 10.0 ** math.floor(math.log10(max(every) - min(every)))
        start = float(f"{math.floor(min(every) / step) * step:.12g}")
    return start, 1.0 if kind == "percent" and 0.9 < max(known, default=0) <= 1 else None
