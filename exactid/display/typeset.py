"""Matrices and expressions as text and as LaTeX, through SymPy, which is imported on first use."""

from __future__ import annotations

import re

from ..rational.matrices import Matrix
from ..rational.numbers import Number, format_number
from ..rational.symbolic import SympyExpression, SympyMatrix, grid, matrix, number, symbol
from .words import fill, number_latex

SHOWN = 12  # A matrix with more rows or columns is abbreviated.
NOTEBOOK_WIDTH = 80  # characters
_SPECIAL = {mark: rf"\{mark}" for mark in "#$%&_{}"} | {
    "~": r"{\sim}",
    "^": r"\hat{\ }",
    "\\": r"{\backslash}",
    "<": r"{\lt}",
    ">": r"{\gt}",
    "-": r"\text{-}",  # Two in a row would become a dash.
}


def _corner(value: Matrix) -> SympyMatrix:
    """``value``, or its top left corner followed by dots."""
    height, width = (n if n <= SHOWN else 6 for n in (value.nrows(), value.ncols()))
    more_rows, more_columns = height < value.nrows(), width < value.ncols()
    cells = [
        number(value[i, j]) if i < height and j < width else symbol("...")
        for i in range(height + more_rows)
        for j in range(width + more_columns)
    ]
    return grid(height + more_rows, width + more_columns, cells)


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

    return side_by_side({name: _corner(value) for name, value in named.items()})


def named_latex(named: dict[str, Matrix], *, full: bool = False) -> str:
    return r",\quad ".join(f"{name} = {latex(value, full=full)}" for name, value in named.items())


def exact_latex(value: Number) -> str:
    """Every digit, for running text: TeX may break the line inside a long number."""
    text = format_number(value)
    if len(text) <= 30:
        return number_latex(text)
    return re.sub(r"[0-9]{5}(?=[0-9])", r"\g<0>\\allowbreak ", text)


def paragraph(text: str) -> list[str]:
    """Plain text as lines for ``display``, narrow enough for a notebook.

    MathJax and KaTeX disagree on escapes inside text, so special characters go between pieces.
    """

    def piece(part: str) -> str:
        return _SPECIAL.get(part) or rf"\text{{{part}}}"

    special = f"([{re.escape(''.join(_SPECIAL))}])"
    lines = fill(text, NOTEBOOK_WIDTH).splitlines()
    return ["".join(map(piece, filter(None, re.split(special, line)))) for line in lines]


def display(*lines: str) -> str:
    """What a notebook typesets for a value."""
    return r"$\displaystyle\begin{aligned}&" + r"\\[3pt] &".join(lines) + r"\end{aligned}$"
