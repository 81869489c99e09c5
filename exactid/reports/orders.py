"""For each number of states: an error that no system can beat, and a model that we found."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from ..data.bounds import Bounds, to_bounds
from ..data.record import Record
from ..data.trajectory import Data, to_record
from ..errors import InputError
from ..identification.shortest_laws import shortest_laws
from ..inexact.pointwise.counts import Count, Counts
from ..inexact.pointwise.error_floors import error_floors, errors_at
from ..inexact.search.structure import raised, structures
from ..inexact.search.within_bounds import Search
from ..rational import matrices
from ..rational.decimals import TEN
from ..rational.numbers import ONE, ZERO, Number, to_fractions
from ..support import progress
from ..support.options import option
from ..support.values import latex, text
from ..systems.laws import Law
from ..systems.misfit import SimulatedModel, measure
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from .advice.cautions import Caution, worded
from .advice.measured import gain_open, unstable
from .advice.stated import ErrorBound, to_stated
from .models import fitted_model

_ALWAYS_LISTED = 50  # orders, as they always were, however short the record is


class Rung(NamedTuple):
    floor: Number
    witness: Count  # It shows more states than this rung has, at the floor.
    misfit: Number
    fit: SimulatedModel


@dataclass(frozen=True)
class Ladder:
    """``data.errors`` has the inputs' bounds, and the scale of each output; the largest is 1."""

    data: Record
    rungs: tuple[Rung, ...]


def profile(data: Record, most: int) -> Ladder:
    counts, m = Counts(data), data.m
    exact = shortest_laws(data, Bounds(most, most))
    rungs: list[Rung] = []
    laws: tuple[Law, ...] = ()

    def misfit(fit: SimulatedModel) -> Number:
        return max(a / b for a, b in zip(fit.errors[m:], counts.errors[m:]))

    for states, (floor, witness) in enumerate(error_floors(counts, range(most + 1))):
        fits: list[SimulatedModel] = []
        if exact.states == states:
            fits = [measure(exact.smallest_model(), data)]
        elif exact.states > states:
            # Only the size of this matters to the search: it sets how many digits are kept.
            level = 4 * floor or max(data.sizes[m:]) / TEN**12 or ONE
            search = Search(counts.with_errors((ZERO,) * m + errors_at(counts, level)[m:]))
            forms = structures(search.grams, states, states)
            fits += filter(None, (search.best(degrees, persist=True) for degrees in forms))
            if rungs:
                last = rungs[-1].fit.errors[m:]
                laws = raised(
                    data, laws, max(range(data.p), key=lambda i: last[i] / counts.errors[m + i])
                )
                if not any(misfit(fit) < rungs[-1].misfit * 9 / 10 for fit in fits):
                    fits += filter(None, [search.improved(laws)])
        if rungs:  # The last model with an idle state: so the misfit never rises.
            fits.append(replace(rungs[-1].fit, model=padded(rungs[-1].fit.model)))
        fit = min(fits, key=misfit)
        laws = fit.model.laws or laws
        rungs.append(Rung(floor, witness, misfit(fit), fit))
    return Ladder(data, tuple(rungs))


def padded(model: Realization) -> Realization:
    (A, B, C, D), n = model.space, model.space.n
    keep = matrices.take(matrices.identity(n + 1), range(n + 1), range(n))
    space = StateSpace(keep * A * keep.transpose(), keep * B, C * keep.transpose(), D)
    constants = model.constants and (*model.constants[:n], ZERO, *model.constants[n:])
    return Realization(space, tuple((*x0, ZERO) for x0 in model.states), constants)


@dataclass(frozen=True)
class Order:
    """No system with this many ``states`` or fewer has a largest output error below ``floor``.

    ``model`` has this many, and its largest output error is ``misfit``. Where the outputs have
    different scales, both divide each output's error by its scale; ``model.misfit`` does not.
    """

    states: int
    floor: Fraction
    misfit: Fraction
    model: Model = field(repr=False)
    _data: Record | None = field(default=None, repr=False, compare=False)

    @cached_property
    def is_unstable(self) -> bool:
        return bool(unstable(self.model._exact))

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """About the model. It takes SciPy to find that the gain is open."""
        model, data = self.model._exact, self._data
        open_gain = gain_open(model, data, data.errors[data.m :]) if data and data.errors else []
        return worded(open_gain + unstable(model))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "cautions": self.cautions, "_data": None}


def _row(states: int, rung: Rung, data: Record) -> Order:
    floor, misfit = to_fractions((rung.floor, rung.misfit))
    return Order(states, floor, misfit, fitted_model(rung.fit), data)


class OrderProfile(tuple[Order, ...]):
    """One ``Order`` for each number of states, from 0."""

    _found: Ladder | None = None

    def __getstate__(self) -> dict[str, Any]:
        """Pickles leave out the witnesses, so that they do not depend on the inner layers."""
        return {}

    def __str__(self) -> str:
        return text(self)

    def _repr_latex_(self) -> str:
        return latex(self)


@progress.task("orders")
def order_profile(
    data: Data,
    *,
    max_states: int,
    error: ErrorBound = None,
    input_error: ErrorBound = None,
    at_rest: bool = False,
    offset: bool = False,
) -> OrderProfile:
    """Bracket the least output error that each number of states allows. No bound is needed.

    With several outputs, ``error`` sets their relative scales; figures are then in the units of the
    output with the largest. With ``input_error``, the floors hold for all inputs within it.

    >>> from exactid import Trajectory
    >>> data = Trajectory([1, 0, 0, 1, 1, 0, 0, 0], [0, 1, 0.5, 0.25, 1.13, 1.56, 0.78, 0.39])
    >>> rows = order_profile(data, max_states=1)
    >>> rows[0].floor > 0.5, rows[1].misfit < 0.005
    (True, True)
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    if max_states is None:
        raise InputError(f"give the most states to try, as {option(max_states=6)}")
    bounds, m = to_bounds(None, max_states, record.p), record.m
    if not record:
        raise InputError("the data have no samples")
    stated = to_stated(error, input_error, m, record.p)
    errors = (stated and stated.on(record, bounds).errors) or (ZERO,) * (m + record.p)
    scales = errors[m:] if any(errors[m:]) else (ONE,) * record.p
    if not all(scales):
        raise InputError(
            f"here {option(error=None).rstrip('=')} sets the outputs' relative scales, "
            f"and that of output {scales.index(ZERO) + 1} is zero"
        )
    record = replace(record, errors=errors[:m] + tuple(x / max(scales) for x in scales))
    most = bounds.max_states
    if most > _ALWAYS_LISTED:  # One state for each recorded output explains any record.
        most = min(most, len(record) * record.p)
    found = profile(record, most)
    rows = OrderProfile(_row(n, rung, record) for n, rung in enumerate(found.rungs))
    rows._found = found
    return rows
