"""From a model in floats to one in short decimals, in the record's own units."""

from __future__ import annotations

from math import ceil, log10

from ...data.record import Record, Run
from ...rational import matrices
from ...rational.decimals import nearest
from ...rational.matrices import Matrix
from ...rational.numbers import ONE, ZERO, Vector, to_number
from ...systems.realization import Realization
from ...systems.statespace import StateSpace
from .float_record import RESOLUTION, Array, FloatRecord, np
from .projection import Modes, Projection, projected

_LOSS = 1e-4  # of the misfit, which shorter decimals may cost
_SPARE_PLACES = 30


def shortened(found: Projection) -> Projection:
    """The model with the fewest places in A and C that keep its misfit and its stability."""
    A, C, growing = found.modes
    for places in range(3, 16):
        modes = Modes(A.round(places), C.round(places), growing)
        if sum(abs(np.linalg.eigvals(modes.A)) > 1) == growing:
            short = projected(found.signals, modes)
            if short and short.rms <= found.rms * (1 + _LOSS) + RESOLUTION**2:
                return short
    return found


def _rounded(values: Array, effects: Array, error: float) -> Vector:
    """Each value as a decimal, so short that the rounding times its effect is below ``error``."""
    places = np.ceil(np.log10(np.maximum(effects, 1) / error)).astype(int)
    return tuple(nearest(to_number(float(x)), int(k)) for x, k in zip(values, places))


def _diagonal(values: Vector) -> Matrix:
    size = len(values)
    return matrices.from_rows(
        [[x * one for one in matrices.unit(size, i)] for i, x in enumerate(values)], size
    )


def _in_own_units(signals: FloatRecord, modes: Modes, weights: Vector) -> tuple[StateSpace, Matrix]:
    """The system and its constants, e above f, with the record's centres and units undone."""
    (p, n), m = modes.C.shape, signals.m
    entries = [nearest(to_number(x), _SPARE_PLACES) for x in np.vstack([modes.A, modes.C]).flat]
    padded = weights + (ZERO,) * (0 if signals.offset else n + p)
    on_inputs = matrices.from_entries(m + 1, n + p, list(padded)).transpose()
    to_outputs = _diagonal((ONE,) * n + signals.units[m:])
    from_inputs = _diagonal(tuple(1 / unit for unit in signals.units[:m]))
    AC = to_outputs * matrices.from_entries(n + p, n, entries)
    BD = to_outputs * matrices.take(on_inputs, range(n + p), range(m)) * from_inputs
    constants = to_outputs * matrices.take(on_inputs, range(n + p), [m])
    constants += matrices.column((ZERO,) * n + signals.centres[m:])
    constants -= BD * matrices.column(signals.centres[:m])
    return from_blocks(AC, BD), constants


def from_blocks(AC: Matrix, BD: Matrix) -> StateSpace:
    """The system with A above C, and B above D."""
    n = AC.ncols()
    parts = (range(n), range(n, AC.nrows()))
    return StateSpace(*(matrices.take(M, x, range(M.ncols())) for x in parts for M in (AC, BD)))


def realized(found: Projection, data: Record, weights: Array = None) -> Realization:
    """The model in exact decimals, with a state for each run. ``weights`` may replace its own."""
    signals, n = found.signals, found.states
    weights = found.weights if weights is None else weights
    error = (10 * _LOSS * found.rms + RESOLUTION**2) * found.errors.size**0.5
    space, constants = _in_own_units(signals, found.modes, _rounded(weights, found.sizes, error))
    drive = matrices.hstack(space.B, matrices.take(constants, range(n), [0]))
    effects, fitted = np.linalg.norm(found.free.rows, axis=1), iter(found.best_states(weights))

    def initial_state(run: Run) -> Vector:
        if run and signals.steady:
            steady = matrices.solve(matrices.identity(n) - space.A, drive * _input(run[0], data.m))
            return (ZERO,) * n if steady is None else matrices.entries(steady)
        if run and n and signals.free_start:
            boundary = _rounded(next(fitted), effects, error)
            return _rewound(found.modes, space.A, drive, run, boundary)
        return (ZERO,) * n

    offsets = matrices.entries(constants) if data.offset else ()
    return Realization(space, tuple(map(initial_state, data.runs)), offsets)


def _input(sample: Vector, m: int) -> Matrix:
    """u above a 1, which [B, e] takes into the next state."""
    return matrices.column((*sample[:m], ONE))


def _rewound(modes: Modes, A: Matrix, drive: Matrix, run: Run, boundary: Vector) -> Vector:
    """The initial state, where ``boundary`` has that of the growing modes at the run's end."""
    if not modes.growing:
        return boundary
    k, m = len(boundary) - modes.growing, drive.ncols() - 1
    part = range(k, len(boundary))
    inverse, drive = matrices.take(A, part, part).inv(), matrices.take(drive, part, range(m + 1))
    places = ceil(len(run) * log10(modes.radius)) + _SPARE_PLACES
    x = boundary[k:]
    for sample in reversed(run[:-1]):
        earlier = inverse * (matrices.column(x) - drive * _input(sample, m))
        x = tuple(nearest(value, places) for value in matrices.entries(earlier))
    return boundary[:k] + x
