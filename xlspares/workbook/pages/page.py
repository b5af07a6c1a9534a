"""A Page is a sheet that is laid out but not yet written. Its rows and columns count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from xlspares.planners.core.charts import Chart
from xlspares.tables.grid import Cell, column_letters

FONT = "Calibri"
_WIDEST_PRINT = 260


@dataclass(frozen=True)
class Style:
    """This is how a cell looks. Colours are written RRGGBB."""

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
    """This is the colour of a thin line under each cell."""

    @property
    def horizontal(self) -> str:
        """Return the alignment, which must be explicit for an indent to take effect."""
        return "left" if self.indent and self.align == "general" else self.align


@dataclass(frozen=True)
class Strip:
    """These cells run down one column in one style. A str is text, whatever it looks like."""

    row: int
    column: int
    values: Sequence[Cell]
    style: Style
    formula: str = ""
    """This is each cell's formula in Excel's English, with no `=` and `{row}` for its row number.

    It names other sheets through `on_sheet`, and `values` are its results.
    """
    span: int = 1
    """A single cell may be merged across this many columns."""

    @property
    def area(self) -> "Area":
        bottom, right = self.row + len(self.values) - 1, self.column + self.span - 1
        return Area(self.row, self.column, bottom, right)


@dataclass(frozen=True)
class Area:
    """This is a rectangle of cells, with both corners included."""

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
    """Return a reference to cells on one of our sheets, whose names hold no quotes."""
    return f"'{name}'!{cells}"


@dataclass(frozen=True)
class Alert:
    """These cells take the ALERT style while a condition is not 0."""

    cells: Area
    condition: str
    """This is written for the first cell, with no function, other sheet or decimal mark."""


ALERT = Style(colour="FFFFFF", fill="C62828")


@dataclass(frozen=True)
class Menu:
    """This puts a drop-down list in some cells. Other text may be typed there too."""

    cells: Area
    entries: Area
    """These are cells of one column of the same sheet."""


@dataclass(frozen=True)
class PlacedSeries:
    """This says where a series has its points on the chart's data sheet."""

    x: Area
    y: Area
    colour: str


@dataclass(frozen=True)
class PlacedChart:
    """This chart has its top left corner in column A of `row`. Sizes are in points."""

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
    """This is one sheet. A result sheet shows no gridlines, and is printed to the page's width."""

    name: str
    strips: list[Strip] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    """Columns' widths are in characters, from column A on."""
    heights: dict[int, float] = field(default_factory=dict)
    """Rows' heights are in points."""
    table: Area | None = None
    """This table gets filters, and its header row is frozen and repeats in print."""
    frozen_columns: int = 0
    charts: list[PlacedChart] = field(default_factory=list)
    menus: list[Menu] = field(default_factory=list)
    alerts: list[Alert] = field(default_factory=list)
    is_live: bool = False
    """This is True if its quantities may be typed over, for other sheets to follow."""
    page_breaks: list[int] = field(default_factory=list)
    landscape: bool = False
    tab_colour: str = ""
    is_result: bool = True
    """If this is False, it is a plain sheet that belongs to the user once it is written."""

    @property
    def pages_wide(self) -> int:
        """Return how many pages wide it prints. Each page repeats the first column."""
        return 1 + int(sum(self.widths) // _WIDEST_PRINT)
