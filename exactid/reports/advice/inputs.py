"""Signs in a recorded input that it was no free signal: it follows the outputs, or holds little."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import sqrt
from statistics import median_low

from ...data.record import Record
from ...inexact.search.float_record import Array, FloatRecord, np
from ...rational.numbers import ONE, ZERO, Number
from ...systems.statespace import StateSpace
from .auto import read_channel
from .remarks import ExcitedByRounding, InverseController, PoorInput
from .signs import order_beyond_rounding

_FELT = 4  # The direct term makes at least a quarter of an output's range.
_SMOOTH = 0.3  # the correlation of neighbours, and at least three times what chance gives
_NOISY = 5  # times the rounding: errors that a controller's own samples would not leave
_SPREAD_LAGS = 24  # beside the consecutive ones, so that slow sines come apart too
_ABOVE_ROUNDING = 2  # times the singular values that errors at the rounding's bound would have


def _free_form(data: Record) -> list[int]:
    """The inputs that take many levels. One with a few was set by someone."""
    return [j for j in range(data.m) if not read_channel(data, j).few]


def _is_smooth(values: Sequence[Number]) -> bool:
    """Whether each value resembles the one before."""
    mean = sum(values, ZERO) / len(values)
    values = [value - mean for value in values]
    together = sum((a * b for a, b in pairwise(values)), ZERO) / sum(x * x for x in values)
    return float(together) > max(_SMOOTH, 3 / sqrt(len(values)))


def _roughness(values: Sequence[Number]) -> Number:
    """The median size of the second differences: noise sets it, and rare steps do not."""
    bends = [abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:])]
    return median_low(bends or [ZERO])


def inverse_controller(
    data: Record, space: StateSpace, errors: Sequence[Number] = ()
) -> InverseController | None:
    """The inputs whose model may be a controller's inverse. ``errors`` are the outputs', if known.

    A loop that only disturbances drive obeys its controller exactly, and hides the plant. No data
    tell that from a plant. But the inverse of a P or PI controller is unusual for one: its direct
    term is at least its steady-state gain, and its input carries the noise of its output.
    """
    if (gains := space.response()) is None:
        return None
    channels, m = list(zip(*data.samples)), data.m
    spans = [max(channel) - min(channel) for channel in channels]

    def follows(j: int, i: int) -> bool:
        direct = abs(space.D[i, j])
        if not direct or direct < max(abs(gains[i, j]), spans[m + i] / spans[j] / _FELT):
            return False
        if errors and space.D[i, j] > 0:  # Negative feedback mostly gives the other sign.
            rounding = read_channel(data, m + i).stepped + direct * read_channel(data, j).stepped
            if errors[i] > max(_NOISY * rounding, spans[m + i] / 10**6):
                return False
        return 2 * direct * _roughness(channels[j]) > _roughness(channels[m + i])

    suspects = tuple(
        j
        for j in _free_form(data)
        if any(follows(j, i) for i in range(data.p)) and _is_smooth(channels[j])
    )
    return InverseController(suspects) if suspects else None


def _rank(signals: FloatRecord, j: int, lags: Array, rounding: float) -> int:
    """The rank, beyond rounding, of these rows of the input's Hankel matrix."""
    rest = np.zeros(lags[-1] if signals.at_rest else 0)
    runs = (np.r_[rest, signals.u[start:end, j]] for start, end in signals.spans)
    H = np.hstack([run[lags[:, None] + np.arange(len(run) - lags[-1])] for run in runs])
    H -= H.mean(axis=1, keepdims=True) * signals.offset
    noise = _ABOVE_ROUNDING * max(rounding, 1e-12) * sum(np.sqrt(H.shape))
    return int(np.sum(np.linalg.svd(H, compute_uv=False) > noise))


def poor_inputs(data: Record, signals: FloatRecord, states: int) -> Iterator[PoorInput]:
    """The inputs too poor to tell this many states from one more: a few sines, or decaying modes.

    ``signals`` is the record in floats.
    """
    needed = 2 * (states + 1) + 1
    if len(data.ends(needed)) < 2 * needed:
        return
    near = np.arange(needed)
    far = np.geomspace(1, max(max(signals.lengths) // 3, 1), _SPREAD_LAGS).astype(int)
    for j in _free_form(data):
        rounding = float(min(read_channel(data, j).printed / signals.units[j], ONE))
        order = max(_rank(signals, j, lags, rounding) for lags in (near, np.union1d(near, far)))
        if order < needed:
            yield PoorInput(j, order)


def excited_by_rounding(u: Record, needed: int) -> Iterator[ExcitedByRounding]:
    """The concern that a planned input reaches the ``needed`` order only by its rounding.

    With few columns, the proof of an order may fail for any input, so nothing is said then.
    """
    order = order_beyond_rounding(u, needed)
    if order is not None and order < needed and len(u.ends(order)) >= 2 * u.full_rank(order, 0):
        yield ExcitedByRounding(order, needed)
