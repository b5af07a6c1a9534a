"""This opens an .xlsx, .xlsm or .xlsb workbook as the zip of related parts that it is."""

import functools
import io
import posixpath
import re
import struct
import zipfile
from dataclasses import dataclass
from urllib.parse import unquote

from xlspares.errors import InputError
from xlspares.tables import limits
from xlspares.workbook.ooxml.manifest import CONTENT_TYPES, MAIN_NAMESPACE
from xlspares.workbook.ooxml.markup import Markup
from xlspares.workbook.ooxml.ownership import FORMAT_NAME, RESULT_MARK, SheetNames


@dataclass(frozen=True)
class Link:
    """This is a relationship to another part. `kind` is the last word of its type."""

    kind: str
    part: str


@dataclass(frozen=True)
class SheetEntry:
    name: str
    link: Link
    is_unlinked: bool = False
    """This is True if it names a relationship that does not exist. Old macro modules name none."""


def links_part(part: str) -> str:
    """Return the name of the part that holds this part's relationships."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def part_name(member: str) -> str:
    """Normalise a member's name, since some writers use backslashes or start at a root."""
    return re.sub(r"^(\.?/)+", "", member.replace("\\", "/"))


def open_zip(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except zipfile.BadZipFile:
        archive = zipfile.ZipFile(io.BytesIO(_without_extra_fields(data)))
    limits.check_bytes(sum(member.file_size for member in archive.infolist()))
    return archive


def _without_extra_fields(data: bytes) -> bytes:
    """Return the zip with each directory entry's extra fields counted as part of its comment."""
    edited, end = bytearray(data), data.rfind(b"PK\5\6")
    position = end - int.from_bytes(data[end + 12 : end + 16], "little")
    while 0 <= position <= end - 46 and data.startswith(b"PK\1\2", position):
        name, extra, comment = struct.unpack_from("<HHH", data, position + 28)
        struct.pack_into("<HH", edited, position + 30, 0, min(extra + comment, 0xFFFF))
        position += 46 + name + extra + comment
    return bytes(edited)


class Package:
    def __init__(self, data: bytes) -> None:
        self.data, self.archive = data, open_zip(data)
        # Part names ignore case.
        self._members = {part_name(name).casefold(): name for name in self.archive.namelist()}
        self.workbook_part = self.linked("", "officeDocument")
        if not self.has(self.workbook_part) or self.workbook_part.startswith(("word/", "ppt/")):
            raise InputError("The file is not a workbook. Give an .xlsx, .xls, .ods or .csv file.")

    def has(self, part: str) -> bool:
        return part.casefold() in self._members

    def read(self, part: str) -> bytes:
        return self.archive.read(self._members[part.casefold()])

    def head(self, part: str) -> bytes:
        """Return enough of a sheet to hold its properties and views."""
        with self.archive.open(self._members[part.casefold()]) as member:
            return member.read(8192)

    def links(self, part: str) -> dict[str, Link]:
        """Return a part's relationships within the package, by id."""
        if not self.has(links_part(part)):
            return {}
        found = {}
        for item in Markup(self.read(links_part(part))).root.children:
            if item.get("TargetMode") != "External":
                target = item.get("Target").replace("\\", "/")
                target = posixpath.join(posixpath.dirname(part), target)
                target = posixpath.normpath(target).lstrip("/")
                target = target if self.has(target) else unquote(target)
                found[item.get("Id")] = Link(item.get("Type").rpartition("/")[2], target)
        return found

    def linked(self, part: str, kind: str) -> str:
        return next((link.part for link in self.links(part).values() if link.kind == kind), "")

    def shared(self, kind: str) -> bytes:
        """Return the workbook's "styles" or "sharedStrings" part, or b"" if it has none."""
        part = self.linked(self.workbook_part, kind)
        return self.read(part) if self.has(part) else b""

    def reachable(self, parts: list[str], closed: frozenset[str] = frozenset()) -> set[str]:
        """Return every part that these lead to, without following the links of `closed` parts."""
        seen, waiting = set(parts), list(parts)
        while waiting:
            if (part := waiting.pop()) not in closed:
                new = {link.part for link in self.links(part).values()} - seen
                seen |= new
                waiting += new
        return seen

    @property
    def is_binary(self) -> bool:
        return self.workbook_part.endswith(".bin")

    @property
    def is_strict(self) -> bool:
        """Tell whether it is Strict Open XML, whose parts cannot be mixed with ours."""
        return MAIN_NAMESPACE not in self.workbook.root.attributes.values()

    @property
    def usual_suffix(self) -> str:
        """Return the suffix that suits its content, since Excel opens it under no other."""
        types = (t.get("ContentType") for t in Markup(self.read(CONTENT_TYPES)).root.children)
        kind = " ".join(name for name in types if name.endswith("main+xml"))
        return f".xl{'t' if 'template' in kind else 's'}{'m' if 'macroEnabled' in kind else 'x'}"

    @functools.cached_property
    def workbook(self) -> Markup:
        return Markup(self.read(self.workbook_part))

    @functools.cached_property
    def sheets(self) -> list[SheetEntry]:
        links = self.links(self.workbook_part)
        listed = ((s.get("name"), s.get("id")) for s in self.workbook.root.items("sheets"))
        return [
            SheetEntry(name, links.get(key, Link("", "")), bool(key) and key not in links)
            for name, key in listed
        ]

    def defined(self, name: str) -> dict[str, str]:
        """Return a defined name's formulas, by the index of their sheet or "" for the workbook."""
        names = self.workbook.root.items("definedNames")
        return {n.get("localSheetId"): n.text for n in names if n.get("name") == name}

    @property
    def format_mark(self) -> str | None:
        return self.defined(FORMAT_NAME).get("")

    @property
    def sheet_names(self) -> SheetNames:
        marks = self.defined(RESULT_MARK)
        return SheetNames.from_marks({s.name: marks.get(str(i)) for i, s in enumerate(self.sheets)})
