"""The way out for a model that fits: with its misfit, and the intervals."""

from __future__ import annotations

from ..data.record import Record, signal_of
from ..rational.numbers import to_fractions
from ..systems.intervals import Enclosure, Equation, Term
from ..systems.misfit import SimulatedModel
from ..systems.model import Model


def fitted_model(fit: SimulatedModel, intervals: tuple[Equation, ...] | None = None) -> Model:
    model = Model._of(fit.model)
    model._misfit, model._intervals = to_fractions((fit.misfit,))[0], intervals
    return model


def equations(data: Record, box: Enclosure | None) -> tuple[Equation, ...] | None:
    if box is None:
        return None
    found, signals = [], [signal_of(row, data.m, data.m + data.p) for row in box.rows]
    for i, (degree, law) in enumerate(zip(box.degrees, box.ends)):
        terms = (Term(*signal, *to_fractions(ends)) for signal, ends in zip(signals, law))
        found.append(Equation(f"y{i + 1}", degree, tuple(terms)))
    return tuple(found)
