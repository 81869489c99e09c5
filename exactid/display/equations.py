"""Difference equations for a reader, with no more digits than their intervals support."""

from __future__ import annotations

from itertools import count, product
from typing import NamedTuple, TypeAlias

from ..data.record import ONES, signal_of
from ..rational.decimals import nearest
from ..rational.matrices import rows_of
from ..rational.numbers import ONE, ZERO, Number, exponent, to_number
from ..support.sentences import Math
from ..systems.intervals import Equation, Term
from ..systems.laws import Law, observer_form
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from .formulas import linear_equation, signal, signed_terms
from .words import DIGITS, figures, plain, short

# The weights of an output's own past have no unit. If they are this uncertain, a coefficient whose
# interval holds 0 may well matter. It is then left out only if it is this far below the radius: a
# model's real error is some 30 times smaller than the proven one (tests/benchmarks/formats.py).
_WIDE, _NOISE = to_number("0.1"), 30
# With slow poles the gain hangs on further places. They are shown until a sum is kept to a 50th,
# or to a 1000th where the outputs are so coupled that this does not do.
_SPARE_PLACES, _CLOSELY = 5, (50, 1000)
# Rounding must keep the response to a tenth, just off z = 1 (for integrators) and further out.
_ALIKE, _POINTS = 10, (to_number("1.001"), to_number("1.1"))

Kept: TypeAlias = list[tuple[Number, Term]]


class ShownTerm(NamedTuple):
    """A coefficient, as it is written, times signal(t + shift)."""

    signal: str  # "1" is the constant.
    shift: int
    coefficient: str


class ShownEquation(NamedTuple):
    """signal(t + shift) is the sum of the terms; only about, if they are ``rounded``."""

    signal: str
    shift: int
    terms: tuple[ShownTerm, ...]
    rounded: bool

    def formula(self) -> list[Math]:
        """The terms of the equation, between which a line may break."""
        products = ((to_number(t.coefficient), signal(t.signal, t.shift)) for t in self.terms)
        left = signal(self.signal, self.shift)
        return linear_equation(left, signed_terms(products), self.rounded)

    def __str__(self) -> str:
        return " ".join(map(str, self.formula()))


def _radius(term: Term) -> Number:
    """Half the width of a term's interval."""
    return to_number(term.high - term.low) / 2


def _places(term: Term) -> int:
    """The decimal places down to the first at which the term's interval is uncertain."""
    return -exponent(_radius(term))


def _holds_zero(term: Term) -> bool:
    return term.low <= 0 <= term.high


def _coefficients(law: Law, m: int, output: int) -> dict[int, Number]:
    """The coefficient of each row: inputs first, then outputs, then the constant."""
    terms, constant = law.solved_for(m + output)
    terms.sort(key=lambda term: term[0] % law.channels)
    return dict([*terms, (ONES, constant)] if constant else terms)


def _is_noise(value: Number, term: Term, wide: bool) -> bool:
    """Whether a coefficient is so far within an interval about 0 that it is left out."""
    small = abs(value) * _NOISE < _radius(term) if wide else not nearest(value, _places(term))
    return _holds_zero(term) and small


def _within_interval(value: Number, term: Term, places: int) -> Number:
    """A coefficient rounded to these places or more: at least one digit, within its interval."""
    closer = (nearest(value, k) for k in count(max(places, -exponent(value))))
    return next(x for x in closer if to_number(term.low) <= x <= to_number(term.high))


def _responds_alike(shown: StateSpace, exact: StateSpace) -> bool:
    """Whether the rounded model responds like the exact one, in each channel that matters."""
    pairs = [(shown.response(z), exact.response(z)) for z in _POINTS]
    known = [(rows_of(a), rows_of(b)) for a, b in pairs if a is not None and b is not None]
    for i, j in product(range(exact.D.nrows()), range(exact.D.ncols())):
        size = max((max(abs(b[i][j]), max(map(abs, b[i])) / 100) for _, b in known), default=ZERO)
        if any(abs(a[i][j] - b[i][j]) * _ALIKE > size for a, b in known):
            return False
    return True


def _rounded_together(kept: Kept, rest: Number, closely: int) -> list[Number]:
    """One signal's coefficients, rounded so that their sum with ``rest`` keeps the gain."""
    total = sum((value for value, _ in kept), rest)
    fewest = min(_places(term) for _, term in kept)
    for spare in (*range(_SPARE_PLACES + 1), 0):  # A sum that needs more passes for 0.
        shown = [_within_interval(x, term, max(_places(term), fewest + spare)) for x, term in kept]
        if abs(sum(shown, rest) - total) * closely <= abs(total):
            break
    return shown


def _supported_law(
    law: Law, m: int, output: int, known: Equation, proven: set[str], closely: int
) -> Law:
    """The law of an output, with the digits that its intervals ``known`` support."""
    q, solved = law.channels, _coefficients(law, m, output)
    terms = {(term.signal, term.shift): term for term in known.terms}
    inside = {}  # the coefficients that lie strictly within their intervals, by row
    for row, value in solved.items():
        term = terms.get(signal_of(row, m, q))
        if term and to_number(term.low) < value < to_number(term.high):
            inside[row] = value, term
    wide = any(t.signal == known.signal and _radius(t) > _WIDE for _, t in inside.values())
    signals: dict[str, list[int]] = {}
    for row, (value, term) in inside.items():
        # To leave out every term of a signal would say that it has no effect.
        if term.signal in proven and _is_noise(value, term, wide):
            solved[row] = ZERO
        else:
            signals.setdefault(term.signal, []).append(row)
    for name, rows in signals.items():
        rest = -ONE if name == known.signal else ZERO
        solved |= zip(rows, _rounded_together([inside[row] for row in rows], rest, closely))
    subject = law.degree * q + m + output
    weights = [-value * law.weights[subject] for value in solved.values()]
    return Law.from_rows(law.degree, q, [*solved, subject], (*weights, law.weights[subject]))


def as_shown(model: Model, digits: int | None = None) -> tuple[Realization, int | None]:
    """The model with its laws rounded, and the digits to show of it: None if it is exact."""
    exact, intervals = model._exact, model.intervals or ()
    terms = [term for law in intervals for term in law.terms if _radius(term)]
    if not (terms or model.misfit):
        return exact, digits
    if not terms or [law.degree for law in exact.laws] != [law.shift for law in intervals]:
        return exact, digits or DIGITS
    proven = [term for term in terms if not _holds_zero(term)]
    signals = {"1", *(term.signal for term in proven)}
    for closely in _CLOSELY:
        laws = tuple(
            _supported_law(law, model.m, i, known, signals, closely)
            for i, (law, known) in enumerate(zip(exact.laws, intervals))
        )
        if (form := observer_form(laws, model.m)) and _responds_alike(form[0], exact.space):
            break
    else:
        return exact, digits or DIGITS
    # Numbers that are worked out from the coefficients get no more digits than the best of them.
    sizes = [1 + exponent(to_number(t.low + t.high) / 2) + _places(t) for t in proven]
    sizes += [figures(weight) for law in laws for weight in (*law.weights, law.constant)]
    most = min(digits or DIGITS, max(2, *sizes))
    return Realization(form[0], exact.states, form[1] if exact.constants else (), laws), most


def shown_equations(model: Model, digits: int | None = None) -> list[ShownEquation]:
    """The equation of each output, or none if the model was not found from data."""
    shown, digits = as_shown(model, digits)
    m, found = model.m, []
    for i, (law, exact) in enumerate(zip(shown.laws, model._exact.laws)):
        solved = _coefficients(law, m, i)
        solved = dict(zip(solved, short(tuple(solved.values()), digits)))
        terms = (ShownTerm(*signal_of(r, m, law.channels), plain(x)) for r, x in solved.items())
        rounded = solved != _coefficients(exact, m, i)
        found.append(ShownEquation(f"y{i + 1}", law.degree, tuple(terms), rounded))
    return found
