"""Affine sets of inputs, held as equations in a canonical form so that they compare by value."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ..support.values import Displayed
from . import matrices, symbolic
from .arrays import ArrayLike, to_vector
from .numbers import ZERO, Vector, dot, primitive, to_fractions


@dataclass(frozen=True, repr=False)
class AffineSet(Displayed):
    """The inputs u in Q^m with ``normals * u = offsets``. It may be empty."""

    m: int
    _rows: tuple[Vector, ...]  # [normal | offset] in echelon form, as coprime integers

    @property
    def is_empty(self) -> bool:
        return any(not any(row[:-1]) for row in self._rows)

    @property
    def dimension(self) -> int:
        """-1 for the empty set."""
        return -1 if self.is_empty else self.m - len(self._rows)

    @property
    def normals(self) -> symbolic.SympyMatrix:
        return symbolic.matrix(matrices.from_rows([row[:-1] for row in self._rows], self.m))

    @property
    def offsets(self) -> symbolic.SympyMatrix:
        return symbolic.matrix(matrices.column([row[-1] for row in self._rows]))

    @property
    def point(self) -> tuple[Fraction, ...] | None:
        """One member, or None if the set is empty."""
        return None if self.is_empty else to_fractions(self._point())

    @property
    def equations(self) -> tuple[symbolic.SympyExpression, ...]:
        """SymPy equations in u1, ..., um."""
        inputs = [symbolic.symbol(f"u{j + 1}") for j in range(self.m)]
        return tuple(
            symbolic.equation(symbolic.combination(zip(row, inputs)), symbolic.number(row[-1]))
            for row in self._rows
        )

    def _point(self) -> Vector:
        point = [ZERO] * self.m
        for row in self._rows:
            pivot = next(j for j, weight in enumerate(row) if weight)
            point[pivot] = row[-1] / row[pivot]
        return tuple(point)

    def __contains__(self, u: ArrayLike) -> bool:
        point = to_vector(u, "u", size=self.m)
        return all(dot(row, point) == row[-1] for row in self._rows)

    def __repr__(self) -> str:
        return f"<AffineSet: {self}>"


def solution_set(equations: matrices.Matrix) -> AffineSet:
    """The set given by rows [normal | offset]."""
    m = equations.ncols() - 1
    echelon = matrices.Echelon(equations)
    if m in echelon.pivots:
        return empty_set(m)
    return AffineSet(m, tuple(primitive(row) for row in matrices.rows_of(echelon.basis())))


def empty_set(m: int) -> AffineSet:
    return AffineSet(m, (matrices.unit(m + 1, m),))
