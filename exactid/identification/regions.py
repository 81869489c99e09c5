"""For one data set: every (L, N) for which it is informative, and from which sample on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .. import progress
from ..data.bounds import Bounds, length_for_full_rank, to_bounds
from ..data.trajectory import Trajectory, check_trajectory
from ..errors import InputError
from ..rational.arrays import to_count
from ..search import first_true
from .informativity import Verdict, first_informative_length, smallest_realization
from .structure import Structure, find_structure

# For a map without bounds: where to look for a model, and how far past it to go.
_SEARCHED, _REACH, _MARGIN = Bounds(20, 40), 8, 2
_LARGEST_SIDE = 500


@dataclass(frozen=True)
class InformativityMap:
    """The verdict for every L <= ``max_lag`` and N <= ``max_states``.

    ``lag`` and ``states`` are ℓ_min and n_min, or None if they are off the map. H has full rank at
    depth ``lag + i`` from sample ``lengths[i]`` on, and at no greater depth on the map.
    """

    max_lag: int
    max_states: int
    lag: int | None
    states: int | None
    lengths: tuple[int, ...]
    controllable: bool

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
        if depth is not None and depth >= len(self.lengths):
            return Verdict.NOT_INFORMATIVE
        fits = depth is not None and self.controllable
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

    def __str__(self) -> str:
        marks = {Verdict.NOT_INFORMATIVE: ".", Verdict.INCONSISTENT: "x"}
        texts = [marks.get(c["verdict"]) or str(c["first_informative"]) for c in self.cells()]
        side = self.max_states + 1
        rows = [["L \\ N", *map(str, range(side))]]
        rows += [[str(L), *texts[L * side : (L + 1) * side]] for L in range(self.max_lag + 1)]
        width = max(len(text) for row in rows for text in row[1:]) + 2
        lines = [row[0].rjust(5) + "".join(text.rjust(width) for text in row[1:]) for row in rows]
        key = "number: informative from that many samples on   .: not informative   x: inconsistent"
        return "\n".join([*lines, key])


@progress.task("mapping")
def informativity_map(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> InformativityMap:
    """Map the verdicts up to the given bounds.

    Without bounds it reaches just past the corner of the informative region, whose two arms then go
    on for ever. On long records that corner is far out, and the map ends a little above ℓ_min.
    """
    check_trajectory(data)
    if max_lag is None and max_states is None:
        structure, bounds = find_structure(data, _SEARCHED), Bounds(_REACH, _REACH)
        if structure.fits(_SEARCHED):
            deepest = structure.first_open_depth(0, structure.lag + _REACH) - 1
            lag = max(structure.lag, deepest) + _MARGIN
            bounds = Bounds(lag, lag + structure.states - structure.lag)
    else:
        bounds = to_bounds(max_lag, max_states, data.p)
        structure = find_structure(data, bounds)
    size = bounds.max_lag, bounds.max_states
    to_count(max(size), "the side of the map (set by max_lag and max_states)", most=_LARGEST_SIDE)
    if not structure.fits(bounds):
        return InformativityMap(*size, None, None, (), False)
    closed = structure.first_open_depth(0, bounds.depth(structure.lag, structure.states))
    lengths = tuple(_first_full(structure, depth) for depth in range(structure.lag, closed))
    controllable = bool(lengths) and smallest_realization(structure).system.is_controllable
    return InformativityMap(*size, structure.lag, structure.states, lengths, controllable)


def _first_full(structure: Structure, depth: int) -> int:
    data = structure.data

    def is_full(length: int) -> bool:
        return Structure(data[:length], structure.degrees, ()).H(depth).has_full_row_rank()

    return first_true(is_full, length_for_full_rank(data.m, depth, structure.states), len(data))


@progress.task("searching")
def first_informative(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> int | None:
    """The least t for which ``data[:t]`` is informative, or None. Later samples may still clash."""
    check_trajectory(data)
    return first_informative_length(data, to_bounds(max_lag, max_states, data.p))
