"""The one object that controls a run: memory, threads, deadline, progress, client, checkpoint."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral, Real
from time import monotonic
from typing import TYPE_CHECKING, Any

from eulerzdd.errors import InputError, OutOfMemory, OutOfTime, ResourceLimitError
from eulerzdd.runtime import cluster
from eulerzdd.runtime.journal import Checkpoint, Journal
from eulerzdd.runtime.machine import free_memory, usable_cores
from eulerzdd.runtime.progress import Bar
from eulerzdd.units import format_bytes, format_seconds
from eulerzdd.wording import option, say

if TYPE_CHECKING:
    from eulerzdd.graph import Ints
    from eulerzdd.runtime.cost import Cost

__all__ = ["MORE_TIME", "Run"]

MORE_TIME = say("Raise {}.", option("max_seconds"))

_SHARE_OF_FREE = 0.8
_MAX_THREADS = 1024
_LARGEST_MACHINE = 4e12  # bytes
_DAY = 86_400
# Predictions can be wrong, so work is refused in advance only if it exceeds `max_memory` or
# `max_seconds` by at least this factor. Both limits are still enforced while the work runs.
_BENEFIT_OF_DOUBT = 2


@dataclass(eq=False)
class Run:
    """The limits of one call, and the places where its work runs. None stands for the default.

    The clock starts when the run is made. Methods that narrow a run give a new one.
    """

    max_memory: float | None = None
    threads: int | None = None
    progress: bool | None = None
    max_seconds: float | None = None
    client: Any = None
    checkpoint: Checkpoint | None = None

    def __post_init__(self) -> None:
        _check_positive("max_memory", self.max_memory, Real, "number of bytes")
        _check_positive("threads", self.threads, Integral, "integer")
        _check_positive("max_seconds", self.max_seconds, Real, "number")
        if self.client is not None:
            cluster.check_client(self.client)
        self._started = monotonic()
        self._deadline = self._started + float(self.max_seconds or math.inf)
        self._watchers: tuple[Callable[[], object], ...] = ()
        self._bar: Bar | None = None
        self._span = 0.0, 1.0  # where this work begins on the bar, and its length there

    def but(self, **changes: Any) -> Run:
        """Return a copy of this run with some fields changed. Its clock is not restarted."""
        changed = object.__new__(Run)
        vars(changed).update(vars(self), **changes)
        return changed

    def restarted(self) -> Run:
        """A run on this machine with the same limits, whose clock starts now."""
        return Run(self.max_memory, self.threads, self.progress, self.max_seconds)

    def __getstate__(self) -> dict[str, Any]:
        """Pickle only the limits and the time left. A deadline means nothing on another clock."""
        limits = ("max_memory", "threads", "progress", "max_seconds", "seconds_left")
        return {name: getattr(self, name) for name in limits}

    def __setstate__(self, state: dict[str, Any]) -> None:
        seconds_left = state.pop("seconds_left", math.inf)
        vars(self).update(vars(Run(**state)), _deadline=monotonic() + seconds_left)

    # Memory and threads

    @property
    def memory(self) -> int:
        """The bytes that may be used now."""
        if self.max_memory is None:
            return int(_SHARE_OF_FREE * free_memory())
        return int(min(self.max_memory, 2**62))

    @property
    def cores(self) -> int:
        """The threads that may be used on this machine."""
        return min(int(self.threads or usable_cores()), _MAX_THREADS)

    @property
    def workers(self) -> int:
        """The tasks that can run at once: on the cluster if there is one, else here."""
        return self.cores if self.client is None else cluster.threads(self.client)

    def require(self, what: str, needed: float, *ways_out: str) -> None:
        """Refuse work that is known to need more memory than it may use."""
        if needed > self.memory:
            raise self._short_of(f"{what} needs {format_bytes(needed)}, but", needed, ways_out)

    @contextmanager
    def guard(self, what: str, *ways_out: str) -> Iterator[int]:
        """Yield the bytes that the block may use, and turn its `MemoryError` into `OutOfMemory`."""
        memory = self.memory
        try:
            yield memory
        except MemoryError:
            raise self._short_of(f"{what} ran out of memory:", memory, ways_out) from None

    def _short_of(self, cause: str, needed: float, ways_out: tuple[str, ...]) -> OutOfMemory:
        limit = option("max_memory")
        if needed < free_memory():
            ways_out = (say("Raise {}.", limit), *ways_out)
        elif needed < _LARGEST_MACHINE:
            ways_out = ("It needs a machine with more free memory.", *ways_out)
        default = " (by default, most of the free memory)" * (self.max_memory is None)
        cause = say("{} {} is {}{}", cause, limit, format_bytes(self.memory), default)
        return OutOfMemory(cause, *ways_out)

    # Predicted work

    def admit(self, what: str, cost: Cost, *ways_out: str) -> None:
        """Refuse work that is predicted to need far too much memory or time.

        On a cluster, memory is Dask's to manage. Work may take a day, or a year with a checkpoint.
        """
        predicted = f"{what} is predicted to have {cost.size}"
        if self.client is None and cost.memory > _BENEFIT_OF_DOUBT * self.memory:
            cause = f"{predicted} and to need about {format_bytes(cost.memory)}, but"
            raise self._short_of(cause, cost.memory, ways_out)
        if cost.seconds <= min(self.max_seconds or _DAY, _DAY):
            return
        seconds = cost.seconds / self.workers
        predicted += f" and to take about {format_seconds(seconds)}"
        if seconds > _DAY * (1 if self.checkpoint is None else 365):
            limit = "a day" if self.checkpoint is None else "a year"
            raise ResourceLimitError(f"{predicted}; the limit is {limit}", *ways_out)
        if self.max_seconds and seconds > 5 * _BENEFIT_OF_DOUBT * self.max_seconds:
            raise OutOfTime(predicted, MORE_TIME, *ways_out)

    def admits(self, cost: Cost) -> bool:
        """Whether `admit` would let work of this cost begin."""
        try:
            self.admit("", cost)
        except ResourceLimitError:
            return False
        return True

    def depends_on_machine(self, refusal: ResourceLimitError) -> bool:
        """Whether the same call might have succeeded with more free memory, or more speed."""
        is_short_of_memory = isinstance(refusal, OutOfMemory) and self.max_memory is None
        return is_short_of_memory or isinstance(refusal, OutOfTime)

    # The deadline

    @property
    def seconds_used(self) -> float:
        """The time since the run was made. All work reads the clock through its run."""
        return monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - monotonic(), 0)

    def check(self) -> None:
        """Raise `OutOfTime` if the deadline has passed. Kernels call this twenty times a second."""
        if monotonic() >= self._deadline:
            seconds = format_seconds(self.max_seconds or 0)
            raise OutOfTime(f"the work was not done in {seconds}", MORE_TIME)
        for watcher in self._watchers:
            watcher()

    @contextmanager
    def timing_out(self, cause: str, *ways_out: str) -> Iterator[None]:
        """Reword the `OutOfTime` that the block raises at the deadline, to say what was not done.

        `cause` is the new message. A ``{}`` in it is filled with the time allowed.
        """
        try:
            yield
        except OutOfTime:
            if self.seconds_left:  # the work was refused beforehand, and has said why
                raise
            cause = say(cause, format_seconds(self.max_seconds or 0))
            raise OutOfTime(cause, MORE_TIME, *ways_out) from None

    def lasting(self, seconds: float) -> Run:
        """This run with its deadline `seconds` from now."""
        return self.but(_deadline=monotonic() + seconds)

    def watched(self, watcher: Callable[[], object]) -> Run:
        """This run, with `watcher` called at each `check`. It may raise to end the work."""
        return self.but(_watchers=(*self._watchers, watcher))

    def expire(self) -> None:
        """End all work that checks this run, on any thread."""
        self._deadline = -math.inf

    # Progress

    @contextmanager
    def showing(self, title: str) -> Iterator[Run]:
        """Open a progress bar, and yield a run that reports to it. An open bar is reused."""
        if self._bar is not None or self.progress is False:
            yield self
            return
        with Bar(title, self.progress) as bar:
            yield self.but(_bar=bar)

    def report(self, fraction: float, remark: Callable[[], str] | None = None) -> None:
        """Show the `fraction` of the work that is done, with a `remark`, and then call `check`."""
        self.show(fraction, remark)
        self.check()

    def show(self, fraction: float, remark: Callable[[], str] | None = None) -> None:
        """Move the bar without calling `check`. Watchers use this, since `check` calls them."""
        if self._bar is not None:
            self._bar.show(self._span[0] + fraction * self._span[1], remark)

    def part(self, begin: float, length: float) -> Run:
        """Return a run for a part of the work, which fills `length` of the bar from `begin` on."""
        before, whole = self._span
        return self.but(_span=(before + begin * whole, length * whole))

    def quiet(self) -> Run:
        """This run on this machine alone, with no progress bar and no watcher."""
        return self.but(progress=False, client=None, checkpoint=None, _bar=None, _watchers=())

    # The checkpoint

    def journal(self, method: str, ends: Ints) -> Journal:
        """Where a count by `method` of the graph with these edges keeps its state."""
        return Journal() if self.checkpoint is None else self.checkpoint.journal(method, ends)


def _check_positive(name: str, value: Any, kind: type, noun: str) -> None:
    if value is not None and not (isinstance(value, kind) and float(value) > 0):  # type: ignore[arg-type]
        raise InputError(f"{name} must be a positive {noun}, not {value!r}")
