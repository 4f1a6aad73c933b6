"""Resolves an element's CSS properties, which decide whether it is visible and with which pen."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

import tinycss2

from eulerzdd.errors import FileFormatError
from eulerzdd.io.drawings.svg.paints import Paint, paint_of
from eulerzdd.io.drawings.svg.tree import name_of
from eulerzdd.lazy import cached_property

__all__ = ["Style", "StyleSheet", "as_share", "declarations_of"]

_INHERITED = {
    *("color", "fill", "fill-opacity", "visibility", "stroke", "stroke-opacity", "stroke-width"),
    *("stroke-linecap", "stroke-linejoin", "stroke-dasharray", "clip-rule"),
    *("marker", "marker-start", "marker-mid", "marker-end"),
}
_PROPERTIES = {
    *_INHERITED,
    *("display", "opacity", "clip-path", "mask", "transform", "transform-origin", "vector-effect"),
}
_CONDITIONAL = ("media", "supports", "layer", "container", "import")  # at-rules that hold styles
_DEEPEST_VARIABLE = 10  # how often one `var()` may lead to another

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_SIMPLE_SELECTOR = re.compile(r"(\*|[\w-]+)?((?:[.#][\w-]+)*)")
_KEY = re.compile(r"[.#]?[\w-]+")
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,(.*))?\)", re.DOTALL)


class Style:
    """The inherited properties of an element. Elements that are styled alike share one object."""

    def __init__(self, properties: dict[str, str]) -> None:
        self.properties = properties
        self._children: dict[tuple[tuple[str, str], ...], Style] = {(): self}

    def child(self, own: dict[str, str]) -> Style:
        """The style of a child that has these properties of its own."""
        key = tuple(
            (name, value)
            for name, value in own.items()
            if (name in _INHERITED or name.startswith("--")) and value != "inherit"
        )
        if key not in self._children:
            self._children[key] = Style(self.properties | dict(key))
        return self._children[key]

    def value(self, name: str, default: str = "") -> str:
        """Return a property in lower case. If it is a ``var()``, return that variable's value."""
        text = self.properties.get(name, default)
        for _ in range(_DEEPEST_VARIABLE):
            if not (variable := _VARIABLE.fullmatch(text)):
                break
            text = self.properties.get(variable[1].lower()) or (variable[2] or default).strip()
        return text.lower()

    @cached_property
    def width(self) -> str:
        """The width of the outline, as it is written."""
        return self.value("stroke-width", "1")

    @cached_property
    def cap_and_join(self) -> tuple[str | None, str | None]:
        """The shape of the outline's ends and of its corners, where those are set."""
        return self.value("stroke-linecap") or None, self.value("stroke-linejoin") or None

    @cached_property
    def is_dashed(self) -> bool:
        """Whether the outline has gaps."""
        return bool(re.search("[1-9]", self.properties.get("stroke-dasharray", "")))

    @cached_property
    def has_markers(self) -> bool:
        """Whether the outline carries arrowheads or the like."""
        return any(k.startswith("marker") and v != "none" for k, v in self.properties.items())

    @cached_property
    def stroke(self) -> Paint | None:
        """The paint of the outline, if that can be seen."""
        has_width = not re.fullmatch(r"[0.]+(e[-+]?\d+)?[a-z%]*", self.width)
        return self._paint("stroke", "none") if has_width else None

    @cached_property
    def fill(self) -> Paint | None:
        """The paint of the inside, if that can be seen."""
        return self._paint("fill", "black")

    def _paint(self, name: str, default: str) -> Paint | None:
        text = self.value(name, default)
        if text == "currentcolor":
            text = self.value("color", "black")
        if text in ("none", "") or self.value("visibility") in ("hidden", "collapse"):
            return None
        paint = paint_of(text)
        opacity = paint.opacity * as_share(self.value(f"{name}-opacity", "1"))
        return paint._replace(opacity=opacity) if opacity else None


def as_share(opacity: str) -> float:
    """An opacity from 0 to 1. One that cannot be read counts as 1, as in a browser."""
    with suppress(ValueError):
        share = float(opacity[:-1]) / 100 if opacity.endswith("%") else float(opacity)
        return max(0.0, min(1.0, share))
    return 1.0


class _Rule(NamedTuple):
    rank: tuple[int, ...]  # its specificity, and then its place in the sheet
    # The keys that the element must have, then those of its ancestors, innermost first.
    needs: list[frozenset[str]]
    declarations: list[tuple[str, str, bool]]


class StyleSheet:
    """The CSS rules in a file's <style> elements that select by name, class, id or ancestor.

    An element's *keys* are its name, its ``.class`` names and its ``#id``.
    """

    def __init__(self, root: Element) -> None:
        self.unread: list[str] = []  # the selectors of any other kind, and rules such as @media
        self._rules: dict[str, list[_Rule]] = defaultdict(list)
        text = "".join(e.text or "" for e in root.iter() if name_of(e) == "style")
        try:
            self._read(text)
        except RecursionError:
            raise FileFormatError("the drawing's style sheet is nested too deeply") from None

    def properties(self, element: Element, ancestors: Sequence[Element]) -> dict[str, str]:
        """Return the properties that are set on the element itself.

        Its ``style`` overrides the sheet, which overrides its attributes. ``!important``
        declarations override all others.
        """
        found = {name: text.strip() for name, text in element.items() if name in _PROPERTIES}
        declarations = []
        if self._rules:
            keys = _keys(element)
            rules = [rule for key in ("", *keys) for rule in self._rules.get(key, ())]
            for rule in sorted(rules, key=lambda rule: rule.rank):
                outwards = map(_keys, reversed(ancestors))
                own, *outer = rule.needs
                if own <= keys and all(any(map(need.issubset, outwards)) for need in outer):
                    declarations += rule.declarations
        if style := element.get("style"):
            declarations += _relevant(style)
        for name, value, _ in sorted(declarations, key=lambda declaration: declaration[2]):
            found[name] = value
        return found

    def _read(self, sheet: str) -> None:
        for place, rule in enumerate(tinycss2.parse_stylesheet(sheet, skip_comments=True)):
            if rule.type == "at-rule" and rule.lower_at_keyword in _CONDITIONAL:
                self.unread.append(f"@{rule.at_keyword}{tinycss2.serialize(rule.prelude)}".strip())
            elif rule.type == "qualified-rule":
                selectors, block = map(tinycss2.serialize, (rule.prelude, rule.content))
                if declarations := _relevant(block):
                    for selector in selectors.split(","):
                        self._add(selector.strip(), place, declarations)

    def _add(self, selector: str, place: int, declarations: list[tuple[str, str, bool]]) -> None:
        parts = selector.replace(":root", "svg").split()[::-1]
        if not parts or not all(map(_SIMPLE_SELECTOR.fullmatch, parts)):
            self.unread.append(selector)
            return
        needs = [frozenset(_KEY.findall(part)) for part in parts]
        rank = selector.count("#"), selector.count("."), sum(map(len, needs)), place
        self._rules[min(needs[0], default="")].append(_Rule(rank, needs, declarations))


def _keys(element: Element) -> set[str]:
    classes = element.get("class", "").split()
    return {name_of(element), "#" + element.get("id", ""), *("." + name for name in classes)}


def declarations_of(block: str) -> list[tuple[str, str, bool]]:
    """Return the name, the value and the ``!important`` flag of each declaration in a ``style``.

    This splits the text itself, since every shape may have a style and tinycss2 is much slower.
    """
    found = []
    for declaration in _COMMENT.sub("", block).split(";"):
        name, _, rest = declaration.partition(":")
        value, important, _ = rest.partition("!")
        found.append((name.strip().lower(), value.strip(), bool(important)))
    return found


def _relevant(block: str) -> list[tuple[str, str, bool]]:
    """Return the declarations that affect a pen, and those of variables."""
    return [d for d in declarations_of(block) if d[0] in _PROPERTIES or d[0].startswith("--")]
