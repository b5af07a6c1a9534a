"""This package reads a file into grids of cells. Its content decides how, not its suffix."""

import codecs
import os
import re
from dataclasses import dataclass
from pathlib import Path

from xlspares.errors import InputError
from xlspares.tables import limits
from xlspares.tables.grid import Grid
from xlspares.workbook.ooxml.ownership import is_generated
from xlspares.workbook.ooxml.package import Package, open_zip
from xlspares.workbook.read.decoding import decode

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")
"""These are taken from a folder. Web pages and XML there are seldom lists, so must be named."""
_MIME = re.compile(
    rb"(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,20}?(?:mime-version:|content-type: *multi)", re.I
)
_XML_2003 = re.compile(r"\s*(?:<[?!][^<]*)*<(?:\w+:)?Workbook[\s>]")
_HTML = re.compile(
    r"\s*+[^<,;\t|]*+(?:<[?!a-z].*?)??<(?:html|body|table|tr)[\s>]|\s*<!doctype html", re.I | re.S
)
_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_LOCKED = "The workbook is password-protected. Save a copy with no password, and plan that."


@dataclass(frozen=True)
class Source:
    grids: list[Grid]
    package: Package | None = None
    """This is the file itself, if result sheets can be added to it."""
    is_text: bool = False

    @property
    def suffix(self) -> str:
        """Return the suffix that a workbook with these sheets and their results must have."""
        return self.package.usual_suffix if self.package else ".xlsx"


def read_file(path: str | os.PathLike[str]) -> Source:
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError(
                f"{path} is a folder. Name a file, or use `xlspares fill` for a folder."
            )
        limits.check_bytes(path.stat().st_size)
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Close it in other programs, or copy it."
        ) from None
    if path.name.startswith("~$"):
        raise InputError(f"{path.name} is Excel's lock file. Name the workbook itself.")
    return read_bytes(data, path.name)


def read_bytes(data: bytes, name: str) -> Source:
    if not data.strip():
        raise InputError(f"{name} is empty. Save the list again.")
    is_zip = data.startswith(_ZIP) and data[2:3] < b" "
    if not is_zip and not data.startswith(_COMPOUND):
        return _read_characters(data, name)
    try:
        source = _read_zip(data) if is_zip else _read_compound(data)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # Each library has its own errors for a damaged file, and calamine's panics are no Exception.
    except BaseException as error:
        if "encrypted" in str(error) or "password" in str(error):
            raise InputError(_LOCKED) from error
        raise InputError(
            f"{name} is damaged or cut short ({error}). Copy it again, or open and save it in"
            " Excel."
        ) from error
    return Source([grid for grid in source.grids if not is_generated(grid)], source.package)


def _read_characters(data: bytes, name: str) -> Source:
    start = data[:1000].removeprefix(codecs.BOM_UTF8).lstrip()
    if _MIME.match(data, len(data[:1000]) - len(start), 5000):
        from xlspares.workbook.read.html import read_mhtml

        return Source(read_mhtml(start + data[1000:], name), is_text=True)
    text, warnings = decode(data, name)
    head = text[:200_000].lstrip("\ufeff")
    if _XML_2003.match(head):
        from xlspares.workbook.read.xml2003 import read_xml2003

        return Source([g for g in read_xml2003(text, name, warnings) if not is_generated(g)])
    if _HTML.match(head):
        from xlspares.workbook.read.html import read_html

        return Source(read_html(text, name, warnings), is_text=True)
    from xlspares.workbook.read.csv import read_text

    return Source([read_text(text, name, warnings)], is_text=True)


def _read_zip(data: bytes) -> Source:
    from xlspares.workbook.ooxml import package_repair
    from xlspares.workbook.read import ods, xlsb, xlsx

    # This also stops a part that is longer than it claims, which calamine would go on unpacking.
    archive = open_zip(data)
    if broken := archive.testzip():
        raise ValueError(f"{broken} fails its checksum")
    if "content.xml" in archive.namelist():
        return Source(ods.read_ods(data))
    package = package_repair.repaired(data)
    if package.is_binary:
        return Source(xlsb.read_xlsb(package))
    return Source(xlsx.read_xlsx(package), None if package.is_strict else package)


def _read_compound(data: bytes) -> Source:
    from xlspares.workbook.read.xls import read_xls

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(_LOCKED)
    return Source(read_xls(data))
