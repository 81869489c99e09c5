"""A least-squares model of a noisy record, and for each order an error that no system can beat."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import inf, log
from typing import Any, Literal, NamedTuple

from ..data.record import Record
from ..data.trajectory import Data, to_record
from ..errors import InputError
from ..inexact.search import selection
from ..inexact.search.decimals import realized, shortened
from ..inexact.search.delays import best_delay, delayed, rough_delay, shifted
from ..inexact.search.float_record import FloatRecord, np
from ..inexact.search.least_squares import ladder
from ..inexact.search.projection import Projection
from ..inexact.squares.floors import Spectrum, floors
from ..inexact.squares.misfits import Squares, squares
from ..rational import matrices
from ..rational.arrays import ArrayLike, to_count
from ..rational.decimals import root
from ..rational.numbers import Number, Vector, quoted, to_fractions
from ..rational.polynomials import near_roots
from ..support import progress
from ..support.options import option
from ..support.values import Displayed
from ..systems.model import Model
from .advice import measured
from .advice.cautions import Caution, worded
from .orders import padded
from .score import Table, curves, to_scales

_MOST_STATES, _MOST_HELD = 40, 1000  # An order costs its cube; a dead time is saved as a matrix.
_DELAY_STATES = 4  # With more, any dead time that is a few samples short does as well.
_DIGITS = 5  # of floors and misfits

Start = Literal["free", "steady", "at_rest"]
Choice = Literal["picked", "vetoed", "enough", "too_short", "at_limit"]


@dataclass(frozen=True)
class FitOrder:
    """No system with this many ``states`` or fewer has a root-mean-square error below ``floor``.

    That of ``model`` is at most ``misfit``. Both are proven. ``held_out`` is an estimate: the error
    on the last third of each run, of a model that was fitted again to the rest.
    """

    states: int
    floor: Fraction
    misfit: Fraction
    held_out: float
    model: Model = field(repr=False)


class Proof(NamedTuple):
    data: Record
    spectra: list[Spectrum]
    places: list[int]


@dataclass(frozen=True)
class FitResult(Displayed):
    """``orders`` has a row for each number of states from 0, and ``states`` is the one taken.

    ``gain``, ``poles`` and ``time_constants`` are the model's, and so estimates of the plant's.
    """

    states: int
    delay: int
    orders: tuple[FitOrder, ...] = field(repr=False)
    cautions: tuple[Caution, ...]
    scale: tuple[Fraction, ...]
    gain: Table | None
    poles: tuple[complex, ...]
    _core: Model = field(repr=False)  # without the dead time
    _curves: tuple[tuple[Table, ...], ...] = field(repr=False, compare=False)
    _setting: tuple[int, int, Start] = field(repr=False)  # samples, runs, and how they start
    _choice: Choice = field(repr=False)
    _needless_feedthrough: bool = field(repr=False)
    _proof: Proof | None = field(default=None, repr=False, compare=False)

    @property
    def model(self) -> Model:
        return self.orders[self.states].model

    @property
    def time_constants(self) -> tuple[float, ...] | None:
        """One for each pole, in the clock's unit; infinite if it does not decay. None: no clock."""
        if (dt := self.model.dt) is None:
            return None
        return tuple(inf if abs(z) >= 1 else abs(z) and -dt / log(abs(z)) for z in self.poles)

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
    """Fit each order by least squares, prove how good that is, and choose one unless you ``pick``.

    ``steady`` says that each run starts at equilibrium with its first input. ``at_rest`` says that
    all was zero, so it needs no offset. ``delay`` is a dead time in samples. Each output's error is
    divided by its ``scale``: 1 for a single output, and else about its standard deviation.

    >>> from exactid import Trajectory
    >>> u = [1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1]
    >>> y = [0, 1, 0.5, 0.2, 1.1, 1.6, 0.8, 0.4, 0.2, 1.1, 0.5, 1.3]
    >>> found = fit(Trajectory(u, y))
    >>> found.states, round(found.gain[0][0]), found.orders[0].floor > 10 * found.orders[1].misfit
    (1, 2, True)
    """
    record = to_record(data, at_rest=at_rest, offset=offset and not at_rest)
    most = to_count(max_states, option(max_states=None).rstrip("="))
    scales, known = to_scales(scale, record), {"steady": steady, "feedthrough": feedthrough}
    pick = None if pick is None else to_count(pick, option(pick=None).rstrip("="))
    if steady:
        _check_steady(record)
    with np.errstate(all="ignore"):
        if isinstance(delay, str) and delay == "auto":
            signals = FloatRecord.of(record, scales, **known)
            tried = min(_most_states(signals, most, None), _DELAY_STATES)
            lag = best_delay(signals, tried, rough_delay(signals, tried))[0]
        else:
            lag = _to_delay(delay, record)
        late = shifted(record, lag)
        signals = FloatRecord.of(late, scales, **known)
        found = ladder(signals, _most_states(signals, most, pick))
        unit = signals.units[record.m] / scales[0]  # of a Projection's ``rms``
        held = list(map(selection.held_out, found))
        merits = list(map(selection.merit, found))
        states = selection.chosen(merits, held) if pick is None else pick
        fits = _confirmed(found, late, scales)
        best, core = found[states], fits[states].model
        concerns = measured.concerns(best, core, record, scales, None if delay is None else lag)
        concerns = concerns or measured.poor_forecast(best.rms, held[states], found[0].rms)
        drawn, needless = curves(signals, best.errors), measured.is_feedthrough_needless(best)

    lows, count, dt = floors(late, range(len(fits)), scales) or [], len(late) * late.p, record.dt
    rows = []
    for n, (low, high) in enumerate(zip(lows, fits)):
        ends = root(low.squares / count, _DIGITS, up=False), _misfit(high, scales, count)
        model = Model._of(delayed(high.model, record, lag))._with_dt(dt)
        floor, misfit = to_fractions(ends)
        rows.append(FitOrder(n, floor, misfit, held[n] * float(unit), model))
    spectra = {low.witness.depth: low.witness for low in lows if low.witness}
    start: Start = "steady" if steady else "at_rest" if at_rest else "free"
    gains = core.space.response()
    return FitResult(
        states,
        lag,
        tuple(rows),
        worded(concerns),
        to_fractions(scales),
        None if gains is None else tuple(tuple(map(float, x)) for x in matrices.rows_of(gains)),
        _poles(fits[states]),
        Model._of(core),
        drawn,
        (len(record), len(record.runs), start),
        _choice(states, merits, most) if pick is None else "picked",
        needless and not concerns,
        Proof(record, list(spectra.values()), [high.places for high in fits]),
    )


def _choice(states: int, merits: list[float], most: int) -> Choice:
    if selection.fewest(merits) > states:
        return "vetoed"
    if states < len(merits) - 1:
        return "enough"
    return "too_short" if states < most else "at_limit"


def _misfit(fit: Squares, scales: Vector, count: int) -> Number:
    return root(fit.total(scales) / count, _DIGITS, up=True)


def _poles(fit: Squares) -> tuple[complex, ...]:
    roots = near_roots(fit.model.space.A.charpoly())
    return tuple(sorted((complex(float(a), float(b)) for a, b in roots), key=abs, reverse=True))


def _confirmed(found: list[Projection], data: Record, scales: Vector) -> list[Squares]:
    """Where a further state brings nothing it is left idle, so that the misfit never rises."""
    fits: list[Squares] = []
    for floats in found:
        fit = squares(realized(shortened(floats), data), data)
        if fits and fit.total(scales) > fits[-1].total(scales):
            fit = replace(fits[-1], model=padded(fits[-1].model))
        fits.append(fit)
    return fits


def _most_states(signals: FloatRecord, most: int, pick: int | None) -> int:
    states = selection.affordable(signals, most)
    wanted = min(most, 1) if pick is None else pick
    if wanted > most:
        raise InputError(f"{option(pick=pick)} is more than {option(max_states=most)}")
    if states < wanted:
        needed = -(-3 * selection.parameters(signals, wanted) // (2 * signals.y.shape[1]))
        raise InputError(
            f"the record is too short: it has {len(signals.y)} samples to fit, and a model of "
            f"order {wanted} takes about {needed}"
        )
    if states > _MOST_STATES:
        raise InputError(
            f"{option(max_states=most)} is past the limit of {_MOST_STATES} states for a fit; "
            f"give a dead time as {option(delay='auto')}"
        )
    return states


def _to_delay(delay: object, data: Record) -> int:
    name, longest = option(delay=None).rstrip("="), max(map(len, data.runs))
    if isinstance(delay, str):
        raise InputError(f"{name} must be a number of samples or auto, not {quoted(delay)}")
    lag = 0 if delay is None else to_count(delay, name, most=_MOST_HELD // data.p)
    if lag >= longest:
        raise InputError(f"{option(delay=lag)} leaves nothing of a run of {longest} samples")
    return lag


def _check_steady(data: Record) -> None:
    steady = option(steady=True)
    if data.at_rest:
        raise InputError(f"{steady} and {option(at_rest=True)} each say how runs start; give one")
    if late := next((x for x in data.origins if x and x.after_gap and x.rows), None):
        raise InputError(
            f"{late.source}, row {late.rows[0]}: the samples after a gap do not start at "
            f"equilibrium; leave out {steady}, or keep only the samples before the first gap"
        )
