"""Chosen rows of a Hankel matrix, with their exact rank and dependencies.

Long records are never eliminated whole. Dependencies are found on a few more columns than there
are rows and confirmed on the rest in linear time; a column that breaks one joins the few.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from .. import progress
from ..limits import check_matrix_size
from ..rational import matrices
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import ONE, Vector, common_denominator, to_number
from .record import ONES, Record

_SLACK = 8
_BLOCK = 256
_LONG_STEP = 1000  # rows and columns


@dataclass(frozen=True)
class Dependencies:
    """Which rows depend on the rows above them."""

    relations: dict[int, Vector]  # row -> weights of all rows, ending with a one at that row
    columns: list[int]  # ends of windows that are enough to show the other rows independent


@dataclass(frozen=True)
class Hankel:
    data: Record
    depth: int
    rows: Sequence[int]

    @property
    def ends(self) -> Sequence[int]:
        return self.data.ends(self.depth)

    def ends_from(self, position: int) -> Sequence[int]:
        return self.ends[bisect_left(self.ends, position) :]

    def windows(self, ends: Sequence[int] | None = None) -> Matrix:
        """The transpose: one window per row."""
        return self._build(None, self.ends if ends is None else ends)

    def _build(self, samples: dict[int, Vector] | None, ends: Sequence[int]) -> Matrix:
        check_matrix_size(len(self.rows), len(ends))
        progress.update(
            f"sample {len(self.data)}, depth {self.depth}: {len(self.rows)} x {len(ends)} matrix",
            before_long_step=min(len(self.rows), len(ends)) > _LONG_STEP,
        )
        values = self.data.entries(self.depth, self.rows, ends, samples)
        return matrices.from_entries(len(ends), len(self.rows), values)

    def _integer_windows(self, ends: Sequence[int]) -> tuple[Matrix, Vector]:
        """Windows with each channel scaled to integers, and the scale of each row.

        FLINT would scale whole windows, which makes every input as long as the outputs.
        """
        samples = self.data.samples
        used = {t: samples[t] for end in ends for t in self.data.span(end, self.depth)}
        q = self.data.m + self.data.p
        channels = list(zip(*used.values())) or [()] * q
        scales = [to_number(common_denominator(channel)) for channel in channels]
        if any(scale != 1 for scale in scales):
            used = {t: tuple(map(mul, sample, scales)) for t, sample in used.items()}
        return self._build(used, ends), tuple(
            ONE if row == ONES else scales[row % q] for row in self.rows
        )

    def rank(self) -> int:
        if not self.ends:
            return 0
        if len(self.ends) > len(self.rows):
            return len(self.rows) - len(self.dependencies().relations)
        return self._integer_windows(self.ends)[0].transpose().rank()

    def has_full_row_rank(self) -> bool:
        return len(self.ends) >= len(self.rows) and self.rank() == len(self.rows)

    def left_kernel(self) -> Matrix:
        return matrices.from_rows(list(self.dependencies().relations.values()), len(self.rows))

    def dependencies(
        self, wanted: Collection[int] | None = None, hints: Iterable[int] = ()
    ) -> Dependencies:
        """The dependencies of the ``wanted`` rows (all by default), proven on every column.

        ``hints`` are columns that broke a dependency before, and are likely to again.
        """
        head = self.ends[: len(self.rows) + _SLACK]
        columns = sorted({*head, *(end for end in hints if end in self.ends_from(end)[:1])})
        unconfirmed = self.ends[len(head) :]
        while True:
            windows, scales = self._integer_windows(columns)
            echelon = Echelon(windows)
            relations = {
                self.rows[j]: tuple(
                    weight * scale / scales[j] for weight, scale in zip(echelon.relation(j), scales)
                )
                for j in echelon.free
                if wanted is None or self.rows[j] in wanted
            }
            broken = self.first_violations(list(relations.values()), unconfirmed)
            if not broken:
                return Dependencies(relations, columns)
            columns = sorted({*columns, *broken})
            if wanted is None:  # Later relations lie in the span of these, and hold up to here.
                unconfirmed = self.ends_from(broken[0])

    def first_violations(self, relations: Sequence[Vector], ends: Sequence[int]) -> list[int]:
        """Windows that break a relation: the first few of them, or none."""
        used = [i for i, weights in enumerate(zip(*relations)) if any(weights)]
        if not used:
            return []
        part = Hankel(self.data, self.depth, [self.rows[i] for i in used])
        weights = matrices.from_rows([[r[i] for r in relations] for i in used], len(relations))
        for start in range(0, len(ends), _BLOCK):
            block = ends[start : start + _BLOCK]
            residuals = part.windows(block) * weights
            if not matrices.is_zero(residuals):
                return [end for end, row in zip(block, matrices.rows_of(residuals)) if any(row)]
        return []
