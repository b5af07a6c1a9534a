"""This parses HTML into tables and the text between them, as forgivingly as a browser."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html.parser import HTMLParser

from xlspares.errors import InputError
from xlspares.tables import limits

_BREAKS = frozenset("br p div li h1 h2 h3 h4 h5 h6 hr option caption pre center".split())
_UNSEEN = frozenset("script style title xml template".split())
_GROUPS = ("thead", "tbody", "tfoot")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_DEEPEST = 50


@dataclass(slots=True)
class HtmlBox:
    """This is a table's cell, or the page itself."""

    attributes: dict[str, str]
    content: list["str | HtmlTable"] = field(default_factory=list)

    @property
    def tables(self) -> list["HtmlTable"]:
        return [piece for piece in self.content if isinstance(piece, HtmlTable)]

    def text(self, with_tables: bool = True) -> str:
        pieces = (
            p if isinstance(p, str) else p.text() if with_tables else "" for p in self.content
        )
        return "\n".join(lines_of("".join(pieces)))


@dataclass(slots=True)
class HtmlRow:
    attributes: dict[str, str] = field(default_factory=dict)
    group: tuple[bool, int] = (False, 0)
    """This says whether the row is in the foot, and which thead, tbody or tfoot it is in."""
    cells: list[HtmlBox] = field(default_factory=list)


@dataclass(slots=True)
class HtmlTable:
    rows: list[HtmlRow] = field(default_factory=list)
    group: tuple[bool, int] = (False, 0)
    open_row: HtmlRow | None = None
    open_cell: HtmlBox | None = None

    def text(self) -> str:
        lines = (" ".join(cell.text() for cell in row.cells) for row in self.rows)
        return "\n{}\n".format("\n".join(lines))


def is_hidden(attributes: Mapping[str, str | None]) -> bool:
    return bool(re.search(r"(?i)display\s*:\s*none", attributes.get("style") or ""))


def lines_of(text: str) -> list[str]:
    lines = (line.replace("\xa0", " ").strip() for line in text.split("\n"))
    return [line for line in lines if line]


class Document(HTMLParser):
    def __init__(self, text: str, name: str) -> None:
        super().__init__()
        self.page, self.css, self._name = HtmlBox({}), "", name
        self._open: list[HtmlTable] = []
        self._outside = [self.page]
        """These hold the open tables. Text that is in none of a table's cells goes before it."""
        self._unseen = ""
        self._cells = 0
        # Office hides the end of a text that overflows its cell. Others hide keys to sort by.
        self._is_office = "urn:schemas-microsoft-com:office" in text[:5000]
        # The parser fails on a marked section that it does not know. Office writes many.
        self.feed(re.sub(r"<!\[(?!CDATA)[^<>]*>(?<!-->)", "", text))
        self.close()
        self.is_cut_short = bool(self._open) and not re.search(r"(?i)</(body|html)>", text[-200:])
        while self._open:
            self._close_table()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("body", "table", "tr", "td", "th") and self._unseen != "template":
            self._unseen = ""
        if self._unseen:
            return
        if tag in ("td", "th", "tr"):
            self._start_row_or_cell(tag, {name: value or "" for name, value in attrs})
        elif tag == "table":
            if self._open and not self._open[-1].open_cell:
                self._close_table()
            self._open_table()
        elif tag in _BREAKS:
            self._write("\n")
        elif tag in _UNSEEN or (tag == "span" and not self._is_office and is_hidden(dict(attrs))):
            self._unseen = tag
        elif tag == "sup":
            # The mark of a footnote must not become a figure's last digit.
            self._write("^")
        elif tag in _GROUPS and self._open:
            table = self._open[-1]
            table.group = (tag == "tfoot", table.group[1] + 1)
            table.open_row = table.open_cell = None
        elif tag == "input" and dict(attrs).get("type", "text") in ("text", "number"):
            self._write(dict(attrs).get("value") or "")

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _UNSEEN:
            self.handle_starttag(tag, attrs)

    def handle_endtag(self, tag: str) -> None:
        if self._unseen:
            self._unseen = "" if tag == self._unseen else self._unseen
        elif tag in _BREAKS:
            self._write("\n")
        elif self._open and tag == "table":
            self._close_table()
        elif self._open and tag in ("td", "th", "tr", *_GROUPS):
            table = self._open[-1]
            table.open_cell = None
            if tag not in ("td", "th"):
                table.open_row = None
            if tag in _GROUPS:
                table.group = (False, table.group[1] + 1)

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self.css += data
        elif not self._unseen:
            self._write(_SPACES.sub(" ", data))

    def _write(self, text: str) -> None:
        if self._open and (cell := self._open[-1].open_cell):
            cell.content.append(text)
        elif text != " " or not self._open:
            self._outside[-1].content.append(text)

    def _start_row_or_cell(self, tag: str, values: dict[str, str]) -> None:
        if not self._open:
            self._open_table()
        table = self._open[-1]
        if tag == "tr" or table.open_row is None:
            table.open_row = HtmlRow(values if tag == "tr" else {}, table.group)
            table.open_cell = None
            table.rows.append(table.open_row)
        if tag != "tr":
            table.open_cell = HtmlBox(values)
            table.open_row.cells.append(table.open_cell)
        self._cells += 1
        limits.check_size(self._name, len(table.rows), self._cells)

    def _open_table(self) -> None:
        if len(self._open) >= _DEEPEST:
            raise InputError(
                f"{self._name} has tables over {_DEEPEST} deep in one another. Save it as .xlsx."
            )
        self._outside.append((self._open and self._open[-1].open_cell) or self.page)
        self._open.append(HtmlTable())

    def _close_table(self) -> None:
        table = self._open.pop()
        table.rows.sort(key=lambda row: row.group[0])
        self._outside.pop().content.append(table)
