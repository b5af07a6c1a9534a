"""This knows files' number format codes, and the dates and times that they make of numbers."""

import datetime as dt
import functools
import re
from collections.abc import Iterable, Mapping

from xlspares.tables.grid import Cell
from xlspares.tables.text.number_formats import is_duration

_DATE = "yyyy-mm-dd"
# ECMA-376, 18.8.30. The currency formats (5 to 8, 42 and 44) take their sign from the computer that
# shows them, so they have none here. Dates whose order does the same are year first.
BUILT_IN = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: f"{_DATE} h:mm",
    32: "h:mm",
    33: "h:mm:ss",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    48: "##0.0E+0",
    49: "@",
    67: "0%",
    68: "0.00%",
    **dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0_);(#,##0)"),
    **dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00_);(#,##0.00)"),
    **dict.fromkeys((14, *range(27, 32), 34, 35, 36, *range(50, 59)), _DATE),
}
_NAMED = {
    "general": "",
    "general number": "",
    "general date": BUILT_IN[22],
    "long date": "d mmmm yyyy",
    "medium date": BUILT_IN[15],
    "short date": _DATE,
    "long time": BUILT_IN[19],
    "medium time": BUILT_IN[18],
    "short time": BUILT_IN[20],
    "currency": BUILT_IN[7],
    "euro currency": "[$€-2] #,##0.00",
    "fixed": "0.00",
    "standard": "#,##0.00",
    "percent": "0.00%",
    "scientific": "0.00E+00",
    "yes/no": '"Yes";"Yes";"No"',
    "true/false": '"True";"True";"False"',
    "on/off": '"On";"On";"Off"',
}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general|(?<=s)[.,]0+')
_FIRST_LIKELY_DATE = 20_000
DAY = dt.timedelta(1)


def by_style(format_ids: Iterable[int], declared: Mapping[int, str]) -> dict[int, str]:
    """Return the code of each cell style that is not General, from the styles' format numbers."""
    known = {**BUILT_IN, **declared}
    found = enumerate(known.get(number, "") for number in format_ids)
    return {style: code for style, code in found if code.lower() not in ("", "general")}


def from_name(text: str) -> str:
    """Return the code for what HTML and SpreadsheetML call a format, or "" for General."""
    return _NAMED.get(text.strip().lower(), text)


@functools.cache
def kind_of(code: str) -> str:
    """Return "date", "clock" or "elapsed" for the kind of time that a code shows, or else ""."""
    bare = _LITERALS.sub("", code.lower()).partition(";")[0]
    if re.search("[0#?@]", bare) or not re.search("[dmyhs]", bare):
        return ""
    if "[" in bare:
        return "elapsed"
    return "clock" if re.search("[hs]", bare) and not re.search("[dy]", bare) else "date"


def shown(number: float, code: str, from_1904: bool = False) -> Cell:
    """Return the date, time or duration that a format makes of a number, or else the number."""
    kind = kind_of(code)
    if not kind or not abs(number) < 2_900_000:
        return number
    span = dt.timedelta(milliseconds=round(number * 86_400_000))
    if kind == "clock" and dt.timedelta(0) <= span < DAY:
        return (dt.datetime.min + span).time()
    # Hours that were added up keep the format of a clock, which hides their whole days.
    if kind == "elapsed" or (is_duration(code) and number < _FIRST_LIKELY_DATE):
        return span
    if number < 0:
        return number
    if from_1904:
        return dt.datetime(1904, 1, 1) + span
    # Spreadsheets count a 29 February 1900.
    return dt.datetime(1899, 12, 31 if number < 60 else 30) + span


def serial(value: dt.date | dt.time | dt.timedelta) -> float:
    """Return the number of days that a workbook stores for a date, time or duration."""
    if isinstance(value, dt.timedelta):
        return value / DAY
    if isinstance(value, dt.time):
        return (dt.datetime.combine(dt.date.min, value, None) - dt.datetime.min) / DAY
    days = value.toordinal() - dt.date(1899, 12, 30).toordinal()
    clock = serial(value.time()) if isinstance(value, dt.datetime) else 0.0
    return days - (days < 61) + clock
