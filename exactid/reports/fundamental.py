"""The fundamental lemma (Proposition 1), and the Hankel matrix used in place of a model."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from ..data.bounds import to_bounds
from ..data.excitation import excites
from ..data.hankel import Hankel, paper_hankel
from ..data.record import ONES, Record
from ..data.trajectory import Data, Trajectory, from_record, from_samples, to_record
from ..errors import InputError, UndeterminedError
from ..identification.informativity import Verdict
from ..identification.quantities import rank_H
from ..rational import matrices
from ..rational.arrays import ArrayLike, to_rows
from ..rational.numbers import ONE, ZERO, Floats, dot, primitive, to_fractions
from .report import Report, certify, exact_only, warn_of_rounding


def _consistent(report: Report) -> Report:
    if report.verdict is Verdict.INCONSISTENT:
        raise exact_only(report)
    warn_of_rounding(report._found)
    return report


def _alike(data: Data, other: Trajectory, name: str) -> Record:
    ours, theirs = to_record(data), to_record(other, name)
    if (theirs.m, theirs.p) != (ours.m, ours.p):
        raise InputError(
            f"{name} has m = {other.m}, p = {other.p}, but the data have m = {ours.m}, p = {ours.p}"
        )
    return theirs


def states_from_rank(
    data: Data, *, max_lag: int | None = None, max_states: int | None = None
) -> int:
    """n = rank H_L - (L + 1) m, for an input that is persistently exciting of order N + L + 1."""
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
    """Either ``weights`` g with H g = w, or a row ``obstacle`` r with r H = 0 and r w != 0.

    w stacks the outputs of the window on its inputs, as the columns of H do.
    """

    weights: tuple[Fraction, ...] | None
    obstacle: tuple[Fraction, ...] | None

    def __bool__(self) -> bool:
        return self.weights is not None


def column_combination(data: Data, window: Trajectory) -> Combination:
    """Write ``window`` as a combination of the columns of H at depth len(window) - 1."""
    wanted = _alike(data, window, "window")
    if not window:
        raise InputError("the window needs at least one sample")
    H = paper_hankel(data, len(window) - 1)
    target = Hankel(wanted, H.depth, H.rows).windows().transpose()
    found = H.dependencies()
    for relation in found.relations.values():
        if dot(relation, matrices.entries(target)):
            return Combination(None, to_fractions(primitive(relation)))
    solution = matrices.solve(H.windows(found.columns).transpose(), target)
    assert solution is not None  # These columns have the left kernel of the whole.
    weights = dict(zip(found.columns, matrices.entries(solution)))
    return Combination(to_fractions(tuple(weights.get(end, ZERO) for end in H.ends)), None)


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

    The data need not be informative. A prediction is made where every window is a combination of
    their columns, and ``past`` is as long as the lag can be; otherwise UndeterminedError is raised.
    ``at_rest`` is about the data, not about ``past``.
    """
    samples = list(_alike(data, past, "past").samples)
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
    q, ones = m + p, (ONE,) * report.offset
    rows = [ONES] * len(ones) + list(range((lag + 1) * q))
    relations = Hankel(report._found.data, lag, rows).dependencies().relations
    for t in range(lag, len(past) + len(inputs)):
        window = (*ones, *chain.from_iterable(samples[t - lag : t + 1]))
        if t >= len(past):
            window += inputs[t - len(past)]
            for _ in range(p):  # The relation that ends at the next row gives its value.
                window += (-dot(relations[rows[len(window)]], window),)
            samples.append(window[-q:])
        if any(dot(relation, window) for relation in relations.values()):
            raise UndeterminedError(
                f"samples {t - lag} to {t}, counted from the start of the past, are no combination "
                "of the data's columns: "
                + ("the system cannot do that" if report else "the data leave the outputs open")
            )
    return from_samples(m, p, samples[len(past) :])
