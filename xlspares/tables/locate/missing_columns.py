"""This words the messages about a missing column, and about an unused one that may be it."""

import difflib
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass

from xlspares.errors import Problem
from xlspares.tables.grid import Cell, CellError, is_blank, text_of
from xlspares.tables.locate.layout import ROWS_SAMPLED, Layout
from xlspares.tables.schema import HISTORY, NUMERIC, Column
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import (
    QUALIFIERS,
    canonical,
    is_something_else,
    match_as,
    names_of,
    plain_name,
    words_of,
)
from xlspares.tables.text.header_units import IS_MONEY, measure_of
from xlspares.tables.text.languages import in_english, normalised
from xlspares.tables.text.numbers import is_number
from xlspares.tables.text.phrases import listed
from xlspares.tables.text.units import currency_in

_MOST_HEADERS = 200
_A_SLIP = 0.85
"""Two names that are at least this alike are taken as one name and its mistyping."""
_MONEY = re.compile(r"\b(value|cost|costs|price|spend|worth)\b")
_NO_QUANTITY = re.compile(
    r"\b(date|code|id|no|number|type|class|group|status|flag|rank|cent(re|er))\b|%"
)


@dataclass(frozen=True)
class MissingColumn(Problem):
    """This is a problem that the user can mend on a Columns sheet, in the row named `label`."""

    table: str = ""
    finding: str = ""
    """This is the text without its remedy."""
    label: str = ""

    @classmethod
    def at(cls, layout: Layout, column: int, label: str, finding: str, remedy: str) -> Problem:
        place, table = layout.problem(column, ""), layout.schema.name
        return cls(f"{finding} {remedy}", place.sheet, place.cell, table, finding, label)


def holds_numbers(cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell) and not isinstance(cell, CellError)]
    return sum(map(is_number, filled)) > len(filled) / 2


def _wording(header: str) -> str:
    """Return the header in its own language and in English, for a pattern to search."""
    own = normalised(header).replace("_", " ")
    return own if (english := in_english(own)) == own else f"{own}\n{english}"


def _search(pattern: str, header: str) -> bool:
    return bool(pattern and re.search(pattern, _wording(header), re.IGNORECASE | re.MULTILINE))


def _is_money(header: str) -> bool:
    return bool(_MONEY.search(_wording(header)) or currency_in(header))


def _could_be(layout: Layout, column: int, entry: Column) -> bool:
    """Return whether neither the header nor the cells show the column to be something else."""
    header = layout.header(column)
    if _search(entry.innocents, header) or is_something_else(entry, header):
        return False
    cells = layout.sample(column)
    if entry.kind not in NUMERIC:
        return not all(map(is_blank, cells))
    is_counted = entry.kind == "money" or not _is_money(header)
    return is_counted and holds_numbers(cells) and not _NO_QUANTITY.search(_wording(header))


def _likeness(header: str, entry: Column) -> float:
    """Score a header above 0 if it is a name mistyped, has all of a name's words or is suspect."""
    own = {word.lower() for word in QUALIFIERS.findall(" ".join((entry.label, *entry.aliases)))}
    if set(QUALIFIERS.findall(in_english(header))) - own and not _search(entry.suspects, header):
        return 0.0
    names = [plain_name(name) for name in (entry.label, *entry.aliases, *entry.fallbacks)]
    plain, words = canonical(plain_name(header)[:60]), set(words_of(_wording(header)))
    slip = max(difflib.SequenceMatcher(None, plain, canonical(name)).ratio() for name in names)
    if slip >= _A_SLIP and len(plain) > 3:
        return slip
    shared = max((len(n) for n in map(words_of, names) if words.issuperset(n)), default=0)
    # A word such as Part or Item is in too many headers to point at a name.
    is_telling = shared > (entry.kind not in NUMERIC)
    return 0.4 * (is_telling or _search(entry.suspects, header)) + 0.1 * min(shared, 4) * is_telling


def likely_column(layout: Layout, entry: Column, known: Container[int] = ()) -> int | None:
    """Return the unused column that is probably the entry, if one stands out."""
    unknown = [column for column in layout.unused() if column not in known][:_MOST_HEADERS]
    scores = {column: _likeness(layout.header(column), entry) for column in unknown}
    fitting = [c for c in unknown if scores[c] and _could_be(layout, c, entry)]
    fitting = [c for c in fitting if not match_as(entry, [layout.header(c)]).measure.fault]
    best = [column for column in fitting if scores[column] == max(map(scores.__getitem__, fitting))]
    return best[0] if len(best) == 1 else None


def missing_problem(layout: Layout, group: Sequence[Column], known: Container[int] = ()) -> Problem:
    """Say that no column of the group is there. The `known` columns are never suggested."""
    schema, first = layout.schema, min(layout.headers, default=0)
    wanted = [column for column in schema.columns if column.is_among(group)][:2]
    names = [column.label for column in wanted]
    if HISTORY in group:
        or_log = f", or a {schema.log.name} sheet" if schema.log else ""
        names.append(f"history (a column per period, headed as Jan-24 is{or_log})")
    wants = " or ".join(names)
    if not wanted:
        return layout.problem(first, f"No column gives {wants}. Add it.")
    guesses = ((likely_column(layout, entry, known), entry) for entry in wanted)
    where, entry = next((guess for guess in guesses if guess[0] is not None), (None, wanted[0]))
    name = plain_name(entry.label)
    prefix = f"{schema.name}!" if schema.is_log else ""
    empty = [column for own in group for column, _ in layout.matches.get(own.key, ())]
    finding = f"No {'row' if empty and where is None else 'column'} gives {wants}."
    if where is not None:
        finding += f' The nearest header is "{layout.header(where)}".'
        option = f'--column "{prefix}{name}={layout.header(where)}"'
        remedy = f"If it is that, rename it or use {option}."
    elif empty:
        where, remedy = empty[0], "Fill one of them in."
    else:
        remedy = f'Add a column, or name yours with --column "{prefix}{name}=YOUR HEADER".'
    if entry.kind in NUMERIC and schema.join_key and not schema.is_log:
        remedy += (
            f' Or give every row a value with --default "{entry.label}=VALUE", or join a file that'
            " has it with --with FILE."
        )
    return MissingColumn.at(layout, first if where is None else where, entry.label, finding, remedy)


def suspect_columns(layout: Layout, table: Table, ignored: Sequence[int]) -> Iterator[Problem]:
    """Yield a message for the unused columns that the user probably expects to count."""
    schema, left = layout.schema, list(ignored[:_MOST_HEADERS])
    for column in [c for c in left if names_of(schema.not_applied).match([layout.header(c)])]:
        left.remove(column)
        if holds_numbers(layout.grid.column(column, table.rows[:ROWS_SAMPLED])):
            text = "is not applied in this plan. Allow for it before you order."
            yield layout.problem(column, f'"{layout.header(column)}" {text}')
    # The most particular patterns are declared last.
    wary = (c for c in reversed(schema.columns) if c.suspects_always or not table.has(c))
    for entry in (entry for entry in wary if entry.suspects):
        alike = [column for column in left if _search(entry.suspects, layout.header(column))]
        if fitting := [column for column in alike if _could_be(layout, column, entry)]:
            left = [column for column in left if column not in fitting]
            yield layout.problem(fitting[0], _passed_over(layout, table, entry, fitting))
        elif not table.has(entry) and entry.adds_up:
            yield from _in_money(layout, entry, alike)


def _passed_over(layout: Layout, table: Table, entry: Column, columns: Sequence[int]) -> str:
    name, headers = plain_name(entry.label), [layout.header(column) for column in columns]
    named = listed((f'"{header}"' for header in headers), most=3)
    if table.has(entry):
        read = f'"{header}"' if (header := table.header(entry)) else "the default"
        verb = "is" if len(columns) == 1 else "are"
        return (
            f"{named} {verb} not used, and {name} is from {read}. To change that, rename the"
            " columns, or choose with --column or on a Columns sheet."
        )
    is_number = isinstance(entry.blank, float) and entry.blank == entry.blank
    taken = f", so it is taken as {entry.blank:g}" if is_number else ""
    return (
        f"No column is read as {name}{taken}. If {named.replace(' and ', ' or ')} is that, rename"
        f' it, or use --column "{name}={headers[0] if len(headers) == 1 else "HEADER"}".'
    )


def _in_money(layout: Layout, entry: Column, columns: Iterable[int]) -> Iterator[Problem]:
    for column in columns:
        header = layout.header(column)
        is_valued = "value" in _wording(header) or measure_of(entry, (header,)).currency
        is_innocent = _search(entry.innocents, header)
        if is_valued and not is_innocent and holds_numbers(layout.sample(column)):
            name = plain_name(entry.label)
            text = f'"{header}" {IS_MONEY}, so {name} is taken as 0. Add a column of units.'
            yield layout.problem(column, text)
            return


def sample_of(layout: Layout, column: int, count: int = 3) -> str:
    cells = layout.sample(column)
    texts = (f"{cell:.10g}" if isinstance(cell, float) else text_of(cell) for cell in cells)
    return ", ".join(text[:20] for text in list(dict.fromkeys(filter(None, texts)))[:count])
