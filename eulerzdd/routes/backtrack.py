"""Lists trails by backtracking, with no diagram, no dead end and no recursion.

The search always holds a whole trail. It walks back along it to the last position with an untried
step, and rearranges the rest of the trail to begin with that step. As in Fleury's method, any step
can begin the rest unless it is a bridge of the remaining edges. The only step from a vertex that
can be such a bridge is the current trail's last departure from it.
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
    """Yield the darts of each trail. The time between two trails is linear in the edges.

    With `merge_parallel`, only one trail is yielded for each sequence of vertices.
    """
    graph = problem.graph
    darts = graph.euler_tour(problem.start)
    yield problem.representative(darts.copy())
    trail: list[int] = darts.tolist()
    at: list[int] = graph.vertex_at.tolist()
    # Give each dart a kind. Darts of one kind that leave the same vertex count as one choice.
    kinds = np.arange(2 * graph.m)
    if merge_parallel:
        kinds = graph.vertex_at[kinds ^ 1]
    elif problem.one_way_loops:
        kinds[1::2] -= graph.loops
    kind: list[int] = kinds.tolist()
    # The steps still to try at each position that the search has come back to.
    untried: dict[int, list[int]] = {}

    while True:
        # These describe the trail from `position` on. For each vertex, they hold one dart of each
        # kind that leaves it, and the positions of its last visit and last departure. `bridges` is
        # a stack of the positions of the bridges, with the earliest on top.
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
    """Yield the darts of each circuit, from the first edge on. The arguments are as in `backtrack`.

    A circuit is listed as one fixed step, followed by a trail of the other edges. To list each
    circuit only once, that step must be one that no symmetry moves: not a one-way loop, and with
    `merge_parallel` not an edge that has a parallel edge.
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
    # All edges are one-way loops. Each cyclic order of them comes up in both directions; keep one.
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
    """Rearrange the trail `rest` so that it begins with `dart`, which must not be a bridge."""
    if dart ^ 1 in rest:
        # The trail returns to its start along this edge: reverse the closed part up to there.
        end = rest.index(dart ^ 1) + 1
        return [step ^ 1 for step in reversed(rest[:end])] + rest[end:]
    # Follow the trail from `dart` to the first vertex x that it also visited before `dart`. With s
    # as the start, the trail has four parts: s to x, x to s, s to x by `dart`, and the remainder.
    # Swap the first and the third.
    begin = rest.index(dart)
    visited = {at[step]: position for position, step in enumerate(rest[:begin])}
    end = begin + 1
    while at[rest[end - 1] ^ 1] not in visited:
        end += 1
    crossing = visited[at[rest[end - 1] ^ 1]]
    return rest[begin:end] + rest[crossing:begin] + rest[:crossing] + rest[end:]
