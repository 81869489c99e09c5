"""What a measured record leaves open about its model, and what in the record stands out."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from math import isfinite
from typing import Literal, NamedTuple

from ...data.record import Record, signal_of
from ...errors import MissingExtraError
from ...inexact.search import delays
from ...inexact.search.decimals import realized
from ...inexact.search.float_record import NEGLIGIBLE, Array, FloatRecord, np
from ...inexact.search.gains import bent_gain, gain_rivals
from ...inexact.search.given import in_floats
from ...inexact.search.least_squares import refined
from ...inexact.search.outliers import Stretch, isolated, outliers
from ...inexact.search.projection import Projection, projected
from ...inexact.search.selection import ABOUT_AS_WELL, Candidates, affordable, penalized
from ...inexact.squares.misfits import squares
from ...rational.matrices import Matrix
from ...rational.numbers import Number, Vector, to_number
from ...systems.realization import Realization
from ...systems.rounded import spectral_radius
from .cautions import Concern
from .inputs import inverse_controller, poor_inputs
from .modes import undriven
from .remarks import PoorForecast

_RULING = 0.5  # of an output's squared errors: outliers with more have made the model
_DELAY_PAYS = (0.7, 0.95, ABOUT_AS_WELL)  # times a misfit, if it saves 0, 1 or more states
_POOR_FORECAST = 3  # times the model's misfit
_FELT = 0.01  # times the misfit without states: a smaller held-out error is good in any case
_NO_GAIN = 1e30  # It stands for the gain of a model with a pole at 1.
_BRIEF = 0.05  # the size of a pole whose mode shows in a single sample
_SHORT_DELAY = 2  # samples, which a state or two take up as well

GainCure = Literal["fit", "move", "steady", "at_rest", "hold"]


@dataclass(frozen=True)
class GainOpen(Concern):
    """A model with the ``rival`` gain fits about as well as this one with its own."""

    code = "gain_open"
    output: int
    input: int
    several: bool  # The model has more than one gain.
    gain: Number | None  # None with a pole at 1
    rival: Number
    remedy: GainCure


@dataclass(frozen=True)
class GainBent(Concern):
    """A fit with whitened errors, and with so many ``states``, has the ``second`` gain."""

    code = "gain_open"
    output: int
    input: int
    several: bool
    gain: Number | None
    second: Number
    standard_error: Number
    states: int


@dataclass(frozen=True)
class NoEffect(Concern):
    """A constant fits as well as any model."""

    code = "no_input_effect"
    no_step: bool  # The runs start at equilibrium, and their inputs never change.


@dataclass(frozen=True)
class Unstable(Concern):
    """The model has a pole of this size."""

    code = "unstable"
    radius: float


@dataclass(frozen=True)
class DeadTime(Concern):
    """With this dead time, so many states have about this misfit on the whole record."""

    code = "dead_time"
    delay: int
    states: int
    misfit: Number


@dataclass(frozen=True)
class DeadTimeAtLimit(Concern):
    """The search for a dead time ended at the longest that it tries, or just short of it."""

    code = "dead_time"
    longest: int


class RunSamples(NamedTuple):
    """Samples of one run: by their rows in a file, or else by their times."""

    source: str | None  # the file
    run: int | None  # None if there is only one
    numbers: list[int]


@dataclass(frozen=True)
class Outlier(Concern):
    """These signals, such as y1, stand far out at these places."""

    code = "outlier"
    signals: list[str]
    places: list[RunSamples]
    times: float  # the largest error, over the usual one
    ruling: bool  # They have made the model, so nothing else can be said of it.
    assumed_start: str = ""  # "at_rest" or "steady", if they lie where a wrong start would show


@dataclass(frozen=True)
class FewScored(Concern):
    """A score fitted so many initial states to the few output values that it rests on."""

    code = "no_spare_samples"
    samples: int
    fitted: int


def unstable(model: Realization, beyond: float = 1.0005) -> list[Concern]:
    """The concern of a pole ``beyond`` this size. By default, a near integrator is none."""
    radius = spectral_radius(model.space)
    return [Unstable(radius)] if radius > beyond else []


def concerns(
    candidates: Candidates, model: Realization, data: Record, scales: Vector, delay: int | None
) -> list[Concern]:
    """The concerns about the exact ``model`` of one of the candidates.

    ``data`` is the record before it was shifted by ``delay``, which is None if none was given.
    """
    states, late = model.space.n, delays.shifted(data, delay or 0)
    found = candidates.fits[states]
    faulty = _outlier(_far_errors(candidates, states), found.signals, data, delay or 0)
    if faulty and faulty.ruling:
        return [faulty]
    errors, has_direct_term = _rms_by_output(found), not is_feedthrough_needless(found)
    loop = inverse_controller(data, model.space, errors) if has_direct_term else None
    poor = next(poor_inputs(late, found.signals, states), None)
    faint = None if loop or poor else undriven(late, model, errors)
    growing = unstable(model, 1) if found.modes.growing else []
    # Gross faults can wreck a model so thoroughly that its errors no longer show them.
    explains_little = found.rms**2 > found.signals.y.var(axis=0).mean() / 3
    is_suspect = explains_little or faint or growing
    if is_suspect and (gross := _outlier(isolated(found.signals), found.signals, data, delay or 0)):
        return [gross]
    lagging = _dead_time(found, scales) if delay is None else None
    if not states and not has_direct_term:
        still = all(sample[: data.m] == run[0][: data.m] for run in data.runs for sample in run)
        return list(filter(None, [faulty, lagging or NoEffect(found.signals.steady and still)]))
    gain = _about_gain(candidates, model, late, scales)
    listed = [*filter(None, [faulty, loop, poor, faint, gain, lagging]), *growing]
    is_explained = any(not isinstance(concern, GainBent) for concern in listed)
    return listed if is_explained else listed + _poor_forecast(candidates, states)


def _rms_by_output(found: Projection) -> list[Number]:
    """The root-mean-square error of each output, in its own units."""
    sizes = np.sqrt(np.mean(found.output_errors**2, axis=0))
    return [to_number(x) * unit for x, unit in zip(sizes, found.signals.units[found.signals.m :])]


def _poor_forecast(candidates: Candidates, states: int) -> list[Concern]:
    """The concern of a held-out error far above the misfit."""
    misfit, held_out = candidates.fits[states].rms, candidates.held_out[states]
    is_poor = held_out > max(_POOR_FORECAST * misfit, _FELT * candidates.fits[0].rms)
    return [PoorForecast(held_out / max(misfit, NEGLIGIBLE))] if is_poor else []


def _about_gain(
    candidates: Candidates, model: Realization, data: Record, scales: Vector
) -> Concern | None:
    """The more telling of an open gain and a bent one. One that an assumption settles is first."""
    signals, own = candidates.fits[0].signals, model.space.response()
    is_open = gain_open(model, data, scales, signals)
    if own is None and model.space.n > 1:
        # Beside other modes, a pole at 1 may be a drift. It lay just off 1 before it was rounded.
        is_open = gain_open(realized(candidates.fits[model.space.n], data), data, scales, signals)
        is_open = is_open and replace(is_open, gain=None)
    if is_open and is_open.remedy != "hold":
        return is_open
    gains = np.full((data.p, data.m), _NO_GAIN) if own is None else _in_float_units(own, signals)
    second = bent_gain(candidates, model.space.n, gains)
    if second is None or not isfinite(second.gain + second.standard_error):
        return is_open
    i, j = second.output, second.input
    unit = signals.units[data.m + i] / signals.units[j]
    theirs, error = (to_number(float(x)) * unit for x in (second.gain, second.standard_error))
    gain = None if own is None else own[i, j]
    if is_open and gain is not None and abs(theirs - gain) < error * 2:
        return is_open
    return GainBent(i, j, data.m * data.p > 1, gain, theirs, error, second.states)


def _in_float_units(gains: Matrix, signals: FloatRecord) -> Array:
    """The gains between the scaled signals that the search works on."""
    units, m = signals.units, signals.m
    return np.array(
        [[float(gains[i, j] * units[j] / units[m + i]) for j in range(m)] for i in range(signals.p)]
    )


def gain_open(
    model: Realization, data: Record, scales: Vector, signals: FloatRecord | None = None
) -> GainOpen | None:
    """A model with quite another gain that fits about as well, if one is found.

    Floats propose it, and exact simulation confirms it. Nothing is said without SciPy. ``fit``
    gives the ``signals`` that it fitted, and so is never advised to use ``fit``.
    """
    if (own := model.space.response()) is None:
        return None
    is_least_squares = signals is not None
    with suppress(MissingExtraError, OverflowError), np.errstate(all="ignore"):
        signals = signals or FloatRecord.of(data, scales)
        if (found := projected(signals, in_floats(signals, model)[0])) is None:
            return None
        m, units = data.m, signals.units
        count, unit = len(data) * data.p, units[m] / scales[0]  # the errors in floats

        def mean_square(some: Realization) -> Number:
            return squares(some, data).total(scales) / count / unit**2

        square = mean_square(model)
        allowed = max(to_number(ABOUT_AS_WELL) ** 2 * square, to_number(2 * NEGLIGIBLE) ** 2)
        gains = _in_float_units(own, signals)
        for i, j, other, weights in gain_rivals(found, gains, float(square) ** 0.5):
            rival = realized(other, data, weights)
            theirs = rival.space.response()
            if theirs is not None and mean_square(rival) <= allowed:
                fit_settles = not is_least_squares and _is_settled(refined(found))
                remedy = "fit" if fit_settles else _remedy(found, data, j)
                return GainOpen(i, j, m * data.p > 1, own[i, j], theirs[i, j], remedy)
    return None


def _remedy(found: Projection, data: Record, j: int) -> GainCure:
    """What would settle the gain from input j. A start is named only if the data bear it out."""
    signals, m = found.signals, data.m
    may_assume_start = signals.free_start and not any(x and x.after_gap for x in data.origins)
    if np.ptp(signals.u[:, j]) > 0:
        start = projected(replace(signals, steady=True), found.modes) if may_assume_start else None
        steady = start and refined(start)
        if steady and penalized(steady) <= ABOUT_AS_WELL * penalized(found) and _is_settled(steady):
            return "steady"
        return "hold"
    firsts = (pair for run in data.runs if run for pair in zip(run[0][m:], data.sizes[m:]))
    starts_near_zero = all(10 * abs(y) <= size for y, size in firsts)
    return "at_rest" if may_assume_start and data.sizes[j] and starts_near_zero else "move"


def _is_settled(found: Projection) -> bool:
    """Whether no model with quite another gain does about as well."""
    return next(gain_rivals(found, found.gains, found.rms), None) is None


def _dead_time(found: Projection, scales: Vector) -> DeadTime | None:
    """A dead time that does plainly better, or as well with fewer states."""
    signals = found.signals
    most = affordable(signals, min(max(found.states, 1), 2))
    if (rough := delays.rough_delay(signals, most)) < _SHORT_DELAY:
        return None
    delay, scanned = delays.best_delay(signals, most, rough)
    other = delays.on_whole_record(signals, delay, scanned) if delay >= _SHORT_DELAY else None
    if other is None:
        return None
    saved = max(found.states - other.states, 0)
    enough = _DELAY_PAYS[min(saved, len(_DELAY_PAYS) - 1)]
    if delays.cost(other) > enough * delays.cost(found):
        return None
    misfit = to_number(other.rms) * signals.units[signals.m] / scales[0]
    return DeadTime(delay, other.states, misfit)


def dead_time_at_limit(delay: int, longest: int) -> list[Concern]:
    """The concern that the true dead time is beyond the search, with states making up the rest."""
    return [DeadTimeAtLimit(longest)] if delay > max(longest - _SHORT_DELAY, 0) else []


def is_feedthrough_needless(found: Projection) -> bool:
    """Whether D = 0 fits as well, for its fewer parameters."""
    without = projected(replace(found.signals, feedthrough=False), found.modes)
    return bool(without and penalized(without) < penalized(found))


def _far_errors(candidates: Candidates, states: int) -> list[Stretch]:
    """The samples that stand far out from the errors of the model of this order."""
    found = candidates.fits[states]
    # A mode that lasts one sample can take up a fault at either end of a run. Order 0 cannot.
    sizes = abs(np.linalg.eigvals(found.modes.A))
    may_hide = found.signals.free_start and any((sizes < _BRIEF) | (sizes > 1 / _BRIEF))
    if (stretches := outliers(found)) or not may_hide:
        return stretches
    ends = [range(t, t + 1) for start, end in found.signals.spans for t in (start, end - 1)]
    return [x._replace(share=1) for x in outliers(candidates.fits[0]) if x.positions in ends]


def _doubted_start(stretches: list[Stretch], signals: FloatRecord) -> str:
    """The keyword of an assumed start, if some of the stretches lie at the start of a run."""
    times = (x.positions[0] - start for x in stretches for start, _ in signals.spans)
    if signals.free_start or not any(0 <= time <= _SHORT_DELAY for time in times):
        return ""
    return "steady" if signals.steady else "at_rest"


def _outlier(
    stretches: list[Stretch], signals: FloatRecord, data: Record, delay: int
) -> Outlier | None:
    """The concern about these stretches of the record, once that is shifted by ``delay``."""
    if not stretches:
        return None
    channels = sorted({x.channel for x in stretches})
    share = max(sum(x.share for x in stretches if x.channel == c) for c in channels)
    names = [signal_of(c, data.m, data.m + data.p)[0] for c in channels]
    times = float(max(x.times for x in stretches))
    places = _places(stretches, data, delay)
    return Outlier(names, places, times, share > _RULING, _doubted_start(stretches, signals))


def _places(stretches: list[Stretch], data: Record, delay: int) -> list[RunSamples]:
    """Where the samples stand in the user's files or runs."""
    samples = [(r, t) for r, run in enumerate(data.runs) for t in range(len(run) - delay)]
    far = set()
    for stretch in stretches:
        late = delay if stretch.channel >= data.m else 0
        far |= {(r, t + late) for r, t in map(samples.__getitem__, stretch.positions)}

    def located(r: int, t: int) -> tuple[tuple[str | None, int | None], int]:
        if (origin := data.origins[r] if data.origins else None) and origin.rows:
            return (origin.source, None), origin.rows[t]
        return (None, r if len(data.runs) > 1 else None), t

    groups = groupby((located(r, t) for r, t in sorted(far)), key=lambda pair: pair[0])
    return [RunSamples(source, run, [x for _, x in group]) for (source, run), group in groups]
