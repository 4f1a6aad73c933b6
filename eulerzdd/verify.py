"""Checks a claimed Euler trail against the definition. It shares no logic with the searches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

import numpy as np
from _eulerzdd import graph as kernels
from numpy.typing import NDArray

from eulerzdd.errors import InputTypeError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import GraphLike, LabelledGraph, Step, as_labelled, frozen, numbered
from eulerzdd.problem import has_parallel_edges
from eulerzdd.trail import Trail, darts_of, graph_of, start_of

__all__ = ["Claim", "Verdict", "verify_trail"]


@dataclass(frozen=True)
class Verdict:
    """True for an Euler trail. Otherwise `reason` names the first fault."""

    reason: str | None = None

    def __bool__(self) -> bool:
        return self.reason is None


@dataclass(frozen=True, eq=False)
class Claim:
    """A sequence of steps that is claimed to be a trail, and has not been checked.

    Step ``i`` runs from `tails[i]` to `heads[i]`. These, like `start`, are indices into `nodes`.
    `keys`, if given, has the steps' keys in the form that `numbered` returns.
    """

    nodes: Sequence[Hashable]
    start: int | None
    tails: Ints
    heads: Ints
    keys: tuple[Sequence[Hashable], Ints] | None = None

    @classmethod
    def through(
        cls,
        nodes: Sequence[Hashable],
        places: Ints,
        keys: tuple[Sequence[Hashable], Ints] | None = None,
    ) -> Claim:
        """Make the claim that visits the nodes with the indices `places`, in order."""
        return cls(nodes, int(places[0]) if len(places) else None, places[:-1], places[1:], keys)

    @classmethod
    def along(
        cls,
        nodes: Sequence[Hashable],
        ends: Ints,
        keys: tuple[Sequence[Hashable], Ints] | None = None,
    ) -> Claim:
        """Make the claim whose steps are listed in `ends`: tail, head, tail, head and so on."""
        ends = ends.reshape(-1)
        return cls(nodes, int(ends[0]) if len(ends) else None, ends[::2], ends[1::2], keys)

    def step(self, i: int) -> Step:
        """Step `i` in the user's terms."""
        key = [self.keys[0][self.keys[1][i]]] if self.keys else []
        return (self.nodes[self.tails[i]], self.nodes[self.heads[i]], *key)

    def steps(self, graph: LabelledGraph) -> list[Step]:
        """Return the steps as `graph` writes them. The claim must be an Euler trail of `graph`.

        If the claim has no keys, parallel edges are taken in the order in which `graph` lists them.
        """
        steps = [self.step(i) for i in range(len(self.heads))]
        if not graph.keyed or self.keys:
            return [step[: 2 + graph.keyed] for step in steps]
        bundle = tuple if graph.structure.directed else frozenset
        keys = defaultdict(list)
        for *ends, key in reversed(graph.edges(range(graph.structure.m))):
            keys[bundle(ends)].append(key)
        return [(*step, keys[bundle(step)].pop()) for step in steps]

    def caveat(self, graph: LabelledGraph) -> str:
        """Return a remark for a fault's message if `steps` had to guess among parallel edges.

        Another guess might have avoided the fault. Without a guess, the remark is empty.
        """
        is_guessed = self.keys is None and has_parallel_edges(graph.structure)
        return " (it gives no keys, so parallel edges were taken in the graph's order)" * is_guessed


def verify_trail(
    G: GraphLike,
    trail: Trail | Claim | Iterable[Any],
    source: Hashable | None = None,
    *,
    allow: Callable[[Step, Step], object] | None = None,
    circuit: bool = False,
) -> Verdict:
    """Check that `trail` walks every edge of `G` exactly once.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    trail
        A `Trail`, a list of steps ``(u, v)`` or ``(u, v, key)``, or a list of nodes. The lists may
        be arrays. A step without a key takes any parallel edge that is still unused.
    source
        The node where it must start. By default any.
    allow
        A rule that its turns must obey.
    circuit
        Whether it must end where it starts. The turn from its last step to its first then counts.

    Returns
    -------
    Verdict
        True for such a trail. Otherwise its ``reason`` names the first fault, counting from step 1.

    Raises
    ------
    TypeError
        If `trail` is none of those kinds.
    networkx.NodeNotFound
        If `source` is not a node.

    Examples
    --------
    >>> triangle = [("a", "b"), ("b", "c"), ("c", "a")]
    >>> bool(verify_trail(triangle, ["b", "a", "c", "b"]))
    True
    >>> verify_trail(triangle, [("a", "b"), ("b", "a"), ("a", "c")]).reason
    "step 2, ('b', 'a'), repeats the edge of step 1"
    """
    graph = as_labelled(G)
    if source is not None:
        source = graph.nodes[graph.vertex(source)]
    if (
        allow is None
        and not circuit
        and isinstance(trail, Trail)
        and _is_plainly_right(graph, trail, source)
    ):
        return Verdict()
    walk, unreadable = _as_walk(graph, trail)
    return Verdict(
        _wrong_start(graph, walk, source)
        or _wrong_step(graph, walk)
        or unreadable
        or _missed_edge(graph, walk)
        or (_open_end(walk) if circuit else None)
        or (None if allow is None else _breach(graph, walk, allow, circuit))
    )


def _is_plainly_right(graph: LabelledGraph, trail: Trail, source: Hashable | None) -> bool:
    """Check quickly, on its darts, a trail that numbers vertices and edges as `graph` does.

    False proves nothing: the full check then decides, and names any fault.
    """
    structure, start = graph.structure, start_of(trail)
    return (
        _same_snapshot(graph_of(trail), graph)
        and (source is None or graph.nodes[start] == source)
        and kernels.is_euler_trail(structure.ends, structure.directed, start, darts_of(trail))
    )


def _same_snapshot(a: LabelledGraph, b: LabelledGraph) -> bool:
    return a is b or (
        a.structure.directed == b.structure.directed
        and np.array_equal(a.structure.ends, b.structure.ends)
        and a.nodes == b.nodes
        and (not (a.has_own_keys or b.has_own_keys) or tuple(a.keys) == tuple(b.keys))
    )


def _as_walk(
    graph: LabelledGraph, trail: Trail | Claim | Iterable[Any]
) -> tuple[Claim, str | None]:
    """Read a trail in any accepted form as a `Claim`.

    Reading stops at the first malformed item. The second result describes that item, or is None.
    """
    if isinstance(trail, Claim):
        return trail, None
    if isinstance(trail, Trail):
        home, darts = graph_of(trail), darts_of(trail)
        at, (distinct, places) = home.structure.vertex_at, home.numbered_keys
        keys = (distinct, places[darts >> 1]) if home.keyed and graph.keyed else None
        return Claim(home.nodes, start_of(trail), at[darts], at[darts ^ 1], keys), None
    if not isinstance(trail, Iterable) or isinstance(trail, str | bytes | Mapping | Set):
        raise InputTypeError(
            f"expected a Trail, a list of steps or a list of vertices, not {type(trail).__name__}"
        )
    if isinstance(trail, np.ndarray):
        if trail.ndim == 1 and trail.dtype.kind in "iu":
            return Claim.through(*numbered(trail)), None
        if trail.ndim == 2 and trail.dtype.kind in "iu" and _lists_steps(graph, trail):
            keys = numbered(trail[:, 2]) if trail.shape[1] == 3 else None
            return Claim.along(*numbered(trail[:, :2]), keys), None
        trail = trail.reshape(trail.shape or 1).tolist()
    items = list(trail)
    return _read_steps(items) if _lists_steps(graph, items) else _read_vertices(items)


def _lists_steps(graph: LabelledGraph, items: Sequence[Any] | NDArray[Any]) -> bool:
    """Tell whether `items` is a list of steps, as opposed to a list of nodes.

    If nodes are tuples, the first item may look like both. The length then decides: a trail has m
    steps, but m + 1 nodes.
    """
    if not len(items):
        return False
    first = frozen(items[0])
    if not isinstance(first, tuple) or len(first) not in (2, 3):
        return False
    if not any(isinstance(node, tuple) for node in graph.nodes):
        return True
    is_vertex = _is_hashable(first) and first in graph.vertex_of
    is_step = _is_hashable(first[0]) and first[0] in graph.vertex_of
    return is_step if is_step != is_vertex else len(items) != graph.structure.m + 1


def _is_hashable(item: object) -> bool:
    try:
        hash(item)
    except TypeError:
        return False
    return True


def _hashable_prefix(items: list[Any]) -> Iterator[Any]:
    for item in items:
        if not _is_hashable(item) and not _is_hashable(item := frozen(item)):
            return
        yield item


def _read_vertices(items: list[Any]) -> tuple[Claim, str | None]:
    nodes, places = numbered(_hashable_prefix(items))
    read = len(places)
    fault = f"vertex {read + 1}, {items[read]!r}, is not a node" if read < len(items) else None
    return Claim.through(nodes, places), fault


def _read_steps(items: list[Any]) -> tuple[Claim, str | None]:
    width = len(items[0])
    cells: list[Hashable] = []
    for item in _hashable_prefix(items):
        if not isinstance(item, tuple) or len(item) != width:
            break
        cells += item
    read, fault, keys = len(cells) // width, None, None
    if read < len(items):
        form = "(u, v, key)" if width == 3 else "(u, v)"
        fault = f"step {read + 1}, {items[read]!r}, does not have the form {form}"
    if width == 3:
        keys = numbered(cells[2::3])
        del cells[2::3]
    return Claim.along(*numbered(cells), keys), fault


def _wrong_start(graph: LabelledGraph, walk: Claim, source: Hashable | None) -> str | None:
    if walk.start is None:
        return None
    node = walk.nodes[walk.start]
    if node not in graph.nodes:
        return f"the trail starts at {node!r}, which is not a node"
    if source is not None and node != source:
        return f"the trail starts at {node!r}, not at the source {source!r}"
    return None


def _wrong_step(graph: LabelledGraph, walk: Claim) -> str | None:
    """Describe the first step that starts in the wrong place, or has no unused edge to take."""
    jumps = np.flatnonzero(walk.tails[1:] != walk.heads[:-1]) + 1
    joined = int(jumps[0]) if len(jumps) else len(walk.tails)
    edges, steps = _codes(graph, walk)
    if len(jumps) or not np.array_equal(np.sort(edges), np.sort(steps)):
        surplus = _first_surplus(steps[:joined], edges)
        if surplus is not None:
            cause = _why_no_edge(graph, walk, surplus, edges, steps)
            return f"step {surplus + 1}, {walk.step(surplus)!r}, {cause}"
    if len(jumps):
        return (
            f"step {joined + 1}, {walk.step(joined)!r}, does not start at "
            f"{walk.step(joined - 1)[1]!r}, where step {joined} ends"
        )
    return None


def _why_no_edge(
    graph: LabelledGraph, walk: Claim, i: int, edges: NDArray[np.int64], steps: NDArray[np.int64]
) -> str:
    head = walk.step(i)[1]
    if head not in graph.vertex_of:
        return f"leads to {head!r}, which is not a node"
    parallel = np.count_nonzero(edges == steps[i])
    if not parallel:
        return "is not an edge" + (" in that direction" if graph.structure.directed else "")
    if parallel == 1:
        return f"repeats the edge of step {np.argmax(steps == steps[i]) + 1}"
    return f"comes after all {parallel} such edges have been walked"


def _missed_edge(graph: LabelledGraph, walk: Claim) -> str | None:
    """Name an edge that the walk leaves out, if any. Its steps must have passed `_wrong_step`."""
    m, walked = graph.structure.m, len(walk.tails)
    if walked == m:
        return None
    edge = _first_surplus(*_codes(graph, walk))
    assert edge is not None
    (step,) = graph.edges([edge])
    return f"the trail ends after {walked} of {m} edges; it misses {step!r}"


def _open_end(walk: Claim) -> str | None:
    is_open = len(walk.heads) and walk.heads[-1] != walk.start
    return "the trail does not end where it starts" if is_open else None


def _breach(
    graph: LabelledGraph, walk: Claim, allow: Callable[[Step, Step], object], is_circuit: bool
) -> str | None:
    """Describe the first turn of an Euler trail that breaks the rule, if any."""
    steps, conflict = walk.steps(graph), getattr(allow, "conflict", None)
    taken: dict[Hashable, list[tuple[Step, Step]]] = defaultdict(list)
    for number, turn in enumerate(zip(steps, steps[1:] + steps[:is_circuit], strict=False), 1):
        node = turn[0][1]
        if not allow(*turn) or (conflict and any(conflict(turn, other) for other in taken[node])):
            return f"the turn after step {number}, at {node!r}, breaks the rule{walk.caveat(graph)}"
        taken[node].append(turn)
    return None


def _codes(graph: LabelledGraph, walk: Claim) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Encode the edges and the steps as integers, equal exactly if the step can take the edge."""
    structure = graph.structure
    vertex = _places(walk.nodes, graph.nodes)
    edges = _pair_codes(structure.ends[:, 0], structure.ends[:, 1], structure)
    steps = _pair_codes(vertex.take(walk.tails), vertex.take(walk.heads), structure)
    if not walk.keys:
        return edges, steps
    codes = np.concatenate([edges, steps])
    distinct, edge_keys = graph.numbered_keys
    step_keys = _places(walk.keys[0], distinct)[walk.keys[1]]
    if (structure.n + 1) ** 2 * (len(distinct) + 1) >= 2**63:
        codes = np.unique(codes, return_inverse=True)[1]
    codes = codes * (len(distinct) + 1) + np.concatenate([edge_keys, step_keys])
    return codes[: structure.m], codes[structure.m :]


def _pair_codes(u: Ints, v: Ints, structure: Multigraph) -> NDArray[np.int64]:
    if not structure.directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    codes = u.astype(np.int64)
    codes *= structure.n + 1
    codes += v
    return codes


def _places(values: Sequence[Any], known: Sequence[Any]) -> Ints:
    """Find the index of each value in `known`. An unknown value gets ``len(known)``."""
    _, places = numbered([*known, *values])
    return np.minimum(places[len(known) :], len(known))


def _first_surplus(wanted: NDArray[np.int64], stock: NDArray[np.int64]) -> int | None:
    """Find the first item of `wanted` that `stock` cannot supply, and return its index or None.

    Each item of `stock` supplies one equal item of `wanted`.
    """
    order = np.argsort(wanted, kind="stable")
    wanted, stock = wanted[order], np.sort(stock)
    earlier = np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    held = np.searchsorted(stock, wanted, "right") - np.searchsorted(stock, wanted)
    surplus = order[earlier >= held]
    return int(surplus.min()) if len(surplus) else None
