"""Numbers, counts, lists and paragraphs in plain text.

A number is shown exactly if that is short. Otherwise it is rounded and marked with ``~``, so one
without the mark is always exact. What a program or a proof reads uses ``format_number`` instead.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from flint import fmpq, fmpz

from ..rational.numbers import Number, Vector, exponent, format_number, to_number

LINE_WIDTH = 88
DIGITS = 6
_LONGEST_RATIO = 9  # characters; a longer one hides its size
_MOST_DIGITS = 15  # that a reader will compare by eye
_SHORT = 12  # figures, up to which exact numbers are typeset as they are
_NUMBER = re.compile(r"(?<![\w.~)])(?<!~-)(-?[0-9]+)(?:\.([0-9]+)|/([1-9][0-9]*))?(?!\w|\.[0-9])")


def plural(number: int, noun: str) -> str:
    """The noun as it goes with this number."""
    return noun if number == 1 else f"{noun}s"


def count(number: int, noun: str) -> str:
    """A number with its noun, as in "3 states"."""
    return f"{number} {plural(number, noun)}"


def in_runs(runs: int) -> str:
    """What follows a count of samples if they lie in several runs."""
    return f" in {runs} runs" if runs > 1 else ""


def listed(items: Iterable[str]) -> str:
    """The items as in a sentence: "a, b and c"."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def consecutive(numbers: Iterable[int]) -> list[range]:
    """The numbers, gathered into ranges.

    >>> consecutive([1, 2, 3, 7])
    [range(1, 4), range(7, 8)]
    """
    series = (list(group) for _, group in groupby(enumerate(numbers), lambda x: x[1] - x[0]))
    return [range(pairs[0][1], pairs[-1][1] + 1) for pairs in series]


def _rounded(value: Number, digits: int) -> Number:
    """The value to so many significant digits, with halves rounded away from zero."""
    unit = fmpq(10) ** (exponent(value) + 1 - digits)
    return (abs(value) / unit + fmpq(1, 2)).floor() * (unit if value > 0 else -unit)


def _decimal(value: Number, digits: int, *, padded: bool) -> str:
    """A value of at most so many digits as a decimal, or with a power of ten if far from 1."""
    power = exponent(value)
    written = str(abs(value) * fmpq(10) ** (digits - 1 - power))
    if not -4 <= power < digits:
        whole, decimals, scale = written[0], written[1:], f"e{power:+d}"
    elif power < 0:
        whole, decimals, scale = "0", "0" * (-power - 1) + written, ""
    else:
        whole, decimals, scale = written[: power + 1], written[power + 1 :], ""
    decimals = decimals if padded else decimals.rstrip("0")
    return f"{'-' if value < 0 else ''}{whole}.{decimals}".rstrip(".") + scale


def number(value: Number | Fraction | int, digits: int = DIGITS) -> str:
    """A number for a reader: exact in up to 2 ``digits`` + 2 characters, else rounded.

    >>> [number(x) for x in (Fraction(-1, 3), 10**200, Fraction(2, 3) ** 40, -(3**400))]
    ['-1/3', '1e+200', '~9.04377e-8', '~-7.05508e+190']
    """
    exact, room = to_number(value), 2 * digits + 2
    if exact.height_bits() <= 4 * room:
        text = format_number(exact)
        if len(text.lstrip("-")) <= (min(room, _LONGEST_RATIO) if "/" in text else room):
            return text
    if _rounded(exact, digits + 2) == exact:
        return _decimal(exact, digits + 2, padded=False)
    return "~" + _decimal(_rounded(exact, digits), digits, padded=True)


def number_within(value: Number | Fraction | int, digits: int) -> str:
    """A number with at most so many significant digits, marked if that has rounded it.

    >>> number_within(Fraction("0.123456"), 3), number_within(Fraction(1, 3), 3)
    ('~0.123', '1/3')
    """
    exact = to_number(value)
    (shown,) = short((exact,), digits)
    return ("" if shown == exact else "~") + plain(shown)


def figures(value: Number) -> int:
    """The significant digits of a decimal, or all those of a ratio."""
    text = format_number(abs(value))
    return len(text) - 1 if "/" in text else len(text.replace(".", "").strip("0"))


def short(values: Vector, digits: int | None = None) -> Vector:
    """The values rounded to ``digits``, unmarked. By default to six, unless all are short."""
    if digits is None and all(figures(value) <= _SHORT for value in values):
        return values
    digits = digits or DIGITS
    return tuple(x if figures(x) <= digits else _rounded(x, digits) for x in values)


def plain(value: Number) -> str:
    """Every digit of a number, with a power of ten in place of many zeros."""
    if not value or "/" in format_number(value):
        return format_number(value)
    return _decimal(value, max(figures(value), DIGITS + 1), padded=False)


def width(text: str) -> int:
    """About how many digits wide a text with numbers is, whether printed or typeset."""
    return len(text) + text.count("~") + text.count("-") + 2 * len(re.findall(r"[0-9]e", text))


def contrast(one: Number, two: Number) -> tuple[str, str]:
    """Two numbers, with as many digits as it takes to tell them apart.

    >>> contrast(fmpq(1), 1 - fmpq(1, 3**20)), contrast(fmpq(1), 1 + fmpq(1, 10**50))
    (('1', '~0.999999999713'), ('1', '1 + 1e-50'))
    """
    digits = DIGITS
    if one != two:  # Two digits of the difference, since rounding alone can change the last.
        digits = max(digits, exponent(max(abs(one), abs(two))) - exponent(one - two) + 2)
    if digits <= _MOST_DIGITS:
        return number(one, digits), number(two, digits)
    first, second = number(one), number(two)
    if "~" not in first + second:
        return first, second
    if "~" not in second:
        return contrast(two, one)[::-1]
    return first, f"{first} {'+' if two > one else '-'} {number(abs(two - one))}"


def point(values: Sequence[Number | Fraction], digits: int = DIGITS) -> str:
    """A vector for a person to read: ``(1, -0.5)``."""
    return f"({', '.join(number(value, digits) for value in values)})"


def shorten(text: str) -> str:
    """Our own ``text``, with each integer, decimal and ratio in it shown as ``number`` would."""

    def shown(match: re.Match[str]) -> str:
        if len(match[0].lstrip("-")) <= _LONGEST_RATIO:
            return match[0]
        whole, decimals, below = match.groups("")
        return number(fmpq(fmpz(whole + decimals), fmpz(below or "1" + "0" * len(decimals))))

    return _NUMBER.sub(shown, text)


def fill(text: str, width: int = LINE_WIDTH) -> str:
    """Wrap a paragraph, but keep short formulas and flags on one line."""
    glued = text.replace(" = ", "\0=\0").replace(" + ", "\0+\0")
    glued = glued.replace("-L ", "-L\0").replace(" -N ", "\0-N\0")
    return textwrap.fill(glued, width, break_on_hyphens=False).replace("\0", " ")
