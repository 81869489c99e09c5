"""What a source tells of its precision, beyond the values: 1.500 says more than 3/2."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from flint import fmpz

from .numbers import DECIMAL, Number, parse_number, plain, to_number

_FLOAT_TYPES = ("float16", "float32", "float64")  # the coarsest first
_FULL_LENGTH = 17  # digits that tell any two doubles apart
_LONGEST_DOUBLE = 1100  # characters
_SHAPE = str.maketrans("23456789", "1" * 8)


class Notation(NamedTuple):
    """How one channel was written. ``places`` and ``digits`` need it to be decimal text."""

    places: int | None  # after the point, as written, if all cells have as many
    digits: int | None  # the most significant digits of any cell, trailing zeros included
    dtype: str | None  # "float16", "float32", "float64" or "int", if NumPy or pandas said so


def _dtype(types: set[type]) -> str | None:
    """The coarsest of NumPy's float types among these, or "int" if all are whole."""
    names = {kind.__name__ for kind in types if kind.__module__ == "numpy"}
    whole = names and all("int" in kind.__name__ for kind in types)
    return next((name for name in _FLOAT_TYPES if name in names), "int" if whole else None)


def notation_of(cells: Sequence[Any]) -> Notation:
    """The notation of cells that were read as numbers, with a point as their decimal mark.

    >>> notation_of(["1.500", "0", "-2.5e-2"])
    Notation(places=3, digits=4, dtype=None)
    """
    types = set(map(type, cells))
    written = {kind for kind in types if issubclass(kind, (str, Decimal))}
    if not written or types - written - {int}:
        return Notation(None, None, _dtype(types))
    places, digits = set(), 1
    texts = cells if types == {str} else (str(fmpz(x) if type(x) is int else x) for x in cells)
    # Few shapes are left when the digits of a mantissa count only as zero or not.
    shapes = {x if "e" in x or "d" in x else x.translate(_SHAPE) for x in map(str.lower, texts)}
    for text in shapes - {"0", "-0", "+0"}:
        if not (match := DECIMAL.fullmatch(plain(text))):
            return Notation(None, None, None)
        _, whole, decimals, exponent = match.groups("")
        places.add(len(decimals) - (int(fmpz(exponent.lstrip("+"))) if exponent else 0))
        digits = max(digits, len((whole + decimals).lstrip("0")))
    return Notation(max(places, default=0) if len(places) < 2 else None, digits, None)


def nearest_double(cell: str) -> float | None:
    """The finite double that is nearest to a decimal, if there is one."""
    if len(cell) > _LONGEST_DOUBLE or not DECIMAL.fullmatch(plain(cell)):
        return None
    value = float(plain(cell).lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def are_printed_doubles(cells: Iterable[str], values: Iterable[Number]) -> bool:
    """Whether each cell is a double rounded to 17 digits or more, as numpy.savetxt writes.

    Some cell must show that rounding. Exact data such as 2^-24 are doubles too, and stay exact.
    """
    longer = False
    for cell, value in zip(cells, values):
        double, parts = nearest_double(cell), DECIMAL.fullmatch(plain(cell))
        if double is None or parts is None:
            return False
        if value == to_number(double, "binary"):
            continue
        _, whole, decimals, _ = parts.groups("")
        digits = len((whole + decimals).lstrip("0"))
        if len(decimals) < _FULL_LENGTH or whole.strip("0") or "e" in cell.lower():
            digits = max(digits, _FULL_LENGTH)  # %.17g drops trailing zeros
        if value != parse_number(f"{double:.{digits - 1}e}"):
            return False
        longer = longer or value != to_number(double)
    return longer


def are_shortened_doubles(values: Iterable[Number]) -> bool:
    """Whether some are the shortest decimals of doubles with bits to spare, and the rest doubles.

    A double that was rounded uses all its 53 bits. Those with 8 to spare are likely exact.
    """
    spare = (_has_bits_to_spare(x) for x in values if x.q & (x.q - 1))  # no binary fractions
    return next(spare, False) and all(spare)


def _has_bits_to_spare(value: Number) -> bool:
    """Whether it is the shortest decimal of a double that needs at most 45 bits."""
    is_shortest = value.height_bits() <= 1000 and value == to_number(float(value))
    return is_shortest and (math.frexp(float(value))[0] * 2**45).is_integer()
