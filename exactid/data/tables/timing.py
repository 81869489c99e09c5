"""Finding the clocks of a table, and where they show that rows are not consecutive samples."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from ...errors import InputError, note, warn
from ...rational.numbers import ONE, ZERO, Number, last_place, quoted
from ...support.options import option
from .instants import DAY, Times, is_instant, is_time_of_day, readings
from .names import Trust, is_counter
from .table import Column, Table, is_missing

AGAIN, BACK = "starts again", "steps back"
_BACKWARDS = "runs backwards, but the rows are read from the top; put the oldest sample first"
_COARSE = "repeats, as if printed more coarsely than its step; short gaps would go unseen"


@dataclass(eq=False)
class Clock:
    """A column that tells the time: in seconds if it holds instants, else in its own unit."""

    column: Column
    times: Times
    open_order: bool = False  # Day, month and year can be read in more than one order.
    grain: Number = ZERO  # what it is rounded to, if that is more than its step

    @property
    def sure(self) -> bool:
        """Whether it is a clock by its name alone."""
        return self.column.trust is Trust.SURE

    @property
    def dated(self) -> bool:
        """Whether it holds dates, times of day or durations."""
        return any(map(is_instant, self.column.cells[:9]))

    @property
    def what(self) -> str:
        """What messages call it."""
        return f"time ({quoted(self.column.name)})" if self.column.name else self.column.label

    @property
    def unit(self) -> Number | None:
        """The seconds in one unit of ``times``, if that is plain."""
        return ONE if self.dated else self.column.seconds_per_unit

    @property
    def counts_samples(self) -> bool:
        """Whether it is an index, which says nothing of the sample time."""
        may_count = is_counter(self.column.name) or not self.column.trust
        return may_count and not self.unit and all(x.q == 1 for x in self.times[:99] if x)

    def shown(self, index: int) -> str:
        """A cell, for messages."""
        return quoted(str(self.column.cells[index]).strip())

    def steps(self, rows: Sequence[int]) -> list[Number | None]:
        """The time from each of these rows to the next; None where one has no time."""
        times = map(self.times.__getitem__, rows)
        return [None if a is None or b is None else b - a for a, b in pairwise(times)]

    def period(self, runs: Sequence[Sequence[int]]) -> Number:
        """The median step forward."""
        forward = sorted(step for run in runs for step in self.steps(run) if step and step > ZERO)
        return max(forward[(len(forward) - 1) // 2], self.grain) if forward else ZERO

    def even_steps(self, period: Number) -> tuple[Number, Number]:
        """The least and the greatest step that is one period: jitter of up to half of it passes."""
        return ZERO if self.grain else period / 2, 3 * period / 2

    def faults(self, rows: Sequence[int], period: Number) -> Iterator[tuple[int, int, str]]:
        """The rows before and after each uneven step, and what the time does there."""
        steps, (least, most) = self.steps(rows), self.even_steps(period)
        for k, step in enumerate(steps):
            if step is None or (period and least <= step <= most):
                continue
            before, row = rows[k : k + 2]
            if step >= 0:
                kind = "has a gap" if step > period else "takes a short step" if step else "repeats"
                yield before, row, kind
                continue
            (since_start,), following = self.steps([rows[0], row]), steps[k + 1 : k + 2]
            goes_on = all(x is None or x == steps[0] or least <= x <= most for x in following)
            at_start = since_start is not None and 2 * abs(since_start) <= period
            yield before, row, AGAIN if at_start and goes_on else BACK

    def find_grain(self, runs: Sequence[Sequence[int]], source: str) -> None:
        """Set ``grain`` if the time repeats regularly, as it does when it is rounded."""
        steps = [step for run in runs for step in self.steps(run)]
        spacings = [b - a for a, b in pairwise(k for k, step in enumerate(steps) if step == ZERO)]
        least, bursts = min(spacings, default=0), 1 + sum(x > 1 for x in spacings)
        regular = bursts > 2 and 5 * sum(x <= least + 1 for x in spacings) >= 4 * len(spacings)
        share = steps.count(ZERO) / max(len(steps), 1)
        rounded = (share >= 0.5 and bursts > 1) or (share >= 0.1 and regular)
        if rounded and (period := self.period(runs)):
            place = period if self.dated else last_place(x for x in self.times if x is not None)
            self.grain = max(place, period)
            (note if period <= place else warn)(f"{source}: {self.what} {_COARSE}")


def runs_like_a_clock(times: Times, trust: Trust, is_first: bool) -> bool:
    """Whether the values rise evenly enough for a clock; the less trust, the more evenly."""
    known = [time for time in times if time is not None]
    steps = [b - a for a, b in pairwise(known)]
    forward = sorted(step for step in steps if step > 0)
    if len(forward) < (1 if trust else 2) or 2 * len(known) <= len(times):
        return False
    usual = forward[(len(forward) - 1) // 2]
    even = sum(usual <= 2 * step <= 3 * usual for step in forward)
    if trust is Trust.HINT:
        return 2 * even >= len(forward) and 4 * sum(step < 0 for step in steps) <= len(steps)
    if len(forward) == len(steps) and trust:
        return 2 * even >= len(steps) and (is_first or known[0] in (0, 1))
    return (len(forward) == len(steps) or known[0] in (0, 1)) and 3 * even >= 2 * len(steps)


def _runs_backwards(clock: Clock) -> bool:
    """Whether the newest sample comes first."""
    steps = [step for step in clock.steps(range(len(clock.times))) if step]
    if len(steps) < 3 or 4 * sum(step < 0 for step in steps) < 3 * len(steps):
        return False
    column = clock.column
    return runs_like_a_clock(clock.times[::-1], column.trust, column.position == 0)


def _time_different_channels(table: Table, one: Clock, other: Clock) -> bool:
    """Whether each clock has its own channels: they are named alike, or a channel parts them."""
    names = [clock.column.name.lower() for clock in (one, other)]
    if any(map(is_counter, names)) or one.dated != other.dated:
        return False
    left, right = sorted(clock.column.position for clock in (one, other))
    between = {left < x.position < right for x in table.channels}
    stems = {re.sub(r"[\W\d_uy]|(in|out)(put)?", "", name) for name in names}
    return len(stems) == 1 or between == {True, False}


def _check_agreement(table: Table, one: Clock, other: Clock) -> None:
    """Refuse channels on two clocks that differ by over half a step; warn of a gap in one."""
    rows, units = range(len(table.rows)), (one.unit or ONE, other.unit or ONE)
    short, long = sorted(x.period([rows]) * unit for x, unit in zip((one, other), units))
    for i, (a, b) in enumerate(zip(one.times, other.times)):
        if a is None or b is None or 2 * abs(a * units[0] - b * units[1]) <= short:
            continue
        text = f"{table.place(i)}: the channels have two clocks, and {one.column.label} reads "
        text += f"{one.shown(i)} where {other.column.label} reads {other.shown(i)}"
        jumps = i and any(next(x.faults([i - 1, i], x.period([rows])), None) for x in (one, other))
        if not jumps or 5 * long > 6 * short:
            raise InputError(
                f"{text}; resample them onto one clock, or, if each row is one instant after all, "
                f"name its clock with {option(time=None)}"
            )
        warn(f"{text}; check that the later rows belong together")
        return


def _pass_midnight(times: Times) -> None:
    """Add a day to times of day each time that they pass midnight."""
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
    """Whether the clock holds dates alone."""
    whole_days = all(time is None or (time / DAY).q == 1 for time in clock.times)
    first = next(cell for cell, time in zip(clock.column.cells, clock.times) if time is not None)
    return whole_days and is_instant(first) and not is_time_of_day(first)


def _readable(table: Table, clock: Clock, split: bool, remedy: str) -> bool:
    """Whether a clock can be used. A few cells that are no times are an error."""
    cells = clock.column.cells
    unread = [i for i, time in enumerate(clock.times) if time is None]
    wrong = [i for i in unread if not is_missing(cells[i])]
    if len(unread) == len(cells) and not wrong:  # LabVIEW leaves the column empty.
        return False
    if not (faulty := wrong if split else unread):
        return True
    message = f"{table.place(faulty[0])}: cannot read {clock.what} {clock.shown(faulty[0])}"
    if 2 * len(unread) > len(cells):
        note(f"{message}, so gaps go unchecked")
        return False
    # A row that lacks its values too is reported for those.
    if odd := [i for i in faulty if not all(is_missing(x.cells[i]) for x in table.channels)]:
        cut = "" if odd[0] in wrong else f"; {remedy} cuts the record there"
        unread_cell = f"{table.place(odd[0])}: cannot read {clock.what} {clock.shown(odd[0])}"
        raise InputError(f"{unread_cell}; if this row is no sample, remove it{cut}")  # a total, say
    return True


def _candidates(table: Table) -> Iterator[Clock]:
    """The columns that tell the time by their names or their values, the surest first."""
    seen, timed = set(), False
    before_channels = min(x.position for x in table.channels) - 1
    for column in sorted(table.times, key=lambda column: -column.trust):
        if column.trust < Trust.HINT and any(map(is_instant, column.cells[:9])):
            column = column._replace(trust=Trust.HINT)
        # Whatever its name, the first column or the one before the channels may be the clock.
        if not column.trust and (timed or column.position not in (0, before_channels)):
            continue
        if (key := (column.name, *map(str, column.cells))) in seen:
            continue  # LabVIEW repeats the time for each channel.
        seen.add(key)
        times, *other_readings = readings(column.cells)
        clock = Clock(column, times, open_order=bool(other_readings))
        if _runs_backwards(clock):
            warn(f"{table.source}: {clock.what} {_BACKWARDS}")
        elif clock.sure or runs_like_a_clock(times, column.trust, column.position == 0):
            timed = timed or clock.dated or not is_counter(column.name)
            yield clock


def _join_dates(clocks: list[Clock]) -> list[Clock]:
    """The clocks, with each time of day counted on from its date."""
    dates = [clock for clock in clocks if _is_calendar(clock)]
    for clock in (x for x in clocks if any(map(is_time_of_day, x.column.cells[:9]))):
        if dates:
            pairs = zip(dates[0].times, clock.times)
            clock.times = [None if a is None or b is None else a + b for a, b in pairs]
            clock.open_order, clock.column = dates[0].open_order, clock.column._replace(unit="h:m")
        _pass_midnight(clock.times)
    # Beside a finer clock, a date that repeats says nothing more.
    dated = [x for x in clocks if x in dates or x.column.name.lower() in ("date", "datum")]
    coarse = [x for x in dated if len(dated) < len(clocks) and len(set(x.times)) < len(x.times)]
    return [clock for clock in clocks if clock not in coarse]


def read_clocks(table: Table, split: bool, remedy: str) -> list[Clock]:
    """The clocks of a table. ``remedy`` words the option that sets ``split``, to cut at gaps."""
    found = list(_candidates(table))
    timed = [x for x in found if x.column.trust >= Trust.HINT and any(x.times)]
    apart = [pair for pair in combinations(timed, 2) if _time_different_channels(table, *pair)]
    for pair in apart:
        _check_agreement(table, *pair)
    found = [clock for clock in found if not clock.sure or _readable(table, clock, split, remedy)]
    # A clock that is sure by its name overrules mere guesses.
    named = [clock.column.name for clock in found if clock.sure and clock.column.name]
    least = Trust.NONE if not named else Trust.HINT if all(map(is_counter, named)) else Trust.SURE
    found = [x for x in found if x.column.trust >= least or any(x in pair for pair in apart)]
    for x in (clock.column for clock in found if clock.column.trust in (Trust.NONE, Trust.HINT)):
        note(f"{table.source}: took {x.label} for the clock ({option(time=None)} names another)")
    return _join_dates(found)
