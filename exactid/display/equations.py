"""Difference equations for a reader, with no more digits than their intervals support."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from ..data.record import ONES, signal_of
from ..rational.decimals import nearest
from ..rational.numbers import ZERO, Number, exponent, to_number
from ..systems.intervals import Equation, Term
from ..systems.laws import Law, observer_form
from ..systems.model import Model
from ..systems.realization import Realization
from .words import DIGITS, figures, plain, shifted, short, signed_sum

# The weights of an output's own past have no unit. If they are this uncertain, a coefficient whose
# interval holds 0 may well matter. It is then left out only if it is this far below the radius: a
# model's real error is some 30 times smaller than the proven one (tests/benchmarks/formats.py).
_WIDE, _NOISE = 0.1, 30
_SPARE_PLACES = 2  # that slow poles may get. Any that need more pass for integrators.


class ShownTerm(NamedTuple):
    signal: str  # "1" is the constant.
    shift: int
    coefficient: str


class ShownEquation(NamedTuple):
    """signal(t + shift) is the sum of the terms; only about, if they are ``rounded``."""

    signal: str
    shift: int
    terms: tuple[ShownTerm, ...]
    rounded: bool

    def __str__(self) -> str:
        terms = ((t.coefficient, shifted(t.signal, t.shift)) for t in self.terms)
        relation = "~" if self.rounded else "="
        return f"{shifted(self.signal, self.shift)} {relation} {signed_sum(terms)}"


def _radius(term: Term) -> Number:
    return to_number(term.high - term.low) / 2


def _places(term: Term) -> int:
    """Down to the first at which the interval is uncertain."""
    return -exponent(_radius(term))


def _holds_zero(term: Term) -> bool:
    return term.low <= 0 <= term.high


def _solved(law: Law, m: int, output: int) -> dict[int, Number]:
    """The coefficient of each row: inputs first, then outputs, then the constant."""
    terms, constant = law.solved_for(m + output)
    terms.sort(key=lambda term: term[0] % law.channels)
    return dict([*terms, (ONES, constant)] if constant else terms)


def _is_noise(value: Number, term: Term, wide: bool) -> bool:
    small = abs(value) * _NOISE < _radius(term) if wide else not nearest(value, _places(term))
    return _holds_zero(term) and small


def _supported(value: Number, term: Term, places: int) -> Number:
    """To at least one digit, and within the interval."""
    closer = (nearest(value, k) for k in count(max(places, -exponent(value))))
    return next(x for x in closer if to_number(term.low) <= x <= to_number(term.high))


def _spare_places(own: list[tuple[Number, Term]]) -> int:
    """1 - sum(own) sets the gain and the slowest pole, so rounding must not change it by half."""
    gap = 1 - sum((value for value, _ in own), ZERO)
    for spare in range(_SPARE_PLACES + 1):
        shift = sum((_supported(x, term, _places(term) + spare) - x for x, term in own), ZERO)
        if 2 * abs(shift) <= abs(gap):
            return spare
    return 0


def _supported_law(law: Law, m: int, output: int, known: Equation, proven: set[str]) -> Law:
    q, solved = law.channels, _solved(law, m, output)
    terms, inside = {(term.signal, term.shift): term for term in known.terms}, {}
    for row, value in solved.items():
        term = terms.get(signal_of(row, m, q))
        if term and to_number(term.low) < value < to_number(term.high):
            inside[row] = value, term
    own = [(value, term) for value, term in inside.values() if term.signal == known.signal]
    wide, spare = any(term.high - term.low > 2 * _WIDE for _, term in own), _spare_places(own)
    for row, (value, term) in inside.items():
        places = _places(term) + (spare if term.signal == known.signal else 0)
        # To leave out every term of a signal would say that it has no effect.
        vanishes = term.signal in proven and _is_noise(value, term, wide)
        solved[row] = ZERO if vanishes else _supported(value, term, places)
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
    pairs = enumerate(zip(exact.laws, intervals))
    laws = tuple(_supported_law(law, model.m, i, known, signals) for i, (law, known) in pairs)
    if (form := observer_form(laws, model.m)) is None:
        return exact, digits or DIGITS
    # Numbers that are worked out from the coefficients get no more digits than the best of them.
    sizes = [1 + exponent(to_number(t.low + t.high) / 2) + _places(t) for t in proven]
    sizes += [figures(weight) for law in laws for weight in (*law.weights, law.constant)]
    most = min(digits or DIGITS, max(2, *sizes))
    return Realization(form[0], exact.states, form[1] if exact.constants else (), laws), most


def shown_equations(model: Model, digits: int | None = None) -> list[ShownEquation]:
    """One for each output, or none if the model was not found from data."""
    (shown, digits), m, found = as_shown(model, digits), model.m, []
    for i, (law, exact) in enumerate(zip(shown.laws, model._exact.laws)):
        solved = _solved(law, m, i)
        solved = dict(zip(solved, short(tuple(solved.values()), digits)))
        terms = (ShownTerm(*signal_of(r, m, law.channels), plain(x)) for r, x in solved.items())
        rounded = solved != _solved(exact, m, i)
        found.append(ShownEquation(f"y{i + 1}", law.degree, tuple(terms), rounded))
    return found
