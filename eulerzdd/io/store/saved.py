"""Saved trail sets. docs/saved-format.md describes the file.

A checksum finds accidents only, so reading also checks every index that C++ will follow.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.directed.index import Best
from eulerzdd.directed.oriented import Oriented
from eulerzdd.errors import FileFormatError, InputTypeError
from eulerzdd.frontier.dag import Dag
from eulerzdd.graph import Multigraph
from eulerzdd.io.formats import SAVED_SET_MAGIC
from eulerzdd.io.store.container import Container
from eulerzdd.labels import LabelledGraph
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem, bundle_sizes, has_parallel_edges
from eulerzdd.runtime.run import Run
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.turns.orientation import Orientation

__all__ = ["FORMAT", "Saved", "read", "write"]

FORMAT = Container("saved trail set", SAVED_SET_MAGIC, 3)

_MAX_NESTING = 100


class Saved(NamedTuple):
    graph: LabelledGraph
    problem: Problem
    diagram: Zdd | Dag | Best | Oriented
    reason: str | None


def write(path: str | os.PathLike[str], saved: Saved) -> None:
    graph, problem, diagram, reason = saved
    header = {
        "nodes": [_encode(node) for node in graph.nodes],
        "keys": [_encode(key) for key in graph.keys] if graph.keyed else None,
        "directed": problem.graph.directed,
        "start": problem.start,
        "goal": problem.goal,
        "circuits": problem.circuits,
        "one_way_loops": problem.one_way_loops,
        "method": diagram.method,
        "reason": reason,
    }
    arrays: list[NDArray[Any]] = [problem.graph.ends]
    if isinstance(diagram, Zdd):
        arrays += [diagram.table, diagram.turns, diagram.ranks]
    elif isinstance(diagram, Dag):
        arrays += [diagram.order, diagram.first, diagram.arcs]
    elif isinstance(diagram, Oriented):
        arrays.append(diagram.orientation.flipped.astype(np.int32))
        header["free_start"] = diagram.orientation.has_free_start
    if problem.merge_parallel:
        header["merge_parallel"] = True
    FORMAT.write(path, header, arrays, version=_oldest_version(problem, diagram))


def _oldest_version(problem: Problem, diagram: object) -> int:
    """Return the oldest format version that can hold the set, so that older releases read it."""
    if isinstance(diagram, Oriented):
        return 3
    has_one_way_circuits = problem.circuits and problem.one_way_loops
    return 2 if isinstance(diagram, Best) or problem.merge_parallel or has_one_way_circuits else 1


def read(path: str | os.PathLike[str], run: Run) -> Saved:
    run.require("loading the saved set", os.path.getsize(path))
    with run.guard("loading the saved set"):
        header, blocks = FORMAT.read(path)
        try:
            return _parse(header, [block.view(np.int32) for block in blocks])
        except FileFormatError:
            raise
        except (LookupError, TypeError, ValueError, OverflowError, RecursionError) as error:
            raise FORMAT.damaged(path, f"its parts do not fit together ({error})") from None


def _encode(label: Hashable, depth: int = 0) -> object:
    """Return a node or key as a JSON value that `_decode` restores exactly, with its type."""
    if isinstance(label, np.number | np.str_) and not isinstance(label, np.timedelta64):
        label = label.item()
    if type(label) is str or (type(label) is int and abs(label) < 2**53):
        return label
    if type(label) is int:
        return {"int": hex(label)}
    if type(label) is float and label == label:
        return {"float": label.hex()}
    if type(label) is tuple and depth < _MAX_NESTING:
        return [_encode(item, depth + 1) for item in label]
    raise InputTypeError(
        f"cannot save the label {label!r} of type {type(label).__name__}: nodes and keys must be "
        "int, float, str or tuples of those. networkx.relabel_nodes can rename them."
    )


def _decode(value: Any) -> Hashable:
    if type(value) in (str, int):
        return value  # type: ignore[no-any-return]
    if type(value) is list:
        return tuple(map(_decode, value))
    return int(value["int"], 16) if "int" in value else float.fromhex(value["float"])


def _require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what}")


def _within(values: NDArray[Any], stop: int | NDArray[Any]) -> bool:
    return bool((values >= 0).all() and (values < stop).all())


def _parse(header: dict[str, Any], arrays: list[NDArray[np.int32]]) -> Saved:
    """Rebuild a saved set from its header and arrays, checking that they fit together."""
    ends, *parts = arrays
    flags = [header[name] for name in ("directed", "circuits", "one_way_loops")]
    flags.append(header.get("merge_parallel", False))
    start, goal, reason = header["start"], header["goal"], header["reason"]
    _require(all(type(flag) is bool for flag in flags), "flag")
    _require(reason is None or type(reason) is str, "reason")
    directed, circuits, one_way_loops, merge_parallel = flags

    nodes = tuple(map(_decode, header["nodes"]))
    structure = Multigraph(len(nodes), ends.reshape(-1, 2), directed)
    _require(len(set(nodes)) == len(nodes) and _within(ends, len(nodes)), "node")
    _require(all(type(v) is int and 0 <= v < len(nodes) for v in (start, goal)), "start or goal")
    keys = None if header["keys"] is None else tuple(map(_decode, header["keys"]))
    _require(keys is None or len(keys) == structure.m, "number of keys")
    names = set(zip(structure.bundles().tolist(), keys or [None] * structure.m, strict=True))
    _require(len(names) == structure.m, "key")
    graph = LabelledGraph(structure, nodes, keys, keyed=keys is not None)
    problem = Problem(structure, start, goal, circuits, one_way_loops, merge_parallel)
    _require(not one_way_loops or (not directed and structure.m > circuits), "flag")
    _require(not merge_parallel or (directed and has_parallel_edges(structure)), "flag")

    parsers: dict[str, Callable[..., Zdd | Dag | Best | Oriented]] = {
        Zdd.method: _parse_zdd,
        Dag.method: _parse_dag,
        Best.method: _parse_best
        if directed
        else partial(_parse_oriented, header.get("free_start")),
    }
    _require(header["method"] in parsers, "method")
    diagram = parsers[header["method"]](problem, *parts)
    if not isinstance(diagram, Zdd) or diagram.nodes:
        _require(isinstance(diagram, Best) or not merge_parallel, "flag")
        _require(_has_trails(graph, problem), "start or goal")
    return Saved(graph, problem, diagram, reason)


def _has_trails(graph: LabelledGraph, problem: Problem) -> bool:
    """Whether the graph has Euler trails with the start and goal that the file claims."""
    from eulerzdd.errors import NoTrailError

    if problem.circuits and problem.graph.m and problem.start != problem.graph.ends[0, 0]:
        return False
    try:
        found = endpoints(graph, graph.nodes[problem.start], closed=problem.circuits)
    except NoTrailError:
        return False
    return found == (problem.start, problem.goal)


def _parse_zdd(problem: Problem, *parts: NDArray[np.int32]) -> Zdd:
    table, turns, ranks = parts
    table, turns, closed = table.reshape(-1, 3), turns.reshape(-1, 2), problem.closed
    _require(np.array_equal(np.sort(ranks), np.arange(2 * closed.m)), "rank of a port")
    _require(_within(turns, 2 * closed.m), "port")
    p, q = turns.T
    _require((closed.vertex_at[p] == closed.vertex_at[q]).all(), "turn")
    _require(not closed.directed or ((p ^ q) & 1).all(), "turn")
    keys = ranks[p].astype(np.int64) * len(ranks) + ranks[q]
    _require((ranks[p] < ranks[q]).all() and (np.diff(keys) > 0).all(), "order of turns")
    _require(np.array_equal(table[:2], TERMINALS), "terminal")
    variables, children = table[2:, 0], table[2:, 1:]
    _require(_within(variables, len(turns)) and (np.diff(variables) <= 0).all(), "variable")
    _require(_within(children, np.arange(2, len(table))[:, None]), "child")
    _require(children[:, 1].all() and (table[children, 0] != variables[:, None]).all(), "child")
    return Zdd(table, turns, ranks)


def _parse_dag(problem: Problem, *parts: NDArray[np.int32]) -> Dag:
    _require(len(parts) == 3 and not problem.only_one_way_loops, "method")
    order, first, arcs = parts[0], parts[1].view(np.uint32), parts[2].view(np.uint32).reshape(-1, 2)
    _require(not problem.graph.directed, "method")
    _require(np.array_equal(np.sort(order), np.flatnonzero(problem.closed.degrees > 2)), "order")
    _require(first[0] == 0 and first[-1] == len(arcs) and (first[:-1] < first[1:]).all(), "row")
    if len(arcs):
        rows = len(first) - 1
        children = np.where(arcs[:, 1] > 0, arcs[:, 0], np.uint32(rows))
        nearest = np.minimum.reduceat(children, first[:-1])
        _require(
            children.max() <= rows and (nearest > np.arange(rows, dtype=np.uint32)).all(), "arc"
        )
    return Dag(order, first, arcs)


def _parse_best(problem: Problem, *parts: NDArray[np.int32]) -> Best:
    _require(problem.graph.directed and not parts, "method")
    if problem.circuits and problem.merge_parallel:
        _require(bundle_sizes(problem.graph)[1].min() == 1, "flag")
    return Best()


def _parse_oriented(
    has_free_start: object, problem: Problem, *parts: NDArray[np.int32]
) -> Oriented:
    graph = problem.graph
    _require(len(parts) == 1 and graph.m > 1 and not graph.loops.any(), "method")
    _require(len(parts[0]) == graph.m and _within(parts[0], 2), "orientation")
    _require(type(has_free_start) is bool, "flag")
    orientation = Orientation(parts[0].astype(np.bool_), has_free_start is True)
    is_from_first_edge = problem.start != problem.goal or not parts[0][0]
    _require(is_from_first_edge and orientation.fits(problem), "orientation")
    return Oriented(orientation)
