"""An entry of a family: from text to a SymPy tree, and from that to a polynomial of FLINT's.

Text is never evaluated. Python's parser sees only placeholders, signs and brackets.
"""

from __future__ import annotations

import ast
import re
import unicodedata
from collections.abc import Sequence
from functools import reduce
from operator import add, mul
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from ..errors import InputError
from ..rational import symbolic
from ..rational.arrays import to_count
from ..rational.numbers import Floats, is_placeholder, looks_numeric, plain, quoted, to_number
from ..rational.symbolic import SympyExpression
from ..support import progress

MAX_DEGREE, MAX_TERMS = 8, 200
_MAX_LENGTH = 500  # characters
_MAX_POWER_BITS = 100_000  # Powers of powers of a number would fill the memory.
_ATOM = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[^\W\d]\w*)")
_FORM = "use numbers, names, + - * / ^ and brackets, as in 1 - 2*a^2"


def parse(text: str) -> SympyExpression:
    """The tree of ``text``, with nothing worked out."""
    from sympy import Add, Mul, Pow

    if looks_numeric(text) or is_placeholder(text) or not text.strip():
        return symbolic.number(to_number(text))
    if len(text) > _MAX_LENGTH:
        raise InputError(f"the entry is longer than the limit of {_MAX_LENGTH} characters")
    # These would pass for letters, and make a² a symbol of its own.
    if any(unicodedata.decomposition(x).startswith(("<super>", "<fraction>")) for x in text):
        raise InputError(f"{quoted(text)} has a superscript or a fraction sign; {_FORM}")
    parts = _ATOM.split(plain(text))  # signs, an atom, signs, ...

    def tree(node: ast.expr) -> SympyExpression:
        match node:
            case ast.Name(name):
                atom = parts[int(name[1:])]
                if looks_numeric(atom) or is_placeholder(atom):
                    return symbolic.number(to_number(atom))
                return symbolic.symbol(atom)
            case ast.UnaryOp(sign, operand):
                return Mul(-1 if isinstance(sign, ast.USub) else 1, tree(operand), evaluate=False)
            case ast.BinOp(left, ast.Sub(), right):
                return Add(tree(left), tree(ast.UnaryOp(ast.USub(), right)), evaluate=False)
            case ast.BinOp(left, ast.Div(), right):
                return Mul(tree(left), Pow(tree(right), -1, evaluate=False), evaluate=False)
            case ast.BinOp(left, ast.Add() | ast.Mult() | ast.Pow() as sign, right):
                kind = {ast.Add: Add, ast.Mult: Mul, ast.Pow: Pow}[type(sign)]
                return kind(tree(left), tree(right), evaluate=False)
        raise SyntaxError

    try:
        if not re.fullmatch(r"[-+*/^()\s]*", "".join(parts[::2])):
            raise SyntaxError
        outline = "".join(f" _{i} " if i % 2 else part for i, part in enumerate(parts))
        return tree(ast.parse(" ".join(outline.replace("^", "**").split()), mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(f"{quoted(text)} is not a polynomial; {_FORM}") from None


def is_symbol(value: Any) -> bool:
    """Whether it is a plain symbol. SymPy's ``is_Symbol`` also holds for a[0], and others."""
    from sympy import Symbol

    return isinstance(value, Symbol) and bool(value.is_commutative)


def ring_of(names: Sequence[str]) -> fmpq_mpoly_ctx:
    """The polynomials in so many symbols. FLINT never sees the user's names."""
    return fmpq_mpoly_ctx.get(("s", max(len(names), 1)), "lex")


def to_polynomial(value: Any, names: Sequence[str], floats: Floats = "decimal") -> fmpq_mpoly:
    """A tree as a polynomial. Each product and power is measured before it is expanded."""
    ring = ring_of(names)
    if is_symbol(value):
        return ring.gen(names.index(value.name))
    if not any(getattr(value, kind, False) for kind in ("is_Add", "is_Mul", "is_Pow")):
        if getattr(value, "free_symbols", None):
            raise InputError(
                f"{quoted(str(value))} is not a polynomial in plain symbols; "
                'give it a symbol of its own, such as sympy.Symbol("a1")'
            )
        return ring.constant(to_number(value, floats))
    parts = [to_polynomial(part, names, floats) for part in value.args]
    if value.is_Mul:
        _check_degree(sum(int(part.total_degree()) for part in parts))
    result = _power(*parts) if value.is_Pow else reduce(add if value.is_Add else mul, parts)
    to_count(len(result), "the number of terms", most=MAX_TERMS)
    return result


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise InputError(f"the degree is past the limit of {MAX_DEGREE}")


def _power(base: fmpq_mpoly, exponent: fmpq_mpoly) -> fmpq_mpoly:
    """base ** exponent, unless that is no polynomial or is too large."""
    power = exponent.leading_coefficient()
    if not exponent.is_constant() or power.q != 1:
        raise InputError("an exponent must be a whole number")
    if power < 0 and base.is_zero():
        raise InputError("the entry divides by zero")
    if power < 0 and not base.is_constant():
        raise InputError("a symbol cannot divide; give the quotient a symbol of its own")
    times = abs(int(power.p))
    _check_degree(int(base.total_degree()) * times)
    if times * max((x.height_bits() for x in base.coeffs()), default=1) > _MAX_POWER_BITS:
        raise InputError(f"a power is past the limit of {_MAX_POWER_BITS:,} bits")
    return (1 / base if power < 0 else base) ** times


def to_expression(value: fmpq_mpoly, symbols: Sequence[SympyExpression]) -> SympyExpression:
    """A polynomial as a SymPy sum."""
    from sympy import Add, Mul

    terms = []
    for i, (powers, weight) in enumerate(value.terms()):
        progress.update(f"writing term {i:,} of {len(value):,}")
        terms.append(Mul(symbolic.number(weight), *(s ** int(k) for s, k in zip(symbols, powers))))
    return Add(*terms)
