"""What a source tells of its precision, beyond the values: 1.500 says more than 3/2."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from flint import fmpz

from .numbers import DECIMAL, plain

_FLOAT_TYPES = ("float16", "float32", "float64")  # the coarsest first
_SHAPE = str.maketrans("23456789", "1" * 8)


class Notation(NamedTuple):
    """Of one channel. ``places`` and ``digits`` are None unless it came as decimal text."""

    places: int | None  # after the point, as written, if all cells have as many
    digits: int | None  # the most significant digits of any cell, trailing zeros included
    dtype: str | None  # "float16", "float32", "float64" or "int", if NumPy or pandas said so


def _dtype(types: set[type]) -> str | None:
    names = {kind.__name__ for kind in types if kind.__module__ == "numpy"}
    whole = names and all("int" in kind.__name__ for kind in types)
    return next((name for name in _FLOAT_TYPES if name in names), "int" if whole else None)


def notation_of(cells: Sequence[Any]) -> Notation:
    """Of cells that were read as numbers, with a point as their decimal mark.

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
