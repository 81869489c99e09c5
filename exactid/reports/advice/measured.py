"""What a measured record leaves open about its model, and what in the record stands out."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from ...data.record import Record
from ...errors import MissingExtraError
from ...inexact.search.decimals import realized
from ...inexact.search.delays import best_delay, rough_delay, shifted
from ...inexact.search.float_record import FloatRecord, np
from ...inexact.search.given import FINEST, in_floats, rivals
from ...inexact.search.least_squares import polished
from ...inexact.search.projection import Projection, projected
from ...inexact.search.selection import ABOUT_AS_WELL, affordable, merit
from ...inexact.squares.misfits import squares
from ...rational.numbers import Number, Vector, to_number
from ...rational.polynomials import near_roots
from ...systems.realization import Realization
from .cautions import Concern
from .inputs import inverse_controller, poor_inputs
from .modes import undriven
from .remarks import PoorForecast

_FAR_OUT = 7  # times the other errors: normal noise does that once in 10^11 samples
_FEW = 5  # samples
_NEIGHBOURS = 3  # on each side, whose median error is the model's and not the sample's
_PLAINLY_BETTER = 0.7  # times a misfit
_POOR_FORECAST, _FELT = 3, 0.01  # times the model's misfit, and times that of no states
_WANDERING = 0.5  # of ``Projection.wander``
_SHORT_DELAY = 2  # samples, which a state or two take up as well

Remedy = Literal["fit", "move", "steady", "at_rest", "hold"]


@dataclass(frozen=True)
class GainOpen(Concern):
    code = "gain_open"
    output: int
    input: int
    several: bool  # channels
    gain: Number
    rival: Number
    remedy: Remedy


@dataclass(frozen=True)
class Drift(Concern):
    code = "gain_open"


@dataclass(frozen=True)
class NoEffect(Concern):
    code = "no_input_effect"
    no_step: bool  # The runs start at equilibrium, and their inputs never change.


@dataclass(frozen=True)
class Unstable(Concern):
    code = "unstable"
    radius: float


@dataclass(frozen=True)
class DeadTime(Concern):
    code = "dead_time"
    delay: int
    states: int
    misfit: Number


@dataclass(frozen=True)
class Outlier(Concern):
    code = "outlier"
    output: int
    run: int | None  # None if there is only one
    time: int
    row: tuple[str, int] | None  # the file, and the row there
    times: float  # as far off as the others
    others: int  # that stand far out too


def unstable(model: Realization, beyond: float = 1.0005) -> list[Concern]:
    """By default an integrator that came out a little too large is no surprise."""
    poles = near_roots(model.space.A.charpoly())
    radius = max((float(min(a * a + b * b, to_number(1e300))) ** 0.5 for a, b in poles), default=0)
    return [Unstable(radius)] if radius > beyond else []


def concerns(
    found: Projection, model: Realization, data: Record, scales: Vector, delay: int | None
) -> list[Concern]:
    """About a least-squares model, in floats and exactly. ``delay`` is None if none was given."""
    lagging = _dead_time(found, found.signals.units[data.m] / scales[0]) if delay is None else []
    if not model.space.n and is_feedthrough_needless(found):
        still = all(sample[: data.m] == run[0][: data.m] for run in data.runs for sample in run)
        return lagging or [NoEffect(found.signals.steady and still)]
    loop = None if is_feedthrough_needless(found) else inverse_controller(data, model.space)
    record, poor = shifted(data, delay or 0), next(poor_inputs(data, model.space.n), None)
    faint = None if loop or poor else undriven(record, model, _errors(found))
    return [
        *filter(None, (loop, poor, faint)),
        *(gain_open(model, record, scales, found.signals) or ([] if faint else _drift(found))),
        *(unstable(model, 1) if found.modes.growing else []),
        *(lagging or _outlier(found, data, delay or 0)),  # A kink is no faulty sample.
    ]


def _drift(found: Projection) -> list[Concern]:
    """A mode that outlasts the record takes up errors that wander. A gain then proves little."""
    poles = np.linalg.eigvals(found.modes.A)
    lasting = any(abs(pole - 1) * max(found.signals.lengths) < 1 for pole in poles)
    return [Drift()] if lasting and found.wander > _WANDERING else []


def _errors(found: Projection) -> list[Number]:
    """The root mean square in each output, in its own units."""
    signals = found.signals
    sizes = np.mean(found.errors.reshape(signals.y.shape) ** 2, axis=0) ** 0.5
    return [to_number(x) * unit for x, unit in zip(sizes, signals.units[-len(sizes) :])]


def poor_forecast(misfit: float, held_out: float, static: float) -> list[Concern]:
    """``static`` is the misfit without any state."""
    poor = _POOR_FORECAST * misfit < held_out > _FELT * static
    return [PoorForecast(held_out / max(misfit, FINEST))] if poor else []


def gain_open(
    model: Realization, data: Record, scales: Vector, signals: FloatRecord | None = None
) -> list[Concern]:
    """Floats propose a rival, and exact simulation confirms it. Nothing is said without SciPy."""
    if (own := model.space.response()) is None:
        return []
    with suppress(MissingExtraError, OverflowError), np.errstate(all="ignore"):
        signals = signals or FloatRecord.of(data, scales)
        if (found := projected(signals, in_floats(signals, model)[0])) is None:
            return []
        m, units = data.m, signals.units
        unit = signals.y.size * (units[m] / scales[0]) ** 2  # from sums of squares to ``rms``
        square = squares(model, data).total(scales) / unit
        allowed = max(to_number(ABOUT_AS_WELL) ** 2 * square, to_number(2 * FINEST) ** 2)
        gains = [
            [float(own[i, j] * units[j] / units[m + i]) for j in range(m)] for i in range(data.p)
        ]
        for i, j, other, weights in rivals(found, np.array(gains), float(square) ** 0.5):
            rival = realized(other, data, weights)
            theirs = rival.space.response()
            if theirs is not None and squares(rival, data).total(scales) / unit <= allowed:
                several = m * data.p > 1
                return [GainOpen(i, j, several, own[i, j], theirs[i, j], _remedy(found, data, j))]
    return []


def _remedy(found: Projection, data: Record, j: int) -> Remedy:
    """An assumption about the start is named if the data bear it out, and it settles the gain."""
    signals, m = found.signals, data.m
    if _is_settled(polished(found)):  # The model was not found by least squares.
        return "fit"
    moves = np.ptp(signals.u[:, j]) > 0
    if signals.free_start and not any(origin and origin.after_gap for origin in data.origins):
        firsts = [zip(run[0][m:], data.sizes[m:]) for run in data.runs if run]
        if moves and (start := projected(replace(signals, steady=True), found.modes)):
            steady = polished(start)
            if merit(steady) <= ABOUT_AS_WELL * merit(found) and _is_settled(steady):
                return "steady"
        if (
            not moves
            and data.sizes[j]
            and all(10 * abs(y) <= size for first in firsts for y, size in first)
        ):
            return "at_rest"
    return "hold" if moves else "move"


def _is_settled(found: Projection) -> bool:
    (A, C, _), m = found.modes, found.signals.u.shape[1]
    weights = found.weights.reshape(len(found.signals.inputs), -1)[:m].T
    gains = C @ np.linalg.pinv(np.eye(len(A)) - A, 0) @ weights[: len(A)] + weights[len(A) :]
    return next(rivals(found, gains, found.rms), None) is None


def _dead_time(found: Projection, unit: Number) -> list[Concern]:
    """If a delay does plainly better, or as well with fewer states. ``unit`` is of ``rms``."""
    states = len(found.modes.A)
    most = affordable(found.signals, min(max(states, 1), 2))
    if (rough := rough_delay(found.signals, most)) < _SHORT_DELAY:
        return []
    delay, other = best_delay(found.signals, most, rough)
    saved = states - len(other.modes.A)
    enough = ABOUT_AS_WELL if saved >= _SHORT_DELAY else _PLAINLY_BETTER
    if delay >= _SHORT_DELAY and merit(other) <= enough * merit(found):
        return [DeadTime(delay, len(other.modes.A), to_number(other.rms) * unit)]
    return []


def is_feedthrough_needless(found: Projection) -> bool:
    without = projected(replace(found.signals, feedthrough=False), found.modes)
    return bool(without and merit(without) < merit(found))


def _outlier(found: Projection, data: Record, delay: int) -> list[Concern]:
    """``data`` is the record before it was shifted by ``delay``."""
    errors = found.errors.reshape(found.signals.y.shape)
    padded = np.pad(errors, ((_NEIGHBOURS, _NEIGHBOURS), (0, 0)), "reflect")
    around = np.lib.stride_tricks.sliding_window_view(padded, 2 * _NEIGHBOURS + 1, axis=0)
    off = np.minimum(abs(errors), abs(errors - np.median(around, axis=-1)))
    usual = np.sort(errors**2, axis=0)[: len(errors) - 1 - len(errors) // 100].mean(0) ** 0.5
    times = off / np.maximum(usual, FINEST)
    position, output = np.unravel_index(times.argmax(), times.shape)
    far = int(np.sum(times.max(1) >= _FAR_OUT))
    if not 0 < far <= max(_FEW, len(errors) // 100):  # Many are the model's fault.
        return []
    places = [(r, t) for r, run in enumerate(data.runs) for t in range(delay, len(run))]
    run, time = places[position]
    origin = data.origins[run] if data.origins else None
    row = (origin.source, origin.rows[time]) if origin and origin.rows else None
    named = run if len(data.runs) > 1 else None
    return [Outlier(int(output), named, time, row, float(times.max()), far - 1)]
