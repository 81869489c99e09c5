"""Blocks as one formula: typeset by a notebook, or put in math mode by ``sympy.latex``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ..reports.advice.cautions import Caution
from ..support.sentences import Math, Text, joined, plain_text, sentence, spans
from . import escaping, layout, matrices
from .blocks import Block, Formula, Heading, Headline, Matrices, NextStep, Paragraph, Table
from .words import LINE_WIDTH, count

TYPE_AREA = matrices.TypeArea(layout.NOTEBOOK_WIDTH, gap=10, whole=False)
_SHOWN_ROWS = 30
_CONTINUED = r"\\ &\qquad "


def render(blocks: Iterable[Block]) -> str:
    """What ``_repr_latex_`` returns; empty if there are no blocks."""
    lines = list(_Renderer(list(blocks), notebook=True).lines())
    return rf"$\displaystyle{_aligned(lines)}$" if lines else ""


def render_formula(blocks: Iterable[Block]) -> str:
    """The blocks for a manuscript: with no delimiters, no next steps and no entry left out."""
    kept = [block for block in blocks if not isinstance(block, NextStep)]
    return escaping.for_amsmath(_aligned(list(_Renderer(kept, notebook=False).lines())))


def _aligned(lines: list[str]) -> str:
    return r"\begin{aligned}&" + r"\\[3pt] &".join(lines) + r"\end{aligned}"


class _Renderer:
    """Turns blocks into lines of math: for a notebook, which abridges, or else for pdflatex."""

    def __init__(self, blocks: Sequence[Block], notebook: bool) -> None:
        self.blocks, self.notebook = blocks, notebook

    def lines(self) -> Iterator[str]:
        for block in self.blocks:
            match block:
                case Headline():
                    yield from self._headline(block)
                case Heading(text):
                    yield self._inline(text, bold=True)
                case Caution():
                    yield from self._paragraph(("! ", sentence(block)))
                case Paragraph(text) | NextStep(text):
                    yield from self._paragraph(text)
                case Formula(terms):
                    widths = [layout.width(term.latex) for term in terms]
                    rows = layout.packed(widths, layout.NOTEBOOK_WIDTH - 20)
                    yield _CONTINUED.join(" ".join(terms[i].latex for i in row) for row in rows)
                case Matrices():
                    yield from matrices.as_latex(block, TYPE_AREA._replace(whole=not self.notebook))
                case Table():
                    yield self._table(block)

    def _inline(self, text: Text, bold: bool = False) -> str:
        pieces = []
        for is_math, run in groupby(spans(text), lambda span: isinstance(span, Math)):
            if is_math:
                pieces += [f"{{{span.latex}}}" for span in run if isinstance(span, Math)]
            else:
                words = escaping.in_math_mode(plain_text(list(run)), notebook=self.notebook)
                pieces.append(words.replace(r"\text{", r"\textbf{") if bold else words)
        return "".join(pieces)

    def _headline(self, block: Headline) -> Iterator[str]:
        cautions = sum(isinstance(other, Caution) for other in self.blocks)
        parts = [self._inline(block.title, bold=True)]
        fits = len(plain_text((block.title, block.details))) < LINE_WIDTH - 14
        if fits and plain_text(block.details):
            parts.append(self._inline(("(", block.details, ")")))
        if cautions:
            parts.append(self._inline(count(cautions, "caution"), bold=True))
        yield r"\quad ".join(parts)
        if not fits:
            yield from self._paragraph(block.details)

    def _paragraph(self, text: Text) -> Iterator[str]:
        """Lines that break at the spaces between words, and never inside a formula."""
        words: list[list[Text]] = [[]]
        for span in spans(text):
            first, *rest = [span] if isinstance(span, Math) else str(span).split(" ")
            words[-1].append(first)
            words += [[word] for word in rest]
        widths = [len(plain_text(word)) + 1 for word in words]
        for line in layout.packed(widths, LINE_WIDTH + 1) if plain_text(text) else ():
            yield self._inline(joined(" ", (words[i] for i in line)))

    def _table(self, block: Table) -> str:
        shown = block.rows[:_SHOWN_ROWS] if self.notebook else block.rows
        head, *body = (" & ".join(map(self._inline, row)) for row in (block.head, *shown))
        if len(shown) < len(block.rows):
            body.append(r"\vdots")
        start = rf"\begin{{array}}{{{block.align or 'l' * len(block.head)}}}"
        return start + head + r"\\ \hline " + r"\\ ".join(body) + r"\end{array}"
