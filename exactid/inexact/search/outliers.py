"""Samples that stand far out from a model's other errors: spikes, dropouts and fault codes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .float_record import NEGLIGIBLE, Array, FloatRecord, np
from .projection import Projection

_FAR_OUT = 7  # times the usual error: normal noise does that once in 10^11 samples
_APART_INPUT, _APART_OUTPUT = 10, 1  # times the range of all other values
_FEW = 5  # stretches, or one in 100 samples; more may be fast transients that the model misses
_USUAL, _ITS_SIGMAS = 0.9, 1.645  # a quantile of the errors' sizes, and where normal noise has it


class Stretch(NamedTuple):
    """Neighbouring samples of one channel that stand far out."""

    channel: int  # counting the inputs first
    positions: range
    times: float  # the largest error, over the usual one
    share: float  # of the output's sum of squared errors
    returns: bool  # The output jumps out and back, and not just on to a new level.


def _usual(off: Array, y: Array) -> float:
    """The size of an ordinary error. A sensor's steps leave half a step, however quiet it is."""
    steps = np.diff(np.unique(y))
    half_step = steps.min() / 2 if len(steps) > 2 else 0
    return float(max(np.quantile(off, _USUAL, method="lower") / _ITS_SIGMAS, half_step, NEGLIGIBLE))


def _stretches(far: Array) -> Array:
    """The start of each series of true entries, and the position after its end."""
    return np.flatnonzero(np.diff(far, prepend=False, append=False)).reshape(-1, 2)


def _jumped_into(found: Projection, output: int) -> Iterator[Stretch]:
    """The stretches of far errors that start with a jump of the recorded output.

    Where a model misses some dynamics, its errors mostly build up, or its own output jumps.
    """
    y, errors = found.signals.y[:, output], found.output_errors[:, output]
    errors = errors - np.median(errors)  # Outliers pull the fitted offset their way.
    off = abs(errors)
    usual, total = _usual(off, y), np.sum(off**2)
    for start, end in found.signals.spans:
        for first, after in start + _stretches(off[start:end] >= _FAR_OUT * usual):
            beside = [t for t in (first - 1, after) if start <= t < end]
            far, edge = off[first:after], first if first > start else after
            least_jump = np.median(far) / 2
            if beside and min(abs(x[edge] - x[edge - 1]) for x in (y, errors)) >= least_jump:
                level = np.median(y[first:after])
                returns = max(level - max(y[beside]), min(y[beside]) - level) >= least_jump
                times, share = far.max() / usual, np.sum(far**2) / total
                yield Stretch(found.signals.m + output, range(first, after), times, share, returns)


def outliers(found: Projection) -> list[Stretch]:
    """The stretches of samples that stand far out. Many count only if most of them return."""
    stretches = [x for output in range(found.signals.p) for x in _jumped_into(found, output)]
    are_few = len(stretches) <= max(_FEW, len(found.signals.y) // 100)
    most_return = 2 * sum(x.returns for x in stretches) > len(stretches)
    return stretches if are_few or most_return else []


def isolated(signals: FloatRecord) -> list[Stretch]:
    """The stretches whose values lie far apart from most of their channel's. It takes no model."""
    listed = []
    for channel, values in enumerate(np.hstack([signals.u, signals.y]).T):
        off = abs(values - np.median(values))
        ranked = np.sort(off)[2 * len(off) // 3 :]  # At most a third may be faults.
        apart = _APART_INPUT if channel < signals.m else _APART_OUTPUT
        gaps = np.flatnonzero((np.diff(ranked) > 2 * apart * ranked[:-1]) & (ranked[:-1] > 0))
        if len(gaps):
            far = off > ranked[gaps[0]]
            times = off.max() / np.sqrt(np.mean(off[~far] ** 2))
            listed += [Stretch(channel, range(*x), times, 1, True) for x in _stretches(far)]
    return listed
