"""Why data may break the bounds, and what is still exactly true of them.

Nothing here changes a verdict. Each search is capped, so that noise gets its answer quickly.
"""

from __future__ import annotations

from collections import Counter

from ..data.bounds import Bounds, length_for_full_rank
from ..data.excitation import (
    excitation_order,
    highest_possible_order,
    is_persistently_exciting,
)
from ..data.trajectory import Trajectory, samples_of
from ..rational.numbers import decimal_places, format_number, height
from .informativity import assess
from .reasons import count, stuck_modes
from .structure import Structure, find_structure

_EXTRA_ROWS = 60  # how far past the bounds to look for an exact model
_EXACT_ORDER_ROWS = 400  # the largest input Hankel matrix worth its exact order
_INSPECTED = 500
_DOUBLE_DIGITS = 19
_CONVINCING_SPARE = 3


def diagnose(structure: Structure, bounds: Bounds, first_bad: int) -> str:
    """Advice for data whose ``structure`` is past the bounds from sample ``first_bad`` on."""
    data = structure.data
    lag = structure.lag + max(_EXTRA_ROWS // (data.m + data.p), 1)
    wider = Bounds(lag, structure.states + _EXTRA_ROWS)
    larger = find_structure(data, wider, structure)
    spare = len(data) - length_for_full_rank(data.m, larger.lag, larger.states)
    # A model that takes every sample to pin down is no evidence: noise has one too.
    if larger.fits(wider) and spare >= _CONVINCING_SPARE and _is_tested(larger):
        found = assess(data, Bounds(larger.lag, larger.states), larger)
        if found.model and not found.model.system.is_controllable:
            return (
                f"A system with lag {larger.lag} and {count(larger.states, 'state')} fits exactly, "
                f"but it is uncontrollable. {stuck_modes(found.model)}"
            )
        return (
            f"A system with lag {larger.lag} and {count(larger.states, 'state')} explains all the "
            f"data exactly: try -L {max(larger.lag, bounds.max_lag)} "
            f"-N {max(larger.states, bounds.max_states)}."
        )
    if rounding := _rounding(data[max(first_bad - _INSPECTED // 2, 0) :][:_INSPECTED]):
        cause = f"The outputs look rounded or noisy ({rounding}), and exactid needs exact values."
    elif not larger.fits(wider):
        cause = (
            "Somewhat larger bounds do not help, so the values may be noisy, "
            "one of them may be wrong, or the plant may not be linear."
        )
    else:
        cause = "Either the bounds are too tight, or the values are noisy or wrong."
    longest = length_for_full_rank(data.m, bounds.max_lag, bounds.max_states)
    if first_bad >= longest + _CONVINCING_SPARE:
        cause += f" The {first_bad} samples before it fit exactly, so check that sample first."
    return f"{cause} {_excitation(data, bounds)}"


def _is_tested(structure: Structure) -> bool:
    """Whether the same laws fit without the last few samples, which therefore confirm them."""
    shorter = structure.data[:-_CONVINCING_SPARE]
    return find_structure(shorter).degrees == structure.degrees


def _rounding(data: Trajectory) -> str | None:
    """Exact outputs keep gaining digits; rounded ones pile up at one length."""
    values = {x for sample in samples_of(data) for x in sample[data.m :]}
    if any(height((x,)) > 2200 or decimal_places(x) is None for x in values):
        return None
    texts = [format_number(abs(x)) for x in values]
    places = Counter(len(text.partition(".")[2]) for text in texts)
    digits = Counter(len(text.replace(".", "").strip("0")) for text in texts)
    if len(values) < 4 or max(places) == 0 or max(digits) > _DOUBLE_DIGITS:
        return None
    if 2 * places[max(places)] >= len(values):
        return f"most stop at {count(max(places), 'decimal place')}"
    if 2 * (digits[max(digits)] + digits[max(digits) - 1]) >= len(values):
        return f"none has more than {count(max(digits), 'significant digit')}"
    return None


def _excitation(data: Trajectory, bounds: Bounds) -> str:
    needed = bounds.excitation_order
    if highest_possible_order(data) * data.m <= _EXACT_ORDER_ROWS:
        order = excitation_order(data)
        enough = order >= needed
        stated = f"is persistently exciting of order {order}, "
        stated += f"{'at least' if enough else 'below'} N + L + 1 = {needed}"
    else:
        enough = is_persistently_exciting(data, needed)
        stated = f"is {'' if enough else 'not '}persistently exciting of order N + L + 1 = {needed}"
    consequence = (
        "noise-free outputs of a minimal system within the bounds would have been informative"
        if enough
        else "the input alone does not guarantee that noise-free outputs would be informative"
    )
    return f"What holds exactly: the input {stated}, so {consequence}."
