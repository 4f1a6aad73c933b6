"""A matrix's determinant modulo a prime. It imports little, since a worker may run it."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flint import fmpz_mat

__all__ = ["Entries", "dense_matrix", "determinant", "sparse_determinant"]

Entries = list[tuple[int, int, int]]  # row, column, value


def dense_matrix(size: int, entries: Entries) -> fmpz_mat:
    """Build FLINT's square matrix that has these entries, and zeros elsewhere."""
    from flint import fmpz_mat

    matrix = fmpz_mat(size, size)
    for row, column, value in entries:
        matrix[row, column] = value
    return matrix


def determinant(matrix: fmpz_mat, prime: int) -> int:
    """Compute the determinant modulo a prime below 2^64.

    >>> determinant(dense_matrix(2, [(0, 1, 2), (1, 0, 3)]), 7)
    1
    """
    from flint import nmod_mat

    return int(nmod_mat(matrix, prime).det())


def sparse_determinant(size: int, entries: Entries, prime: int) -> int:
    """Build the matrix and take its determinant in one call, which can be sent to a worker."""
    return determinant(dense_matrix(size, entries), prime)
