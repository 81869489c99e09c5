"""What may explain a verdict, or undermine it. Nothing here changes one."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from ..bounded.counts import Counts
from ..bounded.intervals import Enclosure
from ..bounded.ranks import ProvenRanks
from ..bounded.verdict import Finding, assess_bounded
from ..data.bounds import Bounds
from ..data.record import ONES, Record
from ..data.rounding import grid_bound, rounding_of
from ..fitting.search import DENSE_STATES
from ..identification.informativity import Verdict
from ..rational.numbers import ONE, ZERO

_SPARE = 3  # columns, without which any further row would seem to explain a state
_MOST_ROWS = 150
_SHORT, _LONG = 100, 1000  # samples
_STEPS = 100  # A signal of fewer half steps is too coarse to tell anything.


def states_if_freer(found: Finding) -> int | None:
    """The states that are shown to be needed with one assumption less, if these are fewer.

    That is not from rest if rest was assumed, and otherwise about an operating point.
    """
    data, n = found.data, found.fewest.states
    freer = replace(data, at_rest=False, offset=not data.at_rest)
    if data.offset or not n or len(freer.ends(n)) < data.full_rank(n, n) + _SPARE:
        return None
    ranks = ProvenRanks(freer, found.bounds)
    fewer = ranks.fewest(ranks.count(found.fewest.depth), thorough=False).states
    return fewer if fewer < n and ranks.count(n).states <= fewer else None


def rest_would_settle(found: Finding) -> bool:
    data = found.data
    if data.at_rest or data.offset or len(data) > _LONG:
        return False
    return assess_bounded(replace(data, at_rest=True), found.bounds).verdict is Verdict.INFORMATIVE


def swamped_outputs(found: Finding) -> list[int]:
    """Those that are under ten times their bound in a tenth of the samples that are not zero."""
    data, swamped = found.data, []
    for i, bound in enumerate(found.ranks.errors[data.m :]):
        values = [abs(sample[data.m + i]) for sample in data.samples if sample[data.m + i]]
        swamped += [i] * (10 * sum(value < 10 * bound for value in values) > len(values))
    return swamped


def is_vague(data: Record, box: Enclosure) -> bool:
    """Whether some term is uncertain by as much as the output that it adds to."""
    size = [*data.sizes, ONE]
    return any(
        (high - low) * size[row if row == ONES else row % (data.m + data.p)] > size[data.m + i] > 0
        for i, law in enumerate(box.ends)
        for row, (low, high) in zip(box.rows, law)
    )


def smaller_on_grid(data: Record, bounds: Bounds, states: int) -> Finding | None:
    """Fewer than ``states`` states that fit a short record, if its outputs are taken as rounded.

    This finds rounding that digits do not show: a few doubles, counts, or a converter's steps.
    """
    if len(data) > _SHORT or states * len(data.runs) > DENSE_STATES:
        return None
    errors = tuple(grid_bound(data, data.m + i) for i in range(data.p))
    if not all(0 < bound * _STEPS < size for bound, size in zip(errors, data.sizes[data.m :])):
        return None
    return _smaller(replace(data, errors=(ZERO,) * data.m + errors), bounds, states)


@lru_cache(maxsize=1)  # A report and its wording both ask.
def _smaller(data: Record, bounds: Bounds, states: int) -> Finding | None:
    if ProvenRanks(data, bounds).fewest(thorough=False).states >= states:
        return None
    found = assess_bounded(data, bounds)
    n = found.fewest.states
    tested = len(data.ends(-(-n // data.p))) >= data.full_rank(-(-n // data.p), n) + _SPARE
    return found if found.fit and n < states and tested else None


def order_beyond_rounding(data: Record, at_most: int) -> int | None:
    """The order of excitation that owes nothing to rounding, if some input looks rounded."""
    looks = [rounding_of(data, j) for j in range(data.m)]
    if not any(looks):
        return None
    errors = tuple(look.bound(size) if look else ZERO for look, size in zip(looks, data.sizes))
    runs = tuple(tuple(sample[: data.m] for sample in run) for run in data.runs)
    inputs = Counts(replace(data, p=0, runs=runs, errors=errors))
    return inputs.excitation_order(min(at_most, _MOST_ROWS // data.m))
