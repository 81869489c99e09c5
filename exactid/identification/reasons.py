"""Verdicts in plain words, with what to do next."""

from __future__ import annotations

from ..data.bounds import Bounds, full_rank, length_for_full_rank
from ..data.trajectory import samples_of
from ..rational import polynomials, views
from ..rational.numbers import ONE, format_number, shorten
from ..systems.model import Model
from ..systems.system import space_of
from .structure import Structure


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def informative(structure: Structure, bounds: Bounds, spare: int) -> str:
    text = (
        f"Both conditions of Theorem 4 hold. Up to a change of basis, one minimal system within "
        f"{bounds} explains the data; it has lag {structure.lag} and "
        f"{count(structure.states, 'state')}. "
    )
    if spare:
        return text + f"It also fits {count(spare, 'spare sample')}."
    return text + (
        "There are no spare samples, so nothing tests the bounds: "
        "if they are wrong, the model may be too."
    )


def not_informative(structure: Structure, bounds: Bounds, rank: int) -> str:
    data = structure.data
    depth = bounds.depth(structure.lag, structure.states)
    needed_rank = full_rank(data.m, depth, structure.states)
    needed_length = length_for_full_rank(data.m, depth, structure.states)
    shortfall = f"H at depth {depth} has rank {rank}, {needed_rank - rank} short of {needed_rank}"
    if len(data) < needed_length:
        text = (
            f"Both conditions of Theorem 4 fail. The number of samples is {len(data)}, "
            f"{needed_length - len(data)} short of {needed_length}; and {shortfall}. "
        )
    else:
        text = f"There are enough samples, but the rank condition of Theorem 4 fails: {shortfall}. "
    silent = [j for j in range(data.m) if data and not any(s[j] for s in samples_of(data))]
    if len(silent) == data.m:
        text += "Every input is zero, and such data are never informative. "
    elif silent and len(data) >= data.m:
        text += f"Input {silent[0] + 1} is always zero. "
    more = max(depth - len(data), 0) + needed_rank - rank
    return text + (
        f"If the system is the smallest one that fits, it takes {count(more, 'more sample')} "
        "with well-chosen inputs."
    )


def uncontrollable(model: Model, bounds: Bounds) -> str:
    return (
        "Both conditions of Theorem 4 hold, but the one system that they single out is "
        f"uncontrollable, so no minimal system within {bounds} explains the data. "
        + stuck_modes(model)
    )


def stuck_modes(model: Model) -> str:
    modes = space_of(model.system).uncontrollable_modes()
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
    return f"the modes at the roots of {views.inline(polynomials.view(factor))}{times}"


def exceeded(prefix: Structure, bounds: Bounds) -> str:
    """``prefix`` is the shortest stretch of the data that is past the bounds."""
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
