"""The least-squares model for a given A and C.

For fixed A and C, the outputs are linear in B, D, the constants and the initial states. So those
are solved for, and a search moves only A and C: the variable projection of Golub and Pereyra
(1973), with the Jacobian of Kaufman (1975).

A *row* here is a signal of all outputs at all times, laid out like ``y.ravel()``.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from .float_record import Array, FloatRecord, linalg, np

_RIDGE = 1e-13  # on normal equations with a unit diagonal: of equal fits it takes the smallest
_TINY = 1e-100  # It keeps decaying states out of the subnormal floats, which are slow.
_BANDED_STATES = 16  # With more, a loop over time is as fast as the band and needs less memory.


class Modes(NamedTuple):
    """A and C. The last ``growing`` states are unstable, and A does not couple them to the rest."""

    A: Array
    C: Array
    growing: int = 0

    @property
    def radius(self) -> float:
        """The spectral radius of A."""
        return float(max(abs(np.linalg.eigvals(self.A)), default=0))

    @classmethod
    def decoupled(cls, A: Array, C: Array, radius: float) -> tuple[Modes, Array]:
        """These modes with the poles beyond ``radius`` last, and the S with old x = S x."""
        if cls(A, C).radius <= radius:
            return cls(A, C), np.eye(len(A))
        T, S, k = linalg.schur(A, sort=lambda real, imaginary: np.hypot(real, imaginary) <= radius)
        if 0 < k < len(A):
            S[:, k:] += S[:, :k] @ linalg.solve_sylvester(T[:k, :k], -T[k:, k:], -T[:k, k:])
            T[:k, k:] = 0
        return cls(T, C @ S, len(A) - k), S


def _recursion(A: Array, drive: Array, lengths: tuple[int, ...]) -> Array:
    """The x with x(t) = A x(t - 1) + drive(t) in each run, as one banded triangular system."""
    (count, T, n), x = drive.shape, drive + _TINY
    carried = np.ones(T)  # 0 where a run ends
    carried[np.cumsum(lengths) - 1] = 0
    if n > _BANDED_STATES:
        for t in np.flatnonzero(carried):
            x[:, t + 1] += x[:, t] @ A.T
    elif x.size:
        pattern, (row, column) = np.zeros((n, 2 * n)), np.indices((n, n))
        pattern[column, n + row - column] = -A
        band = np.outer(carried, pattern).reshape(T * n, 2 * n).T
        x = linalg.lapack.dtbtrs(band, x.reshape(count, -1).T, "L", diag="U", overwrite_b=1)[0].T
    return x.reshape(drive.shape)


def simulate(
    signals: FloatRecord, A: Array, growing: int, forcing: Array, boundary: Array = 0.0
) -> Array:
    """Solutions of x(t + 1) = A x(t) + forcing(t), on the axes solution, time and state.

    ``boundary`` is the state at the start of each run. Where that is free, the growing states are
    given at the end and run backwards, since forwards they would drown in rounding errors.
    """
    n, (firsts, ends) = len(A), np.transpose(signals.spans)
    k = n - growing if signals.free_start else n  # states that run forwards
    if signals.steady:
        boundary = forcing[:, firsts] @ np.linalg.inv(np.eye(n) - A).T
    boundary = np.broadcast_to(boundary, (len(forcing), len(firsts), n))
    drive = np.roll(forcing[..., :k], 1, axis=1)
    drive[:, firsts] = boundary[..., :k]
    x = _recursion(A[:k, :k], drive, signals.lengths)
    if k == n:
        return x
    inverse = np.linalg.inv(A[k:, k:])
    drive = -forcing[..., k:] @ inverse.T
    drive[:, ends - 1] = boundary[..., k:]
    backwards = _recursion(inverse, drive[:, ::-1], signals.lengths[::-1])
    return np.dstack([x, backwards[:, ::-1]])


class FreeResponses:
    """The outputs that the initial states can explain: one of ``rows`` for each state."""

    def __init__(self, signals: FloatRecord, modes: Modes) -> None:
        (A, C, growing), (T, p) = modes, signals.y.shape
        self.signals, self.rows = signals, np.zeros((len(A), T * p))
        self._runs = []  # for each: its part of a row, the whitened rows there, their inverse
        if signals.free_start and len(A):
            dual = simulate(signals, A.T, growing, np.zeros((p, T, len(A))), C[:, None])
            self.rows = dual.T.reshape(len(A), T * p)
            white = signals.whitened(self.rows)
            for start, end in signals.spans:
                part = slice(p * start, p * end)
                self._runs.append((part, white[:, part], np.linalg.pinv(white[:, part], 1e-11)))

    def best_states(self, row: Array) -> Array:
        """For each run, the state that explains most of the row: a ``boundary`` to simulate."""
        white = self.signals.whitened(row)
        states = [white[part] @ inverse for part, _, inverse in self._runs]
        return np.array(states) if states else np.zeros((1, len(self.rows)))

    def response(self, states: Array) -> Array:
        """The row that these states give, one for each run."""
        parts = [x @ self.rows[:, part] for x, (part, _, _) in zip(states, self._runs)]
        return np.concatenate(parts) if parts else 0

    def unexplained(self, rows: Array) -> Array:
        """What the best initial states leave of each row, after any whitening."""
        left = self.signals.whitened(rows)
        for part, white, inverse in self._runs:
            left[..., part] -= left[..., part] @ inverse @ white
        return left

    def leverages(self) -> Array:
        """For each output sample, the share of a change in it that the best states would follow."""
        shares = np.zeros(self.signals.y.size)
        for part, white, inverse in self._runs:
            shares[part] = np.einsum("ij,ji->i", inverse, white)
        return shares.reshape(self.signals.y.shape)


class Projection:
    """The least-squares model with these modes.

    ``weights`` holds [B, e] above [D, f], column after column, and ``rows`` the response to each
    weight. ``errors`` is a row, whitened if the record asks for that, and ``rms`` is its size.
    """

    def __init__(self, signals: FloatRecord, modes: Modes) -> None:
        self.signals, self.modes, self.free = signals, modes, FreeResponses(signals, modes)
        self.rows = self._regressors()
        self.sizes = np.sqrt(np.einsum("ij,ij->i", self.rows, self.rows)) + _TINY**0.25
        self._basis = self.free.unexplained(self.rows) / self.sizes[:, None]
        self._normal = self._basis @ self._basis.T + _RIDGE * np.eye(len(self.rows))
        target = self.free.unexplained(signals.y.ravel())
        solution = np.linalg.solve(self._normal, self._basis @ target)
        self.weights, self.errors = solution / self.sizes, target - solution @ self._basis
        self.rms = float(np.sqrt(np.mean(self.errors**2)))

    def _regressors(self) -> Array:
        """The response to each weight, one per row."""
        signals, inputs, n = self.signals, self.signals.inputs, self.states
        rows = np.zeros((len(inputs), n + signals.p, *signals.y.shape))
        driving = len(inputs) if signals.free_start else signals.m  # Else e is part of f.
        rows[:driving, :n] = self._responses(inputs[:driving])
        direct = slice(0 if signals.feedthrough else signals.m, None)
        for i in range(signals.p):
            rows[direct, n + i, :, i] = inputs[direct]
        return rows.reshape(-1, signals.y.size)

    def _responses(self, inputs: Array) -> Array:
        """The outputs when each input drives each state, from the transposed system."""
        (A, C, growing), (count, T) = self.modes, inputs.shape
        forcing = (inputs[:, None, :, None] * C[:, None]).reshape(count * len(C), T, len(A))
        dual = simulate(self.signals, A.T, growing, forcing)
        return dual.reshape(count, len(C), T, len(A)).transpose(0, 3, 2, 1)

    @property
    def states(self) -> int:
        return len(self.modes.A)

    @cached_property
    def output_errors(self) -> Array:
        """The recorded outputs less the model's, one sample per row, and never whitened."""
        forced, free = self.weights @ self.rows, self.free.response(self.best_states(self.weights))
        return self.signals.y - (forced + free).reshape(self.signals.y.shape)

    @cached_property
    def settling(self) -> Array:
        """[C (I - A)⁻¹, I], which takes B above D to the steady-state gain."""
        A, C, _ = self.modes
        return np.hstack([C @ np.linalg.pinv(np.eye(len(A)) - A, 0), np.eye(len(C))])

    @property
    def gains(self) -> Array:
        """The steady-state gain from each input to each output, in the record's float units."""
        BD = self.weights.reshape(len(self.signals.inputs), -1)[: self.signals.m].T
        return self.settling @ BD

    def best_states(self, weights: Array) -> Array:
        """For each run, the best ``boundary`` state for a model with these weights."""
        return self.free.best_states(self.signals.y.ravel() - weights @ self.rows)

    def cheapest_change(self, slopes: Array) -> Array:
        """For each row of ``slopes``, the change of weights that raises it at the least cost.

        If it raises slope @ weights by d, it raises the sum of squared errors by d too.
        """
        return np.linalg.solve(self._normal, (slopes / self.sizes).T).T / self.sizes

    def jacobian(self, dA: Array, dC: Array) -> Array:
        """The derivatives of ``errors``, with a column for each of these changes of A and C."""
        (A, _, growing), inputs = self.modes, self.signals.inputs
        forcing = inputs.T @ self.weights.reshape(len(inputs), -1)[:, : len(A)]
        (x,) = simulate(self.signals, A, growing, forcing[None], self.best_states(self.weights))
        by_A = dA.transpose(0, 2, 1).reshape(len(dA), -1) @ self._responses(x.T).reshape(A.size, -1)
        by_C = (x @ dC.transpose(0, 2, 1)).reshape(by_A.shape)
        rows = self.free.unexplained(by_A + by_C)
        return self._basis.T @ np.linalg.solve(self._normal, self._basis @ rows.T) - rows.T


def projected(signals: FloatRecord, modes: Modes) -> Projection | None:
    """The least-squares model with these modes, or None where floats fail, as on fast growth."""
    try:
        found = Projection(signals, modes)
    except np.linalg.LinAlgError:
        return None
    return found if np.isfinite(found.rms) else None
