"""What ``fmpq_mat`` lacks: stacking, slicing, kernels, and void shapes that keep their size.

FLINT's rational rank is proven. It returns at once on full column rank and otherwise solves for
the right kernel, so matrices are turned to make that kernel the small one.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TypeAlias

from flint import fmpq_mat, fmpz_mat

from .numbers import ONE, ZERO, Number, Vector, primitive

Matrix: TypeAlias = fmpq_mat


def zeros(height: int, width: int) -> Matrix:
    return fmpq_mat(height, width)


def unit(size: int, index: int) -> Vector:
    """The unit vector with its one at ``index``."""
    return tuple(ONE if j == index else ZERO for j in range(size))


def identity(size: int) -> Matrix:
    return from_rows([unit(size, i) for i in range(size)], size)


def from_entries(height: int, width: int, entries: list[Number]) -> Matrix:
    return fmpq_mat(height, width, entries)


def from_rows(rows: Sequence[Sequence[Number]], width: int) -> Matrix:
    return from_entries(len(rows), width, list(chain.from_iterable(rows)))


def column(values: Sequence[Number]) -> Matrix:
    return from_entries(len(values), 1, list(values))


def entries(matrix: Matrix) -> Vector:
    """The entries, row after row."""
    return tuple(matrix.entries())


def rows_of(matrix: Matrix) -> list[Vector]:
    flat, width = entries(matrix), matrix.ncols()
    return [flat[i * width : (i + 1) * width] for i in range(matrix.nrows())]


def take(matrix: Matrix, rows: Iterable[int], columns: Sequence[int]) -> Matrix:
    """A copy of these rows and columns."""
    return from_rows([[matrix[i, j] for j in columns] for i in rows], len(columns))


def vstack(*blocks: Matrix) -> Matrix:
    return from_rows([row for block in blocks for row in rows_of(block)], blocks[0].ncols())


def hstack(*blocks: Matrix) -> Matrix:
    return vstack(*(block.transpose() for block in blocks)).transpose()


def is_zero(matrix: Matrix) -> bool:
    return matrix == zeros(matrix.nrows(), matrix.ncols())


def rank(matrix: Matrix) -> int:
    """The exact rank."""
    return (matrix if matrix.nrows() >= matrix.ncols() else matrix.transpose()).rank()


class Echelon:
    """The reduced row echelon form: which columns depend on the ones before them, and how."""

    def __init__(self, matrix: Matrix) -> None:
        self.reduced, count = matrix.rref()
        self.width = matrix.ncols()
        self.pivots = pivot_columns(self.reduced, count)
        self.free = sorted(set(range(self.width)) - set(self.pivots))

    def relation(self, free: int) -> Vector:
        """The kernel vector whose last nonzero entry is a one in column ``free``."""
        vector = list(unit(self.width, free))
        for i, pivot in enumerate(self.pivots):
            vector[pivot] = -self.reduced[i, free]
        return tuple(vector)

    def basis(self) -> Matrix:
        """The nonzero rows."""
        return take(self.reduced, range(len(self.pivots)), range(self.width))


def pivot_columns(reduced: Matrix, count: int) -> list[int]:
    """The column of the first nonzero entry in each of the first rows of an echelon form."""
    pivots, j = [], 0
    for i in range(count):
        while reduced[i, j] == 0:
            j += 1
        pivots.append(j)
    return pivots


def kernel(matrix: Matrix) -> Matrix:
    """A basis of {x : matrix x = 0}, one vector per row."""
    echelon = Echelon(matrix)
    return from_rows([echelon.relation(j) for j in echelon.free], matrix.ncols())


def solve(matrix: Matrix, target: Matrix) -> Matrix | None:
    """One X with matrix X = target, or None if there is none."""
    width = matrix.ncols()
    echelon = Echelon(hstack(matrix, target))
    if echelon.pivots and echelon.pivots[-1] >= width:
        return None
    solution = zeros(width, target.ncols())
    for i, pivot in enumerate(echelon.pivots):
        for j in range(target.ncols()):
            solution[pivot, j] = echelon.reduced[i, width + j]
    return solution


def short_basis(vectors: Sequence[Vector]) -> list[Vector]:
    """Short integer vectors with the same span, by lattice reduction."""
    integers = fmpz_mat([[value.p for value in primitive(vector)] for vector in vectors])
    return [primitive(row) for row in rows_of(fmpq_mat(integers.lll()))]
