"""Numbers, dates, times of day and durations, as exact seconds."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise

from ...rational.numbers import ZERO, Number, parse_number, to_number
from ...support import progress
from .seconds import Seconds
from .table import Cell

Times = list[Number | None]  # None in a row without one
HOUR, DAY = 3600, 86400
_DATE = r"(?P<date>\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./](?:\d{4}|\d\d))"
_DAYS = r"(?P<days>-?\d{1,9}) days?,?"
_CLOCK = (
    r"\+?(?P<hours>\d{1,6}):(?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d{1,40})?))?"
    r" ?(?P<half>[AaPp][Mm])?(?:Z|UTC|(?P<zone>[+-]\d\d):?(?P<part>\d\d))?"
)
_WRITTEN = re.compile(rf"(?=\S)(?:(?:{_DATE}|{_DAYS})(?:[ T]+|$))?(?:{_CLOCK})?", re.ASCII)


def is_instant(cell: Cell) -> bool:
    """Whether ``cell`` is a date, a time of day or a duration."""
    if isinstance(cell, str):
        return _WRITTEN.fullmatch(cell) is not None
    return isinstance(cell, (date, time, timedelta, Seconds))


def is_time_of_day(cell: Cell) -> bool:
    """Whether ``cell`` is a time such as 10:15:00, without a date."""
    match = _WRITTEN.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return isinstance(cell, time) or bool(match and not match["date"] and not match["days"])


@lru_cache(64)
def _midnight(text: str, order: str) -> int:
    """The start of a date. Unless a long year comes first, ``order`` names its fields, as "dmy"."""
    fields = dict(zip("ymd" if text[:4].isdigit() else order, map(int, re.split(r"[-./]", text))))
    year = fields["y"] + 2000 * (fields["y"] < 100)
    return date(year, fields["m"], fields["d"]).toordinal() * DAY


def _written(text: str, order: str) -> Number:
    """The value of a number, or the seconds of an instant. 10:15 is hours and minutes."""
    try:
        return parse_number(text.replace(",", ".").removesuffix("sec"))
    except ValueError:
        if not (match := _WRITTEN.fullmatch(text.strip())):
            raise
    found = match.groupdict("0")
    hours = int(found["hours"])
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"].lower() == "pm")
    zone = 60 * int(found["zone"]) + int(found["zone"][0].strip("0") + found["part"])
    whole = 60 * (60 * hours + int(found["minutes"]) - zone) + DAY * int(found["days"])
    if match["date"]:
        whole += _midnight(match["date"], order)
    return parse_number(found["seconds"].replace(",", ".")) + whole


def _seconds(cell: Cell, order: str) -> Number:
    """The value of any cell. Raises ValueError for what is no instant."""
    if isinstance(cell, str):
        return _written(cell, order)
    if cell != cell:  # NaT is a datetime.
        raise ValueError
    if isinstance(cell, timedelta):
        nanoseconds = 1000 * cell.microseconds + getattr(cell, "nanoseconds", 0)
        return to_number(nanoseconds) / 10**9 + DAY * cell.days + cell.seconds
    if isinstance(cell, (datetime, time)):
        day = DAY * cell.toordinal() if isinstance(cell, datetime) else 0
        zone = int((cell.utcoffset() or timedelta()).total_seconds())
        nanoseconds = 1000 * cell.microsecond + getattr(cell, "nanosecond", 0)
        whole = day + HOUR * cell.hour + 60 * cell.minute + cell.second - zone
        return to_number(nanoseconds) / 10**9 + whole
    return _written(str(cell), order) if isinstance(cell, date) else to_number(cell)


def read_instants(cells: Sequence[Cell], order: str = "dmy") -> Times:
    """The value of each cell, or None where it is no instant."""
    times: Times = []
    for cell in progress.counted(cells, "time"):
        try:
            times.append(_seconds(cell, order))
        except (ValueError, TypeError):
            times.append(None)
    return times


def _disorder(times: Times) -> tuple[int, Number]:
    """The number of steps that are far from the median one, and the time that all steps take."""
    steps = sorted(abs(b - a) for a, b in pairwise(x for x in times if x is not None))
    usual = steps[len(steps) // 2] if steps else ZERO
    return sum(2 * abs(step - usual) > usual for step in steps), sum(steps, ZERO)


def readings(cells: Sequence[Cell]) -> list[Times]:
    """The times under each order of day, month and year that reads most, the most even first."""
    if not any(re.match(r"\d\d?[-./]\d\d?[-./]", str(cell)) for cell in cells[:9]):
        return [read_instants(cells)]
    found = [read_instants(cells, order) for order in ("dmy", "mdy", "ymd")]
    unread = min(times.count(None) for times in found)
    return sorted((times for times in found if times.count(None) == unread), key=_disorder)
