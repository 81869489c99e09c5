"""Why data may break the bounds, and what is still exactly true of them.

Nothing here changes a verdict. Each search is capped, so that noise gets its answer quickly.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..data.bounds import Bounds
from ..data.excitation import excites, highest_possible_order, order_of
from ..data.hankel import Hankel
from ..rational.matrices import rows_of
from ..rational.numbers import decimal_places
from .bounded.hints import order_beyond_rounding
from .bounded.rounding import Rounding, rounding_of
from .informativity import Assessment, Verdict, assess
from .shortest_laws import ShortestLaws

_EXTRA_ROWS = 60  # how far past the bounds to look for an exact model
_EXACT_ORDER_ROWS = 400  # the largest input Hankel matrix worth its exact order
_TELLING_DIGITS = 3  # Shorter values may be exact, for all that a poor record shows.
_COMPARED = 500  # windows
_CONVINCING_SPARE = 3
_SMALL_RANK = 200


@dataclass(frozen=True)
class Diagnosis:
    larger: Assessment | None = None  # of a larger system that fits exactly
    wider_bounds_fit: bool = False
    lone_sample: bool = False  # Many samples fit before the first that does not.
    order: int | None = None  # of the input, where that is cheap to find
    exciting: bool = False  # of order N + L + 1
    rounded_input: bool = False  # The order is then what is left without the rounding.


def _larger(found: Assessment) -> tuple[ShortestLaws | None, bool]:
    """Laws that fit somewhat wider bounds, and whether spare samples bear them out."""
    data, laws = found.data, found.laws
    if "larger" not in vars(found):  # The warning and the diagnosis both ask.
        lag = laws.lag + max(_EXTRA_ROWS // (data.m + data.p), 1)
        wider = Bounds(lag, laws.states + _EXTRA_ROWS)
        larger = laws.search(data, wider, laws)
        vars(found)["larger"] = larger if larger.fits(wider) else None
    if (known := vars(found)["larger"]) is None:
        return None, False
    spare = len(data) - data.full_length(known.lag, known.states)
    # A model that takes every sample to pin down is no evidence: noise has one too.
    return known, spare >= _CONVINCING_SPARE and _is_tested(known)


def diagnose(found: Assessment) -> Diagnosis:
    """For data that are past the bounds."""
    data, bounds, first_bad = found.data, found.bounds, len(found.excess.data) - 1
    larger, convincing = _larger(found)
    if larger and convincing:
        return Diagnosis(assess(data, Bounds(larger.lag, larger.states), larger))
    lone = first_bad >= data.full_length(bounds.max_lag, bounds.max_states) + _CONVINCING_SPARE
    needed = bounds.excitation_order
    if (order := order_beyond_rounding(data, needed)) is not None:
        return Diagnosis(None, larger is not None, lone, order, order == needed, True)
    cheap = highest_possible_order(data) * data.m <= _EXACT_ORDER_ROWS
    order = order_of(data, len(data)) if cheap else None
    return Diagnosis(None, larger is not None, lone, order, excites(data, needed))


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
    return laws.search(shorter, Bounds(laws.lag, laws.states)).degrees == laws.degrees


def looks_rounded(found: Assessment) -> Rounding | None:
    """How the outputs seem to have been rounded, unless the user has said whether they were."""
    data, model = found.data, found.model
    if data.errors is not None:
        return None
    looks = {i: look for i in range(data.p) if (look := rounding_of(data, data.m + i))}
    if not looks:
        return None
    laws: ShortestLaws | None = found.laws
    if found.rank is None:
        laws = _larger(found)[0]
    elif model is None:
        looks = {i: look for i, look in looks.items() if look.digits >= _TELLING_DIGITS}
    elif model.space.A.charpoly().denom() == 1:
        return None  # The exact outputs of this model do not gain digits either.
    suspect = (look for i, look in looks.items() if not (laws and _is_borne_out(laws, i)))
    return max(suspect, key=lambda look: look.digits, default=None)


def _is_borne_out(laws: ShortestLaws, output: int) -> bool:
    """Whether spare samples confirm a short law. Rounding would put a determinant in it."""
    data, degree = laws.data, laws.degrees[output]
    known = Hankel(data, degree, data.rows(degree, laws.degrees))
    # A response that has settled repeats one window, which tests nothing.
    if len(set(rows_of(known.windows(known.ends[:_COMPARED])))) <= len(known.rows):
        return False
    weights = (laws.laws[output] or laws.solved()[output]).weights
    return all(w.q <= 1000 or decimal_places(w) is not None for w in weights)
