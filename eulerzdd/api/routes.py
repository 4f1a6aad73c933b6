"""One route at any width: any trail, one under a rule, the least in label order, the cheapest."""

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
    """One Euler trail of `G` from `source`, always the same one for the same arguments.

    `source` defaults to the first node that can start a trail. `NoTrailError` gives the cause
    where it is proved that there is no trail.

    Parameters
    ----------
    allow
        ``allow(a, b)`` says whether step `b` may follow step `a`.
    smallest
        Find the trail whose sequence of nodes is least, from the least node that can start one.
    seed, max_seconds
        For the search under a rule. If it finds no trail in time, it raises `ResourceLimitError`.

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
    """One Euler circuit of `G`. The arguments are those of `find_trail`.

    The turn from its last step to its first obeys `allow` too. It begins with the graph's first
    edge, or if `smallest` at its least node.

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
    """A trail of low total ``cost(a, b)`` over its turns, with a bound on the lowest.

    Costs may be negative, and infinity forbids a turn. The other arguments are those of
    `find_trail`.

    Notes
    -----
    The route is optimal where no degree exceeds 4, where the ZDD is quick, and for `rules.u_turn`
    on an undirected graph. Elsewhere it improves until it meets the bound, stalls, or `max_seconds`
    are over. Asking for the costs and the first route may take up to 10 s even so.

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
    """As `cheapest_trail`, for a circuit: the turn from its last step to its first counts too.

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
