"""Remedies for a verdict under error bounds, found by deciding again with other options.

So an option is named because it has helped. Only on long records does a count have to do.
"""

from __future__ import annotations

from dataclasses import replace

from ...data.bounds import Bounds
from ...data.record import Record
from ...identification.informativity import Verdict
from ...inexact.pointwise.ranks import ProvenRanks
from ...inexact.pointwise.rms import proven_ranks
from ...inexact.pointwise.verdict import Finding, assess_bounded
from ...rational.decimals import rounded_up
from ...rational.numbers import ONE, ZERO, Number, Vector
from .assumptions import FROM_REST, may_have_rested, with_offset, without_rest
from .auto import read_channel
from .dynamics import dynamics_open
from .effects import no_input_effect
from .remarks import Remedy
from .signs import CONVINCING_SPARE, is_tested

_LONG = 1000  # samples; past this, no second verdict is worked out for advice
_MOST_ROWS = 200  # of its H
_FURTHER = 4  # states beyond twice N, up to which larger bounds are tried
_ATTEMPTS = 2  # at wider error bounds. The second is for a model without the faintest modes.
_DOUBLINGS = 8  # of the error bounds, in search of a count that holds


def _is_cheap(found: Finding) -> bool:
    """Whether a second verdict on this record would be quick."""
    data = found.data
    return len(data) <= _LONG and data.full_rank(found.depth, found.ranks.most) <= _MOST_ROWS


def _informative(found: Finding, data: Record) -> Finding | None:
    """The verdict on the record under other assumptions, if that is cheap and informative."""
    if not _is_cheap(found) or data == found.data or not any(data.errors or ()):
        return None
    other = assess_bounded(data, found.bounds)
    return other if other.verdict is Verdict.INFORMATIVE else None


def from_rest(found: Finding) -> Remedy | None:
    """The assumption of rest, if it is plausible and makes the data informative."""
    rested = replace(found.data, at_rest=True)
    return FROM_REST if may_have_rested(found.data) and _informative(found, rested) else None


def other_start(found: Finding) -> Remedy | None:
    """Dropping rest if it was assumed, or else allowing an offset, if fewer states then do."""
    data, n = found.data, found.fewest.states
    freer = replace(data, at_rest=False, offset=not data.at_rest)
    if data.offset or not n or len(freer.ends(n)) < data.full_rank(n, n) + CONVINCING_SPARE:
        return None
    ranks = proven_ranks(freer, found.bounds)
    counted = ranks.fewest(ranks.count(found.fewest.depth), thorough=False).states
    if counted >= n or ranks.count(n).states > counted:
        return None
    states = None
    if len(data) <= _LONG:  # The count alone also drops for a slow mode.
        other = assess_bounded(freer, found.bounds)
        if not other.fit or (states := other.fewest.states) >= n:
            return None
    return with_offset(data, states) if freer.offset else without_rest(states)


def with_input_errors(found: Finding, errors: Vector) -> Record:
    """The record with these bounds for its inputs."""
    return replace(found.data, errors=errors + found.ranks.errors[found.data.m :])


def input_rounding(found: Finding) -> Vector:
    """The inputs' bounds if every one was rounded. A few whole levels never were."""
    readings = (read_channel(found.data, j) for j in range(found.data.m))
    guesses = (ZERO if x.few and x.on_grid else x.stepped for x in readings)
    return tuple(map(max, guesses, found.ranks.errors))


def with_exact_inputs(found: Finding, least_states: int = 0) -> Finding | None:
    """The verdict for exact inputs, if it is informative and spare samples bear it out."""
    exact = with_input_errors(found, (ZERO,) * found.data.m)
    if exact == found.data:
        return None
    ranks = ProvenRanks(exact, found.bounds)
    if not least_states <= ranks.fewest(thorough=False).states <= ranks.most:
        return None
    other = _informative(found, exact)
    return other if other and is_tested(other) else None


def other_input_errors(found: Finding) -> Remedy | None:
    """Taking the inputs as exact, or as rounded, if that makes the data informative."""
    if found.data.rms:
        return None
    if found.verdict is Verdict.UNDECIDED and (exact := with_exact_inputs(found)):
        return Remedy("exact_inputs", {"input_error": 0}, exact.fewest.states)
    rounding = input_rounding(found)
    if rounding == found.ranks.errors[: found.data.m]:
        return None
    other = _informative(found, with_input_errors(found, rounding))
    if other is None and len(found.data) <= _LONG:
        return None
    return Remedy("input_error", {"input_error": rounding}, other.fewest.states if other else None)


def larger_bounds(found: Finding) -> Remedy | None:
    """Larger L and N, if a system within them is pinned down, and so is not made of noise."""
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


def wider_errors(found: Finding) -> Remedy | None:
    """Wider bounds on the outputs, with which the data are informative."""
    data, errors = found.data, found.ranks.errors
    if not (_is_cheap(found) and any(errors[data.m :])):
        return None
    inputs = tuple(rounded_up(bound, 3) for bound in errors[: data.m])  # as they will be typed
    data = _widened(with_input_errors(found, inputs), found.ranks.floor(found.ranks.most))
    for _ in range(_ATTEMPTS):
        data = _widened_for_a_model(data, found.bounds)
        if (other := assess_bounded(data, found.bounds)).fit:
            break
    if other.verdict is not Verdict.INFORMATIVE or not is_tested(other) or no_input_effect(other):
        return None
    options = {"rms" if data.rms else "error": other.ranks.errors[data.m :]}
    if any(inputs):  # They may have come from "auto", which a number turns off.
        options["input_error"] = inputs
    return Remedy("error", options, other.fewest.states, doubtful=bool(dynamics_open(other)))


def _widened_for_a_model(data: Record, bounds: Bounds) -> Record:
    """The record with output bounds that cover the errors of a model of a plausible size.

    States that only follow noise drop out of the count soon as the bounds grow, and a search for
    them is slow. So the size is the first count that holds when the bounds are doubled.
    """

    def count(record: Record) -> int:
        return ProvenRanks(record, bounds).fewest(thorough=False).states

    states = count(data)
    for _ in range(_DOUBLINGS):
        doubled = _widened(data, 2 * ONE)
        if (fewer := count(doubled)) == states <= bounds.max_states:
            break
        data, states = doubled, fewer
    best = assess_bounded(data, Bounds(min(states, bounds.max_lag), states)).best
    return _widened(data, (best.ratio(data.errors or ()) if best else None) or 2 * ONE)


def _widened(data: Record, factor: Number) -> Record:
    """The record with its outputs' bounds times ``factor``, if that is above 1, in two digits."""
    errors = data.errors or ()
    outputs = tuple(rounded_up(bound * max(factor, ONE), 2) for bound in errors[data.m :])
    return replace(data, errors=errors[: data.m] + outputs)
