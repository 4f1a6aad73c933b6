"""Reads a graph from a file of any supported format."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from importlib import import_module
from itertools import repeat
from typing import TYPE_CHECKING, Any

from eulerzdd.errors import FileFormatError, InputError
from eulerzdd.io.formats import MAP_FORMATS, SAVED_SET_MAGIC
from eulerzdd.io.graphs import documents, nauty
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import settle_both_ways
from eulerzdd.io.graphs.given import Given, Reading
from eulerzdd.io.graphs.meshes import obj, ply
from eulerzdd.io.graphs.oneway import settle_oneway
from eulerzdd.io.graphs.shapes import SUFFIXES, binary_format_of, format_of
from eulerzdd.io.graphs.tables import edge_list, lists, matrix, multiline, numbered, segments, sif
from eulerzdd.io.text import sizes
from eulerzdd.io.text.decoding import Input, Source, as_text, opened, path_of, suffix_of
from eulerzdd.io.text.messages import naming_file
from eulerzdd.wording import option, say

if TYPE_CHECKING:
    from collections.abc import Generator

    import networkx as nx

__all__ = ["read_graph", "read_graph_file", "read_graph_files", "sole_graph"]


def _late(module: str, function: str = "read") -> Callable[[Given], GraphFile]:
    """Stand in for a reader that is imported only when a file needs it."""
    return lambda given: getattr(import_module(f"eulerzdd.io.{module}"), function)(given)


_READERS: dict[str, Callable[[Given], GraphFile]] = {
    "edgelist": edge_list.read,
    "matrix": matrix.read,
    "adjlist": lists.read,
    "multiline-adjlist": multiline.read,
    "segments": segments.read,
    "sif": sif.read,
    "java": numbered.read_java,
    "dimacs": numbered.read_dimacs,
    "pace": numbered.read_dimacs,
    "graphml": documents.read_graphml,
    "gexf": documents.read_gexf,
    "gml": documents.read_gml,
    "json": documents.read_json,
    "obj": obj.read,
    "ply": ply.read,
    "svg": _late("drawings.svg"),
    "osm": _late("graphs.maps.osm", "read_xml"),
    "pbf": _late("graphs.maps.osm", "read_pbf"),
    "overpass": _late("graphs.maps.overpass"),
    "geojson": _late("graphs.maps.geojson"),
    "shapefile": _late("graphs.maps.shapefile"),
    "gpkg": _late("graphs.maps.geopackage"),
    "wkt": _late("graphs.maps.wkt"),
}
_LINES = (*MAP_FORMATS, "segments", "svg")
_ONLY_FOR = {"split": _LINES, "snap": _LINES, "layer": ("gpkg", "shapefile")}
_DOCUMENTS = ("graphml", "gexf", "gml", "json")
# A table is searched for columns about direction only if one of these words is near its top.
_DIRECTION = re.compile(rb"(?i)one.?way|reverse.?cost")
_HEAD_BYTES = 2**16


def read_graph(
    path_or_file: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    comments: bool | None = None,
    both_ways: bool = False,
    network: str | None = None,
    layer: str | None = None,
    crs: object = None,
    split: bool | None = None,
    snap: float | None = None,
    one_pen: bool = False,
) -> nx.MultiGraph[Any]:
    """Read a graph from a table, a graph document, a mesh, a map or a drawing.

    An option that is left out is inferred from the file. If two readings are likely, a
    `FileFormatError` names both and the option that chooses between them. If one reading is likely
    but not certain, it is taken, and a `UserWarning` says so.

    Parameters
    ----------
    path_or_file : str, path or open file
        The file, which may be gzipped.
    format : str, optional
        ``edgelist``, ``csv``, ``tsv``, ``matrix``, ``adjlist``, ``multiline-adjlist``,
        ``segments``, ``sif``, ``java``, ``dimacs``, ``pace``, ``graph6``, ``sparse6``,
        ``digraph6``, ``graphml``, ``gexf``, ``gml``, ``json``, ``obj``, ``ply``, ``svg``, ``osm``,
        ``pbf``, ``overpass``, ``geojson``, ``shapefile``, ``gpkg`` or ``wkt``.
    directed : bool, optional
        By default as the file declares, else undirected. With True, a file that has both one-way
        and two-way edges gives a digraph whose edges say which they are in ``oneway``.
    header : bool, optional
        Whether the first row names the columns.
    encoding : str, optional
        The codec of a file without a byte-order mark.
    delimiter : str, optional
        One character, ``"tab"``, or ``"space"`` for any run of blanks.
    columns : str or sequence, optional
        The two columns that hold the ends, by name or by number from 1.
    comments : bool, optional
        Whether rows that begin with ``#``, ``%`` or ``//`` are comments.
    both_ways : bool
        Make the graph undirected, and take u -> v with v -> u as one edge.
    network : {"all", "walk", "bike", "drive"}, optional
        Which ways of an OpenStreetMap file are streets.
    layer : str, optional
        The layer to read from a GeoPackage, or from a ZIP archive of shapefiles.
    crs : str, optional
        The coordinate system of a map, such as ``"EPSG:32610"``, or ``"none"`` for a plane.
    split : bool, optional
        Whether lines meet where they cross or touch. By default only those of an SVG do.
    snap : float, optional
        Join the ends of lines that are this close.
    one_pen : bool
        Let the lines of an SVG meet even if their colours or layers differ.

    Returns
    -------
    networkx.MultiGraph or networkx.MultiDiGraph
        Repeated rows are parallel edges, further columns are edge data, and positions are the node
        attribute ``pos``.

    Raises
    ------
    FileFormatError
        If the file is damaged, or has two likely readings.
    ResourceLimitError
        If the file is too large.
    ImportError
        If a map or a drawing needs an extra that is not installed.

    Examples
    --------
    >>> from io import StringIO
    >>> list(read_graph(StringIO("From;To;km\\nA;B;1,5\\nA;B;2")).edges(data=True))
    [('A', 'B', {'km': 1.5}), ('A', 'B', {'km': 2})]
    """
    options = Reading(
        *(format, directed, header, encoding, delimiter, columns, comments, both_ways),
        *(network, layer, crs, split, snap, one_pen),
        mixed=bool(directed),  # A digraph can mark its two-way edges in their data.
    )
    read = read_graph_file(path_or_file, **vars(options))
    with naming_file(path_or_file):
        return read.to_networkx()


def read_graph_file(path_or_file: Source, **options: Any) -> GraphFile:
    """Read as `read_graph` does, with the same nodes and keys, but return a `GraphFile`."""
    with closing(read_graph_files(path_or_file, Reading(**options))) as graphs:
        return sole_graph(graphs, path_or_file)


def sole_graph(graphs: Iterator[GraphFile], source: object) -> GraphFile:
    """The graph of a file that must hold just one."""
    first = next(graphs)
    if next(graphs, None) is not None:
        with naming_file(source):
            raise FileFormatError(
                "the file holds several graphs, one a line, and only 'eulerzdd count' takes "
                "more than one",
                "Keep just the line that you want.",
            )
    return first


def read_graph_files(path_or_file: Source, options: Reading) -> Generator[GraphFile, None, None]:
    """Yield each graph of a file; there is at least one.

    A file in one of nauty's formats is streamed, so each graph comes as soon as its line does.
    """
    suffix = f".{options.format}" if options.format else suffix_of(path_or_file)
    with naming_file(path_or_file), opened(path_or_file, options.encoding) as file:
        for format, read in _graphs(file, suffix, path_of(path_or_file), options):
            yield _settled(read, format, options)


def _graphs(
    file: Input, suffix: str, path: str | None, options: Reading
) -> Iterator[tuple[str, GraphFile]]:
    """Detect the file's format, and yield ``(format, graph)`` for each graph that it holds."""
    named = options.format or SUFFIXES.get(suffix)
    if (
        named in (None, *nauty.FORMATS)
        and suffix not in (".csv", ".tsv")
        and nauty.opens(file.head)
    ):
        yield from zip(repeat("graph6"), nauty.read(file.lines(nauty.MAX_LINE_BYTES), options))
        return
    if file.head.startswith(SAVED_SET_MAGIC):
        raise FileFormatError("the file is a saved set of trails, which eulerzdd.load reads")
    data = file.whole(_size_check(binary_format_of(file.head, suffix, options), named))
    format = binary_format_of(data[:_HEAD_BYTES], suffix, options)
    if format or (named in (None, "ply") and ply.opens(data)):
        yield format or "ply", _READERS[format or "ply"](Given(data, suffix, options, path))
        return
    given = Given(as_text(data, file.encoding), suffix, options, path)
    del data
    if not given.data or given.data.isspace():
        raise FileFormatError("the file is empty")
    format = format_of(given)
    if format in nauty.FORMATS:
        yield from zip(repeat(format), nauty.read(given.data.splitlines(), options))
    else:
        read = _READERS[format](given)
        is_table = format not in (*_DOCUMENTS, *MAP_FORMATS)
        if is_table and not _DIRECTION.search(given.data, 0, _HEAD_BYTES):
            read = replace(read, may_state_direction=False)
        yield format, read


def _size_check(binary: str | None, named: str | None) -> Callable[[int], None] | None:
    """Return a size check that refuses an oversized map before it is read; None for other files."""
    if (format := binary or named) not in MAP_FORMATS:
        return None
    limits = {"pbf": sizes.MAX_PBF_BYTES, "geojson": sizes.MAX_DOCUMENT_BYTES}
    limit = limits.get(str(format), sizes.MAX_BYTES)
    return lambda size: sizes.check_limit(size, limit, "bytes", sizes.SMALLER_AREA)


def _settled(read: GraphFile, format: str, options: Reading) -> GraphFile:
    """Apply the options that mean the same in every format."""
    for name, formats in _ONLY_FOR.items():
        if getattr(options, name) and format not in formats:
            text = "{} does not apply to this file, which was read as {}"
            raise InputError(say(text, option(name), format), "Leave it out.")
    if options.crs is not None:
        read = replace(read, graph_data=read.graph_data | {"crs": options.crs})
    is_map = format in MAP_FORMATS
    if options.network not in (None, "all") and not is_map:
        from eulerzdd.io.graphs.maps.features import in_network

        read = in_network(read, options)
    if read.may_state_direction or options.network:
        read = settle_oneway(read, options, is_map=is_map)
    is_town = options.mixed
    if not options.drops_direction and read.may_state_direction:
        is_town |= is_map or read.column_named("oneway") is not None
    return settle_both_ways(read, options, is_town=is_town)
