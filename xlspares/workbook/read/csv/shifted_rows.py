"""This finds rows whose cells were shifted by a separator that should have been in quotes."""

import collections
import itertools
import re
from collections.abc import Iterator, Sequence

from xlspares.errors import InputError, Problem
from xlspares.tables.grid import column_letters
from xlspares.workbook.read.header_guess import is_figure, is_header

Row = Sequence[str]
_SEARCHED = 50


def check_widths(rows: Sequence[Row], separator: str, name: str) -> list[Problem]:
    """Refuse rows that overrun the header, and return warnings where only an empty cell does."""
    lengths = collections.Counter(map(len, filter(None, rows)))
    header = _find_header(rows, lengths) if len(lengths) > 1 else None
    if header is None:
        return []
    over, padded = [], []
    for index, head, width in _long_rows(rows, header):
        row = rows[index]
        beyond = [cell for cell in row[width:] if cell.strip()]
        if not beyond:
            if 2 * lengths[len(head)] > lengths.total() and _splits_thousands(row, separator):
                padded.append((index, width))
        elif row[width].strip() or (is_figure(beyond[0]) and not any(head[width:])):
            over.append((index, width))
    remedy = f'Put quotes round any cell that holds a "{separator}".'

    def problem(place: tuple[int, int], fault: str) -> Problem:
        return Problem(f"{fault} {remedy}", name, f"{column_letters(place[1])}{place[0] + 1}")

    if over and _is_surely_header(rows, header, [index for index, _ in over], separator):
        raise InputError(problem(at, "The row has more cells than the header.") for at in over)
    fault = "The row has more cells than the others, so a figure may have been split in two."
    return [problem(at, fault) for at in padded[:3]]


def _table_part(row: Row) -> Row:
    """Return a header without its empty end, or any settings after an empty column."""
    texts = [cell.strip() for cell in row]
    for gap in range(1, len(texts) - 2):
        label, value = texts[gap + 1 : gap + 3]
        is_gap = not texts[gap] and any(texts[:gap])
        if is_gap and label and not is_figure(label) and is_figure(value):
            texts = texts[:gap]
            break
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _find_header(rows: Sequence[Row], lengths: collections.Counter[int]) -> int | None:
    """Find the fullest row of names, preferring one that is as wide as most rows."""
    parts = {i: _table_part(row) for i, row in enumerate(rows[:_SEARCHED]) if not _is_comment(row)}
    named = [index for index, part in parts.items() if is_header(part)]
    usual = max(lengths, key=lambda length: (length > 1, lengths[length], length))
    records = (i for i, part in parts.items() if i not in named and sum(map(bool, part)) > 2)
    below_names = (i for i in records if len(rows[i]) == usual and named and i > named[0])
    first = next(below_names, _SEARCHED)
    above = [index for index in named if index < first]

    def fit(index: int) -> tuple[bool, int]:
        filled = sum(map(bool, parts[index]))
        return usual in (len(rows[index]), len(parts[index])) and 2 * filled > usual, filled

    return max(above, key=fit, default=None)


def _is_comment(row: Row) -> bool:
    return not row or (row[0][:1] == "#" and row[0].strip() != "#")


def _long_rows(rows: Sequence[Row], header: int) -> Iterator[tuple[int, Row, int]]:
    """Yield each record that is longer than its header, with that header and its width."""
    head = rows[header]
    width = len(_table_part(head))
    for index in range(header + 1, len(rows)):
        row = rows[index]
        if len(row) <= width or len(row) == len(head) or _is_comment(row):
            continue
        if is_header(part := _table_part(row)):
            # More of the header, or that of another table. Otherwise it is a title or a note.
            starts = index == header + 1 or not any(rows[index - 1])
            if starts and len(part) > width:
                head, width = row, len(part)
        elif len(row) < len(head) and not any(head[width:]):
            continue
        elif width < 3 or sum(bool(cell.strip()) for cell in row[:width]) > 1:
            yield index, head, width


def _splits_thousands(row: Row, separator: str) -> bool:
    pairs = (f"{first},{second}" for first, second in itertools.pairwise(row))
    split = re.compile(r"[^\w]*(?:RM ?)?[1-9][0-9]{0,2},[0-9]{3}(\.[0-9]+)?")
    return separator == "," and any(map(split.fullmatch, pairs))


def _is_surely_header(rows: Sequence[Row], header: int, over: list[int], separator: str) -> bool:
    """Rule out that the row is a title, over a table with no header or one of figures."""
    width, first = len(_table_part(rows[header])), over[0]
    body = [row for row in rows[header + 1 :] if any(row) and not is_header(row)]
    below = rows[first + 1] if first + 1 < len(rows) else ()
    pairs = zip(rows[first], below, strict=False)
    words = sum(bool(a.strip()) and not is_figure(a) and is_figure(b) for a, b in pairs)
    fits = any(len(row) == width for row in body)
    if words and len(below) == len(rows[first]) and (width < 3 or not fits):
        return False
    if width >= 3 or (width == 2 and fits):
        return True
    split = [rows[index] for index in over]
    is_decimal = fits and separator == "," and all("".join(row).isdecimal() for row in split)
    return is_decimal or all(_splits_thousands(row, separator) for row in split)
