"""This reads the user's headers, units and defaults for our columns, from options or a sheet."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlspares.errors import Problem
from xlspares.tables.grid import Cell, Grid, is_blank, text_of
from xlspares.tables.schema import Column, Schema
from xlspares.tables.text.header_names import canonical, names_of, unit_in

COLUMNS_SHEET = "Columns"
SHEET_ROW = "Sheet"
"""The row of a Columns sheet that has this name chooses a table's sheet."""
HEADINGS = {
    "name": ("Our column", "Our name", "Column", "Name", "Field", "xlspares column", "xlspares"),
    "header": ("Your header", "Your column", "Header", "Their header", "My header", "My column"),
    "unit": ("Unit", "Units"),
    "default": ("Default", "Default value"),
    "table": ("Table",),
}
_ROWS_SEARCHED = 12


@dataclass(frozen=True)
class ColumnMapping:
    """This gives a header or a default for the column that we call `name`, perhaps with a unit."""

    name: str
    value: Cell
    """This is the default, or else a header or column letter, perhaps after `Sheet!`."""
    unit: str = ""
    table: str = ""
    """Only this table is meant, if one is named."""
    sheet: str = ""
    cell: str = ""

    @classmethod
    def of(cls, name: str, value: Cell, tables: Iterable[str] = ()) -> "ColumnMapping":
        """Read an option, whose name may start with a table's, as Removals!Date does."""
        found = re.fullmatch(r"(.+?) ?[!.:] ?(.+)", name)
        table = next((t for t in tables if found and canonical(t) == canonical(found[1])), "")
        name = found[2] if found and table else name
        return cls(name, value, unit_in(name), table)

    def entry_in(self, schema: Schema) -> Column | None:
        if self.table and canonical(self.table) != canonical(schema.name):
            return None
        match = names_of(schema.columns).match([self.name])
        return match.entry if match and isinstance(match.entry, Column) else None

    def problem(self, text: str) -> Problem:
        return Problem(text, self.sheet, self.cell)

    def locate(self, _: int, text: str) -> Problem:
        return self.problem(text)


@dataclass(frozen=True)
class ColumnMappings:
    """This holds all that the user has mapped. Of two for the same column, the first wins."""

    headers: tuple[ColumnMapping, ...] = ()
    defaults: tuple[ColumnMapping, ...] = ()
    sheets: tuple[ColumnMapping, ...] = ()

    @classmethod
    def of(
        cls, headers: Mapping[str, str], defaults: Mapping[str, Any], tables: Sequence[str]
    ) -> "ColumnMappings":
        given = (
            tuple(ColumnMapping.of(name, value, tables) for name, value in options.items())
            for options in (headers, defaults)
        )
        return cls(*given)

    def then(self, later: "ColumnMappings") -> "ColumnMappings":
        pairs = zip(vars(self).values(), vars(later).values(), strict=True)
        return ColumnMappings(*(first + second for first, second in pairs))


def by_key(mappings: Iterable[ColumnMapping], schema: Schema) -> dict[str, ColumnMapping]:
    found: dict[str, ColumnMapping] = {}
    for mapping in sorted(mappings, key=lambda mapping: (bool(mapping.sheet), not mapping.table)):
        if entry := mapping.entry_in(schema):
            found.setdefault(entry.key, mapping)
    return found


def headings_of(grid: Grid) -> tuple[int, dict[str, int]] | None:
    """Return the header row and the columns of a Columns sheet, or None for any other sheet."""
    if not canonical(grid.name).startswith(canonical(COLUMNS_SHEET)):
        return None
    keys = {canonical(name): key for key, names in HEADINGS.items() for name in names}
    for row, cells in enumerate(grid.rows[:_ROWS_SEARCHED]):
        named = ((keys.get(canonical(text_of(cell))), at) for at, cell in enumerate(cells))
        columns = {key: at for key, at in reversed(list(named)) if key}
        if columns.get("header"):
            return row, {"name": columns["header"] - 1} | columns
    return None


def rows_of(grid: Grid) -> Iterator[tuple[int, dict[str, Cell], dict[str, str]]]:
    """Yield each named row of a Columns sheet, with its cells and their addresses by heading."""
    header, columns = headings_of(grid) or (len(grid.rows), {})
    for row in range(header + 1, len(grid.rows)):
        cells = dict.fromkeys(HEADINGS) | {key: grid.cell(row, at) for key, at in columns.items()}
        if not is_blank(cells["name"]):
            yield row, cells, {key: grid.address(row, at) for key, at in columns.items()}


def mappings_on(grids: Iterable[Grid]) -> ColumnMappings:
    headers, defaults, sheets = [], [], []
    for grid in grids:
        for _, cells, addresses in rows_of(grid):
            texts = {key: text_of(cell) for key, cell in cells.items()}
            name, header, unit = texts["name"], texts["header"], texts["unit"]
            place = texts["table"], grid.name, addresses["header"]
            mapping = ColumnMapping(name, header, unit or unit_in(name), *place)
            if canonical(name) == canonical(SHEET_ROW):
                sheets += [mapping] if header else []
            elif header:
                headers.append(mapping)
            elif unit:
                headers.append(replace(mapping, cell=addresses["unit"]))
            if not is_blank(cells["default"]):
                defaults.append(replace(mapping, value=cells["default"], cell=addresses["default"]))
    return ColumnMappings(tuple(headers), tuple(defaults), tuple(sheets))
