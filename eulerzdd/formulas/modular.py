"""Exact integers from their residues."""

from __future__ import annotations

from collections.abc import Callable, Iterator

__all__ = ["PRIME_BITS", "from_residues", "primes_for"]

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


def _primes() -> Iterator[int]:
    """The primes below ``2**PRIME_BITS``, descending."""
    from flint import fmpz

    return (n for n in range(2**PRIME_BITS - 1, 2, -2) if fmpz(n).is_prime())
