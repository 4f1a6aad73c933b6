"""Finds primes, and rebuilds exact integers from their residues modulo those primes."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, islice

__all__ = [
    "PRIME_BITS",
    "checked_number",
    "combine_residues",
    "first_primes",
    "from_residues",
    "primes_below",
    "primes_for",
    "root_of_unity",
]

PRIME_BITS = 62


def primes_for(bits: float) -> int:
    """Count the primes that `from_residues` uses for a number of `bits` bits, with its check."""
    return int(bits / (PRIME_BITS - 0.001)) + 2


def from_residues(residue: Callable[[int], int | None], bits: float) -> int:
    """Rebuild a natural number of at most `bits` bits by the Chinese remainder theorem.

    ``residue(prime)`` gives the number modulo a prime, or None to skip that prime. One more prime
    than needed is used, to check the result.
    """
    known = ((prime, r) for prime in _primes() if (r := residue(prime)) is not None)
    return checked_number(dict(islice(known, primes_for(bits))))


def checked_number(residues: dict[int, int]) -> int:
    """The least natural number with these residues, which are keyed by their primes.

    All primes but the last must determine the number. The last one checks it.
    """
    value, modulus = 0, 1
    *needed, (last_prime, last_residue) = residues.items()
    for prime, residue in needed:
        value += modulus * ((residue - value) * pow(modulus, -1, prime) % prime)
        modulus *= prime
    if value % last_prime != last_residue:
        raise ArithmeticError(
            "the count fails its check modulo a further prime: a checkpoint or the memory is faulty"
        )
    return value


@lru_cache(maxsize=16)
def first_primes(number: int) -> tuple[int, ...]:
    """The first primes that `from_residues` takes."""
    return tuple(islice(_primes(), number))


def combine_residues(
    rows: Iterable[Sequence[int]], primes: tuple[int, ...], bits: float
) -> list[int]:
    """Rebuild a natural number of at most `bits` bits from each row of residues modulo `primes`."""
    modulus, units = _units(primes)
    if modulus.bit_length() <= bits:
        raise ArithmeticError("too few primes are left for an exact result")
    return [sum(map(operator.mul, row, units)) % modulus for row in rows]


@lru_cache(maxsize=16)
def _units(primes: tuple[int, ...]) -> tuple[int, list[int]]:
    """Return the product of the primes, and the basis for the Chinese remainder theorem.

    The basis has a number for each prime, which is 1 modulo that prime and 0 modulo the others.
    """
    modulus = math.prod(primes)
    return modulus, [modulus // p * pow(modulus // p, -1, p) for p in primes]


def primes_below(limit: int, order: int = 2) -> Iterator[int]:
    """Yield, in descending order, the primes below `limit` that are 1 modulo the even `order`.

    These are the primes that have a primitive root of unity of that order.
    """
    from flint import fmpz

    return (n for n in range(limit - 1 - (limit - 2) % order, 2, -order) if fmpz(n).is_prime())


def root_of_unity(order: int, prime: int) -> int:
    """A primitive root of unity modulo `prime`. Its `order` must divide ``prime - 1``."""
    from flint import fmpz

    divisors = [order // int(factor) for factor, _ in fmpz(order).factor()]
    roots = (pow(base, (prime - 1) // order, prime) for base in count(2))
    return next(root for root in roots if all(pow(root, d, prime) != 1 for d in divisors))


def _primes() -> Iterator[int]:
    return primes_below(2**PRIME_BITS)
