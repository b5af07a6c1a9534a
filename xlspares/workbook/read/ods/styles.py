"""This turns OpenDocument's number styles into Excel's format codes."""

import io
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

from xlspares.workbook.ooxml.markup import local_name

_LETTERS = {"day": "d", "month": "m", "year": "yy", "hours": "h", "minutes": "m", "seconds": "s"}


def style_codes(parts: Iterable[bytes]) -> dict[str, str]:
    """Return the code of each cell style that has one, from styles.xml and content.xml."""
    numbers: dict[str, ElementTree.Element] = {}
    cells: dict[str, dict[str, str]] = {}
    for element in (element for part in parts for element in _before_body(part)):
        values = _values(element)
        if "datastyle" in element.tag and element.tag.endswith("-style"):
            numbers[values.get("name", "")] = element
        elif values.get("family") == "table-cell" and "name" in values:
            cells[values["name"]] = values
    found = {}
    for name, values in cells.items():
        for _ in range(20):
            if "data-style-name" not in values:
                values = cells.get(values.get("parent-style-name", ""), {})
        if (style := numbers.get(values.get("data-style-name", ""))) is not None:
            # A style with sections is the last of them, and maps to the one for positive numbers.
            maps = (_values(child).get("apply-style-name", "") for child in style)
            found[name] = _code(next((numbers[to] for to in maps if to in numbers), style))
    return {name: code for name, code in found.items() if code not in ("", "General")}


def _before_body(xml: bytes) -> Iterator[ElementTree.Element]:
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if local_name(element.tag) == "body":
            return
        if event == "end":
            yield element


def _values(element: ElementTree.Element) -> dict[str, str]:
    return {local_name(key): value for key, value in element.attrib.items()}


def _code(style: ElementTree.Element) -> str:
    is_elapsed = _values(style).get("truncate-on-overflow") == "false"
    pieces = []
    for child in style:
        name, values, text = local_name(child.tag), _values(child), child.text or ""
        if name in _LETTERS:
            piece = _LETTERS[name] * (2 if values.get("style") == "long" else 1)
            piece += "mm" if values.get("textual") == "true" else ""
            pieces.append(f"[{piece}]" if is_elapsed else piece)
            is_elapsed = False
        elif name == "number":
            pieces.append(_digits(child))
        elif name == "currency-symbol":
            pieces.append(f"[${text}]" if text else "")
        elif name == "text":
            plain = " -/:()" + ("%" if local_name(style.tag) == "percentage-style" else "")
            pieces.append('"{}"'.format(text.replace('"', "")) if text.strip(plain) else text)
        else:
            fixed = {"am-pm": "AM/PM", "text-content": "@", "scientific-number": "0.00E+00"}
            pieces.append((fixed | {"day-of-week": "ddd", "fraction": "# ?/?"}).get(name, ""))
    return "".join(pieces).strip()


def _digits(number: ElementTree.Element) -> str:
    values = _values(number)
    least = min(int(values.get("min-integer-digits", 0)), 30)
    places = min(int(values.get("decimal-places", 0)), 30)
    if "decimal-places" not in values and least <= 1:
        return "General"
    whole = list("0" * least or "#")
    if values.get("grouping") == "true":
        whole = list("".join(whole).rjust(4, "#"))
        whole[-3] = "," + whole[-3]
    for embedded in number:
        place, text = int(_values(embedded).get("position", 0)), embedded.text or ""
        if place < len(whole):
            whole[-1 - place] += "".join(c if c in " -" else f"\\{c}" for c in text)
    return "".join(whole) + ("." + "0" * places if places else "")
