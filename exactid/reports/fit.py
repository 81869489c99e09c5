"""A least-squares model of a noisy record, and for each order an error that no system can beat."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import inf, log
from typing import Any, Literal, NamedTuple

from ..data.record import Record
from ..data.tables.seconds import Seconds
from ..data.trajectory import Data, to_record
from ..files.systems import system_document
from ..inexact.search import delays
from ..inexact.search.decimals import realized, shortened
from ..inexact.search.float_record import FloatRecord, np
from ..inexact.search.projection import Projection
from ..inexact.search.selection import Candidates, Objection
from ..inexact.squares.floors import Spectrum, floors
from ..inexact.squares.misfits import Squares, squares
from ..rational import matrices
from ..rational.arrays import ArrayLike, to_count
from ..rational.decimals import root
from ..rational.numbers import Vector, format_vector, to_fractions, to_number
from ..rational.polynomials import near_roots
from ..support import progress
from ..support.options import flag
from ..support.values import Displayed
from ..systems.model import Model
from ..systems.realization import Realization
from . import fit_arguments as arguments
from .advice import measured
from .advice.cautions import Caution, cautions_json, worded
from .orders import Assumptions, bracket_json, with_idle_state
from .score import Curves, FloatRows, curves, estimates_json

_DELAY_STATES = 4  # With more, any dead time that is a few samples short does as well.
_DIGITS = 5  # of floors and misfits

Start = Literal["free", "steady", "at_rest"]
Choice = Literal["picked", "enough", "too_short", "at_limit"] | Objection  # why not more states


@dataclass(frozen=True)
class FitOrder:
    """The result of ``fit`` for one number of states.

    Attributes
    ----------
    states : int
        The number of states, without those that hold a dead time.
    floor : Fraction
        Proven: no system with this many states or fewer, under the assumptions of the fit, has a
        smaller root-mean-square error.
    misfit : Fraction
        Proven: the root-mean-square error of ``model`` is at most this.
    held_out : float
        An estimate: the error on the last third of each run, of a model fitted again to the rest.
    model : Model
        The best model found.
    """

    states: int
    floor: Fraction
    misfit: Fraction
    held_out: float
    model: Model = field(repr=False)


class Proof(NamedTuple):
    """What the certificate of a fit needs beside the result itself."""

    data: Record
    spectra: list[Spectrum]  # the witnesses of the floors
    places: list[int]  # to which each order's simulation cut its numbers


@dataclass(frozen=True)
class FitResult(Displayed):
    """What ``fit`` found: a model, the proven bracket on the error at each order, and cautions.

    Only floors and misfits are proven. The order, the dead time, the gain and the poles are
    estimates of the plant's. A pickled fit keeps all but its witnesses, so write the certificate
    first.

    Attributes
    ----------
    states : int
        The number of states taken. It does not count those that hold the dead time.
    delay : int
        The dead time in samples.
    orders : tuple of FitOrder
        A row for each number of ``states`` from 0, with its proven ``floor`` and ``misfit``, its
        ``held_out`` error and its ``model``. All three errors are root mean squares.
    cautions : tuple of Caution
        Why the model may mislead. Read them first.
    scale : tuple of Fraction
        What each output's error is divided by.
    gain : tuple of tuples of float, or None
        The model's steady-state gain, as p rows of m. None with a pole at 1.
    poles : tuple of complex
        The model's poles, the largest first, without those of the dead time.

    Examples
    --------
    >>> import exactid as ei
    >>> u = [1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1]
    >>> y = [0, 1, 0.5, 0.2, 1.1, 1.6, 0.8, 0.4, 0.2, 1.1, 0.5, 1.3]
    >>> found = ei.fit(ei.Trajectory(u, y))
    >>> row = found.orders[found.states]
    >>> row.floor <= row.misfit < 0.03, round(found.poles[0].real, 1)
    (True, 0.5)
    """

    states: int
    delay: int
    orders: tuple[FitOrder, ...] = field(repr=False)
    cautions: tuple[Caution, ...]
    scale: tuple[Fraction, ...]
    gain: FloatRows | None
    poles: tuple[complex, ...]
    _core: Model = field(repr=False)  # without the dead time
    _curves: Curves = field(repr=False, compare=False)
    _setting: tuple[int, int, Start] = field(repr=False)  # samples, runs, and how they start
    _choice: Choice = field(repr=False)
    _needless_feedthrough: bool = field(repr=False)
    _proof: Proof | None = field(default=None, repr=False, compare=False)
    _longest_delay: int | None = field(default=None, repr=False, compare=False)  # that was tried

    @property
    def model(self) -> Model:
        """The model taken, with its dead time as further states, and the record's sample time."""
        return self.orders[self.states].model

    @property
    def time_constants(self) -> tuple[float, ...] | None:
        """``-dt / ln|z|`` for each pole z, in the unit of the sample time; None without one.

        It is infinite for a pole that does not decay.
        """
        if (dt := self.model.dt) is None:
            return None
        return tuple(samples * dt for samples in self._decay_samples)

    @property
    def _decay_samples(self) -> list[float]:
        """The time constants in samples."""
        return list(map(_time_constant, self.poles))

    @property
    def _assumptions(self) -> Assumptions:
        at_rest, offset = self._setting[2] == "at_rest", bool(self._core._exact.constants)
        return Assumptions(at_rest, offset, scales=self.scale)

    def as_dict(self) -> dict[str, Any]:
        """The fit as ``exactid fit --json`` prints it.

        Returns
        -------
        dict
            ``states``, ``delay``, ``cautions``, ``gain`` and ``scale``; ``system``, a system file;
            ``orders``, each with ``states``, ``floor``, ``misfit`` and ``held_out``; the
            ``at_rest`` and ``offset`` that the floors assume; and ``time_unit``, "s" or None.
            Exact values are strings, and estimates are numbers or None.
        """
        held_out = estimates_json(row.held_out for row in self.orders)
        return {
            "states": self.states,
            "delay": self.delay,
            "cautions": cautions_json(self.cautions),
            "system": system_document(self.model),
            "gain": self.gain and list(map(estimates_json, self.gain)),
            "scale": format_vector(tuple(map(to_number, self.scale))),
            "orders": [
                bracket_json(row.states, row.floor, row.misfit) | {"held_out": error}
                for row, error in zip(self.orders, held_out)
            ],
            **self._assumptions.as_dict(),
            "time_unit": "s" if isinstance(self.model.dt, Seconds) else None,
        }

    def __getstate__(self) -> dict[str, Any]:
        """Pickles leave out the witnesses, so that they do not depend on the inner layers."""
        return {**vars(self), "_proof": None}


@progress.task("fit")
def fit(
    data: Data,
    *,
    max_states: int = 6,
    pick: int | None = None,
    scale: ArrayLike | None = None,
    offset: bool = True,
    at_rest: bool = False,
    steady: bool = False,
    delay: int | Literal["auto"] | None = None,
    feedthrough: bool = True,
) -> FitResult:
    """Fit a model to a noisy record by least squares, with a proven floor under its error.

    For each number of states up to ``max_states``, it searches for the model::

        x(t + 1) = A x(t) + B u(t) + e,    y(t + delay) = C x(t) + D u(t) + f

    whose simulated outputs have the least root-mean-square error. It proves that the least error
    possible lies between a floor and that model's misfit, and chooses an order. The inputs are
    taken as exact. This needs the ``scipy`` extra.

    Parameters
    ----------
    data
    max_states : int, default 6
        The most states to try, up to 40. A short record allows fewer.
    pick : int, optional
        Take the model with this many states, in place of the one that would be chosen.
    scale : number or sequence of numbers, optional
        What each output's error is divided by, such as the size of its noise. The default is 1 for
        one output, and otherwise about each one's standard deviation.
    offset : bool, default True
        Fit the operating point, as the constants e and f. If False they are zero, and the floors
        hold only for such systems.
    at_rest : bool, default False
        All was zero before each run, so x0, e and f are. The floors hold only for such systems.
    steady : bool, default False
        Each run starts at equilibrium with its first input, as in a step test.
    delay : int or "auto", optional
        The dead time in samples, which the model holds as further states. "auto" searches up to
        half the longest run, and at most 200. The floors hold only for the dead time taken.
    feedthrough : bool, default True
        If False, D = 0.

    Returns
    -------
    FitResult
        The model, the floor and misfit of each order, and cautions.

    Raises
    ------
    InputError
        If an argument is bad, or the record is too short or has too many outputs.
    MissingExtraError
        Without NumPy and SciPy.

    Notes
    -----
    The floor rests on the theorem of Eckart and Young. The manual's page "Measured data" has the
    proof, and the rule by which the order is chosen.

    Examples
    --------
    >>> import exactid as ei
    >>> u = [1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1]
    >>> y = [0, 1, 0.5, 0.2, 1.1, 1.6, 0.8, 0.4, 0.2, 1.1, 0.5, 1.3]
    >>> found = ei.fit(ei.Trajectory(u, y))
    >>> found.states, round(found.gain[0][0]), found.orders[0].floor > 10 * found.orders[1].misfit
    (1, 2, True)
    """
    arguments.check_flags(offset=offset, at_rest=at_rest, steady=steady, feedthrough=feedthrough)
    record = to_record(data, at_rest=bool(at_rest), offset=bool(offset and not at_rest))
    most = to_count(max_states, flag("max_states"))
    pick = None if pick is None else to_count(pick, flag("pick"))
    arguments.check_floats_hold(record)
    arguments.check_outputs(record)
    if steady:
        arguments.check_steady(record)
    scales = arguments.to_scales(scale, record)
    assumed = {"steady": bool(steady), "feedthrough": bool(feedthrough)}

    with np.errstate(all="ignore"):
        if isinstance(delay, str) and delay == "auto":
            dead_time, longest = _searched_delay(FloatRecord.of(record, scales, **assumed), most)
        else:
            dead_time, longest = arguments.to_delay(delay, record), None
        late = delays.shifted(record, dead_time)
        signals = FloatRecord.of(late, scales, **assumed)
        candidates = Candidates(signals, arguments.most_states(signals, most, pick))
        states, choice = _choice(candidates, most) if pick is None else (pick, "picked")
        fits = _confirmed(candidates.fits, late, scales)
        best, core = candidates.fits[states], fits[states].model
        given = None if delay is None else dead_time
        concerns = measured.concerns(candidates, core, record, scales, given)
        if longest is not None:
            concerns += measured.dead_time_at_limit(dead_time, longest)
        drawn = curves(signals, best.output_errors)
        needless_feedthrough = not concerns and measured.is_feedthrough_needless(best)

    lows = floors(late, range(len(fits)), scales) or []
    count, dt = len(late) * late.p, record.dt
    unit = float(signals.units[record.m] / scales[0])  # of the errors in floats
    rows = []
    for n, (low, high) in enumerate(zip(lows, fits)):
        floor = root(low.squares / count, _DIGITS, up=False)
        misfit = root(high.total(scales) / count, _DIGITS, up=True)
        model = Model._of(delays.delayed(high.model, record, dead_time))._with_dt(dt)
        lower, upper = to_fractions((floor, misfit))
        rows.append(FitOrder(n, lower, upper, candidates.held_out[n] * unit, model))
    spectra = {low.witness.depth: low.witness for low in lows if low.witness}
    start: Start = "steady" if steady else "at_rest" if at_rest else "free"
    return FitResult(
        states=states,
        delay=dead_time,
        orders=tuple(rows),
        cautions=worded(concerns),
        scale=to_fractions(scales),
        gain=_gain(core),
        poles=_poles(core),
        _core=Model._of(core),
        _curves=drawn,
        _setting=(len(record), len(record.runs), start),
        _choice=choice,
        _needless_feedthrough=needless_feedthrough,
        _proof=Proof(record, list(spectra.values()), [high.places for high in fits]),
        _longest_delay=longest,
    )


def _searched_delay(signals: FloatRecord, most: int) -> tuple[int, int]:
    """The best dead time, and the longest that was tried."""
    states = min(arguments.most_states(signals, most, None), _DELAY_STATES)
    best, _ = delays.best_delay(signals, states, delays.rough_delay(signals, states))
    return best, delays.longest_delay(signals)


def _choice(candidates: Candidates, most: int) -> tuple[int, Choice]:
    """The number of states to take, and why not more."""
    states, objection = candidates.chosen()
    if objection or states < len(candidates.fits) - 1:
        return states, objection or "enough"
    return states, "too_short" if states < most else "at_limit"


def _time_constant(pole: complex) -> float:
    """The samples in which a mode decays by the factor e."""
    if abs(pole) >= 1:
        return inf
    return -1 / log(abs(pole)) if pole else 0.0


def _gain(model: Realization) -> FloatRows | None:
    """The steady-state gain, or None with a pole at 1."""
    gains = model.space.response()
    return None if gains is None else tuple(tuple(map(float, x)) for x in matrices.rows_of(gains))


def _poles(model: Realization) -> tuple[complex, ...]:
    """The poles, the largest first."""
    roots = near_roots(model.space.A.charpoly())
    return tuple(sorted((complex(float(a), float(b)) for a, b in roots), key=abs, reverse=True))


def _confirmed(found: list[Projection], data: Record, scales: Vector) -> list[Squares]:
    """Each model in decimals, with its proven errors.

    Where a further state brings nothing it is left idle, so that the misfit never rises.
    """
    fits: list[Squares] = []
    for floats in found:
        fit = squares(realized(shortened(floats), data), data)
        if fits and fit.total(scales) > fits[-1].total(scales):
            fit = replace(fits[-1], model=with_idle_state(fits[-1].model))
        fits.append(fit)
    return fits
