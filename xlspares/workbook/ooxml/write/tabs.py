"""This chooses the sheet on which a saved workbook opens.

Excel groups the active sheet with every selected one, and what is typed on one is then typed on
all. So a result sheet is never left selected or active beside another.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from xlspares.workbook.ooxml.package import Package

_SELECTED = re.compile(rb"""\stabSelected=["'](?:1|true)["']""")


@dataclass(frozen=True)
class Tabs:
    opens: str
    unselected: frozenset[str] = frozenset()
    """These are the parts of other sheets that must lose their selection."""

    @classmethod
    def of(cls, package: Package, written: Sequence[str], lead: bool) -> "Tabs":
        """With `lead` the first written sheet opens. Otherwise no other sheet is edited."""
        parts = {s.name: s.link.part for s in package.sheets if s.name not in written}
        heads = {name: package.head(part) for name, part in parts.items() if package.has(part)}
        selected = [name for name, head in heads.items() if _SELECTED.search(head)]
        if lead:
            return cls(written[0], frozenset(parts[name].casefold() for name in selected))
        views = list(package.workbook.root.items("bookViews"))
        place = views[0].get("activeTab") if views else ""
        names = [sheet.name for sheet in package.sheets]
        active = names[int(place)] if place.isdecimal() and int(place) < len(names) else names[0]
        return cls(next(iter(selected), active) if active in written else active)

    def edited(self, part: str, data: bytes) -> bytes:
        return _SELECTED.sub(b"", data, count=1) if part.casefold() in self.unselected else data
