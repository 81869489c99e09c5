"""The lengths of the three methods of Section 8, and the offline input of the fundamental lemma."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..data.bounds import Bounds, length_for_full_rank, to_bounds
from ..data.excitation import excitation_length
from ..data.trajectory import Samples, extended, from_samples, samples_of
from ..errors import InputError
from ..limits import MAX_BOUND, MAX_CHANNELS, check_matrix_size
from ..rational import matrices
from ..rational.arrays import to_count
from ..rational.numbers import ZERO, Floats, Vector, to_fractions
from .levels import SMALL, Levels, candidates, to_levels
from .planner import GuidedPlanner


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
) -> Lengths:
    """For a true system of these sizes.

    >>> experiment_lengths(m=80, lag=20, states=100, max_lag=100, max_states=150)
    Lengths(shortest=5850, fixed_depth=8280, persistent=20330)
    """
    bounds = _bounds_for_sizes(m, lag, states, max_lag, max_states, p)
    return Lengths(
        length_for_full_rank(m, bounds.depth(lag, states), states),
        length_for_full_rank(m, bounds.max_lag, states),
        excitation_length(m, bounds.excitation_order),
    )


def shortest_length(
    *,
    m: int,
    lag: int,
    states: int,
    max_lag: int | None = None,
    max_states: int | None = None,
    p: int | None = None,
) -> int:
    """T = L^a + (L^a + 1) m + n, for a true system of these sizes (Section 5).

    >>> shortest_length(m=2, lag=2, states=3, max_lag=4, max_states=4)
    14
    """
    return experiment_lengths(
        m=m, lag=lag, states=states, max_lag=max_lag, max_states=max_states, p=p
    ).shortest


def persistent_input(
    *, m: int, order: int, levels: Any = None, floats: Floats = "decimal"
) -> Samples:
    """A shortest input that is persistently exciting of this order."""
    m, order = to_count(m, "m", 1, MAX_CHANNELS), to_count(order, "order", 1, 2 * MAX_BOUND + 1)
    allowed = None if levels is None else to_levels(levels, m, floats, SMALL)
    return tuple(map(to_fractions, offline_input(m, order, allowed, None)))


def offline_input(m: int, order: int, levels: Levels | None, seed: int | None) -> list[Vector]:
    length = excitation_length(m, order)
    check_matrix_size(m, length)
    if levels is None:
        # An impulse on channel j at time (j + 1) * order - 1 makes H(u) a permutation matrix.
        inputs = [(ZERO,) * m] * length
        for j in range(m):
            inputs[(j + 1) * order - 1] = matrices.unit(m, j)
        return inputs
    # With a silent output, rank G is rank H(u): the fixed-depth design makes it square and full.
    data, planner = from_samples(m, 1, []), GuidedPlanner(Bounds(order - 1, 0), True, m, 1)
    while (depth := planner.depth(data)) is not None:
        u = planner.choose(data, depth, list(candidates(levels, len(data), seed)))
        data = extended(data, (*u, ZERO))
    return [sample[:m] for sample in samples_of(data)]
