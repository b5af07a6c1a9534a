"""This reads an HTML cell, which is text unless a spreadsheet's attributes say otherwise."""

import functools
import math
import re
from collections.abc import Mapping

from xlspares.tables.grid import ERROR_TEXTS, UNCALCULATED, Cell, CellError
from xlspares.tables.text.number_formats import digit_mask
from xlspares.tables.text.numbers import PLAIN
from xlspares.workbook.read import format_codes

_FORMAT = re.compile(
    r"""(?:mso-number-format|vnd\.ms-excel\.numberformat)\s*:\s*"""
    r"""(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|((?:\\.|[^;}\\])*))""",
    re.IGNORECASE,
)
_HOURS = re.compile(r"(-?)([0-9]{1,7}):([0-5][0-9])(?::([0-5][0-9]))?")
_NAME = re.compile(r"0[0-9]+|[0-9]{16,}")
# LibreOffice writes a format in the language that comes before it.
_IN_ENGLISH = re.compile(r"(?:1033|2057|3081|4105);(?:[0-9]*;)?(.*)")


def class_formats(css: str) -> dict[str, str]:
    rules = (rule.rpartition("{") for rule in css.split("}"))
    return {
        name: code
        for selectors, _, style in rules
        if (code := _format_in(style))
        for name in re.findall(r"\.([\w-]+)\s*(?:,|$)", selectors)
    }


@functools.lru_cache(1024)
def _format_in(style: str) -> str:
    found = _FORMAT.search(style)
    escaped = "".join(found.groups("")).strip() if found else ""
    code = re.sub(
        r"\\([0-9][0-9A-Fa-f]{3})|\\(.)", lambda m: m[2] or chr(int(m[1], 16) or 48), escaped
    )
    return format_codes.from_name(code) if code.isprintable() else ""


def read_cell(text: str, values: Mapping[str, str], classes: Mapping[str, str]) -> tuple[Cell, str]:
    """Return a cell's value and its number format."""
    if "x:str" in values:
        return values["x:str"].removeprefix("'") or text, ""
    if "x:err" in values or text in ERROR_TEXTS:
        return CellError(values.get("x:err") or text or "an error"), ""
    if "x:bool" in values:
        return (values["x:bool"] or text).lower() in ("true", "1"), ""
    if re.fullmatch(r'="[^"]*"', text):
        return text[2:-1], ""
    if not values:
        return text, ""
    named = (classes[name] for name in values.get("class", "").split() if name in classes)
    code = _format_in(values.get("style", "")) or next(named, "")
    stored = values.get("x:num", "")
    if english := _IN_ENGLISH.fullmatch(values.get("sdnum", "")):
        code, stored = format_codes.from_name(english[1]), values.get("sdval", "")
    if not text and not stored and "x:fmla" in values:
        return UNCALCULATED, ""
    if code == "@" or (_NAME.fullmatch(text) and not (stored and digit_mask(code))):
        return text, ""
    if not stored and (hours := _HOURS.fullmatch(text)) and re.match(r"\[h+\]:m", code.lower()):
        seconds = int(hours[2]) * 3600 + int(hours[3]) * 60 + int(hours[4] or 0)
        return format_codes.shown((-seconds if hours[1] else seconds) / 86_400, code), code
    # Text is as its author's locale shows it, in which 1.234 may be over a thousand.
    says_more = bool(code.strip("#,0.") or digit_mask(code))
    if "x:num" in values or (says_more and not re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", text)):
        is_date_text = "x:num" not in values and format_codes.kind_of(code)
        stored = stored or ("" if is_date_text else text)
    if PLAIN.fullmatch(stored) and math.isfinite(number := float(stored)):
        return format_codes.shown(number, code), code
    return text, ""
