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
from ..rational.arrays import to_count
from ..rational.numbers import to_number
from ..rational.symbolic import SympyExpression
from ..support.options import either, option
from ..support.values import latex, text
from ..systems.model import Model
from . import typeset
from .cautions import with_cautions
from .values import is_readable, model_lines
from .words import DIGITS, count, fill, fill_formula, number, number_latex

_CAUSES = {
    "not_minimal": "The plant itself is not minimal",
    "out_of_bounds": "The plant itself is outside the bounds",
    "input": "The input fails",
    "horizon": "The horizon is not spanned",
}
_TEXT_ROOM, _LATEX_ROOM = 160, 2000  # characters for one case; longer ones are only described
_SHOWN_CASES = 12
_ROUNDED = number_latex("~")
_MOST_DIGITS = 50  # An irrational exception is known to some 70.
_LONG_WEIGHT = 10**6  # Past this, an equation is divided by its first coefficient.

Formula: TypeAlias = list[str]  # pieces, between which a line may break


def _name_latex(name: str) -> str:
    """A name is the user's text: only letters and digits reach LaTeX as they are."""
    from sympy.printing.latex import greek_letters_set

    stem, index = name, ""
    if parts := re.fullmatch(r"([^\W\d_]+)(?:_([A-Za-z0-9]+)|([0-9]+))", name):
        stem, index = parts[1], f"_{{{parts[2] or parts[3]}}}"
    word = stem
    if re.fullmatch("[α-ρσ-ω]", stem):
        word = unicodedata.name(stem).split()[-1].lower().replace("lamda", "lambda")
    if word in greek_letters_set - {"omicron"}:
        return f"\\{word}{index}"
    if re.fullmatch("[A-Za-z]+", stem):
        return (rf"\mathit{{{stem}}}" if stem[1:] else stem) + index
    safe = re.sub("[^A-Za-z0-9_]", lambda sign: f"[{ord(sign[0]):X}]", name)
    return r"\mathrm{" + safe.replace("_", r"\_") + "}"


@dataclass(frozen=True)
class _Style:
    """Text, or LaTeX's math mode. Without ``digits``, a rational number is written whole."""

    tex: bool
    digits: int | None = DIGITS

    def words(self, words: str) -> str:
        return rf"\text{{ {words} }}\allowbreak" if self.tex else words

    def number(self, value: SympyExpression | Fraction, *, exact: bool = True) -> str:
        if exact and self.digits is None:
            return typeset.exact_latex(to_number(value))
        shown = number(to_number(value), self.digits or DIGITS)
        shown = shown if exact else "~" + shown.lstrip("~")
        return number_latex(shown) if self.tex else shown

    def monomial(self, value: SympyExpression) -> str:
        import sympy

        names = {s: _name_latex(s.name) for s in value.free_symbols}
        return str(sympy.latex(value, symbol_names=names, mul_symbol=r"\,") if self.tex else value)

    def polynomial(self, value: SympyExpression) -> Formula:
        pieces = []
        for weight, monomial in (term.as_coeff_Mul() for term in value.as_ordered_terms()):
            parts = [self.number(abs(weight))] if abs(weight) != 1 or monomial == 1 else []
            parts += [] if monomial == 1 else [self.monomial(monomial)]
            pieces.append(("- " if weight < 0 else "+ ") + (r"\," if self.tex else "*").join(parts))
        return [re.sub(r"^\+ |(?<=^-) ", "", pieces[0]), *pieces[1:]]

    def equation(self, zero: SympyExpression) -> Formula:
        weights = [term.as_coeff_Mul()[0] for term in zero.as_ordered_terms()]
        constant, rest = zero.as_coeff_Add()
        long = self.digits and max(map(abs, weights)) > _LONG_WEIGHT
        scale = weights[0] if long or not rest.is_Add else 1
        return self.equal(self.polynomial(rest / scale), [self.number(-constant / scale)])

    def equal(self, left: Formula, right: Formula) -> Formula:
        """In LaTeX, one sign of approximation stands for the marks on all the numbers."""
        sign = r"\approx" if _ROUNDED in "".join(left + right) else "="
        return [x.replace(_ROUNDED, "") for x in (*left, f"{sign} {right[0]}", *right[1:])]

    def equations(self, zeros: tuple[SympyExpression, ...]) -> Formula:
        room, terms = _LATEX_ROOM if self.tex else _TEXT_ROOM, sum(len(x.args) for x in zeros)
        if terms < room:
            pieces = [x for zero in zeros for x in (self.words("and"), *self.equation(zero))][1:]
            if len(" ".join(pieces)) <= room or terms <= 2:
                return pieces
        if zeros[1:]:
            return [self.words(f"{len(zeros)} polynomials, with {terms} terms in all, are 0")]
        return [self.words(f"a polynomial of {terms} terms is 0")]

    def case(self, found: Audit, failure: Failure) -> Formula:
        _, zeros, near = failure
        if found.symbols[1:] or zeros[0].as_coeff_Add()[1].as_coeff_Mul()[1].is_Symbol:
            return self.equations(zeros)
        if not near:
            return [*self.equations(zeros), self.words("(no real solution)")]
        values = [f"{self.number(x, exact=False)}," for x in near]
        name = self.monomial(found.symbols[0])
        return [*self.equal([name], values), self.words("at which"), *self.equations(zeros)]

    def matrices(self, plant: Family | Model) -> Iterator[str]:
        from sympy import Matrix

        named = {"A": plant.A, "B": plant.B, "C": plant.C, "D": plant.D, "x_0": Matrix(plant.x0)}
        for name, matrix in named.items():
            rows = [[" ".join(self.polynomial(x)) for x in row] for row in matrix.tolist()]
            if not self.tex:
                yield f"{name.replace('_', '')} = [{'; '.join(map(', '.join, rows))}]"
            elif 0 not in matrix.shape:
                body, columns = r" \\ ".join(map(" & ".join, rows)), "c" * matrix.cols
                yield rf"{name} = \left[\begin{{array}}{{{columns}}}{body}\end{{array}}\right]"


def _headline(found: Audit) -> str:
    verdict = "undecided" if found.sufficient is None else "not sufficient"
    if found.sufficient:
        scope = "every value" if found.symbols else "this plant" if found.family else "every plant"
        verdict = f"sufficient for {scope}"
    if found.within:
        verdict += " from {} to {}".format(*map(number, found.within))
    sizes = f"m = {found.m}, p = {found.p}, L = {found.max_lag}, N = {found.max_states}"
    return f"{verdict}: {count(found.samples, 'sample')}, {sizes}"


def _is_poor(found: Audit) -> bool:
    """Whether the input fails outright, and not only at some values."""
    return bool(found.plant) or (found.condition == 0 and found.failures[0][0] == "input")


def _findings(found: Audit, style: _Style) -> Iterator[str | Formula | Model]:
    """Sentences, which hold none of the user's text, and what they introduce."""
    if not found.family or _is_poor(found):
        enough = found.excitation_order == found.required_order
        yield (
            f"Order of excitation {'at least ' if enough else ''}{found.excitation_order} (needs "
            f"{found.required_order}), samples {found.samples} (needs {found.required_samples})."
        )
    if found.plant and is_readable(found.plant):
        yield "This minimal plant, from this initial state, is not determined by its data:"
        yield found.plant
    elif found.plant:
        yield f"A minimal plant with {count(found.plant.system.n, 'state')} defeats the input."
    elif not found.failures:
        which = "the plant" if found.family else "any minimal plant in the bounds, from any start"
        yield f"Exact data will determine {which}."
    elif found.condition == 0:
        yield _CAUSES[found.failures[0][0]] + (" at every value." if found.symbols else ".")
    else:
        for i, cause in enumerate(dict.fromkeys(cause for cause, _, _ in found.failures)):
            cases = [failure for failure in found.failures if failure[0] == cause]
            opening = f"Otherwise, {_CAUSES[cause].lower()}" if i else _CAUSES[cause]
            yield opening + (" where" if found.exact else " at most where")
            for j, case in enumerate(cases[:_SHOWN_CASES]):
                yield [*([style.words("or")] if j else []), *style.case(found, case)]
            if cases[_SHOWN_CASES:]:
                yield f"and in {count(len(cases) - _SHOWN_CASES, 'more case')}."
        yield _conclusion(found)


def _conclusion(found: Audit) -> str:
    if found.sufficient:
        return f"No {'value in the range' if found.within else 'real value'} is an exception."
    rest = "Everywhere else, exact data will determine the plant."
    if found.within:
        low, high = found.within
        inside = sum(low <= x <= high for _, _, near in found.failures for x in near)
        return f"The range, with its ends, holds {count(inside, 'exception')}. {rest}"
    return f"{rest} Whether any real values fail is open." if found.sufficient is None else rest


def _next_step(found: Audit) -> str:
    online = f"or choose them online with {either(shell='`exactid next`', python='run_experiment')}"
    if _is_poor(found) and found.family:
        return f"Change or add samples, {online}."
    if _is_poor(found):
        length = count(found.required_samples, "sample")
        return f"Plan {length} or more that reach order {found.required_order}, {online}."
    if found.family and found.condition == 0:
        if found.failures[0][0] == "not_minimal":
            return "Remove the states that no input moves or no output shows."
        bounds = f"{option(max_lag=None)} and {option(max_states=None)}"
        return f"{bounds} of {found.family.A.rows}, its number of states, will admit it."
    if found.symbols:
        return "A family has no certificate; put numbers for its symbols to certify one plant."
    return f"{either(shell='--certificate', python='write_certificate')} writes a proof."


@text.register
def _audit(found: Audit) -> str:
    lines = with_cautions(fill(_headline(found)), found.cautions)
    for item in _findings(found, _Style(tex=False)):
        if isinstance(item, list):
            lines.append(fill_formula(" ".join(item)))
        else:
            lines.append(fill(item) if isinstance(item, str) else f"\n{item}\n")
    if re.search("~|terms|more case|defeats", "".join(lines)):
        plant = either(shell="-o", python=".plant")
        whole = plant if found.plant else either(shell="--json", python=".condition")
        lines.append(f"{whole} gives the exact, full result.")
    return "\n".join([*lines, fill(_next_step(found))])


@latex.register
def _notebook(found: Audit) -> str:
    lines = typeset.paragraph(_headline(found))
    lines += [line for caution in found.cautions for line in typeset.paragraph(f"! {caution}")]
    for item in _findings(found, _Style(tex=True)):
        if isinstance(item, list):
            pieces = [piece.replace(r"\allowbreak", "") for piece in item]
            widths = [len(re.sub(r"\\[a-z,]+|[{}^_]", "", piece)) + 1 for piece in pieces]
            rows = typeset.fit(widths, typeset.NOTEBOOK_WIDTH - 8)
            lines += [r"\qquad {}" + " ".join(pieces[i] for i in row) for row in rows]
        else:
            lines += typeset.paragraph(item) if isinstance(item, str) else model_lines(item._exact)
    return typeset.display(*lines, *typeset.paragraph(_next_step(found)))


text.register(Family, lambda family: "\n".join(_Style(tex=False).matrices(family)))
latex.register(Family, lambda family: typeset.display(*_Style(tex=True).matrices(family)))


def audit_latex(found: Audit, digits: int | None = None) -> str:
    """A fragment that needs only amsmath. With ``digits``, long numbers are rounded and marked."""
    style = _Style(True, None if digits is None else to_count(digits, "digits", 1, _MOST_DIGITS))
    formula = r"\w = \d+|(?<= )~?-?[0-9][-+0-9.e/]*"
    opening = re.sub(formula, lambda match: f"${number_latex(match[0])}$", _headline(found))
    parts = [f"\\emph{{Audit of the input.}} {opening[0].upper()}{opening[1:]}."]
    for item in _findings(found, style):
        if isinstance(item, str):
            parts.append(item)
        else:
            pieces = style.matrices(item) if isinstance(item, Model) else [" ".join(item)]
            body = r", \quad ".join(f"${piece}$" for piece in pieces)
            parts.append(rf"\begin{{quote}}\raggedright {body}\end{{quote}}")
    return "\n".join(parts) + "\n"
