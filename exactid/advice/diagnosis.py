"""Why data may break the bounds, and what is still exactly true of them.

Nothing here changes a verdict. Each search is capped, so that noise gets its answer quickly.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace

from ..bounded.verdict import Finding
from ..data.bounds import Bounds
from ..data.excitation import excites, highest_possible_order, order_of
from ..data.hankel import Hankel
from ..data.rounding import Rounding, rounding_of
from ..errors import ExactidWarning
from ..identification.informativity import Assessment, Verdict, assess_exact
from ..identification.shortest_laws import ShortestLaws
from ..options import either
from ..rational.matrices import rows_of
from ..rational.numbers import are_short
from .hints import order_beyond_rounding, smaller_on_grid

_EXACT_ORDER_ROWS = 400  # the largest input Hankel matrix worth its exact order
_TELLING_DIGITS = 3  # Shorter values may be exact, for all that a poor record shows.
_COMPARED = 500  # windows
_BEYOND_DOUBT = 10  # spare windows, whatever the law looks like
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


def _is_convincing(larger: ShortestLaws) -> bool:
    """A model that takes every sample to pin down is no evidence: noise has one too."""
    spare = len(larger.data) - larger.data.full_length(larger.lag, larger.states)
    return spare >= _CONVINCING_SPARE and _is_tested(larger)


def diagnose(found: Assessment) -> Diagnosis:
    """For data that are past the bounds."""
    data, bounds, first_bad = found.data, found.bounds, len(found.excess.data) - 1
    larger = found.larger
    if larger and _is_convincing(larger):
        return Diagnosis(assess_exact(data, Bounds(larger.lag, larger.states), larger))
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
    other = assess_exact(data, bounds)
    return other if other.verdict is not Verdict.INCONSISTENT and other.spare else None


def _is_tested(laws: ShortestLaws) -> bool:
    """Whether the same laws fit without the last few samples, which therefore confirm them."""
    shorter = laws.data.prefix(len(laws.data) - _CONVINCING_SPARE)
    return laws.search(shorter, Bounds(laws.lag, laws.states)).degrees == laws.degrees


def looks_rounded(found: Assessment) -> Rounding | Finding | None:
    """How the outputs seem to have been rounded, or the smaller system that fits if they were.

    None if the user has said whether they were.
    """
    if found.data.errors is not None:
        return None
    return _by_digits(found) or _by_fit(found)


def warn_of_rounding() -> None:
    """For the answers that take no error bound, and come with no report."""
    where = either(shell="`exactid certify --error auto`", python='certify(error="auto")')
    message = "the outputs look rounded or noisy, and were taken as exact. Rounding can pass "
    warnings.warn(f"{message}for further states; {where} allows for it", ExactidWarning, 4)


def _by_fit(found: Assessment) -> Finding | None:
    """Digits tell nothing on a grid, or where only the last few doubles were cut."""
    if found.verdict is Verdict.NOT_INFORMATIVE:
        return None
    if found.model:
        polynomial = found.model.space.A.charpoly().coeffs()
        if found.spare >= _CONVINCING_SPARE or are_short(polynomial):
            return None
    states = min(found.laws.states, found.bounds.max_states + 1)
    smaller = smaller_on_grid(found.data, found.bounds, states)
    exact = smaller and found.rank is None and found.larger and _is_convincing(found.larger)
    return None if exact else smaller


def _by_digits(found: Assessment) -> Rounding | None:
    data, model = found.data, found.model
    looks = {i: look for i in range(data.p) if (look := rounding_of(data, data.m + i))}
    if not looks:
        return None
    laws: ShortestLaws | None = found.laws
    if found.rank is None:
        laws = found.larger
    elif model is None:
        looks = {i: look for i, look in looks.items() if look.digits >= _TELLING_DIGITS}
    elif model.space.A.charpoly().denom() == 1:
        return None  # The exact outputs of this model do not gain digits either.
    suspect = (look for i, look in looks.items() if not (laws and _is_borne_out(laws, i)))
    return max(suspect, key=lambda look: look.digits, default=None)


def _is_borne_out(laws: ShortestLaws, output: int) -> bool:
    """Whether spare samples confirm the law, which must be short if they are few."""
    data, degree = laws.data, laws.degrees[output]
    known = Hankel(data, degree, data.rows(degree, laws.degrees))
    # A response that has settled repeats one window, which tests nothing.
    spare = len(set(rows_of(known.windows(known.ends[:_COMPARED])))) - len(known.rows)
    if not 0 < spare < _BEYOND_DOUBT:
        return spare > 0
    return are_short((laws.laws[output] or laws.solved()[output]).weights)
