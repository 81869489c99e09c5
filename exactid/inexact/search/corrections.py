"""A step that also corrects the inputs, and takes any number of runs: a sparse program for SciPy.

The laws must hold for the data less their errors e. To first order in a change d of the
coefficients, that is R e + Φ d = R w. No claim rests on this file.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...data.record import Record
from ...rational.decimals import TEN, nearest
from ...rational.numbers import ONE, ZERO, Vector, exponent, to_number
from ...support.extras import require
from .descent import Descent
from .structure import Coefficients

_SECONDS = 60  # for one program
_FAINT = 30  # A direction of the laws that shows so many times less than the errors stays put.
LONG = 600  # samples; past this, one program for all of them is slow
_KEPT, _AHEAD = 200, 100  # samples that each piece settles, and that it looks ahead


class Correction(NamedTuple):
    """Laws, and samples near the record that obey them to first order."""

    coefficients: Coefficients
    guess: Record
    level: float  # of the largest correction, over its bound
    move: float  # the largest change of the laws, in its effect on their residuals


def corrected(
    descent: Descent, last: Correction, bounds: Vector, reach: float
) -> Correction | None:
    """The next correction, by one linear program; None if that finds none.

    The laws may move by about ``reach``; with 0 they stay.
    """
    coefficients, move_laws = last.coefficients, reach > 0
    if any(0 < bound < TEN**-100 for bound in bounds):  # Floats would underflow.
        return None
    purpose = "this search"
    np, sparse = require("numpy", "scipy", purpose), require("scipy.sparse", "scipy", purpose)
    optimize = require("scipy.optimize", "scipy", purpose)
    data, bits = descent.data, descent.bits
    q, eps = data.m + data.p, np.array([float(bound) for bound in bounds])
    w = np.array([[*map(float, sample), 1.0] for sample in last.guess.samples])
    times = np.concatenate([np.arange(len(run)) for run in data.runs])
    residuals = [descent.residuals(coefficients, run, bits) for run in descent.signals(bits)]
    blocks, bases, changes, targets, positions = [], [], [], [], []
    for i, (law, values) in enumerate(zip(descent.terms, coefficients)):
        ends = np.flatnonzero(times >= (0 if data.at_rest else descent.degrees[i]))
        # R takes the errors, each over its bound, to this law's residual in each window.
        R = sparse.csr_matrix((len(ends), len(data) * q))
        for (c, delay), weight in [*zip(law, values), ((data.m + i, 0), -ONE)]:
            real = np.flatnonzero(times[ends] >= delay)
            if c >= 0:
                entries = np.full(len(real), -float(weight) * eps[c])
                R += sparse.csr_matrix((entries, (real, (ends[real] - delay) * q + c)), R.shape)
        scale = (R.nnz and abs(R).max()) or eps.max()
        # Φ takes a change of the coefficients there. The program sees an orthonormal basis of it.
        Phi = np.array([w[np.maximum(ends - d, 0), c] * (times[ends] >= d) for c, d in law]).T
        U, S, V = np.linalg.svd(Phi, full_matrices=False)
        kept = (scale < _FAINT * S) & move_laws
        blocks.append(R / scale)
        positions.append(ends)
        bases.append(U[:, kept])
        changes.append(V[kept].T / S[kept] * scale)
        residual = np.array([x / (1 << bits) for run in residuals for x in run[i]])
        targets.append(residual[ends] / scale)
    R, target = sparse.vstack(blocks).tocsr(), np.concatenate(targets)
    solve = partial(_solve, np, sparse, optimize, reach)
    if move_laws or len(data) <= LONG:
        solution = solve(R, sparse.block_diag(bases), target)
    else:  # Piece by piece, each looking some way ahead.
        solution, position = np.zeros(len(data) * q), np.concatenate(positions)
        for start in range(0, len(data), _KEPT):
            rows = np.flatnonzero((start <= position) & (position < start + _KEPT + _AHEAD))
            part, free = R[rows], slice(start * q, (start + _KEPT + _AHEAD) * q)
            solution[free] = 0
            piece = solve(part[:, free], part[:, :0], target[rows] - part @ solution)
            solution[free] = 0 if piece is None else piece
    if solution is None:
        return None
    corrections, moves = np.split(solution, [len(data) * q])
    errors = corrections.reshape(-1, q) * eps
    places = [6 - exponent(bound) for bound in bounds]
    samples = iter(
        tuple(x - (nearest(to_number(e), k) if e else ZERO) for x, e, k in zip(s, row, places))
        for s, row in zip(data.samples, errors.tolist())
    )
    runs = tuple(tuple(next(samples) for _ in run) for run in data.runs)
    if move_laws:
        change = sparse.block_diag(changes) @ moves
        coefficients = descent.moved(coefficients, list(map(to_number, change.tolist())))
    level, move = (float(abs(x).max(initial=0)) for x in (corrections, moves))
    return Correction(coefficients, replace(data, runs=runs), level, move)


def _solve(np: Any, sparse: Any, optimize: Any, reach: float, R: Any, Phi: Any, target: Any) -> Any:
    """The least e, and a d, with R e + Φ d = target; None if the program fails.

    With |e| <= 1 it meets as large a multiple of the target as it can, and then divides by it.
    """
    if not len(target):
        return None
    size = max(abs(target).max(), 1e-3)
    equations = sparse.hstack([R, Phi, sparse.csr_matrix(-target[:, None] / size)])
    limits = [(-1, 1)] * R.shape[1] + [(-reach, reach)] * Phi.shape[1] + [(0, 4 * size)]
    cost = np.zeros(len(limits))
    cost[-1] = -1
    found = optimize.linprog(
        cost,
        A_eq=equations,
        b_eq=0 * target,
        bounds=limits,
        method="highs-ipm",
        options={"time_limit": _SECONDS},
    )
    return found.x[:-1] * size / found.x[-1] if found.success and found.x[-1] > 1e-9 else None
