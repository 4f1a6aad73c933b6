"""Lists trails by backtracking, with no diagram, no dead end and no recursion.

The search always holds a whole trail. It walks back along it to the last position with an untried
step, and rearranges the rest to begin with that step. Every step from a vertex can begin the rest,
except a bridge, and only the trail's last step from that vertex can be one.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.problem import Problem, bundle_sizes, rotated
from eulerzdd.wording import function, option, say

__all__ = ["backtrack", "backtrack_circuits"]


def backtrack(problem: Problem, *, merge_parallel: bool) -> Iterator[Ints]:
    """The darts of each trail, in time linear in the edges from one to the next.

    With `merge_parallel`, of one trail for each sequence of vertices.
    """
    graph = problem.graph
    darts = graph.euler_tour(problem.start)
    yield problem.representative(darts.copy())
    trail: list[int] = darts.tolist()
    at: list[int] = graph.vertex_at.tolist()
    # Steps from one vertex are the same choice if they are of the same kind.
    kinds = np.arange(2 * graph.m)
    if merge_parallel:
        kinds = graph.vertex_at[kinds ^ 1]
    elif problem.one_way_loops:
        kinds[1::2] -= graph.loops
    kind: list[int] = kinds.tolist()
    untried: dict[int, list[int]] = {}  # by position, once the search has come back to it

    while True:
        # Of the rest of the trail: the steps from each vertex by kind, the position of the last
        # visit and the last departure, and the positions of its bridges, the nearest on top.
        choices: dict[int, dict[int, int]] = {}
        last_visit = {problem.goal: graph.m}
        last_departure: dict[int, int] = {}
        bridges: list[int] = []
        for position in reversed(range(graph.m)):
            dart = trail[position]
            vertex = at[dart]
            choices.setdefault(vertex, {})[kind[dart]] = dart
            if not graph.directed:
                choices.setdefault(at[dart ^ 1], {})[kind[dart ^ 1]] = dart ^ 1
            last_departure.setdefault(vertex, position)
            bridges.append(position)
            visit = last_visit.setdefault(vertex, position)
            while bridges and bridges[-1] < visit:
                bridges.pop()
            if position not in untried:
                barred = {kind[dart]}
                if bridges and bridges[-1] == last_departure[vertex]:
                    barred.add(kind[trail[bridges[-1]]])
                untried[position] = [d for k, d in choices[vertex].items() if k not in barred]
            if untried[position]:
                break
            del untried[position]
        else:
            return
        darts[position:] = trail[position:] = _begin(trail[position:], untried[position].pop(), at)
        yield problem.representative(darts.copy())


def backtrack_circuits(problem: Problem, *, merge_parallel: bool) -> Iterator[Ints]:
    """The darts of each circuit, from the first edge on. The arguments are those of `backtrack`.

    A circuit is one fixed step, and then a trail of the other edges. The step must be one that no
    symmetry moves: not a one-way loop, and with `merge_parallel` not one of parallel edges.
    """
    graph = problem.graph
    if graph.m <= 1:
        return iter([np.zeros(graph.m, dtype=np.int32)])
    is_fixed = ~graph.loops if problem.one_way_loops else np.ones(graph.m, dtype=np.bool_)
    if merge_parallel:
        firsts, sizes = bundle_sizes(graph)
        is_fixed &= np.isin(np.arange(graph.m), firsts[sizes == 1])
    if is_fixed.any():
        circuits = _circuits_after(problem, int(is_fixed.argmax()), merge_parallel)
        return map(problem.representative, circuits)
    if merge_parallel:
        cause = "listing circuits with {} needs an edge that has no parallel edge and is no loop"
        counted = say("{} counts them.", function("count_circuits"))
        raise InputError(say(cause, option("distinct", "vertices")), counted)
    # The graph is all one-way loops. Each order of them is listed both ways round.
    orders = _circuits_after(problem, 0, merge_parallel=False)
    kept = (darts for darts in orders if darts[1] >> 1 >= darts[-1] >> 1)
    return map(problem.representative, kept)


def _circuits_after(problem: Problem, edge: int, merge_parallel: bool) -> Iterator[Ints]:
    """The circuits that take `edge` forwards."""
    graph = problem.graph
    tail, head = graph.ends[edge].tolist()
    others = replace(graph, ends=np.delete(graph.ends, edge, axis=0))
    rest = Problem(others, head, tail, one_way_loops=problem.one_way_loops)
    for darts in backtrack(rest, merge_parallel=merge_parallel):
        darts = np.append(np.int32(2 * edge), darts + 2 * (darts >= 2 * edge).astype(np.int32))
        darts = rotated(darts, 0)
        yield rotated(darts[::-1] ^ 1, 0) if darts[0] else darts


def _begin(rest: list[int], dart: int, at: list[int]) -> list[int]:
    """A trail over the same edges as `rest` that begins with `dart`, which is no bridge."""
    if dart ^ 1 in rest:
        # That step comes back to the start: walk the closed part up to it the other way.
        end = rest.index(dart ^ 1) + 1
        return [step ^ 1 for step in reversed(rest[:end])] + rest[end:]
    # Walk on from the dart until a vertex that the trail has visited before it; go on from that
    # earlier visit, round the closed part to that vertex again, and then finish as before.
    begin = rest.index(dart)
    visited = {at[step]: position for position, step in enumerate(rest[:begin])}
    end = begin + 1
    while at[rest[end - 1] ^ 1] not in visited:
        end += 1
    crossing = visited[at[rest[end - 1] ^ 1]]
    return rest[begin:end] + rest[crossing:begin] + rest[:crossing] + rest[end:]
