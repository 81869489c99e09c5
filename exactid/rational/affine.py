"""Affine sets of inputs, held as equations in a canonical form so that they compare by value."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import matrices, views
from .arrays import to_vector
from .numbers import (
    ZERO,
    Vector,
    dot,
    format_number,
    format_point,
    primitive,
    shorten,
    to_fractions,
)

_SHOWN_EQUATIONS = 8


@dataclass(frozen=True, repr=False)
class AffineSet:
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
    def normals(self) -> views.SympyMatrix:
        return views.matrix(matrices.from_rows([row[:-1] for row in self._rows], self.m))

    @property
    def offsets(self) -> views.SympyMatrix:
        return views.matrix(matrices.column([row[-1] for row in self._rows]))

    @property
    def point(self) -> tuple[Fraction, ...] | None:
        """One member, or None if the set is empty."""
        return None if self.is_empty else to_fractions(self._point())

    @property
    def equations(self) -> tuple[views.SympyExpression, ...]:
        """SymPy equations in u1, ..., um."""
        inputs = [views.symbol(f"u{j + 1}") for j in range(self.m)]
        return tuple(
            views.equation(views.combination(zip(row, inputs)), views.number(row[-1]))
            for row in self._rows
        )

    def _point(self) -> Vector:
        point = [ZERO] * self.m
        for row in self._rows:
            pivot = next(j for j, weight in enumerate(row) if weight)
            point[pivot] = row[-1] / row[pivot]
        return tuple(point)

    def __contains__(self, u: Any) -> bool:
        point = to_vector(u, "u", size=self.m)
        return all(dot(row, point) == row[-1] for row in self._rows)

    def __str__(self) -> str:
        # Plain text without SymPy, which would triple the time that `exactid next` takes.
        if self.is_empty:
            return "empty"
        if self.dimension == 0:
            return f"u = {format_point(self._point())}"
        if self.dimension == self.m:
            return "every input"
        return self._first([_equation_text(row) for row in self._rows], "...", ", ")

    def __repr__(self) -> str:
        return f"<AffineSet: {self}>"

    def _first(self, equations: list[str], dots: str, comma: str) -> str:
        more = [dots] if len(equations) > _SHOWN_EQUATIONS else []
        return comma.join(equations[:_SHOWN_EQUATIONS] + more)

    def _repr_latex_(self) -> str:
        if self.is_empty:
            return views.display(r"\emptyset")
        space = rf"\mathbb{{R}}^{{{self.m}}}"
        body = self._first([views.latex(e) for e in self.equations], r"\ldots", r",\; ")
        return views.display(rf"\left\{{u \in {space} : {body}\right\}}" if body else space)


def solution_set(equations: matrices.Matrix) -> AffineSet:
    """The set given by rows [normal | offset]."""
    m = equations.ncols() - 1
    echelon = matrices.Echelon(equations)
    if m in echelon.pivots:
        return empty_set(m)
    return AffineSet(m, tuple(primitive(row) for row in matrices.rows_of(echelon.basis())))


def empty_set(m: int) -> AffineSet:
    return AffineSet(m, (matrices.unit(m + 1, m),))


def equations_of(affine_set: AffineSet) -> tuple[Vector, ...]:
    return affine_set._rows


def _equation_text(row: Vector) -> str:
    terms = [
        f"{'-' if weight < 0 else '+'} {'' if abs(weight) == 1 else f'{abs(weight)}*'}u{j + 1}"
        for j, weight in enumerate(row[:-1])
        if weight
    ]
    return shorten(f"{' '.join(terms).removeprefix('+ ')} = {format_number(row[-1])}")
