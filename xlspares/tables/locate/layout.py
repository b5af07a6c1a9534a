"""A Layout says where a table lies on a sheet, which column is which, and what it lacks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlspares.cautions import Caution
from xlspares.errors import Problem
from xlspares.tables.grid import Cell, Grid, column_letters, is_blank, text_of
from xlspares.tables.schema import HISTORY, Column, Schema, union_of
from xlspares.tables.settings.column_mapping import ColumnMapping
from xlspares.tables.text.header_names import Match
from xlspares.tables.text.periods import Periods

ROWS_SAMPLED = 500
Headers = dict[int, list[Cell]]
"""This has the filled header cells of each column, from the top down."""


@dataclass(frozen=True)
class Layout:
    """This places a schema's table on a grid. `matches` holds the candidate columns of each key."""

    grid: Grid
    schema: Schema
    main_row: int
    header_rows: range
    """This is empty where the table starts with its first record, which is then the `main_row`."""
    headers: Headers
    matches: Mapping[str, list[tuple[int, Match]]]
    periods: Periods | None
    log: "Layout | None" = None
    """This sheet holds the schema's log, if the workbook has one. It may be the table's own."""
    joins: tuple["Layout", ...] = ()
    """These other sheets give more columns for the same records."""
    hours: Grid | None = None
    """This sheet gives the hours flown in each period of the history."""
    defaults: Mapping[str, ColumnMapping] = field(default_factory=dict)
    shared: frozenset[int] = frozenset()
    """These columns are read for another purpose, such as a setting."""
    cautions: tuple[Caution, ...] = ()
    """These say what had to be assumed in finding it."""
    passed_over: Mapping[str, Caution] = field(default_factory=dict)
    """Each of these sheets could be joined and is not, so it has a warning."""
    merged_from: Sequence["Layout"] = ()
    """If it serves several planners, these are their own layouts."""

    @property
    def body(self) -> range:
        return range(self.header_rows.stop, len(self.grid.rows))

    @property
    def score(self) -> int:
        return len(self.found) + (self.periods is not None)

    @property
    def found(self) -> list[Column]:
        """Return the declared columns that have a header here, apart from the asides."""
        return [c for c in self.schema.columns if c.key in self.matches and not c.is_aside]

    @property
    def period_columns(self) -> tuple[int, ...]:
        return self.periods.columns if self.periods else ()

    @property
    def telling_apart(self) -> list[int]:
        return self.matched(lambda entry: entry.tells_apart)

    @property
    def is_own_log(self) -> bool:
        return self.log is not None and self.log.grid.rows is self.grid.rows

    def matched(self, test: Callable[[Column], bool] = bool) -> list[int]:
        """Return the candidate columns of every entry that passes the test."""
        entries = (c for c in self.schema.columns if c.key in self.matches and test(c))
        return [column for entry in entries for column, _ in self.matches[entry.key]]

    def problem(self, column: int, text: str, key: str = "") -> Problem:
        """Address `text` to a column's header."""
        return self.grid.problem(self.main_row, column, text, key)

    def warning(self, *cautions: Caution) -> "Layout":
        return replace(self, cautions=(*self.cautions, *cautions))

    def header(self, column: int) -> str:
        return " ".join(" ".join(map(text_of, self.headers.get(column, ()))).split())

    def letters(self, column: int) -> str:
        return column_letters(self.grid.left + column)

    def describe(self, column: int) -> str:
        place = f"column {self.letters(column)}"
        return f'"{self.header(column)}" ({place})' if self.header(column) else place

    def sample(self, column: int) -> list[Cell]:
        return self.grid.column(column, self.body[:ROWS_SAMPLED])

    def is_filled(self, column: int) -> bool:
        return any(not is_blank(self.grid.cell(row, column)) for row in self.body)

    def holds(self, entry: Column) -> bool:
        """Return whether this sheet has the column, with something in it."""
        if entry is HISTORY:
            return any(map(self.is_filled, self.period_columns))
        return any(self.is_filled(column) for column, _ in self.matches.get(entry.key, ()))

    def gives(self, entry: Column) -> bool:
        """Return whether this sheet or a joined one holds the column, or it has a default."""
        sheets = (self, *self.joins)
        return entry.key in self.defaults or any(sheet.holds(entry) for sheet in sheets)

    def missing(self) -> list[tuple[Column, ...]]:
        """Return the groups of columns of which the table needs one, and has none."""
        required = (c for c in self.schema.columns if c.required and c.key not in self.matches)
        groups = [*((column,) for column in required), *self.schema.one_of]
        return [
            group
            for group in groups
            if not any(map(self.gives, group)) and not (self.log and HISTORY in group)
        ]

    @property
    def is_empty(self) -> bool:
        return not any(map(self.holds, self.found))

    def empty_problem(self) -> Problem:
        text = "The table has a header but no rows. Type or paste your list under it."
        return self.grid.problem(self.body.start, min(self.headers), text)

    def unused(self) -> list[int]:
        used = {*self.matched(), *self.period_columns}
        return [column for column in self.headers if column not in used]


def merged(layouts: Sequence[Layout]) -> Layout:
    """Return one layout that has all that several planners found under the same header."""
    if len(layouts) == 1:
        return layouts[0]
    schema = union_of([layout.schema for layout in layouts])
    matches = {
        entry.key: layout.matches[entry.key]
        for entry in schema.columns
        for layout in layouts
        if entry.key in layout.matches and entry in layout.schema.columns
    }
    sides: dict[str, list[Layout]] = {}
    for side in (side for layout in layouts for side in layout.joins):
        sides.setdefault(side.grid.name, []).append(side)
    return replace(
        max(layouts, key=lambda layout: layout.schema.history),
        merged_from=layouts,
        schema=schema,
        matches=matches,
        joins=tuple(map(merged, sides.values())),
        defaults={key: given for layout in layouts for key, given in layout.defaults.items()},
    )
