"""This adds our styles after a workbook's own, whose numbers therefore stay as they are."""

from xlspares.workbook.ooxml.markup import Markup, tag
from xlspares.workbook.pages.page import ALERT, FONT, Style

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_BUILT_IN = {"General": 0, "#,##0": 3, "#,##0.00": 4, "@": 49}
_FIRST_CUSTOM = 164
# Excel gives the first entries a fixed meaning, and a minimal writer may have left them out.
_RESERVED = {
    "fonts": [f'<font><sz val="11"/><name val="{FONT}"/></font>'],
    "fills": [f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125")],
    "borders": ["<border/>"],
    "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
    "cellXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'],
}
_FONT = '<font>{}<sz val="{}"/><color rgb="FF{}"/><name val="{}"/><family val="2"/></font>'
_FILL = '<fill><patternFill patternType="solid"><fgColor rgb="FF{}"/></patternFill></fill>'
_RULE = (
    "<border><left/><right/><top/>"
    '<bottom style="thin"><color rgb="FF{}"/></bottom><diagonal/></border>'
)
_ALERT = (
    f'<dxf><font><color rgb="FF{ALERT.colour}"/></font>'
    f'<fill><patternFill><bgColor rgb="FF{ALERT.fill}"/></patternFill></fill></dxf>'
)
_APPLIED = {f"apply{what}": 1 for what in ("NumberFormat", "Font", "Fill", "Border", "Alignment")}


class StyleSheet:
    def __init__(self, xml: bytes) -> None:
        self._markup = markup = Markup(xml)
        items = markup.root.items
        self._existing = {name: list(map(markup.source, items(name))) for name in _ORDER}
        self._added = {n: _RESERVED.get(n, [])[len(own) :] for n, own in self._existing.items()}
        self._formats = {f.get("formatCode"): int(f.get("numFmtId")) for f in items("numFmts")}
        conditional = (dxf.find("numFmt") for dxf in items("dxfs"))
        used = [*self._formats.values(), *(int(f.get("numFmtId")) for f in conditional if f)]
        self._next_format = max([_FIRST_CUSTOM - 1, *used]) + 1
        self._known: dict[Style, int] = {}

    def index(self, style: Style) -> int:
        if style not in self._known:
            self._known[style] = self._entry("cellXfs", self._cell_format(style))
        return self._known[style]

    def alert(self) -> int:
        """Return the number of the alert's look among the conditional formats."""
        return self._entry("dxfs", _ALERT)

    def _entry(self, kind: str, xml: str) -> int:
        existing, added = self._existing[kind], self._added[kind]
        if (written := self._markup.prefixed(xml)) in existing:
            return existing.index(written)
        if xml not in added:
            added.append(xml)
        return len(existing) + added.index(xml)

    def _number_format(self, code: str) -> int:
        if code not in _BUILT_IN and code not in self._formats:
            self._formats[code], self._next_format = self._next_format, self._next_format + 1
            entry = tag("numFmt", {"numFmtId": self._formats[code], "formatCode": code})
            self._entry("numFmts", entry)
        return (self._formats | _BUILT_IN)[code]

    def _cell_format(self, style: Style) -> str:
        font = _FONT.format("<b/>" if style.bold else "", style.size, style.colour, FONT)
        fill, rule = _FILL.format(style.fill), _RULE.format(style.rule)
        parts = {
            "numFmtId": self._number_format(style.number_format),
            "fontId": self._entry("fonts", font),
            "fillId": self._entry("fills", fill) if style.fill else 0,
            "borderId": self._entry("borders", rule) if style.rule else 0,
            "xfId": 0,
            **_APPLIED,
        }
        alignment = {
            "horizontal": style.horizontal,
            "vertical": style.vertical,
            "wrapText": int(style.wrap),
            "indent": style.indent,
        }
        return tag("xf", parts, tag("alignment", alignment))

    def edited(self) -> bytes:
        markup, position, missing = self._markup, self._markup.root.inside, ""
        for name in _ORDER:
            element, added = markup.root.find(name), self._added[name]
            count = len(self._existing[name]) + len(added)
            if element is not None:
                position = element.end
                if added:
                    markup.change(element, {"count": count}, "".join(added))
            elif added:
                xml = tag(name, {"count": count}, "".join(added))
                if markup.root.children:
                    markup.insert(position, xml)
                else:
                    missing += xml
        if missing:
            markup.change(markup.root, append=missing)
        return markup.edited()
