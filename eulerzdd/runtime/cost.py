"""What a piece of work is predicted to take."""

from __future__ import annotations

from dataclasses import dataclass

from eulerzdd.units import format_bytes, format_seconds

__all__ = ["Cost"]


@dataclass(frozen=True)
class Cost:
    """A prediction for one thread. It comes from the graph alone, never from a clock."""

    seconds: float
    memory: float  # bytes
    size: str  # what makes the work that large, in words

    def __str__(self) -> str:
        memory = f"{format_bytes(self.memory)} and " if self.memory else ""
        return f"{self.size}: about {memory}{format_seconds(self.seconds)}"
