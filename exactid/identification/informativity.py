"""Theorem 4, with a third verdict for data that break its assumption."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from ..data.bounds import Bounds
from ..data.record import Record
from ..rational.numbers import ZERO
from ..support.bisection import first_true
from ..systems.intervals import Enclosure
from ..systems.misfit import SimulatedModel
from ..systems.realization import Realization
from .minimal import runs_clash
from .outcome import Figures
from .rivals import Rivals, find_rivals
from .shortest_laws import ShortestLaws, shortest_laws
from .stuck import Part, obstruction

_EXTRA_ROWS = 60  # how far past the bounds to look for an exact model


class Verdict(str, Enum):
    """Whether data determine their system, within the bounds on its lag and its states.

    A verdict is a string, so ``report.verdict == "informative"`` works. Like any string that is
    not empty it is true: test the report itself to ask whether the data are informative.

    Under an error bound, the first two verdicts speak of the smallest systems that fit.

    Attributes
    ----------
    INFORMATIVE : "informative"
        Up to a change of basis, one minimal system within the bounds explains the data.
    NOT_INFORMATIVE : "not_informative"
        Several do, so more data are needed.
    INCONSISTENT : "inconsistent"
        None does: a bound is too low, or the data are not exact data of such a system.
    UNDECIDED : "undecided"
        None of the three was proven. This occurs only under an error bound.

    References
    ----------
    Definition 2 and Theorem 4 of the paper. It assumes that the data are consistent.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.certify(data, max_states=1).verdict is ei.Verdict.INFORMATIVE
    True
    >>> print(ei.certify(data, max_states=2).verdict, ei.certify(data, max_states=0).verdict)
    not_informative inconsistent
    """

    INFORMATIVE = "informative"
    NOT_INFORMATIVE = "not_informative"
    INCONSISTENT = "inconsistent"
    UNDECIDED = "undecided"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Assessment:
    """The ``Outcome`` for exact data: the verdict, with the laws and the rank behind it."""

    verdict: Verdict
    bounds: Bounds
    laws: ShortestLaws
    rank: int | None = None  # of H at depth L^a, unless the bounds are exceeded
    model: Realization | None = None  # where both conditions hold
    stuck: Part | None = None  # where they fail, and this part rules out every minimal system

    @property
    def data(self) -> Record:
        return self.laws.data

    @property
    def depth(self) -> int:
        """L^a, the depth at which Theorem 4 tests the rank."""
        return self.bounds.depth(self.laws.lag, self.laws.states)

    @property
    def spare(self) -> int:
        """The columns of H at that depth, less its rank. Only these can test the bounds."""
        return len(self.data.ends(self.depth)) - (self.rank or 0)

    @property
    def figures(self) -> Figures | None:
        if self.rank is None:
            return None
        return Figures(self.laws.lag, self.laws.states, self.depth, self.rank)

    @property
    def states_at_least(self) -> int | None:
        return None if self.rank is None else self.laws.states

    @property
    def first_unexplained(self) -> int | None:
        return len(self.excess.data) - 1 if self.rank is None else None

    @cached_property
    def fit(self) -> SimulatedModel | None:
        if self.model is None:
            return None
        self.model.confirm(self.data)
        return SimulatedModel(self.model, None, (ZERO,) * (self.data.m + self.data.p), 0)

    @property
    def box(self) -> Enclosure | None:
        """The model's coefficients as intervals of width 0, if error bounds of 0 were stated."""
        if self.model is None or self.data.errors is None:
            return None
        degrees, rows = self.laws.degrees, self.laws.rows(self.laws.lag, newest_outputs=True)
        laws = (law.shifted(0, self.laws.lag) for law in self.model.laws)
        ends = tuple(tuple((-weights[row], -weights[row]) for row in rows) for weights in laws)
        return Enclosure(degrees, tuple(rows), ends)

    @cached_property
    def excess(self) -> ShortestLaws:
        """The laws of the shortest stretch of the data that is past the bounds, as these are."""
        return self.laws.excess(self.bounds)

    @cached_property
    def larger(self) -> ShortestLaws | None:
        """The laws within somewhat wider bounds, if there are any, of data past the bounds."""
        data, laws = self.data, self.laws
        lag = laws.lag + max(_EXTRA_ROWS // (data.m + data.p), 1)
        wider = Bounds(lag, laws.states + _EXTRA_ROWS)
        found = laws.search(data, wider, laws)
        return found if found.fits(wider) else None

    @cached_property
    def rivals(self) -> Rivals:
        """Two minimal systems that explain data which are not informative."""
        return find_rivals(self.laws, self.bounds)


def assess_exact(data: Record, bounds: Bounds, known: ShortestLaws | None = None) -> Assessment:
    """Find the shortest laws, resuming from ``known``, and put them to Theorem 4."""
    return theorem_4((known.search if known else shortest_laws)(data, bounds, known), bounds)


def theorem_4(laws: ShortestLaws, bounds: Bounds) -> Assessment:
    """The verdict on the data of these laws: informative if rank H_{L^a} = (L^a + 1) m + n_min."""
    if not laws.fits(bounds):
        return Assessment(Verdict.INCONSISTENT, bounds, laws)
    depth = bounds.depth(laws.lag, laws.states)
    rank = laws.H(depth).rank()
    # The rank condition implies the one on length, since H has t - depth columns.
    if rank < laws.data.full_rank(depth, laws.states):
        stuck = obstruction(laws, bounds)
        none_fits = stuck or runs_clash(laws, bounds)
        verdict = Verdict.INCONSISTENT if none_fits else Verdict.NOT_INFORMATIVE
        return Assessment(verdict, bounds, laws, rank, stuck=stuck)
    laws = replace(laws, laws=laws.solved())
    model = laws.smallest_model()
    # If a minimal system within the bounds made the data, Theorem 4 says that it is this one.
    verdict = Verdict.INFORMATIVE if model.space.is_controllable else Verdict.INCONSISTENT
    return Assessment(verdict, bounds, laws, rank, model)


def first_informative_length(data: Record, bounds: Bounds) -> int | None:
    """The fewest leading samples that are informative, or None if no prefix is.

    As samples arrive, the verdict only moves on: not informative, informative, inconsistent.
    """

    def verdict(length: int) -> Verdict:
        return assess_exact(data.prefix(length), bounds).verdict

    length = first_true(lambda t: verdict(t) is not Verdict.NOT_INFORMATIVE, 1, len(data))
    return length if length <= len(data) and verdict(length) is Verdict.INFORMATIVE else None
