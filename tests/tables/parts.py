"""A small parts table of the tests' own, which is read with no planner."""

from dataclasses import replace

from xlspares.tables.grid import Grid
from xlspares.tables.locate.headers import find_layout
from xlspares.tables.reader import read_table
from xlspares.tables.schema import Column, Schema
from xlspares.tables.settings.reading_settings import READING_SETTINGS
from xlspares.tables.settings.resolving import resolve
from xlspares.tables.settings.setting_sources import NamedValue
from xlspares.tables.values import prices
from xlspares.tables.values.column_reader import Conventions
from xlspares.workbook.read.grid_builder import NotedFormatting


def declared(label, kind, **more):
    return Column(label=label, kind=kind, help="", **more)


PART = declared("Part", "text", required=True, names="part")
NAME = declared("Name", "text", is_free_text=True, blank="")
BATCH = declared("Batch", "text", is_aside=True, tells_apart=True, blank="")
PACK = declared("Pack", "whole", blank=1.0)
COST = declared("Cost", "money", pack=PACK, blank=None)
REPAIR = declared("Repair", "money")
STOCK = declared("Stock", "whole", adds_up=True, blank=0.0)
ORDERED = declared("Ordered", "whole", adds_up=True, blank=0.0)
MQR = declared("MQR", "whole")
WAIT = declared("Wait", "number", unit="days")
LIFE = declared("Life", "number", unit="hours", keeps_unit=True)
PARTS = Schema(
    name="Parts",
    columns=(
        PART,
        NAME,
        BATCH,
        COST,
        REPAIR,
        STOCK,
        ORDERED,
        MQR,
        PACK,
        WAIT,
        LIFE,
        *prices.COLUMNS,
    ),
    marks=(COST,),
    unique=(PART,),
    joined_by=PART,
    history=True,
)


def settings_of(**options):
    given = [NamedValue(name, [value]) for name, value in options.items()]
    return resolve(READING_SETTINGS, [given], Conventions())


def layout_of(rows, schema=PARTS, sheet="Parts", formats=(), merges=(), **grid):
    """`formats` has codes by (row, column), and `merges` has pairs of rows and a column."""
    formatting = NotedFormatting()
    for (row, column), code in dict(formats).items():
        formatting.formats[column][row] = code
    for merged_rows, column in merges:
        formatting.merge(merged_rows, column)
    return find_layout(Grid(sheet, rows, formatting=formatting, **grid), schema, {})


def side_of(rows, sheet="Quotes"):
    return layout_of(rows, replace(PARTS, is_joined=True), sheet)


def read(rows, **options):
    return read_table(layout_of(rows), settings_of(**options))


def read_layout(layout, **changes):
    return read_table(replace(layout, **changes), settings_of())


def said(table):
    """Return all the warnings of a table or a ColumnReader, one to a line."""
    return "\n".join(map(str, table.cautions))
