"""This finds units that stand apart from a header: in their own column, or in a report's title."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlspares.errors import Problem
from xlspares.tables.grid import is_blank, text_of
from xlspares.tables.locate.layout import Layout
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.units import USE_WORDS, time_word
from xlspares.tables.values.column_reader import ColumnReader

_SCALE = re.compile(r"\b(thousands?|millions?|lakhs?)\b|['’]000|\b000s\b")
_SPEAKS_OF_FIGURES = re.compile(r"\b(in|prices?|costs?|values?|amounts?|figures)\b|['’]000")


def unit_column(layout: Layout, reader: ColumnReader, at: int, rows: Sequence[int]) -> int | None:
    """Return the column of units for a time whose header has none: the next, or the only one."""
    measure = reader.match.measure
    if reader.entry.unit not in ("days", "hours") or measure.unit or measure.kept_unit:
        return None
    read = layout.matched(lambda entry: not entry.is_aside)
    found = []
    for column in (c for c in layout.headers if c not in (*read, *layout.period_columns)):
        words = {text_of(cell).casefold() for cell in set(layout.grid.column(column, rows))} - {""}
        if words and all(time_word(word) or word in USE_WORDS for word in words):
            found.append(column)
    is_its_own = len(found) == 1 and (found[0] - 1 not in read or reader.entry.keeps_unit)
    is_unit = is_its_own and re.search("unit|uom", in_english(layout.header(found[0])))
    return at + 1 if at + 1 in found else found[0] if is_unit else None


def with_units(reader: ColumnReader, units: Sequence[str]) -> ColumnReader:
    """Take one unit for all rows as the header's, or else read each cell with its own unit."""
    if len(kinds := set(map(str.casefold, units)) - {""}) == 1:
        return replace(reader, match=replace(reader.match, stated=kinds.pop()))
    cells = zip(reader.cells, units, strict=True)
    return replace(reader, cells=[c if is_blank(c) else f"{text_of(c)} {u}" for c, u in cells])


def scale_in_title(layout: Layout) -> Iterator[Problem]:
    for row in range(layout.header_rows.start)[-20:]:
        cells = layout.grid.rows[row]
        for column, text in ((c, t) for c, t in enumerate(cells) if isinstance(t, str)):
            english = in_english(text[:200])
            is_label = re.search(r"budget|target", english)
            if not is_label and _SPEAKS_OF_FIGURES.search(english) and _SCALE.search(english):
                warning = (
                    "This speaks of a scale, but the prices are taken as typed. To apply one, put"
                    ' it in their header, as in "Unit cost (thousands)".'
                )
                yield layout.grid.problem(row, column, warning)
                return
