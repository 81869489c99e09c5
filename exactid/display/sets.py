"""Affine sets of inputs, such as the set 𝒜_t that the online design avoids."""

from __future__ import annotations

from collections.abc import Iterator

from ..rational.affine import AffineSet
from ..rational.numbers import Vector
from ..support.sentences import Math, Text
from . import formulas
from .blocks import Block, Formula, View, blocks
from .words import DIGITS, number, short

_SHOWN_EQUATIONS = 8


def _readable(row: Vector) -> Vector:
    """An equation with whole coefficients while they are small; otherwise the first is made 1."""
    if max(map(abs, row[:-1])) < 1000:
        return row
    lead = next(filter(None, row))
    return tuple(weight / lead for weight in row)


def _equations(avoid: AffineSet, digits: int | None, most: int = _SHOWN_EQUATIONS) -> list[Math]:
    """The terms of its equations. Each equation has one mark if it is rounded."""
    terms: list[Math] = []
    for row in map(_readable, avoid._rows[:most]):
        *weights, offset = shown = short(row, digits)
        products = ((x, formulas.symbol(f"u{j}")) for j, x in enumerate(weights, 1) if x)
        if terms:
            terms[-1] += Math(",", r",\;")
        *left, last = formulas.signed_terms(products)
        terms += [*left, *formulas.linear_equation(last, [formulas.unmarked(offset)], shown != row)]
    if avoid._rows[most:]:
        terms[-1] += formulas.COMMA + formulas.DOTS
    return terms


def set_text(avoid: AffineSet, digits: int | None = None) -> Text:
    """The set on one line: a point, equations, or words."""
    if avoid.is_empty or not avoid._rows:
        return set_kind(avoid)
    if avoid.dimension == 0:
        entries = (formulas.numeral(number(x, digits or DIGITS)) for x in avoid._point())
        return "u = " + formulas.vector(entries)
    return formulas.math(" ").join(_equations(avoid, digits))


def set_kind(avoid: AffineSet) -> str:
    """What the set is, in a word or two."""
    kinds = {-1: "empty", 0: "a point", 1: "a line", 2: "a plane", avoid.m: "every input"}
    return kinds.get(avoid.dimension, f"dimension {avoid.dimension}")


@blocks.register
def _set(avoid: AffineSet, view: View) -> Iterator[Block]:
    space = rf"\mathbb{{R}}^{{{avoid.m}}}"
    if view.terminal:
        terms = [formulas.math(set_text(avoid))]
    elif avoid.is_empty or not avoid._rows:
        terms = [formulas.math(r"\emptyset" if avoid.is_empty else space)]
    else:
        terms = _equations(avoid, view.digits, avoid.m if view.paper else _SHOWN_EQUATIONS)
        terms[0] = rf"\{{u \in {space} : " + terms[0]
        terms[-1] += r"\}"
    yield Formula(terms, indented=False)
