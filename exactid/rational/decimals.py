"""Rounding to decimals, in a chosen direction."""

from __future__ import annotations

from collections.abc import Iterator

from .matrices import Matrix, entries, from_entries
from .numbers import ONE, ZERO, Number, exponent

TEN = 10 * ONE


def nearest(value: Number, places: int) -> Number:
    """The nearest number with so many decimal places; a tie goes up."""
    return (value * TEN**places + ONE / 2).floor() / TEN**places


def above(value: Number, places: int) -> Number:
    """The least number with so many decimal places that is not below ``value``."""
    return (value * TEN**places).ceil() / TEN**places


def rounded_up(value: Number, digits: int) -> Number:
    """The least number with so many significant digits that is not below ``value``."""
    return above(value, digits - 1 - exponent(value))


def root(square: Number, digits: int, *, up: bool) -> Number:
    """The square root, rounded up or down to so many digits.

    >>> root(2 * ONE, 3, up=False), root(2 * ONE, 3, up=True), root(4 * ONE, 3, up=True)
    (141/100, 71/50, 2)
    """
    unit = TEN ** (exponent(square) // 2 + 1 - digits)
    low = (square / unit**2).floor().isqrt() * unit
    return low + unit if up and low**2 < square else low


def nearest_matrix(matrix: Matrix, places: int) -> Matrix:
    """The matrix with each entry rounded to so many decimal places."""
    rounded = [nearest(entry, places) for entry in entries(matrix)]
    return from_entries(matrix.nrows(), matrix.ncols(), rounded)


def roundings(matrix: Matrix, digits: int) -> Iterator[Matrix]:
    """The matrix to ever more places, until its largest entry has so many digits."""
    leading = -exponent(max(map(abs, entries(matrix)), default=ZERO))
    previous = None
    for places in (min(leading, 0), *range(leading, leading + digits)):
        if (current := nearest_matrix(matrix, places)) != previous:
            yield current
        previous = current
