"""What every way of counting circuits offers, and what it is given."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.limits import Limits
from eulerzdd.runtime import cluster
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.journal import Checkpoint, Journal
from eulerzdd.runtime.progress import Report
from eulerzdd.units import format_seconds

__all__ = ["Context", "Counter"]

_DAY = 86_400


@dataclass(frozen=True)
class Context:
    """Where a count runs: under which limits, on which Dask client, with which checkpoint."""

    limits: Limits
    client: Any = None
    checkpoint: Checkpoint | None = None

    @property
    def threads(self) -> int:
        return self.limits.cores if self.client is None else cluster.threads(self.client)

    def journal(self, method: str, ends: Ints) -> Journal:
        return Journal() if self.checkpoint is None else self.checkpoint.journal(method, ends)

    def has_begun(self, method: str, ends: Ints) -> bool:
        """Whether the checkpoint holds work by this method, which is then worth going on with."""
        return self.journal(method, ends).begun

    def has_time_for(self, cost: Cost) -> bool:
        """Whether the work takes at most a day, or with a checkpoint a year."""
        days = 1 if self.checkpoint is None else 365
        return cost.seconds <= _DAY or cost.seconds <= days * _DAY * self.threads

    def admit_time(self, what: str, cost: Cost, advice: str) -> None:
        if not self.has_time_for(cost):
            raise ResourceLimitError(
                f"{what} is predicted to have {cost.size} and to take about "
                f"{format_seconds(cost.seconds / self.threads)}; the limit is a day, or a year for "
                f"count_trails of a graph with checkpoint= and no rule. {advice}"
            )


class Counter(Protocol):
    """A planned count of the circuits of one connected, even graph without loops."""

    method: str
    cost: Cost

    def count(self, context: Context, report: Report) -> int: ...
