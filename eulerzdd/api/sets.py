"""All trails: as a set, one by one, or as the line graph that holds them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from eulerzdd.api.choose import build, check_backend, check_method
from eulerzdd.api.posing import pose
from eulerzdd.errors import InputError
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.limits import Limits
from eulerzdd.linegraph.export import to_networkx
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem, bundle_sizes, has_parallel_edges
from eulerzdd.routes.backtrack import backtrack
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.trail import Trail
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import NO_TRAIL_PASSES, Allow, Turns
from eulerzdd.turns.u_turns import no_u_turn, unavoidable

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["enumerate_circuits", "enumerate_trails", "iter_trails", "line_graph"]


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
    graph, limits = as_labelled(G), Limits(max_memory, threads, progress)
    _check_vertices(graph, distinct, circuits=False)
    return _enumerate(
        graph, *pose(graph, source, distinct=distinct), allow, method, backend, limits
    )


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
) -> TrailSet:
    """All Euler circuits of `G`: closed trails up to rotation and, if undirected, reversal.

    Each is given as the trail that begins with the graph's first edge. A circuit also has the turn
    from its last step to its first. The arguments are those of `enumerate_trails`.

    Examples
    --------
    >>> enumerate_circuits([(0, 1), (1, 2), (2, 0)])[0].vertices
    (0, 1, 2, 0)
    """
    graph, limits = as_labelled(G), Limits(max_memory, threads, progress)
    _check_vertices(graph, distinct, circuits=True)
    return _enumerate(
        graph, *pose(graph, circuits=True, distinct=distinct), allow, method, backend, limits
    )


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


def _check_vertices(graph: LabelledGraph, distinct: str, *, circuits: bool) -> None:
    """Refuse the sequences of vertices that no engine holds as a set."""
    structure = graph.structure
    if distinct != "vertices" or (circuits and not has_parallel_edges(structure)):
        return
    instead = "count_circuits counts them" if circuits else "use count_trails or iter_trails"
    if not structure.directed:
        graphs = "a directed graph" + ", or one without parallel edges" * circuits
        raise InputError(f'a set with distinct="vertices" takes {graphs}; {instead}')
    if circuits and bundle_sizes(structure)[1].min() > 1:
        raise InputError(
            'a set of circuits with distinct="vertices" needs an edge with no parallel edge, for '
            f"without one a sequence has no fixed start and may be periodic; {instead}"
        )


def _enumerate(
    graph: LabelledGraph,
    problem: Problem,
    reason: str | None,
    allow: Allow | None,
    method: str,
    backend: str,
    limits: Limits,
) -> TrailSet:
    check_method(method, counting=False, directed=problem.graph.directed, ruled=allow is not None)
    method = check_backend(backend, method)
    rule = None if allow is None else Turns(graph, problem).rule(allow)
    if allow is no_u_turn:
        reason = reason or unavoidable(graph, problem)
    if reason:
        return TrailSet(graph, problem, Zdd.empty(problem), limits, reason)
    diagram = build(problem, rule, method, limits, backend)
    if rule is not None and not diagram.nodes:
        reason = NO_TRAIL_PASSES
    trails = TrailSet(graph, problem, diagram, limits, reason)
    bool(trails)  # an index that does not fit is this call's error, not a later one's
    return trails
