"""The public form of a model that fits within error bounds, with its misfit and its intervals."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..data.record import Record, signal_of
from ..rational.numbers import format_number, to_fractions, to_number
from ..systems.intervals import Enclosure, Equation, Term
from ..systems.misfit import SimulatedModel
from ..systems.model import Model


def fitted_model(fit: SimulatedModel, intervals: tuple[Equation, ...] | None = None) -> Model:
    """The simulated model as a ``Model`` that knows its misfit and these intervals."""
    model = Model._of(fit.model)
    model._misfit, model._intervals = to_fractions((fit.misfit,))[0], intervals
    return model


def with_sample_time(model: Model) -> Model:
    """The model with the sample time of the data that it was found from as its ``dt``."""
    return model._with_dt(model._exact.clock)


def equations(data: Record, box: Enclosure | None) -> tuple[Equation, ...] | None:
    """For each output, its difference equation with an interval for each coefficient."""
    if box is None:
        return None
    found, signals = [], [signal_of(row, data.m, data.m + data.p) for row in box.rows]
    for i, (degree, law) in enumerate(zip(box.degrees, box.ends)):
        terms = (Term(*signal, *to_fractions(ends)) for signal, ends in zip(signals, law))
        found.append(Equation(f"y{i + 1}", degree, tuple(terms)))
    return tuple(found)


def accuracy_json(model: Model | None) -> dict[str, Any]:
    """The model's ``misfit`` and ``intervals``, with every number as exact text."""
    if model is None or model.misfit is None:
        return {"misfit": None, "intervals": None}
    laws = [
        {"signal": law.signal, "shift": law.shift, "terms": list(map(_term_json, law.terms))}
        for law in model.intervals or ()
    ]
    return {"misfit": _exact(model.misfit), "intervals": laws or None}


def _term_json(term: Term) -> dict[str, Any]:
    return term._asdict() | {"low": _exact(term.low), "high": _exact(term.high)}


def _exact(value: Fraction) -> str:
    return format_number(to_number(value))
