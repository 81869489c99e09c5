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
_UNSEEN = 10**22  # Eigenvalues this far below the trace are lost on floats.
_GIVEN_UP = 2000  # One part in so many of each eigenvalue leaves room for rounding.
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
        smallest = sorted(self.eigenvalues, reverse=True)[states:]
        return sum(max(x - self.slack, 0) for x in smallest) * self.unit**2 / (self.depth + 1)


class Floor(NamedTuple):
    squares: Number  # over all samples and outputs, each error divided by its scale
    witness: Spectrum | None  # None if the floor is 0


def floors(data: Record, orders: Sequence[int], scales: Vector) -> list[Floor] | None:
    """One for each number of states, or None without NumPy and SciPy."""
    try:
        guesses = _guesses(data, FloatRecord.of(data, scales)) if data else {}
    except MissingExtraError:
        return None
    proven = cache(lambda depth: _spectrum(data, depth, scales))

    def floor(states: int) -> Floor:
        hopes = {k: x[states:].sum() / (1 + _PER_DEPTH * k) for k, x in guesses.items()}
        for depth in sorted(filter(hopes.get, hopes), key=hopes.__getitem__, reverse=True):
            if witness := proven(depth):
                squares = witness.squares(states)
                return Floor(squares, witness if squares else None)
        return Floor(ZERO, None)

    return list(map(floor, orders))


def _rows(m: int, p: int, depth: int, width: int) -> tuple[list[int], list[int]]:
    """Where the inputs and the outputs stand in a window of samples that are so wide."""
    shifts = range(0, (depth + 1) * width, width)
    return [t + j for t in shifts for j in range(m)], [t + m + i for t in shifts for i in range(p)]


def _guesses(data: Record, signals: FloatRecord) -> dict[int, Array]:
    """The eigenvalues over k + 1, in floats, at depths that depend on the record alone."""
    guesses, q = {}, data.m + data.p
    for depth in (window - 1 for window in _WINDOWS):
        if (depth + 1) * q > _MOST_ROWS or len(data.ends(depth)) <= data.full_rank(depth, 0):
            break
        progress.update(f"trying depth {depth} for the floors")
        R, (inputs, outputs) = signals.triangle(depth), _rows(data.m, data.p, depth, q)
        left = unexplained(R[:, outputs], R[:, [*inputs, -1] if data.offset else inputs])
        values = np.linalg.svd(left, compute_uv=False) ** 2
        guesses[depth] = values[values > np.sum(R[:, outputs] ** 2) / _UNSEEN] / (depth + 1)
    return guesses


def _whole_gram(data: Record, depth: int, scales: Vector) -> tuple[Integers, Vector, Number]:
    """H Hᵀ with the ones, the inputs and the outputs in that order, each row made whole.

    Also what each of the ones and input rows was multiplied by, and what the scaled outputs were.
    """
    m, channels = data.m, list(zip(*data.samples))
    scaled = (x / scale for channel, scale in zip(channels[m:], scales) for x in channel)
    common = common_denominator(tuple(scaled)) * ONE
    on_inputs = tuple(common_denominator(channel) * ONE for channel in channels[:m])
    factors = (*on_inputs, *(common / scale for scale in scales))
    rest = [[0] * (len(factors) + 1)] * (depth if data.at_rest else 0)
    runs = [
        rest + [[*(int((x * f).p) for x, f in zip(sample, factors)), 1] for sample in run]
        for run in data.runs
    ]
    gram = hankel_gram([run for run in runs if len(run) > depth], depth)
    inputs, outputs = _rows(m, data.p, depth, len(factors) + 1)
    ones = [len(factors)] if data.offset else []
    rows = ones + inputs + outputs
    on_rows = (ONE,) * len(ones) + on_inputs * (depth + 1)
    return [[gram[i][j] for j in rows] for i in rows], on_rows, common


def _spectrum(data: Record, depth: int, scales: Vector) -> Spectrum | None:
    progress.update(f"proving the floors at depth {depth}")
    gram, on_rows, common = _whole_gram(data, depth, scales)
    known, r = len(on_rows), len(gram) - len(on_rows)

    # A step, a constant or a period makes input rows depend on earlier ones. They are left out.
    block = fmpz_mat([row[:known] for row in gram[:known]])
    kept, relations = list(range(len(gram))), []
    if block.rank() < known:
        echelon = Echelon(fmpq_mat(block))
        kept = echelon.pivots + kept[known:]
        for j in echelon.free:
            relations.append(
                tuple(x * f / on_rows[j] for x, f in zip(echelon.relation(j), on_rows))
            )

    # The slack keeps S definite where a small system fits exactly.
    trace = sum(gram[i][i] for i in kept[-r:])
    M = [[gram[i][j] * _UNSEEN + (trace if i == j >= known else 0) for j in kept] for i in kept]
    if (L := lower_factor(M)) is None:
        return None
    size = 1 / (common * isqrt(_UNSEEN) * 2**BITS)  # of a one in L, in scaled outputs
    found = _orthogonal([row[-r:] for row in L[-r:]], size)
    if found is None:
        return None
    unit, K, eigenvalues = found
    slack = int((trace / (common * unit) ** 2 / _UNSEEN).ceil())
    return Spectrum(depth, tuple(relations), unit, slack, K, eigenvalues)


def _orthogonal(L: Integers, size: Number) -> tuple[Number, Integers, tuple[int, ...]] | None:
    """A unit, a K with (size / unit)² L Lᵀ ⪰ K Kᵀ, and a diagonal below Kᵀ K."""
    largest = max(abs(x) for row in L for x in row)
    U, values, _ = np.linalg.svd([[x / largest for x in row] for row in L])
    unit = TEN ** (exponent(size * largest * to_number(values[-1])) - _DIGITS)
    shrunk = values * float(size * largest / unit) * (1 - 1 / _GIVEN_UP)
    K, P = fmpz_mat([list(map(round, row)) for row in (U * shrunk).tolist()]), fmpz_mat(L)
    ratio = (size / unit) ** 2
    outer = integers(P * P.transpose() * ratio.p - K * K.transpose() * ratio.q)
    inner = integers(K.transpose() * K)
    eigenvalues = tuple(row[i] - row[i] // _GIVEN_UP for i, row in enumerate(inner))
    for i, value in enumerate(eigenvalues):
        inner[i][i] -= value
    if lower_factor(outer) is None or lower_factor(inner, _FEW_BITS) is None:
        return None
    return unit, integers(K), eigenvalues
