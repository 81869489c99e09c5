"""The two earlier designs that Section 8 compares with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..data.bounds import Bounds
from ..data.excitation import excitation_length
from ..data.record import Record
from ..data.trajectory import Samples
from ..rational import matrices
from ..rational.arrays import ArrayLike, to_count
from ..rational.numbers import ZERO, Floats, Vector, to_fractions
from ..support.limits import MAX_BOUND, MAX_CHANNELS, check_matrix_size
from .guided_ranks import GuidedRanks
from .levels import SMALL, Candidates, to_levels
from .plan import Plan, reaching
from .shortest import Shortest


class FixedDepth(Shortest):
    """Van Waarde (2021): the same choice of input, held at depth L or at the horizon's."""

    def plan(self, data: Record) -> Plan | None:
        ranks = self.ranks.of(data)
        L = reaching(ranks.bounds, ranks.horizon).max_lag
        if not (ranks.fit_bounds() and ranks.is_open(L)):
            return None
        if self._is_inconsistent(next(k for k in range(L + 1) if ranks.is_open(k))):
            return None
        return Plan("design", L if data.reaches(L) else len(data.runs[-1]))


@dataclass
class Offline:
    """Inputs that were fixed beforehand."""

    inputs: Sequence[Vector]
    depth: int

    def plan(self, data: Record) -> Plan | None:
        return Plan("offline", self.depth) if len(data.runs[-1]) < len(self.inputs) else None

    def choose(self, data: Record, k: int) -> Vector:
        return self.inputs[len(data.runs[-1])]


def persistent_input(
    *, m: int, order: int, levels: ArrayLike | None = None, floats: Floats = "decimal"
) -> Samples:
    """A shortest input that is persistently exciting of this order.

    Its Hankel matrix with ``order`` block rows is square and nonsingular, so its length is::

        (m + 1) order - 1

    Parameters
    ----------
    m : int
        The number of inputs.
    order : int
        The order of excitation. N + L + 1 is enough to identify every plant within the bounds.
    levels : array_like, optional
        The values that inputs may take, at least two: one list for all inputs, or one for each.
        If left out, the input is one unit impulse on each channel.
    floats

    Returns
    -------
    tuple of tuples of Fraction
        One sample per row.

    Raises
    ------
    InputError
        If ``m`` or ``order`` is below 1 or too large, or an input has fewer than two levels.

    References
    ----------
    Proposition 1 of the paper, the fundamental lemma.

    Examples
    --------
    >>> import exactid as ei
    >>> [int(u) for (u,) in ei.persistent_input(m=1, order=3)]
    [0, 0, 1, 0, 0]
    """
    m, order = to_count(m, "m", 1, MAX_CHANNELS), to_count(order, "order", 1, 2 * MAX_BOUND + 1)
    allowed = None if levels is None else Candidates(to_levels(levels, m, floats, SMALL), None)
    return tuple(map(to_fractions, exciting_input(m, order, allowed)))


def exciting_input(m: int, order: int, candidates: Candidates | None) -> list[Vector]:
    """A shortest input of this order of excitation: unit impulses, or else from the candidates."""
    length = excitation_length(m, order)
    check_matrix_size(m, length)
    if candidates is None:
        # An impulse on channel j at time (j + 1) * order - 1 makes H(u) a permutation matrix.
        inputs = [(ZERO,) * m] * length
        for j in range(m):
            inputs[(j + 1) * order - 1] = matrices.unit(m, j)
        return inputs
    # With a silent output, rank G is rank H(u): the fixed-depth design makes it square and full.
    data, design = Record(m, 1), FixedDepth(GuidedRanks(Bounds(order - 1, 0)), candidates)
    while plan := design.plan(data):
        data = data.extended((*design.choose(data, plan.depth), ZERO))
    return [sample[:m] for sample in data.samples]
