"""The lengths of the three methods of Section 8."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.bounds import Bounds, to_bounds
from ..data.excitation import excitation_length
from ..data.trajectory import from_samples, to_record
from ..errors import InputError
from ..rational.arrays import to_count


@dataclass(frozen=True)
class Lengths:
    """How many samples each method takes."""

    shortest: int
    fixed_depth: int
    persistent: int


def _bounds_for_sizes(
    m: int, lag: int, states: int, max_lag: int | None, max_states: int | None, p: int | None
) -> Bounds:
    """The bounds, checked against the sizes of a system that they must admit."""
    if max_states is None and max_lag is not None and p is None:
        raise InputError("give max_states, or p so that it can be taken as p * max_lag")
    to_count(m, "m", 1)
    bounds = to_bounds(max_lag, max_states, to_count(1 if p is None else p, "p", 1))
    if not min(to_count(states, "states"), 1) <= to_count(lag, "lag") <= states:
        raise InputError(f"no minimal system has lag {lag} and {states} states")
    if not bounds.admit(lag, states):
        raise InputError(f"a system with lag {lag} and {states} states is outside {bounds}")
    return bounds


def experiment_lengths(
    *,
    m: int,
    lag: int,
    states: int,
    max_lag: int | None = None,
    max_states: int | None = None,
    p: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> Lengths:
    """For a true system of these sizes.

    >>> experiment_lengths(m=80, lag=20, states=100, max_lag=100, max_states=150)
    Lengths(shortest=5850, fixed_depth=8280, persistent=20330)
    """
    bounds = _bounds_for_sizes(m, lag, states, max_lag, max_states, p)
    empty = to_record(from_samples(m, 1, ()), at_rest=at_rest, offset=offset)
    return Lengths(
        empty.full_length(bounds.depth(lag, states), states),
        empty.full_length(bounds.max_lag, states),
        excitation_length(m, bounds.excitation_order + empty.offset),
    )


def shortest_length(
    *,
    m: int,
    lag: int,
    states: int,
    max_lag: int | None = None,
    max_states: int | None = None,
    p: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> int:
    """T = L^a + (L^a + 1) m + n, for a true system of these sizes (Section 5).

    From rest it is L^a less, and about an unknown operating point one more.

    >>> shortest_length(m=2, lag=2, states=3, max_lag=4, max_states=4)
    14
    """
    return experiment_lengths(
        m=m,
        lag=lag,
        states=states,
        max_lag=max_lag,
        max_states=max_states,
        p=p,
        at_rest=at_rest,
        offset=offset,
    ).shortest
