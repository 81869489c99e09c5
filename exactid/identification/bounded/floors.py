"""The largest error at which Q still rules out a number of states."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from ... import progress
from ...rational.numbers import ZERO, Number, Vector
from .counts import NOTHING, Count, Counts
from .decimals import TEN, exponent, sizes

_DECADES = 30  # how far below the signal a floor is looked for


def errors_at(counts: Counts, level: Number) -> Vector:
    """The outputs' bounds times ``level``. Those of the inputs stay."""
    m = counts.data.m
    return (*counts.errors[:m], *(bound * level for bound in counts.errors[m:]))


def _level(index: int) -> Number:
    """The numbers with three significant digits, in order."""
    return (100 + index % 900) * TEN ** (index // 900 - 2)


def floors(counts: Counts, falling: Sequence[int]) -> Iterator[tuple[Number, Count]]:
    """For each of these sizes, in multiples of the outputs' bounds, with the count that shows it.

    What rules out n states rules out fewer, so each search starts from the last floor.
    """
    data = counts.data
    pairs = zip(sizes(data)[data.m :], counts.errors[data.m :])
    top = 900 * (exponent(max((size / bound for size, bound in pairs if bound), default=ZERO)) + 1)
    best, witness = top - 900 * _DECADES, NOTHING
    for states in falling:
        for depth in reversed(list(counts.depths(falling[0]))):
            progress.update(f"the floor for {states} states, at depth {depth}")

            def count(index: int, depth: int = depth) -> Count:
                return counts.count(depth, errors=errors_at(counts, _level(index)))

            def fails(index: int, states: int = states) -> bool:
                return count(index).states <= states

            if (depth + 1) * data.p > states and not fails(best + 1):
                best += bisect_left(range(best + 1, top + 1), True, key=fails)
                witness = count(best)
        yield _level(best) if witness.rows else ZERO, witness
