"""The elements of an SVG file, and the limits on their nesting and repetition."""

from __future__ import annotations

import re
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.io.text import sizes
from eulerzdd.units import format_bytes

__all__ = ["INKSCAPE", "MAX_COPIES", "MAX_DEPTH", "Tree", "described", "name_of", "reference_of"]

MAX_DEPTH = 200
MAX_COPIES = 1_000_000  # of elements, made by <use> and by clip paths

INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"  # the prefix of its attributes
_NAMESPACE = "{http://www.w3.org/2000/svg}"
_URL = re.compile(r"""url\(\s*["']?([^"')]*)""")


class Tree:
    """A parsed file. Nothing outside it is ever opened: no entity, style sheet or link."""

    def __init__(self, text: bytes) -> None:
        sizes.check_limit(len(text), sizes.MAX_DOCUMENT_BYTES, "bytes of SVG", "divide the drawing")
        try:
            self.root = ElementTree.XML(text.lstrip(), ElementTree.XMLParser(encoding="utf-8"))
        except ElementTree.ParseError as error:
            raise FileFormatError(f"the SVG is not well-formed XML: {error}") from None
        if name_of(self.root) != "svg":
            raise FileFormatError(f"the file's outermost element is {self.root.tag!r}, not 'svg'")
        self._by_id = {e.attrib["id"]: e for e in reversed(self.root.findall(".//*[@id]"))}
        self._by_id.setdefault(self.root.get("id", ""), self.root)
        self._sizes: dict[Element, tuple[int, int] | None] = {}
        self._copies = self._copied_bytes = 0

    def target(self, reference: str) -> Element | None:
        """The element that ``#id`` or ``url(#id)`` names, if it is in this file."""
        address = (url[1] if (url := _URL.match(reference)) else reference).strip()
        return self._by_id.get(unquote(address[1:])) if address[:1] == "#" and address[1:] else None

    def admit_copy(self, element: Element) -> None:
        """Count a copy of `element` and of all that it uses, and refuse it if over the limits.

        This comes before drawing, since nested <use> elements can multiply exponentially.
        """
        elements, size = self._size(element, 0)
        self._copies += elements
        self._copied_bytes += size
        if self._copies > MAX_COPIES or self._copied_bytes > sizes.MAX_DOCUMENT_BYTES:
            raise ResourceLimitError(
                f"the drawing repeats more than {MAX_COPIES:,} elements or "
                f"{format_bytes(sizes.MAX_DOCUMENT_BYTES)} of them, which is the limit"
            )

    def check_depth(self, depth: int) -> None:
        """Refuse an element that has too many others around it."""
        if depth > MAX_DEPTH:
            raise ResourceLimitError(
                f"the drawing's elements are nested more than {MAX_DEPTH} deep, which is the limit"
            )

    def _size(self, element: Element, depth: int) -> tuple[int, int]:
        """Count the elements and the attribute bytes in `element`, with every <use> expanded."""
        self.check_depth(depth)
        if element in self._sizes:
            if (known := self._sizes[element]) is None:
                raise FileFormatError(f"{described(element)} refers to itself through <use>")
            return known
        self._sizes[element] = None
        parts = list(element)
        if name_of(element) == "use" and (used := self.target(reference_of(element))) is not None:
            parts.append(used)
        elements, size = 1, sum(map(len, element.attrib.values()))
        for part in parts:
            more_elements, more_size = self._size(part, depth + 1)
            elements, size = elements + more_elements, size + more_size
        self._sizes[element] = elements, size
        return elements, size


def name_of(element: Element) -> str:
    """An element's name without the namespace of SVG. Any other namespace stays."""
    return element.tag.removeprefix(_NAMESPACE)


def reference_of(use: Element) -> str:
    """What a <use> points to."""
    return use.get("href") or use.get("{http://www.w3.org/1999/xlink}href", "")


def described(element: Element) -> str:
    """Describe an element for a message, so that a user can find it in the file."""
    attributes = [("id", element.attrib["id"])] if "id" in element.attrib else element.items()
    return "<" + " ".join([name_of(element), *(f"{k}={v[:40]!r}" for k, v in attributes)][:5]) + ">"
