"""Dead time: finding it, shifting a record by it, and saving it as further states."""

from __future__ import annotations

from dataclasses import replace

from ...data.record import Record
from ...rational import matrices
from ...rational.numbers import ZERO
from ...support import progress
from ...systems.realization import Realization
from ...systems.statespace import StateSpace
from .decimals import RESOLUTION
from .float_record import FloatRecord, np, unexplained
from .least_squares import ladder, polished
from .projection import Projection, projected
from .selection import fewest, merit

_LONGEST = 200  # samples that are tried
_SCANNED = 2000  # samples of each run that a scan looks at
_LAGS = 3  # of the regression that suggests a delay
_LIVELY = 0.1  # of its range: an input that moves less after the first third is a step
_CHANCE = 8  # times a variance: what a shift can gain on noise alone, about once in 200


def shifted(data: Record, delay: int) -> Record:
    """y(t + delay) beside u(t). Each run loses its first outputs and its last inputs."""
    m = data.m
    runs = tuple(tuple(a[:m] + b[m:] for a, b in zip(run, run[delay:])) for run in data.runs)
    return replace(data, runs=runs) if delay else data


def delayed(model: Realization, data: Record, delay: int) -> Realization:
    """With further states that hold the outputs back. They start with the recorded ones."""
    (A, B, C, D), n, p = model.space, model.space.n, data.p
    size, held = n + p * delay, p * delay
    top = matrices.hstack(matrices.vstack(A, C), matrices.zeros(n + p, held))
    AC = matrices.vstack(top, matrices.take(matrices.identity(size), range(n, size), range(size)))
    BD = matrices.vstack(B, D, matrices.zeros(held, data.m))
    parts = [(M, rows) for rows in (range(size), range(size, size + p)) for M in (AC, BD)]
    space = StateSpace(*(matrices.take(M, rows, range(M.ncols())) for M, rows in parts))
    f, states = model.constants[n:] or (ZERO,) * p, []
    for x, run in zip(model.states, data.runs):
        first = () if data.at_rest else run[:delay][::-1]
        line = tuple(y - level for sample in first for y, level in zip(sample[data.m :], f))
        states.append(x + (ZERO,) * (held - len(line)) + line)
    constants = model.constants and model.constants[:n] + (ZERO,) * held + f
    return Realization(space, tuple(states), constants)


def _late(signals: FloatRecord, delay: int, skipped: int = 0) -> FloatRecord:
    """The start of each run, with its inputs late. The first is taken to have been held before.

    All delays are compared on the same outputs: else the one that drops the worst would win.
    """
    times = []
    for start, end in signals.spans:
        t = np.arange(start + skipped, min(end, start + _SCANNED))
        times.append((np.maximum(t - delay, start), t))
    return signals.paired(times)


def _longest(signals: FloatRecord) -> int:
    return min(min(max(signals.lengths), _SCANNED) // 3, _LONGEST)


def _suggested(signals: FloatRecord) -> int:
    """The delay at which a short difference equation fits best."""
    scanned, longest = _late(signals, 0), _longest(signals)
    firsts = np.repeat([start for start, _ in scanned.spans], scanned.lengths)
    back = np.maximum(np.arange(len(firsts)) - np.arange(longest + _LAGS + 1)[:, None], firsts)
    past = np.hstack([*scanned.y[back[1 : _LAGS + 1]], np.ones((len(firsts), 1))])
    causes = (np.hstack([past, *scanned.u[back[d : d + _LAGS]]]) for d in range(longest + 1))
    return int(np.argmin([np.sum(unexplained(scanned.y, M) ** 2) for M in causes])) + _LAGS // 2


def _walked(
    signals: FloatRecord, start: Projection, delay: int, skipped: int = 0
) -> tuple[int, Projection]:
    """Downhill in steps that double while they pay."""
    tried, step = {delay: start}, 1
    while step:
        for other in {min(delay + step, _longest(signals)), max(delay - step, 0)} - set(tried):
            progress.update(f"trying a dead time of {other}")
            if found := projected(_late(signals, other, skipped), tried[delay].modes):
                tried[other] = polished(found, 1)
        best = min(tried, key=lambda other: tried[other].rms)
        delay, step = best, step // 2 if best == delay else step * 2
    # With a direct term, one sample more fits any plant that has none.
    enough = max(tried[delay].rms * (1 + _CHANCE / start.errors.size) ** 0.5, RESOLUTION)
    delay = next(d for d in (0, delay - 1, delay) if d in tried and tried[d].rms <= enough)
    return delay, tried[delay]


def rough_delay(signals: FloatRecord, most: int) -> int:
    first = min(_suggested(signals), _longest(signals))
    return _walked(signals, ladder(_late(signals, first), min(most, 2))[-1], first)[0]


def best_delay(signals: FloatRecord, most: int, rough: int) -> tuple[int, Projection]:
    """An estimate near ``rough``, and its model with up to ``most`` states.

    The first outputs follow unknown inputs, and are skipped unless they are all there is to go by.
    """
    later = np.vstack([signals.u[(2 * start + end) // 3 : end] for start, end in signals.spans])
    is_lively = np.any(later.std(axis=0) > _LIVELY * np.ptp(signals.u, axis=0))
    skipped = rough if signals.free_start and is_lively else 0
    starts = ladder(_late(signals, rough, skipped), most)
    walks = [_walked(signals, start, rough, skipped) for start in starts]
    return walks[fewest([merit(found) for _, found in walks])]
