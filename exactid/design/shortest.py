"""OnlineExperiment(L, N) of Section 6. The comments give the lines of the paper's algorithm.

The paper keeps k from sample to sample; we count it up from 0 each time. A column that is new at
one depth is new at every greater one, so these are inputs that the paper allows. And since the data
alone fix k, the same rule completes any record, in the fewest further samples. Depth 0 is open
until the inputs so far span Q^m, which is lines 2-4; any input does for lines 7-11.

For a horizon the same loop goes on past L^a_t, to the depth of the horizon's windows.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from ..data.record import Record
from ..identification.informativity import Verdict
from ..identification.minimal import InconsistencyMonitor
from ..rational.numbers import Vector
from .levels import Candidates
from .plan import Plan
from .ranks import Ranks


@dataclass
class Shortest:
    """Raise the rank of G at the first depth where an input can."""

    ranks: Ranks
    candidates: Candidates
    _monitor: InconsistencyMonitor = field(default_factory=InconsistencyMonitor)
    _informative: tuple[int, ...] | None = None  # the degrees of laws that have met Theorem 4

    def plan(self, data: Record) -> Plan | None:
        ranks = self.ranks.of(data)
        if not ranks.fit_bounds():  # The paper assumes that they do.
            return None
        k = 0
        while not ranks.is_open(k):  # 12: while rank G_k < m + rank H_{k-1}, take a sample
            if k == ranks.last_depth():  # 5: stop at k = L^a_t
                return None
            k += 1  # 6
        return None if self._is_inconsistent(k) else Plan("design", k)

    def _is_inconsistent(self, first_open: int) -> bool:
        """Whether no minimal system within the bounds fits, which the paper also assumes away."""
        ranks, laws = self.ranks, self.ranks.laws()
        if not ranks.lag_bound() < first_open <= ranks.last_depth():
            return self._monitor.is_stuck(laws, ranks.bounds, first_open)
        # Only the horizon is left. The verdict now stands until a law breaks.
        if laws.degrees != self._informative and ranks.assessment().verdict is Verdict.INFORMATIVE:
            self._informative = laws.degrees
        return laws.degrees != self._informative

    def choose(self, data: Record, k: int) -> Vector:
        return next(self.ranks.of(data).outside(k, self.candidates(data)))  # 13: u(t) not in 𝒜_t
