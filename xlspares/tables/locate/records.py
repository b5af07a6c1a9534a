"""This tells a table's records from the totals, headings, titles and headers among them."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import Grid, is_blank, quoted, text_of
from xlspares.tables.history.flying_hours import is_hours_label
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.rows import Row, TableBody, mentions_total
from xlspares.tables.locate.subtotals import Suspicion, subtotals
from xlspares.tables.text.header_names import names_of
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import counted, listed

_TOTAL = re.compile(
    r"[*\W]*(([^\W\d]+ ){0,2}(sub-?)?totals?( (of|for|all) .*| cost| value| parts| items)?"
    r"|.* (total|result)|result|(.*\W)?(sub-? ?total|grand total|(carried|brought) forward)\b.*)"
    r"( ?\(.*\))?[ :*]*|[* ]+"
)
_STATISTIC = re.compile(
    r"(sum|mean|average|avg|median|max|maximum|min|minimum|count|std|st\.? ?dev)[.:]?"
)
_PROSE = re.compile(r"[#*]|//|.*:|(\S+\s+){2}\S")
_PAGE = re.compile(r"(.*\W)?page\W*(no\W*)?[0-9]+\W*((of|von|sur|dari|daripada)?\W*[0-9]+)?\W*")
_SUM = "total or statistic"


def is_empty(row: Row) -> bool:
    """Return whether the row is blank in every column that is read, or is a ruled line."""
    is_ruled = (re.fullmatch(r"[-–—=_|+]{2,}", text_of(cell)) for cell in row.filled)
    return row.is_blank_in([*row.body.read, *row.body.figures]) or all(is_ruled)


def is_flying_hours(row: Row) -> bool:
    """Return whether the row has the fleet's hours by period, which are read with the history."""
    return bool(row.body.layout.period_columns) and is_hours_label(row.filled[0])


def is_labelled_total(row: Row) -> bool:
    """Return whether the row says it is a total. TOTAL AERO 100 is an oil, unless it has gaps."""
    is_nameless = row.lacks(row.body.descriptions) and not re.search(r"[^\W\d]\d", row.label)
    is_partial = is_nameless or any(map(is_blank, row.cells(row.body.needed)))
    is_likely = is_partial and mentions_total(row.label) and row.label[0] != "*"
    return is_likely or any(map(_TOTAL.fullmatch, row.labels))


def is_closing_statistic(row: Row) -> bool:
    """Return whether it is a mean or the like under the list. Higher up, MAX could be a name."""
    return row.is_last and bool(_STATISTIC.fullmatch(in_english(row.label)))


def repeats_header(row: Row) -> bool:
    """Return whether it repeats a row of the header, as each page of a printed report does."""
    headers = (Row(row.body, index) for index in row.body.layout.header_rows)
    own = row.cells(row.body.read)
    return any(own == header.cells(row.body.read) for header in headers)


def _refuse_other_header(row: Row) -> None:
    """Refuse a second header that differs, since its rows would be read by the first."""
    layout, names = row.body.layout, names_of(row.body.layout.schema.columns)
    cells = {c: cell for c in row.body.read if isinstance(cell := row.cells([c])[0], str)}
    found = {c: match for c, cell in cells.items() if (match := names.match([cell]))}
    if len(found) < 2 or row.has_figures or row.is_last or repeats_header(row):
        return
    for column, match in found.items():
        first = names.match([text_of(cell) for cell in layout.headers.get(column, ())])
        if first and (first.entry, first.measure) != (match.entry, match.measure):
            text = (
                f'"{cells[column]}" heads the column here, and "{layout.header(column)}" above.'
                " Put all the rows under one header, or each table on a sheet of its own."
            )
            raise InputError(layout.grid.problem(row.index, column, text))


def is_page_title(row: Row) -> bool:
    """Return whether the row has a page's number, or repeats a title from above the header."""
    texts = (cell for cell in row.filled if isinstance(cell, str))
    is_paged = not row.has_figures and any(_PAGE.fullmatch(in_english(text)) for text in texts)
    is_wordy = sum(map(len, row.wording)) > 5 and (row.body.is_unusual(row.name) or not row.name)
    return is_paged or (is_wordy and row.wording in row.body.titles)


def is_lone_text(row: Row) -> bool:
    """Return whether the row is a footnote or heading in one cell, unlike a part number."""
    is_wordy = bool(_PROSE.match(row.label)) or not re.search(r"\d", row.label)
    is_alone = len(row.filled) == 1 and bool(row.body.figures)
    return bool(row.label) and is_alone and (is_wordy or not row.name)


def is_heading(row: Row) -> bool:
    """Return whether the row has no figures and a name unlike the records', as a heading does."""
    body = row.body
    if not body.is_unusual(row.name) or row.has_figures or not body.figures:
        return False
    is_bare = row.is_blank_in(body.figures)
    has_no_code = not re.search("[0-9]", row.name) and bool(re.search("[ :]", row.name))
    return has_no_code if not is_bare else bool(body.needed) or row.is_blank_in(body.descriptions)


class RowRule(NamedTuple):
    holds: Callable[[Row], bool]
    kind: str
    """The warning calls such a row this. Only a row with no kind is left out in silence."""


NOT_RECORDS = (
    RowRule(is_empty, ""),
    RowRule(is_flying_hours, ""),
    RowRule(is_labelled_total, _SUM),
    RowRule(is_closing_statistic, _SUM),
    RowRule(repeats_header, "repeated header"),
    RowRule(is_page_title, "page title"),
    RowRule(is_lone_text, "note"),
    RowRule(is_heading, "heading"),
)
"""These rules see the rows that `TableBody.suspects` finds, and those after the last record."""


def _suspicion(row: Row) -> Suspicion | None:
    """Return how much the row looks like a subtotal, or None if it looks like any record."""
    body = row.body
    is_unlabelled = row.lacks({body.label_column} - {body.name_column})
    is_unnamed = (not row.name and not row.continues) or is_unlabelled
    if len(body.range_ends) == 2 and not row.is_blank_in(body.range_ends):
        is_unnamed = False
    if is_unnamed or row.labels or mentions_total(row.filled[0]):
        return Suspicion.STRONG
    neighbours = (i for i in (row.index - 1, row.index + 1) if i in body.layout.body)
    is_unplaced = row.lacks(body.batch_columns) and row.is_blank_in(body.batch_columns)
    if is_unplaced and any(Row(body, index).name == row.name for index in neighbours):
        return Suspicion.STRONG
    return Suspicion.SLIGHT if body.is_unusual(row.name) or row.lacks(body.descriptions) else None


def find_records(body: TableBody, mark: Callable[[], str]) -> tuple[Sequence[int], list[Caution]]:
    """Return the rows that hold records, and a warning for each kind of row that does not.

    `mark` gives the decimal mark, which is seldom needed and takes time to find.
    """
    rows, suspects = body.rows, body.suspects()
    kinds: dict[int, str] = {}
    suspicions: dict[int, Suspicion] = {}

    def judge(row: Row) -> None:
        if len(row.filled) > 1:
            _refuse_other_header(row)
        kind = next((r.kind for r in NOT_RECORDS if r.holds(row)), None) if row.filled else ""
        if kind is not None:
            kinds[row.index] = kind
        elif suspicion := _suspicion(row):
            suspicions[row.index] = suspicion

    last = 0
    for last in reversed(rows):
        judge(Row(body, last, is_last=True))
        if last not in kinds:
            break
    for index in (index for index in suspects if index < last):
        judge(Row(body, index))
    records = [row for row in rows if row not in kinds] if kinds else rows
    sums = subtotals(body, records, suspicions, mark() or ".") if suspicions else []
    if totals := dict.fromkeys(sums, _SUM):
        kinds |= totals
        records = [row for row in records if row not in totals]
    warnings = [*_left_out(body.grid, kinds), *_kept(body, suspicions.keys() - totals.keys())]
    warnings += _hidden(body.layout, records)
    if records and records[-1] - records[0] + 1 == len(records):
        return range(records[0], records[-1] + 1), warnings
    return records, warnings


def _left_out(grid: Grid, kinds: Mapping[int, str]) -> Iterator[Caution]:
    for kind in sorted(set(kinds.values()) - {""}, key=lambda kind: (kind != _SUM, kind)):
        rows = sorted(row for row in kinds if kinds[row] == kind)
        firsts = (next(cell for cell in grid.rows[row] if not is_blank(cell)) for row in rows)
        names = (f"row {grid.top + r + 1} ({quoted(c)})" for r, c in zip(rows, firsts, strict=True))
        text = f"left out as a {kind}: {listed(names)}."
        yield Concern.LEFT_OUT.caution(Problem(text, grid.name))


def _kept(body: TableBody, suspects: set[int]) -> Iterator[Caution]:
    rows = (Row(body, index) for index in sorted(suspects))
    if named := [row for row in rows if row.labels and row.label and row.label[0] != "*"]:
        names = listed(f"row {body.grid.top + r.index + 1} ({quoted(r.label)})" for r in named)
        remedy = "If it is a total, delete the row."
        text = f"kept, since it is not the sum of other rows: {names}. {remedy}"
        yield Concern.SUSPECT.caution(Problem(text, body.grid.name))


def _hidden(layout: Layout, records: Sequence[int]) -> Iterator[Caution]:
    grid = layout.grid
    if hidden := sorted(grid.hidden_rows and grid.hidden_rows.intersection(records)):
        text = (
            f"the plan includes {counted(len(hidden), 'hidden or filtered row')} "
            f"({listed(grid.top + row + 1 for row in hidden)}). Delete a row to leave it out."
        )
        yield Concern.SUSPECT.caution(Problem(text, grid.name))
