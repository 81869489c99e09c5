"""The values of its symbols at which a family is not determined by an input.

A minimal plant with n states and lag ℓ within the bounds is determined exactly if [X; H_k(u)] has
full row rank at k = min(L, N - n + ℓ). docs/theory/audit.md has the argument.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ..data.bounds import Bounds
from ..data.excitation import excites, input_hankel
from ..data.record import Record
from ..rational.matrices import Echelon
from ..rational.symbolic import SympyMatrix
from .entries import ring_of, to_polynomial
from .family import Family
from .minors import Algebra, Column, Columns, Poly, Zeros


class Failures:
    """``found`` pairs a cause with a set. ``lag`` holds for almost all values, if it is known."""

    def __init__(self, family: Family, u: Record, bounds: Bounds) -> None:
        self.names = [symbol.name for symbol in family.symbols]
        self.algebra = Algebra(ring_of(self.names))
        self.family, self.u, self.bounds, self.n = family, u, bounds, family.A.rows
        self.lag: int | None = None
        self.found: list[tuple[str, Zeros]] = []
        for cause, zeros in self._causes():
            if not any(zeros.polynomials):
                self.found = [(cause, Zeros(zeros.polynomials[:1]))]
                break
            for part in self.algebra.parts(zeros):
                if not any(old.holds(part) for _, old in self.found):
                    self.found.append((cause, part))

    def _causes(self) -> Iterator[tuple[str, Zeros]]:
        A, B, C, n, depth = self.family.A, self.family.B, self.family.C, self.n, self.bounds.depth
        observed = self._krylov(A.T, C.T)

        def within(lag: int) -> Columns:
            return observed._replace(width=lag * C.rows)

        yield "not_minimal", self._drops(self._krylov(A, B))
        yield "not_minimal", self._drops(observed)
        longest = min(self.bounds.max_lag, n) if n <= self.bounds.max_states else 0
        yield "out_of_bounds", self._drops(within(longest))
        self.lag = next(lag for lag in range(n + 1) if self.algebra.minor(within(lag)))
        yield "input", self._input_fails(depth(self.lag, n))
        # At special values the lag is longer, and the input has more to do.
        for lag in range(self.lag + 1, longest + 1):
            longer = self._drops(within(lag - 1))
            if depth(lag, n) == depth(lag - 1, n) or not self.algebra.parts(longer):
                break
            fails = self._input_fails(depth(lag, n))
            yield (
                "input",
                Zeros(longer.polynomials + fails.polynomials, longer.exact and fails.exact),
            )

    def _drops(self, matrix: Columns) -> Zeros:
        known = [zeros.polynomials[0] for _, zeros in self.found if len(zeros.polynomials) == 1]
        return self.algebra.rank_drops(matrix, known)

    def _rows(self, matrix: SympyMatrix) -> list[list[Poly]]:
        return [[to_polynomial(x, self.names) for x in row] for row in matrix.tolist()]

    def _krylov(self, A: SympyMatrix, B: SympyMatrix) -> Columns:
        """[B, AB, ..., A^(n-1) B]."""
        rows, first = self._rows(A), self._rows(B.T)

        @cache
        def at(j: int) -> Column:
            return first[j] if j < B.cols else [self.algebra.dot(r, at(j - B.cols)) for r in rows]

        return Columns(self.n, self.n * B.cols, at)

    def _input_fails(self, k: int) -> Zeros:
        """Where X Z loses rank, for a controllable plant. The columns of Z span ker H_k(u)."""
        u, dot, constant = self.u, self.algebra.dot, self.algebra.ring.constant
        if excites(u, self.n + k + 1):  # the fundamental lemma
            return Zeros((constant(1),))
        if not excites(u, k + 1):
            return Zeros((constant(0),))
        H = Echelon(input_hankel(u, k).windows().transpose())
        step = self._rows(self.family.A.row_join(self.family.B))
        x = self._rows(self.family.x0.T)

        @cache
        def at(j: int) -> Column:
            t = H.free[j]
            while len(x) <= t:
                both = [*x[-1], *map(constant, u.samples[len(x) - 1])]
                x.append([dot(row, both) for row in step])
            z = {s: constant(weight) for s, weight in enumerate(H.relation(t)) if weight}
            return [dot(z.values(), (x[s][i] for s in z)) for i in range(self.n)]

        return self._drops(Columns(self.n, len(H.free), at))
