"""Chooses the orders of the roots of unity and the primes, and predicts the cost of the sum.

How many terms vanish depends on the whole graph, so the kernel surveys a seeded sample of them. The
survey is limited to a small share of the predicted work. It reads no clock, so the plan is
reproducible.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from eulerzdd.formulas.dense.formula import (
    MOST_RANKS,
    Part,
    coefficient_bits,
    least_orders,
    parts_of,
    prime_limit,
)
from eulerzdd.formulas.dense.twins import TwinGraph, twin_graph
from eulerzdd.graph import Multigraph
from eulerzdd.modular import primes_below
from eulerzdd.runtime.cost import Cost
from eulerzdd.units import format_count

__all__ = ["Plan", "Planner"]

# Seconds, fitted to the AVX2 kernels: `experiments/bench_formulas.py predictions` shows the fit.
_PER_TRIED = 70e-9  # for each group that the search tries, in each pass; see `Survey` in sum.hpp
_PER_TERM = (100e-9, 100e-9)  # (for each pass, for each register of primes), as are the next two
_PER_PAIR = (1e-9, 4.5e-9)
_PER_UPDATE = (2.5e-9, 1e-9)
_PER_ENTRY = 20e-9  # for each table entry and prime; more with parallel edges
_PER_PRIME = 30e-6
_PER_PART = 300e-6
_PER_RANK = 1e-8  # a guess for sums too long to survey
_LANES, _MOST_REGISTERS = 4, 3

_FIRST_SAMPLES, _MOST_SAMPLES, _ENOUGH_HITS = 32, 32_768, 200
_SAMPLE_SECONDS = 2e-6
_SURVEY_SHARE = 0.05
_FEW_RANKS = 3000  # a sum this short is not worth comparing with others
_MOST_CLASSES = 64  # each class but the root at least doubles the ranks
_MAX_LOG = 600.0


class Work(NamedTuple):
    """What one part of the sum is predicted to take."""

    part: Part
    slices: int
    terms: float
    hits: int  # the samples that had a term, on which the prediction rests
    sum_seconds: float
    table_seconds: float
    table_bytes: int


class Plan:
    """The sum with one choice of orders. Its `cost` is known after a `survey`."""

    work: list[Work]
    cost: Cost

    def __init__(self, graph: TwinGraph, orders: Sequence[int]) -> None:
        self.graph, self.orders = graph, orders
        self._parts = parts_of(graph, orders)
        self._bits, self._limit = coefficient_bits(graph), prime_limit(graph)
        self._circle = math.lcm(*(part.circle for part in self._parts))
        self.ranks = sum(part.ranks for part in self._parts)

    @property
    def is_possible(self) -> bool:
        """Whether the ranks fit 64 bits, and enough primes have the needed roots of unity."""
        candidates = self._limit // self._circle
        return self.ranks <= MOST_RANKS and candidates > 100 * (self._bits + 1000)

    @property
    def slices(self) -> int:
        return sum(work.slices for work in self.work)

    def primes(self, finished: Iterable[int]) -> list[int]:
        """The primes still needed, beside the `finished` ones, to find the sum and check it."""
        primes = list(finished)
        known, supply = len(primes), primes_below(self._limit, self._circle)
        bits = sum(map(math.log2, primes[:-1]))
        while bits < self._bits:
            bits += sum(map(math.log2, primes[-1:]))
            primes.append(next(supply))
        return primes[known:]

    def survey(self, samples: int = _FIRST_SAMPLES) -> Plan:
        """Predict the cost from `samples` samples of each part, and return this plan."""
        primes = math.ceil(self._bits / math.log2(self._limit)) + 1
        self.work = [_predict(part, primes, samples) for part in self._parts]
        seconds = sum(work.sum_seconds + work.table_seconds + _PER_PART for work in self.work)
        terms = format_count(math.ceil(sum(work.terms for work in self.work)))
        memory = max(work.table_bytes for work in self.work)
        self.cost = Cost(seconds + primes * _PER_PRIME, memory, f"{terms} terms")
        return self


def _predict(part: Part, primes: int, samples: int) -> Work:
    """Predict the work on one part. A *pass* sums it modulo as many primes as one kernel takes."""
    native = part.native()
    found, entries = native.survey(samples), native.table_entries()
    registers = math.ceil(primes / _LANES)
    passes = math.ceil(registers / _MOST_REGISTERS)
    # If the samples met no term, terms are rare but may still exist, so assume a few.
    terms = found.terms or part.ranks / samples / 8
    counts = (terms, _PER_TERM), (found.pairs, _PER_PAIR), (found.updates, _PER_UPDATE)
    seconds = passes * found.tried * _PER_TRIED
    seconds += sum(count * (passes * shared + registers * own) for count, (shared, own) in counts)
    table_seconds = primes * entries * _PER_ENTRY * (1 + math.log2(part.edges.max()) / 3)
    table_bytes = part.table_bytes(entries, primes)
    return Work(part, native.slices, terms, found.hits, seconds, table_seconds, table_bytes)


class Planner:
    """Compares a few plans for one graph. `best` is None if the sum is too long for any."""

    def __init__(self, graph: Multigraph) -> None:
        self._samples = _FIRST_SAMPLES
        self._log_ranks = _log_fewest_ranks(graph)
        self._plans: list[Plan] = []
        if self._log_ranks < math.log(MOST_RANKS) and (twins := twin_graph(graph, _MOST_CLASSES)):
            self._plans = [plan.survey() for plan in _candidates(twins)]

    @property
    def best(self) -> Plan | None:
        return min(self._plans, key=lambda plan: plan.cost.seconds, default=None)

    @property
    def cost(self) -> Cost:
        if best := self.best:
            return best.cost
        ranks = max(math.exp(min(self._log_ranks, _MAX_LOG)), MOST_RANKS)
        return Cost(ranks * _PER_RANK, 0, f"over {format_count(ranks)} terms")

    def refine(self, horizon: float) -> None:
        """Survey the leading plans with ever larger samples.

        It stops when their predictions are sure, or when a survey would cost more than a small
        share of the sum's time or of `horizon` seconds.
        """
        while self._plans and (samples := 4 * self._samples) <= _MOST_SAMPLES:
            least = self.cost.seconds
            close = [plan for plan in self._plans if plan.cost.seconds < 8 * least]
            unsure = [plan for plan in close if min(w.hits for w in plan.work) < _ENOUGH_HITS]
            effort = samples * _SAMPLE_SECONDS * sum(len(plan.work) for plan in unsure)
            if not 0 < effort < _SURVEY_SHARE * min(least, horizon):
                return
            self._samples = samples
            for plan in unsure:
                plan.survey(samples)


def _candidates(graph: TwinGraph) -> list[Plan]:
    """The plans that may be quickest.

    Rounding an order up to an even one adds terms, but makes most terms vanish and shrinks the
    determinants of the others. That pays above all for twins. Giving all classes the same order
    lets one term stand for all its rotations.
    """
    least = least_orders(graph)
    even = [order + order % 2 for order in least]
    for_twins = [e if size > 1 else q for q, e, size in zip(least, even, graph.sizes, strict=True)]
    plans: list[Plan] = []
    for orders in dict.fromkeys(map(tuple, (for_twins, least, even, [max(even)] * len(even)))):
        if (plan := Plan(graph, orders)).is_possible:
            if plan.ranks < _FEW_RANKS:
                return [plan]
            plans.append(plan)
    fewest = min((plan.ranks for plan in plans), default=0)
    return [plan for plan in plans if plan.ranks < 300 * fewest]


def _log_fewest_ranks(graph: Multigraph) -> float:
    """The logarithm of a lower bound on the ranks of any plan, from the degrees alone.

    The ranks are fewest if vertices of equal degree form classes as large as possible. Twins share
    their neighbours, so the size of a class is at most the highest degree plus one.
    """

    def log_multisets(size: int, values: int) -> float:
        return math.lgamma(size + values) - math.lgamma(size + 1) - math.lgamma(values)

    vertices = np.bincount(graph.degrees)
    degrees, largest = np.flatnonzero(vertices).tolist(), len(vertices)
    total = -math.log(degrees[0] // 2)  # the root may have one value only
    for degree in degrees:
        full, rest = divmod(int(vertices[degree]), largest)
        total += full * log_multisets(largest, degree // 2) + log_multisets(rest, degree // 2)
    return total
