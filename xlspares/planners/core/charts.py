"""These classes describe a report's charts, whatever draws them."""

from dataclasses import dataclass
from typing import Literal

from xlspares.planners.core.results import Format, Values


@dataclass(frozen=True)
class Series:
    """These are points of a chart. The series of a column or bar chart share their `x` labels."""

    name: str
    x: Values
    y: Values
    style: Literal["line", "dashed", "points", "marked"] = "line"
    """A scatter chart uses this. `marked` is for the point that the reader should find first."""


@dataclass(frozen=True)
class Chart:
    """`x` is the category or the independent variable, whichever way the bars lie."""

    kind: Literal["column", "bar", "scatter"]
    title: str
    x_title: str
    y_title: str
    series: tuple[Series, ...]
    x_format: Format = "text"
    y_format: Format = "number"
    log_x: bool = False
    log_y: bool = False
    stacked: bool = False
