"""Whether rows are consecutive samples, as far as their times tell."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..errors import ExactidNote, InputError
from ..rational.decimals import TEN
from ..rational.numbers import ONE, ZERO, Number, exponent, quoted, to_fractions
from .columns import is_counter, is_surely_time, seconds_per_unit
from .instants import DAY, is_instant, is_time_of_day, read_instants
from .table import Column, Table, is_missing

AGAIN, BACK, REPEATS = "starts again", "steps back", "repeats"


@dataclass(eq=False)
class Clock:
    column: Column
    times: list[Number | None]  # None in a row without one
    sure: bool  # Its name can mean nothing but time.

    @property
    def what(self) -> str:
        return f"time ({quoted(self.column.name)})" if self.column.name else "the index"

    def shown(self, index: int) -> str:
        return quoted(str(self.column.cells[index]).strip())

    def steps(self, rows: Sequence[int]) -> list[Number | None]:
        times = map(self.times.__getitem__, rows)
        return [None if a is None or b is None else b - a for a, b in pairwise(times)]

    def period(self, runs: Sequence[Sequence[int]]) -> Number:
        """The median step forward."""
        forward = sorted(step for run in runs for step in self.steps(run) if step and step > 0)
        return forward[(len(forward) - 1) // 2] if forward else ZERO

    def faults(self, rows: Sequence[int], period: Number) -> Iterator[tuple[int, int, str]]:
        """The rows before and after each uneven step. Jitter of up to half a step passes."""
        steps, least, most = self.steps(rows), period / 2, 3 * period / 2
        for k, step in enumerate(steps):
            if step is None or (least <= step <= most and step):
                continue
            before, row = rows[k : k + 2]
            if step >= 0:
                kind = "has a gap" if step > most else "takes a short step" if step else REPEATS
                yield before, row, kind
                continue
            (since,), following = self.steps([rows[0], row]), steps[k + 1 : k + 2]
            goes_on = all(x is None or x == steps[0] or least <= x <= most for x in following)
            again = since is not None and abs(since) <= least and goes_on
            yield before, row, AGAIN if again else BACK


def _roundest(value: Number, slack: Number) -> Number:
    """A short decimal within ``slack`` of ``value``; 25 is rounder than 26."""
    grid = TEN ** (exponent(value) + 1)
    while slack:
        for unit in (grid, grid / 2):
            if (near := (value / unit + ONE / 2).floor() * unit) and abs(near - value) <= slack:
                return near
        grid /= 10
    return value


def sample_time(clocks: Sequence[Clock], rows: Sequence[int]) -> Fraction | None:
    """The mean step outside gaps, by the first clock that does more than count samples."""
    for clock in clocks:
        steps, period = clock.steps(rows), clock.period([rows])
        even = [x for x in steps if x is not None and 0 <= 2 * x <= 3 * period]
        dated = any(map(is_instant, clock.column.cells[:9]))
        whole = all(x.q == 1 for x in even)
        if not period or (not dated and is_counter(clock.column.name) and whole):
            continue
        # Errors of the steps cancel, except at the ends of each stretch between gaps.
        slack = (max(even) - min(even)) * (1 + len(steps) - len(even)) / len(even)
        unit = ONE if dated else seconds_per_unit(clock.column.unit or clock.column.name)
        return to_fractions((_roundest(sum(even, ZERO) / len(even), slack) * (unit or ONE),))[0]
    return None


def counts(times: list[Number | None], is_first: bool) -> bool:
    """Whether a column that may as well be a signal runs like a clock."""
    known = [time for time in times if time is not None]
    steps = [b - a for a, b in pairwise(known)]
    forward = sorted(step for step in steps if step > 0)
    if not forward or 2 * len(known) <= len(times):
        return False
    usual = forward[(len(forward) - 1) // 2]
    even = sum(usual <= 2 * step <= 3 * usual for step in forward)
    if len(forward) == len(steps):
        return 2 * even >= len(steps) and (is_first or known[0] in (0, 1))
    return known[0] in (0, 1) and 3 * even >= 2 * len(steps)


def _pass_midnight(times: list[Number | None]) -> None:
    """Let times of day count on."""
    known = [(i, time) for i, time in enumerate(times) if time is not None]
    days, last = 0, ZERO
    for (_, before), (i, time) in pairwise(known):
        step = time - before
        likely = 2 * (step + DAY) <= 3 * last or (2 * step < -DAY and time != known[0][1])
        if -DAY < step < 0 and likely:
            days, step = days + 1, step + DAY
        elif step < 0:
            days = 0
        times[i], last = time + days * DAY, step


def _is_calendar(clock: Clock) -> bool:
    known = [i for i, time in enumerate(clock.times) if time is not None]
    whole_days = all(time is None or (time / DAY).q == 1 for time in clock.times)
    first = clock.column.cells[known[0]]
    return whole_days and is_instant(first) and not is_time_of_day(first)


def _readable(table: Table, clock: Clock, split: bool, remedy: str) -> bool:
    cells = clock.column.cells
    unread = [i for i, time in enumerate(clock.times) if time is None]
    wrong = [i for i in unread if not is_missing(cells[i])]
    if len(unread) == len(cells) and not wrong:  # LabVIEW leaves the column empty.
        return False
    if not (faulty := wrong if split else unread):
        return True
    message = f"{table.place(faulty[0])}: cannot read {clock.what} {clock.shown(faulty[0])}"
    if 2 * len(unread) > len(cells):
        warnings.warn(f"{message}, so gaps go unchecked", ExactidNote, 2)
        return False
    # A row that lacks its values too is reported for those.
    if odd := [i for i in faulty if not all(is_missing(x.cells[i]) for x in table.channels)]:
        raise InputError(  # a total or a mean, say
            f"{table.place(odd[0])}: cannot read {clock.what} {clock.shown(odd[0])}; "
            "if this row is no sample, remove it"
            + f"; {remedy} cuts the record there"
            * (odd[0] not in wrong)
        )
    return True


def read_clocks(table: Table, split: bool, remedy: str) -> list[Clock]:
    """The columns that do tell the time. A date and a time of day make one."""
    found: list[Clock] = []
    seen = set()
    for column in table.times:
        if (key := (column.name, *map(str, column.cells))) in seen:
            continue  # LabVIEW repeats the time for each channel.
        seen.add(key)
        is_first = column.position == 0
        sure = is_surely_time(column.name) if column.name else is_first
        clock = Clock(column, read_instants(column.cells), sure)
        if _readable(table, clock, split, remedy) if clock.sure else counts(clock.times, is_first):
            found.append(clock)
    if any(clock.sure and clock.column.name for clock in found):
        found = [clock for clock in found if clock.sure]
    dates = [clock for clock in found if _is_calendar(clock)]
    others = [clock for clock in found if clock not in dates]
    for clock in others:
        if any(map(is_time_of_day, clock.column.cells[:9])):
            if dates:
                pairs = zip(dates[0].times, clock.times)
                clock.times = [None if a is None or b is None else a + b for a, b in pairs]
            _pass_midnight(clock.times)
    # Beside a finer clock, a date that repeats says nothing more.
    dated = [x for x in found if x in dates or x.column.name.lower() in ("date", "datum")]
    coarse = [x for x in dated if len(dated) < len(found) and len(set(x.times)) < len(x.times)]
    return [clock for clock in found if clock not in coarse]
