"""Chosen rows of a Hankel matrix, with their exact rank and dependencies.

Long records are never eliminated whole. Dependencies are found on a few more columns than there
are rows and confirmed on the rest in linear time; a column that breaks one joins the few.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from ..rational import matrices
from ..rational.arrays import to_count
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import ONE, Vector, common_denominator, height, to_number
from ..support import progress
from ..support.limits import MAX_BOUND, check_matrix_size
from .record import ONES, Record, signal_of
from .trajectory import Data, to_record

_SLACK = 8  # columns beyond the number of rows, on which dependencies are first found
_BLOCK = 256  # columns that are confirmed at once
_LONG_STEP = 1000  # rows and columns, from which the progress display warns of a wait
_PRUNED_FROM, _SHALLOWER = 256, 8  # Looking that far down costs a small part of the rank.


@dataclass(frozen=True)
class Dependencies:
    """Which rows depend on the rows above them."""

    relations: dict[int, Vector]  # row -> weights of all rows, ending with a one at that row
    columns: list[int]  # ends of windows that are enough to show the other rows independent


@dataclass(frozen=True)
class Hankel:
    """Some rows of H at one depth. No matrix is built until a method needs it."""

    data: Record
    depth: int
    rows: Sequence[int]

    @property
    def ends(self) -> Sequence[int]:
        """Its columns, each as the position at which its window ends."""
        return self.data.ends(self.depth)

    @property
    def signals(self) -> list[tuple[str, int]]:
        """The signal and the shift of each row."""
        return [signal_of(row, self.data.m, self.data.m + self.data.p) for row in self.rows]

    def ends_from(self, position: int) -> Sequence[int]:
        """The columns that end at this position or later."""
        return self.ends[bisect_left(self.ends, position) :]

    def windows(self, ends: Sequence[int] | None = None) -> Matrix:
        """The transpose as a matrix, with one window per row: all, or those with these ends."""
        return self._build(None, self.ends if ends is None else ends)

    def _build(self, samples: dict[int, Vector] | None, ends: Sequence[int]) -> Matrix:
        """The windows with these ends, one per row. ``samples`` may stand in for the record's."""
        check_matrix_size(len(self.rows), len(ends), self._long_bytes(samples, ends))
        progress.update(
            f"sample {len(self.data)}, depth {self.depth}: {len(self.rows)} x {len(ends)} matrix",
            before_long_step=min(len(self.rows), len(ends)) > _LONG_STEP,
        )
        values = self.data.entries(self.depth, self.rows, ends, samples)
        return matrices.from_entries(len(ends), len(self.rows), values)

    def _long_bytes(self, samples: dict[int, Vector] | None, ends: Sequence[int]) -> int:
        """The bytes that the long numbers of a middle column take; 0 for a small matrix."""
        if min(len(self.rows), len(ends)) <= _PRUNED_FROM:
            return 0
        column = self.data.entries(self.depth, self.rows, [ends[len(ends) // 2]], samples)
        return sum(bits // 8 for x in column if (bits := height((to_number(x),))) > 62)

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
        row_scales = tuple(ONE if row == ONES else scales[row % q] for row in self.rows)
        return self._build(used, ends), row_scales

    def _pruned(self) -> Hankel:
        """The same without the input rows that shifts of a much shallower dependency explain.

        So a poor input, such as a constant or a period, is cheap however loose the bounds are.
        """
        data, silent = self.data, [0] * self.data.p  # no row of any output
        if len(self.rows) <= _PRUNED_FROM or not {*data.rows(self.depth, silent)} <= {*self.rows}:
            return self
        q, shallow = data.m + data.p, 0
        dropped: set[int] = set()
        while _SHALLOWER * (shallow + 1) <= self.depth:
            top = Hankel(data, shallow, [r for r in data.rows(shallow, silent) if r not in dropped])
            if not 0 < 2 * len(top.rows) <= len(top.ends):
                break
            if shallow > _PRUNED_FROM // 2 and not dropped:  # The input is rich: refuse at once.
                check_matrix_size(len(self.rows), min(len(self.rows), len(self.ends)))
            for row in top.dependencies().relations:
                dropped.update(range(row, row + (self.depth - shallow) * q + 1, q))
            shallow = 2 * shallow + 1
        return Hankel(data, self.depth, [row for row in self.rows if row not in dropped])

    def rank(self) -> int:
        """The exact rank."""
        return self._pruned()._rank() if self.ends else 0

    def _rank(self) -> int:
        if len(self.ends) > len(self.rows):
            return len(self.rows) - len(self.dependencies().relations)
        return self._integer_windows(self.ends)[0].transpose().rank()

    def has_full_row_rank(self) -> bool:
        return len(self.ends) >= len(self.rows) and self.rank() == len(self.rows)

    def left_kernel(self) -> Matrix:
        """A basis of the left kernel, one vector per row."""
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
        """The ends of the first few windows that break a relation; empty if all hold."""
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


def to_depth(data: Record, k: int) -> int:
    """The user's depth k, checked."""
    return to_count(k, "the depth k", most=max(MAX_BOUND, len(data)))


def paper_hankel(data: Data, k: int, *, newest_outputs: bool = True) -> Hankel:
    """H_k, or without the newest outputs G_k, with the rows in the order of the paper."""
    record = to_record(data)
    k = to_depth(record, k)
    return Hankel(record, k, record.paper_rows(k, newest_outputs=newest_outputs))
