"""Exact numbers: from text, floats and other libraries' types, and back to text.

Text is matched against a grammar before FLINT sees it, since FLINT reads "1 2" as 12. Digits go
through ``fmpz``, since Python's ``int`` refuses more than 4,300 of them.
"""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from flint import fmpq, fmpz

from ..errors import InputError
from ..support.limits import MAX_DIGITS, MAX_EXPONENT

Number: TypeAlias = fmpq
Vector: TypeAlias = tuple[fmpq, ...]
Floats: TypeAlias = Literal["decimal", "binary"]

ZERO, ONE = fmpq(0), fmpq(1)
# The minus sign, and the dashes that word processors put in its place.
_TYPESET = str.maketrans(dict.fromkeys("−‐‑‒–﹣－", "-"))
DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+) ?/ ?([+-]?[0-9]+)")
_NOT_FINITE = re.compile(
    r"[+-]?(s?nan|inf|infinity|∞|n/?a|null|none)|#[A-Z/0]+[!?]?|<NA>|NaT", re.IGNORECASE
)


def quoted(text: str) -> str:
    """Users' text, made fit for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def plain(text: str) -> str:
    """``text`` without padding, and with an ASCII minus."""
    text = text.strip()
    return text if text.isascii() else text.translate(_TYPESET)


def is_placeholder(text: str) -> bool:
    """Whether ``text`` stands where a number is missing: NaN, Inf, #N/A and the like."""
    return _NOT_FINITE.fullmatch(plain(text)) is not None


def looks_numeric(text: str) -> bool:
    """Whether ``text`` has the form of an integer, a decimal or a ratio."""
    text = plain(text)
    return bool(DECIMAL.fullmatch(text) or _RATIO.fullmatch(text))


def parse_number(text: str) -> Number:
    """Read an integer, decimal or ratio exactly.

    >>> parse_number("9.5D-1"), parse_number("−1/3")
    (19/20, -1/3)
    """
    text = plain(text)
    if len(text) > MAX_DIGITS:
        raise InputError(f"the number is longer than the limit of {MAX_DIGITS:,} digits")
    if match := DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        digits = fmpz(sign.lstrip("+") + whole + decimals)
        shift = (_exponent(exponent, text) if exponent else 0) - len(decimals)
        if shift == 0:
            return fmpq(digits)
        power = fmpz(10) ** abs(shift)
        return fmpq(digits * power) if shift > 0 else fmpq(digits, power)
    if match := _RATIO.fullmatch(text):
        numerator, denominator = (fmpz(part.lstrip("+")) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return fmpq(numerator, denominator)
    if not text:
        raise InputError("the cell is empty")
    kind = "a finite number" if is_placeholder(text) else "a number"
    raise InputError(f"{quoted(text)} is not {kind}")


def _exponent(exponent: str, text: str) -> int:
    value = fmpz(exponent.lstrip("+"))
    if abs(value) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is past the limit of {MAX_EXPONENT:,}")
    return int(value)


def check_floats(floats: object) -> None:
    """Refuse any value of the option ``floats`` but its two."""
    if floats not in ("decimal", "binary"):
        raise InputError(f"floats must be 'decimal' or 'binary', not {floats!r}")


def to_number(value: Any, floats: Floats = "decimal") -> Number:
    """Convert anything that means a rational number. A float means its shortest decimal."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, (int, fmpz)):
        return fmpq(value)
    if isinstance(value, (str, Decimal)):
        return parse_number(str(value))
    if isinstance(value, float) and floats == "decimal":  # the usual case, ahead of slower tests
        return parse_number(_shortest(value))
    if getattr(value, "is_Float", False) is True:
        return _sympy_float(value, floats)
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind and getattr(value, "ndim", None) == 0 and not isinstance(value, numbers.Number):
        if getattr(value, "mask", False):
            raise InputError("the value is masked")
        if kind == "b":
            return fmpq(int(value))
        if kind in "iufOU":  # an array without axes
            return to_number(value[()], floats)
    if isinstance(value, numbers.Rational) and kind != "m":
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, float) or (kind == "f" and value.ndim == 0):
        shortest = parse_number(_shortest(value))
        return fmpq(*value.as_integer_ratio()) if floats == "binary" else shortest
    raise InputError(f"{quoted(str(value))} ({type(value).__name__}) is not a rational number")


def _sympy_float(value: Any, floats: Floats) -> Number:
    """A SymPy Float as a number. A double is read as one; any other means its printed digits."""
    negative, mantissa, exponent, bits = value._mpf_
    if value._prec == 53 and -1021 <= exponent + bits <= 1024:
        return to_number(float(value), floats)
    printed = parse_number(str(value))
    if floats == "binary":
        return fmpq(int(-mantissa if negative else mantissa)) * fmpq(2) ** int(exponent)
    return printed


def _shortest(value: Any) -> str:
    """The shortest decimal that rounds to this float."""
    if isinstance(value, float):
        return repr(float(value))
    import numpy  # Loaded already: the value is one of its floats. Its str obeys print options.

    return str(numpy.format_float_scientific(value, unique=True))


def to_fractions(values: Vector) -> tuple[Fraction, ...]:
    return tuple(Fraction(int(value.p), int(value.q)) for value in values)


def decimal_places(value: Number) -> int | None:
    """How many places ``value`` needs as a decimal, or None if it never ends."""
    denominator = int(value.q)
    twos = (denominator & -denominator).bit_length() - 1
    odd = denominator >> twos
    estimate = int(odd.bit_length() / 2.321928094887362)  # log2(5)
    fives = next((k for k in (estimate, max(estimate - 1, 0)) if fmpz(5) ** k == odd), None)
    return None if fives is None else max(twos, fives)


def exponent(value: Number) -> int:
    """The k with 10^k <= |value| < 10^(k + 1), and 0 for zero."""
    if not value:
        return 0
    k = (value.p.bit_length() - value.q.bit_length()) * 301_029_996 // 10**9 + 2
    while fmpq(10) ** k > abs(value):
        k -= 1
    return k


def are_short(values: Iterable[Number]) -> bool:
    """Whether they are decimals or plain fractions. Solving from rounded data gives neither."""
    return all(x.q <= 1000 or decimal_places(x) is not None for x in values)


def format_number(value: Number) -> str:
    """Exact text: an integer, a finite decimal, or p/q.

    >>> [format_number(fmpq(*pair)) for pair in [(4, 2), (-1, 40), (1, 3)]]
    ['2', '-0.025', '1/3']
    """
    places = decimal_places(value) if value.q != 1 else None
    if places is None:
        return str(value)
    digits = str(abs(value.p) * fmpz(10) ** places // value.q).zfill(places + 1)
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def format_vector(values: Vector) -> list[str]:
    return [format_number(value) for value in values]


def dot(weights: Sequence[Number], values: Sequence[Number]) -> Number:
    """The sum of weight * value, over as many entries as both have."""
    return sum((a * b for a, b in zip(weights, values)), ZERO)


def height(values: Vector) -> int:
    """The bits needed to write ``values`` down."""
    return sum(value.p.bit_length() + value.q.bit_length() - 1 for value in values)


def common_denominator(values: Vector) -> fmpz:
    """The least common multiple of the denominators."""
    multiple = fmpz(1)
    for denominator in {value.q for value in values}:
        multiple = multiple.lcm(denominator)
    return multiple


def primitive(values: Vector) -> Vector:
    """The positive multiple of ``values`` made of coprime integers."""
    multiple = common_denominator(values)
    integers = [value.p * (multiple // value.q) for value in values]
    divisor = fmpz(0)
    for integer in integers:
        divisor = divisor.gcd(integer)
    return tuple(fmpq(integer // divisor) for integer in integers) if divisor else values


def roundest(value: Number, slack: Number) -> Number:
    """A short decimal other than 0 within ``slack`` of ``value``; 25 is rounder than 26."""
    grid = fmpq(10) ** (exponent(value) + 1)
    while slack:
        for unit in (grid, grid / 2):
            if (near := (value / unit + ONE / 2).floor() * unit) and abs(near - value) <= slack:
                return near
        grid /= 10
    return value


def last_place(values: Iterable[Number]) -> Number:
    """A unit of the last digit of the largest value, if all are printed to equally many digits."""
    sizes = set(map(abs, values))
    digits = max(len(format_number(size).replace(".", "").strip("0")) for size in sizes)
    return fmpq(10) ** (exponent(max(sizes)) + 1 - digits)
