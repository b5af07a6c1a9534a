"""This lays a web page's tables out as sheets.

Titles, a header in a table of its own and the pages of one report all go on one sheet, in order.
A table starts another sheet only if it has a header of its own that differs.
"""

import collections
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from xlspares.workbook.read.grid_builder import Allowance, GridBuilder, check_place
from xlspares.workbook.read.header_guess import is_figure, is_header
from xlspares.workbook.read.html.cells import read_cell
from xlspares.workbook.read.html.parsing import HtmlBox, HtmlRow, HtmlTable, is_hidden, lines_of

_MOST_SETTINGS = 15


@dataclass
class _Block:
    """These rows belong together, as one table or one line of text."""

    rows: list[HtmlRow]
    header: tuple[str, ...] = ()
    width: int = 0
    has_figures: bool = False

    def __post_init__(self) -> None:
        for row in self.rows[:50]:
            texts = [cell.text() for cell in row.cells]
            self.width = max(self.width, sum(_span(cell, "colspan") or 1 for cell in row.cells))
            if not is_header(texts):
                self.has_figures = self.has_figures or any(texts)
            elif not self.has_figures and sum(map(bool, texts)) > max(len(self.header), 1):
                self.header = tuple(filter(None, texts))
        # A few words in a wide table are a heading.
        if 2 * len(self.header) <= self.width and self.has_figures:
            self.header = ()


@dataclass
class _Group:
    table: _Block
    """This is the group's first block that has figures."""
    rows: list[HtmlRow] = field(default_factory=list)


def sheets_of(
    page: HtmlBox, name: str, classes: Mapping[str, str], allowance: Allowance
) -> Iterator[GridBuilder]:
    groups = _grouped(list(_blocks(page)))
    names = [name, *(f"{name} ({number})" for number in range(2, len(groups) + 1))]
    by_width = collections.defaultdict(list)
    for title, group in zip(names, groups, strict=True):
        by_width[group.table.width].append(title)
    for title, group in zip(names, groups, strict=True):
        sheet = GridBuilder(title, allowance)
        if other := next((t for t in by_width[group.table.width] if t != title), ""):
            sheet.warnings = (
                f'Another table has as many columns as "{title}" but other headers, so it is read'
                f' as the sheet "{other}". If they are one list, give them the same headers.',
            )
        _place(group.rows, sheet, classes)
        yield sheet


def _span(cell: HtmlBox, name: str) -> int:
    digits = name in cell.attributes and re.match(r"\s*([0-9]{1,12})", cell.attributes[name])
    return int(digits[1]) if digits else 1


def _blocks(box: HtmlBox) -> Iterator[_Block]:
    for is_text, pieces in itertools.groupby(box.content, lambda piece: isinstance(piece, str)):
        if is_text:
            lines = lines_of("".join(map(str, pieces)))
            yield from (_Block([HtmlRow(cells=[HtmlBox({}, [line])])]) for line in lines)
            continue
        for table in (piece for piece in pieces if isinstance(piece, HtmlTable)):
            for is_layout, rows in itertools.groupby(table.rows, _is_layout):
                if is_layout:
                    yield from (b for row in rows for cell in row.cells for b in _blocks(cell))
                else:
                    yield _Block(list(rows))


def _is_layout(row: HtmlRow) -> bool:
    """Tell whether a row only positions other tables. A record may hold a small table too."""
    inner = [table for cell in row.cells for table in cell.tables]
    if not inner or all(_filled(table) <= 1 for table in inner):
        return False
    own = [text for cell in row.cells if (text := cell.text(with_tables=False))]
    is_small = sum(map(_filled, inner)) <= 20
    return not (is_small and len(own) > 1 and any(map(is_figure, own)))


def _filled(table: HtmlTable) -> int:
    cells = (cell for row in table.rows for cell in row.cells)
    return sum(bool(c.text(with_tables=False)) + sum(map(_filled, c.tables)) for c in cells)


def _grouped(blocks: Sequence[_Block]) -> list[_Group]:
    groups: list[_Group] = []
    waiting: list[_Block] = []
    last = None
    for block in blocks:
        if not block.has_figures:
            waiting.append(block)
            continue
        above = (b.header for b in reversed(waiting) if b.header and b.width >= block.width)
        block.header = block.header or next(above, ())
        if block.header:
            group = next((g for g in groups if g.table.header == block.header), None)
        else:
            group = next((g for g in reversed(groups) if g.table.width == block.width), last)
        if group is None and last and _is_preamble(last, block):
            group, last.table = last, block
        if group is None:
            groups.append(group := _Group(block))
        group.rows += (row for part in (*waiting, block) for row in part.rows)
        waiting, last = [], group
    if last is None:
        return [_Group(_Block([]), [row for block in waiting for row in block.rows])]
    for block in waiting:
        if block.width == last.table.width:
            last.rows += block.rows
        elif block.width <= 1:
            last.rows += [HtmlRow(), *block.rows]
        else:
            groups.append(_Group(block, block.rows))
    return groups


def _is_preamble(group: _Group, block: _Block) -> bool:
    """Tell whether the group is a few labels and values, such as a budget, before a list."""
    is_narrow = group.table.width <= 2 < block.width
    return len(group.rows) <= _MOST_SETTINGS and (is_narrow or not group.table.header)


def _place(rows: Sequence[HtmlRow], sheet: GridBuilder, classes: Mapping[str, str]) -> None:
    covered: dict[int, int] = {}
    """This holds, for each column, the first row that no cell from above reaches."""
    for index, row in enumerate(rows):
        if is_hidden(row.attributes):
            sheet.hidden_rows.add(index)
        column = 0
        for cell in row.cells:
            while covered.get(column, 0) > index:
                column += 1
            value, code = read_cell(cell.text(), cell.attributes, classes)
            if value != "":
                sheet.put(index, column, value, code)
            across, down = _span(cell, "colspan") or 1, _span(cell, "rowspan")
            check_place(sheet.name, index, column + across - 1)
            if down != 1:
                # A cell ends with its thead or tbody, and a span of 0 reaches that far.
                end, furthest = index + 1, min(index + down, len(rows)) if down else len(rows)
                while end < furthest and rows[end].group == row.group:
                    end += 1
                sheet.allowance.spend(sheet.name, (end - index) * across)
                covered.update(dict.fromkeys(range(column, column + across), end))
                # Office uses spans to save space too, and marks those as no merge.
                if not re.search(r"mso-ignore:[^;]*rowspan", cell.attributes.get("style", "")):
                    sheet.formatting.merge(range(index, end), column)
            column += across
