"""Advice on exact data. Each search is capped, so that noise gets its answer quickly."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...data.bounds import Bounds
from ...data.record import Record
from ...identification.informativity import Assessment, Verdict, assess_exact
from ...rational import matrices
from .assumptions import FROM_REST, may_have_rested, offset_for_constant, with_offset, without_rest
from .auto import automatic
from .cautions import Concern
from .effects import exciting_by_rounding, larger_level
from .misprints import correction, misprint, place_of
from .remarks import (
    Advice,
    Determined,
    Exceeded,
    Misprint,
    NoExactFit,
    NoInputEffect,
    NoSpareSamples,
    Remedy,
    Shortfall,
    ShortRun,
    Stuck,
)
from .signs import CONVINCING_SPARE, is_convincing, looks_rounded

_SMALL_RANK = 200  # A second assessment is cheap up to here.
_SHORT = 1000  # samples, up to which a misprint is also looked for in rounded values


def concerns(found: Assessment, guessed_inputs: bool) -> Iterator[Concern]:
    """What may make the verdict mislead. ``guessed_inputs``: nobody has said they are exact."""
    data = found.data
    if rounding := looks_rounded(found):
        yield rounding
    if found.verdict is not Verdict.INFORMATIVE or found.model is None:
        return
    if rounding and guessed_inputs:
        yield from exciting_by_rounding(data, found.depth + 1)
    if not found.laws.states and matrices.is_zero(found.model.space.D):
        yield NoInputEffect(tuple(range(data.m)), "silence", larger_level(data))
    if not found.spare:
        yield NoSpareSamples(bounded=False)


def advice(found: Assessment, rounded: bool) -> Advice:
    """The grounds for the verdict, and its remedy. ``rounded``: the outputs look so."""
    data = found.data
    if found.verdict is Verdict.INFORMATIVE:
        short = [ShortRun(i) for i, run in enumerate(data.runs) if 0 < len(run) < found.laws.lag]
        return Advice((Determined(found.spare), *([] if data.at_rest else short[:1])))
    if found.verdict is Verdict.NOT_INFORMATIVE:
        rested = _assuming(found, at_rest=True) if may_have_rested(data) else None
        settled = rested is not None and rested.verdict is Verdict.INFORMATIVE
        return Advice((_shortfall(found),), FROM_REST if settled else Remedy("next"))
    return _inconsistent(found, rounded)


def _inconsistent(found: Assessment, rounded: bool) -> Advice:
    """Advice on the likeliest cause: a wrong assumption, one wrong sample, or too tight bounds."""
    data, bounds = found.data, found.bounds
    assumption = _other_assumption(found)
    if not assumption and (suspect := _misprint(data, bounds, rounded)):
        return Advice((NoExactFit(), suspect), correction(suspect, data))
    if found.first_unexplained is None:
        stuck = _stuck(found)
        return Advice((stuck,), assumption or offset_for_constant(stuck.modes, data))
    by_lag = found.excess.lag > bounds.max_lag
    exceeded = Exceeded(by_lag, place_of(data, found.first_unexplained), rounded)
    return Advice((exceeded,), assumption) if assumption else _past_the_bounds(found, exceeded)


def _shortfall(found: Assessment) -> Shortfall:
    """How far H is from the rank that Theorem 4 asks for."""
    data, depth, n = found.data, found.depth, found.laws.states
    needed = data.full_rank(depth, n)
    before_a_column = 0 if data.reaches(depth) else depth - len(data.runs[-1])
    return Shortfall(
        depth,
        n,
        columns=max(needed - len(data.ends(depth)), 0),
        more=needed - (found.rank or 0) + before_a_column,
        silent=tuple(j for j in range(data.m) if len(data) >= data.m and not data.sizes[j]),
    )


def _stuck(found: Assessment) -> Stuck:
    """The modes that no input moves, where they make the data inconsistent."""
    if found.stuck:
        return Stuck(found.stuck.model.space.uncontrollable_modes(), tuple(found.stuck.outputs))
    return Stuck((found.model or found.laws.smallest_model()).space.uncontrollable_modes())


def _assuming(
    found: Assessment, *, at_rest: bool = False, offset: bool = False
) -> Assessment | None:
    """The assessment under other assumptions, if it is cheap, and spare samples bear it out."""
    data, bounds = replace(found.data, at_rest=at_rest, offset=offset), found.bounds
    if data == found.data or data.full_rank(bounds.max_lag, bounds.max_states) > _SMALL_RANK:
        return None
    other = assess_exact(data, bounds)
    return other if other.verdict is not Verdict.INCONSISTENT and other.spare else None


def _other_assumption(found: Assessment) -> Remedy | None:
    """Dropping rest, or allowing an offset, if a system within the bounds then fits."""
    if found.data.at_rest and (other := _assuming(found)):
        return without_rest(other.laws.states)
    if other := _assuming(found, offset=True):
        return with_offset(found.data, other.laws.states)
    return None


def _misprint(data: Record, bounds: Bounds, rounded: bool) -> Misprint | None:
    """One wrong sample among exact values, or among rounded ones within the bounds of ``auto``."""
    suspect = misprint(data, bounds)
    if suspect or not rounded or len(data) > _SHORT:
        return suspect
    errors = automatic(data, bounds, (None,) * (data.m + data.p))
    suspect = misprint(replace(data, errors=errors), bounds) if any(errors) else None
    return suspect and suspect._replace(if_rounded=True)


def _past_the_bounds(found: Assessment, exceeded: Exceeded) -> Advice:
    """Larger bounds if the data bear out a system within them; else a wrong value, or noise."""
    data, bounds, laws = found.data, found.bounds, found.larger
    if laws and is_convincing(laws):
        model = assess_exact(data, Bounds(laws.lag, laws.states), laws).model
        if model and not model.space.is_controllable:
            stuck = Stuck(model.space.uncontrollable_modes(), fatal=False)
            return Advice((exceeded, stuck), offset_for_constant(stuck.modes, data))
        L, N = max(laws.lag, bounds.max_lag), max(laws.states, bounds.max_states)
        return Advice((exceeded,), Remedy("bounds", {"max_lag": L, "max_states": N}, laws.states))
    # A system that spare samples had confirmed is seldom undone by noise.
    confirmed_from = data.full_length(bounds.max_lag, bounds.max_states) + CONVINCING_SPARE
    if len(found.excess.data) > confirmed_from and not exceeded.rounded:
        return Advice((exceeded,), Remedy("sample"))
    return Advice((exceeded,), Remedy("fit"))
