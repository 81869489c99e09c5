"""Rationals modulo a prime.

Vectors that are independent modulo a prime are independent over the rationals. The converse
fails, so nothing here may be used to claim a dependence.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isqrt
from typing import Any, TypeAlias

from flint import fmpq, fmpz, nmod_mat

from .matrices import Matrix, entries, pivot_columns
from .numbers import Vector

Residues: TypeAlias = nmod_mat

# Small enough for the certificate checker to confirm by trial division.
PRIME = 2**30 - 35


def primes() -> Iterator[int]:
    """The primes from PRIME down."""
    return (n for n in range(PRIME, 1, -1) if fmpz(n).is_prime())


def residues(values: Vector, prime: int) -> list[int]:
    """The values modulo the prime. Raises ZeroDivisionError if it divides a denominator."""
    result = []
    for value in values:
        residue, denominator = int(value.p % prime), value.q
        if denominator != 1:
            if denominator % prime == 0:
                raise ZeroDivisionError(f"{prime} divides a denominator")
            residue = residue * pow(int(denominator % prime), -1, prime) % prime
        result.append(residue)
    return result


def combined(known: Sequence[int], modulus: int, new: Sequence[int], prime: int) -> list[int]:
    """Residues modulo ``modulus * prime``, by the Chinese remainder theorem."""
    inverse = pow(modulus, -1, prime)
    return [a + (b - a) * inverse % prime * modulus for a, b in zip(known, new)]


def guess_rationals(values: Sequence[int], modulus: int) -> Vector | None:
    """Rationals with these residues, if there are some that take half the digits of the modulus.

    >>> guess_rationals([500002, 1000001, 333335], 1000003)
    (1/2, -2, 2/3)
    """
    bound, denominator, result = isqrt(modulus // 2), 1, []
    for value in values:
        a, b, s, t = modulus, value * denominator % modulus, 0, 1
        while b > bound:
            a, b, s, t = b, a % b, t, s - a // b * t
        denominator *= t
        if abs(denominator) > bound:
            return None
        result.append(fmpq(b, denominator))
    return tuple(result)


def zeros(height: int, width: int, prime: int) -> Residues:
    return nmod_mat(height, width, prime)


def from_residues(height: int, width: int, values: list[Any], prime: int) -> Residues:
    return nmod_mat(height, width, values, prime)


def column(values: list[int], prime: int) -> Residues:
    return from_residues(len(values), 1, values, prime)


def picking(rows: Sequence[int], height: int, prime: int) -> Residues:
    """The matrix whose product with one of this height is those rows. FLINT has no slices."""
    matrix = zeros(len(rows), height, prime)
    for i, row in enumerate(rows):
        matrix[i, row] = 1
    return matrix


def reduce(matrix: Matrix, prime: int) -> Residues:
    """A rational matrix modulo the prime."""
    return from_residues(matrix.nrows(), matrix.ncols(), residues(entries(matrix), prime), prime)


def integers(matrix: Residues) -> list[int]:
    """The entries as Python's integers, row after row."""
    return list(map(int, matrix.entries()))


def rows_of(matrix: Residues) -> list[list[int]]:
    flat, width = integers(matrix), matrix.ncols()
    return [flat[i * width : (i + 1) * width] for i in range(matrix.nrows())]


def independent_columns(matrix: Residues) -> list[int]:
    """The columns that do not depend on the ones before them."""
    reduced: Any
    reduced, count = matrix.rref()
    return pivot_columns(reduced, count)


def echelon_rows(matrix: Residues, columns: int) -> dict[int, list[int]]:
    """The rows of the reduced echelon form that start in the first few columns, by that column."""
    reduced: Any
    reduced, count = matrix.rref()
    pivots = [j for j in pivot_columns(reduced, min(count, columns)) if j < columns]
    top = picking(range(len(pivots)), matrix.nrows(), matrix.modulus()) * reduced
    return dict(zip(pivots, rows_of(top)))


def spans(matrix: Residues, vector: Residues) -> bool:
    """Whether ``vector`` is a combination of the columns."""
    width, prime = matrix.ncols(), matrix.modulus()
    both = matrix * picking(range(width), width + 1, prime)
    both += vector * picking([width], width + 1, prime)
    return both.rank() == matrix.rank()
