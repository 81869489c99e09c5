"""OnlineExperiment(L, N) of Section 6. The comments give the lines of the paper's algorithm.

The paper keeps k from sample to sample; we count it up from 0 each time. A column that is new at
one depth is new at every greater one, so these are inputs that the paper allows. And since the data
alone fix k, the same rule completes any record, in the fewest further samples. Depth 0 is open
until the inputs so far span Q^m, which is lines 2-4; any input does for lines 7-11.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from ..data.record import Record
from ..identification.minimal import InconsistencyMonitor
from ..rational.numbers import Vector
from .levels import Candidates
from .plan import Plan
from .ranks import Ranks


@dataclass
class Shortest:
    ranks: Ranks
    candidates: Candidates
    watch: InconsistencyMonitor = field(default_factory=InconsistencyMonitor)

    def plan(self, data: Record) -> Plan | None:
        ranks = self.ranks.of(data)
        if not ranks.fit_bounds():  # The paper assumes that they do.
            return None
        k = 0
        while not ranks.is_open(k):  # 12: while rank G_k < m + rank H_{k-1}, take a sample
            if k == ranks.lag_bound():  # 5: stop at k = L^a_t
                return None
            k += 1  # 6
        # The paper also assumes that some minimal system fits.
        return None if self.watch.is_stuck(ranks.laws(), ranks.bounds, k) else Plan("design", k)

    def choose(self, data: Record, k: int) -> Vector:
        return next(self.ranks.of(data).outside(k, self.candidates(data)))  # 13: u(t) not in 𝒜_t
