"""For one data set: every (L, N) for which it is informative, and from which sample on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..data.bounds import Bounds, to_bounds
from ..data.trajectory import Data, to_record
from ..errors import InputError
from ..identification.informativity import (
    Verdict,
    assess_exact,
    first_informative_length,
    theorem_4,
)
from ..identification.minimal import minimal_degrees
from ..identification.shortest_laws import ShortestLaws, shortest_laws
from ..rational.arrays import to_count
from ..support import progress
from ..support.bisection import first_true
from ..support.values import Displayed
from .report import warn_of_rounding

# For a map without bounds: where to look for a model, and how far past it to go.
_SEARCHED, _REACH, _MARGIN = Bounds(20, 40), 8, 2
_LARGEST_SIDE = 500


@dataclass(frozen=True)
class InformativityMap(Displayed):
    """The verdict for every L <= ``max_lag`` and N <= ``max_states``.

    ``lag`` and ``states`` are ℓ_min and n_min, or None if they are off the map. H has full rank at
    depth ``lag + i`` from sample ``lengths[i]`` on, and at no greater depth on the map. Where
    a minimal system needs a greater lag or more states than that, ``minimal`` holds both.
    """

    max_lag: int
    max_states: int
    lag: int | None
    states: int | None
    lengths: tuple[int, ...]
    controllable: bool
    minimal: tuple[int, int] = (0, 0)

    def _depth(self, max_lag: int, max_states: int) -> int | None:
        """How far L^a lies above the lag, or None where the bounds are too tight."""
        if not (0 <= max_lag <= self.max_lag and 0 <= max_states <= self.max_states):
            raise InputError(f"the map ends at L = {self.max_lag}, N = {self.max_states}")
        bounds = Bounds(max_lag, max_states)
        if self.lag is None or self.states is None or not bounds.admit(self.lag, self.states):
            return None
        return bounds.depth(self.lag, self.states) - self.lag

    def verdict(self, *, max_lag: int, max_states: int) -> Verdict:
        depth = self._depth(max_lag, max_states)
        if (
            depth is not None
            and depth >= len(self.lengths)
            and Bounds(max_lag, max_states).admit(*self.minimal)
        ):
            return Verdict.NOT_INFORMATIVE
        fits = depth is not None and depth < len(self.lengths) and self.controllable
        return Verdict.INFORMATIVE if fits else Verdict.INCONSISTENT

    def first_informative(self, *, max_lag: int, max_states: int) -> int | None:
        """Where the data are informative: how many of their samples it takes."""
        depth = self._depth(max_lag, max_states)
        if depth is None or depth >= len(self.lengths) or not self.controllable:
            return None
        return self.lengths[depth]

    def cells(self) -> list[dict[str, Any]]:
        grid = [
            {"max_lag": L, "max_states": N}
            for L in range(self.max_lag + 1)
            for N in range(self.max_states + 1)
        ]
        return [
            {**at, "verdict": self.verdict(**at), "first_informative": self.first_informative(**at)}
            for at in grid
        ]


@progress.task("mapping")
def informativity_map(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> InformativityMap:
    """Map the verdicts up to the given bounds.

    Without bounds it reaches just past the corner of the informative region, whose two arms then go
    on for ever. On long records that corner is far out, and the map ends a little above ℓ_min.
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    if max_lag is None and max_states is None:
        laws, bounds = shortest_laws(record, _SEARCHED), Bounds(_REACH, _REACH)
        if laws.fits(_SEARCHED):
            deepest = laws.first_open_depth(0, laws.lag + _REACH) - 1
            lag = max(laws.lag, deepest) + _MARGIN
            bounds = Bounds(lag, lag + laws.states - laws.lag)
    else:
        bounds = to_bounds(max_lag, max_states, record.p)
        laws = shortest_laws(record, bounds)
    size = bounds.max_lag, bounds.max_states
    to_count(max(size), "the side of the map (set by max_lag and max_states)", most=_LARGEST_SIDE)
    tightest = Bounds(laws.lag, laws.states) if laws.fits(bounds) else bounds
    warn_of_rounding(theorem_4(laws, tightest))
    if not laws.fits(bounds):
        return InformativityMap(*size, None, None, (), False)
    closed = laws.first_open_depth(0, bounds.depth(laws.lag, laws.states))
    lengths = tuple(_first_full(laws, depth) for depth in range(laws.lag, closed))
    controllable = bool(lengths) and laws.smallest_model().space.is_controllable
    degrees = minimal_degrees(laws, bounds) or [max(size) + 1]
    least = (max(degrees), sum(degrees)) if sum(degrees) > laws.states else (0, 0)
    return InformativityMap(*size, laws.lag, laws.states, lengths, controllable, least)


def _first_full(laws: ShortestLaws, depth: int) -> int:
    data = laws.data

    def is_full(length: int) -> bool:
        return ShortestLaws(data.prefix(length), laws.degrees, ()).H(depth).has_full_row_rank()

    return first_true(is_full, data.prefix(0).full_length(depth, laws.states), len(data))


@progress.task("searching")
def first_informative(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> int | None:
    """The least t for which ``data[:t]`` is informative, or None. Later samples may still clash."""
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    warn_of_rounding(assess_exact(record, bounds))
    return first_informative_length(record, bounds)
