"""How many states a record supports. These are estimates, on which no proof rests."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from math import inf, log
from typing import Literal

from .float_record import RESOLUTION, Array, FloatRecord, np
from .least_squares import best_by_order, refined
from .projection import Projection, projected

ABOUT_AS_WELL = 1.1  # times a misfit
_MARGIN = 1.05  # times a penalized misfit, within which fewer states win
_WHITE, _WANDERING = 0.1, 0.5  # the correlation of each error with the one before
_SLOWEST_NOISE = 0.999  # At 1, whitening would hide the operating point.
# A smaller model vetoes a larger one whose held-out error is over so many times its own.
_VETO, _VETO_IF_WANDERING = 1.25, 0.95
_PAST_VETO = 2  # The held-out samples may just differ in kind; they do not outweigh half a misfit.

Objection = Literal["vetoed", "wandering"]


def parameters(signals: FloatRecord, states: int) -> int:
    """The number of free parameters of a model, with its initial states."""
    m, p, starts = signals.m, signals.p, len(signals.lengths) if signals.free_start else 0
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
    refit = start and refined(start, 2)
    whole = refit and projected(signals, refit.modes)
    if not refit or not whole or len(part.y) == len(signals.y):
        return inf
    # No forecast of an unstable mode lasts, so those alone are fitted to all samples.
    states, stable = whole.best_states(refit.weights), refit.states - refit.modes.growing
    states[:, :stable] = refit.best_states(refit.weights)[:, :stable]
    forecast = refit.weights @ whole.rows + whole.free.response(states)
    errors = signals.y - forecast.reshape(signals.y.shape)
    late = [errors[start + kept : end] for (start, end), kept in zip(signals.spans, part.lengths)]
    return float(np.sqrt(np.mean(np.vstack(late) ** 2)))


def correlation(errors: Array, axis: int | None = None) -> Array:
    """How much each error resembles the one before: 0 for white noise, and near 1 for drift."""
    together = np.sum(errors[1:] * errors[:-1], axis) / (np.sum(errors**2, axis) + RESOLUTION**4)
    return np.clip(together, 0, _SLOWEST_NOISE)


def whitened_fit(found: Projection) -> Projection:
    """The model fitted again with each output's errors whitened by one pole, unless they are white.

    Errors that wander then count by their changes, so they no longer pass for slow dynamics.
    """
    poles = correlation(found.output_errors, axis=0)
    if poles.max() <= _WHITE or found.rms < RESOLUTION:
        return found
    start = projected(replace(found.signals, noise_poles=poles), found.modes)
    return refined(start, 3) if start else found


def penalized(found: Projection) -> float:
    """The misfit, raised by what its parameters would gain on white noise (Schwarz, 1978)."""
    count, used = found.errors.size, parameters(found.signals, found.states)
    return float(max(found.rms, RESOLUTION) * np.exp(log(count) * used / max(count - used, 1) / 2))


def fewest(costs: Sequence[float]) -> int:
    """The first position whose cost is about the least."""
    return next(n for n, cost in enumerate(costs) if cost <= _MARGIN * min(costs))


class Candidates:
    """The best model found for each number of states from 0, and the choice among them."""

    def __init__(self, signals: FloatRecord, most: int) -> None:
        self.fits = fits = best_by_order(signals, most)
        self.held_out = list(map(held_out, fits))
        self.penalized = list(map(penalized, fits))
        self.whitened = cache(lambda states: whitened_fit(fits[states]))

    def chosen(self) -> tuple[int, Objection | None]:
        """The number of states to take, and what spoke against more that lower the misfit.

        docs/theory/measured.md states this rule in three steps.
        """
        most = len(self.fits) - 1
        objection: Objection | None = None
        while True:
            enough = fewest(self.penalized[: most + 1])
            # Whitening can make a slow response look like none, so it never leaves 0 states.
            states = min(
                range(min(enough, 1), enough + 1), key=lambda n: penalized(self.whitened(n))
            )
            if not self._is_vetoed(states):
                return states, "wandering" if states < enough else objection
            most, objection = states - 1, "vetoed"

    def _is_vetoed(self, states: int) -> bool:
        """Whether a smaller model, with under twice the misfit, holds out well enough."""
        # Any further state takes up some of an error that wanders, so it must forecast better.
        wandering = correlation(self.fits[states].output_errors) > _WANDERING
        for fewer in range(states):
            allowed = _VETO_IF_WANDERING if wandering and fewer else _VETO
            is_close = self.penalized[fewer] < _PAST_VETO * self.penalized[states]
            if is_close and self.held_out[states] > allowed * self.held_out[fewer]:
                return True
        return False
