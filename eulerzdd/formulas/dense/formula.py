"""Writes the number of circuits of an undirected graph as a sum over roots of unity.

Summing BEST over all Eulerian orientations gives one coefficient of a polynomial. Take a vertex r
of least degree, the *root vertex*, and let t(v) = deg(v)/2 - 1, but t(r) = deg(r)/2. Then

    P(y) = product over edges uv of (y(u) + y(v)) x det(Laplacian with weights 1 / (y(u) + y(v)))
    circuits = (the coefficient of the product of y(v)^t(v) in P) x product of (deg(v)/2 - 1)! / 2

where the Laplacian lacks one row and column. To extract the coefficient, set y(r) = 1, and average
P(y) / product of y(v)^t(v) while each other y(v), the *value* of v, runs over the roots of unity of
some *order* q(v). The average keeps the monomials whose exponents equal t(v) modulo q(v).

Choose q(v) > t(v) and q(v) >= t(r). An unwanted monomial that is kept then exceeds some t(v) by at
least q(v). All monomials of P have the same total degree, so it must take that excess from y(r),
which has only t(r) to give. So there is none unless some q(v) = t(r), and then it has no y(r). In
that case a second *part* of the sum, with y(r) = 0, subtracts such monomials.

Three things shorten the sum:

- A *class* is a set of mutual twins. Only the multiset of its values matters, and equal values
  within it shrink the determinant.
- Multiplying all values by the same root of unity, a *rotation*, leaves a term unchanged. So if a
  class's order divides all the others, one term stands for all rotations of that class's values.
  Such a class is marked `rotated`. If it is r's class, y(r) varies with the values of its twins,
  and each member serves as r once.
- With an even order, two values can add up to zero. A term vanishes unless the edges between such
  values form a forest, and then the determinant is that of the graph with this forest contracted.

The terms of a part are cut into *slices*, which threads and workers share out. The kernel adds them
modulo several primes at once, one in each *lane* of a vector register.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from _eulerzdd import formulas as kernels
from numpy.typing import NDArray

from eulerzdd.formulas.dense.twins import TwinGraph
from eulerzdd.modular import root_of_unity
from eulerzdd.structure.pairings import log_pairings

__all__ = [
    "MOST_RANKS",
    "Part",
    "circuits_from",
    "coefficient_bits",
    "least_orders",
    "parts_of",
    "prime_limit",
]

MOST_RANKS = 2**63 - 1  # a term's rank, its position within its part, must fit 64 bits

_KERNELS = kernels.kernels()  # (instruction set, lanes) for each kernel, the best set last


class _Class(NamedTuple):
    """A class of twins in one part. All fields but the first are the kernel's `TwinClass`."""

    number: int  # in the twin graph
    size: int
    order: int  # of its roots of unity; 0 means that its only value is zero
    exponent: int
    rotated: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """One of the one or two sums that make up the coefficient. It can be sent to a Dask worker."""

    classes: list[_Class]  # the root vertex's is first
    edges: NDArray[np.int64]  # of the twin graph
    factor: Fraction

    @property
    def ranks(self) -> int:
        """The number of terms, including the many that vanish or are rotations of another."""
        free = ((c.size - c.rotated, max(c.order, 1)) for c in self.classes)
        return math.prod(math.comb(size + values - 1, size) for size, values in free)

    @property
    def circle(self) -> int:
        """The least even order whose roots of unity include all the values but zero."""
        return math.lcm(2, *(c.order for c in self.classes if c.order))

    def native(self) -> kernels.Part:
        """The kernel's form of the part, which must have at most `MOST_RANKS` ranks."""
        table = np.array(self.classes, dtype=np.int64)
        numbers = table[:, 0]
        return kernels.Part(table[:, 1:].copy(), self.edges[numbers[:, None], numbers])

    def table_bytes(self, entries: int, primes: int) -> int:
        """The bytes for a table of `entries` entries, with two scratch words each to fill it."""
        return 8 * entries * (_passes(primes)[0][1] + 2)

    def add_up(
        self,
        slices: range,
        primes: Sequence[int],
        threads: int = 1,
        check: Callable[[], object] = lambda: None,
    ) -> list[int]:
        """Compute what these slices of the part add to the coefficient, modulo each prime."""
        native, circle = self.native(), self.circle
        fields = np.array([(p, root_of_unity(circle, p)) for p in primes], dtype=np.int64)
        sums: list[int] = []
        for kernel, lanes in _passes(len(primes)):
            some = fields[len(sums) : len(sums) + lanes]
            sums += native.sum_slices(slices.start, len(slices), some, kernel, threads, check)
        # Each term is weighted by a multinomial coefficient for each class. The kernel applies only
        # its denominator. Multiply by the numerators here, and divide by the number of ways to
        # assign values, which makes the sum an average.
        above = self.factor.numerator * math.prod(math.factorial(c.size) for c in self.classes)
        below = self.factor.denominator * math.prod(max(c.order, 1) ** c.size for c in self.classes)
        return [s * above * pow(below, -1, p) % p for s, p in zip(sums, primes, strict=True)]


def _passes(primes: int) -> list[tuple[int, int]]:
    """Choose a kernel for each pass over the terms, so that their lanes hold `primes` primes.

    Returns each kernel's index and its number of lanes.
    """
    best = [(k, lanes) for k, (name, lanes) in enumerate(_KERNELS) if name == _KERNELS[-1][0]]
    full, rest = divmod(primes - 1, best[-1][1])
    return [best[-1]] * full + [next(kernel for kernel in best if kernel[1] > rest)]


def least_orders(graph: TwinGraph) -> list[int]:
    """The least order that each class can have. Any greater one gives the same coefficient."""
    return [degree // 2 for degree in graph.degrees]


def parts_of(graph: TwinGraph, orders: Sequence[int]) -> list[Part]:
    """The parts that add up to the coefficient, if each class of twins has the given order."""
    shapes = zip(graph.sizes, orders, graph.degrees, strict=True)
    classes = [_Class(c, size, order, d // 2 - 1) for c, (size, order, d) in enumerate(shapes)]
    own = min(classes, key=lambda c: (c.exponent, -c.size))  # the root vertex's class
    others = [c for c in classes if c is not own]
    rest = [own._replace(size=own.size - 1)] * (own.size > 1) + others  # all but that vertex

    def with_root(order: int, classes: list[_Class], sign: int) -> Part:
        return Part([_Class(own.number, 1, order, 0), *classes], graph.edges, Fraction(sign))

    common = math.gcd(*(c.order for c in rest))  # a class of this order can be rotated
    if own.size > 1 and own.order == common:
        parts = [Part([own._replace(rotated=True), *others], graph.edges, Fraction(1, own.size))]
    else:
        parts = [with_root(1, rest, 1)]
    # The part with y(r) = 0 is needed if the least order equals t(r).
    lead = min(rest, key=lambda c: (c.order, -c.size))
    if lead.order == own.exponent + 1:
        rest.remove(lead)
        parts.append(with_root(0, [lead._replace(rotated=lead.order == common), *rest], -1))
    return parts


def circuits_from(coefficient: int, graph: TwinGraph) -> int:
    """The number of circuits of a graph with this coefficient."""
    shapes = zip(graph.degrees, graph.sizes, strict=True)
    return coefficient * math.prod(math.factorial(d // 2 - 1) ** size for d, size in shapes) // 2


def coefficient_bits(graph: TwinGraph) -> float:
    """A bound on the bits of the coefficient: each circuit pairs the edge ends at every vertex."""
    shapes = zip(graph.degrees, graph.sizes, strict=True)
    log = sum(size * (log_pairings(d) - math.lgamma(d // 2)) for d, size in shapes)
    return log / math.log(2) + 1.01


def prime_limit(graph: TwinGraph) -> int:
    """An upper limit on the primes that keeps the kernel's arithmetic in doubles exact.

    Before it reduces a sum, the kernel may add one residue for each pair of neighbours across a
    cut. That sum must stay below 2^53.
    """
    n = sum(graph.sizes)
    m = sum(d * size for d, size in zip(graph.degrees, graph.sizes, strict=True)) // 2
    return min(2**48, 2**53 // min(n * n // 4, m))
