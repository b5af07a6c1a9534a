"""This reads CSV and other delimited text, with whatever separator it was saved with."""

import collections
import csv
import io
import itertools
import re
from pathlib import PurePath

from xlspares.errors import InputError
from xlspares.tables import limits
from xlspares.tables.grid import ERROR_TEXTS, Cell, CellError, Grid
from xlspares.workbook.read.csv.quoting import split_rows
from xlspares.workbook.read.csv.shifted_rows import check_widths

_SEPARATORS = "\t;,|"
_SAMPLE = 100_000


def read_text(text: str, file_name: str, warnings: tuple[str, ...]) -> Grid:
    name = PurePath(file_name).stem
    is_binary = len(re.findall(r"[\0-\x08]", text[:1000])) > 2
    if is_binary or re.match(r"\s*(<[?!]?[a-zA-Z]|%PDF|\{\\rtf)", text):
        raise InputError(
            f"{file_name} is not a workbook or a CSV file. If Excel opens it, save it from there as"
            " .xlsx."
        )
    declared = re.match(r'"?sep=(.)"?.*(\r\n|\r|\n)', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text[:_SAMPLE])
    limits.check_size(name, max(text.count("\n"), text.count("\r")), text.count(separator))
    rows, doubts = split_rows(text, separator, name, first_line=2 if declared else 1)
    doubts += check_widths(rows, separator, name)
    if "#" in text or '="' in text:
        rows = [[_cell(cell) if cell[:1] in ("#", "=") else cell for cell in row] for row in rows]
    mark = {",": ".", ";": ","}.get(separator, "")
    return Grid(name, rows, decimal_mark=mark, warnings=(*warnings, *doubts))


def _separator(sample: str) -> str:
    """Return the separator that most often gives rows of one width, above all in a header."""

    def fit(separator: str) -> tuple[bool, int, bool]:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        rows = [row for row in itertools.islice(reader, 300) if len(row) > 1 and row[0][:1] != "#"]
        if not rows:
            return False, 0, separator == ","
        width, count = collections.Counter(map(len, rows)).most_common(1)[0]
        # Decimal commas split every row of figures alike, but not the header.
        headed = any(
            len(row) >= width and sum(bool(re.match(r"\s*[^\W\d]", c)) for c in row) > 1
            for row in rows[:30]
        )
        return headed and count > 1, count * min(width, 3), False

    return max(_SEPARATORS, key=fit)


def _cell(text: str) -> Cell:
    if text.strip() in ERROR_TEXTS:
        return CellError(text.strip())
    # Exports write ="0112233" so that a spreadsheet keeps the zero.
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text
