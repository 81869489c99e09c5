"""How many samples each of the three methods of Section 8 takes, by formula."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from ..data.bounds import Bounds, to_bounds
from ..data.excitation import excitation_length
from ..data.trajectory import from_samples, to_record
from ..errors import InputError
from ..rational.arrays import to_count
from ..reports.horizon import to_horizon
from .plan import horizon_depth, reaching


@dataclass(frozen=True)
class Lengths:
    """How many samples each method takes. With a horizon h, L^a and L are at least h - 1 here.

    Attributes
    ----------
    shortest : int
        The paper's online experiment: L^a + (L^a + 1) m + n.
    fixed_depth : int
        Online design at depth L (van Waarde, 2021): L + (L + 1) m + n.
    persistent : int
        A persistently exciting input of order N + L + 1: (m + 1) (N + L + 1) - 1.

    References
    ----------
    Section 8 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.experiment_lengths(m=2, lag=2, states=3, max_states=4)
    Lengths(shortest=14, fixed_depth=17, persistent=26)
    """

    shortest: int
    fixed_depth: int
    persistent: int

    def as_dict(self) -> dict[str, int]:
        """The lengths as plain values.

        Returns
        -------
        dict
            The attributes, as under "lengths" in ``exactid paper --json``.
        """
        return asdict(self)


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
    horizon: int | None = None,
) -> Lengths:
    """How many samples each of the three methods takes on a true system of these sizes.

    Parameters
    ----------
    m : int
        The number of inputs.
    lag, states : int
        Those of the true minimal system.
    max_lag
    max_states
    p : int, optional
        The number of outputs. It is needed only if ``max_states`` is left out.
    at_rest
    offset
    horizon : int, optional
        The record's Hankel matrix is also to span all windows of this many samples.

    Returns
    -------
    Lengths
        With ``shortest``, ``fixed_depth`` and ``persistent``.

    Raises
    ------
    InputError
        If no minimal system within the bounds has these sizes.

    References
    ----------
    Section 8 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.experiment_lengths(m=80, lag=20, states=100, max_lag=100, max_states=150)
    Lengths(shortest=5850, fixed_depth=8280, persistent=20330)
    """
    bounds = _bounds_for_sizes(m, lag, states, max_lag, max_states, p)
    empty = to_record(from_samples(m, 1, ()), at_rest=at_rest, offset=offset)
    horizon = to_horizon(horizon)
    deepest = reaching(bounds, horizon)
    return Lengths(
        empty.full_length(max(bounds.depth(lag, states), horizon_depth(horizon)), states),
        empty.full_length(deepest.max_lag, states),
        excitation_length(m, deepest.excitation_order + empty.offset),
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
    horizon: int | None = None,
) -> int:
    """The fewest samples that determine a true system of these sizes.

    ::

        T = k + (k + 1) m + n,    where k = L^a = min(L, N - n + lag)

    From rest it is k less, and about an unknown operating point one more. With a horizon, k is
    at least ``horizon - 1``.

    Parameters
    ----------
    m : int
        The number of inputs.
    lag, states : int
        Those of the true minimal system.
    max_lag
    max_states
    p : int, optional
        The number of outputs. It is needed only if ``max_states`` is left out.
    at_rest
    offset
    horizon : int, optional
        The record's Hankel matrix is also to span all windows of this many samples.

    Returns
    -------
    int
        T, the length of the online experiment.

    Raises
    ------
    InputError
        If no minimal system within the bounds has these sizes.

    References
    ----------
    Section 5 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.shortest_length(m=2, lag=2, states=3, max_states=4)
    14
    >>> ei.shortest_length(m=2, lag=2, states=3, max_states=4, horizon=12)
    38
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
        horizon=horizon,
    ).shortest
