"""This makes XlsxWriter's formats and validation rules for the cells of a template."""

from dataclasses import replace
from typing import Any

from xlspares.tables.schema import Entry
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import FONT, Style

HELP = Style(size=9, colour=styling.GREY, wrap=True, vertical="top", fill=styling.PALE)
_ANY_NUMBER = -1e6
"""A minimum this low is no limit worth naming."""
_NUMBER_FORMATS = {"text": "@", "money": "#,##0.00", "share": "0.0%", "date": "yyyy-mm-dd"}


def number_format(entry: Entry | None) -> str:
    return _NUMBER_FORMATS.get(entry.kind if entry else "", "General")


def cell_format(book: Any, style: Style, **changes: Any) -> Any:
    style = replace(style, **changes)
    options = {
        "font_name": FONT,
        "font_size": style.size,
        "bold": style.bold,
        "font_color": "#" + style.colour,
        "num_format": style.number_format,
        "valign": "vcenter" if style.vertical == "center" else style.vertical,
        "text_wrap": style.wrap,
        "indent": style.indent,
    }
    options |= {"align": style.align} if style.align != "general" else {}
    options |= {"bg_color": "#" + style.fill} if style.fill else {}
    options |= {"bottom": 1, "bottom_color": "#" + style.rule} if style.rule else {}
    return book.add_format(options)


def validation(entry: Entry) -> dict[str, Any] | None:
    if entry.kind == "text" or getattr(entry, "count", 1) != 1:
        return None
    if entry.kind in ("flag", "choice", "grade"):
        # Other spellings are read too, so the list only suggests.
        source = list(entry.choices or ("yes", "no"))
        return {"validate": "list", "source": source, "show_error": entry.kind == "choice"}
    if entry.kind == "date":
        rule = {"validate": "date", "criteria": ">", "value": 366}
        wanted = "a date"
    elif entry.kind == "share":
        rule = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 1}
        wanted = "0% to 100%"
    else:
        is_whole, least = entry.kind == "whole", entry.minimum
        rule = {"criteria": ">" if entry.positive else ">=", "value": least}
        rule["validate"] = "integer" if is_whole else "decimal"
        wanted = "a whole number" if is_whole else "a number"
        if least > _ANY_NUMBER:
            wanted += f" above {least:g}" if entry.positive else f", {least:g} or more"
    return {**rule, "error_title": entry.label[:32], "error_message": f"Type {wanted}."}


def titled_sheet(book: Any, title: str, about: str) -> Any:
    sheet = book.add_worksheet(title)
    sheet.write_string(0, 0, title, cell_format(book, styling.TITLE))
    sheet.write_string(1, 0, about, cell_format(book, Style(colour=styling.GREY)))
    sheet.set_row(0, 28)
    sheet.set_row(1, 20)
    sheet.set_paper(9)
    sheet.set_landscape()
    sheet.set_margins(left=0.5, right=0.5, top=0.55, bottom=0.55)
    sheet.fit_to_pages(1, 0)
    return sheet
