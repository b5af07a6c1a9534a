"""This turns one column's cells into a checked array, by the kind of value that it holds."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlspares.cautions import Concern
from xlspares.tables.grid import Cell, CellError, is_blank, text_of
from xlspares.tables.schema import Entry
from xlspares.tables.text.dates import ORDERS, read_date
from xlspares.tables.text.header_names import canonical
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.number_formats import digit_mask, masked
from xlspares.tables.text.periods import read_month
from xlspares.tables.values.column_reader import ColumnReader
from xlspares.tables.values.number_cells import read_numbers

_YES = ("1", "yes", "y", "true", "x")
_FLAGS = {word: word in _YES for word in (*_YES, "0", "no", "n", "false")}
_MANGLED = re.compile(
    r"\d([.,]\d+)?E\+\d\d|\d{1,2}-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
)
_MAYBE_MANGLED = re.compile(r"E\+|-[A-Z][a-z]{2}\b")


def read_values(reader: ColumnReader) -> NDArray[Any]:
    kinds = {"text": _texts, "flag": _words, "choice": _words, "grade": _grades, "date": _dates}
    if prefix := reader.entry.prefix:
        lead = re.compile(rf"^\s*(?:{prefix})(?=[0-9]+\s*$)", re.IGNORECASE)
        reader.cells = [lead.sub("", cell) if type(cell) is str else cell for cell in reader.cells]
    return kinds.get(reader.entry.kind, read_numbers)(reader)


def read_leniently(reader: ColumnReader) -> NDArray[Any]:
    """Read the values, taking the cells that cannot be read as blank, with one warning."""

    def refused_among(cells: Sequence[Cell]) -> set[int]:
        trial = replace(reader, cells=cells, problems=[], refused=[], cautions=[], blanks=[])
        read_values(trial)
        return set(trial.refused)

    unread = refused_among(reader.cells)
    rest = [None if index in unread else cell for index, cell in enumerate(reader.cells)]
    # A fault of the whole column, such as its format, names one cell at a time.
    if unread and refused_among(rest):
        unread = {index for index, cell in enumerate(reader.cells) if not is_blank(cell)}
        rest = [None] * len(rest)
    reader.warn(sorted(unread), Concern.LEFT_OUT, "cannot be read, and counts as blank.{more}")
    reader.cells = rest
    return read_values(reader)


def _texts(reader: ColumnReader) -> NDArray[Any]:
    cells = reader.cells
    all_text = set(map(type, cells)) == {str}
    texts = list(map(str.strip if all_text else text_of, cells))
    if all_text and "" not in texts and not _MAYBE_MANGLED.search("\n".join(texts)):
        return np.array(texts, dtype=object)
    for index, code in () if all_text else reader.formats().items():
        if texts[index].isdecimal() and type(cells[index]) is not str and digit_mask(code):
            texts[index] = masked(texts[index], digit_mask(code))
    texts = [text or reader.blank(i) or "" for i, text in enumerate(texts)]
    odd = [i for i, cell in enumerate(cells) if type(cell) is not str or _MANGLED.fullmatch(cell)]
    errors = [i for i in odd if isinstance(cells[i], CellError)]
    if reader.entry.is_free_text:
        reader.warn(errors, Concern.LEFT_OUT, "has no text to copy.{more}")
    else:
        for index in errors:
            reader.refuse(index, "")
        reader.warn(
            [i for i in odd if _is_mangled(cells[i])],
            Concern.SUSPECT,
            "looks as if a spreadsheet turned it into a date or a rounded number.{more} "
            "Format the column as Text and enter it again.",
        )
    return np.array(texts, dtype=object)


def _is_mangled(cell: Cell) -> bool:
    if isinstance(cell, float):
        return abs(cell) >= 1e15 or (abs(cell) >= 1e11 and cell % 1e6 == 0)
    return isinstance(cell, str | dt.date | dt.time)


def _spellings(entry: Entry) -> dict[str, Any]:
    own = _FLAGS if entry.kind == "flag" else {canonical(word): word for word in entry.choices}
    return own | {canonical(word): value for word, value in entry.spellings}


def _words(reader: ColumnReader) -> NDArray[Any]:
    is_flag = reader.entry.kind == "flag"
    known = _spellings(reader.entry)
    values = []
    for index, text in enumerate(map(text_of, reader.cells)):
        word = re.sub(r"(?<=^[01])[.,]0+$", "", text)
        value = known.get(canonical(word), known.get(canonical(in_english(word))))
        if not text:
            value = reader.blank(index)
        elif value is None or text.startswith("-"):
            reader.refuse(index, reader.ask_for())
        values.append(value)
    return np.array(values, dtype=bool if is_flag else object)


def _grades(reader: ColumnReader) -> NDArray[Any]:
    """Read each cell as the name of a choice, or as a share. Among shares alone, a 1 is 100%."""
    entry = reader.entry
    texts = list(map(text_of, reader.cells))
    known = _spellings(entry)
    grades = {text: known.get(canonical(text)) for text in set(texts)}
    if not reader.match.measure.is_percent:
        bare = {text: re.sub(r"[.,]0+$", "", text) for text in grades}
        numbered = {str(number): choice for number, choice in enumerate(entry.choices, 1)}
        later = set(bare.values()) & numbered.keys() - {"1"}
        if later or any(grades.values()) or set(bare.values()) <= {"", "1"}:
            grades = {text: grade or numbered.get(bare[text]) for text, grade in grades.items()}
        reader.warn(
            [index for index, text in enumerate(texts) if later and bare[text] == "0"],
            Concern.SUSPECT,
            "stands among numbered classes, and is read as 0%.{more}",
        )
    wanted = (
        f"{', '.join(entry.choices[:-1])} or {entry.choices[-1]} (or 1 to"
        f" {len(entry.choices)}, in that order), or a share such as 30%"
    )
    # The copy shares the reader's lists of problems and warnings.
    rest = replace(
        reader,
        match=replace(reader.match, entry=replace(entry, kind="share")),
        blanks=[],
        cells=[None if grades[t] else cell for t, cell in zip(texts, reader.cells, strict=True)],
        locate=lambda i, t: reader.locate(i, re.sub(r"Type [^\"]*$", reader.ask_for(wanted), t)),
    )
    shares = zip(texts, read_numbers(rest), strict=True)
    reader.blanks += (index for index in rest.blanks if not grades[texts[index]])
    return np.array([grades[text] or share for text, share in shares], dtype=object)


def _dates(reader: ColumnReader) -> NDArray[Any]:
    known = {c: [read_date(c, o) or read_month(c) for o in ORDERS] for c in set(reader.cells)}
    readings = [known[cell] for cell in reader.cells]
    shown = {"dmy" if dmy else "mdy" for dmy, mdy in known.values() if bool(dmy) != bool(mdy)}
    order = reader.conventions.date_order or (shown.pop() if len(shown) == 1 else "")
    two_ways = [i for i, (first, second) in enumerate(readings) if first != second]
    if two_ways and not order:
        reader.refuse(
            two_ways[0],
            "The column does not settle whether the day or the month comes first. "
            "Set Date order to dmy or mdy (--date-order), or write dates as 2024-01-31.",
        )
        return np.zeros(len(readings))
    stored = [i for i, cell in enumerate(reader.cells) if isinstance(cell, dt.date)]
    if two_ways and all(reader.cells[i].day <= 12 for i in stored):
        reader.warn(
            stored,
            Concern.SUSPECT,
            "stands among dates kept as text, so the spreadsheet may have swapped its day and "
            "month.{more} Check them.",
        )
    values = np.full(len(readings), math.nan)
    for index, (dmy, mdy) in enumerate(readings):
        if date := mdy if order == "mdy" else dmy:
            values[index] = date.toordinal()
        else:
            reader.refuse(index, reader.ask_for("a date such as 2024-01-31"))
    return values
