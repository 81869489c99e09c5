"""How wide things are when typeset, and how they are packed into lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

# In points of a 10 pt font. Control journals print columns of about 252; the two-column
# article class has 229. A notebook's width is under 700 pixels.
COLUMN_WIDTH, NOTEBOOK_WIDTH = 228, 440
FOOTNOTE_SCALE = 0.85  # of \footnotesize
BRACKETS = 14  # of a matrix
_BETWEEN = 15  # two formulas on one line
_SCRIPT_SCALE = 0.8

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\?.")
_WIDTHS = {
    **dict.fromkeys("0123456789", 5.0),
    **dict.fromkeys([*".,:;|ijlI", r"\cdot", r"\;", r"\ "], 2.8),
    **dict.fromkeys("()[]ftr", 3.9),
    **dict.fromkeys([*"=<>", r"\approx", r"\leq", r"\geq", r"\to", r"\in", r"\ldots"], 13.4),
    **dict.fromkeys(["+", r"\pm", r"\times", r"\cdots"], 12.3),
    **dict.fromkeys([*"{}$", r"\text", r"\mathrm", r"\mathbf", r"\mathbb", r"\operatorname"], 0.0),
    **dict.fromkeys([r"\mathit", r"\texttt", r"\allowbreak", r"\left", r"\right", r"\big"], 0.0),
    **{" ": 1.5, r"\,": 1.7, "-": 8.5, "m": 8.8, r"\quad": 10.0, r"\min": 16.7},
}


def width(latex: str) -> float:
    r"""About how many points wide a line of LaTeX is. It errs on the wide side.

    >>> width("0.25"), width(r"\frac{1}{25}")
    (17.8, 12.4)
    """
    tokens = _TOKEN.findall(latex)[::-1]

    def next_width() -> float:
        token = tokens.pop() if tokens else "}"
        if token == "{":
            total = 0.0
            while tokens and tokens[-1] != "}":
                total += next_width()
            return total + next_width()
        if token in ("^", "_"):
            return _SCRIPT_SCALE * next_width()
        if token == r"\frac":
            return max(next_width(), next_width()) + 2.4
        return _WIDTHS.get(token, 5.6 if token.islower() and len(token) == 1 else 8.5)

    total = 0.0
    while tokens:
        total += next_width()
    return round(total, 1)


def packed(widths: Sequence[float], room: float) -> list[range]:
    """The indices of items with these widths, in lines that are each as full as the room allows.

    >>> packed([3, 3, 3, 9], 7)
    [range(0, 2), range(2, 3), range(3, 4)]
    """
    lines: list[range] = []
    used = 0.0
    for i, size in enumerate(widths):
        if lines and used + size <= room:
            lines[-1], used = range(lines[-1].start, i + 1), used + size
        else:
            lines.append(range(i, i + 1))
            used = size
    return lines


class Piece(NamedTuple):
    """A formula that is not to be broken, with its width in points."""

    latex: str
    width: float


def in_lines(pieces: Sequence[Piece], room: float) -> list[str]:
    """The pieces side by side with commas between them, in lines that fit the room."""
    lines = packed([piece.width + _BETWEEN for piece in pieces], room + _BETWEEN)
    return [r",\quad ".join(pieces[i].latex for i in line) for line in lines]
