"""Minimal realizations of transfer functions."""

from __future__ import annotations

from typing import Any

from ..errors import InputError
from ..rational import polynomials
from ..rational.arrays import is_sequence, items, to_vector
from ..rational.numbers import ONE, ZERO, Floats
from ..rational.polynomials import Polynomial
from .laws import Law, observer_form
from .statespace import StateSpace

Ratio = tuple[Polynomial, Polynomial]


def realize_transfer(numerator: Any, denominator: Any, floats: Floats) -> StateSpace:
    if denominator is None:
        numerator, denominator = _sympy_coefficients(numerator)
    tops, bottoms = _grid(numerator, "numerator", floats), _grid(denominator, "denominator", floats)
    p, m = len(tops), len(tops[0])
    if len(bottoms) == len(bottoms[0]) == 1:
        bottoms = [bottoms[0] * m] * p
    if (len(bottoms), len(bottoms[0])) != (p, m):
        raise InputError(
            f"the numerator is {p} x {m} but the denominator is {len(bottoms)} x {len(bottoms[0])}"
        )
    laws = [_row_law(list(zip(tops[i], bottoms[i])), i, p) for i in range(p)]
    form = observer_form(laws, m)
    assert form is not None  # Each law leads with its own output.
    return form[0].controllable_part()


def _row_law(row: list[Ratio], i: int, p: int) -> Law:
    common = polynomials.polynomial([ONE])
    for j, (top, bottom) in enumerate(row):
        if bottom.is_zero():
            raise InputError(f"entry [{i}][{j}] has the denominator zero")
        if top.degree() > bottom.degree():
            raise InputError(f"entry [{i}][{j}] is not proper: its output would precede its input")
        common = polynomials.monic(common * bottom // common.gcd(bottom))
    inputs = [-top * (common // bottom) for top, bottom in row]
    weights = []
    for k in range(common.degree() + 1):
        weights += [entry[k] for entry in inputs]
        weights += [common[k] if output == i else ZERO for output in range(p)]
    return Law(common.degree(), tuple(weights))


def _grid(value: Any, name: str, floats: Floats) -> list[list[Polynomial]]:
    """One list of coefficients, or rows of such lists; the highest power comes first."""
    rows = items(value, name) if is_sequence(value) else [value]
    if not rows or not is_sequence(rows[0]):
        rows = [[rows]]
    if not all(is_sequence(entry) for row in rows for entry in items(row, name)):
        raise InputError(f"{name} must be a list of coefficients, or rows of such lists")
    grid = [
        [
            polynomials.polynomial(to_vector(entry, f"{name}[{i}][{j}]", floats)[::-1])
            for j, entry in enumerate(items(row, name))
        ]
        for i, row in enumerate(rows)
    ]
    if not grid[0] or any(len(row) != len(grid[0]) for row in grid):
        raise InputError(f"the rows of the {name} must be equally long, and not empty")
    return grid


def _sympy_coefficients(value: Any) -> tuple[list[Any], list[Any]]:
    import sympy

    if not isinstance(value, (sympy.Expr, sympy.MatrixBase)):
        raise InputError("give a SymPy expression in z, or a numerator and a denominator")
    names = sorted(symbol.name for symbol in value.free_symbols)
    if names not in ([], ["z"]):
        raise InputError(
            f"a discrete-time transfer function has the one symbol z, not {', '.join(names)}; "
            "sample a continuous-time model first"
        )
    z = next(iter(value.free_symbols), sympy.Symbol("z"))
    # Floats become their decimals before SymPy does any arithmetic on them.
    exact = {x: sympy.Rational(repr(float(x))) for x in value.atoms(sympy.Float)}
    value = value.xreplace(exact)
    rows = value.tolist() if isinstance(value, sympy.MatrixBase) else [[value]]
    try:
        top, bottom = (
            [
                [sympy.Poly(entry.as_numer_denom()[k], z).all_coeffs() for entry in row]
                for row in rows
            ]
            for k in (0, 1)
        )
    except sympy.PolynomialError as error:
        raise InputError(f"the transfer function is not rational in z: {error}") from None
    return top, bottom
