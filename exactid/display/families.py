"""Families of plants, and polynomial equations in their symbols."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain

from ..audits.family import Family
from ..rational.numbers import Number, to_number
from ..rational.symbolic import SympyExpression, SympyMatrix
from ..support.sentences import Math
from . import escaping, formulas, layout, words
from .blocks import Block, Formula, Paragraph, Prose, View, blocks

_LETTERS = {escaping.greek(x): x for x in map(chr, range(ord("Γ"), ord("ω") + 1))}
_GREEK = {*filter(None, _LETTERS), r"\varepsilon", r"\varphi", r"\vartheta", r"\varrho", r"\ell"}
_WORD = r"\\?[^\W\d_]+"
_NAME = re.compile(
    rf"(?:\\(?P<accent>hat|bar|tilde|dot)\{{(?P<accented>{_WORD})\}}|(?P<stem>{_WORD}))"
    r"(?P<number>[0-9]*)(?:_(?:\{(?P<braced>[\w\\,]+)\}|(?P<index>[\w\\]+)))?"
)
_LONG_COEFFICIENT = 10**6  # Past this, an equation is divided by its first coefficient.
_GAP = 6  # points between columns


def _word_latex(word: str) -> str:
    """A Greek letter, however it is written, or Latin letters or digits; else nothing."""
    command = escaping.greek(word) or "\\" + word.removeprefix("\\")
    if command in _GREEK:
        return command
    if re.fullmatch("[A-Za-z]{2,}", word):
        return rf"\mathit{{{word}}}"
    return word if re.fullmatch("[A-Za-z0-9]+", word) else ""


def symbol(name: str) -> Math:
    r"""A symbol. Its name is the user's text, so only what is known to be harmless is typeset.

    >>> [symbol(name).latex for name in (r"\alpha_{1}", "τ2", "x1_2", r"\input")]
    ['\\alpha_{1}', '\\tau_{2}', 'x_{1,2}', '{{\\backslash}\\text{input}}']
    """
    text = re.sub(r"\\[A-Za-z]+", lambda command: _LETTERS.get(command[0], command[0]), name)
    if parts := _NAME.fullmatch(unicodedata.normalize("NFKC", name)):
        subscript = f"{parts['number']},{parts['braced'] or parts['index'] or ''}"
        stem = _word_latex(parts["stem"] or parts["accented"])
        lower = [_word_latex(index) for index in re.findall("[^_,]+", subscript)]
        if stem and all(lower):
            stem = f"\\{parts['accent']}{{{stem}}}" if parts["accent"] else stem
            return Math(text, f"{stem}_{{{','.join(lower)}}}" if lower else stem)
    return Math(text, f"{{{escaping.in_math_mode(name, notebook=False)}}}")


def _monomial(value: SympyExpression) -> Math:
    """A product of powers of symbols; nothing for 1."""
    powers = (factor.as_base_exp() for factor in value.as_ordered_factors() if factor != 1)
    return formulas.TIMES.join(
        symbol(base.name) + (Math(f"**{power}", f"^{{{power}}}") if power > 1 else "")
        for base, power in powers
    )


def _terms(polynomial: SympyExpression) -> list[tuple[Number, Math]]:
    """Each coefficient and its monomial, the highest first."""
    products = (term.as_coeff_Mul() for term in polynomial.as_ordered_terms() if term != 0)
    return [(to_number(coefficient), _monomial(monomial)) for coefficient, monomial in products]


def _written(terms: Sequence[tuple[Number, Math]], digits: int | None) -> tuple[list[Math], bool]:
    """The signed terms of a sum, and whether any is rounded."""
    exact = tuple(coefficient for coefficient, _ in terms)
    shown = words.short(exact, digits)
    return formulas.signed_terms(zip(shown, (monomial for _, monomial in terms))), shown != exact


def equation(zero: SympyExpression, digits: int | None) -> list[Math]:
    """The terms of ``zero = 0``, with its constant on the right."""
    constant, rest = zero.as_coeff_Add()
    terms, right = _terms(rest), -to_number(constant)
    numbers = (*(coefficient for coefficient, _ in terms), right)
    is_long = max(map(abs, numbers)) > _LONG_COEFFICIENT or words.short(numbers, digits) != numbers
    scale = numbers[0] if is_long or len(terms) == 1 else 1
    left, is_rounded = _written([(c / scale, monomial) for c, monomial in terms], digits)
    (value,), also_rounded = _written([(right / scale, formulas.NOTHING)], digits)
    return [*left, formulas.relation(is_rounded or also_rounded) + " " + value]


def _cells(matrix: SympyMatrix, digits: int | None) -> tuple[list[list[list[Math]]], Math]:
    """The terms of each entry, row by row, and the sign that relates them to the matrix."""
    rows = [[_written(_terms(entry), digits) for entry in row] for row in matrix.tolist()]
    is_rounded = any(rounded for row in rows for _, rounded in row)
    return [[terms for terms, _ in row] for row in rows], formulas.relation(is_rounded)


def _array(cells: list[list[list[Math]]]) -> tuple[Math, float]:
    """A matrix in brackets, and its width in points."""
    rows = [[formulas.math(" ").join(terms) for terms in row] for row in cells]
    widths = [_GAP + max(layout.width(entry.latex) for entry in column) for column in zip(*rows)]
    lines = [Math(", ", " & ").join(row) for row in rows]
    below = r"\\[4pt] " if any(r"\frac" in line.latex for line in lines) else r"\\ "
    body = Math("; ", below).join(lines)
    array = rf"\left[\begin{{array}}{{{'c' * len(widths)}}}{body.latex}\end{{array}}\right]"
    return Math(f"[{body.text}]", array), layout.BRACKETS + sum(widths)


def _row_by_row(name: Math, sign: Math, cells: list[list[list[Math]]]) -> Iterator[Formula]:
    """A matrix that is too wide for a column, as rows that may break anywhere."""
    for i, row in enumerate(cells, 1):
        ends = [","] * (len(row) - 1) + [")"]
        punctuated = ((*terms, last + end) for (*terms, last), end in zip(row, ends))
        first, *rest = chain.from_iterable(punctuated)
        yield Formula([name + f"({i},{{:}}) " + sign + " (" + first, *rest])


def family_matrices(family: Family, view: View) -> Iterator[Block]:
    """A, B, C, D and x0, which has a column for each run that has its own."""
    starts = family.x0.hstack(*family.initial_states)
    named = {"A": family.A, "B": family.B, "C": family.C, "D": family.D, "x0": starts}
    short: list[layout.Piece] = []
    wide: list[Formula] = []
    for name, matrix in named.items():
        if 0 in matrix.shape and not view.terminal:
            continue
        cells, sign = _cells(matrix, view.digits)
        label, (array, width) = formulas.symbol(name), _array(cells)
        whole, width = label + " " + sign + " " + array, width + layout.width(label.latex + "=")
        if not view.paper:
            yield Formula([whole], indented=False)
        elif width <= layout.COLUMN_WIDTH:
            short.append(layout.Piece(whole.latex, width))
        else:
            wide += _row_by_row(label, sign, cells)
    yield from wide
    if short:
        body = ",\\\\\n".join(layout.in_lines(short, layout.COLUMN_WIDTH))
        yield Prose(f"\\begin{{gather*}}\n{body}.\n\\end{{gather*}}")
    if (runs := starts.cols) > 1:
        yield Paragraph(("Here ", formulas.symbol("x0"), f" has a column for each of {runs} runs."))


blocks.register(Family, family_matrices)
