"""Audits and families. One list of sentences and formulas serves text, notebooks and LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from ..audits.audit import Audit, Failure
from ..audits.family import Family
from ..options import either, option
from ..rational.numbers import to_number
from ..rational.symbolic import SympyExpression
from ..systems.model import Model
from ..values import latex, text
from . import typeset
from .values import model_lines
from .words import DIGITS, count, fill, fill_formula, number, number_latex

_CAUSES = {
    "not_minimal": "The plant itself is not minimal",
    "out_of_bounds": "The plant itself is outside the bounds",
    "input": "The input fails",
}
_SHOWN_TERMS, _TYPESET_TERMS = 30, 200  # of a polynomial
_SHOWN_CASES = 12
_LONG_WEIGHT = 10**6  # Past this, an equation is divided by its first coefficient.
_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
    )
)

Formula: TypeAlias = list[str]  # pieces, between which a line may break


def _name_latex(name: str) -> str:
    """A name is the user's text: only letters and digits reach LaTeX as they are."""
    stem, index = name, ""
    if parts := re.fullmatch(r"([^\W\d_]+)(?:_([A-Za-z0-9]+)|([0-9]+))", name):
        stem, index = parts[1], f"_{{{parts[2] or parts[3]}}}"
    if (word := _GREEK.get(stem, stem)) in _GREEK.values():
        return f"\\{word}{index}"
    if re.fullmatch("[A-Za-z]+", stem):
        return (rf"\mathit{{{stem}}}" if stem[1:] else stem) + index
    safe = re.sub("[^A-Za-z0-9_]", lambda x: f"[{ord(x[0]):X}]", unicodedata.normalize("NFC", name))
    return r"\mathrm{" + safe.replace("_", r"\_") + "}"


@dataclass(frozen=True)
class _Style:
    """Text, or LaTeX's math mode. Without ``digits``, a rational number is written whole."""

    tex: bool
    digits: int | None = DIGITS

    def words(self, words: str) -> str:
        return rf"\text{{ {words} }}" if self.tex else words

    def number(self, value: SympyExpression | Fraction, *, exact: bool = True) -> str:
        if exact and self.digits is None:
            return typeset.exact_latex(to_number(value))
        shown = number(to_number(value), self.digits or DIGITS)
        shown = shown if exact else "~" + shown.lstrip("~")
        return number_latex(shown) if self.tex else shown

    def monomial(self, value: SympyExpression) -> str:
        import sympy

        names = {s: _name_latex(s.name) for s in value.free_symbols}
        return str(sympy.latex(value, symbol_names=names) if self.tex else value)

    def polynomial(self, value: SympyExpression) -> Formula:
        pieces = []
        for weight, monomial in (term.as_coeff_Mul() for term in value.as_ordered_terms()):
            parts = [self.number(abs(weight))] if abs(weight) != 1 or monomial == 1 else []
            parts += [] if monomial == 1 else [self.monomial(monomial)]
            pieces.append(("- " if weight < 0 else "+ ") + (r"\," if self.tex else "*").join(parts))
        return [pieces[0].removeprefix("+ ").replace("- ", "-", 1), *pieces[1:]]

    def equation(self, zero: SympyExpression) -> Formula:
        terms = len(zero.args)
        if terms > (_SHOWN_TERMS if self.digits else _TYPESET_TERMS):
            return [self.words(f"a polynomial of {terms} terms"), "= 0"]
        weights = [term.as_coeff_Mul()[0] for term in zero.as_ordered_terms()]
        constant, rest = zero.as_coeff_Add()
        long = self.digits and max(map(abs, weights)) > _LONG_WEIGHT
        scale = weights[0] if long or not rest.is_Add else 1
        return [*self.polynomial(rest / scale), f"= {self.number(-constant / scale)}"]

    def case(self, found: Audit, failure: Failure) -> Formula:
        _, zeros, near = failure
        pieces = [x for zero in zeros for x in (self.words("and"), *self.equation(zero))][1:]
        if len(found.symbols) > 1 or _is_linear(zeros[0]):
            return pieces
        if not near:
            return [*pieces, self.words("(no real solution)")]
        values = [f"{self.number(x, exact=False)}," for x in near]
        name = self.monomial(found.symbols[0])
        return [*pieces, self.words("that is, at"), f"{name} =", *values[:-1], values[-1][:-1]]


def _is_linear(zero: SympyExpression) -> bool:
    return bool(zero.as_coeff_Add()[1].as_coeff_Mul()[1].is_Symbol)


def _headline(found: Audit) -> str:
    verdict = {True: "sufficient", False: "not sufficient", None: "undecided"}[found.sufficient]
    scope = "this plant" if found.family else "every plant"
    if found.symbols:
        scope = "every real value of the " + ("symbols" if found.symbols[1:] else "symbol")
    if found.within:
        scope = "every value from {} to {}".format(*map(number, found.within))
    sizes = f"m = {found.m}, p = {found.p}, L = {found.max_lag}, N = {found.max_states}"
    return f"{verdict} for {scope}: {count(found.samples, 'sample')}, {sizes}"


def _numbers(found: Audit) -> str:
    order = f"{found.excitation_order} (needs {found.required_order})"
    if found.excitation_order == found.required_order:
        order = f"at least {order}"
    return f"order of excitation {order}, samples {found.samples} (needs {found.required_samples})"


def _findings(found: Audit, style: _Style) -> Iterator[str | Formula | Model]:
    """Sentences, which hold none of the user's text, and what they introduce."""
    if found.plant:
        yield "From this initial state, the data of this minimal plant do not determine it:"
        yield found.plant
    elif not found.failures:
        which = "the plant" if found.family else "any minimal plant within the bounds, from any start"
        yield f"Exact data from this input determine {which}."
    elif found.condition == 0:
        yield _CAUSES[found.failures[0][0]] + (" at every value." if found.symbols else ".")
    else:
        for i, cause in enumerate(dict.fromkeys(cause for cause, _, _ in found.failures)):
            cases = [failure for failure in found.failures if failure[0] == cause]
            opening = f"Otherwise, {_CAUSES[cause].lower()}" if i else _CAUSES[cause]
            yield opening + (" where" if found.exact else " at most where")
            for j, case in enumerate(cases[:_SHOWN_CASES] if style.digits else cases):
                yield [*([style.words("or")] if j else []), *style.case(found, case)]
            if style.digits and cases[_SHOWN_CASES:]:
                yield f"and in {count(len(cases) - _SHOWN_CASES, 'more case')}."
        yield _conclusion(found)


def _conclusion(found: Audit) -> str:
    if found.within:
        low, high = found.within
        inside = sum(low <= x <= high for _, _, near in found.failures for x in near)
        rest = "At all other values in it" if inside else "Throughout it"
        held = count(inside, "exception") if inside else "no exception"
        return f"The range, with its ends, holds {held}. {rest}, exact data determine the plant."
    if found.sufficient:
        return "No real values do this, so exact data always determine the plant."
    open_ = " Whether any real values fail is left open." if found.sufficient is None else ""
    return f"Everywhere else, exact data determine the plant.{open_}"


def _next_step(found: Audit) -> str:
    online = either(shell="`exactid next`", python="OnlineExperiment")
    planned = f"{count(found.required_samples, 'sample')} or more"
    if found.plant or (found.condition == 0 and found.failures[0][0] == "input"):
        if found.family and found.excitation_order == found.required_order <= found.required_samples <= found.samples:
            return f"Change or add samples, or choose them online with {online}."
        return (
            f"Plan {planned}, persistently exciting of order {found.required_order}; "
            f"or choose them online with {online}."
        )
    if found.condition == 0:
        wider = f"Raise {option(max_lag=None)} or {option(max_states=None)}."
        return wider if found.failures[0][0] == "out_of_bounds" else "Give a minimal realization."
    if found.symbols:
        whole = either(shell="--json", python=".condition")
        return (
            f"{whole} gives the exact condition. A family has no certificate, "
            "but with numbers for its symbols any one plant has."
        )
    return f"For a proof, use {either(shell='--certificate', python='write_certificate')}."


@text.register
def _audit(found: Audit) -> str:
    lines = [fill(_headline(found))]
    if not found.family or (found.condition == 0 and found.failures[0][0] == "input"):
        lines.append(f"  {_numbers(found)}")
    for item in _findings(found, _Style(tex=False)):
        if isinstance(item, list):
            lines.append(fill_formula(" ".join(item).replace(" that is", ", that is")))
        else:
            lines.append(fill(item) if isinstance(item, str) else f"\n{item}\n")
    return "\n".join([*lines, fill(_next_step(found))])


@latex.register
def _notebook(found: Audit) -> str:
    lines = typeset.paragraph(_headline(found))
    lines += [] if found.family else typeset.paragraph(_numbers(found))
    for item in _findings(found, _Style(tex=True)):
        if isinstance(item, list):
            widths = [len(re.sub(r"\\[a-z,]+|[{}^_]", "", piece)) + 1 for piece in item]
            rows = typeset.fit(widths, typeset.NOTEBOOK_WIDTH - 8)
            lines += [r"\qquad {}" + " ".join(item[i] for i in row) for row in rows]
        else:
            lines += typeset.paragraph(item) if isinstance(item, str) else model_lines(item._exact)
    return typeset.display(*lines, *typeset.paragraph(_next_step(found)))


def _matrices(plant: Family | Model, style: _Style) -> dict[str, list[list[str]]]:
    from sympy import Matrix

    named = {"A": plant.A, "B": plant.B, "C": plant.C, "D": plant.D, "x0": Matrix(plant.x0)}
    return {
        name: [[" ".join(style.polynomial(x)) for x in row] for row in matrix.tolist()]
        for name, matrix in named.items()
        if 0 not in matrix.shape
    }


def _matrices_latex(plant: Family | Model, style: _Style) -> list[str]:
    return [
        rf"{name.replace('0', '_0')} = \left[\begin{{array}}{{{'c' * len(rows[0])}}}"
        + r" \\ ".join(map(" & ".join, rows))
        + r"\end{array}\right]"
        for name, rows in _matrices(plant, style).items()
    ]


@text.register
def _family(family: Family) -> str:
    named = _matrices(family, _Style(tex=False)).items()
    return "\n".join(f"{name} = [{'; '.join(map(', '.join, rows))}]" for name, rows in named)


latex.register(Family, lambda family: typeset.display(*_matrices_latex(family, _Style(tex=True))))


def audit_latex(found: Audit, digits: int | None = None) -> str:
    """A fragment that needs only amsmath. With ``digits``, long numbers are rounded and marked."""
    style = _Style(tex=True, digits=digits)
    opening = re.sub(r"\w = \d+|(?<= )~?-?[0-9][-+0-9.e/]*", _in_math, _headline(found))
    parts = [f"The input is {opening}."]
    parts += [] if found.family else [f"It has {_numbers(found)}."]
    for item in _findings(found, style):
        if isinstance(item, str):
            parts.append(item)
        else:
            pieces = _matrices_latex(item, style) if isinstance(item, Model) else [" ".join(item)]
            body = r", \quad ".join(f"${piece}$" for piece in pieces)
            parts.append(rf"\begin{{quote}}\raggedright {body}\end{{quote}}")
    return "\n".join(parts) + "\n"


def _in_math(match: re.Match[str]) -> str:
    return f"${number_latex(match[0])}$"
