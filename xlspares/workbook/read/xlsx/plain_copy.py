"""This copies a workbook's values into the one layout that every library reads.

Libraries look for parts under their usual names, and give up over details that no value depends on.
"""

from collections.abc import Mapping, Sequence

from xlspares.workbook.ooxml.markup import tag
from xlspares.workbook.ooxml.package import (
    CONTENT_TYPES,
    MAIN_NAMESPACE,
    RELATIONSHIPS,
    Package,
    SheetEntry,
)
from xlspares.workbook.ooxml.package_repair import LINKS, TYPES, link, override, zipped
from xlspares.workbook.read import format_codes

_UTF_16 = (b"\xff\xfe", b"\xfe\xff")
_FORMAT_IDS = {"": 0, "date": 22, "clock": 21, "elapsed": 46}


def is_usual(package: Package, sheets: Sequence[SheetEntry]) -> bool:
    """Tell whether libraries will find every part. Without styles, dates would be numbers."""
    shared = {k: package.linked(package.workbook_part, k) for k in ("styles", "sharedStrings")}
    parts = [package.workbook_part, *filter(None, shared.values()), *(s.link.part for s in sheets)]
    names = set(package.archive.namelist())
    return (
        package.workbook_part == "xl/workbook.xml"
        and all(part in ("", f"xl/{kind}.xml") for kind, part in shared.items())
        and all(part in names and package.head(part)[:2] not in _UTF_16 for part in parts)
        and all(part.startswith("xl/worksheets/") for part in parts[len(parts) - len(sheets) :])
    )


def rebuilt(package: Package, sheets: Sequence[SheetEntry], styles: Mapping[int, str]) -> bytes:
    parts = {
        f"worksheets/sheet{n}.xml": ("worksheet", _utf_8(package.read(sheet.link.part)))
        for n, sheet in enumerate(sheets)
    }
    kinds = (
        format_codes.kind_of(styles.get(style, "")) for style in range(max(styles, default=0) + 1)
    )
    formats = "".join(tag("xf", {"numFmtId": _FORMAT_IDS[kind]}) for kind in kinds)
    parts["styles.xml"] = ("styles", _part("styleSheet", f"<cellXfs>{formats}</cellXfs>"))
    if package.has(strings := package.linked(package.workbook_part, "sharedStrings")):
        parts["sharedStrings.xml"] = ("sharedStrings", _utf_8(package.read(strings)))
    entries = "".join(
        tag("sheet", {"name": sheet.name, "sheetId": n + 1, "r:id": f"rId{n}"})
        for n, sheet in enumerate(sheets)
    )
    properties = package.workbook.root.find("workbookPr")
    from_1904 = properties is not None and properties.get("date1904") in ("1", "true")
    workbook = tag("workbookPr", {"date1904": int(from_1904)}) + f"<sheets>{entries}</sheets>"
    links = (link(f"rId{n}", kind, name) for n, (name, (kind, _)) in enumerate(parts.items()))
    types = "".join(override(f"xl/{name}", kind) for name, (kind, _) in parts.items())
    return zipped(
        {
            CONTENT_TYPES: TYPES.format(override("xl/workbook.xml", "sheet.main") + types).encode(),
            "_rels/.rels": LINKS.format(link("rId1", "officeDocument", "xl/workbook.xml")).encode(),
            "xl/workbook.xml": _part("workbook", workbook),
            "xl/_rels/workbook.xml.rels": LINKS.format("".join(links)).encode(),
            **{f"xl/{name}": data for name, (_, data) in parts.items()},
        }
    )


def _part(root: str, content: str) -> bytes:
    namespaces = f'xmlns="{MAIN_NAMESPACE}" xmlns:r="{RELATIONSHIPS}"'
    return f"<{root} {namespaces}>{content}</{root}>".encode()


def _utf_8(xml: bytes) -> bytes:
    if xml[:2] not in _UTF_16:
        return xml
    text = xml.decode("utf-16")
    return (text.partition("?>")[2] if text.startswith("<?xml") else text).encode()
