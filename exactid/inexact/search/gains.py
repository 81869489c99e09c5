"""Two tests of a model's steady-state gain.

Another gain may fit the record about as well (``gain_rivals``). Or errors that wander, as drift and
load steps do, may have bent the least-squares gain (``bent_gain``).
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .float_record import NEGLIGIBLE, Array, FloatRecord, np
from .projection import Modes, Projection, projected
from .selection import ABOUT_AS_WELL, Candidates, penalized

_OTHER_GAIN = 0.5  # of the gain's size: what counts as quite another gain
_POLE_MOVES = (0.5, -1)  # of its distance from 1, which doubles or halves its part of the gain
_BENT = 0.2  # of the gain's size, with the second gain's standard error counted in
_CUT_SHORT = 0.15  # likewise, without that, where one more state fits and forecasts better
_SMALLEST_SIZE = 0.5  # of ``_range_ratios``: a gain near zero may change by more than a fifth
_LASTING = 3  # A mode lasts if the longest run has fewer of its time constants than this.
_STILL_FITS = 1.5  # times the whitened misfit, for the model without its lasting modes


class Rival(NamedTuple):
    """A model with quite another gain from this input to this output."""

    output: int
    input: int
    found: Projection  # its modes
    weights: Array


class SecondGain(NamedTuple):
    """The gain from this input to this output, of a fit with whitened errors."""

    output: int
    input: int
    states: int
    gain: float
    standard_error: float


def _range_ratios(signals: FloatRecord) -> Array:
    """Each output's range over each input's: the size that a gain which matters would have."""
    outputs, inputs = (
        np.ptp(x, axis=0) if signals.offset else abs(x).max(0) for x in (signals.y, signals.u)
    )
    return np.outer(outputs, 1 / np.where(inputs, inputs, 1))


def _slopes(found: Projection) -> tuple[Array, Array]:
    """By output and input: that gain's slope in the weights, and the cheapest way up it."""
    signals, settling = found.signals, found.settling.copy()
    settling[:, found.states :] *= signals.feedthrough
    slopes = np.kron(np.eye(signals.m, len(signals.inputs)), settling)
    both = np.array([slopes, found.cheapest_change(slopes)])
    return tuple(both.reshape(2, signals.m, signals.p, -1).swapaxes(1, 2))


def _with_slow_pole_moved(found: Projection) -> Iterator[Projection]:
    """The model, and it with the pole nearest to 1 moved: a short record cannot place that."""
    yield found
    A, C, growing = found.modes
    poles, V = np.linalg.eig(A)
    if len(A):
        k = np.argmin(abs(poles - 1))
        to_one = (np.outer(V[:, k], np.linalg.pinv(V)[k]) * (1 - poles[k])).real
        to_one *= 2 if poles[k].imag else 1  # The conjugate moves too.
        for share in _POLE_MOVES:
            if other := projected(found.signals, Modes(A + share * to_one, C, growing)):
                yield other


def gain_rivals(found: Projection, gains: Array, rms: float) -> Iterator[Rival]:
    """Models near ``found`` that do about as well as ``rms``, with quite other ``gains``.

    The gain is linear in B and D. So at fixed poles, the models that do about as well form an
    ellipsoid, and their gains an interval.
    """
    sizes = np.maximum(abs(gains), _range_ratios(found.signals))
    allowed = max(0.99 * ABOUT_AS_WELL * rms, NEGLIGIBLE)  # Rounding may take the last 1%.
    for other in _with_slow_pole_moved(found):
        spare_squares = (allowed**2 - other.rms**2) * other.errors.size
        if spare_squares <= 0:
            continue
        slopes, changes = _slopes(other)
        for i, j in np.ndindex(gains.shape):
            slope, change = slopes[i, j], changes[i, j]
            rate, apart, size = slope @ change, slope @ other.weights - gains[i, j], sizes[i, j]
            if rate <= 0:
                continue
            # Go on to the side that it lies on; if that is not plain, away from zero.
            side = np.sign(apart + 0.1 * size * np.sign(gains[i, j] or 1))
            move = side * min(np.sqrt(spare_squares * rate), max(size - abs(apart), 0))
            if abs(apart + move) > _OTHER_GAIN * size > 0:
                yield Rival(i, j, other, other.weights + change * move / rate)


def _second_fits(candidates: Candidates, states: int) -> Iterator[Projection]:
    """The fits with whitened errors to compare the model of this order with."""
    found, white = candidates.fits[states], candidates.whitened(states)
    # A mode that outlasts the record may be the disturbance itself, which whitening then misses.
    decays = 1 - abs(np.linalg.eigvals(found.modes.A))
    lasting = int(np.sum(abs(decays) * max(found.signals.lengths) < _LASTING))
    if 0 < lasting < states:
        without = candidates.whitened(states - lasting)
        white = without if penalized(without) < _STILL_FITS * penalized(white) else white
    if white is not found:
        yield white
    held = candidates.held_out
    if states + 1 < len(held) and held[states + 1] < held[states]:
        larger = candidates.whitened(states + 1)
        if penalized(larger) < penalized(candidates.whitened(states)):
            yield larger


def bent_gain(candidates: Candidates, states: int, gains: Array) -> SecondGain | None:
    """The gain of a fit with whitened errors, if it leaves this order's ``gains`` in doubt."""
    ratios = _range_ratios(candidates.fits[states].signals)
    sizes = np.maximum(abs(gains), _SMALLEST_SIZE * ratios)
    for second in _second_fits(candidates, states):
        slopes, changes = _slopes(second)
        errors = second.rms * np.sqrt(abs(np.sum(slopes * changes, axis=-1)))
        apart = abs(second.gains - gains)
        doubt = apart / _CUT_SHORT if second.states > states else (apart + errors) / _BENT
        doubt = np.nan_to_num(doubt / sizes) * (ratios > 0)
        i, j = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
        if doubt[i, j] > 1:
            return SecondGain(i, j, second.states, second.gains[i, j], errors[i, j])
    return None
