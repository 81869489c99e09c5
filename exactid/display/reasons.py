"""Verdicts in plain words, with what to do next."""

from __future__ import annotations

from ..advice.diagnosis import assuming, diagnose, looks_rounded
from ..advice.hints import order_beyond_rounding
from ..bounded.verdict import Finding
from ..data.excitation import excites
from ..data.record import Record
from ..identification.informativity import Assessment, Verdict
from ..identification.stuck import Part
from ..options import option
from ..rational import polynomials
from ..rational.numbers import ONE, format_number
from ..systems.statespace import StateSpace
from ..values import reason
from . import typeset
from .words import count, number, shorten


@reason.register
def _reason(found: Assessment) -> str:
    parts = [_verdict(found), _other_assumption(found), pieces(found.data, found.verdict)]
    if warning := rounding_warning(found):
        parts.append(f"Warning: {warning}")
    return " ".join(filter(None, parts))


def rounding_warning(found: Assessment) -> str:
    if (look := looks_rounded(found)) is None:
        return ""
    if isinstance(look, Finding):
        bounds = ", ".join(number(bound, 3) for bound in look.ranks.errors[look.data.m :])
        sign = f"a system with {count(look.fewest.states, 'state')} fits them within {bounds}"
    else:
        sign = {
            "places": f"most stop at {count(look.places, 'decimal place')}",
            "digits": f"none has more than {count(look.digits, 'significant digit')}",
        }.get(look.kind, "they are floating-point numbers")
    text = f"the outputs look rounded or noisy ({sign}), and were taken as exact. "
    if found.rank is not None:
        text += "Rounding can pass for further states, so this verdict may not be about the plant. "
        order = order_beyond_rounding(found.data, found.depth + 1)
        if order is not None and order <= found.depth and excites(found.data, order + 1):
            text += f"Beyond order {order}, the input may excite through its rounding alone. "
    return (
        text
        + f"State a bound on their error with {option(error=None)}, or try {option(error='auto')}."
    )


def _verdict(found: Assessment) -> str:
    if found.rank is None:
        return f"{_exceeded(found)} {_advice(found)}"
    if found.stuck:
        return _stuck_part(found, found.stuck)
    if found.model is None and found.verdict is Verdict.INCONSISTENT:
        return (
            f"No minimal system within {found.bounds} explains all the runs, and more samples "
            "cannot change that. The smallest system that does is uncontrollable. "
            + stuck_modes(found.laws.smallest_model().space, found.data)
        )
    if found.model is None:
        return _not_informative(found, found.rank)
    if found.verdict is Verdict.INFORMATIVE:
        return _informative(found)
    return (
        f"{_conditions(found.data)}, but the one system that they single out is "
        f"uncontrollable, so no minimal system within {found.bounds} explains the data. "
        + stuck_modes(found.model.space, found.data)
    )


def _conditions(data: Record) -> str:
    if len(data.runs) > 1:
        return "Together, the runs meet the rank condition of Theorem 4"
    return "Both conditions of Theorem 4 hold"


def _other_assumption(found: Assessment) -> str:
    data = found.data
    if found.verdict is Verdict.NOT_INFORMATIVE and not (data.at_rest or data.offset):
        other = assuming(found, at_rest=True)
        if other and other.verdict is Verdict.INFORMATIVE:
            return rest_settles()
    if found.verdict is not Verdict.INCONSISTENT:
        return ""
    if data.at_rest and assuming(found):
        return f"Without {option(at_rest=True)} the data fit: the plant may not have been at rest."
    return ""


def rest_settles() -> str:
    return f"If you know that the plant started from rest, {option(at_rest=True)} settles it."


def pieces(data: Record, verdict: Verdict) -> str:
    if not any(origin and origin.cut for origin in data.origins):
        return ""
    if verdict in (Verdict.NOT_INFORMATIVE, Verdict.UNDECIDED):
        return (
            "This verdict covers only the pieces between the gaps, each with its own initial "
            "state; the unbroken record might have been informative."
        )
    if verdict is Verdict.INCONSISTENT:
        return "The record was cut at its gaps, and no values in them could change this verdict."
    return (
        "The record was cut at its gaps. The verdict holds for the whole of it, if a minimal "
        "system within the bounds made it."
    )


def _informative(found: Assessment) -> str:
    laws, bounds, spare = found.laws, found.bounds, found.spare
    text = (
        f"{_conditions(found.data)}. Up to a change of basis, one minimal system within "
        f"{bounds} explains the data; it has lag {laws.lag} and "
        f"{count(laws.states, 'state')}. "
    )
    runs = enumerate(found.data.runs, 1)
    if not found.data.at_rest and (short := [i for i, run in runs if 0 < len(run) < laws.lag]):
        text += f"Run {short[0]} is shorter than the lag, so its initial state may be left open. "
    if spare:
        return text + f"It also fits {count(spare, 'spare sample')}."
    return text + (
        "There are no spare samples, so nothing tests the bounds: "
        "if they are wrong, or a value is inexact, the model may be wrong."
    )


def _not_informative(found: Assessment, rank: int) -> str:
    data, depth = found.data, found.depth
    needed_rank = data.full_rank(depth, found.laws.states)
    needed_length = data.full_length(depth, found.laws.states)
    shortfall = f"H at depth {depth} has rank {rank}, {needed_rank - rank} short of {needed_rank}"
    if len(data.runs) > 1:
        text = f"Even together, the runs fail the rank condition of Theorem 4: {shortfall}. "
    elif len(data) < needed_length:
        text = (
            f"Both conditions of Theorem 4 fail. The number of samples is {len(data)}, "
            f"{needed_length - len(data)} short of {needed_length}; and {shortfall}. "
        )
    else:
        text = f"There are enough samples, but the rank condition of Theorem 4 fails: {shortfall}. "
    silent = [j for j in range(data.m) if data and not any(s[j] for s in data.samples)]
    if len(silent) == data.m:
        text += "Every input is zero, and such data are never informative. "
    elif silent and len(data) >= data.m:
        text += f"Input {silent[0] + 1} is always zero. "
    more = needed_rank - rank + (0 if data.reaches(depth) else depth - len(data.runs[-1]))
    if len(data.runs) > 1:
        return text + (
            f"If the system is the smallest one that fits, it takes at least "
            f"{count(more, 'more sample')} in the last run."
        )
    return text + (
        f"If the system is the smallest one that fits, it takes {count(more, 'more sample')} "
        "with well-chosen inputs."
    )


def _stuck_part(found: Assessment, stuck: Part) -> str:
    names = " and ".join(f"y{i + 1}" for i in stuck.outputs)
    return (
        f"No minimal system within {found.bounds} explains the data, and more samples cannot "
        f"change that. The shortest equations for {names} are uncontrollable, and a system that "
        f"does without them needs more than N = {count(found.bounds.max_states, 'state')}. "
        + stuck_modes(stuck.model.space, found.data)
    )


def stuck_modes(space: StateSpace, data: Record) -> str:
    modes = space.uncontrollable_modes()
    factors = polynomials.irreducible_factors(modes)
    text = f"No input moves {' or '.join(_mode(*factor) for factor in factors)}. "
    if modes(ONE) != 0:
        return text + "Such modes come from a disturbance or from the initial state alone."
    if data.offset:
        return text + "At z = 1, that is a drift, or an operating point that differs between runs."
    which = "That" if modes.degree() == 1 else "One at z = 1"
    return text + f"{which} is a constant offset: give {option(offset=True)}."


def _mode(factor: polynomials.Polynomial, power: int) -> str:
    times = f" ({power} times)" if power > 1 else ""
    if factor.degree() == 1:
        return shorten(f"the mode at z = {format_number(-factor[0])}{times}")
    return f"the modes at the roots of {typeset.inline(polynomials.expression(factor))}{times}"


def _exceeded(found: Assessment) -> str:
    prefix, bounds = found.excess, found.bounds
    length = len(prefix.data)
    stretch = f"{length} samples" if length > 1 else "sample"
    need = (
        f"a lag above L = {bounds.max_lag}"
        if prefix.lag > bounds.max_lag
        else f"more than N = {count(bounds.max_states, 'state')}"
    )
    return (
        f"No system within {bounds} explains the first {stretch}: that takes "
        f"{need}. {sample_name(found.data, length - 1)} is the first that cannot be explained."
    )


def sample_name(data: Record, position: int) -> str:
    run, time = data.locate(position)
    origin = data.origins[run] if data.origins else None
    row = (
        f"; {origin.source}, row {origin.rows[time]}" if origin and time < len(origin.rows) else ""
    )
    return f"Sample {time + 1}{f' of run {run + 1}' * (len(data.runs) > 1)} (t = {time}{row})"


def _advice(found: Assessment) -> str:
    if (
        not found.data.offset
        and not (found.data.at_rest and assuming(found))
        and assuming(found, offset=True)
    ):
        flag = option(offset=True) + f" in place of {option(at_rest=True)}" * found.data.at_rest
        return f"With a constant offset, a system within the bounds fits exactly: give {flag}."
    facts, bounds = diagnose(found), found.bounds
    if facts.larger:
        laws, model = facts.larger.laws, facts.larger.model
        system = f"A system with lag {laws.lag} and {count(laws.states, 'state')}"
        if model and not model.space.is_controllable:
            modes = stuck_modes(model.space, found.data)
            return f"{system} fits exactly, but it is uncontrollable. {modes}"
        L, N = max(laws.lag, bounds.max_lag), max(laws.states, bounds.max_states)
        return f"{system} explains all the data exactly: try {option(max_lag=L, max_states=N)}."
    if looks_rounded(found):
        cause = ""
    elif facts.wider_bounds_fit:
        cause = "Either the bounds are too tight, or the values are noisy or wrong."
    else:
        cause = (
            "Somewhat larger bounds do not help, so the values may be noisy, "
            "one of them may be wrong, or the plant may not be linear."
        )
    if cause:
        cause += f" For values that are not exact, give {option(error=None)}."
    if facts.lone_sample:
        before = len(found.excess.data) - 1
        cause += f" The {before} samples before it fit exactly, so check that sample first."
    needed = f"N + L + 1 = {bounds.excitation_order}"
    stated = f"{'' if facts.exciting else 'not '}persistently exciting of order {needed}"
    if facts.order is not None:
        side = "at least" if facts.exciting else "below"
        stated = f"persistently exciting of order {facts.order}, {side} {needed}"
    if facts.rounded_input and facts.exciting:
        stated = f"persistently exciting of order {needed}, rounded or not"
    elif facts.rounded_input:
        return (
            f"{cause} The input looks rounded. Apart from its rounding it is only shown to excite "
            f"to order {facts.order}, below {needed}."
        ).lstrip()
    consequence = (
        "noise-free outputs of a minimal system within the bounds would have been informative"
        if facts.exciting
        else "the input alone does not guarantee that noise-free outputs would be informative"
    )
    return f"{cause} What holds exactly: the input is {stated}, so {consequence}.".lstrip()
