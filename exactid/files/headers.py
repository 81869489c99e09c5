"""Where the samples start, and from that, which row above them is their header.

The samples show which columns hold values. A row is judged against that shape, never on its own:
"x-axis,1,2" is no sample if the samples have a number where it has a word.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..tables.columns import channel, find_name, is_time
from ..tables.instants import is_instant
from ..tables.table import Cell, is_missing
from .cells import TRUTH, is_numeric
from .delimited import Row

_SEARCHED = 200  # rows
_BRACKETED = re.compile(r"\[.*\]|\(.*\)")
_MAY_BE_UNIT = re.compile(r"|-|1/[a-zA-Z]+|[^\d+.−-].{0,23}")
_UNIT = re.compile(
    r"[-%]|[mkµμun]?(s|V|A|W|N|m|g|Hz|Pa)|°?[CFK]|rpm|rad|deg|bar|.{1,5}/.{1,4}"
    r"|(?i:volts?|amperes?|watts?|sec|seconds?|sequence|units?)"
)


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return is_numeric(cell) or cell.lower() in TRUTH
    return not is_instant(cell)


def is_word(cell: Cell) -> bool:
    """Text that is neither a value nor a mistyped one."""
    if not isinstance(cell, str) or re.match(r"[-+−=]?[.,]?\d|=", cell):
        return False
    return not is_missing(cell) and not is_number(cell)


def trimmed(row: Row) -> list[Cell]:
    """The cells without those that trailing separators make."""
    end = len(row.cells)
    while end and row.cells[end - 1] == "":
        end -= 1
    return row.cells[:end]


def texts(row: Row) -> list[str]:
    return list(map(str, trimmed(row)))


def _values(row: Row) -> tuple[frozenset[int], frozenset[int]]:
    """The columns with a number, and those with a date or a time."""
    numbers = frozenset(j for j, cell in enumerate(row.cells) if is_number(cell))
    others = (j for j, cell in enumerate(row.cells) if j not in numbers and is_instant(cell))
    return numbers, frozenset(others)


@dataclass(frozen=True)
class Shape:
    """What the usual sample looks like. Without samples it is all empty."""

    numbers: frozenset[int] = frozenset()
    instants: frozenset[int] = frozenset()
    width: int = 0

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Shape:
        found = [(_values(row), row) for row in reversed(rows) if not row.comment]
        counts = Counter(values for values, _ in found if values[0])
        if not counts:
            return cls()
        # Settings such as "Rate,10" may outnumber the samples, but they hold fewer values.
        best = max(counts, key=lambda x: counts[x] * min(len(x[0]) + len(x[1]), 4) ** 3)
        widths = Counter(len(trimmed(row)) for values, row in found if values == best)
        return cls(*best, max(widths, key=lambda width: (widths[width], width)))

    @property
    def columns(self) -> list[int]:
        return sorted(self.numbers | self.instants)

    def cells(self, row: Row) -> list[Cell]:
        """Those in the columns of values."""
        return (
            [row.cells[j] for j in self.columns if j < len(row.cells)] if self.width else row.cells
        )

    def fits(self, row: Row) -> bool:
        numbers, instants = _values(row)
        return bool(self.width) and numbers >= self.numbers and instants >= self.instants

    def is_title(self, row: Row) -> bool:
        """Whether the row is no sample, not even a damaged one."""
        if row.comment or not self.width:
            return True
        cells = self.cells(row)
        if cells and is_word(cells[0]):
            return True
        if not any(map(is_number, cells)):
            return any(is_word(cell) or is_instant(cell) for cell in row.cells) and not (
                self.instants and len(row.cells) >= self.width and is_instant(cells[0])
            )
        return is_word(row.cells[0]) and len(row.cells) < self.width and not self.fits(row)

    def may_be_units(self, row: Row) -> bool:
        cells = [str(cell) for cell in self.cells(row)]
        return not any(is_number(cell.strip("[]()")) or is_instant(cell) for cell in cells) and all(
            _BRACKETED.fullmatch(cell) or _MAY_BE_UNIT.fullmatch(cell) for cell in cells
        )

    def is_units(self, row: Row) -> bool:
        cells = [str(cell) for cell in self.cells(row) if cell != ""]
        known = all(_BRACKETED.fullmatch(cell) or _UNIT.fullmatch(cell) for cell in cells)
        return self.may_be_units(row) and (known or len(set(cells[1:])) == 1 < len(cells[1:]))

    def spans(self, row: Row, spaces: bool) -> bool:
        """Whether the row has a cell for each column. Prose, cut at spaces, has any number."""
        width = len(trimmed(row))
        exact = row.comment or spaces or self.width == 1
        return self.width in (0, width) or (not exact and width > self.columns[-1])


def names_known(row: Row, wanted: Sequence[str]) -> int:
    """How many channels the row names, by their usual names or by those that the user gave."""
    cells = texts(row)
    asked = {cells[j] for name in wanted for j in find_name(cells, name)}
    known = {cell for cell in cells if cell in asked or channel(cell)}
    if row.comment:  # A remark may well hold the word "input".
        return len(known) * (2 * sum(cell in known or is_time(cell) for cell in cells) > len(cells))
    numbers = sum(map(is_numeric, set(cells) - asked))
    return len(known) * (not numbers or len(known) > max(numbers, 1))


def is_numbering(row: Row) -> bool:
    """pandas heads nameless columns with ",0,1,2"."""
    return len(row.cells) > 1 and texts(row) == ["", *map(str, range(len(row.cells) - 1))]


def _numbers_channels(row: Row) -> bool:
    """Oscilloscopes head their columns with "x-axis,1,2"."""
    numbers = [cell for cell in texts(row) if is_numeric(cell)]
    return len(set(numbers)) == len(numbers) and all(re.fullmatch("[0-9]", x) for x in numbers)


def _first_sample(rows: Sequence[Row], shape: Shape) -> int:
    fitting = (i for i, row in enumerate(rows) if not row.comment and shape.fits(row))
    start = next(fitting, len(rows))
    for i in reversed(range(start)):  # The first samples may lack a value.
        if not rows[i].comment:
            if shape.is_title(rows[i]):
                break
            start = i
    return start


def _named(rows: Sequence[Row], shape: Shape, wanted: Sequence[str]) -> dict[int, int]:
    """The rows that name channels, above those that can only be samples."""
    named, width, below = {}, 0, 0
    for i, row in enumerate(rows):
        if known := names_known(row, wanted):
            if not row.comment or shape.spans(row, True):
                named[i], width, below = known, min(len(trimmed(row)), shape.width), 0
        elif not shape.is_title(row):
            below += 0 < width <= len(row.cells)
            if below > 1 or (shape.fits(row) and not any(map(is_word, row.cells))):
                break
    return named


def _next_above(above: Sequence[Row], shape: Shape, spaces: bool) -> int | None:
    """The header by its place alone: the last row above the samples, or above their units."""
    plain = [i for i, row in enumerate(above) if not row.comment]
    units: list[int] = []
    while plain and shape.is_units(above[plain[-1]]):
        units.append(plain.pop())
    bare = [i for i in units if not _BRACKETED.match("".join(texts(above[i])))]
    comments = [i for i, row in enumerate(above) if row.comment and i == len(above) - 1]
    for i in plain[-1:] + bare[-1:] + comments:
        if shape.spans(above[i], spaces) and _numbers_channels(above[i]):
            return i
    return None


def find_header(
    rows: Sequence[Row], wanted: Sequence[str], spaces: bool
) -> tuple[int | None, int, Shape]:
    """In rows that are not empty: the header if any, the first row of samples, and their shape.

    ``wanted`` are the names that the user gave, and ``spaces`` says that spaces part the cells.
    """
    shape = Shape.of([row for row in rows if not row.comment][-_SEARCHED:])
    start = _first_sample(rows, shape)
    header = _next_above(rows[:start], shape, spaces)
    if named := _named(rows[: start + _SEARCHED], shape, wanted):

        def merit(i: int) -> tuple[bool, ...] | tuple[int, ...]:
            row, between = rows[i], rows[i + 1 : min(start, i + _SEARCHED)]
            clean = all(other.comment or shape.may_be_units(other) for other in between)
            timed = any(cell and is_time(cell) for cell in texts(row))
            wide = named[i] > 1 or shape.spans(row, spaces)
            order = -i if clean and not row.comment else i
            return wide, not row.comment, named[i], clean, shape.spans(row, spaces), timed, order

        best = max(named, key=merit)
        wide, _, known, clean, *_ = merit(best)
        later = header is not None and header > best and not _values(rows[header])[0]
        if known > 1 or (wide and clean) or not later:  # else a title such as "Input,PRBS"
            header = best
            below = [row for row in rows[best + 1 : best + 10 * _SEARCHED] if not row.comment]
            shape = Shape.of(below[:_SEARCHED]) if best >= start or len(named) > 1 else shape
    elif start < len(rows) and is_numbering(rows[start]):
        return start, start + 1, shape
    if header is None:
        return None, start, shape
    if rows[header].comment and header not in named:
        return header, start, shape
    start = header + 1
    while start < len(rows) and shape.may_be_units(rows[start]) and not rows[start].comment:
        start += 1
    return header, start, shape
