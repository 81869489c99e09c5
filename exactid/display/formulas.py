"""Numbers, signals and sums as ``Math``: each is built for a terminal and for LaTeX at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from string import digits as DECIMAL_DIGITS

from ..rational.numbers import Number, Vector
from ..support.sentences import Math
from . import words

COMMA = Math(", ", r",\; ")
DOTS = Math("...", r"\ldots")
TIMES = Math("*", r"\,")
PLUS_MINUS = Math(" +/- ", r" \pm ")
NOTHING = Math("", "")


def math(source: object) -> Math:
    """A formula that is written alike in both media, such as ``N = 4``."""
    return Math(str(source), str(source))


def numeral(written: str) -> Math:
    r"""One number as ``words`` writes it, with a fraction or a power of ten typeset.

    >>> [numeral(x).latex for x in ("-1/3", "1e+200", "~-7.5e-9")]
    ['-\\frac{1}{3}', '10^{200}', '{\\approx}{-}7.5{\\cdot}10^{-9}']
    """
    size = written.lstrip("~-")
    marks = {"": "", "-": "-", "~": r"{\approx}", "~-": r"{\approx}{-}"}[written.removesuffix(size)]
    top, slash, bottom = size.partition("/")
    mantissa, e, power = size.partition("e")
    if slash:
        size = rf"\frac{{{top}}}{{{bottom}}}"
    elif e:
        size = ("" if mantissa == "1" else mantissa + r"{\cdot}") + f"10^{{{int(power)}}}"
    return Math(written, marks + size)


def number(value: Number | Fraction | int, digits: int | None = None) -> Math:
    """A number that is marked if it is rounded. With ``digits``, it has no more than those."""
    return numeral(words.number_within(value, digits) if digits else words.number(value))


def unmarked(value: Number) -> Math:
    """Every digit of a number, for a formula whose relation says whether it is rounded."""
    return numeral(words.plain(value))


def relation(rounded: bool) -> Math:
    """The equals sign, or the sign of approximation."""
    return Math("~", r"\approx") if rounded else math("=")


def equals(name: Math | str, value: Number, digits: int | None = None) -> Math:
    """``name = value``, with the sign of approximation if the value is rounded."""
    (shown,) = words.short((value,), digits)
    return name + math(" ") + relation(shown != value) + " " + unmarked(shown)


def symbol(name: str) -> Math:
    """One of our own names, such as ``u1`` or ``x0``, with its last digits as a subscript."""
    stem = name.rstrip(DECIMAL_DIGITS)
    return Math(name, f"{stem}_{{{name[len(stem) :]}}}" if stem not in (name, "") else name)


def channel(letter: str, index: int) -> Math:
    """An input or an output by its index from 0: ``u1`` for ("u", 0)."""
    return symbol(f"{letter}{index + 1}")


def signal(name: str, shift: int, time: str = "t") -> Math:
    """A signal at a time, such as ``u1(t + 2)``. The constant signal, "1", is left unwritten."""
    if name == "1":
        return NOTHING
    return symbol(name) + (f"({time} + {shift})" if shift else f"({time})")


def vector(entries: Iterable[Math]) -> Math:
    """The entries in brackets: ``(1, -0.5)``."""
    return "(" + COMMA.join(entries) + ")"


def point(values: Sequence[Number | Fraction], digits: int | None = None) -> Math:
    """A vector of numbers, each marked if it is rounded."""
    return vector(number(value, digits) for value in values)


def signed_terms(products: Iterable[tuple[Number, Math]]) -> list[Math]:
    """The terms of a sum, each with its sign, from coefficients and what they multiply.

    >>> from flint import fmpq
    >>> terms = [(fmpq(-1), symbol("u1")), (fmpq(-1, 2), symbol("u2")), (fmpq(1), NOTHING)]
    >>> [term.text for term in signed_terms(terms)]
    ['-u1', '- 0.5*u2', '+ 1']
    """
    terms: list[Math] = []
    for coefficient, factor in products:
        size = unmarked(abs(coefficient))
        if factor.text:
            size = factor if abs(coefficient) == 1 else size + TIMES + factor
        plus, minus = ("+ ", "- ") if terms else ("", "-")
        terms.append((minus if coefficient < 0 else plus) + size)
    return terms or [math(0)]


def linear_equation(left: Math, right: Sequence[Math], rounded: bool) -> list[Math]:
    """The terms of ``left = right``, between which a line may break."""
    first, *rest = right
    return [left + " " + relation(rounded) + " " + first, *rest]


def polynomial(name: str, variable: str, coefficients: Vector, digits: int | None) -> list[Math]:
    """The terms of ``name(variable) = ...``, from the coefficients in rising order."""
    shown = words.short(coefficients, digits)
    powers = [NOTHING, math(variable), *(math(f"{variable}^{{{k}}}") for k in range(2, len(shown)))]
    terms = signed_terms([(x, power) for x, power in zip(shown, powers) if x][::-1])
    return linear_equation(math(f"{name}({variable})"), terms, shown != coefficients)
