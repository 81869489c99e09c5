"""The matrix Q, whose positive eigenvalues bound the rank of every H within the error bounds.

Q = H Hᵀ - (columns) r diag(ε²), on any rows of which r are inexact. If v annihilates the true H,
Cauchy-Schwarz gives vᵀQv <= 0. With no error, the count is the exact rank. A bound on the root
mean square only changes the constant: see ``Grams.margins``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from ...data.hankel import Hankel
from ...data.record import Record
from ...rational import matrices
from ...rational.matrices import Echelon, Matrix
from ...rational.numbers import Vector
from ...support.bisection import first_true
from ..grams import Grams
from ..squares.floors import Spectrum

_TALL = 4  # rows for each column, from which Q is not worth building
_DEEP_ROWS = 72  # Depths that no verdict needs are tried only up to this size.


class Count(NamedTuple):
    """A proof that every system which fits has ``states`` states or more, by a rank of H."""

    states: int
    depth: int
    rows: tuple[int, ...]
    rank: int  # a lower bound
    columns: tuple[int, ...] | None = None  # with repeats; None for all
    spectrum: Spectrum | None = None  # It stands in for the rows, under a bound on the rms.


EMPTY_COUNT = Count(0, 0, (), 0)


def sign_changes(coefficients: Iterable[Any]) -> int:
    """How often the sign changes along a sequence, with zeros left out."""
    return sum(a != b for a, b in pairwise(c > 0 for c in coefficients if c))


def positive_eigenvalues(Q: Matrix) -> int:
    """How many a symmetric matrix has. Its roots are all real, so Descartes' rule is exact."""
    return sign_changes(Q.charpoly().coeffs())


class Counts(Grams):
    """Lower bounds on the ranks of H, for all data within the error bounds of one record."""

    def __init__(self, data: Record) -> None:
        super().__init__(data)
        self._ranks: dict[tuple[int, tuple[int, ...], Vector], int] = {}

    def with_errors(self, errors: Vector) -> Counts:
        """The counts of the same samples under other bounds. They share the Gram matrices."""
        other = Counts(replace(self.data, errors=errors))
        other._grams = self._grams
        return other

    def form(self, depth: int, rows: Sequence[int], errors: Vector = ()) -> Matrix:
        """Q for these rows of H. ``errors`` stand in for the record's own bounds."""
        Q = self.gram(depth, rows)
        for i, margin in enumerate(self.margins(depth, rows, errors)):
            Q[i, i] -= margin
        return Q

    def rank(self, depth: int, rows: Sequence[int], errors: Vector = ()) -> int:
        """A lower bound on the rank of these rows, for all data within the bounds."""
        key = (depth, tuple(rows), errors)
        if key not in self._ranks:
            tall = len(rows) > _TALL * len(self.data.ends(depth))
            Q = (self._short_form if tall else self.form)(depth, rows, errors)
            self._ranks[key] = positive_eigenvalues(Q)
        return self._ranks[key]

    def _short_form(self, depth: int, rows: Sequence[int], errors: Vector) -> Matrix:
        """A matrix with as many positive eigenvalues as Q, of at most twice the columns of H.

        Both are Schur complements of [[-I, Hᵀ], [H, -margins]], by negative definite blocks. This
        one eliminates the inexact rows, and keeps a basis of the exact ones.
        """
        size = len(self.data.ends(depth))
        H = matrices.rows_of(Hankel(self.data, depth, rows).windows().transpose())
        margins = self.margins(depth, rows, errors)
        inexact = [(row, margin) for row, margin in zip(H, margins) if margin]
        plain = matrices.from_rows([row for row, _ in inexact], size)
        divided = matrices.from_rows([[x / margin for x in row] for row, margin in inexact], size)
        exact = matrices.from_rows([row for row, margin in zip(H, margins) if not margin], size)
        basis = Echelon(exact).basis()
        corner = plain.transpose() * divided - matrices.identity(size)
        below = matrices.hstack(basis, matrices.zeros(basis.nrows(), basis.nrows()))
        return matrices.vstack(matrices.hstack(corner, basis.transpose()), below)

    def input_rank(self, depth: int) -> int:
        """An upper bound on the rank of the input rows and the ones, likewise."""
        rows = self.input_rows(depth)
        return len(rows) if any(self.errors[: self.data.m]) else self.rank(depth, rows)

    def count(self, depth: int, rows: Sequence[int] = (), errors: Vector = ()) -> Count:
        """The states that these rows show (by default all): Lemma (fewest states)."""
        rows = rows or self.all_rows(depth)
        rank = self.rank(depth, rows, errors)
        return Count(rank - self.input_rank(depth), depth, tuple(rows), rank)

    def depths(self, states: int) -> Iterator[int]:
        """The depths worth trying for systems of up to so many states: rising, ever sparser.

        Depth ``states`` can show one state more. Deeper ones are better for slow plants.
        """
        data, depth = self.data, 0
        last = max(states, min(4 * states + 4, _DEEP_ROWS // (data.m + data.p) - 1))
        while depth <= min(last, max(map(len, data.runs))) and data.ends(depth):
            yield depth
            if depth < states:
                depth = min(depth + max(depth // 4, 1), states)
            else:
                depth += max(depth // 3, 1)

    def excitation_order(self, at_most: int) -> int:
        """An order of excitation that every input within the bounds has."""

        def is_poor(depth: int) -> bool:
            rows = self.input_rows(depth)
            return len(self.data.ends(depth)) < len(rows) or self.rank(depth, rows) < len(rows)

        if at_most and not is_poor(at_most - 1):  # the usual case, for the price of one Q
            return at_most
        return first_true(is_poor, 0, at_most - 1)
