"""Matrices and expressions as text and as LaTeX, through SymPy, which is imported on first use."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, product
from typing import TypeAlias

from ..rational.matrices import Matrix, entries, from_entries, rows_of, take
from ..rational.numbers import Number, format_number
from ..rational.symbolic import SympyExpression, SympyMatrix, grid, number, symbol
from . import words

Named: TypeAlias = dict[str, Matrix]

PAGE_WIDTH = 68  # digits that fit across an article's page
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
_BEFORE_TERM = r"(?<=,) |(?<!\(t) (?=[-+] )"  # and not within u1(t + 1)
_MARKS = f"([{re.escape(''.join(_SPECIAL))}])"


def _shown(size: int) -> int:
    return size if size <= SHOWN else 6


def _shown_columns(value: Matrix) -> int:
    if value.ncols() <= SHOWN or not value.nrows():
        return _shown(value.ncols())
    corner = take(value, range(_shown(value.nrows())), range(_shown(value.ncols())))
    return len(fit(column_widths(corner), NOTEBOOK_WIDTH - 16)[0])


def _corner(value: Matrix) -> Matrix:
    return take(value, range(_shown(value.nrows())), range(_shown_columns(value)))


def _abridged(shown: Matrix, whole: Matrix) -> SympyMatrix:
    """With dots where the ``whole`` goes on."""
    height, width = shown.nrows(), shown.ncols()
    right, below = width < whole.ncols(), height < whole.nrows()
    cells = [
        number(shown[i, j]) if i < height and j < width else symbol("...")
        for i, j in product(range(height + below), range(width + right))
    ]
    return grid(height + below, width + right, cells)


def _short(value: Matrix, digits: int | None) -> Matrix:
    return from_entries(value.nrows(), value.ncols(), list(words.short(entries(value), digits)))


def fit(widths: Sequence[int], room: int) -> list[range]:
    """Items of these widths in lines, each as full as the room allows."""
    lines: list[range] = []
    for i in range(len(widths)):
        if lines and sum(widths[lines[-1].start : i + 1]) <= room:
            lines[-1] = range(lines[-1].start, i + 1)
        else:
            lines.append(range(i, i + 1))
    return lines


def column_widths(value: Matrix, write: Callable[[Number], str] = words.number) -> list[int]:
    """In characters, with the gap to the next column."""
    return [2 + max(words.width(write(x)) for x in column) for column in zip(*rows_of(value))]


def _parts(value: Matrix, widths: list[int], room: int) -> Iterator[tuple[str, Matrix]]:
    """A matrix that is too wide comes in parts, each with a note of its columns."""
    if sum(widths) + 8 <= room:
        yield "", value
        return
    for part in fit(widths, room - 22):
        columns = f"s {part[0] + 1} to {part[-1] + 1}" if part[1:] else f" {part[0] + 1}"
        yield f" (column{columns})", take(value, range(value.nrows()), part)


def inline(value: SympyExpression, digits: int | None = None) -> str:
    """With ``digits``, numbers are rounded and not marked."""
    from .printers import Inline

    printer = Inline()
    if digits:
        printer.write = lambda x: words.plain(*words.short((x,), digits))
    return str(printer.doprint(value))


def pretty(named: Named, digits: int | None = None, altered: Collection[str] = ()) -> str:
    """``A = [...]  B = [...]`` for a terminal. With ``digits``, ~ marks whole matrices."""
    from .printers import side_by_side

    blocks, write = {}, words.plain if digits else words.number
    for name, whole in named.items():
        corner = _corner(whole)
        shown = _short(corner, digits) if digits else corner
        relation = "~" if shown != corner or name in altered else "="
        for note, part in _parts(shown, column_widths(shown, write), words.LINE_WIDTH):
            blocks[f"{name}{note} {relation} "] = _abridged(part, part if note else whole)
    return side_by_side(blocks, write)


def _matrix_latex(shown: Matrix, whole: Matrix) -> str:
    from .printers import Latex

    body: str = Latex({"mat_str": "array"}).doprint(_abridged(shown, whole))
    return body.replace(r"\\", r"\\[4pt] " if r"\frac" in body else r"\\ ")  # They would touch.


def pieces(
    name: str, whole: Matrix, digits: int | None, *, altered: bool = False, page: bool = False
) -> list[tuple[str, int]]:
    """``A = [...]`` as LaTeX with its width, in parts if need be. A ``page`` gets every entry."""
    if 0 in (whole.nrows(), whole.ncols()):
        return [(f"{name} = 0_{{{whole.nrows()},{whole.ncols()}}}", 12)]
    corner = whole if page else _corner(whole)
    shown, found = _short(corner, digits), []
    relation = r"\approx" if shown != corner or altered else "="
    room = PAGE_WIDTH if page else NOTEBOOK_WIDTH
    for note, part in _parts(shown, column_widths(shown, words.plain), room):
        body = _matrix_latex(part, part if note and corner == whole else whole)
        label = rf"{name}\text{{{note}}}" if note else name
        width = 7 + len(re.sub(r"[{}^_]", "", name) + note) + sum(column_widths(part, words.plain))
        found.append((f"{label} {relation} {body}", width))
    return found


def packed(found: Sequence[tuple[str, int]], room: int) -> list[str]:
    lines = fit([width for _, width in found], room)
    return [r",\quad ".join(found[i][0] for i in line) for line in lines]


def named_lines(
    named: Named, digits: int | None = None, altered: Collection[str] = (), *, page: bool = False
) -> list[str]:
    """``A = [...], B = [...]`` as lines for ``display``, or for ``gather`` on a ``page``."""
    found = (pieces(x, M, digits, altered=x in altered, page=page) for x, M in named.items())
    return packed(list(chain(*found)), PAGE_WIDTH if page else NOTEBOOK_WIDTH)


def gather(lines: Sequence[str]) -> str:
    """A page may break between the lines."""
    return "\\begin{gather*}\n" + " \\displaybreak[2]\\\\\n".join(lines) + "\n\\end{gather*}"


def broken(formula: str) -> str:
    """Our own plain formula as a line for ``display``, broken before its terms."""
    terms = re.split(_BEFORE_TERM, formula)
    lines = fit([words.width(term) + 1 for term in terms], NOTEBOOK_WIDTH - 14)
    body = (words.formula_latex(" ".join(terms[i] for i in line)) for line in lines)
    return r"\\ &\qquad ".join(body).replace(", ", r",\; ")


def flowing(formulas: Iterable[str]) -> str:
    """Our own plain formulas, which TeX breaks before their terms to fit any column."""
    lines = []
    for formula in formulas:
        terms = re.split(_BEFORE_TERM, formula)
        body = r"}\allowbreak{{}".join(map(words.formula_latex, terms)).replace(",}", r",\;}")
        lines.append(rf"\hangindent=2em ${{{body}}}$")
    return "\\begin{flushleft}\n" + "\n\n".join(lines) + "\n\\end{flushleft}"


def sentence(text: str) -> str:
    """Plain text for the body of a paper."""
    marked = re.sub(
        _MARKS, lambda mark: f"${_SPECIAL[mark[0]]}$" if mark[0] != "-" else "-{}", text
    )
    marked = re.sub(r"`([^`]*)`", r"\\texttt{\1}", re.sub(r'"([^"]*)"', r'\\texttt{"\1"}', marked))
    return for_amsmath(marked.replace("|", "$|$"))


def for_amsmath(formula: str) -> str:
    """Without the commands that only notebooks know."""
    return formula.replace(r"\lt}", "<}").replace(r"\gt}", ">}").replace(r"\mathbb", r"\mathbf")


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

    lines = words.fill(text, NOTEBOOK_WIDTH).splitlines()
    return ["".join(map(piece, filter(None, re.split(_MARKS, line)))) for line in lines]


def display(*lines: str) -> str:
    """What a notebook typesets for a value."""
    return r"$\displaystyle\begin{aligned}&" + r"\\[3pt] &".join(lines) + r"\end{aligned}$"


def undelimited(view: str) -> str:
    """What ``display`` wrote, for the math mode of a paper."""
    return for_amsmath(view.removeprefix(r"$\displaystyle").removesuffix("$"))
