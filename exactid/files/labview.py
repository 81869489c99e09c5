"""LabVIEW's measurement files (.lvm): a table, with settings above each of its segments."""

import re
from bisect import bisect_left
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from ..data.tables.instants import read_instants
from ..data.tables.table import Column, Table
from ..errors import InputError
from ..rational.decimals import TEN
from ..rational.notation import notation_of
from ..rational.numbers import format_number
from .delimited import Row, split_lines
from .headers import is_word

Segments: TypeAlias = dict[int, dict[str, list[str]]]  # the settings, by the row that ends them
_STAMP = "Date", "Time"
LABVIEW = re.compile(r'\s*"?LabVIEW Measurement')
_DECIMAL = re.compile(r"[-+]?\d+([,.])[-+\dEe]+")


def read_labview(
    lines: list[str], source: str, delimiter: str | None
) -> tuple[list[Row], str, str | None, Segments]:
    """The rows, their delimiter, the decimal mark if it shows, and the settings."""
    stated = re.search(r"\nSeparator([\t,;])", "\n".join(lines))
    rows, delimiter = split_lines(lines, source, delimiter or (stated[1] if stated else "\t"))
    segments: Segments = {}
    kept: list[Row] = []
    settings: dict[str, list[str]] = {}
    special, header = None, None
    for row in rows:
        key = row.cells[0] if row.cells else ""
        if key == "***Start_Special***":
            special = len(kept)
        elif key == "***End_Special***" and special is not None:
            del kept[special:]
            special = None
        elif key == "***End_of_Header***":
            settings = segments[row.number] = dict(settings)
            while kept and (not kept[-1].cells or is_word(kept[-1].cells[0])):
                cells = kept.pop().cells or [""]
                settings[cells[0]] = cells
        # A loop that logs one point at a time makes a segment of each.
        elif not (row.cells == header and _setting(settings, "Samples", 1) == "1"):
            kept.append(row)
            header = row.cells if key == "X_Value" else header
    if any("Frequency" in settings.get("X_Dimension", ()) for settings in segments.values()):
        raise InputError(f"{source} holds frequency-domain data, not samples in time")
    # LabVIEW never groups thousands, so any comma in a number is the decimal mark.
    marks = {x[1] for row in kept[:200] for x in map(_DECIMAL.fullmatch, row.cells) if x}
    return kept, delimiter, marks.pop() if len(marks) == 1 else None, segments


def _setting(settings: dict[str, list[str]], name: str, position: int) -> str:
    """A setting of the channel in this column. With a time for each, it may stand to the left."""
    return next(filter(None, settings.get(name, [])[position : max(position - 2, 0) : -1]), "")


def _stated_times(table: Table, segments: Segments, position: int) -> list[str]:
    """A channel's times X0 + k Delta_X; if X0 stays the same, from each segment's date."""
    ends = list(segments)
    owners = [ends[bisect_left(ends, row) - 1] for row in table.rows]
    starts = {end: _setting(segments[end], "X0", position) for end in owners}
    if len(set(starts.values())) == 1 < len(starts):
        starts = {x: " ".join(_setting(segments[x], k, 1) for k in _STAMP) for x in starts}
    times: list[str] = []
    for end, rows in groupby(owners):
        start, step = read_instants([starts[end], _setting(segments[end], "Delta_X", position)])
        count = len(list(rows))
        # LabVIEW knows no step for points that were logged one at a time.
        single = _setting(segments[end], "Samples", position) == "1"
        if start is None or step is None or (single and (count > 1 or len({*starts.values()}) < 2)):
            return []
        times += [format_number(start + k * step) for k in range(count)]
    return times


def _is_rounded_from(written: Column, stated: Column) -> bool:
    """Whether the times in the rows are those of the settings, to the places that they have."""
    places = notation_of([cell.replace(",", ".") for cell in written.cells]).places
    pairs = zip(read_instants(written.cells), read_instants(stated.cells))
    return places is not None and all(
        a is not None and b is not None and 3 * abs(a - b) < 2 / TEN**places for a, b in pairs
    )


def with_stated_clocks(table: Table, segments: Segments) -> Table:
    """The table with each channel's clock by the settings, unless its rows tell another time."""
    stated = {x.label: _stated_times(table, segments, x.position) for x in table.channels}
    clocks = [Column("X0 + k Delta_X", f"that of {name}", x) for name, x in stated.items() if x]
    written = [column for column in table.times if column.trust and any(column.cells)]
    if len({tuple(x.cells) for x in clocks}) > 1:
        return replace(table, times=[*table.times, *clocks])
    agree = clocks and all(_is_rounded_from(column, clocks[0]) for column in written)
    return replace(table, times=clocks) if agree else table
