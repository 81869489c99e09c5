"""Checks that rows are consecutive samples of one run."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from datetime import datetime, timezone
from itertools import pairwise

from ..errors import ExactidNote, ExactidWarning, InputError
from ..rational.numbers import Number, parse_number, quoted, to_number

SEVERAL_RUNS = "several runs are never joined into one, so give each run on its own"
_MOST_WARNINGS = 5
_CLOCK = re.compile(r"(?:(.*?)[ T]+)??(\d{1,4}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(Z|[+-]\d\d:\d\d)?")


def _instant(text: str) -> Number:
    """A number, or the seconds in an ISO date or a time of day. Raises ValueError otherwise."""
    text = text.strip()
    day, zone, seconds = text, "", to_number(0)
    if len(text) < 60 and (match := _CLOCK.fullmatch(text)):
        day, zone = match[1] or "2000-01-01", (match[5] or "").replace("Z", "+00:00")
        seconds = parse_number((match[4] or "0").replace(",", "."))
        seconds += 3600 * int(match[2]) + 60 * int(match[3])
    elif not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return parse_number(text.replace(",", "."))
    midnight = datetime.fromisoformat(f"{day}T00:00{zone}")
    return seconds + int(midnight.replace(tzinfo=midnight.tzinfo or timezone.utc).timestamp())


def check_single_run(cells: Sequence[str], places: Sequence[str], name: str, source: str) -> None:
    for place, (before, cell) in zip(places[1:], pairwise(cells)):
        if cell.strip() != before.strip():
            raise InputError(f"{source}, {place}: {quoted(name)} changes; {SEVERAL_RUNS}")


def check_index_column(cells: Sequence[str], places: Sequence[str], name: str, source: str) -> None:
    """Warn of gaps, repeats and steps back. Jitter below half a step passes."""
    what = f"time ({quoted(name)})" if name else "the index"
    times, unreadable = [], []
    for cell, place in zip(cells, places):
        try:
            times.append(_instant(cell))
        except ValueError:
            unreadable.append(f"{source}, {place}: cannot read {what} {quoted(cell)}")
    if 0 < len(unreadable) <= len(times):  # a total or a mean, say
        raise InputError(f"{unreadable[0]}; if this row is no sample, remove it")
    if unreadable:
        warnings.warn(f"{unreadable[0]}, so gaps go unchecked", ExactidNote, 2)
        return
    steps = [b - a for a, b in pairwise(times)]
    forward = sorted(step for step in steps if step > 0)
    usual = forward[(len(forward) - 1) // 2] if forward else to_number(0)
    faults = []
    for i, step in enumerate(steps, 1):
        if step < 0 and times[i : i + 2] == times[:2]:
            raise InputError(f"{source}, {places[i]}: {what} starts again; {SEVERAL_RUNS}")
        if fault := _fault(step, usual):
            faults.append(
                f"{source}, {places[i]}: {what} {fault}, from {quoted(cells[i - 1].strip())} "
                f"to {quoted(cells[i].strip())}; the rows are read as consecutive samples"
            )
    if len(faults) > _MOST_WARNINGS:
        faults[_MOST_WARNINGS:] = [f"{source}: {len(faults) - _MOST_WARNINGS} more uneven steps"]
    for message in faults:
        warnings.warn(message, ExactidWarning, 2)


def _fault(step: Number, usual: Number) -> str | None:
    if step <= 0:
        return "steps back" if step < 0 else "repeats"
    if 2 * step > 3 * usual:
        return "has a gap"
    return "takes a short step" if 2 * step < usual else None
