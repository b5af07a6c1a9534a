"""This finds a table's header: its main row, and the rows below and above that belong to it."""

import collections
import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from xlspares.tables.grid import Cell, CellError, Grid, column_index, is_blank, text_of
from xlspares.tables.locate.layout import Headers, Layout
from xlspares.tables.schema import NUMERIC, Column, Schema
from xlspares.tables.settings.column_mapping import ColumnMapping
from xlspares.tables.text.header_names import canonical, match_as, names_of, plain_name
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.numbers import numeral
from xlspares.tables.text.periods import find_periods
from xlspares.tables.text.units import time_unit

_ROWS_SEARCHED = 200
_MOST_ROWS_BELOW = 8
_MOST_ROWS_ABOVE = 2
_NUMERIC = (*NUMERIC, "date")
_LETTERS = re.compile("[A-Z]{1,2}")


def find_layout(grid: Grid, schema: Schema, mappings: Mapping[str, ColumnMapping]) -> Layout | None:
    """Return the layout under the schema's likeliest header. `mappings` are by column key."""
    mapped = {key: _on_sheet(grid, mapping) for key, mapping in mappings.items()}
    main = _main_row(grid, schema, mapped)
    if (first := _bare_start(grid, schema, mapped, main)) is not None:
        return _read_header(grid, schema, mapped, first, range(first, first))
    if main is None:
        return None
    stop = _last_header_row(_read_header(grid, schema, mapped, main, range(main, main + 1))) + 1
    layout = _read_header(grid, schema, mapped, main, range(main, stop))
    for top in reversed(range(main)[-_MOST_ROWS_ABOVE:]):
        taller = _read_header(grid, schema, mapped, main, range(top, stop))
        if not any(rule(layout, taller) for rule in ROWS_ABOVE):
            break
        layout = taller
    return layout


def _on_sheet(grid: Grid, mapping: ColumnMapping) -> ColumnMapping:
    """Return the mapping without this sheet's name before its header."""
    sheet, sign, header = text_of(mapping.value).partition("!")
    is_here = sign and canonical(sheet) == canonical(grid.name)
    return replace(mapping, value=header if is_here else text_of(mapping.value))


def _filled_rows(grid: Grid) -> Iterator[int]:
    filled = (row for row, cells in enumerate(grid.rows) if not all(map(is_blank, cells)))
    return itertools.islice(filled, _ROWS_SEARCHED)


def _bare_start(
    grid: Grid, schema: Schema, mapped: Mapping[str, ColumnMapping], main: int | None
) -> int | None:
    """Return the first row of a table with no header, whose figures the user named by letter."""
    figures = (c.key for c in schema.columns if c.kind in _NUMERIC and c.key in mapped)
    letters = [mapped[key].value for key in figures if _LETTERS.fullmatch(mapped[key].value)]
    columns = [column for text in letters if (column := column_index(text) - grid.left) >= 0]
    rows = (r for r in _filled_rows(grid) if all(_is_value(grid.cell(r, c)) for c in columns))
    first = next(rows, None) if columns else None
    return first if first is not None and (main is None or main >= first) else None


def _main_row(grid: Grid, schema: Schema, mapped: Mapping[str, ColumnMapping]) -> int | None:
    """Return the first row that names the most columns, before the figures start."""
    named = names_of(schema.columns)
    wanted = {canonical(mapping.value) for mapping in mapped.values()} - {""}
    required = sum(column.required for column in schema.columns)
    best = -1
    main = None
    for row in _filled_rows(grid):
        cells = grid.rows[row]
        texts = [c for c in cells if isinstance(c, str) and c[:1] not in "0123456789"]
        can_win = len(texts) > best or wanted
        found = {text: match for text in texts if can_win and (match := named.match([text]))}
        if found and any(map(_is_value, cells)):
            # A word such as Failed in a row of figures is a value, if its column has it again.
            found = {t: match for t, match in found.items() if not _recurs(grid, row, t)}
        score = len({match.entry.key for match in found.values()})
        if wanted:
            score += sum(bool({canonical(t), canonical(plain_name(t))} & wanted) for t in texts)
        if score > best and (score or len(texts) > 1):
            best = score
            main = row
        elif best > required and any(map(_is_value, cells)):
            break
    return main


def _recurs(grid: Grid, row: int, text: str) -> bool:
    cells = grid.rows[row]
    column, near = cells.index(text), range(max(row - 30, 0), min(row + 30, len(grid.rows)))
    if any(grid.cell(other, column) == text and grid.rows[other] != cells for other in near):
        return True
    # A header has text where the next row has a figure.
    below = grid.rows[min(row + 1, len(grid.rows) - 1)]
    figures = [list(map(_is_value, some)) for some in (cells, below)]
    return figures[0] == figures[1] and any(figures[0])


def _last_header_row(layout: Layout) -> int:
    numeric = layout.matched(lambda entry: entry.kind in _NUMERIC)
    last = layout.main_row
    for row in layout.body[:_MOST_ROWS_BELOW]:
        if all(map(is_blank, layout.grid.rows[row])):
            continue
        cells = (layout.grid.cell(row, column) for column in numeric)
        has_figures = any(_is_value(cell) or isinstance(cell, CellError) for cell in cells)
        is_record = has_figures and not _annotates(layout, row, last > layout.main_row)
        if is_record or not any(rule(layout, row) for rule in ROWS_BELOW):
            break
        last = row
    return last


def _annotates(layout: Layout, row: int, is_tall: bool) -> bool:
    """Return whether a nameless row has a unit or, under a tall header, a remark for a figure."""
    texts = map(text_of, layout.grid.rows[row])
    is_unit = any(re.fullmatch(r"[(\[]\D+[)\]]", text) or time_unit(text) for text in texts)
    cells = (layout.grid.cell(row, c) for c in layout.matched(lambda e: e.kind in _NUMERIC))
    is_remark = is_tall and any(not (is_blank(cell) or _is_value(cell)) for cell in cells)
    return (is_unit or is_remark) and names_no_record(layout, row)


def names_no_record(layout: Layout, row: int) -> bool:
    """Return whether the row is blank where a record's name would be, as a row of remarks is."""
    columns = _identifiers(layout)
    return bool(columns) and all(is_blank(layout.grid.cell(row, column)) for column in columns)


def is_ruled_line(layout: Layout, row: int) -> bool:
    """Return whether the row is a printed report's line of dashes."""
    return not any(text_of(cell).strip("-–—=_") for cell in layout.grid.rows[row])


def holds_units_or_names(layout: Layout, row: int) -> bool:
    """Return whether the row has units, brackets or known names. One alone could name a record."""
    named = names_of(layout.schema.columns)
    texts = (cell for cell in layout.grid.rows[row] if isinstance(cell, str) and cell.strip())
    signs = [text for text in texts if time_unit(text) or text[0] in "([" or named.match([text])]
    return len(signs) > (1 if _identifiers(layout) else 0)


def completes_names(layout: Layout, row: int) -> bool:
    """Return whether the row ends a name that the header starts, as `number` does under `Part`."""
    return any(
        isinstance(half := layout.grid.cell(row, column), str)
        and canonical(half)
        and names_of(layout.schema.columns).match([f"{layout.header(column)} {half}"])
        for column in layout.headers
    )


def names_more_columns(layout: Layout, taller: Layout) -> bool:
    """Return whether the row above holds more of the columns' names, or their first halves."""
    return taller.score > layout.score


def groups_columns(layout: Layout, taller: Layout) -> bool:
    """Return whether the row above has short headings for groups of columns, and spoils no name."""
    cells = [cell for cell in taller.grid.rows[taller.header_rows[0]] if not is_blank(cell)]
    are_headings = all(len(text_of(cell)) < 25 and not _is_value(cell) for cell in cells)
    are_headings &= not any(re.match(r"page\W*[0-9]", in_english(text_of(c))) for c in cells)
    return len(cells) > 1 and are_headings and taller.score >= layout.score


# A row joins the header if any rule holds. One below it must also hold no figures.
ROWS_BELOW = (names_no_record, is_ruled_line, holds_units_or_names, completes_names)
ROWS_ABOVE = (names_more_columns, groups_columns)


def _identifiers(layout: Layout) -> list[int]:
    return layout.matched(lambda entry: entry.kind == "text" and entry.required)


def _is_value(cell: Cell) -> bool:
    if isinstance(cell, str):
        return numeral(cell) is not None
    return cell is not None and not isinstance(cell, CellError)


def _stack(grid: Grid, rows: range) -> Headers:
    """Return each column's header cells, carrying a merged cell right from its first column."""
    headers: Headers = {}
    carried: list[Cell] = []
    for column in range(max(len(grid.rows[row]) for row in rows)):
        cells = grid.column(column, rows)
        first = next((i for i, cell in enumerate(cells) if not is_blank(cell)), None)
        if first is None:
            carried = []
            continue
        spans = not all(map(is_blank, carried[first:]))
        carried = carried[:first] + cells[first:] if spans else cells
        headers[column] = [cell for cell in carried if not is_blank(cell)]
    return headers


def _read_header(
    grid: Grid, schema: Schema, mapped: Mapping[str, ColumnMapping], main: int, rows: range
) -> Layout:
    headers = _stack(grid, rows) if rows else {c: [] for c in range(len(grid.rows[main]))}
    lines = {column: [text_of(cell) for cell in cells] for column, cells in headers.items()}
    matches = collections.defaultdict(list)
    chosen = {key for key, mapping in mapped.items() if mapping.value}
    for entry in (entry for entry in schema.columns if entry.key in chosen):
        mapping = mapped[entry.key]
        if (at := _mapped_column(grid, lines, mapping.value)) is not None:
            matches[entry.key].append((at, match_as(entry, lines.pop(at, []), mapping.unit)))
        elif entry.key == schema.join_key:
            chosen.remove(entry.key)  # The header may be another sheet's.
    periods = find_periods({c: headers[c] for c in lines}) if schema.history else None
    if periods and not periods.kind and len(periods.columns) < 3:
        periods = None
    for column in (unclaimed := lines.keys() - set(periods.columns if periods else ())):
        match = names_of(schema.columns).match(lines[column])
        is_label = _is_value(grid.cell(main, column + 1)) and column + 1 in unclaimed
        if match and isinstance(match.entry, Column) and match.entry.is_lenient and is_label:
            continue  # Lead time, with 30 beside it, heads the settings and not a column.
        if match and (key := match.entry.key) not in chosen:
            stated = mapped[key].unit if key in mapped else ""
            matches[key].append((column, replace(match, stated=stated) if stated else match))
    ranked = {
        key: sorted(found, key=lambda f: (f[1].is_loose, f[1].rank, f[0]))
        for key, found in matches.items()
    }
    return Layout(grid, schema, main, rows, headers, ranked, periods)


def _mapped_column(grid: Grid, lines: Mapping[int, list[str]], header: str) -> int | None:
    forms: Sequence[tuple[Callable[[str], str], str]] = (
        (lambda text: text.strip(), header.strip()),
        (canonical, canonical(header)),
        (lambda text: canonical(plain_name(text)), canonical(header)),
    )
    for form, name in forms:
        for column, texts in lines.items():
            if name and name in map(form, (" ".join(texts), *texts)):
                return column
    at = column_index(header.strip()) - grid.left if re.fullmatch(r"\s*[A-Z]+\s*", header) else -1
    return at if 0 <= at <= max(lines, default=0) + 1 else None
