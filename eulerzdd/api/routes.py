"""Single trails at any width: any one, the lexicographically smallest, or the cheapest."""

from __future__ import annotations

from collections.abc import Hashable

from eulerzdd.answers import Route
from eulerzdd.api import searches
from eulerzdd.api.posing import pose_question
from eulerzdd.labels import GraphLike
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed
from eulerzdd.trail import Trail
from eulerzdd.turns.callbacks import Allow, TurnCost

__all__ = ["cheapest_circuit", "cheapest_trail", "find_circuit", "find_trail"]


def find_trail(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    smallest: bool = False,
    seed: Seed = None,
    max_seconds: float = 60,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Trail:
    """Find one Euler trail of `G` from `source`, at any width.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.
    allow
        A rule: ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.
    smallest
        Whether to find the trail whose sequence of nodes is lexicographically smallest. Without
        `source`, it starts at the smallest node that can start one.
    seed, max_seconds
        The seed of the search under a rule, and the time that it may take.
    max_memory, threads, progress
        The bytes to use (by default most of what is free), the threads (all cores), and whether to
        show a progress bar (at a terminal or in a notebook).

    Returns
    -------
    Trail
        The same arguments always give the same trail.

    Raises
    ------
    NoTrailError
        If it is proved that there is no such trail. The message says why.
    ResourceLimitError
        If the search finds none in `max_seconds`, though there may be one.
    networkx.NodeNotFound
        If `source` is not a node.

    Notes
    -----
    Without a rule this is Hierholzer's method, in linear time. An undirected graph under
    `rules.no_u_turn` or `rules.no_crossing`, and any rule where no degree exceeds 4, need no search
    either. `smallest` with a rule backtracks, and suits small graphs.

    Examples
    --------
    >>> find_trail([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], "d").vertices
    ('d', 'c', 'a', 'b', 'c')
    >>> bow_tie = [(1, 0), (0, 2), (2, 1), (0, 3), (3, 4), (4, 0)]
    >>> find_trail(bow_tie, smallest=True).vertices
    (0, 1, 2, 0, 3, 4, 0)
    >>> find_trail(bow_tie, smallest=True, allow=lambda a, b: {a[0], b[1]} != {2, 3}).vertices
    (0, 1, 2, 0, 4, 3, 0)
    """
    run = Run(max_memory, threads, progress, max_seconds)
    if smallest:
        return searches.smallest(pose_question(G, source), source is None, allow, run)
    return searches.find(pose_question(G, source, allow=allow), seed, run)


def find_circuit(
    G: GraphLike,
    *,
    allow: Allow | None = None,
    smallest: bool = False,
    seed: Seed = None,
    max_seconds: float = 60,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Trail:
    """Find one Euler circuit of `G`. The turn from its last step to its first obeys `allow` too.

    Parameters
    ----------
    G, allow, smallest, seed, max_seconds, max_memory, threads, progress
        As for `find_trail`.

    Returns
    -------
    Trail
        The circuit. It begins with the graph's first edge, or with `smallest` at the smallest node.

    Raises
    ------
    NoTrailError
        If it is proved that there is no such circuit. The message says why.
    ResourceLimitError
        If the search finds none in `max_seconds`, though there may be one.

    Examples
    --------
    >>> find_circuit([(0, 1), (1, 2), (2, 0)]).vertices
    (0, 1, 2, 0)
    """
    run = Run(max_memory, threads, progress, max_seconds)
    if smallest:
        return searches.smallest(pose_question(G, circuits=True), True, allow, run)
    return searches.find(pose_question(G, circuits=True, allow=allow), seed, run)


def cheapest_trail(
    G: GraphLike,
    cost: TurnCost,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    seed: Seed = None,
    max_seconds: float = 5,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Route:
    """Find a trail with a low total cost of turns, and a lower bound on the cost of any trail.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    cost
        ``cost(a, b)`` is the cost of taking step `b` after step `a`. It may be negative, and
        infinity forbids the turn.
    source
        The node where trails start. By default the first node that can start one.
    allow
        A rule: ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.
    seed
        An int, or a generator of Python's or NumPy's. The same seed gives the same answer.
    max_seconds
        When to stop improving the route. Evaluating the costs and finding a first trail may take
        up to 10 s, however small this is.
    max_memory, threads, progress
        The bytes to use (by default most of what is free), the threads (all cores), and whether to
        show a progress bar (at a terminal or in a notebook).

    Returns
    -------
    Route
        The trail, its total, the bound, and whether it is proved optimal.

    Raises
    ------
    NoTrailError
        If it is proved that there is no such trail. The message says why.
    ResourceLimitError
        If the search finds none in `max_seconds`, though there may be one.
    TypeError
        If a cost is not a number.

    Notes
    -----
    The route is optimal where no degree exceeds 4, where the ZDD is quick, and for `rules.u_turn`
    on an undirected graph. Elsewhere it improves until it meets the bound, stalls, or time ends.

    Examples
    --------
    >>> from eulerzdd import rules
    >>> route = cheapest_trail([(0, 1), (1, 0), (0, 2), (2, 0), (0, 3)], rules.u_turn)
    >>> route.total, route.bound, route.optimal
    (2, 2, True)
    """
    run = Run(max_memory, threads, progress, max_seconds)
    return searches.cheapest(pose_question(G, source, allow=allow), cost, seed, run)


def cheapest_circuit(
    G: GraphLike,
    cost: TurnCost,
    *,
    allow: Allow | None = None,
    seed: Seed = None,
    max_seconds: float = 5,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Route:
    """Find a circuit whose turns cost little. The turn from its last step to its first counts too.

    Parameters
    ----------
    G, cost, allow, seed, max_seconds, max_memory, threads, progress
        As for `cheapest_trail`.

    Returns
    -------
    Route
        The circuit, its total, the bound, and whether it is proved optimal.

    Raises
    ------
    NoTrailError
        If it is proved that there is no such circuit. The message says why.
    ResourceLimitError
        If the search finds none in `max_seconds`, though there may be one.

    Examples
    --------
    >>> from eulerzdd import families, rules
    >>> G = families.diamond(20)
    >>> route = cheapest_circuit(G, rules.turning_angle(G))
    >>> route.total, route.optimal
    (10620.0, True)
    """
    run = Run(max_memory, threads, progress, max_seconds)
    return searches.cheapest(pose_question(G, circuits=True, allow=allow), cost, seed, run)
