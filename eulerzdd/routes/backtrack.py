"""Lists trails by backtracking, with no diagram, no dead end and no recursion.

The search always holds a whole trail. It walks back along it to the last position with an untried
step, and rearranges the rest to begin with that step. Every step from a vertex can begin the rest,
except a bridge, and only the trail's last step from that vertex can be one.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from eulerzdd.graph import Ints
from eulerzdd.problem import Problem

__all__ = ["backtrack"]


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
