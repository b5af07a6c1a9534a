"""This sets the colours, type and number formats of everything on our sheets."""

from collections.abc import Sequence
from dataclasses import replace

from xlspares.planners.core.declaration import MADE_UP
from xlspares.planners.core.report import Report
from xlspares.planners.core.results import Format
from xlspares.tables.grid import Cell
from xlspares.workbook.ooxml.ownership import SIGNATURE
from xlspares.workbook.pages.page import ALERT, Page, Strip, Style

NAVY, BLUE, PALE, GREY, LINE = "1F3A5F", "5B9BD5", "EAF1F8", "66717E", "D9DEE4"
ORANGE, CREAM, GREEN = "D9622B", "FFF6E0", "3C8D6B"
RED, LINK = ALERT.fill, "1565C0"

TITLE = Style(size=18, bold=True, colour=NAVY)
SMALL = Style(size=9, colour=GREY)
NOTE = Style(colour=GREY, wrap=True, vertical="top")
HEADER = Style(bold=True, colour="FFFFFF", fill=NAVY, wrap=True, align="left")
BODY = Style(rule=LINE)
TOTAL = Style(bold=True, fill=PALE)

_LETTERS_BY_EMS = {
    0.24: " ijlI.,:;'!|",
    0.34: "frtJ()[]-/",
    0.43: 'cszxLZ"*',
    0.48: "aegkvyEFST?_",
    0.52: "bdhnopquKPXY0123456789=+<>$",
    0.8: "mwMW%@",
}
"""These are the widths of Calibri's letters, near enough."""
_EMS = {letter: ems for ems, letters in _LETTERS_BY_EMS.items() for letter in letters}

_NUMBER_FORMATS = {
    "text": "@",
    "whole": "#,##0",
    "money": "#,##0",
    "percent": "0.0%",
    "number": "#,##0.00",
    "precise": "#,##0.0000",
    "scientific": "0.000E+00",
}


def number_format(kind: Format, values: Sequence[Cell] = ()) -> str:
    """Return a format code. Money shows cents only where an amount is small enough to need them."""
    if kind != "text" and max(map(abs, filter(None, values)), default=0) >= 1e15:
        return _NUMBER_FORMATS["scientific"]
    if kind == "money" and any(v and -1000 < v < 1000 and v % 1 for v in values):
        return "#,##0.000" if min(map(abs, filter(None, values))) < 0.01 else "#,##0.00"
    return _NUMBER_FORMATS[kind]


def styled(style: Style, kind: Format, values: Sequence[Cell] = ()) -> Style:
    code = number_format(kind, values)
    return replace(style, number_format=code, align="left" if kind == "text" else "right")


def width_for(code: str, values: Sequence[Cell]) -> float:
    """Return how many characters the longest of some values takes under a number format."""
    if code == "@":
        longest = max(map(len, map(str, filter(None, values))), default=0)
        return min(1.05 * longest, 250)  # Excel allows no column wider than 255.
    if "E" in code:
        return 10
    largest = max(map(abs, filter(None, values)), default=0) * (100 if "%" in code else 1)
    return len(f"{largest:,.0f}") + len(code.partition(".")[2]) + 2


def points_across(widths: Sequence[float]) -> float:
    return sum(7 * width + 5 for width in widths) * 0.75


def _length(text: str, style: Style) -> float:
    """Measure text in the characters of a column's width. Screens draw type a little wide."""
    ems = sum(_EMS.get(letter, 0.6 if letter < "\u2e80" else 1.0) for letter in text)
    return ems * style.size * (1.11 if style.bold else 1.07) / 5.25


def height_for(text: str, width: float, style: Style) -> float:
    """Return the points of height that wrapped text needs. Merged cells do not fit themselves."""
    room, lines = max(width - 1.5 * style.indent, 1), 0
    for paragraph in text.split("\n"):
        used, lines = 0.0, lines + 1
        for word in paragraph.split(" "):
            length = _length(word, style)
            if used and used + length > room:
                used, lines = 0.0, lines + 1
            lines += int(length // room)
            used += length % room + _length(" ", style)
    return min(lines * style.size * 1.28 + 3.5, 409)


def shortened(text: str, width: float, style: Style) -> str:
    """Cut text to fit a cell of one line, where a letter too many does little harm."""
    if (length := _length(text, style) / 1.07) <= width:
        return text
    return text[: int(len(text) * width / length) - 2] + "…"


def titled_as_example(title: str, reports: Sequence[Report]) -> str:
    is_made_up = any(MADE_UP in line for report in reports for line in report.reading)
    return f"{title} (made-up example)" if is_made_up else title


def titled_page(name: str, title: str, note: str = "") -> Page:
    page = Page(name, heights={0: 28}, tab_colour=BLUE)
    signature = f"{SIGNATURE} and replaced at each run. To keep this sheet, rename it."
    page.strips += [Strip(0, 0, [title], TITLE), Strip(1, 0, [signature], SMALL)]
    if note:
        page.strips.append(Strip(2, 0, [note], Style(colour=GREY)))
    return page
