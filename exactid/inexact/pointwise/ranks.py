"""The counts that a verdict needs: the fewest states, a bound on the lag, and full rank."""

from __future__ import annotations

from operator import attrgetter

from ...data.bounds import Bounds
from ...data.record import Record
from ...rational.numbers import ZERO, Number
from ..search.structure import Degrees, structures
from .counts import EMPTY_COUNT, Count, Counts
from .error_floors import error_floors
from .weights import weighted_columns


class ProvenRanks(Counts):
    """What the counts prove about the systems within the bounds L and N that fit a record."""

    def __init__(self, data: Record, bounds: Bounds) -> None:
        super().__init__(data)
        self.bounds = bounds
        self.most = min(bounds.max_states, data.p * bounds.max_lag)  # states of a minimal system
        self._structures: dict[int, list[Degrees]] = {}

    def structures(self, states: int) -> list[Degrees]:
        """Guesses at how so many states are shared among the outputs, the likeliest first."""
        if states not in self._structures:
            self._structures[states] = structures(self, states, self.bounds.max_lag)
        return self._structures[states]

    def count_for(self, states: int, depth: int) -> Count:
        """A count at this depth that shows so many states, or else the highest one found.

        Just enough rows are tried before all: they carry less error, and are quicker to check.
        """
        counts = []
        for degrees in [*self.structures(states), (depth + 1,) * self.data.p]:
            counts.append(self.count(depth, self.data.rows(depth, degrees)))
            if counts[-1].states >= states:
                break
        return max(counts, key=attrgetter("states"))

    def sharper_count(self, states: int, depth: int) -> Count:
        """A count of so many states on the columns that show most, or the empty one. It is slow."""
        rows = self.data.rows(depth, self.structures(states)[0])
        enough = len(rows) == self.data.full_rank(depth, states) < len(self.data.ends(depth))
        if enough and (columns := weighted_columns(self, depth, rows)):
            return Count(states, depth, tuple(rows), len(rows), columns)
        return EMPTY_COUNT

    def fewest(self, known: Count = EMPTY_COUNT, *, thorough: bool) -> Count:
        """The count that shows the most states, which are the fewest that a system can fit with.

        Unless ``thorough``, it takes all rows and stops at the first depth that shows nothing new.
        """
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
            found = self._count_at_lag(known.states + 1)
            if found.states <= known.states:
                break
            known = found
        return known

    def _count_at_lag(self, states: int) -> Count:
        """The best count at the least depths that could show so many states."""
        depths = [max(degrees) - 1 for degrees in self.structures(states)]
        found = max((self.count_for(states, depth) for depth in depths), key=attrgetter("states"))
        return found if found.states >= states else self.sharper_count(states, depths[0])

    def floor(self, states: int) -> Number:
        """A multiple of the outputs' bounds within which no system with so many states fits."""
        return error_floors(self, [states])[0][0] if any(self.errors[self.data.m :]) else ZERO

    def beyond_inputs(self, count: Count) -> int:
        """The rank shown, less the number of input rows. H has full rank if this reaches n."""
        return count.rank - self.data.full_rank(count.depth, 0)

    def lag_bound(self, states: int) -> tuple[int, Count]:
        """A bound on the lag of every system of this size that fits, and the count that shows it.

        Each depth past that of a count shows at least one more state, until all are seen.
        """
        lag, witness = min(states, self.bounds.max_lag), EMPTY_COUNT
        for depth in range(lag):
            if depth + 1 < lag:
                count = self.count_for(states, depth)
                if (bound := depth + 1 + states - count.states) < lag:
                    lag, witness = bound, count
        return lag, witness

    def full_rank_from(self, states: int, depth: int) -> Count:
        """A count that shows full rank at this depth or a greater one, or else the empty one."""
        for k in [depth, *(k for k in self.depths(self.most) if k > depth)]:
            if self.falls_short(k, states, exact_inputs=True):
                break
            if self.beyond_inputs(count := self.count_for(states, k)) >= states:
                return count
        return self.sharper_count(states, depth)

    def least_depth(self, states: int) -> int:
        """The least L^a that data with n_min = ``states`` can have: their lag is n / p or more."""
        least_lag = -(-states // self.data.p)  # rounded up
        return self.bounds.depth(least_lag, states)

    def falls_short(self, depth: int, states: int, *, exact_inputs: bool) -> bool:
        """Whether H lacks the columns for Theorem 4, or the inputs, if exact, lack the rank."""
        if len(self.data.ends(depth)) < self.data.full_rank(depth, states):
            return True
        rows = self.input_rows(depth)
        return exact_inputs and self.gram(depth, rows).rank() < len(rows)

    @property
    def lacks_columns(self) -> bool:
        """Whether the record is too short for Theorem 4, whatever its samples are."""
        orders = range(self.most + 1)
        return all(self.falls_short(self.least_depth(n), n, exact_inputs=False) for n in orders)

    def always_falls_short(self, fewest: int) -> bool:
        """Whether all data within the error bounds fail Theorem 4, if n_min >= ``fewest``."""
        orders, exact = range(fewest, self.most + 1), not any(self.errors[: self.data.m])
        return all(self.falls_short(self.least_depth(n), n, exact_inputs=exact) for n in orders)
