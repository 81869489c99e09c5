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
from ..files.systems import system_document
from ..identification.shortest_laws import shortest_laws
from ..inexact.pointwise.counts import Count, Counts
from ..inexact.pointwise.error_floors import error_floors, errors_at
from ..inexact.search.structure import raised, structures
from ..inexact.search.within_bounds import Search
from ..rational import matrices
from ..rational.arrays import to_count
from ..rational.decimals import TEN
from ..rational.numbers import ONE, ZERO, Number, format_number, to_fractions, to_number
from ..support import progress
from ..support.options import flag, option
from ..support.values import Displayed
from ..systems.laws import Law
from ..systems.misfit import SimulatedModel, measure
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from .advice.cautions import Caution, cautions_json, worded
from .advice.measured import gain_open, unstable
from .advice.stated import ErrorBound, to_stated
from .models import fitted_model

_ALWAYS_LISTED = 50  # orders, however short the record is


class Assumptions(NamedTuple):
    """The systems that floors are about. ``at_rest`` is None where an old pickle does not say."""

    at_rest: bool | None
    offset: bool
    input_errors: tuple[Fraction, ...] = ()
    scales: tuple[Fraction, ...] = ()  # of the outputs' errors

    def as_dict(self) -> dict[str, bool | None]:
        return {"at_rest": self.at_rest, "offset": self.offset}


def bracket_json(states: int, floor: Fraction, misfit: Fraction) -> dict[str, Any]:
    """One order's row in JSON."""
    low, high = (format_number(to_number(end)) for end in (floor, misfit))
    return {"states": states, "floor": low, "misfit": high}


class Bracket(NamedTuple):
    """One order's floor and misfit, each with what proves it."""

    floor: Number
    witness: Count  # It shows more states than this order has, at the floor.
    misfit: Number
    fit: SimulatedModel


@dataclass(frozen=True)
class Brackets:
    """What the certificate of a profile needs: the record, and a bracket for each order from 0.

    ``data.errors`` has the inputs' bounds, and the scale of each output; the largest is 1.
    """

    data: Record
    rungs: tuple[Bracket, ...]


def profile(data: Record, most: int) -> Brackets:
    """The floor and the best model found, for each number of states up to ``most``."""
    counts, m = Counts(data), data.m
    exact = shortest_laws(data, Bounds(most, most))
    rungs: list[Bracket] = []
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
            if rungs:  # Try the last order's laws too, with one more lag in the worst output.
                last = rungs[-1].fit.errors[m:]
                worst = max(range(data.p), key=lambda i: last[i] / counts.errors[m + i])
                laws = raised(data, laws, worst)
                if not any(misfit(fit) < rungs[-1].misfit * 9 / 10 for fit in fits):
                    fits += filter(None, [search.improved(laws)])
        if rungs:  # The last model with an idle state: so the misfit never rises.
            fits.append(replace(rungs[-1].fit, model=with_idle_state(rungs[-1].fit.model)))
        fit = min(fits, key=misfit)
        laws = fit.model.laws or laws
        rungs.append(Bracket(floor, witness, misfit(fit), fit))
    return Brackets(data, tuple(rungs))


def with_idle_state(model: Realization) -> Realization:
    """The model with one more state, which nothing drives and no output sees."""
    (A, B, C, D), n = model.space, model.space.n
    keep = matrices.take(matrices.identity(n + 1), range(n + 1), range(n))
    space = StateSpace(keep * A * keep.transpose(), keep * B, C * keep.transpose(), D)
    constants = model.constants and (*model.constants[:n], ZERO, *model.constants[n:])
    return Realization(space, tuple((*x0, ZERO) for x0 in model.states), constants)


@dataclass(frozen=True)
class Order:
    """The bracket on the largest output error that one number of states allows.

    Where the outputs have different scales, ``floor`` and ``misfit`` divide each output's error by
    its scale; ``model.misfit`` does not.

    Attributes
    ----------
    states : int
        The number of states.
    floor : Fraction
        Proven: no system with this many states or fewer, under the ``at_rest`` and ``offset`` that
        ``order_profile`` was given, has a largest output error below this.
    misfit : Fraction
        Proven: the largest output error of ``model``.
    model : Model
        The best model found with this many states.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1, 1, 0, 0, 0], [0, 1, 0.5, 0.25, 1.13, 1.56, 0.78, 0.39])
    >>> row = ei.order_profile(data, max_states=1)[1]
    >>> row.states, row.floor <= row.misfit < 0.005, row.is_unstable
    (1, True, False)
    """

    states: int
    floor: Fraction
    misfit: Fraction
    model: Model = field(repr=False)
    _data: Record | None = field(default=None, repr=False, compare=False)

    @cached_property
    def is_unstable(self) -> bool:
        """Whether a pole of the model is plainly outside the unit circle: beyond 1.0005."""
        return bool(unstable(self.model._exact))

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """Why the model may mislead: ``unstable``, or with SciPy also ``gain_open``."""
        model, data = self.model._exact, self._data
        is_open = gain_open(model, data, data.errors[data.m :]) if data and data.errors else None
        return worded([*filter(None, [is_open]), *unstable(model)])

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "cautions": self.cautions, "_data": None}


def _row(states: int, rung: Bracket, data: Record) -> Order:
    floor, misfit = to_fractions((rung.floor, rung.misfit))
    return Order(states, floor, misfit, fitted_model(rung.fit), data)


class OrderProfile(Displayed, tuple[Order, ...]):
    """What ``order_profile`` found: a tuple with one ``Order`` for each number of states, from 0.

    Where a floor is above a later misfit, the further states are proven to help. A pickled profile
    keeps all but its witnesses, so write the certificate first.

    Parameters
    ----------
    iterable : iterable of Order
        The rows, as ``tuple`` takes them.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1, 1, 0, 0, 0], [0, 1, 0.5, 0.25, 1.13, 1.56, 0.78, 0.39])
    >>> rows = ei.order_profile(data, max_states=1)
    >>> [row.states for row in rows], rows[0].floor > rows[1].misfit
    ([0, 1], True)
    """

    _found: Brackets | None = None
    _assumed: tuple[Any, ...] = ()  # the fields of ``Assumptions``, so that pickles name no class

    @property
    def _assumptions(self) -> Assumptions:
        if self._assumed:
            return Assumptions(*self._assumed)
        return Assumptions(at_rest=None, offset=bool(self[0].model._exact.constants))

    def as_dict(self, pick: int | None = None) -> dict[str, Any]:
        """The profile as ``exactid orders --json`` prints it.

        Parameters
        ----------
        pick : int, optional
            The number of states whose model and cautions are included.

        Returns
        -------
        dict
            ``orders``, each with ``states`` and the exact ``floor`` and ``misfit`` as strings; the
            ``at_rest`` and ``offset`` that the floors assume; and the picked model's ``system``
            file and ``cautions``, or None and none.
        """
        picked = None if pick is None else self[to_count(pick, "pick", most=len(self) - 1)]
        return {
            "orders": [bracket_json(row.states, row.floor, row.misfit) for row in self],
            "system": system_document(picked.model) if picked else None,
            "cautions": cautions_json(picked.cautions if picked else ()),
            **self._assumptions.as_dict(),
        }

    def __getstate__(self) -> dict[str, Any]:
        """Pickles leave out the witnesses, so that they do not depend on the inner layers."""
        return {"_assumed": self._assumed}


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
    """Bracket the least largest output error that each number of states allows.

    It is for rounded data whose error you do not know, so it needs no error bound. For noise, use
    ``fit``. For each n it proves, of the systems with at most n states::

        floor  <=  min over the systems of  max |y_i(t) - simulated y_i(t)|  <=  misfit

    Parameters
    ----------
    data
    max_states : int
        The most states to try. Above 50, it is cut to the number of recorded output values.
    error : number, sequence of numbers, or "auto", optional
        With several outputs, their relative scales. The figures are then in the units of the
        output with the largest.
    input_error : number, sequence of numbers, or "auto", optional
        The floors then hold for all inputs within this bound. The models take the recorded ones.
    at_rest
    offset

    Returns
    -------
    OrderProfile
        One ``Order`` for each number of states from 0, with ``floor``, ``model`` and ``misfit``.

    Raises
    ------
    InputError
        If an argument is bad, the data have no samples, or one output's scale is zero.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1, 1, 0, 0, 0], [0, 1, 0.5, 0.25, 1.13, 1.56, 0.78, 0.39])
    >>> rows = ei.order_profile(data, max_states=1)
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
            f"here {flag('error')} sets the outputs' relative scales, "
            f"and that of output {scales.index(ZERO) + 1} is zero"
        )
    record = replace(record, errors=errors[:m] + tuple(x / max(scales) for x in scales))
    most = bounds.max_states
    if most > _ALWAYS_LISTED:  # One state for each recorded output explains any record.
        most = min(most, len(record) * record.p)
    found = profile(record, most)
    rows = OrderProfile(_row(n, rung, record) for n, rung in enumerate(found.rungs))
    rows._found = found
    stated_errors = to_fractions(record.errors or ())
    rows._assumed = (bool(at_rest), bool(offset), stated_errors[:m], stated_errors[m:])
    return rows
