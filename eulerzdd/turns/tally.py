"""How many trails take each turn."""

from __future__ import annotations

from typing import Any

from eulerzdd.labels import Step

__all__ = ["TurnCounts", "reverse"]


def reverse(step: Step) -> Step:
    """The same edge, walked the other way."""
    return (step[1], step[0], *step[2:])


class TurnCounts(dict[tuple[Step, Step], int]):
    """A dict from each turn to the number of trails that take it.

    An undirected turn is stored once, and can be looked up in either direction.
    """

    directed = False

    def __missing__(self, turn: tuple[Step, Step]) -> int:
        if turn not in self:
            raise KeyError(turn)
        return self[self._reversed(turn)]

    def __contains__(self, turn: object) -> bool:
        return super().__contains__(turn) or super().__contains__(self._reversed(turn))

    def get(self, turn: tuple[Step, Step], default: Any = None) -> Any:
        return self[turn] if turn in self else default  # noqa: SIM401

    def _reversed(self, turn: Any) -> Any:
        try:
            a, b = turn
            return turn if self.directed else (reverse(b), reverse(a))
        except (TypeError, ValueError, LookupError):
            return turn
