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
    """The verdict on one data set for every pair of bounds (L, N) up to a corner.

    ``informativity_map`` makes one. It prints as a table, and ``plot_map`` draws it.

    Attributes
    ----------
    max_lag, max_states : int
        Where the map ends.
    lag, states : int or None
        The shortest lag and the fewest states that explain the data; None if they are off the map.
    lengths : tuple of int
        H has the rank of Theorem 4 at depth ``lag + i`` from ``lengths[i]`` samples on, and at no
        greater depth on the map.
    controllable : bool
        Whether ``lengths`` has an entry, and the smallest system that explains the data is
        controllable. If not, no square is informative.
    minimal : tuple of two int
        The lag and the states that a minimal system needs, if that is more; else (0, 0).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> found = ei.informativity_map(data, max_states=2)
    >>> [found.verdict(max_lag=n, max_states=n).value for n in range(3)]
    ['inconsistent', 'informative', 'not_informative']
    """

    max_lag: int
    max_states: int
    lag: int | None
    states: int | None
    lengths: tuple[int, ...]
    controllable: bool
    minimal: tuple[int, int] = (0, 0)

    def _depth_above_lag(self, bounds: Bounds) -> int | None:
        """How far L^a lies above the lag, or None where the bounds are too tight."""
        if not (0 <= bounds.max_lag <= self.max_lag and 0 <= bounds.max_states <= self.max_states):
            raise InputError(f"the map ends at L = {self.max_lag}, N = {self.max_states}")
        if self.lag is None or self.states is None or not bounds.admit(self.lag, self.states):
            return None
        return bounds.depth(self.lag, self.states) - self.lag

    def verdict(self, *, max_lag: int, max_states: int) -> Verdict:
        """The verdict of ``certify`` for one square of the map.

        Parameters
        ----------
        max_lag, max_states : int
            The bounds L and N.

        Returns
        -------
        Verdict

        Raises
        ------
        InputError
            If the square is off the map.
        """
        bounds = Bounds(max_lag, max_states)
        above = self._depth_above_lag(bounds)
        if above is None:
            return Verdict.INCONSISTENT
        if above < len(self.lengths):
            return Verdict.INFORMATIVE if self.controllable else Verdict.INCONSISTENT
        return Verdict.NOT_INFORMATIVE if bounds.admit(*self.minimal) else Verdict.INCONSISTENT

    def first_informative(self, *, max_lag: int, max_states: int) -> int | None:
        """How many of the samples it takes for one square of the map to be informative.

        Parameters
        ----------
        max_lag, max_states : int
            The bounds L and N.

        Returns
        -------
        int or None
            None if the whole of the data is not informative there.

        Raises
        ------
        InputError
            If the square is off the map.
        """
        above = self._depth_above_lag(Bounds(max_lag, max_states))
        if above is None or above >= len(self.lengths) or not self.controllable:
            return None
        return self.lengths[above]

    def cells(self) -> list[dict[str, Any]]:
        """Every square of the map, row by row in L.

        Returns
        -------
        list of dict
            Each has ``max_lag``, ``max_states``, ``verdict`` and ``first_informative``.
        """
        grid = [
            {"max_lag": L, "max_states": N}
            for L in range(self.max_lag + 1)
            for N in range(self.max_states + 1)
        ]
        return [
            {**at, "verdict": self.verdict(**at), "first_informative": self.first_informative(**at)}
            for at in grid
        ]

    def as_dict(self) -> dict[str, Any]:
        """The map as ``exactid map --json`` prints it.

        Returns
        -------
        dict
            ``lag``, ``states`` and ``cells``.
        """
        return {"lag": self.lag, "states": self.states, "cells": self.cells()}


@progress.task("mapping")
def informativity_map(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> InformativityMap:
    """Decide for which bounds exact data are informative, and from which sample on.

    Without bounds, the map reaches just past the corner of the informative region, whose two arms
    then go on for ever. On long records that corner is far out, and the map ends a little above
    the shortest lag.

    Parameters
    ----------
    data
    max_lag, max_states : int, optional
        Where the map ends, at 500 at most. One is enough, as for ``certify``.
    at_rest
    offset

    Returns
    -------
    InformativityMap

    Raises
    ------
    InputError
        If the map would be too large.

    Warns
    -----
    ExactidWarning
        If the outputs look rounded.

    References
    ----------
    Theorem 4 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2, 0, 1])
    >>> ei.informativity_map(data, max_states=3).first_informative(max_lag=2, max_states=2)
    6
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    if max_lag is None and max_states is None:
        laws = shortest_laws(record, _SEARCHED)
        bounds = _past_the_corner(laws)
    else:
        bounds = to_bounds(max_lag, max_states, record.p)
        laws = shortest_laws(record, bounds)
    size = bounds.max_lag, bounds.max_states
    to_count(max(size), "the side of the map (set by max_lag and max_states)", most=_LARGEST_SIDE)
    tightest = Bounds(laws.lag, laws.states) if laws.fits(bounds) else bounds
    warn_of_rounding(theorem_4(laws, tightest))
    if not laws.fits(bounds):
        return InformativityMap(*size, None, None, (), False)
    open_depth = laws.first_open_depth(0, bounds.depth(laws.lag, laws.states))
    lengths = tuple(_first_full(laws, depth) for depth in range(laws.lag, open_depth))
    controllable = bool(lengths) and laws.smallest_model().space.is_controllable
    degrees = minimal_degrees(laws, bounds) or [max(size) + 1]  # or else off the map
    minimal = (max(degrees), sum(degrees)) if sum(degrees) > laws.states else (0, 0)
    return InformativityMap(*size, laws.lag, laws.states, lengths, controllable, minimal)


def _past_the_corner(laws: ShortestLaws) -> Bounds:
    """Where a map ends if the user has not said."""
    if not laws.fits(_SEARCHED):
        return Bounds(_REACH, _REACH)
    deepest_full = laws.first_open_depth(0, laws.lag + _REACH) - 1
    lag = max(laws.lag, deepest_full) + _MARGIN
    return Bounds(lag, lag + laws.states - laws.lag)


def _first_full(laws: ShortestLaws, depth: int) -> int:
    """The fewest of the samples with which H has the rank of Theorem 4 at this depth."""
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
    """Find how many of the first samples of exact data it takes to be informative.

    Later samples may still contradict the bounds; ``certify`` judges the whole.

    Parameters
    ----------
    data
    max_lag
    max_states
    at_rest
    offset

    Returns
    -------
    int or None
        The least t for which the first t samples, counted through all runs, are informative.
        None if there is none.

    Raises
    ------
    InputError
        If neither bound is given.

    Warns
    -----
    ExactidWarning
        If the outputs look rounded.

    References
    ----------
    Theorem 4 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> ei.first_informative(ei.examples.by_hand.simulate([1, 0, -1, 2, 0, 1]), max_states=1)
    4
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    warn_of_rounding(assess_exact(record, bounds))
    return first_informative_length(record, bounds)
