"""This writes a page's cells as sheet markup, a block of rows at a time.

XlsxWriter makes several calls for each cell, and this is about ten times faster. Text is inline, so
the workbook's own shared strings are left alone and no text is ever taken for a formula.
"""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlspares.tables.grid import ERROR_TEXTS, Cell, CellError, column_letters
from xlspares.workbook.ooxml.markup import escape
from xlspares.workbook.ooxml.write.styles import StyleSheet
from xlspares.workbook.pages.input_copies import CopiedPage
from xlspares.workbook.pages.page import Area, Page, Strip

_BLOCK, _SAMPLE = 1024, 32
_LONGEST_TEXT = 32_767
_SPECIAL = re.compile(r"[&<>\0-\x1f\ud800-\udfff\ufffe\uffff]|_x[0-9A-Fa-f]{4}_|^ | $")
_NOT_IN_XML = re.compile(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LATER_FUNCTION = re.compile(r"\b[A-Z]+\.DIST\(")
"""A file must mark these functions, which came after Excel 2007."""
_CLASSIC_ERRORS = {
    text for text in ERROR_TEXTS if text[:4] in ("#NUL", "#DIV", "#VAL", "#REF", "#NAM", "#NUM")
}


def sheet_markup(page: Page, frame: str, styles: StyleSheet) -> Iterator[bytes]:
    """Yield a page's markup. `frame` is its sheet from the skeleton, which has no cells."""
    strips = sorted(_with_covered_cells(page.strips), key=lambda strip: strip.column)
    height = max((s.row + len(s.values) for s in strips), default=1)
    height = max(height, max(page.heights, default=0) + 1)
    extent = Area(0, 0, height - 1, strips[-1].column if strips else 0).address()
    head, tail = re.split(r"<sheetData/>|<sheetData>.*</sheetData>", frame, flags=re.DOTALL)
    head = re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="{extent}"', head)
    copy = page if isinstance(page, CopiedPage) else CopiedPage(page.name)
    formatted = functools.cache(lambda base, code: styles.index(replace(base, number_format=code)))
    yield f"{head}<sheetData>".encode()
    for top in range(0, height, _BLOCK):
        rows = range(top, min(top + _BLOCK, height))
        numbers = [str(row + 1) for row in rows]
        openings = [f'<row r="{number}">' for number in numbers]
        for row in page.heights.keys() & set(rows):
            points = page.heights[row]
            openings[row - top] = f'<row r="{row + 1}" ht="{points:.2f}" customHeight="1">'
        for row in copy.hidden_rows.intersection(rows):
            openings[row - top] = f'<row r="{row + 1}" hidden="1">'
        shown = [s for s in strips if max(s.row, top) < min(s.row + len(s.values), rows.stop)]
        # A row is its opening, three pieces for each strip, and its end.
        width = 3 * len(shown) + 2
        pieces = [""] * (width * len(rows))
        pieces[::width], pieces[width - 1 :: width] = openings, ["</row>"] * len(rows)
        for place, strip in enumerate(shown):
            first, last = max(strip.row, top), min(strip.row + len(strip.values), rows.stop)
            values = strip.values[first - strip.row : last - strip.row]
            own = numbers[first - top : last - top]
            style = styles.index(strip.style)
            starts, own, ends = _cells(strip, values, own, style, page.is_result)
            formats = copy.number_formats.get(strip.column, {})
            for row in range(first, last) if formats else ():
                if row in formats:
                    new = f' s="{formatted(strip.style, formats[row])}"'
                    ends[row - first] = ends[row - first].replace(f' s="{style}"', new, 1)
            for at, texts in enumerate((starts, own, ends), (first - top) * width + 3 * place + 1):
                pieces[at : (last - top) * width : width] = texts
        yield "".join(pieces).encode()
    merged = [s.area for s in strips if s.span > 1] + copy.merged
    if merged:
        merges = "".join(f'<mergeCell ref="{area.address()}"/>' for area in merged)
        merges = f'<mergeCells count="{len(merged)}">{merges}</mergeCells>'
        tail = re.sub(r"^(<autoFilter[^>]*/>)?", rf"\1{merges}", tail)
    if page.alerts:
        tail = re.sub(r'dxfId="\d+"', f'dxfId="{styles.alert()}"', tail)
    yield b"</sheetData>" + tail.encode()


def _with_covered_cells(strips: Sequence[Strip]) -> Iterator[Strip]:
    """Add the cells under each merged one, which need its style or its rule stops short."""
    for strip in strips:
        yield strip
        for offset in range(1, strip.span):
            yield Strip(strip.row, strip.column + offset, [None], strip.style)


def _cells(
    strip: Strip, values: Sequence[Cell], rows: list[str], style: int, with_blanks: bool
) -> tuple[list[str], list[str], list[str]]:
    """Return each cell's markup in three pieces: before its row number, that, and the rest."""
    starts, middle = [f'<c r="{column_letters(strip.column)}'] * len(rows), f'" s="{style}"'
    if strip.formula:
        pieces = escape(_LATER_FUNCTION.sub(r"_xlfn.\g<0>", strip.formula)).split("{row}")
        ends = [
            f'{middle} t="str"><f>{row.join(pieces)}</f><v>{escape(value)}</v></c>'
            if isinstance(value, str)
            else f"{middle}><f>{row.join(pieces)}</f><v>{value or 0!r}</v></c>"
            for row, value in zip(rows, values, strict=True)
        ]
        return starts, rows, ends
    kinds = set(map(type, values))
    if bool in kinds:  # True equals 1, and would be taken for it below.
        ends = [middle + _content(value) for value in values]
    elif kinds == {float} and len(set(values[:_SAMPLE])) == _SAMPLE:  # Few repeat.
        ends = [f"{middle}><v>{value!r}</v></c>" for value in values]
    else:
        distinct = set(values)
        known = {v: f"{middle}><v>{v!r}</v></c>" for v in distinct if type(v) in (float, int)}
        known |= {value: middle + _content(value) for value in distinct - known.keys()}
        ends = list(map(known.__getitem__, values))
    if type(None) in kinds and not with_blanks:
        starts, rows, ends = (
            ["" if value is None else text for text, value in zip(texts, values, strict=True)]
            for texts in (starts, rows, ends)
        )
    return starts, rows, ends


def _content(value: Cell) -> str:
    """Return the part of a cell's markup that follows its style."""
    if isinstance(value, str):
        text, space = value[:_LONGEST_TEXT], ""
        if _SPECIAL.search(text):
            text = escape(_NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
            space = ' xml:space="preserve"'
        return f' t="inlineStr"><is><t{space}>{text}</t></is></c>'
    if value is None:
        return "/>"
    if isinstance(value, CellError):
        return f' t="e"><v>{value.text if value.text in _CLASSIC_ERRORS else "#N/A"}</v></c>'
    return f' t="b"><v>{value:d}</v></c>' if isinstance(value, bool) else f"><v>{value!r}</v></c>"
