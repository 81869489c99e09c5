"""The counts under a bound on the root mean square, where a floor can show more states than Q."""

from __future__ import annotations

from ...data.bounds import Bounds
from ...data.record import Record
from ...rational.decimals import root
from ...rational.numbers import ZERO, Number
from ..squares.floors import Floor, floors
from .counts import EMPTY_COUNT, Count
from .ranks import ProvenRanks

_MOST_STATES = 60  # Floors come from matrices of limited size.


class RmsRanks(ProvenRanks):
    """``ProvenRanks`` that also tries the floors on the sum of squares."""

    @property
    def _allowed_squares(self) -> int:
        """The largest sum of squared errors, each over its bound, of a system that fits."""
        return len(self.data) * self.data.p

    def _floor(self, states: int) -> Floor:
        """A sum of squares that no system with so many states goes below; 0 if none is proven."""
        scales = self.errors[self.data.m :]
        found = floors(self.data, [states], scales) if states <= _MOST_STATES else None
        return found[0] if found else Floor(ZERO, None)

    def floor(self, states: int) -> Number:
        mean = self._floor(states).squares / self._allowed_squares
        return max(root(mean, 3, up=False), super().floor(states))

    def sharper_count(self, states: int, depth: int) -> Count:
        """A count of so many states or more, at this depth or a greater one, or the empty one.

        If the floor for fewer states is above the bound, no such system fits.
        """
        squares, spectrum = self._floor(states - 1) if states else (ZERO, None)
        if spectrum is None or spectrum.depth < depth or squares <= self._allowed_squares:
            return EMPTY_COUNT
        while spectrum.squares(states) > self._allowed_squares:
            states += 1
        rank = self.data.full_rank(spectrum.depth, states) - len(spectrum.relations)
        return Count(states, spectrum.depth, (), rank, spectrum=spectrum)

    def fewest(self, known: Count = EMPTY_COUNT, *, thorough: bool) -> Count:
        known = super().fewest(known, thorough=False)
        while known.states <= self.most:
            more = self.sharper_count(known.states + 1, 0)
            if more is EMPTY_COUNT:
                break
            known = more
        if thorough and known.states < self.most:
            return super().fewest(known, thorough=True)
        return known


def proven_ranks(data: Record, bounds: Bounds) -> ProvenRanks:
    """The counts for the kind of error bound that the record has."""
    return (RmsRanks if data.rms else ProvenRanks)(data, bounds)
