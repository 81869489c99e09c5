"""Lines of text into rows of cells: the delimiter, quotes and comments."""

import csv
import re
from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

from ..data.tables.columns import listed
from ..data.tables.names import channel
from ..data.tables.table import Cell
from ..errors import InputError, warn
from ..rational.numbers import is_placeholder, quoted
from ..support import progress
from ..support.limits import MAX_FILE_BYTES
from .cells import TRUTH, is_numeric

SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_COMMENT = re.compile(r'\s*"?(?:#+|%+|//)\s*')
_SAMPLED = 30


class Row(NamedTuple):
    """One record of a text file, or one row of a worksheet."""

    number: int  # as an editor or a spreadsheet counts
    cells: list[Cell]  # none in an empty row
    comment: bool = False  # The cells are what follows its marker.
    loose: bool = False  # It is a comment, split at other signs than the table is.


def comment_text(line: str) -> str | None:
    """What follows the marker, if ``line`` is a comment. A sample may start with Excel's #N/A."""
    if not (match := _COMMENT.match(line)):
        return None
    first, *rest = re.findall(r'[^\s,;|"]+', line)
    is_sample = first.isupper() and is_placeholder(first) and any(map(is_numeric, rest or [first]))
    return None if is_sample else line[match.end() :]


def _without_remark(line: str) -> str:
    """Drop a comment that follows the last number of a line."""
    before, marker, _ = line.partition(" # ")
    return before if marker and before.rstrip()[-1:].isdigit() and '"' not in before else line


def _tidied(line: str, delimiter: str) -> str:
    """The line as ``csv`` needs it: no padding after a quote, and no runs of spaces."""
    if delimiter == SPACES:
        line = " ".join(line.split())
    elif '" ' in line:
        line = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line)
    return line + "\n"


def _record(lines: Iterator[str], delimiter: str) -> tuple[list[str] | None, int]:
    """The first record, or None if its quotes are broken, and the number of lines that it took."""
    tidy = map(_tidied, lines, repeat(delimiter))
    reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    previous = csv.field_size_limit(MAX_FILE_BYTES)
    try:
        return list(map(str.strip, next(reader))), reader.line_num
    except csv.Error:
        return None, reader.line_num
    finally:
        csv.field_size_limit(previous)


def _split(line: str, delimiter: str) -> list[str]:
    """The cells of one line on its own. Broken quotes stay in them, so they are no numbers."""
    if '"' in line and (cells := _record(iter([line]), delimiter)[0]):
        return cells
    return line.split() if delimiter == SPACES else list(map(str.strip, line.split(delimiter)))


def _rejoin_names(cells: list[str], delimiter: str) -> list[str]:
    """The cells, with names such as ``output 1 [m s]`` whole again after a split at spaces."""
    if delimiter != SPACES or not cells or is_numeric(cells[0]):
        return cells
    names = cells[:1]
    for cell in cells[1:]:
        last = names[-1]
        unclosed = sum(map(last.count, "[(")) > sum(map(last.count, "])"))
        numbered = cell.isdigit() and last.isalpha() and channel(last)
        if unclosed or numbered or (cell.startswith(("[", "(")) and last[:1] not in "[(-"):
            names[-1] += " " + cell
        else:
            names.append(cell)
    return names


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells of one line, with its names whole."""
    return _rejoin_names(_split(line, delimiter), delimiter)


def _score(lines: list[str], delimiter: str) -> float:
    """How well ``delimiter`` cuts the lines into numbers and names of channels."""
    total = 0.0
    for line in lines:
        cells = _split(line, delimiter)
        filled = [cell for cell in cells if cell]
        if len(cells) > 1 and filled:
            known = [is_numeric(c) or c.lower() in TRUTH or channel(c) is not None for c in filled]
            total += sum(known) / len(filled)
    return total


def _detect(lines: list[str]) -> str:
    """The delimiter that best cuts the first and last lines."""
    filled = [line for line in lines if line.strip()]
    sample = filled[:_SAMPLED] + filled[_SAMPLED:][-_SAMPLED:]
    plain = [line for line in sample if comment_text(line) is None]
    sample = plain or [comment_text(line) or "" for line in sample]
    scores = {delimiter: _score(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(scores.values())
    if best == 0:
        return next((d for d in _DELIMITERS[:-1] if sample and d in sample[-1]), ",")
    # Spaces come last: they would swallow an empty cell, and read "1 2" as two.
    return next(delimiter for delimiter in _DELIMITERS if scores[delimiter] >= 0.7 * best)


def _comment(number: int, text: str, delimiter: str) -> Row:
    """The row for a comment, split so that it may serve as a header."""
    cells = _cells(text, delimiter)
    if text and len(cells) == 1:  # numpy.savetxt takes the header as typed
        return Row(number, max((_cells(text, x) for x in _DELIMITERS), key=len), True, True)
    if delimiter == SPACES:
        cells = [cell.rstrip(",;") for cell in cells]
    return Row(number, cells if any(cells) else [], True)


def _are_samples(lines: list[str], delimiter: str) -> bool:
    """Whether the lines below the first, which a quote would join to it, look like samples."""
    cells = (_split(line.replace('"', "'"), delimiter) for line in lines)
    first, *rest = ({j for j, x in enumerate(row) if is_numeric(x.strip("'"))} for row in cells)
    return bool(first and first in rest) or any(len(x) > 1 for x in (rest[:-1] if first else rest))


def _rows(lines: list[str], delimiter: str, stray: list[int]) -> Iterator[Row]:
    """The rows in the lines. ``stray`` gathers those whose open quote is taken as plain text."""
    taken = broken = 0  # the last line of a record, and of one that could not be read
    for number, line in enumerate(progress.counted(lines, "line"), 1):
        if number <= taken:
            continue
        comment, cells = comment_text(line), None
        if '"' in line and number >= broken and (comment is None or line.lstrip()[0] == '"'):
            # A quoted cell may hold line breaks.
            rest = map(lines.__getitem__, range(number - 1, len(lines)))
            cells, count = _record(rest, delimiter)
            end = number + count - 1
            if cells and count > 1 and _are_samples(lines[number - 1 : end], delimiter):
                cells = None
                stray.append(number)
            taken, broken = (end, 0) if cells else (0, end)
        if comment is None:
            cells = _rejoin_names(cells or _split(_without_remark(line), delimiter), delimiter)
            yield Row(number, cells if any(cells) else [])
        elif cells and len(cells) > 1:
            yield Row(number, [comment_text(cells[0]) or "", *cells[1:]], True)
        else:
            yield _comment(number, comment, delimiter)


def split_lines(lines: list[str], source: str, delimiter: str | None) -> tuple[list[Row], str]:
    """The rows, and the delimiter that was used."""
    if declared := re.fullmatch(r'"?sep=([^"])"?', lines[0], re.IGNORECASE):  # Excel's first line
        delimiter, lines[0] = delimiter or declared[1], ""
    delimiter = _NAMED.get(delimiter, delimiter) if delimiter else _detect(lines)
    if len(delimiter) != 1 or delimiter in '"\r\n\0.+-' or delimiter.isalnum():
        raise InputError(f"the delimiter {quoted(delimiter)} must be one sign, or tab or space")
    stray: list[int] = []
    rows = list(_rows(lines, delimiter, stray))
    if stray:
        message = f"{source}, row {listed(stray, 5)}: an open quote is taken as plain text"
        warn(f"{message}, since the rows below it look like samples")
    return rows, delimiter
