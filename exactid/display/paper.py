"""Blocks as a LaTeX fragment that needs only amsmath, and fits a journal's column."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby

from ..reports.advice.cautions import Caution
from ..support.options import Action
from ..support.sentences import Math, Text, plain_text, sentence, spans
from . import escaping, layout, matrices
from .blocks import PROOF, Block, Formula, Gap, Heading, Headline, Matrices, Paragraph, Prose, Table

_GAP = 6  # points between the columns of a matrix or a table
TYPE_AREA = matrices.TypeArea(layout.COLUMN_WIDTH, _GAP, whole=True, smaller=layout.FOOTNOTE_SCALE)
_ROWS_TOGETHER = 40  # A table cannot break across columns, so a longer one comes in parts.
_SETTINGS = rf"\sloppy\allowdisplaybreaks\setlength{{\arraycolsep}}{{{_GAP // 2}pt}}"
_ROUNDED = (
    r"Numbers after $\approx$ are rounded for reading. The proof is about the exact ones, which "
    r"are in the certificate that \texttt{exactid} writes."
)


def render(blocks: Iterable[Block]) -> str:
    """The fragment. Its grave cautions come last, and its next steps are left out.

    A proof with rounded numbers ends with a remark on what that means.
    """
    listed = list(blocks)
    parts, cautions = _parts(listed), []
    for block in listed:
        if isinstance(block, Caution) and block._is_grave:
            cautions += _parts([Heading("Caution"), Paragraph(sentence(block))])
    if PROOF in listed and any(r"\approx" in part for part in parts + cautions):
        parts += ["", _ROUNDED]
    body = "\n".join(parts + cautions).strip()
    while "\n\n\n" in body:
        body = body.replace("\n\n\n", "\n\n")
    end = "" if body.endswith(r"\end{gather*}") else r"\par"
    lines = ["% Needs amsmath.", rf"\begingroup{_SETTINGS}", body, rf"{end}\endgroup", ""]
    return escaping.for_amsmath("\n".join(lines))


def _parts(blocks: Iterable[Block]) -> list[str]:
    """The LaTeX of the blocks, with neighbouring displays set together."""
    parts: list[str] = []
    for is_display, run in groupby(blocks, lambda block: isinstance(block, (Formula, Matrices))):
        alike = list(run)
        parts += _displays(alike) if is_display else chain(*map(_prose, alike))
    return parts


def inline(text: Text) -> str:
    """A text in LaTeX's text mode."""
    return "".join(map(_span, spans(text)))


def _span(span: str | Math | Action) -> str:
    if isinstance(span, Math):
        return f"${span.latex}$" if span.latex else ""
    if isinstance(span, str):
        return escaping.in_text_mode(span)
    return rf"\texttt{{{escaping.in_text_mode(str(span).strip('`'))}}}"


def _run_in(title: Text) -> str:
    """A bold start of a paragraph. Journals' classes would number a ``\\paragraph``."""
    words = inline(title)
    return f"\n\\smallskip\\noindent\\textbf{{{words[:1].upper()}{words[1:]}.}}"


def _prose(block: Block) -> Iterator[str]:
    """The lines of a block that is no formula and no matrix."""
    match block:
        case Headline(title, details):
            yield _run_in(title)
            if plain_text(details):
                yield f"{inline(details)}."
        case Heading(text):
            yield _run_in(text)
        case Paragraph(text, indented):
            yield f"\n{inline(text)}\n" if indented else inline(text)
        case Prose(latex):
            yield latex
        case Table():
            yield from _tables(block)
        case Gap():
            yield ""


def _displays(blocks: Sequence[Block]) -> Iterator[str]:
    """Centred lines; but a run of formulas with a long one flows, so that TeX can break it."""
    formulas = [block for block in blocks if isinstance(block, Formula)]
    all_short = all(layout.width(_whole(block)) <= layout.COLUMN_WIDTH for block in formulas)
    for flows, run in groupby(blocks, lambda block: isinstance(block, Formula) and not all_short):
        lines = []
        for block in run:
            if isinstance(block, Formula):
                lines.append(_breakable(block) if flows else _whole(block))
            elif isinstance(block, Matrices):
                lines.append(",\\\\\n".join(matrices.as_latex(block, TYPE_AREA)) + block.end)
        name, between = ("flushleft", "\n\n") if flows else ("gather*", "\\\\\n")
        yield f"\\begin{{{name}}}\n{between.join(lines)}\n\\end{{{name}}}"


def _whole(block: Formula) -> str:
    return " ".join(term.latex for term in block.terms) + block.end


def _breakable(block: Formula) -> str:
    """A formula that TeX may break between its terms, and inside one that is too long."""
    terms = []
    for i, term in enumerate(block.terms):
        latex = ("{}" if i else "") + term.latex  # With {}, a sign at either end keeps its space.
        fits = layout.width(latex) <= layout.COLUMN_WIDTH - 20
        terms.append(f"{{{latex}{{}}}}" if fits else latex.replace(r",\;", r",\;\allowbreak"))
    return r"\hangindent=2em $" + r"\allowbreak".join(terms) + f"{block.end}$"


def _tables(block: Table) -> Iterator[str]:
    """One table if it fits, in a smaller font if need be; or else several."""
    head, *rows = ([inline(cell) for cell in row] for row in (block.head, *block.rows))
    widths = [max(map(layout.width, column)) for column in zip(head, *rows)]
    size = ""
    if sum(widths) + _GAP * len(widths) > layout.COLUMN_WIDTH:
        size, widths = r"\footnotesize", [width * layout.FOOTNOTE_SCALE for width in widths]
    widths = [width + _GAP for width in widths]
    keys, align = range(block.keys), block.align or "l" * len(head)
    room = layout.COLUMN_WIDTH - sum(widths[: block.keys])
    for part in layout.packed(widths[block.keys :], room):
        columns = [*keys, *(block.keys + j for j in part)]
        lines = [" & ".join(row[j] for j in columns) + r"\\" for row in (head, *rows)]
        for first in range(1, max(len(lines), 2), _ROWS_TOGETHER):
            yield rf"\begin{{center}}{size}\setlength{{\tabcolsep}}{{{_GAP // 2}pt}}"
            yield rf"\begin{{tabular}}{{{''.join(align[j] for j in columns)}}}"
            yield rf"{lines[0]} \hline"
            yield from (f"{{}}{line}" for line in lines[first : first + _ROWS_TOGETHER])
            yield r"\end{tabular}\end{center}"
