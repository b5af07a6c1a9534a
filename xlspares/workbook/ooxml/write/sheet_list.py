"""This enters sheets and their defined names in a workbook part, and chooses the one that opens.

Excel groups the active sheet with every selected one, and what is typed on one is then typed on
all. So a result sheet is never left selected or active beside another.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlspares.workbook.edits.fingerprint import page_fingerprint
from xlspares.workbook.ooxml import ownership
from xlspares.workbook.ooxml.manifest import RELATIONSHIPS
from xlspares.workbook.ooxml.markup import Markup, escape, tag
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.pages.page import Page

_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
_OF_A_WORKBOOK = (ownership.FORMAT_NAME, ownership.SOURCE_NAME)
_OF_A_SHEET = (ownership.RESULT_MARK, ownership.FINGERPRINT_NAME, ownership.SEAL_NAME)
_OF_A_TABLE = ("_xlnm._FilterDatabase", "_xlnm.Print_Titles", "_xlnm.Print_Area")
_SELECTED = re.compile(rb"""\stabSelected=["'](?:1|true)["']""")


def edited_workbook(
    package: Package,
    scratch: Package,
    pages: Sequence[Page],
    new_links: Mapping[str, str],
    lead: bool,
    source: str,
    opens: str,
) -> bytes:
    """Return the workbook part with the pages entered, and the sheet `opens` as the active one.

    `new_links` has the relationship id of each page that is not in the workbook yet. Those go
    last, so that no sheet changes its position, but with `lead` the first of them goes first.
    """
    markup = Markup(package.read(package.workbook_part))
    root, sheets = markup.root, markup.root.find("sheets")
    assert sheets is not None
    old, new = [sheet.name for sheet in package.sheets], list(new_links)
    first_id = max((int(sheet.get("sheetId")) for sheet in sheets.children), default=0) + 1
    declared = [key[6:] for key, value in root.attributes.items() if value == RELATIONSHIPS]
    namespace = {} if declared else {"xmlns:r": RELATIONSHIPS}
    link = f"{declared[0] if declared else 'r'}:id"
    entries = [
        tag("sheet", {"name": name, "sheetId": first_id + i, **namespace, link: new_links[name]})
        for i, name in enumerate(new)
    ]
    leading = int(lead and bool(new))
    markup.insert(sheets.inside, "".join(entries[:leading]))
    markup.change(sheets, append="".join(entries[leading:]))
    order = [*new[:leading], *old, *new[leading:]]
    for view in list(root.items("bookViews"))[:1]:
        if (view.get("activeTab") or "0") != str(order.index(opens)):
            markup.change(view, {"activeTab": order.index(opens), "firstSheet": 0})

    rewritten = {page.name for page in pages if page.is_result}
    replaced = {str(index) for index, name in enumerate(old) if name in rewritten}
    for name in root.items("definedNames"):
        scope = name.get("localSheetId")
        is_old_seal = name.get("name") == ownership.SEAL_NAME and not scope
        renewed = _OF_A_WORKBOOK + (_OF_A_SHEET + _OF_A_TABLE if scope in replaced else ())
        if is_old_seal or name.get("name") in renewed:
            markup.remove(name)
        elif scope and leading:
            markup.change(name, {"localSheetId": int(scope) + leading})
    names = _defined_names(scratch, pages, order, source)
    anchor = [child for child in root.children if child.name in _BEFORE_NAMES][-1]
    if listed := root.find("definedNames"):
        markup.change(listed, append=names)
        anchor = listed
    else:
        markup.insert(anchor.end, f"<definedNames>{names}</definedNames>")
    # The user's formulas may refer to the new results, so they are recalculated on opening.
    if replaced and (calculation := root.find("calcPr")):
        markup.change(calculation, {"fullCalcOnLoad": 1})
    elif replaced:
        markup.insert(anchor.end, '<calcPr fullCalcOnLoad="1"/>')
    return markup.edited()


def _defined_names(scratch: Package, pages: Sequence[Page], order: list[str], source: str) -> str:
    names: list[tuple[dict[str, object], str]] = []
    names.append(({"name": ownership.FORMAT_NAME, "hidden": 1}, str(ownership.FORMAT_VERSION)))
    if source:
        names.append(({"name": ownership.SOURCE_NAME, "hidden": 1}, ownership.mark_for(source)))
    for name in scratch.workbook.root.items("definedNames"):
        scope = order.index(pages[int(name.get("localSheetId"))].name)
        names.append(({**name.attributes, "localSheetId": scope}, name.text))
    for page in (page for page in pages if page.is_result):
        own = {"localSheetId": order.index(page.name), "hidden": 1}
        names.append(({"name": ownership.RESULT_MARK, **own}, ownership.mark_for(page.name)))
        names.append(({"name": ownership.FINGERPRINT_NAME, **own}, page_fingerprint(page)))
    return "".join(tag("definedName", values, escape(text)) for values, text in names)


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
