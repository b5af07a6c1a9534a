"""This reads web pages, which many systems save as .xls, in HTML or single-file MHTML."""

import email
import html
import posixpath
import re
from pathlib import PurePath
from urllib.parse import unquote

from xlspares.errors import InputError
from xlspares.tables.grid import Grid
from xlspares.workbook.read.decoding import decode
from xlspares.workbook.read.grid_builder import Allowance
from xlspares.workbook.read.html.cells import class_formats
from xlspares.workbook.read.html.parsing import Document
from xlspares.workbook.read.html.sheets import sheets_of

_SHEET = re.compile(
    r"""<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=["']?([^"'>]+)""", re.IGNORECASE
)


def read_html(text: str, file_name: str, warnings: tuple[str, ...]) -> list[Grid]:
    grids = _grids(text, PurePath(file_name).stem, "", warnings, Allowance())
    if not grids and (side := _SHEET.search(text)):
        raise InputError(
            f"{file_name} holds no cells: its sheets were saved beside it, as {unquote(side[2])}"
            " and so on. Name one of those files, or open it in Excel and save it as .xlsx."
        )
    return _some(grids, file_name)


def read_mhtml(data: bytes, file_name: str) -> list[Grid]:
    pages, css = [], ""
    for part in email.message_from_bytes(data).walk():
        kind, body = part.get_content_type(), part.get_payload(decode=True)
        if kind in ("text/html", "text/css") and isinstance(body, bytes):
            text, warnings = decode(body, file_name, part.get_content_charset(""))
            if kind == "text/css":
                css += text
            else:
                pages.append((str(part.get("Content-Location", "")), text, warnings))
    listed = (found for _, text, _ in pages for found in _SHEET.findall(text))
    names = {posixpath.basename(place): html.unescape(name) for name, place in listed}
    grids: list[Grid] = []
    allowance, stem = Allowance(), PurePath(file_name).stem
    for place, text, warnings in pages:
        name = names.get(posixpath.basename(place.strip()))
        # The other pages of a workbook are its frames and its row of tabs.
        if name or not names:
            name = name or (f"{stem} ({len(grids) + 1})" if grids else stem)
            grids += _grids(text, name, css, warnings, allowance)
    return _some(grids, file_name)


def _grids(
    text: str, name: str, css: str, warnings: tuple[str, ...], allowance: Allowance
) -> list[Grid]:
    document = Document(text, name)
    if not any(table.rows for table in document.page.tables):
        return []
    if document.is_cut_short:
        fault = f"{name} ends in the middle of a table, so it may be cut short"
        warnings = (*warnings, f"{fault}. Check its last row, or export it again.")
    sheets = sheets_of(document.page, name, class_formats(css + document.css), allowance)
    return [sheet.grid(warnings) for sheet in sheets if sheet.rows]


def _some(grids: list[Grid], file_name: str) -> list[Grid]:
    if not grids:
        raise InputError(
            f"{file_name} is not a workbook, but a web page with no table in it. Export the list"
            " again, as .xlsx or CSV if you can."
        )
    return grids
