"""Verdicts in plain words, with what to do next."""

from __future__ import annotations

from ..identification.diagnosis import diagnose
from ..identification.informativity import Assessment, Verdict
from ..rational import polynomials
from ..rational.numbers import ONE, format_number
from ..systems.statespace import StateSpace
from . import typeset
from .forms import reason
from .words import count, shorten


@reason.register
def _verdict(found: Assessment) -> str:
    if found.rank is None:
        return f"{_exceeded(found)} {_advice(found)}"
    if found.model is None:
        return _not_informative(found, found.rank)
    if found.verdict is Verdict.INFORMATIVE:
        return _informative(found)
    return (
        "Both conditions of Theorem 4 hold, but the one system that they single out is "
        f"uncontrollable, so no minimal system within {found.bounds} explains the data. "
        + _stuck_modes(found.model.space)
    )


def _informative(found: Assessment) -> str:
    laws, bounds, spare = found.laws, found.bounds, found.spare
    text = (
        f"Both conditions of Theorem 4 hold. Up to a change of basis, one minimal system within "
        f"{bounds} explains the data; it has lag {laws.lag} and "
        f"{count(laws.states, 'state')}. "
    )
    if spare:
        return text + f"It also fits {count(spare, 'spare sample')}."
    return text + (
        "There are no spare samples, so nothing tests the bounds: "
        "if they are wrong, the model may be too."
    )


def _not_informative(found: Assessment, rank: int) -> str:
    data, depth = found.data, found.depth
    needed_rank = data.full_rank(depth, found.laws.states)
    needed_length = data.full_length(depth, found.laws.states)
    shortfall = f"H at depth {depth} has rank {rank}, {needed_rank - rank} short of {needed_rank}"
    if len(data) < needed_length:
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
    more = max(depth - len(data), 0) + needed_rank - rank
    return text + (
        f"If the system is the smallest one that fits, it takes {count(more, 'more sample')} "
        "with well-chosen inputs."
    )


def _stuck_modes(space: StateSpace) -> str:
    modes = space.uncontrollable_modes()
    factors = polynomials.irreducible_factors(modes)
    text = f"No input moves {' or '.join(_mode(*factor) for factor in factors)}. "
    if modes(ONE) == 0:
        return text + (
            "A mode at z = 1 is a constant offset: subtract the operating point, "
            "or take differences of consecutive samples."
        )
    return text + "Such modes come from a disturbance or from the initial state alone."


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
        f"{need}. Sample {length} (t = {length - 1}) is the first that cannot be explained."
    )


def _advice(found: Assessment) -> str:
    facts, bounds = diagnose(found), found.bounds
    if facts.larger:
        laws, model = facts.larger.laws, facts.larger.model
        system = f"A system with lag {laws.lag} and {count(laws.states, 'state')}"
        if model and not model.space.is_controllable:
            return f"{system} fits exactly, but it is uncontrollable. {_stuck_modes(model.space)}"
        L, N = max(laws.lag, bounds.max_lag), max(laws.states, bounds.max_states)
        return f"{system} explains all the data exactly: try -L {L} -N {N}."
    if facts.rounding:
        kind, size = facts.rounding
        sign = f"most stop at {count(size, 'decimal place')}"
        if kind == "digits":
            sign = f"none has more than {count(size, 'significant digit')}"
        cause = f"The outputs look rounded or noisy ({sign}), and exactid needs exact values."
    elif facts.wider_bounds_fit:
        cause = "Either the bounds are too tight, or the values are noisy or wrong."
    else:
        cause = (
            "Somewhat larger bounds do not help, so the values may be noisy, "
            "one of them may be wrong, or the plant may not be linear."
        )
    if facts.lone_sample:
        before = len(found.excess.data) - 1
        cause += f" The {before} samples before it fit exactly, so check that sample first."
    needed = f"N + L + 1 = {bounds.excitation_order}"
    stated = f"{'' if facts.exciting else 'not '}persistently exciting of order {needed}"
    if facts.order is not None:
        side = "at least" if facts.exciting else "below"
        stated = f"persistently exciting of order {facts.order}, {side} {needed}"
    consequence = (
        "noise-free outputs of a minimal system within the bounds would have been informative"
        if facts.exciting
        else "the input alone does not guarantee that noise-free outputs would be informative"
    )
    return f"{cause} What holds exactly: the input is {stated}, so {consequence}."
