"""The sample time of a run: right, or absent.

It is the mean step of the clock outside gaps, or the step that the file states. Wherever that can
be read in two ways there is none, and ``UnclearTime`` says why.
"""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from ...errors import warn
from ...rational.numbers import ONE, ZERO, Number, roundest, to_number
from .instants import DAY, HOUR
from .seconds import Seconds
from .table import Table
from .timing import Clock

_SAME = 0.02  # Steps that differ by a smaller share count as one.


class UnclearTime(Exception):
    """Why a clock gives no sample time."""


def sample_time(table: Table, clocks: Sequence[Clock], rows: Sequence[int]) -> Fraction | None:
    """The step that the finest clocks and the file agree on; None if they only count samples."""
    periods = {clock: clock.period([rows]) for clock in clocks if not clock.counts_samples}
    timed = [clock for clock, period in periods.items() if period]
    finest = [clock for clock in timed if clock.grain == min(x.grain for x in timed)]
    steps = [_in_unit(_mean_step(table, x, rows, periods[x]), _unit(x)) for x in finest]
    steps += [_in_unit(to_number(x.cells[0]), x.seconds_per_unit) for x in table.stated_steps]
    # Beside another step, a 1 without a unit counts samples.
    steps = [x for x in steps if isinstance(x, Seconds)] or [x for x in steps if x != 1] or steps
    if steps and max(steps) / min(steps) > 1 + _SAME:
        raise UnclearTime("its clocks or stated steps disagree")
    return steps[0] if steps else None


def _in_unit(step: Number, seconds_per_unit: Number | None) -> Fraction:
    step *= seconds_per_unit or 1
    return (Seconds if seconds_per_unit else Fraction)(int(step.p), int(step.q))


def _unit(clock: Clock) -> Number | None:
    """The seconds in one unit of the clock's times, which read 10:15 as hours and minutes."""
    if not clock.dated:
        return clock.unit
    stated = re.search(r"\b([hm])[a-z]*:[ms]", f"{clock.column.name} {clock.column.unit}".lower())
    two_fields = [bool(re.fullmatch(r"\+?\d+:\d\d", str(x))) for x in clock.column.cells if x]
    in_minutes = stated and stated[1] == "m"
    if (in_minutes and not all(two_fields)) or (any(two_fields) and not stated):
        raise UnclearTime(f"{clock.what} may start with hours or with minutes")
    return ONE / 60 if in_minutes else ONE


def _mean_step(table: Table, clock: Clock, rows: Sequence[int], period: Number) -> Number:
    """The mean step outside gaps, rounded as far as the jitter allows."""
    steps, (least, most) = clock.steps(rows), clock.even_steps(period)
    if clock.dated and period >= (DAY // 2 if clock.open_order else 28 * DAY):
        raise UnclearTime(f"the dates in {clock.what} may step by months or years")
    grouped = re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", str(clock.column.cells[rows[-1]]))
    values = (cell for column in table.channels for cell in column.cells if isinstance(cell, str))
    if grouped and any(".,".replace(grouped[1], "") in cell for cell in values):
        raise UnclearTime(f"{clock.what} may have a thousands separator")
    even = {k: x for k, x in enumerate(steps) if x is not None and least <= x <= most}
    uneven = [k for k, step in enumerate(steps) if step is not None and k not in even]
    if _are_systematic(uneven, [k for k in uneven if steps[k] == 2 * period], len(steps)):
        raise UnclearTime(f"{clock.what} takes too many uneven steps")
    if clock.dated:  # Summer time makes a day an hour shorter or longer.
        even = {k: x for k, x in even.items() if clock.grain or abs(x - period) != HOUR}
    kept, spread = list(even.values()), max(even.values()) - min(even.values())
    if spread:
        _check_one_rate(table, clock, {rows[k]: float(x / period) for k, x in even.items()})
    if clock.grain:  # Only from its first tick to its last does a coarse clock measure anything.
        ticks = [k for k, step in enumerate(kept) if step]
        kept = kept[ticks[0] + 1 : ticks[-1] + 1] or [ZERO]
    mean = sum(kept, ZERO) / len(kept)
    # Errors of the steps cancel, except at the ends of each stretch between gaps.
    slack = (spread * (len(steps) - len(even)) + min(spread, mean)) / max(len(kept) - 1, 1)
    if 20 * slack >= mean:
        raise UnclearTime(f"{clock.what} is too coarse or too uneven for so few rows")
    return roundest(mean, slack)


def _are_systematic(uneven: list[int], doubled: list[int], count: int) -> bool:
    """Whether the uneven steps, of ``count``, are many or in a row, or the doubled ones regular.

    A step of 1.1 that is printed in whole numbers looks like a step of 1, doubled every tenth time.
    """
    in_a_row = any(third == first + 2 for first, third in zip(uneven, uneven[2:]))
    spacings = [b - a for a, b in pairwise([0, *doubled, count])]
    regular = len(doubled) > 1 and max(spacings) <= min(spacings[1:-1]) + 1
    return len(uneven) > max(2, count / 5) or in_a_row or regular


def _check_one_rate(table: Table, clock: Clock, steps: dict[int, float]) -> None:
    """Refuse ``steps``, by their rows, whose times stray from a line further than jitter would."""
    sizes = list(steps.values())
    count, mean = len(sizes), sum(sizes) / len(sizes)
    strays = [0, *accumulate(size - mean for size in sizes[:-1])]
    k = max(range(count), key=lambda k: abs(strays[k]))
    # Jitter shows between neighbours. It passes this bound in about one record of 5,000.
    if abs(strays[k]) > 1.5 * math.dist(sizes[:-1], sizes[1:]) > 0:
        before, after = sum(sizes[:k]) / k, sum(sizes[k:]) / (count - k)
        if abs(after - before) > _SAME * before > 0:
            change = f"the step of {clock.what} changes by {after / before - 1:+.0%}"
            warn(f"{table.place(list(steps)[k])}: {change}; one model cannot fit both rates")
            raise UnclearTime("the rate changes")
