"""Matrices and expressions as text and as LaTeX, through SymPy, which is imported on first use."""

from __future__ import annotations

from ..rational.matrices import Matrix
from ..rational.symbolic import SympyExpression, SympyMatrix, grid, matrix, number, symbol

SHOWN = 12  # A matrix with more rows or columns is abbreviated.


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
    """Unless ``full``, large matrices and long numbers are abbreviated."""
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


def display(*lines: str) -> str:
    """What a notebook typesets for a value."""
    return r"$\displaystyle\begin{aligned}&" + r"\\[3pt] &".join(lines) + r"\end{aligned}$"
