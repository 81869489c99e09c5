"""The values that inputs may take, and the order in which they are tried.

A point and its m neighbours, each changed in one channel, span Q^m affinely. So one of these
m + 1 candidates lies outside any proper affine set, whatever the levels.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import NamedTuple

from ..data.record import Record
from ..errors import InputError
from ..rational.arrays import ArrayLike, is_sequence, items, to_vector
from ..rational.numbers import Floats, Vector, to_number

Levels = tuple[Vector, ...]  # the values of each channel

SMALL = tuple(map(to_number, (-1, 0, 1)))
WIDE = tuple(map(to_number, range(-100, 101)))


def to_levels(levels: ArrayLike | None, m: int, floats: Floats, default: Vector) -> Levels:
    """The sorted values of each input, from one list for all inputs or one list for each."""
    if levels is None:
        return (default,) * m
    given = items(levels, "levels")
    per_channel = any(map(is_sequence, given))
    if per_channel and len(given) != m:
        raise InputError(f"levels has {len(given)} lists, but there are {m} inputs")
    result = []
    for j, values in enumerate(given if per_channel else [given] * m):
        name = f"levels[{j}]" if per_channel else "levels"
        result.append(tuple(sorted(set(to_vector(values, name, floats)))))
        if len(result[-1]) < 2:
            raise InputError(
                f"{name} needs two different values: a constant input cannot excite the system"
            )
    return tuple(result)


def near_the_record(defaults: Levels, data: Record) -> Levels:
    """The default levels about an operating point.

    An input that was recorded at other values keeps to their range, or near its one value.
    """
    found = []
    for j, values in enumerate(defaults):
        if (seen := {sample[j] for sample in data.samples}) <= set(values):
            found.append(values)
        else:
            low, high = min(seen), max(seen)
            found.append((low, high) if low < high else tuple(low + step for step in SMALL))
    return tuple(found)


class Candidates(NamedTuple):
    """The m + 1 inputs to try for the next sample, in order.

    They depend on the time alone, so a resumed experiment goes on as it would have. The first is
    scattered over the levels: it is seldom in the set to avoid, and proving that a candidate is
    outside is much cheaper than proving that it is inside.
    """

    levels: Levels
    seed: int | None

    def __call__(self, data: Record) -> Iterator[Vector]:
        draws = random.Random(f"{self.seed}/{len(data)}")  # Only random() is stable across Pythons.
        picks = [int(draws.random() * len(values)) for values in self.levels]
        first = tuple(values[pick] for values, pick in zip(self.levels, picks))
        yield first
        for j, (values, pick) in enumerate(zip(self.levels, picks)):
            yield (*first[:j], values[pick - 1], *first[j + 1 :])
