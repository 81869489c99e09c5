"""Advice on data with error bounds. An option is named only if trying it has helped."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from ...data.bounds import Bounds
from ...data.record import Record
from ...identification.informativity import Verdict
from ...inexact.pointwise.ranks import ProvenRanks
from ...inexact.pointwise.rms import proven_ranks
from ...inexact.pointwise.verdict import Finding, assess_bounded
from ...rational.decimals import rounded_up
from ...rational.numbers import ZERO, Vector
from .auto import read_channel
from .cautions import Concern
from .dynamics import dynamics_open, no_input_effect
from .exact import exciting_by_rounding, for_modes, may_have_rested, with_offset
from .inputs import inverse_controller
from .modes import undriven
from .remarks import (
    Advice,
    FewerIfFreer,
    HiddenRank,
    InputsLookRounded,
    MoreIfExact,
    NoModel,
    NoSpareSamples,
    Remedy,
    Shortfall,
    Smallest,
    Stuck,
    TooLarge,
)
from .signs import CONVINCING_SPARE, is_tested, smaller_within

_LONG = 1000  # samples; past this, no second assessment is made for advice
_MOST_ROWS = 200  # of its H
_FURTHER = 4  # states beyond twice N, up to which larger bounds are tried
_NEAR = 3  # times the bounds; a larger misfit is noise, not a bound that was a little tight

Freer = Callable[[], Remedy | None]  # gives ``with_fewer_states``


def concerns(found: Finding, freer: Freer, guessed_inputs: bool) -> Iterator[Concern]:
    """``guessed_inputs``: the user has not stated the inputs' bounds."""
    data, informative = found.data, found.verdict is Verdict.INFORMATIVE
    if found.verdict is Verdict.INCONSISTENT:
        return
    if idle := no_input_effect(found):
        yield idle
    if not informative:
        return
    if (not idle or idle.cause == "unknown") and (vague := _open(found, freer(), not idle)):
        yield vague
    if not idle and found.fit and (loop := inverse_controller(data, found.fit.model.space)):
        yield loop
    if guessed_inputs:
        yield from _other_reading(found)
    if len(data.ends(found.depth)) == data.full_rank(found.depth, found.fewest.states):
        yield NoSpareSamples()


def _open(found: Finding, freer: Remedy | None, driven: bool) -> Concern | None:
    """Why the dynamics are open. A false state widens the intervals too, so it comes first."""
    if freer:
        return FewerIfFreer(freer.code == "offset", freer.states or 0)
    data, errors = found.data, found.ranks.errors[found.data.m :]
    faint = undriven(data, found.fit.model, errors) if driven and found.fit else None
    return faint or dynamics_open(found)


def _with_inputs(found: Finding, bounds: Vector) -> Record:
    return replace(found.data, errors=bounds + found.ranks.errors[found.data.m :])


def _rounded_inputs(found: Finding) -> Vector:
    """The inputs' bounds if every one was rounded. A few whole levels never were."""
    readings = (read_channel(found.data, j) for j in range(found.data.m))
    guesses = (ZERO if x.few and x.on_grid else x.stepped for x in readings)
    return tuple(map(max, guesses, found.ranks.errors))


def _other_reading(found: Finding) -> Iterator[Concern]:
    """Whether the number of states depends on what was guessed of the inputs."""
    data, n, taken = found.data, found.fewest.states, found.ranks.errors[: found.data.m]
    if any(taken):
        if other := _with_exact_inputs(found, n + 1):
            yield MoreIfExact(other.fewest.states)
        return
    spare = len(data.ends(found.depth)) - data.full_rank(found.depth, n)
    wider = _rounded_inputs(found)
    in_doubt = spare < CONVINCING_SPARE and any(wider)
    if in_doubt and (smaller := smaller_within(_with_inputs(found, wider), found.bounds, n)):
        yield InputsLookRounded(wider, smaller.fewest.states)
    else:
        yield from exciting_by_rounding(data, found.depth + 1)


def _with_exact_inputs(found: Finding, least: int) -> Finding | None:
    """If spare samples bear out that they are, with at least so many states."""
    exact = _with_inputs(found, (ZERO,) * found.data.m)
    ranks = ProvenRanks(exact, found.bounds)
    if exact == found.data or not least <= ranks.fewest(thorough=False).states <= ranks.most:
        return None
    other = _tried(found, exact)
    return other if other and is_tested(other) else None


def _tried(found: Finding, data: Record) -> Finding | None:
    """The verdict on the record under other assumptions, if that is cheap and informative."""
    cheap = len(data) <= _LONG and data.full_rank(found.depth, found.ranks.most) <= _MOST_ROWS
    if not cheap or data == found.data or not any(data.errors or ()):
        return None
    other = assess_bounded(data, found.bounds)
    return other if other.verdict is Verdict.INFORMATIVE else None


def advice(found: Finding, freer: Freer) -> Advice:
    data, n = found.data, found.fewest.states
    grounds: list[object] = []
    if found.fit:
        ends = [ends for law in found.box.ends for ends in law] if found.box else []
        width = max((high - low for low, high in ends), default=None)
        claimed = (width, n < found.ranks.most) if found.verdict is Verdict.INFORMATIVE else ()
        grounds.append(Smallest(n, *claimed))
    remedy = None
    if found.stuck:
        modes = found.stuck.uncontrollable_modes()
        remedy = for_modes(modes, data)
    remedy = remedy or freer()
    if found.verdict is Verdict.NOT_INFORMATIVE:
        grounds.append(_shortfall(found))
        remedy = remedy or _rest(found) or Remedy("next")
    elif found.verdict is Verdict.INCONSISTENT:
        grounds.append(_too_large(found))
        remedy = remedy or _inputs(found) or _larger(found) or Remedy("fit")
    elif found.fit is None:
        near = found.nearest
        best = (near.model.space.n, near.ratio(found.ranks.errors)) if near else (None, None)
        grounds.append(NoModel(n, *best))
        remedy = remedy or _inputs(found) or _for_no_model(found)
    elif not found.is_full:
        proven = found.ranks.rank(found.depth, found.ranks.all_rows(found.depth))
        grounds.append(HiddenRank(found.depth, proven, data.full_rank(found.depth, n)))
        remedy = remedy or _inputs(found) or Remedy("richer")
    if found.stuck:
        grounds.append(Stuck(modes, fatal=False))
    return Advice(tuple(grounds), remedy)


def _shortfall(found: Finding) -> Shortfall:
    data, n, depth = found.data, found.fewest.states, found.failing_depth or 0
    missing = max(data.full_rank(depth, n) - len(data.ends(depth)), 0)
    lead = 0 if data.reaches(depth) else depth - len(data.runs[-1])
    return Shortfall(
        depth, n, missing, max(missing, 1) + lead, (), found.ranks.always_falls_short(n)
    )


def _too_large(found: Finding) -> TooLarge:
    most = found.ranks.most
    by_lag = most if most < found.bounds.max_states else None
    return TooLarge(found.fewest.states, by_lag, found.ranks.floor(most))


def with_fewer_states(found: Finding) -> Remedy | None:
    """Fewer states may do without rest if it was assumed, and else about an operating point."""
    data, n = found.data, found.fewest.states
    freer = replace(data, at_rest=False, offset=not data.at_rest)
    if data.offset or not n or len(freer.ends(n)) < data.full_rank(n, n) + CONVINCING_SPARE:
        return None
    ranks = proven_ranks(freer, found.bounds)
    fewer = ranks.fewest(ranks.count(found.fewest.depth), thorough=False).states
    if fewer >= n or ranks.count(n).states > fewer:
        return None
    if len(data) <= _LONG:  # The count alone also drops for a slow mode.
        other = assess_bounded(freer, found.bounds)
        if not other.fit or (fewer := other.fewest.states) >= n:
            return None
    return (
        with_offset(data, fewer) if freer.offset else Remedy("not_rest", {"at_rest": False}, fewer)
    )


def _rest(found: Finding) -> Remedy | None:
    if not (may_have_rested(found.data) and _tried(found, replace(found.data, at_rest=True))):
        return None
    return Remedy("rest", {"at_rest": True})


def _inputs(found: Finding) -> Remedy | None:
    if found.data.rms:
        return None
    if found.verdict is Verdict.UNDECIDED and (exact := _with_exact_inputs(found, 0)):
        return Remedy("exact_inputs", {"input_error": 0}, exact.fewest.states)
    wider = _rounded_inputs(found)
    if wider == found.ranks.errors[: found.data.m]:
        return None
    other = _tried(found, _with_inputs(found, wider))
    if other is None and len(found.data) <= _LONG:
        return None
    return Remedy("input_error", {"input_error": wider}, other.fewest.states if other else None)


def _larger(found: Finding) -> Remedy | None:
    """Larger bounds, if a system within them is pinned down, and so is not made of noise."""
    data, most = found.data, 2 * found.bounds.max_states + _FURTHER
    bounds = Bounds(most, most)
    if len(data) > _LONG or data.full_rank(most, most) > min(_MOST_ROWS, len(data.ends(most))):
        return None
    if proven_ranks(data, bounds).fewest(thorough=False).states >= most:
        return None
    other = assess_bounded(data, bounds)
    if other.verdict is not Verdict.INFORMATIVE or dynamics_open(other):
        return None
    n = max(other.fewest.states, found.bounds.max_states)
    return Remedy("bounds", {"max_lag": n, "max_states": n}, other.fewest.states)


def _for_no_model(found: Finding) -> Remedy:
    near, errors, m = found.nearest, found.ranks.errors, found.data.m
    if found.search.lacks_extra:
        return Remedy("scipy")
    if near is None:
        return Remedy("shorter_runs")
    ratio = near.ratio(errors) or ZERO
    if ratio <= 1:
        return Remedy("richer")
    wider = tuple(rounded_up(bound * ratio, 2) for bound in errors[m:])
    other = _tried(found, replace(found.data, errors=errors[:m] + wider)) if ratio < _NEAR else None
    if other and not dynamics_open(other):
        return Remedy("error", {"rms" if found.data.rms else "error": wider}, other.fewest.states)
    return Remedy("fit")
