"""Blocks as plain text, for a terminal and for ``str``."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from ..reports.advice.cautions import Caution
from ..support.sentences import plain_text, sentence
from . import matrices
from .blocks import Block, Formula, Heading, Headline, Matrices, NextStep, Paragraph, Table
from .words import LINE_WIDTH, count, fill

_INDENT = "  "


def render(blocks: Iterable[Block]) -> str:
    """The blocks, each from the start of a line."""
    listed = list(blocks)
    cautions = sum(isinstance(block, Caution) for block in listed)
    return "\n".join(_rendered(block, cautions) for block in listed)


def _rendered(block: Block, cautions: int) -> str:
    """One block as text. A headline also counts the ``cautions``."""
    match block:
        case Headline(title, details):
            line = ": ".join(filter(None, map(plain_text, (title, details))))
            return f"{line}; {count(cautions, 'caution')}" if cautions else line
        case Heading(text):
            return f"{plain_text(text)}:"
        case Caution():
            return _indented(f"! {plain_text(sentence(block))}").lstrip()
        case Paragraph(text, indented=True):
            return _indented(plain_text(text))
        case Paragraph(text) | NextStep(text):
            return fill(plain_text(text))
        case Formula():
            return _formula(block)
        case Matrices():
            return matrices.as_text(block)
        case Table():
            return _table(block)
    return ""


def _indented(text: str) -> str:
    return textwrap.indent(fill(text, LINE_WIDTH - len(_INDENT)), _INDENT)


def _formula(block: Formula) -> str:
    """The formula, with its lines broken between terms only."""
    indent = _INDENT if block.indented else ""
    first, *rest = (term.text for term in block.terms)
    lines = [indent + first]
    for term in rest:
        if len(lines[-1]) + 1 + len(term) <= LINE_WIDTH:
            lines[-1] += f" {term}"
        else:
            lines.append(f"{indent}    {term}")
    return "\n".join(lines)


def _table(block: Table) -> str:
    rows = [list(map(plain_text, row)) for row in (block.head, *block.rows)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
