"""The four verdicts on data with error bounds. Each is about the smallest systems that fit.

A count proves that no system with fewer than n states fits, and a search looks for a model with n.
``Finding.verdict`` then follows the lemmas of docs/theory/error-bounds.md.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from ...data.bounds import Bounds
from ...data.record import Record
from ...identification.informativity import Verdict
from ...identification.outcome import Figures
from ...identification.shortest_laws import shortest_laws
from ...systems.intervals import Enclosure
from ...systems.misfit import SimulatedModel, measure
from ...systems.statespace import StateSpace
from ..search.rms import search_for
from ..search.within_bounds import Search, closest
from .counts import Count, Counts
from .intervals import enclose, short_decimals
from .ranks import ProvenRanks
from .rms import proven_ranks

_FURTHER_SIZES = 3  # to try where no model with the fewest states fits
_LARGE = 200  # rows of H, past which nothing is worked out that the verdict does not need
_WIDE = 20  # inputs, likewise


@dataclass(frozen=True)
class Finding:
    """The ``Outcome`` for data with error bounds: what was proven, and the model that was found."""

    ranks: ProvenRanks
    search: Search
    fewest: Count  # No system with fewer states fits.
    best: SimulatedModel | None = None  # the best model found with that many
    box: Enclosure | None = None  # intervals for the coefficients of all such systems
    stuck: StateSpace | None = None  # a model that fits, and is uncontrollable

    @property
    def data(self) -> Record:
        return self.ranks.data

    @property
    def bounds(self) -> Bounds:
        return self.ranks.bounds

    @property
    def fit(self) -> SimulatedModel | None:
        """A smallest model that fits, if one was found."""
        return self.best if self.best and self.best.within(self.ranks.errors) else None

    @cached_property
    def lag(self) -> tuple[int, Count]:
        """A bound on the lag of every smallest system that fits, and the count that shows it."""
        return self.ranks.lag_bound(self.fewest.states)

    @property
    def depth(self) -> int:
        """An upper bound on L^a, for the exact data of each of those systems."""
        return self.bounds.depth(self.lag[0], self.fewest.states)

    @cached_property
    def full(self) -> Count:
        """The count that shows H to have full rank at that depth, if ``is_full``."""
        return self.ranks.full_rank_from(self.fewest.states, self.depth)

    @property
    def is_full(self) -> bool:
        """Whether the exact data of every smallest system that fits meet Theorem 4."""
        return self.ranks.beyond_inputs(self.full) >= self.fewest.states

    @cached_property
    def failing_depth(self) -> int | None:
        """A depth at which Theorem 4 is proven to fail, or None: Lemma (not informative).

        It fails for the model's own exact data. Without a model, it fails for all data.
        """
        n, fit = self.fewest.states, self.fit
        if fit is None:
            return self.ranks.least_depth(n) if self.ranks.always_falls_short(n) else None
        depth = self.bounds.depth(_lag(fit), n)
        # Corrected inputs are the model's own, and may be richer than the recorded ones.
        return depth if self.ranks.falls_short(depth, n, exact_inputs=not fit.inputs) else None

    @cached_property
    def verdict(self) -> Verdict:
        """The verdict that the counts and the model prove."""
        if self.fewest.states > self.ranks.most:
            return Verdict.INCONSISTENT
        if self.failing_depth is not None:
            return Verdict.NOT_INFORMATIVE
        if self.fit and self.is_full and self.fit.model.space.is_controllable:
            return Verdict.INFORMATIVE
        return Verdict.UNDECIDED

    @property
    def states_at_least(self) -> int:
        return self.fewest.states

    @property
    def first_unexplained(self) -> None:
        return None

    @cached_property
    def figures(self) -> Figures | None:
        if self.fit is None:
            return None
        depth = self.depth if self.failing_depth is None else self.failing_depth
        return Figures(_lag(self.fit), self.fewest.states, depth, self._rank(depth))

    def _rank(self, depth: int) -> int:
        """A lower bound on the rank of H, for all data within the error bounds."""
        full, ends = self.data.full_rank(depth, self.fewest.states), self.data.ends(depth)
        if self.verdict is Verdict.INFORMATIVE:
            return full
        if min(full, len(ends)) > _LARGE:  # Too slow, so take a corner of H.
            return Counts(self.data.prefix(ends[_WIDE])).rank(depth, self.ranks.input_rows(depth))
        return self.ranks.rank(depth, self.ranks.all_rows(depth))

    @cached_property
    def nearest(self) -> SimulatedModel | None:
        """The smallest model found that fits, or else the one that comes closest."""
        best, errors, n = self.best, self.ranks.errors, self.fewest.states
        for states in range(n + 1, min(n + _FURTHER_SIZES, self.ranks.most) + 1):
            if not (best and best.within(errors)):
                best = closest([best, _best_model(self, states)], errors)
        return best


def assess_bounded(data: Record, bounds: Bounds) -> Finding:
    """Decide a record that has some error bound above zero.

    The thorough count of states is slow, so it is made only if no model meets the quick one.
    """
    ranks = proven_ranks(data, bounds)
    search = search_for(ranks)
    found = _with_model(Finding(ranks, search, ranks.fewest(thorough=False)))
    if found.fit or found.fewest.states > ranks.most:
        return found
    if data.full_rank(bounds.max_lag, ranks.most) > _LARGE and ranks.lacks_columns:
        return found  # The count of columns has decided.
    deeper = ranks.fewest(found.fewest, thorough=True)
    return found if deeper == found.fewest else _with_model(Finding(ranks, search, deeper))


def _lag(fit: SimulatedModel) -> int:
    return fit.model.space.observable_rows().steps


def _best_model(found: Finding, states: int) -> SimulatedModel | None:
    """The first model found with so many states that fits, or else the closest one."""
    best, errors = None, found.ranks.errors
    for degrees in found.ranks.structures(states):
        if not (best and best.within(errors)):
            best = closest([best, found.search.best(degrees)], errors)
    return best


def _with_model(found: Finding) -> Finding:
    """The finding with the best model of the fewest states. Short decimals are tried first."""
    data, ranks, n = found.data, found.ranks, found.fewest.states
    too_many_inputs = data.m > max(_WIDE, len(data))
    if n > ranks.most or not data or too_many_inputs:
        return found
    box = next(filter(None, (enclose(ranks, degrees) for degrees in ranks.structures(n))), None)
    if box and (decimals := short_decimals(data, box)):
        short = replace(found, best=found.search.with_laws(box.degrees, decimals), box=box)
        if short.fit and short.fit.model.space.is_controllable:
            return short
        if short.fit:
            found = replace(short, stuck=short.fit.model.space)
    searched = replace(found, best=_best_model(found, n))
    if not (searched.fit or found.fit):  # Bounds of 0 call for exact laws, which no search finds.
        exact = shortest_laws(data, Bounds(ranks.bounds.max_lag, n))
        if exact.fits(ranks.bounds) and exact.states == n:
            searched = replace(found, best=measure(exact.smallest_model(), data))
    if not searched.fit:
        return found if found.fit else searched
    space = searched.fit.model.space
    return replace(searched, box=box, stuck=found.stuck if space.is_controllable else space)
