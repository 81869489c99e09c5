"""One step of a search that corrects the samples too: a sparse linear program for SciPy.

The laws must hold for the data less their errors e. To first order in a change d of the
coefficients, that is R e + Φ d = R w, where w are the data. Unlike ``descent.py``, this corrects
the inputs as well, and takes any number of runs. No claim rests on this file.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ...data.record import ONES, Record
from ...rational.decimals import TEN, nearest
from ...rational.numbers import ONE, ZERO, Vector, exponent, to_number
from ...support.extras import require
from .descent import Descent
from .float_record import Array, np, sparse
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


class _LinearizedLaw(NamedTuple):
    """R e + Φ d = target for one law, with a row for each window, and scaled to size 1."""

    ends: Array  # the position at which each window ends
    R: Array  # It takes the errors, each over its bound, to the law's residuals.
    Phi: Array  # an orthonormal basis of what the coefficients can do to them
    to_coefficients: Array  # It takes d to the change of the coefficients.
    target: Array


def corrected(
    descent: Descent, last: Correction, bounds: Vector, reach: float
) -> Correction | None:
    """The next correction, by one linear program; None if that finds none.

    The laws may move by about ``reach``; with 0 they stay.
    """
    if any(0 < bound < TEN**-100 for bound in bounds):  # Floats would underflow.
        return None
    data, coefficients, move_laws = descent.data, last.coefficients, reach > 0
    q, eps = data.m + data.p, np.array([float(bound) for bound in bounds])
    ends, Rs, Phis, to_coefficients, targets = zip(*_linearized(descent, last, eps, move_laws))
    R, target = sparse.vstack(Rs).tocsr(), np.concatenate(targets)
    if move_laws or len(data) <= LONG:
        solution = _solve(R, sparse.block_diag(Phis), target, reach)
    else:
        solution = _solve_in_pieces(R, target, np.concatenate(ends), q)
    if solution is None:
        return None
    e, d = np.split(solution, [len(data) * q])
    if move_laws:
        change = sparse.block_diag(to_coefficients) @ d
        coefficients = descent.moved(coefficients, list(map(to_number, change.tolist())))
    level, move = (float(abs(x).max(initial=0)) for x in (e, d))
    return Correction(coefficients, _less_errors(data, e.reshape(-1, q) * eps, bounds), level, move)


def _linearized(
    descent: Descent, last: Correction, eps: Array, move_laws: bool
) -> Iterator[_LinearizedLaw]:
    """Each law to first order, about the last correction. ``eps`` are the error bounds."""
    data, bits, q = descent.data, descent.bits, len(eps)
    guess = np.array([[*map(float, sample), 1.0] for sample in last.guess.samples])
    times = np.concatenate([np.arange(len(run)) for run in data.runs])
    residuals = [descent.residuals(last.coefficients, run, bits) for run in descent.signals(bits)]
    for i, (terms, values) in enumerate(zip(descent.terms, last.coefficients)):
        ends = np.flatnonzero(times >= (0 if data.at_rest else descent.degrees[i]))
        R = sparse.csr_matrix((len(ends), len(data) * q))
        for (channel, delay), weight in [*zip(terms, values), ((data.m + i, 0), -ONE)]:
            if channel != ONES:  # The ones have no error, nor has the rest before a run.
                rows = np.flatnonzero(times[ends] >= delay)
                columns = (ends[rows] - delay) * q + channel
                entries = np.full(len(rows), -float(weight) * eps[channel])
                R += sparse.csr_matrix((entries, (rows, columns)), R.shape)
        scale = (R.nnz and abs(R).max()) or eps.max()
        regressors = [guess[np.maximum(ends - d, 0), c] * (times[ends] >= d) for c, d in terms]
        U, S, Vt = np.linalg.svd(np.array(regressors).T, full_matrices=False)
        free = (scale < _FAINT * S) & move_laws  # the directions in which the law may move
        residual = np.array([x / (1 << bits) for run in residuals for x in run[i]])[ends]
        to_coefficients = Vt[free].T / S[free] * scale
        yield _LinearizedLaw(ends, R / scale, U[:, free], to_coefficients, residual / scale)


def _solve(R: Array, Phi: Array, target: Array, reach: float) -> Array:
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
    found = require("scipy.optimize", "scipy", "this search").linprog(
        cost,
        A_eq=equations,
        b_eq=0 * target,
        bounds=limits,
        method="highs-ipm",
        options={"time_limit": _SECONDS},
    )
    return found.x[:-1] * size / found.x[-1] if found.success and found.x[-1] > 1e-9 else None


def _solve_in_pieces(R: Array, target: Array, ends: Array, channels: int) -> Array:
    """A small e with R e = target, by a program for each stretch that looks some way ahead."""
    e = np.zeros(R.shape[1])
    for start in range(0, len(e) // channels, _KEPT):
        stop = start + _KEPT + _AHEAD
        rows = np.flatnonzero((start <= ends) & (ends < stop))
        part, free = R[rows], slice(start * channels, stop * channels)
        e[free] = 0  # What the last piece found ahead is solved for again.
        piece = _solve(part[:, free], part[:, :0], target[rows] - part @ e, 0)
        e[free] = 0 if piece is None else piece
    return e


def _less_errors(data: Record, errors: Array, bounds: Vector) -> Record:
    """The record less these errors, each rounded to six digits below its bound."""
    places = [6 - exponent(bound) for bound in bounds]
    samples = (
        tuple(x - (nearest(to_number(e), k) if e else ZERO) for x, e, k in zip(sample, row, places))
        for sample, row in zip(data.samples, errors.tolist())
    )
    return replace(data, runs=tuple(tuple(islice(samples, len(run))) for run in data.runs))
