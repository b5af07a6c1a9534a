"""This repairs slips in a package's bookkeeping, so that it can be read and added to.

No sheet's content is touched, and a package with no slip is left as it is.
"""

import io
import posixpath
import zipfile
from collections.abc import Mapping

from xlspares.workbook.ooxml.manifest import CONTENT_TYPES, ROOT_LINKS, TYPES, link, override
from xlspares.workbook.ooxml.markup import Markup
from xlspares.workbook.ooxml.package import Package, links_part, open_zip, part_name

_SHARED = ("styles", "sharedStrings")


def zipped(parts: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def repacked(data: bytes, changes: Mapping[str, bytes]) -> bytes:
    """Apply changes to the parts, and zip them with regular names and no extra fields."""
    archive, changed = open_zip(data), {name.casefold() for name in changes}
    members = {part_name(name): name for name in archive.namelist()}
    kept = (part for part in members if part.casefold() not in changed and part[-1:] != "/")
    return zipped({part: archive.read(members[part]) for part in kept if part} | dict(changes))


def repaired(data: bytes) -> Package:
    listed = open_zip(data).namelist()
    names = {part_name(name).casefold() for name in listed}
    if "_rels/.rels" not in names and "xl/workbook.xml" in names:
        data = repacked(data, {"_rels/.rels": ROOT_LINKS})
    elif any(part_name(name) != name for name in listed):
        data = repacked(data, {})
    package = Package(data)
    for repair in () if package.is_binary else (_workbook_links, _content_types, _sheet_ids):
        if changes := repair(package):
            package = Package(repacked(package.data, changes))
    return package


def _workbook_links(package: Package) -> dict[str, bytes]:
    """Drop links to parts that are absent, and link the styles and strings that are there."""
    part, links = links_part(package.workbook_part), package.links(package.workbook_part)
    if not package.has(part):
        raise ValueError(f"it has no {part}")
    dead = {key for key, to in links.items() if to.kind != "worksheet" and not package.has(to.part)}
    linked = {to.kind for key, to in links.items() if key not in dead}
    folder = posixpath.dirname(package.workbook_part)
    found = (kind for kind in _SHARED if package.has(posixpath.join(folder, f"{kind}.xml")))
    new = "".join(link(f"rId{kind}", kind, f"{kind}.xml") for kind in found if kind not in linked)
    if not dead and not new:
        return {}
    markup = Markup(package.read(part))
    for entry in markup.root.children:
        if entry.get("Id") in dead:
            markup.remove(entry)
    markup.change(markup.root, append=new)
    return {part: markup.edited()}


def _content_types(package: Package) -> dict[str, bytes]:
    if package.has(CONTENT_TYPES):
        return {}
    links = package.links(package.workbook_part).values()
    types = (override(to.part, to.kind) for to in links if to.kind in ("worksheet", *_SHARED))
    main = override(package.workbook_part, "sheet.main")
    return {CONTENT_TYPES: TYPES.format(main + "".join(types)).encode()}


def _sheet_ids(package: Package) -> dict[str, bytes]:
    ids = [sheet.get("sheetId") for sheet in package.workbook.root.items("sheets")]
    if all(map(str.isdecimal, ids)):
        return {}
    markup = Markup(package.read(package.workbook_part))
    free = max(map(int, filter(str.isdecimal, ids)), default=0) + 1
    for number, sheet in enumerate(markup.root.items("sheets"), free):
        if not sheet.get("sheetId").isdecimal():
            markup.change(sheet, {"sheetId": number})
    return {package.workbook_part: markup.edited()}
