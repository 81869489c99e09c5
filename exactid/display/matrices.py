"""Matrices as text and as LaTeX, through SymPy, which is imported on first use."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..rational.matrices import Matrix, entries, from_entries, rows_of, take
from ..rational.symbolic import SympyExpression, SympyMatrix, grid, number, symbol
from ..support.sentences import Math
from . import formulas, layout, words
from .blocks import Matrices
from .layout import Piece

SHOWN = 12  # Outside a paper, a matrix with more rows or columns is abbreviated.
_CORNER = 6  # rows and columns of one that is
_MOST_ROWS, _MOST_PARTS = 16, 4  # A paper leaves a larger matrix to ``elsewhere``.


class TypeArea(NamedTuple):
    """Where matrices are typeset: the room and the gap between columns, in points."""

    room: float
    gap: float
    whole: bool  # No matrix is abbreviated.
    smaller: float = 1  # A smaller font takes this share of the room.


def _named(block: Matrices) -> Iterator[tuple[Math, Matrix, bool]]:
    """The name and the value of each matrix, and whether it is rounded already."""
    for name, value in block.named.items():
        label = name if isinstance(name, Math) else formulas.symbol(name)
        yield label, value, name in block.rounded


def _columns(value: Matrix, columns: range) -> Matrix:
    return take(value, range(value.nrows()), columns)


def _text_widths(value: Matrix, digits: int | None) -> list[int]:
    """The characters that each column takes in a terminal, with the gap to the next."""
    write = words.plain if digits else words.number
    return [2 + max(words.width(write(x)) for x in column) for column in zip(*rows_of(value))]


def latex_widths(value: Matrix, gap: float) -> list[float]:
    """The points that each column takes, with the gap to the next."""
    widths = ([layout.width(formulas.unmarked(x).latex) for x in row] for row in rows_of(value))
    return [gap + max(column) for column in zip(*widths)]


def _corner(value: Matrix) -> Matrix:
    """The top left of a large matrix, or all of a small one."""
    height, width = (size if size <= SHOWN else _CORNER for size in (value.nrows(), value.ncols()))
    corner = take(value, range(height), range(width))
    if width == value.ncols() or not height:
        return corner
    return _columns(corner, layout.packed(_text_widths(corner, None), words.LINE_WIDTH - 16)[0])


def _with_dots(shown: Matrix, whole: Matrix) -> SympyMatrix:
    """What is shown, with dots where the ``whole`` goes on."""
    height, width = shown.nrows(), shown.ncols()
    right, below = width < whole.ncols(), height < whole.nrows()
    cells = [
        number(shown[i, j]) if i < height and j < width else symbol("...")
        for i, j in product(range(height + below), range(width + right))
    ]
    return grid(height + below, width + right, cells)


def rounded_matrix(value: Matrix, digits: int | None) -> Matrix:
    """The matrix rounded as ``words.short`` rounds its entries."""
    return from_entries(value.nrows(), value.ncols(), list(words.short(entries(value), digits)))


def _columns_note(part: range) -> str:
    return f" (columns {part[0] + 1} to {part[-1] + 1})" if part[1:] else f" (column {part[0] + 1})"


def as_text(block: Matrices) -> str:
    """``A = [...]  B = [...]`` for a terminal. With digits, ~ marks whole matrices."""
    from .printers import side_by_side

    labelled = {}
    for name, whole, is_rounded in _named(block):
        corner = _corner(whole)
        shown = rounded_matrix(corner, block.digits) if block.digits else corner
        relation = formulas.relation(is_rounded or shown != corner)
        widths = _text_widths(shown, block.digits)
        if sum(widths) + 8 <= words.LINE_WIDTH:
            labelled[f"{name} {relation} "] = _with_dots(shown, whole)
            continue
        for columns in layout.packed(widths, words.LINE_WIDTH - 22):
            part = _columns(shown, columns)
            labelled[f"{name}{_columns_note(columns)} {relation} "] = _with_dots(part, part)
    return side_by_side(labelled, words.plain if block.digits else words.number)


def _array(shown: Matrix, whole: Matrix) -> str:
    """What is shown of a matrix, in brackets, as LaTeX."""
    from .printers import Latex

    body: str = Latex({"mat_str": "array"}).doprint(_with_dots(shown, whole))
    return body.replace(r"\\", r"\\[4pt] " if r"\frac" in body else r"\\ ")  # They would touch.


def _pieces(
    name: Math, whole: Matrix, is_rounded: bool, block: Matrices, area: TypeArea
) -> list[Piece]:
    """``A = [...]``: in a smaller font if it is too wide, and in parts if it still is."""
    height, length = whole.nrows(), whole.ncols()
    start = layout.width(name.latex + "=") + layout.BRACKETS
    if 0 in (height, length):
        return [Piece(f"{name.latex} = 0_{{{height},{length}}}", start + 20)]
    pointer = rf"{name.latex}\text{{ (${height} \times {length}$, in {block.elsewhere})}}"
    if block.elsewhere and (height > _MOST_ROWS or length * area.gap > _MOST_PARTS * area.room):
        return [Piece(pointer, layout.width(pointer))]
    corner = whole if area.whole or block.whole else _corner(whole)
    shown = rounded_matrix(corner, block.digits)
    relation = formulas.relation(is_rounded or shown != corner).latex
    widths = latex_widths(shown, area.gap)
    entire = f"{name.latex} {relation} {_array(shown, whole)}"
    if start + sum(widths) <= area.room:
        return [Piece(entire, start + sum(widths))]

    def small(latex: str) -> Piece:
        shrunk = rf"\mbox{{\footnotesize${latex}$}}"
        return Piece(shrunk if area.smaller < 1 else latex, area.room)

    # The gaps keep their size in a smaller font.
    widths = [area.gap + (width - area.gap) * area.smaller for width in widths]
    if start + sum(widths) <= area.room:
        return [small(entire)]
    parts = layout.packed(widths, area.room - start - layout.width("(:,10{:}12)"))
    if block.elsewhere and len(parts) > _MOST_PARTS:
        return [Piece(pointer, layout.width(pointer))]
    pieces = []
    for columns in parts:
        part = _columns(shown, columns)
        span = f"{columns[0] + 1}" + (f"{{:}}{columns[-1] + 1}" if columns[1:] else "")
        body = _array(part, part if corner == whole else whole)
        pieces.append(small(f"{name.latex}({{:}},{span}) {relation} {body}"))
    return pieces


def as_latex(block: Matrices, area: TypeArea) -> list[str]:
    """``A = [...], B = [...]`` as lines of math that fit the area.

    A part of a matrix is named as MATLAB would name it: A(:,1:3) is its first three columns.
    """
    pieces = [piece for named in _named(block) for piece in _pieces(*named, block, area)]
    return layout.in_lines(pieces, area.room)


def inline(value: SympyExpression, digits: int | None = None) -> str:
    """A SymPy expression on one line of text. With ``digits``, numbers are rounded unmarked."""
    from .printers import Inline

    printer = Inline()
    if digits:
        printer.write = lambda x: words.plain(*words.short((x,), digits))
    return str(printer.doprint(value))
