"""Rationals modulo a prime.

Vectors that are independent modulo a prime are independent over the rationals. The converse
fails, so nothing here may be used to claim a dependence.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

from flint import fmpz, nmod_mat

from .matrices import Matrix, entries, pivot_columns
from .numbers import Vector

Residues: TypeAlias = nmod_mat

# Small enough for the certificate checker to confirm by trial division.
PRIME = 2**30 - 35


def primes() -> Iterator[int]:
    return (n for n in range(PRIME, 2, -2) if fmpz(n).is_prime())


def residues(values: Vector, prime: int) -> list[int]:
    """Raises ZeroDivisionError if the prime divides a denominator."""
    result = []
    for value in values:
        denominator = int(value.q % prime)
        if denominator == 0:
            raise ZeroDivisionError(f"{prime} divides a denominator")
        result.append(int(value.p % prime) * pow(denominator, -1, prime) % prime)
    return result


def from_residues(height: int, width: int, values: list[Any], prime: int) -> Residues:
    return nmod_mat(height, width, values, prime)


def reduce(matrix: Matrix, prime: int) -> Residues:
    return from_residues(matrix.nrows(), matrix.ncols(), residues(entries(matrix), prime), prime)


def independent_columns(matrix: Residues) -> list[int]:
    reduced: Any
    reduced, count = matrix.rref()
    return pivot_columns(reduced, count)
