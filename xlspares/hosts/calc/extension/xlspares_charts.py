"""This draws native Calc charts from the descriptions that the server sends."""

from __future__ import annotations

import itertools
from typing import Any

import uno
from com.sun.star.awt import Rectangle, Size
from com.sun.star.lang import Locale

_PER_POINT = 2540 / 72


def _enum(name: str, value: str) -> Any:
    return uno.Enum(f"com.sun.star.{name}", value)


def _unused_chart_name(document: Any) -> str:
    taken = {name for sheet in document.Sheets for name in sheet.Charts.ElementNames}
    return next(name for n in itertools.count(1) if (name := f"xlspares {n}") not in taken)


def add(context: Any, document: Any, sheet: Any, spec: dict[str, Any]) -> None:
    def create(name: str) -> Any:
        return context.ServiceManager.createInstance(f"com.sun.star.chart2.{name}")

    name, data = _unused_chart_name(document), document.Sheets.getByName(spec["data_sheet"])
    top = sheet.getCellByPosition(0, spec["row"]).Position.Y
    frame = Rectangle(50, top, int(spec["width"] * _PER_POINT), int(spec["height"] * _PER_POINT))
    any_cells = data.getCellRangeByName("A5:B6").RangeAddress
    sheet.Charts.addNewByName(name, frame, (any_cells,), True, True)
    chart, scatter = sheet.Charts.getByName(name).EmbeddedObject, spec["kind"] == "scatter"
    chart.Diagram = chart.createInstance(f"com.sun.star.chart.{'XY' if scatter else 'Bar'}Diagram")

    def sequence(area: dict[str, int], role: str, rows_up: int = 0) -> Any:
        first, last = (area["top"] - 1,) * 2 if rows_up else (area["top"], area["bottom"])
        cells = data.getCellRangeByPosition(area["left"], first, area["left"], last)
        found = chart.DataProvider.createDataSequenceByRangeRepresentation(cells.AbsoluteName)
        found.Role = role
        return found

    def labelled(area: dict[str, int], role: str) -> Any:
        both = create("data.LabeledDataSequence")
        both.Values, both.Label = sequence(area, role), sequence(area, "label", 1)
        return both

    plane, lines = chart.FirstDiagram.CoordinateSystems[0], []
    for series in spec["series"]:
        lines.append(create("DataSeries"))
        keys = "yx" if scatter else "y"
        lines[-1].setData(tuple(labelled(series[key], f"values-{key}") for key in keys))
        _paint(lines[-1], series, spec)
    plane.ChartTypes[0].setDataSeries(tuple(lines))
    plane.SwapXAndYAxis = spec["kind"] == "bar"
    for index, key in enumerate("xy"):
        axis = plane.getAxisByDimension(index, 0)
        scale = axis.ScaleData
        if key == "x" and not scatter:
            scale.Categories = labelled(spec["series"][0]["x"], "categories")
            way = "REVERSE" if spec["kind"] == "bar" else "MATHEMATICAL"
            scale.Orientation = _enum("chart2.AxisOrientation", way)
        else:
            scale.Minimum, scale.Maximum = spec[f"{key}_range"]
            axis.LinkNumberFormatToSource = False
            axis.NumberFormat = _number_format(document, spec[f"{key}_number_format"])
        if spec[f"log_{key}"]:
            scale.Scaling = create("LogarithmicScaling")
        axis.ScaleData = scale
        axis.LabelPosition = _enum("chart.ChartAxisLabelPosition", "OUTSIDE_START")
    diagram = chart.Diagram
    chart.HasMainTitle = diagram.HasXAxisTitle = diagram.HasYAxisTitle = True
    chart.Title.String, chart.Title.CharHeight = spec["title"], 11
    diagram.XAxisTitle.String, diagram.YAxisTitle.String = spec["x_title"], spec["y_title"]
    chart.HasLegend = len(lines) > 1
    for box in (diagram.Wall, chart.Legend):
        box.FillStyle = _enum("drawing.FillStyle", "NONE")
        box.LineStyle = _enum("drawing.LineStyle", "NONE")
    place = "BOTTOM" if len(lines) > 1 else "NONE"
    chart.Legend.Alignment = _enum("chart.ChartLegendPosition", place)


def _paint(line: Any, series: dict[str, Any], spec: dict[str, Any]) -> None:
    line.Color = series["colour"]
    if spec["stacked"]:
        line.StackingDirection = _enum("chart2.StackingDirection", "Y_STACKING")
    if spec["kind"] != "scatter":
        line.BorderStyle = _enum("drawing.LineStyle", "NONE")
        return
    joined, symbol = series["style"] in ("line", "dashed"), line.Symbol
    symbol.Style = _enum("chart2.SymbolStyle", "NONE" if joined else "STANDARD")
    shape, size = (1, 400) if series["style"] == "marked" else (8, 230)
    symbol.StandardSymbol, symbol.Size = shape, Size(size, size)
    line.Symbol, line.LineWidth = symbol, 60
    line.LineStyle = _enum("drawing.LineStyle", "SOLID" if joined else "NONE")


def _number_format(document: Any, code: str) -> int:
    formats, english = document.NumberFormats, Locale("en", "US", "")
    key = formats.queryKey(code, english, False)
    return key if key >= 0 else formats.addNew(code, english)
