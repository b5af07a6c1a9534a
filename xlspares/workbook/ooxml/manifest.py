"""This writes the markup by which a package lists its parts: content types and relationships."""

from xlspares.workbook.ooxml.markup import tag

CONTENT_TYPES = "[Content_Types].xml"
MAIN_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SCHEMAS = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-"
LINKS = f'<Relationships xmlns="{_SCHEMAS}/relationships">{{}}</Relationships>'
TYPES = (
    f'<Types xmlns="{_SCHEMAS}/content-types">'
    f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>{}</Types>'
)


def link(link_id: str, kind: str, target: str) -> str:
    return tag("Relationship", {"Id": link_id, "Type": f"{RELATIONSHIPS}/{kind}", "Target": target})


def override(part: str, kind: str) -> str:
    name = {"drawing": "drawing", "chart": "drawingml.chart"}.get(kind, f"spreadsheetml.{kind}")
    content = f"{_TYPE}officedocument.{name}+xml"
    return tag("Override", {"PartName": f"/{part}", "ContentType": content})


ROOT_LINKS = LINKS.format(link("rId1", "officeDocument", "xl/workbook.xml")).encode()
