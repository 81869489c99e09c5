"""A model that is there already, against a record: its errors, and rivals with another gain."""

from __future__ import annotations

from collections.abc import Iterator

from ...rational import matrices
from ...rational.numbers import ONE, ZERO
from ...systems.realization import Realization
from .float_record import Array, FloatRecord, np
from .projection import Modes, Projection, Starts, projected, simulate
from .selection import ABOUT_AS_WELL

_FORWARDS = 1e4  # the growth over a run that a simulation forwards can stand
_OTHER_GAIN = 0.5  # of the gain, or of the output's range over the input's if that is more
FINEST = 1e-5  # of the outputs' size: errors below this count as equal


def in_floats(signals: FloatRecord, model: Realization) -> tuple[Modes, Array]:
    """Its modes, and [B, e] above [D, f], for these centres and units."""
    (A, B, C, D), n, m = model.space, model.space.n, signals.u.shape[1]
    BD, units = matrices.vstack(B, D), signals.units
    added = matrices.column(model.constants or (ZERO,) * BD.nrows())
    added += BD * matrices.column(signals.centres[:m])
    added -= matrices.column((ZERO,) * n + signals.centres[m:])
    whole = matrices.rows_of(matrices.hstack(matrices.vstack(A, C), BD, added))
    inward, outward = (ONE,) * n + units[:m] + (ONE,), (ONE,) * n + units[m:]
    M = np.array(
        [[float(x * a / b) for x, a in zip(row, inward)] for row, b in zip(whole, outward)]
    )
    modes, S = Modes.parted(M[:n, :n], M[n:, :n], _FORWARDS ** (1 / max(signals.lengths)))
    return modes, np.vstack([np.linalg.solve(S, M[:n, n:]), M[n:, n:]])


def errors_of(signals: FloatRecord, model: Realization) -> Array:
    """From the best initial state for each run."""
    (modes, weights), n = in_floats(signals, model), model.space.n
    driven = np.column_stack([signals.u, np.ones(len(signals.u))]) @ weights.T
    (x,) = simulate(signals, modes.A, modes.growing, driven[None, :, :n])
    errors = signals.y - x @ modes.C.T - driven[:, n:]
    return Starts(signals, modes).removed(errors.ravel()).reshape(errors.shape)


def _moved(found: Projection) -> Iterator[Projection]:
    """As it is, and with the pole nearest to 1 moved: a short record cannot place a slow one."""
    yield found
    A, C, growing = found.modes
    poles, V = np.linalg.eig(A)
    if len(A):
        k = np.argmin(abs(poles - 1))
        to_one = (np.outer(V[:, k], np.linalg.pinv(V)[k]) * (1 - poles[k])).real
        to_one *= 2 if poles[k].imag else 1  # The conjugate moves too.
        for share in (0.5, -1):  # of its distance, which doubles or halves its part of the gain
            if other := projected(found.signals, Modes(A + share * to_one, C, growing)):
                yield other


def rivals(
    found: Projection, gains: Array, rms: float
) -> Iterator[tuple[int, int, Projection, Array]]:
    """An output, an input, and modes and weights with quite another gain between the two.

    The gain is linear in B and D. So at fixed poles, the models that do about as well as ``rms``
    form an ellipsoid, and their gains an interval.
    """
    signals = found.signals
    ranges = [
        np.ptp(x, axis=0) if signals.offset else abs(x).max(0) for x in (signals.y, signals.u)
    ]
    sizes = np.maximum(abs(gains), np.outer(ranges[0], 1 / np.where(ranges[1], ranges[1], 1)))
    for other in _moved(found):
        (A, C, _), (p, n) = other.modes, other.modes.C.shape
        room = (max((0.99 * ABOUT_AS_WELL) * rms, FINEST) ** 2 - other.rms**2) * other.errors.size
        settled = np.hstack([C @ np.linalg.pinv(np.eye(n) - A, 0), np.eye(p)])
        for i, j in np.ndindex(gains.shape) if room > 0 else ():
            slope = np.outer(np.eye(len(signals.inputs))[j], settled[i])
            slope[:, n:] *= signals.feedthrough
            direction, centre = other.direction(slope.ravel()), slope.ravel() @ other.weights
            if (rate := slope.ravel() @ direction) > 0:
                away = np.sign(centre - gains[i, j] + 0.1 * sizes[i, j] * np.sign(gains[i, j] or 1))
                reach = min(np.sqrt(room * rate), max(sizes[i, j] - abs(centre - gains[i, j]), 0))
                if abs(centre + away * reach - gains[i, j]) > _OTHER_GAIN * sizes[i, j] > 0:
                    yield i, j, other, other.weights + direction * away * reach / rate
