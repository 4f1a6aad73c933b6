"""The perfect matchings of each label's ports, built directly as ZDD nodes."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import chain, combinations

import numpy as np

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.problem import Turn
from eulerzdd.turns.rule import Conflict

__all__ = ["Label", "perfect_matchings"]

Label = tuple[list[int], list[Turn]]  # a vertex's ports, and its turns sorted in that port order
Pairs = tuple[tuple[int, int], ...]
Node = tuple[int, int, int]  # variable, low child, high child

# The most states for one label: a second or two of work, and some 100 MB. A larger constraint would
# make the search of step 5 hopeless anyway.
_MAX_STATES = 300_000
_STATES_PER_SECOND = 100_000
_MAX_ROWS = 4_000_000
_MAX_CONFLICT_TURNS = 1500


def perfect_matchings(
    labels: list[Label],
    conflict: Conflict | None,
    seconds: float = math.inf,
    check: Callable[[], object] = lambda: None,
) -> Ints:
    """The ZDD table of the sets of turns that pair all ports, with no two in `conflict`.

    The labels' turns, in order, are the variables. Work that is predicted to take well over
    `seconds` is refused. `check` is called for each label, and may raise.
    """
    table: list[Node] = list(TERMINALS)
    variable = sum(len(turns) for _, turns in labels)
    work = _STATES_PER_SECOND * seconds
    for ports, turns in reversed(labels):
        if len(ports) == 2 and turns:  # as in most labels, there is no choice
            variable -= 1
            table.append((variable, 0, len(table) - 1))
            continue
        check()
        place = {port: i for i, port in enumerate(ports)}
        pairs = tuple([(place[p], place[q]) for p, q in turns])
        work -= len(turns) ** 2 / 4 if conflict else 0
        if work < 0 or (conflict is not None and len(turns) > _MAX_CONFLICT_TURNS):
            raise _too_many_pairings(len(ports))
        clashes = () if conflict is None else _clashes(turns, conflict)
        if len(ports) <= 12:
            nodes = _remembered(len(ports), pairs, clashes)
        else:
            nodes = _matchings(len(ports), pairs, clashes, min(work, _MAX_STATES))
        work -= len(nodes) / 2
        if len(table) + len(nodes) > _MAX_ROWS:
            raise _too_many_pairings(max(len(ports) for ports, _ in labels))
        if not nodes:
            return np.array(TERMINALS, dtype=np.int32)
        # Chain the labels: this label's 1-terminal becomes the root of the labels after it.
        variable, shift = variable - len(turns), len(table) - len(TERMINALS)
        table += [(variable + i, low and low + shift, high + shift) for i, low, high in nodes]
    return np.fromiter(chain.from_iterable(table), np.int32, 3 * len(table)).reshape(-1, 3)


def _too_many_pairings(degree: int) -> ResourceLimitError:
    return ResourceLimitError(
        f"with degrees up to {degree}, there are too many ways to pair the edges at the vertices "
        "for the line-graph ZDD"
    )


def _clashes(turns: list[Turn], conflict: Conflict) -> Pairs:
    """List the index pairs of the turns that conflict, among those that share no port."""
    pairs = combinations(enumerate(turns), 2)
    return tuple((i, j) for (i, a), (j, b) in pairs if set(a).isdisjoint(b) and conflict(a, b))


def _matchings(
    size: int, pairs: Pairs, clashes: Pairs, max_states: float = _MAX_STATES
) -> list[Node]:
    """Build the ZDD of the perfect matchings of one label with `size` ports.

    Variable ``i`` matches the two ports ``pairs[i]``. No matching holds both variables of a pair in
    `clashes`. Return the table's rows without the terminals, or [] if there is no matching.
    """
    touching = [0] * size
    for i, (a, b) in enumerate(pairs):
        touching[a] |= 1 << i
        touching[b] |= 1 << i
    excluded = [touching[a] | touching[b] for a, b in pairs]
    for i, j in clashes:
        excluded[i] |= 1 << j

    # Top down, find the states. A state is two bit sets: the unmatched ports, and the pairs that
    # are still possible. It branches on its first possible pair. It is a dead end if no possible
    # pair covers its first unmatched port.
    State = tuple[int, int]
    levels: list[dict[State, tuple[State, State]]] = [{} for _ in pairs]
    waiting: list[set[State]] = [set() for _ in pairs]

    def reach(ports: int, possible: int) -> State:
        if ports and possible & touching[_lowest(ports)]:
            waiting[_lowest(possible)].add((ports, possible))
        return ports, possible

    root = reach((1 << size) - 1, (1 << len(pairs)) - 1)
    states = 0
    for i, (a, b) in enumerate(pairs):
        states += len(waiting[i])
        if states * (1 + len(pairs) // 500) > max_states:  # a state has a bit for each pair
            raise _too_many_pairings(size)
        for ports, possible in sorted(waiting[i]):
            low = reach(ports, possible ^ 1 << i)
            levels[i][ports, possible] = (
                low,
                reach(ports ^ 1 << a ^ 1 << b, possible & ~excluded[i]),
            )

    table: list[Node] = list(TERMINALS)
    # Bottom up, make a node for each state that can be completed by taking its pair.
    node_of = {(0, 0): 1}
    for i in reversed(range(len(pairs))):
        for state, children in levels[i].items():
            low_node, high_node = (node_of.get(child, 0) for child in children)
            if high_node:
                table.append((i, low_node, high_node))
            node_of[state] = len(table) - 1 if high_node else low_node
    return table[len(TERMINALS) :] if node_of.get(root) else []


_remembered = lru_cache(maxsize=256)(_matchings)


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
