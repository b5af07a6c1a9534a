"""This lays a sheet out from the top down, as a document is."""

from dataclasses import replace

from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import Page, Strip, Style

SECTION = Style(size=13, bold=True, colour=styling.NAVY, rule=styling.NAVY, vertical="bottom")
SUBHEAD = Style(bold=True, colour=styling.NAVY, vertical="bottom")
LEAD = Style(size=12, bold=True, fill=styling.PALE, wrap=True)
PROSE = Style(wrap=True)
WARNING = Style(fill=styling.CREAM, wrap=True, rule="FFFFFF")
ROW_POINTS = 15.0
_A4 = (523, 752)
_A4_LYING = (770, 505)
"""These are the points across and down an A4 page, within the margins."""


class TopDown:
    """This adds rows to a page, and breaks it for print where nothing is cut in two."""

    def __init__(self, page: Page, widths: list[float]) -> None:
        self.page, self.row, self._used = page, 2, 45.0
        page.widths = widths

    def keep(self, points: float) -> None:
        """Start a new printed page unless this many more points fit on the present one."""
        across, down = _A4_LYING if self.page.landscape else _A4
        # A page is shrunk to its width, by a whole percentage.
        room = 0.98 * down * max(styling.points_across(self.page.widths) / across, 1)
        if self._used + points > room and self._used > 45:
            self.page.page_breaks.append(self.row)
            self._used = 0.0

    def add(self, height: float, *strips: Strip) -> None:
        self.keep(height)
        self.page.strips += (replace(strip, row=self.row) for strip in strips)
        self.page.heights[self.row] = height
        self.row, self._used = self.row + 1, self._used + height

    def heading(self, text: str, style: Style = SECTION, keep: float = 70) -> None:
        self.keep(keep)
        self.add(style.size * 2.2, Strip(0, 0, [text], style, span=len(self.page.widths)))

    def height(self, text: str, style: Style, first: int = 0, span: int | None = None) -> float:
        widths = self.page.widths[first:][:span]
        return styling.height_for(text, sum(widths) + 0.7 * (len(widths) - 1), style)

    def paragraph(self, text: str, style: Style = PROSE, padding: float = 0) -> None:
        height = min(self.height(text, style) + padding, 409)
        self.add(height, Strip(0, 0, [text], style, span=len(self.page.widths)))
