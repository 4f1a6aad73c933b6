"""Worker processes, for libraries that cannot be interrupted or that abort when memory runs out.

A worker starts on first use and is kept. Each call has one to itself, so threads do not wait for
each other. It is a fresh interpreter, never a fork, and imports nothing of the caller's script.
"""

from __future__ import annotations

import atexit
import os
import resource
import signal
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import _eulerzdd
from _eulerzdd import runtime as kernels

from eulerzdd.errors import CrashError, ResourceLimitError
from eulerzdd.runtime.machine import own_memory, peak_memory
from eulerzdd.runtime.run import Run
from eulerzdd.wording import option, say

__all__ = ["call", "serve", "stream"]

T = TypeVar("T")

_BOOT = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from eulerzdd.runtime.worker import serve; serve(int(sys.argv[1]), int(sys.argv[2]))"
)
# Where this package was found, in case that was the working directory and it changes.
_HOMES = [
    str(Path(__file__).absolute().parents[2]),
    str(Path(_eulerzdd.__file__).absolute().parent),
]
# OpenMP threads that spin while they wait are many times slower on a busy machine. Their stacks are
# kept small, because they count against the memory limit.
_OPENMP = {"OMP_WAIT_POLICY": "passive", "OMP_STACKSIZE": "512K"}
_MAX_IDLE = 4
# Graphillion never returns memory, so a worker that has grown past this is replaced.
_RETIRE_BYTES = 150_000_000
# Graphillion recurses once for each variable.
_STACK_BYTES = 100_000_000
# If a dead worker's standard error has one of these phrases, it ran out of memory. They come from
# `report_lack_of_memory` and from the libraries.
_OUT_OF_MEMORY = (
    "out of memory",
    "bad_alloc",
    "unable to allocate",
    "cannot allocate",
    "memory allocation failed",
    "memory overflow",
    "thread creation failed",
)

_idle: list[_Worker] = []


class _End(NamedTuple):
    """A worker's last message for a call: any error, and whether the worker can be reused."""

    error: Exception | None
    reusable: bool


class _Worker:
    def __init__(self) -> None:
        import subprocess
        from multiprocessing.connection import Pipe

        self.connection, theirs = Pipe()
        path = [*sys.path, *_HOMES]
        with theirs:
            # In a session of its own it does not get the terminal's Ctrl-C: the caller stops it.
            self.process = subprocess.Popen(
                [sys.executable, "-c", _BOOT, str(theirs.fileno()), str(os.getpid()), *path],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
                env={**os.environ, **_OPENMP},
            )

    def stop(self) -> str:
        """End the process, and return what it wrote to standard error."""
        self.process.kill()
        self.connection.close()
        return self.process.communicate()[1].decode(errors="replace")

    def cause_of_death(self) -> Exception:
        """Make the exception that explains why the process ended, from its exit code and output."""
        code = self.process.wait()
        last_words = self.stop().strip()
        if "Recursion Limit" in last_words:
            return ResourceLimitError(
                "Graphillion recurses through at most 8,192 turns, too few to bring these sets "
                "into one order",
                "Build both from the same graph object.",
            )
        if any(sign in last_words.lower() for sign in _OUT_OF_MEMORY):
            return MemoryError()
        if code == -signal.SIGKILL:
            return ResourceLimitError(
                "the worker process was killed, perhaps by the system for want of memory",
                say("If memory was the cause, try again with a lower {}.", option("max_memory")),
            )
        how = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"status {code}"
        return CrashError(f"the worker process crashed with {how}. {last_words}".rstrip())


def call(function: Callable[..., T], *arguments: object, run: Run, imports: str) -> T:
    """Call a module's function in a worker, within the run's memory and deadline.

    The module `imports` is loaded before the memory limit applies. Passing that limit raises
    `MemoryError`, for `Run.guard` to explain.
    """
    (result,) = stream(_once, function, arguments, run=run, imports=imports)
    return result  # type: ignore[no-any-return]


def _once(function: Callable[..., Any], arguments: tuple[object, ...]) -> Iterator[Any]:
    yield function(*arguments)


def stream(
    generator: Callable[..., Iterator[T]], *arguments: object, run: Run, imports: str
) -> Generator[T, None, None]:
    """Run a generator in a worker, as `call` runs a function, and yield its items as they come.

    Closing this iterator early kills the worker.
    """
    run.check()
    worker = _take_worker()
    try:
        worker.connection.send((generator, arguments, run.memory, imports))
        while True:
            while not worker.connection.poll(0.05):
                run.check()
            if isinstance(message := worker.connection.recv(), _End):
                break
            yield message
    except (EOFError, ConnectionError):
        raise worker.cause_of_death() from None
    except BaseException:
        worker.stop()
        raise
    if message.reusable and len(_idle) < _MAX_IDLE:
        _idle.append(worker)
    else:
        worker.stop()
    if message.error is not None:
        raise message.error


def _take_worker() -> _Worker:
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if worker.process.poll() is None:
            return worker
        worker.stop()


@atexit.register
def _stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def _disown_idle() -> None:
    """In a forked child, forget the idle workers without stopping them: they are the parent's."""
    while _idle:
        worker = _idle.pop()
        worker.process.returncode = 0
        worker.connection.close()


os.register_at_fork(after_in_child=_disown_idle)


def serve(descriptor: int, parent: int) -> None:
    """The worker's side: answer calls until the connection closes or the parent ends."""
    from multiprocessing.connection import Connection

    kernels.exit_with_parent(parent)
    _set_limit(resource.RLIMIT_CORE, 0)
    _set_limit(resource.RLIMIT_STACK, _STACK_BYTES)
    inherited = resource.getrlimit(resource.RLIMIT_DATA)[0]
    connection: Connection[Any, Any] = Connection(descriptor)
    while True:
        generator, arguments, memory, imports = connection.recv()
        error = None
        try:
            __import__(imports)
            if held := own_memory("VmData"):  # the cap comes on top of what is already held
                _set_limit(resource.RLIMIT_DATA, held + memory)
            kernels.report_lack_of_memory()
            for item in generator(*arguments):
                connection.send(item)
        except Exception as raised:
            error = raised
        _set_limit(resource.RLIMIT_DATA, inherited)
        connection.send(_End(error, error is None and peak_memory() < _RETIRE_BYTES))


def _set_limit(kind: int, value: int) -> None:
    """Set a soft resource limit, at most to the hard one.

    If the system refuses, as macOS does for the stack, the work goes on without the limit.
    """
    hard = resource.getrlimit(kind)[1]
    with suppress(ValueError, OSError):
        soft = value if hard == resource.RLIM_INFINITY else min(value, hard)
        resource.setrlimit(kind, (soft, hard))
