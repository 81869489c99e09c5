"""The format of a channel, from its source and its digits; and whether it looks rounded.

These are guesses. They set off a caution and propose error bounds, and no claim rests on them.
"""

from __future__ import annotations

import math
import re
import struct
from collections import Counter
from itertools import islice
from typing import Literal, NamedTuple

from ..data.record import Record
from ..rational.decimals import TEN, rounded_up
from ..rational.numbers import ZERO, Number, decimal_places, exponent, format_number, parse_number

_INSPECTED = 200  # changes of value from the start, and as many samples from all over the record
_FEWEST = 4  # different values at the greatest length
_FLOAT_BITS = 1200  # No double is longer.
_STRAY_BIT = re.compile(r"(0{7}|9{7})[0-9]{1,3}$")  # as in 0.30000000000000004
_DOUBLE_DIGITS = 16  # Shorter values need not be doubles.
# The digits of a float that are left after a simulator's own errors.
TRUSTED = {"float64": 12, "float32": 6, "float16": 3}


class Rounding(NamedTuple):
    """How a channel seems to be stored: as floats, to fixed places, or to significant digits."""

    kind: Literal["floats", "places", "digits"]
    places: int  # the most that a value has
    digits: int  # likewise, of significant digits
    trusted: int = TRUSTED["float64"]
    written: bool = False  # The source pads every value to these places.
    evident: bool = False  # The values themselves show that they were cut.

    def unit(self, size: Number) -> Number:
        """One unit of the last place, in a value of this size."""
        return TEN ** (-self.places if self.kind == "places" else exponent(size) + 1 - self.digits)

    def bound(self, size: Number) -> Number:
        """The most that this format changes a value of this size."""
        return max(rounded_up(size / TEN**self.trusted, 1), self.unit(size) / 2)


class _Written(NamedTuple):
    """One of a channel's distinct magnitudes, as a decimal."""

    time: int  # counted in new values, within its run
    value: Number
    places: int
    digits: str


def format_of(data: Record, channel: int) -> Rounding | None:
    """The format of a channel; None if it has no decimals, or only zeros with no places."""
    if (values := _inspected(data, channel)) is None:
        return None
    notations = {run[channel] if run else None for run in data.notations}
    notation = notations.pop() if len(notations) == 1 else None
    padded, shown_digits, dtype = notation or (None, None, None)
    places = max((v.places for v in values), default=0)
    digits = max((len(v.digits) for v in values), default=0)
    trusted = TRUSTED.get(dtype or "", TRUSTED["float64"])
    if _are_singles(values):
        trusted = min(trusted, TRUSTED["float32"])
    cut_by_type = trusted < TRUSTED["float64"] and digits >= trusted
    if cut_by_type or _are_doubles(values):
        return Rounding("floats", places, digits, trusted, evident=True)
    kind, evident = _kind(values, places, digits)
    if not shown_digits or shown_digits >= _DOUBLE_DIGITS:  # So many spell out a double.
        shown_digits = 0
    # Python writes a whole float as 2.0, which says nothing of its rounding.
    if padded and (padded, places) != (1, 0) and (shown_digits or not values):
        return Rounding("places", padded, digits, trusted, True, evident)
    if kind == "digits" or (shown_digits > digits and places):
        digits = max(digits, shown_digits)
    return Rounding(kind, places, digits, trusted, False, evident) if values else None


def rounding_of(data: Record, channel: int) -> Rounding | None:
    """The format, if the values look rounded: exact ones keep gaining digits."""
    found = format_of(data, channel)
    return found if found and found.evident else None


def _inspected(data: Record, channel: int) -> list[_Written] | None:
    """The magnitudes at a channel's start and from all over it; None unless all are decimals."""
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
    return list(written.values())


def _kind(
    values: list[_Written], places: int, digits: int
) -> tuple[Literal["places", "digits"], bool]:
    """Fixed places or fixed significant digits, and whether the values pile up at that length."""
    if not values:
        return "places", False
    finest = [v for v in values if v.places == places]
    decade = max(exponent(v.value) for v in finest)
    # With fixed significant digits, larger values have fewer places, and smaller ones have more
    # unless they end in zeros. A round value, as a 1 among tenths, tells nothing.
    smaller = sum(exponent(v.value) < decade for v in values)
    larger = sum(exponent(v.value) > decade and len(v.digits) > max(digits - 3, 1) for v in values)
    # To two significant digits, a 12 would not stand among 0.5 and 0.6 alone.
    few_larger = larger < _FEWEST and max(len(v.digits) for v in finest) < digits < 3
    if places and _pile_up(finest, values):
        # In doubt, digits give the larger bound.
        fixed_places = not larger or few_larger or larger < _FEWEST <= smaller
        return "places" if fixed_places else "digits", True
    top_decade = exponent(max(v.value for v in values))
    zero_filled = 3 < digits <= top_decade  # as in 1.23457e+09
    if not places and not zero_filled:
        return "places", False
    fixed_places = places > 0 and top_decade > decade and (not larger or few_larger)
    longest = [v for v in values if len(v.digits) == digits]
    return "places" if fixed_places else "digits", _pile_up(longest, values)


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


def _in_full(values: list[_Written], code: str, bits: int) -> list[_Written] | None:
    """The values that need all ``bits``; None unless each is a float of this ``struct`` code."""
    full = []
    for v in values:
        try:
            (near,) = struct.unpack(code, struct.pack(code, int(v.value.p) / int(v.value.q)))
        except OverflowError:
            return None
        if near == math.inf:
            return None
        top, bottom = near.as_integer_ratio()
        mantissa, power = math.frexp(near)
        widened = code == "f" and len(v.digits) > 9 and v.value == parse_number(repr(near))
        if v.value * bottom == top or widened:  # A short binary fraction may well be exact.
            needs_all = mantissa * 2 ** (bits - 3) % 1 > 0 and (bottom > 1 or power > bits)
        elif v.value in map(parse_number, (f"{near:.{len(v.digits) - 1}e}", repr(near))):
            # Its last digit is about as fine as the floats are spaced.
            unit = TEN ** (exponent(v.value) + 1 - len(v.digits))
            needs_all = unit <= 2 * (TEN / 5) ** (power - bits)
        else:
            return None
        if needs_all:
            full.append(v)
    return full


def _are_singles(values: list[_Written]) -> bool:
    """Whether the values are floats of single precision, and many use all its bits."""
    full = _in_full(values, "f", 24) or []
    return len(full) >= _FEWEST and 4 * len(full) >= len(values)


def _are_doubles(values: list[_Written]) -> bool:
    """Whether the values are doubles, and some use all their bits."""
    full = [v for v in _in_full(values, "d", 53) or [] if v.places > ZERO]
    if any(len(v.digits) < 20 and _STRAY_BIT.search(v.digits) for v in full):
        return True
    beyond_doubt = any(len(v.digits) > _DOUBLE_DIGITS for v in full)
    return len(full) >= (_FEWEST if beyond_doubt else 2 * _FEWEST)
