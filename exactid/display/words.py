"""Numbers, paragraphs and tables in plain text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

from ..rational.numbers import Vector, format_vector

LINE_WIDTH = 88


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def shorten(text: str) -> str:
    """Cut every long run of digits down to its ends and its length."""
    return re.sub(
        r"[0-9]{41,}", lambda run: f"{run[0][:8]}...{run[0][-4:]}[{len(run[0])} digits]", text
    )


def point(values: Vector) -> str:
    """A vector for a person to read: ``(1, -0.5)``."""
    return "(" + shorten(", ".join(format_vector(values))) + ")"


def fill(text: str) -> str:
    """Wrap a paragraph, but keep short formulas and flags on one line."""
    glued = text.replace(" = ", "\0=\0").replace(" + ", "\0+\0")
    glued = glued.replace("-L ", "-L\0").replace(" -N ", "\0-N\0")
    return textwrap.fill(glued, LINE_WIDTH, break_on_hyphens=False).replace("\0", " ")


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
