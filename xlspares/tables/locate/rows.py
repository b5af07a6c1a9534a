"""These classes describe the rows under a header, and how one of them differs from the rest."""

import functools
import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from xlspares.tables.grid import Cell, CellError, blanks_among, is_blank, text_of
from xlspares.tables.locate.layout import ROWS_SAMPLED, Layout
from xlspares.tables.schema import NUMERIC, Column
from xlspares.tables.text.languages import in_english, normalised, spellings_of
from xlspares.tables.text.numbers import is_number

_TOTAL_WORDS = ("total", "totals", "subtotal", "grand total", "result", "sum", "carried forward")
_NOT_CODES = tuple(map(re.compile, (r"\n[^0-9\n]+\n", r" (?<=\S )\S", "[*:]")))
"""These find a name that is no part number. Two start with a fixed character, for speed."""
_has_digit = re.compile("[0-9]").search
_like_a_figure = re.compile(r"\D{0,4}[0-9][0-9.,' ]*(?:[eE][-+]?[0-9]+)?\D{0,8}").fullmatch


@functools.cache
def _total_word() -> re.Pattern[str]:
    words = "|".join(spellings_of(*_TOTAL_WORDS))
    return re.compile(rf"^\*|(?<![\w-])(?:sub-?)?(?:{words}|brought forward)(?![\w-])")


def _is_one_word(name: str) -> bool:
    return " " not in name


def mentions_total(cell: Cell) -> bool:
    """Return whether a cell has a word such as Total, or starts with the star that means one."""
    return isinstance(cell, str) and bool(_total_word().search(normalised(cell)))


def _is_bare_total(cell: Cell) -> bool:
    """Return whether a cell says only Total or the like, unlike Total air temperature."""
    is_short = isinstance(cell, str) and 3 < len(cell) < 20 and cell.count(" ") < 2
    return is_short and bool(_total_word().fullmatch(cell.casefold().strip(" :")))


class TableBody:
    """This knows what is usual in the rows under a header. `places` has the column of each key."""

    def __init__(self, layout: Layout, places: Mapping[str, int]) -> None:
        self.layout, self.grid, self.places = layout, layout.grid, places
        self._entries = {places[c.key]: c for c in layout.schema.columns if c.key in places}
        self.read = self._columns(lambda entry: not entry.is_aside)
        ranks = {c: (not e.required, e.kind != "text") for c, e in self._entries.items()}
        self.name_column = min(self.read, key=ranks.__getitem__)
        self.is_named = self._entries[self.name_column].kind == "text"
        # Where the leading column holds numbers, a row's label stands in the table's first one.
        self.label_column = self.name_column if self.is_named else min(self.read)
        own = self._columns(lambda entry: entry.kind != "text" and not entry.is_aside)
        self.figures = [*own, *layout.period_columns]
        self.needed = [column for column in own if self._entries[column].blank is None]
        self.amounts = self._columns(lambda entry: entry.kind in NUMERIC and not entry.is_aside)
        self.descriptions = self._columns(lambda entry: entry.is_free_text and not entry.is_aside)
        self.summed = self._columns(lambda entry: entry.adds_up)
        self.range_ends = self._columns(lambda entry: entry.is_range_end)
        self.batch_columns = layout.telling_apart
        self._verdicts: dict[Callable[[str], object], bool] = {}
        self.rows: Sequence[int] = layout.body
        """This omits the empty rows, of which a stray cell far below can make a million."""
        if not all(below := layout.grid.rows[layout.body.start :]):
            self.rows = list(itertools.compress(layout.body, below))

    def _columns(self, test: Callable[[Column], bool]) -> list[int]:
        return [column for column, entry in self._entries.items() if test(entry)]

    def cells(self, column: int) -> list[Cell]:
        return self.grid.column(column, self.rows)

    @functools.cached_property
    def _names(self) -> list[str]:
        return list(filter(None, map(text_of, self.layout.sample(self.name_column))))

    def _mostly(self, test: Callable[[str], object]) -> bool:
        if test not in self._verdicts:
            passed = len(list(filter(test, self._names)))
            self._verdicts[test] = 2 * passed >= len(self._names) > 0
        return self._verdicts[test]

    def is_unusual(self, name: str) -> bool:
        """Return whether a name is wordy, where most are one word, have a digit or are numbers."""
        if not self.is_named or not name:
            return False
        return (
            (not _is_one_word(name) and self._mostly(_is_one_word))
            or (not _has_digit(name) and self._mostly(_has_digit))
            or (name[0].isalpha() and self._mostly(str.isdecimal))
        )

    @functools.cached_property
    def usually_filled(self) -> set[int]:
        rows: Sequence[int] = self.layout.body[:ROWS_SAMPLED]
        columns = {self.label_column, *self.descriptions, *self.batch_columns}
        if not any(blanks_among(self.grid.column(column, rows)) for column in columns):
            return columns
        rows = [r for r in rows if not all(map(is_blank, self.grid.rows[r]))]
        blanks = {c: sum(map(is_blank, self.grid.column(c, rows))) for c in columns}
        return {column for column in columns if 2 * blanks[column] <= len(rows)}

    @functools.cached_property
    def titles(self) -> set[tuple[str, ...]]:
        """Return the rows above the body, as `Row.wording` gives them."""
        return {Row(self, row).wording for row in range(self.layout.body.start)[-ROWS_SAMPLED:]}

    def suspects(self) -> list[int]:
        """Return the rows that may not be records, so that only those need a closer look."""
        label, cells_of = self.label_column, functools.cache(self.cells)
        above = self.grid.column(label, range(self.layout.body.start))
        odd = {label: set(above) | _wordy(cells_of(label), self.is_unusual)}
        for column in {min(self.layout.headers, default=label), *self.batch_columns} - {label}:
            odd[column] = _wordy(cells_of(column), lambda _: False)
        for column in (self.needed or self.figures)[:1]:
            odd.setdefault(column, set()).update(_not_figures(cells_of(column)))
        for column in (*self.descriptions, *self.batch_columns, label, self.name_column):
            blanks = blanks_among(cells_of(column))
            if blanks and (column == self.name_column or column in self.usually_filled):
                odd.setdefault(column, set()).update(blanks)
        for column in self.descriptions:
            odd.setdefault(column, set()).update(filter(_is_bare_total, set(cells_of(column))))
        rows = self.rows
        found = {*rows[:1], *rows[-1:]}
        for column, cells in odd.items():
            if not cells.isdisjoint(own := cells_of(column)):
                found.update(row for row, cell in zip(rows, own, strict=True) if cell in cells)
        return sorted(found)


def _wordy(cells: Iterable[Cell], is_unusual: Callable[[str], bool]) -> set[Cell]:
    texts = [cell for cell in cells if type(cell) is str]
    lines = "\n".join(["", *texts, ""])
    if not any(sign.search(lines) for sign in _NOT_CODES):
        return set()
    return {text for text in set(texts) if mentions_total(text) or is_unusual(text.strip())}


def _not_figures(cells: Iterable[Cell]) -> set[Cell]:
    others = (cell for cell in set(cells) if type(cell) not in (int, float))
    return {c for c in others if is_blank(c) or (type(c) is str and not _like_a_figure(c))}


@dataclass(frozen=True)
class Row:
    """This is one row that may not be a record. It `is_last` if no record follows it."""

    body: TableBody
    index: int
    is_last: bool = False

    def cells(self, columns: Iterable[int]) -> list[Cell]:
        return [self.body.grid.cell(self.index, column) for column in columns]

    @functools.cached_property
    def filled(self) -> Sequence[Cell]:
        return [cell for cell in self.body.grid.rows[self.index] if not is_blank(cell)]

    @property
    def name(self) -> str:
        return text_of(self.body.grid.cell(self.index, self.body.name_column))

    @functools.cached_property
    def label(self) -> str:
        """Return the row's name, or else its first filled cell, if that is text."""
        is_named = self.body.is_named and self.name
        own = self.cells([self.body.name_column]) if is_named else self.filled
        return own[0].strip() if own and isinstance(own[0], str) else ""

    @property
    def labels(self) -> list[str]:
        """Return, in English, those of the row's naming cells that mention a total."""
        cells = self.cells(self.body.batch_columns) if self.name else self.filled
        said = (cell for cell in self.cells(self.body.descriptions) if _is_bare_total(cell))
        texts = (cell for cell in (self.label, *cells, *said) if isinstance(cell, str))
        return [in_english(text) for text in texts if mentions_total(text)]

    @property
    def wording(self) -> tuple[str, ...]:
        """Return the row's cells without their digits, which change from page to page."""
        texts = (re.sub(r"[0-9\W]+", "", text_of(cell)) for cell in self.filled)
        return tuple(filter(None, texts))

    @property
    def has_figures(self) -> bool:
        cells = self.cells(self.body.figures)
        others = (cell for cell in cells if not is_blank(cell) and not isinstance(cell, str))
        return any(map(is_number, cells)) or any(isinstance(c, CellError) for c in others)

    def is_blank_in(self, columns: Iterable[int]) -> bool:
        return all(map(is_blank, self.cells(columns)))

    def lacks(self, columns: Iterable[int]) -> bool:
        """Return whether the row is blank in one of these columns that most rows fill."""
        return any(map(is_blank, self.cells(self.body.usually_filled.intersection(columns))))

    @property
    def continues(self) -> bool:
        """Return whether it is another batch of the record above, whose name is printed once."""
        batch, grid = self.body.batch_columns, self.body.grid
        is_new = self.cells(batch) != [grid.cell(self.index - 1, column) for column in batch]
        is_unnamed = not self.name and self.is_blank_in(self.body.descriptions)
        return is_unnamed and is_new and not self.is_blank_in(batch)
