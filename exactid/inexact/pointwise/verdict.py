"""The four verdicts on data with error bounds. Each is about the smallest systems that fit."""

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
    """The ``Outcome`` for data with error bounds."""

    ranks: ProvenRanks
    search: Search
    fewest: Count  # No system with fewer states fits.
    best: SimulatedModel | None = None  # the best model found with that many
    box: Enclosure | None = None
    stuck: StateSpace | None = None  # of a model that fits, and is uncontrollable

    @property
    def data(self) -> Record:
        return self.ranks.data

    @property
    def bounds(self) -> Bounds:
        return self.ranks.bounds

    @property
    def fit(self) -> SimulatedModel | None:
        """A smallest model that fits."""
        return self.best if self.best and self.best.within(self.ranks.errors) else None

    @cached_property
    def lag(self) -> tuple[int, Count]:
        """At least the lag of every smallest system that fits, and the count that shows it."""
        return self.ranks.lag_bound(self.fewest.states)

    @property
    def depth(self) -> int:
        """At least their L^a."""
        return self.bounds.depth(self.lag[0], self.fewest.states)

    @cached_property
    def full(self) -> Count:
        return self.ranks.full_rank_from(self.fewest.states, self.depth)

    @property
    def is_full(self) -> bool:
        return self.ranks.beyond_inputs(self.full) >= self.fewest.states

    @cached_property
    def failing_depth(self) -> int | None:
        """A depth at which the model's own exact data fail Theorem 4, or else all data do."""
        n, fit = self.fewest.states, self.fit
        if fit is None:
            return (
                self.bounds.depth(-(-n // self.data.p), n)
                if self.ranks.always_falls_short(n)
                else None
            )
        depth = self.bounds.depth(fit.model.space.observable_rows().steps, n)
        return depth if self.ranks.falls_short(depth, n, not fit.inputs) else None

    @cached_property
    def verdict(self) -> Verdict:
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
        depth, n = (
            self.depth if self.failing_depth is None else self.failing_depth,
            self.fewest.states,
        )
        rank = self.data.full_rank(depth, n)
        if self.verdict is not Verdict.INFORMATIVE:
            if min(rank, len(ends := self.data.ends(depth))) > _LARGE:  # A corner bounds it.
                rank = Counts(self.data.prefix(ends[_WIDE])).rank(
                    depth, self.ranks.input_rows(depth)
                )
            else:
                rank = self.ranks.rank(depth, self.ranks.all_rows(depth))
        return Figures(self.fit.model.space.observable_rows().steps, n, depth, rank)

    @cached_property
    def nearest(self) -> SimulatedModel | None:
        """The smallest model found that fits, or else the one that comes closest."""
        best, errors, n = self.best, self.ranks.errors, self.fewest.states
        for states in range(n + 1, min(n + _FURTHER_SIZES, self.ranks.most) + 1):
            if not (best and best.within(errors)):
                best = closest([best, _best(self, states)], errors)
        return best


def assess_bounded(data: Record, bounds: Bounds) -> Finding:
    """For a record with some error bound above zero."""
    ranks = proven_ranks(data, bounds)
    search = search_for(ranks)
    found = _with_model(Finding(ranks, search, ranks.fewest(thorough=False)))
    if found.fit or found.fewest.states > ranks.most:
        return found
    if data.full_rank(bounds.max_lag, ranks.most) > _LARGE and ranks.lacks_columns:
        return found  # The count of columns has decided.
    deeper = ranks.fewest(found.fewest, thorough=True)
    return found if deeper == found.fewest else _with_model(Finding(ranks, search, deeper))


def _best(found: Finding, states: int) -> SimulatedModel | None:
    best, errors = None, found.ranks.errors
    for degrees in found.ranks.structures(states):
        if not (best and best.within(errors)):
            best = closest([best, found.search.best(degrees)], errors)
    return best


def _with_model(found: Finding) -> Finding:
    """Look for a model with the fewest states: short decimals first."""
    ranks, n = found.ranks, found.fewest.states
    if (
        n > ranks.most
        or not ranks.data
        or (ranks.data.m > _WIDE and ranks.data.m > len(ranks.data))
    ):
        return found
    box = next(filter(None, (enclose(ranks, degrees) for degrees in ranks.structures(n))), None)
    if box and (short := short_decimals(ranks.data, box)):
        plain = replace(found, best=found.search.with_laws(box.degrees, short), box=box)
        if plain.fit and plain.fit.model.space.is_controllable:
            return plain
        if plain.fit:
            found = replace(plain, stuck=plain.fit.model.space)
    other = replace(found, best=_best(found, n))
    if not (other.fit or found.fit):  # Bounds of 0 call for exact laws, which no search finds.
        exact = shortest_laws(ranks.data, Bounds(ranks.bounds.max_lag, n))
        if exact.fits(ranks.bounds) and exact.states == n:
            other = replace(found, best=measure(exact.smallest_model(), ranks.data))
    if not other.fit:
        return found if found.fit else other
    space = other.fit.model.space
    return replace(other, box=box, stuck=found.stuck if space.is_controllable else space)
