"""These functions show a stock plan's cost curve as a table and as a chart."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from xlspares.models.stocking.frontier import Frontier
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.goals.goal import Achievement, Solution


def curve_table(curve: Frontier, title: str, is_weighted: bool) -> ResultTable:
    uptime = shown_if(np.isfinite(curve.availability[0]), "Availability")
    weighted = shown_if(is_weighted, "Weighted EBO")
    fields = (
        Field("cost", "Cost", curve.cost, "money"),
        Field("ebo", "EBO (units)", curve.backorders, "precise"),
        Field("availability", uptime, curve.availability, "percent"),
        Field("weighted_ebo", weighted, curve.weighted_backorders, "precise"),
    )
    note = "What more or less money would do. Each row is a stock that can be bought for that cost."
    return ResultTable("curve", title, fields, note)


def curve_chart(
    curves: Mapping[str, Frontier],
    plan: Achievement,
    others: Mapping[str, Achievement],
    solution: Solution,
) -> Chart:
    """Chart availability against cost, or the objective if no availability is worth showing."""
    by_availability = plan.shows_availability
    series: list[Series] = []
    for name, curve in curves.items():
        heights = curve.availability if by_availability else curve.loss
        series.append(Series(name, curve.cost, heights, "dashed" if series else "line"))
    for name, point in {**others, "This plan": plan}.items():
        height = point.availability if by_availability else point.loss
        series.append(Series(name, [point.cost], [height], "marked" if point is plan else "points"))
    loss = "Expected backorders" if solution.is_plain else solution.measure.capitalize()
    measure = "Availability" if by_availability else loss
    chart = Chart("scatter", f"{measure} against spending", "New spending", measure, tuple(series))
    return replace(chart, x_format="money", y_format="percent" if by_availability else "number")
