"""Turns as the user sees them, two steps in a row, and as the engines do, two ports."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, TypeVar

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.problem import Problem, Turn
from eulerzdd.turns.tally import TurnCounts, reverse

__all__ = [
    "NO_TRAIL_PASSES",
    "Allow",
    "Conflict",
    "Number",
    "Rule",
    "TurnCost",
    "Turns",
    "as_number",
    "check_callable",
    "check_reverse",
]

T = TypeVar("T")
Allow = Callable[[Step, Step], object]
TurnCost = Callable[[Step, Step], Any]
Conflict = Callable[[Turn, Turn], bool]
Number = int | float | Fraction

_MAKERS = ("a_trail", "no_crossing", "turning_angle")

NO_TRAIL_PASSES = "every trail takes a turn that is not allowed"


@dataclass(frozen=True)
class Rule:
    """Which turns of the closed graph a trail may take, and which two at one vertex not both."""

    allows: Callable[[Turn], bool]
    conflict: Conflict | None = None


class Turns:
    """The turns of one problem on one graph."""

    def __init__(self, graph: LabelledGraph, problem: Problem) -> None:
        self._graph, self._problem = graph, problem
        self._directed = graph.structure.directed

    def steps(self, turn: Turn) -> tuple[Step, Step] | None:
        """The two steps of a pair of ports, or None if it only starts or ends a trail."""
        p, q = turn
        problem = self._problem
        if max(p, q) >= 2 * problem.graph.m:
            return None
        if p ^ 1 == q and not (problem.circuits and problem.graph.m == 1):
            return None  # a loop that follows itself is a circuit of its own
        if self._directed and not p & 1:
            p, q = q, p
        return self._graph.step_of[p ^ 1], self._graph.step_of[q]

    def ports(self, a: Step, b: Step) -> tuple[set[int], set[int]]:
        """The ports that step `a` can arrive at and `b` leave by: two each for undirected loops."""
        structure = self._graph.structure
        arrival, departure = self._dart(a) ^ 1, self._dart(b)
        if structure.vertex_at[arrival] != structure.vertex_at[departure]:
            raise InputError(f"{a!r}, {b!r} is not a turn: {b!r} does not start where {a!r} ends")
        if arrival == departure or self.steps((arrival, departure)) is None:
            raise InputError(f"{a!r}, {b!r} is not a turn: both steps take the same edge")

        def either_way(port: int) -> set[int]:
            return {port, port ^ 1} if structure.loops[port >> 1] and not self._directed else {port}

        return either_way(arrival), either_way(departure)

    def rule(self, allow: Allow) -> Rule:
        """The engines' view of `allow`, and of its method ``conflict`` if it has one."""
        check_callable("allow", allow)
        conflict = getattr(allow, "conflict", None)

        def allows(turn: Turn) -> bool:
            return self._ask("allow", lambda a, b: bool(allow(a, b)), turn, True)

        def in_conflict(one: Turn, other: Turn) -> bool:
            first, second = self.steps(one), self.steps(other)
            return bool(conflict and first and second and conflict(first, second))

        return Rule(allows, in_conflict if conflict else None)

    def costs(self, cost: TurnCost, turns: list[Turn]) -> list[Number]:
        """The cost of each turn: exact, or a float, which may be infinity."""
        check_callable("cost", cost)
        zero: Number = 0
        return [self._ask("cost", lambda a, b: as_number(cost(a, b), a, b), t, zero) for t in turns]

    def counts(self, turns: list[Turn], totals: list[int], trails: int) -> TurnCounts:
        """Every turn of the graph, with `totals` for the pairs of ports `turns`."""
        counts = TurnCounts()
        counts.directed = self._directed
        total_of = {frozenset(turn): total for turn, total in zip(turns, totals, strict=True)}
        for ports in self._graph.structure.ports:
            for i, p in enumerate(ports):
                for q in ports[i + 1 :]:
                    steps = self.steps((p, q))
                    if steps is None or (self._directed and not (p ^ q) & 1):
                        continue
                    if steps in counts and steps not in counts.keys():  # noqa: SIM118
                        steps = reverse(steps[1]), reverse(steps[0])
                    # Only a circuit of two loops takes a turn twice, and counts once.
                    total = counts.get(steps, 0) + total_of.get(frozenset((p, q)), 0)
                    counts[steps] = min(total, trails)
        return counts

    def _dart(self, step: Hashable) -> int:
        try:
            return self._graph.dart_of[tuple(step)]  # type: ignore[arg-type]
        except (KeyError, TypeError):
            form = "(u, v, key)" if self._graph.keyed else "(u, v)"
            raise InputError(f"{step!r} is not an edge of the graph; a step is {form}") from None

    def _ask(self, name: str, callback: Callable[[Step, Step], T], turn: Turn, default: T) -> T:
        steps = self.steps(turn)
        if steps is None:
            return default
        a, b = steps
        answer = callback(a, b)
        if not self._directed:
            check_reverse(name, a, b, answer, callback(reverse(b), reverse(a)))
        return answer


def check_reverse(name: str, a: Step, b: Step, answer: object, back: object) -> None:
    """Raise `ValueError` unless a callback said the same of an undirected turn both ways."""
    if not _agree(answer, back):
        raise InputError(
            f"{name} gives {answer!r} for the turn {a!r}, {b!r} but {back!r} for its "
            f"reverse {reverse(b)!r}, {reverse(a)!r}. In an undirected graph they are "
            "the same turn; use a directed graph to tell them apart."
        )


def check_callable(name: str, callback: object) -> None:
    if not callable(callback):
        raise InputTypeError(
            f"{name} must be a function of two steps, not {type(callback).__name__}"
        )
    made_by = getattr(callback, "__name__", None)
    if made_by in _MAKERS and callback.__module__ == "eulerzdd.rules":
        raise InputTypeError(
            f"rules.{made_by} takes the graph first: pass rules.{made_by}(G) as {name}"
        )


def _agree(x: object, y: object) -> bool:
    """Equal, but for the rounding of floats that were computed from the other end."""
    if isinstance(x, float) and isinstance(y, float):
        return math.isclose(x, y, rel_tol=1e-9, abs_tol=1e-12)
    return x == y


def as_number(value: Any, a: Step, b: Step) -> Number:
    if type(value) is int or (type(value) is float and value > -math.inf):
        return value
    if hasattr(value, "item") and not getattr(value, "ndim", 0):
        value = value.item()  # a NumPy scalar
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational) or (isinstance(value, Decimal) and value.is_finite()):
        return Fraction(value)
    if not isinstance(value, Real | Decimal):
        raise InputTypeError(f"the cost of the turn {a!r}, {b!r} is {value!r}, not a number")
    if not float(value) > -math.inf:
        raise InputError(
            f"the cost of the turn {a!r}, {b!r} is {'NaN' if math.isnan(value) else value}; "
            "give a finite number, or infinity to forbid the turn"
        )
    return float(value)
