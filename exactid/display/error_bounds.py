"""Error bounds in words, and equations whose coefficients are intervals."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TypeVar

from ..data.bounds import Bounds
from ..rational.decimals import nearest, rounded_up
from ..rational.numbers import Number, Vector, exponent, to_number
from ..support.sentences import Math
from ..systems.intervals import Equation, Term
from . import formulas
from .blocks import Block, Formula, Paragraph, View, blocks
from .words import number, short

Bound = TypeVar("Bound", Number, Fraction)


def at_most(value: Number | Fraction | int, digits: int = 3) -> str:
    """An upper bound for a reader, rounded up so that it stays one."""
    return number(rounded_up(to_number(value), digits), digits)


def one_if_equal(bounds: tuple[Bound, ...]) -> tuple[Bound, ...]:
    """The channels' bounds, or just one if they are all the same."""
    return bounds if len(set(bounds)) > 1 else bounds[:1]


def bounds_typed(bounds: Vector) -> list[str]:
    """Bounds as a user can type them: rounded up, and only one if all are the same."""
    return [at_most(bound) for bound in one_if_equal(bounds)]


def _interval(term: Term, most_digits: int | None) -> Math:
    """A centre and a radius that cover the term's interval, in brackets."""
    centre, radius = to_number((term.low + term.high) / 2), to_number((term.high - term.low) / 2)
    (rounded,) = short((centre,), most_digits) if most_digits else (centre,)
    if not radius and rounded == centre:
        return "(" + formulas.number(centre) + ")"
    shown = nearest(rounded, -exponent(radius)) if radius else rounded
    covering = at_most(radius + abs(shown - centre), min(most_digits or 2, 2))
    return "(" + formulas.unmarked(shown) + formulas.PLUS_MINUS + formulas.numeral(covering) + ")"


def interval_terms(law: Equation, digits: int | None = None) -> list[Math]:
    """The terms of a difference equation whose coefficients are intervals."""
    terms = [formulas.signal(law.signal, law.shift) + " ="]
    for term in law.terms:
        factor = formulas.signal(term.signal, term.shift)
        product = _interval(term, digits) + (Math(" ", r"\,") + factor if factor.text else "")
        terms.append("+ " + product if terms[1:] else product)
    return terms if law.terms else [*terms, formulas.math(0)]


@blocks.register
def _bounds(bounds: Bounds, view: View) -> Iterator[Block]:
    yield Paragraph(f"L = {bounds.max_lag}, N = {bounds.max_states}")


@blocks.register
def _law(law: Equation, view: View) -> Iterator[Block]:
    yield Formula(interval_terms(law, view.digits), indented=False)
