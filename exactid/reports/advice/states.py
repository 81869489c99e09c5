"""The sign that state data, which were taken as exact, are floats or rounded. It is a guess."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

from ...data.record import Record
from ...inexact.rounding import TRUSTED, rounding_of
from ...rational import matrices
from ...rational.decimals import TEN, rounded_up
from ...rational.numbers import Number, are_short, to_number
from ...states.plants import Plants
from .cautions import Concern

_LARGEST_BITS = 1000


@dataclass(frozen=True)
class StatesLookRounded(Concern):
    """No spare transition has tested data that look inexact. ``bound`` would cover floats."""

    code = "looks_rounded"
    bound: Number | None


def rounding_concerns(plants: Plants) -> list[Concern]:
    """For data that some plant fits exactly. One spare transition would have shown rounding."""
    record = plants.record
    needed = [record.transitions[j] for j in plants.columns]
    if any(any(step) and step not in needed for step in record.transitions):
        return []
    values = [value for run in record.runs for state in run.x[1:] for value in state]
    if not values:
        return []
    size = max(map(abs, values))
    if all(map(_is_double, values)) and any(map(_is_long, values)):
        return [StatesLookRounded(rounded_up(size / TEN ** TRUSTED["float64"], 1))]
    if not plants.relations and are_short(chain(*map(matrices.entries, plants.one))):
        return []  # Samples rounded to a few places would hardly determine a plant in decimals.
    # A short record shows its format only if all states are taken as one channel.
    look = rounding_of(Record(0, 1, (tuple((value,) for value in values),)), 0)
    return [StatesLookRounded(look.bound(size) if look.kind == "floats" else None)] if look else []


def _is_double(value: Number) -> bool:
    """Whether it is a double, as its shortest decimal or bit for bit."""
    if value.height_bits() > _LARGEST_BITS:
        return False
    near = int(value.p) / int(value.q)
    return value in (to_number(near), to_number(near, "binary"))


def _is_long(value: Number) -> bool:
    """Whether a double needs more than 14 digits."""
    near = int(value.p) / int(value.q)
    return float(f"{near:.13e}") != near
