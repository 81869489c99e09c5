"""Error bounds and intervals in plain text."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from fractions import Fraction

from ..rational.decimals import rounded_up
from ..rational.numbers import Number, exponent, to_number
from ..support.values import latex, text
from ..systems.intervals import Equation, Term
from . import typeset
from .words import LINE_WIDTH, number, shifted

PROVEN_RANKS = (
    "k is the depth. The ranks are lower bounds, proven for all data within the errors. There is "
    "no set to avoid: each input is chosen to keep H well conditioned."
)


def at_most(value: Number | Fraction | int, digits: int = 3) -> str:
    """An upper bound stays one when it is rounded for reading."""
    return number(rounded_up(to_number(value), digits), digits)


def errors_text(inputs: Sequence[Number | Fraction], outputs: Sequence[Number | Fraction]) -> str:
    def side(name: str, bounds: Sequence[Number | Fraction]) -> str:
        if not any(bounds):
            return f"{name} exact"
        shown = bounds if len(set(bounds)) > 1 else bounds[:1]
        return f"{name} within {', '.join(number(bound, 3) for bound in shown)}"

    return f"{side('outputs', outputs)}; {side('inputs', inputs)}"


def bounds_typed(bounds: Sequence[Number]) -> list[str]:
    """As a user can give them: rounded up, and only one if all are the same."""
    return [at_most(bound) for bound in (bounds if len(set(bounds)) > 1 else bounds[:1])]


def _interval(term: Term) -> str:
    """A centre and a radius that cover it."""
    centre, radius = to_number((term.low + term.high) / 2), to_number((term.high - term.low) / 2)
    if not radius:
        return f"({number(centre)})"
    unit = to_number(10) ** exponent(radius)
    shown = (centre / unit + to_number("1/2")).floor() * unit
    digits = max(exponent(shown) - exponent(unit) + 1, 1)
    return f"({number(shown, max(digits, 2))} +/- {at_most(radius + abs(shown - centre), 2)})"


def _terms(law: Equation, times: str) -> list[str]:
    return [f"{_interval(t)}{times}{shifted(t.signal, t.shift)}".rstrip(times) for t in law.terms]


def interval_formula(law: Equation) -> str:
    return f"{shifted(law.signal, law.shift)} = {' + '.join(_terms(law, '*')) or 0}"


@text.register
def equation_text(law: Equation) -> str:
    glued = " +\0".join(term.replace(" ", "\0") for term in _terms(law, " "))
    lines = textwrap.wrap(glued, LINE_WIDTH - 6, break_on_hyphens=False, break_long_words=False)
    return "\n    ".join([f"{shifted(law.signal, law.shift)} =", *lines]).replace("\0", " ")


latex.register(Equation, lambda law: typeset.display(typeset.broken(interval_formula(law))))
