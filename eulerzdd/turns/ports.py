"""Asks a rule or a cost about many turns at once."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.problem import Problem
from eulerzdd.turns.callbacks import as_number, check_callable, check_reverse
from eulerzdd.turns.u_turns import far_ends, no_u_turn, u_turn

__all__ = ["Answers", "PortRule", "answers", "ring_of"]

# For the turns that arrive by the ports of one array and leave by those of another.
Answers = Callable[[Ints, Ints], Sequence[Any] | NDArray[Any]]


class PortRule:
    """A ready-made rule or cost. It knows its graph, and so can answer for arrays of ports."""

    @property
    def made_for(self) -> LabelledGraph:
        raise NotImplementedError

    def of_ports(self, p: Ints, q: Ints) -> NDArray[Any]:
        raise NotImplementedError

    @property
    def ring(self) -> Ints | None:
        """Each port's place round its vertex, if the rule is just that no two turns cross."""
        return None

    def ports(self, a: Step, b: Step) -> tuple[int, int]:
        """The port by which a turn arrives, and the port by which it leaves."""
        dart_of = self.made_for.dart_of
        try:
            arriving, leaving = dart_of[a] ^ 1, dart_of[b]
        except KeyError as step:
            raise InputError(
                f"{step} is not a step of the graph that the rule was made for"
            ) from None
        if a[1] != b[0]:
            raise InputError(f"{a!r} then {b!r} is not a turn: the steps do not meet")
        return arriving, leaving

    def own_ports(self, graph: LabelledGraph) -> Ints | None:
        """This rule's number for each port of `graph`, or None if it was made for another graph."""
        own = self.made_for
        mine, theirs = own.structure, graph.structure
        if (mine.m, mine.directed, own.keyed) != (theirs.m, theirs.directed, graph.keyed):
            return None
        if (
            np.array_equal(mine.ends, theirs.ends)
            and tuple(own.nodes) == tuple(graph.nodes)
            and (not own.keyed or tuple(own.keys) == tuple(graph.keys))
        ):
            return np.arange(2 * mine.m, dtype=np.int32)
        darts = np.array([own.dart_of.get(step, -1) for step in graph.step_of[::2]], dtype=np.int32)
        return None if (darts < 0).any() else np.column_stack([darts, darts ^ 1]).reshape(-1)


def ring_of(allow: object, graph: LabelledGraph) -> Ints | None:
    """Each port's place round its vertex, if `allow` is `rules.no_crossing` for this graph."""
    if not isinstance(allow, PortRule) or allow.ring is None:
        return None
    ports = allow.own_ports(graph)
    return None if ports is None else allow.ring[ports]


def answers(
    name: str, callback: Callable[[Step, Step], Any], graph: LabelledGraph, problem: Problem
) -> Answers:
    """The answers of the rule "allow" as truth values, or of the "cost" as numbers."""
    check_callable(name, callback)

    def plain(values: NDArray[Any]) -> NDArray[Any]:
        return values.astype(np.bool_) if name == "allow" else values

    if callback is no_u_turn or callback is u_turn:
        far = far_ends(problem)
        return lambda p, q: plain(((far[p] == far[q]) == (callback is u_turn)).astype(np.int64))
    if isinstance(callback, PortRule) and (own := callback.own_ports(graph)) is not None:
        return lambda p, q: plain(callback.of_ports(own[p], own[q]))

    def ask(p: Ints, q: Ints) -> list[Any]:
        first, second = graph.steps((p ^ 1).tobytes()), graph.steps(q.tobytes())
        values = list(map(callback, first, second))
        if name == "allow":
            return list(map(bool, values))
        kinds = set(map(type, values))
        if kinds == {int} or (kinds <= {int, float} and all(v > -math.inf for v in values)):
            return values
        return list(map(as_number, values, first, second))

    def ask_both_ways(p: Ints, q: Ints) -> list[Any]:
        values, back = ask(p, q), ask(q, p)
        if values != back:
            turns = zip(graph.steps((p ^ 1).tobytes()), graph.steps(q.tobytes()), strict=True)
            for (a, b), value, other in zip(turns, values, back, strict=True):
                check_reverse(name, a, b, value, other)
        return values

    return ask if graph.structure.directed else ask_both_ways
