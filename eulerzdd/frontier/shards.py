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
from _eulerzdd import frontier as kernels

from eulerzdd.frontier.schedule import Schedule
from eulerzdd.graph import Ints
from eulerzdd.runtime import cluster
from eulerzdd.runtime.journal import Journal, Words
from eulerzdd.runtime.run import Run

__all__ = ["CARRIED_RECORDS", "WIDE_RECORDS", "sweep_while_wide"]

WIDE_RECORDS = 1_500_000  # a layer with fewer takes less time here than a round of tasks
CARRIED_RECORDS = 400_000  # in one task: Dask warns of tasks that carry over 10 MB
_SHARD_BYTES = 100_000_000
# A worker needs this many times a shard's size: about six for the task, and the rest for the other
# shards that it keeps.
_MEMORY_PER_SHARD = 16
_NO_LIMIT = 2**62  # the workers' memory is Dask's to manage


def sweep_while_wide(
    run: Run,
    schedule: Schedule,
    step: int,
    parts: Iterable[Words],
    journal: Journal,
) -> tuple[int, list[Words]]:
    """Take steps on the cluster until the layer is narrow. Return the next step and that layer."""
    client, graph, steps = run.client, schedule.graph, schedule.plan.steps
    parts = iter(parts)
    held: list[Words] = []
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
        # Send the first parts inside their tasks, where they survive the loss of a worker. Scatter
        # the rest, so that they do not pile up in the scheduler.
        shards.append([part if size <= _SHARD_BYTES else client.scatter(part, hash=False)])
    while step < steps:
        count = _shard_count(client, size)
        splits = [
            client.submit(_advance, graph.n, graph.ends, step, shard, count, pure=False)
            for shard in shards
        ]
        pieces = client.map(getitem, splits * count, [i for i in range(count) for _ in splits])
        shards = [pieces[i * len(splits) : (i + 1) * len(splits)] for i in range(count)]
        sizes = client.map(_measure, splits)
        del splits, pieces
        records, size = np.sum(cluster.gather(client, sizes), axis=0).tolist()
        step += 1
        run.report(schedule.fraction(step))
        if journal.due:
            journal.write(step, _fetch(client, shards))
        if records <= WIDE_RECORDS // 4:
            break
    return step, list(_fetch(client, shards))


def _shard_count(client: Any, size: int) -> int:
    """Choose the number of shards for a layer of `size` bytes.

    It is a multiple of the cluster's threads, to keep them all busy.
    """
    threads = cluster.threads(client)
    most = min(_SHARD_BYTES, cluster.memory_per_task(client) / _MEMORY_PER_SHARD)
    return threads * math.ceil(size / most / threads)


def _fetch(client: Any, shards: list[list[Any]]) -> Iterator[Words]:
    for shard in shards:
        yield np.concatenate(cluster.gather(client, shard))


def _advance(n: int, ends: Ints, step: int, parts: list[Words], shards: int) -> list[Words]:
    """Take one step from the pieces of a shard, and split the children into `shards` pieces."""
    sweep = kernels.CountingSweep(kernels.Plan(n, ends), step, sum(map(len, parts)), _NO_LIMIT, 1)
    for part in parts:
        sweep.add(part)
    sweep.advance(step + 1, math.inf)
    return sweep.take(shards)


def _measure(split: list[Words]) -> tuple[int, int]:
    return sum(map(len, split)), sum(piece.nbytes for piece in split)
