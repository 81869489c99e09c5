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
from .float_record import Array, np
from .projection import Modes, Projection, projected

RESOLUTION = 1e-7  # of the outputs' size: the search cannot be trusted to rank smaller misfits
_LOSS = 1e-4  # of the misfit, which shorter decimals may cost
_SPARE_PLACES = 30


def shortened(found: Projection) -> Projection:
    """With as few places in A and C as cost next to nothing, and no pole pushed over the circle."""
    A, C, growing = found.modes
    for places in range(3, 16):
        modes = Modes(A.round(places), C.round(places), growing)
        if sum(abs(np.linalg.eigvals(modes.A)) > 1) == growing:
            short = projected(found.signals, modes)
            if short and short.rms <= found.rms * (1 + _LOSS) + RESOLUTION**2:
                return short
    return found


def _rounded(values: Array, effects: Array, error: float) -> Vector:
    """Each to the places at which its effect is a small part of the error."""
    places = np.ceil(np.log10(np.maximum(effects, 1) / error)).astype(int)
    return tuple(nearest(to_number(float(x)), int(k)) for x, k in zip(values, places))


def _diagonal(values: Vector) -> Matrix:
    size = len(values)
    return matrices.from_rows(
        [[x * one for one in matrices.unit(size, i)] for i, x in enumerate(values)], size
    )


def realized(found: Projection, data: Record, weights: Array = None) -> Realization:
    """``weights`` may stand in for the best ones."""
    signals, (p, n), m = found.signals, found.modes.C.shape, data.m
    weights = found.weights if weights is None else weights
    error = (10 * _LOSS * found.rms + RESOLUTION**2) * found.errors.size**0.5
    flat = _rounded(weights, found.sizes, error) + (ZERO,) * (0 if data.offset else n + p)
    linear = matrices.from_entries(m + 1, n + p, list(flat)).transpose()
    on_state = [nearest(to_number(x), _SPARE_PLACES) for x in np.vstack(found.modes[:2]).flat]
    outward = _diagonal((ONE,) * n + signals.units[m:])
    AC = outward * matrices.from_entries(n + p, n, on_state)
    BD = outward * matrices.take(linear, range(n + p), range(m))
    BD *= _diagonal(tuple(1 / unit for unit in signals.units[:m]))
    constants = outward * matrices.take(linear, range(n + p), [m])
    constants += matrices.column((ZERO,) * n + signals.centres[m:])
    constants -= BD * matrices.column(signals.centres[:m])
    A, C = (matrices.take(AC, rows, range(n)) for rows in (range(n), range(n, n + p)))
    B, D = (matrices.take(BD, rows, range(m)) for rows in (range(n), range(n, n + p)))
    drive = matrices.hstack(B, matrices.take(constants, range(n), [0]))
    effects, given = np.linalg.norm(found.starts.rows, axis=1), iter(found.given(weights))
    states = []
    for run in data.runs:
        x = (ZERO,) * n
        if run and signals.steady:
            steady = matrices.solve(matrices.identity(n) - A, drive * _input(run[0], m))
            x = x if steady is None else matrices.entries(steady)
        elif run and n and signals.free_start:
            x = _rewound(found.modes, A, drive, run, _rounded(next(given), effects, error))
        states.append(x)
    offsets = matrices.entries(constants) if data.offset else ()
    return Realization(StateSpace(A, B, C, D), tuple(states), offsets)


def _input(sample: Vector, m: int) -> Matrix:
    return matrices.column((*sample[:m], ONE))


def _rewound(modes: Modes, A: Matrix, drive: Matrix, run: Run, given: Vector) -> Vector:
    """The initial state. That of the growing modes is given at the end, and needs many digits."""
    if not modes.growing:
        return given
    k, m = len(given) - modes.growing, drive.ncols() - 1
    part = range(k, len(given))
    inverse, drive = matrices.take(A, part, part).inv(), matrices.take(drive, part, range(m + 1))
    places = ceil(len(run) * log10(modes.radius)) + _SPARE_PLACES
    x = given[k:]
    for sample in reversed(run[:-1]):
        earlier = inverse * (matrices.column(x) - drive * _input(sample, m))
        x = tuple(nearest(value, places) for value in matrices.entries(earlier))
    return given[:k] + x
