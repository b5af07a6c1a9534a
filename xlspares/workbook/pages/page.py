"""A result sheet, laid out but not yet written. Files, Excel and Calc all draw from these.

Rows and columns count from 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from xlspares.planners.core.charts import Chart
from xlspares.tables.grid import Cell, column_letters

FONT = "Calibri"
_WIDEST_PRINT = 260


@dataclass(frozen=True)
class Style:
    """Colours are RRGGBB."""

    number_format: str = "General"
    size: int = 10
    bold: bool = False
    colour: str = "1F2933"
    fill: str = ""
    align: Literal["general", "left", "right"] = "general"
    vertical: Literal["top", "center", "bottom"] = "center"
    wrap: bool = False
    indent: int = 0
    rule: str = ""
    """The colour of a thin line under each cell."""

    @property
    def horizontal(self) -> str:
        """An indent takes effect only with an explicit alignment."""
        return "left" if self.indent and self.align == "general" else self.align


@dataclass(frozen=True)
class Strip:
    """Cells that run down one column in one style. A str value is text, whatever it looks like."""

    row: int
    column: int
    values: Sequence[Cell]
    style: Style
    formula: str = ""
    """Every cell's A1 formula, with no `=` and `{row}` for its row number. `values` are results.

    It is as Excel shows it in English, and names other sheets through `on_sheet`.
    """
    span: int = 1
    """A single cell may be merged across this many columns."""

    @property
    def area(self) -> "Area":
        return Area(
            self.row, self.column, self.row + len(self.values) - 1, self.column + self.span - 1
        )


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, both corners included."""

    top: int
    left: int
    bottom: int
    right: int

    def address(self, absolute: bool = False) -> str:
        pin = "$" if absolute else ""
        corners = ((self.top, self.left), (self.bottom, self.right))
        return ":".join(f"{pin}{column_letters(c)}{pin}{r + 1}" for r, c in corners)

    def corner(self, absolute: bool = False) -> str:
        return self.address(absolute).partition(":")[0]


def on_sheet(name: str, cells: str) -> str:
    """Our sheets' names hold no quotes."""
    return f"'{name}'!{cells}"


@dataclass(frozen=True)
class Alert:
    """Cells that turn red, as ALERT is, while a condition is not 0."""

    cells: Area
    condition: str
    """For the first cell. It names no function and no other sheet, and has no decimal mark."""


ALERT = Style(colour="FFFFFF", fill="C62828")


@dataclass(frozen=True)
class Menu:
    """A drop-down list in some cells. Other text may be typed there too."""

    cells: Area
    entries: Area
    """Cells of one column of the same sheet."""


@dataclass(frozen=True)
class PlacedSeries:
    """Where a series of a chart has its points, on the chart's data sheet."""

    x: Area
    y: Area
    colour: str


@dataclass(frozen=True)
class PlacedChart:
    """A chart with its top left corner in column A of `row`. Sizes are in points."""

    chart: Chart
    row: int
    width: float
    height: float
    data_sheet: str
    series: tuple[PlacedSeries, ...]
    x_number_format: str
    y_number_format: str
    x_range: tuple[float | None, float | None]
    y_range: tuple[float | None, float | None]


@dataclass
class Page:
    """One sheet. A result sheet shows no gridlines and is scaled to the printed page's width."""

    name: str
    strips: list[Strip] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    """In characters, from column A."""
    heights: dict[int, float] = field(default_factory=dict)
    """In points, by row."""
    table: Area | None = None
    """A table with its header row, which gets filters, is frozen and repeats in print."""
    frozen_columns: int = 0
    charts: list[PlacedChart] = field(default_factory=list)
    menus: list[Menu] = field(default_factory=list)
    alerts: list[Alert] = field(default_factory=list)
    typed: dict[int, int] = field(default_factory=dict)
    """Each column of the table that is there to be typed over, and the one that it starts as."""
    page_breaks: list[int] = field(default_factory=list)
    """Rows that start a printed page."""
    landscape: bool = False
    tab_colour: str = ""
    is_result: bool = True
    """If not, it is a plain sheet of values, which belongs to the user once it is written."""

    @property
    def pages_wide(self) -> int:
        """In print. With more than one, each repeats the first column."""
        return 1 + int(sum(self.widths) // _WIDEST_PRINT)
