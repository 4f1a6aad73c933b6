"""Translates between the user's turns, which are two steps, and the engines', which are two ports.

A rule or a cost is any function of two steps. A ready-made one also has an attribute ``as_rule`` or
``as_prices``. That function takes the `Turns` and returns the engines' form directly, or None if
the rule or cost must be called turn by turn after all.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.problem import Problem, Turn
from eulerzdd.turns.grid import Answers
from eulerzdd.turns.rule import Conflict, Prices, Rule
from eulerzdd.turns.tally import TurnCounts, reverse

__all__ = ["Allow", "Number", "TurnCost", "Turns", "as_number"]

Allow = Callable[[Step, Step], object]
TurnCost = Callable[[Step, Step], Any]
Number = int | float | Fraction


class Turns:
    """Converts turns, rules and costs between steps and ports, for one problem on one graph."""

    def __init__(self, graph: LabelledGraph, problem: Problem) -> None:
        self.graph, self.problem = graph, problem
        self._directed = graph.structure.directed

    def steps(self, turn: Turn) -> tuple[Step, Step] | None:
        """Convert a pair of ports to two steps, or to None if the pair is no turn of the graph.

        A pair with a port of the closing edge is none: it only starts or ends a trail.
        """
        p, q = turn
        problem = self.problem
        if max(p, q) >= 2 * problem.graph.m:
            return None
        if p ^ 1 == q and not (problem.circuits and problem.graph.m == 1):
            return None  # a loop that follows itself is a circuit of its own
        if self._directed and not p & 1:
            p, q = q, p
        return self.graph.step_of[p ^ 1], self.graph.step_of[q]

    def ports(self, a: Step, b: Step) -> tuple[set[int], set[int]]:
        """Return the ports that step `a` can arrive at, and those that step `b` can leave by.

        Each set has one port, or two if its step is an undirected loop.
        """
        structure = self.graph.structure
        arrival, departure = self._dart(a) ^ 1, self._dart(b)
        if structure.vertex_at[arrival] != structure.vertex_at[departure]:
            raise InputError(f"{a!r}, {b!r} is not a turn: {b!r} does not start where {a!r} ends")
        if arrival == departure or self.steps((arrival, departure)) is None:
            raise InputError(f"{a!r}, {b!r} is not a turn: both steps take the same edge")

        def either_way(port: int) -> set[int]:
            return {port, port ^ 1} if structure.loops[port >> 1] and not self._directed else {port}

        return either_way(arrival), either_way(departure)

    def rule(self, allow: Allow) -> Rule:
        """The engines' form of `allow`, and of its method ``conflict`` if it has one."""
        ready: Rule | None = self._ready_made("allow", allow, "as_rule")
        return ready or Rule(self.problem, self._asking("allow", allow), self._conflict(allow))

    def _conflict(self, allow: Allow) -> Conflict | None:
        """The method ``conflict`` of `allow` as a function of ports, if there is one."""
        if (conflict := getattr(allow, "conflict", None)) is None:
            return None

        def in_conflict(one: Turn, other: Turn) -> bool:
            first, second = self.steps(one), self.steps(other)
            return bool(first and second and conflict(first, second))

        return in_conflict

    def prices(self, cost: TurnCost) -> Prices:
        """The engines' form of `cost`."""
        ready: Prices | None = self._ready_made("cost", cost, "as_prices")
        return ready or Prices(self._asking("cost", cost))

    def ask(self, ask: Answers, turns: Ints, default: Any) -> list[Any]:
        """The answer for each row of two ports, and `default` for a row that is no turn."""
        is_turn = [self.steps((p, q)) is not None for p, q in turns.tolist()]
        p, q = turns[np.array(is_turn, dtype=np.bool_)].T
        if self._directed:
            p, q = np.where(p & 1, p, q), np.where(p & 1, q, p)
        answers = iter(ask(p, q))
        return [next(answers) if real else default for real in is_turn]

    def costs(self, cost: TurnCost, turns: Ints) -> list[Number]:
        """Return the cost of each row of two ports, exactly as calling `cost` gives it.

        A ready-made cost's array form is not used, since it may round differently.
        """
        self.prices(cost)  # which checks that it is a cost
        return self.ask(self._asking("cost", cost), turns, 0)

    def counts(self, turns: list[Turn], totals: list[int], trails: int) -> TurnCounts:
        """Build the `TurnCounts` of all turns of the graph, for a set of `trails` trails.

        `totals[i]` trails take the pair of ports `turns[i]`. Pairs that are not listed count 0.
        """
        counts = TurnCounts()
        counts.directed = self._directed
        total_of = {frozenset(turn): total for turn, total in zip(turns, totals, strict=True)}
        for ports in self.graph.structure.ports:
            for i, p in enumerate(ports):
                for q in ports[i + 1 :]:
                    steps = self.steps((p, q))
                    if steps is None or (self._directed and not (p ^ q) & 1):
                        continue
                    if steps in counts and steps not in counts.keys():  # noqa: SIM118
                        steps = reverse(steps[1]), reverse(steps[0])
                    # Only a circuit of two loops takes the same turn twice. The cap counts it once.
                    total = counts.get(steps, 0) + total_of.get(frozenset((p, q)), 0)
                    counts[steps] = min(total, trails)
        return counts

    def _dart(self, step: Hashable) -> int:
        try:
            return self.graph.dart_of[tuple(step)]  # type: ignore[arg-type]
        except (KeyError, TypeError):
            form = "(u, v, key)" if self.graph.keyed else "(u, v)"
            raise InputError(f"{step!r} is not an edge of the graph; a step is {form}") from None

    def _ready_made(self, name: str, callback: object, maker: str) -> Any:
        """Return the engines' form of a ready-made rule or cost, or None for any other function."""
        if not callable(callback):
            kind = type(callback).__name__
            raise InputTypeError(f"{name} must be a function of two steps, not {kind}")
        # A wrapper copies the attributes of what it wraps, but may answer otherwise.
        make = None if hasattr(callback, "__wrapped__") else getattr(callback, maker, None)
        return make and make(self)

    def _asking(self, name: str, callback: Callable[[Step, Step], Any]) -> Answers:
        """Wrap a function of two steps so that it answers for arrays of ports.

        `name` is "allow" for a rule, which gives truth values, or "cost", which gives numbers. An
        undirected turn is asked in both directions, and the two answers must agree.
        """
        graph = self.graph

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
                    _check_reverse(name, a, b, value, other)
            return values

        return ask if self._directed else ask_both_ways


def _check_reverse(name: str, a: Step, b: Step, answer: object, back: object) -> None:
    """Raise `ValueError` unless a callback said the same of an undirected turn both ways."""
    if not _agree(answer, back):
        raise InputError(
            f"{name} gives {answer!r} for the turn {a!r}, {b!r} but {back!r} for its "
            f"reverse {reverse(b)!r}, {reverse(a)!r}. In an undirected graph they are "
            "the same turn",
            "Use a directed graph to tell them apart.",
        )


def _agree(x: object, y: object) -> bool:
    """Whether two answers are equal. Floats may differ by rounding."""
    if isinstance(x, float) and isinstance(y, float):
        return math.isclose(x, y, rel_tol=1e-9, abs_tol=1e-12)
    return x == y


def as_number(value: Any, a: Step, b: Step) -> Number:
    """The cost `value` of the turn from `a` to `b` as an int, a float or a fraction."""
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
