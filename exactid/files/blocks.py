"""The rows of a text file or a worksheet, divided into blocks of samples under their headers.

Each block becomes a ``Table``. Every row that is skipped, or that can be read in two ways, is named
in a note or a warning.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from ..data.tables.columns import (
    ANY_NUMBER,
    Choice,
    Columns,
    choose_columns,
    find_name,
    is_position,
    label,
    listed,
    selected_items,
)
from ..data.tables.instants import read_instants
from ..data.tables.names import Trust, channel, is_time
from ..data.tables.table import Cell, Table, gather
from ..data.tables.timing import runs_like_a_clock
from ..errors import InputError, note, warn
from ..rational.numbers import quoted
from ..support import progress
from ..support.limits import MAX_CHANNELS
from ..support.options import option
from .delimited import SPACES, Row
from .headers import find_header, is_number, is_numbering, is_word, names_known, texts, trimmed

_RUN_TITLE = re.compile(r"(run|trial|experiment|episode|trajectory)\W{0,3}\d+\b", re.IGNORECASE)
_SUMMARY = re.compile(
    r"(?i)(mean|average|avg|median|sum|total|std|st\.? ?dev|min|max)(imum|s|\.| values?)?:?"
)
_NUMBER = re.compile(r"(?<![\w^/])\d")  # not as in CH1 or m/s2
_EMPTY_ROW = "skipped an empty row between samples"
_INSPECTED = 200  # rows
_ENDS = 9  # rows at the top and the bottom, where a summary may stand
_STARTS_NUMBER = frozenset("0123456789+-.")


@dataclass
class Block:
    """The samples under one header or title. ``holes`` says what was skipped above an index."""

    names: list[str]  # all empty where there is no header
    start: int = 0  # the row that parts it from the block above
    rows: list[Row] = field(default_factory=list)
    holes: dict[int, str] = field(default_factory=dict)


def _pattern(row: Row) -> str:
    """A row's text with its numbers blanked: what stays when a title is written again."""
    return re.sub(r"[-+]?\d[\d.,:/eE+-]*", "0", " ".join(texts(row)))


def _has_row_numbers(block: Block) -> bool:
    """Whether the rows start with numbers that have no name, as pandas and R write them."""
    rows, width = block.rows, len(block.names) + 1
    if len(rows) < 3 or any(len(row.cells) != width or not row.cells[-1] for row in rows):
        return False
    return any(all(row.cells[0] == str(i) for i, row in enumerate(rows, k)) for k in (0, 1))


class Sheet:
    """The rows of a text file or a worksheet, sorted into header, titles, units and samples.

    ``delimiter`` is None for a worksheet. ``doubts`` gathers the warnings that ``tables`` gives.
    """

    def __init__(self, rows: list[Row], source: str, delimiter: str | None, choice: Choice) -> None:
        self.source, self.delimiter = source, delimiter
        self.inputs, self.outputs, self.time = map(selected_items, choice)
        self.wanted = [str(x) for x in self.inputs + self.outputs if not is_position(x)]
        filled = [row for row in rows if row.cells]
        header, start, self.shape = find_header(filled, self.wanted, delimiter == SPACES)
        self.header = None if header is None else filled[header]
        self.head, self.doubts = filled[:start], list[str]()
        if self.header is None and start == len(filled):
            raise InputError(f"{source} has neither a header nor a row of numbers")
        if self.header is None or is_numbering(self.header):
            names = [""] * max(len(trimmed(self.header or filled[start])), self.shape.width)
        else:
            names = texts(self.header)
        self.blocks, self.titles, self.units = [Block(names)], list[Row](), list[Row]()
        self._skip(self.head, self.header)
        above = self.head[-1].number if self.head else 0
        self._divide(rows[bisect_left(rows, above + 1, key=lambda row: row.number) :])
        self._check_passed([row for row in filled if row.comment] + self.titles + self.units)

    def _check_passed(self, rows: list[Row]) -> None:
        """Doubt each skipped row that has a number wherever a sample has one."""
        spans = [range(x.rows[0].number, x.rows[-1].number + 1) for x in self.blocks if x.rows]
        for row in rows:
            cells = [str(x) for j, x in enumerate(row.cells) if j in self.shape.numbers]
            full = 1 < sum(bool(_NUMBER.search(x)) for x in cells) == len(self.shape.numbers)
            alike = self._looks_like_sample(row) if row.comment else full
            # Between samples it is a hole, and has its message.
            if alike and not self._is_header(row) and not any(row.number in x for x in spans):
                self._doubt(row, " is skipped, but looks like a sample")

    def _looks_like_sample(self, row: Row) -> bool:
        return self.shape.fits(row) and len(trimmed(row)) <= len(self.blocks[-1].names)

    def _doubt(self, row: Row, text: str) -> None:
        """Keep a warning about a row."""
        self.doubts.append(f"{self.source}, row {row.number}{text}")

    def _skip(self, rows: Sequence[Row], header: Row | None) -> None:
        """Pass the rows above a block, and say so if one of them could be a sample."""
        shape, filled = self.shape, [row for row in rows if row.cells]
        for row in (row for row in filled if not row.comment):
            if row is not header:
                below = header is not None and row.number > header.number
                if below and shape.may_be_units(row):
                    self.units.append(row)
                    continue
                self.titles.append(row)
            elif self._is_plainly_header(row, filled[-1]):
                continue
            values = shape.cells(row)[1:]
            close = row is filled[-1] and values and all(map(is_number, values))
            close = close and not _RUN_TITLE.match(_pattern(row))
            full = shape.spans(row, False)
            if (close and full) or (not shape.is_title(row) and (full or values)):
                kind = "the header" if row is header else "a title"
                self._doubt(row, f" is taken for {kind}, but it could be a sample")

    def _is_plainly_header(self, row: Row, last: Row) -> bool:
        """Whether the row stands above units, or has known names, and so is no sample."""
        over_units = row is not last and not last.comment
        named = is_time(str(row.cells[0])) or names_known(row, self.wanted) > 0
        return over_units or named or is_numbering(row)

    def _divide(self, rows: list[Row]) -> None:
        """Put the rows into blocks. Most are plainly samples; the rest are settled in groups."""
        lead = min(self.shape.numbers, default=0)
        openers = {row.cells[0] for row in self.head if not row.comment} - {""}
        header = self.header.cells if self.header else None
        self.patterns = {(_pattern(x), x.comment): x for x in self.head if x is not self.header}

        def titled(row: Row) -> bool:
            starts_number = len(row.cells) > lead and str(row.cells[lead])[:1] in _STARTS_NUMBER
            return not starts_number and self.shape.is_title(row)

        odd: list[Row] = []
        for row in progress.counted(rows, "row"):
            cells = row.cells
            if row.comment and self._is_sample(row):
                self._doubt(row, " starts like a comment, but is read as a sample")
            elif row.comment or not cells or cells[0] in openers or cells == header or titled(row):
                odd.append(row)
                continue
            if odd:
                self._settle(odd, last=False)
                odd = []
            self.blocks[-1].rows.append(row)
        self._settle(odd, last=True)

    def _is_sample(self, comment: Row) -> bool:
        """Whether a comment is a sample, whose first cell is a remark that starts with #."""
        first, *rest = self.blocks[-1].names or [""]
        if comment.loose or not rest or 0 in self.shape.columns or not self.header:
            return False
        if is_time(first) or channel(first) or any(find_name([first], x) for x in self.wanted):
            return False
        if self.shape.width:
            return self._looks_like_sample(comment)
        return len(comment.cells) == len(rest) + 1 and all(map(is_number, comment.cells[1:]))

    def _is_header(self, row: Row) -> bool:
        """Whether a row among the samples is the header of another run."""
        if self.header is None:
            return not row.comment and names_known(row, self.wanted) > 1
        cells, first = texts(row), texts(self.header)
        if sorted(cells) == sorted(first):
            return True
        if row.comment and not (self.header.comment and len(cells) > 1):
            return False
        alike = len(cells) == len(first) and 2 * len({*cells} & {*first}) >= len(cells) > 1
        words = not any(map(is_number, cells))
        return words and (names_known(row, self.wanted) > 1 or (alike and not row.comment))

    def _is_run_title(self, row: Row) -> bool:
        """Whether the row is a title such as "Run 2", or one that stood above the first run."""
        repeated = not row.comment and (_pattern(row), False) in self.patterns
        return self.shape.is_title(row) and (repeated or bool(_RUN_TITLE.match(_pattern(row))))

    def _settle(self, odd: list[Row], last: bool) -> None:
        """Sort a stretch of odd rows: they start a new block, or are holes, units or samples."""
        block, filled = self.blocks[-1], [row for row in odd if row.cells]
        headers = [row for row in filled if self._is_header(row)]
        marks = headers or [row for row in filled if self._is_run_title(row)]
        if marks and not (last and all(row.comment for row in marks)):
            header = headers[-1] if headers else None
            names = texts(header) if header and not is_numbering(header) else block.names
            self._skip(odd, header)
            if not block.rows:
                self.blocks.pop()
            self.blocks.append(Block(names, marks[0].number))
            return
        for row in odd:
            if row.comment:
                self._pass_comment(row, block)
            elif not row.cells:
                self._hole(block, row, _EMPTY_ROW)
            elif not block.rows and self.header and self.shape.may_be_units(row):
                self.units.append(row)
            elif last and len(trimmed(row)) == 1 < self.shape.width and is_word(row.cells[0]):
                self.titles.append(row)  # a closing line
            else:
                block.rows.append(row)

    def _pass_comment(self, row: Row, block: Block) -> None:
        """Skip a comment. It leaves a hole if it may be a sample, or the title of a run."""
        first = self.patterns.get((_pattern(row), True))
        if self._looks_like_sample(row):
            self._hole(block, row, "skipped a comment that looks like a sample")
        elif first and first.cells != row.cells:
            self._hole(block, row, f"skipped a comment like row {first.number}, maybe a new run")

    def _hole(self, block: Block, row: Row, text: str) -> None:
        block.holes.setdefault(len(block.rows), f"{self.source}, row {row.number}: {text}")

    def columns(self, names: list[str], m: int | None) -> Columns:
        """The roles of the columns under a header. With ``m``, that many inputs and no outputs."""
        if len(names) > 2 * MAX_CHANNELS + 2:
            raise InputError(f"{self.source} is past the limit of {2 * MAX_CHANNELS:,} columns")
        choice = Choice(self.inputs, self.outputs, self.time)
        if not self.inputs and not any(names) and m is not None:
            taken = set(map(str, self.outputs + self.time))
            rest = [j for j in range(1, len(names) + 1) if str(j) not in taken]
            first = read_instants([row.cells[0] for row in self.blocks[0].rows if not self.time])
            if len(rest) not in (1, m) and runs_like_a_clock(first, Trust.NONE, True):
                del rest[0]
            choice = choice._replace(inputs=rest if m in (len(rest), ANY_NUMBER) else None)
        return choose_columns(names, choice, self.source, inputs_only=m is not None)

    def _columns_of_run(self, k: int, m: int | None) -> Columns:
        """The columns of block k. An error in a later block says how it differs from the first."""
        try:
            return self.columns(self.blocks[k].names, m)
        except InputError as error:
            if not k:
                raise
            first = listed([quoted(name) for name in self.blocks[0].names])
            raise InputError(
                f"{error}. That is run {k + 1}, from row {self.blocks[k].start}, "
                f"but run 1 has {first}; all runs need the same channels"
            ) from None

    def tables(self, m: int | None, split: bool) -> list[Table]:
        """A table for each block; this gives the warnings too. ``split`` allows short rows."""
        chosen: dict[tuple[str, ...], Columns] = {}
        tables: list[Table] = []
        for block in self.blocks:
            if self.delimiter in (SPACES, "\t") and _has_row_numbers(block):
                block.names = ["", *block.names]
            if (key := tuple(block.names)) not in chosen:
                chosen[key] = self._columns_of_run(len(tables), m)
            tables.append(self._table(block, chosen[key], split))
        for rows, text in ((self.titles, "title row {}"), (self.units, "row {} as units")):
            if rows:
                skipped = text.format(listed([row.number for row in rows], 10))
                note(f"{self.source}: skipped {skipped}")
        for doubt in self.doubts[:5]:
            warn(doubt)
        return tables

    def _table(self, block: Block, columns: Columns, split: bool) -> Table:
        """The table of one block, with its rows checked."""
        names, rows, used = block.names, block.rows, columns.inputs + columns.outputs
        # If all rows stop short, a column is empty, and is reported as such.
        may_be_short = split or all(len(row.cells) <= max(used) for row in rows)
        for row in rows:
            if len(row.cells) != len(names) and self.delimiter:
                self._check_width(row, block, max(used), may_be_short)

        def cells(j: int) -> list[Cell]:
            return [row.cells[j] if j < len(row.cells) else "" for row in rows]

        inputs, outputs, times, labels = gather(names, columns, cells)
        units = texts(self.units[0]) if self.units else []
        for k, column in enumerate(times):
            unit = "".join(units[column.position : column.position + 1])
            if not column.trust and unit.lower() in ("second", "sequence"):
                column = column._replace(name=unit, trust=Trust.SURE)  # an oscilloscope's "Source"
            times[k] = column._replace(unit=unit)
        self._check_ends(rows, used + columns.runs)
        if not any(names) and not self.header and rows:
            self._check_headerless(block, len(used))
        numbers, chosen = [row.number for row in rows], bool(self.inputs and self.outputs)
        start = f"{self.source}, row {block.start}: a new run starts" if block.start else ""
        holes = self._holes(block)
        return Table(self.source, numbers, inputs, outputs, times, labels, holes, chosen, start)

    def _holes(self, block: Block) -> dict[int, str]:
        """What was skipped between samples, but for the empty rows that space nearly all alike."""
        holes = {i: text for i, text in block.holes.items() if 0 < i < len(block.rows)}
        empty = [i for i in holes if holes[i].endswith(_EMPTY_ROW)]
        spacings = {i: block.rows[i].number - block.rows[i - 1].number for i in empty}
        if len(empty) < max(2, 0.75 * (len(block.rows) - 1)):
            return holes
        note(f"{self.source}: an empty row follows each sample, and is taken for no gap")
        usual = min(spacings.values())
        return {i: text for i, text in holes.items() if spacings.get(i) != usual}

    def _check_ends(self, rows: list[Row], used: list[int]) -> None:
        """Doubt the first and last samples if they have a label, such as "Mean"."""

        def words(row: Row) -> dict[int, str]:
            return {j: x for j, x in enumerate(row.cells) if j not in used and is_word(x)}

        closing = list(takewhile(words, rows[: len(rows) // 2 : -1][:_ENDS]))
        body = rows[1 : len(rows) - len(closing)]
        remarks = {j for row in body[:: len(body) // _INSPECTED + 1] for j in words(row)}
        for row in rows[:_ENDS] + rows[_ENDS:][-_ENDS:]:
            for j, word in words(row).items():
                odd = body and j not in remarks and (row in closing or j == 0)
                if odd or _SUMMARY.fullmatch(word) or (j == 0 and j in self.shape.numbers):
                    self._doubt(row, f" is read as a sample, but has the label {quoted(word)}")

    def _check_width(self, row: Row, block: Block, last_used: int, may_be_short: bool) -> None:
        """Refuse a row with too many cells, or too few if one is needed or may have shifted."""
        names, count, place = block.names, len(row.cells), f"{self.source}, row {row.number}"
        if count > len(names):
            if len(trimmed(row)) > len(names):
                raise InputError(
                    f"{place}, column {len(names) + 1}: the row has {len(trimmed(row))} cells, but "
                    f"there are {len(names)} columns; check for a stray separator, or give "
                    + option(delimiter=None)
                )
            return
        short = f"the row has {count} of {len(names)} cells"
        lacks_value = count <= max(self.shape.columns, default=0)
        # Spaces show no empty cell, and may have cut a name in two.
        shifted = self.delimiter == SPACES and (lacks_value or self.shape.widest < len(names))
        if count <= last_used and may_be_short:
            return
        if count <= last_used or shifted:
            hint = f"; {option(gaps='split')} cuts the record there" if count <= last_used else ""
            raise InputError(f"{place}, {label(names, count)}: the cell is missing; {short}{hint}")
        if lacks_value:
            self._doubt(row, f": {short}; those that it lacks are taken to be the last")

    def _check_headerless(self, block: Block, used: int) -> None:
        """Doubt a table without names if its first row may be one, or it looks transposed."""
        first, width = block.rows[0], len(block.names)
        if width > 1 and texts(first) == list(map(str, range(width))):
            cause = "pandas writes such a row as the header of nameless columns"
            self._doubt(first, f" is read as a sample, but {cause}; if it is that, remove it")
        elif width > 1 and texts(first) == list(map(str, range(1, width + 1))):
            below = zip(*(texts(row) for row in block.rows[1:20]))
            if any(not any(cell.lstrip("-").isdigit() for cell in column) for column in below):
                self._doubt(first, " is read as a sample, but it could number the channels")
        if len(self.blocks) == 1 and width - used > len(block.rows) + 1:
            size = f"{len(block.rows)} rows of {width} columns"
            self.doubts.append(f"{self.source}: {size} looks transposed; save one sample per row")
