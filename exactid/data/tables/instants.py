"""Numbers, dates, times of day and durations, as exact seconds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from ...rational.numbers import ZERO, Number, parse_number, to_number
from ...support import progress
from .table import Cell

DAY = 86400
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
    return isinstance(cell, (date, time, timedelta))


def is_time_of_day(cell: Cell) -> bool:
    match = _WRITTEN.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return isinstance(cell, time) or bool(match and not match["date"] and not match["days"])


@lru_cache(64)
def _midnight(text: str, day_first: bool) -> int:
    first, second, third = map(int, re.split(r"[-./]", text))
    if not text[:4].isdigit():
        day, month = (first, second) if day_first else (second, first)
        first, second, third = third + 2000 * (third < 100), month, day
    return date(first, second, third).toordinal() * DAY


def _written(text: str, day_first: bool) -> Number:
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
        whole += _midnight(match["date"], day_first)
    return parse_number(found["seconds"].replace(",", ".")) + whole


def _seconds(cell: Cell, day_first: bool) -> Number:
    """Raises ValueError for what is no instant."""
    if isinstance(cell, str):
        return _written(cell, day_first)
    if cell != cell:  # NaT is a datetime.
        raise ValueError
    if isinstance(cell, timedelta):
        nanoseconds = 1000 * cell.microseconds + getattr(cell, "nanoseconds", 0)
        return to_number(nanoseconds) / 10**9 + DAY * cell.days + cell.seconds
    if isinstance(cell, (datetime, time)):
        day = DAY * cell.toordinal() if isinstance(cell, datetime) else 0
        zone = int((cell.utcoffset() or timedelta()).total_seconds())
        nanoseconds = 1000 * cell.microsecond + getattr(cell, "nanosecond", 0)
        whole = day + 3600 * cell.hour + 60 * cell.minute + cell.second - zone
        return to_number(nanoseconds) / 10**9 + whole
    try:
        return to_number(cell)
    except ValueError:  # a date, or a period of pandas
        return _written(str(cell), day_first)


def _read(cells: Sequence[Cell], day_first: bool) -> list[Number | None]:
    times: list[Number | None] = []
    for cell in progress.counted(cells, "time"):
        try:
            times.append(_seconds(cell, day_first))
        except (ValueError, TypeError):
            times.append(None)
    return times


def _disorder(times: list[Number | None]) -> tuple[int, Number]:
    known = [time for time in times if time is not None]
    return -len(known), max(known, default=ZERO) - min(known, default=ZERO)


def read_instants(cells: Sequence[Cell]) -> list[Number | None]:
    """None where a cell is no instant. 01/02/2024 is read so that the dates lie closest."""
    times = _read(cells, day_first=True)
    if any(isinstance(cell, str) and re.match(r"\d\d?[-./]\d\d?[-./]", cell) for cell in cells[:9]):
        return min(times, _read(cells, day_first=False), key=_disorder)
    return times
