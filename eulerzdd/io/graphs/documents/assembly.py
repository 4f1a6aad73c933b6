"""What the readers of documents share: refusing a damaged file, and building the `GraphFile`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.directions import from_arcs
from eulerzdd.io.graphs.given import Given, Reading
from eulerzdd.io.graphs.oneway import with_arrows
from eulerzdd.io.text import sizes
from eulerzdd.io.text.escapes import printable

__all__ = ["Data", "Edge", "assemble", "parsing"]

Data: TypeAlias = dict[str, Any]

# Graph attributes that only the mesh reader may set. In a document they would be mere text.
_RESERVED = ("rotation", "no_rotation")


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    directed: bool
    data: Data


@contextmanager
def parsing(given: Given, format: str) -> Iterator[str]:
    """Yield the file's text, and turn whatever a parser raises into a `FileFormatError`."""
    sizes.check_document(given.data, format)
    try:
        yield given.data.decode()
    except (FileFormatError, ResourceLimitError, MemoryError):
        raise
    except Exception as error:  # On a damaged file, parsers raise almost any class.
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
        cause = printable(cause[:200])
        raise FileFormatError(f"the file is not valid {format}: {cause}") from error


def assemble(
    nodes: dict[Hashable, Data],
    edges: Sequence[Edge],
    about: Data,
    directed: bool,
    options: Reading,
) -> GraphFile:
    """Build the graph, with the edges in the order given.

    An end that is not among `nodes` becomes a node without data. `about` is the graph's own data,
    and `directed` is the direction of a graph that has no edge.
    """
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    ends = [vertex_of.setdefault(end, len(vertex_of)) for edge in edges for end in edge[:2]]
    if not vertex_of:
        raise FileFormatError("the graph has no node")

    def read_columns() -> Columns:
        names = dict.fromkeys(name for edge in edges for name in edge.data)
        sizes.check_limit(len(names), sizes.MAX_COLUMNS, "edge attributes", "remove some")
        return {str(name): [edge.data.get(name) for edge in edges] for name in names}

    read = replace(
        from_arcs(tuple(vertex_of), np.array(ends, dtype=np.int32).reshape(-1, 2), directed),
        read_columns=read_columns,
        node_data=nodes,
        graph_data={name: value for name, value in about.items() if name not in _RESERVED},
    )
    return with_arrows(
        read, np.array([edge.directed for edge in edges] or [directed], bool), options
    )
