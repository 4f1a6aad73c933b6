"""What the counters ask of a Dask client. Scheduling, retries and spilling are left to Dask."""

from __future__ import annotations

import math
import sys
from typing import Any

from eulerzdd.errors import InputTypeError, ResourceLimitError

__all__ = ["check_client", "gather", "memory_per_task", "threads"]


def check_client(client: object) -> None:
    # Whoever has a Client has imported its module, so Dask is never imported here.
    distributed = sys.modules.get("distributed")
    if distributed is None or not isinstance(client, distributed.Client):
        raise InputTypeError(
            f"client must be a dask.distributed.Client, not {type(client).__name__}"
        )


def threads(client: Any) -> int:
    """How many tasks the cluster runs at once; 1 while it has no worker."""
    return max(int(sum(client.nthreads().values())), 1)


def memory_per_task(client: Any) -> float:
    """The least memory that a worker has for each of its threads; infinite if none has a limit."""
    workers = client.scheduler_info()["workers"].values()
    shares = (w["memory_limit"] / w["nthreads"] for w in workers if w["memory_limit"])
    return float(min(shares, default=math.inf))


def gather(client: Any, futures: list[Any]) -> list[Any]:
    """Wait for the results of `futures`. On an error or Ctrl-C, cancel them all."""
    from concurrent.futures import CancelledError

    try:
        return list(client.gather(futures))
    except BaseException as error:
        client.cancel(futures)
        if isinstance(error, sys.modules["distributed"].KilledWorker):
            raise ResourceLimitError(
                "a task ended several Dask workers in turn, most likely at their memory limit",
                "Add workers, or give each more memory.",
            ) from error
        if isinstance(error, CancelledError):
            raise ResourceLimitError(
                "the cluster cancelled the work, or lost data that came from the checkpoint",
                "Run the count again; with a checkpoint it resumes.",
            ) from error
        raise
