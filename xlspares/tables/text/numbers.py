"""This parses numbers that are typed as text, in any locale."""

import datetime as dt
import re
import unicodedata
from dataclasses import dataclass

from xlspares.tables.grid import Cell
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.units import COUNT_WORDS, SCALES, currency_in, is_currency, time_word

PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_SHAPE = re.compile(
    r"(?P<before>[^0-9]*?)(?P<digits>[.,]?[0-9](?:[0-9., ']*[0-9])?)[.,]?"
    r"(?P<exponent>e[-+]?[0-9]{1,3})?(?P<after>[^0-9]*)"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:_[0-9]{3})+|[1-9][0-9]?(?:_[0-9]{2})+_[0-9]{3}")
_HOURS = re.compile(r"([0-9]+(?:[, ][0-9]{3})*):([0-5][0-9])(?::([0-5][0-9]))? ?(?:h|hrs?|fh)?")
_POINT_CURRENCIES = re.compile(r"MYR|USD|GBP|\$")
_LONGEST = 60


@dataclass(frozen=True)
class Numeral:
    """This is a number's text, taken apart but not yet given a decimal mark."""

    digits: str
    exponent: str = ""
    negative: bool = False
    percent: bool = False
    time_unit: str = ""
    currency: str = ""
    scale: float = 1.0
    """This is the million of 1.5M, which `value` leaves out."""

    def value(self, mark: str) -> float | None:
        """Return the number if `mark` is the decimal mark, or None if it then makes no sense."""
        whole, _, fraction = self.digits.partition(mark)
        whole = re.sub(r"[., ']", "_", whole)
        is_misgrouped = "_" in whole and not _GROUPED.fullmatch(whole)
        if is_misgrouped or (fraction and not fraction.isdigit()):
            return None
        size = float(f"{whole.replace('_', '') or 0}.{fraction or 0}{self.exponent}")
        return (-size if self.negative else size) / (100 if self.percent else 1)

    @property
    def mark(self) -> str:
        """Return the only decimal mark that fits: "" if it does not matter, "?" if both fit."""
        point = self.value(".")
        comma = self.value(",")
        if point == comma:
            return ""
        return "." if comma is None else "," if point is None else "?"

    @property
    def usual_mark(self) -> str:
        """Return the mark that people who write such a number nearly always mean, or ""."""
        is_usual = self.digits.endswith(",000") or _POINT_CURRENCIES.search(self.currency)
        return "." if is_usual else ""


def numeral(text: str) -> Numeral | None:
    """Take a number's text apart, or return None if it is not a number.

    >>> numeral("RM 12,500.00").value("."), numeral("1.234,50 €").value(","), numeral("TBC")
    (12500.0, 1234.5, None)
    >>> numeral("1 200").mark, numeral("6,75").mark, numeral("1.234").mark
    ('', ',', '?')
    >>> numeral("1250:30").value(".") / 3600, numeral("RM1.5 juta").scale
    (1250.5, 1000000.0)
    """
    if len(text) > _LONGEST:
        return None
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("’", "'")
    text = "".join(c for c in text if unicodedata.category(c) != "Cf").strip().lstrip("'")
    if clock := _HOURS.fullmatch(text):
        hours, minutes, seconds = (int(re.sub("[, ]", "", part)) for part in clock.groups("0"))
        return Numeral(str(hours * 3600 + minutes * 60 + seconds), time_unit="second")
    parts = _SHAPE.fullmatch(re.sub(r"[.,]-$", "", re.sub(r"^(rs|rp|kr)\.", r"\1", text)))
    if parts is None:
        return None
    around = f"{parts['before']} {parts['after']}"
    unit, scale = "", 1.0
    for token in re.findall(r"[^\W\d_]+|\S", around):
        if token in COUNT_WORDS or token in "-+()%." or is_currency(token, around):
            continue
        if token not in parts["after"]:
            return None
        if time_word(token) and not unit:
            unit = time_word(token)
        elif (multiple := SCALES.get(token) or SCALES.get(in_english(token))) and scale == 1:
            scale = multiple
        elif in_english(token) not in COUNT_WORDS:
            return None
    negative = "-" in around or ("(" in parts["before"] and ")" in parts["after"])
    signs = negative, "%" in around, unit, currency_in(around) if around.strip() else "", scale
    found = Numeral(parts["digits"], parts["exponent"] or "", *signs)
    return None if found.value(".") is None and found.value(",") is None else found


def is_number(cell: Cell) -> bool:
    return type(cell) in (int, float, dt.timedelta) or (type(cell) is str and bool(numeral(cell)))
