"""This matches what people call a column or setting to what a planner declared."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlspares.cautions import Concern
from xlspares.tables.schema import NUMERIC, Column, Entry
from xlspares.tables.text.header_units import Measure, measure_of
from xlspares.tables.text.languages import in_english, normalised
from xlspares.tables.text.units import CURRENCIES, SCALES, TIME_WORDS, UNIT_FILLERS, USE_WORDS

_LONGEST_NAME = 120
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SIGNS = re.compile(r"%|(?:\b(?:US|[RSAC]))?\$|[£€¥₹]|\bpercent", re.IGNORECASE)
_SAME_WORD = {"nr": "no", "num": "no", "nbr": "no", "avg": "mean", "average": "mean"}
_SHORT_FORMS = {"number": "no", "quantity": "qty", "minimum": "min", "maximum": "max"}
QUALIFIERS = re.compile(
    r"\b(min|max|minimum|maximum|total|extended|target|safety|repair|overhaul|old|previous|"
    r"parent|unserviceable|holding|shortage|fixed|sd|reorder)\b",
    re.IGNORECASE,
)
"""Beside a known name, these words change its meaning: Stock (min) is not Stock."""
_SPAN = r"[1-9][0-9]{0,2}[ -]?(?:m|mo|mths?|months?|y|yrs?|years?|w|wks?|weeks?|d|days?)\b"
_YEAR = r"(?:fy ?)?(?:19|20)[0-9]{2}\b"
_TAIL = re.compile(
    rf"/|\b(?:per|in|over|for|last|past|ea|excl?|incl?|ht|ttc|p\.a)\b|'000|\bl?{_SPAN}|\b{_YEAR}"
)
_HEAD = re.compile(rf"((?:last |past )?(?:{_SPAN}|{_YEAR})|mean|avg\b\.?|average) (.+)")


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    words = re.findall(r"[^\W_]+", text.casefold().replace("#", " no "))
    return [_SAME_WORD.get(word, word) for word in words]


def _joined(words: Iterable[str]) -> str:
    name = "".join(words)
    for long, short in _SHORT_FORMS.items():
        name = name.replace(long, short)
    return name


def canonical(text: str) -> str:
    """Return a name without its case, spacing or punctuation, and with the usual abbreviations.

    >>> canonical("Part No.") == canonical("PART_NUMBER") == canonical("Part #")
    True
    """
    return _joined(words_of(text))


def plain_name(text: str) -> str:
    """Return a label without its brackets."""
    return _BRACKETS.sub("", text).strip()


@functools.lru_cache(maxsize=8192)
def _forms(text: str, any_order: bool = False) -> tuple[str, str, str]:
    """Return a name as it stands, the same without any unit or currency, and those words."""
    words = words_of(text)
    has_unit = not TIME_WORDS.keys().isdisjoint(words)
    dropped = CURRENCIES | (TIME_WORDS.keys() | UNIT_FILLERS if has_unit else set())
    unit = " ".join(word for word in words if word in dropped and word != "per")
    if any_order:
        words = sorted(_SHORT_FORMS.get(word, word) for word in words if word != "of")
    return _joined(words), _joined(word for word in words if word not in dropped), unit


@dataclass(frozen=True)
class Match:
    """This says which declared column or setting a header names, and what else the header says."""

    entry: Entry
    rank: int = 0
    """This is 0 for the entry's label, more for each later name, and -1 for a user's mapping."""
    remarks: tuple[str, ...] = ()
    """The header says these in brackets, or beside the name."""
    notes: tuple[str, ...] = ()
    """These are the header's other rows."""
    is_loose: bool = False
    """If so, it is by a fallback, a translation or a part of the header. Any other match wins."""
    stated: str = ""
    """The user gave this unit for the column."""

    @property
    def is_mapped(self) -> bool:
        return self.rank < 0

    @property
    def is_alias(self) -> bool:
        """Return whether it is by any name but the label or the key."""
        return self.rank >= 2

    @property
    def is_stand_in(self) -> bool:
        return 0 <= self.rank - 2 - len(self.entry.aliases) < len(self.entry.stand_ins)

    @property
    def measure(self) -> Measure:
        return measure_of(self.entry, self.remarks, self.notes, self.stated)

    def cautions(self, header: str) -> Iterator[tuple[Concern, str]]:
        """Yield what the user should know of how the header's remarks were taken."""
        measure = self.measure
        if measure.scale != 1 and not measure.fault:
            text = f"The figures of {header} are multiplied by {measure.scale:,.10g}, as it says."
            yield Concern.ADJUSTED, text
        if measure.unknown and not measure.fault:
            text = (
                f'In {header}, "{measure.unknown[0]}" is taken as a remark, and the figures as they'
                " stand. If it is a unit, convert them."
            )
            yield Concern.ASSUMED, text


class _Parse(NamedTuple):
    """This is one way to take a header apart. Its `rest`, cut from the name, must be understood."""

    name: str
    remarks: tuple[str, ...]
    notes: tuple[str, ...]
    rest: str = ""


def _parses(lines: Sequence[str]) -> Iterator[_Parse]:
    names = [name for line in lines if words_of(name := _BRACKETS.sub(" ", line))]
    remarks = [remark for line in lines for remark in _BRACKETS.findall(line)]
    pieces = names + remarks
    tries = [pieces, pieces[::-1], names, names[::-1], *([name] for name in reversed(names))]
    for used in filter(None, tries):
        rest = [[piece for piece in some if piece not in used] for some in (remarks, names)]
        if not QUALIFIERS.search(" ".join(rest[0] + rest[1])):
            name, said = " ".join(used), (*rest[0], *_SIGNS.findall(" ".join(used)))
            if "/" in name:
                yield _Parse(name.replace("/", " per "), said, tuple(rest[1]))
            yield _Parse(name, said, tuple(rest[1]))


def _cuts(parse: _Parse) -> Iterator[_Parse]:
    """Yield the name without a unit that has no brackets, as in Removals last 3 years."""
    name = normalised(parse.name).replace("_", " ")
    for tail in reversed(list(_TAIL.finditer(name, 1))):
        yield parse._replace(name=name[: tail.start()], rest=name[tail.start() :])
    if head := _HEAD.fullmatch(name):
        yield parse._replace(name=head[2], rest=head[1])


@functools.lru_cache(maxsize=8192)
def _all_parses(lines: tuple[str, ...]) -> tuple[list[_Parse], list[_Parse]]:
    """Return the parses of the header as it is, and those of its translation."""
    lines = tuple(line for line in lines if len(line) <= _LONGEST_NAME)
    english = tuple(map(in_english, lines))
    is_foreign = english != tuple(map(normalised, lines)) or not "".join(lines).isascii()
    own, translated = (list(dict.fromkeys(_parses(t))) for t in (lines, english * is_foreign))
    for parses in (own, translated):
        parses += [cut for parse in parses for cut in _cuts(parse)]
    return own, translated


class NameIndex:
    """This looks headers up among all the names of some columns or settings."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = tuple(entries)
        self._index = functools.cache(self._build_index)
        self._remembered = functools.lru_cache(maxsize=1024)(self._match)

    def _build_index(self, any_order: bool) -> tuple[dict[str, Match], dict[str, Match]]:
        wholes: dict[str, Match] = {}
        bares: dict[str, Match] = {}
        for is_loose in (False, True):
            for entry in self._entries:
                sure = (plain_name(entry.label), entry.key, *entry.aliases, *entry.stand_ins)
                names = enumerate(entry.fallbacks, len(sure)) if is_loose else enumerate(sure)
                for rank, name in names:
                    match = Match(entry, rank, is_loose=is_loose or any_order)
                    whole, bare, _ = _forms(name, any_order)
                    wholes.setdefault(whole, match)
                    for affix in entry.affixes:
                        for longer in (f"{affix} {name}", f"{name} {affix}"):
                            wholes.setdefault(_forms(longer, any_order)[0], match)
                    if bare and (entry.unit or entry.kind == "money"):
                        bares.setdefault(bare, match)
        return wholes, bares

    def _look_up(self, parse: _Parse, any_order: bool) -> Match | None:
        wholes, bares = self._index(any_order)
        whole, bare, unit = _forms(parse.name, any_order)
        match = wholes.get(whole) or bares.get(bare)
        if match is None:
            return None
        match = self._by_hours(match, parse, unit)
        entry = match.entry
        own: tuple[str, ...] = (unit,) if unit and (entry.unit or entry.kind == "money") else ()
        if entry.unit == "per 1000 hours":
            own = tuple(re.findall(r"(?:\bper\b|/).*", normalised(parse.name)))
            own += ("fpmh",) if canonical(parse.name) == "fpmh" else ()
        own += _uses(entry, parse.name)
        match = replace(match, remarks=(*parse.remarks, *own), notes=parse.notes)
        if parse.rest:
            match = replace(match, remarks=(*match.remarks, parse.rest), is_loose=True)
            is_per = parse.rest.startswith("per ")
            is_unknown = measure_of(entry, (parse.rest,)).unknown and not is_per
            if is_unknown or entry.kind not in NUMERIC:
                return None
        said = " ".join((*match.remarks, *match.notes))
        if entry.kind == "money" and not entry.unit and _is_a_rate(match):
            # Cost per year is not a price, but an annual budget is a budget.
            return None if isinstance(entry, Column) else replace(match, is_loose=True)
        return None if is_something_else(entry, said) else match

    def _by_hours(self, match: Match, parse: _Parse, unit: str) -> Match:
        """Switch to the hourly column for a header such as Removals per 1000 FH."""
        hourly = match.entry.hourly if isinstance(match.entry, Column) else None
        for entry in (entry for entry in self._entries if entry == hourly):
            said = (*parse.remarks, *filter(None, (parse.rest, unit and f"per {unit}")))
            if measure_of(entry, said, parse.notes).per_hours:
                return replace(match, entry=entry, rank=2)
        return match

    def match(self, lines: Sequence[str]) -> Match | None:
        """Return the entry that a header names. `lines` are its cells from the top down."""
        return self._remembered(tuple(lines))

    def _match(self, lines: tuple[str, ...]) -> Match | None:
        aside = None
        for any_order, parses in enumerate(_all_parses(lines)):
            for parse in parses:
                if match := self._look_up(parse, bool(any_order)):
                    # Price (unit) is a price, though Price unit is not.
                    if not (isinstance(match.entry, Column) and match.entry.is_aside):
                        return aside if aside and match.is_loose else match
                    aside = aside or match
        return aside


def _uses(entry: Entry, name: str) -> tuple[str, ...]:
    """Return the words of a name such as Thousands of cycles that say what it counts."""
    words = words_of(name) if entry.keeps_unit else ()
    return tuple(word for word in words if word in USE_WORDS or (word in SCALES and len(word) > 2))


def _is_a_rate(match: Match) -> bool:
    measure = measure_of(replace(match.entry, unit="per day"), match.remarks, match.notes)
    return bool(measure.unit)


def is_something_else(entry: Entry, text: str) -> bool:
    return bool(entry.unless and re.search(entry.unless, text, re.IGNORECASE))


@functools.cache
def names_of(entries: tuple[Entry, ...]) -> NameIndex:
    return NameIndex(entries)


def match_as(entry: Entry, lines: Sequence[str], stated: str = "") -> Match:
    """Match a header that the user has mapped to this entry, perhaps with a `stated` unit."""
    remarks = [remark for line in lines for remark in _BRACKETS.findall(line)]
    remarks += _SIGNS.findall(name := plain_name(lines[0]) if lines else "")
    if entry.unit or entry.kind == "money":
        english = in_english(name).replace("_", " ")
        cuts = [cut.rest for cut in _cuts(_Parse(english, (), ()))]
        rests = [r for r in cuts if r.startswith("per ") or not measure_of(entry, (r,)).unknown]
        rest = max(rests, key=len, default="")
        remarks += filter(None, (rest, _forms(english.replace(rest, " ", bool(rest)))[2]))
        remarks += _uses(entry, english)
    notes = tuple(filter(None, map(plain_name, lines[1:])))
    match = Match(entry, -1, tuple(remarks), notes)
    # Our own label, as in "Lead time (days)=Wait (weeks)", does not overrule the header.
    is_label = f"({stated})" in entry.label or stated == entry.unit
    if stated and is_label and match.measure.has_unit:
        return match
    return replace(match, stated=stated)


def unit_in(name: str) -> str:
    """Return the unit in the user's name for one of our columns, as in Lead time (weeks)."""
    remarks = _BRACKETS.findall(name)
    rests = (cut.rest for cut in _cuts(_Parse(name, (), ())) if re.search("[0-9]", cut.rest))
    unit = max(rests, key=len, default="") or _forms(name)[2]
    return " ".join(remarks) or (f"per {unit}" if f"per {unit}" in name.casefold() else unit)
