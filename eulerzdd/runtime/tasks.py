"""Independent tasks on threads or on a Dask cluster, with their results in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import Any, TypeVar

from eulerzdd.runtime.run import Run

__all__ = ["run_tasks"]

T = TypeVar("T")


def run_tasks(task: Callable[[Any, Run], T], items: Iterable[Any], run: Run) -> Iterator[T]:
    """Yield ``task(item, run)`` for each item, until the run's deadline.

    A task must check the run that it is given: that is how Ctrl-C, or closing this iterator,
    ends it.
    """
    workers, client, theirs = run.workers, run.client, run.quiet()
    executor = ThreadPoolExecutor(workers) if client is None else client.get_executor(pure=False)
    submitted = (executor.submit(task, item, theirs) for item in items)
    pending: deque[Future[T]] = deque()
    try:
        while True:
            pending += islice(submitted, 4 * workers - len(pending))
            if not pending:
                return
            while not wait([pending[0]], 0.05).done:
                run.check()
            yield pending.popleft().result()
            run.check()
    finally:
        theirs.expire()
        for future in pending:
            future.cancel()
        executor.shutdown(wait=client is None)
