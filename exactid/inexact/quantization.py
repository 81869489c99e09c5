"""The step of a converter, from values that were rescaled and printed. No claim rests on it."""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import pairwise

from ..rational.decimals import TEN, rounded_up
from ..rational.numbers import ZERO, Number, primitive, to_number

_MOST_LEVELS = 2**20  # across the range of a signal
_MOST_TRIES = 50_000
_CHANCE = 1e-3  # that values which lie on no grid seem to
_LONGEST = 200  # bits


def exact_step(values: Collection[Number]) -> Number:
    """The largest number that all values are multiples of, or 0 if it is lost in their length."""
    if not any(values) or any(x.height_bits() > _LONGEST for x in values):
        return ZERO
    size = max(map(abs, values))
    step = size / max(map(abs, primitive(tuple(values))))
    return step if step * TEN**12 > size else ZERO


def is_no_accident(levels: int, slack: float, tries: float = 1) -> bool:
    """Whether so many levels would seldom all hit a grid whose points cover this share."""
    return slack < 1 and levels * math.log(slack) + math.log(tries) < math.log(_CHANCE)


def near_step(levels: Collection[Number], error: Number) -> Number:
    """At least the step of a grid, with any origin, that each level is within ``error`` of; or 0.

    The step goes into the smallest gap a whole number of times. Each such guess is an interval,
    which the other gaps narrow or empty, the small ones first.
    """
    ordered = sorted(levels)
    span = ordered[-1] - ordered[0] if ordered else ZERO
    if not span > 4 * error > 0:
        return ZERO
    points = [float((x - ordered[0]) / span) for x in ordered]
    slack = max(float(2 * error / span), 1e-14)
    gaps = sorted([b - a for a, b in pairwise(points)] + points[2:])
    least = max(2 * slack, 1 / _MOST_LEVELS)
    guesses = [(least, gaps[0] + slack, 0)]
    for _ in range(_MOST_TRIES):
        if not guesses:
            break
        low, high, i = guesses.pop()
        if i == len(gaps):
            sure = is_no_accident(len(points) - 2, 2 * slack / high, 1 / high)
            return rounded_up(to_number(high) * span, 3) if sure else ZERO
        # The coarsest grid comes off the stack first, and the finer ones wait behind it.
        times = max(math.ceil((gaps[i] - slack) / high), 1)
        if (finer := min((gaps[i] + slack) / (times + 1), high * (1 - 1e-15))) >= low:
            guesses.append((low, finer, i))
        low, high = max(low, (gaps[i] - slack) / times), min(high, (gaps[i] + slack) / times)
        if low <= high:
            guesses.append((low, high, i + 1))
    return ZERO
