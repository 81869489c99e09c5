"""Dead time: finding it, shifting a record by it, and saving it as further states."""

from __future__ import annotations

from dataclasses import replace

from ...data.record import Record
from ...rational import matrices
from ...rational.numbers import ZERO
from ...support import progress
from ...systems.realization import Realization
from .decimals import from_blocks
from .float_record import RESOLUTION, FloatRecord, np, unexplained
from .least_squares import best_by_order, refined
from .projection import Projection, projected
from .selection import correlation, fewest, penalized

_LONGEST = 200  # samples that are tried
_SCANNED = 2000  # samples of each run that a scan looks at
_LAGS = 3  # of the regression that suggests a delay
_LIVELY = 0.1  # of its range: an input that moves less after the first third is a step
_CHANCE = 8  # times a variance: what a shift can gain on noise alone, about once in 200
_PER_STATE = 0.12  # of the misfit: about what a state gains on a random walk


def shifted(data: Record, delay: int) -> Record:
    """The record with y(t + delay) beside u(t). Runs lose their first outputs and last inputs."""
    m = data.m
    runs = tuple(tuple(a[:m] + b[m:] for a, b in zip(run, run[delay:])) for run in data.runs)
    return replace(data, runs=runs) if delay else data


def delayed(model: Realization, data: Record, delay: int) -> Realization:
    """The model with further states that hold its outputs back. They start as recorded."""
    (A, B, C, D), n, p = model.space, model.space.n, data.p
    size, held = n + p * delay, p * delay
    top = matrices.hstack(matrices.vstack(A, C), matrices.zeros(n + p, held))
    shift = matrices.take(matrices.identity(size), range(n, size), range(size))
    BD = matrices.vstack(B, D, matrices.zeros(held, data.m))
    f, states = model.constants[n:] or (ZERO,) * p, []
    for x, run in zip(model.states, data.runs):
        first = () if data.at_rest else run[:delay][::-1]
        waiting = tuple(y - level for sample in first for y, level in zip(sample[data.m :], f))
        states.append(x + (ZERO,) * (held - len(waiting)) + waiting)
    constants = model.constants and model.constants[:n] + (ZERO,) * held + f
    return Realization(from_blocks(matrices.vstack(top, shift), BD), tuple(states), constants)


def longest_delay(signals: FloatRecord) -> int:
    """The longest dead time that a search tries."""
    return min(max(signals.lengths) // 2, _LONGEST)


def cost(found: Projection) -> float:
    """The penalized misfit, raised for each state by what it would gain on errors that wander."""
    wander = correlation(found.output_errors)
    return penalized(found) * float(np.exp(_PER_STATE * wander * found.states))


def _scanned(signals: FloatRecord, delay: int, skipped: int = 0) -> FloatRecord:
    """The part of each run that a scan looks at, with its inputs late.

    The first input is taken to have been held before. So all delays are compared on the same
    outputs: else the one that drops the worst would win.
    """
    times = []
    for start, end in signals.spans:
        quiet = np.argmax(np.any(signals.u[start:end] != signals.u[start], axis=1))
        first = start if signals.at_rest else start + max(quiet - _SCANNED // 2, 0)
        t = np.arange(first + skipped, min(end, first + _SCANNED))
        times.append((np.maximum(t - delay, start), t))
    return signals.paired(times)


def _by_regression(signals: FloatRecord) -> int:
    """The delay at which a short difference equation fits best."""
    part, longest = _scanned(signals, 0), longest_delay(signals)
    run_starts = np.repeat([start for start, _ in part.spans], part.lengths)
    times, lags = np.arange(len(run_starts)), np.arange(longest + _LAGS + 1)
    earlier = np.maximum(times - lags[:, None], run_starts)  # positions, by lag and time
    past = np.hstack([*part.y[earlier[1 : _LAGS + 1]], np.ones((len(times), 1))])
    causes = (np.hstack([past, *part.u[earlier[d : d + _LAGS]]]) for d in range(longest + 1))
    best = int(np.argmin([np.sum(unexplained(part.y, M) ** 2) for M in causes]))
    return min(best + _LAGS // 2, longest)


def _descended(
    signals: FloatRecord, start: Projection, delay: int, skipped: int = 0
) -> tuple[int, Projection]:
    """The best delay near this one, and its model. Steps double while they lower the misfit."""
    tried, step = {delay: start}, 1
    while step:
        for other in {min(delay + step, longest_delay(signals)), max(delay - step, 0)} - set(tried):
            progress.update(f"trying a dead time of {other}")
            if found := projected(_scanned(signals, other, skipped), tried[delay].modes):
                tried[other] = refined(found, 1)
        best = min(tried, key=lambda other: tried[other].rms)
        delay, step = best, step // 2 if best == delay else step * 2
    # With a direct term, one sample more fits any plant that has none.
    enough = max(tried[delay].rms * (1 + _CHANCE / start.errors.size) ** 0.5, RESOLUTION)
    delay = next(d for d in (0, delay - 1, delay) if d in tried and tried[d].rms <= enough)
    return delay, tried[delay]


def rough_delay(signals: FloatRecord, most: int) -> int:
    """A first estimate of the dead time, with at most two states."""
    first = _by_regression(signals)
    start = best_by_order(_scanned(signals, first), min(most, 2))[-1]
    return _descended(signals, start, first)[0]


def best_delay(signals: FloatRecord, most: int, rough: int) -> tuple[int, Projection]:
    """An estimate near ``rough``, and its model of the scanned part with up to ``most`` states.

    The first outputs follow unknown inputs, and are skipped unless they are all there is to go by.
    """
    later = np.vstack([signals.u[(2 * start + end) // 3 : end] for start, end in signals.spans])
    is_lively = np.any(later.std(axis=0) > _LIVELY * np.ptp(signals.u, axis=0))
    skipped = rough if signals.free_start and is_lively else 0
    starts = best_by_order(_scanned(signals, rough, skipped), most)
    by_order = [_descended(signals, start, rough, skipped) for start in starts]
    return by_order[fewest([cost(found) for _, found in by_order])]


def on_whole_record(signals: FloatRecord, delay: int, found: Projection) -> Projection | None:
    """The model of a scan, fitted again to all of the record that ``shifted`` makes."""
    times = (np.arange(start, end - delay) for start, end in signals.spans)
    start = projected(signals.paired([(t, t + delay) for t in times]), found.modes)
    return start and refined(start)
