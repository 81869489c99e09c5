"""What may explain a verdict, or undermine it. Nothing here changes one."""

from __future__ import annotations

from dataclasses import replace

from ...data.record import Record
from ...rational.numbers import ZERO
from .counts import Counts
from .decimals import sizes
from .ranks import Ranks
from .rounding import rounding_of
from .verdict import Finding

_SPARE = 3  # columns, without which any further row would seem to explain a state
_MOST_ROWS = 150


def states_with_offset(found: Finding) -> int | None:
    """The states that are shown to be needed about an operating point, if these are fewer."""
    data, n = found.data, found.fewest.states
    if data.offset or data.at_rest or not n:
        return None
    if len(data.ends(n)) < data.full_rank(n, n) + _SPARE:
        return None
    ranks = Ranks(replace(data, offset=True), found.bounds)
    fewer = ranks.fewest(ranks.count(found.fewest.depth), thorough=False).states
    return fewer if fewer < n and ranks.count(n).states <= fewer else None


def swamped_outputs(found: Finding) -> list[int]:
    """Those that are nowhere much larger than their bound."""
    pairs = list(zip(sizes(found.data), found.ranks.errors))[found.data.m :]
    return [i for i, (size, bound) in enumerate(pairs) if 0 < size < 10 * bound]


def order_beyond_rounding(data: Record, at_most: int) -> int | None:
    """The order of excitation that owes nothing to rounding, if some input looks rounded."""
    looks = [rounding_of(data, j) for j in range(data.m)]
    if not any(looks):
        return None
    errors = tuple(look.bound(size) if look else ZERO for look, size in zip(looks, sizes(data)))
    runs = tuple(tuple(sample[: data.m] for sample in run) for run in data.runs)
    inputs = Counts(replace(data, p=0, runs=runs, errors=errors))
    return inputs.excitation_order(min(at_most, _MOST_ROWS // data.m))
