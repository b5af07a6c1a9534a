"""This describes how each cell style looks, whatever its number and however it is spelled."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from xlspares.workbook.ooxml.markup import local_name
from xlspares.workbook.read.format_codes import BUILT_IN

# Other built-in formats depend on the computer, and so are known only by their numbers.
_BUILT_IN = {str(n): BUILT_IN[n] for n in (1, 2, 3, 4, 9, 10, 11, 15, 16, 17, 20, 21, 46, 49)}
_BUILT_IN |= {"0": "General", "14": "m/d/yyyy", "22": "m/d/yyyy h:mm"}
_BLACK = ("000000", "theme 1", "indexed 8", "indexed 64")
_OFF = ("0", "false", "none")


class Look(NamedTuple):
    paint: str
    """This is what shows even in an empty cell: its fill and borders."""
    whole: str


def looks_in(styles: Element) -> list[Look]:
    """Return the look of each cell style, in the order of their numbers."""
    declared = styles.iterfind("{*}numFmts/*")
    codes = _BUILT_IN | {own.get("numFmtId", ""): own.get("formatCode", "") for own in declared}
    fonts = [_font(font) for font in styles.iterfind("{*}fonts/*")] or [""]
    fills = [_fill(fill) for fill in styles.iterfind("{*}fills/*")] or [""]
    borders = [_border(border) for border in styles.iterfind("{*}borders/*")] or [""]
    looks = []
    for style in styles.iterfind("{*}cellXfs/*"):
        number = style.get("numFmtId", "0")
        code = re.sub(r'[\\"]', "", codes.get(number, f"built-in {number}")).casefold()
        paint = fills[int(style.get("fillId", 0))] + borders[int(style.get("borderId", 0))]
        font = fonts[int(style.get("fontId", 0))]
        looks.append(Look(paint, f"{paint}|{font}|{code}|{_alignment(style)}"))
    return looks or [Look("", "")]


def _colour(colour: Element | None) -> str:
    if colour is None:
        return ""
    names = (f"{key} {colour.get(key)}" for key in ("theme", "indexed") if key in colour.attrib)
    name = colour.get("rgb", "")[-6:].upper() or next(names, "")
    name += f" {tint:.2f}" if (tint := float(colour.get("tint", 0))) else ""
    return "" if name in _BLACK else name


def _font(font: Element) -> str:
    found = {local_name(child.tag): child.get("val", "1") for child in font}
    marks = [mark for mark in ("b", "i", "u", "strike") if found.get(mark, "0") not in _OFF]
    size = float(found.get("sz", 11))
    return f"{found.get('name')} {size} {marks} {_colour(font.find('{*}color'))}"


def _fill(fill: Element) -> str:
    pattern = fill.find("{*}patternFill")
    if pattern is None:
        return " ".join(map(_colour, fill.iterfind(".//{*}color")))
    kind = pattern.get("patternType", "none")
    return "" if kind == "none" else f"{kind} {_colour(pattern.find('{*}fgColor'))}"


def _border(border: Element) -> str:
    return "".join(
        f" {local_name(side.tag)} {side.get('style')} {_colour(side.find('{*}color'))}"
        for side in border
        if side.get("style", "none") != "none"
    )


def _alignment(style: Element) -> str:
    found = style.find("{*}alignment")
    values = {} if found is None else found.attrib
    return f"{values.get('horizontal', 'general')} {values.get('wrapText', '0') not in _OFF}"
