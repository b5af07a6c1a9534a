"""This lists what a workbook holds besides cells, such as rules, links, comments and drawings."""

import re
import zlib
from xml.etree.ElementTree import Element, fromstring

from xlspares.workbook.edits.content.cells import plain_formula, plain_number, text_in
from xlspares.workbook.ooxml.markup import local_name
from xlspares.workbook.ooxml.package import Package, links_part

_PASSED_OVER = frozenset(
    # Counted with the cells, or through the sheet's links.
    "sheetData cols drawing legacyDrawing tableParts"
    # Each program writes its own defaults for these.
    " dimension sheetViews sheetFormatPr printOptions pageMargins pageSetup pageSetUpPr outlinePr"
    " sheetPr headerFooter ignoredErrors phoneticPr".split()
)
_PARTS_PASSED_OVER = frozenset(
    "worksheet chartsheet styles sharedStrings theme calcChain sheetMetadata person customXml"
    " printerSettings vmlDrawing".split()
)
_TELLING = ("ref", "type", "val", "rgb", "location", "prompt", "error", "text", "colId")
_DEFAULTS = ("", "0", "none")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


def feature_facts(parent: Element) -> list[str]:
    """List the merges, filters, validation, conditional formats and whatever else is set."""
    facts = []
    for element in parent:
        name = local_name(element.tag)
        if name in ("sheetPr", "headerFooter"):
            facts += feature_facts(element)
        elif name not in _PASSED_OVER:
            text = plain_formula(element.text or "")
            text = plain_number(text) if _NUMBER.fullmatch(text) else text
            # LibreOffice cuts a long range short.
            start = re.split("[: ]", element.get("sqref", ""))[0]
            said = [text, start, *(element.get(key, "") for key in _TELLING)]
            said = [value for value in said if value not in _DEFAULTS]
            inner = feature_facts(element)
            if said or inner or name in ("sheetProtection", "brk"):
                facts.append(f"{name} {said} {inner}")
    return sorted(facts)


def linked_facts(package: Package, part: str) -> list[str]:
    """List the parts and addresses that a sheet, a drawing or the workbook leads to."""
    if not package.has(links_part(part)):
        return []
    entries = fromstring(package.read(links_part(part)))
    facts = [entry.get("Target", "") for entry in entries if entry.get("TargetMode") == "External"]
    for link in package.links(part).values():
        if link.kind in _PARTS_PASSED_OVER or not package.has(link.part):
            continue
        data = package.read(link.part)
        if link.kind == "drawing":
            for anchor in fromstring(data):
                corner = [anchor.findtext(f"{{*}}from/{{*}}{axis}") for axis in ("col", "row")]
                facts.append(f"shape {corner} {_words(anchor)}")
            facts += linked_facts(package, link.part)
        elif link.kind == "chart":
            shapes = package.linked(link.part, "chartUserShapes")
            drawn = _words(fromstring(package.read(shapes))) if package.has(shapes) else ""
            facts.append(f"{_chart(fromstring(data))} {drawn}")
        elif link.kind == "comments":
            notes = fromstring(data).iterfind("{*}commentList/*")
            facts += [f"{note.get('ref')} {text_in(note[0])}" for note in notes]
        else:
            reached = map(package.read, filter(package.has, package.reachable([link.part])))
            facts.append(f"{link.kind} {sorted(map(zlib.crc32, reached))}")
    return sorted(facts)


def _chart(chart: Element) -> str:
    kinds = {local_name(plot.tag) for plot in chart.iterfind(".//{*}plotArea/*")}
    sources = {plain_formula(source.text or "") for source in chart.iterfind(".//{*}f")}
    titles = sorted(map(_words, chart.iterfind(".//{*}rich")))
    return f"{sorted(kind for kind in kinds if kind.endswith('Chart'))} {sorted(sources)} {titles}"


def _words(element: Element) -> str:
    return "".join(text.text or "" for text in element.iterfind(".//{*}t"))
