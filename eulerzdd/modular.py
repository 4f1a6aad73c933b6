"""Exact integers from their residues."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

__all__ = ["PRIME_BITS", "combine_residues", "first_primes", "from_residues", "primes_for"]

PRIME_BITS = 62


def primes_for(bits: float) -> int:
    """How many primes `from_residues` takes for a number of so many bits."""
    return int(bits / (PRIME_BITS - 0.001)) + 2


def from_residues(residue: Callable[[int], int | None], bits: float) -> int:
    """The natural number of at most `bits` bits with the residues `residue(prime)`.

    A prime whose residue is None is passed over. One more prime than needed checks the result.
    """
    value, modulus = 0, 1
    known = ((prime, r) for prime in _primes() if (r := residue(prime)) is not None)
    for _ in range(primes_for(bits) - 1):
        prime, r = next(known)
        value += modulus * ((r - value) * pow(modulus, -1, prime) % prime)
        modulus *= prime
    prime, r = next(known)
    if value % prime != r:
        raise ArithmeticError(
            "the count fails its check modulo a further prime: a checkpoint or the memory is faulty"
        )
    return value


@lru_cache(maxsize=16)
def first_primes(count: int) -> tuple[int, ...]:
    """The primes that `from_residues` begins with."""
    return tuple(islice(_primes(), count))


def combine_residues(
    rows: Iterable[Sequence[int]], primes: tuple[int, ...], bits: float
) -> list[int]:
    """Many natural numbers of at most `bits` bits, each from a row of residues."""
    modulus, units = _units(primes)
    if modulus.bit_length() <= bits:
        raise ArithmeticError("too few primes are left for an exact result")
    return [sum(map(operator.mul, row, units)) % modulus for row in rows]


@lru_cache(maxsize=16)
def _units(primes: tuple[int, ...]) -> tuple[int, list[int]]:
    """The product, and for each prime the number that is 1 modulo it and 0 modulo the others."""
    modulus = math.prod(primes)
    return modulus, [modulus // p * pow(modulus // p, -1, p) for p in primes]


def _primes() -> Iterator[int]:
    """The primes below ``2**PRIME_BITS``, descending."""
    from flint import fmpz

    return (n for n in range(2**PRIME_BITS - 1, 2, -2) if fmpz(n).is_prime())
