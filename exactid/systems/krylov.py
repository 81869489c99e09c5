"""The growth of [C; CA; CA^2; ...]: observability and, transposed, controllability."""

from __future__ import annotations

from dataclasses import dataclass

from ..rational import matrices, modular
from ..rational.matrices import Echelon, Matrix


@dataclass(frozen=True)
class Span:
    """The space that the rows of C, CA, CA^2, ... span."""

    basis: Matrix  # rows of the form c A^k
    steps: int  # how many powers of A added to it

    @property
    def dimension(self) -> int:
        return self.basis.nrows()


def row_span(C: Matrix, A: Matrix) -> Span:
    """The span of the rows of C, CA, CA^2, ...

    Once a row depends on those above, so do its successors, so only new rows are followed.
    """
    n = A.nrows()
    basis, newest, steps = matrices.zeros(0, n), C, 0
    while basis.nrows() < n:
        stacked = matrices.vstack(basis, newest)
        pivots = Echelon(stacked.transpose()).pivots
        if len(pivots) == basis.nrows():
            break
        newest = matrices.take(stacked, pivots[basis.nrows() :], range(n)) * A
        basis, steps = matrices.take(stacked, pivots, range(n)), steps + 1
    return Span(basis, steps)


def steps_to_span(C: Matrix, A: Matrix, prime: int = modular.PRIME) -> int | None:
    """How many powers of A span the whole space modulo the prime, or None if they never do.

    A number proves that they span it over the rationals too, without the long entries of A^k.
    """
    try:
        newest, step = modular.reduce(C, prime), modular.reduce(A, prime)
    except ZeroDivisionError:
        return None
    n, rank, steps = A.nrows(), 0, 0
    basis: list[object] = []
    while rank < n:
        stacked = modular.from_residues(rank + C.nrows(), n, basis + newest.entries(), prime)
        reduced, grown = stacked.rref()
        if grown == rank:
            return None
        basis, rank, steps = list(reduced.entries()[: grown * n]), grown, steps + 1
        newest = newest * step
    return steps


def spans(C: Matrix, A: Matrix) -> bool:
    """Whether C, CA, CA^2, ... span the whole space, which is to say that (C, A) is observable."""
    return steps_to_span(C, A) is not None or row_span(C, A).dimension == A.nrows()
