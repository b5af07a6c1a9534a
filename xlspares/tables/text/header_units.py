"""This reads the unit, scale and currency that a header gives in its brackets and after "per".

Each phrase is understood, or makes a fault, or is kept as unknown so that the user can be told.
"""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from xlspares.tables.schema import Entry
from xlspares.tables.text import units
from xlspares.tables.text.languages import in_english, normalised

IS_MONEY = "is an amount of money"
_TIME = "|".join(sorted(units.TIME_WORDS, key=len, reverse=True))
_PACK = r"(?:pack|packet|pk|box|bx|carton|case|bag|roll|drum|pallet)(?:e?s)?"
_YEAR = r"(?:19|20)[0-9]{2}"
_NUMBERS = {"dozen": 12, "doz": 12, "dz": 12, "hundred": 100, "thousand": 1000}
_STOCK_UNITS = frozenset(
    "m metre metres meter meters ft foot feet kg g lb lbs l litre litres liter liters gal qt m2"
    " set sets kit kits pair pairs sheet sheets can cans tube tubes uom".split()
)
"""A part may be counted in any of these, and is then priced in it too."""
_PLAIN_WORDS = frozenset(
    "the of and or on at as for to all only fleet qty quantity no number nos count mean average avg"
    " est estimate estimated approx actual current new net list standard std base local required"
    " optional forecast planned supplier vendor ex exc excl excluding inc incl including vat tax"
    " gst sst ht ttc iva mwst fy share fraction ratio mm hh hmm hhmm decimal".split()
)


@dataclass
class Measure:
    """This holds what a header says of its figures. `unit` is a unit of time."""

    unit: str = ""
    kept_unit: str = ""
    """An entry that keeps its header's unit has it here, in the plural, unless it is hours."""
    span: float | None = None
    """A rate that is given as a total covers this many days."""
    per_hours: float | None = None
    """A rate by the hours flown is for this many of them."""
    scale: float = 1.0
    currency: str = ""
    is_percent: bool = False
    is_per_pack: bool = False
    fault: str = ""
    """This says why the figures cannot be read as the entry, in words that follow the header."""
    unknown: list[str] = field(default_factory=list)

    @property
    def has_unit(self) -> bool:
        return bool(self.unit or self.span or self.kept_unit or self.per_hours)

    def refuse(self, fault: str) -> None:
        self.fault = self.fault or fault

    def set_unit(self, unit: str) -> None:
        if self.unit not in ("", unit):
            self.refuse("names two units of time")
        self.unit = unit


PhraseReader = Callable[[Measure, Entry, re.Match[str]], bool]
"""Such a function notes what a pattern found, and returns whether it was understood."""


def _percent(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    measure.is_percent = True
    if entry.unit or entry.kind == "whole":
        measure.refuse("is a percentage")
    return True


def _span(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    unit = "month" if found[2] == "m" else units.TIME_WORDS[found[2]]
    if not entry.unit.startswith("per") or unit == "hour":
        return False
    measure.span = float(found[1]) * units.DAYS_IN[unit]
    return True


def _years(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    """Read one year, a financial one as in 2023/24, or a range of years."""
    count = int(found[2]) - int(found[1]) + 1 if found[2] else 1
    if entry.unit.startswith("per") and not measure.span:
        measure.span = 365.0 * count
    return count == 1 or count > 2 or not entry.unit


def _per_hours(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    if entry.unit != "per 1000 hours":
        return False
    count = 10.0 ** int(found["power"]) if found["power"] else float(found["count"] or 1)
    measure.per_hours = count * units.SCALES.get(found["scale"], 1)
    return True


def _per_time(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    measure.set_unit(units.TIME_WORDS[found[1]])
    return True


def _per_lot(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    size = _NUMBERS.get(found[1]) or float(found[1])
    if entry.kind == "money":
        measure.scale /= size
    return entry.kind == "money"


def _per_pack(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    measure.is_per_pack = entry.kind == "money" and bool(entry.pack)
    return measure.is_per_pack


def _per_other(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    word = found[1].strip()
    is_priced = entry.kind == "money" and word in _STOCK_UNITS
    is_own = f"per {word}" in " ".join((entry.label, *entry.aliases)).casefold()
    if not (is_priced or is_own or word in {*units.COUNT_WORDS, "fleet"}):
        measure.refuse(f"is per {word}")
    return True


def _thousands(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    measure.scale *= 1e3
    return True


def _power(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    """Read 1000 as a scale of money or time. Beside a count it more likely names a store."""
    is_scale = entry.kind == "money" or bool(found[2] and entry.unit in ("hours", "days"))
    if is_scale:
        measure.scale *= float(found[1])
    return is_scale


def _packs(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    if entry.kind != "money" and "pack" not in entry.label.casefold():
        measure.refuse(f"is in {found[0]}, and not in units")
    return False


def _use(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    if entry.keeps_unit and "distance" in (measure.kept_unit or "distance"):
        measure.kept_unit = units.USE_WORDS[found[0]]
    return entry.keeps_unit


def _working_days(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    if entry.unit == "days":
        measure.set_unit("working day")
    return entry.unit == "days"


def _no_calendar(measure: Measure, entry: Entry, found: re.Match[str]) -> bool:
    if entry.unit and (entry.unit != "hours" or entry.is_strictly_hours):
        measure.refuse("is in a unit that cannot be converted")
    return bool(entry.unit)


_PER = r"(?:\bper\b|/) ?"
_COUNTED = "|".join(sorted(units.COUNT_WORDS | _STOCK_UNITS, key=len, reverse=True))
_PHRASES: Sequence[tuple[str, PhraseReader]] = (
    (
        rf"{_PER}(?:(?:10\^|1e\+?0?)(?P<power>[0-9])|(?P<count>[1-9][0-9]*))? ?"
        r"(?P<scale>k|m|thousand|million)? ?(?:(?:flight|flying|operating|unit|component) )?"
        r"(?:hours?|hrs?|h|fh|oh)\b",
        _per_hours,
    ),
    (r"\bf(?P<power>)(?P<count>)p(?P<scale>m)h\b", _per_hours),
    (r"%|\bper ?cent\w*|\bpct\b", _percent),
    (rf"\b(?:{'|'.join(units.USE_WORDS)})\b", _use),
    (r"\b(?:working|business|work) ?days?\b", _working_days),
    (r"\b(?:working|business|work|cycles?|landings?|fc|minutes?|mins?)\b", _no_calendar),
    (
        rf"(?:(?:\b(?:in|over|per|for|the|last|past|l)|/) ?)*(?<![0-9.])([1-9][0-9]{{0,2}}(?:\.5)?)"
        rf"[ -]?({_TIME}|m)\b(?: last\b)?",
        _span,
    ),
    (rf"(?:fy ?)?(?<![0-9])({_YEAR})(?: ?(?:-|to) ?({_YEAR})|[-/][0-9]{{2}})?(?![0-9])", _years),
    (rf"{_PER}(?:(?:calendar|flight|flying|operating) )?({_TIME})\b", _per_time),
    (
        rf"{_PER}(?:{_PACK} (?:of )?)?([1-9][0-9]*|{'|'.join(_NUMBERS)})(?: ?(?:{_COUNTED}))?"
        r"(?![0-9a-z]| [a-z])",
        _per_lot,
    ),
    (rf"{_PER}{_PACK}\b", _per_pack),
    (rf"{_PER}((?:[0-9]+ ?)?[a-z][a-z0-9]*|[0-9]+)", _per_other),
    (r"(?<![0-9])000s?\b|\bx ?1000\b|\b1000s\b|\b[kt](?=(?:eur|usd|gbp|chf)\b)", _thousands),
    (rf"(?<![0-9])(10{{2,}})(?![0-9])(?=( ?(?:{_TIME})\b)?)", _power),
    (rf"\b{_PACK}\b|\bdozens?\b", _packs),
)
"""These are tried in order. What one understands is taken out before the next looks."""


def _word(measure: Measure, entry: Entry, word: str) -> bool:
    is_money = entry.kind == "money"
    if word in units.TIME_WORDS:
        measure.set_unit(units.TIME_WORDS[word])
    elif word in ("value", "amount", "cost", "price", "spend", "worth"):
        if not is_money and word != "amount":
            measure.refuse(IS_MONEY)
    elif word in units.SCALES and (
        is_money or (len(word) > 1 and units.SCALES[word] > 1) or word == "k"
    ):
        measure.scale *= units.SCALES[word]
    else:
        is_stock_unit = word in _STOCK_UNITS and entry.unit not in ("days", "hours")
        plain = (units.COUNT_WORDS, units.UNIT_FILLERS, units.CURRENCIES, _PLAIN_WORDS)
        return is_stock_unit or any(word in words for words in plain)
    return True


def _read_remark(measure: Measure, entry: Entry, remark: str) -> bool:
    """Note in `measure` what the remark says, and return whether all of it was understood."""
    text = re.sub(r"(?<=\d)[,. ](?=\d{3}\b)", "", remark).replace("p.a", "pa")
    if currency := units.currency_in(text):
        measure.currency = currency
        if entry.kind != "money" and not (currency == "GBP" and "pounds" in text):
            measure.refuse(IS_MONEY)
    for pattern, phrase in _PHRASES:
        for found in reversed(list(re.finditer(pattern, text))):
            if phrase(measure, entry, found):
                text = f"{text[: found.start()]} {text[found.end() :]}"
    words = (w for w in re.findall(r"[^\W\d_]+|[0-9]+", text) if not units.is_currency(w, text))
    return all([_word(measure, entry, word) for word in words])  # noqa: C419


def _in_known_words(entry: Entry, remark: str) -> str:
    """Return the remark in English, which it may be already."""
    as_typed = remark.casefold()
    if _read_remark(trial := Measure(), entry, as_typed) and not trial.fault:
        return as_typed
    return as_typed if in_english(remark) == normalised(remark) else in_english(remark)


@functools.lru_cache(maxsize=1024)
def measure_of(
    entry: Entry, remarks: tuple[str, ...], notes: tuple[str, ...] = (), stated: str = ""
) -> Measure:
    """Return what a header says of its figures. A unit that the user `stated` overrules it.

    `notes` are the header's other rows, which count only where they are wholly understood.
    """
    measure = Measure()
    if entry.kind in ("text", "date", "flag", "choice"):
        return measure
    for note in (_in_known_words(entry, note) for note in notes):
        trial = Measure()
        is_a_unit = _read_remark(trial, entry, note) or (trial.fault and len(note.split()) < 5)
        if is_a_unit and not re.fullmatch(r"[0-9. ]+|.*[0-9].*/.*", note):
            _read_remark(measure, entry, note)
    for remark in remarks:
        is_own = f"({remark.casefold()})" in entry.label.casefold()
        if not _read_remark(measure, entry, _in_known_words(entry, remark)) and not is_own:
            measure.unknown.append(remark)
    if stated:
        measure = _overruled(measure, entry, stated)
    _check(measure, entry)
    return measure


def _overruled(header: Measure, entry: Entry, stated: str) -> Measure:
    measure, text = Measure(), _in_known_words(entry, stated)
    if not _read_remark(measure, entry, text):
        measure.refuse(f'is said to be in "{stated}", which is not a known unit')
    if measure.unit or measure.span or measure.currency:
        measure.scale = header.scale if measure.scale == 1 else measure.scale
    measure.per_hours = measure.per_hours or header.per_hours
    if not (measure.unit or measure.span or measure.kept_unit):
        measure.unit, measure.span, measure.kept_unit = header.unit, header.span, header.kept_unit
    measure.currency = measure.currency or header.currency
    return measure


def _check(measure: Measure, entry: Entry) -> None:
    if measure.unit and measure.span:
        # In "Demand per month (last 2 years)" the span says only where the average came from.
        measure.span = None
    if measure.unit and "distance" in measure.kept_unit:
        measure.kept_unit = ""
    if entry.keeps_unit and measure.unit not in ("", "hour"):
        measure.kept_unit, measure.unit = f"{measure.unit}s", ""
    elif measure.unit and measure.kept_unit:
        measure.refuse("names two units")
    if entry.unit == "per 1000 hours":
        if measure.unit or measure.span or (measure.unknown and not measure.per_hours):
            measure.refuse("is not per flight hours")
    elif not entry.unit:
        if measure.unit and entry.kind in ("whole", "share") and "per" not in entry.label:
            measure.refuse(f"is in {measure.unit}s")
        measure.unit = ""
    elif measure.unit and units.conversion(measure.unit, entry.unit) is None:
        measure.refuse("is in a unit that cannot be converted")
    elif measure.unknown and not (measure.unit or measure.span or measure.kept_unit):
        measure.refuse(f'says "{measure.unknown[0]}", which is not a known unit')
