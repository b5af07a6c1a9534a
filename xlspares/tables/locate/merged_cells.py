"""This fills in the cells under a merged one, and under a name printed once over its batches."""

from collections.abc import Iterator
from dataclasses import replace

from xlspares.cautions import Caution, Concern
from xlspares.tables.grid import Cell, is_blank
from xlspares.tables.locate.rows import Row, TableBody


def filled_down(body: TableBody) -> tuple[TableBody, list[Caution]]:
    """Return the body with each such value copied into all of its rows, and any warnings."""
    layout, grid = body.layout, body.grid
    columns = dict.fromkeys([*body.places.values(), *body.batch_columns])
    gaps = [column for column in columns if not {None, ""}.isdisjoint(body.cells(column))]
    merged_rows = grid.formatting.merged_rows
    merged = {c: [rows for rows in merged_rows(c) if rows.start in layout.body] for c in gaps}
    edits: dict[tuple[int, int], Cell] = {}
    names = {row: rows.start for rows in merged.get(body.name_column, ()) for row in rows}

    def name_of(row: int) -> Cell:
        return grid.cell(names.get(row, row), body.name_column)

    warnings = []
    for column, spans in merged.items():
        shared = []
        for rows in (range(rows.start, min(rows.stop, layout.body.stop)) for rows in spans):
            is_one_record = len(set(map(name_of, rows))) == 1
            # A stock that is merged over a part's batches is their total, and counts once.
            if column not in body.summed or not is_one_record:
                edits |= {(row, column): grid.cell(rows.start, column) for row in rows[1:]}
            shared += [rows] if column in body.summed and not is_one_record else []
        if shared:
            text = "A cell merged over several rows is counted in full for each. Unmerge it if not."
            key = next(key for key, place in body.places.items() if place == column)
            warnings.append(grid.problem(shared[0].start, column, text, key))
    body = _edited(body, edits)
    is_batched = body.batch_columns and body.name_column in gaps
    if edits := dict(_continuations(body)) if is_batched else {}:
        text = "A row with a batch or location but no name is taken as more of the row above it."
        warnings.append(grid.problem(*min(edits), text))
    return _edited(body, edits), list(map(Concern.ASSUMED.caution, warnings))


def _continuations(body: TableBody) -> Iterator[tuple[tuple[int, int], Cell]]:
    name = None
    for row in (Row(body, index) for index in body.rows):
        (own,) = row.cells([body.name_column])
        if name is not None and row.continues and not row.labels:
            yield (row.index, body.name_column), name
        else:
            name = None if is_blank(own) else own


def _edited(body: TableBody, edits: dict[tuple[int, int], Cell]) -> TableBody:
    if not edits:
        return body
    rows = list(body.grid.rows)
    for (row, column), cell in edits.items():
        cells = [*rows[row], *[None] * (column + 1 - len(rows[row]))]
        cells[column] = cell
        rows[row] = cells
    return TableBody(replace(body.layout, grid=replace(body.grid, rows=rows)), body.places)
