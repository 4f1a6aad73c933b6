"""The shortest walk over every required street: the public functions, and the steps they take."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import GraphLike, as_labelled
from eulerzdd.routes.repeats import MAX_REPEATS
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.streets.attributes import town_of
from eulerzdd.streets.job import Job
from eulerzdd.streets.order import in_order
from eulerzdd.streets.reach import Ends, Reach
from eulerzdd.streets.solve import solve
from eulerzdd.streets.town import Town
from eulerzdd.streets.walk import Walk

__all__ = ["largest_part", "postman", "shortest_walk"]


def postman(
    G: GraphLike,
    weight: str | None = None,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    closed: bool = True,
    oneway: str | None = None,
    required: str | None = None,
    max_seconds: float = 20,
    seed: Seed = None,
) -> Walk:
    """Find the shortest walk over every required street of `G` that obeys one-way streets.

    Once the repeats are chosen, the steps are ordered for the fewest U-turns and then, if the nodes
    have positions, for little turning.

    Parameters
    ----------
    G
        The streets. Unless `oneway` says otherwise, those of a digraph are all one-way.
    weight
        The edge attribute with the lengths: numbers, or their text. Without it, each is 1.
    source
        The node at which the walk starts.
    target
        The node at which an open walk ends.
    closed
        Whether the walk must end where it starts. If not, an end that is not given is put where it
        saves most.
    oneway
        An edge attribute, as OSMnx has it. An edge for which it is false is a two-way street. If
        its reverse is there too, with the same length and shape, the two are one street. In an
        undirected graph, a one-way edge names the node at which it begins in ``from``.
    required
        An edge attribute. An edge for which it is false may be walked, but need not be. Both flags
        may be text, such as ``yes``, ``no``, ``True`` or ``0``.
    max_seconds
        The limit on time. When it is reached, the best walk so far is returned.
    seed
        Another seed may give another walk. The same one gives the same, unless time runs out.

    Returns
    -------
    Walk
        The walk, with its `length`, a lower `bound` on the length of any walk, and whether it is
        proved `optimal`.

    Raises
    ------
    NoWalkError
        If no walk covers all required streets. It lists those that cannot be reached or left, and
        `largest_part` leaves them out. It is a `NoTrailError`.
    ResourceLimitError
        If `max_seconds` are too few even for a first walk.

    Notes
    -----
    The walk is optimal if the streets are all one-way or all two-way and the required ones are
    connected, and on small networks of any kind. Elsewhere the problem is NP-hard, and the walk
    improves until it meets the bound, stalls, or time ends.

    Examples
    --------
    >>> G = nx.DiGraph()
    >>> G.add_edges_from(["ab", "ac"], length=10, oneway=True)
    >>> G.add_edges_from(["bc", "cd", "da"], length=10, oneway=False)
    >>> walk = postman(G, "length", oneway="oneway", source="a")
    >>> walk.length, walk.optimal, walk.u_turns
    (70, True, 0)
    >>> postman(G, "length", oneway="oneway", closed=False).vertices in (
    ...     tuple("abcdac"), tuple("acdabc"))
    True
    """
    run = Run(max_seconds=max_seconds)
    town = town_of(G, weight, oneway, required)
    return shortest_walk(town, run, source=source, target=target, closed=closed, seed=seed)


def largest_part(
    G: GraphLike,
    weight: str | None = None,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    closed: bool = True,
    oneway: str | None = None,
    required: str | None = None,
) -> nx.Graph[Any]:
    """Keep the part of `G` with the most required length that one walk can cover.

    A `UserWarning` says which required streets are left out.

    Parameters
    ----------
    G, weight, source, target, closed, oneway, required
        As for `postman`, which will accept the part with the same arguments.

    Returns
    -------
    networkx.Graph
        A copy of that part with all its data, of the class of `G`.

    Raises
    ------
    NoWalkError
        If no walk has these ends, or none of those that do can cover any required street.

    Examples
    --------
    >>> import warnings
    >>> G = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "exit")])
    >>> with warnings.catch_warnings(record=True) as notes:
    ...     warnings.simplefilter("always")
    ...     part = largest_part(G)
    >>> print(notes[0].message)
    the largest part that can be walked leaves out 1 street at 'exit' that cannot be left
    >>> postman(part).vertices
    ('a', 'b', 'c', 'a')
    """
    H = G if isinstance(G, nx.Graph) else as_labelled(G).to_networkx()
    town = town_of(H, weight, oneway, required)
    reach = Reach(town, Ends.of(town, source, target, closed))
    reach.note_left_out()
    is_kept = np.where(town.required, reach.legs >= 0, reach.usable)
    part = H.copy()
    part.remove_edges_from(town.graph.edges(np.flatnonzero(~is_kept).tolist()))
    part.remove_nodes_from([node for node in nx.isolates(part) if node not in (source, target)])
    return part


def shortest_walk(
    town: Town,
    run: Run,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    closed: bool = True,
    seed: Seed = None,
) -> Walk:
    """Do the work of `postman` on a town, within the limits of `run`."""
    ends, key = Ends.of(town, source, target, closed), 0 if seed is None else seed_bits(seed)
    reach = Reach(town, ends)
    reach.require_all()
    streets = town.streets[reach.usable[town.streets]]
    passes, gap = np.zeros((town.graph.structure.m, 2), dtype=np.int64), 0
    if town.required.any() or (None not in ends and ends.start != ends.goal):
        job, darts = _job(town, streets, reach, ends).contracted()
        if ends != Ends(None, None, closed=True):
            job = job.closed()
        found, gap = solve(job, key, run)
        passes[streets] = found[darts].reshape(-1, 2)
    if passes.sum() > MAX_REPEATS + len(streets):
        raise ResourceLimitError(
            f"the walk has {passes.sum():,} steps, and the limit is {MAX_REPEATS:,} repeats"
        )
    return _walk(town, in_order(town, passes.reshape(-1), ends, key, run), ends, gap)


def _job(town: Town, streets: NDArray[np.intp], reach: Reach, ends: Ends) -> Job:
    structure = town.graph.structure
    graph = Multigraph(structure.n, structure.ends[streets])
    lengths = [town.exact.whole[street] for street in streets.tolist()]
    columns = town.oneway[streets], town.required[streets], reach.legs[streets]
    return Job(
        graph, lengths, *columns, graph.m, town.exact.denominator == 1, ends.start, ends.goal
    )


def _walk(town: Town, darts: Ints, ends: Ends, gap: int) -> Walk:
    """Put the user's labels on the darts of a walk."""
    graph, streets = town.graph, darts >> 1
    at = graph.structure.vertex_at
    start = at[darts[0]] if len(darts) else ends.start or ends.goal or 0
    length, darts = sum(map(town.exact.whole.__getitem__, streets.tolist())), town.as_listed(darts)
    return Walk(
        vertices=graph.labels(np.append(start, at[darts ^ 1]).astype(np.int32)),
        edges=graph.steps(darts.tobytes()),
        streets=town.names(streets),
        length=town.exact.as_weight(length),
        bound=town.exact.as_weight(length - gap),
        optimal=not gap,
        u_turns=int(town.u_turns(darts).sum()),
        town=town,
        darts=darts,
    )
