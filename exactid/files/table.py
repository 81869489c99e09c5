"""Rows of cells into a header and a body, with nothing dropped in silence."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile

from ..errors import ExactidNote, ExactidWarning, InputError
from ..limits import MAX_CHANNELS
from ..tables.columns import channel, find_name, is_time, label
from ..tables.timing import SEVERAL_RUNS
from .cells import is_numeric
from .delimited import Row

_BRACKETED = re.compile(r"|\[.*\]|\(.*\)")
_UNIT = re.compile(r"-|1/[a-zA-Z]+|[^\d+.−-].{0,11}")
_RUN_TITLE = re.compile(r"(run|trial|experiment|episode|trajectory)\W{0,3}\d+\b", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    names: list[str]  # all empty where there is no header
    body: list[Row]


def _trimmed(row: Row) -> list[str]:
    """The cells without those that trailing separators make."""
    end = len(row.cells)
    while end and not row.cells[end - 1]:
        end -= 1
    return row.cells[:end]


def _is_units(row: Row) -> bool:
    """Whether the row is units in brackets, which no header is."""
    return all(_BRACKETED.fullmatch(cell) and not is_numeric(cell[1:-1]) for cell in row.cells)


def _may_be_units(row: Row) -> bool:
    cells = filter(None, (cell.strip("[]()") for cell in row.cells))
    return all(_UNIT.fullmatch(cell) and not is_numeric(cell) for cell in cells)


def _names_channels(row: Row, wanted: list[str]) -> bool:
    cells = _trimmed(row)
    known = [bool(channel(cell)) or any(find_name([cell], x) for x in wanted) for cell in cells]
    if row.comment:  # A remark may well hold the word "input".
        return any(known) and 2 * (sum(known) + sum(map(is_time, cells))) > len(cells)
    return any(known) and not any(map(is_numeric, cells))


def _find_header(rows: list[Row], wanted: list[str]) -> tuple[Row | None, int]:
    """The header if there is one, and the index of the first row that may hold data."""
    widths = Counter(len(_trimmed(row)) for row in rows[-200:] if not row.comment)
    width = max(widths, key=lambda w: (widths[w], w), default=0)

    def numbers(row: Row) -> int:
        return 0 if row.comment else sum(map(is_numeric, row.cells))

    # "Rate,10" may be a title. A full row of numbers never is.
    sure = next((i for i, r in enumerate(rows) if 0 < width <= numbers(r)), len(rows))
    named = [i for i, row in enumerate(rows[:sure][:200]) if _names_channels(row, wanted)]
    named = [i for i in named if not rows[i].comment or width in (0, len(_trimmed(rows[i])))]
    if named:
        plain = [i for i in named if not rows[i].comment]
        chosen = max(plain or named[::-1], key=lambda i: len(_trimmed(rows[i])) == width)
        return rows[chosen], chosen + 1

    def is_data(row: Row) -> bool:
        filled = len(_trimmed(row))
        return numbers(row) > 0 and (filled >= width or numbers(row) == sum(map(bool, row.cells)))

    start = next((i for i, row in enumerate(rows) if is_data(row)), len(rows))
    if start < len(rows) and _is_numbering(rows[start]):
        return Row(rows[start].number, [""] * width), start + 1
    above = [row for row in rows[:start] if not _is_units(row)]
    last = [row for row in above if not row.comment][-1:] + above[-1:]
    return next((row for row in last if width in (0, len(_trimmed(row)))), None), start


def _is_numbering(row: Row) -> bool:
    """pandas heads nameless columns with ",0,1,2"."""
    return len(row.cells) > 1 and row.cells == ["", *map(str, range(len(row.cells) - 1))]


def _starts_run(row: Row, names: list[str]) -> bool:
    if row.cells[: len(names)] == names:
        return True
    is_title = row.comment or not any(row.cells[1:])
    return is_title and _RUN_TITLE.match(" ".join(row.cells)) is not None


def _check_width(row: Row, names: list[str], source: str) -> None:
    place = f"{source}, row {row.number}"
    if len(row.cells) < len(names):
        raise InputError(
            f"{place}, {label(names, len(row.cells))}: the cell is missing; "
            f"the row has {len(row.cells)} of {len(names)} cells"
        )
    if any(row.cells[len(names) :]):
        raise InputError(
            f"{place}, column {len(names) + 1}: the row has {len(_trimmed(row))} cells, "
            f"but there are {len(names)} columns; check for a stray separator, or give --delimiter"
        )


def make_table(all_rows: list[Row], wanted: list[str], source: str) -> Table:
    """``wanted`` are the column names that the user asked for."""
    rows = [row for row in all_rows if any(row.cells)]
    header, start = _find_header(rows, wanted)
    below = list(dropwhile(lambda row: row.comment, rows[start:]))
    if header and below and (_is_units(below[0]) or _may_be_units(below[0])):
        warnings.warn(f"{source}: skipped row {below[0].number} as units", ExactidNote, 2)
        below = list(dropwhile(lambda row: row.comment, below[1:]))
    body = [row for row in below if not row.comment]
    if header is None and not body:
        raise InputError(f"{source} has neither a header nor a row of numbers")
    names = (_trimmed(header) or header.cells) if header else [""] * len(_trimmed(body[0]))
    if len(names) > 2 * MAX_CHANNELS:
        raise InputError(f"{source} has more than the limit of {2 * MAX_CHANNELS:,} columns")
    for row in below:
        if row.number > body[-1].number:  # only comments are left
            break
        if _starts_run(row, names):
            raise InputError(f"{source}, row {row.number}: a new run starts; {SEVERAL_RUNS}")
        if not row.comment:
            _check_width(row, names, source)
    titles = [
        str(row.number)
        for row in rows[:start]
        if not row.comment and row.number != (header.number if header else 0)
    ]
    if titles:
        warnings.warn(f"{source}: skipped title row {', '.join(titles[:10])}", ExactidNote, 2)
    for doubt in _doubts(all_rows, Table(names, body)) if body else ():
        warnings.warn(f"{source}, {doubt}", ExactidWarning, 2)
    return Table(names, body)


def _doubts(all_rows: list[Row], table: Table) -> Iterator[str]:
    first, last, width = table.body[0], table.body[-1], len(table.names)
    inside = [row for row in all_rows if first.number < row.number < last.number]
    if empty := next((row for row in inside if not row.comment and not any(row.cells)), None):
        yield (
            f"row {empty.number}: skipped an empty row between samples; if it stands for a lost "
            "sample or parts two runs, split the file there"
        )
    if hidden := next(
        (r for r in inside if r.comment and sum(map(is_numeric, r.cells)) == width), None
    ):
        yield f"row {hidden.number}: skipped a comment that looks like a sample, which leaves a gap"
    if not any(table.names) and width > 1 and _trimmed(first) == list(map(str, range(width))):
        yield (
            f"row {first.number} is read as a sample, but pandas writes such a row as the header "
            "of nameless columns; if that is what it is, remove it"
        )
