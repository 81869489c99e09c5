"""Advice on exact data. Each search is capped, so that noise gets its answer quickly."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...data.bounds import Bounds
from ...data.excitation import excites
from ...data.record import Record
from ...identification.informativity import Assessment, Verdict, assess_exact
from ...rational import matrices
from ...rational.numbers import ONE, ZERO, Number
from ...rational.polynomials import Polynomial
from .auto import read_channel
from .cautions import Concern
from .remarks import (
    Advice,
    Determined,
    Exceeded,
    InputsLookRounded,
    NoInputEffect,
    NoSpareSamples,
    Remedy,
    Shortfall,
    ShortRun,
    Stuck,
)
from .signs import CONVINCING_SPARE, is_convincing, looks_rounded, order_beyond_rounding

_SMALL_RANK = 200  # A second assessment is cheap up to here.
_LOUDER = 100  # times the recorded inputs, where these have shown nothing


def concerns(found: Assessment, guessed_inputs: bool) -> Iterator[Concern]:
    data = found.data
    if sign := looks_rounded(found):
        yield sign
    if found.verdict is not Verdict.INFORMATIVE or found.model is None:
        return
    if sign and guessed_inputs:
        yield from exciting_by_rounding(data, found.depth + 1)
    if not found.laws.states and matrices.is_zero(found.model.space.D):
        yield NoInputEffect(tuple(range(data.m)), "silence", louder(data))
    if not found.spare:
        yield NoSpareSamples()


def louder(data: Record) -> Number:
    return _LOUDER * (max(data.sizes[: data.m]) or ONE)


def exciting_by_rounding(data: Record, needed: int) -> Iterator[Concern]:
    order = order_beyond_rounding(data, needed)
    if order is not None and order < needed and excites(data, needed):
        yield InputsLookRounded(tuple(read_channel(data, j).printed for j in range(data.m)), None)


def advice(found: Assessment) -> Advice:
    data, laws = found.data, found.laws
    if found.verdict is Verdict.INFORMATIVE:
        short = [ShortRun(i) for i, run in enumerate(data.runs) if 0 < len(run) < laws.lag]
        return Advice((Determined(found.spare), *([] if data.at_rest else short[:1])))
    if found.verdict is Verdict.NOT_INFORMATIVE:
        other = _assuming(found, at_rest=True) if may_have_rested(data) else None
        settled = other is not None and other.verdict is Verdict.INFORMATIVE
        remedy = Remedy("rest", {"at_rest": True}) if settled else Remedy("next")
        return Advice((_shortfall(found),), remedy)
    if found.first_unexplained is None:
        stuck = _stuck(found)
        return Advice((stuck,), _other_assumption(found) or for_modes(stuck.modes, data))
    run, time = data.locate(found.first_unexplained)
    exceeded = Exceeded(
        found.excess.lag > found.bounds.max_lag,
        run if len(data.runs) > 1 else None,
        time,
        data.origins[run] if data.origins else None,
    )
    if assumption := _other_assumption(found):
        return Advice((exceeded,), assumption)
    return _beyond_the_bounds(found, exceeded)


def _shortfall(found: Assessment) -> Shortfall:
    data, depth, n = found.data, found.depth, found.laws.states
    needed = data.full_rank(depth, n)
    lead = 0 if data.reaches(depth) else depth - len(data.runs[-1])
    silent = tuple(j for j in range(data.m) if len(data) >= data.m and not data.sizes[j])
    missing = max(needed - len(data.ends(depth)), 0)
    return Shortfall(depth, n, missing, needed - (found.rank or 0) + lead, silent)


def _stuck(found: Assessment) -> Stuck:
    if found.stuck:
        return Stuck(found.stuck.model.space.uncontrollable_modes(), tuple(found.stuck.outputs))
    return Stuck((found.model or found.laws.smallest_model()).space.uncontrollable_modes())


def for_modes(modes: Polynomial, data: Record) -> Remedy | None:
    """An uncontrollable mode at z = 1 is a constant."""
    if modes(ONE) != 0 or data.offset:
        return None
    return with_offset(data)


def with_offset(data: Record, states: int | None = None) -> Remedy:
    unrested = {"at_rest": False} if data.at_rest else {}
    return Remedy("offset", {"offset": True, **unrested}, states)


def _assuming(
    found: Assessment, *, at_rest: bool = False, offset: bool = False
) -> Assessment | None:
    """The assessment under other assumptions, if it is cheap, and spare samples bear it out."""
    data, bounds = replace(found.data, at_rest=at_rest, offset=offset), found.bounds
    if data == found.data or data.full_rank(bounds.max_lag, bounds.max_states) > _SMALL_RANK:
        return None
    other = assess_exact(data, bounds)
    return other if other.verdict is not Verdict.INCONSISTENT and other.spare else None


def has_gaps(data: Record) -> bool:
    return any(origin and origin.cut for origin in data.origins)


def may_have_rested(data: Record) -> bool:
    """Under rest, a first output would pass for feedthrough, and the model would be wrong."""
    errors = (data.errors or (ZERO,) * (data.m + data.p))[data.m :]
    room = 3 if data.rms else 1  # Noise seldom passes three times its root mean square.
    firsts = (pair for run in data.runs if run for pair in zip(run[0][data.m :], errors))
    return not (data.offset or has_gaps(data)) and all(abs(y) <= room * e for y, e in firsts)


def _other_assumption(found: Assessment) -> Remedy | None:
    if found.data.at_rest and (other := _assuming(found)):
        return Remedy("not_rest", {"at_rest": False}, other.laws.states)
    if other := _assuming(found, offset=True):
        return with_offset(found.data, other.laws.states)
    return None


def _beyond_the_bounds(found: Assessment, exceeded: Exceeded) -> Advice:
    data, bounds, laws = found.data, found.bounds, found.larger
    if laws and is_convincing(laws):
        model = assess_exact(data, Bounds(laws.lag, laws.states), laws).model
        if model and not model.space.is_controllable:
            stuck = Stuck(model.space.uncontrollable_modes(), fatal=False)
            return Advice((exceeded, stuck), for_modes(stuck.modes, data))
        L, N = max(laws.lag, bounds.max_lag), max(laws.states, bounds.max_states)
        return Advice((exceeded,), Remedy("bounds", {"max_lag": L, "max_states": N}, laws.states))
    pinned = data.full_length(bounds.max_lag, bounds.max_states) + CONVINCING_SPARE
    return Advice((exceeded,), Remedy("sample" if len(found.excess.data) > pinned else "fit"))
