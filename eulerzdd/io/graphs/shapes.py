"""Detects a file's format. In doubt, it notes its guess or asks the user to choose.

The suffix or the first bytes settle most formats. A table can have several *shapes*, such as a
matrix or an adjacency list, and each shape reports how well the file fits it.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs import nauty
from eulerzdd.io.graphs.given import Fit, Given, Reading
from eulerzdd.io.graphs.tables import drawn, lists, matrix, multiline, numbered, segments, sif
from eulerzdd.io.text import literals
from eulerzdd.io.text.messages import either, joined, shown
from eulerzdd.wording import Words, note, option, say

__all__ = ["SUFFIXES", "binary_format_of", "format_of"]

SUFFIXES = {
    **{
        f".{name}": name
        for name in ("graphml", "gexf", "gml", "sif", "adjlist", "obj", "ply", "svg")
    },
    **{f".{name}": name for name in ("osm", "geojson", "wkt")},
    **dict.fromkeys((".geojsonl", ".geojsons", ".geojsonseq"), "geojson"),
    ".svgz": "svg",
    ".g6": "graph6",
    ".s6": "sparse6",
    ".d6": "digraph6",
}

_FIRST_STATEMENT = re.compile(rb"^[ \t]*(?!c[ \t\n]|[#%]|//)(?=\S)", re.MULTILINE)
_XML_ROOT = re.compile(
    rb"(?:\s|<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->|<!DOCTYPE[^>[]*(?:\[[^]]*\]\s*)?>)*"
    rb"<(?:\w+:)?(graphml|gexf|svg|osm)(?:Change)?[\s>/]"
)
_BINARY = {
    "pbf": re.compile(rb"\0\0..\x0a\x09OSMHeader", re.DOTALL),
    "gpkg": re.compile(rb"SQLite format 3\0"),
    "shapefile": re.compile(rb"\0\0\x27\x0a|PK\x03\x04"),
}
_BINARY_SUFFIXES = {
    ".pbf": "pbf",
    ".gpkg": "gpkg",
    **dict.fromkeys((".shp", ".shx", ".dbf"), "shapefile"),
}
_JSON_TOKEN = re.compile(rb'"(?:[^"\\]|\\.)*"|[][{}]')
# The members that mark a kind of JSON, if the outermost object has them.
_JSON_MEMBER = re.compile(
    rb"""(?x) (?P<json> "(nodes|edges|links)" \s*: )
    | (?P<overpass> "elements" \s*:\s* \[ \s* \{ (?!\s*"(data|group)") | "osm3s" \s*: )
    | (?P<geojson> "features" \s*:\s* \[ \s* \{ | "coordinates" \s*:\s* \[ \s* \[
      | "type" \s*:\s* "(Feature|FeatureCollection|GeometryCollection|Topology)" )"""
)
_HEAD_BYTES = 2**16
_OPENINGS = {
    "graphml": rb"<(\?xml|!--|!DOCTYPE)",
    "gml": rb"((Creator|Version)\b.{0,200}\s{1,9}){0,2}graph\s*\[",
    "dimacs": numbered.PROBLEM_LINE.pattern,
    "ply": rb"ply[ \t]*\n(comment.*\n){0,99}format ",
    "obj": rb"((mtllib|usemtl|[ogs]\b|#).*\n|\s){0,99}(v([ \t]+[-+.\deE]+){3,7}\s+){2}",
}
_FASTA = re.compile(rb">(?!>).*\n([A-Za-z*-]+[ \t]*(\n|\Z))")
# These would pass for edge lists, and give a wrong graph.
_UNSUPPORTED = {
    "Matrix Market": rb"%%MatrixMarket",
    "Pajek": rb"(?i)\*(vertices|network)\b",
    "Graphviz DOT": rb"(strict\s+)?(di)?graph\b[^\n{,;=]{0,99}\s{0,9}\{",
    "Trivial Graph Format": rb"1 \D.*\n2 \D.*\n(\d+ .*\n){0,9999}#\n",
    "GDF": rb"nodedef>",
    "UCINET DL": rb"(?i)dl[\s,]+n\s*=",
    "LEDA": rb"LEDA\.GRAPH",
}


class _Shape(NamedTuple):
    format: str
    in_words: str
    fit: Callable[[Given], Fit]


_MATRIX = "an adjacency matrix"
_LISTS = "an adjacency list"
_TABLES = (
    _Shape("wkt", "a table of lines", drawn.fit),
    _Shape("multiline-adjlist", "a multiline adjacency list", multiline.fit),
    _Shape("adjlist", _LISTS, lists.fit_marked),
    _Shape("adjlist", _LISTS, lists.fit_packed),
    _Shape("matrix", _MATRIX, matrix.fit),
    _Shape("segments", "a table of line segments", segments.fit),
    _Shape("java", "a size line above the edges", numbered.fit_size_line),
    _Shape("sif", "rows of node, relation and node", sif.fit),
    _Shape("adjlist", _LISTS, lists.fit_bare),
)
_IN_BRACKETS = (_Shape("matrix", _MATRIX, matrix.fit_in_brackets),)


def binary_format_of(head: bytes, suffix: str, options: Reading) -> str | None:
    """Name the binary format of a map that begins with `head`, or return None for other files."""
    if options.format in _BINARY:
        return options.format
    marked = next((name for name, magic in _BINARY.items() if magic.match(head)), None)
    is_text = b"\0" not in head
    return None if options.format else marked or (None if is_text else _BINARY_SUFFIXES.get(suffix))


def format_of(given: Given) -> str:
    """Return the name of the reader for a text file.

    The formats ``csv`` and ``tsv`` only say how cells are separated, so the table's shape is still
    detected.
    """
    asked = given.options.format
    if asked in (None, "json") and (kind := _kind_of_json(given.data)):
        return kind
    if asked not in (None, "csv", "tsv"):
        return asked
    if asked is None and (format := SUFFIXES.get(given.suffix) or _by_opening(given)):
        return _best_fit(given, _IN_BRACKETS, format) if format == "json" else format
    return "edgelist" if given.options.columns else _best_fit(given, _TABLES, "edgelist")


def _kind_of_json(data: bytes) -> str | None:
    """Tell GeoJSON and Overpass JSON from the JSON of a graph, which may hold geometries too."""
    if not re.match(rb"[\s\x1e]*(\[\s*)?\{", data):
        return None
    is_list, depth = data[:_HEAD_BYTES].lstrip().startswith(b"["), 0
    for token in _JSON_TOKEN.finditer(data, 0, _HEAD_BYTES):
        depth += (token[0] in b"[{") - (token[0] in b"]}")
        if depth == 1 + is_list and (member := _JSON_MEMBER.match(data, token.start())):
            kind = member.lastgroup
            is_map = member[0].endswith(b'"Feature"') if is_list else kind != "json"
            return kind if is_map else None
    return None


def _by_opening(given: Given) -> str | None:
    """Recognise a format by how the file begins, or refuse one that is not read."""
    data = given.data
    if root := _XML_ROOT.match(data, 0, _HEAD_BYTES):
        return root[1].decode()
    statement = _FIRST_STATEMENT.search(data)
    start = statement.end() if statement else 0
    if _FASTA.match(data, start):
        raise FileFormatError(
            "the file looks like FASTA, and holds no graph",
            Words(
                "sequences.de_bruijn_graph makes one from a sequence.",
                "The commands shuffle, count, list and sample take it with --word K.",
            ),
        )
    for name, opening in _UNSUPPORTED.items():
        if any(re.compile(opening).match(data, at) for at in (0, start)):
            raise FileFormatError(
                f"the file looks like {name}, which is not read", "Convert it to CSV or GraphML."
            )
    for format, opening in _OPENINGS.items():
        if re.compile(opening, re.MULTILINE).match(data, start):
            return format
    if given.suffix not in (".csv", ".tsv") and nauty.opens(data):
        return "graph6"
    return "json" if given.suffix == ".json" or literals.opens(given.lines) else None


def _best_fit(given: Given, shapes: tuple[_Shape, ...], otherwise: str) -> str:
    """Return the format of the shape that fits the file, or `otherwise` if none does.

    The first sure fit wins. A likely fit without a rival is taken with a note. Anything else raises
    an error that asks the user to choose.
    """
    fitting: list[tuple[_Shape, Fit]] = []
    for shape in shapes:
        fit = shape.fit(given)
        if fit == Fit.SURE:
            return shape.format
        fitting += [(shape, fit)] * (fit != Fit.NO)
    if not fitting:
        return otherwise
    (shape, fit), *rivals = fitting
    as_edges = _as_edges(given) if otherwise == "edgelist" else option("format", otherwise)
    if fit == Fit.LIKELY and not rivals:
        text = "the file was read as {}, which {} confirms"
        text += "; for a list of edges, say {}" * bool(as_edges)
        note(say(text, shape.in_words, option("format", shape.format), as_edges))
        return shape.format
    readings = ", ".join(shape.in_words for shape, _ in fitting)
    options = [option("format", shape.format) for shape, _ in fitting]
    begins = shown("".join(given.lines[:1]))
    cause = f"the file, which begins {begins}, could be {readings} or a list of edges"
    if as_edges:
        raise FileFormatError(cause, either(*options, as_edges))
    raise FileFormatError(
        f"{cause} with a broken row", say("Say {}, or mend the row.", joined(options))
    )


def _as_edges(given: Given) -> str:
    """Return the option that would read the table as a list of edges, or "" if none would."""
    widths = given.rows.widths
    widths = widths[(widths > 1).argmax() :]
    if widths.min() < 2:
        return ""
    return (
        option("format", "edgelist") if widths.min() == widths.max() else option("columns", "1,2")
    )
