"""Sweeps wide layers on a Dask cluster, as hash shards that no process ever holds together.

A task merges the pieces of one shard, takes a step with the usual kernel, and splits the children
by the next layer's shards. Counts add up wherever a state's records lie, so a lost piece is simply
computed again, by Dask.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import getitem
from typing import Any

import numpy as np
from _eulerzdd import frontier
from numpy.typing import NDArray

from eulerzdd import cluster
from eulerzdd.frontier.schedule import Schedule
from eulerzdd.graph import Ints
from eulerzdd.journal import Journal
from eulerzdd.progress import Report

__all__ = ["WIDE_RECORDS", "sweep_while_wide"]

Records = NDArray[np.uint64]

WIDE_RECORDS = 2_000_000  # a layer with more goes to the cluster
_SHARD_BYTES = 100_000_000
_NO_LIMIT = 2**62  # the workers' memory is Dask's to manage


def sweep_while_wide(
    client: Any,
    schedule: Schedule,
    step: int,
    parts: Iterable[Records],
    journal: Journal,
    report: Report,
) -> tuple[int, list[Records]]:
    """Take steps on the cluster until the layer is narrow. Return the next step and that layer."""
    graph, steps = schedule.graph, schedule.plan.steps
    parts = iter(parts)
    held: list[Records] = []
    for part in parts:
        held.append(part)
        if sum(map(len, held)) > WIDE_RECORDS // 4:
            break
    else:
        return step, held
    shards: list[list[Any]] = []
    size = 0
    for part in chain(held, parts):
        size += part.nbytes
        # A part that a task carries outlives a worker; one from a wide checkpoint must not pile up
        # in the scheduler.
        shards.append([part if len(shards) < 1 else client.scatter(part, hash=False)])
    while step < steps:
        count = _shard_count(size, cluster.threads(client))
        splits = [
            client.submit(_advance, graph.n, graph.ends, step, shard, count, pure=False)
            for shard in shards
        ]
        shards = [[client.submit(getitem, split, i) for split in splits] for i in range(count)]
        sizes = [client.submit(_measure, split) for split in splits]
        del splits
        records, size = np.sum(cluster.gather(client, sizes), axis=0).tolist()
        step += 1
        report(schedule.fraction(step))
        if journal.due:
            journal.write(step, _fetch(client, shards))
        if records <= WIDE_RECORDS // 8:
            break
    return step, list(_fetch(client, shards))


def _shard_count(size: int, threads: int) -> int:
    """A multiple of the cluster's threads, so that all finish together."""
    return threads * math.ceil(size / _SHARD_BYTES / threads)


def _fetch(client: Any, shards: list[list[Any]]) -> Iterator[Records]:
    for shard in shards:
        yield np.concatenate(cluster.gather(client, shard))


def _advance(n: int, ends: Ints, step: int, parts: list[Records], shards: int) -> list[Records]:
    sweep = frontier.CountingSweep(frontier.Plan(n, ends), step, parts, _NO_LIMIT, 1)
    sweep.advance(step + 1, math.inf)
    return sweep.take(shards)


def _measure(split: list[Records]) -> tuple[int, int]:
    return sum(map(len, split)), sum(piece.nbytes for piece in split)
