"""The plant whose largest error in X₊ = A X₋ + B U₋ + E is least, found exactly.

Each row of [A B] is a Chebyshev fit. Least squares often does well enough. Else the simplex method
solves the dual program, max b c over [X₋; U₋] c = 0 and ‖c‖₁ = 1, whose c proves the error least.
"""

from __future__ import annotations

from functools import cached_property
from heapq import nlargest
from typing import NamedTuple

from ..rational import matrices
from ..rational.decimals import roundings
from ..rational.matrices import Matrix
from ..rational.numbers import ONE, ZERO, Number, Vector, dot
from ..support import progress
from .plants import Conflict, Pair, Plants, chunks, conflict_on, residuals

_DIGITS = 40  # A plant that needs more to stay within the bound is left exact.


class RowFit(NamedTuple):
    """One row of [A B] on the independent signals, and its largest error."""

    coefficients: Vector
    error: Number
    proof: Conflict | None = None  # that no row does better


class Regression:
    """X₊ against Z, the independent rows of [X₋; U₋], over the whole record."""

    def __init__(self, plants: Plants) -> None:
        self.plants, self.size, n = plants, len(plants.signals), plants.n
        self._rows = [
            (*(row[j] for j in plants.signals), *row[-n:]) for row in plants.record.transitions
        ]
        self._integers, self._scale = matrices.from_rows(self._rows, self.size + n).numer_denom()
        products = Matrix(self._integers.transpose() * self._integers) / self._scale**2
        signals, later = range(self.size), range(self.size, self.size + n)
        self._gram = matrices.take(products, signals, signals)
        self.least_squares = self._gram.solve(matrices.take(products, signals, later)).transpose()

    @cached_property
    def gram_inverse(self) -> Matrix:
        """(Z Zᵀ)⁻¹."""
        return self._gram.inv()

    def nearest(self, enough: Number) -> tuple[Matrix, RowFit]:
        """Coefficients with errors within ``enough``, or else the least; and the worst row."""
        rows = matrices.rows_of(self.least_squares)
        fits = [RowFit(row, self._worst(i, row)[0]) for i, row in enumerate(rows)]
        for i in sorted(range(len(fits)), key=lambda i: -fits[i].error):
            if fits[i].error > enough:
                progress.update(f"the nearest plant, row {i + 1}")
                fits[i] = self._chebyshev(i, fits[i].coefficients, enough)
                enough = max(enough, fits[i].error)
        worst = max(fits, key=lambda fit: (fit.error, fit.proof is not None))
        return matrices.from_rows([fit.coefficients for fit in fits], self.size), worst

    def shortened(self, coefficients: Matrix, bound: Number) -> Pair:
        """The plant with these coefficients, rounded as far as keeps its errors within a bound."""
        record = self.plants.record
        for plant in map(self.plants.on_signals, roundings(coefficients, _DIGITS)):
            errors = (matrices.entries(residuals(record, plant, x)) for x in chunks(record))
            if all(max(map(abs, part)) <= bound for part in errors):
                return plant
        return self.plants.on_signals(coefficients)

    def _worst(self, state: int, coefficients: Vector) -> tuple[Number, list[int]]:
        """The largest error of one row, and the transitions where its errors are largest."""
        weights = (*coefficients, *(-x for x in matrices.unit(self.plants.n, state)))
        whole, below = matrices.column(weights).numer_denom()
        errors = list(map(abs, (self._integers * whole).entries()))
        places = nlargest(4 * self.size + 4, range(len(errors)), key=errors.__getitem__)
        return (ONE * errors[places[0]] / (below * self._scale) if places else ZERO), places

    def _chebyshev(self, state: int, start: Vector, enough: Number) -> RowFit:
        """Solve on a pool of transitions, and add the worst of the others until none is worse."""
        plants, size = self.plants, self.size
        pool = self._worst(state, start)[1]
        extra = next(t for t in [*pool, *range(size + 1)] if t not in plants.columns)
        first = dict(zip(*plants.dependence(extra)))
        target = {t: self._rows[t][size + state] for t in first}
        side = 1 if dot(list(first.values()), list(target.values())) >= 0 else -1
        basis = [(t, side if first.get(t, ONE) > 0 else -side) for t in [*plants.columns, extra]]
        while True:
            pool = sorted({*pool, *(t for t, _ in basis)})
            fit = self._simplex(state, basis, pool)
            error, places = self._worst(state, fit.coefficients)
            if error == fit.error:
                return fit
            if error <= enough:
                return RowFit(fit.coefficients, error)
            pool += places

    def _simplex(self, state: int, basis: list[tuple[int, int]], pool: list[int]) -> RowFit:
        """The best fit on the pool. ``basis`` holds signed transitions, and changes in place."""
        size, rows = self.size, self._rows
        regressors = matrices.from_rows([rows[t][:size] for t in pool], size)
        targets = matrices.column([rows[t][size + state] for t in pool])

        def signed(t: int, sign: int) -> Vector:
            return (*(sign * z for z in rows[t][:size]), ONE)

        stalled = False
        while True:
            square = matrices.from_rows([signed(*entry) for entry in basis], size + 1)
            signed_targets = matrices.column([sign * rows[t][size + state] for t, sign in basis])
            *row, level = matrices.entries(square.solve(signed_targets))
            misses = matrices.entries(targets - regressors * matrices.column(row))
            beyond = [(t, miss) for t, miss in zip(pool, misses) if abs(miss) > level]
            weights = _combination(square, matrices.unit(size + 1, size))
            if not beyond:
                c = tuple(sign * weight for (_, sign), weight in zip(basis, weights))
                return RowFit(tuple(row), level, conflict_on([t for t, _ in basis], c))
            # After a step of length zero, Bland's rule keeps the method from cycling.
            t, miss = beyond[0] if stalled else max(beyond, key=lambda pair: abs(pair[1]))
            entering = t, 1 if miss > 0 else -1
            slopes = _combination(square, signed(*entering))
            step, leaving = min((w / s, old) for w, s, old in zip(weights, slopes, basis) if s > 0)
            basis[basis.index(leaving)], stalled = entering, step == 0


def _combination(square: Matrix, row: Vector) -> Vector:
    """The weights with which the rows of ``square`` add up to ``row``."""
    return matrices.entries(square.transpose().solve(matrices.column(row)))
