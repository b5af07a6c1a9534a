"""This digests what a workbook holds, in a way that is the same whichever program saved it.

Whatever is not known to be a program's own bookkeeping counts, and a part that is not understood
counts byte for byte. So a doubt makes two workbooks differ, which costs no more than a spare file.
"""

import functools
import hashlib
from xml.etree.ElementTree import fromstring

from xlspares.workbook.edits.content.cells import cell_facts, column_widths, plain_formula, text_in
from xlspares.workbook.edits.content.looks import Look, looks_in
from xlspares.workbook.edits.content.objects import feature_facts, linked_facts
from xlspares.workbook.ooxml.package import Package, SheetEntry

# Excel adds names of its own for filters and for functions that older versions lack.
_BOOKKEEPING_NAMES = ("xlspares_", "_xlnm._FilterDatabase", "_xlfn.", "_xlpm.")


def digest(*facts: object) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


class Content:
    def __init__(self, package: Package) -> None:
        self.package = package
        self._digests: dict[SheetEntry, tuple[str, str]] = {}

    def of_sheet(self, sheet: SheetEntry) -> tuple[str, str]:
        """Digest a sheet, and apart from it its column widths, which may shift between screens."""
        if sheet not in self._digests:
            root = fromstring(self.package.read(sheet.link.part))
            cells = "\0".join(cell_facts(root, self._strings, self._looks))
            of_cells = hashlib.sha256(cells.encode(errors="surrogatepass")).digest()
            rest = feature_facts(root), linked_facts(self.package, sheet.link.part)
            self._digests[sheet] = digest(of_cells, *rest), digest(column_widths(root))
        return self._digests[sheet]

    def of_workbook(self) -> str:
        package, root = self.package, self.package.workbook.root
        protection = root.find("workbookProtection")
        names = [
            (own.get("name"), own.get("localSheetId"), sorted(plain_formula(own.text).split(",")))
            for own in root.items("definedNames")
            if not own.get("name").startswith(_BOOKKEEPING_NAMES)
        ]
        return digest(
            [(sheet.name, *self.of_sheet(sheet)) for sheet in package.sheets],
            [sheet.get("state", "visible") for sheet in root.items("sheets")],
            protection is not None and protection.get("lockStructure") in ("1", "true"),
            sorted(names),
            linked_facts(package, package.workbook_part),
        )

    @functools.cached_property
    def _strings(self) -> list[str]:
        return list(map(text_in, fromstring(self.package.shared("sharedStrings") or "<sst/>")))

    @functools.cached_property
    def _looks(self) -> list[Look]:
        return looks_in(fromstring(self.package.shared("styles") or "<styleSheet/>"))
