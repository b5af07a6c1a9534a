"""This knows units of time, currencies and scales, as people spell them."""

import re
import unicodedata

from xlspares.tables.schema import Unit
from xlspares.tables.text.languages import in_english

DAYS_IN = {
    "hour": 1 / 24,
    "day": 1.0,
    "working day": 7 / 5,
    "week": 7.0,
    "fortnight": 14.0,
    "month": 365 / 12,
    "quarter": 365 / 4,
    "year": 365.0,
}
_SPELLINGS = {
    "hour": "h hr hrs hour hours hourly fh",
    "day": "d day days daily",
    "week": "w wk wks week weeks weekly",
    "fortnight": "fortnight fortnights fortnightly",
    "month": "mo mos mth mths month months monthly",
    "quarter": "qtr qtrs quarter quarters quarterly",
    "year": "y yr yrs year years yearly annual annually annum pa",
}
TIME_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
USE_WORDS = {
    word: unit
    for unit, words in {
        "cycles": "cycle cycles fc csn",
        "kilocycles": "kilocycles",
        "landings": "landing landings",
        "starts": "starts",
        "minutes": "minute minutes mins",
        "km": "km kms kilometre kilometres kilometer kilometers",
        "miles": "mile miles mileage",
        "units of distance": "distance odometer",
    }.items()
    for word in words.split()
}
"""A life may be counted in these, as well as in time."""
UNIT_FILLERS = frozenset("in per calendar flight flying operating units unit".split())
COUNT_WORDS = frozenset("ea each pc pcs piece pieces unit units item items part parts st".split())
_CODES = (
    "usd eur gbp myr cny aud cad nzd chf inr jpy sek nok dkk zar sgd aed sar brl pln czk idr thb "
    "php krw hkd mxn bnd qar kwd omr bhd egp ngn kes pkr bdt lkr vnd twd huf ron ils clp ars rub"
)
_SAME_CURRENCY = {
    sign: code
    for code, signs in {
        "USD": "us$",
        "$": "dollar dollars",
        "GBP": "£ pounds",
        "EUR": "€ euro euros",
        "MYR": "rm ringgit",
        "CNY": "rmb yuan",
        "BRL": "r$",
        "SGD": "s$",
        "AUD": "a$",
        "CAD": "c$",
        "INR": "₹",
        "IDR": "rp",
        "PLN": "zł",
    }.items()
    for sign in signs.split()
}
CURRENCIES = frozenset(
    {*_CODES.split(), *filter(str.isalpha, _SAME_CURRENCY), "rs", "kr", "r", "s", "a", "c", "us"}
)
"""These words name currencies. The single letters and "us" do so only before a $."""
SCALES = {
    word: scale
    for scale, words in {
        0.01: "cent cents pence sen",
        1e3: "k thousand thousands",
        1e5: "lakh lakhs",
        1e6: "m mn million millions",
        1e7: "crore crores",
        1e9: "bn billion billions",
    }.items()
    for word in words.split()
}


def currency_of(sign: str) -> str:
    """Return one name for all of a currency's spellings. A bare $ could be any dollar, and stays.

    >>> currency_of("rm"), currency_of("€"), currency_of(" usd"), currency_of("$")
    ('MYR', 'EUR', 'USD', '$')
    """
    sign = "".join(sign.casefold().split())
    return _SAME_CURRENCY.get(sign, sign.upper())


def is_currency(token: str, around: str = "") -> bool:
    """Return whether a sign, or a word in lower case, names a currency in the text `around` it."""
    if unicodedata.category(token[0]) == "Sc":
        return True
    is_prefix = token == "us" or len(token) == 1
    return token in CURRENCIES and (not is_prefix or f"{token}$" in around)


def currency_in(text: str) -> str:
    """Return the currency that some text names, or ""."""
    text = text.casefold()
    signs = [t for t in re.findall(r"[^\W\d_]+|\S", text) if is_currency(t, text)]
    codes = [sign for sign in signs if sign in _CODES.split()]
    return currency_of(codes[0] if codes else "".join(signs))


def time_word(word: str) -> str:
    """Return the unit of time that a word in any language stands for, or ""."""
    return TIME_WORDS.get(word) or TIME_WORDS.get(in_english(word), "")


def time_unit(fragment: str) -> str:
    """Return the unit of time that a piece of a header consists of, or "".

    >>> time_unit("in weeks"), time_unit("Euro per year"), time_unit("Tage"), time_unit("16w/asia")
    ('week', 'year', 'day', '')
    """
    words = [w for w in re.findall(r"[^\W_]+", fragment.casefold()) if w not in UNIT_FILLERS]
    words = [word for word in words if word not in CURRENCIES]
    return time_word(words[0]) if len(words) == 1 else ""


def conversion(found: str, wanted: Unit) -> float | None:
    """Return the factor between two units, or None between operating hours and the calendar."""
    if wanted == "hours":
        return 1.0 if found == "hour" else None
    if wanted == "days":
        return DAYS_IN[found]
    return None if found == "hour" else DAYS_IN[wanted.removeprefix("per ")] / DAYS_IN[found]
