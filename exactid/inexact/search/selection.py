"""How many states a record supports. These are estimates, on which no proof rests."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, log

from .decimals import RESOLUTION
from .float_record import FloatRecord, np
from .least_squares import polished
from .projection import Projection, projected

ABOUT_AS_WELL = 1.1  # times a misfit
_MARGIN = 1.05  # times a merit, within which fewer states win
_PER_STATE = 0.12  # of the misfit: about what a state gains on a random walk
_VETO = 1.25  # times a smaller model's held-out error
_PAST_VETO = 2  # The held-out samples may just differ in kind; they do not outweigh half a misfit.


def parameters(signals: FloatRecord, states: int) -> int:
    m, p = signals.u.shape[1], signals.y.shape[1]
    starts = len(signals.lengths) if signals.free_start else 0
    return int(states * (m + p + starts) + p * (m * signals.feedthrough + signals.offset))


def first_part(signals: FloatRecord) -> FloatRecord:
    """The first two thirds of each run."""
    times = (np.arange(start, end - (end - start) // 3) for start, end in signals.spans)
    return signals.paired([(t, t) for t in times])


def affordable(signals: FloatRecord, most: int) -> int:
    """The most states whose parameters the first part has outputs enough for; -1 if not even 0."""
    count, states = first_part(signals).y.size, -1
    while states < most and parameters(signals, states + 1) <= count:
        states += 1
    return states


def held_out(found: Projection) -> float:
    """The error on the last third of each run, after fitting again to the rest alone."""
    signals, part = found.signals, first_part(found.signals)
    start = projected(part, found.modes)
    refit = start and polished(start, 2)
    whole = refit and projected(signals, refit.modes)
    if not refit or not whole or len(part.y) == len(signals.y):
        return inf
    # No forecast of an unstable mode lasts, so those alone are fitted to all samples.
    states, stable = whole.given(refit.weights), len(refit.modes.A) - refit.modes.growing
    states[:, :stable] = refit.given(refit.weights)[:, :stable]
    errors = signals.y.ravel() - refit.weights @ whole.rows - whole.starts.response(states)
    errors = errors.reshape(signals.y.shape)
    late = [errors[start + kept : end] for (start, end), kept in zip(signals.spans, part.lengths)]
    return float(np.sqrt(np.mean(np.vstack(late) ** 2)))


def merit(found: Projection) -> float:
    """The misfit, raised by what its parameters would gain on noise alone.

    On white noise that is Schwarz's criterion (1978). Noise that wanders gives way to any state.
    """
    count, states = found.errors.size, len(found.modes.A)
    used = parameters(found.signals, states)
    white = log(count) * used / max(count - used, 1) / 2
    return float(max(found.rms, RESOLUTION) * np.exp(white + _PER_STATE * found.wander * states))


def fewest(merits: Sequence[float]) -> int:
    return next(n for n, value in enumerate(merits) if value <= _MARGIN * min(merits))


def chosen(merits: Sequence[float], held: Sequence[float]) -> int:
    """The fewest states that do about as well as any, of those that no smaller model vetoes."""

    def is_vetoed(n: int) -> bool:
        return any(
            held[n] > _VETO * held[k] and merits[k] < _PAST_VETO * merits[n] for k in range(n)
        )

    return fewest([inf if is_vetoed(n) else value for n, value in enumerate(merits)])
