"""Minimal realizations of transfer functions."""

from __future__ import annotations

import warnings
from fractions import Fraction
from typing import Any

from ..errors import ExactidWarning, InputError
from ..rational import polynomials
from ..rational.arrays import is_sequence, items, to_vector
from ..rational.numbers import ONE, ZERO, Floats, Number, to_fractions, to_number
from ..rational.polynomials import Polynomial
from .laws import Law, observer_form
from .statespace import StateSpace

Ratio = tuple[Polynomial, Polynomial]
Grid = list[list[Polynomial]]
_FLOAT_ERROR = Fraction(1, 10**15)  # a few roundings of a double
_PLAIN_DENOMINATOR = 10**6  # Few other numbers come that close to such a fraction.


def realize_transfer(numerator: Any, denominator: Any, floats: Floats) -> StateSpace:
    """A minimal system for a user's transfer matrix: the controllable part of an observer form."""
    if denominator is None:
        numerator, denominator = _sympy_polynomials(numerator, floats)
    tops, bottoms = _grid(numerator, "numerator", floats), _grid(denominator, "denominator", floats)
    p, m = len(tops), len(tops[0])
    if len(bottoms) == len(bottoms[0]) == 1:
        bottoms = [bottoms[0] * m] * p
    if (len(bottoms), len(bottoms[0])) != (p, m):
        raise InputError(
            f"the numerator is {p} x {m} but the denominator is {len(bottoms)} x {len(bottoms[0])}"
        )
    ratios = [ratio for row in zip(tops, bottoms) for ratio in zip(*row)]
    if floats == "decimal" and any(_nearly_cancels(*ratio) for ratio in ratios):
        warnings.warn(
            "a pole and a zero differ only by the rounding of floats, as when SciPy divides by the "
            "leading coefficient, so both are kept; give System.from_transfer_function exact "
            "coefficients to have them cancel",
            ExactidWarning,
            2,
        )
    laws = [_row_law(list(zip(tops[i], bottoms[i])), i, p) for i in range(p)]
    form = observer_form(laws, m)
    assert form is not None  # Each law leads with its own output.
    return form[0].controllable_part()


def _nearly_cancels(top: Polynomial, bottom: Polynomial) -> bool:
    """Whether the plain fractions that the coefficients seem to stand for share more factors."""

    def meant(x: Fraction) -> Number:
        near = x.limit_denominator(_PLAIN_DENOMINATOR)
        return to_number(near if abs(near - x) <= abs(x) * _FLOAT_ERROR else x)

    a, b = (
        polynomials.polynomial([*map(meant, to_fractions(tuple(x.coeffs())))])
        for x in (top, bottom)
    )
    return bool(a.gcd(b).degree() > top.gcd(bottom).degree())


def _row_law(row: list[Ratio], i: int, p: int) -> Law:
    """The difference equation of output i: its row of ratios, over their common denominator."""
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


def _is_polynomial(value: Any) -> bool:
    listed = hasattr(value, "coef") or hasattr(value, "coeffs")
    return listed or bool(getattr(value, "free_symbols", None))


def _warn_of_rounding(value: Any, who: str) -> None:
    warnings.warn(
        f"the coefficient {float(value)!r} looks as if {who} multiplied out in floats, and then "
        "common factors no longer cancel; write the factors with exact numbers",
        ExactidWarning,
        2,
    )


def _polynomial(value: Any, name: str, floats: Floats) -> Polynomial:
    """A polynomial from any library's form of one. A list starts with the highest power."""
    if isinstance(value, Polynomial):
        return value
    if hasattr(value, "window"):  # numpy.polynomial maps its variable from a domain to a window.
        if type(value).__name__ != "Polynomial":
            raise InputError(f"{name}: give its convert(kind=numpy.polynomial.Polynomial)")
        (a, b), (c, d) = (to_vector(x, name, floats, 2) for x in (value.domain, value.window))
        if a == b:
            raise InputError(f"{name} has an empty domain")
        variable = polynomials.polynomial([(b * c - a * d) / (b - a), (d - c) / (b - a)])
        composed: Polynomial = _polynomial(value.coef[::-1], name, floats)(variable)
        return composed
    if hasattr(value, "free_symbols") and not is_sequence(value):
        ((top,),), ((bottom,),) = _sympy_polynomials(value, floats)
        if bottom.degree():
            raise InputError(f"{name} must be a polynomial in z")
        return top // bottom
    if hasattr(value, "coeffs") and callable(value.coeffs):  # FLINT
        value = value.coeffs()[::-1]
    coefficients = to_vector(value, name, floats)
    for x in items(value, name) if floats == "decimal" else ():
        if isinstance(x, float) and x != float(f"{x:.15g}") == float(f"{x:.11g}"):
            _warn_of_rounding(x, "it was")
            break
    return polynomials.polynomial(coefficients[::-1])


def _grid(value: Any, name: str, floats: Floats) -> Grid:
    """One polynomial, or rows of them."""

    def is_entry(entry: Any) -> bool:
        return is_sequence(entry) or _is_polynomial(entry)

    if _is_polynomial(value) and not hasattr(value, "shape"):
        rows = [[value]]
    else:
        rows = items(value, name) if is_sequence(value) else [value]
        if not rows or not is_sequence(rows[0]):
            rows = [[rows]]
    if not all(is_entry(entry) for row in rows for entry in items(row, name)):
        raise InputError(f"{name} must be a list of coefficients, or rows of such lists")
    grid = [
        [_polynomial(x, f"{name}[{i}][{j}]", floats) for j, x in enumerate(items(row, name))]
        for i, row in enumerate(rows)
    ]
    if not grid[0] or any(len(row) != len(grid[0]) for row in grid):
        raise InputError(f"the rows of the {name} must be equally long, and not empty")
    return grid


def _sympy_polynomials(value: Any, floats: Floats) -> tuple[Grid, Grid]:
    """The numerators and the denominators of a SymPy expression or matrix in z."""
    import sympy

    value = value.as_expr() if isinstance(value, sympy.Poly) else value
    if not isinstance(value, (sympy.Expr, sympy.MatrixBase)):
        raise InputError("give a SymPy expression in z, or a numerator and a denominator")
    names = sorted(symbol.name for symbol in value.free_symbols)
    if names not in ([], ["z"]):
        others = [name for name in names if name != "z"]
        advice = f"put in a number for {', '.join(others)} with subs, or audit a Family"
        if "s" in names:
            advice = "sample a continuous-time model first"
        elif "z" not in names and len(names) == 1:
            advice = f"if {names[0]} is the shift, name it z"
        raise InputError(
            f"a discrete-time transfer function has the one symbol z, not {', '.join(names)}; "
            + advice
        )
    z = next(iter(value.free_symbols), sympy.Symbol("z"))
    # Floats become exact before SymPy does any more arithmetic on them.
    exact = {x: to_number(x, floats) for x in value.atoms(sympy.Float)}
    doubles = sorted(float(x) for x in exact if x._prec == 53)
    if floats == "decimal" and (long := [x for x in doubles if x != float(f"{x:.15g}")]):
        _warn_of_rounding(long[0], "SymPy")
    value = value.xreplace({x: sympy.Rational(int(y.p), int(y.q)) for x, y in exact.items()})
    rows = value.tolist() if isinstance(value, sympy.MatrixBase) else [[value]]

    def part(entry: Any, k: int) -> Polynomial:
        coefficients = sympy.Poly(entry.as_numer_denom()[k], z).all_coeffs()
        return _polynomial(coefficients, ("numerator", "denominator")[k], floats)

    try:
        top, bottom = ([[part(entry, k) for entry in row] for row in rows] for k in (0, 1))
    except sympy.PolynomialError as error:
        raise InputError(f"the transfer function is not rational in z: {error}") from None
    return top, bottom
