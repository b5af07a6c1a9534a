"""This reads what a cell's number format says of its value."""

import functools
import re

from xlspares.tables.text.units import currency_in

_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].')


def digit_mask(number_format: str) -> str:
    """Return a format that only pads and groups digits, such as 00-000, unquoted; else nothing."""
    mask = re.sub(r'[\\"]', "", number_format)
    return mask if re.fullmatch(r"0[0 -]*0", mask) else ""


def masked(digits: str, mask: str) -> str:
    digits = digits.zfill(mask.count("0"))
    extra = len(digits) - mask.count("0")
    return digits[:extra] + mask.replace("0", "{}").format(*digits[extra:])


@functools.cache
def is_percentage(number_format: str) -> bool:
    return "%" in _LITERALS.sub("", number_format)


@functools.cache
def is_duration(number_format: str) -> bool:
    """Return whether the format shows a number of days as hours and minutes.

    >>> is_duration("[h]:mm"), is_duration("hh:mm:ss"), is_duration("d/m/yy h:mm")
    (True, True, False)
    """
    code = re.sub(r"\[[^hms\]][^\]]*\]", "", _LITERALS.sub("", number_format).lower())
    return bool(re.search(r"\[[hms]+\]|h:m", code)) and not re.search(r"[dy]|am/pm", code)


@functools.cache
def currency_shown(number_format: str) -> str:
    """Return the currency that the format shows, or "".

    >>> [currency_shown(code) for code in ("[$€-407]#,##0", '"RM"0', "[$-409]0", "0.00_$", "$0")]
    ['EUR', 'MYR', '', '', '$']
    """
    code = re.sub(r"[_*].", "", number_format.split(";")[0])
    code = re.sub(r"\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]", lambda found: found[1] or "", code)
    return currency_in(re.sub(r'[\\"]', "", code))
