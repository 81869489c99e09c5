"""Why data may break the bounds, and what is still exactly true of them.

Nothing here changes a verdict. Each search is capped, so that noise gets its answer quickly.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import Literal

from ..data.bounds import Bounds
from ..data.excitation import excites, highest_possible_order, order_of
from ..data.record import Run
from ..rational.numbers import decimal_places, format_number, height
from .informativity import Assessment, Verdict, assess
from .shortest_laws import ShortestLaws, shortest_laws

Rounding = tuple[Literal["places", "digits"], int]

_EXTRA_ROWS = 60  # how far past the bounds to look for an exact model
_EXACT_ORDER_ROWS = 400  # the largest input Hankel matrix worth its exact order
_INSPECTED = 500
_DOUBLE_DIGITS = 19
_CONVINCING_SPARE = 3
_SMALL_RANK = 200


@dataclass(frozen=True)
class Diagnosis:
    larger: Assessment | None = None  # of a larger system that fits exactly
    rounding: Rounding | None = None
    wider_bounds_fit: bool = False
    lone_sample: bool = False  # Many samples fit before the first that does not.
    order: int | None = None  # of the input, where that is cheap to find
    exciting: bool = False  # of order N + L + 1


def diagnose(found: Assessment) -> Diagnosis:
    """For data that are past the bounds."""
    data, laws, bounds, first_bad = found.data, found.laws, found.bounds, len(found.excess.data) - 1
    wider = Bounds(laws.lag + max(_EXTRA_ROWS // (data.m + data.p), 1), laws.states + _EXTRA_ROWS)
    larger = shortest_laws(data, wider, laws)
    spare = len(data) - data.full_length(larger.lag, larger.states)
    # A model that takes every sample to pin down is no evidence: noise has one too.
    if larger.fits(wider) and spare >= _CONVINCING_SPARE and _is_tested(larger):
        return Diagnosis(assess(data, Bounds(larger.lag, larger.states), larger))
    cheap = highest_possible_order(data) * data.m <= _EXACT_ORDER_ROWS
    return Diagnosis(
        None,
        _rounding(data.samples[max(first_bad - _INSPECTED // 2, 0) :][:_INSPECTED], data.m),
        larger.fits(wider),
        first_bad >= data.full_length(bounds.max_lag, bounds.max_states) + _CONVINCING_SPARE,
        order_of(data, len(data)) if cheap else None,
        excites(data, bounds.excitation_order),
    )


def assuming(
    found: Assessment, *, at_rest: bool = False, offset: bool = False
) -> Assessment | None:
    """The assessment under other assumptions, if it is cheap, and spare samples bear it out."""
    data, bounds = replace(found.data, at_rest=at_rest, offset=offset), found.bounds
    if data == found.data or data.full_rank(bounds.max_lag, bounds.max_states) > _SMALL_RANK:
        return None
    other = assess(data, bounds)
    return other if other.verdict is not Verdict.INCONSISTENT and other.spare else None


def _is_tested(laws: ShortestLaws) -> bool:
    """Whether the same laws fit without the last few samples, which therefore confirm them."""
    shorter = laws.data.prefix(len(laws.data) - _CONVINCING_SPARE)
    return shortest_laws(shorter).degrees == laws.degrees


def _rounding(samples: Run, m: int) -> Rounding | None:
    """Exact outputs keep gaining digits; rounded ones pile up at one length."""
    values = {x for sample in samples for x in sample[m:]}
    if any(height((x,)) > 2200 or decimal_places(x) is None for x in values):
        return None
    texts = [format_number(abs(x)) for x in values]
    places = Counter(len(text.partition(".")[2]) for text in texts)
    digits = Counter(len(text.replace(".", "").strip("0")) for text in texts)
    if len(values) < 4 or max(places) == 0 or max(digits) > _DOUBLE_DIGITS:
        return None
    if 2 * places[max(places)] >= len(values):
        return "places", max(places)
    if 2 * (digits[max(digits)] + digits[max(digits) - 1]) >= len(values):
        return "digits", max(digits)
    return None
