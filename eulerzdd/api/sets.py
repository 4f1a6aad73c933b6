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
    """Build the set of all Euler trails of `G` from `source`.

    The ZDD comes from the five steps of ``linegraph/steps.py``: make `G` simple, add a dummy start
    and goal, build the labelled line graph, state the same-label exclusion, and enumerate the
    Hamiltonian paths.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.
    allow
        A rule: ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.
    distinct
        What tells two trails apart: their ``"traversals"``, in which an undirected loop can be
        walked two ways, their ``"edges"``, or their sequence of ``"vertices"``.
    method
        The engine: ``"zdd"``, ``"frontier"``, ``"best"``, or ``"auto"`` for the ZDD where it is
        cheap or needed. Each engine has its own order of the trails.
    backend
        Who searches the line graph for the ZDD: ``"graphillion"``, ``"native"``, or ``"auto"`` for
        Graphillion where it is quick. Both give the same diagram.
    max_memory, threads, progress
        The bytes to use (by default most of what is free), the threads (all cores), and whether to
        show a progress bar (at a terminal or in a notebook).
    max_seconds
        The time allowed. By default there is no limit. Like the other limits, it also applies to
        each later query on the set.

    Returns
    -------
    TrailSet
        The trails. If there is none, the set is empty and its ``reason`` says why.

    Raises
    ------
    ResourceLimitError
        If the work is too large for a limit. The message says what else would work.
    ValueError
        If `method` cannot serve this graph, rule or meaning of `distinct`.
    networkx.NodeNotFound
        If `source` is not a node.

    Notes
    -----
    A diagram's time and memory are exponential in the width of the graph, and not in the number of
    trails. ``"best"`` needs no diagram: it serves any digraph, and any rule that forces an
    orientation. `G` is not changed, and may be changed afterwards.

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
    """Build the set of all Euler circuits of `G`: closed trails up to rotation and reversal.

    Each is given as the trail that begins with the graph's first edge. A rule also applies to the
    turn from a circuit's last step to its first.

    Parameters
    ----------
    G, allow, distinct, method, backend, max_memory, threads, progress, max_seconds
        As for `enumerate_trails`.

    Returns
    -------
    TrailSet
        The circuits. If there is none, the set is empty and its ``reason`` says why.

    Raises
    ------
    ResourceLimitError
        If the work is too large for a limit. The message says what else would work.
    ValueError
        If `method` cannot serve this graph, rule or meaning of `distinct`.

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
    """List the Euler trails of `G` from `source` one by one, with no diagram.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.
    distinct
        What tells two trails apart: their ``"traversals"``, in which an undirected loop can be
        walked two ways, their ``"edges"``, or their sequence of ``"vertices"``.

    Returns
    -------
    iterator of Trail
        The trails, in another order than that of `enumerate_trails`.

    Raises
    ------
    networkx.NodeNotFound
        If `source` is not a node.

    Notes
    -----
    Each trail takes time linear in the edges, so the first ones of any graph come at once.

    Examples
    --------
    Whether a drawing has just one solution:

    >>> from itertools import islice
    >>> len(list(islice(iter_trails([(0, 1), (1, 2), (2, 3)]), 2))) == 1
    True
    """
    graph = as_labelled(G)
    problem, reason = pose(graph, source, distinct=distinct)
    found = () if reason else backtrack(problem, merge_parallel=distinct == "vertices")
    return (Trail(graph, problem.start, darts.tobytes()) for darts in found)


def iter_circuits(G: GraphLike, *, distinct: str = "traversals") -> Iterator[Trail]:
    """List the Euler circuits of `G` one by one, with no diagram.

    Parameters
    ----------
    G, distinct
        As for `iter_trails`.

    Returns
    -------
    iterator of Trail
        The circuits, each beginning with the graph's first edge.

    Raises
    ------
    ValueError
        If `distinct` is ``"vertices"``, and each edge has a parallel or is an undirected loop.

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
    """Build the labelled line graph whose Hamiltonian paths `enumerate_trails` searches.

    It is the line graph of `G`, after `G` is made simple and given a dummy edge at each end.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.

    Returns
    -------
    networkx.Graph
        A node's attribute ``edge`` is the edge of `G` that it stands for, or None for a dummy. An
        edge's ``label`` is the node of `G` where it turns, or None between two parts of one edge.
        ``graph["start"]`` and ``graph["goal"]`` are the ends of the paths.

    Raises
    ------
    NoTrailError
        If `G` has no trail from `source`.
    ResourceLimitError
        If `G` has over two million turns.

    Examples
    --------
    >>> L = line_graph([(0, 1), (1, 2), (2, 0)])
    >>> L.number_of_nodes(), L.number_of_edges()
    (5, 8)
    """
    graph = as_labelled(G)
    return to_networkx(graph, Problem(graph.structure, *endpoints(graph, source)))


def why_no_set(graph: LabelledGraph, distinct: str, *, circuits: bool) -> str | None:
    """Say why no engine can hold these trails as a set, or return None if there is no obstacle."""
    structure, vertices = graph.structure, option("distinct", "vertices")
    if distinct != "vertices" or (circuits and not has_parallel_edges(structure)):
        return None
    if not structure.directed:
        graphs = "a directed graph" + ", or one without parallel edges" * circuits
        return say("a set with {} needs {}", vertices, graphs)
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
        # `method` is checked even though the set is empty. Any engine for this kind of graph can
        # hold an empty set, so the check ignores `distinct`.
        plain = replace(problem, one_way_loops=False, merge_parallel=False)
        able_engines(BUILDERS, replace(request, problem=plain), run)
        return TrailSet(graph, problem, Zdd.empty(problem), run, question.reason)
    diagram = build_set(request, run)
    is_emptied = request.rule is not None and isinstance(diagram, Zdd) and not diagram.nodes
    trails = TrailSet(graph, problem, diagram, run, NO_TRAIL_PASSES if is_emptied else None)
    bool(trails)  # builds the index now, so that this call raises if it does not fit
    return trails
