"""Independent tasks on threads or on a Dask cluster, with their results in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from copy import copy
from itertools import islice
from typing import Any, TypeVar

from eulerzdd.runtime.context import Context
from eulerzdd.runtime.deadline import Deadline

__all__ = ["run_tasks"]

T = TypeVar("T")


def run_tasks(
    task: Callable[[Any, Deadline], T],
    items: Iterable[Any],
    context: Context,
    deadline: Deadline,
    waiting: Callable[[], object],
) -> Iterator[T]:
    """``task(item, deadline)`` for each item, until `OutOfTime`. `waiting` is called now and then.

    Tasks must check their deadline: that is how Ctrl-C, or closing this iterator, ends them.
    """
    threads, client, theirs = context.threads, context.client, copy(deadline)
    executor = ThreadPoolExecutor(threads) if client is None else client.get_executor(pure=False)
    submitted = (executor.submit(task, item, theirs) for item in items)
    pending: deque[Future[T]] = deque()
    try:
        while True:
            pending += islice(submitted, 4 * threads - len(pending))
            if not pending:
                return
            while not wait([pending[0]], 0.05).done:
                deadline.check()
                waiting()
            yield pending.popleft().result()
            waiting()
    finally:
        theirs.expire()
        for future in pending:
            future.cancel()
        executor.shutdown(wait=client is None)
