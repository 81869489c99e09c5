"""H Hᵀ in integers, and a proof that a large symmetric matrix is positive definite."""

from __future__ import annotations

from math import isqrt
from operator import mul
from typing import TypeAlias

from flint import fmpz_mat, fmpz_poly

Integers: TypeAlias = list[list[int]]

# A sine in doubles is within 1e-17 of a recurrence, and H Hᵀ squares that. The checker takes more.
BITS = 150


def integers(matrix: fmpz_mat) -> Integers:
    """A FLINT matrix as lists of Python's integers."""
    return [list(map(int, row)) for row in matrix.tolist()]


def hankel_gram(runs: list[Integers], depth: int) -> Integers:
    """H Hᵀ of runs of integer samples, with the rows in time order. Each run is longer than depth.

    The first rows are correlations. Each later entry is the one a sample earlier, plus what the
    end of each run adds and less what its start drops: so this takes T k products, and not T k².
    """
    q, T = len(runs[0][0]), sum(map(len, runs))
    channels = [fmpz_poly([sample[c] for run in runs for sample in run]) for c in range(q)]
    gram = []
    for c in range(q):
        first = [x[c] if t < len(run) - depth else 0 for run in runs for t, x in enumerate(run)]
        products = [fmpz_poly(first[::-1]) * channel for channel in channels]
        gram.append([int(sums[T - 1 + shift]) for shift in range(depth + 1) for sums in products])
    starts = fmpz_mat([[x for sample in run[:depth] for x in sample] for run in runs])
    ends = fmpz_mat([[x for sample in run[len(run) - depth :] for x in sample] for run in runs])
    for i, changes in enumerate(integers(ends.transpose() * ends - starts.transpose() * starts)):
        later = [earlier + change for earlier, change in zip(gram[i], changes)]
        gram.append([gram[c][i + q] for c in range(q)] + later)
    return gram


def lower_factor(M: Integers, bits: int = BITS) -> Integers | None:
    """A lower triangular L with 4^bits M - L Lᵀ positive definite, or None if none was found.

    This is Cholesky's method in whole numbers, on M scaled to a diagonal of at most 4^bits. What
    each division leaves over is at most 2^bits. More than a row of those is held back from each
    diagonal entry, so the remainder is diagonally dominant.
    """
    sizes = [isqrt(max(row[i], 0)) + 1 for i, row in enumerate(M)]
    margin = 2 * len(M) << bits
    L: Integers = []
    for i, (row, size) in enumerate(zip(M, sizes)):
        scaled = [(x << 2 * bits) // (size * other) for x, other in zip(row[: i + 1], sizes)]
        new: list[int] = []
        for x, above in zip(scaled, L):
            new.append((x - sum(map(mul, new, above))) // above[-1])
        pivot = scaled[i] - sum(map(mul, new, new)) - margin
        if pivot <= 0:
            return None
        L.append([*new, isqrt(pivot)])
    return [[x * size for x in row] + [0] * (len(M) - len(row)) for row, size in zip(L, sizes)]
