"""Polynomials in z over the rationals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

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
    """Its monic factors over the rationals, each with its multiplicity."""
    return [(monic(factor), power) for factor, power in value.factor()[1]]


def expression(value: Polynomial) -> symbolic.SympyExpression:
    """The polynomial in the SymPy symbol z."""
    z = symbolic.symbol("z")
    return symbolic.combination((weight, z**k) for k, weight in enumerate(coefficients(value)))


def near_roots(value: Polynomial) -> list[tuple[Number, Number]]:
    """The roots as real and imaginary parts, with repeats.

    They have some 15 digits: for a reader, not for a proof.
    """
    found: list[Any] = value.complex_roots()  # FLINT's stubs omit the multiplicities.
    return [(z.real.mid().fmpq(), z.imag.mid().fmpq()) for z, times in found for _ in range(times)]


def roots(value: Polynomial) -> tuple[symbolic.SympyExpression, ...]:
    """The exact roots in SymPy, with repeats and the rational ones first.

    They are radicals up to degree 2, and else CRootOf.
    """
    import sympy

    factors = sorted(irreducible_factors(value), key=lambda f: (f[0].degree(), f[0][0]))
    return tuple(
        root
        for factor, power in factors
        for root in sympy.Poly(expression(factor), symbolic.symbol("z")).all_roots() * power
    )
