"""This recognises the headers of history columns, and puts them in order of time."""

import collections
import datetime as dt
import functools
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xlspares.tables.grid import Cell, text_of
from xlspares.tables.text.dates import MONTHS, ORDERS, full_year, read_date
from xlspares.tables.text.languages import in_english

_PREFIX = re.compile(r"\b(demands?|removals?|usage|issues?|qty|quantity|history|units|sum of)\b")
_YEAR = r"(?P<year>(?:19|20)?[0-9]{2})"
_LONG_YEAR = r"(?P<year>(?:19|20)[0-9]{2})"
_NUMBER = r"(?P<number>[0-9]{1,3})"
_NAME = r"(?P<name>[^\W\d_]{3,10})"
_WORDS = {"week": "(?:w|wk|week|kw|cw)", "month": "(?:m|mth|month)", "quarter": "(?:q|qtr|quarter)"}
_PATTERNS = [
    (kind, re.compile(pattern))
    for kind, pattern in (
        ("month", f"{_NAME}(?: {_YEAR})?"),
        ("month", f"{_YEAR} {_NAME}"),
        ("month", f"{_LONG_YEAR} ?(?:{_WORDS['month']} )?(?P<number>0[1-9]|1[0-2]|(?<= )[1-9])"),
        ("month", f"(?P<number>0?[1-9]|1[0-2]) {_LONG_YEAR}"),
        ("month", f"(?P<number>0[1-9]|1[0-2]) {_YEAR}"),
        *(
            (kind, pattern)
            for kind, word in _WORDS.items()
            for pattern in (f"{word} {_NUMBER}(?: {_YEAR})?", f"(?:fy )?{_YEAR} {word} {_NUMBER}")
        ),
        ("day", f"day {_NUMBER}"),
        ("year", f"(?:(?:fy|year) )?{_LONG_YEAR}"),
        ("year", f"(?:y|yr|year|fy) {_NUMBER}"),
        ("", f"(?:(?:p|t|period) )?{_NUMBER}"),
    )
]
_UNITS = {**_WORDS, "year": "(?:y|yr|year)", "day": "(?:d|day)"}
_UNIT = f"(?P<unit>{'|'.join(_UNITS.values())}|period|[ptn])"
_NOW = "(?:latest|last|current|this|now|present|previous|prev)"
_BACK = re.compile(rf"(?=.)(?:{_NOW} ?)?(?:{_UNIT} ?)?(?:\(?[-–−] ?(?P<back>[0-9]{{1,3}})\)?|0)?")
_AGO = re.compile(rf"(?P<back>[0-9]{{1,3}}) ?{_UNIT}s? (?:ago|back)")
_WORDS_TOO = ("set", "out", "ago")
_PORTUGUESE = ("fev", "abr", "dez", "dic", "ene")
_IN_A_YEAR = {"week": 53, "month": 12, "quarter": 4, "year": 1}
_DAYS = {"day": (1, 1), "week": (7, 7), "month": (28, 31), "quarter": (89, 92), "year": (365, 366)}

Span = tuple[int, int]
"""These are the ordinals of a first day, and of the day after the last."""


@dataclass(frozen=True)
class _Period:
    kind: str
    number: int
    year: int | None


@dataclass(frozen=True)
class Periods:
    """These are a history's columns, oldest first."""

    columns: tuple[int, ...]
    labels: tuple[str, ...]
    kind: str
    """This is the length of a period, or "" where the headers do not say."""
    repeated: tuple[int, int] | None = None
    """These two columns have the same period."""
    has_gaps: bool = False
    remark: str = ""
    """This says what had to be assumed of the columns' order."""


@functools.lru_cache(maxsize=4096)
def _period(text: str) -> _Period | None:
    return _named(text.casefold()) or _named(re.sub(r"(?<=\w)s\b", "", in_english(text)))


def read_month(cell: Cell) -> dt.date | None:
    """Return the first day of a month that is written as 2024-01 or Jan-24 is."""
    period = _period(text_of(cell)[:40])
    if period and period.kind == "month" and period.year and 1 <= period.number <= 12:
        return dt.date(period.year, period.number, 1)
    return None


def span_of(label: str) -> Span | None:
    """Return the days of a period whose name gives its year. A week is ISO's.

    >>> [b - a for a, b in map(span_of, ("Feb-24", "2024 Q1", "2023", "2024-W05"))]
    [29, 91, 365, 7]
    """
    period = _period(label[:40])
    if not period or not period.year or period.kind not in _IN_A_YEAR:
        return None
    if period.kind != "year" and not 1 <= period.number <= _IN_A_YEAR[period.kind]:
        return None
    if period.kind == "week":
        first = dt.date.fromisocalendar(period.year, 1, 1).toordinal() + 7 * (period.number - 1)
        return first, first + 7
    length = 12 // _IN_A_YEAR[period.kind]
    start = 12 * period.year + length * max(period.number - 1, 0)
    first, end = (dt.date(m // 12, m % 12 + 1, 1).toordinal() for m in (start, start + length))
    return first, end


def spans_of(labels: Sequence[str], kind: str) -> tuple[Span, ...] | None:
    """Return the days of each period. A date stands for the period that holds it, or its week."""

    def span(label: str) -> Span | None:
        if not re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", label):
            return span_of(label)
        date = read_date(label, ORDERS[0])
        if date and kind in ("day", "week"):
            return date.toordinal(), date.toordinal() + _DAYS[kind][0]
        names = date and {"month": label[:7], "quarter": f"{date.year} q{(date.month + 2) // 3}"}
        return span_of(names.get(kind, label[:4])) if names else None

    spans = tuple(filter(None, map(span, labels)))
    return spans if len(set(spans)) == len(labels) else None


def _named(text: str) -> _Period | None:
    words = " ".join(re.findall(r"[0-9]+|[^\W\d_]+", text))
    words = " ".join(_PREFIX.sub("", words).split())
    for kind, pattern in _PATTERNS:
        if match := pattern.fullmatch(words):
            parts = match.groupdict()
            if "name" in parts and parts["name"] not in MONTHS:
                continue
            number = MONTHS[parts["name"]] if "name" in parts else int(parts.get("number") or 0)
            return _Period(kind, number, full_year(parts["year"]) if parts.get("year") else None)
    return None


def find_periods(headers: Mapping[int, Sequence[Cell]]) -> Periods | None:
    """Return the largest set of columns whose headers are periods of one kind."""
    dates: dict[int, Cell] = {}
    named: dict[str, dict[int, tuple[_Period, str]]] = collections.defaultdict(dict)
    for column, cells in headers.items():
        for cell in reversed(cells):
            if any(read_date(cell, order) for order in ORDERS):
                dates[column] = cell
            elif len(label := text_of(cell)) < 40 and (period := _period(label)):
                named[period.kind][column] = (period, label)
            else:
                continue
            break
    months = {label.casefold() for _, label in named.get("month", {}).values()}
    if months.isdisjoint(_PORTUGUESE):
        headed = named["month"].items()
        named["month"] = {c: month for c, month in headed if month[1].casefold() not in _WORDS_TOO}
    found = [_in_order(kind, group) for kind, group in named.items() if len(group) >= 2]
    found = [*filter(None, [_counted_back(headers)]), *found]
    if len(dates) >= 2:
        found.append(_dated(dates))
    return max(found, key=lambda periods: (bool(periods.kind), len(periods.columns)), default=None)


def _counted_back(headers: Mapping[int, Sequence[Cell]]) -> Periods | None:
    """Read headers that count back from now: latest, last -1, M-2, 3 months ago."""
    found = {}
    for column, cells in headers.items():
        label = text_of(cells[-1]) if cells else ""
        text = " ".join(_PREFIX.sub("", label.casefold().replace("_", " ")).split())
        if parts := _AGO.fullmatch(text) or _BACK.fullmatch(text):
            found[column] = label, parts
    steps = {column: int(parts["back"] or 0) for column, (_, parts) in found.items()}
    if sum(map(bool, steps.values())) < 2:
        return None
    for column, (label, parts) in found.items():
        if not parts["back"] and re.match("last|prev", label, re.I) and 1 not in steps.values():
            steps[column] = 1
    numbers = list(steps.values())
    says_back = any("ago" in parts[0] or " -" in parts[0] for _, parts in found.values())
    is_plain = 0 in numbers or numbers[0] > numbers[-1] or says_back
    units = {parts["unit"] or "" for _, parts in found.values()} - {""}
    if not is_plain and any(len(unit) > 1 for unit in units):
        return None  # Month-1, Month-2 and so on count forwards.
    kinds = {kind for kind, word in _UNITS.items() for unit in units if re.fullmatch(word, unit)}
    labels = {column: label for column, (label, _) in found.items()}
    periods = _sorted(kinds.pop() if len(kinds) == 1 else "", labels, [-n for n in numbers], 1)
    remark = f"The history is taken to count back from now, so {periods.labels[0]} is the oldest."
    return periods if is_plain else replace(periods, remark=remark)


def _in_order(kind: str, group: Mapping[int, tuple[_Period, str]]) -> Periods:
    labels = {column: label for column, (_, label) in group.items()}
    periods = [period for period, _ in group.values()]
    if all(period.year for period in periods):
        times = [(period.year or 0) * _IN_A_YEAR[kind] + period.number for period in periods]
        return _sorted(kind, labels, times, widest_step=2 if kind == "week" else 1)
    # With no year the numbers may start again, so only their direction counts.
    steps = [b.number - a.number for a, b in itertools.pairwise(periods)]
    direction = -1 if steps.count(-1) > steps.count(1) else 1
    numbers = [period.number for period in periods]
    cyclic = len(set(numbers)) < len(numbers) or (kind and max(numbers) <= _IN_A_YEAR.get(kind, 0))
    if cyclic and 0 not in steps:
        numbers = [direction * position for position in range(len(periods))]
    return _sorted(kind, labels, numbers, widest_step=1)


def _dated(cells: Mapping[int, Cell]) -> Periods:
    """Read headers such as 01/02/2024 in whichever order spaces the columns evenly."""
    readings = []
    for order in ORDERS:
        dates = [date for cell in cells.values() if (date := read_date(cell, order))]
        if len(dates) == len(cells):
            readings.append(_spaced(dict(zip(cells, dates, strict=True))))
    unknown = Periods(tuple(cells), tuple(map(text_of, cells.values())), "")
    # Days 1 to 12 of January are far likelier to be the first days of twelve months.
    return min(readings, key=lambda p: (not p.kind, p.has_gaps, p.kind == "day"), default=unknown)


def _spaced(dates: Mapping[int, dt.date]) -> Periods:
    labels = {column: date.isoformat() for column, date in dates.items()}
    pairs = list(itertools.pairwise(dates.values()))
    months = {(date.year, date.month) for date in dates.values()}
    # Excel turns a typed Jan-24 into 24 January of this year, so trust the months alone.
    has_no_years = len(months) < len(dates) or len({year for year, _ in months}) == 1
    for step in (1, -1) if has_no_years else ():
        if all((b.month - a.month) % 12 == step % 12 and abs(b.day - a.day) < 4 for a, b in pairs):
            return _sorted("month", labels, [step * n for n in range(len(dates))], 1)
    days = [date.toordinal() for date in dates.values()]
    steps = sorted(b - a for a, b in itertools.pairwise(sorted(days)))
    usual = steps[(len(steps) - 1) // 2]
    kind = next((kind for kind, (low, high) in _DAYS.items() if low <= usual <= high), "")
    slack = 3 if usual > 7 else 0
    return _sorted(kind, labels, days, widest_step=_DAYS[kind][1] + slack if kind else steps[-1])


def _sorted(kind: str, labels: Mapping[int, str], times: list[int], widest_step: int) -> Periods:
    timeline = sorted(zip(times, labels, strict=True))
    steps = list(itertools.pairwise(timeline))
    return Periods(
        columns=tuple(column for _, column in timeline),
        labels=tuple(labels[column] for _, column in timeline),
        kind=kind,
        repeated=next(((a[1], b[1]) for a, b in steps if a[0] == b[0]), None),
        has_gaps=any(b[0] - a[0] > widest_step for a, b in steps),
    )
