"""Advice on data with error bounds: the concerns, the grounds, and which remedy comes first."""

from __future__ import annotations

from collections.abc import Iterator

from ...identification.informativity import Verdict
from ...inexact.pointwise.verdict import Finding
from . import trials
from .assumptions import offset_for_constant
from .cautions import Concern
from .dynamics import dynamics_open, spare_columns
from .effects import exciting_by_rounding, no_input_effect
from .inputs import inverse_controller
from .misprints import correction, misprint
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
from .signs import CONVINCING_SPARE, smaller_within


def concerns(found: Finding, fewer: Remedy | None, guessed_inputs: bool) -> Iterator[Concern]:
    """What may make the verdict mislead.

    ``fewer`` is ``trials.other_start``. ``guessed_inputs``: their bounds were not stated.
    """
    if found.verdict is Verdict.INCONSISTENT:
        return
    if idle := no_input_effect(found):
        yield idle
    if found.verdict is not Verdict.INFORMATIVE or found.fit is None:
        return
    data, model = found.data, found.fit.model
    if not idle or idle.cause == "unknown":
        if fewer:  # A false state widens the intervals too, so it comes first.
            yield FewerIfFreer(fewer)
        elif not idle and (faint := undriven(data, model, found.ranks.errors[data.m :])):
            yield faint
        elif vague := dynamics_open(found):
            yield vague
    if not idle and (loop := inverse_controller(data, model.space)):
        yield loop
    if guessed_inputs:
        yield from _other_reading_of_inputs(found)
    if not spare_columns(found):
        yield NoSpareSamples(bounded=True)


def _other_reading_of_inputs(found: Finding) -> Iterator[Concern]:
    """A concern if the number of states depends on whether the inputs are taken as exact."""
    data, n = found.data, found.fewest.states
    if any(found.ranks.errors[: data.m]):
        if other := trials.with_exact_inputs(found, least_states=n + 1):
            yield MoreIfExact(other.fewest.states)
        return
    rounding = trials.input_rounding(found)
    in_doubt = spare_columns(found) < CONVINCING_SPARE and any(rounding)
    rounded = trials.with_input_errors(found, rounding)
    if in_doubt and (smaller := smaller_within(rounded, found.bounds, n)):
        yield InputsLookRounded(rounding, smaller.fewest.states)
    else:
        yield from exciting_by_rounding(data, found.depth + 1)


def advice(found: Finding, fewer: Remedy | None) -> Advice:
    """The grounds for the verdict, and its remedy. ``fewer`` is ``trials.other_start``."""
    grounds = tuple(_grounds(found))
    modes = found.stuck.uncontrollable_modes() if found.stuck else None
    remedy = (modes and offset_for_constant(modes, found.data)) or fewer
    if remedy or found.verdict is Verdict.INFORMATIVE:
        return Advice(grounds, remedy)
    if found.verdict is Verdict.NOT_INFORMATIVE:
        return Advice(grounds, trials.from_rest(found) or Remedy("next"))
    if (found.stuck or not found.fit) and (suspect := misprint(found.data, found.bounds)):
        return Advice((*grounds, suspect), correction(suspect, found.data))
    if found.fit and found.is_full:
        return Advice(grounds)
    if remedy := trials.other_input_errors(found):
        return Advice(grounds, remedy)
    return Advice(grounds, Remedy("richer")) if found.fit else Advice(grounds, *_no_model(found))


def _no_model(found: Finding) -> tuple[Remedy, Remedy | None]:
    """A remedy where no smallest model fits, and one more in case that does not apply."""
    if found.verdict is Verdict.INCONSISTENT:
        if larger := trials.larger_bounds(found):
            return larger, None
    elif found.search.lacks_extra:
        return Remedy("scipy"), trials.wider_errors(found)
    elif found.nearest is None:
        return Remedy("shorter_runs"), None
    elif (found.nearest.ratio(found.ranks.errors) or 0) <= 1:
        return Remedy("richer"), None
    if wider := trials.wider_errors(found):
        return wider, Remedy("or_fit")
    return Remedy("fit", {"rms": None} if found.data.rms else {}), None


def _grounds(found: Finding) -> Iterator[object]:
    """The remarks that say why the verdict is what it is."""
    data, ranks, n = found.data, found.ranks, found.fewest.states
    if found.verdict is Verdict.INFORMATIVE:
        widths = [high - low for law in found.box.ends for low, high in law] if found.box else []
        yield Smallest(n, max(widths, default=None), room=n < ranks.most)
    elif found.fit:
        yield Smallest(n)
    if found.verdict is Verdict.NOT_INFORMATIVE:
        yield _shortfall(found)
    elif found.verdict is Verdict.INCONSISTENT:
        by_lag = ranks.most if ranks.most < found.bounds.max_states else None
        yield TooLarge(n, by_lag, ranks.floor(ranks.most))
    elif found.fit is None:
        best = found.nearest
        yield NoModel(n, best.model.space.n, best.ratio(ranks.errors)) if best else NoModel(n)
    elif not found.is_full:
        proven = ranks.rank(found.depth, ranks.all_rows(found.depth))
        yield HiddenRank(found.depth, proven, data.full_rank(found.depth, n))
    if found.stuck:
        yield Stuck(found.stuck.uncontrollable_modes(), fatal=False)


def _shortfall(found: Finding) -> Shortfall:
    """How far H is from the rank that Theorem 4 asks for."""
    data, n, depth = found.data, found.fewest.states, found.failing_depth or 0
    missing = max(data.full_rank(depth, n) - len(data.ends(depth)), 0)
    before_a_column = 0 if data.reaches(depth) else depth - len(data.runs[-1])
    always = found.ranks.always_falls_short(n)
    more = max(missing, 1) + before_a_column
    return Shortfall(depth, n, missing, more, about="every_fit" if always else "model")
