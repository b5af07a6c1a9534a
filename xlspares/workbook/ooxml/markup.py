"""This edits a small XML part in place.

A parse and rewrite would rename namespace prefixes, which `mc:Ignorable` refers to by name, and
Excel would then call the file damaged. So changes are spliced into the original bytes.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

UTF_16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_TAG = re.compile(rb"""<[^\s/>]+(?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*(/?)>""")


def as_utf_8(xml: bytes) -> bytes:
    """Convert a part that is in UTF-16, and drop the declaration that says so."""
    if xml[:2] not in UTF_16_MARKS:
        return xml
    return re.sub(r"^<\?xml.*?\?>", "", xml.decode("utf-16")).encode()


def local_name(name: str) -> str:
    """Return one of ElementTree's names without its namespace."""
    return name.rpartition("}")[2]


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attributes(values: Mapping[str, object]) -> str:
    return "".join(
        f' {name}="{escape(str(value)).replace(chr(34), "&quot;")}"'
        for name, value in values.items()
    )


def tag(name: str, values: Mapping[str, object], content: str | None = None) -> str:
    return f"<{name}{attributes(values)}" + ("/>" if content is None else f">{content}</{name}>")


@dataclass
class Element:
    """An element takes the bytes from `start` to `end`, and its content begins at `inside`."""

    tag: str
    attributes: dict[str, str]
    start: int
    inside: int
    end: int = 0
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    def get(self, name: str, default: str = "") -> str:
        """Return an attribute, whatever its namespace prefix."""
        own = (key for key in self.attributes if not key.startswith("xmlns"))
        return next((self.attributes[k] for k in own if k.rpartition(":")[2] == name), default)

    def find(self, name: str) -> "Element | None":
        return next((child for child in self.children if child.name == name), None)

    def items(self, name: str) -> Iterator["Element"]:
        """Yield the children of the child that has this name."""
        return iter(parent.children if (parent := self.find(name)) else ())


class Markup:
    """This is a parsed part. Edits refer to its original elements, and `edited` applies them."""

    def __init__(self, data: bytes) -> None:
        self._data = data = as_utf_8(data)
        self._edits: list[tuple[int, int, str]] = []
        stack = [Element("", {}, 0, 0)]
        parser = expat.ParserCreate()

        def opened(name: str, values: dict[str, str]) -> None:
            start = parser.CurrentByteIndex
            found = _TAG.match(data, start)
            if found is None:
                raise expat.ExpatError(f"unreadable tag {name}")
            element = Element(name, values, start, found.end(), found.end() if found[1] else 0)
            stack[-1].children.append(element)
            stack.append(element)

        def closed(_: str) -> None:
            element = stack.pop()
            element.end = element.end or data.index(b">", parser.CurrentByteIndex) + 1

        def wrote(text: str) -> None:
            stack[-1].text += text

        parser.StartElementHandler, parser.EndElementHandler = opened, closed
        parser.CharacterDataHandler = wrote
        parser.Parse(data, True)
        self.root = stack[0].children[0]

    def source(self, element: Element) -> str:
        return self._data[element.start : element.end].decode()

    def prefixed(self, xml: str) -> str:
        """Give unprefixed markup the prefix that this part gives its own elements."""
        prefix = self.root.tag.removesuffix(self.root.name)
        return re.sub(r"<(/?)(?=\w+[\s/>])", rf"<\g<1>{prefix}", xml) if prefix else xml

    def insert(self, position: int, xml: str) -> None:
        self._edits.append((position, position, self.prefixed(xml)))

    def remove(self, element: Element) -> None:
        self._edits.append((element.start, element.end, ""))

    def change(
        self, element: Element, values: Mapping[str, object] | None = None, append: str = ""
    ) -> None:
        """Set attributes, and add content after the element's own. Call it once per element."""
        opening = f"<{element.tag}{attributes({**element.attributes, **(values or {})})}"
        if element.inside == element.end:
            closing = f">{self.prefixed(append)}</{element.tag}>" if append else "/>"
            self._edits.append((element.start, element.end, opening + closing))
            return
        if values:
            self._edits.append((element.start, element.inside, opening + ">"))
        self.insert(self._data.rindex(b"<", 0, element.end), append)

    def edited(self) -> bytes:
        pieces, position = [], 0
        for start, end, text in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [self._data[position:start], text.encode()]
            position = end
        return b"".join([*pieces, self._data[position:]])
