"""Text into rows of cells."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

from ..errors import InputError
from ..rational.numbers import is_placeholder, quoted
from ..tables.columns import channel
from .cells import is_numeric

SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_COMMENT = re.compile(r'\s*"?(?:#+|%+|//)\s*')
_SAMPLED = 30


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet counts
    cells: list[str]
    comment: bool = False


def comment_text(line: str) -> str | None:
    """What follows the marker, if ``line`` is a comment. A spreadsheet's #N/A is none."""
    match = _COMMENT.match(line)
    if not match or is_placeholder(re.split(r"[\s,;|]", line.strip(), maxsplit=1)[0].strip('"')):
        return None
    return line[match.end() :]


def _without_remark(line: str) -> str:
    """Drop a comment that follows the last number of a line."""
    before, marker, _ = line.partition(" # ")
    return before if marker and before.rstrip()[-1:].isdigit() and '"' not in before else line


def _split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        cells = line.split() if delimiter == SPACES else line.split(delimiter)
    else:
        if delimiter == SPACES:
            line = " ".join(line.split())
        line = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line) if " " in line else line
        previous = csv.field_size_limit(len(line) + 1)
        try:
            cells = next(
                csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)
            )
        except csv.Error:  # The quotes stay in the cells, which are then no numbers.
            cells = line.split(delimiter)
        finally:
            csv.field_size_limit(previous)
    return [cell.strip() for cell in cells]


def _rejoin_names(cells: list[str]) -> list[str]:
    """Splitting at spaces cuts up names such as ``output 1 [m s]``."""
    if not cells or is_numeric(cells[0]):
        return cells
    names = cells[:1]
    for cell in cells[1:]:
        last = names[-1]
        unclosed = sum(map(last.count, "[(")) > sum(map(last.count, "])"))
        numbered = cell.isdigit() and last.isalpha() and channel(last)
        if unclosed or numbered or (cell.startswith(("[", "(")) and last[:1] not in "[("):
            names[-1] += " " + cell
        else:
            names.append(cell)
    return names


def _cells(line: str, delimiter: str) -> list[str]:
    cells = _split(line, delimiter)
    return _rejoin_names(cells) if delimiter == SPACES else cells


def _score(lines: list[str], delimiter: str) -> float:
    """How well ``delimiter`` cuts the lines into numbers and names of channels."""
    total = 0.0
    for line in lines:
        cells = _split(line, delimiter)
        filled = [cell for cell in cells if cell]
        if len(cells) > 1 and filled:
            total += sum(is_numeric(c) or channel(c) is not None for c in filled) / len(filled)
    return total


def _detect(lines: list[str]) -> str:
    filled = [line for line in lines if line.strip()]
    sample = filled[:_SAMPLED] + filled[_SAMPLED:][-_SAMPLED:]
    sample = [line for line in sample if comment_text(line) is None] or [
        comment_text(line) or "" for line in sample
    ]
    scores = {delimiter: _score(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(scores.values())
    if best == 0:
        return next((d for d in _DELIMITERS[:-1] if sample and d in sample[-1]), ",")
    # Spaces come last: they would swallow an empty cell, and read "1 2" as two.
    return next(delimiter for delimiter in _DELIMITERS if scores[delimiter] >= 0.7 * best)


def split_text(text: str, delimiter: str | None) -> tuple[list[Row], str]:
    """The rows, and the delimiter that was used."""
    lines = re.split(r"\r*\n|\r", text) if "\r" in text else text.split("\n")
    if declared := re.fullmatch(r'"?sep=([^"])"?', lines[0], re.IGNORECASE):  # Excel's first line
        delimiter, lines[0] = delimiter or declared[1], ""
    delimiter = _NAMED.get(delimiter, delimiter) if delimiter else _detect(lines)
    if len(delimiter) != 1 or delimiter in '"\r\n\0.+-' or delimiter.isalnum():
        raise InputError(f"the delimiter {quoted(delimiter)} must be one sign, or tab or space")
    rows = []
    for number, line in enumerate(lines, 1):
        comment = comment_text(line)
        cells = _cells(_without_remark(line) if comment is None else comment, delimiter)
        if comment and len(cells) == 1:  # numpy.savetxt takes the header as typed
            cells = max((_cells(comment, other) for other in _DELIMITERS), key=len)
        elif comment and delimiter == SPACES:
            cells = [cell.rstrip(",;") for cell in cells]
        rows.append(Row(number, cells, comment is not None))
    return rows, delimiter
