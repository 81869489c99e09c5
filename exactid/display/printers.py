"""SymPy's printers, taught to write finite decimals as decimals and numbers of any length."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pretty.pretty import PrettyPrinter
from sympy.printing.pretty.stringpict import prettyForm
from sympy.printing.str import StrPrinter

from ..rational.numbers import Number, to_number
from .formulas import unmarked
from .words import LINE_WIDTH, number

Writer = Callable[[Number], str]


def _coefficient_first(printer: Any, product: Any) -> str | None:
    """``0.921*y``, where SymPy would write ``921*y/1000``."""
    coefficient, rest = product.as_coeff_Mul()
    monomial = rest.is_Symbol or rest.is_Function or (rest.is_Pow and rest.exp > 0)
    if abs(coefficient) == 1 or not monomial:
        return None
    # The sign comes first, before any ~, since SymPy looks for it there when it writes a sum.
    sign = "-" if coefficient < 0 else ""
    return f"{sign}{printer._print(abs(coefficient))}*{printer._print(rest)}"


def _over_polynomial(product: Any) -> tuple[Any, Any] | None:
    """``0.017`` over ``z - 0.921``, where SymPy would move the 1000 below the line."""
    below = [factor for factor in product.args if factor.is_Pow and factor.exp < 0]
    return (product / below[0], 1 / below[0]) if len(below) == 1 else None


class Inline(StrPrinter):  # type: ignore[misc]
    """Prints an expression on one line, with each number as ``write`` gives it."""

    write: Writer = staticmethod(number)

    def _print_Rational(self, value: Any) -> str:
        return ("-" if value < 0 else "") + self.write(abs(to_number(value)))

    _print_Integer = _print_Rational

    def _print_Mul(self, product: Any) -> Any:
        if parts := _over_polynomial(product):
            top, bottom = (self.parenthesize(part, PRECEDENCE["Add"]) for part in parts)
            return f"{top}/{bottom}"
        return _coefficient_first(self, product) or super()._print_Mul(product)


class Latex(LatexPrinter):  # type: ignore[misc]
    """Prints a matrix as LaTeX. Its only symbol is the dots of one that is abbreviated."""

    def _print_Rational(self, value: Any) -> str:
        return unmarked(to_number(value)).latex

    def _print_Symbol(self, dots: Any, style: str = "plain") -> str:
        return r"\cdots"


class Pretty(PrettyPrinter):  # type: ignore[misc]
    """Prints a matrix for a terminal, with each number as ``write`` gives it."""

    write: Writer

    def _print_Rational(self, value: Any) -> Any:
        return prettyForm(self.write(to_number(value)))

    _print_Integer = _print_Rational


def _block(name: str, matrix: Any, write: Writer) -> list[str]:
    """The lines of one matrix, after its name."""
    if 0 in matrix.shape:
        return [f"{name}[] ({matrix.rows} x {matrix.cols})"]
    printer = Pretty({"wrap_line": False})
    printer.write = write
    lines = printer.doprint(matrix).splitlines()[::2]  # SymPy leaves every other line blank.
    return [(name if i == 0 else " " * len(name)) + x for i, x in enumerate(lines)]


def side_by_side(named: dict[str, Any], write: Writer) -> str:
    """Matrices in bands that fit a line. Each name ends with its relation, as in "A = "."""
    bands: list[list[str]] = []
    for name, matrix in named.items():
        block = _block(name, matrix, write)
        indent = max(map(len, bands[-1])) + 4 if bands else LINE_WIDTH
        if indent + len(block[0]) > LINE_WIDTH:
            bands.append(block)
            continue
        band = bands[-1]
        band += [""] * (len(block) - len(band))
        for i, line in enumerate(block):
            band[i] = band[i].ljust(indent) + line
    return "\n\n".join("\n".join(band) for band in bands)
