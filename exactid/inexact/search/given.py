"""An exact model brought into floats, and its errors on a record."""

from __future__ import annotations

from ...rational import matrices
from ...rational.numbers import ONE, ZERO
from ...systems.realization import Realization
from .float_record import Array, FloatRecord, np
from .projection import FreeResponses, Modes, simulate

_MOST_GROWTH = 1e4  # over a run, that a simulation forwards can stand


def in_floats(signals: FloatRecord, model: Realization) -> tuple[Modes, Array]:
    """The model's modes, and [B, e] above [D, f], in the record's centres and units."""
    (A, B, C, D), n, m = model.space, model.space.n, signals.m
    BD, units = matrices.vstack(B, D), signals.units
    constants = matrices.column(model.constants or (ZERO,) * BD.nrows())
    constants += BD * matrices.column(signals.centres[:m])
    constants -= matrices.column((ZERO,) * n + signals.centres[m:])
    whole = matrices.rows_of(matrices.hstack(matrices.vstack(A, C), BD, constants))
    inward, outward = (ONE,) * n + units[:m] + (ONE,), (ONE,) * n + units[m:]
    M = np.array(
        [[float(x * a / b) for x, a in zip(row, inward)] for row, b in zip(whole, outward)]
    )
    modes, S = Modes.decoupled(M[:n, :n], M[n:, :n], _MOST_GROWTH ** (1 / max(signals.lengths)))
    return modes, np.vstack([np.linalg.solve(S, M[:n, n:]), M[n:, n:]])


def errors_of(signals: FloatRecord, model: Realization) -> tuple[Array, Array]:
    """The model's errors from the best initial states, and each sample's leverage on those.

    Both have one sample per row. At a leverage of 1, the states would fit any value.
    """
    (modes, weights), n = in_floats(signals, model), model.space.n
    driven = np.column_stack([signals.u, np.ones(len(signals.u))]) @ weights.T
    (x,) = simulate(signals, modes.A, modes.growing, driven[None, :, :n])
    errors, free = signals.y - x @ modes.C.T - driven[:, n:], FreeResponses(signals, modes)
    return free.unexplained(errors.ravel()).reshape(errors.shape), free.leverages()
