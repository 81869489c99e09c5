"""The values of its symbols at which a family is not determined by an input.

A minimal plant with n states and lag ℓ within the bounds is determined exactly if [X; H_k(u)] has
full row rank at k = min(L, N - n + ℓ). Its data then span a horizon h > k + 1 exactly if that
holds at k = h - 1 too. docs/theory/audit.md has the argument.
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
from .minors import Algebra, Column, LazyMatrix, Poly, Zeros


class Failures:
    """The sets of values at which a family fails. ``found`` pairs each with its cause."""

    def __init__(self, family: Family, u: Record, bounds: Bounds, horizon: int | None) -> None:
        self.names = [symbol.name for symbol in family.symbols]
        self.algebra = Algebra(ring_of(self.names))
        self.family, self.u, self.bounds, self.n = family, u, bounds, family.A.rows
        self.horizon_depth = (horizon or 1) - 1
        self.depth = self.horizon_depth  # at which almost all values need full rank
        self.everywhere = False  # If so, ``found`` has that one cause.
        self.found: list[tuple[str, Zeros]] = []
        for cause, zeros in self._causes():
            if not any(zeros.polynomials):
                self.everywhere, self.found = True, [(cause, Zeros(zeros.polynomials[:1]))]
                break
            for part in self.algebra.parts(zeros):
                if not any(earlier.contains(part) for _, earlier in self.found):
                    self.found.append((cause, part))

    def _causes(self) -> Iterator[tuple[str, Zeros]]:
        """Each cause and its set, in order. What follows a set assumes that it is not all."""
        A, B, C, n, depth = self.family.A, self.family.B, self.family.C, self.n, self.bounds.depth
        observability = self._krylov(A.T, C.T)

        def observed_in(samples: int) -> LazyMatrix:
            return observability._replace(width=samples * C.rows)

        yield "not_minimal", self._rank_drops(self._krylov(A, B))
        yield "not_minimal", self._rank_drops(observability)
        longest_lag = min(self.bounds.max_lag, n) if n <= self.bounds.max_states else 0
        yield "out_of_bounds", self._rank_drops(observed_in(longest_lag))
        usual_lag = next(lag for lag in range(n + 1) if self.algebra.minor(observed_in(lag)))
        self.depth = max(depth(usual_lag, n), self.horizon_depth)
        yield "input", self._input_fails(depth(usual_lag, n))
        # At special values the lag is longer, and the input has more to do.
        for lag in range(usual_lag + 1, longest_lag + 1):
            longer = self._rank_drops(observed_in(lag - 1))
            if depth(lag, n) == depth(lag - 1, n) or not self.algebra.parts(longer):
                break
            fails = self._input_fails(depth(lag, n))
            both = Zeros(longer.polynomials + fails.polynomials, longer.exact and fails.exact)
            yield "input", both
        if self.horizon_depth > depth(usual_lag, n):
            yield "horizon", self._input_fails(self.horizon_depth)

    def _rank_drops(self, matrix: LazyMatrix) -> Zeros:
        """Where the matrix loses full row rank, up to the hypersurfaces that were found already."""
        known = [zeros.polynomials[0] for _, zeros in self.found if len(zeros.polynomials) == 1]
        return self.algebra.rank_drops(matrix, known)

    def _rows(self, matrix: SympyMatrix) -> list[list[Poly]]:
        return [[to_polynomial(x, self.names) for x in row] for row in matrix.tolist()]

    def _krylov(self, A: SympyMatrix, B: SympyMatrix) -> LazyMatrix:
        """[B, AB, ..., A^(n-1) B]."""
        rows, first_columns = self._rows(A), self._rows(B.T)

        @cache
        def column(j: int) -> Column:
            if j < B.cols:
                return first_columns[j]
            return [self.algebra.dot(row, column(j - B.cols)) for row in rows]

        return LazyMatrix(self.n, self.n * B.cols, column)

    def _input_fails(self, k: int) -> Zeros:
        """Where X Z loses rank, for a controllable plant. The columns of Z span ker H_k(u)."""
        u, dot, constant = self.u, self.algebra.dot, self.algebra.ring.constant
        if excites(u, self.n + k + 1):  # the fundamental lemma
            return Zeros((constant(1),))
        if not excites(u, k + 1):
            return Zeros((constant(0),))
        H, ends = Echelon(input_hankel(u, k).windows().transpose()), u.ends(k)
        step = self._rows(self.family.A.row_join(self.family.B))
        starts = self.family.initial_states  # one for each run, or one for all
        states = [self._rows(starts[run % len(starts)].T) for run in range(len(u.runs))]

        def state_before(window: int) -> Column:
            run, time = u.locate(ends[window] - k)
            x = states[run]
            while len(x) <= time:
                state_and_input = [*x[-1], *map(constant, u.runs[run][len(x) - 1])]
                x.append([dot(row, state_and_input) for row in step])
            return x[time]

        @cache
        def column(j: int) -> Column:
            z = {s: constant(weight) for s, weight in enumerate(H.relation(H.free[j])) if weight}
            return [dot(z.values(), row) for row in zip(*map(state_before, z))]

        return self._rank_drops(LazyMatrix(self.n, len(H.free), column))
