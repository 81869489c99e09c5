"""Whether a channel looks rounded, from its digits alone.

Exact outputs keep gaining digits; rounded ones pile up at one length. This is a guess. It sets off
a warning and proposes error bounds, and no claim rests on it.
"""

from __future__ import annotations

import re
import struct
from collections import Counter
from itertools import islice
from typing import Literal, NamedTuple

from ..rational.decimals import TEN, rounded_up
from ..rational.numbers import (
    ZERO,
    Number,
    decimal_places,
    exponent,
    format_number,
    parse_number,
    primitive,
)
from .record import Record

_INSPECTED = 200  # changes of value from the start, and as many samples from all over the record
_FEWEST = 4  # different values at the greatest length
_FLOAT_BITS = 1200  # No double is longer.
_GRID_BITS = 200
_STRAY_BIT = re.compile(r"(0{7}|9{7})[0-9]{1,3}$")  # as in 0.30000000000000004


class Rounding(NamedTuple):
    kind: Literal["doubles", "singles", "places", "digits"]
    places: int  # the most that a value has
    digits: int  # likewise, of significant digits

    def bound(self, size: Number) -> Number:
        """Half a unit of the last place; for floats, room for a simulator's own errors."""
        last = {"places": -self.places, "digits": exponent(size) + 1 - self.digits}.get(self.kind)
        floats = rounded_up(size / TEN ** (6 if self.kind == "singles" else 12), 1)
        return max(floats, ZERO if last is None else TEN**last / 2)


class _Written(NamedTuple):
    time: int  # counted in new values, within its run
    value: Number
    places: int
    digits: str


def rounding_of(data: Record, channel: int) -> Rounding | None:
    samples, spread = data.samples, range(0, len(data), len(data) // _INSPECTED + 1)
    changes = (
        t for t in range(len(data)) if not t or samples[t][channel] != samples[t - 1][channel]
    )
    written: dict[Number, _Written] = {}
    seen: Counter[int] = Counter()
    for position in sorted({*islice(changes, _INSPECTED), *spread}):
        value = abs(samples[position][channel])
        if max(value.p.bit_length(), value.q.bit_length()) > _FLOAT_BITS:
            return None
        if value and value not in written:
            if (places := decimal_places(value)) is None:
                return None
            text = format_number(value).replace(".", "").strip("0")
            run = data.locate(position)[0]
            steps = seen[run] = seen[run] + 1
            written[value] = _Written(steps, value, places, text)
    values = list(written.values())
    if not values:
        return None
    places, digits = max(v.places for v in values), max(len(v.digits) for v in values)
    if _are_floats(values, "f", 8):
        return Rounding("singles", places, digits)
    if _are_floats(values, "d", 16):
        return Rounding("doubles", places, digits)
    finest = [v for v in values if v.places == places]
    if places and _pile_up(finest, values):
        # With fixed significant digits, larger values have fewer places, and smaller ones have more
        # unless they end in zeros. In doubt, digits give the larger bound.
        decade = max(exponent(v.value) for v in finest)
        smaller = sum(exponent(value) < decade for value in written)
        larger = sum(exponent(value) > decade for value in written)
        fixed = not larger or larger < _FEWEST <= smaller
        return Rounding("places" if fixed else "digits", places, digits)
    padded = 3 < digits <= exponent(max(written))  # as in 1.23457e+09
    if (places or padded) and _pile_up([v for v in values if len(v.digits) == digits], values):
        return Rounding("digits", places, digits)
    return None


def grid_bound(data: Record, channel: int) -> Number:
    """Half the step that all values are multiples of, or what doubles call for. 0 if finer."""
    values = tuple(sample[channel] for sample in data.samples)
    if not any(values) or any(x.height_bits() > _GRID_BITS for x in values):
        return ZERO
    size = max(map(abs, values))
    step = size / max(map(abs, primitive(values)))
    if step * TEN**12 > size:
        return step / 2
    doubles = all(x == parse_number(repr(int(x.p) / int(x.q))) for x in values)
    return Rounding("doubles", 0, 0).bound(size) if doubles else ZERO


def _pile_up(longest: list[_Written], values: list[_Written]) -> bool:
    """Whether values reach their greatest length early, and stay there with any last digit."""
    first = min(v.time for v in longest)
    short = all(len(v.digits) < 3 for v in values)
    return (
        len({v.time for v in longest}) >= _FEWEST * (1 + short)
        and len({v.digits[-1] for v in longest}) > 1
        and 3 * first <= 2 * max(v.time for v in values)
        and 3 * len(longest) >= sum(v.time >= first for v in values)
    )


def _are_floats(values: list[_Written], code: str, long: int) -> bool:
    """Whether each is a float of this ``struct`` code as printed, and some need all its bits."""
    full, bits = [], {"d": 53, "f": 24}[code]
    for v in values:
        try:
            (near,) = struct.unpack(code, struct.pack(code, int(v.value.p) / int(v.value.q)))
        except OverflowError:
            return False
        if near == float("inf"):
            return False
        top, bottom = near.as_integer_ratio()
        widened = code == "f" and v.value == parse_number(repr(near))
        if v.value * bottom == top or widened:  # Only a long binary fraction is rounded.
            full += [v] * (bottom > 1 and top.bit_length() > bits - 3)
        elif v.value in map(parse_number, (f"{near:.{len(v.digits) - 1}e}", repr(near))):
            full += [v] * (len(v.digits) >= long and v.places > 0)
        else:
            return False
    if code == "d" and any(len(v.digits) < 20 and _STRAY_BIT.search(v.digits) for v in full):
        return True
    enough = _FEWEST if any(len(v.digits) > long for v in full) else 2 * _FEWEST
    return len(full) >= enough and (code == "d" or 4 * len(full) >= len(values))
