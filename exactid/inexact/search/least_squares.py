"""The search for the model of each order with the least sum of squared output errors.

It moves among output-normal pairs, which have Aᵀ A + Cᵀ C = I. Every stable observable system has
one, they are well conditioned even where poles coincide, and none is unstable. Growing modes are a
second such pair, in reversed time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache, partial
from heapq import nsmallest
from math import ceil, log10
from operator import attrgetter

from ...data.record import Record
from ...rational.numbers import Vector
from ...support import progress
from ...systems.realization import Realization
from .decimals import realized, shortened
from .float_record import RESOLUTION, Array, FloatRecord, linalg, np, optimize, unexplained
from .projection import Modes, Projection, projected

# A faint unstable mode lowers any misfit a little, and ruins every forecast.
_UNSTABLE_MARGIN = 2  # how many times better an unstable model must fit
_MOST_GROWTH = 3000  # decades over a run: the initial state needs as many digits
_HORIZONS = (5, 10, 20)  # of the subspace starts
_NEW_POLES = (-0.6, 0.0, 0.6, 0.9, 0.98, 0.998)
_SLOWEST = 1 - 1e-8  # Lyapunov's equation needs poles inside the circle.
_STEPS, _ROUNDS = 8, 6  # evaluations in one chart, and charts for the best start

_rms = attrgetter("rms")


def _output_normal(A: Array, C: Array) -> Array:
    """An orthogonal matrix whose first columns are [A; C] in another basis."""
    n = len(A)
    if not n:
        return np.eye(len(C))
    A = A * _SLOWEST / max(_SLOWEST, *abs(np.linalg.eigvals(A)))
    gramian, power = C.T @ C, A
    for _ in range(32):  # Smith's doubling, which poles near the circle do not upset
        gramian, power = gramian + power.T @ gramian @ power, power @ power
        if abs(power).max() < 1e-8:
            break
    values, V = np.linalg.eigh(gramian)
    roots = np.sqrt(np.maximum(values, 1e-14 * values[-1] + 1e-100))
    U, _, Vt = np.linalg.svd(np.vstack([roots[:, None] * (V.T @ A @ V), C @ V]) / roots)
    return np.hstack([U[:, :n] @ Vt, U[:, n:]])


class _Chart:
    """Local coordinates for the modes near given ones: n p numbers, all zero at those modes."""

    def __init__(self, modes: Modes) -> None:
        A, C, self.growing = modes
        self.shape, k = C.shape, len(A) - self.growing
        self.stable = _output_normal(A[:k, :k], C[:, :k])
        self.reversed = _output_normal(np.linalg.inv(A[k:, k:]), C[:, k:])

    def pairs(self, points: Array) -> tuple[Array, Array]:
        """A and C at each of these points."""
        (p, n), count = self.shape, len(points)
        A, C, k = np.zeros((count, n, n)), np.zeros((count, p, n)), n - self.growing
        for frame, part in ((self.stable, slice(k)), (self.reversed, slice(k, n))):
            if size := len(frame) - p:
                moved = frame[:, :size] + frame[:, size:] @ points.reshape(C.shape)[..., part]
                U, _, Vt = np.linalg.svd(moved, full_matrices=False)
                A[:, part, part], C[..., part] = np.split(U @ Vt, [size], axis=1)
        A[:, k:, k:] = np.linalg.inv(A[:, k:, k:])
        return A, C

    def modes(self, point: Array) -> Modes:
        A, C = self.pairs(point[None])
        return Modes(A[0], C[0], self.growing)


def _refined_in_one_chart(start: Projection, tolerance: float) -> Projection:
    """The best model that a few trust-region steps from this one come across."""
    signals, chart, best = start.signals, _Chart(start.modes), start

    @lru_cache(1)
    def at(*point: float) -> Projection | None:
        nonlocal best
        found = projected(signals, chart.modes(np.array(point)))
        if found and (found.rms < best.rms or best is start) and _has_usable_growth(found):
            best = found
        return found

    def errors(point: Array) -> Array:
        return found.errors if (found := at(*point)) else np.full(signals.y.size, np.inf)

    def jacobian(point: Array, step: float = 1e-7) -> Array:
        if (found := at(*point)) is None:
            raise np.linalg.LinAlgError("the start has no finite errors in this chart")
        A, C = chart.pairs(point + step * np.eye(len(point)))
        return found.jacobian((A - found.modes.A) / step, (C - found.modes.C) / step)

    origin = np.zeros(start.modes.C.size)
    limits = {"ftol": tolerance, "xtol": 1e-12, "gtol": None, "max_nfev": _STEPS}
    optimize.least_squares(errors, origin, jacobian, x_scale=0.3, **limits)
    return best


def refined(start: Projection, rounds: int = _ROUNDS) -> Projection:
    """The best model found near this one."""
    # One needless parameter lowers the sum of squares by about one part in the count of errors.
    tolerance, best = min(1e-3, max(0.2 / start.errors.size, 1e-4)), start
    with suppress(np.linalg.LinAlgError, ValueError):  # SciPy's word for an overflow
        for _ in range(rounds if start.modes.C.size else 0):
            before, best = best, _refined_in_one_chart(best, tolerance)
            if best.rms > before.rms * (1 - 5 * tolerance) or best.rms < RESOLUTION**2:
                break
    return best


def _has_usable_growth(found: Projection) -> bool:
    """Whether its initial state can be written with few enough digits."""
    decades = max(found.signals.lengths) * log10(max(found.modes.radius, 1))
    return decades < _MOST_GROWTH


def _observability_basis(signals: FloatRecord, horizon: int) -> Array:
    """The directions of the free responses, the strongest first: PO-MOESP (Verhaegen, 1994)."""
    R, m = signals.triangle(2 * horizon - 1), signals.m
    past, future = np.arange(R.shape[1] - signals.offset).reshape(2, horizon, -1)
    inputs = [*future[:, :m].ravel(), *([-1] if signals.offset else [])]
    without_inputs = unexplained(R, R[:, inputs])
    outputs = without_inputs[:, future[:, m:].ravel()]
    foreseen = outputs - unexplained(outputs, without_inputs[:, past.ravel()])
    return np.linalg.svd(foreseen, full_matrices=False)[2].T


def _stabilized(A: Array, C: Array) -> Modes:
    """These modes, with the unstable poles reflected into the unit circle."""
    poles, V = np.linalg.eig(A)
    if max(abs(poles)) > 1:
        A = (V * (poles / np.maximum(abs(poles), 1) ** 2) @ np.linalg.pinv(V)).real
    return Modes(A, C)


def _with_further_pole(last: Projection) -> Iterator[Modes]:
    """Starts with one more pole than ``last``, seen in the outputs where its errors are largest."""
    A, C, growing = last.modes
    errors = last.errors.reshape(-1, len(C))
    seen = np.linalg.eigh(errors.T @ errors)[1][:, -1:]
    for pole in _NEW_POLES:
        yield Modes(linalg.block_diag(pole, A), np.hstack([seen, C]), growing)


def _subspace_estimates(
    signals: FloatRecord, states: int, basis_at: Callable[[int], Array]
) -> Iterator[tuple[Array, Array]]:
    """A and C from the shifts of ``basis_at(horizon)``, for the horizons that the record allows."""
    p, channels = signals.p, signals.m + signals.p

    def has_windows(horizon: int) -> bool:
        return sum(max(T - 2 * horizon + 1, 0) for T in signals.lengths) >= horizon * channels

    shortest = ceil(states / p) + 1
    horizons = {max(horizon, shortest) for horizon in (*_HORIZONS, 2 * shortest)}
    for horizon in list(filter(has_windows, horizons)) or filter(has_windows, [shortest]):
        basis = basis_at(horizon)[:, :states]
        yield np.linalg.lstsq(basis[:-p], basis[p:], rcond=None)[0], basis[:p]


def best_by_order(signals: FloatRecord, most: int) -> list[Projection]:
    """The best model found for 0, 1, ..., ``most`` states. None depends on ``most``."""
    basis_at = cache(partial(_observability_basis, signals))

    def best(count: int, starts: Iterable[Modes]) -> list[Projection]:
        found = filter(None, (projected(signals, modes) for modes in starts))
        return nsmallest(count, filter(_has_usable_growth, found), key=_rms)

    found = [Projection(signals, Modes(np.zeros((0, 0)), np.zeros((signals.p, 0))))]
    for n in range(1, most + 1):
        progress.update(f"searching with {n} of {most} states")
        estimates = list(_subspace_estimates(signals, n, basis_at))
        starts = best(1, _with_further_pole(found[-1]))
        starts += best(2, (_stabilized(A, C) for A, C in estimates))
        tried = [refined(start, 1) for start in starts]
        as_estimated = (Modes.decoupled(A, C, 1)[0] for A, C in estimates)
        for start in best(1, (modes for modes in as_estimated if modes.growing)):
            if start.rms < _UNSTABLE_MARGIN * min(map(_rms, tried)):
                tried.append(refined(start, 1))
        found.append(_preferred(tried, found[-1]))
    return found


def _preferred(tried: list[Projection], last: Projection) -> Projection:
    """A stable model, unless it does far worse than the best, or worse than the last order's."""
    best = refined(min(tried, key=_rms))
    stable = [found for found in tried if not found.modes.growing]
    if best.modes.growing and stable:
        rival = refined(min(stable, key=_rms))
        enough = min(_UNSTABLE_MARGIN * best.rms, last.rms if last.modes.growing else np.inf)
        if rival.rms <= max(enough, RESOLUTION):
            return rival
    return best


def least_squares(data: Record, states: int, scales: Vector) -> Realization:
    """The best model found with this many states. Each output's error is divided by its scale."""
    with np.errstate(all="ignore"):
        found = best_by_order(FloatRecord.of(data, scales), states)[-1]
        return realized(shortened(found), data)
