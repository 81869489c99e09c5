"""A sum of squared errors that no system with n states can beat: docs/theory/measured.md.

S is the Gram matrix of the output rows of H_k, once the input rows and the ones are projected out.
By Eckart and Young, k + 1 times the sum is at least that of all eigenvalues of S but the n largest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import isqrt
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat

from ...data.record import Record
from ...errors import MissingExtraError
from ...rational.decimals import TEN
from ...rational.matrices import Echelon
from ...rational.numbers import ONE, ZERO, Number, Vector, common_denominator, exponent, to_number
from ...support import progress
from ..search.float_record import Array, FloatRecord, np, unexplained
from .definite import BITS, Integers, hankel_gram, integers, lower_factor

_WINDOWS = (1, 2, 3, 5, 9, 16, 28, 44, 65)  # k + 1
_PER_DEPTH = 0.0005  # of a floor: what a deeper proof must gain to be worth its time
_MOST_ROWS = 200  # of H. A proof takes their cube, and more raise a floor by a few per cent.
_FLOAT_RANGE = 10**22  # Eigenvalues this far below the trace are lost on floats.
_ROOM = 2000  # One part in so many of each eigenvalue leaves room for rounding.
_DIGITS = 5  # of the shortest column of K
_FEW_BITS = 29  # enough for a matrix that is nearly diagonal


@dataclass(frozen=True)
class Spectrum:
    """Lower bounds on the eigenvalues of S, for outputs divided by their scales and by ``unit``.

    With K the ``factor``: S + slack I ⪰ K Kᵀ, and Kᵀ K ⪰ diag(eigenvalues).
    """

    depth: int
    relations: tuple[Vector, ...]  # among the ones and the input rows
    unit: Number
    slack: int
    factor: Integers
    eigenvalues: tuple[int, ...]

    def squares(self, states: int) -> Number:
        """The floor that these eigenvalues prove for so many states."""
        smallest = sorted(self.eigenvalues, reverse=True)[states:]
        return sum(max(x - self.slack, 0) for x in smallest) * self.unit**2 / (self.depth + 1)


class Floor(NamedTuple):
    """A sum of squared errors that no system of some size goes below, and its proof."""

    squares: Number  # over all samples and outputs, each error divided by its scale
    witness: Spectrum | None  # None if the floor is 0


def floors(data: Record, orders: Sequence[int], scales: Vector) -> list[Floor] | None:
    """A floor for each number of states, or None without NumPy and SciPy.

    Floats estimate which depth gives the highest one. Its proof is in integers.
    """
    try:
        estimates = _estimates(data, FloatRecord.of(data, scales)) if data else {}
    except MissingExtraError:
        return None
    proven = cache(lambda depth: _spectrum(data, depth, scales))

    def floor(states: int) -> Floor:
        expected = {k: x[states:].sum() / (1 + _PER_DEPTH * k) for k, x in estimates.items()}
        for depth in sorted(expected, key=expected.__getitem__, reverse=True):
            if expected[depth] and (witness := proven(depth)):
                squares = witness.squares(states)
                return Floor(squares, witness if squares else None)
        return Floor(ZERO, None)

    return list(map(floor, orders))


def _rows(m: int, p: int, depth: int, width: int) -> tuple[list[int], list[int]]:
    """Where the inputs and the outputs stand in a window of samples that are so wide."""
    shifts = range(0, (depth + 1) * width, width)
    return [t + j for t in shifts for j in range(m)], [t + m + i for t in shifts for i in range(p)]


def _estimates(data: Record, signals: FloatRecord) -> dict[int, Array]:
    """For each depth worth trying, the eigenvalues of S over k + 1, in floats."""
    estimates, q = {}, data.m + data.p
    for depth in (window - 1 for window in _WINDOWS):
        if (depth + 1) * q > _MOST_ROWS or len(data.ends(depth)) <= data.full_rank(depth, 0):
            break
        progress.update(f"trying depth {depth} for the floors")
        R = signals.triangle(depth)
        inputs, outputs = _rows(data.m, data.p, depth, q)
        left = unexplained(R[:, outputs], R[:, [*inputs, -1] if data.offset else inputs])
        values = np.linalg.svd(left, compute_uv=False) ** 2
        estimates[depth] = values[values > np.sum(R[:, outputs] ** 2) / _FLOAT_RANGE] / (depth + 1)
    return estimates


def _integer_gram(data: Record, depth: int, scales: Vector) -> tuple[Integers, Vector, Number]:
    """H Hᵀ with the ones, the inputs and the outputs in that order, each row made whole.

    Also what each of the ones and input rows was multiplied by, and what the scaled outputs were.
    """
    m, channels = data.m, list(zip(*data.samples))
    scaled = (x / scale for channel, scale in zip(channels[m:], scales) for x in channel)
    common = common_denominator(tuple(scaled)) * ONE
    input_factors = tuple(common_denominator(channel) * ONE for channel in channels[:m])
    factors = (*input_factors, *(common / scale for scale in scales))
    rest = [[0] * (len(factors) + 1)] * (depth if data.at_rest else 0)
    runs = [
        rest + [[*(int((x * f).p) for x, f in zip(sample, factors)), 1] for sample in run]
        for run in data.runs
    ]
    gram = hankel_gram([run for run in runs if len(run) > depth], depth)
    inputs, outputs = _rows(m, data.p, depth, len(factors) + 1)
    ones = [len(factors)] if data.offset else []
    rows = ones + inputs + outputs
    row_factors = (ONE,) * len(ones) + input_factors * (depth + 1)
    return [[gram[i][j] for j in rows] for i in rows], row_factors, common


def _spectrum(data: Record, depth: int, scales: Vector) -> Spectrum | None:
    """Proven lower bounds on the eigenvalues of S at this depth, or None if the proof fails."""
    progress.update(f"proving the floors at depth {depth}")
    gram, row_factors, common = _integer_gram(data, depth, scales)
    known, r = len(row_factors), len(gram) - len(row_factors)

    # A step, a constant or a period makes input rows depend on earlier ones. They are left out.
    block = fmpz_mat([row[:known] for row in gram[:known]])
    kept, relations = list(range(len(gram))), []
    if block.rank() < known:
        echelon = Echelon(fmpq_mat(block))
        kept = echelon.pivots + kept[known:]
        for j in echelon.free:
            pairs = zip(echelon.relation(j), row_factors)
            relations.append(tuple(weight * factor / row_factors[j] for weight, factor in pairs))

    # The slack keeps S definite where a small system fits exactly.
    trace = sum(gram[i][i] for i in kept[-r:])
    M = [[gram[i][j] * _FLOAT_RANGE for j in kept] for i in kept]
    for i in range(len(M) - r, len(M)):
        M[i][i] += trace
    if (L := lower_factor(M)) is None:
        return None
    size = 1 / (common * isqrt(_FLOAT_RANGE) * 2**BITS)  # of a one in L, in scaled outputs
    found = _orthogonal_factor([row[-r:] for row in L[-r:]], size)  # This corner factors S.
    if found is None:
        return None
    unit, K, eigenvalues = found
    slack = int((trace / (common * unit) ** 2 / _FLOAT_RANGE).ceil())
    return Spectrum(depth, tuple(relations), unit, slack, K, eigenvalues)


def _orthogonal_factor(
    L: Integers, size: Number
) -> tuple[Number, Integers, tuple[int, ...]] | None:
    """A unit, a K with (size / unit)² L Lᵀ ⪰ K Kᵀ, and a diagonal below Kᵀ K; or None.

    The columns of K are nearly orthogonal, so that diagonal is nearly the eigenvalues.
    """
    largest = max(abs(x) for row in L for x in row)
    U, values, _ = np.linalg.svd([[x / largest for x in row] for row in L])
    unit = TEN ** (exponent(size * largest * to_number(values[-1])) - _DIGITS)
    shrunk = values * float(size * largest / unit) * (1 - 1 / _ROOM)
    K, P = fmpz_mat([list(map(round, row)) for row in (U * shrunk).tolist()]), fmpz_mat(L)
    # Floats proposed K. Only these two tests in integers prove anything.
    ratio = (size / unit) ** 2
    outer = integers(P * P.transpose() * ratio.p - K * K.transpose() * ratio.q)
    inner = integers(K.transpose() * K)
    eigenvalues = tuple(row[i] - row[i] // _ROOM for i, row in enumerate(inner))
    for i, value in enumerate(eigenvalues):
        inner[i][i] -= value
    if lower_factor(outer) is None or lower_factor(inner, _FEW_BITS) is None:
        return None
    return unit, integers(K), eigenvalues
