"""Real zeros: all those of polynomials in one symbol, and a search for one in several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice, pairwise
from typing import Any, NamedTuple

from flint import ctx, fmpq_poly

from ..rational import polynomials, symbolic
from ..rational.numbers import Number
from .minors import Poly

_FIRST_BITS = 256
_RADICAL_BITS = 100  # To simplify a square root, SymPy tries to factor what is under it.
_VALUES_TRIED, _MOST_POINTS = (0, 1, -1, 2, -3), 200


class Root(NamedTuple):
    """A real root of an irreducible ``factor``. ``near`` is the root, or some 70 digits of it."""

    near: Number
    factor: fmpq_poly
    position: int  # among the real roots of the factor, from the left

    @property
    def exact(self) -> symbolic.SympyExpression:
        """The root as a SymPy number."""
        import sympy

        short = self.factor.numer().height_bits() <= _RADICAL_BITS
        return sympy.rootof(polynomials.expression(self.factor), self.position, radicals=short)


def univariate(value: Poly, symbol: int = 0) -> fmpq_poly:
    """The same polynomial, which holds no other symbol, in FLINT's form for one."""
    terms = {int(powers[symbol]): weight for powers, weight in value.terms()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms, default=0) + 1)])


def _enclosures(factor: fmpq_poly) -> list[tuple[Number, Number]]:
    """An interval for each real root. Arb gives a real one an imaginary part of exactly 0."""
    if factor.degree() == 1:
        return [(-factor[0] / factor[1],) * 2]
    found: list[Any] = factor.complex_roots()
    balls = [(z.real.mid().fmpq(), z.real.rad().fmpq()) for z, _ in found if z.imag.is_zero()]
    return sorted((middle - radius, middle + radius) for middle, radius in balls)


def real_roots(factors: Sequence[fmpq_poly], ends: Sequence[Number] = ()) -> list[Root]:
    """The real roots of distinct irreducible factors, from the left.

    Each ``near`` compares with the ``ends`` as its root does.
    """
    bits = _FIRST_BITS
    while True:
        with ctx.workprec(bits):
            found = [(span, f, i) for f in factors for i, span in enumerate(_enclosures(f))]
        spans = sorted([span for span, _, _ in found] + [(end, end) for end in ends])
        if all(a[1] < b[0] or len({*a, *b}) == 1 for a, b in pairwise(spans)):  # apart, or a point
            roots = (Root((low + high) / 2, f, i) for (low, high), f, i in found)
            return sorted(roots, key=lambda root: root.near)
        bits *= 2


def have_real_zero(given: Sequence[Poly]) -> bool | None:
    """Whether they vanish at one real point together; None if a short search leaves it open."""
    count = given[0].context().nvars()
    for value in given:
        used = [i for i, degree in enumerate(value.degrees()) if degree > 0]
        others = [x for x in given if x is not value]
        for i in used:
            if value.derivative(i).is_constant() and not any(x.degrees()[i] for x in others):
                return not others or have_real_zero(others)  # This one can be solved for symbol i.
        even = all(power % 2 == 0 for powers in value.monoms() for power in powers)
        constant = value[(0,) * count]
        if even and all(weight * constant > 0 for weight in value.coeffs()):
            return False  # Every term adds to the constant.
        if len(used) == 1 and not _enclosures(univariate(value, *used)):
            return False
    return any(islice(_search(given, count - 1), _MOST_POINTS)) or None


def _search(given: Sequence[Poly], symbol: int) -> Iterator[bool]:
    """For each point tried, whether it gives a common real zero.

    Symbols are fixed one after another, from the last, which suits a Gröbner basis in lex order.
    """
    left = [x for x in given if x]
    alone = [univariate(x, symbol) for x in left if max(x.degrees()[:symbol], default=0) <= 0]
    common = reduce(fmpq_poly.gcd, alone, fmpq_poly())
    if len(alone) == len(left):
        yield not left or bool(_enclosures(common))
        return
    yield False
    for value in [root for root, _ in common.roots()] if alone else _VALUES_TRIED:
        yield from _search([x.subs({symbol: value}) for x in left], symbol - 1)
