"""Signs that data which were taken as exact are rounded."""

from __future__ import annotations

from dataclasses import replace

from ...data.bounds import Bounds
from ...data.hankel import Hankel
from ...data.record import Record
from ...identification.informativity import Assessment, Verdict
from ...identification.shortest_laws import ShortestLaws
from ...inexact.pointwise.counts import Counts
from ...inexact.pointwise.ranks import ProvenRanks
from ...inexact.pointwise.verdict import Finding, assess_bounded
from ...inexact.quantization import exact_step
from ...inexact.rounding import Rounding, format_of, rounding_of
from ...inexact.search.within_bounds import DENSE_STATES
from ...rational.matrices import rows_of
from ...rational.numbers import ZERO, Number, are_short
from .remarks import LooksRounded

CONVINCING_SPARE = 3  # columns, without which any further row would seem to explain a state
_TELLING_DIGITS = 3  # Shorter values may be exact, for all that a poor record shows.
_COMPARED = 500  # windows
_BEYOND_DOUBT = 10  # spare windows, whatever the law looks like
_SHORT = 100  # samples; on longer records rounding does not pass for states
_STEPS = 100  # A signal of fewer half steps is too coarse to tell anything.
_DOUBLE_DIGITS = 17
_MOST_ROWS = 150  # of the inputs' Hankel matrix


def looks_rounded(found: Assessment) -> LooksRounded | None:
    """The sign that the outputs are rounded. None also if the user has said whether they are."""
    if found.data.errors is not None:
        return None
    if look := _by_digits(found):
        return LooksRounded(look)
    if smaller := _by_fit(found):
        return LooksRounded(None, smaller.fewest.states, smaller.ranks.errors[found.data.m :])
    return None


def is_convincing(laws: ShortestLaws) -> bool:
    """Whether the last few samples confirm the laws. Noise has a model that takes them all."""
    data = laws.data
    if len(data) - data.full_length(laws.lag, laws.states) < CONVINCING_SPARE:
        return False
    shorter = data.prefix(len(data) - CONVINCING_SPARE)
    return laws.search(shorter, Bounds(laws.lag, laws.states)).degrees == laws.degrees


def is_tested(found: Finding) -> bool:
    """Whether a smallest model fits, on a few more columns than pin it down."""
    data, n = found.data, found.fewest.states
    lag = -(-n // data.p)
    return bool(found.fit) and len(data.ends(lag)) >= data.full_rank(lag, n) + CONVINCING_SPARE


def smaller_within(data: Record, bounds: Bounds, states: int) -> Finding | None:
    """A system with fewer than ``states`` states that fits a short record within its errors."""
    if len(data) > _SHORT or states * len(data.runs) > DENSE_STATES:
        return None
    if ProvenRanks(data, bounds).fewest(thorough=False).states >= states:
        return None
    found = assess_bounded(data, bounds)
    return found if found.fewest.states < states and is_tested(found) else None


def _by_fit(found: Assessment) -> Finding | None:
    """A system with fewer states that fits a short record within half a step of each output.

    Digits tell nothing on a grid, or where only the last few values were cut.
    """
    data = found.data
    if found.verdict is Verdict.NOT_INFORMATIVE or len(data) > _SHORT:
        return None
    if found.model:
        polynomial = found.model.space.A.charpoly().coeffs()
        if found.spare >= CONVINCING_SPARE or are_short(polynomial):
            return None
    errors = tuple(_half_step(data, data.m + i) for i in range(data.p))
    if not all(0 < bound * _STEPS < size for bound, size in zip(errors, data.sizes[data.m :])):
        return None
    states = min(found.laws.states, found.bounds.max_states + 1)
    smaller = smaller_within(replace(data, errors=(ZERO,) * data.m + errors), found.bounds, states)
    if smaller and found.rank is None and found.larger and is_convincing(found.larger):
        return None  # The values are exact, and the bounds too tight.
    return smaller


def _half_step(data: Record, channel: int) -> Number:
    """Half the spacing of the values that a channel can take, or 0 if they show none."""
    if step := exact_step({sample[channel] for sample in data.samples}):
        return step / 2
    look = format_of(data, channel)
    return look.bound(data.sizes[channel]) if look and look.digits <= _DOUBLE_DIGITS else ZERO


def _by_digits(found: Assessment) -> Rounding | None:
    """The finest format of the outputs that look rounded, and that no tested law explains."""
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
    distinct_windows = set(rows_of(known.windows(known.ends[:_COMPARED])))
    spare = len(distinct_windows) - len(known.rows)
    if not 0 < spare < _BEYOND_DOUBT:
        return spare > 0
    return are_short((laws.laws[output] or laws.solved()[output]).weights)


def order_beyond_rounding(data: Record, at_most: int) -> int | None:
    """The order of excitation that owes nothing to rounding, if some input looks rounded."""
    looks = [rounding_of(data, j) for j in range(data.m)]
    if not any(looks):
        return None
    errors = tuple(look.bound(size) if look else ZERO for look, size in zip(looks, data.sizes))
    runs = tuple(tuple(sample[: data.m] for sample in run) for run in data.runs)
    inputs = Counts(replace(data, p=0, runs=runs, errors=errors))
    return inputs.excitation_order(min(at_most, _MOST_ROWS // data.m))
