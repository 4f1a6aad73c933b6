"""Stanford PLY, as text or binary, with faces, triangle strips and edges. Vertices run from 0."""

from __future__ import annotations

import re
import struct
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.meshes.surface import Mesh, Numbers, mesh_graph
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown

__all__ = ["opens", "read"]

_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_NAMES = "char uchar short ushort int uint float double"
_SIZED_NAMES = "int8 uint8 int16 uint16 int32 uint32 float32 float64"
_TYPES = dict(zip(f"{_NAMES} {_SIZED_NAMES}".split(), "bBhHiIfd" * 2, strict=True))
_TYPES |= {"int64": "q", "uint64": "Q"}
# The index that ends a triangle strip: -1, or the same bits in an unsigned type.
_RESTARTS = (-1, 2**8 - 1, 2**16 - 1, 2**32 - 1)


class _Property(NamedTuple):
    """A property with the `struct` code of its values and, for a list, that of its length."""

    name: str
    type: str
    length: str = ""


@dataclass
class _Element:
    name: str
    count: int
    properties: list[_Property] = field(default_factory=list)


class _Values(NamedTuple):
    """One property of all items of an element, and how many values each item has."""

    values: NDArray[Any]
    lengths: Numbers


def opens(data: bytes) -> bool:
    return bool(re.match(rb"ply[ \t]*[\r\n]+(comment.*\n){0,99}format ", data))


def read(given: Given) -> GraphFile:
    order, elements, start = _header(given.data)
    body = given.data[start:]
    if not order:  # Convert text to binary, a double for each value, to share one parser.
        order, body = "=", _as_doubles(body)
        for element in elements:
            element.properties = [
                _Property(p.name, "d", p.length and "d") for p in element.properties
            ]
    found: dict[str, dict[str, _Values]] = {}
    at = 0
    for element in elements:
        try:
            found[element.name], at = _read_element(body, at, order, element)
        except (struct.error, ValueError, OverflowError):
            raise FileFormatError(
                f"the file is damaged or cut short in its {shown(element.name)} elements"
            ) from None
    if body[at:].strip():
        raise FileFormatError("the file has more data than its header announces")
    return mesh_graph(_mesh(found), given.options)


def _header(data: bytes) -> tuple[str, list[_Element], int]:
    """Return the byte order (empty for text), the elements, and the offset of their data."""
    line_end = re.match(rb"\s*ply[ \t]*(\r\n|\r|\n)", data, re.IGNORECASE)
    end = line_end and re.search(rb"[\r\n]end_header[ \t]*(%s|\r?\n|\Z)" % line_end[1], data)
    if not end:
        raise FileFormatError("the file has no header from 'ply' to 'end_header'")
    order, elements = None, []
    for line in data[: end.start()].strip().splitlines()[1:]:
        match line.decode(errors="replace").lower().split():
            case ["format", name, _] if name in _ORDERS:
                order = _ORDERS[name]
            case ["element", name, count] if count.isdecimal() and len(count) < 19:
                sizes.check_limit(int(count), sizes.MAX_EDGES, f"{shown(name)} elements")
                elements.append(_Element(name, int(count)))
            case ["property", "list", n, type, name] if elements and {n, type} <= _TYPES.keys():
                elements[-1].properties.append(_Property(name, _TYPES[type], _TYPES[n]))
            case ["property", type, name] if elements and type in _TYPES:
                elements[-1].properties.append(_Property(name, _TYPES[type]))
            case ["format" | "element" | "property", *_]:
                text = line.decode(errors="replace")
                raise FileFormatError(f"the header's line {shown(text)} is not valid PLY")
    if order is None:
        raise FileFormatError("the header does not give the format")
    return order, elements, end.end()


def _as_doubles(text: bytes) -> bytes:
    sizes.check_document(text, "PLY as text")
    try:
        return np.fromiter(map(float, text.replace(b",", b".").split()), np.float64).tobytes()
    except ValueError as error:
        word = str(error).partition(": b")[2][:60]
        raise FileFormatError(f"the file has {word} where a number belongs") from None


def _read_element(
    body: bytes, at: int, order: str, element: _Element
) -> tuple[dict[str, _Values], int]:
    """Return the values of each property, and the offset of the next element."""
    if not element.count or not element.properties:
        return {}, at
    if element.count * len(element.properties) > len(body) - at:
        raise ValueError
    starts, lengths, end = _locate(body, at, order, element)
    found = {}
    for i, (name, type, _) in enumerate(element.properties):
        size, counts = struct.calcsize(order + type), lengths[:, i]
        # Items are not aligned, so view the body as if a value began at every byte.
        anywhere: NDArray[Any] = np.ndarray(len(body) - size + 1, order + type, body, strides=(1,))
        firsts = starts[:, i] - size * (counts.cumsum() - counts)
        found[name] = _Values(
            anywhere[firsts.repeat(counts) + size * np.arange(counts.sum())], counts
        )
    return found, end


def _locate(body: bytes, at: int, order: str, element: _Element) -> tuple[Numbers, Numbers, int]:
    """Locate the values of an element whose data begins at the offset `at`.

    Return the offsets of the values, their counts, and the offset of the next element. The first
    two are arrays with a row for each item and a column for each property.
    """
    fields = [
        (struct.calcsize(order + type), struct.Struct(order + length) if length else None)
        for _, type, length in element.properties
    ]
    walked = element.count if any(counter for _, counter in fields) else 1
    first = at
    found: list[int] = []
    for size, counter in fields * walked:
        length = 1
        if counter:
            (stated,) = counter.unpack_from(body, at)
            length, at = int(stated), at + counter.size
            if length != stated or length < 0:
                raise ValueError
        found += (at, length)
        at += size * length
    end = first + (at - first) * (element.count // walked)
    if end > len(body):
        raise ValueError
    starts, lengths = np.array(found).reshape(walked, -1, 2).transpose(2, 0, 1)
    if walked == 1:  # Without lists, all items have one size.
        starts = starts + (at - first) * np.arange(element.count)[:, None]
    return starts, np.broadcast_to(lengths, starts.shape), end


def _mesh(found: dict[str, dict[str, _Values]]) -> Mesh:
    vertices, faces, edges = (found.get(name, {}) for name in ("vertex", "face", "edge"))
    if not {"x", "y"} <= vertices.keys():
        raise FileFormatError("the file has no vertices with x and y")
    x, y = vertices["x"].values, vertices["y"].values
    z = vertices["z"].values if "z" in vertices else np.zeros(len(x))
    corners = sides = lines = np.empty(0, dtype=np.int64)
    if faces:
        listed, sides = _named(faces, "face", "vertex_indices", "vertex_index")
        corners = _indices(listed)
    if strips := found.get("tristrips"):
        listed, lengths = _named(strips, "tristrips", "vertex_indices", "vertex_index")
        triangles = _triangles(_indices(listed), lengths, len(x))
        corners, sides = np.append(corners, triangles), np.append(sides, np.full(len(triangles), 3))
    if "vertex1" in edges or "source" in edges:
        ends = (
            _named(edges, "edge", "vertex1", "source"),
            _named(edges, "edge", "vertex2", "target"),
        )
        lines = _indices(_side_by_side([end.values for end in ends]))
    elif edges:
        listed, lengths = _named(edges, "edge", "vertex_indices", "vertex_index")
        if (lengths != 2).any():
            raise FileFormatError("an edge does not have two vertices")
        lines = _indices(listed)
    return Mesh(_side_by_side([x, y, z]), corners, sides, lines.reshape(-1, 2), 0)


def _triangles(indices: Numbers, lengths: Numbers, n: int) -> Numbers:
    """Return the triangles of some lists of strips, in a mesh with `n` vertices.

    Any three consecutive vertices of a strip are a triangle. Every second one has the opposite
    orientation, and is flipped here. A triangle with a repeated vertex only joins two strips, so it
    is left out.
    """
    indices = np.insert(indices, lengths.cumsum() - lengths, -1)
    is_restart = np.isin(indices, [index for index in _RESTARTS if not 0 <= index < n])
    places = np.arange(len(indices))
    is_turned = (places - np.maximum.accumulate(places * is_restart))[:-2] % 2 == 0
    a, b, c = indices[:-2], indices[1:-1], indices[2:]
    is_broken = is_restart[:-2] | is_restart[1:-1] | is_restart[2:]
    triangles = np.column_stack([np.where(is_turned, b, a), np.where(is_turned, a, b), c])
    return np.asarray(triangles[~is_broken & (a != b) & (b != c) & (a != c)])


def _named(properties: dict[str, _Values], element: str, *names: str) -> _Values:
    for name in names:
        if name in properties:
            return properties[name]
    raise FileFormatError(f"the element {element!r} has no property {names[0]!r}")


def _side_by_side(columns: list[NDArray[Any]]) -> NDArray[np.float64]:
    if len(set(map(len, columns))) > 1:
        raise FileFormatError("the file has a list where one value belongs")
    with np.errstate(invalid="ignore"):
        return np.column_stack(columns).astype(np.float64)


def _indices(values: NDArray[Any]) -> Numbers:
    with np.errstate(invalid="ignore"):
        indices = values.astype(np.int64)
        if (indices != values).any():
            raise FileFormatError("the file has a vertex index that is not a whole number")
    return indices
