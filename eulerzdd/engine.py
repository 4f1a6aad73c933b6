"""What the planner asks of an exact engine, and what the engine answers."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from eulerzdd.problem import Problem
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.turns.rule import Rule
from eulerzdd.wording import option, say

__all__ = ["Engine", "Request", "objection_unless_digraph", "objection_unless_plain"]

T = TypeVar("T", covariant=True)


@dataclass(frozen=True, eq=False)
class Request:
    """A problem, the rule that its trails obey, and the engine that the caller named.

    Finite `seconds` make it an *attempt*: the caller has another way to its answer, and wants
    exact work only if that is predicted to be this quick.
    """

    problem: Problem
    rule: Rule | None = None
    method: str = "auto"
    backend: str = "auto"
    seconds: float = math.inf

    @property
    def is_attempt(self) -> bool:
        return self.seconds < math.inf


class Engine(ABC, Generic[T]):
    """One way to an exact answer. An instance is an *offer*: planned work that has not begun.

    Planning has two rounds. Making the instance is a first look, which must be cheap. If no offer
    `is_favoured`, each may `refine` its plan, knowing what the others would cost.
    """

    method: ClassVar[str]
    backend: str | None = None
    is_parallel: ClassVar[bool] = True  # whether more threads share out its `cost.seconds`

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        """Why the engine cannot serve the request, as the rest of a sentence that names it."""
        return None

    @classmethod
    def offers(cls, request: Request, run: Run) -> Sequence[Engine[T]]:
        """The engine's offers: one, or one for each back end, or none for a hopeless attempt."""
        return [cls(request, run)]

    @abstractmethod
    def __init__(self, request: Request, run: Run) -> None: ...

    @property
    @abstractmethod
    def cost(self) -> Cost: ...

    @property
    def is_favoured(self) -> bool:
        """Whether to take this offer without asking the engines that come after it."""
        return False

    def refine(self, horizon: float) -> None:
        """Plan with the effort that work of `horizon` seconds deserves."""

    def has_begun(self, run: Run) -> bool:
        """Whether the run's checkpoint holds some of this work."""
        return False

    @abstractmethod
    def execute(self, run: Run) -> T:
        """Do the work within the run's limits, or raise `ResourceLimitError`."""


def objection_unless_plain(request: Request) -> str | None:
    """The objection of an engine that takes only undirected graphs without a rule."""
    if request.problem.graph.directed:
        return "takes undirected graphs only"
    if request.rule is not None:
        return say("merges turns, so it cannot serve {}", option("allow"))
    return None


def objection_unless_digraph(request: Request) -> str | None:
    """The objection of an engine that takes only directed graphs without a rule."""
    if request.rule is not None:
        return say("serves {} only if the rule forces an orientation", option("allow"))
    return None if request.problem.graph.directed else "takes directed graphs only"
