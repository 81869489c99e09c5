"""Where the samples start, and from that, which row above them is their header.

The samples show which columns hold values. A row is judged against that shape, never on its own:
"x-axis,1,2" is no sample if the samples have a number where it has a word.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..data.tables.columns import find_name
from ..data.tables.instants import is_instant
from ..data.tables.names import channel, is_run, is_time
from ..data.tables.table import Cell, is_missing
from .cells import TRUTH, is_numeric
from .delimited import Row

_SEARCHED = 200  # rows
_BRACKETED = re.compile(r"\[.*\]|\(.*\)")
_MAY_BE_UNIT = re.compile(r"|\[.*\]|\(.*\)|-|1/[a-zA-Z]+|[^\d+.−-].{0,23}")
_UNIT = re.compile(
    r"[-%]|[mkµμun]?(s|V|A|W|N|m|g|Hz|Pa)|°?[CFK]|rpm|rad|deg|bar|.{1,5}/.{1,4}"
    r"|(?i:volts?|amperes?|watts?|sec|seconds?|sequence|units?)"
)


def is_number(cell: Cell) -> bool:
    """Whether a cell holds a number or a truth value, or stands for a missing number."""
    if isinstance(cell, str):
        return is_numeric(cell) or cell.lower() in TRUTH
    return not is_instant(cell)


def is_word(cell: Cell) -> bool:
    """Whether a cell is text, and neither a value nor a mistyped one."""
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
    """The trimmed cells, as text."""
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
    widest: int = 0  # with a remark at its end

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Shape:
        """The shape that most of these rows have."""
        widths: dict[tuple[frozenset[int], frozenset[int]], list[int]] = {}
        words_below = False
        for row in (row for row in reversed(rows) if not row.comment):
            values, width = _values(row), len(trimmed(row))
            if not values[0]:
                words_below |= width > 1 and is_word(row.cells[0])
            elif not (words_below and width == 2 and is_word(row.cells[0])):  # as "Rate,10"
                widths.setdefault(values, []).append(width)
        if not widths:
            return cls()
        # Settings may outnumber the samples, but they hold fewer values.
        best = max(widths, key=lambda x: len(widths[x]) * min(len(x[0]) + len(x[1]), 4) ** 3)
        return cls(*best, sorted(widths[best])[len(widths[best]) // 2], max(widths[best]))

    @property
    def columns(self) -> list[int]:
        """The positions of the columns of values."""
        return sorted(self.numbers | self.instants)

    def cells(self, row: Row) -> list[Cell]:
        """The cells of a row in the columns of values."""
        columns = self.columns if self.width else range(len(row.cells))
        return [row.cells[j] for j in columns if j < len(row.cells)]

    def fits(self, row: Row) -> bool:
        """Whether the row has a value wherever the samples have one."""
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
            dated = (cell for j, cell in enumerate(row.cells) if j not in self.instants)
            short = len(trimmed(row)) < self.width
            return any(is_word(x) or is_instant(x) for x in (row.cells if short else dated))
        return is_word(row.cells[0]) and len(trimmed(row)) < self.width and not self.fits(row)

    def may_be_units(self, row: Row) -> bool:
        """Whether the row has no values, and only cells that are short enough for units."""
        cells = [str(cell) for cell in self.cells(row)]
        has_value = any(is_number(cell.strip("[]()")) or is_instant(cell) for cell in cells)
        return not has_value and all(map(_MAY_BE_UNIT.fullmatch, cells))

    def is_units(self, row: Row) -> bool:
        """Whether the row holds known units, or the same word for every channel."""
        cells = [str(cell) for cell in self.cells(row) if cell != ""]
        known = all(_BRACKETED.fullmatch(cell) or _UNIT.fullmatch(cell) for cell in cells)
        return self.may_be_units(row) and (known or len(set(cells[1:])) == 1 < len(cells[1:]))

    def spans(self, row: Row, spaces: bool) -> bool:
        """Whether the row has a cell for each column. Prose, cut at spaces, has any number."""
        width = len(trimmed(row))
        exact = row.comment or spaces or self.width == 1
        return not self.width or self.width <= width <= (self.widest if exact else width)


def _asked(cells: list[str], wanted: Sequence[str]) -> set[str]:
    """The cells that have a name which the user gave."""
    return {cells[j] for name in wanted for j in find_name(cells, name)}


def names_known(row: Row, wanted: Sequence[str]) -> int:
    """How many channels the row names, by their usual names or by those that the user gave."""
    cells = texts(row)
    known = _asked(cells, wanted) | set(filter(channel, cells))
    if row.comment:  # A remark may well hold the word "input".
        usual = sum(cell in known or is_time(cell) or is_run(cell) for cell in cells)
        return len(known) * (2 * usual > len(cells) or (len(known) > 1 and not row.loose))
    numbers = any(map(is_numeric, cells))
    return len(known) * (not numbers or (len(known) > 1 and _numbers_channels(row)))


def is_numbering(row: Row) -> bool:
    """Whether the row is ",0,1,2", with which pandas heads nameless columns."""
    return len(row.cells) > 1 and texts(row) == ["", *map(str, range(len(row.cells) - 1))]


def _numbers_channels(row: Row) -> bool:
    """Whether any numbers in the row may be those of channels, as in "x-axis,1,2"."""
    numbers = [cell for cell in texts(row) if is_numeric(cell)]
    number = "[0-9]{1,4}" if _is_timed(row) and len(numbers) > 1 else "[0-9]"
    return len(set(numbers)) == len(numbers) and all(re.fullmatch(number, x) for x in numbers)


def _is_timed(row: Row) -> bool:
    """Whether the row has the name of a clock."""
    return any(cell and is_time(cell) for cell in texts(row))


def _over_units(rows: Sequence[Row], start: int, shape: Shape) -> bool:
    """Whether row ``start`` numbers the channels above their units, and so is no sample."""
    row, below = rows[start : start + 2]
    words = not below.comment and all(map(is_word, trimmed(below)))
    return words and shape.is_units(below) and _numbers_channels(row)


def _first_sample(rows: Sequence[Row], shape: Shape) -> int:
    """The index of the first row of samples."""
    fitting = (i for i, row in enumerate(rows) if not row.comment and shape.fits(row))
    start = next(fitting, len(rows))
    for i in reversed(range(start)):  # The first samples may lack a value.
        if not rows[i].comment:
            if shape.is_title(rows[i]):
                break
            start = i
    return start


def _named(rows: Sequence[Row], shape: Shape, wanted: Sequence[str]) -> dict[int, int]:
    """How many channels each row names, by its index, down to the first sure sample."""
    named: dict[int, int] = {}
    width = below = 0
    for i, row in enumerate(rows):
        if known := names_known(row, wanted):
            if not row.comment or shape.spans(row, True) or shape.width < min(known, 2):
                named[i], width, below = known, len(trimmed(row)), 0
        elif not shape.is_title(row):
            below += 0 < min(width, shape.width) <= len(row.cells)
            # The first run may be narrower than the last, from which the shape comes.
            headed = named.get(i - 1, 0) > 1 and len(trimmed(row)) == width
            fits = headed or (shape.width > 1 and shape.fits(row))
            if below > 1 or (fits and not any(map(is_word, row.cells))):
                break
    return named


def _next_above(above: Sequence[Row], shape: Shape, spaces: bool) -> int | None:
    """The header by its place alone: the last row above the samples, or above their units."""
    plain = [i for i, row in enumerate(above) if not row.comment]
    units: list[int] = []
    while plain and shape.is_units(above[plain[-1]]):
        units.append(plain.pop())
    if len(plain) > 1 and not units:  # The name of a time tells a header from unknown units.
        upper, lower = (above[i] for i in plain[-2:])
        timed = _is_timed(upper) and not _is_timed(lower) and len(upper.cells) == len(lower.cells)
        if timed and shape.may_be_units(lower) and not any(_values(upper)[1]):
            plain.pop()
    bare = [i for i in units if not _BRACKETED.match("".join(texts(above[i])))]
    comments = [len(above) - 1] if above and above[-1].comment and not units else []
    comments += [i - 1 for i in units[-1:] if i and above[i - 1].comment]
    upper_rows = sorted(plain[-1:] + comments, key=lambda i: not shape.spans(above[i], True))
    for i in upper_rows + bare[-1:]:
        row = above[i]
        if shape.spans(row, spaces) and _numbers_channels(row) and not _values(row)[1]:
            return i
    return None


def _by_name(
    rows: Sequence[Row], start: int, shape: Shape, wanted: Sequence[str], spaces: bool
) -> tuple[int | None, bool]:
    """The row that names the channels best, and if it is surely no title like "Input,PRBS"."""
    named = _named(rows[: start + _SEARCHED], shape, wanted)
    merits = {}
    for i, known in named.items():
        row, between = rows[i], rows[i + 1 : min(start, i + 20)]
        clean = all(other.comment or shape.may_be_units(other) for other in between)
        spans = shape.spans(row, spaces)
        sure = known > 1 or (clean and spans)
        # What the user asked for comes first. Of equals, units lie below and titles above.
        by_names = len(_asked(texts(row), wanted)), sure, known > 1, not row.comment, known
        by_place = clean, spans, _is_timed(row), -i if clean and not row.comment else i
        merits[i] = by_names + by_place
    best = max(merits, key=merits.__getitem__, default=None)
    return best, best is not None and any(merits[best][:2])


def find_header(
    rows: Sequence[Row], wanted: Sequence[str], spaces: bool
) -> tuple[int | None, int, Shape]:
    """The index of any header, that of the first sample, and the shape of the samples.

    ``rows`` has no empty ones. ``wanted`` are the names that the user gave, and ``spaces`` says
    that spaces part the cells.
    """
    shape = Shape.of([row for row in rows if not row.comment][-_SEARCHED:])
    start = _first_sample(rows, shape)
    header = _next_above(rows[:start], shape, spaces)
    named, sure = _by_name(rows, start, shape, wanted, spaces)
    if named is not None and (sure or header is None or any(_values(rows[header]))):
        header = named
        if named >= start:  # What looked like samples were settings.
            shape = Shape.of(rows[named + 1 :][-_SEARCHED:])
    elif header is None and start < len(rows) and is_numbering(rows[start]):
        return start, start + 1, shape
    elif header is None and start + 2 < len(rows) and _over_units(rows, start, shape):
        header = start
    elif header is None:
        return None, start, shape
    start = header + 1
    while start < len(rows) and shape.may_be_units(rows[start]) and not rows[start].comment:
        start += 1
    return header, start, shape
