"""For fixed A and C, the outputs are linear in B, D, the constants and the initial states.

So those are solved for, and a search moves only A and C: the variable projection of Golub and
Pereyra (1973), with the Jacobian of Kaufman (1975).
"""

from __future__ import annotations

from typing import NamedTuple

from .float_record import Array, FloatRecord, linalg, np

_RIDGE = 1e-13  # on normal equations with a unit diagonal: of equal fits it takes the smallest
_TINY = 1e-100  # It keeps decaying states out of the subnormal floats, which are slow.
_BANDED_STATES = 16  # With more, a loop over time is as fast as the band and needs less memory.


class Modes(NamedTuple):
    """The last ``growing`` states are unstable, and A does not couple them to the others."""

    A: Array
    C: Array
    growing: int = 0

    @property
    def radius(self) -> float:
        return float(max(abs(np.linalg.eigvals(self.A)), default=0))

    @classmethod
    def parted(cls, A: Array, C: Array, radius: float) -> tuple[Modes, Array]:
        """With the poles beyond ``radius`` set apart; and the S for which the old x is S x."""
        if cls(A, C).radius <= radius:
            return cls(A, C), np.eye(len(A))
        T, S, k = linalg.schur(A, sort=lambda real, imaginary: np.hypot(real, imaginary) <= radius)
        if 0 < k < len(A):
            S[:, k:] += S[:, :k] @ linalg.solve_sylvester(T[:k, :k], -T[k:, k:], -T[:k, k:])
            T[:k, k:] = 0
        return cls(T, C @ S, len(A) - k), S


def _march(A: Array, drive: Array, lengths: tuple[int, ...]) -> Array:
    """x(t) = A x(t - 1) + drive(t) within each run, as one banded triangular system."""
    (count, T, n), x = drive.shape, drive + _TINY
    carried = np.ones(T)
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
    signals: FloatRecord, A: Array, growing: int, push: Array, given: Array = 0.0
) -> Array:
    """Solutions of x(t + 1) = A x(t) + push(t), on the axes solution, time and state.

    ``given`` is the state at the start of each run. Where that is free, the growing states are
    given at the end and run backwards, since forwards they would drown in rounding errors.
    """
    n, (firsts, ends) = len(A), np.transpose(signals.spans)
    k = n - growing if signals.free_start else n
    if signals.steady:
        given = push[:, firsts] @ np.linalg.inv(np.eye(n) - A).T
    given = np.broadcast_to(given, (len(push), len(firsts), n))
    drive = np.roll(push[..., :k], 1, axis=1)
    drive[:, firsts] = given[..., :k]
    x = _march(A[:k, :k], drive, signals.lengths)
    if k == n:
        return x
    inverse = np.linalg.inv(A[k:, k:])
    drive = -push[..., k:] @ inverse.T
    drive[:, ends - 1] = given[..., k:]
    return np.dstack([x, _march(inverse, drive[:, ::-1], signals.lengths[::-1])[:, ::-1]])


class Starts:
    """What the initial states can explain. A row holds all outputs at all times, laid flat."""

    def __init__(self, signals: FloatRecord, modes: Modes) -> None:
        (A, C, growing), (T, p) = modes, signals.y.shape
        self.rows = np.zeros((len(A), T * p))
        self.runs = []
        if signals.free_start and len(A):
            dual = simulate(signals, A.T, growing, np.zeros((p, T, len(A))), C[:, None])
            self.rows = dual.T.reshape(len(A), T * p)
            spans = (slice(p * start, p * end) for start, end in signals.spans)
            self.runs = [(span, np.linalg.pinv(self.rows[:, span], 1e-11)) for span in spans]

    def fitted(self, row: Array) -> Array:
        """The best state for each run, as ``simulate`` is given it."""
        states = [row[span] @ inverse for span, inverse in self.runs]
        return np.array(states) if states else np.zeros((1, len(self.rows)))

    def response(self, states: Array) -> Array:
        parts = [x @ self.rows[:, span] for x, (span, _) in zip(states, self.runs)]
        return np.concatenate(parts) if parts else 0

    def removed(self, rows: Array) -> Array:
        left = rows.copy()
        for span, inverse in self.runs:
            left[..., span] -= rows[..., span] @ inverse @ self.rows[:, span]
        return left


class Projection:
    """The least-squares model with these modes. Its ``weights`` are [B, e] and [D, f]."""

    def __init__(self, signals: FloatRecord, modes: Modes) -> None:
        self.signals, self.modes, self.starts = signals, modes, Starts(signals, modes)
        inputs, (T, p), n = signals.inputs, signals.y.shape, len(modes.A)
        m = signals.u.shape[1]
        rows = np.zeros((len(inputs), n + p, T, p))
        driving = len(inputs) if signals.free_start else m  # At equilibrium, e is part of f.
        rows[:driving, :n] = self._responses(inputs[:driving])
        direct = slice(0 if signals.feedthrough else m, None)
        for i in range(p):
            rows[direct, n + i, :, i] = inputs[direct]
        self.rows = rows.reshape(-1, T * p)
        self.sizes = np.sqrt(np.einsum("ij,ij->i", self.rows, self.rows)) + _TINY**0.25
        self._left = self.starts.removed(self.rows) / self.sizes[:, None]
        self._normal = self._left @ self._left.T + _RIDGE * np.eye(len(self.rows))
        target = self.starts.removed(signals.y.ravel())
        solution = np.linalg.solve(self._normal, self._left @ target)
        self.weights, self.errors = solution / self.sizes, target - solution @ self._left
        self.rms = float(np.sqrt(np.mean(self.errors**2)))

    def _responses(self, inputs: Array) -> Array:
        """Of the outputs to each input at each state, from the transposed system."""
        (A, C, growing), (count, T) = self.modes, inputs.shape
        push = (inputs[:, None, :, None] * C[:, None]).reshape(count * len(C), T, len(A))
        dual = simulate(self.signals, A.T, growing, push)
        return dual.reshape(count, len(C), T, len(A)).transpose(0, 3, 2, 1)

    @property
    def wander(self) -> float:
        """How much each error resembles the one before: 0 for white noise, and near 1 for drift."""
        errors = self.errors.reshape(self.signals.y.shape)
        return max(float(np.sum(errors[1:] * errors[:-1]) / (np.sum(errors**2) + _TINY)), 0)

    def given(self, weights: Array) -> Array:
        return self.starts.fitted(self.signals.y.ravel() - weights @ self.rows)

    def direction(self, slope: Array) -> Array:
        """The change of weights that raises slope @ weights by d at the least cost, which is d."""
        return np.linalg.solve(self._normal, slope / self.sizes) / self.sizes

    def jacobian(self, dA: Array, dC: Array) -> Array:
        """Of the errors, along each of these changes."""
        (A, _, growing), inputs = self.modes, self.signals.inputs
        push = inputs.T @ self.weights.reshape(len(inputs), -1)[:, : len(A)]
        (x,) = simulate(self.signals, A, growing, push[None], self.given(self.weights))
        rows = dA.transpose(0, 2, 1).reshape(len(dA), -1) @ self._responses(x.T).reshape(A.size, -1)
        rows = self.starts.removed(rows + (x @ dC.transpose(0, 2, 1)).reshape(rows.shape))
        return self._left.T @ np.linalg.solve(self._normal, self._left @ rows.T) - rows.T


def projected(signals: FloatRecord, modes: Modes) -> Projection | None:
    """None where floats fail, as they do for a model that grows too fast."""
    try:
        found = Projection(signals, modes)
    except np.linalg.LinAlgError:
        return None
    return found if np.isfinite(found.rms) else None
