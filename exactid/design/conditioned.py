"""The online experiment for outputs with error bounds.

It is the paper's loop, with the counts of Q for the ranks. An input that merely avoids the affine
set may raise a rank by less than the errors hide, so we take the one that adds most volume to G.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..data.bounds import Bounds
from ..data.excitation import excitation_length, excites
from ..data.record import Record
from ..identification.bounded.decimals import TEN
from ..identification.bounded.errors import Stated
from ..identification.bounded.ranks import Ranks
from ..identification.bounded.verdict import assess_bounded
from ..identification.informativity import Verdict, assess
from ..rational import matrices
from ..rational.numbers import ZERO, Number, Vector
from .levels import Candidates
from .plan import Plan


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
    _ranks: Ranks | None = None

    def ranks(self, data: Record) -> Ranks:
        if self._ranks is None or len(self._ranks.data) != len(data):
            self._ranks = Ranks(self.stated.on(data, self.bounds), self.bounds)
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
        if ranks.beyond_inputs(ranks.fullest(n, depth)) >= n:
            judge = assess_bounded if any(ranks.errors) else assess
            if judge(ranks.data, bounds).verdict in (Verdict.INFORMATIVE, Verdict.INCONSISTENT):
                return None
        return Plan("design", next((k for k in range(depth) if _is_open(ranks, k)), depth))

    def choose(self, data: Record, k: int) -> Vector:
        best = next(self.candidates(data))
        if k > len(data.runs[-1]) and not data.at_rest:  # The sample completes no window.
            return best
        ranks, rows = self.ranks(data), data.rows(k, [k] * data.p)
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


def _is_open(ranks: Ranks, k: int) -> bool:
    """rank G_k < m + rank H_{k-1}, as far as the counts show."""
    data = ranks.data
    shallower = ranks.rank(k - 1, ranks.all_rows(k - 1)) if k else data.offset
    return ranks.rank(k, data.rows(k, [k] * data.p)) < data.m + shallower
