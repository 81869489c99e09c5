"""Stability and definiteness, decided from a characteristic polynomial with no eigenvalue."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpz, fmpz_poly

from ..rational.matrices import Matrix
from ..rational.numbers import Number, Vector
from ..rational.polynomials import Polynomial, coefficients


def _recursion(p: Polynomial) -> Iterator[tuple[fmpz, fmpz]]:
    """The constant and the leading coefficient at each step. Integers are quicker than ratios."""
    whole = p.numer()
    while whole.degree() > 0:
        constant, leading = whole[0], whole[whole.degree()]
        yield constant, leading
        if abs(constant) >= abs(leading):
            return
        whole = (leading * whole - constant * fmpz_poly(whole.coeffs()[::-1])).right_shift(1)
        whole = whole // whole.content()


def reflection_coefficients(p: Polynomial) -> Vector:
    """The Schur-Cohn recursion on a nonzero polynomial, up to the first k with |k| >= 1.

    Let p be monic, k = p(0), and p* have the coefficients of p in reverse. All roots of p lie in
    the open unit disc exactly if |k| < 1 and all roots of (p - k p*) / z do.
    """
    return tuple(Number(constant, leading) for constant, leading in _recursion(p))


def is_schur(p: Polynomial) -> bool:
    """Whether every root has a modulus below 1. A root on the unit circle does not count.

    >>> is_schur(Polynomial([1, 0, 2])), is_schur(Polynomial([1, 0, 1]))
    (True, False)
    """
    return not p.is_zero() and all(abs(low) < abs(high) for low, high in _recursion(p))


def is_stable(A: Matrix) -> bool:
    """Whether every eigenvalue has a modulus below 1."""
    return is_schur(A.charpoly())


def is_nilpotent(A: Matrix) -> bool:
    """Whether every eigenvalue is 0."""
    return not any(coefficients(A.charpoly())[:-1])


def is_positive_definite(S: Matrix) -> bool:
    """Whether a symmetric S is: det(zI + S) has real roots, so its coefficients tell."""
    return all(c > 0 for c in coefficients((-S).charpoly()))
