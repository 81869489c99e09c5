"""The fundamental lemma (Proposition 1), and the Hankel matrix used in place of a model."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain

from ..data.bounds import to_bounds
from ..data.excitation import excites
from ..data.hankel import Hankel, paper_hankel
from ..data.record import ONES, Record
from ..data.trajectory import Data, Trajectory, from_record, from_samples, to_record
from ..errors import ExactidCaution, InputError, UndeterminedError
from ..identification.informativity import Verdict
from ..identification.quantities import rank_H
from ..identification.shortest_laws import laws_to_depth
from ..rational import matrices
from ..rational.arrays import ArrayLike, to_rows
from ..rational.matrices import Matrix
from ..rational.numbers import ONE, ZERO, Floats, dot, primitive, to_fractions
from .report import Report, certify, exact_only, warn_of_rounding


def _consistent(report: Report) -> Report:
    """The report, unless no system within the bounds explains its data."""
    if report.verdict is Verdict.INCONSISTENT:
        raise exact_only(report)
    warn_of_rounding(report._found)
    return report


def _with_same_channels(data: Data, other: Trajectory, name: str) -> Record:
    """The samples of ``other``, which must have the channels of the data."""
    ours, theirs = to_record(data), to_record(other, name)
    if (theirs.m, theirs.p) != (ours.m, ours.p):
        raise InputError(
            f"{name} has m = {other.m}, p = {other.p}, but the data have m = {ours.m}, p = {ours.p}"
        )
    return theirs


def states_from_rank(
    data: Data, *, max_lag: int | None = None, max_states: int | None = None
) -> int:
    """The number of states, from one rank, for an input that excites of order N + L + 1::

        n = rank H_L - (L + 1) m

    Parameters
    ----------
    data
    max_lag
    max_states

    Returns
    -------
    int
        The number of states of the minimal system that made the data.

    Raises
    ------
    UndeterminedError
        If the input is not persistently exciting of that order. ``certify`` needs less.
    VerdictError
        If no system within the bounds explains the data.

    References
    ----------
    Proposition 1 of the paper, arXiv:2407.12509.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.paper.simulate(ei.persistent_input(m=2, order=9))
    >>> len(data), ei.states_from_rank(data, max_states=4)
    (26, 3)
    """
    record = to_record(data)
    data = from_record(record)
    bounds = to_bounds(max_lag, max_states, record.p)
    if not excites(record, bounds.excitation_order):
        raise UndeterminedError(
            f"the input is not persistently exciting of order N + L + 1 = "
            f"{bounds.excitation_order}, so Proposition 1 does not apply; certify needs less"
        )
    _consistent(certify(data, max_lag=max_lag, max_states=max_states))
    return rank_H(data, bounds.max_lag) - record.full_rank(bounds.max_lag, 0)


@dataclass(frozen=True)
class Combination:
    """The answer of ``column_combination``. It is true if the window is a combination of columns.

    The window w stacks its outputs on its inputs, as the columns of H do. An obstacle shows that w
    is no combination. It shows that the system cannot produce w only if ``spans_horizon`` is True.

    Attributes
    ----------
    weights : tuple of Fraction, or None
        A vector g with H g = w, if there is one.
    obstacle : tuple of Fraction, or None
        Otherwise, a row r with r H = 0 and r w != 0.
    spans_horizon : bool or None
        Whether H spans all windows of that length, for every minimal system within the bounds
        that explains the data. Without bounds it is False if H does so for no system, and None if
        it does so for the smallest.
    rank : int
        The rank of H.
    required_rank : int
        The dimension of all windows of that length, for the smallest system that explains the
        data.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.System("1/2", 1, 1).simulate([1, 0, 0, 1])
    >>> found = ei.column_combination(data, ei.Trajectory([0, 0], [1, 1]), max_states=1)
    >>> bool(found), [int(x) for x in found.obstacle], found.spans_horizon
    (False, [1, -2, 2, 0], True)
    """

    weights: tuple[Fraction, ...] | None
    obstacle: tuple[Fraction, ...] | None
    spans_horizon: bool | None = field(default=None, compare=False)
    rank: int | None = field(default=None, compare=False)
    required_rank: int | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.weights is not None


def column_combination(
    data: Data, window: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> Combination:
    """Write a window as a combination of the columns of the data's Hankel matrix::

        H g = w,    with H = hankel_H(data, len(window) - 1)

    A short record spans only some of the long windows, even if it is informative. So where there
    is no such g, and H does not span them all, an ``ExactidCaution`` says that the window may yet
    be a true one. ``behavior`` gives a matrix that does span them.

    Parameters
    ----------
    data
    window : Trajectory
        The samples w, at least one.
    max_lag, max_states : int, optional
        Bounds as for ``certify``. With them, an obstacle can prove that the system cannot produce
        the window. Without any, it can prove that only of the smallest system that explains the
        data.

    Returns
    -------
    Combination
        The ``weights`` g, or an ``obstacle``: a left kernel vector of H that the window breaks.

    Raises
    ------
    VerdictError
        If bounds are given, and no system within them explains the data.

    References
    ----------
    Proposition 1 of the paper, arXiv:2407.12509.

    Examples
    --------
    >>> import exactid as ei
    >>> plant = ei.System("1/2", 1, 1)
    >>> data, window = plant.simulate([1, 0, 0, 1]), plant.simulate([2, 3], x0=[4])
    >>> [str(g) for g in ei.column_combination(data, window).weights]
    ['2', '5/2', '3']
    """
    wanted = _with_same_channels(data, window, "window")
    if not window:
        raise InputError("the window needs at least one sample")
    H, horizon = paper_hankel(data, len(window) - 1), len(window)
    free_rows = laws_to_depth(H.data, H.depth).H(H.depth)  # those that no law explains
    rank, required = free_rows.rank(), len(free_rows.rows)
    spans = None if rank == required else False
    if max_lag is not None or max_states is not None:
        report = certify(data, max_lag=max_lag, max_states=max_states, horizon=horizon)
        spans = _consistent(report).spans_horizon
    weights, obstacle = _solved(H, Hankel(wanted, H.depth, H.rows).windows().transpose())
    if obstacle and spans is False:
        why = f"it has rank {rank}, and needs {required}"
        why = why if rank < required else "a larger system within the bounds may have more"
        warnings.warn(
            f"the window may be a true one: the data's Hankel matrix does not span all windows of "
            f"{horizon} samples ({why}). For informative data, behavior(data, {horizon}, ...) "
            f"does; or record more, with OnlineExperiment(data=..., horizon={horizon})",
            ExactidCaution,
            2,
        )
    return Combination(weights, obstacle, spans, rank, required)


def _solved(
    H: Hankel, target: Matrix
) -> tuple[tuple[Fraction, ...] | None, tuple[Fraction, ...] | None]:
    """The weights of the columns that give the target, or else a relation that it breaks."""
    found = H.dependencies()
    for relation in found.relations.values():
        if dot(relation, matrices.entries(target)):
            return None, to_fractions(primitive(relation))
    solution = matrices.solve(H.windows(found.columns).transpose(), target)
    assert solution is not None  # These columns have the left kernel of the whole.
    weights = dict(zip(found.columns, matrices.entries(solution)))
    return to_fractions(tuple(weights.get(end, ZERO) for end in H.ends)), None


def predict(
    data: Data,
    past: Trajectory,
    u: ArrayLike,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    floats: Floats = "decimal",
    at_rest: bool = False,
    offset: bool = False,
) -> Trajectory:
    """The samples that follow ``past`` under the inputs ``u``, from Hankel columns alone.

    Each new output is the one that makes its window a combination of the data's windows. The data
    need not be informative, and may be far shorter than the prediction.

    Parameters
    ----------
    data
    past : Trajectory
        The latest samples of the same system. They fix its state, so they must be as many as the
        lag can be.
    u : array_like
        The inputs to come, one sample per row.
    max_lag
    max_states
    floats
    at_rest : bool, default False
        Every run of the data starts from x0 = 0. Nothing is assumed of ``past``.
    offset

    Returns
    -------
    Trajectory
        The inputs ``u`` with their outputs.

    Raises
    ------
    UndeterminedError
        If ``past`` is too short, if the data leave an output open, or if the system cannot have
        produced ``past``.
    VerdictError
        If no system within the bounds explains the data.

    References
    ----------
    Proposition 1 and Theorem 4 of the paper, arXiv:2407.12509.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.System("1/2", 1, 1).simulate([1, 0, 0, 1])
    >>> future = ei.predict(data, ei.Trajectory([0], [8]), [0, 0, 0], max_states=1)
    >>> [int(y) for (y,) in future.y]
    [4, 2, 1]
    """
    samples = list(_with_same_channels(data, past, "past").samples)
    inputs, m, p = to_rows(u, "u", floats), past.m, past.p
    if inputs and len(inputs[0]) != m:
        raise InputError(f"u has {len(inputs[0])} channels, but the data have {m} inputs")
    report = _consistent(
        certify(data, max_lag=max_lag, max_states=max_states, at_rest=at_rest, offset=offset)
    )
    lag = (report.lag if report else report.depth) or 0
    if len(past) < lag:
        raise UndeterminedError(
            f"the lag may be {lag}, so a past of {len(past)} samples leaves the state open"
        )
    channels, ones = m + p, (ONE,) * report.offset
    rows = [ONES] * len(ones) + list(range((lag + 1) * channels))  # in time order
    relations = Hankel(report._found.data, lag, rows).dependencies().relations
    for t in range(lag, len(past) + len(inputs)):
        window = (*ones, *chain.from_iterable(samples[t - lag : t + 1]))
        if t >= len(past):
            window += inputs[t - len(past)]
            for _ in range(p):  # The relation that ends at the next row gives its value.
                window += (-dot(relations[rows[len(window)]], window),)
            samples.append(window[-channels:])
        if any(dot(relation, window) for relation in relations.values()):
            raise UndeterminedError(
                f"samples {t - lag} to {t}, counted from the start of the past, are no combination "
                "of the data's columns: "
                + ("the system cannot do that" if report else "the data leave the outputs open")
            )
    return from_samples(m, p, samples[len(past) :])
