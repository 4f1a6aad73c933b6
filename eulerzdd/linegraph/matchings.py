"""The perfect matchings of each label's ports, built directly as ZDD nodes."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

import numpy as np

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.problem import Turn

__all__ = ["Conflict", "Label", "perfect_matchings"]

Conflict = Callable[[Turn, Turn], bool]
Label = tuple[list[int], list[Turn]]  # a vertex's ports, and its turns in the order of those
Node = tuple[int, int, int]  # variable, low child, high child

_MAX_STATES = 1_000_000


def perfect_matchings(labels: list[Label], conflict: Conflict | None) -> Ints:
    """The ZDD table of the sets of turns that pair all ports, with no two in `conflict`.

    The labels' turns, in order, are the variables.
    """
    table: list[Node] = list(TERMINALS)
    variable = sum(len(turns) for _, turns in labels)
    for ports, turns in reversed(labels):
        variable -= len(turns)
        if not _append(table, variable, ports, turns, conflict):
            return np.array(TERMINALS, dtype=np.int32)
    return np.array(table, dtype=np.int32)


def _append(
    table: list[Node],
    first_variable: int,
    label_ports: list[int],
    turns: list[Turn],
    conflict: Conflict | None,
) -> bool:
    """Put one label's matchings, if it has any, on top of the table's last node."""
    place = {port: i for i, port in enumerate(label_ports)}
    pairs, size = [(place[p], place[q]) for p, q in turns], len(place)
    touching = [0] * size
    for i, (a, b) in enumerate(pairs):
        touching[a] |= 1 << i
        touching[b] |= 1 << i
    excluded = [touching[a] | touching[b] for a, b in pairs]
    if conflict is not None:
        for i, j in combinations(range(len(pairs)), 2):
            if not excluded[i] >> j & 1 and conflict(turns[i], turns[j]):
                excluded[i] |= 1 << j

    # A state is the ports that are not matched and the pairs that are still possible, as bits.
    # It is decided at its first possible pair, which must match its first port.
    State = tuple[int, int]
    levels: list[dict[State, tuple[State, State]]] = [{} for _ in pairs]
    waiting: list[set[State]] = [set() for _ in pairs]

    def reach(ports: int, possible: int) -> State:
        if ports and possible & touching[_lowest(ports)]:
            waiting[_lowest(possible)].add((ports, possible))
        return ports, possible

    root = reach((1 << size) - 1, (1 << len(pairs)) - 1)
    states = len(table)
    for i, (a, b) in enumerate(pairs):
        states += len(waiting[i])
        if states > _MAX_STATES:
            raise ResourceLimitError(
                f"a vertex of degree {size} has too many pairings of its edges for the line-graph "
                'ZDD. Forbid more turns, or do without turn queries: method="frontier".'
            )
        for ports, possible in sorted(waiting[i]):
            low = reach(ports, possible ^ 1 << i)
            levels[i][ports, possible] = (
                low,
                reach(ports ^ 1 << a ^ 1 << b, possible & ~excluded[i]),
            )

    node_of = {(0, 0): len(table) - 1}
    for i in reversed(range(len(pairs))):
        for state, children in levels[i].items():
            low_node, high_node = (node_of.get(child, 0) for child in children)
            if high_node:
                table.append((first_variable + i, low_node, high_node))
            node_of[state] = len(table) - 1 if high_node else low_node
    return bool(node_of.get(root))


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
