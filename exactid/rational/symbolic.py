"""Exact values as SymPy objects. SymPy is imported on first use: it is slow to start."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from .matrices import Matrix, entries
from .numbers import Number

SympyMatrix: TypeAlias = Any
SympyExpression: TypeAlias = Any


def number(value: Number) -> SympyExpression:
    import sympy

    return sympy.Rational(int(value.p), int(value.q))


def symbol(name: str) -> SympyExpression:
    import sympy

    return sympy.Symbol(name)


def grid(height: int, width: int, cells: Sequence[SympyExpression]) -> SympyMatrix:
    """A SymPy matrix of these cells, row after row."""
    import sympy

    return sympy.ImmutableMatrix(height, width, cells)


def matrix(value: Matrix) -> SympyMatrix:
    return grid(value.nrows(), value.ncols(), [number(entry) for entry in entries(value)])


def combination(terms: Iterable[tuple[Number, SympyExpression]]) -> SympyExpression:
    """The sum of weight * term."""
    import sympy

    return sympy.Add(*(number(weight) * term for weight, term in terms if weight != 0))


def equation(left: SympyExpression, right: SympyExpression) -> SympyExpression:
    """left = right, which SymPy is not to simplify to True or False."""
    import sympy

    return sympy.Eq(left, right, evaluate=False)


def signal(name: str, shift: int) -> SympyExpression:
    """``name(t + shift)``. The signal "1" is the constant."""
    import sympy

    return sympy.S.One if name == "1" else sympy.Function(name)(symbol("t") + shift)
