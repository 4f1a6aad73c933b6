"""What the command line names as input: a family, a saved set, or a file of graphs."""

from __future__ import annotations

import io
import os
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from typing import IO, NamedTuple

from eulerzdd.errors import InputError, ResourceLimitError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.reader import read_graph_files, sole_graph
from eulerzdd.io.store import saved
from eulerzdd.labels import as_labelled
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.globe import LONLAT

__all__ = ["Saved", "inputs", "open_input"]

_READING = (
    *("directed", "header", "encoding", "delimiter", "columns", "comments", "both_ways"),
    *("network", "layer", "split", "snap"),
)
_FIXED_WHEN_SAVED = ("source", "circuits", "distinct", "method", "backend", "both_ways", "eulerize")
_MAX_FAMILY_EDGES = 5_000_000


class Saved(NamedTuple):
    """A set that was loaded from a file, and the problem that it was built for."""

    trails: TrailSet
    problem: Problem


def open_input(name: str) -> str | IO[bytes]:
    if name != "-":
        return name
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return sys.stdin.buffer


def inputs(
    options: Namespace, run: Run, *, several: bool
) -> Iterator[tuple[GraphFile, Saved | None]]:
    """Yield each graph of the input, with its trails if the input is a saved set.

    Without `several`, a second graph is an error.
    """
    if options.family:
        yield _family(options), None
        return
    source, magic = open_input(options.graph), saved.FORMAT.magic
    if isinstance(source, str) and not os.path.isfile(source):
        source = open(source, "rb")  # noqa: SIM115  # a pipe can be opened only once
    if isinstance(source, str) and _begins_with(source, magic):
        yield _load(source, options, run)
    elif isinstance(source, io.BufferedReader) and source.peek().startswith(magic):
        with tempfile.NamedTemporaryFile() as copy:
            copy.writelines(iter(source.read1, b""))
            copy.flush()
            yield _load(copy.name, options, run)
    else:
        files = read_graph_files(source, _reading(options))
        for file in files if several else [sole_graph(files, source)]:
            yield file, None


def _reading(options: Namespace) -> Reading:
    is_postman = options.command == "postman"
    return Reading(
        options.input_format,
        crs=options.crs or {True: LONLAT, False: "none", None: None}[options.lonlat],
        one_pen=options.one_pen or is_postman,
        mixed=is_postman,
        **{name: getattr(options, name) for name in _READING},
    )


def _begins_with(path: str, magic: bytes) -> bool:
    with open(path, "rb") as file:
        return file.read(len(magic)) == magic


def _load(path: str, options: Namespace, run: Run) -> tuple[GraphFile, Saved]:
    given = [name for name in _FIXED_WHEN_SAVED if getattr(options, name) not in (None, False)]
    if options.directed is not None:
        given.append("directed" if options.directed else "no-directed")
    if given:
        flag = given[0].replace("_", "-")
        raise InputError(
            f"--{flag} does not apply to a saved set: it was fixed when the set was saved"
        )
    graph, problem, diagram, reason = saved.read(path, run)
    return GraphFile(graph), Saved(TrailSet(graph, problem, diagram, run, reason), problem)


def _family(options: Namespace) -> GraphFile:
    from eulerzdd.families import FAMILIES

    text = options.family
    name, _, size = text.lower().replace("-", "_").partition(":")
    if name not in FAMILIES or not size.isdecimal() or not int(size):
        raise InputError(
            f"--family takes NAME:K, such as diamond:8, not {text!r}; "
            f"the names are {', '.join(FAMILIES)}"
        )
    if options.directed:
        raise InputError("the graphs of --family are undirected")
    # Predict the size before building the graph. A family's number of edges is a polynomial in K of
    # degree at most 2, so three small members determine it.
    a, b, c = (FAMILIES[name](k).number_of_edges() for k in (3, 4, 5))
    k = int(size) - 3
    if a + k * (b - a) + k * (k - 1) // 2 * (c - 2 * b + a) > _MAX_FAMILY_EDGES:
        raise ResourceLimitError(f"{text} has more than {_MAX_FAMILY_EDGES:,} edges")
    G = FAMILIES[name](int(size))
    return GraphFile(as_labelled(G), node_data=dict(G.nodes(data=True)), graph_data=G.graph)
