"""What GraphML and GEXF share: XML with one graph, and attributes of declared types.

ElementTree parses the text. NetworkX's readers of the resulting tree are not used, because they
refuse much that the two standards allow: mixed directions, most ways to write a number, and types
such as ``short``. They also merge edges that share an id.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from eulerzdd.errors import FileFormatError
from eulerzdd.io.text.messages import shown

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

__all__ = ["Attribute", "needed", "parse"]


def parse(text: str, format: str) -> tuple[Element, Element]:
    """Return the root of a document and its only graph. Tags lose their namespaces."""
    from xml.etree import ElementTree

    if "<!ENTITY" in text:
        raise FileFormatError("the file declares XML entities, which are not read; remove them")
    root = ElementTree.fromstring(text.lstrip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != format.lower():
        raise FileFormatError(f"the file is XML but not {format}: it opens with {shown(root.tag)}")
    if len(graphs := root.findall("graph")) != 1:
        raise FileFormatError(f"the file holds {len(graphs)} graphs; it must hold one")
    return root, graphs[0]


def needed(element: Element, name: str, number: int) -> str:
    """Return a required XML attribute. `number` identifies the node or edge in the error."""
    if (value := element.get(name)) is None:
        raise FileFormatError(f"{element.tag} {number} lacks its {name}")
    return value


class Attribute(NamedTuple):
    """An attribute of nodes or edges, with the type that the file declares for it."""

    name: str
    type: str

    def value(self, text: str | None) -> Any:
        """Read a value. Text and unknown types stay as they are; a blank number is None."""
        is_list, item_type = _LIST.match(self.type), _LIST.sub("", self.type)
        read, text = _READERS.get(item_type.lower()), text or ""
        if read is None:
            return text
        try:
            if is_list:
                return [read(word) for word in re.findall(r"[^\s,|;\[\]]+", text)]
            return read(text.strip()) if text.strip() else None
        except (KeyError, ValueError, OverflowError):
            raise FileFormatError(
                f"the attribute {shown(self.name)} has the type {shown(self.type)}, "
                f"but one of its values is {shown(text)}"
            ) from None


def _boolean(word: str) -> bool:
    return {"true": True, "1": True, "false": False, "0": False}[word.lower()]


def _real(word: str) -> float:
    """Read a number as XML Schema, C or Java writes it: ``INF``, ``0x1.8p+0``, ``1.5f``."""
    try:
        return float(word)
    except ValueError:
        bare = re.sub(r"(?<=[\d.])[dDfF]$", "", word)
        return float.fromhex(bare) if re.match(r"[-+]?0[xX].+[pP]", word) else float(bare)


def _integer(word: str) -> int | float:
    """Read an integer, or else a float: some writers take the type from the first value alone."""
    try:
        return int(word)
    except ValueError:
        return _real(word)


_LIST = re.compile("^(list|vector_)")  # the prefix of a list type in Gephi and in graph-tool
_READERS: dict[str, Callable[[str], Any]] = {
    "boolean": _boolean,
    **dict.fromkeys(("byte", "short", "int", "integer", "long", "biginteger"), _integer),
    **dict.fromkeys(("float", "double", "bigdecimal"), _real),
}
