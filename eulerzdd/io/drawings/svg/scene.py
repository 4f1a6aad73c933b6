"""Walks the elements of an SVG file, and gathers the shapes that can be seen."""

from __future__ import annotations

from array import array
from collections import Counter
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from eulerzdd.errors import Error, FileFormatError
from eulerzdd.io.drawings.svg.outlines import SHAPES, Tracer
from eulerzdd.io.drawings.svg.page import Page
from eulerzdd.io.drawings.svg.paints import Paint
from eulerzdd.io.drawings.svg.pens import Nib
from eulerzdd.io.drawings.svg.space import Affine, Space
from eulerzdd.io.drawings.svg.styles import Style, StyleSheet, as_share
from eulerzdd.io.drawings.svg.tree import INKSCAPE, Tree, described, name_of, reference_of
from eulerzdd.turns.polylines import Indices

__all__ = ["Look", "Scene"]

_GROUPS = frozenset(["svg", "g", "a", "switch"])

# Remarks on what a pen cannot draw as the file shows it: what was done with it, and any advice.
_TEXT = "text was left out", "convert it to paths to draw it"
_UNDRAWN = {
    **dict.fromkeys(["text", "flowRoot", "foreignObject"], _TEXT),
    "image": ("images were left out", "trace them to draw them"),
}
_UNRESOLVED = "links to other files or to missing elements were left out", ""
_FILLED = "shapes with a fill and no stroke were taken as their outlines", ""
_BACKGROUND = (
    "white fills and fills of the whole page were left out",
    "give them a stroke to draw them",
)
_NOT_PLAIN = "gradients, patterns and unknown colours were taken as black", ""
_DASHED = "dashed lines were taken as solid", "convert the dashes to paths to keep them"
_MARKED = "markers such as arrowheads were left out", "convert them to paths to draw them"
_IGNORED = "{} was ignored"


class Look(NamedTuple):
    """How a shape is drawn. A shape in a clip path has no `nib`, and that path as its `region`."""

    matrix: Affine
    nib: int = -1
    clips: tuple[int, ...] = ()  # the regions outside which it is hidden
    region: int = -1
    is_even_odd: bool = False  # the ``clip-rule`` of a shape in a clip path


class _Context(NamedTuple):
    """What an element inherits from its ancestors."""

    space: Space
    style: Style
    ancestors: tuple[Element, ...] = ()
    layer: Element | None = None
    opacity: float = 1
    clips: tuple[int, ...] = ()
    region: int = -1
    is_copy: bool = False
    is_unscaled: bool = False  # whether the width is in pixels. Children do not inherit this.


class Scene:
    """The outlines of a file's shapes, each with its look.

    Attributes
    ----------
    first_rows, look_of
        For each shape, its first row in `tracer` and its place in `looks`.
    nibs
        The number of each different look of a line.
    remarks
        How often each thing was left out or changed, by what happened and what would mend it.
    """

    def __init__(self, tree: Tree, page: Page) -> None:
        self.tracer, self.first_rows, self.look_of = Tracer(), array("q"), array("q")
        self.looks: dict[Look, int] = {}
        self.nibs: dict[Nib, int] = {}
        self.remarks: Counter[tuple[str, str]] = Counter()
        self._tree, self._page, self._sheet = tree, page, StyleSheet(tree.root)
        self._regions_of: dict[tuple[Element, Space], tuple[int, ...]] = {}
        for selector in self._sheet.unread[:3]:
            self.remarks[_IGNORED.format(f"the style for {selector!r:.40}"), ""] += 1
        self._visit(tree.root, _Context(page.space, Style({})))

    def shape_of_rows(self) -> Indices:
        """The shape of each of the tracer's rows."""
        return np.searchsorted(self.first_rows, np.arange(len(self.tracer)), "right") - 1

    def subpath_of_rows(self) -> Indices:
        """The subpath of each of the tracer's rows."""
        return np.searchsorted(self.tracer.subpaths, np.arange(len(self.tracer)), "right") - 1

    def _visit(self, element: Element, outer: _Context, use: Element | None = None) -> None:
        """Draw an element and its children. `use` is the element that shows it here, if any."""
        name = name_of(element)
        is_shown = name in _GROUPS or name == "use" or (name == "symbol" and use is not None)
        if not (is_shown or name in SHAPES or name in _UNDRAWN):
            return
        self._tree.check_depth(len(outer.ancestors))
        try:
            context = self._enter(element, outer)
            if context is None:
                return
            if name in SHAPES:
                self._draw(element, context)
            elif name in _UNDRAWN:
                if context.style.fill or context.style.stroke or name == "image":
                    self.remarks[_UNDRAWN[name]] += 1
            elif name == "use":
                self._copy(element, context)
            else:
                self._descend(element, context, use)
        except Error:
            raise
        except (ValueError, ArithmeticError) as error:
            raise FileFormatError(f"{described(element)} cannot be drawn: {error}") from None

    def _enter(self, element: Element, context: _Context) -> _Context | None:
        """Apply an element's own properties to the inherited context. Return None if hidden."""
        own = self._sheet.properties(element, context.ancestors)
        is_use = name_of(element) == "use"
        if not (own or is_use or context.is_unscaled):
            return context
        opacity = (
            context.opacity * as_share(own["opacity"]) if "opacity" in own else context.opacity
        )
        space, clips = context.space, context.clips
        if "transform" in own:
            is_root = element is self._tree.root
            space = (self._page if is_root else space).transformed(own["transform"])
        if is_use:
            space = space.times(1, 0, 0, 1, *space.lengths(element, "x", "y"))
        if own.get("display", "").lower() == "none" or not opacity or not space.scale:
            return None
        for name in "mask", "transform-origin":
            if own.get(name, "none") != "none":
                self.remarks[_IGNORED.format(f"the property {name!r}"), ""] += 1
        if own.get("clip-path", "none") != "none":
            if context.region < 0:
                clips += self._regions(own["clip-path"], context._replace(space=space))
            else:
                self.remarks[_IGNORED.format("a clip path on a shape in a clip path"), ""] += 1
        return context._replace(
            space=space,
            style=context.style.child(own),
            opacity=opacity,
            clips=clips,
            is_unscaled=own.get("vector-effect") == "non-scaling-stroke",
        )

    def _descend(self, group: Element, context: _Context, use: Element | None) -> None:
        name, space, children = name_of(group), context.space, list(group)
        if name in ("svg", "symbol") and group is not self._tree.root:
            x, y = space.lengths(group, "x", "y")
            sized = Element("", group.attrib | ({} if use is None else use.attrib))
            width, height = space.lengths(sized, "width", "height", default="100%")
            if width <= 0 or height <= 0:
                return
            space = space.times(1, 0, 0, 1, x, y).viewport(group, width, height)
        elif name == "switch":
            drawn = _GROUPS | SHAPES | {"use", *_UNDRAWN}
            children = [c for c in children if name_of(c) in drawn]
            children = [c for c in children if _meets_conditions(c)][:1]
        layer = group if group.get(f"{INKSCAPE}groupmode") == "layer" else context.layer
        context = context._replace(space=space, layer=layer, ancestors=(*context.ancestors, group))
        for child in children:
            self._visit(child, context)

    def _copy(self, use: Element, context: _Context) -> None:
        """Draw the element that a <use> refers to."""
        if (used := self._tree.target(reference_of(use))) is None:
            self.remarks[_UNRESOLVED] += 1
            return
        if not context.is_copy:
            self._tree.admit_copy(used)
        ancestors = *context.ancestors, use
        self._visit(used, context._replace(ancestors=ancestors, is_copy=True), use)

    def _regions(self, reference: str, context: _Context) -> tuple[int, ...]:
        """Trace a clip path once, and return its region's number and those of its own clip paths.

        The tuple is empty if the clip path is missing or has relative units.
        """
        clip = self._tree.target(reference)
        if clip is None or clip.get("clipPathUnits") == "objectBoundingBox":
            self.remarks[
                _IGNORED.format("a clip path that is missing or has relative units"), ""
            ] += 1
            return ()
        if (key := (clip, context.space)) not in self._regions_of:
            self._tree.admit_copy(clip)
            self._tree.check_depth(len(context.ancestors))
            region = len(self._regions_of)
            self._regions_of[key] = (region,)  # set first, since a clip path may name itself
            own = self._sheet.properties(clip, ())
            space = context.space.transformed(own.get("transform", ""))
            style = Style({}).child(own)
            inner = _Context(space, style, context.ancestors, region=region, is_copy=True)
            self._descend(clip, inner, None)
            if own.get("clip-path", "none") != "none":
                outer = context._replace(ancestors=(*context.ancestors, clip))
                self._regions_of[key] += self._regions(own["clip-path"], outer)
        return self._regions_of[key]

    def _draw(self, shape: Element, context: _Context) -> None:
        style, first = context.style, len(self.tracer)
        if context.region >= 0:
            self.tracer.trace(shape, context.space)
            is_even_odd = style.value("clip-rule") == "evenodd"
            look = Look(context.space.matrix, region=context.region, is_even_odd=is_even_odd)
        elif paint := style.stroke or self._outline_paint(shape, context):
            # A file that names no paint at all most likely means lines, so those are left open.
            is_area = not style.stroke and not {"fill", "stroke"}.isdisjoint(style.properties)
            self.tracer.trace(shape, context.space, is_area=is_area)
            if len(self.tracer) == first:
                return
            nib = self.nibs.setdefault(self._nib(paint, context), len(self.nibs))
            look = Look(context.space.matrix, nib, context.clips)
            self._remark_on(style, paint)
        else:
            return
        self.first_rows.append(first)
        self.look_of.append(self.looks.setdefault(look, len(self.looks)))

    def _outline_paint(self, shape: Element, context: _Context) -> Paint | None:
        """Return the paint for outlining a shape that has no stroke, since a pen cannot fill.

        Return None if there is no fill to outline, or if the fill is a background.
        """
        style = context.style
        if style.fill is None or ("stroke" in style.properties and _is_one_line(shape)):
            return None
        if style.fill.colour == "#ffffff" or self._page.is_covered_by(shape, context.space):
            self.remarks[_BACKGROUND] += 1
            return None
        self.remarks[_FILLED] += 1
        return style.fill

    def _nib(self, paint: Paint, context: _Context) -> Nib:
        style, space = context.style, context.space
        width = space.length(style.width) or 1
        return Nib(
            context.layer,
            paint.colour,
            self._page.from_pixels(width) if context.is_unscaled else width * space.scale,
            paint.opacity * context.opacity,
            *style.cap_and_join,
            is_stroke=style.stroke is not None,
        )

    def _remark_on(self, style: Style, paint: Paint) -> None:
        if not paint.is_plain:
            self.remarks[_NOT_PLAIN] += 1
        if style.is_dashed:
            self.remarks[_DASHED] += 1
        if style.has_markers:
            self.remarks[_MARKED] += 1


def _meets_conditions(child: Element) -> bool:
    """Whether a <switch> may show this child, to a reader of English without extensions."""
    languages = child.get("systemLanguage", "en").replace(",", " ").split()
    is_english = any(language.partition("-")[0] == "en" for language in languages)
    return is_english and "requiredExtensions" not in child.attrib


def _is_one_line(shape: Element) -> bool:
    """Whether a shape is a single straight line, which has no inside to fill."""
    tracer = Tracer()
    tracer.trace(shape, Space())
    return tracer.is_one_line
