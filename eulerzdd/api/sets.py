"""All trails: as a set, one by one, or as the line graph that holds them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from eulerzdd.api.posing import Question, pose, pose_question
from eulerzdd.errors import InputError
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.linegraph.export import to_networkx
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.planner.engines import BUILDERS, able_engines
from eulerzdd.planner.exact import build_set
from eulerzdd.problem import Problem, bundle_sizes, has_parallel_edges
from eulerzdd.routes.backtrack import backtrack, backtrack_circuits
from eulerzdd.runtime.run import Run
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.trail import Trail
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import Allow
from eulerzdd.turns.rule import NO_TRAIL_PASSES
from eulerzdd.wording import function, option, say

if TYPE_CHECKING:
    import networkx as nx

__all__ = [
    "enumerate_circuits",
    "enumerate_trails",
    "iter_circuits",
    "iter_trails",
    "line_graph",
    "why_no_set",
]


def enumerate_trails(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    method: str = "auto",
    backend: str = "auto",
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    max_seconds: float | None = None,
) -> TrailSet:
    """All Euler trails of `G` from `source`, held at once.

    Parameters
    ----------
    G
        A NetworkX graph of any class, or an iterable of pairs or an ``(m, 2)`` array, both read as
        an undirected multigraph. It is not changed, and may be changed afterwards.
    source
        Where trails start. By default the first odd vertex, or else the first node with an edge.
    allow
        ``allow(a, b)`` says whether step `b` may follow step `a`. It prunes before the build.
    distinct
        ``"traversals"``: an undirected loop can be walked two ways. ``"edges"``: it cannot.
        ``"vertices"``, for a digraph: trails with the same sequence of vertices are one.
    method
        ``"zdd"``, ``"frontier"`` (undirected), ``"best"`` (directed), or ``"auto"``: the ZDD
        unless the other is far cheaper.
    backend
        Who searches the line graph for the ZDD: ``"graphillion"``, ``"native"``, or ``"auto"``:
        Graphillion where it is quick. Both give the same diagram.
    max_memory, threads, progress
        Bytes (by default most of what is free), threads (all cores) and whether to show a bar (at
        a terminal or in a notebook). Work past a limit raises `ResourceLimitError`.

    Notes
    -----
    A diagram's time and memory are exponential in the width of the graph, and not in the number of
    trails. ``"best"`` has no diagram: it draws and lists the trails of any digraph at once.
    A graph with no trail gives an empty set, with the cause in ``.reason``.

    Examples
    --------
    >>> house = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)]
    >>> len(enumerate_trails(house))
    44
    >>> enumerate_trails([(0, 1), (0, 2), (0, 3)]).reason
    '4 vertices have odd degree (0, 1, 2, 3); a trail allows 0 or 2'
    """
    run = Run(max_memory, threads, progress, max_seconds)
    question = pose_question(
        G, source, allow=allow, distinct=distinct, method=method, backend=backend
    )
    return _enumerate(question, distinct, run)


def enumerate_circuits(
    G: GraphLike,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    method: str = "auto",
    backend: str = "auto",
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    max_seconds: float | None = None,
) -> TrailSet:
    """All Euler circuits of `G`: closed trails up to rotation and, if undirected, reversal.

    Each is given as the trail that begins with the graph's first edge. A circuit also has the turn
    from its last step to its first. The arguments are those of `enumerate_trails`.

    Examples
    --------
    >>> enumerate_circuits([(0, 1), (1, 2), (2, 0)])[0].vertices
    (0, 1, 2, 0)
    """
    run = Run(max_memory, threads, progress, max_seconds)
    question = pose_question(
        G, circuits=True, allow=allow, distinct=distinct, method=method, backend=backend
    )
    return _enumerate(question, distinct, run)


def iter_trails(
    G: GraphLike, source: Hashable | None = None, *, distinct: str = "traversals"
) -> Iterator[Trail]:
    """The Euler trails of `G` from `source`, one by one, with no diagram.

    Each takes time linear in the number of edges, so the first ones of any graph come at once.
    The order is not that of `enumerate_trails`. Whether a drawing has just one solution:

    Examples
    --------
    >>> from itertools import islice
    >>> len(list(islice(iter_trails([(0, 1), (1, 2), (2, 3)]), 2))) == 1
    True
    """
    graph = as_labelled(G)
    problem, reason = pose(graph, source, distinct=distinct)
    found = () if reason else backtrack(problem, merge_parallel=distinct == "vertices")
    return (Trail(graph, problem.start, darts.tobytes()) for darts in found)


def iter_circuits(G: GraphLike, *, distinct: str = "traversals") -> Iterator[Trail]:
    """The Euler circuits of `G`, one by one, with no diagram.

    Examples
    --------
    >>> bow_tie = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)]
    >>> sorted(circuit.vertices for circuit in iter_circuits(bow_tie))
    [(0, 1, 2, 0, 3, 4, 0), (0, 1, 2, 0, 4, 3, 0)]
    """
    graph = as_labelled(G)
    problem, reason = pose(graph, circuits=True, distinct=distinct)
    found = () if reason else backtrack_circuits(problem, merge_parallel=distinct == "vertices")
    return (Trail(graph, problem.start, darts.tobytes()) for darts in found)


def line_graph(G: GraphLike, source: Hashable | None = None) -> nx.Graph[int]:
    """The labelled line graph whose Hamiltonian paths `enumerate_trails` searches.

    It is that of `G` made simple and given dummy edges. A node's attribute ``edge`` is the edge of
    `G` that it is or is a piece of, and None for a dummy. An edge's ``label`` is the node of `G`
    where it turns, and None between two pieces. ``graph["start"]`` and ``graph["goal"]`` are the
    paths' ends. A graph with no trail raises `NoTrailError`.

    Examples
    --------
    >>> L = line_graph([(0, 1), (1, 2), (2, 0)])
    >>> L.number_of_nodes(), L.number_of_edges()
    (5, 8)
    """
    graph = as_labelled(G)
    return to_networkx(graph, Problem(graph.structure, *endpoints(graph, source)))


def why_no_set(graph: LabelledGraph, distinct: str, *, circuits: bool) -> str | None:
    """Why no engine holds these trails as a set, so that they can only be listed one by one."""
    structure, vertices = graph.structure, option("distinct", "vertices")
    if distinct != "vertices" or (circuits and not has_parallel_edges(structure)):
        return None
    if not structure.directed:
        graphs = "a directed graph" + ", or one without parallel edges" * circuits
        return say("a set with {} takes {}", vertices, graphs)
    if circuits and bundle_sizes(structure)[1].min() > 1:
        return say(
            "a set of circuits with {} needs an edge with no parallel edge, for without one a "
            "sequence has no fixed start and may be periodic",
            vertices,
        )
    return None


def _enumerate(question: Question, distinct: str, run: Run) -> TrailSet:
    graph, request, problem = question.graph, question.request, question.request.problem
    if cause := why_no_set(graph, distinct, circuits=problem.circuits):
        counter = function("count_circuits" if problem.circuits else "count_trails")
        lister = say(
            "{} lists them one by one.", function("iter_trails", "list --method backtrack")
        )
        raise InputError(cause, say("{} counts them.", counter), *[lister] * (not problem.circuits))
    if question.reason:
        # Any engine for this kind of graph holds the empty set, whatever is distinct.
        plain = replace(problem, one_way_loops=False, merge_parallel=False)
        able_engines(BUILDERS, replace(request, problem=plain), run)
        return TrailSet(graph, problem, Zdd.empty(problem), run, question.reason)
    diagram = build_set(request, run)
    is_emptied = request.rule is not None and isinstance(diagram, Zdd) and not diagram.nodes
    trails = TrailSet(graph, problem, diagram, run, NO_TRAIL_PASSES if is_emptied else None)
    bool(trails)  # an index that does not fit is this call's error, not a later one's
    return trails
