"""Drives the counting kernel directly."""

import math

import numpy as np
from _eulerzdd import frontier as kernels

from eulerzdd.frontier.schedule import Schedule
from eulerzdd.labels import as_labelled
from eulerzdd.structure.chains import contract_chains

SMALL_CHUNK_BYTES = 2048


def schedule_of(G):
    return Schedule(contract_chains(as_labelled(G).structure).core)


def resume(plan, step, records, memory=10**9, threads=1):
    sweep = kernels.CountingSweep(plan, step, len(records), memory, threads, SMALL_CHUNK_BYTES)
    sweep.add(records)
    return sweep


def start(plan, memory=10**9, threads=1):
    root = np.array([[0] * plan.key_words + [1]], dtype=np.uint64)
    return resume(plan, 0, root, memory, threads)


def finish(sweep, plan):
    sweep.advance(plan.steps, math.inf)
    return int.from_bytes(sweep.take()[0][:, plan.key_words :].tobytes(), "little")
