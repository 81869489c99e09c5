"""The online experiment for outputs with error bounds.

It is the paper's loop, with proven lower bounds for the ranks: the positive eigenvalues of the
matrix Q of ``inexact/pointwise``. An input that merely avoids the affine set may raise a rank by
less than the errors hide, so we take the one that adds most volume to G.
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
from ..rational.numbers import ONE, ZERO, Number, Vector
from ..reports.advice.stated import Stated
from ..reports.report import decide
from .levels import Candidates
from .plan import Plan, horizon_depth, reaching
from .step import Step

SETTLED = (Verdict.INFORMATIVE, Verdict.INCONSISTENT)  # the verdicts that end an experiment
_MANY_ROWS = 60  # of G, from which volumes are compared only once G is half full


def patience(m: int, bounds: Bounds) -> int:
    """How many samples the design tries before it gives up: twice those of Proposition 1.

    The errors' share of Q grows with the record too, so more samples seldom prove more.
    """
    return 2 * excitation_length(m, bounds.excitation_order) + 2


@dataclass
class Conditioned:
    """Add the most volume to G at the first depth whose full rank is not proven."""

    bounds: Bounds
    horizon: int | None
    stated: Stated
    candidates: Candidates
    start: int  # samples that were there before
    _ranks: ProvenRanks | None = None

    def ranks(self, data: Record) -> ProvenRanks:
        """The proven ranks of these data, kept until a sample is added."""
        if self._ranks is None or len(self._ranks.data) != len(data):
            self._ranks = proven_ranks(self.stated.on(data, self.bounds), self.bounds)
        return self._ranks

    def plan(self, data: Record) -> Plan | None:
        if self._gives_up(data):
            return None
        ranks, bounds = self.ranks(data), self.bounds
        n = ranks.fewest(thorough=True).states
        if n > ranks.most:
            return None
        depth = bounds.depth(ranks.lag_bound(n)[0], n)
        if _is_full(ranks, n, depth):
            deepest = horizon_depth(self.horizon)
            if deepest > depth and not _is_full(ranks, n, deepest):
                return Plan("design", deepest)
            if decide(ranks.data, bounds).verdict in SETTLED:
                return None
        return Plan("design", next((k for k in range(depth) if _is_open(ranks, k)), depth))

    def _gives_up(self, data: Record) -> bool:
        """Whether patience has run out. Earlier samples count if their input was exciting."""
        bounds = reaching(self.bounds, self.horizon)
        limit = patience(data.m, bounds)
        if len(data) >= limit + self.start:
            return True
        return len(data) >= limit and excites(data, bounds.excitation_order)

    def choose(self, data: Record, k: int) -> Vector:
        best = next(self.candidates(data))
        if not data.reaches(k):  # The sample completes no window.
            return best
        ranks, shifts = self.ranks(data), (k,) * data.p
        if k > self.bounds.max_lag:  # For a horizon, the output rows that show the state will do.
            shifts = ranks.structures(ranks.fewest(thorough=True).states)[0]
        rows = data.rows(k, shifts)
        if len(rows) > max(_MANY_ROWS, 2 * len(data.ends(k))):  # Almost any input adds much.
            return best
        form = _volume_form(ranks, k, rows)

        def volume(u: Vector) -> Number:
            point = matrices.column((ONE, *u))
            return (point.transpose() * form * point)[0, 0]

        # The volume is convex in each input, so only the extreme levels matter. Sweep twice.
        for j, levels in [*enumerate(self.candidates.levels)] * 2:
            ends = ((*best[:j], level, *best[j + 1 :]) for level in (levels[0], levels[-1]))
            best = max([best, *ends], key=volume)
        return best


def _volume_form(ranks: ProvenRanks, k: int, rows: list[int]) -> matrices.Matrix:
    """gᵀ (G Gᵀ)⁻¹ g for the next column g of G, as a quadratic form in (1, u).

    That column multiplies det(G Gᵀ) by one plus this.
    """
    data, gram = ranks.data, ranks.gram(k, rows)
    for i, margin in enumerate(ranks.margins(k, rows)):
        tiny = (gram[i, i] or 1) / TEN**40  # keeps an exact row from making it singular
        gram[i, i] += margin or tiny
    past = data.extended((ZERO,) * (data.m + data.p)).entries(k, rows, [len(data)])
    newest_inputs = [matrices.unit(len(rows), i) for i in range(len(rows) - data.m, len(rows))]
    parts = matrices.from_rows([tuple(past), *newest_inputs], len(rows))
    return parts * gram.solve(parts.transpose())


def _is_full(ranks: ProvenRanks, states: int, depth: int) -> bool:
    """Whether H is proven to have the rank (depth + 1) m + states."""
    return ranks.beyond_inputs(ranks.full_rank_from(states, depth)) >= states


def _rank_G(counts: Counts, k: int) -> int:
    """A proven lower bound on the rank of G_k."""
    return counts.rank(k, counts.data.rows(k, [k] * counts.data.p))


def _rank_H(counts: Counts, k: int) -> int:
    """A proven lower bound on the rank of H_k. H_-1 is empty, or the row of ones."""
    return counts.rank(k, counts.all_rows(k)) if k >= 0 else int(counts.data.offset)


def _is_open(counts: Counts, k: int) -> bool:
    """Whether rank G_k < m + rank H_{k-1}, by the proven ranks."""
    return _rank_G(counts, k) < counts.data.m + _rank_H(counts, k - 1)


class ProvenStep(Step):
    """A step under error bounds: its ranks are lower bounds, and there is no set to avoid."""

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
