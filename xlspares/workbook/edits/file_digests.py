"""This tells whether a saved workbook, or a result sheet in it, is still as we wrote it.

A seal is the defined name SEAL_NAME, of a sheet's scope or the workbook's. It holds two digests.
One is of the bytes, and costs nothing. The other is of the content, and outlasts a save by a
spreadsheet. Only a file that holds nothing but copies and results has the workbook's seal.
"""

import gc
import re
from collections.abc import Collection, Iterable

from xlspares.workbook.edits.content import Content, digest
from xlspares.workbook.ooxml.manifest import CONTENT_TYPES
from xlspares.workbook.ooxml.markup import Markup, tag
from xlspares.workbook.ooxml.ownership import SEAL_NAME, mark_for
from xlspares.workbook.ooxml.package import Package, SheetEntry, links_part

# Bytes of sheets whose content is worth the time to digest. A workbook that is filled in place is
# saved by its owner between any two runs, so it gets more.
_MOST_IN_A_COPY = 4_000_000
_MOST_IN_PLACE = 20_000_000
_MOST_TO_CHECK = 40_000_000
_SEAL = re.compile(rb'<((?:\w+:)?definedName) name="%s"[^>]*>[^<]*</\1>' % SEAL_NAME.encode())


def sealed_workbook(package: Package, written: Collection[str], is_copy: bool) -> bytes:
    """Return the workbook part with seals on the `written` sheets, and with `is_copy` on all."""
    content = Content(package)
    own = {i: sheet for i, sheet in enumerate(package.sheets) if sheet.name in written}
    size = _size(package, package.sheets if is_copy else own.values())
    is_small = size <= (_MOST_IN_A_COPY if is_copy else _MOST_IN_PLACE)

    def seal(sheet: SheetEntry | None, scope: dict[str, object]) -> str:
        of_content = _content_digest(content, sheet) if is_small else ""
        text = mark_for(f"{_byte_digest(package, sheet)}-{of_content}")
        return tag("definedName", {"name": SEAL_NAME, **scope, "hidden": 1}, text)

    seals = [seal(sheet, {"localSheetId": index}) for index, sheet in own.items()]
    if is_copy:
        seals.append(seal(None, {}))
    markup = Markup(package.read(package.workbook_part))
    names = markup.root.find("definedNames")
    assert names is not None
    markup.change(names, append="".join(seals))
    return markup.edited()


def is_sealed(package: Package) -> bool:
    return "" in package.defined(SEAL_NAME)


def is_untouched(package: Package) -> bool:
    return _matches(Content(package), None)


def touched_sheets(package: Package, names: Collection[str]) -> list[str]:
    """Return those of the named sheets that have changed, or have no seal to tell by."""
    content = Content(package)
    return [s.name for s in package.sheets if s.name in names and not _matches(content, s)]


def _matches(content: Content, sheet: SheetEntry | None) -> bool:
    """Tell whether a sheet, or else the whole workbook, has a seal and still matches it."""
    package = content.package
    scope = str(package.sheets.index(sheet)) if sheet else ""
    of_bytes, _, of_content = package.defined(SEAL_NAME).get(scope, "").strip('"').partition("-")
    if of_bytes == _byte_digest(package, sheet):
        return True
    if not of_content or _size(package, [sheet] if sheet else package.sheets) > _MOST_TO_CHECK:
        return False
    return of_content == _content_digest(content, sheet)


def predates_seals(package: Package) -> bool:
    """Tell whether its parts are still in the order that xlspares wrote before it had seals."""
    order = [CONTENT_TYPES, package.workbook_part, links_part(package.workbook_part)]
    return package.archive.namelist()[:3] == order and not is_sealed(package)


def _size(package: Package, sheets: Iterable[SheetEntry]) -> int:
    return sum(size for _, size in _checksums(package, (sheet.link.part for sheet in sheets)))


def _byte_digest(package: Package, sheet: SheetEntry | None) -> str:
    if sheet:
        parts = package.reachable([sheet.link.part])
        return digest(_checksums(package, [*parts, *map(links_part, parts)]))
    others = set(package.archive.namelist()) - {package.workbook_part}
    return digest(_checksums(package, others), _SEAL.sub(b"", package.read(package.workbook_part)))


def _checksums(package: Package, parts: Iterable[str]) -> list[tuple[int, int]]:
    wanted = {part.casefold() for part in parts}
    members = sorted(package.archive.infolist(), key=lambda member: member.filename)
    return [(m.CRC, m.file_size) for m in members if m.filename.casefold() in wanted]


def _content_digest(content: Content, sheet: SheetEntry | None) -> str:
    # A parsed sheet has no cycles, and searching it for them would double the time.
    collects = gc.isenabled()
    gc.disable()
    try:
        return content.of_sheet(sheet)[0] if sheet else content.of_workbook()
    except MemoryError:
        raise
    except Exception:  # Content that cannot be read matches nothing.
        return ""
    finally:
        if collects:
            gc.enable()
