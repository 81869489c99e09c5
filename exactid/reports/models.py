"""The way out for a model that fits: with its misfit, and the intervals."""

from __future__ import annotations

from ..data.record import ONES, Record
from ..rational.numbers import to_fractions
from ..systems.intervals import Enclosure, Equation, Term
from ..systems.misfit import Fit
from ..systems.model import Model


def fitted_model(fit: Fit, intervals: tuple[Equation, ...] | None = None) -> Model:
    model = Model._of(fit.model)
    model._misfit, model._intervals = to_fractions((fit.misfit,))[0], intervals
    return model


def equations(data: Record, box: Enclosure | None) -> tuple[Equation, ...] | None:
    def signal(row: int) -> tuple[str, int]:
        shift, channel = divmod(row, data.m + data.p)
        name = f"u{channel + 1}" if channel < data.m else f"y{channel - data.m + 1}"
        return ("1", 0) if row == ONES else (name, shift)

    if box is None:
        return None
    found = []
    for i, (degree, law) in enumerate(zip(box.degrees, box.ends)):
        terms = (Term(*signal(row), *to_fractions(ends)) for row, ends in zip(box.rows, law))
        found.append(Equation(f"y{i + 1}", degree, tuple(terms)))
    return tuple(found)
