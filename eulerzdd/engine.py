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

    Planning has two passes. The constructor makes a first prediction, and must be cheap. Then,
    unless a favoured offer has been taken, the planner lets each offer `refine` its plan. It bounds
    that effort by what the other offers would cost.
    """

    method: ClassVar[str]
    backend: str | None = None
    is_parallel: ClassVar[bool] = True  # whether `cost.seconds` is divided among the threads

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        """Say why the engine cannot serve the request, or return None if it can.

        The text follows the engine's name in a sentence, as in "takes directed graphs only".
        """
        return None

    @classmethod
    def offers(cls, request: Request, run: Run) -> Sequence[Engine[T]]:
        """Make the engine's offers: usually one, or one for each back end.

        There is none if the engine declines, as it does when an attempt has no hope of being quick.
        """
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
        """Improve the plan, with a search effort in proportion to `horizon` seconds of work."""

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
        return say("does not keep track of single turns, so it cannot serve {}", option("allow"))
    return None


def objection_unless_digraph(request: Request) -> str | None:
    """The objection of an engine that takes only directed graphs without a rule."""
    if request.rule is not None:
        return say("serves {} only if the rule forces an orientation", option("allow"))
    return None if request.problem.graph.directed else "takes directed graphs only"
