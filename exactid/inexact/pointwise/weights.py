"""Weights for the columns of H, where a faint mode shows in a few of them only.

Every column adds its full error to Q, whatever it shows. Q bounds the rank on any list of columns,
with repeats, so we repeat those that show most in the weakest directions and drop the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest

from ...data.hankel import Hankel
from ...rational import matrices
from ...rational.decimals import TEN, nearest_matrix
from ...rational.matrices import Matrix
from ...rational.numbers import ONE, Number, dot, exponent
from .counts import Counts, positive_eigenvalues

_ROUNDS = 8
_KEPT, _REPEATS = 8, 12  # columns, and columns with their repeats, for each row


def weighted_columns(counts: Counts, depth: int, rows: Sequence[int]) -> tuple[int, ...] | None:
    """Columns of H, with repeats, on which Q is positive definite; None if we find none."""
    H = Hankel(counts.data, depth, rows)
    column_margins = [margin / len(H.ends) for margin in counts.margins(depth, rows)]
    weights = dict.fromkeys(range(len(H.ends)), 1)  # how often each column is taken
    windows, gram = H.windows(), counts.gram(depth, rows)
    for _ in range(_ROUNDS):
        if not gram.det():
            return None
        scores = _scores(windows, gram, column_margins)
        shares = {j: w * score**0.5 for (j, w), score in zip(weights.items(), scores)}
        kept = sorted(nlargest(_KEPT * len(rows), shares, key=shares.__getitem__))
        unit = sum(shares[j] for j in kept) / (_REPEATS * len(rows)) or 1
        weights = {j: w for j in kept if (w := round(shares[j] / unit))}
        columns = tuple(j for j, w in weights.items() for _ in range(w))
        windows = H.windows([H.ends[j] for j in weights])
        repeated = H.windows([H.ends[j] for j in columns])
        gram = repeated.transpose() * repeated
        Q = matrices.take(gram, range(len(rows)), range(len(rows)))  # a copy
        for i, margin in enumerate(column_margins):
            Q[i, i] -= len(columns) * margin
        if positive_eigenvalues(Q) == len(rows):
            return columns
    return None


def _scores(windows: Matrix, gram: Matrix, margins: list[Number]) -> list[float]:
    """How much each column lowers the sum of margin over signal, to first order; at most 1."""
    places = 12 + max(map(exponent, gram.entries()))  # The exact inverse has very long entries.
    solved = windows * nearest_matrix(gram.inv(), places)
    scores = [dot(margins, [x * x for x in row]) for row in matrices.rows_of(solved)]
    top = max(scores) or ONE
    return [int((score / top * TEN**15).floor()) / 1e15 for score in scores]
