"""Matrices and expressions as text and as LaTeX, through SymPy, which is imported on first use."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..rational.matrices import Matrix, take
from ..rational.numbers import Number, format_number
from ..rational.symbolic import SympyExpression, SympyMatrix, grid, matrix, number, symbol
from . import words

SHOWN = 12  # A matrix with more rows or columns is abbreviated.
NOTEBOOK_WIDTH = words.LINE_WIDTH  # characters; typeset, that is under 700 pixels
_SPECIAL = {mark: rf"\{mark}" for mark in "#$%&_{}"} | {
    "~": r"{\approx}",
    "^": r"\hat{\ }",
    "\\": r"{\backslash}",
    "<": r"{\lt}",
    ">": r"{\gt}",
    "-": r"\text{-}",  # Two in a row would become a dash.
}


def _shown(size: int) -> int:
    return size if size <= SHOWN else 6


def _shown_columns(value: Matrix) -> int:
    if value.ncols() <= SHOWN or not value.nrows():
        return _shown(value.ncols())
    corner = take(value, range(_shown(value.nrows())), range(_shown(value.ncols())))
    return len(fit(column_widths(corner), NOTEBOOK_WIDTH - 16)[0])


def _corner(value: Matrix) -> SympyMatrix:
    """``value``, or its top left corner followed by dots."""
    height, width = _shown(value.nrows()), _shown_columns(value)
    more_rows, more_columns = height < value.nrows(), width < value.ncols()
    cells = [
        number(value[i, j]) if i < height and j < width else symbol("...")
        for i in range(height + more_rows)
        for j in range(width + more_columns)
    ]
    return grid(height + more_rows, width + more_columns, cells)


def fit(widths: Sequence[int], room: int) -> list[range]:
    """Items of these widths in lines, each as full as the room allows."""
    lines: list[range] = []
    for i in range(len(widths)):
        if lines and sum(widths[lines[-1].start : i + 1]) <= room:
            lines[-1] = range(lines[-1].start, i + 1)
        else:
            lines.append(range(i, i + 1))
    return lines


def column_widths(value: Matrix) -> list[int]:
    """In characters, with the gap to the next column."""
    rows = range(_shown(value.nrows()))
    return [
        2 + max((words.width(words.number(value[i, j])) for i in rows), default=0)
        for j in range(value.ncols() if value.nrows() else 0)
    ]


def _narrow(named: dict[str, Matrix], room: int) -> Iterator[tuple[str, str, Matrix]]:
    """A matrix that is too wide comes in parts, each with a note of its columns."""
    for name, value in named.items():
        widths = column_widths(value) if value.ncols() <= SHOWN else []
        if sum(widths) + 8 <= room:
            yield name, "", value
            continue
        for part in fit(widths, room - 22):
            columns = f"s {part[0] + 1} to {part[-1] + 1}" if part[1:] else f" {part[0] + 1}"
            yield name, f" (column{columns})", take(value, range(value.nrows()), part)


def _view(value: Matrix | SympyExpression, full: bool) -> SympyExpression:
    if not isinstance(value, Matrix):
        return value
    return matrix(value) if full else _corner(value)


def latex(value: Matrix | SympyExpression, *, full: bool = False) -> str:
    """Unless ``full``, large matrices are abbreviated and long numbers rounded."""
    from .printers import Latex

    if isinstance(value, Matrix) and 0 in (value.nrows(), value.ncols()):
        return f"0_{{{value.nrows()},{value.ncols()}}}"
    return str(Latex(full).doprint(_view(value, full)))


def inline(value: SympyExpression) -> str:
    from .printers import Inline

    return str(Inline().doprint(value))


def pretty(named: dict[str, Matrix]) -> str:
    """``A = [...]  B = [...]`` for a terminal, side by side where they fit."""
    from .printers import side_by_side

    parts = _narrow(named, words.LINE_WIDTH)
    return side_by_side({name + note: _corner(value) for name, note, value in parts})


def named_latex(named: dict[str, Matrix], *, full: bool = False) -> str:
    return r",\quad ".join(f"{name} = {latex(value, full=full)}" for name, value in named.items())


def named_lines(named: dict[str, Matrix]) -> list[str]:
    """``A = [...], B = [...]`` as lines for ``display``."""
    pieces, widths = [], []
    for name, note, value in _narrow(named, NOTEBOOK_WIDTH):
        pieces.append(name + rf"\text{{{note}}}" * bool(note) + f" = {latex(value)}")
        shown = take(value, range(value.nrows()), range(_shown_columns(value)))
        widths.append(6 + len(note) + sum(column_widths(shown)) + 4 * (value.ncols() > SHOWN))
    return [r",\quad ".join(pieces[i] for i in line) for line in fit(widths, NOTEBOOK_WIDTH)]


def exact_latex(value: Number) -> str:
    """Every digit, for running text: TeX may break the line inside a long number."""
    text = format_number(value)
    if len(text) <= 30:
        return words.number_latex(text)
    return re.sub(r"[0-9]{5}(?=[0-9])", r"\g<0>\\allowbreak ", text)


def paragraph(text: str) -> list[str]:
    """Plain text as lines for ``display``, narrow enough for a notebook.

    MathJax and KaTeX disagree on escapes inside text, so special characters go between pieces.
    """

    def piece(part: str) -> str:
        return _SPECIAL.get(part) or rf"\text{{{part}}}"

    special = f"([{re.escape(''.join(_SPECIAL))}])"
    lines = words.fill(text, NOTEBOOK_WIDTH).splitlines()
    return ["".join(map(piece, filter(None, re.split(special, line)))) for line in lines]


def display(*lines: str) -> str:
    """What a notebook typesets for a value."""
    return r"$\displaystyle\begin{aligned}&" + r"\\[3pt] &".join(lines) + r"\end{aligned}$"
