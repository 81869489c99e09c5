"""Stability and definiteness, decided from a characteristic polynomial with no eigenvalue."""

from __future__ import annotations

from collections.abc import Iterator

from ..rational.matrices import Matrix
from ..rational.numbers import Number
from ..rational.polynomials import Polynomial, coefficients, monic, polynomial


def reflection_coefficients(p: Polynomial) -> Iterator[Number]:
    """The Schur-Cohn recursion on a nonzero polynomial, up to the first k with |k| >= 1.

    Let p be monic, k = p(0), and p* have the coefficients of p in reverse. All roots of p lie in
    the open unit disc exactly if |k| < 1 and all roots of (p - k p*) / z do.
    """
    while p.degree() > 0:
        p = monic(p)
        yield (k := p[0])
        if abs(k) >= 1:
            return
        p = (p - k * polynomial(coefficients(p)[::-1])).right_shift(1)


def is_schur(p: Polynomial) -> bool:
    """Whether every root has a modulus below 1. A root on the unit circle does not count.

    >>> is_schur(polynomial([1, 0, 2])), is_schur(polynomial([1, 0, 1]))
    (True, False)
    """
    return not p.is_zero() and all(abs(k) < 1 for k in reflection_coefficients(p))


def is_stable(A: Matrix) -> bool:
    """Whether every eigenvalue has a modulus below 1."""
    return is_schur(A.charpoly())


def is_nilpotent(A: Matrix) -> bool:
    """Whether every eigenvalue is 0."""
    return not any(coefficients(A.charpoly())[:-1])


def is_positive_definite(S: Matrix) -> bool:
    """For a symmetric S: whether det(zI + S), whose roots are real, has positive coefficients."""
    return all(c > 0 for c in coefficients((-S).charpoly()))
