"""H Hᵀ at each depth, and how much of its diagonal the errors could account for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..data.hankel import Hankel
from ..data.record import ONES, Record
from ..rational import matrices
from ..rational.matrices import Matrix
from ..rational.numbers import ZERO, Number, Vector
from ..support.limits import check_matrix_size

_BLOCK = 1000  # columns of H in memory at once


class Grams:
    """The Gram matrices H_k H_kᵀ of one record, each built once."""

    def __init__(self, data: Record) -> None:
        self.data = data
        self.errors = data.errors or (ZERO,) * (data.m + data.p)
        self._grams: dict[int, Matrix] = {}

    def all_rows(self, depth: int) -> list[int]:
        """The rows of H at this depth, in time order."""
        return self.data.rows(depth, [depth + 1] * self.data.p)

    def input_rows(self, depth: int) -> list[int]:
        """The input rows of H at this depth, and the ones."""
        return self.data.rows(depth, [0] * self.data.p)

    def gram(self, depth: int, rows: Sequence[int]) -> Matrix:
        """H Hᵀ for these rows of H."""
        if depth not in self._grams:
            size = self.data.full_rank(depth, (depth + 1) * self.data.p)
            check_matrix_size(size, size)
            H = Hankel(self.data, depth, self.all_rows(depth))
            total = matrices.zeros(len(H.rows), len(H.rows))
            for start in range(0, len(H.ends), _BLOCK):
                windows = H.windows(H.ends[start : start + _BLOCK])
                total += windows.transpose() * windows
            self._grams[depth] = total
        places = [row + self.data.offset for row in rows]  # The ones, row -1, come first.
        return matrices.take(self._grams[depth], places, places)

    def margins(self, depth: int, rows: Sequence[int], errors: Vector = ()) -> list[Number]:
        """For each row, c ε²: its error bound ε squared, times the constant of the kind of bound.

        If vᵀH = 0 for some data within the bounds, the record has |vᵀH|² <= Σ margin_i v_i².
        ``errors`` stand in for the record's own bounds.
        """
        errors = errors or self.errors
        bounds = [ZERO if row == ONES else errors[row % len(errors)] for row in rows]
        inexact = [row % len(errors) for row, bound in zip(rows, bounds) if bound]  # by channel
        if self.data.rms:  # An error stands at most once in each row of its channel.
            factor = len(self.data) * self.data.p * max(Counter(inexact).values(), default=0)
        else:
            factor = len(self.data.ends(depth)) * len(inexact)  # Cauchy-Schwarz, in each column
        return [factor * bound * bound for bound in bounds]
