"""The counts under a bound on the root mean square, where a floor can show more states than Q."""

from __future__ import annotations

from ...data.bounds import Bounds
from ...data.record import Record
from ...rational.decimals import root
from ...rational.numbers import ZERO, Number
from ..squares.floors import Floor, floors
from .counts import NOTHING, Count
from .ranks import ProvenRanks

_MOST_STATES = 60  # Floors come from matrices of limited size.


class RmsRanks(ProvenRanks):
    def _floor(self, states: int) -> Floor:
        found = None
        if states <= _MOST_STATES:
            found = floors(self.data, [states], self.errors[self.data.m :])
        return found[0] if found else Floor(ZERO, None)

    def floor(self, states: int) -> Number:
        mean = self._floor(states).squares / (len(self.data) * self.data.p)
        return max(root(mean, 3, up=False), super().floor(states))

    def costly_count(self, states: int, depth: int) -> Count:
        """The floor for fewer states is above the bound, so the true S has this rank or more."""
        squares, spectrum = self._floor(states - 1) if states else (ZERO, None)
        if spectrum is None or spectrum.depth < depth:
            return NOTHING
        allowed = len(self.data) * self.data.p
        if squares <= allowed:
            return NOTHING
        while spectrum.squares(states) > allowed:
            states += 1
        rank = self.data.full_rank(spectrum.depth, states) - len(spectrum.relations)
        return Count(states, spectrum.depth, (), rank, spectrum=spectrum)

    def fewest(self, known: Count = NOTHING, *, thorough: bool) -> Count:
        known = super().fewest(known, thorough=False)
        while known.states <= self.most and (more := self.costly_count(known.states + 1, 0)).states:
            known = more
        return (
            super().fewest(known, thorough=True) if thorough and known.states < self.most else known
        )


def proven_ranks(data: Record, bounds: Bounds) -> ProvenRanks:
    """For the kind of error bound that the record has."""
    return (RmsRanks if data.rms else ProvenRanks)(data, bounds)
