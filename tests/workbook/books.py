"""Making users' workbooks, and reading ours, with libraries other than the product's reader."""

import struct
import subprocess
import zipfile

import openpyxl
import openxml_audit

from tests.cases import TANG


def save_sheets(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def tang_book(path, budget=330_000):
    return save_sheets(path, Parts=[["Budget", budget], *TANG])


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def save_parts(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def faults_of(path):
    return [
        f"{e.part_uri} {e.description}"
        for e in openxml_audit.OpenXmlValidator().validate(path).errors
    ]


def without_print_titles(sheets):
    """Drop the rows that repeat on each page, for which LibreOffice paginates as it loads."""
    for sheet in sheets:
        sheet._print_rows = None
    return sheets


def convert(soffice, path, suffix):
    """The file as LibreOffice saves it."""
    folder = path.parent / "converted"
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    subprocess.run(
        [soffice, profile, "--headless", "--convert-to", suffix, "--outdir", folder, path],
        check=True,
        capture_output=True,
        timeout=180,
    )
    return folder / path.with_suffix(f".{suffix}").name


def record(kind, body=b""):
    return (
        (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
        + bytes([len(body)])
        + body
    )


def text(value):
    return struct.pack("<I", len(value)) + value.encode("utf-16-le")


def save_xlsb(path, rows):
    """The least that [MS-XLSB] allows, since no library here writes the format."""

    def links(kind, target):
        return (
            "<Relationships"
            ' xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship'
            f' Id="rId1" Target="{target}"'
            f' Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"/></Relationships>'
        )

    cells = b""
    for r, row in enumerate(rows):
        cells += record(0, struct.pack("<IIHBBBI", r, 0, 300, 0, 0x10 * (r == 2), 0, 0))
        for c, cell in enumerate(row):
            kind, body = (
                (3, b"\x2a")
                if cell == "#N/A"
                else (6, text(cell))
                if isinstance(cell, str)
                else (5, struct.pack("<d", cell))
            )
            cells += record(kind, struct.pack("<II", c, 0) + body)
    extent = record(148, struct.pack("<IIII", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    workbook = (
        record(131)
        + record(143)
        + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Parts"))
        + record(144)
        + record(132)
    )
    return save_parts(
        path,
        {
            "_rels/.rels": links("officeDocument", "xl/workbook.bin"),
            "xl/_rels/workbook.bin.rels": links("worksheet", "worksheets/sheet1.bin"),
            "xl/workbook.bin": workbook,
            "xl/worksheets/sheet1.bin": (
                record(129) + extent + record(145) + cells + record(146) + record(130)
            ),
        },
    )
