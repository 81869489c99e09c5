"""Polynomials in z over the rationals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpq_poly

from . import symbolic
from .numbers import Number, Vector

Polynomial: TypeAlias = fmpq_poly


def polynomial(ascending: Sequence[Number]) -> Polynomial:
    return fmpq_poly(list(ascending))


def coefficients(value: Polynomial) -> Vector:
    """Constant term first."""
    return tuple(value.coeffs())


def monic(value: Polynomial) -> Polynomial:
    return value / value[value.degree()]


def irreducible_factors(value: Polynomial) -> list[tuple[Polynomial, int]]:
    return [(monic(factor), power) for factor, power in value.factor()[1]]


def expression(value: Polynomial) -> symbolic.SympyExpression:
    z = symbolic.symbol("z")
    return symbolic.combination((weight, z**k) for k, weight in enumerate(coefficients(value)))
