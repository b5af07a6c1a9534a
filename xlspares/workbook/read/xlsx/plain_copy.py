"""This copies a workbook's values into the one layout that every library reads.

Libraries look for parts under their usual names, and give up over details that no value depends on.
"""

from collections.abc import Mapping, Sequence

from xlspares.workbook.ooxml import manifest
from xlspares.workbook.ooxml.manifest import CONTENT_TYPES, LINKS, ROOT_LINKS, TYPES, link, override
from xlspares.workbook.ooxml.markup import UTF_16_MARKS, as_utf_8, tag
from xlspares.workbook.ooxml.package import Package, SheetEntry
from xlspares.workbook.ooxml.package_repair import zipped
from xlspares.workbook.read import format_codes

_FORMAT_IDS = {"": 0, "date": 22, "clock": 21, "elapsed": 46}


def is_usual(package: Package, sheets: Sequence[SheetEntry]) -> bool:
    """Tell whether libraries will find every part. Without styles, dates would be numbers."""
    shared = {k: package.linked(package.workbook_part, k) for k in ("styles", "sharedStrings")}
    parts = [package.workbook_part, *filter(None, shared.values()), *(s.link.part for s in sheets)]
    names = set(package.archive.namelist())
    return (
        package.workbook_part == "xl/workbook.xml"
        and all(part in ("", f"xl/{kind}.xml") for kind, part in shared.items())
        and all(part in names and package.head(part)[:2] not in UTF_16_MARKS for part in parts)
        and all(part.startswith("xl/worksheets/") for part in parts[len(parts) - len(sheets) :])
    )


def rebuilt(package: Package, sheets: Sequence[SheetEntry], styles: Mapping[int, str]) -> bytes:
    parts = {
        f"worksheets/sheet{n}.xml": ("worksheet", as_utf_8(package.read(sheet.link.part)))
        for n, sheet in enumerate(sheets)
    }
    kinds = (format_codes.kind_of(styles.get(n, "")) for n in range(max(styles, default=0) + 1))
    formats = "".join(tag("xf", {"numFmtId": _FORMAT_IDS[kind]}) for kind in kinds)
    parts["styles.xml"] = ("styles", _part("styleSheet", f"<cellXfs>{formats}</cellXfs>"))
    if strings := package.shared("sharedStrings"):
        parts["sharedStrings.xml"] = ("sharedStrings", as_utf_8(strings))
    entries = "".join(
        tag("sheet", {"name": sheet.name, "sheetId": n + 1, "r:id": f"rId{n}"})
        for n, sheet in enumerate(sheets)
    )
    properties = package.workbook.root.find("workbookPr")
    from_1904 = properties is not None and properties.get("date1904") in ("1", "true")
    workbook = tag("workbookPr", {"date1904": int(from_1904)}) + f"<sheets>{entries}</sheets>"
    links = [link(f"rId{n}", kind, name) for n, (name, (kind, _)) in enumerate(parts.items())]
    parts["workbook.xml"] = ("sheet.main", _part("workbook", workbook))
    types = "".join(override(f"xl/{name}", kind) for name, (kind, _) in parts.items())
    listing = {CONTENT_TYPES: TYPES.format(types).encode(), "_rels/.rels": ROOT_LINKS}
    listing["xl/_rels/workbook.xml.rels"] = LINKS.format("".join(links)).encode()
    return zipped(listing | {f"xl/{name}": data for name, (_, data) in parts.items()})


def _part(root: str, content: str) -> bytes:
    namespaces = f'xmlns="{manifest.MAIN_NAMESPACE}" xmlns:r="{manifest.RELATIONSHIPS}"'
    return f"<{root} {namespaces}>{content}</{root}>".encode()
