"""This splits delimited text into rows, where quotation marks may be inch signs or slips."""

import collections
import csv
import functools
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

from xlspares.errors import InputError, Problem
from xlspares.workbook.read.header_guess import is_figure, is_header

Rows = list[list[str]]
Doubts = list[str | Problem]


def split_rows(text: str, separator: str, name: str, first_line: int) -> tuple[Rows, Doubts]:
    """Return the rows and any warnings. `first_line` is the file's number for the first line."""
    lines = io.StringIO(text, newline="").readlines()
    read = functools.partial(csv.reader, delimiter=separator, skipinitialspace=True, strict=True)
    if '"' not in text:
        try:
            return list(read(lines)), []
        except csv.Error:
            raise InputError(f"{name} has a line too long for a list. Export it again.") from None
    rows: Rows = []
    odd: dict[int, range] = {}
    """This holds the lines of each row that takes several, or whose quotes are wrong."""
    broken, start = set(), 0
    # The csv module gives up at a line that it rejects, so it is started again on the next.
    while (first := start) < len(lines):
        reader = read(map(lines.__getitem__, range(first, len(lines))))
        try:
            for row in reader:
                if (end := first + reader.line_num) > start + 1:
                    odd[len(rows)] = range(start, end)
                rows.append(row)
                start = end
        except csv.Error:
            broken.add(len(rows))
            odd[len(rows)], start = range(start, start + 1), start + 1
            rows.append([])
    shape = _Shape.of([row for index, row in enumerate(rows[:500]) if index not in odd], separator)
    doubts = []
    for index, span in odd.items():
        opens = f'A quotation mark (") opens on line {first_line + span.start:,}'
        own = [lines[line].rstrip("\r\n") for line in span]
        if index in broken:
            rows[index] = shape.split_loosely(own[0])
        if not rows[index] or (len(own) > 1 and shape.holds_rows(rows[index], own)):
            fault = f"{opens} and runs on into the cells after it. Close or remove it."
            raise InputError(Problem(fault, name, f"A{index + 1}"))
        if len(own) > 1 and shape.may_hold_rows(own):
            doubt = f"{opens}, so {len(own)} lines are read as one row. If they are not, remove it."
            doubts.append(Problem(doubt, name, f"A{index + 1}"))
    more = [f"{len(doubts) - 3:,} more rows of {name} take several lines."] if doubts[3:] else []
    return rows, doubts[:3] + more


@dataclass(frozen=True)
class _Shape:
    """This describes what the file's ordinary rows look like."""

    separator: str
    widths: frozenset[int]
    least_width: int
    figure_columns: tuple[int, ...]

    @classmethod
    def of(cls, rows: Rows, separator: str) -> "_Shape":
        counts = collections.Counter(len(row) for row in rows if len(row) > 1)
        usual = max(counts, key=lambda width: (counts[width], width), default=1)
        # Rows may leave out their last cells, but a label and its value is not a row.
        widths = {usual, *(width for width in counts if width > max(2, usual / 2))}
        records = [row for row in rows if len(row) in widths and not is_header(row)]
        columns = ([row[c] for row in records if row[c:] and row[c]] for c in range(usual))
        figures = (c for c, own in enumerate(columns) if 2 * sum(map(is_figure, own)) > len(own))
        return cls(separator, frozenset(widths), max(min(widths), 2), tuple(figures))

    def split_loosely(self, line: str) -> list[str]:
        """Split a line that has a quote in the middle of a cell. Return [] if that is unclear."""
        mark = re.escape(self.separator)
        end = rf" *(?={mark}|$)" if self.separator != " " else "(?= |$)"
        proper, plain = rf'"(?P<proper>(?:[^"]|"")*+)"{end}', rf'(?P<plain>(?!")[^{mark}]*)'
        # As in `"1/2" bolt`, and in `"Bolt 1/2" long"` from a writer that quotes every cell.
        leading = rf'(?P<leading>"[^"]*"[^{mark}]*)'
        wrapped = rf'"(?P<wrapped>(?:(?!{mark} *").)*?)"{end}'
        quotes_all = bool(re.search(rf'"{mark}"|^"[^"]*"{mark}', line))
        readings = []
        for loose in (wrapped, leading) if quotes_all else (leading, wrapped):
            cell = re.compile(rf"(?:^|{mark}) *+(?:{proper}|{loose}|{plain})(?={mark}|$)")
            found = list(cell.finditer(line if line[:1] != self.separator else f" {line}"))
            if sum(len(match[0]) for match in found) >= len(line):
                readings.append([self._text(match) for match in found])
        fitting = (row for row in readings if len(row) in self.widths)
        whole = (row for row in readings if len(row) == line.count(self.separator) + 1)
        return next(fitting, None) or next(whole, [])

    @staticmethod
    def _text(match: re.Match[str]) -> str:
        text = match[match.lastgroup or 0]
        return text.replace('""', '"') if match.lastgroup == "proper" else text

    def holds_rows(self, row: Sequence[str], lines: Sequence[str]) -> bool:
        """Tell whether the lines make better records each by itself than they do together."""
        records = sum(map(self._is_record, lines))
        swallows = any(self.separator in cell for cell in row if "\n" in cell or "\r" in cell)
        return swallows and records > (len(row) in self.widths)

    def may_hold_rows(self, lines: Sequence[str]) -> bool:
        return sum(len(self._cells(line)) >= self.least_width for line in lines) > 1

    def _cells(self, line: str) -> list[str]:
        mark = re.escape(self.separator)
        closed = re.sub(rf'(^|{mark})"[^"]*"(?={mark}|$)', r"\g<1>0", line)
        return closed.replace('"', "").split(self.separator)

    def _is_record(self, line: str) -> bool:
        cells = self._cells(line)
        figures = [cells[c] for c in self.figure_columns if c < len(cells) and cells[c].strip()]
        if len(cells) < self.least_width:
            return False
        if not self.figure_columns:
            return len(cells) in self.widths and sum(map(is_figure, cells)) > 0
        return 2 * sum(map(is_figure, figures)) > len(figures) or not figures
