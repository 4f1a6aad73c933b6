"""Predicts the memory and time of a count, and sets up the kernel for the memory that it has.

The formulas here follow native/frontier/count.hpp and native/common/layer.hpp.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from _eulerzdd import frontier as kernels

from eulerzdd.frontier.schedule import Schedule
from eulerzdd.frontier.states import describe_states, sample_states, steps_at
from eulerzdd.graph import Floats
from eulerzdd.runtime.cost import Cost
from eulerzdd.structure.pairings import log_pairings

__all__ = ["CHILDREN", "Forecast", "forecast", "rough_forecast"]

# The rough prediction is enough if the count is quick, or its widest layer is tiny or hopeless.
_SHORT_SECONDS, _FEW_STATES, _HOPELESS_STATES = 0.025, 2_000, 1e12
_SHORT_HORIZON = 0.005  # a rival this quick wins, whatever a closer prediction would say

# The kernel's measured times on one thread.
_SECONDS_PER_STEP = 2e-6
_SECONDS_PER_RECORD, _SECONDS_PER_BYTE = 2e-8, 8e-10
_PRICE_OF_MORE_STEPS = 0.18  # a record costs this much more for each further step at its vertex
_PRICE_OF_PACKING = 1.3  # packing one state takes as long as handling this many records

CHILDREN = 2.8  # the mean number for a state; each child is one record until it is merged
_SHARE_KEPT_FREE, _LEAST_SHARE_FOR_LOOSE = 1 / 32, 1 / 12  # of the memory
_SMALL_CHUNK_BYTES = 2048
_SHARE_IN_OPEN_CHUNKS = 1 / 24


@dataclass(frozen=True, eq=False)
class Forecast:
    """What a count is predicted to take within a given memory, and how to run it there."""

    schedule: Schedule
    cost: Cost
    states: Sequence[float]  # after each step
    least_memory: Sequence[float] = ()  # the fewest bytes in which each step can run
    is_short: bool = False  # whether memory is so short that the kernel must pack its records
    most_threads: int = sys.maxsize
    chunk_bytes: int = kernels.CHUNK_BYTES


def rough_forecast(schedule: Schedule) -> Forecast:
    """Return the schedule's own prediction, which takes no time to make and assumes no limit."""
    return Forecast(schedule, schedule.cost, schedule.states)


def forecast(schedule: Schedule, memory: float, threads: int, horizon: float) -> Forecast:
    """Predict the cost of a count within `memory` bytes, and choose the kernel's settings.

    The prediction itself takes a small share of the count's time, or of `horizon` if that is less.
    """
    widest = max(schedule.states, default=0)
    is_quick = schedule.cost.seconds < _SHORT_SECONDS or horizon < _SHORT_HORIZON
    if is_quick or not _FEW_STATES < widest < _HOPELESS_STATES:
        return rough_forecast(schedule)
    try:
        plan = schedule.plan
    except kernels.TooLarge:
        return rough_forecast(schedule)
    seconds = min(schedule.cost.seconds, horizon)
    layers = _Layers(schedule, sample_states(schedule.graph, plan, schedule.states, seconds))
    states = layers.states.tolist()
    size = describe_states(states)
    if (roomy := layers.roomy_memory(threads)) <= memory:
        return Forecast(schedule, Cost(layers.seconds(), roomy, size), states)
    least = layers.least_memory().tolist()
    used = max((1 - _SHARE_KEPT_FREE) * memory, *least)
    cost = Cost(layers.seconds() + layers.packing_seconds(used), used, size)
    # More threads and larger chunks are faster, but may use only the memory that is left over.
    spare_threads = (used - max(least)) / 2 / layers.thread_bytes(_SMALL_CHUNK_BYTES).max()
    threads = min(1 + int(spare_threads), threads)
    largest = _SHARE_IN_OPEN_CHUNKS * memory / (threads * layers.buckets.max())
    chunk_bytes = int(np.clip(largest, _SMALL_CHUNK_BYTES, kernels.CHUNK_BYTES)) // 64 * 64
    return Forecast(schedule, cost, states, least, True, threads, chunk_bytes)


class _Layers:
    """The predicted sizes of the layer that each step writes."""

    def __init__(self, schedule: Schedule, states: Floats) -> None:
        plan = schedule.plan
        limbs = np.array([plan.limbs_before(step + 1) for step in range(plan.steps)])
        self.states = states
        self.records = np.maximum(CHILDREN * _before(states), states)
        self.record_bytes = 8.0 * (plan.key_words + limbs)
        steps = steps_at(schedule.graph.degrees[:-1])
        price = np.repeat(1 + _PRICE_OF_MORE_STEPS * np.minimum(steps - 1, 5), steps)
        self.record_seconds = price * (_SECONDS_PER_RECORD + _SECONDS_PER_BYTE * self.record_bytes)
        self.loose_bytes = self.records * self.record_bytes
        self.packed_bytes = states * (plan.key_words + limbs + _nonzero_bytes(schedule, states))
        # A layer's buckets are laid out before it is written, for 1.5 times the previous layer's
        # records.
        buckets = 1.5 * _before(self.records) // kernels.BUCKET_RECORDS
        self.buckets = np.clip(buckets, 1, kernels.MAX_BUCKETS)

    def thread_bytes(self, chunk_bytes: int) -> Floats:
        """The memory that each thread adds: its open chunks, and its table for merging a bucket."""
        table = self.records / self.buckets * (self.record_bytes + 12)
        return np.asarray(self.buckets * chunk_bytes + table)

    def roomy_memory(self, threads: int) -> float:
        """The bytes that the count takes if nothing is packed.

        A layer is freed at the pace at which the next one is written, so only one counts.
        """
        busy = np.clip(self.buckets // 2, 1, threads)
        return float((self.loose_bytes + busy * self.thread_bytes(kernels.CHUNK_BYTES)).max())

    def least_memory(self) -> Floats:
        """The bytes that each step needs on one thread, with as much packed as can be."""
        # A state has several parents, so the new layer fills faster than the old one empties. Find
        # the peak of their sum, over the share of the old layer that is left.
        left = np.linspace(0, 1, 9)[:, np.newaxis]
        reached = 1 - left ** (self.records / self.states)
        packed = (left * _before(self.packed_bytes) + reached * self.packed_bytes).max(axis=0)
        needed = packed + 3 * self.thread_bytes(_SMALL_CHUNK_BYTES)
        least = needed / (1 - _SHARE_KEPT_FREE - _LEAST_SHARE_FOR_LOOSE)
        unpacked = self.loose_bytes + self.thread_bytes(_SMALL_CHUNK_BYTES)
        return np.asarray(np.minimum(least, unpacked))

    def seconds(self) -> float:
        """The time on one thread, if nothing is packed."""
        return float(self.records @ self.record_seconds) + _SECONDS_PER_STEP * len(self.records)

    def packing_seconds(self, memory: float) -> float:
        """The extra time spent on packing, within `memory` bytes.

        A step packs its records each time the unpacked ones have filled the free memory.
        """
        packed = 0.5 * _before(self.packed_bytes) + 0.7 * self.packed_bytes  # on average
        room = np.maximum(memory - packed, _LEAST_SHARE_FOR_LOOSE * memory)
        packings = np.where(self.loose_bytes > memory, self.loose_bytes / room, 0)
        return _PRICE_OF_PACKING * float(packings * self.states @ self.record_seconds)


def _before(values: Floats) -> Floats:
    """For each step, the value of the step before it."""
    return np.concatenate([[1], values[:-1]])


def _nonzero_bytes(schedule: Schedule, states: Floats) -> Floats:
    """Estimate the nonzero bytes of a record after each step. Packing stores only those."""
    graph, key_bytes = schedule.graph, 8 * schedule.plan.key_words
    degrees = graph.degrees[:-1]
    steps = steps_at(degrees)
    # Each fragment sets about one bit of the key.
    onward = np.bincount(graph.ends.min(axis=1), minlength=graph.n)[:-1]
    fragments = np.repeat(np.cumsum(2 * onward - degrees) / 2, steps)
    in_key = key_bytes * -np.expm1(-fragments / key_bytes)
    # A state's count is about the number of pairings so far divided by the number of states. Most
    # counts lie below that mean, hence the factor 0.9.
    bits = np.array([log_pairings(degree) for degree in degrees.tolist()]) / math.log(2)
    count_bits = 0.9 * (np.cumsum(np.repeat(bits / steps, steps)) - np.log2(states))
    return np.asarray(in_key + np.maximum(count_bits / 8 + 0.5, 1))
