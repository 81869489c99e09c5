"""The counts that a verdict needs: the fewest states, a bound on the lag, and full rank."""

from __future__ import annotations

from operator import attrgetter

from ...data.bounds import Bounds
from ...data.record import Record
from ...rational.numbers import ZERO, Number
from ..search.structure import structures
from .counts import NOTHING, Count, Counts
from .error_floors import error_floors
from .weights import telling_columns


class ProvenRanks(Counts):
    """The counts that a verdict needs, within the bounds."""

    def __init__(self, data: Record, bounds: Bounds) -> None:
        super().__init__(data)
        self.bounds = bounds
        self.most = min(bounds.max_states, data.p * bounds.max_lag)
        self._structures: dict[int, list[tuple[int, ...]]] = {}

    def structures(self, states: int) -> list[tuple[int, ...]]:
        if states not in self._structures:
            self._structures[states] = structures(self, states, self.bounds.max_lag)
        return self._structures[states]

    def shown(self, states: int, depth: int) -> Count:
        """Just enough rows for so many states add less error than all, and are quicker to check."""
        best = NOTHING
        for degrees in [*self.structures(states), (depth + 1,) * self.data.p]:
            if best is NOTHING or best.states < states:
                count = self.count(depth, self.data.rows(depth, degrees))
                best = count if best is NOTHING or count.states > best.states else best
        return best

    def costly_count(self, states: int, depth: int) -> Count:
        """Just enough rows for so many states, on the columns that show most."""
        rows = self.data.rows(depth, self.structures(states)[0])
        enough = len(rows) == self.data.full_rank(depth, states) < len(self.data.ends(depth))
        if enough and (columns := telling_columns(self, depth, rows)):
            return Count(states, depth, tuple(rows), len(rows), columns)
        return NOTHING

    def fewest(self, known: Count = NOTHING, *, thorough: bool) -> Count:
        """Unless ``thorough``, stop at the first depth that shows nothing new."""
        for depth in self.depths(self.most):
            room = len(self.data.ends(depth)) - self.input_rank(depth)
            found = self.count(depth) if room > known.states else known
            if found.states > known.states:
                known = found
            elif depth and not thorough:
                break
            if known.states > self.most:
                return known
        while thorough and known.states < self.most:
            wanted = known.states + 1
            found = max(
                (self.shown(wanted, max(d) - 1) for d in self.structures(wanted)),
                key=attrgetter("states"),
            )
            if found.states < wanted:
                lag = max(self.structures(wanted)[0])
                found = self.costly_count(wanted, lag - 1)
            if found.states < wanted:
                break
            known = found
        return known

    def floor(self, states: int) -> Number:
        """With the outputs' bounds times this, no system with so many states fits."""
        return error_floors(self, [states])[0][0] if any(self.errors[self.data.m :]) else ZERO

    def beyond_inputs(self, count: Count) -> int:
        """The rank shown, less the number of input rows. It needs no rank of the inputs."""
        return count.rank - self.data.full_rank(count.depth, 0)

    def lag_bound(self, states: int) -> tuple[int, Count]:
        """For every system of this size that fits: each further shift shows one more state."""
        lag, witness = min(states, self.bounds.max_lag), NOTHING
        for depth in range(lag):
            if depth + 1 < lag:
                count = self.shown(states, depth)
                if (bound := depth + 1 + states - count.states) < lag:
                    lag, witness = bound, count
        return lag, witness

    def full_rank_from(self, states: int, depth: int) -> Count:
        """Full rank at this depth or a greater one; failing that, nothing."""
        for k in [depth, *(k for k in self.depths(self.most) if k > depth)]:
            if self.falls_short(k, states, exact_inputs=True):
                break
            if self.beyond_inputs(count := self.shown(states, k)) >= states:
                return count
        return self.costly_count(states, depth)

    def falls_short(self, depth: int, states: int, exact_inputs: bool) -> bool:
        """Whether H lacks the columns, or the recorded input the rank, for Theorem 4."""
        data = self.data
        if len(data.ends(depth)) < data.full_rank(depth, states):
            return True
        rows = self.input_rows(depth)
        return exact_inputs and self.gram(depth, rows).rank() < len(rows)

    @property
    def lacks_columns(self) -> bool:
        """Whether the record is too short for Theorem 4, whatever its samples are."""
        data = self.data
        depths = (self.bounds.depth(-(-n // data.p), n) for n in range(self.most + 1))
        return all(len(data.ends(k)) < data.full_rank(k, n) for n, k in enumerate(depths))

    def always_falls_short(self, fewest: int) -> bool:
        """Whether all data within the bounds fall short, whatever their n_min."""
        exact = not any(self.errors[: self.data.m])
        return all(
            self.falls_short(self.bounds.depth(-(-n // self.data.p), n), n, exact)
            for n in range(fewest, self.most + 1)
        )
