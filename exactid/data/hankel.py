"""Chosen rows of a Hankel matrix, with their exact rank and dependencies.

A column is a window of k + 1 samples, named by the time at which it ends. A row is an offset into
the window laid flat as u(0), y(0), u(1), y(1), ...: shift * (m + p) + channel.

Long records are never eliminated whole. Dependencies are found on a few more columns than there
are rows and confirmed on the rest in linear time; a column that breaks one joins the few.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from operator import mul
from typing import TypeVar

from .. import progress
from ..limits import check_matrix_size
from ..rational import matrices
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import Vector, common_denominator, to_number
from .trajectory import Trajectory, samples_of

_SLACK = 8
_BLOCK = 256
_LONG_STEP = 1000  # rows and columns

Entry = TypeVar("Entry")


def rows_in_time_order(m: int, depth: int, output_counts: Sequence[int]) -> list[int]:
    """Every input row down to ``depth``, and the first ``output_counts[i]`` rows of output i."""
    counts = [depth + 1] * m + list(output_counts)
    return [
        shift * len(counts) + channel
        for shift in range(depth + 1)
        for channel, count in enumerate(counts)
        if shift < count
    ]


def rows_in_paper_order(m: int, p: int, depth: int, *, newest_outputs: bool = True) -> list[int]:
    """The rows of H, or without the newest outputs those of G: outputs first, then inputs."""
    q = m + p
    outputs = [shift * q + m + i for shift in range(depth + newest_outputs) for i in range(p)]
    return outputs + [shift * q + j for shift in range(depth + 1) for j in range(m)]


def window_entries(
    samples: Sequence[Sequence[Entry]] | dict[int, Vector],
    depth: int,
    rows: Sequence[int],
    ends: Iterable[int],
) -> list[Entry]:
    result: list[Entry] = []
    for end in ends:
        window = list(chain.from_iterable(samples[t] for t in range(end - depth, end + 1)))
        result += map(window.__getitem__, rows)  # type: ignore[arg-type]
    return result


@dataclass(frozen=True)
class Dependencies:
    """Which rows depend on the rows above them."""

    relations: dict[int, Vector]  # row -> weights of all rows, ending with a one at that row
    columns: list[int]  # ends of windows that are enough to show the other rows independent


@dataclass(frozen=True)
class Hankel:
    data: Trajectory
    depth: int
    rows: Sequence[int]

    @property
    def ends(self) -> range:
        return range(self.depth, len(self.data))

    def windows(self, ends: Sequence[int] | None = None) -> Matrix:
        """The transpose: one window per row."""
        return self._build(samples_of(self.data), self.ends if ends is None else ends)

    def next_window(self, newest: Vector) -> Vector:
        """The column that a further sample would add. For G, its input is enough."""
        past = samples_of(self.data)[len(self.data) - self.depth :]
        return tuple(window_entries((*past, newest), self.depth, self.rows, [self.depth]))

    def _build(self, samples: Sequence[Vector] | dict[int, Vector], ends: Sequence[int]) -> Matrix:
        check_matrix_size(len(self.rows), len(ends))
        progress.update(
            f"sample {len(self.data)}, depth {self.depth}: {len(self.rows)} x {len(ends)} matrix",
            before_long_step=min(len(self.rows), len(ends)) > _LONG_STEP,
        )
        values = window_entries(samples, self.depth, self.rows, ends)
        return matrices.from_entries(len(ends), len(self.rows), values)

    def _integer_windows(self, ends: Sequence[int]) -> tuple[Matrix, Vector]:
        """Windows with each channel scaled to integers, and the scale of each row.

        FLINT would scale whole windows, which makes every input as long as the outputs.
        """
        samples = samples_of(self.data)
        used = {t: samples[t] for end in ends for t in range(end - self.depth, end + 1)}
        q = self.data.m + self.data.p
        channels = list(zip(*used.values())) or [()] * q
        scales = [to_number(common_denominator(channel)) for channel in channels]
        if any(scale != 1 for scale in scales):
            used = {t: tuple(map(mul, sample, scales)) for t, sample in used.items()}
        return self._build(used, ends), tuple(scales[row % q] for row in self.rows)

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
        columns = sorted({*head, *(end for end in hints if end in self.ends)})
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
                unconfirmed = range(broken[0], len(self.data))

    def first_violations(self, relations: Sequence[Vector], ends: range) -> list[int]:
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
