"""This copies a package with pages added or replaced, editing only its indexes and its styles."""

import functools
import io
import itertools
import posixpath
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import IO, Literal

from xlspares import second_core
from xlspares.workbook.edits.file_digests import sealed_workbook
from xlspares.workbook.ooxml.manifest import CONTENT_TYPES, LINKS, MAIN_NAMESPACE, link, override
from xlspares.workbook.ooxml.markup import Markup
from xlspares.workbook.ooxml.package import Package, links_part
from xlspares.workbook.ooxml.write.cells import sheet_markup
from xlspares.workbook.ooxml.write.sheet_list import Tabs, edited_workbook
from xlspares.workbook.ooxml.write.skeleton import skeleton
from xlspares.workbook.ooxml.write.styles import StyleSheet
from xlspares.workbook.pages.page import Page

_ONE_STRING = f'<sst xmlns="{MAIN_NAMESPACE}"><si><t>xlspares</t></si></sst>'


def write_pages(
    file: IO[bytes],
    package: Package | None,
    pages: Sequence[Page],
    lead: bool = False,
    source: str = "",
    seal: Literal["nothing", "sheets", "all"] = "nothing",
) -> None:
    """Write the package, or a new workbook, with these pages. With `lead` the first goes first.

    `source` marks the file as the output of a certain input. `seal` says in what a later change
    can be told: the result sheets, or the whole workbook too.
    """
    scratch = skeleton(pages)
    base = package or skeleton([Page(page.name, is_result=False) for page in pages])
    body = io.BytesIO()
    with _archive(body) as archive:
        inserter = _PageInserter(base, scratch, pages, archive, lead or package is None)
        workbook = inserter.write(source)
    if seal != "nothing":
        unsealed = Package(_completed(body, base.workbook_part, workbook))
        results = [page.name for page in pages if page.is_result]
        workbook = sealed_workbook(unsealed, results, is_copy=seal == "all")
    file.write(_completed(body, base.workbook_part, workbook))


def _archive(file: IO[bytes]) -> zipfile.ZipFile:
    return zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1)


def _completed(body: io.BytesIO, part: str, data: bytes) -> bytes:
    whole = io.BytesIO(body.getvalue())
    with _archive(whole) as archive, archive.open(part, "w") as member:
        member.write(data)
    return whole.getvalue()


@dataclass
class _PageInserter:
    package: Package
    scratch: Package
    pages: Sequence[Page]
    archive: zipfile.ZipFile
    lead: bool

    def __post_init__(self) -> None:
        package, pages = self.package, self.pages
        self.folder = posixpath.dirname(package.workbook_part)
        self.existing = {sheet.name: sheet.link.part for sheet in package.sheets}
        replaced = [self.existing[page.name] for page in pages if page.name in self.existing]
        # What only a replaced sheet leads to goes with it. So does the list of calculated cells.
        dropped = package.reachable(replaced) - package.reachable([""], frozenset(replaced))
        if replaced and (chain := package.linked(package.workbook_part, "calcChain")):
            dropped.add(chain)
        self.dropped = {part.casefold() for part in dropped}
        self.omitted = self.dropped | {links_part(p).casefold() for p in (*dropped, *replaced)}
        self.added: dict[str, str] = {}
        """This holds the kind of each new part."""
        self.links = Markup(package.read(links_part(package.workbook_part)))
        self.new_links: list[str] = []
        self.tabs = Tabs.of(package, [page.name for page in pages], self.lead)

    def write(self, source: str) -> bytes:
        """Write every part but the workbook's, and return that one."""
        package, workbook_part = self.package, self.package.workbook_part
        styles_part = package.linked(workbook_part, "styles")
        if package.has(styles_part):
            styles = StyleSheet(package.read(styles_part))
        else:
            styles_part = self._new_part("styles")
            self._link(styles_part)
            styles = StyleSheet(f'<styleSheet xmlns="{MAIN_NAMESPACE}"/>'.encode())

        # Validators object to inline text in a workbook that has no shared strings at all.
        extras = []
        if not package.linked(workbook_part, "sharedStrings"):
            extras.append((self._new_part("sharedStrings"), _ONE_STRING.encode()))
            self._link(extras[0][0])

        sheets, sheet_links, drawn = [], {}, []
        for page, template in zip(self.pages, self.scratch.sheets, strict=True):
            part = self.existing.get(page.name) or self._new_part("worksheet")
            if page.name not in self.existing:
                sheet_links[page.name] = self._link(part)
            sheets.append((page, part, self._frame(page, template.link.part)))
            drawn += self._copy_links(template.link.part, part)

        # Readers that sniff a file's type expect the content types to come first.
        self._write(CONTENT_TYPES, [self._content_types()])
        workbook = edited_workbook(
            package, self.scratch, self.pages, sheet_links, self.lead, source, self.tabs.opens
        )
        self.omitted.add(workbook_part.casefold())
        self._write(links_part(workbook_part), [self._workbook_links()])
        for page, part, frame in sheets:
            self._write(part, sheet_markup(page, frame, styles))
        for part, data in (*drawn, *extras):
            self._write(part, [data])
        self._write(styles_part, [styles.edited()])
        for name in package.archive.namelist():
            part = name.replace("\\", "/")
            if part.casefold() not in self.omitted and not part.endswith("/"):
                self._write(part, [self.tabs.edited(part, package.archive.read(name))])
        return workbook

    def _write(self, part: str, pieces: Iterable[bytes]) -> None:
        self.omitted.add(part.casefold())
        with self.archive.open(part, "w") as member:
            # Each piece is compressed while the next is being made.
            wait = second_core.begin(int, 0)
            try:
                for piece in pieces:
                    wait()
                    wait = second_core.begin(functools.partial(member.write, piece), len(piece))
            finally:
                wait()

    def _frame(self, page: Page, template: str) -> str:
        frame = self.scratch.read(template).decode().replace(' tabSelected="1"', "")
        head = self.package.head(self.existing[page.name]) if page.name in self.existing else b""
        # The code name ties the sheet to its module in the workbook's macros.
        if code_name := re.search(rb' codeName="[^"]*"', head):
            frame = frame.replace("<sheetPr", "<sheetPr" + code_name[0].decode(), 1)
        selected = ' tabSelected="1"' if page.name == self.tabs.opens else ""
        return frame.replace("<sheetView ", f"<sheetView{selected} ", 1)

    def _new_part(self, kind: str) -> str:
        if kind in ("styles", "sharedStrings"):
            names = (f"{kind}{n or ''}.xml" for n in itertools.count())
        else:
            names = (f"{kind}s/{kind.removeprefix('work')}{n}.xml" for n in itertools.count(1))
        paths = (posixpath.join(self.folder, name) for name in names)
        free = (p for p in paths if not self.package.has(p) or p.casefold() in self.dropped)
        part = next(path for path in free if path not in self.added)
        self.added[part] = kind
        return part

    def _relationship(self, link_id: str, source: str, part: str) -> str:
        target = posixpath.relpath("/" + part, "/" + posixpath.dirname(source))
        return link(link_id, self.added[part], target)

    def _link(self, part: str) -> str:
        """Relate a new part to the workbook, and return the relationship's id."""
        ids = " ".join(entry.get("Id") for entry in self.links.root.children)
        numbers = re.findall(r"[0-9]{1,9}", ids)
        link_id = f"rId{max(map(int, numbers), default=0) + len(self.new_links) + 1}"
        self.new_links.append(self._relationship(link_id, self.package.workbook_part, part))
        return link_id

    def _copy_links(self, template: str, part: str) -> list[tuple[str, bytes]]:
        """Copy the drawings and charts that a scratch part leads to, under free names."""
        parts, links = [], []
        for link_id, to in self.scratch.links(template).items():
            copy = self._new_part(to.kind)
            parts += [(copy, self.scratch.read(to.part)), *self._copy_links(to.part, copy)]
            links.append(self._relationship(link_id, part, copy))
        return [*parts, (links_part(part), LINKS.format("".join(links)).encode())] if links else []

    def _content_types(self) -> bytes:
        markup = Markup(self.package.read(CONTENT_TYPES))
        gone = self.omitted | {part.casefold() for part in self.added}
        for entry in markup.root.children:
            if entry.get("PartName").lstrip("/").casefold() in gone:
                markup.remove(entry)
        markup.change(markup.root, append="".join(itertools.starmap(override, self.added.items())))
        return markup.edited()

    def _workbook_links(self) -> bytes:
        targets = self.package.links(self.package.workbook_part)
        for entry in self.links.root.children:
            if (target := targets.get(entry.get("Id"))) and target.part.casefold() in self.dropped:
                self.links.remove(entry)
        self.links.change(self.links.root, append="".join(self.new_links))
        return self.links.edited()
