"""Affine sets of inputs, held as equations in a canonical form so that they compare by value."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..support.values import Displayed
from . import matrices, symbolic
from .arrays import ArrayLike, to_vector
from .numbers import ZERO, Vector, dot, format_vector, primitive, to_fractions


@dataclass(frozen=True, repr=False)
class AffineSet(Displayed):
    """An affine set of inputs, such as those that would add nothing to an experiment.

    It holds the u with m rational entries for which::

        normals * u = offsets

    and it may be empty. ``u in s`` tests an input, exactly. Two sets are equal if they have the
    same members. You get one from ``affine_set``, or from an experiment or one of its steps.

    Attributes
    ----------
    m : int
        The number of inputs.

    References
    ----------
    Lemma 5 of the paper, where the set is called A_t.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([(1, 2), (2, 4)], [0, 1])
    >>> avoid = ei.affine_set(data, 0)
    >>> (3, 6) in avoid, (1, 0) in avoid, avoid.dimension
    (True, False, 1)
    >>> avoid.as_dict()
    {'empty': False, 'normals': [['2', '-1']], 'offsets': ['0']}
    """

    m: int
    _rows: tuple[Vector, ...]  # [normal | offset] in echelon form, as coprime integers

    @property
    def is_empty(self) -> bool:
        """Whether the set has no member, so that there is no input to avoid."""
        return any(not any(row[:-1]) for row in self._rows)

    @property
    def dimension(self) -> int:
        """Its dimension: 0 for a point, m for all inputs, and -1 for the empty set."""
        return -1 if self.is_empty else self.m - len(self._rows)

    @property
    def normals(self) -> symbolic.SympyMatrix:
        """The left side of the equations: a SymPy matrix of integers, with m columns."""
        return symbolic.matrix(matrices.from_rows([row[:-1] for row in self._rows], self.m))

    @property
    def offsets(self) -> symbolic.SympyMatrix:
        """The right side of the equations: a SymPy column of integers."""
        return symbolic.matrix(matrices.column([row[-1] for row in self._rows]))

    @property
    def point(self) -> tuple[Fraction, ...] | None:
        """One member, or None if the set is empty."""
        return None if self.is_empty else to_fractions(self._point())

    @property
    def equations(self) -> tuple[symbolic.SympyExpression, ...]:
        """The equations that define the set, in the SymPy symbols u1, ..., um."""
        inputs = [symbolic.symbol(f"u{j + 1}") for j in range(self.m)]
        return tuple(
            symbolic.equation(symbolic.combination(zip(row, inputs)), symbolic.number(row[-1]))
            for row in self._rows
        )

    def as_dict(self) -> dict[str, Any]:
        """The set as the commands print it in JSON.

        Returns
        -------
        dict
            ``empty`` is a bool. ``normals`` is a list of rows and ``offsets`` a list, with each
            number as an exact string.
        """
        rows = list(map(format_vector, self._rows))
        normals, offsets = [row[:-1] for row in rows], [row[-1] for row in rows]
        return {"empty": self.is_empty, "normals": normals, "offsets": offsets}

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
    """The set with the one equation 0 = 1."""
    return AffineSet(m, (matrices.unit(m + 1, m),))
