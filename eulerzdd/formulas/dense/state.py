"""Keeps the dense sum in a checkpoint. docs/saved-format.md describes the blocks."""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.formulas.dense.formula import circuits_from, least_orders
from eulerzdd.formulas.dense.plan import Plan
from eulerzdd.formulas.dense.twins import TwinGraph
from eulerzdd.modular import first_primes
from eulerzdd.runtime.journal import Journal, Words

__all__ = ["State", "resume"]


@dataclass
class State:
    """How far a sum has come. Residues are those of the coefficient, keyed by their primes."""

    plan: Plan
    finished: dict[int, int]  # taken over from a checkpoint in the one-block layout
    sums: dict[int, int]  # of the slices before `position`
    position: int = 0

    def advance(self, position: int, residues: list[int]) -> None:
        """Move on to `position`, and add the new slices' `residues`, one for each of `sums`."""
        pairs = zip(self.sums.items(), residues, strict=True)
        self.sums = {prime: (total + residue) % prime for (prime, total), residue in pairs}
        self.position = position

    def blocks(self) -> list[Words]:
        """The orders, the finished primes with their residues, and the sums."""
        blocks = self.plan.orders, list(self.finished.items()), list(self.sums.values())
        return [np.array(block, dtype=np.uint64) for block in blocks]


def resume(journal: Journal, plan: Plan) -> State:
    """Read the state from the journal, or start a new one with `plan` if there is none.

    A saved state keeps the orders that it began with, even if `plan` has others.
    """
    position, stored = journal.read(2**64) or (0, iter(()))
    blocks: list[list[int]] = [block.tolist() for block in stored]
    if len(blocks) <= 1:
        finished = _finished_differences(plan.graph, position, *blocks) if blocks else {}
        return State(plan, finished, dict.fromkeys(plan.primes(finished), 0))
    if state := _decoded(plan, position, blocks):
        return state
    raise FileFormatError(
        "the checkpoint of the dense sum does not fit this graph",
        "Delete its file dense-*.checkpoint to count again from the start.",
    )


def _decoded(plan: Plan, position: int, blocks: list[list[int]]) -> State | None:
    """Decode the blocks that `State.blocks` wrote, or return None if they do not fit the graph."""
    if len(blocks) != 3:
        return None
    orders, pairs, sums = blocks
    least = least_orders(plan.graph)
    if len(orders) != len(least) or any(map(operator.lt, orders, least)):
        return None
    if max(orders) > 2 * max(least) or len(pairs) % 2 or min(pairs[::2], default=2) < 2:
        return None
    if orders != list(plan.orders):
        plan = Plan(plan.graph, orders)
        if not plan.is_possible:
            return None
        plan.survey(4096)
    finished = dict(zip(pairs[::2], pairs[1::2], strict=True))
    primes = plan.primes(finished)
    if len(sums) != len(primes) or position > plan.slices:
        return None
    return State(plan, finished, dict(zip(primes, sums, strict=True)), position)


def _finished_differences(graph: TwinGraph, row: int, sums: list[int]) -> dict[int, int]:
    """Convert a checkpoint in the one-block layout to residues of the coefficient, by prime.

    That layout holds a sum of finite differences, computed for one prime after the other. `sums`
    has a number for each prime begun, and `row` says how far the last one came. Only finished
    primes are used. A sum that equals its prime marks a prime that failed.
    """
    sizes, values = graph.sizes, least_orders(graph)
    root = min(
        range(len(sizes)), key=lambda c: (values[c] + 1) * sizes[c] / (values[c] - 1 + sizes[c])
    )
    sizes[root] -= 1
    rows = math.prod(math.comb(size + q - 1, size) for size, q in zip(sizes, values, strict=True))
    done = sums if row == rows else sums[:-1]
    # The number of circuits is that sum times `above`, divided by the root's degree.
    above = math.prod(map(math.factorial, sizes))
    below = graph.degrees[root] * circuits_from(2, graph)
    return {
        prime: 2 * total * above * pow(below, -1, prime) % prime
        for prime, total in zip(first_primes(len(done)), done, strict=True)
        if total != prime
    }
