"""Users' lists, arrays, frames and SymPy matrices, as rows of exact numbers."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any, Protocol, SupportsFloat, TypeAlias

from ..errors import InputError
from .notation import Notation, notation_of
from .numbers import Floats, Number, Vector, check_floats, to_number


class Shaped(Protocol):
    """An array of any library."""

    @property
    def shape(self) -> tuple[int, ...]: ...


# A number, its text, lists of them, or an array of NumPy, pandas, SciPy or SymPy.
ArrayLike: TypeAlias = str | SupportsFloat | Shaped | Iterable[Any]


def is_sequence(value: Any) -> bool:
    """Whether the value holds items in order. Text, sets and mappings do not."""
    if isinstance(value, (str, bytes, Mapping, Set)) or getattr(value, "ndim", None) == 0:
        return False
    return isinstance(value, Iterable) or hasattr(value, "nrows") or hasattr(value, "shape")


def is_indexed(value: Any) -> bool:
    """Whether it is a Series or a frame of pandas."""
    return hasattr(value, "iloc")


def items(value: Any, name: str) -> list[Any]:
    """The top-level items of an array. Each number keeps its own type, and so its precision."""
    if not is_sequence(value):
        raise InputError(f"{name} must be a list or an array, not {type(value).__name__}")
    if hasattr(value, "coef") and hasattr(value, "window"):  # It lists the lowest power first.
        raise InputError(f"{name} must be a list or an array, not a polynomial")
    if hasattr(value, "columns") and hasattr(value, "iloc"):
        return list(zip(*(items(value.iloc[:, j], name) for j in range(value.shape[1]))))
    if hasattr(value, "to_numpy"):
        # Left to itself, pandas may widen its own Float32 to doubles.
        stored = getattr(getattr(value, "dtype", None), "numpy_dtype", None)
        if stored is not None and stored.kind == "f":
            return list(value.to_numpy(dtype=stored, na_value=float("nan")))
        if stored is not None and stored.kind in "iu":
            return list(value.to_numpy(dtype=object if value.isna().any() else stored))
        return list(value.to_numpy())
    if hasattr(value, "toarray"):
        return list(value.toarray())
    if hasattr(value, "getA"):  # The rows of a numpy.matrix are matrices again.
        return list(value.getA())
    if hasattr(value, "tolist") and not hasattr(value, "dtype"):
        return list(value.tolist())
    return list(value)


def to_vector(value: Any, name: str, floats: Floats = "decimal", size: int | None = None) -> Vector:
    """The exact entries of a flat list, a row, a column or a single number."""
    check_floats(floats)
    if type(value) in (tuple, list) and all(type(x) in (int, Fraction) for x in value):
        vector = tuple(Number(x.numerator, x.denominator) for x in value)  # at every sample
    else:
        rows = to_rows(value if is_sequence(value) else [value], name, floats)
        if len(rows) > 1 and len(rows[0]) > 1:
            raise InputError(f"{name} must be a vector, not a {len(rows)} x {len(rows[0])} matrix")
        vector = tuple(entry for row in rows for entry in row)
    if size is not None and len(vector) != size:
        raise InputError(f"{name} must have length {size}, not {len(vector)}")
    return vector


def to_rows(value: Any, name: str, floats: Floats = "decimal") -> list[Vector]:
    """The exact rows of a matrix, called ``name`` in errors. A flat list is one column."""
    check_floats(floats)
    rows: list[Vector] = []
    for i, item in enumerate(items(value, name)):
        nested = is_sequence(item)
        row = []
        for j, entry in enumerate(items(item, name) if nested else [item]):
            try:
                row.append(to_number(entry, floats))
            except InputError as error:
                place = f"{name}[{i}][{j}]" if nested else f"{name}[{i}]"
                raise InputError(f"{place}: {error}") from None
        if rows and len(row) != len(rows[0]):
            raise InputError(
                f"{name}[{i}] has {len(row)} entries, but {name}[0] has {len(rows[0])}"
            )
        rows.append(tuple(row))
    return rows


def to_noted_rows(
    value: Any, name: str, floats: Floats, *, by_channel: bool = False
) -> tuple[list[Vector], tuple[Notation, ...]]:
    """One sample per row, and the notation of each channel. ``by_channel`` is the other layout."""
    listed = items(value, name)
    if not any(map(is_sequence, listed)):
        return to_rows(listed, name, floats), (notation_of(listed),)
    cells = [items(x, name) if is_sequence(x) else [x] for x in listed]
    rows = to_rows(cells, name, floats)
    if by_channel:
        return list(zip(*rows)), tuple(map(notation_of, cells))
    return rows, tuple(map(notation_of, zip(*cells)))


def declared_width(value: Any) -> int | None:
    """The number of columns of an array, which an empty list of rows cannot show."""
    shape: Any = getattr(value, "shape", ())
    return int(shape[1]) if len(shape) == 2 else None


def to_count(value: Any, name: str, least: int = 0, most: int | None = None) -> int:
    """The value as a whole number from ``least`` to ``most``."""
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise InputError(f"{name} must be at least {least}")
    if most is not None and int(value) > most:
        raise InputError(f"{name} is past the limit of {most:,}")
    return int(value)
