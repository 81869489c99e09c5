"""What ``fit`` and ``orders`` share: the table of floors, what they assume, and figures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite

from ..rational.decimals import rounded_up
from ..rational.numbers import Number, to_number
from ..reports.advice.cautions import Caution
from ..reports.fit import FitOrder
from ..reports.orders import Assumptions, Order
from ..support.sentences import Math, Text, joined, plain_text, sentence, spans
from . import formulas, words
from .blocks import Table, View

_DIGITS = 3


@dataclass(frozen=True)
class Estimate(Math):
    """A figure that keeps its value, so that a paper can show it with other digits."""

    value: Number


def about(value: float | Number | Fraction, digits: int | None = None) -> Math:
    """An estimate, rounded with no mark; a dash if there is none."""
    if isinstance(value, float) and not isfinite(value):
        return Math("-", r"\text{--}")
    exact = to_number(value)
    shown = formulas.unmarked(*words.short((exact,), digits or _DIGITS))
    return Estimate(shown.text, shown.latex, exact)


def bound(value: Fraction, digits: int | None, *, up: bool) -> Math:
    """An upper or lower bound, rounded so that it stays one."""
    sign = 1 if up else -1
    return formulas.unmarked(sign * rounded_up(sign * to_number(value), digits or _DIGITS))


def cautions_within(cautions: Iterable[Caution], view: View) -> Iterator[Caution]:
    """The cautions, with no more digits in their figures than the view allows."""

    def rounded(figure: Estimate, digits: int) -> Math:
        return min(about(figure.value, digits), figure, key=lambda shown: len(shown.text))

    for caution in cautions:
        if digits := view.digits:
            parts = [
                rounded(x, digits) if isinstance(x, Estimate) else x
                for x in spans(sentence(caution))
            ]
            caution = Caution(caution.code, plain_text(parts), parts)
        yield caution


def floor_table(rows: Sequence[Order | FitOrder], view: View, **more: Sequence[Text]) -> Table:
    """A floor and a misfit for each number of states, and ``more`` columns by their heads."""
    columns: dict[str, Sequence[Text]] = {
        "states": [formulas.math(row.states) for row in rows],
        "floor": [bound(row.floor, view.digits, up=False) for row in rows],
        "misfit": [bound(row.misfit, view.digits, up=True) for row in rows],
        **more,
    }
    return Table(list(columns), list(zip(*columns.values())), "c" + "l" * (len(columns) - 1))


def restriction(assumed: Assumptions) -> str:
    """A few words that narrow a claim about all systems, if the floors need that."""
    if assumed.at_rest:
        return " from rest"
    return "" if assumed.offset else " without an offset"


def what_floors_assume(assumed: Assumptions, view: View) -> Text:
    """The sentences that say which systems and inputs the floors hold for."""
    start = {
        True: "that start from rest",
        False: "from any initial state",
        None: "that start as was assumed when they were computed",
    }[assumed.at_rest]
    offset = "with any offset" if assumed.offset else "with no offset"
    inputs: Text = "take the inputs as exact"
    if any(assumed.input_errors):
        bounds = (bound(x, view.digits, up=False) for x in assumed.input_errors)
        inputs = ("hold for all inputs within ", joined(", ", bounds))
    scaled: Text = ()
    if set(assumed.scales) - {1}:
        scales = joined(", ", (formulas.number(x, view.digits) for x in assumed.scales))
        scaled = (" Each output's error is divided by its scale: ", scales, ".")
    return f"The floors are for linear systems {start}, {offset}, and ", inputs, ".", scaled
