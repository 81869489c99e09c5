"""The online experiment for outputs with error bounds.

It is the paper's loop, with the counts of Q for the ranks. An input that merely avoids the affine
set may raise a rank by less than the errors hide, so we take the one that adds most volume to G.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ..data.bounds import Bounds
from ..data.excitation import excitation_length, excites
from ..data.record import Record
from ..identification.informativity import Verdict
from ..inexact.pointwise.counts import Counts
from ..inexact.pointwise.ranks import ProvenRanks
from ..inexact.pointwise.rms import proven_ranks
from ..rational import matrices
from ..rational.affine import AffineSet, empty_set
from ..rational.decimals import TEN
from ..rational.numbers import ZERO, Number, Vector
from ..reports.advice.stated import Stated
from ..reports.report import decide
from .levels import Candidates
from .plan import Plan
from .step import Step

SETTLED = (Verdict.INFORMATIVE, Verdict.INCONSISTENT)
_MANY_ROWS = 60


def patience(m: int, bounds: Bounds) -> int:
    """Twice the samples that Proposition 1 takes. Q grows with the record on both sides, so more
    samples of the same size seldom show what these have not."""
    return 2 * excitation_length(m, bounds.excitation_order) + 2


@dataclass
class Conditioned:
    bounds: Bounds
    stated: Stated
    candidates: Candidates
    start: int  # samples that were there before
    _ranks: ProvenRanks | None = None

    def ranks(self, data: Record) -> ProvenRanks:
        if self._ranks is None or len(self._ranks.data) != len(data):
            self._ranks = proven_ranks(self.stated.on(data, self.bounds), self.bounds)
        return self._ranks

    def plan(self, data: Record) -> Plan | None:
        ranks, bounds, limit = self.ranks(data), self.bounds, patience(data.m, self.bounds)
        if len(data) >= limit + self.start:
            return None
        if len(data) >= limit and excites(data, bounds.excitation_order):
            return None
        n = ranks.fewest(thorough=True).states
        if n > ranks.most:
            return None
        depth = bounds.depth(ranks.lag_bound(n)[0], n)
        is_full = ranks.beyond_inputs(ranks.full_rank_from(n, depth)) >= n
        if is_full and decide(ranks.data, bounds).verdict in SETTLED:
            return None
        return Plan("design", next((k for k in range(depth) if _is_open(ranks, k)), depth))

    def choose(self, data: Record, k: int) -> Vector:
        best = next(self.candidates(data))
        if not data.reaches(k):  # The sample completes no window.
            return best
        ranks, rows = self.ranks(data), data.rows(k, [k] * data.p)
        if len(rows) > max(_MANY_ROWS, 2 * len(data.ends(k))):  # Almost any input adds much.
            return best
        gram = ranks.gram(k, rows)
        for i, margin in enumerate(ranks.margins(k, rows)):
            gram[i, i] += margin or (gram[i, i] or 1) / TEN**40
        inverse = gram.inv()

        def volume(u: Vector) -> Number:
            """det(G Gᵀ) grows by one plus this."""
            window = data.extended(u + (ZERO,) * data.p).entries(k, rows, [len(data)])
            g = matrices.column(window)
            return (g.transpose() * inverse * g)[0, 0]

        for j, levels in [*enumerate(self.candidates.levels)] * 2:  # It is convex in each input.
            ends = ((*best[:j], level, *best[j + 1 :]) for level in (levels[0], levels[-1]))
            best = max([best, *ends], key=volume)
        return best


def _rank_G(counts: Counts, k: int) -> int:
    return counts.rank(k, counts.data.rows(k, [k] * counts.data.p))


def _rank_H(counts: Counts, k: int) -> int:
    return counts.rank(k, counts.all_rows(k)) if k >= 0 else int(counts.data.offset)


def _is_open(counts: Counts, k: int) -> bool:
    return _rank_G(counts, k) < counts.data.m + _rank_H(counts, k - 1)


class ProvenStep(Step):
    """Its ranks are lower bounds, for all data within the errors. There is no set to avoid."""

    @cached_property
    def _counts(self) -> Counts:
        return Counts(self._data.until(self.time))

    @cached_property
    def rank_G(self) -> int:
        return _rank_G(self._counts, self.depth)

    @cached_property
    def rank_H(self) -> int:
        return _rank_H(self._counts, self.depth)

    @cached_property
    def rank_H_shallower(self) -> int:
        return _rank_H(self._counts, self.depth - 1)

    @cached_property
    def rank_H_after(self) -> int:
        return _rank_H(Counts(self._data), self.depth)

    @cached_property
    def affine_set(self) -> AffineSet:
        return empty_set(self._data.m)
