"""`Rule` and `Prices`: the forms in which the engines see a rule and a cost."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Problem, Turn
from eulerzdd.runtime.run import Run
from eulerzdd.turns.grid import Answers, Grid, ask_in_batches

__all__ = ["NO_TRAIL_PASSES", "Conflict", "Prices", "Rule"]

Conflict = Callable[[Turn, Turn], bool]

NO_TRAIL_PASSES = "every trail takes a turn that is not allowed"


@dataclass(frozen=True, eq=False)
class Rule:
    """Which turns a trail may take, and which two turns at one vertex it may not both take.

    A ready-made rule may also set `ring`, `kinds` or `obstacle`. With those, a trail can be
    constructed, or ruled out, without a search.

    Attributes
    ----------
    ask
        Takes two arrays of ports, and says whether each turn between them is allowed. It is never
        asked about the closing edge.
    conflict
        Whether two turns exclude each other.
    ring
        Each port's place round its vertex, if the rule is just that no two turns cross.
    kinds
        A number for each port, if the rule is just that no turn joins two ports of one kind.
    obstacle
        The reason why no trail obeys the rule, if that is known in advance.
    """

    problem: Problem
    ask: Answers
    conflict: Conflict | None = None
    ring: Ints | None = None
    kinds: Ints | None = None
    obstacle: str | None = None
    found: dict[str, Any] = field(default_factory=dict, init=False)  # a cache of derived results

    def allowed(self, run: Run) -> NDArray[np.bool_]:
        """Whether each turn of the problem's `Grid` is allowed. The rule is asked only once."""
        if "allowed" not in self.found:
            grid = self.grid
            grid.admit(run)
            allowed, real = np.ones(len(grid.p), dtype=np.bool_), grid.real
            allowed[real] = ask_in_batches("the rule", self.ask, grid.p[real], grid.q[real], run)
            self.found["allowed"] = allowed
        answers: NDArray[np.bool_] = self.found["allowed"]
        return answers

    def allows(self, run: Run) -> Callable[[Turn], bool]:
        """A function that says of one turn whether it is allowed."""
        is_forbidden = ~self.allowed(run)
        p, q = self.grid.p[is_forbidden].tolist(), self.grid.q[is_forbidden].tolist()
        forbidden = {*zip(p, q, strict=True), *zip(q, p, strict=True)}
        return lambda turn: turn not in forbidden

    @cached_property
    def grid(self) -> Grid:
        return Grid(self.problem)


@dataclass(frozen=True, eq=False)
class Prices:
    """The costs of turns. `of` takes two arrays of ports, and gives the cost of each turn.

    Infinity forbids a turn. `kinds` is set only for a cost like that of U-turns. It gives each port
    a number, and a turn costs 1 if its two ports have the same number, else 0.
    """

    of: Answers
    kinds: Ints | None = None
