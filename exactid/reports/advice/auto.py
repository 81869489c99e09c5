"""The error bounds that ``auto`` stands for. The manual states the rule in these five lines:

1. Decimals get half a unit of the last place as written; of the largest value, where places vary.
2. Floats get at least 1e-12 of the largest value, and single precision 1e-6.
3. A converter's steps get half a step more; at an input, only if no system fits without.
4. Inputs that take a few levels are exact.
5. Data that pass as exact stay exact, unless they are written to fixed places.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...data.bounds import Bounds
from ...data.record import Record
from ...identification.informativity import Verdict, assess_exact
from ...inexact.pointwise.ranks import ProvenRanks
from ...inexact.quantization import exact_step, is_no_accident, near_step
from ...inexact.rounding import Rounding, format_of
from ...rational.numbers import ONE, ZERO, Number, Vector
from .signs import looks_rounded

_FEW_LEVELS = 10  # at most, and each taken twice on average
_MOST_INSPECTED = 2000  # levels


class ChannelBounds(NamedTuple):
    """The bounds that the digits of one channel suggest, and what decides between them."""

    format: Rounding | None
    printed: Number  # the bound by rules 1 and 2
    stepped: Number  # with rule 3
    few: bool  # It takes a few levels.
    on_grid: bool  # exactly: whole numbers, or multiples of a step well above the last place


def read_channel(data: Record, channel: int) -> ChannelBounds:
    """What the digits of one channel suggest."""
    levels, size = {sample[channel] for sample in data.samples}, data.sizes[channel]
    few = len(levels) <= min(max(len(data) // 2, 3), _FEW_LEVELS)
    look, step = format_of(data, channel), exact_step(levels)
    if look is None:
        return ChannelBounds(None, ZERO, ZERO if few else step / 2, few, True)
    printed = max([look.bound(size), *_coarser_runs(data, channel, look)])
    unit = look.unit(size)
    coarse = step > unit and is_no_accident(len(levels), float(max(unit / step, ONE / 10**9)))
    stepped = printed
    if not few:  # A few levels may as well be the input's, passed through.
        near = near_step(sorted(levels)[:_MOST_INSPECTED], printed)
        stepped = max(step / 2, printed) if coarse and near < 2 * step else near / 2 + printed
    return ChannelBounds(look, printed, stepped, few, coarse or not any(x.q > 1 for x in levels))


def _coarser_runs(data: Record, channel: int, whole: Rounding) -> list[Number]:
    """The bounds of the runs that were saved with fewer places than the others."""
    found = []
    for samples, notation in zip(data.runs, data.notations or [None] * len(data.runs)):
        run = Record(data.m, data.p, (samples,), notations=(notation,))
        look = format_of(run, channel) if len(data.runs) > 1 else None
        if look and (look.written or look.evident) and look.places < whole.places:
            found.append(look.bound(run.sizes[channel]))
    return found


def automatic(data: Record, bounds: Bounds, given: Sequence[Number | None]) -> Vector:
    """A bound for each channel: the given one, or for None that of the rule."""
    readings = [read_channel(data, c) for c in range(data.m + data.p)]
    inputs, outputs = readings[: data.m], readings[data.m :]
    set_points = [ZERO if x.few or x.on_grid else x.printed for x in inputs]

    def with_given(guesses: Sequence[Number]) -> Vector:
        return tuple(guess if bound is None else bound for bound, guess in zip(given, guesses))

    if _pass_as_exact(data, bounds):
        printed = [*set_points, *(x.printed for x in outputs)]
        padded = [bool(x.format and x.format.written) for x in readings]
        return with_given([bound if kept else ZERO for bound, kept in zip(printed, padded)])
    measured = [_output(x, outputs, size) for x, size in zip(outputs, data.sizes[data.m :])]
    errors = with_given([*set_points, *measured])
    wider = with_given([*(ZERO if x.few else x.stepped for x in inputs), *measured])
    if wider != errors and _none_fits(data, bounds, errors):
        return wider
    return errors


def _output(own: ChannelBounds, outputs: Sequence[ChannelBounds], size: Number) -> Number:
    """The bound of an output. With few levels it may have lost its zeros, and takes another's."""
    formats = [x.format for x in outputs if x.format and not x.few]
    if own.few and formats and not (own.format and (own.format.written or own.format.evident)):
        return min(look.bound(size) for look in formats)
    return own.stepped


def _pass_as_exact(data: Record, bounds: Bounds) -> bool:
    """Whether a system within the bounds explains the data exactly, and not by their rounding."""
    found = assess_exact(replace(data, errors=None), bounds)
    return found.verdict is not Verdict.INCONSISTENT and not looks_rounded(found)


def _none_fits(data: Record, bounds: Bounds, errors: Vector) -> bool:
    """Whether it is proven that no system within the bounds fits under these errors."""
    ranks = ProvenRanks(replace(data, errors=errors), bounds)
    return ranks.fewest(thorough=False).states > ranks.most
