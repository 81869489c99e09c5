"""What a Hankel matrix is built from: runs of samples, and what is assumed of them.

A sample is u(t) followed by y(t). Its position counts through all runs, its time within its own.
A column of H_k is a window of k + 1 samples of one run, named by the position at which it ends.
A row is an offset into the window laid flat: shift * (m + p) + channel.
"""

from __future__ import annotations

import warnings
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, TypeAlias

from ..errors import ExactidWarning
from ..rational.notation import Notation
from ..rational.numbers import ZERO, Vector

Run: TypeAlias = tuple[Vector, ...]
ONES = -1  # the row of ones
_SAME_PERIOD = Fraction(102, 100)  # Jitter leaves the mean steps of two runs this close.


class Origin(NamedTuple):
    """Where a run was read, so that messages can name the row."""

    source: str
    rows: Sequence[int]  # of each sample, as an editor counts
    cut: bool = False  # It is a piece of a record with gaps.
    after_gap: bool = False  # Its run began earlier, so it does not start from rest.


@dataclass(frozen=True)
class Record:
    """Runs of exact samples with m inputs and p outputs, and what is assumed of them."""

    m: int
    p: int
    runs: tuple[Run, ...] = ((),)
    at_rest: bool = False  # Windows reach back before a run, where all is zero.
    offset: bool = False  # H has a row of ones on top.
    errors: Vector | None = None  # a bound for each channel; None for exact data
    origins: tuple[Origin | None, ...] = field(default=(), compare=False)  # one a run, or none
    # Likewise: how each channel was written, and the step of the run's clock.
    notations: tuple[tuple[Notation, ...] | None, ...] = field(default=(), compare=False)
    periods: tuple[Fraction | None, ...] = field(default=(), compare=False)
    rms: bool = False  # ``errors`` are units, in which the root mean square of all is at most 1.
    _ends: dict[int, list[int]] = field(default_factory=dict, init=False, repr=False, compare=False)

    @cached_property
    def samples(self) -> Run:
        """The samples of all runs, end to end."""
        return self.runs[0] if len(self.runs) == 1 else tuple(chain.from_iterable(self.runs))

    @cached_property
    def starts(self) -> list[int]:
        """The position at which each run starts, and the number of samples."""
        return [0, *accumulate(map(len, self.runs))]

    @cached_property
    def sizes(self) -> Vector:
        """The largest magnitude in each channel."""
        return tuple(max(map(abs, c)) for c in zip(*self.samples)) or (ZERO,) * (self.m + self.p)

    @cached_property
    def dt(self) -> Fraction | None:
        """The sample time, if the runs that have a clock agree on it."""
        known = sorted({period for period in self.periods if period})
        if known and known[-1] > known[0] * _SAME_PERIOD:
            steps = f"{float(known[0]):g} and {float(known[-1]):g}"
            message = f"the runs have different sample times ({steps}), so none is kept"
            warnings.warn(message, ExactidWarning, 2)
            return None
        return min(known, key=lambda period: period.denominator, default=None)

    @property
    def is_cut(self) -> bool:
        """Whether some run is a piece of a record with gaps."""
        return any(origin and origin.cut for origin in self.origins)

    @property
    def after_gap(self) -> Origin | None:
        """Where the first samples that follow a gap were read, if any do."""
        return next((x for x in self.origins if x and x.after_gap and x.rows), None)

    def __len__(self) -> int:
        return self.starts[-1]

    def locate(self, position: int) -> tuple[int, int]:
        """The run that a position lies in, and its time within that run."""
        run = bisect_right(self.starts, position, hi=len(self.runs)) - 1
        return run, position - self.starts[run]

    def prefix(self, length: int) -> Record:
        """The record of the first ``length`` samples, counted through all runs."""
        run, time = self.locate(max(length - 1, 0))
        runs = (*self.runs[:run], self.runs[run][: min(time + 1, length)])
        return self._with_runs(runs, slice(run + 1))

    def _with_runs(self, runs: tuple[Run, ...], kept: slice) -> Record:
        origins, notations, periods = self.origins[kept], self.notations[kept], self.periods[kept]
        return replace(self, runs=runs, origins=origins, notations=notations, periods=periods)

    def extended(self, sample: Vector) -> Record:
        """The record with one more sample in its last run."""
        runs = (*self.runs[:-1], (*self.runs[-1], sample))
        # Nothing is known of how the new sample was written.
        return replace(self, runs=runs, notations=self.notations and (*self.notations[:-1], None))

    def until(self, time: int) -> Record:
        """The record with its last run cut short at this time, even to nothing."""
        return replace(self, runs=(*self.runs[:-1], self.runs[-1][:time]))

    def last_run(self) -> Record:
        return self._with_runs(self.runs[-1:], slice(-1, None))

    def reaches(self, depth: int) -> bool:
        """Whether a further sample would add a column at this depth."""
        return self.at_rest or len(self.runs[-1]) >= depth

    def ends(self, depth: int) -> Sequence[int]:
        """The columns of H at this depth, each as the position at which its window ends."""
        if self.at_rest or len(self.runs) == 1:
            return range(0 if self.at_rest else depth, len(self))
        if depth not in self._ends:
            self._ends[depth] = [t for a, b in pairwise(self.starts) for t in range(a + depth, b)]
        return self._ends[depth]

    def span(self, end: int, depth: int) -> range:
        """The positions of the real samples in a window."""
        earlier = min(depth, self.locate(end)[1]) if self.at_rest else depth
        return range(end - earlier, end + 1)

    def entries(
        self,
        depth: int,
        rows: Sequence[int],
        ends: Iterable[int],
        samples: Sequence[Sequence[Any]] | Mapping[int, Sequence[Any]] | None = None,
    ) -> list[Any]:
        """The entries of H in these rows and columns, column after column.

        ``samples`` may stand in for the record's own, as residues do.
        """
        sample = (self.samples if samples is None else samples).__getitem__
        result: list[Any] = []
        for end in ends:
            span = self.span(end, depth)
            rest = [0] * ((depth + 1 - len(span)) * (self.m + self.p))
            window = [*rest, *chain.from_iterable(map(sample, span)), 1]
            result += map(window.__getitem__, rows)
        return result

    def rows(self, depth: int, output_counts: Sequence[int]) -> list[int]:
        """Rows in time order: the ones, all inputs, and ``output_counts[i]`` shifts of output i."""
        q, rows = self.m + self.p, [ONES] * self.offset
        for shift in range(depth + 1):
            first = shift * q + self.m  # of the outputs
            rows += range(shift * q, first)
            rows += [first + i for i, count in enumerate(output_counts) if shift < count]
        return rows

    def paper_rows(self, depth: int, *, newest_outputs: bool = True) -> list[int]:
        """The rows of H, or without the newest outputs those of G: outputs first, then inputs."""
        m, q = self.m, self.m + self.p
        outputs = [k * q + i for k in range(depth + newest_outputs) for i in range(m, q)]
        inputs = [k * q + j for k in range(depth + 1) for j in range(m)]
        return [ONES] * self.offset + outputs + inputs

    def full_rank(self, depth: int, states: int) -> int:
        """The largest rank that H can have at this depth: (k + 1) m + n, and the ones."""
        return (depth + 1) * self.m + states + self.offset

    def full_length(self, depth: int, states: int) -> int:
        """The fewest samples that give ``full_rank`` columns, if new ones join the last run."""
        rank, columns = self.full_rank(depth, states), len(self.ends(depth))
        lead = 0 if columns >= rank or self.reaches(depth) else depth - len(self.runs[-1])
        return len(self) - columns + lead + rank


def signal_of(row: int, m: int, channels: int) -> tuple[str, int]:
    """The signal and the shift that a row of a Hankel matrix holds."""
    shift, channel = divmod(row, channels)
    name = f"u{channel + 1}" if channel < m else f"y{channel - m + 1}"
    return ("1", 0) if row == ONES else (name, shift)
